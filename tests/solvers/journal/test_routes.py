"""The quick route to a steady state, and other grids from a warm start, against solves from nothing."""

import itertools

import pytest

from benchmarks.industrial import designs
from tribo.errors import ConvergenceError
from tribo.model.declaration import values_of
from tribo.solvers.journal import dynamics, steady_state
from tribo.solvers.journal.model import MODEL

DESIGNS = designs(1, 54)
COMPARED = ("min_film_thickness", "max_pressure", "power_loss", "side_flow", "temperature_rise", "kyy", "cyy")
_ONLY_ENERGY = dict.fromkeys(("carry_over", "heat_transfer_coefficient", "ambient_temperature"))


def solve(design, **changes):
    return MODEL.solve(MODEL.build(design | changes))


def same(found, wanted, rel):
    assert [getattr(found, name) for name in COMPARED] == pytest.approx(
        [getattr(wanted, name) for name in COMPARED], rel=rel
    )


@pytest.mark.parametrize("number", [0, 2, 7, 8, 12, 26])
def test_the_robust_route_takes_over_and_agrees(number, monkeypatch):
    def fails(*arguments):
        failed.append(arguments)
        raise ConvergenceError("gave up")

    quick, failed = solve(DESIGNS[number]).outputs, []
    monkeypatch.setattr(steady_state, "_quick", fails)
    grows = "journal_expansion" in DESIGNS[number]  # its loop stops at 2e-5 of the clearance
    same(quick, solve(DESIGNS[number]).outputs, 1e-4 if grows else 2e-6)
    assert failed


@pytest.mark.parametrize("thermal", ["isothermal", "effective", "energy"])
@pytest.mark.parametrize("number", [1, 3, 18, 39])
def test_another_grid_from_a_warm_start_is_that_grids_own_answer(number, thermal):
    design = DESIGNS[number] | {"thermal": thermal} | ({} if thermal == "energy" else _ONLY_ENERGY)
    design["speed"] *= -1
    solution = solve(design)
    # A sixth of the least range; but a plain bore's grids stop following the journal at a place that
    # depends on the start, which moves the answer by a part of the grid's error.
    allowed = 3e-4 if "bore" in design else 1e-3
    for refinement in (0.5, 0.71, 1.41):
        found, fresh = solution.on_grid(refinement), solve(design, refinement=refinement).outputs
        same(found, fresh, allowed)
        assert found.kxy == pytest.approx(fresh.kxy, abs=0.01 * fresh.kyy)  # mirrored alike


def test_no_answer_depends_on_those_before():
    first = solve(DESIGNS[12])
    grids = [values_of(first.on_grid(each)) for each in (0.71, 0.5)]
    solve(DESIGNS[12], load=1.01 * DESIGNS[12]["load"])
    again = solve(DESIGNS[12])
    assert values_of(again.outputs) == pytest.approx(values_of(first.outputs), rel=1e-12)
    for refinement, before in ((0.5, grids[1]), (0.71, grids[0]), (0.71, grids[0])):
        assert values_of(again.on_grid(refinement)) == pytest.approx(before, rel=1e-12)


def test_a_pad_that_heat_slowly_unloads_finds_its_rest():
    """Mixing stalls here, where the pad's balance has just ceased to exist."""
    found = solve(DESIGNS[53], refinement=0.71)
    lighter = solve(DESIGNS[53], refinement=0.5, load=0.8 * DESIGNS[53]["load"])
    assert 0.8 < found.outputs.min_film_thickness / lighter.outputs.min_film_thickness < 1
    assert any("unloaded" in warning for warning in found.warnings)


def test_a_pad_that_takes_and_sheds_its_load_is_left_unloaded():
    design = [each for each in designs(4, 430) if each.get("bore") == "tilting-pad"][128]
    found, finer = solve(design, refinement=0.5), solve(design, refinement=0.71)
    assert found.outputs.min_film_thickness == pytest.approx(finer.outputs.min_film_thickness, rel=0.02)
    assert any("may flutter" in warning for warning in found.warnings)


def test_a_pad_whose_tilt_newtons_method_circles_still_balances():
    design = [each for each in designs(5, 190) if each.get("bore") == "tilting-pad"][54]
    bare, slight = (
        solve(design, preload=each, pivot_offset=0.5, refinement=0.5).outputs for each in (0, 0.01)
    )
    assert bare.min_film_thickness == pytest.approx(slight.min_film_thickness, rel=0.02)


def test_a_threshold_of_whirl_that_does_not_converge_is_no_answer(monkeypatch):
    ratios = itertools.cycle((0.3, 0.6))
    monkeypatch.setattr(dynamics, "threshold", lambda *matrices: (next(ratios) + 10, 1.0))
    bearing = {"viscosity": 0.02, "speed": 300.0, "radius": 0.05, "length": 0.06, "radial_clearance": 1e-4}
    with pytest.raises(ConvergenceError, match="whirl frequency"):
        solve(bearing, load=8e3, cavitation="mass-conserving")
