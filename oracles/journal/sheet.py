"""The pressure in one sheet of oil, in SI, with nothing from tribo.

Each node's cell balances its flows. Per width they are  dragged * fill - mobility * dp/dx  round the bearing,
and  -mobility * dp/dz  along it. A node is either full, and its pressure is unknown, or ruptured at the
floor. Under Reynolds' condition a ruptured node has no equation; with `conserving` its fill is unknown.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_banded, solveh_banded

Array = np.ndarray
Links = tuple[
    Array, Array
]  # of each link between nodes: the flow that the journal drags, and the conductance


def middles(values: Array) -> Array:
    return (values[1:] + values[:-1]) / 2


def to_nodes(spans: Array) -> Array:
    """Gives each node half of the span on either side of it."""
    return np.convolve(spans, [0.5, 0.5])


@dataclass(frozen=True)
class Pressure:
    """At the nodes, and through the faces between them. A ring's last node repeats its first."""

    pressure: Array
    fill: Array
    full: Array
    pushed: Array
    dragged: Array
    sideways: Array


class Sheet:
    """`around` and `axial` are the nodes' places. `held` is the pressure where there is one, or else nan.

    It has one row less than `around` in a ring. `full` is kept from solve to solve.
    """

    def __init__(
        self, around: Array, axial: Array, held: Array, conserving: bool, floor: float = 0.0
    ) -> None:
        self.around, self.axial, self.held = around, axial, held
        self.conserving, self.floor, self.held_lack = conserving, floor, np.zeros(held.shape)
        self.full: Array | None = None
        self.lengths, self.widths = to_nodes(np.diff(around)), to_nodes(np.diff(axial))
        count, rows = held.shape
        column = np.arange(len(around)) % count
        if count < len(around):  # numbered from both sides in turn, a ring's matrix stays banded
            column = np.minimum(2 * column, 2 * (count - column) - 1)
        number = self.number = column[:, None] * rows + np.arange(rows)
        self.first = np.concatenate([number[:-1].ravel(), number[:, :-1].ravel()])
        self.second = np.concatenate([number[1:].ravel(), number[:, 1:].ravel()])
        self.band = int(np.abs(self.first - self.second).max())

    def links(self, dragged: Array, mobility: Array, axial_mobility: Array) -> Links:
        """The first two are at the faces round the bearing, and the third at those along it."""
        along = mobility * self.widths / np.diff(self.around)[:, None]
        across = axial_mobility * self.lengths[:, None] / np.diff(self.axial)
        return np.append(dragged * self.widths, np.zeros(across.size)), np.append(along, across)

    def solve(self, links: Links, swelling: Array | float = 0.0) -> Pressure:
        """`swelling` is dh/dt, under Reynolds' condition."""
        held = self._flat(self.held - self.floor)
        free, known, lacking = np.isnan(held), np.nan_to_num(held), self._flat(self.held_lack)
        source = self._cells(swelling)
        wanted = -source - self._outflow(links, known, lacking)
        full = wanted > 0 if self.full is None else self._flat(self.full) > 0
        for _ in range(2000):
            pressed, emptied = free & full, free & ~full & self.conserving
            found = self._solve(links, pressed, emptied, wanted)
            above, lack = known + found * pressed, lacking + found * emptied
            surplus = (
                -lack if self.conserving else -(source + self._outflow(links, above, lack)) / links[0].max()
            )
            full = free & np.where(pressed, above >= 0, surplus > 1e-12)
            if (full == pressed).all():
                break
        else:
            raise RuntimeError("the rupture did not settle")
        number = self.number
        self.full, pressure, fill = pressed[number], above[number], 1 - lack[number]
        dragged, pushed = links[0], links[1] * (above[self.first] - above[self.second])
        faces = number[1:].size
        return Pressure(
            pressure + self.floor, fill, self.full, pushed[:faces].reshape(fill[1:].shape),
            dragged[:faces].reshape(fill[1:].shape) * fill[:-1], pushed[faces:].reshape(len(fill), -1),
        )  # fmt: skip

    def shaken(
        self, state: Pressure, links: Links, change: Links, gap: Array, move: Array, whirl: float
    ) -> Array:
        """The pressure's complex amplitude in a conserving film, for a small harmonic `move` of the gap.

        `change` is what the move does to the links. A node's fill is that at its downstream face, so the
        void is stored half in its own cell and half in the next.
        """
        above, lack = self._flat(state.pressure - self.floor), self._flat(1 - state.fill)
        free = np.isnan(self._flat(self.held))
        pressed = self._flat(state.full) > 0
        behind = np.concatenate([state.fill[-2:-1], state.fill[:-1]])
        wanted = -self._outflow(change, above, lack) - 1j * whirl * self._cells(
            move * (state.fill + behind) / 2
        )
        topped = ~free * lack * self._flat(move / gap)  # a part-full groove keeps the depth of its void
        wanted -= self._outflow((links[0], 0 * links[1]), above, 1 - topped)
        half = -0.5j * whirl * self._cells(gap)
        found = self._solve(links, pressed, free & ~pressed, wanted, half)
        return (found * pressed)[self.number]

    def start_from(self, coarse: Sheet) -> None:
        """Takes the rupture from the same sheet on another grid."""
        if coarse.full is not None:
            i, j = (
                np.rint(np.linspace(0, old - 1, new)).astype(int)
                for old, new in zip(coarse.number.shape, self.number.shape, strict=True)
            )
            self.full = (coarse.full | (coarse._flat(coarse.held) > 0)[coarse.number])[np.ix_(i, j)]

    def _outflow(self, links: Links, above: Array, lack: Array) -> Array:
        flow = links[0] * (1 - lack[self.first]) + links[1] * (above[self.first] - above[self.second])
        return np.bincount(self.first, flow, above.size) - np.bincount(self.second, flow, above.size)

    def _solve(
        self, links: Links, pressed: Array, emptied: Array, wanted: Array, half: Array | None = None
    ) -> Array:
        first, second, band, size = self.first, self.second, self.band, wanted.size
        solved, upper = pressed | emptied, band if self.conserving else 0
        matrix = np.zeros((size, upper + band + 1), wanted.dtype).T

        def add(row: Array, column: Array, value: Array) -> None:
            kept = np.flatnonzero((value != 0) & solved[row] & (row - column >= -upper))
            place = column[kept] * (upper + band) + upper + row[kept]
            np.add.at(matrix.T.ravel(), place, value[kept].astype(wanted.dtype))

        for row, sign in ((first, 1), (second, -1)):
            add(row, first, sign * (links[1] * pressed[first] - links[0] * emptied[first]))
            add(row, second, -sign * links[1] * pressed[second])
        if half is not None:
            behind, ahead = self.number[:-1].ravel(), self.number[1:].ravel()
            for column in (behind, ahead):
                add(ahead, column, half[ahead] * emptied[column])
        matrix[upper, ~solved] = links[0].max()
        if self.conserving:
            return solve_banded((band, band), matrix, wanted * solved, True, True, check_finite=False)
        return solveh_banded(matrix, wanted * solved, True, True, lower=True, check_finite=False)

    def _cells(self, per_area: Array | float) -> Array:
        return np.bincount(self.number.ravel(), (per_area * np.outer(self.lengths, self.widths)).ravel())

    def _flat(self, values: Array) -> Array:
        flat = np.empty(self.held.size)
        flat[self.number[: len(values)]] = values
        return flat
