"""Each law is tried on a function that obeys it, and on one that does not."""

import math
import tomllib
from pathlib import Path

import pytest
import tomli_w

from tribo.api.validate import scope_of
from tribo.cases.library import Library, LibraryEntry
from tribo.errors import InputError
from tribo.harness.answering.live import ask
from tribo.harness.calling.solver import Run, Solver
from tribo.harness.judging.judge import judge_page
from tribo.harness.records.record import SolverInfo

MODEL = """
format = 1
name = "toy"
title = "Toy"
[inputs]
x = { unit = "mm" }
y = { unit = "mm" }
t = { unit = "s", default = "2 s" }
pads = { kind = "integer", above = 0 }
shape = { choices = ["flat", "round"] }
[outputs]
v = { unit = "mm/s" }
w = { unit = "mm/s" }
[groups]
ratio = "x / y"
[samples]
x = ["1 mm", "900 mm"]
y = ["3 mm", "70 mm"]
pads = [2, 12]
shape = ["flat", "round"]
"""
CLOSE = {"relative": 1e-9, "reason": "Round-off."}


class ToySolver(Solver):
    info = SolverInfo(kind="python", name="toy")

    def __init__(self, function):
        self.function, self.calls = function, 0

    def __call__(self, model, inputs):
        self.calls += 1
        value = self.function(inputs)
        if isinstance(value, str):
            return Run(model, inputs, state=value, message="no")
        return Run(model, inputs, {"v": value, "w": inputs.x / inputs.t})


def tried(law, solver, scope=None, **more):
    stated = {"name": "p", "output": "v"} | tomllib.loads(law) | more
    Path("model.toml").write_text(tomli_w.dumps(tomllib.loads(MODEL) | {"properties": [stated]}), "utf-8")
    library, solver = Library(["."]), solver if isinstance(solver, ToySolver) else ToySolver(solver)
    entry = LibraryEntry(
        "toy-properties", "toy", "", own=library.model("toy"), demands=tuple(library.demands("toy"))
    )
    plan = entry.plan("outside", scope_of(scope, library))
    assert solver.calls == 0
    return judge_page(plan, ask(plan, solver)).checks


@pytest.mark.parametrize(
    ("law", "right", "wrong"),
    [
        ('scales_with = "x"\npower = -2', lambda i: i.y / i.x**2, lambda i: i.y / i.x**2.001),
        ('scales_with = ["x", "y"]\npower = 1', lambda i: math.hypot(i.x, i.y), lambda i: i.x + 1e-6),
        ('scales_with = "pads"\npower = 1', lambda i: i.pads * i.x, lambda i: (i.pads - 1) * i.x),
        ('scales_with = "t"\npower = 0', lambda i: i.x, lambda i: i.x * i.t),
        ('superposes = ["x", "y"]', lambda i: 3 * i.x - i.y, lambda i: math.hypot(i.x, i.y)),
        ('even_in = "x"', lambda i: i.x**2, lambda i: i.x**2 + 1e-3 * i.x),
        ('odd_in = ["x", "y"]', lambda i: i.x + i.y, lambda i: i.x * i.y),
        ('symmetric_in = ["x", "y"]', lambda i: i.x * i.y, lambda i: i.x / i.y),
        ("similar = true", lambda i: i.x / i.t * math.log(2 + i.x / i.y), lambda i: math.sqrt(9.81 * i.x)),
        ('equals = "w * ratio"', lambda i: i.x**2 / i.y / i.t, lambda i: i.x / i.t),
        ('equals = "v + x / t"\nchanging = { y = "y + x" }', lambda i: i.y / i.t, lambda i: i.y),
        ('rises_with = "x"', lambda i: i.x, lambda i: -1 if i.x > 0.7 else i.x * 1e-3 + 1),
    ],
)
def test_laws_with_a_tolerance(work, law, right, wrong):
    assert [[c.verdict for c in tried(law, f, tolerance=CLOSE)] for f in (right, wrong)] == [
        ["pass"],
        ["fail"],
    ]


@pytest.mark.parametrize(
    ("law", "right", "wrong"),
    [
        ("positive = true", lambda i: i.x, lambda i: 0.0),
        ("negative = true", lambda i: -i.x, lambda i: i.x - 0.89),
        ('at_least = 0\nat_most = "w"', lambda i: i.x / i.t * (1 + 1e-15), lambda i: 1.001 * i.x / i.t),
        ('below = "1 ft/s"', lambda i: 0.304, lambda i: 0.305),
        ('rises_with = "pads"', lambda i: i.pads, lambda i: 1.0),
        ('falls_with = "y"', lambda i: 1 / i.y, lambda i: (i.y - 0.05) ** 2),
        ('positive = true\nwhen = "ratio > 1"', lambda i: i.x - i.y, lambda i: i.x - 3 * i.y),
        ("positive = true\nwhen = \"w > '0.1 m/s'\"", lambda i: i.x - 0.2, lambda i: i.x - 0.5),
    ],
)
def test_inequalities(work, law, right, wrong):
    assert [[c.verdict for c in tried(law, f)] for f in (right, wrong)] == [["pass"], ["fail"]]


def test_a_law_that_could_not_fail_is_refused(work):
    with pytest.raises(InputError, match="leaves the design as it was"):
        tried('even_in = "x"\nsamples = { x = "0 mm" }', lambda i: i.x, tolerance=CLOSE)


def test_similarity_is_refused_where_no_input_has_one_of_the_outputs_dimensions(work, monkeypatch):
    monkeypatch.setitem(globals(), "MODEL", MODEL.replace('v = { unit = "mm/s" }', 'v = { unit = "N" }'))
    with pytest.raises(InputError, match="has kg, and no input's has"):
        tried("similar = true", lambda i: i.x, tolerance=CLOSE)


def test_a_failure_is_shrunk_to_a_small_round_case(work):
    (check,) = tried("positive = true", lambda i: -1e-3 if i.x > 0.137 and i.shape == "round" else 1)
    assert check.note == (
        "at x = 200 mm, y = 10 mm, pads = 2, shape = round, v is -1 mm/s, but should be above 0"
    )
    assert check.inputs["x"] == 0.2


def test_a_crash_fails_and_is_shrunk_but_a_hang_is_not_tried_again(work):
    (check,) = tried("positive = true", lambda i: "crashed" if i.x > 0.137 else 1)
    assert (check.verdict, check.note[:14]) == ("fail", "at x = 200 mm,")
    solver = ToySolver(lambda i: "timed out")
    assert ([check.verdict for check in tried("positive = true", solver)], solver.calls) == (["fail"], 1)


def test_declined_cases_are_not_passed(work):
    some = tried("positive = true", lambda i: "unsupported" if i.shape == "round" else 1)
    none = tried("positive = true", lambda i: "unsupported")
    assert [check.verdict for check in some + none] == ["not-checkable"] * 2
    assert some[0].unanswered and some[0].id == none[0].id


def scoped(outputs='v = "1 %"', span='x = ["10 mm", "100 mm"]'):
    Path("scope.toml").write_text(
        f'format = 1\nmodel = "toy"\nuse = "U"\n[outputs]\n{outputs}\n[range]\n{span}'
    )
    return "scope.toml"


def test_a_scope_asks_a_property_only_of_its_outputs_and_in_its_range(work):
    def inside(i):
        return 1 if 0.01 <= i.x <= 0.1 else "crashed"

    assert [check.note for check in tried("positive = true", inside, scoped())] == ["Tried on 20 designs."]
    solver = ToySolver(lambda i: "crashed")
    assert (tried("positive = true", solver, scoped('w = "1 %"')), solver.calls) == ([], 0)
    assert tried("positive = true", inside, scoped(span='x = ["2 m", "3 m"]')) == []


def test_a_wrong_answer_cannot_turn_its_own_check_off(work):
    law = 'rises_with = "x"\nwhen = "v > \'0 m/s\'"'
    (none_left,) = tried(law, lambda i: -i.x)
    assert (none_left.unanswered, "skipped 60" in none_left.note) == (True, True)
    (most_left,) = tried(law, lambda i: i.x - 0.003)
    assert (most_left.verdict, "`when` skipped" in most_left.note) == ("pass", True)


def test_under_a_scope_no_crash_or_declined_case_is_dropped(work):
    (check,) = tried("positive = true", lambda i: "unsupported", scoped())
    assert check.unanswered
    (check,) = tried('at_most = "w"', lambda i: "crashed" if i.x > 0.08 else 0, scoped())
    assert check.verdict == "fail"
