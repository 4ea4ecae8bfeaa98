"""The axial position at which the film and the asperities carry the closing force."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from tribo.errors import NoSteadyState
from tribo.solvers.face_seal.gap import SealGap
from tribo.solvers.face_seal.loads import SealDuty

SCAN_RATIO, FIRST_RATIO = 1.6, 1.05
"""The ratio of successive films in a search. A search from a nearby balance starts with the smaller one."""


@dataclass(frozen=True)
class ClosingLoad:
    """The load behind the floating ring. `spring_force` acts when the unworn faces have no mean film."""

    balance_ratio: float
    spring_force: float = 0.0
    spring_stiffness: float = 0.0

    def force(self, gap: SealGap, duty: SealDuty, wear_depth: float = 0.0) -> float:
        """``area (low + balance_ratio (high - low)) + spring_force + spring_stiffness (film - wear)``."""
        low, high = sorted((duty.inner_pressure, duty.outer_pressure))
        return gap.area * (low + self.balance_ratio * (high - low)) + self._spring(gap, wear_depth)

    def margin(self, gap: SealGap, duty: SealDuty, wear_depth: float) -> float:
        """The closing force, less the opening force of faces so far apart that they are in effect parallel.

        The pressure between those is logarithmic in the radius, whatever their cone, waves and roughness.
        """
        inner, outer = gap.inner_radius, gap.outer_radius
        outer_share = math.pi * outer**2 / gap.area - 0.5 / math.log(outer / inner)
        mean = duty.inner_pressure + outer_share * (duty.outer_pressure - duty.inner_pressure)
        return self.force(gap, duty, wear_depth) - gap.area * mean

    def pv(self, gap: SealGap, duty: SealDuty, wear_depth: float) -> float:
        """The nominal face pressure, with the liquid's taken to fall linearly, times the sliding speed."""
        hydraulic = (self.balance_ratio - 0.5) * abs(duty.outer_pressure - duty.inner_pressure)
        return (hydraulic + self._spring(gap, wear_depth) / gap.area) * duty.speed * gap.mean_radius

    def _spring(self, gap: SealGap, wear_depth: float) -> float:
        return max(self.spring_force + self.spring_stiffness * (gap.mean_film_thickness - wear_depth), 0.0)


def balanced_film(
    lift: Callable[[float], float],
    thinnest: float,
    widest: float,
    start: float | None = None,
    rough: bool = False,
    tolerance: float = 1e-8,
) -> float:
    """The minimum film at a stable balance, where `lift` (opening less closing force) falls through zero.

    The search closes the faces from `widest`, and takes the first such film. With `start` it follows the
    force from a nearby balance instead. Raises `NoSteadyState` for contact or an unstable balance.

    >>> round(balanced_film(lambda film: 1 / film - 2, 0.01, 10), 6)
    0.5
    """
    from scipy.optimize import brentq

    lift = cache(lift)
    limits = thinnest, widest, rough
    thin, wide = _scan(lift, *limits) if start is None else _follow(lift, start, *limits)
    return float(brentq(lift, thin, wide, xtol=tolerance * thin))


def _scan(lift: Callable[[float], float], thinnest: float, widest: float, rough: bool) -> tuple[float, float]:
    steps = math.ceil(math.log(widest / thinnest) / math.log(SCAN_RATIO))
    films = [widest * (thinnest / widest) ** (step / steps) for step in range(steps + 1)]
    for wide, thin in pairwise(films):
        if lift(wide) < 0 < lift(thin):
            return thin, wide
    if all(lift(film) > 0 for film in films):
        raise _blown_open(widest)
    if all(lift(film) < 0 for film in films):
        raise touching(thinnest, rough)
    if lift(widest) == 0:
        raise NoSteadyState(
            "nothing sets the film: once the faces are apart, the opening force equals the closing force at "
            "every gap; give a spring_force, or cone the faces and seal a difference of pressure"
        )
    raise unstable()


def _follow(
    lift: Callable[[float], float], start: float, thinnest: float, widest: float, rough: bool
) -> tuple[float, float]:
    opening = lift(start) > 0
    film, ratio = start, FIRST_RATIO
    while True:
        trial = min(film * ratio, widest) if opening else max(film / ratio, thinnest)
        if (lift(trial) > 0) != opening:
            return min(film, trial), max(film, trial)
        if trial in (thinnest, widest):
            raise _blown_open(widest) if opening else touching(thinnest, rough)
        film, ratio = trial, min(ratio**2, SCAN_RATIO)


def unstable() -> NoSteadyState:
    return NoSteadyState(
        "the balance is unstable: the opening force does not fall as the film widens, so the faces snap shut "
        "or blow open; a film that narrows in the direction of the leakage is stable"
    )


def touching(thinnest: float, rough: bool) -> NoSteadyState:
    remedy = "give the faces' roughness, to let their asperities carry the rest"
    if rough:
        remedy = "the asperities are crushed where the faces stand highest: flatten the faces"
    return NoSteadyState(
        f"the faces touch: no film down to {thinnest * 1e6:.3g} µm carries the closing force; {remedy}, "
        "or lower the balance_ratio or the spring_force"
    )


def _blown_open(widest: float) -> NoSteadyState:
    return NoSteadyState(
        "the faces blow open: the opening force exceeds the closing force up to a film of "
        f"{widest * 1e6:.3g} µm; raise the balance_ratio or the spring_force"
    )
