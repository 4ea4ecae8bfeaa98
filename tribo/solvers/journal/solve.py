"""From the journal bearing's inputs to its solution."""

from __future__ import annotations

import functools
from dataclasses import replace

from tribo.model import Solution
from tribo.model.declaration import LazyTables
from tribo.solvers.journal import plots
from tribo.solvers.journal.bearing import Bearing, confirm_covered
from tribo.solvers.journal.cautions import cautions
from tribo.solvers.journal.expansion import running
from tribo.solvers.journal.lumped import Loop, Pass
from tribo.solvers.journal.model import Inputs
from tribo.solvers.journal.results import Solved, outputs_of


def solve(inputs: Inputs) -> Solution:
    # A row of probes needs one solution.
    solved = _solved(inputs) if inputs.probe_angle is None else _probed(replace(inputs, probe_angle=None))
    outputs = outputs_of(inputs, solved)
    return Solution(
        outputs,
        warnings=tuple(cautions(inputs, solved, outputs)),
        tables=LazyTables(functools.partial(plots.tables, solved)),
        figures=functools.partial(plots.figures, solved, mirrored=inputs.speed < 0),
    )


def _solved(inputs: Inputs) -> Solved:
    """The bearing as it would turn from x towards y; the other way is its mirror image."""
    if inputs.speed < 0:
        inputs = replace(inputs, speed=-inputs.speed)
    solved = running(inputs, _with_temperatures) if inputs.expands else _at_clearance(inputs)
    confirm_covered(solved.bearing, solved.point)
    return replace(solved, point=solved.bearing.complete(solved.point))


_probed = functools.lru_cache(maxsize=2)(_solved)


def _at_clearance(inputs: Inputs, near: Solved | None = None) -> Solved:
    bearing = Bearing(inputs, near.point.film if near else None)
    if inputs.heating == "isothermal":
        viscosity = inputs.viscosity or inputs.law().viscosity(inputs.taken("inlet_temperature"))
        return Solved(
            bearing, bearing.at(viscosity, 1e-5 / inputs.refinement**4)
        )  # far below the grid's error
    if inputs.heating == "energy":
        from tribo.solvers.journal.energy import solve_energy  # scipy.special is slow to import

        heated = solve_energy(bearing, near.heated if near else None)
        return Solved(bearing, heated.point, heated=heated)
    loop = Loop(bearing, modified=inputs.heating == "modified-sommerfeld")
    found = loop.passes(inputs.iteration) if inputs.iteration else loop.converge()
    return Solved(
        bearing, found.point, found, loop.history if inputs.iteration else _until_settled(loop.history)
    )


def _with_temperatures(inputs: Inputs, near: Solved | None) -> tuple[Solved, float, float]:
    """A solution, with the temperatures of its journal and its bush."""
    solved = _at_clearance(inputs, near)
    if solved.heated:
        return solved, solved.heated.journal, solved.heated.mean_bush
    film = solved.last_pass.temperature if solved.last_pass else inputs.taken("inlet_temperature")
    return solved, film, film


def _until_settled(history: list[Pass]) -> list[Pass]:
    """Drops the last passes, which differ from the answer by less than a table shows."""
    moving = [number for number, now in enumerate(history) if abs(now.rise / history[-1].rise - 1) > 1e-4]
    return history[: max(moving, default=0) + 2]
