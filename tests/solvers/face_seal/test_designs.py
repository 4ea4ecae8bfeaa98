"""Real seals: their options, their drawing for a scope, and what a designer looks for."""

import itertools
import math
from dataclasses import replace

import pytest

from tribo.cases.face_seal.designs import AREA, WATER, carbon, pump_seals, wave
from tribo.errors import NoSteadyState
from tribo.harness.trust.options import combinations
from tribo.harness.trust.shipped import shipped_options
from tribo.model.sampling import Interval
from tribo.model.usual import Draw
from tribo.solvers.face_seal.assembly import assemble
from tribo.solvers.face_seal.model import MODEL
from tribo.solvers.face_seal.typical import typical
from tribo.solvers.face_seal.usual import USUAL

ROUGH = {"roughness": 1.5e-7, "balance_ratio": 0.75}
CONTACT = {"contact_strength": 2.6e8, "contact_friction": 0.1}
PASSING = {
    "rotor_expansion": 4.3e-6, "rotor_conductivity": 120.0,
    "stator_heat_capacity": 1.5e6, "rotor_heat_capacity": 2.1e6,
} | carbon("stator")  # fmt: skip
WAVY_PUMP = {
    "inner_radius": 0.027728, "outer_radius": 0.032063, "outer_pressure": 7.1962e5, "speed": 371.8,
    "balance_ratio": 0.782, "spring_force": 136.21, "roughness": 2.2887e-7, "contact_friction": 0.088,
    "liquid": "water", "liquid_temperature": 333.76, "viscosity": 4.5883e-4,
} | PASSING | wave("stator", 2, 2.894e-7)  # fmt: skip


def test_only_the_vibration_of_a_marched_cavity_is_unchecked():
    everything = WATER | PASSING | wave("stator", 2, 1e-7) | {"tilt": 1e-6, "balance_ratio": 0.7}
    everything |= {"liquid_temperature": 300.0, "thermal_coning": 1e-6, "stator_mass": 1.0}
    everything |= {"stator_wear_coefficient": 1e-17, "running_time": 1.0}
    used = set()
    for film, law, faces in itertools.product(
        ({"method": "series"}, {"roughness": 1e-7}, {"roughness": 1e-7, "cavitation": "reynolds"}),
        ({"liquid": "water"}, {"viscosity_coefficient": 0.03}),
        (
            {},
            wave("rotor", 2, 1e-7),
            wave("rotor", 2, 1e-7) | wave("stator", None, None) | {"tilt": 0.0},
        ),
    ):
        groups = {"cavity_share": "method" not in film, "passing_heat": 1}
        used.update(combinations(MODEL.options_of(MODEL.build(everything | film | law | faces), groups)))
    assert used - shipped_options(MODEL.name) == {"a cavity between two uneven faces with vibration"}


@pytest.mark.parametrize(
    "stated",
    [
        {},
        {"roughness": Interval("gap", 1e-7, 2e-7), "liquid_temperature": Interval("temperature", 290, 330)},
        {"clearance": Interval("gap", 1e-6, 2e-6), "tilt": Interval("slope", 1e-6, 1e-5)},
        {"vibrates": Interval("integer", 1, 1), "passing_heat": Interval("integer", 1, 1)},
    ],
)
def test_drawn_designs_are_valid_and_opt_in_only_as_the_scope_does(stated):
    usual = {one.name: one.values for one in USUAL.ranges}
    named = {*stated, *(group.of for group in MODEL.groups if group.name in stated)}
    opt_in = {name for name, field in MODEL.input_fields.items() if field.opt_in}
    for seed in range(30):
        inputs = MODEL.build(USUAL.design(Draw(str(seed), stated, usual)))
        assert {name for name in opt_in if getattr(inputs, name)} == opt_in & named


@pytest.mark.parametrize("symmetry", USUAL.symmetries, ids=lambda symmetry: symmetry.name)
def test_the_solver_obeys_each_symmetry(symmetry):
    design = next(seal for seal in pump_seals(20) if "thermal_coning" in seal and "stator_waves" not in seal)
    design, factor = design | {"tilt": 2e-6, "refinement": 0.25}, symmetry.factors[0]
    image = design | {n: design[n] * factor**power for n, power in symmetry.inputs.items() if n in design}
    first, second = (MODEL.solve(MODEL.build(one)).outputs for one in (design, image))
    for name, value in vars(first).items():
        if value is not None:
            expected = value * factor ** symmetry.outputs.get(name, 0)
            assert getattr(second, name) == pytest.approx(expected, rel=1e-3), name


def test_the_faces_blow_open_where_their_margin_ends(seal):
    design = ROUGH | {"balance_ratio": 0.45, "spring_force": 120.0, "thermal_coning": 5e-7}
    solution = seal(**design)
    least = 0.45 - solution.outputs.opening_margin / (AREA * 9e5)
    assert any(f"gone at a balance_ratio of {least:.2f}" in warning for warning in solution.warnings)
    assert seal(**design | {"balance_ratio": least + 0.002}).outputs.leakage > 0
    with pytest.raises(NoSteadyState, match="blow open"):
        seal(**design | {"balance_ratio": least - 0.002})
    assert not any("blowing open" in warning for warning in seal(**ROUGH).warnings)


def test_waves_that_lag_their_heat_settle_alike_on_any_grid(seal):
    solution = seal(**WAVY_PUMP)
    afresh, followed = seal(**WAVY_PUMP, refinement=0.71).outputs, solution.on_grid(0.71)
    assert followed.leakage == pytest.approx(afresh.leakage, rel=1e-5)
    assert solution.outputs.leakage == pytest.approx(afresh.leakage, rel=0.005)


def test_refinement_reaches_the_harmonics_and_the_quadrature():
    modes = [assemble(MODEL.build(WATER | WAVY_PUMP | {"refinement": r}), 1.0).modes for r in (0.5, 1, 2)]
    for count in (lambda one: one.size, lambda one: one.radii.size):
        assert count(modes[0]) < count(modes[1]) < count(modes[2])


@pytest.mark.parametrize(
    ("changes", "resting", "free"),
    [
        (CONTACT, {"face_temperature"}, {"leakage", "power_loss"}),
        (CONTACT | {"liquid": "water", "liquid_temperature": 293.0}, {"leakage"}, {"min_film_thickness"}),
        ({"contact_strength": 2.6e8}, {"power_loss"}, {"leakage", "contact_force"}),
        ({"contact_strength": 2.6e8, "thermal_coning": 1e-7}, {"leakage"}, {"opening_margin"}),
        ({"contact_friction": 0.1}, {"min_film_thickness"}, {"pv"}),
    ],
)
def test_typical_values_are_followed_to_the_outputs_that_they_move(seal, changes, resting, free):
    solution = seal(**ROUGH | changes)
    assert resting <= solution.typical.keys() and not free & solution.typical.keys()
    other = {"contact_strength": 1e8, "contact_friction": 0.2, "liquid_temperature": 293.0}
    moved = seal(**ROUGH | other | {"heat_transfer_coefficient": 3e4} | changes).outputs
    for name, value in vars(solution.outputs).items():
        if value is not None and name not in solution.typical:
            assert getattr(moved, name) == pytest.approx(value, rel=1e-5), name


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "No thermal_coning is given"),
        (wave("stator", 2, 2e-7) | {"speed": 30.0}, "would flatten their waves by roughly"),
        (
            {"outer_pressure": 2e5},
            f"lower the leakage by about {0.15 * (120 * math.pi) ** 2 * 4.25e-4:.0f} %",
        ),
    ],
)
def test_what_is_left_out_is_named_with_its_size(seal, changes, words):
    assert [warning.limit for warning in seal(**ROUGH | changes).warnings if words in warning] == [None]


def test_a_leakage_that_centrifugal_force_would_reverse_is_invalid(seal):
    """0.15 x 1000 kg/m^3 x speed^2 x (outer^2 - inner^2) is 0.09 bar, and the seal holds 0.05 bar."""
    warnings = seal(clearance=2e-6, coning=1e-4, outer_pressure=1.05e5).warnings
    assert [warning.limit for warning in warnings if "Centrifugal" in warning] == ["invalid"]


def test_smooth_faces_with_a_negative_opening_force_rest_on_no_typical_value(seal):
    design = {"clearance": 1e-6, "coning": 1e-4, "cavitation": "none"} | wave("stator", 2, 5e-7)
    inputs = MODEL.build(WATER | design)
    assert typical(inputs, replace(seal(**design).outputs, opening_force=-1.0), 0.0, even=False) == {}
