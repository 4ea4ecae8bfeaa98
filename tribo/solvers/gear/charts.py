"""Panels of the analyses over a parameter: branches, sweeps, bifurcation diagrams and maps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tribo.figures import Axis, Panel, Series, Surface
from tribo.solvers.gear.branches import Branch
from tribo.solvers.gear.orbits import Orbit
from tribo.solvers.gear.plots import GREY
from tribo.solvers.gear.response import REGIMES, GearResponses

AMPLITUDE = Axis("Amplitude, in half-backlashes")
SECTION = Axis("u, once a mesh period")
TYPES = ("Type I", "Type II", "Type III")
KINDS_OF_MOTION = (*TYPES, "Chaotic", "Unsettled", "Unbounded")


def branch_series(
    branches: Sequence[Branch], value: Callable[[Orbit], float] = lambda orbit: orbit.cycle.amplitude
) -> tuple[Series, ...]:
    """Stable orbits in the colour of their type, unstable ones dotted, and the folds and doublings."""
    curves: dict[int, list[tuple[float, float]]] = {kind: [] for kind in (1, 2, 3, 0)}
    for branch in branches:
        last = None
        for one, other in pairwise(branch.orbits):
            plain = other if one.event else one  # an event lies on a border, and belongs to neither side
            kind = plain.cycle.motion_type if plain.stable else 0
            if kind != last:
                curves[kind] += [(np.nan, np.nan), (one.value, value(one))]
            curves[kind].append((other.value, value(other)))
            last = kind
    series = []
    for kind, points in curves.items():
        x, y = np.reshape(points, (-1, 2)).T
        if points:
            stable = Series(x, y, TYPES[kind - 1], colour=kind - 1)
            series.append(stable if kind else Series(x, y, "Unstable", "dotted", GREY))
    for name, colour in (("fold", GREY), ("period doubling", 3)):
        if events := [orbit for branch in branches for orbit in branch.events(name)]:
            x, y = [orbit.value for orbit in events], [value(orbit) for orbit in events]
            series.append(Series(x, y, name.capitalize(), "circles", colour))
    return tuple(series)


def response_panels(x: Axis, amplitudes: Sequence[Series], factors: Sequence[Series]) -> tuple[Panel, Panel]:
    """The amplitude above the dynamic factor, with one key for both."""
    unlabelled = tuple(replace(one, label="") for one in factors)
    return (
        Panel(x, _scaled_to(AMPLITUDE, amplitudes), tuple(amplitudes)),
        Panel(x, _scaled_to(Axis("Dynamic factor"), factors), unlabelled),
    )


def _scaled_to(axis: Axis, series: Sequence[Series]) -> Axis:
    """The axis, on a log scale if the values are positive and span more than two decades."""
    values = np.concatenate([np.asarray(one.y, dtype=float) for one in series])
    values = values[np.isfinite(values)]
    if len(values) == 0 or not 0 < 100 * values.min() < values.max():
        return axis
    least = max(values.min(), 1e-3 * np.median(values))  # an amplitude can pass through zero
    return replace(axis, log=True, limits=(least / 1.3, values.max() * 1.3))


def section_axis(series: Sequence[Series]) -> Axis:
    """The axis of a bifurcation diagram, cut short where a few values run away."""
    values = np.concatenate([one.y for one in series])
    if len(values) == 0:
        return SECTION
    low, high = np.percentile(values, [2, 98])
    runaway = np.ptp(values) > 5 * (high - low) > 0
    return replace(SECTION, limits=(1.5 * low - high / 2, 1.5 * high - low / 2)) if runaway else SECTION


def type_panel(
    x: Axis, y: Axis, xs: np.ndarray, ys: np.ndarray, results: GearResponses, title: str = ""
) -> Panel:
    """The map of the kinds of motion; the results run along x first."""
    kinds = results.motion_type - 1
    for regime in ("chaotic", "unsettled", "unbounded"):
        kinds[results.regime == REGIMES.index(regime)] = KINDS_OF_MOTION.index(regime.capitalize())
    surface = Surface(xs, ys, kinds.reshape(len(ys), len(xs)), Axis(""), KINDS_OF_MOTION)
    return Panel(x, y, surface=surface, title=title)
