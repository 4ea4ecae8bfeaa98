"""The energy equation in the film, solved together with the pressure and the journal's position."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from tribo.errors import ConvergenceError, NoSteadyState, TriboError
from tribo.numerics.uneven import peak
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.bearing import Bearing, Point
from tribo.solvers.journal.heat_network import Assembly, Nodes
from tribo.solvers.journal.layers import edges_of, layers, turbulent_layers
from tribo.solvers.journal.lumped import RUNAWAY, Loop
from tribo.solvers.journal.mixing import mixed
from tribo.solvers.journal.oils import COLDEST, HOTTEST
from tribo.solvers.journal.search import ROUGH
from tribo.solvers.journal.strips import strips_of, to_nodes

TOLERANCE = 1e-6  # K
_PASSES, _PATIENCE = 120, 24
_MEMORY = 8


@dataclass(frozen=True)
class Heated:
    """Temperatures are in K. `field` is indexed by land, by angle, and by `across`, from bush to journal."""

    point: Point
    angles: Array
    field: Array
    across: Array
    mean: float
    hottest_bush: float
    mean_bush: float
    journal: float
    drain: float
    heat_loss: float
    supply_flow: float
    rises: Array  # of every node above the inlet


def solve_energy(bearing: Bearing, near: Heated | None = None) -> Heated:
    """Each pass balances the journal at the present temperatures, then corrects those; Anderson's mixing
    speeds the passes. The factors of the heat network are kept while the temperatures change little.

    `near`, the same bearing at another clearance, is the start.
    """
    loop = Loop(bearing, modified=False)
    oil, inlet = loop.oil, loop.inlet
    start = near.mean if near else _starting_temperature(bearing, loop)
    viscosity = oil.viscosity(start)
    film = (near and near.point.film) or bearing.film(viscosity, ROUGH)
    nodes, turbulence = Nodes(bearing), bearing.turbulence(viscosity)
    strips = strips_of(film)[0] if turbulence else []
    assembly = Assembly(bearing, nodes, viscosity)
    rises = near.rises if near else np.full(nodes.size, start - inlet)
    tried: list[tuple[Array, Array]] = []
    change, pinned = np.inf, 0
    for number in range(_PASSES):
        fluidity = (viscosity / oil.viscosities(inlet + rises))[nodes.film]
        if turbulence:
            lands = zip(fluidity, strips, strict=True)
            profiles = [turbulent_layers(nodes.across, each, strip.gap, turbulence) for each, strip in lands]
        else:
            profiles = [layers(nodes.across, each) for each in fluidity]
        balanced = min(max(1e-4 * change, 1e-9), ROUGH)
        film = bearing.film(viscosity, balanced, [profile.viscous for profile in profiles])
        strips, pumped = strips_of(film)
        stuck = number == _PATIENCE and change > 0.1 and film.bore.grooves and not film.bore.long
        if not assembly.monotone and (stuck or (change < 1e-3 and _overshoots(rises[nodes.film[..., 0]]))):
            assembly.monotone, tried, change = True, [], np.inf
        equations = assembly.equations(strips, profiles)
        if (change > 1 and (number <= 12 or assembly.monotone)) or number % 12 == 0:
            # The oil makes less heat as it warms.
            correction = equations.links.solver(
                np.maximum(equations.made, 0.0) * oil.thinning(inlet + rises) / 2
            )
        leaving = equations.links.leaving(rises)
        step = correction(equations.source - leaving[:-2])
        change = float(np.abs(step).max())
        if (change < TOLERANCE and balanced <= 1e-7) or (
            film.at_limit and change < 1e-2 and bearing.inputs.load
        ):
            break
        # Passes that are slow to settle are shortened, and mixed however large they are.
        patient = number > 12
        tried = [*tried[-_MEMORY:], (rises, step / (2 if patient else 1))] if change < 5 or patient else []
        move = mixed(tried) - rises if len(tried) > 1 else step
        rises = rises + move * min(1.0, (5 if patient else 30) / np.abs(move).max())
        pinned = pinned + 1 if rises.max() > HOTTEST - inlet else 0
        if pinned > 10:
            raise NoSteadyState(RUNAWAY)
        rises = np.clip(rises, COLDEST - 5 - inlet, HOTTEST - inlet)
    else:
        raise ConvergenceError(f"the film's temperature did not converge: it still moves by {change:.2g} K")

    field, angles = inlet + rises[nodes.film], np.array([strip.angles for strip in strips])
    widths = np.array([to_nodes(np.diff(each)) for each in angles])
    supply_flow = equations.drained / bearing.heat_capacity
    drains = equations.drained > 1e-9 * assembly.flow_unit
    # What the lands do not take of the pump's work is lost in the grooves and over their sills.
    throttled = (
        film.duty.pressure * bearing.pressure_unit(viscosity) * supply_flow - assembly.heat_unit * pumped
    )
    metal = (
        (field[..., 0], widths) if equations.metal is None else (inlet + rises[nodes.bush], equations.metal)
    )
    return Heated(
        point=bearing.point(film, viscosity),
        angles=angles,
        field=field,
        across=nodes.across,
        mean=float(np.average(field @ np.diff(edges_of(nodes.across)), weights=widths)),
        hottest_bush=max(peak(each, part[:, 0]) for each, part in zip(angles, field, strict=True)),
        mean_bush=float(np.average(metal[0], weights=metal[1])),
        journal=float(np.average(field[..., -1], weights=widths)),
        drain=inlet + float((throttled - leaving[-2]) / equations.drained if drains else 0.0),
        heat_loss=0.0 - float(leaving[-1] + equations.returning),
        supply_flow=supply_flow,
        rises=rises,
    )


def _overshoots(bush: Array) -> bool:
    """Whether the hottest point is a spike just before the cold oil that a groove drives back."""
    land, top = np.unravel_index(bush.argmax(), bush.shape)
    line = bush[land]
    return bool(top >= len(line) - 6 and line[-1] < 0.95 * line[top] and line[top - 3] < 0.98 * line[top])


def _starting_temperature(bearing: Bearing, loop: Loop) -> float:
    """A rough effective temperature: a few passes, each moved half-way and by at most 25 K."""
    if bearing.coarse:
        with suppress(TriboError):  # only the design's own grid may refuse it
            return _starting_temperature(bearing.coarse, loop)
    temperature = loop.inlet
    for _ in range(3):
        point = bearing.at(loop.oil.viscosity(temperature), ROUGH)
        rise = point.performance.rise * point.pressure / bearing.heat_capacity
        temperature += min((loop.inlet + rise / 2 - temperature) / 2, 25.0)
    return temperature
