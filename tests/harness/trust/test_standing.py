"""A design's standing, and the range of its outputs."""

from dataclasses import replace

import pytest

import tribo
from tribo.harness.trust.place import placing
from tribo.harness.trust.standing import Verification, typed, weigh
from tribo.model import Group, assumption, numerics, safety
from tribo.resources import EXAMPLES
from tribo.solvers.journal.model import MODEL
from tribo.studies.design import read_design

COMPRESSOR = EXAMPLES / "compressor-tolerances.toml"
INPUTS = read_design(EXAMPLES / "journal.toml").inputs()
PLAIN = {"diameter": "100 mm", "length": "50 mm", "radial_clearance": "75 um", "viscosity": "0.02 Pa*s"}


@pytest.mark.parametrize("load", ["300 N", "5 kN", "30 kN"])
def test_a_range_holds_a_finer_grids_value(load):
    """The expected values are the solver's own, on a grid three times finer."""
    design = PLAIN | {"speed": "3000 rpm", "load": load}
    found, finer = tribo.solve("journal", **design), tribo.solve("journal", **design, refinement=3)
    for name in ("min_film_thickness", "max_pressure", "kxx", "kxy", "kyy", "cxy"):
        held = found.trust.outputs[name]
        assert held.low <= finer[name].to_base_units().magnitude <= held.high, name


def test_the_fuller_physics_has_ranges_and_tells_its_bias():
    trust = tribo.solve(COMPRESSOR).trust
    assert {"min_film_thickness", "max_temperature", "kxx", "cyy"} <= trust.outputs.keys()
    assert "too " in " ".join(trust.reasons)


def test_a_bearing_far_larger_than_the_rigs_is_not_measured():
    metre = {"diameter": "1 m", "length": "0.8 m", "radial_clearance": "1.45 mm", "speed": "200 rpm"}
    assert "measured" not in tribo.solve("journal", **PLAIN | metre, load="400 kN").trust.standings.values()


def test_a_coarse_grid_gets_no_range_and_a_next_step():
    trust = tribo.solve(EXAMPLES / "journal.toml", refinement=0.5).trust
    assert (trust.standing, trust.outputs) == ("unchecked", {})
    assert any("leave `refinement` out" in reason for reason in trust.reasons)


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
    verification = Verification(typed([warning]), ["min_film_thickness"], {"min_film_thickness": (0, 0)})
    assert weigh(MODEL, INPUTS, {"min_film_thickness": 1e-5}, verification, []).standing == standing


def test_the_command_leads_with_the_inputs_and_the_main_outputs(tribo_command):
    text = tribo_command("solve", EXAMPLES / "journal.toml").out
    places = [
        text.index(words) for words in ("radial clearance", "minimum film thickness", "kxy", "Standing:")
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


@pytest.mark.parametrize(
    "value",
    [lambda i, o: o["film"], lambda i, o: o.get("film", 1), lambda i, o: "film" in o],
)
def test_a_solvers_own_word_is_noticed_however_a_group_asks_for_it(value):
    model = replace(MODEL, solver="", groups=(Group("thinness", "", value),))
    assert placing(model, INPUTS, {"film": 5.0}) == ({"film": 5.0}, {"film"})
    assert placing(model, INPUTS, {"film": 5.0}, {"film": 2.0}) == ({"film": 2.0}, set())
