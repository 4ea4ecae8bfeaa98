"""The banded Cholesky factor of a liquid film, over its full nodes only.

Stretches of full film with a cavity between them are factored separately. When the rupture moves, the rows
before the change stay as they are, so only the rest are factored again.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs

from tribo.errors import ConvergenceError
from tribo.solvers.film.grid import Array

_LEAST_CAVITY = 100  # ruptured unknowns in a row, beyond the band's width, that are worth leaving out


@dataclass(frozen=True, eq=False)
class SymmetricBand:
    """A symmetric matrix. `couplings[k, i]` is its entry for unknowns i and i + `offsets[k]`, which rise."""

    diagonal: Array
    offsets: list[int]
    couplings: Array

    @property
    def width(self) -> int:
        return self.offsets[-1] if self.offsets else 0

    def inflow(self, load: Array, values: Array) -> Array:
        """The `load` on each unknown, with what its neighbours' `values` bring to it."""
        total = load.copy()
        for offset, entries in zip(self.offsets, self.couplings, strict=True):
            total[:-offset] -= entries[:-offset] * values[offset:]
            total[offset:] -= entries[:-offset] * values[:-offset]
        return total

    def fill(self, rows: Array, full: Array, start: int) -> None:
        """Writes LAPACK's rows over zeros, from the unknown `start`. A ruptured one is uncoupled."""
        end = start + len(rows)
        marks = full[start:end]
        rows[:, 0] = np.where(marks, self.diagonal[start:end], 1.0)
        for offset, entries in zip(self.offsets, self.couplings, strict=True):
            if offset < len(rows):
                rows[:-offset, offset] = entries[start : end - offset] * (marks[:-offset] & marks[offset:])


@dataclass(frozen=True, eq=False)
class BandedCholesky:
    """`stretches` holds the factor's rows for each stretch of full film, by its first unknown."""

    band: SymmetricBand
    full: Array
    stretches: dict[int, Array]

    @classmethod
    def of(cls, band: SymmetricBand, full: Array) -> BandedCholesky:
        return cls(band, full, {first: _factor(band, full, first, end) for first, end in _spans(band, full)})

    def amended(self, band: SymmetricBand, full: Array, changed: Array) -> BandedCholesky:
        """The factor for a diagonal and full nodes that differ from these only where `changed` is true."""
        stretches = {}
        for first, end in _spans(band, full):
            rows, here = self.stretches.get(first), changed[first:end]
            same = int(here.argmax())
            same = same if here[same] else end - first
            if rows is None or not same == len(rows) == end - first:
                rows = _factor(band, full, first, end, None if rows is None else rows[:same])
            stretches[first] = rows
        return BandedCholesky(band, full, stretches)

    def solve(self, loads: Array) -> Array:
        """For one load, or for one in each row. Ruptured unknowns are 0."""
        found = loads * self.full
        for first, rows in self.stretches.items():
            part = found[..., first : first + len(rows)]
            part[...] = dpbtrs(rows.T, part.T, lower=1, overwrite_b=1)[0].T
        return found


def _spans(band: SymmetricBand, full: Array) -> list[tuple[int, int]]:
    """Where each stretch of full film starts, and where it has ended."""
    (places,) = full.nonzero()
    if not len(places):
        return []
    edges = [int(places[0])]
    if places[-1] - places[0] - len(places) >= _LEAST_CAVITY:
        for last in (places[1:] - places[:-1] > band.width + _LEAST_CAVITY).nonzero()[0]:
            edges += [int(places[last]) + 1, int(places[last + 1])]
    edges.append(int(places[-1]) + 1)
    return list(zip(edges[::2], edges[1::2], strict=True))


def _factor(band: SymmetricBand, full: Array, first: int, end: int, known: Array | None = None) -> Array:
    """One stretch's rows. `known` are those of another factor, as far as its matrix is the same."""
    width = band.width
    kept = len(known) - width if known is not None and len(known) >= 2 * width else 0
    rows = np.zeros((end - first, width + 1))
    band.fill(rows[kept:], full, first + kept)
    if known is not None and kept:
        rows[:kept] = known[:kept]
        square, behind, ahead = _corner(width)
        flat, reach = rows[kept - width :].ravel(), np.zeros((width, width))
        reach.ravel()[square] = flat[behind]
        flat[ahead] -= (reach @ reach.T).ravel()[square]
    if dpbtrf(rows[kept:].T, lower=1, overwrite_ab=1)[1]:
        raise ConvergenceError("the film's equations are singular")
    return rows


@lru_cache(maxsize=8)
def _corner(width: int) -> tuple[Array, Array, Array]:
    """An upper triangle's flat places: in a square, in the last rows that are kept, and in those after."""
    low, high = np.triu_indices(width)
    behind, ahead = high * (width + 1) + width + low - high, (width + low) * (width + 1) + high - low
    return low * width + high, behind, ahead
