"""Data to fit a Prony series to, as a weighted least-squares problem."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tribo.numerics.prony import Floats, Prony

_MOST_POINTS = 3000  # longer records are averaged in narrow bins for the search
_BIN_WIDTH = 0.005  # in ln(time) or ln(frequency): the average is then true to about 1e-6


@dataclass(frozen=True, eq=False)
class PronySamples:
    """Values of k at times, or of G at angular frequencies, each with a weight.

    `values` and `weights` have one row in time, and in frequency the storage and, if it is given, the loss.
    """

    points: Floats
    values: Floats
    weights: Floats
    in_time: bool

    @classmethod
    def of(
        cls, points: ArrayLike, values: ArrayLike, *, in_time: bool, relative: bool = False
    ) -> PronySamples:
        """A step response; or in frequency, complex moduli or the storage alone.

        With `relative`, each error is divided by its own value, storage and loss separately.
        """
        points = np.asarray(points, float)
        values = np.array([np.real(values), np.imag(values)] if np.iscomplexobj(values) else [values], float)
        if points.ndim != 1 or values.shape[1:] != points.shape:
            raise ValueError("there must be one value for each point")
        if not (np.isfinite(points).all() and np.isfinite(values).all()):
            raise ValueError("points and values must be finite")
        if np.any(points < 0) or not np.any(points > 0) or not np.any(values > 0):
            raise ValueError("points cannot be negative, and some points and values must be positive")
        if relative and np.any(values <= 0):
            raise ValueError("relative errors need positive values")
        weights = 1 / values if relative else np.full_like(values, 1 / np.abs(values).max())
        return cls(points, values, weights / np.linalg.norm(weights * values), in_time)

    @cached_property
    def target(self) -> Floats:
        """The weighted values, as one vector."""
        return (self.weights * self.values).ravel()

    @cached_property
    def rate_range(self) -> tuple[float, float]:
        """The slowest and fastest rates that the data can tell from a constant and from nothing."""
        low, high = float(self.points[self.points > 0].min()), float(self.points.max())
        if self.in_time:
            return 0.01 / high, (10 if self.points.min() == 0 else 3) / low
        return low / 100, high * 100

    def predicted(self, series: Prony) -> Floats:
        """What `series` gives at the points, in the shape of `values`."""
        if self.in_time:
            return series.step(self.points)[None]
        moduli = series.modulus(1j * self.points)
        return np.array([moduli.real, moduli.imag][: len(self.values)])

    def misfit(self, series: Prony) -> float:
        """The RMS relative error; or, with even weights, the RMS error over the RMS value."""
        return float(np.linalg.norm(self.weights * (self.predicted(series) - self.values)))

    def basis(self, rates: Floats) -> tuple[Floats, Floats]:
        """One row for each rate: the weighted response of a unit term, and its slope in ln(rate)."""
        weights = self.weights.ravel()
        if self.in_time:
            slopes = np.multiply.outer(-rates, self.points)
            np.maximum(slopes, -300.0, out=slopes)  # subnormal numbers are slow
            terms = np.exp(slopes)
            terms *= weights
            slopes *= terms
            return terms, slopes
        size = np.maximum(np.hypot(self.points, rates[:, None]), 1e-300)
        cosine = rates[:, None] / size
        sine = np.where(rates[:, None] > 0, self.points / size, 1.0)
        storage, loss = sine**2, sine * cosine
        if len(self.values) == 1:
            return storage * weights, -2 * loss**2 * weights
        slopes = np.hstack([-2 * loss**2, loss * (2 * storage - 1)])
        return np.hstack([storage, loss]) * weights, slopes * weights

    def thinned(self) -> PronySamples:
        """Nearly the same least-squares problem on a few thousand points, however long the record is."""
        if len(self.points) <= _MOST_POINTS:
            return self
        logarithms = np.log(np.maximum(self.points, self.points[self.points > 0].min() / 2))
        span = float(np.ptp(logarithms))
        bins = ((logarithms - logarithms.min()) / max(_BIN_WIDTH, span / _MOST_POINTS)).astype(int)
        scale = np.zeros((len(self.values), bins.max() + 1))
        for row, weights in zip(scale, self.weights, strict=True):
            np.maximum.at(row, bins, weights)
        used = scale[0] > 0

        def total(row: Floats) -> Floats:
            return np.bincount(bins, row)[used]

        squares = (self.weights / scale[:, bins]) ** 2
        shares = np.array([total(row) for row in squares])
        values = np.array([total(row) for row in squares * self.values]) / shares
        points = total(squares[0] * self.points) / shares[0]
        return PronySamples(points, values, np.sqrt(shares) * scale[:, used], self.in_time)
