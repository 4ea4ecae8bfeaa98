"""A network of heat flows as a matrix: banded, but for a border of a few nodes that touch many others."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.banded import BandedLU
from tribo.solvers.film.grid import Array


class HeatFlowPattern:
    """Collects heat flows among `size` unknowns and two sinks after them.

    Every pass must add the same nodes in the same order, as only the first pass's are stored. The first
    `banded` unknowns are linked only to near neighbours.
    """

    def __init__(self, size: int, banded: int) -> None:
        self.size, self.banded = size, int(banded)
        self._nodes: list[tuple[Array, ...]] = []
        self._weights: list[Array] = []
        self._band = np.empty(0)

    def carry(self, start: Any, end: Any, weight: Array, at: Any = None) -> None:
        """Heat goes from `start` to `end` at `weight` times the rise at `at`, by default `start`."""
        if len(self._nodes) == len(self._weights):
            self._nodes.append(np.broadcast_arrays(start, end, start if at is None else at))
        shape = self._nodes[len(self._weights)][0].shape
        self._weights.append((weight if weight.shape == shape else np.broadcast_to(weight, shape)).ravel())

    def links(self) -> HeatFlows:
        """The flows that were added since the last call."""
        weight, self._weights = np.concatenate(self._weights), []
        return HeatFlows(self, weight, *self._ends)

    def blank(self, count: int) -> Array:
        """Zeros for a band. The memory is reused, as allocating it takes longer than factoring it."""
        if len(self._band) < count:
            self._band = np.empty(count)
        self._band[:count] = 0.0
        return self._band[:count]

    @cached_property
    def _ends(self) -> list[Array]:
        return [np.concatenate([part.ravel() for part in parts]) for parts in zip(*self._nodes, strict=True)]


@dataclass(frozen=True)
class HeatFlows:
    pattern: HeatFlowPattern
    weight: Array
    start: Array
    end: Array
    at: Array

    def leaving(self, rises: Array) -> Array:
        """The heat that leaves each unknown, and then each of the two sinks."""
        flow, count = self.weight * rises[self.at], self.pattern.size + 2
        return np.bincount(self.start, flow, count) - np.bincount(self.end, flow, count)

    def solver(self, diagonal: Array) -> Callable[[Array], Array]:
        """Factors the matrix with `diagonal` added: the band by LU, the border by its Schur complement.

        The pattern's previous solver is overwritten, and must not be used again.
        """
        size, inner, every = self.pattern.size, self.pattern.banded, np.arange(self.pattern.size)
        used = np.flatnonzero(self.weight)
        start, end, at, weight = (part[used] for part in (self.start, self.end, self.at, self.weight))
        own, far = start == at, start != at
        diagonal = diagonal + np.bincount(at, weight * own, size)
        rows, columns = np.concatenate([start[far], end, every]), np.concatenate([at[far], at, every])
        values = np.concatenate([weight[far], -weight, diagonal])
        within = np.maximum(rows, columns) < inner
        row, column = rows[within], columns[within]
        below, above = int((row - column).max()), int((column - row).max())
        height = 2 * below + above + 1
        band = self.pattern.blank((inner + 1) * height)
        np.add.at(band, column * (height - 1) + row + (below + above), values[within])
        factors = BandedLU(band, below, above)

        border = np.flatnonzero(~within & (rows < size))
        rows, columns, values = rows[border], columns[border], values[border]
        right = rows < inner
        touched, place = np.unique(columns[right] - inner, return_inverse=True)
        side = (
            np.bincount(place * inner + rows[right], values[right], len(touched) * inner).reshape(-1, inner).T
        )
        bottom = np.bincount(
            (rows[~right] - inner) * size + columns[~right], values[~right], (size - inner) * size
        )
        bottom = bottom.reshape(-1, size)
        side = factors.solve(side)
        corner = bottom[:, inner:].copy()
        corner[:, touched] -= bottom[:, :inner] @ side
        if not np.isfinite(corner).all():
            raise ConvergenceError("the film's heat has nowhere to go")
        inverse = np.linalg.inv(corner)

        def solve(heat: Array) -> Array:
            first = factors.solve(heat[:inner])
            border = inverse @ (heat[inner:] - bottom[:, :inner] @ first)
            return np.concatenate([first - side @ border[touched], border])

        return solve
