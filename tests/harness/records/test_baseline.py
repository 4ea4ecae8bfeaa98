import json

import pytest

from tribo.harness.judging.verdict import judge
from tribo.harness.records.baseline import BaselineEntry, changes
from tribo.harness.records.check import Check

VALIDATE = ("validate", "--reference", "mine", "--only", "spring", "--no-site", "--json")


@pytest.fixture
def accepted(spring, tribo_command):
    assert tribo_command(*VALIDATE).status == 0
    assert tribo_command("baseline", "accept", "--reason", "First values.", "--who", "QA").status == 0
    assert tribo_command(*VALIDATE).json()["changes"] == []
    return spring


@pytest.mark.parametrize(
    ("file", "old", "new", "what"),
    [
        ("dataset.toml", '"100 kPa"', '"100.001 kPa"', "drift"),
        ("dataset.toml", '"0.5 %"', '"0.51 %"', "tolerance"),
        ("dataset.toml", '"0.5 %"', '"0.5 %", drift = "1 %"', "tolerance"),
        ("dataset.toml", '"exact"', '"experiment"', "reference"),
        ("dataset.toml", "", '[[not_checkable]]\nrows = {clearance = 2}\nreason = "Too hard."', "verdict"),
        ("table.csv", "1570.8", "1570.7999", "reference"),
        ("table.csv", "2,1570.8\n", "", "vanished"),
    ],
)
def test_a_change_inside_the_tolerance_fails_the_run(accepted, edit, tribo_command, file, old, new, what):
    edit(accepted / file, old, new)
    run = tribo_command(*VALIDATE)
    assert (run.status, run.json()["counts"]["fail"], run.json()["passed"]) == (1, 0, False)
    assert what in {change["what"] for change in run.json()["changes"]}
    assert tribo_command("baseline", "accept", "--reason", "Meant.").status == 0
    assert tribo_command(*VALIDATE).status == 0


def test_a_new_check_or_a_tighter_tolerance_does_not(accepted, edit, tribo_command):
    edit(accepted / "table.csv", "", "8,392.70\n")
    edit(accepted / "dataset.toml", '"0.5 %"', '"0.4 %"')
    run = tribo_command(*VALIDATE)
    assert (run.status, {change["what"] for change in run.json()["changes"]}) == (0, {"new", "tightened"})


def test_diff_and_accept_say_how_much_moved(accepted, work, edit, tribo_command):
    edit(accepted / "dataset.toml", '"100 kPa"', '"100.1 kPa"')
    tribo_command(*VALIDATE, "--out", "later")
    run = tribo_command("diff", "reports", "later")
    assert (run.status, run.out.count("drift  "), "(0.1 %)" in run.out) == (1, 3, True)
    assert tribo_command("diff", "reports", "reports/run.json").status == 0
    tribo_command(
        "baseline",
        "accept",
        "--reason",
        "Why.",
        "--who",
        "A",
        "--run",
        "later",
        "--baseline",
        "reports/baseline.json",
    )
    note = json.loads((work / "reports/baseline.json").read_text())["accepted"][-1]
    assert (note["who"], note["reason"], note["changes"]) == ("A", "Why.", {"drift": 3})
    assert "(0.1 %)" in note["largest_drift"]


def test_a_failing_run_or_an_empty_reason_is_refused(accepted, work, edit, tribo_command):
    before = (work / "reports/baseline.json").read_bytes()
    assert tribo_command("baseline", "accept", "--reason", " ").status == 2
    edit(accepted / "dataset.toml", '"100 kPa"', '"102 kPa"')
    tribo_command(*VALIDATE)
    run = tribo_command("baseline", "accept", "--reason", "Please.")
    assert (run.status, "failing run" in run.err) == (1, True)
    assert (work / "reports/baseline.json").read_bytes() == before


@pytest.mark.parametrize(
    ("kind", "expected", "tolerance", "before", "after", "drifts"),
    [
        ("gap", 1e-8, 1e-8, 5e-9, 14e-9, True),
        ("stiffness", 1e9, 1e7, 1e9, 1e9 + 1, False),
        ("number", 0.0, 1e-9, 2e-16, -7e-13, False),
        ("number", 0.0, 1e-2, 1e-4, 2e-4, True),
    ],
)
def test_the_drift_limit_scales_with_the_quantity(kind, expected, tolerance, before, after, drifts):
    blank = Check(
        id="a",
        dataset="d",
        model="m",
        evidence="exact",
        verdict="fail",
        kind=kind,
        expected=expected,
        tolerance=tolerance,
    )
    old, new = (
        {
            "a": BaselineEntry(
                **judge(blank, value, built_in=True).model_dump(include=set(BaselineEntry.model_fields))
            )
        }
        for value in (before, after)
    )
    assert [change.what for change in changes(old, new)] == ["drift"] * drifts
