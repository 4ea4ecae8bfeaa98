"""The Prony series: a sum of decaying exponentials, in time and in frequency."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

_BLOCK = 1 << 14  # points times terms evaluated at once, few enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Prony:
    """A relaxation function and its frequency response (Miller & Green, Eqs. 20 to 22).

        k(t) = k_inf + sum Q_n exp(-alpha_n t)        G(s) = s K(s) = k_inf + sum Q_n s / (s + alpha_n)

    `amplitudes` (Q) and `equilibrium` (k_inf) are never negative and `rates` (alpha) are positive, so the
    series cannot create energy. Terms are kept slowest first.

    >>> series = Prony(np.array([2.0]), np.array([10.0]))
    >>> float(series.step(0.0)), complex(series.modulus(10j))
    (2.0, (1+1j))
    """

    amplitudes: Floats
    rates: Floats
    equilibrium: float = 0.0

    def __post_init__(self) -> None:
        amplitudes, rates = np.asarray(self.amplitudes, float), np.asarray(self.rates, float)
        if amplitudes.ndim != 1 or amplitudes.shape != rates.shape:
            raise ValueError("a Prony series needs one rate for each amplitude")
        if not (np.all(amplitudes >= 0) and np.all(rates > 0) and self.equilibrium >= 0):
            raise ValueError("a Prony series needs amplitudes that are not negative, and positive rates")
        order = np.argsort(rates)
        object.__setattr__(self, "amplitudes", amplitudes[order])
        object.__setattr__(self, "rates", rates[order])

    def __len__(self) -> int:
        return len(self.rates)

    @property
    def instantaneous(self) -> float:
        """k(0), which is also G at infinite frequency."""
        return float(self.equilibrium + self.amplitudes.sum())

    def step(self, time: ArrayLike) -> Floats:
        """k(t), for t >= 0."""
        time = np.asarray(time, float)
        parts = [np.exp(-block * self.rates) @ self.amplitudes for block in self._blocks(time)]
        return self.equilibrium + np.concatenate(parts).reshape(time.shape)

    def modulus(self, s: ArrayLike) -> NDArray[np.complex128]:
        """G(s). At s = j omega its real part is the storage modulus, and its imaginary part the loss."""
        s = np.asarray(s, complex)
        parts = []
        for block in self._blocks(s):
            # In real arithmetic, so that neither part cancels at low or at high frequency.
            shifted, (x, y) = block.real + self.rates, (block.real[:, 0], block.imag[:, 0])
            scale = 1 / (shifted**2 + block.imag**2)
            real = x * ((shifted * scale) @ self.amplitudes) + y**2 * (scale @ self.amplitudes)
            parts.append(real + 1j * y * (scale @ (self.amplitudes * self.rates)))
        return self.equilibrium + np.concatenate(parts).reshape(s.shape)

    def _blocks(self, points: NDArray[Any]) -> list[NDArray[Any]]:
        column, rows = points.reshape(-1, 1), max(1, _BLOCK // max(1, len(self)))
        return [column[start : start + rows] for start in range(0, max(1, len(column)), rows)]
