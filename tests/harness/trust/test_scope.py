"""A scope sets the tolerance, asks nothing outside itself, and is met only across its whole range."""

import importlib
import json

import openpyxl
import pytest

import tribo
from tribo.resources import EXAMPLES
from tribo.tables import sheet_title

PUMP = EXAMPLES / "pump-scope.toml"
SPRING = 'clearance = ["1 um", "4 um"]\nfrequency = ["100 kHz", "100 kHz"]'
TWO_PER_CENT = """
import tribo

def solve(inputs):
    result = tribo.solve(inputs)
    return {name: result[name] for name in ("attitude_angle", "kyy")} | {
        "min_film_thickness": 1.02 * result["min_film_thickness"]
    }
"""


@pytest.fixture
def spring(spring, monkeypatch):
    """A user's dataset as all the evidence, as it is for a model with no reference solver."""
    monkeypatch.setattr(importlib.import_module("tribo.api.validate"), "draw", lambda *_: None)
    return spring


def test_a_solver_2_per_cent_off_meets_3_and_is_baselined_but_fails_1(work, tribo_command):
    (work / "mine.py").write_text(TWO_PER_CENT)
    (work / "tight.toml").write_text(PUMP.read_text().replace('"3 %"', '"1 %"'))
    command = ("validate", "--solver", "mine.py:solve", "--no-site", "--scope")
    run = tribo_command(*command, PUMP)
    assert (run.status, run.out.splitlines()[0]) == (
        0,
        "Scope: Plain pump bearings: least film and vertical stiffness",
    )
    assert run.out.splitlines()[-1].startswith("PASSED")
    assert tribo_command("baseline", "accept", "--reason", "First.").status == 0
    assert json.loads((work / "reports/baseline.json").read_bytes())["scope"]["model"] == "journal"

    tight = tribo_command(*command, "tight.toml", "--json")
    assert (tight.status, tight.json()["outcome"]) == (1, "failed")
    assert {c["output"] for c in tight.json()["checks"] if c["verdict"] == "fail"} == {"min_film_thickness"}
    assert [change["detail"] for change in tight.json()["changes"]] == ["min_film_thickness: 3 %, now 1 %"]


def test_nothing_outside_the_scope_is_asked_whatever_the_solver_answers(like_ours):
    asked, right = [], like_ours(min_film_thickness=1, attitude_angle=1, kyy=1)

    def solver(inputs):
        asked.append(inputs)
        return right(inputs) | {"eccentricity_ratio": 0.99}

    record = tribo.validate(solver=solver, scope=PUMP)
    assert record.outcome == "passed"
    assert {check.output for check in record.checks} - {None} == {
        "min_film_thickness",
        "attitude_angle",
        "kyy",
    }
    for inputs in asked:
        assert (inputs["method"], inputs["grooves"], inputs.get("bore")) == ("reynolds", 0, None)
        assert 0.2499 < inputs["length"] / inputs["radius"] / 2 < 1.0001
        assert 0.195 < tribo.solve(inputs).value("eccentricity_ratio") < 0.805


@pytest.mark.parametrize(
    ("outputs", "ranges", "missing"),
    [
        ('stiffness = "1 %"', SPRING, None),
        ('stiffness = "40 MN/m"', SPRING + '\nmode = "axial"', None),
        ('stiffness = "1 %"', SPRING.replace("1 um", "0.5 um"), "is checked only for clearance"),
        ('stiffness = "0.4 %"', SPRING, "too coarse to show 0.4 %"),
        ('stiffness = "1 %"\ndamping = "1 %"', SPRING, "no reference for damping"),
        ('stiffness = "1 %"', SPRING + '\nmethod = ["exact", "modal"]', "is not checked with method = modal"),
    ],
)
def test_what_is_not_shown_across_the_range_is_missing(spring, scope_file, outputs, ranges, missing):
    record = tribo.validate(only="spring", reference="mine", scope=scope_file(outputs, ranges))
    assert (record.outcome, record.passed) == (("incomplete", False) if missing else ("passed", True))
    assert [missing in text for text in record.missing] == ([True] if missing else [])


def test_a_coarse_reference_still_shows_a_gross_error(spring, scope_file, like_ours):
    scope = scope_file('stiffness = "0.1 %"', SPRING)
    outcomes = [
        tribo.validate(
            only="spring", reference="mine", scope=scope, solver=like_ours(stiffness=factor)
        ).outcome
        for factor in (1, 1.02)
    ]
    assert outcomes == ["incomplete", "failed"]


def test_a_scope_cannot_be_dropped_or_loosened_past_its_baseline(spring, scope_file, tribo_command):
    def run(*more):
        return tribo_command("validate", "--only", "spring", "--reference", "mine", "--no-site", *more)

    assert run("--scope", scope_file('stiffness = "1 %"', SPRING)).status == 0
    assert tribo_command("baseline", "accept", "--reason", "First.").status == 0
    assert run("--scope", scope_file('stiffness = "1 %"', SPRING.replace("4 um", "0.004 mm"))).status == 0
    assert run("--scope", scope_file('stiffness = "2 %"', SPRING)).status == 1
    assert "the baseline has a scope" in run().out


def test_a_part_of_the_datasets_cannot_meet_a_scope():
    record = tribo.validate(scope=PUMP, only="journal-charts")
    assert (record.outcome, "which the scope also asks" in record.missing[0]) == ("incomplete", True)


def fill(path, factor):
    book, asked = openpyxl.load_workbook(path), tribo.validate(scope=PUMP).checks
    for sheet in book:
        headings = [cell.value.removesuffix("]").partition(" [")[::2] for cell in sheet[1]]
        known = [check for check in asked if sheet_title(check.dataset) == sheet.title]
        for row, name in zip(sheet.iter_rows(min_row=2), dict.fromkeys(c.name for c in known), strict=False):
            for cell, (column, unit) in zip(row, headings, strict=True):
                for check in (c for c in known if (c.name, c.section) == (name, column)):
                    size = tribo.units.from_si(check.expected, check.kind, unit)
                    cell.value = size * (factor if check.output == "min_film_thickness" else 1)
    book.save(path)
    return book


def test_a_workbook_holds_all_of_a_scope(work, tribo_command):
    assert tribo_command("template", "--scope", PUMP).status == 0
    book = fill("pump-scope.xlsx", 1.02)
    assert len(book.sheetnames) > 1
    record = tribo.check(None, "pump-scope.xlsx", scope=PUMP)
    assert (record.outcome, record.only) == ("passed", [])

    book.remove(book.worksheets[0])
    book.save("short.xlsx")
    run = tribo_command("check", "short.xlsx", "--scope", PUMP)
    assert (run.status, run.out.splitlines()[-1].startswith("INCOMPLETE")) == (1, True)


@pytest.mark.parametrize(
    ("outputs", "ranges", "field", "cause"),
    [
        ('stifness = "1 %"', "", "outputs.stifness", "did you mean 'stiffness'"),
        ("mean_force = 3", "", "outputs.mean_force", "percentage"),
        ('stiffness = "0 %"', "", "outputs.stiffness", "above 0"),
        ('stiffness = "1 %"', 'clearance = ["4 um", "1 um"]', "range.clearance", "lower end"),
        ('stiffness = "1 %"', "clearance = [1, 4]", "range.clearance", "unit"),
        ('stiffness = "1 %"', 'method = ["exakt"]', "range.method", "did you mean 'exact'"),
        ("", "", "outputs", "is empty"),
    ],
)
def test_a_mistake_in_a_scope_is_named(scope_file, outputs, ranges, field, cause):
    with pytest.raises(tribo.InputError, match=cause) as refusal:
        tribo.validate(scope=scope_file(outputs, ranges))
    assert (refusal.value.field, refusal.value.file.name) == (field, "scope.toml")


def test_a_scope_and_a_model_must_agree():
    with pytest.raises(tribo.InputError, match="is for journal, but gear"):
        tribo.validate(scope=PUMP, models="gear")


def test_a_range_from_zero_holds_the_cases_with_that_effect_off(spring, scope_file):
    scope = scope_file('stiffness = "1 %"', SPRING + '\nmean_free_path = ["0 nm", "68 nm"]')
    record = tribo.validate(only="spring", reference="mine", scope=scope)
    assert (
        sum(c.dataset == "spring" and c.agrees for c in record.checks),
        "only for mean_free_path 0," in record.missing[-1],
    ) == (3, True)


def test_a_ranges_unit_follows_the_choice(scope_file):
    scope = scope_file('stiffness = "1 %"', 'support_stiffness = ["1 MN/m", "2 MN/m"]\nmode = "tilt"')
    with pytest.raises(tribo.InputError, match="wrong dimension"):
        tribo.validate(scope=scope)


def test_a_scope_that_leaves_the_rigs_out_still_tells_of_the_bias(scope_file, tribo_command):
    ranges = 'method = "reynolds"\nthermal = "effective"\ngrooves = [0, 0]'
    scope = scope_file('min_film_thickness = "2 %"', ranges, model="journal")
    assert "too thick" in tribo_command("validate", "--scope", scope, "--no-site").out
    assert 'class="outcome caution"' in (scope.parent / "reports/pages/index.md").read_text("utf-8")


def test_an_empty_scope_says_why_and_an_inputs_unit_beats_a_groups_name(scope_file, tribo_command):
    scope = scope_file('viscosity = "5 %"', 'temperature = ["450 degF", "470 degF"]', model="oil")
    last = tribo_command("validate", "--scope", scope, "--no-site").out.splitlines()[-1]
    assert last.startswith("FAILED: nothing was checked; no reference for viscosity")
    assert "outside it in temperature alone" in last


def test_a_case_that_misses_a_cell_which_the_scope_took_out_is_no_failure(scope_file, like_ours):
    scope = scope_file('stiffness = "1 %"')
    only = ["miller-green-table-2", "squeeze-film-axial"]
    record = tribo.validate(solver=like_ours(stiffness=1), scope=scope, only=only)
    assert (record.counts["fail"], record.counts["pass"] > 0) == (0, True)
