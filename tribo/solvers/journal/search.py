"""The journal's equilibrium in any bore: Newton's method in x and y, in steps that never close the gap."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tribo.errors import ConvergenceError, InputError, NoSteadyState
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.bore import DOWN, Bore
from tribo.solvers.journal.reynolds import JournalFilm

ROUGH = 1e-2  # the tolerance of a film that is only a start for the energy equation
_STEPS = 120
_SHORT = 3e-3  # a step under this share of the least gap is short enough to reuse its slopes
_LONGEST = 0.3  # the longest step, in assembled clearances


@dataclass(frozen=True)
class PositionSearch:
    """`film` solves at an eccentricity and attitude. `tolerance` is on the step, over the least gap."""

    bore: Bore
    film: Callable[[float, float, JournalFilm | None], JournalFilm]
    tolerance: float
    start: tuple[float, float] | None = None

    def carrying(self, load: float, near: JournalFilm | None) -> JournalFilm:
        """The film whose force is (0, `load`), or the thinnest film that is covered if none is."""

        def newton(film: JournalFilm, force: Array, slopes: Array) -> tuple[Array, Array]:
            miss, spare = np.array([0, load]) - force, film.thinnest() - self.bore.least_gap
            if spare < self.bore.least_gap:
                opening = _opening(film)
                if opening @ _solved(slopes, miss) < -spare:  # stop at the limit, with the force upright
                    size = np.abs(slopes).max()
                    return np.array([slopes[0], size * opening]), np.array([miss[0], -size * spare])
            return slopes, miss

        return self._newton(newton, near, 0.3 if self.bore.tilting else 0.55)

    def at_eccentricity(self, e: float, near: JournalFilm | None) -> JournalFilm:
        """The film at this distance from the centre whose force points straight up."""
        no_room = InputError("is more than this bore has room for", field="eccentricity_ratio")

        def newton(film: JournalFilm, force: Array, slopes: Array) -> tuple[Array, Array]:
            if film.thinnest() < self.bore.least_gap / 2:
                raise no_room
            outward, size = film.position / film.eccentricity, np.abs(slopes).max()
            rows = np.array([slopes[0], [size * outward.real, size * outward.imag]])
            return rows, np.array([-force[0], size * (e - film.eccentricity)])

        try:
            film = self._newton(newton, near, min(e / (1 - self.bore.preload), 0.5))
        except ConvergenceError:
            if e < 1 - self.bore.preload - abs(self.bore.skew):
                raise
            raise no_room from None
        if film.force[1] <= 0:
            raise ConvergenceError(
                f"at an eccentricity ratio of {e:.3g} no film that lifts the journal was found"
            )
        return film

    def _newton(
        self,
        equations: Callable[[JournalFilm, Array, Array], tuple[Array, Array]],
        near: JournalFilm | None,
        depth: float,
    ) -> JournalFilm:
        room = 1 - self.bore.preload
        if near:
            film = self.film(*(self.start or (near.eccentricity, near.attitude)), near)
        else:
            spare = min(
                self.bore.thinnest(land, self.bore.preload * pivot)
                for land, pivot in enumerate(self.bore.pivots)
            )
            if spare < self.bore.least_gap:
                raise NoSteadyState("the misaligned journal touches the bore's ends even when it is centred")
            film = self.film(depth * min(spare, room), 0.0 if self.bore.tilting else 0.9, None)
        longest, last = _LONGEST * room, np.zeros(2)
        slack, stiffness, size = [], np.zeros((2, 2)), math.inf
        for _ in range(_STEPS):
            force, pending = film.force, 0.0
            for pose in film.poses:
                if pose.slopes is not None:
                    force = force + pose.slopes @ [pose.pending.real, pose.pending.imag]
                    pending = max(pending, abs(pose.pending))
            enough = self.tolerance * min(film.thinnest(), film.eccentricity)
            # After a very short step, the last slopes are good enough to show that it has arrived.
            arriving = size < _SHORT * film.thinnest() and not self.bore.tilting and stiffness.any()
            if arriving and math.hypot(*_solved(*equations(film, force, stiffness))) < enough / 2:
                return film
            stiffness = _slopes(film)
            slopes, miss = equations(film, force, stiffness)
            # Where no film carries anything, the journal falls.
            step = _solved(slopes, miss) if slopes.any() else np.array([0.0, -room])
            size = math.hypot(*step)
            if max(size, pending / 1e3) < 1e-13 or max(size, pending) < enough:
                return film
            # A step that undoes the last has crossed a kink, and the steps shrink until they close in on it.
            undoes = step @ last < -0.5 * (last @ last)
            longest = math.hypot(*last) / 2 if undoes else min(longest * 1.5, _LONGEST * room)
            closing = _closing(film, step)
            last = step * min(1 / (1 + closing), 0.7 / max(closing, 1e-300), longest / max(size, 1e-300))
            position = film.position + complex(*last)
            turn = math.remainder(cmath.phase(position) - DOWN - film.attitude, 2 * math.pi)
            film = self.film(abs(position), film.attitude + turn, film)
            slack.append(sum(not pose.loaded for pose in film.poses))
        if len(set(slack[-20:])) > 1:
            if self.tolerance >= ROUGH:
                return film
            raise ConvergenceError(
                "no position was found at which the pads balance the load: a pad takes up its load and "
                "sheds it in turn. Expect it to flutter, and give the pads more preload"
            )
        raise ConvergenceError(f"no position was found at which the film balances the load{_cause(film)}")


def _cause(film: JournalFilm) -> str:
    """What may have stopped the search, of the things that this bearing has."""
    bore, causes = film.bore, []
    if bore.tilting:
        causes.append("a pad carries next to nothing, so give the pads more preload")
    elif bore.grooves:
        causes.append(f"a {'gap' if bore.separate else 'groove'} lies where the load should be carried")
    if film.conditions.supply < 0:
        causes.append("`supply_flow` is too little")
    if bore.skew and not bore.grooves:
        causes.append("the journal is misaligned, and has hardly any load")
    return f". It may be that {', or that '.join(causes)}" if causes else ""


def _solved(slopes: Array, miss: Array) -> Array:
    """No step is taken in a direction that has no stiffness, as across a single loaded pad."""
    (a, b), (c, d) = slopes.tolist()
    if abs(determinant := a * d - b * c) > 1e-4 * (a * a + b * b + c * c + d * d):
        return np.array([[d, -b], [-c, a]]) @ miss / determinant
    return np.linalg.lstsq(slopes, miss, rcond=1e-8)[0]


def _opening(film: JournalFilm) -> Array:
    """The change of the least gap with x and y."""
    land, pose = min(enumerate(film.poses), key=lambda each: film.bore.thinnest(each[0], each[1].centre))
    moves = 1e-7 * (np.eye(2) if pose.follows is None else pose.follows.T)
    moved = np.array([film.bore.thinnest(land, pose.centre + complex(*move)) for move in moves])
    return (moved - film.thinnest()) / 1e-7


def _slopes(film: JournalFilm) -> Array:
    """The change of force with x and y."""
    if film.bore.grooves:
        return film.slopes(np.eye(2))
    # The feed turns with the journal. If the misalignment turned too, the force would simply rotate.
    patch, outward, skew = film.patches[0], film.position / film.eccentricity, 1j * film.bore.skew
    axes = np.array([[outward.real, outward.imag], [-outward.imag, outward.real]])
    around = np.array([-film.force[1], film.force[0]])
    if skew:
        around -= patch.slopes(
            np.array([[skew.real, skew.imag]]), patch.grid.across / film.bore.length_ratio
        )[:, 0]
    return np.column_stack([film.slopes(axes[:1]), around / film.eccentricity]) @ axes


def _closing(film: JournalFilm, step: Array) -> float:
    """The greatest share of any gap that a step would close."""
    most = 0.0
    for patch, pose in zip(film.patches, film.poses, strict=False):
        move = step if pose.follows is None else pose.follows @ step
        most = max(most, float((move @ patch.normal / patch.gaps.min(axis=1)).max()))
    if film.bore.kind == "plain":  # which counts as whole, though its thinnest film may lie in a groove
        most = max(most, (abs(film.position + complex(*step)) - film.eccentricity) / film.thinnest())
    return most
