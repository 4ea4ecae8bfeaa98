"""Gas inertia in the linear film.

A pressure gradient that varies as exp(s t) drives, between flat walls, the steady flow times a mobility F(s).
That is all that changes in the linear equation, so a film's modulus G(s) becomes G(s / F(s)). The gas then
has mass as well as a spring, and the film rings: its poles leave the real axis.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tribo.numerics.laplace import Complexes, invert_ringing
from tribo.numerics.prony import Floats, Prony
from tribo.solvers.squeeze_film.exact import ExactFilm, slow_damping

_STEP_TERMS = 4000


def mobility(z: Complexes, slip: float) -> Complexes:
    """F at z = rho s h^2 / mu, with a slip length b of `slip` clearances.

        F = (12 (1 - T) / z + 6 b T) / ((1 + b z T / 2) (1 + 6 b)),    T = tanh(sqrt(z) / 2) / (sqrt(z) / 2)

    >>> complex(mobility(np.array(0.01j), 0.0).round(5))  # 1 - z / 10
    (1-0.001j)
    """
    small = np.abs(z) < 0.01  # where 1 - T cancels
    large = np.where(small, 1.0, z)
    half = np.sqrt(large) / 2
    series = 1 - z / 10 * (1 - z * (17 / 168 - z * 31 / 3024))
    saturated = half.real > 20  # where some maths libraries overflow on the way to 1
    ratio = np.where(saturated, 1.0, np.tanh(np.where(saturated, 0.0, half))) / half
    no_slip = np.where(small, series, 12 * (1 - ratio) / large)
    core = np.where(small, 1 - z * series / 12, ratio)
    return (no_slip + 6 * slip * core) / ((1 + slip * z * core / 2) * (1 + 6 * slip))


@dataclass(frozen=True)
class InertialFilm:
    """A film whose gas has mass; `viscous` is the same film without it.

    `lag` is rho h^2 / mu over the film time, and `slip` is the slip length b over the clearance.
    """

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
        """s / F(s): the rate at which a gas without mass would give the same force."""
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
