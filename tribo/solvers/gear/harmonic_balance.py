"""Harmonic balance of the motion in contact, where the equation is linear.

With y = u - side, either flank obeys y'' + 2 zeta y' + w(t) y = f(t). Two harmonics give Eq. 12 of Cho &
Choi (2002). The equations are solved as they stand, so the misprints in that paper's appendix do not enter.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tribo.errors import ConvergenceError
from tribo.solvers.gear.mesh import GearMesh


@dataclass(frozen=True)
class ExponentialSeries:
    """y(t) = sum of amplitudes * exp(rates * t). The rates rise in equal, imaginary steps."""

    amplitudes: np.ndarray
    rates: np.ndarray

    def at(self, time: ArrayLike, origin: float = 0.0) -> np.ndarray:
        """y and y'. Growth or decay is counted from `origin`, so that it cannot overflow at a late time."""
        time, (first, second) = np.asarray(time), self.rates[:2]
        powers = np.vander(np.exp((second - first) * time.ravel()), len(self.rates), increasing=True)
        sums = np.array([self.amplitudes, self.amplitudes * self.rates]) @ powers.T
        return sums.reshape(2, *time.shape) * np.exp(first * time - first.real * origin)


def forced_motion(mesh: GearMesh, harmonics: int = 2) -> ExponentialSeries:
    """The periodic y(t), stable or not. It is the motion of type I wherever it keeps one sign."""
    rates, operator = _operator(mesh, harmonics)
    load = _spectrum(mesh.preload, mesh.excitation, harmonics)
    try:
        return ExponentialSeries(np.linalg.solve(operator, load), rates)
    except np.linalg.LinAlgError:
        raise ConvergenceError("harmonic balance has no solution at an undamped resonance") from None


def paper_coefficients(mesh: GearMesh) -> np.ndarray:
    """c0 to c4 of Eq. 12: u = c0 + c1 sin Wt + c2 cos Wt + c3 sin 2Wt + c4 cos 2Wt.

    >>> paper_coefficients(GearMesh(0.0, 0.5, 0.3, (0.1,), (0.03,))).round(9) + 0
    array([1.3, 0. , 0. , 0. , 0. ])
    """
    mean, first, second = forced_motion(mesh).amplitudes[2:]
    return np.array([1 + mean.real, -2 * first.imag, 2 * first.real, -2 * second.imag, 2 * second.real])


def free_motions(mesh: GearMesh, harmonics: int = 2) -> tuple[ExponentialSeries, ExponentialSeries]:
    """Two independent free vibrations, each exp(lambda t) times a Fourier series (Hill's method).

    Each appears many times among the eigenvalues, shifted by whole harmonics. The copy whose weight lies
    nearest the middle of the series loses least to truncation.
    """
    rates, operator = _operator(mesh, harmonics)
    size = len(rates)
    companion = np.block(
        [[np.zeros((size, size)), np.eye(size)], [-operator, -2 * np.diag(rates + mesh.damping)]]
    )
    exponents, vectors = np.linalg.eig(companion)
    weights = np.abs(vectors[:size]) ** 2
    spread = np.arange(-harmonics, harmonics + 1) ** 2 @ weights / weights.sum(axis=0)
    first, *others = (ExponentialSeries(vectors[:size, i], exponents[i] + rates) for i in np.argsort(spread))
    for second in others:
        states = np.array([first.at(0.0), second.at(0.0)])
        if abs(np.linalg.det(states)) > 0.05 * np.linalg.norm(states, axis=1).prod():
            return first, second
    raise ConvergenceError("harmonic balance finds only one free vibration, at the edge of an instability")


def _operator(mesh: GearMesh, harmonics: int) -> tuple[np.ndarray, np.ndarray]:
    """The rates i n W, and the matrix that takes the harmonics of y to those of the left-hand side."""
    orders = np.arange(-harmonics, harmonics + 1)
    rates = 1j * mesh.frequency * orders
    stiffness = _spectrum(1.0, mesh.stiffness, 2 * harmonics)
    coupling = stiffness[orders[:, None] - orders + 2 * harmonics]
    return rates, coupling + np.diag(rates**2 + 2 * mesh.damping * rates)


def _spectrum(mean: float, amplitudes: tuple[complex, ...], harmonics: int) -> np.ndarray:
    upper = np.zeros(harmonics, dtype=complex)
    upper[: len(amplitudes)] = np.array(amplitudes[:harmonics]) / 2
    return np.concatenate([upper[::-1].conj(), [mean], upper])
