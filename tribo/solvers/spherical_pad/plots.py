"""The tilting-pad bearing's figures and tables, as plain data."""

from __future__ import annotations

import math

import numpy as np

from tribo.figures import Axis, Figure, Panel, Series, Surface
from tribo.model import Column, Table
from tribo.solvers.film.grid import Array
from tribo.solvers.spherical_pad.bearing import SolvedGasBearing
from tribo.solvers.spherical_pad.inputs import SphericalPadInputs

_SHRINK = 0.9999  # makes room for a row of NaN at each edge, which leaves the space between pads blank


def figures(inputs: SphericalPadInputs, running: SolvedGasBearing) -> tuple[Figure, ...]:
    _, clearance, _, _, ambient = inputs.scales
    along, across, pressure, gap = _unrolled(running, inputs.pads)
    if inputs.form == "dimensional":
        axes = Axis("Gauge pressure", "gauge_pressure"), Axis("Film", "gap")
    else:
        axes = Axis("Gauge pressure / ambient"), Axis("Film / clearance")
    x = Axis("Angle from x, in the sense of rotation", "angle")
    y = Axis("Angle from z", "angle") if inputs.geometry == "spherical" else Axis("Axial position / radius")
    fields = (pressure - 1) * ambient, gap * clearance
    row = np.unravel_index(np.nanargmax(pressure), pressure.shape)[0]
    maps = [
        Panel(x, y, surface=Surface(along, across, f, axis)) for f, axis in zip(fields, axes, strict=True)
    ]
    cuts = [Panel(x, axis, (Series(along, f[row]),)) for f, axis in zip(fields, axes, strict=True)]
    caption = "Pressure and film over the pads, and round the circle through the highest pressure."
    return (Figure("pads", caption, (*maps, *cuts)),)


def pad_table(inputs: SphericalPadInputs, running: SolvedGasBearing) -> Table:
    radius, clearance, _, _, ambient = inputs.scales
    rows = [
        (
            seat.side,
            seat.angle % (2 * math.pi),
            (pad.offset[1] - seat.frame[1] @ running.position) * clearance / radius,
            pad.force[0] * ambient * radius**2,
            seat.side * pad.force[2] * ambient * radius**2,
            pad.least_film * clearance,
        )
        for seat in running.seats
        if (pad := seat.balance)
    ]
    names = ("ring", "pivot_angle", "tilt", "radial_load", "axial_load", "min_film_thickness")
    kinds = ("slope", "force", "force", "gap") if inputs.form == "dimensional" else ("number",) * 4
    columns = map(Column, names, ("integer", "angle", *kinds), np.array(rows).T)
    return Table("pads", "Each pad that has a stable tilt", tuple(columns)[0 if inputs.mirrored else 1 :])


def _unrolled(running: SolvedGasBearing, count: int) -> tuple[Array, Array, Array, Array]:
    """Angles along and across, then pressure and film by [across, along], with NaN where there is no film."""
    grid = running.pads[0].pad.grid
    angles = np.array([seat.angle % (2 * math.pi) for seat in running.seats[:count]])
    order = np.argsort(angles)
    inset = np.concatenate([grid.along[:1], grid.along * _SHRINK, grid.along[-1:]]) * _SHRINK
    along = np.concatenate([angles[index] + inset for index in order])
    rings = []
    for start in range(0, len(running.seats), count):
        fields = np.full((2, count, len(inset), grid.shape[1]), np.nan)
        for place, index in enumerate(order):
            if pad := running.seats[start + index].balance:
                fields[:, place, 1:-1] = pad.state.pressure, pad.state.gap
        rings.append(fields.reshape(2, len(along), -1).transpose(0, 2, 1))
    if len(rings) == 1:
        return along, grid.across, rings[0][0], rings[0][1]
    half = np.append(grid.across * _SHRINK, grid.across[-1]) * _SHRINK
    blank = np.full((2, 2, len(along)), np.nan)
    pressure, gap = np.concatenate([rings[0], blank, rings[1][:, ::-1]], axis=1)
    return along, np.concatenate([half, math.pi - half[::-1]]), pressure, gap
