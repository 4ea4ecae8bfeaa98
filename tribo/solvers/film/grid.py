"""Grids for a film on a surface of revolution, and their control volumes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Fields = Sequence[Array] | Array
Geometry = Literal["planar", "polar", "cylindrical", "spherical"]
Edge = Literal["start", "end", "low", "high"]

_EDGES: dict[str, Any] = {"start": np.s_[0, :], "end": np.s_[-1, :], "low": np.s_[:, 0], "high": np.s_[:, -1]}


@dataclass(frozen=True, eq=False)
class Grid:
    """Nodes at every pair of `along` (x, the direction of sliding) and `across` (y).

    Fields are arrays of shape ``(len(along), len(across))``. Distance is ds² = r(y)² dx² + dy²:

    ===========  =========  =======================================  =========
    geometry     along      across                                   r(y)
    ===========  =========  =======================================  =========
    planar       a length   a length                                 1
    cylindrical  the angle  the axial position, in radii             1
    polar        the angle  the radius, which may start at 0         y
    spherical    the angle  the angle from the pole of a unit sphere sin(y)
    ===========  =========  =======================================  =========

    With a `period`, the last node along is followed by the first: do not repeat it. One node in a direction
    means that nothing varies that way; the film is then one unit wide, or one period.

    >>> disc = Grid(np.zeros(1), np.linspace(0, 1, 5), "polar", period=2 * np.pi)
    >>> round(float(disc.area.sum()), 6)
    3.141593
    """

    along: Array
    across: Array
    geometry: Geometry = "planar"
    period: float | None = None

    def __post_init__(self) -> None:
        if not np.concatenate([self.steps, self.across[1:] - self.across[:-1]]).min(initial=1.0) > 0:
            raise ValueError("a grid's nodes must rise, and must span less than its period")

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.along), len(self.across)

    @property
    def x(self) -> Array:
        """`along` as a column, to broadcast against `y`."""
        return self.along[:, None]

    @property
    def y(self) -> Array:
        """`across` as a row, to broadcast against `x`."""
        return self.across[None, :]

    def radius(self, across: Array) -> Array:
        """r(y): the length of a unit step along."""
        if self.geometry == "polar":
            return across
        return np.sin(across) if self.geometry == "spherical" else np.ones_like(across)

    @cached_property
    def poles(self) -> Array:
        """Which rows across have shrunk to a point."""
        radius = self.radius(self.across)
        return radius <= 1e-14 * radius.max()

    @cached_property
    def steps(self) -> Array:
        """The step from each node along to the next, round the seam if there is a period."""
        if self.period is None:
            return self.along[1:] - self.along[:-1]
        return np.diff(self.along, append=self.along[0] + self.period)

    @cached_property
    def widths(self) -> tuple[Array, Array]:
        """The control volumes' extents in x and in y; their faces lie midway between nodes."""
        along = cell_widths(self.steps) if self.period is None else (self.steps + np.roll(self.steps, 1)) / 2
        return along, cell_widths(self.across[1:] - self.across[:-1])

    @cached_property
    def strips(self) -> Array:
        """The integral of r dy over each control volume."""
        y = self.across
        if len(y) == 1 or self.geometry in ("planar", "cylindrical"):
            return self.radius(y) * self.widths[1]
        faces = np.concatenate([y[:1], (y[:-1] + y[1:]) / 2, y[-1:]])
        width = self.widths[1]
        chord = width if self.geometry == "polar" else 2 * np.sin(width / 2)
        return self.radius((faces[:-1] + faces[1:]) / 2) * chord

    @cached_property
    def area(self) -> Array:
        """The exact area of each control volume."""
        return self.widths[0][:, None] * self.strips

    @cached_property
    def weights(self) -> Array:
        """The trapezoid rule's weights for an integral over the surface."""
        return self.widths[0][:, None] * (self.widths[1] * self.radius(self.across))

    def integrate(self, field: Array) -> Any:
        """The trapezoid integral over the surface of a field, or of each in a stack."""
        return (field * self.weights).sum(axis=(-2, -1))

    def edges(self, *names: Edge) -> Array:
        """A mask of edges: `start` and `end` are the first and last along, `low` and `high` across."""
        mask = np.zeros(self.shape, dtype=bool)
        for name in names:
            mask[_EDGES[name]] = True
        return mask

    def flat(self, field: Array | float) -> Array:
        """A number or a field that broadcasts to the grid, as one value for each node."""
        values = np.empty(self.shape)
        values[...] = field
        return values.ravel()


def cell_widths(steps: Array) -> Array:
    """The control volumes of a line of nodes."""
    if not len(steps):
        return np.ones(1)
    return np.concatenate([steps[:1], steps[:-1] + steps[1:], steps[-1:]]) / 2


def stretched(start: float, end: float, cells: int, first: float = 1.0, last: float = 1.0) -> Array:
    """Nodes whose end cells tend to `first` and `last` times the mean size (both at most 1).

    The map is Vinokur's two-sided tanh. It does not depend on `cells`, so refinement keeps second order.

    >>> stretched(0, 1, 4, last=0.25).round(3).tolist()
    [0.0, 0.317, 0.667, 0.896, 1.0]
    """
    share = np.arange(cells + 1) / cells
    target = 1 / math.sqrt(first * last)
    if target > 1 + 1e-9:
        rate = min(math.sqrt(6 * (target - 1)), 2 * math.log(2 * target) + 1)
        for _ in range(12):  # Newton on ln(sinh(rate) / rate) = ln(target), from above
            rate -= (step := math.log(math.sinh(rate) / (rate * target)) / (1 / math.tanh(rate) - 1 / rate))
            if abs(step) < 1e-9 * rate:
                break
        share = (1 + np.tanh(rate * (share - 0.5)) / math.tanh(rate / 2)) / 2
    skew = math.sqrt(last / first)
    nodes = start + (end - start) * share / (skew + (1 - skew) * share)
    nodes[0], nodes[-1] = start, end
    return nodes
