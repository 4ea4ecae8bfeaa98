"""The equilibrium of a tilting pad: its pressure has no moment about the pivot, which deflects under it.

With ψ from the pivot, the gap is 1 - a cos ψ - b sin ψ. Here a + ib is the pad's `place`: 1 - a is the film
at the pivot, and b is the tilt. Friction's moment on the pad is smaller by the factor C/R, and is left out.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.bore import Bore
from tribo.solvers.journal.patch import FilmPatch

_NEAR = 0.05  # of the least gap: a pad this near its place is left to the journal's next step
_CHORD = 0.01  # of the least gap: slopes that were taken this near are reused
# An unloaded pad is tried again only after a move of this share of the eccentricity: the first if its pivot's
# film is thicker than the machined clearance, and else the second.
_STAYS_UNLOADED = (0.03, 1e-5)
_FLUTTERS = 3  # a pad that has lost its load this often is tried again only after the larger move
_CIRCLES = 12  # after this many steps Newton's method may be cycling, and is kept within a bracket
_THICK = 0.02  # a pad can lack a loaded equilibrium only if its `a` is below this


@dataclass(frozen=True)
class LandPose:
    """Where a land is, and how it would move. A fixed land has only a `centre`."""

    centre: complex  # the journal's, seen from the land's centre of curvature
    loaded: bool = True
    pending: complex = 0j  # the change of `centre` that Newton's method still asks for
    follows: Array | None = None  # the change of `centre` with the journal's position, 2 by 2
    slopes: Array | None = None  # the change of force with `centre`, 2 by 2
    pressed: float = 0.0  # what `a` would be on a rigid pivot
    sloped_at: complex = 0j  # the place at which the `slopes` were taken
    sheds: int = 0  # how often it has lost its load though the journal hardly moved


def settle(
    bore: Bore,
    land: int,
    journal: complex,
    compliance: float,
    solve: Callable[[complex], FilmPatch],
    before: LandPose | None,
    chord: bool = False,
) -> tuple[FilmPatch, LandPose]:
    """A pad near its balance, by Newton's method on the centre of pressure. `solve` gives a `centre`'s film.

    A pad whose pivot's film is thicker than the machined clearance may have no balance that carries load. It
    then lies where its gap only just fails to converge, and still shears its oil. With `chord`, a pad
    that has hardly moved keeps its slopes.
    """
    pivot = bore.pivots[land]
    pressed = bore.preload + (journal / pivot).real
    lead, trail = (math.tan(bore.land_arc * (edge - bore.pivot_offset)) for edge in (0, 1))
    turn = np.array([[pivot.real, -pivot.imag], [pivot.imag, pivot.real]])

    def least(place: complex) -> float:
        return bore.thinnest(land, place * pivot)

    moved, sheds = (abs(pressed - before.pressed), before.sheds) if before else (math.inf, 0)

    def unloaded() -> tuple[FilmPatch, LandPose]:
        centre = complex(pressed, min(pressed * lead, pressed * trail)) * pivot
        again = bool(before and before.loaded and moved < _STAYS_UNLOADED[0] * abs(journal))
        follows = np.outer(turn[:, 0], turn[:, 0])
        return solve(centre), LandPose(centre, False, 0j, follows, None, pressed, sheds=sheds + again)

    retried_after = _STAYS_UNLOADED[pressed > 0 and sheds < _FLUTTERS] * abs(journal)
    if before and not before.loaded and moved < retried_after:
        return unloaded()
    place = _start(bore, pivot, pressed, compliance, before, least)
    tilts = [-math.inf, math.inf]  # the last that were too little, and too much
    for attempt in range(60):
        patch = solve(place * pivot)
        load, moment = -turn.T @ patch.force
        faint = place.real <= 1e-6 * abs(journal) and place.imag <= 1e-3 * abs(journal)
        if load <= 0 or faint:
            return unloaded()
        slopes, sloped_at = (before.slopes, before.sloped_at) if before else (None, 0j)
        near = abs(place - sloped_at) < _CHORD * min(least(place), abs(place))
        if slopes is None or attempt or not (chord and near):
            slopes, sloped_at = patch.slopes(np.eye(2)), place
        by_load, by_moment = -turn.T @ slopes @ turn
        ahead = moment / load
        by_ahead = (by_moment - ahead * by_load) / load
        if by_ahead[1] <= 0:  # more tilt does not move the pressure towards the trailing edge
            if ahead > 0 and place.real < _THICK:
                return unloaded()
            step = complex(
                pressed - place.real if not compliance else 0, -math.copysign(0.2 * least(place), ahead)
            )
        else:
            inverse = _inverse(1 + compliance * by_load[0], compliance * by_load[1], *by_ahead)
            step = complex(*inverse @ [pressed - place.real - compliance * load, -ahead])
            if abs(step) < _NEAR * min(least(place), abs(place)):
                follows = turn @ (inverse[:, :1] * turn[:, 0])
                return patch, LandPose(
                    place * pivot, True, step * pivot, follows, slopes, pressed, sloped_at, sheds
                )
        tilts[int(ahead > 0)] = place.imag
        cycling = attempt >= _CIRCLES and math.isfinite(sum(tilts))
        if cycling and not tilts[0] < (place + step).imag < tilts[1]:
            step = complex(step.real, sum(tilts) / 2 - place.imag)
        while least(place + step) < 0.4 * least(place) or (
            place.real > 0 and (place + step).imag < (place + step).real * lead / 2
        ):
            step /= 2
            if abs(step) < 1e-12:
                return unloaded()
        place += step
    raise ConvergenceError("a pad found no tilt at which it balances")


def _inverse(a: float, b: float, c: float, d: float) -> Array:
    return np.array([[d, -b], [-c, a]]) / (a * d - b * c)


def _start(
    bore: Bore,
    pivot: complex,
    pressed: float,
    compliance: float,
    before: LandPose | None,
    least: Callable[[complex], float],
) -> complex:
    """A first guess: the last place, moved by its slopes, or else an empirical tilt for this film.

    The empirical tilt is too large on purpose: from that side Newton's method finds the loaded equilibrium,
    if there is one. Its constants change only the time taken.
    """
    if before and before.loaded and before.follows is not None:
        move = (pressed - before.pressed) * pivot
        place = (before.centre + before.pending + complex(*before.follows @ [move.real, move.imag])) / pivot
        # Oil that thins along a pad can balance it with its leading edge in, but no long step may go there.
        short = abs(place - before.centre / pivot) < 2 * _NEAR * abs(place)
        if least(place) > 0.2 * least(before.centre / pivot) and (place.imag > 0 or short):
            return place
    a = min(pressed, 0.9 - abs(bore.skew)) if compliance else pressed
    tilt = 0.55 * max(a, 0.0) ** 0.8 * (1 - a) ** 0.5 * (0.4 + bore.land_arc / 2)
    tilt += (bore.pivot_offset - 0.5) * 6 * (1 - a) / bore.land_arc + 0.3 * max(-a, 0.0)
    place = complex(a, max(tilt, 1e-3 * abs(a)))
    for _ in range(30):
        if least(place) >= 0.3 * least(complex(a, 0)):
            break
        place = complex(a, place.imag * 0.7)
    return place
