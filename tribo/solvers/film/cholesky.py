"""The banded Cholesky factor of a liquid film, over its full nodes only.

A band has a row for each unknown: its diagonal, then its couplings to the next few. When the rupture moves,
the factor's rows before the change stay as they are, so only the rest are made again.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs

from tribo.errors import ConvergenceError
from tribo.solvers.film.grid import Array


@dataclass(frozen=True, eq=False)
class Cholesky:
    """`rows` covers the unknowns from `first`, the first that is full, to the last that is."""

    band: Array
    full: Array
    first: int
    rows: Array

    @classmethod
    def of(cls, band: Array, full: Array, like: Cholesky | None = None, changed: int = 0) -> Cholesky:
        """`like` is a factor whose band and full nodes are the same before the unknown `changed`."""
        if not full.any():
            return cls(band, full, 0, band[:0])
        first, last, width = int(full.argmax()), len(full) - int(full[::-1].argmax()), band.shape[1] - 1
        kept = (
            min(changed, last, first + len(like.rows)) - width - first if like and like.first == first else 0
        )
        kept = kept if kept >= width else 0
        rows, start = np.empty((last - first, width + 1)), first + kept
        # A ruptured unknown is cut loose from its neighbours.
        marks = np.zeros(last - start + width)
        marks[: last - start] = full[start:last]
        ahead = np.ndarray((last - start, width + 1), float, marks, 0, (marks.itemsize,) * 2)
        np.multiply(band[start:last], ahead, out=rows[kept:])
        rows[kept:][~full[start:last]] = _loose(width)
        if like and kept:
            rows[:kept] = like.rows[:kept]
            low, high = _triangle(width)
            reach = np.zeros((width, width))
            reach[low, high] = rows[kept - width + high, width + low - high]
            rows[kept + low, high - low] -= (reach @ reach.T)[low, high]
        if dpbtrf(rows[kept:].T, lower=1, overwrite_ab=1)[1]:
            raise ConvergenceError("the film's equations are singular")
        return cls(band, full, first, rows)

    def solve(self, loads: Array) -> Array:
        """For one load, or for one in each row. Ruptured unknowns are 0."""
        found, span = loads * self.full, slice(self.first, self.first + len(self.rows))
        if len(self.rows):
            found[..., span] = dpbtrs(self.rows.T, found[..., span].T, lower=1)[0].T
        return found


@lru_cache(maxsize=8)
def _loose(width: int) -> Array:
    return np.eye(1, width + 1)


_triangle = lru_cache(maxsize=8)(np.triu_indices)
