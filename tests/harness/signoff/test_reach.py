"""What a user's model's evidence reaches, and which later failures tell against it."""

from pathlib import Path

import pytest

import tribo
from tribo.api.signoff.rejudging import CurrentChecks
from tribo.cases.library import Library
from tribo.harness.signoff.reach import InputsReached
from tribo.harness.signoff.status import failure_in
from tribo.harness.signoff.terms import signed_scope

MODEL = """
format = 1
name = "toy"
title = "Toy"
outputs.y = { kind = "number" }
samples.x = [1, 3]
[inputs]
x = { kind = "number" }
given = { kind = "number", optional = true }
never = { kind = "number", optional = true }
weights = { kind = "number", many = true, default = [1, 2] }
grade = { kind = "text", default = "a" }
refinement = { kind = "number", default = 1 }
"""
DATASET = """
format = 1
title = "Twice x"
model = "toy"
evidence = "exact"
keys = ["x"]
source = { citation = "None.", obtained = "2 x" }
inputs.given = 5
columns.x.role = "input"
columns.y = { role = "result", tolerance = { relative = "1 %", reason = "Made up." } }
"""
SCOPE = 'format = 1\nmodel = "toy"\nuse = "Doubling"\noutputs.y = "1 %"\nrange.x = [1, 3]\n'
LAW = '[[properties]]\nname = "small"\noutput = "y"\nat_most = 3\n'


def twice(inputs):
    return {"y": float("nan") if inputs["x"] == 2.5 else 2 * inputs["x"]}


def add_rows(name, *rows):
    Path("mine", name).mkdir(parents=True)
    Path("mine", name, "dataset.toml").write_text(DATASET)
    Path("mine", name, "table.csv").write_text("x,y\n" + "".join(f"{x},{2 * x}\n" for x in rows))


def run(**more):
    return tribo.validate(solver=twice, models="toy", reference="mine", baseline=False, **more)


@pytest.fixture
def passed(work):
    add_rows("rows", 1, 2, 3)
    Path("mine/toy").mkdir()
    Path("mine/toy/model.toml").write_text(MODEL)
    Path("scope.toml").write_text(SCOPE)
    record = run(scope="scope.toml")
    assert record.outcome == "passed"
    return record


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"x": 1.5, "refinement": 2.0}, ""),
        ({"x": 4.0}, "reach only 1 to 3"),
        ({"given": None}, "gives no given"),
        ({"never": 1.0}, "its never is unlike"),
        ({"weights": (2.0, 1.0)}, "its weights is unlike"),
        ({"grade": "b"}, "its grade is unlike"),
        ({"refinement": 0.5}, "its refinement is 0.5"),
    ],
)
def test_each_kind_of_input_is_reached_only_where_it_was_checked(passed, changes, words):
    model = Library(["mine"]).model("toy")
    found = InputsReached(passed, model).shortfall(model.build({"x": 2.0, "given": 5.0} | changes), "y")
    assert (words in found, bool(found)) == (True, bool(words))


@pytest.mark.parametrize("fault", ["nan", "law"])
def test_a_later_fault_under_no_scope_tells_against_the_scope(passed, fault):
    if fault == "nan":
        add_rows("more", 2.5)
    else:
        Path("mine/toy/model.toml").write_text(MODEL + LAW)
    (info,) = passed.models
    assert "a newer run fails" in failure_in(signed_scope(passed, info), info, "later", run())


def test_a_new_dataset_moves_none_of_the_rows_that_a_run_repeated(passed):
    add_rows("earlier-by-name", 1.2, 1.4)
    again = CurrentChecks(["mine"], "toy", passed.solver, scoped=True).rejudge(passed, None)
    assert (again.restated, again.record.counts["fail"]) == ([], 0)
