"""Kriging: a smooth surface through a few solved points, with an estimate of its own error between them.

It is a linear trend plus a Gaussian process with Matérn's 5/2 kernel, which follows a kink better than a
polynomial does. Each input's length scale is fitted by maximum likelihood (Rasmussen and Williams, Gaussian
Processes for Machine Learning, 2006, chapters 2 and 5; second-hand).
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

Floats = NDArray[np.float64]
_NUGGET = 1e-8  # This keeps a solver's rounding out of the surface, and the matrix regular.
_LOG_SCALES = (np.log(0.1), np.log(60.0))  # for inputs that run from -1 to 1
_CHUNK = 4096


class Kriging:
    """The surface through `values` at `points`, one row each. Given `scales` are used without fitting.

    >>> x = np.linspace(-1, 1, 9)[:, None]
    >>> round(float(Kriging(x, np.sin(2 * x[:, 0]))(np.array([[0.4]]))[0]), 2)
    0.72
    """

    def __init__(self, points: Floats, values: Floats, scales: Floats | None = None):
        self._points, self._basis = points, _basis(points)
        self._trend = np.linalg.lstsq(self._basis, values, rcond=None)[0]
        self._rest = values - self._basis @ self._trend
        self._linear = bool(np.abs(self._rest).max() <= 1e-10 * np.abs(values).max())
        self.scales = self._likeliest() if scales is None else scales
        self._factor = cho_factor(self._kernel(points) + _NUGGET * np.eye(len(points)), lower=True)
        self._weights = cho_solve(self._factor, self._rest)
        self._variance = 0.0 if self._linear else float(self._rest @ self._weights) / len(points)

    def __call__(self, points: Floats) -> Floats:
        parts = np.array_split(points, -(-len(points) // _CHUNK))
        return np.concatenate([_basis(p) @ self._trend + self._kernel(p) @ self._weights for p in parts])

    def error(self, points: Floats) -> Floats:
        """The standard deviation of the surface's error at these points."""
        near = self._kernel(points)
        explained = np.einsum("ij,ji->i", near, cho_solve(self._factor, near.T))
        return np.sqrt(self._variance * np.maximum(1 - explained, 0))

    def _kernel(self, points: Floats) -> Floats:
        return _matern(np.sqrt(5) * cdist(points / self.scales, self._points / self.scales))

    def _likeliest(self) -> Floats:
        count, size = self._points.shape
        if self._linear:
            return np.ones(size)
        rest = self._rest / np.abs(self._rest).max()
        squares = (self._points[:, None, :] - self._points[None, :, :]) ** 2

        def cost(log_scales: Floats) -> tuple[float, Any]:
            inverse_squares = np.exp(-2 * log_scales)
            distance = np.sqrt(5 * squares @ inverse_squares)
            factor = cho_factor(_matern(distance) + _NUGGET * np.eye(count), lower=True)
            inverse = cho_solve(factor, np.eye(count))
            weights = inverse @ rest
            variance = float(rest @ weights) / count
            slope = (inverse - np.outer(weights, weights) / variance) * (1 + distance) * np.exp(-distance)
            gradient = 5 / 6 * np.tensordot(slope, squares, 2) * inverse_squares
            return count / 2 * np.log(variance) + np.log(np.diag(factor[0])).sum(), gradient

        options = {"maxiter": 30, "ftol": 1e-4}
        found = minimize(cost, np.zeros(size), jac=True, bounds=[_LOG_SCALES] * size, options=options)
        return np.exp(found.x)


def _basis(points: Floats) -> Floats:
    return np.column_stack([np.ones(len(points)), points])


def _matern(distance: Floats) -> Floats:
    return (1 + distance + distance**2 / 3) * np.exp(-distance)
