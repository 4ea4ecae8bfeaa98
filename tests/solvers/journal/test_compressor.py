"""A compressor's tilting pads: the clearance when hot, and what a cruder model says of itself."""

import re
from pathlib import Path

import pytest

from tribo.solvers.journal.model import MODEL
from tribo.studies.design import read_design

STEEL = {"journal_expansion": "11.5e-6 /K", "bush_expansion": "11.5e-6 /K"}


def solve(name, **changes):
    path = Path(__file__).with_name("designs") / f"journal-compressor-{name}.toml"
    return MODEL.solve(MODEL.build(read_design(path, changes).values))


def size(solution, saying):
    (warning,) = [each for each in solution.warnings if saying in each]
    return float(re.search(r"(\d+) %", warning)[1]) / 100


@pytest.mark.parametrize("left_out", ["diametral_clearance", "preload"])
def test_the_assembled_clearance_stands_in_for_either_input(left_out):
    given = solve("crude", assembled_clearance="79.95 um", **{left_out: None})  # 123 um x (1 - 0.35)
    assert given.outputs.min_film_thickness == pytest.approx(solve("crude").outputs.min_film_thickness)


def test_the_hot_assembled_clearance_is_what_housing_pads_and_journal_leave():
    found = solve("full", thermal="effective", carry_over=None)
    outputs, warm = found.outputs, found.outputs.mean_temperature - 293.15
    left = 79.95e-6 + 11.5e-6 * (0.068 * 25 - 0.018 * warm - 0.05 * warm)
    assert outputs.assembled_clearance == pytest.approx(left, rel=1e-4)
    assert outputs.running_preload == pytest.approx(1 - left / 123e-6, rel=1e-4)


def test_heat_that_closes_the_clearance_is_warned_of():
    (warning,) = solve("full").warnings
    assert warning.topic == "safety"
    assert "from 80 to 65 µm" in warning and "about 45 µm" in warning


@pytest.mark.parametrize(
    ("changes", "saying", "switch", "output"),
    [
        ({}, "hot spot", {"thermal": "energy"}, "min_film_thickness"),
        ({"thermal": "isothermal"}, "the inlet's", {"thermal": "energy"}, "min_film_thickness"),
        ({}, "taken as rigid", {"pivot_stiffness": "1000 MN/m"}, "cyy"),
        ({"speed": "17000 rpm"}, "Turbulence", {"turbulence": "ng-pan"}, "power_loss"),
    ],
)
def test_what_is_left_out_is_named_within_a_factor_of_two(changes, saying, switch, output):
    crude, fuller = solve("crude", **changes), solve("crude", **changes | switch)
    moved = abs(getattr(fuller.outputs, output) / getattr(crude.outputs, output) - 1)
    assert moved / 2 < size(crude, saying) < 2 * moved
    assert not any(saying in warning for warning in fuller.warnings)


def test_expansion_that_is_left_out_is_named():
    closed = 1 - solve("crude", **STEEL).outputs.assembled_clearance / 79.95e-6
    assert size(solve("crude"), "Expansion") == pytest.approx(closed, abs=0.04)


def test_inertia_is_named_only_for_heavy_pads():
    heavy = {"diameter": "400 mm", "length": "200 mm", "pad_thickness": "120 mm", "speed": "4500 rpm"}
    assert size(solve("crude", **heavy, diametral_clearance="1.4 mm"), "inertia") > 0.1
    assert not any("inertia" in warning for warning in solve("crude").warnings)


def test_only_values_that_were_left_out_are_typical():
    assert not solve("full").typical
    typical = solve("full", carry_over=None).typical
    assert "`carry_over`" in typical["supply_flow"]
    assert "min_film_thickness" not in typical


def test_every_temperature_rests_on_a_specific_heat_that_was_left_out():
    typical = solve("full", specific_heat=None, probe_angle="36 deg").typical
    for name in ("max_temperature", "journal_temperature", "probe_temperature"):
        assert "`specific_heat`" in typical[name]


@pytest.mark.parametrize("refinement", [0.5, 0.71, 1, 1.41])
def test_a_pad_that_heat_tips_backwards_has_an_answer_like_its_neighbours(refinement):
    low, found, high = (
        solve("no-position", preload=each, refinement=refinement).outputs for each in (0.27, 0.284, 0.3)
    )
    assert low.kxx < found.kxx < high.kxx
