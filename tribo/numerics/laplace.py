"""Numerical inversion of Laplace transforms."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Complexes = NDArray[np.complex128]
Transform = Callable[[Complexes], Complexes]

_NODES = 14  # on the upper half of the contour; the error is about 1e-11 of the function's early size
_SHIFT = 20.0  # the Bromwich line's aliasing error is exp(-_SHIFT)
_AVERAGED = 16  # partial sums in Euler's mean


def invert(transform: Transform, times: ArrayLike) -> NDArray[np.float64]:
    """f(t) at positive times, from an F(s) whose singularities lie on or near the negative real axis.

    The Bromwich line is bent into the parabola s t = mu (1 + j u)^2, on which exp(s t) falls quickly. With
    N midpoints on each half, a spacing of 3 / N and mu = pi N / 12 balance truncation and discretisation.

    >>> invert(lambda s: 1 / (s + 2), [0.5]).round(9)  # exp(-1)
    array([0.36787944])
    """
    times = np.asarray(times, float)[..., None]
    spacing, reach = 3 / _NODES, np.pi * _NODES / 12
    root = 1 + 1j * spacing * (np.arange(_NODES) + 0.5)
    nodes = reach * root**2
    terms = np.exp(nodes) * root * transform(nodes / times) / times
    return 2 * reach * spacing / np.pi * terms.real.sum(axis=-1)


def invert_ringing(transform: Transform, times: NDArray[np.float64], terms: int) -> NDArray[np.float64]:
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
