"""The journal bearing's figures and tables, as plain data."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from tribo.figures import Axis, Figure, Panel, Series, Style, Surface
from tribo.model import Column, Table
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.bore import DOWN, Bore
from tribo.solvers.journal.inputs import JournalInputs
from tribo.solvers.journal.lumped import HeatPass
from tribo.solvers.journal.measures import peak_pressure
from tribo.solvers.journal.results import JournalState
from tribo.solvers.journal.reynolds import JournalFilm

if TYPE_CHECKING:
    from tribo.solvers.journal.energy import ThermalSolution

ANGLE = Axis("Angle from the load, with the spin", "angle")
PRESSURE = Axis("Pressure", "gauge_pressure")


def tables(solved: JournalState) -> tuple[Table, ...]:
    found = [_history_table(solved.history, solved.bearing.inputs)] if solved.history else []
    if film := solved.point.film:
        if film.bore.kind != "plain":
            found.append(_pad_table(solved, film))
        found.append(_film_table(solved, film))
    return tuple(found)


def _film_table(solved: JournalState, film: JournalFilm) -> Table:
    """The pressure at every node. An aligned bearing's other half is the mirror image of this one."""
    angles, (axial, pressure) = film.angles, _field(solved, film)
    gaps = np.concatenate([patch.gaps for patch in film.patches]) * solved.bearing.inputs.radial_clearance
    columns = [
        Column("angle", "angle", np.repeat(angles - _turn(film), len(axial))),
        Column("axial_position", "length", np.tile(axial, len(angles))),
        Column("film_thickness", "gap", (gaps + np.zeros(len(axial))).ravel()),
        Column("pressure", "gauge_pressure", pressure.ravel()),
    ]
    if heated := solved.heated:
        bush = heated.field[..., 0].ravel()
        if film.bore.ring:
            bush = np.interp(angles, heated.angles.ravel(), bush, period=2 * math.pi)
        columns.append(Column("bush_temperature", "temperature", np.repeat(bush, len(axial))))
    reach = "one end to the other" if film.bore.skew else "the mid-plane to one end"
    return Table("film", f"The film, from {reach}", tuple(columns))


def _pad_table(solved: JournalState, film: JournalFilm) -> Table:
    bore, inputs = film.bore, solved.bearing.inputs
    unit = solved.bearing.pressure_unit(solved.point.viscosity)
    least = [
        bore.thinnest(land, pose.centre) * inputs.radial_clearance for land, pose in enumerate(film.poses)
    ]
    columns = [
        Column("pad", "integer", list(range(1, bore.grooves + 1))),
        Column("angle", "angle", (inputs.first_pivot + 2 * math.pi * np.arange(bore.grooves) / bore.grooves)),
        Column("min_film_thickness", "gap", least),
    ]
    if not bore.ring:
        pairs = list(zip(film.patches, film.poses, strict=True))
        loads = [math.hypot(*patch.force) * unit * solved.bearing.area * pose.loaded for patch, pose in pairs]
        peaks = [peak_pressure(patch) * unit * pose.loaded for patch, pose in pairs]
        columns += [Column("load", "force", loads), Column("max_pressure", "gauge_pressure", peaks)]
    if bore.tilting:
        lever = (inputs.radius + inputs.taken("pad_thickness")) / inputs.radial_clearance
        turned = zip(film.poses, bore.pivots, strict=True)
        tilts = [((pose.centre - film.position) / pivot).imag / lever for pose, pivot in turned]
        columns.append(Column("tilt", "slope", tilts))
    if solved.heated:
        columns.append(Column("max_temperature", "temperature", solved.heated.field[..., 0].max(axis=1)))
    return Table("pads", f"Each {'pad' if bore.tilting else 'lobe'}", tuple(columns))


def _history_table(history: Sequence[HeatPass], inputs: JournalInputs) -> Table:
    oil = inputs.law()
    columns = [
        Column("iteration", "integer", list(range(1, len(history) + 1))),
        Column("mean_temperature", "temperature", [now.temperature for now in history]),
        Column("viscosity", "viscosity", [oil.viscosity(now.temperature) for now in history]),
        Column("sommerfeld", "number", [now.point.performance.sommerfeld for now in history]),
        Column("temperature_rise", "temperature_difference", [now.rise for now in history]),
    ]
    if inputs.heating == "modified-sommerfeld":
        columns.append(Column("modified_pressure", "pressure", [now.pressure for now in history]))
    return Table("iterations", "Passes of the heat balance", tuple(columns))


def figures(solved: JournalState, mirrored: bool) -> list[Figure]:
    film, history = solved.point.film, solved.history
    panels = [_position(solved, mirrored), _gap(solved)]
    if film:
        axial, pressure = _field(solved, film)
        lands = [patch.angles - _turn(film) for patch in film.patches]
        middle = np.split(pressure[:, np.abs(axial).argmin()], len(lands))
        panels.append(Panel(ANGLE, PRESSURE, (_broken(lands, middle),), title="On the mid-plane"))
        if len(axial) > 1:
            if not film.bore.skew:
                axial = np.concatenate([-axial[:0:-1], axial])
                pressure = np.concatenate([pressure[:, :0:-1], pressure], axis=1)
            surface = _surface(lands, axial, np.split(pressure, len(lands)), PRESSURE)
            panels.append(Panel(ANGLE, Axis("Axial position", "length"), surface=surface))
        if solved.heated:
            panels += _temperatures(solved.heated, list(solved.heated.angles - _turn(film)))
    if history:
        rises = Series(np.arange(1, len(history) + 1), [now.rise for now in history], style="line-points")
        panels.append(
            Panel(Axis("Pass", "integer"), Axis("Temperature rise", "temperature_difference"), (rises,))
        )
    return [Figure("journal", "The journal's position and its film.", tuple(panels))]


def _turn(film: JournalFilm) -> float:
    """The angle to subtract from the film's, so that they are measured from the load and centred near it."""
    middle = (film.patches[0].angles[0] + film.patches[-1].angles[-1]) / 2 - DOWN
    return DOWN + 2 * math.pi * round(middle / (2 * math.pi) - 1e-6)


def _field(solved: JournalState, film: JournalFilm) -> tuple[Array, Array]:
    pressure = np.concatenate([patch.state.pressure for patch in film.patches])
    bearing = solved.bearing
    axial = film.patches[0].grid.across * bearing.inputs.radius
    return axial, pressure * bearing.pressure_unit(solved.point.viscosity)


def _broken(x: Sequence[Array], y: Sequence[Array], label: str = "", style: Style = "line") -> Series:
    """One curve, with a gap between each two lands."""
    joined = (np.concatenate([np.append(part, np.nan) for part in parts])[:-1] for parts in (x, y))
    return Series(next(joined), next(joined), label, style)


def _surface(lands: Sequence[Array], y: Array, values: Sequence[Array], axis: Axis) -> Surface:
    """Blank between the lands."""
    x, rows = [lands[0]], [values[0]]
    for angles, part in zip(lands[1:], values[1:], strict=True):
        if angles[0] - x[-1][-1] > 1e-3:
            x.append(np.array([x[-1][-1] + 1e-4, angles[0] - 1e-4]))
            rows.append(np.full((2, len(y)), np.nan))
        x.append(angles)
        rows.append(part)
    return Surface(np.concatenate(x), y, np.concatenate(rows).T, axis)


def _position(solved: JournalState, mirrored: bool) -> Panel:
    chart, sense = solved.point.performance, -1 if mirrored else 1
    turn = np.linspace(0, 2 * math.pi, 361)
    room = _room(solved.bearing.bore, turn)
    x = sense * chart.eccentricity * math.sin(chart.attitude)
    y = -chart.eccentricity * math.cos(chart.attitude)
    series = (
        Series(sense * room * np.cos(turn), room * np.sin(turn)),
        Series([0, x], [0, y], style="line-points"),
    )
    return Panel(
        Axis("x / C"), Axis("y / C"), series, title="The journal's centre; load down", equal_aspect=True
    )


def _room(bore: Bore, turn: Array) -> Array:
    """How far the journal's centre can go in each direction before it touches a land, or a rigid pivot."""
    if bore.kind == "plain":
        return np.ones_like(turn)
    reach = np.full_like(turn, np.inf)
    for (start, end), pivot in zip(bore.lands(), np.angle(bore.pivots), strict=True):
        angles = np.array([pivot]) if bore.tilting else np.linspace(start, end, 91)
        towards = np.maximum(np.cos(turn[:, None] - angles), 1e-9)
        reach = np.minimum(reach, ((1 - bore.preload * np.cos(angles - pivot)) / towards).min(axis=1))
    return np.where(reach < 2.1, reach, np.nan)


def _gap(solved: JournalState) -> Panel:
    chart, film = solved.point.performance, solved.point.film
    clearance = solved.bearing.inputs.radial_clearance
    axis = Axis("Film thickness", "gap")
    if not film:
        turn = np.linspace(-math.pi, math.pi, 181)
        return Panel(
            ANGLE, axis, (Series(chart.attitude + turn, clearance * (1 - chart.eccentricity * np.cos(turn))),)
        )
    lands = [patch.angles - _turn(film) for patch in film.patches]
    middle = [patch.gap * clearance for patch in film.patches]
    series = [_broken(lands, middle, "Mid-plane" if film.bore.skew else "")]
    if film.bore.skew:
        for end, label in ((-1, "End at +z"), (0, "End at -z")):
            series.append(
                _broken(lands, [patch.gaps[:, end] * clearance for patch in film.patches], label, "dashed")
            )
    return Panel(ANGLE, axis, tuple(series))


def _temperatures(heated: ThermalSolution, lands: list[Array]) -> list[Panel]:
    axis = Axis("Temperature", "temperature")
    walls = (
        _broken(lands, list(heated.field[..., 0]), "Bush"),
        _broken(lands, list(heated.field[..., -1]), "Journal", "dashed"),
    )
    inside = _surface(lands, heated.across, list(heated.field), axis)
    return [Panel(ANGLE, axis, walls), Panel(ANGLE, Axis("From bush (0) to journal (1)"), surface=inside)]
