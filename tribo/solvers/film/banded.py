"""The LU factors of a banded matrix."""

from __future__ import annotations

import numpy as np
from scipy.linalg.blas import dtbsv, ztbsv
from scipy.linalg.lapack import dgbtrf, dgbtrs, zgbtrf, zgbtrs

from tribo.errors import ConvergenceError
from tribo.solvers.film.grid import Array

_ROUTINES = {"f": (dgbtrf, dgbtrs, dtbsv), "c": (zgbtrf, zgbtrs, ztbsv)}


class BandedLU:
    """Factors `band` in place. That is the columns of LAPACK's general band, flat, and one spare column."""

    def __init__(self, band: Array, lower: int, upper: int) -> None:
        self._band, self._lower, self._upper, self._rows = band, lower, upper, 2 * lower + upper + 1
        factorise, self._general, self._triangular = _ROUTINES[band.dtype.kind]
        _, self._pivots, info = factorise(self._from_row(0), lower, upper, overwrite_ab=1)
        if info:
            raise ConvergenceError("the film's equations are singular")
        self._swapped = bool((self._pivots != np.arange(len(self._pivots))).any())

    def solve(self, loads: Array) -> Array:
        """The solution for one right-hand side, or for one in each column."""
        lower, upper = self._lower, self._upper
        if self._swapped:
            return self._general(self._from_row(0), lower, upper, loads, self._pivots)[0]
        # With no rows swapped both factors are plain triangles, and U has not spread into the rows above it.
        left, right = self._from_row(lower + upper), self._from_row(lower)
        halfway = (self._triangular(lower, left, load, lower=1, diag=1) for load in np.atleast_2d(loads.T))
        return np.array([self._triangular(upper, right, load) for load in halfway]).T.reshape(loads.shape)

    def _from_row(self, row: int) -> Array:
        """The band from this row down, without a copy."""
        return self._band[row : row - self._rows].reshape(-1, self._rows).T
