"""The thermohydrodynamic solution: the film's temperature, with its pressure and the journal's position.

Shear heats the oil, which thins, so the journal moves and the shear changes. The energy equation is

    ρ c (u ∂T/∂x + v ∂T/∂y) = ∂(k ∂T/∂y)/∂y + μ ((∂u/∂y)² + (∂w/∂y)²),    with y across the film.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from tribo.errors import ConvergenceError, NoSteadyState, TriboError
from tribo.numerics.uneven import peak
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.bearing import JournalBearing, JournalPoint
from tribo.solvers.journal.expansion import ThermalGrowth
from tribo.solvers.journal.heat_network import HeatNetwork, ThermalNodes, cubic_weights
from tribo.solvers.journal.layers import edges_of, layers, turbulent_layers
from tribo.solvers.journal.lumped import RUNAWAY
from tribo.solvers.journal.mixing import AndersonMixer
from tribo.solvers.journal.oils import COLDEST, HOTTEST
from tribo.solvers.journal.reynolds import JournalFilm
from tribo.solvers.journal.search import ROUGH
from tribo.solvers.journal.strips import strips_of, to_nodes

TOLERANCE = 1e-5  # K
_PASSES, _QUICK_PASSES, _STUCK_AFTER = 240, 60, 24
_LIKELY_RISE = 20.0  # K
_TIGHT = 0.25  # of the cold assembled clearance: a bearing that closes further is left to `expansion.running`


@dataclass(frozen=True)
class ThermalSolution:
    """Temperatures are in K. `field` is indexed by land, by angle, and by `across`, from bush to journal."""

    bearing: JournalBearing  # at the running clearance
    point: JournalPoint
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
    nodes: ThermalNodes
    rises: Array  # of every node above the inlet


def solve_energy(
    bearing: JournalBearing,
    near: ThermalSolution | None = None,
    *,
    growth: ThermalGrowth | None = None,
    tolerance: float = TOLERANCE,
    quick: bool = False,
) -> ThermalSolution:
    """Each pass balances the journal at the present temperatures, then corrects those. The heat network's
    factors are reused while the temperatures change little.

    `near`, the same bearing at another clearance or on another grid, is the first guess. With `growth`, each
    pass takes the clearance that its temperatures give. The `tolerance` is in K. A `quick` solve starts from
    a typical rise and has fewer passes, unless it has tilting pads, which heat may take long to unload.
    """
    nodes, oil, inlet = ThermalNodes(bearing), bearing.inputs.law(), bearing.inputs.taken("inlet_temperature")
    rough_start = quick and not bearing.bore.tilting  # which pads take a load can depend on their first film
    start = near.mean if near else inlet + _LIKELY_RISE if rough_start else _starting_temperature(bearing)
    viscosity = oil.viscosity(start)
    film = (near and near.point.film) or bearing.film(viscosity, ROUGH)
    rises = nodes.interpolated(near.rises, near.nodes) if near else np.full(nodes.size, start - inlet)
    journal, bush = (near.journal, near.mean_bush) if near else (start, start)
    regridded = near is not None and near.nodes.size != nodes.size
    gap = _gaps(film, nodes) if bearing.inputs.turbulent else None
    assembly = HeatNetwork(bearing, nodes, viscosity)
    eager = quick or bearing.bore.tilting
    relaxation = AndersonMixer(eager)
    change, pinned, factored = 1.0 if regridded else np.inf, 0, 0
    for number in range(_QUICK_PASSES if rough_start else _PASSES):
        if growth:
            bearing = JournalBearing(growth.inputs(_open(growth, journal, bush)), film)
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
        stuck = number == _STUCK_AFTER and change > 0.1 and film.bore.grooves and not film.bore.long
        settling = change < max(1e-3, 3 * tolerance)
        if not assembly.monotone and (stuck or (settling and _overshoots(rises[nodes.film[..., 0]]))):
            assembly.monotone, relaxation, change = True, AndersonMixer(eager, number), np.inf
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
            f"the film's temperature did not converge: it still moves by {change:.2g} K{_likely_cause(film)}"
        )
    if growth and growth.clearances(journal, bush)[1] < _TIGHT * growth.assembled:
        raise ConvergenceError("the running clearance did not converge")

    field, angles = inlet + rises[nodes.film], strips.angles
    supply_flow = equations.drained / bearing.heat_capacity
    drains = equations.drained > 1e-9 * assembly.flow_unit
    # The rest of the pump's work becomes heat in the grooves and over their sills.
    throttled = (
        film.conditions.pressure * bearing.pressure_unit(viscosity) * supply_flow
        - assembly.heat_unit * pumped
    )
    return ThermalSolution(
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
    """Whether convergence has slowed since the heat network was factored, `age` passes ago."""
    return 3 <= age <= len(changes) and changes[-1] > 0.3 * changes[-3]


def _likely_cause(film: JournalFilm) -> str:
    """For the error message: the likely cause of passes that never converge, if the film shows one."""
    loads = [float(np.hypot(*patch.force)) for patch in film.patches]
    if film.bore.tilting and min(loads) < 0.02 * max(loads):
        return ". A pad carries next to nothing, and its temperature and tilt oscillate: give more preload"
    return ""


def _mean(values: Array, weights: Array) -> float:
    return float(np.vdot(values, weights) / weights.sum())


def _open(growth: ThermalGrowth, journal: float, bush: float) -> Array:
    """The clearances at these temperatures, but never so tight that an early pass closes them."""
    found = growth.clearances(journal, bush)
    return found + max(_TIGHT * growth.assembled - found[1], 0.0)


def _gaps(film: JournalFilm, nodes: ThermalNodes) -> Array:
    """The gap at each of the heat network's angles, from a film that may be on another grid."""
    known = strips_of(film)[0].gap
    return known @ cubic_weights(known.shape[1], nodes.film.shape[1]).T


def _overshoots(bush: Array) -> bool:
    """Whether the hottest point is a spike just before the cold oil that a groove drives back."""
    land, top = np.unravel_index(bush.argmax(), bush.shape)
    line = bush[land]
    return bool(top >= len(line) - 6 and line[-1] < 0.95 * line[top] and line[top - 3] < 0.98 * line[top])


def _starting_temperature(bearing: JournalBearing) -> float:
    """A rough effective temperature: a few passes, each moved half-way and by at most 25 K."""
    if bearing.coarse:
        with suppress(TriboError):  # only the design's own grid may refuse it
            return _starting_temperature(bearing.coarse)
    temperature = inlet = bearing.inputs.taken("inlet_temperature")
    for _ in range(3):
        point = bearing.at(bearing.inputs.law().viscosity(temperature), ROUGH)
        rise = point.performance.rise * point.pressure / bearing.heat_capacity
        temperature += min((inlet + rise / 2 - temperature) / 2, 25.0)
    return temperature
