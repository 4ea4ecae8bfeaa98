"""The linear film, solved exactly: its modes, its step response and its frequency response.

A small motion compresses the gas, and the excess pressure leaks to the edges as heat diffuses in a plate.
Lengths are scaled by the outer radius, pressure by the ambient, film by the clearance, and time by the
film time 12 mu r_o^2 / (p_a h^2), so that s = j sigma. With n = 0 for axial motion and 1 for tilt, a film
1 + x(t) r^n cos(n theta) raises a pressure 1 + p(r, t) cos(n theta), where (Miller & Green, Eq. 3)

    p_rr + p_r / r - n^2 p / r^2 = p_t + r^n x_t,        p = 0 at r = R and r = 1.

`order` is n and `ratio` is R. Any R from 0 (a full disc) to 0.999 is valid.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from tribo.errors import ConvergenceError
from tribo.numerics.laplace import Complexes, invert
from tribo.numerics.prony import Floats, Prony

_MODES = 256
_CREEPING = 1e-9  # This squeeze number is far below any decay rate.
_THIN_LAYER = 1e16  # above this |s|, only the boundary layers' leading term is left


def angular_integral(order: int) -> float:
    """The integral of cos(n theta)^2 round the film."""
    return np.pi if order else 2 * np.pi


def trapped_stiffness(order: int, ratio: float) -> float:
    """k(0), when no gas has had time to escape: pi (1 - R^2) axially, and pi (1 - R^4) / 4 in tilt."""
    return angular_integral(order) * (1 - ratio ** (2 * order + 2)) / (2 * order + 2)


@lru_cache(maxsize=32)
def modal_series(order: int, ratio: float, terms: int) -> Prony:
    """The first `terms` modes of the step response (Miller & Green, Eqs. 6 and 12).

    Write J_n + j Y_n = M exp(j phi). Eq. 6 then says phi(lambda_i) - phi(lambda_i R) = i pi, which has
    one root for each i, so none can be missed. Wronskians reduce the amplitude to

        Q_i = 2 c_n (1 - R^n rho)^2 / (lambda_i^2 (1 - rho^2)),   rho = (-1)^i M(lambda_i) / M(lambda_i R).

    >>> modal_series(0, 0.8, 1).rates.round(5)
    array([246.42996])
    """
    index = np.arange(1, terms + 1)
    roots = np.pi * index / (1 - ratio)
    for _ in range(50):
        outer_lead, outer_size = _phase(order, roots)
        inner_lead, inner_size = (
            _phase(order, roots * ratio) if ratio else (np.pi * (order - 0.5) / 2, np.inf)
        )
        excess = roots * (1 - ratio) + outer_lead - inner_lead - np.pi * index
        decline = outer_size / inner_size
        step = excess * np.pi * roots * outer_size**2 / (2 * (1 - decline**2))
        roots = roots - step
        if np.all(np.abs(step) < 1e-12 * roots):
            rho = decline * (-1.0) ** index
            shares = 2 * (1 - ratio**order * rho) ** 2 / (roots**2 * (1 - rho**2))
            return Prony(angular_integral(order) * shares, roots**2)
    raise ConvergenceError(f"the film's modes were not found at a radius ratio of {ratio:g}")


def first_rate(order: int, ratio: float) -> float:
    """The decay rate of the slowest mode."""
    return float(modal_series(order, ratio, 1).rates[0])


def _phase(order: int, argument: Floats) -> tuple[Floats, Floats]:
    """How far phi leads its asymptote x - (2 n + 1) pi / 4; and M."""
    hankel = special.hankel1e(order, argument) * np.exp(0.25j * np.pi * (2 * order + 1))
    return np.angle(hankel), np.abs(hankel)


def bessel_modulus(order: int, ratio: float, s: ArrayLike) -> Complexes:
    """G(s) in closed form: Blech's solution (Miller & Green, Eqs. 13 and 14), without Kelvin functions.

    With q = sqrt(s), let u = a I_n(q r) + b K_n(q r) equal r^n at both edges. Then

        G = k(0) - c_n [r^(n+1) (a I_(n+1)(q r) - b K_(n+1)(q r)) / q] from R to 1.

    Each function is scaled by its exponential, so nothing overflows. The two terms cancel when |s| is
    well below the first decay rate; `ExactFilm.modulus` uses the modes there.
    """
    q = np.sqrt(np.asarray(s, complex))
    outer_i, outer_next_i, outer_k, outer_next_k = _scaled_bessels(order, q)
    if ratio == 0:
        return trapped_stiffness(order, 0) - angular_integral(order) * outer_next_i / (q * outer_i)
    inner_i, inner_next_i, inner_k, inner_next_k = _scaled_bessels(order, q * ratio)
    fade, edge = np.exp(-q * (1 - ratio)), ratio**order
    determinant = outer_i * inner_k - fade**2 * inner_i * outer_k
    a = (inner_k - fade * edge * outer_k) / determinant
    b = (edge * outer_i - fade * inner_i) / determinant
    escape = a * outer_next_i - b * fade * outer_next_k
    escape -= edge * ratio * (a * fade * inner_next_i - b * inner_next_k)
    return trapped_stiffness(order, ratio) - angular_integral(order) * escape / q


def _scaled_bessels(order: int, z: Complexes) -> tuple[Complexes, Complexes, Complexes, Complexes]:
    """I_n and I_(n+1) times exp(-z), then K_n and K_(n+1) times exp(z). The Wronskian gives the first."""
    k, next_k = special.kve(order, z), special.kve(order + 1, z)
    next_i = special.ive(order + 1, z) * np.exp(-1j * z.imag)
    return (1 / z - next_i * k) / next_k, next_i, k, next_k


def slow_damping(film: ExactFilm | Prony) -> float:
    """The damping in very slow motion: the slope of G(s) at zero."""
    return float(film.modulus(1j * _CREEPING).imag) / _CREEPING


@dataclass(frozen=True)
class ExactFilm:
    """The exact linear film, with the methods of a `Prony` series.

    >>> complex(ExactFilm(0, 0.8).modulus(250j).round(7))
    (0.4660714+0.4716843j)
    """

    order: int
    ratio: float

    @property
    def instantaneous(self) -> float:
        return trapped_stiffness(self.order, self.ratio)

    @cached_property
    def series(self) -> Prony:
        """The slow modes, and one term for all the rest: true to 1e-9 below the first decay rate.

        Amplitudes fall as 1 / i^2 and rates rise as i^2, so the rest damp as one term would at three
        times the last rate.
        """
        modes = modal_series(self.order, self.ratio, _MODES)
        rest = self.instantaneous - modes.instantaneous
        return Prony(np.append(modes.amplitudes, rest), np.append(modes.rates, 3 * modes.rates[-1]))

    def modulus(self, s: ArrayLike) -> Complexes:
        """G(s), anywhere but at its poles on the negative real axis."""
        s = np.asarray(s, complex)
        moduli = np.empty_like(s)
        # No mode is slower than 5.78 (a disc), nor than half of a straight strip's first.
        slow = np.abs(s) < 0.5 / (1 - self.ratio) ** 2
        fast = np.abs(s) > _THIN_LAYER
        if slow.any():
            moduli[slow] = self.series.modulus(s[slow])
        if fast.any():
            edges = angular_integral(self.order) * (1 + self.ratio ** (2 * self.order + 1))
            moduli[fast] = self.instantaneous - edges / np.sqrt(s[fast])
        between = ~(slow | fast)
        moduli[between] = bessel_modulus(self.order, self.ratio, s[between])
        return moduli

    def step(self, time: ArrayLike) -> Floats:
        """k(t): from the modes, or by inverting G(s) / s at times too early for them to converge."""
        time = np.asarray(time, float)
        values = np.array(self.series.step(time))
        early = (time > 1e-100) & (time * self.series.rates[-2] < 30)
        values[early] = invert(lambda s: self.modulus(s) / s, time[early])
        return values
