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
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.plots import DISPLACEMENT, VELOCITY, history
from tribo.solvers.gear.response import GearResponse, GearResponses, settle_many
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
    """Find the motions that coexist at one operating point, and which one each initial state reaches.

    Args:
        design: A gear input file's path, or a mapping with the same keys.
        grid: The initial states along each side of a square about the static deflection, from 2 to 500.
        reach: Half of that side, in half-backlashes; by default 3 × (1 + the greatest dimensionless load).
        **inputs: Entries that add to or replace the design's; each is a pint quantity or a text with a unit.

    Returns:
        An `Analysis` with a row for each initial state. Its summary lists the motions, the smallest first.

    Raises:
        InputError: For a mistake in the design or an argument, or for a mesh without damping.

    Example:
        >>> from tribo import gear, resources
        >>> pair = resources.EXAMPLES / "gear-pair.toml"
        >>> gear.attractors(pair, grid=11, speed="9000 rpm").summary["motion_type"].magnitude.tolist()
        [1.0, 2.0]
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
    found, reached = GearResponses.of(basins.attractors), basins.reached.ravel()
    each = GearResponses(found.rows[reached])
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
    start_axes = Axis("Initial displacement"), Axis("Initial velocity")
    panels = (
        Panel(DISPLACEMENT, VELOCITY, curves, title="The motions (a chaotic one by its section)"),
        Panel(*start_axes, surface=surface, title="Where each start leads"),
    )
    figure = Figure("attractors", "Coexisting motions.", panels)
    return study.analysis(regime_warnings(each, "starts"), table, summary, figure)


def motion_map(design: DesignSource, vary: Vary, /, **inputs: Any) -> Analysis:
    """Find the motion from the design's initial state at every combination of two inputs.

    Args:
        design: A gear input file's path, or a mapping with the same keys.
        vary: Two texts ``"NAME=FROM:TO:COUNT"`` with units, or a mapping of two names to their values.
        **inputs: Entries that add to or replace the design's; each is a pint quantity or a text with a unit.

    Returns:
        An `Analysis` with a row for each point. Its summary gives the share of each kind of motion.

    Raises:
        InputError: For a mistake in the design or an argument, or for over a million points.

    Example:
        >>> from tribo import gear, resources
        >>> pair = resources.EXAMPLES / "gear-pair.toml"
        >>> found = gear.motion_map(pair, ["speed=3000 rpm:10500 rpm:2", "torque=80 N*m:100 N*m:2"])
        >>> found["motion_type"].magnitude.tolist()
        [1.0, 2.0, 1.0, 2.0]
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
    rows = mesh_of(study.inputs, **changes).rows(start_of(study.inputs, **changes))
    results = settle_many(rows, progress=progress)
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
    figure = Figure("map", "Map of the kinds of motion.", panels, columns=1)
    table = (across.column(x), up.column(y), regime_column(results), *motion)
    return study.analysis(regime_warnings(results), table, summary, figure)


def _name(mesh: GearMesh, response: GearResponse) -> str:
    if not response.period:
        return response.regime.capitalize()
    return f"{TYPES[response.motion_type - 1]}, period {response.period * mesh.mesh_periods}"


def _curve(mesh: GearMesh, response: GearResponse, colour: int) -> Series:
    if not response.period:
        u, v = section(mesh, response, 3000).T
        return Series(u, v, style="dots", colour=colour)
    motion = history(mesh, response.state, response.period)
    return Series(motion.u, motion.v, colour=colour)
