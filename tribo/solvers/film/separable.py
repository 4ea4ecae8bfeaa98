"""A liquid film whose gap is the same right across, solved mostly in its modes across.

In a run of rows that are full right across, each mode of such a film is a tridiagonal system of its own. The
longest run is eliminated in that way, and rows deep in a cavity are left out, so only the few rows about the
cavity's edge go to banded factors and active sets. The answer is `LiquidFilm`'s, to rounding.

The film is flat or cylindrical. Its pressure is held at its start and its end, and is zero at its high edge
and in a cavity. The low edge is a plane of symmetry. "Rows" are those between the start and the end.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs, dpttrf, dpttrs, dstev

from tribo.errors import ConvergenceError
from tribo.solvers.film.grid import Array

_MARGIN = 2  # rows that are kept on each side of the cavity's likely edge
_SHORTEST_RUN = 4
_ROUNDING = 1e-13  # of the highest pressure
# A ruptured node's diagonal is this much greater, which holds it at zero and leaves it its inflow's sign.
_HELD = np.array([1e140, 1.0])
_SINGULAR = "the film's equations are singular"


class TransverseModes:
    """The film's shapes across, from its cells' `widths` and the `steps` between its nodes."""

    def __init__(self, widths: Array, steps: Array) -> None:
        self.size, self.widths, ties = len(steps), widths[:-1], 1 / steps
        self._ties, self._own, root = ties[:-1], ties.copy(), np.sqrt(self.widths)
        self._own[1:] += self._ties
        values, vectors, _ = dstev(self._own / self.widths, self._ties / (root[:-1] * -root[1:]))
        self.shapes, self.flows = vectors / root[:, None], vectors * root[:, None]
        # A mode's diagonal, then its coupling to the next row, for a unit of each of a row's three terms.
        self.modal = np.zeros((2 * self.size, 3))
        self.modal[: self.size, 0], self.modal[: self.size, 1], self.modal[self.size :, 2] = 1.0, values, -1.0
        self._stencils: dict[int, Array] = {}

    def stencil(self, width: int) -> Array:
        """A row of nodes in LAPACK's band, for a unit of each of its three terms."""
        if width not in self._stencils:
            stencil = np.zeros((3, self.size, width + 1))
            stencil[0, :, 0], stencil[1, :, 0] = self.widths, self._own
            stencil[1, :-1, 1], stencil[2, :, self.size] = -self._ties, -self.widths
            self._stencils[width] = stencil.reshape(3, -1)
        return self._stencils[width]


def separable(
    modes: TransverseModes, along: Array, across: Array, dragged: Array, held: Array | None, cavitated: Array
) -> SeparableState:
    """The film, with Reynolds' condition. `cavitated` is a first guess, which changes only the time taken.

    `along` and `dragged` are each face's conductance and drag for a unit of width, and `across` is each
    node's conductance across, times the step. `held` is the pressure at the start and the end.
    """
    # A row's three terms: its links along, its links across, and its link to the next row.
    terms = np.array([along[:-1] + along[1:], across[1:-1], along[1:]])
    load = (dragged[:-1] - dragged[1:])[:, None].dot(modes.widths[None])
    if held is not None:
        load[0] += along[0] * modes.widths * held[:-1]
        load[-1] += along[-1] * modes.widths * held[:-1]
    full, reach = ~cavitated[1:-1, :-1], _MARGIN
    barred: Array | None = None
    while True:  # each pass takes ruptured rows out of the run, or keeps more rows of the cavity
        full |= load > 0  # such a node is full in the end, so no row that is left out has one
        system = _CondensedSystem(modes, terms, full, barred, reach)
        factor, free, pressure = system.settle(load, full)
        full[system.kept] = free.reshape(-1, modes.size)
        if (lowest := pressure.min()) < 0 and lowest < -_ROUNDING * pressure.max():
            negative = pressure[1:-1, :-1] < 0
            full &= ~negative
            barred = np.logical_or(negative.any(axis=1), False if barred is None else barred)
        elif any(1 in full[row].tobytes() for row in system.fringe):
            reach *= 2
        else:
            break
    if lowest < 0:
        np.maximum(pressure, 0.0, out=pressure)
    elif np.isnan(lowest):
        raise ConvergenceError(_SINGULAR)
    if held is not None:
        pressure[0] = pressure[-1] = held
    cavitated = np.zeros(pressure.shape, dtype=bool)
    np.logical_not(full, out=cavitated[1:-1, :-1])
    return SeparableState(pressure, cavitated, system, factor, full)


@dataclass(eq=False, slots=True)
class SeparableState:
    """A solved film: its `pressure`, and a mask of the `cavitated` nodes."""

    pressure: Array
    cavitated: Array
    _system: _CondensedSystem
    _factor: Array
    _full: Array

    def respond(self, inflows: Array, leak: Array | None = None) -> Array:
        """As `LiquidState.respond`, for a stack of fields."""
        system, factor = self._system, self._factor
        if leak is not None:
            leak = leak[1:-1, :-1] * self._full
            if np.count_nonzero(leak[system.run]):
                barred = leak.sum(axis=1) > 0
                system = _CondensedSystem(system.modes, system.terms, self._full, barred, _MARGIN)
            factor = system.factor(self._full.take(system.kept, 0).ravel(), leak.take(system.kept, 0).ravel())
        kept, modal = system.condense(inflows[:, 1:-1, :-1])
        return system.expand(_back(factor, kept.reshape(len(kept), -1)).reshape(kept.shape), modal)


class _CondensedSystem:
    """The `run` of rows that is eliminated, the rows that are `kept`, and their band with the run's effect.

    `fringe` are the kept rows next to those that are left out, and must stay ruptured.
    """

    def __init__(
        self, modes: TransverseModes, terms: Array, full: Array, barred: Array | None, reach: int
    ) -> None:
        self.modes, self.terms, size = modes, terms, modes.size
        filled = full.dot(_ones(size))
        self.run = run = _longest(filled == size if barred is None else (filled == size) & ~barred)
        rows, self.fringe = _near(filled.astype(bool).tobytes(), reach)
        rows[run] = bytes(run.stop - run.start)
        is_kept = np.frombuffer(rows, dtype=bool)
        (self.kept,) = is_kept.nonzero()
        # The run's neighbours: each one's place among the kept rows, the run's row beside it, and their link.
        place, self._sides = rows.count(1, 0, run.start), []
        if run.start:
            self._sides.append((place - 1, 0, terms[2, run.start - 1]))
        if 0 < run.stop < len(rows):
            self._sides.append((place, -1, terms[2, run.stop - 1]))
        own = terms.copy()
        own[2, :-1] *= is_kept[1:]
        width = size * (len(self._sides) or 1)
        self._band = own.take(self.kept, 1).T.dot(modes.stencil(width)).reshape(-1, width + 1)
        if run.stop:
            self._eliminate(width)

    def _eliminate(self, width: int) -> None:
        """Factors the run, mode after mode, and takes its Schur complement from its neighbours' band."""
        size, flows = self.modes.size, self.modes.flows
        matrix = self.modes.modal.dot(self.terms[:, self.run])
        matrix[size:, -1] = 0.0
        diagonal, couplings = matrix.reshape(2, -1)
        self._pivots, self._couplings, info = dpttrf(diagonal, couplings[:-1], 1, 1)
        if info:
            raise ConvergenceError(_SINGULAR)
        for place, end, link in self._sides:
            # With these strides, the band's rows for this neighbour are the upper triangle of its blocks.
            blocks = self._band.ravel()[place * size * (width + 1) :][: size * width].reshape(size, width)
            if end:
                echo = 1 / self._pivots.reshape(size, -1)
            else:
                unit = np.zeros((size, matrix.shape[1]))
                unit[:, 0] = 1.0
                echo = self._solved(unit)
                if width > size:
                    blocks[:, size:] -= (flows * (link * self._sides[1][2] * echo[:, -1])).dot(flows.T)
            blocks[:, :size] -= (flows * (link * link * echo[:, end])).dot(flows.T) * _upper(size)

    def _solved(self, modal: Array) -> Array:
        loads = modal.reshape(-1, len(self._pivots)).T
        return dpttrs(self._pivots, self._couplings, loads)[0].T.reshape(modal.shape)

    def condense(self, loads: Array) -> tuple[Array, Array]:
        """The kept rows' loads with what the run passes on, and the run's by mode. Loads may be stacked."""
        kept = loads[..., self.kept, :]
        modal = self.modes.shapes.T @ loads[..., self.run, :].swapaxes(-1, -2)
        if self._sides:
            alone = self._solved(modal)
            for place, end, link in self._sides:
                kept[..., place, :] += alone[..., end].dot(self.modes.flows.T) * link
        return kept, modal

    def expand(self, kept: Array, modal: Array) -> Array:
        """The pressure at every node, from that in the kept rows."""
        modes = self.modes
        found = np.zeros((*kept.shape[:-2], self.terms.shape[1] + 2, modes.size + 1))
        rows = found[..., 1:-1, :-1]
        rows[..., self.kept, :] = kept
        for place, end, link in self._sides:
            modal[..., end] += kept[..., place, :].dot(modes.flows) * link
        if self.run.stop:
            np.matmul(self._solved(modal).swapaxes(-1, -2), modes.shapes.T, out=rows[..., self.run, :])
        return found

    def factor(self, free: Array, leak: Array | None = None) -> Array:
        """The Cholesky factor of the kept rows, whose other nodes are ruptured."""
        band = self._band.copy()
        diagonal = band[:, 0]
        diagonal *= _HELD.take(free.view(np.uint8))
        if leak is not None:
            diagonal += leak
        if len(band) and dpbtrf(band.T, 1, band.shape[1], 1)[1]:
            raise ConvergenceError(_SINGULAR)
        return band

    def settle(self, load: Array, full: Array) -> tuple[Array, Array, Array]:
        """Active sets among the kept rows: their factor, their free nodes, and the pressure everywhere.

        The matrix is an M-matrix, so after one pass the full film only grows.
        """
        kept, modal = self.condense(load)
        free, load = full.take(self.kept, 0).ravel(), kept.ravel()
        for attempt in range(len(free) + 2):
            factor = self.factor(free)
            found = _back(factor, load)
            wanted = (found >= 0) | free if attempt else found >= 0
            if wanted.tobytes() == free.tobytes():
                return factor, free, self.expand((found * free).reshape(kept.shape), modal)
            free = wanted
        raise ConvergenceError("the film's cavitated region did not settle")


def _back(factor: Array, loads: Array) -> Array:
    return dpbtrs(factor.T, loads.T, 1)[0].T if len(factor) else loads


def _longest(whole: Array) -> slice:
    """The longest run of whole rows, less a margin where it meets others; empty if it is too short."""
    marks = whole.tobytes()
    longest = max(marks.split(b"\0"), key=len)
    first = marks.index(longest)
    end = first + len(longest)
    first, end = first + _MARGIN * (first > 0), end - _MARGIN * (end < len(marks))
    return slice(first, end) if end - first >= _SHORTEST_RUN else slice(0, 0)


def _near(wet: bytes, reach: int) -> tuple[bytearray, list[int]]:
    """Marks the rows within `reach` of one with a full node, and lists those that border unmarked rows."""
    rows, fringe, count = bytearray(b"\1" * len(wet)), [], len(wet)
    end = 0
    while (dry := wet.find(0, end)) >= 0:
        end = wet.find(1, dry) % (count + 1)
        first, last = dry + reach * (dry > 0), end - reach * (end < count)
        if first < last:
            rows[first:last] = bytes(last - first)
            fringe += [row for row in (first - 1, last) if 0 <= row < count]
    return rows, fringe


@lru_cache(maxsize=8)
def _ones(size: int) -> Array:
    return np.ones(size)


@lru_cache(maxsize=8)
def _upper(size: int) -> Array:
    return np.triu(np.ones((size, size)))
