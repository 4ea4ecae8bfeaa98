"""The journal's equilibrium position, at which the film's force balances the load."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, field

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.journal import short
from tribo.solvers.journal.bore import DOWN, Bore
from tribo.solvers.journal.patch import FilmConditions
from tribo.solvers.journal.performance import MAX_ECCENTRICITY
from tribo.solvers.journal.reynolds import JournalFilm, film_at
from tribo.solvers.journal.search import PositionSearch

TIGHT = 1e-10
_SETTLING = 1e-4  # a tolerance below this means that the position has nearly converged
_LEAST_ECCENTRICITY = 1e-5  # below this, rounding in the gap swamps a tight tolerance


@dataclass(frozen=True)
class JournalEquilibrium:
    """Finds the position for a Sommerfeld number, or the attitude for an eccentricity.

    A simple bore is solved here, and any other by `PositionSearch`. Forces are complex, x + iy.
    Newton's method works on the logarithm of the force against ln(e / (1 - e)) and the attitude, in which it
    is nearly linear; `tolerance` is on that logarithm.

    With `keep_grids`, small steps keep their grids. That is quicker, but the answer then depends on the path
    by a part of the grid's error, so a root finder that calls this one must not use it.
    """

    bore: Bore
    conditions: FilmConditions = field(default_factory=FilmConditions)
    tolerance: float = TIGHT
    keep_grids: bool = False
    centred: list[JournalFilm] = field(default_factory=list)  # holds the last film of a centred journal
    start: tuple[float, float] | None = None  # a likelier eccentricity and attitude than the near film's

    def at_sommerfeld(self, sommerfeld: float, near: JournalFilm | None = None) -> JournalFilm:
        """The film that carries the load, or the thinnest that is covered if none does."""
        film = self._polar(sommerfeld, near) if self.bore.simple else None
        return film or self._search.carrying(1 / (12 * math.pi * sommerfeld), near)

    @property
    def _search(self) -> PositionSearch:
        return PositionSearch(self.bore, self._film, self.tolerance, self.start)

    def _polar(self, sommerfeld: float, near: JournalFilm | None) -> JournalFilm | None:
        # Supply pressure and warming oil push on a centred journal too; the rest vanishes with e.
        offset = self.conditions.supply or (
            self.conditions.viscous and self.bore.grooves and near and near.eccentricity < 0.05
        )
        centred = self._centred_force(near) if offset else 0j
        wanted = 1j / (12 * math.pi * sommerfeld) - centred
        if near:
            e, attitude = self.start or (near.eccentricity, near.attitude)
        else:
            e, attitude = _first_guess(self.bore.length_ratio, 1 / (12 * math.pi * abs(wanted)))
            attitude += cmath.phase(wanted / 1j)
        slopes = None
        for attempt in range(60):
            near = film = self._film(e, attitude, near)
            force = complex(*film.force.tolist()) - centred
            if not force:  # the whole wedge lies in a groove
                attitude += 0.3
                continue
            error = cmath.log(force / wanted)
            if self._within_tolerance(error, e):
                return film
            if slopes is None or abs(error) > 1e-3 or attempt > 8:
                slopes = self._slopes(film, force)
            outward, around = slopes
            cross = (outward.conjugate() * around).imag
            out, turn = (error * around.conjugate()).imag / cross, (outward * error.conjugate()).imag / cross
            if e == MAX_ECCENTRICITY and out > 0:
                near = film = self.at_eccentricity(e, film)
                if film.force[1] * 12 * math.pi * sommerfeld <= 1:
                    return film
                e, attitude = 0.97, film.attitude
                continue
            damped = 1 / max(1.0, abs(out) / 2, abs(turn) / 0.4) / (1 if attempt < 20 else 2)
            e = min(1 / (1 + (1 - e) / e * math.exp(-out * damped)), MAX_ECCENTRICITY)
            attitude += turn * damped
        return None

    def at_eccentricity(self, e: float, near: JournalFilm | None = None) -> JournalFilm:
        """The film whose force points straight up."""
        if not self.bore.simple:
            return self._search.at_eccentricity(e, near)
        attitude = near.attitude if near else short.at_eccentricity(1.0, e).attitude
        behind, ahead = -math.inf, math.inf  # attitudes on either side of the answer
        for _ in range(60):
            near = film = self._film(e, attitude, near)
            force = complex(*film.force)
            error = cmath.phase(force / 1j) if force else -0.3
            if self._within_tolerance(error, e):
                return film
            if not self.bore.grooves:
                attitude -= error
                continue
            behind, ahead = (behind, attitude) if error > 0 else (attitude, ahead)
            slope = self._slopes(film, force)[1].imag if force else 1.0
            attitude -= min(max(error / max(slope, 0.05), -0.4), 0.4)
            if not behind < attitude < ahead:
                attitude = (behind + ahead) / 2
        raise ConvergenceError(
            f"at an eccentricity ratio of {e:.3g} the film pushes against the load at no attitude: "
            "a groove lies where the load should be carried, or the supply pressure outweighs the film"
        )

    def _centred_force(self, near: JournalFilm | None) -> complex:
        """The force on a centred journal. It only speeds Newton's method, so an old value often serves."""
        last = self.centred[0] if self.centred else None
        settling = near and near.eccentricity > 0.1 and self.tolerance < _SETTLING
        if last and last.conditions.supply and settling:
            return complex(*last.force) * self.conditions.supply / last.conditions.supply
        self.centred[:] = [film_at(self.bore, self.conditions, 0.0, 0.0, last, keep_grids=True)]
        return complex(*self.centred[0].force)

    def _within_tolerance(self, error: complex, e: float) -> bool:
        return abs(error) < max(self.tolerance, TIGHT * _LEAST_ECCENTRICITY / e)

    def _film(self, e: float, attitude: float, near: JournalFilm | None) -> JournalFilm:
        return film_at(self.bore, self.conditions, e, attitude, near, self.keep_grids)

    def _slopes(self, film: JournalFilm, force: complex) -> tuple[complex, complex]:
        """Derivatives of ln(force) by ln(e / (1 - e)) and by the attitude."""
        e, angle = film.eccentricity, DOWN + film.attitude
        moves = [e * (1 - e) * np.array([math.cos(angle), math.sin(angle)])]
        if not self.bore.grooves:  # the feed turns with the journal, and the force with both
            return complex(*film.slopes(np.array(moves))[:, 0]) / force, 1j
        moves.append(e * np.array([-math.sin(angle), math.cos(angle)]))
        outward, around = np.array([1, 1j]) @ film.slopes(np.array(moves)) / force
        return complex(outward), complex(around)


def _first_guess(length_ratio: float, sommerfeld: float) -> tuple[float, float]:
    """Blends the Sommerfeld numbers of a short and of a long bearing, which is right to a few per cent."""
    low, high = -25.0, math.log(MAX_ECCENTRICITY / (1 - MAX_ECCENTRICITY))
    for _ in range(13):
        middle = (low + high) / 2
        e = 1 / (1 + math.exp(-middle))
        long = (
            (2 + e * e) * (1 - e * e) / (8.5 * math.pi * e * math.sqrt(math.pi**2 * (1 - e * e) + 4 * e * e))
        )
        both = short.sommerfeld_at(length_ratio, e) + long
        share = math.sqrt(1 - long / both)
        if both * (1 + 0.19 * e * (1 - share**4) + (0.63 + 0.5 * e) * share * (1 - share)) > sommerfeld:
            low = middle
        else:
            high = middle
    return e, short.at_eccentricity(1.0, e).attitude
