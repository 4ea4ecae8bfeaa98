"""The service judges a submitted record again, and keeps its own record and not the sender's."""

import json
import math
import runpy
from pathlib import Path

import pytest

import tribo
from tribo.errors import InputError, Refused
from tribo.harness.records.baseline import changes, entries
from tribo.resources import EXAMPLES, REFERENCE
from tribo.service.settings import Settings
from tribo.service.submission import judged_here

SETTINGS = Settings(
    records=Path(), reports=Path(), allowed_signers=Path(), reference=(EXAMPLES / "own-model",)
)


def content(record):
    return json.loads(record.model_dump_json(exclude_none=True))


def send(sent):
    return judged_here(SETTINGS, json.dumps(sent).encode())


def failing(sent):
    return [check for check in sent["checks"] if check["verdict"] == "fail"]


def assert_taken(record, outcome):
    stored = send(content(record))
    assert (record.outcome, stored.outcome, stored.missing) == (outcome, outcome, record.missing)
    assert changes(entries(record), entries(stored)) == []
    assert {c.id: c.note for c in stored.checks if c.verdict == "fail"} == {
        c.id: c.note for c in record.checks if c.verdict == "fail"
    }
    assert {c.id: c.points for c in stored.checks if c.agrees} == {
        c.id: c.points for c in record.checks if c.agrees
    }


@pytest.mark.parametrize(
    ("load", "scoped", "outcome"),
    [
        (1.0, False, "passed"),
        (1.02, False, "failed"),
        (1.02, True, "passed"),
        (1.04, True, "failed"),
        (None, False, "incomplete"),
        (math.nan, False, "failed"),
    ],
)
def test_an_honest_record_is_taken_whatever_its_outcome(slider_run, load, scoped, outcome):
    assert_taken(slider_run(load, scoped), outcome)


@pytest.mark.parametrize("fault", ["none", "crash", "nan", "misnamed"])
def test_a_solver_that_breaks_inside_a_suite_is_taken_as_failing(fault):
    right = runpy.run_path(str(EXAMPLES / "solvers/damper.py"))["solve"]

    def solve(inputs):
        found = right(inputs)
        if fault == "crash":
            raise RuntimeError("singular matrix")
        if fault == "misnamed":
            found["stifness"] = found.pop("stiffness")
        return found | ({"damping": found["damping"] * math.nan} if fault == "nan" else {})

    record = tribo.validate(solver=solve, only=["squeeze-film-properties", "squeeze-film-extremes"])
    assert_taken(record, "incomplete" if fault == "none" else "failed")


def test_a_file_of_results_is_taken():
    assert_taken(tribo.check("squeeze-film-axial", REFERENCE / "squeeze-film-axial/table.csv"), "passed")


def each_failure(**parts):
    def forge(sent):
        for check in failing(sent):
            check.update({key: value(check) if callable(value) else value for key, value in parts.items()})

    return forge


def drop_failures(sent):
    sent["checks"] = [check for check in sent["checks"] if check["verdict"] != "fail"]


def drop_the_dataset(sent):
    sent["checks"] = [check for check in sent["checks"] if check["dataset"] != "slider-exact"]
    sent["pages"] = [page for page in sent["pages"] if page["name"] != "slider-exact"]


def add_a_check(sent):
    sent["checks"].append(sent["checks"][-1] | {"id": "slider-exact/invented/load"})


def shadow_failures(sent):
    sent["checks"] += [check | {"verdict": "pass"} for check in failing(sent)]


FORGERIES = {
    "verdict": (each_failure(verdict="pass"), "its verdict is 'fail' here, and 'pass' in the record"),
    "expected value": (each_failure(verdict="pass", error=0.0, expected=lambda c: c["computed"]), "verdict"),
    "tolerance": (each_failure(verdict="pass", tolerance=1e9), "verdict"),
    "tolerance alone": (each_failure(tolerance=1e9), "alters the tolerance"),
    "pin": (
        each_failure(verdict="discrepancy", pin_tolerance=1.0, pinned=lambda c: c["computed"]),
        "verdict",
    ),
    "erratum": (each_failure(verdict="erratum", finding="a misprint"), "verdict"),
    "not checkable": (each_failure(verdict="not-checkable"), "verdict"),
    "error": (each_failure(error=0.0), "its error does not follow"),
    "origin": (each_failure(origin="measurement"), "its origin"),
    "dropped checks": (drop_failures, "is left out"),
    "dropped dataset": (drop_the_dataset, "is left out"),
    "invented check": (add_a_check, "is not a check of this run"),
    "repeated check": (shadow_failures, "is there 2 times"),
}


@pytest.mark.parametrize(("forge", "words"), FORGERIES.values(), ids=FORGERIES)
def test_a_forgery_is_refused(slider_run, forge, words):
    sent = content(slider_run(1.02))
    forge(sent)
    with pytest.raises(Refused, match=words):
        send(sent)


def test_a_suite_is_judged_from_the_solvers_answers(slider_run):
    sent = content(slider_run(-1.0))
    forged = [check for check in failing(sent) if check["dataset"] == "slider-properties"]
    assert forged
    for check in forged:
        check.update(verdict="pass", computed=-check["computed"])
    with pytest.raises(Refused, match=r"slider-properties.*verdict is 'fail' here"):
        send(sent)


def test_a_forged_outcome_is_refused(slider_run, tmp_path):
    sent = content(slider_run(None))
    with pytest.raises(InputError, match="outcome"):
        send(sent | {"outcome": "passed"})
    for check in sent["checks"]:
        check["unanswered"] = False
    with pytest.raises(Refused, match="unanswered"):
        send(sent)
    scope = tmp_path / "wide.toml"
    range_ = 'film_ratio = [1.2, 50]\nvelocity = [{ value = 10, unit = "m/s" }]'
    scope.write_text(f'format = 1\nmodel = "slider"\nuse = "x"\noutputs.load = "3 %"\n[range]\n{range_}')
    solver = f"{EXAMPLES / 'own-model/slider.py'}:solve"
    wide = tribo.validate(solver=solver, reference=SETTINGS.reference, scope=scope)
    assert_taken(wide, "incomplete")
    with pytest.raises(Refused, match="is checked only for film_ratio"):
        send(content(wide) | {"gaps": []})
    narrowed = content(wide) | {"gaps": []}
    narrowed["scope"]["range"]["film_ratio"]["high"] = 5
    with pytest.raises(Refused, match="not those of its words, for film_ratio"):
        send(narrowed)


def test_a_scope_must_mean_what_it_says(slider_run):
    sent = content(slider_run(1.02, True))
    sent["scope"]["outputs"]["load"]["text"] = "0.1 %"
    with pytest.raises(Refused, match="not those of its words, for load"):
        send(sent)


def test_a_record_of_other_reference_data_is_refused_by_name(slider_run):
    sent = content(slider_run())
    sent["checks"][0]["expected"] *= 1.0001
    sent["pages"][0]["data"] = dict.fromkeys(sent["pages"][0]["data"], "0")
    with pytest.raises(Refused, match="another edition of slider-exact"):
        send(sent)


def test_pages_models_and_places_are_the_services_own(slider_run, work):
    sent, planted = content(slider_run()), "<script>planted</script>"
    for page in sent["pages"]:
        page.update(markdown=planted, title=planted, description=planted, equations=[planted])
        for section in page["sections"]:
            section.update(markdown=planted, title=planted)
    sent["pages"].append(sent["pages"][0] | {"name": "../../planted"})
    sent["models"][0].update(title=planted, requirements=[{"id": planted, "text": planted}])
    for check in sent["checks"]:
        check.update(reason=planted, finding=planted, section=planted, name=planted, shown_in=planted)
        check["points"] = [{"method": planted, "groups": {"film_ratio": 123456.0, planted: 1.0}}]
    stored = send(sent).model_dump_json()
    assert "planted" not in stored
    assert '"film_ratio":123456' not in stored


def test_a_solvers_own_values_do_not_place_its_checks():
    record = tribo.validate(solver=lambda _: {"eccentricity_ratio": 0.11}, only="journal-charts")
    ours, theirs = (
        [check.points[0].groups["eccentricity_ratio"] for check in run.checks if check.computed]
        for run in (send(content(record)), record)
    )
    assert ours == theirs and ours and 0.11 not in ours


def test_a_record_cannot_name_a_dataset_that_it_leaves_out():
    sent = content(tribo.check("squeeze-film-axial", REFERENCE / "squeeze-film-axial/table.csv"))
    for other in ("oil-table", "squeeze-film-properties"):
        with pytest.raises(InputError, match=f"{other} is named, but"):
            send(sent | {"only": ["squeeze-film-axial", other]})


def test_nothing_that_a_record_names_is_run_or_opened(slider_run, work):
    (work / "trap.py").write_text("open('sprung', 'w')")
    sent = content(slider_run())
    sent["solver"].update(
        name="trap.py:solve", code={"trap.py": "0"}, named_files=["."], solver_file="no.toml"
    )
    assert send(sent).solver.code == {"trap.py": "0"}
    assert [path.name for path in work.iterdir()] == ["trap.py"]


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"solver": {}}, "is tribo's own"),
        ({"format": 1}, "validate again"),
        ({"warnings": ["\ud800"]}, "not Unicode"),
        ({"format": 99}, "newer"),
        ({"created": "today"}, "must be a time"),
        ({"only": ["../x"]}, "is not known here"),
        ({"only": ["oil-table"]}, "must be those of the run's datasets"),
        ({"models": []}, "must be those of"),
        ({"type": "tribo-baseline"}, "is not a run record"),
    ],
)
def test_what_is_no_record_of_a_teams_solver(slider_run, parts, words):
    with pytest.raises(InputError, match=words):
        send(content(slider_run()) | parts)
