"""Analyses along one input: branches of periodic orbits, slow sweeps and bifurcation diagrams."""

from __future__ import annotations

from itertools import groupby
from typing import Any

import numpy as np

from tribo.errors import ConvergenceError
from tribo.figures import Axis, Figure, Panel, Series
from tribo.model import Column
from tribo.solvers.gear import sweeps
from tribo.solvers.gear.branches import MOST_BRANCHES, Branch, find_branches
from tribo.solvers.gear.charts import branch_series, response_panels, section_axis
from tribo.solvers.gear.design import start_of
from tribo.solvers.gear.orbits import Orbit
from tribo.solvers.gear.plots import GREY
from tribo.solvers.gear.response import GearResponses
from tribo.studies.design import DesignSource
from tribo.studies.gear.analysis import Analysis, Columns
from tribo.studies.gear.study import GearStudy, read_study, regime_column, regime_warnings, whole_number
from tribo.studies.vary import Vary

_DIRECTIONS = np.array(["up", "down"], dtype=object)


def branches(design: DesignSource, vary: Vary, /, *, longest_period: int = 2, **inputs: Any) -> Analysis:
    """Find periodic orbits at each value of one input, and follow them over its range, stable or not.

    Args:
        design: A gear input file's path, or a mapping with the same keys.
        vary: One input and up to 1,000 values with units: ``"NAME=FROM:TO:COUNT"``, or ``{name: values}``.
        longest_period: The longest orbit to look for, from 1 to 16 mesh periods.
        **inputs: Entries that add to or replace the design's; each is a pint quantity or a text with a unit.

    Returns:
        An `Analysis` with a row for each orbit. Its summary lists folds, doublings and changes of type.

    Raises:
        InputError: For a mistake in the design or an argument.
        ConvergenceError: If no orbit is found.

    Example:
        >>> from tribo import gear, resources
        >>> pair = resources.EXAMPLES / "gear-pair.toml"
        >>> gear.branches(pair, "speed=7000 rpm:12000 rpm:3", longest_period=1).summary["event"].tolist()
        ['fold', 'teeth part', 'fold']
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
        return orbit.cycle.peak_load / (abs(orbit.mesh.preload) or np.nan)

    panels = response_panels(varied.axis, branch_series(found), branch_series(found, factor))
    figure = Figure("branches", "Branches of periodic orbits.", panels, columns=1)
    table = _orbit_columns(study, numbered)
    return study.analysis(_branch_warnings(found), table, tuple(summary[name] for name in brief), figure)


def sweep(design: DesignSource, vary: Vary, /, **inputs: Any) -> Analysis:
    """Raise one input slowly and lower it again, each point starting from the last, and find the jumps.

    Args:
        design: A gear input file's path, or a mapping with the same keys.
        vary: One input and up to 10,000 values with units: ``"NAME=FROM:TO:COUNT"``, or ``{name: values}``.
        **inputs: Entries that add to or replace the design's; each is a pint quantity or a text with a unit.

    Returns:
        An `Analysis` with a row for each value and direction. Its summary lists the jumps.

    Raises:
        InputError: For a mistake in the design or an argument.

    Example:
        >>> from tribo import gear, resources
        >>> pair = resources.EXAMPLES / "gear-pair.toml"
        >>> gear.sweep(pair, "speed=7000 rpm:12000 rpm:11").summary["speed"].m_as("rpm").round(-2).tolist()
        [10000.0, 8000.0]
    """
    study = read_study(design, inputs, vary, count=1, most=10_000)
    (varied,), (up, down) = study.varied, _up_and_down(study)
    values, results = up.values + down.values, GearResponses.of(up.responses + down.responses)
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

    def curves(name: str) -> tuple[Series, Series]:
        rising, falling = np.split(next(column.values for column in motion if column.name == name), 2)
        return Series(up.values, rising, "Sweep up"), Series(down.values, falling, "Sweep down", "dashed")

    panels = response_panels(varied.axis, curves("amplitude"), curves("dynamic_factor"))
    figure = Figure("sweep", "The motion in a slow sweep up and down.", panels, columns=1)
    table = (varied.column(values), directions, regime_column(results), *motion)
    return study.analysis(regime_warnings(results), table, summary, figure)


def bifurcation(design: DesignSource, vary: Vary, /, *, points: int = 100, **inputs: Any) -> Analysis:
    """Take the Poincaré section, the state once a mesh period, at each value of a sweep up and down.

    Args:
        design: A gear input file's path, or a mapping with the same keys.
        vary: One input and up to 5,000 values with units: ``"NAME=FROM:TO:COUNT"``, or ``{name: values}``.
        points: How many points of the section are kept where the motion does not repeat, from 1 to 1,000.
        **inputs: Entries that add to or replace the design's; each is a pint quantity or a text with a unit.

    Returns:
        An `Analysis` with a row for each point. Its summary lists the range of each regime and period.

    Raises:
        InputError: For a mistake in the design or an argument.

    Example:
        >>> from tribo import gear, resources
        >>> pair = resources.EXAMPLES / "gear-pair.toml"
        >>> gear.bifurcation(pair, "speed=3000 rpm:5000 rpm:5").summary["regime"].tolist()
        ['periodic', 'periodic']
    """
    study = read_study(design, inputs, vary, count=1, most=5000)
    most = whole_number(points, "points", 1, 1000)
    (varied,), both = study.varied, _up_and_down(study)
    mesh_periods = study.inputs.ratios.mesh_periods
    dots, exponents, parts, stretches = [], [], [], []
    for direction, one in enumerate(both):
        part = sweeps.sections(study.family, one, most)
        parts.append(np.column_stack([part, np.full(len(part), direction)]))
        dots.append(Series(part[:, 0], part[:, 1], f"Sweep {_DIRECTIONS[direction]}", "dots"))
        exponents.append(Series(one.values, [response.exponent for response in one.responses]))
        pairs = zip(one.values, one.responses, strict=True)
        for (regime, period), run in groupby(pairs, lambda pair: (pair[1].regime, pair[1].period)):
            values = [value for value, _ in run]
            stretches.append((_DIRECTIONS[direction], values[0], values[-1], regime, period * mesh_periods))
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
    warnings = regime_warnings(GearResponses.of(both[0].responses + both[1].responses))
    figure = Figure("bifurcation", "Bifurcation diagram.", panels, columns=1)
    return study.analysis(warnings, table, summary, figure)


def _up_and_down(study: GearStudy) -> tuple[sweeps.SlowSweep, sweeps.SlowSweep]:
    return sweeps.up_and_down(study.family, study.varied[0].values.tolist(), start_of(study.inputs))


def _orbit_columns(study: GearStudy, numbered: list[tuple[int, Orbit]]) -> Columns:
    orbits = [orbit for _, orbit in numbered]
    values = [orbit.value for orbit in orbits]
    multipliers = np.reshape([orbit.multipliers for orbit in orbits], (-1, 2))
    parts = {"real": multipliers.real, "imaginary": multipliers.imag}
    return (
        Column("branch", "integer", [number for number, _ in numbered]),
        study.varied[0].column(values),
        Column("stability", "text", ["stable" if orbit.stable else "unstable" for orbit in orbits]),
        Column("event", "text", [orbit.event for orbit in orbits]),
        *study.motion_columns(GearResponses.of([orbit.response for orbit in orbits]), values),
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
