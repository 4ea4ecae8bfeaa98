"""Analyses along one input: branches of periodic orbits, slow sweeps and bifurcation diagrams."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from tribo.errors import ConvergenceError
from tribo.figures import Axis, Figure, Panel, Series
from tribo.model import Column
from tribo.solvers.gear import sweeps
from tribo.solvers.gear.branches import MOST_BRANCHES, Branch, find_branches
from tribo.solvers.gear.charts import AMPLITUDE, branch_series, fitted, section_axis, sweep_series
from tribo.solvers.gear.design import start_of
from tribo.solvers.gear.orbits import Orbit
from tribo.solvers.gear.plots import GREY
from tribo.solvers.gear.response import Results
from tribo.studies.design import DesignSource
from tribo.studies.gear.analysis import Analysis, Columns
from tribo.studies.gear.study import Study, read_study, regime_column, regime_warnings, whole_number
from tribo.studies.vary import Vary

_FACTOR = Axis("Dynamic factor")
_DIRECTIONS = np.array(["up", "down"], dtype=object)


def branches(design: DesignSource, vary: Vary, /, *, longest_period: int = 2, **inputs: Any) -> Analysis:
    """Follow the periodic orbits, stable and unstable. Each is looked for at each value, and then followed.

    Args:
        design: An input file's path, or a mapping with the same keys.
        vary: ``"NAME=FROM:TO:COUNT"``, or ``{name: values}``.
        longest_period: In mesh periods.
        **inputs: Entries that add to or replace the design's: pint quantities, or texts with units.

    Returns:
        An `Analysis`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> tribo.gear.branches("gear.toml", "frequency_ratio=0.4:1.6:40").summary  # doctest: +SKIP
    """
    study = read_study(design, inputs, vary, count=1, most=1000)
    (varied,) = study.varied
    longest = whole_number(longest_period, "longest_period", 1, 16)
    found = find_branches(study.family, varied.values.tolist(), longest)
    if not found:
        raise ConvergenceError(f"no orbit of up to {longest} mesh periods was found in this range")
    numbered = [(number, orbit) for number, branch in enumerate(found, 1) for orbit in branch.orbits]
    events = sorted((pair for pair in numbered if pair[1].event), key=lambda pair: pair[1].value)
    brief = (varied.name, "event", "branch", "period", "amplitude", "dynamic_factor")
    summary = {column.name: column for column in _orbit_columns(study, events)}

    def factor(orbit: Orbit) -> float:
        return orbit.turn.peak_load / (abs(orbit.mesh.preload) or np.nan)

    amplitudes, factors = branch_series(found, lambda orbit: orbit.amplitude), branch_series(found, factor)
    panels = (
        Panel(varied.axis, fitted(AMPLITUDE, amplitudes), amplitudes),
        Panel(varied.axis, fitted(_FACTOR, factors), tuple(replace(one, label="") for one in factors)),
    )
    return Analysis(
        (*_branch_warnings(found), *study.warnings),
        _orbit_columns(study, numbered),
        tuple(summary[name] for name in brief),
        Figure("branches", "Branches of periodic orbits.", panels, columns=1),
        study.stamp,
    )


def sweep(design: DesignSource, vary: Vary, /, **inputs: Any) -> Analysis:
    """Raise one input slowly and lower it again, each point starting from the last, and find the jumps.

    Args:
        design: An input file's path, or a mapping with the same keys.
        vary: ``"NAME=FROM:TO:COUNT"``, or ``{name: values}``.
        **inputs: Entries that add to or replace the design's: pint quantities, or texts with units.

    Returns:
        An `Analysis`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> tribo.gear.sweep("gear.toml", "frequency_ratio=0.4:1.6:40").summary  # doctest: +SKIP
    """
    study = read_study(design, inputs, vary, count=1, most=10_000)
    (varied,), (up, down) = study.varied, _up_and_down(study)
    values, results = up.values + down.values, Results.of(up.responses + down.responses)
    directions = Column("direction", "text", np.repeat(_DIRECTIONS, len(up.values)))
    motion = study.motion_columns(results, values)
    jumps = up.jumps + down.jumps
    summary = (
        varied.column([jump.value for jump in jumps]),
        Column("direction", "text", np.repeat(_DIRECTIONS, [len(up.jumps), len(down.jumps)])),
        Column("type_before", "integer", [jump.before.motion_type for jump in jumps]),
        Column("type_after", "integer", [jump.after.motion_type for jump in jumps]),
        Column("amplitude_before", "number", [jump.before.amplitude for jump in jumps]),
        Column("amplitude_after", "number", [jump.after.amplitude for jump in jumps]),
    )
    amplitudes = sweep_series(up, down)
    halves = np.split(next(column.values for column in motion if column.name == "dynamic_factor"), 2)
    factors = tuple(replace(one, y=half, label="") for one, half in zip(amplitudes, halves, strict=True))
    panels = (
        Panel(varied.axis, fitted(AMPLITUDE, amplitudes), amplitudes),
        Panel(varied.axis, fitted(_FACTOR, factors), factors),
    )
    return Analysis(
        (*regime_warnings(results), *study.warnings),
        (varied.column(values), directions, regime_column(results), *motion),
        summary,
        Figure("sweep", "The motion in a slow sweep up and down.", panels, columns=1),
        study.stamp,
    )


def bifurcation(design: DesignSource, vary: Vary, /, *, points: int = 100, **inputs: Any) -> Analysis:
    """The Poincaré section at each value of a sweep up and down.

    Args:
        design: An input file's path, or a mapping with the same keys.
        vary: ``"NAME=FROM:TO:COUNT"``, or ``{name: values}``.
        points: How many of the section are kept where the motion has no period.
        **inputs: Entries that add to or replace the design's: pint quantities, or texts with units.

    Returns:
        An `Analysis`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> tribo.gear.bifurcation("gear.toml", "frequency_ratio=0.4:1.6:40").plot()  # doctest: +SKIP
    """
    study = read_study(design, inputs, vary, count=1, most=5000)
    most = whole_number(points, "points", 1, 1000)
    (varied,), both = study.varied, _up_and_down(study)
    dots, exponents, parts, stretches = [], [], [], []
    for direction, one in enumerate(both):
        part = sweeps.sections(study.family, one, most)
        parts.append(np.column_stack([part, np.full(len(part), direction)]))
        dots.append(Series(part[:, 0], part[:, 1], f"Sweep {_DIRECTIONS[direction]}", "dots"))
        exponents.append(Series(one.values, [response.exponent for response in one.responses]))
        pairs = zip(one.values, one.responses, strict=True)
        for key, run in groupby(
            pairs, lambda pair: (pair[1].regime, pair[1].period * study.inputs.ratios.teeth)
        ):
            values = [value for value, _ in run]
            stretches.append((_DIRECTIONS[direction], values[0], values[-1], *key))
    value, u, v, way = np.concatenate(parts).T
    table = (
        varied.column(value),
        Column("direction", "text", _DIRECTIONS[way.astype(int)]),
        Column("displacement", "number", u),
        Column("velocity", "number", v),
    )
    kind = varied.axis.kind
    names = {"direction": "text", "from": kind, "to": kind, "regime": "text", "period": "integer"}
    summary = tuple(map(Column, names, names.values(), zip(*stretches, strict=True)))
    zero = Series(varied.values[[0, -1]], [0, 0], style="dotted", colour=GREY)
    panels = (
        Panel(varied.axis, section_axis(dots), tuple(dots)),
        Panel(varied.axis, Axis("Largest Lyapunov exponent"), (*exponents, zero)),
    )
    warnings = regime_warnings(Results.of(both[0].responses + both[1].responses))
    figure = Figure("bifurcation", "Bifurcation diagram.", panels, columns=1)
    return Analysis((*warnings, *study.warnings), table, summary, figure, study.stamp)


def _up_and_down(study: Study) -> tuple[sweeps.Sweep, sweeps.Sweep]:
    return sweeps.up_and_down(study.family, study.varied[0].values.tolist(), start_of(study.inputs))


def _orbit_columns(study: Study, numbered: list[tuple[int, Orbit]]) -> Columns:
    orbits = [orbit for _, orbit in numbered]
    values = [orbit.value for orbit in orbits]
    multipliers = np.reshape([orbit.multipliers for orbit in orbits], (-1, 2))
    parts = {"real": multipliers.real, "imaginary": multipliers.imag}
    return (
        Column("branch", "integer", [number for number, _ in numbered]),
        study.varied[0].column(values),
        Column("stability", "text", ["stable" if orbit.stable else "unstable" for orbit in orbits]),
        Column("event", "text", [orbit.event for orbit in orbits]),
        *study.motion_columns(Results.of([orbit.response for orbit in orbits]), values),
        Column("initial_displacement", "number", [orbit.state[0] for orbit in orbits]),
        Column("initial_velocity", "number", [orbit.state[1] for orbit in orbits]),
        *(
            Column(f"multiplier_{i + 1}_{name}", "number", parts[name][:, i])
            for i in (0, 1)
            for name in parts
        ),
    )


def _branch_warnings(found: list[Branch]) -> list[str]:
    ends = {"lost": "could not be followed to its end", "unbounded": "grows without bound"}
    warnings = [
        f"Branch {number} {ends[end]}."
        for number, branch in enumerate(found, 1)
        for end in ends
        if end in branch.ends
    ]
    if len(found) >= MOST_BRANCHES:
        warnings.append(f"The search stopped at {MOST_BRANCHES} branches: narrow the range to see the rest.")
    return warnings
