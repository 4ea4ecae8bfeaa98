"""A design's standing, and the range of its outputs."""

from dataclasses import dataclass, replace

import pytest

import tribo
from tribo.harness.trust.place import placing
from tribo.harness.trust.standing import CheckedDesigns
from tribo.model import Group, Model, assumption, declare, numerics, safety
from tribo.resources import EXAMPLES


@dataclass(frozen=True, kw_only=True)
class Inputs:
    a: float = declare("number", "One group")
    b: float = declare("number", "Another")


@dataclass(frozen=True, kw_only=True)
class Outputs:
    film: float = declare("gap", "A film", unsafe="high", main=True)


GROUPS = (Group("a", "", lambda i, o: i.a), Group("b", "", lambda i, o: i.b, factor=1, step=0.1))
MODEL = Model(name="m", title="", inputs=Inputs, outputs=Outputs, solver="", groups=GROUPS)
BIAS = {
    "mean": 0.1,
    "half_width": 0.2,
    "additive": False,
    "rigs": 1,
    "flatters": True,
    "words": "11 % too thick",
}


def trust(a, b, *warnings):
    places = [(1, 0, ["verified"]), (10, 1, ["verified", "measured"]), (100, 0, ["verified", "failed"])]
    points = [
        {"at": {"a": a, "b": b}, "errors": {"film": [0.004, 0.001, False]}, "is": k} for a, b, k in places
    ]
    checked = CheckedDesigns(MODEL, {"default": {"points": points, "bias": {"film": BIAS}}})
    return checked.trust(Inputs(a=a, b=b), {"film": 100.0}, warnings)


@pytest.mark.parametrize(
    ("a", "b", "standing", "reason"),
    [
        (1.9, 0.05, "verified", "numerical error alone"),
        (6, 0.95, "measured", "on 1 rig"),
        (1, 1, "unchecked", "no check is near in all groups together"),
        (0.9, 0, "unchecked", "a is 0.9, and the checks cover 1 to 100"),
        (90, 0, "unchecked", "a check near this design failed"),
    ],
)
def test_nearness_is_of_the_groups_together(a, b, standing, reason):
    found = trust(a, b)
    assert (found.standing, reason in found.reasons[0]) == (standing, True)
    assert bool(found.outputs) == (standing != "unchecked")


def test_ranges_and_the_known_bias():
    assert vars(trust(1, 0).outputs["film"]) == pytest.approx(
        {"low": 99.5, "high": 100.5, "basis": "verified"}
    )
    measured = trust(10, 1).outputs["film"]
    assert (measured.low, measured.high, measured.basis) == (
        pytest.approx(74.082, 1e-4),
        pytest.approx(110.517, 1e-4),
        "measured",
    )
    assert "unsafe side: film 11 % too thick" in trust(1, 0).reasons[1]


@pytest.mark.parametrize(
    ("warning", "standing"),
    [
        (assumption("x"), "invalid"),
        (assumption("x", None), "verified"),
        (numerics("x"), "unchecked"),
        (numerics("x", "invalid"), "invalid"),
        (safety("x"), "verified"),
        ("a warning with no type", "invalid"),
    ],
)
def test_the_model_and_the_numerics_decide_and_safety_does_not(warning, standing):
    assert trust(1, 0, warning).standing == standing


def test_the_command_leads_with_the_inputs_and_the_main_outputs(tribo_command):
    text = tribo_command("solve", EXAMPLES / "journal.toml").out
    places = [
        text.index(words) for words in ("radial clearance", "minimum film thickness", "Standing:", "kxy")
    ]
    assert places == sorted(places)


def test_a_sweep_gives_each_points_standing_and_range():
    frame = tribo.sweep(EXAMPLES / "journal.toml", "speed=3000 rpm;900000 rpm")
    assert frame["standing"][0] in ("verified", "measured")
    assert frame["standing"][1] == "invalid"
    low, value, high = (frame[f"min_film_thickness{end} [um]"][0] for end in ("_low", "", "_high"))
    assert low < high and low < value * 1.001


def test_an_outside_solvers_unchecked_output_does_not_place_its_design(work):
    def solver(inputs):
        result = tribo.solve(inputs)
        return {name: result[name] for name in ("min_film_thickness", "attitude_angle", "kyy")} | {
            "eccentricity_ratio": 0.5
        }

    tribo.validate(solver=solver, scope=EXAMPLES / "pump-scope.toml", out="out", site=False)
    light, heavy = (
        tribo.solve(EXAMPLES / "journal.toml", solver=solver, run="out", load=load).trust
        for load in ("947 lbf", "9000 lbf")
    )
    assert (light.standing, "kyy" in light.outputs) == ("verified", True)
    assert (heavy.standing, "eccentricity_ratio is 0.9" in heavy.reasons[0]) == ("unchecked", True)


def test_an_outside_solvers_output_borrows_no_range_from_far_checks():
    errors = [{}, {"film": [0.004, 0.001, False]}]
    points = [
        {"at": {"a": a, "b": 0}, "errors": e, "is": ["verified"]}
        for a, e in zip((1, 99), errors, strict=True)
    ]
    checked = CheckedDesigns(MODEL, {"default": {"points": points, "bias": {}}}, built_in=False)
    found = checked.trust(Inputs(a=1, b=0), {"film": 1.0})
    assert (found.outputs, found.reasons[-1]) == ({}, "No check of film is near.")


@pytest.mark.parametrize(
    "value",
    [lambda i, o: o["film"], lambda i, o: o.get("film", 1), lambda i, o: "film" in o],
)
def test_a_solvers_own_word_is_noticed_however_a_group_asks_for_it(value):
    model = replace(MODEL, groups=(Group("thinness", "", value),))
    assert placing(model, Inputs(a=1, b=0), {"film": 5.0}) == ({"film": 5.0}, {"film"})
    assert placing(model, Inputs(a=1, b=0), {"film": 5.0}, {"film": 2.0}) == ({"film": 2.0}, set())
