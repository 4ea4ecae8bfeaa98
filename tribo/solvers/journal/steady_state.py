"""Finds a bearing's steady state, from nothing or from its state on another grid.

With the energy equation the quick route is nested iteration: a rough solution on half the grid is the first
guess, and the clearance follows the temperatures in each pass. If that fails, the robust route starts again
on the design's own grid, with a whole thermal solution at each clearance. Only its errors reach the user.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from tribo.errors import TriboError
from tribo.solvers.journal.bearing import JournalBearing, confirm_covered
from tribo.solvers.journal.expansion import ThermalGrowth, running
from tribo.solvers.journal.inputs import JournalInputs
from tribo.solvers.journal.lumped import HeatPass, LumpedHeatBalance
from tribo.solvers.journal.results import JournalState

if TYPE_CHECKING:
    from tribo.solvers.journal.energy import ThermalSolution

COARSE = 5e-3  # K: the tolerance on a coarser grid than the design's, whose own error is far larger


def steady_state(inputs: JournalInputs) -> JournalState:
    # The grids of a simple bore stop following the journal as it settles, so a start would move its answer.
    if inputs.heating == "energy" and not JournalBearing(inputs).bore.simple:
        with suppress(TriboError):
            return _finished(_nested(inputs))
    return _finished(_robust(inputs))


def on_grid(inputs: JournalInputs, solved: JournalState) -> JournalState:
    """The state at the `refinement` of `inputs`, from one that was `solved` at another."""
    with suppress(TriboError):
        if not solved.heated:
            return _finished(_robust(inputs, solved), solved)
        coarse = inputs.refinement < solved.bearing.bore.refinement
        if solved.coarse and solved.coarse.bearing.bore.refinement == inputs.refinement:
            heated = solved.coarse
        else:
            heated = _quick(inputs, solved.heated, coarse)
        return _finished(JournalState(heated.bearing, heated.point, heated=heated), solved)
    return steady_state(inputs)


def _finished(solved: JournalState, near: JournalState | None = None) -> JournalState:
    confirm_covered(solved.bearing, solved.point)
    whirl = near.point.performance.whirl if near else None
    return replace(solved, point=solved.bearing.complete(solved.point, whirl[0] if whirl else None))


def _nested(inputs: JournalInputs, coarse: bool = False) -> JournalState:
    half = (
        _nested(replace(inputs, refinement=inputs.refinement / 2), True) if inputs.refinement >= 1 else None
    )
    start = half.heated if half else None
    heated = _quick(inputs, start, coarse)
    return JournalState(heated.bearing, heated.point, heated=heated, coarse=start)


def _quick(inputs: JournalInputs, near: ThermalSolution | None, coarse: bool) -> ThermalSolution:
    from tribo.solvers.journal import energy  # scipy.special is slow to import

    return energy.solve_energy(
        JournalBearing(inputs, near.point.film if near else None),
        near,
        growth=ThermalGrowth(inputs) if inputs.expands else None,
        tolerance=COARSE if coarse else energy.TOLERANCE,
        quick=True,
    )


def _robust(inputs: JournalInputs, near: JournalState | None = None) -> JournalState:
    if inputs.expands:
        return running(ThermalGrowth(inputs), _at_clearance, near)
    return _at_clearance(inputs, near)


def _at_clearance(inputs: JournalInputs, near: JournalState | None) -> JournalState:
    bearing = JournalBearing(inputs, near.point.film if near else None)
    if inputs.heating == "isothermal":
        viscosity = inputs.viscosity or inputs.law().viscosity(inputs.taken("inlet_temperature"))
        tolerance = 1e-5 / inputs.refinement**4  # far below the grid's error
        return JournalState(bearing, bearing.at(viscosity, tolerance))
    if inputs.heating == "energy":
        from tribo.solvers.journal.energy import solve_energy

        heated = solve_energy(bearing, near.heated if near else None)
        return JournalState(bearing, heated.point, heated=heated)
    loop = LumpedHeatBalance(bearing, modified=inputs.heating == "modified-sommerfeld")
    if inputs.iteration:
        found = loop.passes(inputs.iteration)
        return JournalState(bearing, found.point, found, loop.history)
    regridded = near is not None and near.bearing.bore.refinement != inputs.refinement
    found = loop.converge(near.point if near and regridded else None)
    return JournalState(bearing, found.point, found, _until_settled(loop.history))


def _until_settled(history: list[HeatPass]) -> list[HeatPass]:
    """Drops the last passes, which differ from the answer by less than a table shows."""
    moving = [number for number, now in enumerate(history) if abs(now.rise / history[-1].rise - 1) > 1e-4]
    return history[: max(moving, default=0) + 2]
