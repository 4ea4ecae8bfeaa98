"""A tilting pad finds its place: its pressure has no moment about the pivot, and the pivot gives.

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
from tribo.solvers.journal.sheet import Sheet

_NEAR = 0.05  # of the least gap: a pad this near its place is left to the journal's next step
# An unloaded pad is tried again only after a move of this share of the eccentricity: the first if its pivot's
# film is thicker than the machined clearance, and else the second.
_STAYS_UNLOADED = (0.03, 1e-5)
_THICK = 0.02  # only with a below this can a pad have no balance


@dataclass(frozen=True)
class Seat:
    """Where a land is, and how it would move. A fixed land has only a `centre`."""

    centre: complex  # the journal's, seen from the land's centre of curvature
    loaded: bool = True
    pending: complex = 0j  # the change of `centre` that Newton's method still asks for
    follows: Array | None = None  # the change of `centre` with the journal's position, 2 by 2
    slopes: Array | None = None  # the change of force with `centre`, 2 by 2
    pressed: float = 0.0  # a, had the pivot not given


def settle(
    bore: Bore,
    land: int,
    journal: complex,
    compliance: float,
    solve: Callable[[complex], Sheet],
    before: Seat | None,
) -> tuple[Sheet, Seat]:
    """A pad near its balance, by Newton's method on the centre of pressure. `solve` gives a `centre`'s film.

    A pad whose pivot's film is thicker than the machined clearance may have no balance that carries load. It
    then lies where its gap just nowhere converges, and still shears its oil.
    """
    pivot = bore.pivots[land]
    pressed = bore.preload + (journal / pivot).real
    lead, trail = (math.tan(bore.land_arc * (edge - bore.pivot_offset)) for edge in (0, 1))
    turn = np.array([[pivot.real, -pivot.imag], [pivot.imag, pivot.real]])

    def least(place: complex) -> float:
        return bore.thinnest(land, place * pivot)

    def unloaded() -> tuple[Sheet, Seat]:
        centre = complex(pressed, min(pressed * lead, pressed * trail)) * pivot
        return solve(centre), Seat(centre, False, 0j, np.outer(turn[:, 0], turn[:, 0]), None, pressed)

    if (
        before
        and not before.loaded
        and abs(pressed - before.pressed) < _STAYS_UNLOADED[pressed > 0] * abs(journal)
    ):
        return unloaded()
    place = _start(bore, pivot, pressed, compliance, before, least)
    for _ in range(60):
        sheet = solve(place * pivot)
        load, moment = -turn.T @ sheet.force
        faint = place.real <= 1e-6 * abs(journal) and place.imag <= 1e-3 * abs(journal)
        if load <= 0 or faint:
            return unloaded()
        slopes = sheet.slopes(np.eye(2))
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
                return sheet, Seat(place * pivot, True, step * pivot, follows, slopes, pressed)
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
    before: Seat | None,
    least: Callable[[complex], float],
) -> complex:
    """The last place, moved as its slopes say; or else a tilt near that of a pad with this film.

    The second is only a start, made to lie on the side of too much tilt, from which Newton's method finds the
    balance that carries load if there is one. Its numbers change the time taken.
    """
    if before and before.loaded and before.follows is not None:
        move = (pressed - before.pressed) * pivot
        place = (before.centre + before.pending + complex(*before.follows @ [move.real, move.imag])) / pivot
        if least(place) > 0.2 * least(before.centre / pivot) and place.imag > 0:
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
