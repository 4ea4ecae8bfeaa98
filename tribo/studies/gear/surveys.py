"""Analyses of many independent starts or operating points, on all cores."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from tribo.errors import InputError, located
from tribo.figures import Axis, Figure, Panel, Series, Surface
from tribo.model import Column
from tribo.solvers.gear.attractors import find_attractors
from tribo.solvers.gear.charts import KINDS_OF_MOTION, TYPES, type_panel
from tribo.solvers.gear.design import mesh_of, start_of
from tribo.solvers.gear.mesh import Mesh
from tribo.solvers.gear.plots import DISPLACEMENT, VELOCITY, history
from tribo.solvers.gear.response import Response, Results, settle_many
from tribo.solvers.gear.sweeps import section
from tribo.studies.design import DesignSource
from tribo.studies.gear.analysis import Analysis
from tribo.studies.gear.study import read_study, regime_column, regime_warnings, whole_number
from tribo.studies.vary import Vary
from tribo.units import to_si

MOST_POINTS = 1_000_000
_MOST_DRAWN = 7  # attractors with a colour of their own


def attractors(
    design: DesignSource, /, *, grid: int = 41, reach: float | None = None, **inputs: Any
) -> Analysis:
    """The motions that coexist at one operating point, and which one each start reaches.

    Args:
        design: An input file's path, or a mapping with the same keys.
        grid: The starts are `grid` by `grid`.
        reach: How far they lie from the static deflection, in the dimensionless u and du/dt.
        **inputs: Entries that add to or replace the design's: pint quantities, or texts with units.

    Returns:
        An `Analysis`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> tribo.gear.attractors("gear.toml").summary  # doctest: +SKIP
    """
    study = read_study(design, inputs)
    if study.inputs.damping_ratio == 0:
        raise InputError(
            "must be above 0: without damping nothing attracts", field="damping_ratio", file=study.file
        )
    with located(field="reach"):
        if reach is not None and not 0 < (reach := to_si(reach, "number")) <= 1e7:
            raise InputError("must be above 0 and at most 1e7")
    mesh = mesh_of(study.inputs)
    basins = find_attractors(mesh, whole_number(grid, "grid", 2, 500), reach)
    found, reached = Results.of(basins.attractors), basins.reached.ravel()
    each = Results(found.rows[reached])
    starts = np.array([one.state if one.known else (np.nan, np.nan) for one in basins.attractors])
    left_out = ("min_displacement", "max_displacement", "lyapunov_exponent", "vibration_amplitude")
    summary = (
        Column("attractor", "integer", np.arange(len(starts)) + 1),
        Column("share", "number", np.bincount(reached) / len(reached)),
        regime_column(found),
        *(column for column in study.motion_columns(found) if column.name not in left_out),
        Column("initial_displacement", "number", starts[:, 0]),
        Column("initial_velocity", "number", starts[:, 1]),
    )
    table = (
        Column("initial_displacement", "number", basins.u.ravel()),
        Column("initial_velocity", "number", basins.v.ravel()),
        Column("attractor", "integer", reached + 1),
        regime_column(each),
        *study.motion_columns(each),
    )
    drawn = basins.attractors[:_MOST_DRAWN]
    names = tuple(f"{number}: {_name(mesh, one)}" for number, one in enumerate(drawn, 1))
    names += ("Others",) * (len(starts) > _MOST_DRAWN)
    surface = Surface(basins.u[0], basins.v[:, 0], np.minimum(basins.reached, _MOST_DRAWN), Axis(""), names)
    curves = tuple(_curve(mesh, one, index) for index, one in enumerate(drawn) if one.known)
    panels = (
        Panel(DISPLACEMENT, VELOCITY, curves, title="The motions (a chaotic one by its section)"),
        Panel(
            Axis("Initial displacement"),
            Axis("Initial velocity"),
            surface=surface,
            title="Where each start leads",
        ),
    )
    warnings = (*regime_warnings(each, "starts"), *study.warnings)
    return Analysis(
        warnings, table, summary, Figure("attractors", "Coexisting motions.", panels), study.stamp
    )


def motion_map(design: DesignSource, vary: Vary, /, **inputs: Any) -> Analysis:
    """The motion from the design's start at every combination of two inputs.

    Args:
        design: An input file's path, or a mapping with the same keys.
        vary: Two texts ``"NAME=FROM:TO:COUNT"``, or ``{name: values, name: values}``.
        **inputs: Entries that add to or replace the design's: pint quantities, or texts with units.

    Returns:
        An `Analysis`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> vary = ["frequency_ratio=0.4:1.6:9", "damping_ratio=0.02:0.1:5"]
        >>> tribo.gear.motion_map("gear.toml", vary)  # doctest: +SKIP
    """
    return map_with_progress(design, vary, inputs, None)


def map_with_progress(
    design: DesignSource, vary: Vary, inputs: Mapping[str, Any], progress: Callable[[int, int], object] | None
) -> Analysis:
    study = read_study(design, inputs, vary, count=2, most=MOST_POINTS)
    across, up = study.varied
    x, y = (values.ravel() for values in np.meshgrid(across.values, up.values))
    if len(x) * mesh_of(study.inputs).row().size > 50 * MOST_POINTS:
        raise InputError("makes too many points for this number of harmonics", field="vary")
    changes = {across.name: x, up.name: y}
    results = settle_many(
        mesh_of(study.inputs, **changes).rows(start_of(study.inputs, **changes)), progress=progress
    )
    motion = study.motion_columns(results, x, y)
    types = type_panel(across.axis, up.axis, across.values, up.values, results, "Kind of motion")
    assert types.surface
    counts = np.bincount(types.surface.values.ravel(), minlength=len(KINDS_OF_MOTION))
    summary = (
        Column("motion", "text", KINDS_OF_MOTION),
        Column("points", "integer", counts),
        Column("share", "number", counts / len(x)),
    )
    factor = next(column.values for column in motion if column.name == "dynamic_factor")
    # A few points at the edge of an instability would take up the whole scale.
    limits = tuple(np.nanpercentile(factor, [0, 99.5])) if np.isfinite(factor).any() else None
    colours = Axis("Dynamic factor", log=bool(limits and limits[1] > 10 * limits[0] > 0), limits=limits)
    surface = Surface(across.values, up.values, factor.reshape(len(up.values), -1), colours)
    panels = (types, Panel(across.axis, up.axis, surface=surface, title="Dynamic factor"))
    return Analysis(
        (*regime_warnings(results), *study.warnings),
        (across.column(x), up.column(y), regime_column(results), *motion),
        summary,
        Figure("map", "Map of the kinds of motion.", panels, columns=1),
        study.stamp,
    )


def _name(mesh: Mesh, response: Response) -> str:
    if not response.period:
        return response.regime.capitalize()
    return f"{TYPES[response.motion_type - 1]}, period {response.period * mesh.teeth}"


def _curve(mesh: Mesh, response: Response, colour: int) -> Series:
    if not response.period:
        u, v = section(mesh, response, 3000).T
        return Series(u, v, style="dots", colour=colour)
    motion = history(mesh, response.state, response.period)
    return Series(motion.u, motion.v, colour=colour)
