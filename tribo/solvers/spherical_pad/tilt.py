"""The tilt at which the film's moment about a pad's pivot vanishes, and is restored when disturbed."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from tribo.errors import ConvergenceError, NoSteadyState
from tribo.solvers.film.gas import GasState
from tribo.solvers.film.grid import Array
from tribo.solvers.spherical_pad.pad import GasPad

THINNEST = 0.01
"""A film thinner than this share of the clearance counts as contact."""
_TOLERANCE = 1e-9
_SCAN = 24
_MOST_STEPS = 25
_CLOSE = 0.01  # A solution within this many clearances beats the coarse grid's as a first guess.
_TOUCHING = f"the journal touches a pad: its film is under {THINNEST} of the clearance"


@dataclass(frozen=True, eq=False)
class BalancedGasPad:
    """`offset` is (approach, wedge, axial), and `share` is the wedge over its value at contact."""

    pad: GasPad
    offset: tuple[float, float, float]
    state: GasState
    share: float
    _impedances: dict[float | None, Array] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def force(self) -> Array:
        return _force(self.pad, self.state)

    @property
    def least_film(self) -> float:
        return self.pad.shape.least_film(self.offset)

    def impedance(self, whirl_ratio: float | None = None) -> Array:
        """∂(force)/∂(offset) with the tilt locked: K + jγC at the whirl ratio γ, or else the static K."""
        if whirl_ratio not in self._impedances:
            rate = None if whirl_ratio is None else 1j * whirl_ratio
            self._impedances[whirl_ratio] = self.pad.force(self.state.perturb(-self.pad.normals, rate)).T
        return self._impedances[whirl_ratio]


def balance(
    pad: GasPad, approach: float, axial: float, near: BalancedGasPad | None = None
) -> BalancedGasPad | None:
    """The pad at its stable tilt; of several, the one with the steepest wedge. `near` only saves time.

    None means an unloaded pad (one whose approach is not positive) that has no stable tilt. Any other
    pad without one, or with too thin a film, raises `NoSteadyState`.
    """
    if replace(pad.shape, arc=0.0).least_film((approach, 0.0, axial)) < THINNEST:
        raise NoSteadyState(_TOUCHING)
    if pad.coarse and not (
        near and max(abs(near.offset[0] - approach), abs(near.offset[2] - axial)) < _CLOSE
    ):
        near = _newton(pad.coarse, approach, axial, None) or near
    found = _newton(pad, approach, axial, near) or _scan(pad, approach, axial)
    if found and found.least_film < THINNEST:
        raise NoSteadyState(_TOUCHING)
    return found


def _force(pad: GasPad, state: GasState) -> Array:
    """The force on the pad. It includes Newton's last step, which matters if the gauge pressure is tiny."""
    return pad.force(state.pressure - 1 + state.correction())


def _wedge_limits(pad: GasPad, approach: float, axial: float) -> tuple[float, float]:
    """The wedges at which the leading part and the trailing part of the pad touch."""
    gap, lever = pad.gap((approach, 0.0, axial)), pad.normals[1]
    ahead, behind = lever < -1e-12, lever > 1e-12
    return float((gap[ahead] / lever[ahead]).max()), float((gap[behind] / lever[behind]).min())


def _newton(pad: GasPad, approach: float, axial: float, near: BalancedGasPad | None) -> BalancedGasPad | None:
    """Newton's method on pressure and tilt together. None unless it finds a stable, load-bearing root."""
    low, high = _wedge_limits(pad, approach, axial)
    share = near.share if near and near.share > 0 else min(0.9, max(0.1, 2.5 * pad.shape.pivot - 1.1))
    wedge = max(share * high, low + 0.1 * (high - low))
    pressure = pad.resampled(near.state.pressure, near.pad.grid) if near else np.ones(pad.grid.shape)
    for count in range(_MOST_STEPS):
        state = pad.film.linearise(pad.gap((approach, wedge, axial)), pressure)
        step, change = state.correction(), 0.0
        if near or count:  # The first guess, ambient pressure, has no moment to correct.
            response = state.perturb(-pad.normals[1:2])[0]
            slope = pad.force(response)[1]
            if slope <= 0:
                return None
            change = float(-pad.force(pressure - 1 + step)[1] / slope)
            if max(abs(change), np.abs(step).max()) < _TOLERANCE:
                found = BalancedGasPad(pad, (approach, wedge, axial), state, wedge / high)
                return found if found.force[0] > 0 else None
            change = min(max(change, 0.3 * (low - wedge), wedge - high), 0.5 * (high - wedge))
            step = step + change * response
        wedge, pressure = wedge + change, np.clip(pressure + step, pressure / 3, pressure * 3)
    return None


@dataclass(frozen=True, eq=False)
class _WedgeTrial:
    wedge: float
    moment: float
    slope: float
    state: GasState


def _try(pad: GasPad, approach: float, axial: float, wedge: float, near: _WedgeTrial | None) -> _WedgeTrial:
    state = pad.film.solve(pad.gap((approach, wedge, axial)), near.state.pressure if near else 1.0)
    slope = pad.force(state.perturb(-pad.normals[1:2])[0])[1]
    return _WedgeTrial(wedge, float(_force(pad, state)[1]), float(slope), state)


def _scan(pad: GasPad, approach: float, axial: float) -> BalancedGasPad | None:
    """Walk from contact at the trailing edge to contact at the leading, until the moment changes sign."""
    low, high = _wedge_limits(pad, approach, axial)
    trial = partial(_try, pad, approach, axial)
    above = None
    for index in range(1, _SCAN):
        below = trial(low + (high - low) * (1 + math.cos(math.pi * index / _SCAN)) / 2, above)
        if above and above.moment > 0 and (root := _root(trial, below, above)):
            return BalancedGasPad(pad, (approach, root.wedge, axial), root.state, root.wedge / high)
        above = below
    if approach <= 0:
        return None
    raise NoSteadyState("a loaded pad has no stable tilt: it tips until an edge touches; move the pivot")


def _root(
    trial: Callable[[float, _WedgeTrial], _WedgeTrial], below: _WedgeTrial, above: _WedgeTrial
) -> _WedgeTrial | None:
    """The stable root between two trials, if there is one; the moment is positive `above`."""
    for _ in range(20):  # a dip between two positive moments may hide a pair of roots
        floor = below.moment + below.slope * (above.wedge - below.wedge)
        if not (below.moment > 0 > floor and above.slope > 0):
            break
        middle = trial((below.wedge + above.wedge) / 2, below)
        below, above = (below, middle) if middle.slope > 0 and middle.moment > 0 else (middle, above)
    if below.moment > 0:
        return None
    best = above
    for _ in range(80):  # Newton's method, kept inside the bracket
        wedge = best.wedge - best.moment / best.slope if best.slope > 0 else math.inf
        if min(abs(wedge - best.wedge), above.wedge - below.wedge) < _TOLERANCE:
            return best
        best = trial(wedge if below.wedge < wedge < above.wedge else (below.wedge + above.wedge) / 2, best)
        below, above = (below, best) if best.moment > 0 else (best, above)
    raise ConvergenceError("a pad's tilt did not converge")
