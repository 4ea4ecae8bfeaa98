"""Gas inertia in the linear film.

A pressure gradient that varies as exp(s t) drives, between flat walls, the steady flow times a mobility F(s).
That is all that changes in the linear equation, so a film's modulus G(s) becomes G(s / F(s)). The gas then
has mass as well as a spring, and the film rings: its poles leave the real axis.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tribo.numerics.laplace import Complexes
from tribo.numerics.prony import Floats, Prony
from tribo.solvers.squeeze_film.exact import ExactFilm, slow_damping

_SHIFT = 20.0  # the Bromwich line's aliasing error is exp(-_SHIFT)
_AVERAGED = 16  # partial sums in Euler's mean
_STEP_TERMS = 4000


def mobility(z: Complexes, slip: float) -> Complexes:
    """F at z = rho s h^2 / mu, with a slip length of `slip` films.

        F = (12 (1 - T) / z + 6 b T) / ((1 + b z T / 2) (1 + 6 b)),    T = tanh(sqrt(z) / 2) / (sqrt(z) / 2)

    >>> complex(mobility(np.array(0.01j), 0.0).round(5))  # 1 - z / 10
    (1-0.001j)
    """
    small = np.abs(z) < 0.01  # where 1 - T cancels
    large = np.where(small, 1.0, z)
    half = np.sqrt(large) / 2
    series = 1 - z / 10 * (1 - z * (17 / 168 - z * 31 / 3024))
    stuck = np.where(small, series, 12 * (1 - np.tanh(half) / half) / large)
    core = np.where(small, 1 - z * series / 12, np.tanh(half) / half)
    return (stuck + 6 * slip * core) / ((1 + slip * z * core / 2) * (1 + 6 * slip))


@dataclass(frozen=True)
class InertialFilm:
    """A `viscous` film whose gas has mass. `lag` is rho h^2 / mu over the film time, and `slip` is b."""

    viscous: ExactFilm | Prony
    lag: float
    slip: float

    @property
    def instantaneous(self) -> float:
        return self.viscous.instantaneous

    @cached_property
    def added_mass(self) -> float:
        """The mass that the gas adds in slow motion: the damping times -dF/ds."""
        damping, b = slow_damping(self.viscous), self.slip
        return damping * self.lag * (0.1 + b + 3 * b * b) / (1 + 6 * b)

    def viscous_rate(self, s: ArrayLike) -> Complexes:
        """s / F(s): the rate at which a gas without mass would resist alike."""
        s = np.asarray(s, complex)
        return s / mobility(self.lag * s, self.slip)

    def modulus(self, s: ArrayLike) -> Complexes:
        return self.viscous.modulus(self.viscous_rate(s))

    def step(self, time: ArrayLike) -> Floats:
        time = np.asarray(time, float)
        values, later = np.full_like(time, self.instantaneous), time > 1e-100
        terms = max(64, _STEP_TERMS // time.size)
        values[later] = invert_ringing(lambda s: self.modulus(s) / s, time[later], terms)
        return values


def invert_ringing(transform: Callable[[Complexes], Complexes], times: Floats, terms: int) -> Floats:
    """f(t) from F(s), whose poles may lie anywhere on the left. It resolves `terms` / 2 cycles up to t.

    The trapezoid rule on the Bromwich line gives an alternating series, which Euler's mean sums.

    >>> invert_ringing(lambda s: 1 / (s * s + 1), np.array([np.pi / 6]), 32).round(7)
    array([0.5])
    """
    index = np.arange(terms + _AVERAGED + 1)
    line = np.asarray((_SHIFT / 2 + 1j * np.pi * index) / times[:, None], complex)
    parts = transform(line).real * (-1.0) ** index
    sums = parts.cumsum(axis=1)[:, terms:] - parts[:, :1] / 2
    weights = [math.comb(_AVERAGED, k) / 2**_AVERAGED for k in range(_AVERAGED + 1)]
    return math.exp(_SHIFT / 2) / times * (sums @ weights)
