"""The finite-volume network: links between neighbouring nodes, and a numbering that keeps the band narrow."""

from __future__ import annotations

import copy

import numpy as np

from tribo.solvers.film.grid import Array, Grid


class Network:
    """Each link carries the flow through one face, from its `left` node to its `right`.

    The first `count_along` links run along; the rest run across. For each link, `opening` is the face's
    length over the distance between the nodes, and `sweep` is the integral of r dy over the face (zero
    across). Nodes that are not `held` are the unknowns; all nodes at a pole share one.
    """

    def __init__(self, grid: Grid, held: Array) -> None:
        self._measure(grid)
        self.held = grid.flat(held).astype(bool)
        nx, ny = grid.shape
        node = np.arange(nx * ny).reshape(nx, ny)
        faces = np.arange(len(grid.steps))
        self.count_along = len(faces) * ny
        self.left = np.concatenate([node[faces].ravel(), node[:, :-1].ravel()])
        self.right = np.concatenate([node[(faces + 1) % nx].ravel(), node[:, 1:].ravel()])
        self._number(node)
        self.origin: Network | None = None  # the network that this one was `moved` from

    def moved(self, grid: Grid) -> Network:
        """The same links and unknowns, on a grid of the same shape."""
        other = copy.copy(self)
        other._measure(grid)
        other.origin = self.origin or self
        return other

    def _measure(self, grid: Grid) -> None:
        self.grid, self.area = grid, grid.area.ravel()
        y, (width_x, width_y) = grid.across, grid.widths
        along = width_y / np.where(grid.poles, 1.0, grid.radius(y)) / grid.steps[:, None]
        across = width_x[:, None] * (grid.radius((y[:-1] + y[1:]) / 2) / (y[1:] - y[:-1]))
        self.opening = np.concatenate([along.ravel(), across.ravel()])
        self.sweep = np.zeros(len(self.opening))
        self.sweep[: along.size].reshape(along.shape)[...] = grid.strips

    def _number(self, node: Array) -> None:
        """Set `number` (each node's unknown; `size` where it is held) and `nodes` (each unknown's node)."""
        grid = self.grid
        nx, ny = grid.shape
        owner = np.where(grid.poles, node[0], node).ravel()
        if grid.poles.any() or nx < ny * (1 if grid.period is None else 2):
            order = node.T.ravel()
        elif grid.period is None or self.held[:ny].all() or self.held[-ny:].all():
            order = node.ravel()
        else:  # 0, last, 1, last - 1 ...: neighbours round the ring stay within two rows of each other
            order = node[np.argsort(np.minimum(2 * np.arange(nx), 2 * (nx - np.arange(nx)) - 1))].ravel()
        self.nodes = order[(~self.held & (owner == node.ravel()))[order]]
        self.size = len(self.nodes)
        if not self.size:
            raise ValueError("every node of the film is held")
        number = np.full(nx * ny, self.size)
        number[self.nodes] = np.arange(self.size)
        self.number = number[owner]
        self.first, self.second = self.number[self.left], self.number[self.right]

    def mean(self, field: Array | float) -> Array | float:
        """A number, or a field's mean on each link."""
        if isinstance(field, float) or np.ndim(field) == 0:
            return field
        values = self.grid.flat(field)
        return (values[self.left] + values[self.right]) / 2

    def net(self, flow: Array) -> Array:
        """The flow out of each node's control volume through its links."""
        count = len(self.area)
        return np.bincount(self.left, flow, count) - np.bincount(self.right, flow, count)

    def gather(self, values: Array) -> Array:
        """Nodal values summed onto the unknowns."""
        if values.dtype.kind == "c":
            return self.gather(values.real) + 1j * self.gather(values.imag)
        return np.bincount(self.number, values, self.size + 1)[:-1]

    def scatter(self, values: Array) -> Array:
        """The unknowns' values (on the last axis) at the nodes, with zero where held."""
        padded = np.zeros((*values.shape[:-1], self.size + 1), dtype=values.dtype)
        padded[..., :-1] = values
        return padded.take(self.number, axis=-1)

    def split(self, flow: Array) -> tuple[Array, Array]:
        """Link flows as two arrays: from node [i, j] to [i + 1, j], and from [i, j] to [i, j + 1]."""
        nx, ny = self.grid.shape
        return flow[: self.count_along].reshape(-1, ny), flow[self.count_along :].reshape(nx, ny - 1)

    def join(self, along: Array | float, across: Array | float) -> Array:
        """The reverse of `split`: one value for each link, from two arrays that broadcast to its shapes."""
        values = np.empty(len(self.left))
        for part, given in zip(self.split(values), (along, across), strict=True):
            part[...] = given
        return values
