"""With no reference solver the tables are all the evidence, and nothing that is owed is lost in silence."""

import runpy
import shutil
from pathlib import Path

import pytest

import tribo
from tribo.resources import EXAMPLES

RIGHT = runpy.run_path(str(EXAMPLES / "own-model/slider.py"))["solve"]
MODEL, TABLE = Path("mine/slider/model.toml"), Path("mine/slider-exact/table.csv")


@pytest.fixture(autouse=True)
def slider(work):
    shutil.copytree(EXAMPLES / "own-model", "mine", ignore=shutil.ignore_patterns("legacy"))


def run(solver=RIGHT, span="[1.2, 5]", outputs='load = "1 %"', **more):
    if span:
        text = f'format = 1\nmodel = "slider"\nuse = "U"\n[outputs]\n{outputs}\n[range]\nfilm_ratio = {span}'
        Path("scope.toml").write_text(text)
    scope = "scope.toml" if span else None
    return tribo.validate(solver=solver, reference="mine", models="slider", scope=scope, **more)


def with_load(factor):
    return lambda inputs: RIGHT(inputs) | {"load": RIGHT(inputs)["load"] * factor(inputs)}


def test_only_cannot_leave_the_properties_out():
    quadratic = with_load(lambda inputs: inputs["velocity"].m / 10)
    record = run(quadratic, only="slider-exact")
    assert (record.outcome, "slider-properties" in record.missing[0]) == ("incomplete", True)
    assert [(part.page, part.reason) for part in record.plan.left_out if part.reason == "not-named"] == [
        ("slider-properties", "not-named")
    ]
    assert run(quadratic).outcome == "failed"


def test_a_wrong_sign_does_not_turn_its_properties_off(edit):
    for line in ("power = 1\n", 'falls_with = "outlet_film"\n'):
        edit(MODEL, line, f"{line}when = \"load > '0 N'\"\n")
    assert run().outcome == "passed"
    record = run(with_load(lambda inputs: 1 if inputs["velocity"].m == 10 else -1))
    assert record.outcome == "incomplete"
    assert all("`when` skipped" in check.note for check in record.checks if check.unanswered)


@pytest.mark.parametrize("row", ["", "200,1,1\n", "2500,1,1\n"])
def test_a_junk_row_does_not_stretch_a_range(edit, row):
    edit(TABLE, "", row)
    assert run(span="[1.2, 5.6]").outcome == "incomplete"


@pytest.mark.parametrize("span", ["[1.3, 4.5]", "[3.5, 3.6]", "[1.2, 1.25]", "[2.5]"])
def test_a_part_of_a_range_that_passes_is_shown_by_the_rows_round_it(span):
    record = run(span=span)
    assert (record.outcome, any(check.past_end for check in record.checks)) == ("passed", True)
    assert run(with_load(lambda inputs: 1.02), span).outcome != "passed"


def test_a_hole_is_missing_however_the_range_is_cut(edit):
    TABLE.write_text("".join(TABLE.read_text().splitlines(True)[i] for i in (0, 1, 2, 5)))
    assert run().missing == ["load is not checked for film_ratio between 1.6 and 5"]
    assert run(span="[2, 4]").outcome == "incomplete"


def test_properties_alone_do_not_pass(edit):
    shutil.rmtree("mine/slider-exact")
    MODEL.write_text(MODEL.read_text().partition("[[requirements]]")[0])
    record = run(with_load(lambda inputs: 10), span=None)
    assert record.missing == [
        "no check holds load, friction against an independent value; next, add a dataset"
    ]


@pytest.mark.parametrize("span", ["[1.2, 5]", None])
@pytest.mark.parametrize("checks", ['["slider-exakt/*"]', '["slider-exact/*/load", "rig/*"]', "[]"])
def test_a_requirement_that_matches_no_check_is_missing(edit, span, checks):
    edit(MODEL, '["slider-exact/*/load"]', checks)
    record = run(span=span)
    assert (record.outcome, "SL-1" in record.missing[0]) == ("incomplete", True)


def test_a_requirement_on_an_output_outside_the_scope_is_not_missing():
    assert run(outputs='friction = "1 %"').outcome == "passed"


def test_a_record_without_one_of_its_checks_does_not_pass():
    record = run()
    assert record.model_copy(update={"checks": record.checks[1:]}).outcome == "failed"


DESIGN = {"model": "slider", "viscosity": "30 cP", "velocity": "10 m/s", "length": "80 mm"}
DESIGN |= {"inlet_film": "55 um", "outlet_film": "25 um"}


def test_an_output_outside_the_scope_is_unchecked():
    solver = with_load(lambda inputs: 10)
    assert run(solver, outputs='friction = "1 %"', out="run", site=False).outcome == "passed"
    trust = tribo.solve(DESIGN, solver=solver, run="run", reference="mine").trust
    assert trust.standings == {"load": "unchecked", "friction": "verified"}


def test_a_comparison_of_one_design_in_sixty_does_not_pass():
    asked = []

    def once(inputs):
        asked.append(inputs)
        if asked[1:]:
            raise NotImplementedError
        return RIGHT(inputs)

    vary = "velocity=1 m/s:20 m/s"
    found = tribo.compare(DESIGN, once, vary=vary, against=RIGHT, within="1 %", calls=60, reference="mine")
    assert not found.passed
