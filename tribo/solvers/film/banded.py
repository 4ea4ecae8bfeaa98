"""The LU factors of a gas film's banded Jacobian."""

from __future__ import annotations

import numpy as np
from scipy.linalg.blas import dtbsv, ztbsv
from scipy.linalg.lapack import dgbtrf, dgbtrs, zgbtrf, zgbtrs

from tribo.errors import ConvergenceError
from tribo.solvers.film.grid import Array

_ROUTINES = {"f": (dgbtrf, dgbtrs, dtbsv), "c": (zgbtrf, zgbtrs, ztbsv)}


class BandedLU:
    """`band` is flat, and is overwritten: the columns of LAPACK's general band, and one spare after them."""

    def __init__(self, band: Array, lower: int, upper: int) -> None:
        self._band, self._lower, self._upper, self._rows = band, lower, upper, 2 * lower + upper + 1
        factorise, self._general, self._triangular = _ROUTINES[band.dtype.kind]
        _, self._pivots, info = factorise(self._from_row(0), lower, upper, overwrite_ab=1)
        if info:
            raise ConvergenceError("the gas film's equations are singular")
        self._swapped = bool((self._pivots != np.arange(len(self._pivots))).any())

    def solve(self, loads: Array) -> Array:
        """For the load in each row."""
        lower, upper = self._lower, self._upper
        if self._swapped:
            return self._general(self._from_row(0), lower, upper, loads.T, self._pivots)[0].T
        # With no rows swapped both factors are plain triangles, and U has not spread into the rows above it.
        left, right = self._from_row(lower + upper), self._from_row(lower)
        halfway = (self._triangular(lower, left, load, lower=1, diag=1) for load in loads)
        return np.array([self._triangular(upper, right, load) for load in halfway])

    def _from_row(self, row: int) -> Array:
        """The band from this row down, without a copy."""
        return self._band[row : row - self._rows].reshape(-1, self._rows).T
