"""Less than was asked is never a pass, and a known discrepancy excuses nothing worse than itself."""

import re
from xml.etree import ElementTree

import pytest

import tribo
from tribo.harness.calling.answer import nearly
from tribo.harness.judging.verdict import judge
from tribo.harness.records.check import Check
from tribo.harness.records.record import Requirement
from tribo.harness.trust import coverage
from tribo.harness.trust.findings import findings
from tribo.resources import EXAMPLES

ONE_ANGLE = """
import tribo

def solve(inputs):
    if inputs.get("eccentricity_ratio") != 0.6 or inputs["grooves"]:
        raise NotImplementedError
    return {"attitude_angle": tribo.solve(inputs)["attitude_angle"]}
"""


def test_one_attitude_angle_is_incomplete_everywhere(work, tribo_command):
    (work / "mine.py").write_text(ONE_ANGLE)
    run = tribo_command("validate", "--model", "journal", "--solver", "mine.py:solve", "--no-site")
    assert run.status == 0  # as released
    assert run.out.splitlines()[-1].startswith("INCOMPLETE: no value of")
    record = tribo.load_record("reports/run.json")
    assert (record.document()["outcome"], record.counts["pass"] > 0) == ("incomplete", True)
    assert 'class="outcome incomplete"' in (work / "reports/pages/index.md").read_text("utf-8")
    assert ElementTree.parse("reports/junit.xml").find(".//testcase[@name='incomplete']/skipped") is not None
    assert "met" not in {trace.status for trace in coverage.traces(record, record.models[0])}


def test_a_solver_that_answers_all_has_passed(like_ours):
    record = tribo.validate(solver=lambda inputs: tribo.solve(inputs), only="squeeze-film-axial")
    assert (record.outcome, record.missing) == ("passed", [])
    assert tribo.validate(solver=like_ours(damping=1), only="squeeze-film-axial").outcome == "incomplete"


@pytest.mark.parametrize(
    "name", ["min_film_thicknes", "minimum_film_thickness", "min_film", "film_thickness", "hmin"]
)
def test_a_film_twice_too_thick_under_a_nearly_right_name_fails(name):
    def solver(inputs):
        result = tribo.solve(inputs)
        return {"attitude_angle": result["attitude_angle"], name: 2 * result["min_film_thickness"]}

    record = tribo.validate(solver=solver, only="journal-charts")
    failed = {(check.output, check.note) for check in record.checks if check.verdict == "fail"}
    assert failed == {
        ("min_film_thickness", f"the solver gave {name!r} and no min_film_thickness: rename it")
    }


@pytest.mark.parametrize("name", ["iterations", "cpu_time", "comment", "residual"])
def test_an_unlike_name_is_no_slip(name):
    assert nearly(name, tribo.solve(EXAMPLES / "journal.toml").outputs) is None


def test_a_misnamed_column_fails(root, work, tribo_command):
    text = (root / "examples/iterations.csv").read_text("utf-8")
    (work / "mine.csv").write_text(text.replace("mean_temperature", "mean_temprature"), "utf-8")
    run = tribo_command("check", "journal-isoviscous-iterations", "mine.csv")
    assert (run.status, "'mean_temprature' and no mean_temperature" in run.out) == (1, True)


def pinned(origin="measurement", **more):
    """The reference is 100 give or take 2; the built-in solver gives 110, pinned within 0.5."""
    fields = {"id": "d/r/c", "dataset": "d", "model": "m", "evidence": "experiment", "verdict": "fail"}
    numbers = {"expected": 100, "tolerance": 2, "pinned": 110, "pin_tolerance": 0.5, "output": "film"}
    return Check(**fields, **numbers | more, origin=origin, unsafe="high")


@pytest.mark.parametrize(
    ("value", "verdict"),
    [
        (101, "pass"),
        (105, "discrepancy"),
        (110.4, "discrepancy"),
        (111, "fail"),
        (95, "discrepancy"),
        (88, "fail"),
    ],
)
def test_an_outside_solver_shares_a_discrepancy_only_if_it_is_no_worse(value, verdict):
    assert judge(pinned(), value, built_in=False).verdict == verdict


def test_pins_at_their_edges():
    assert judge(pinned(), 105, built_in=True).verdict == "fail"
    assert judge(pinned("published"), 95, built_in=False).verdict == "fail"
    assert judge(pinned(tolerance=15, allowed=15, own_tolerance=2), 114, built_in=False).verdict == "pass"


def test_a_finding_gives_its_own_size_and_its_id_covers_that():
    half, most = (findings([judge(pinned(), value, built_in=False)])[0] for value in (105, 109))
    assert half.text.startswith("Error: film +5 %, on the unsafe side.")
    assert half.id != most.id


@pytest.mark.parametrize(("share", "outcome"), [(0.5, "incomplete"), (1.5, "failed")])
def test_against_ferron_half_our_error_does_not_fail_and_a_worse_one_does(work, share, outcome):
    checks = tribo.validate(only="ferron", baseline=False).checks
    known = {
        (c.inputs.get("thermal"), c.inputs["speed"], c.inputs["load"]): c
        for c in checks
        if c.output == "eccentricity_ratio"
    }

    def solver(inputs):
        check = known.get((inputs.get("thermal"), inputs["speed"].m, inputs["load"].m))
        if check is None:
            raise NotImplementedError
        return {"eccentricity_ratio": check.expected + share * check.error}

    assert tribo.validate(solver=solver, only="ferron", out="out", site=False).outcome == outcome
    excuses = {check.finding for check in checks if check.pinned is not None}
    pages = re.sub(
        r"&#(\d+);", lambda code: chr(int(code[1])), "".join(p.read_text("utf-8") for p in work.rglob("*.md"))
    )
    assert excuses and not [text for text in excuses if text in pages]


def test_a_requirement_is_met_only_by_the_outputs_that_it_speaks_of(like_ours):
    def status(record, *outputs):
        needs = Requirement(id="R", text="", checks=["squeeze-film-axial/*"], outputs=list(outputs))
        return coverage.traces(record, record.models[0].model_copy(update={"requirements": [needs]}))[
            0
        ].status

    record = tribo.validate(solver=like_ours(damping=1), only="squeeze-film-axial")
    assert status(record, "damping") == "met"
    assert status(record, "stiffness") == "gap"
    assert status(record, "damping", "stiffness") == "partly checked"


def test_a_requirement_with_a_pattern_that_matches_nothing_is_not_met(spring, work):
    def trace(*patterns):
        needs = f'[[requirements]]\nid = "OURS"\ntext = "Both rigs."\nchecks = {list(patterns)}'
        (work / "mine/requirements.toml").write_text(f'format = 1\nmodel = "squeeze-film"\n{needs}')
        record = tribo.validate(only="spring", reference="mine", baseline=False)
        return coverage.traces(record, record.models[0])[-1]

    assert trace("spring/*").status == "met"
    misspelt = trace("spring/*", "sprung/*")
    assert (misspelt.status, misspelt.unmatched) == ("partly checked", ["sprung/*"])
