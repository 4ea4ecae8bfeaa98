"""What the energy equation needs of a film: its flows and heats, summed along the bearing. In SI."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np
from bearing import Bearing
from lands import Film, direction, turbulence
from sheet import Array, middles, to_nodes


@dataclass(frozen=True)
class Strip:
    """One land. The first five are at its nodes, and the rest at the faces between them."""

    angle: Array
    gap: Array  # on the mid-plane
    leak: Array
    drag: Array
    leak_heat: Array  # the work of the pressure on the flow along the bearing
    through: Array
    pushed: Array
    filled: Array
    slide_heat: Array
    push_heat: Array
    wedge: Array  # the speed times the integral of h dp

    def part(self, first: int, last: int) -> Strip:
        nodes = len(self.angle)
        values = (getattr(self, field.name) for field in fields(self))
        return Strip(*(value[first : last + (len(value) == nodes)] for value in values))


@dataclass(frozen=True)
class Groove:
    leak: float  # over the sills at its ends
    heat: float  # of the sliding on them


def strip_of(film: Film) -> Strip:
    land, solved, sheet = film.land, film.solved, film.land.sheet
    through, filled, leak = film.flows()
    gap, viscosity, rise = middles(film.gap), middles(film.oil.viscosity), np.diff(solved.pressure, axis=0)
    shear = viscosity[:, None] * land.speed / gap * turbulence(land.design, gap, middles(film.oil.mean))[2]
    fill = solved.fill[:-1] if land.conserving else filled[:, None]
    halves = land.halves
    return Strip(
        angle=film.angle,
        gap=film.gap[:, np.abs(sheet.axial).argmin()],
        leak=leak,
        drag=film.oil.drag,
        leak_heat=-halves * (solved.sideways * np.diff(solved.pressure, axis=1)).sum(axis=1),
        through=through,
        pushed=halves * solved.pushed.sum(axis=1),
        filled=filled,
        slide_heat=halves * land.speed * (shear * fill * land.sheared).sum(axis=1) * np.diff(sheet.around),
        push_heat=-halves * (solved.pushed * rise).sum(axis=1),
        wedge=halves * land.speed * (gap * rise) @ sheet.widths,
    )


def power(strip: Strip, streamers: bool) -> float:
    """The shear on the journal, times its speed. Without `streamers`, a ruptured gap is sheared whole."""
    return float(
        (strip.slide_heat / (1 if streamers else strip.filled)).sum() + strip.wedge @ middles(strip.drag)
    )


def lands_and_grooves(bearing: Bearing, films: list[Film]) -> tuple[list[Strip], list[Groove]]:
    """Each land, and the groove before it."""
    strips = [strip_of(film) for film in films]
    if not bearing.ring:
        return strips, [Groove(_seal_leak(bearing, index, films), 0.0) for index in range(len(films))]
    whole, inside = strips[0], films[0].land.inside
    pitch = len(whole.through) // len(bearing.pivots)
    starts = range(0, len(whole.through), pitch)
    leak = whole.leak.copy()
    leak[0] += leak[-1]
    grooves = [Groove(leak[s : s + inside + 1].sum(), whole.slide_heat[s : s + inside].sum()) for s in starts]
    lands = [whole.part(start + inside, start + pitch) for start in starts]
    for land in lands:
        land.leak[[0, -1]] = 0
    return lands, grooves


def _seal_leak(bearing: Bearing, index: int, films: list[Film]) -> float:
    """Under Reynolds' condition: over the seals at a groove's ends, and the half cells beside it."""
    film, before = films[index], films[index - 1]
    land = film.land
    if land.long or not land.supply:
        return 0.0
    angle = film.angle[0] - np.linspace(0, bearing.between, 41)
    gap = bearing.clearance - bearing.place(index, bearing.state) @ direction(angle)
    resistance = turbulence(land.design, gap[:, None], np.full(len(gap), film.oil.mean[0]))[1][:, 0]
    opening = to_nodes(-np.diff(angle)) @ (gap**3 / resistance) * land.design["radius"] * film.oil.mobility[0]
    beside = film.solved.sideways[0, -1] + before.solved.sideways[-1, -1]
    return float(2 * (opening * land.supply / land.seal + beside))
