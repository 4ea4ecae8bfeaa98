"""The face seal's figures and tables, as plain data."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from tribo.figures import Axis, Figure, Panel, Series, Surface
from tribo.model import Column, Table
from tribo.solvers.face_seal.gap import SealGap
from tribo.solvers.face_seal.loads import SealInstant
from tribo.solvers.face_seal.running import RunningSeal
from tribo.solvers.face_seal.wear import WornSeal

ANGLE, RADIUS = Axis("Angle round the stator", "angle"), Axis("Radius", "length")
FILM, PRESSURE = Axis("Film", "gap"), Axis("Absolute pressure", "pressure")
TIME = Axis("Running time", "time", unit="h")


def figures(
    instants: Sequence[SealInstant], history: Sequence[WornSeal], running: RunningSeal
) -> list[Figure]:
    instant = min(instants, key=lambda each: each.film.min())
    when = ", when the rotor makes the film thinnest" if len(instants) > 1 else ""
    drawn = [Figure("film", f"The running film and its pressure{when}.", _film_panels(instant))]
    if running.heat.cooling is not None:
        caption = "The heat of friction and the faces' temperature, as means round the face."
        drawn.append(Figure("temperature", caption, _heat_panels(running, history[-1].gap)))
    if len(history) > 1:
        drawn.append(Figure("wear", "The running gap as the faces wear.", _wear_panels(history)))
    return drawn


def wear_table(history: Sequence[WornSeal]) -> Table:
    gaps = [worn.gap for worn in history]
    columns = (
        Column("time", "time", [worn.time for worn in history]),
        Column("wear_depth", "gap", [worn.depth for worn in history]),
        Column("min_film_thickness", "gap", [gap.tightest.film for gap in gaps]),
        Column("mean_film_thickness", "gap", [gap.mean_film_thickness for gap in gaps]),
        Column("coning", "slope", [gap.coning for gap in gaps]),
        Column("stator_waviness", "gap", [gap.stator.height for gap in gaps]),
        Column("rotor_waviness", "gap", [gap.rotor.height for gap in gaps]),
    )
    return Table("wear", "The running gap as the faces wear", columns)


def _film_panels(instant: SealInstant) -> tuple[Panel, ...]:
    radii, angles = instant.radii, np.append(instant.angles, 2 * math.pi)
    film, pressure = (np.pad(field, ((0, 0), (0, 1)), "wrap") for field in (instant.film, instant.pressure))
    if np.ptp(film, axis=1).max() < 1e-9 * film.max():
        return (
            Panel(RADIUS, Axis("Film", "gap", limits=(0, 1.1 * film.max())), (Series(radii, film[:, 0]),)),
            Panel(RADIUS, PRESSURE, (Series(radii, pressure[:, 0]),)),
        )
    middle = int(np.argmin(abs(radii - (radii[0] + radii[-1]) / 2)))
    highest, lowest = np.argmax(pressure[middle]), np.argmin(pressure[middle])
    across = (
        Series(radii, pressure[:, highest], "Through the peak"),
        Series(radii, pressure[:, lowest], "Through the trough", "dashed"),
    )
    return (
        Panel(ANGLE, RADIUS, surface=Surface(angles, radii, film, FILM)),
        Panel(ANGLE, RADIUS, surface=Surface(angles, radii, pressure, PRESSURE)),
        Panel(ANGLE, PRESSURE, (Series(angles, pressure[middle]),), title="Round the middle of the face"),
        Panel(RADIUS, PRESSURE, across, title="Across the face"),
    )


def _heat_panels(running: RunningSeal, gap: SealGap) -> tuple[Panel, ...]:
    heat, radii = running.heat, running.modes.radii
    assert heat.cooling is not None
    flux, rubbing = heat.radial_flux(gap), heat.parts(gap)[1].mean(axis=(1, 2))
    curves = [Series(radii, flux, "In all" if rubbing.any() else "")]
    if rubbing.any():
        curves.append(Series(radii, rubbing, "From the asperities", "dashed"))
    hot = heat.cooling.liquid.temperature + heat.cooling.rise(flux, 2 * (radii - gap.mean_radius) / gap.width)
    return (
        Panel(RADIUS, Axis("Heat flux", "heat_flux"), tuple(curves)),
        Panel(RADIUS, Axis("Face temperature", "temperature"), (Series(radii, hot),)),
    )


def _wear_panels(history: Sequence[WornSeal]) -> tuple[Panel, ...]:
    values = {column.name: column.values for column in wear_table(history).columns}

    def curves(*names: str) -> tuple[Series, ...]:
        return tuple(
            Series(values["time"], values[name], name.replace("_", " ").capitalize())
            for name in names
            if any(values[name])
        )

    return (
        Panel(TIME, FILM, curves("mean_film_thickness", "min_film_thickness")),
        Panel(TIME, Axis("Height", "gap"), curves("wear_depth", "stator_waviness", "rotor_waviness")),
    )
