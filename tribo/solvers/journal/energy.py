"""The energy equation in the film, solved together with the pressure and the journal's position."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from tribo.errors import ConvergenceError, NoSteadyState, TriboError
from tribo.numerics.uneven import peak
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.bearing import Bearing, Point
from tribo.solvers.journal.expansion import Growth
from tribo.solvers.journal.heat_network import Assembly, Nodes, cubic_weights
from tribo.solvers.journal.layers import edges_of, layers, turbulent_layers
from tribo.solvers.journal.lumped import RUNAWAY, Loop
from tribo.solvers.journal.mixing import Relaxation
from tribo.solvers.journal.oils import COLDEST, HOTTEST
from tribo.solvers.journal.reynolds import Film
from tribo.solvers.journal.search import ROUGH
from tribo.solvers.journal.strips import strips_of, to_nodes

TOLERANCE = 1e-5  # K
_PASSES, _QUICK_PASSES, _PATIENCE = 240, 60, 24
_LIKELY_RISE = 20.0  # K
_TIGHT = 0.25  # of the cold assembled clearance: a bearing that closes further is left to `expansion.running`


@dataclass(frozen=True)
class Heated:
    """Temperatures are in K. `field` is indexed by land, by angle, and by `across`, from bush to journal."""

    bearing: Bearing  # at the running clearance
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
    nodes: Nodes
    rises: Array  # of every node above the inlet


def solve_energy(
    bearing: Bearing,
    near: Heated | None = None,
    *,
    growth: Growth | None = None,
    tolerance: float = TOLERANCE,
    quick: bool = False,
) -> Heated:
    """Each pass balances the journal at the present temperatures, then corrects those; Anderson's mixing
    speeds the passes. The factors of the heat network are kept while the temperatures change little.

    `near`, the same bearing at another clearance or on another grid, is the start. With `growth`, each pass
    takes the clearance that its temperatures give. The `tolerance` is in K. A `quick` solve takes short cuts,
    and gives up early, unless it has pads, which heat may take long to unload.
    """
    loop, nodes = Loop(bearing, modified=False), Nodes(bearing)
    oil, inlet = loop.oil, loop.inlet
    hasty = quick and not bearing.bore.tilting  # which pads take a load can depend on their first film
    start = near.mean if near else inlet + _LIKELY_RISE if hasty else _starting_temperature(bearing, loop)
    viscosity = oil.viscosity(start)
    film = (near and near.point.film) or bearing.film(viscosity, ROUGH)
    rises = nodes.interpolated(near.rises, near.nodes) if near else np.full(nodes.size, start - inlet)
    journal, bush = (near.journal, near.mean_bush) if near else (start, start)
    regridded = near is not None and near.nodes.size != nodes.size
    gap = _gaps(film, nodes) if bearing.inputs.turbulent else None
    assembly = Assembly(bearing, nodes, viscosity)
    eager = quick or bearing.bore.tilting
    relaxation = Relaxation(eager)
    change, pinned, factored = 1.0 if regridded else np.inf, 0, 0
    for number in range(_QUICK_PASSES if hasty else _PASSES):
        if growth:
            bearing = Bearing(growth.inputs(_open(growth, journal, bush)), film)
            assembly.resize(bearing)
        fluidity = (viscosity / (oil.scale * np.exp(oil.exponent(inlet + rises))))[nodes.film]
        if gap is not None and (turbulence := bearing.turbulence(viscosity)):
            profiles = turbulent_layers(nodes.across, fluidity, gap, turbulence)
        else:
            profiles = layers(nodes.across, fluidity)
        balanced = min(max(1e-4 * change, 1e-9), ROUGH)
        film = bearing.film(viscosity, balanced, profiles.viscous)
        strips, pumped = strips_of(film)
        gap = strips.gap
        stuck = number == _PATIENCE and change > 0.1 and film.bore.grooves and not film.bore.long
        settling = change < max(1e-3, 3 * tolerance)
        if not assembly.monotone and (stuck or (settling and _overshoots(rises[nodes.film[..., 0]]))):
            assembly.monotone, relaxation, change = True, Relaxation(eager, number), np.inf
        equations = assembly.equations(strips, profiles)
        moved = change > (5 if regridded else 1) and (number <= 12 or assembly.monotone)
        if moved or number % 12 == 0 or (quick and _slowing(relaxation.changes, number - factored)):
            factored = number
            # The oil makes less heat as it warms.
            correction = equations.links.solver(
                np.maximum(equations.made, 0.0) * oil.thinning(inlet + rises) / 2
            )
        leaving = equations.links.leaving(rises)
        step = correction(equations.source - leaving[:-2])
        change = float(np.abs(step).max())
        widths = to_nodes(strips.angles[:, 1:] - strips.angles[:, :-1])
        metal, weights = (
            (nodes.film[..., 0], widths) if equations.metal is None else (nodes.bush, equations.metal)
        )
        if (change < tolerance and balanced <= tolerance / 100) or (
            film.at_limit and change < 1e-2 and bearing.inputs.load
        ):
            break
        rises = rises + relaxation.move(rises, step)
        pinned = pinned + 1 if rises.max() > HOTTEST - inlet else 0
        if pinned > 10:
            raise NoSteadyState(RUNAWAY)
        rises = np.clip(rises, COLDEST - 5 - inlet, HOTTEST - inlet)
        journal = inlet + _mean(rises[nodes.film[..., -1]], widths)
        bush = inlet + _mean(rises[metal], weights)
    else:
        raise ConvergenceError(
            f"the film's temperature did not converge: it still moves by {change:.2g} K{_restless(film)}"
        )
    if growth and growth.clearances(journal, bush)[1] < _TIGHT * growth.assembled:
        raise ConvergenceError("the running clearance did not converge")

    field, angles = inlet + rises[nodes.film], strips.angles
    supply_flow = equations.drained / bearing.heat_capacity
    drains = equations.drained > 1e-9 * assembly.flow_unit
    # What the lands do not take of the pump's work is lost in the grooves and over their sills.
    throttled = (
        film.duty.pressure * bearing.pressure_unit(viscosity) * supply_flow - assembly.heat_unit * pumped
    )
    return Heated(
        bearing=bearing,
        point=bearing.point(film, viscosity),
        angles=angles,
        field=field,
        across=nodes.across,
        mean=_mean(field @ np.diff(edges_of(nodes.across)), widths),
        hottest_bush=max(peak(each, part[:, 0]) for each, part in zip(angles, field, strict=True)),
        mean_bush=inlet + _mean(rises[metal], weights),
        journal=_mean(field[..., -1], widths),
        drain=inlet + float((throttled - leaving[-2]) / equations.drained if drains else 0.0),
        heat_loss=0.0 - float(leaving[-1] + equations.returning),
        supply_flow=supply_flow,
        nodes=nodes,
        rises=rises,
    )


def _slowing(changes: list[float], age: int) -> bool:
    """Whether the heat network's factors, `age` passes old, have ceased to serve well."""
    return 3 <= age <= len(changes) and changes[-1] > 0.3 * changes[-3]


def _restless(film: Film) -> str:
    """The likely cause of passes that never settle, if the film shows one."""
    loads = [float(np.hypot(*sheet.force)) for sheet in film.sheets]
    if film.bore.tilting and min(loads) < 0.02 * max(loads):
        return (
            ". A pad carries next to nothing, and its heat and its tilt chase each other: give more preload"
        )
    return ""


def _mean(values: Array, weights: Array) -> float:
    return float(np.vdot(values, weights) / weights.sum())


def _open(growth: Growth, journal: float, bush: float) -> Array:
    """The clearances at these temperatures, but never so tight that an early pass closes them."""
    found = growth.clearances(journal, bush)
    return found + max(_TIGHT * growth.assembled - found[1], 0.0)


def _gaps(film: Film, nodes: Nodes) -> Array:
    """The gap at each of the heat network's angles, from a film that may be on another grid."""
    known = strips_of(film)[0].gap
    return known @ cubic_weights(known.shape[1], nodes.film.shape[1]).T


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
