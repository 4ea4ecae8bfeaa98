"""In a large motion a closing film resists more than an opening one, so the full Reynolds equation is needed:

    div(p h^3 grad p) = d(p h)/dt        (Miller & Green, Eq. 2)

The scales are those of `exact`. The film is h = 1 + x r^n cos(n theta), and the unknown at each inner node
is the excess of gas, p h - 1: a sudden motion leaves it unchanged, and its rate is the net inflow.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from tribo.numerics.prony import Floats
from tribo.solvers.film.gas import GasFilm
from tribo.solvers.film.grid import Grid, stretched
from tribo.solvers.film.slip import flow_factor
from tribo.solvers.squeeze_film.exact import first_rate


def graded_radii(order: int, ratio: float, squeeze_number: float, refinement: float) -> Floats:
    """Nodes that resolve the edge layers, which are 1 / sqrt(sigma) thick, and the flow into a small hole."""
    width = 1 - ratio
    outer = 1 / (1 + 0.5 * width * np.sqrt(squeeze_number))
    inner = min(outer, max(3 * ratio / width, 1e-3 if order else 0.0)) if ratio else 1.0
    cells = 4 * round(12 - 4 * np.log(min(inner, outer)))
    return stretched(ratio, 1.0, round(cells * refinement), inner, outer)


class NonlinearFilm:
    """An axial film is one radial line of nodes; a tilting one is half the circle, by symmetry."""

    def __init__(self, order: int, radii: Floats, half_cells: int, knudsen: float = 0.0) -> None:
        if order:
            grid = Grid(np.linspace(0, np.pi, half_cells + 1), radii, "polar")
        else:
            grid = Grid(np.zeros(1), radii, "polar", period=2 * np.pi)
        self.order = order
        self.first_rate = first_rate(order, float(radii[0]))
        self.fastest_rate = 4 / float(np.diff(radii).min()) ** 2
        held = grid.edges("low", "high") if radii[0] else grid.edges("high")
        self._film = GasFilm(grid, held, knudsen=knudsen)
        self._net = net = self._film.network
        self._shape = grid.flat((grid.y * np.cos(grid.x)) ** order)
        areas = net.gather(net.area)
        self._capacities = areas * flow_factor(knudsen)  # The film time already includes the slip at rest.
        self.size = net.size
        self.shape = self._shape[net.nodes]
        self.levers = (1 + order) * areas * self.shape
        links = np.arange(len(net.left))
        ends = np.concatenate([net.second, net.first]), np.tile(links, 2)
        # What each link's flow brings to each unknown. The last row would be the held nodes'.
        signs = np.repeat([1.0, -1.0], len(links))
        self._arrivals = sparse.csr_array((signs, ends), shape=(net.size + 1, len(links)))[:-1]

    def gauge(self, excess: Floats, displacement: Floats | float) -> Floats:
        """p - 1 at the inner nodes. Rows of `excess` may be a history, with one displacement each."""
        opening = np.multiply.outer(displacement, self.shape)
        return (excess - opening) / (1 + opening)

    def force(self, excess: Floats, displacement: Floats | float) -> Floats:
        """The force, or moment, on the inner nodes' cells (Eq. 10): on even nodes, the trapezoid rule."""
        return self.gauge(excess, displacement) @ self.levers

    def inflow(self, excess: Floats, displacement: Floats | float) -> Floats:
        """The rate of the excess. As for `gauge`, it may be a history."""
        flow = self._film.pressure_flow(*self._fields(excess, displacement))
        return (self._arrivals @ flow.T).T / self._capacities

    def slopes(self, excess: Floats, displacement: float) -> tuple[sparse.csc_array, Floats]:
        """The derivatives of `inflow` in the excess and in the displacement."""
        net = self._net
        state = self._film.linearise(*(f.reshape(net.grid.shape) for f in self._fields(excess, displacement)))
        rows, columns, by_pressure, by_gap = state.slopes()
        gap, pressure = state.gap.ravel()[columns], state.pressure.ravel()[columns]
        row, column = net.number[rows], net.number[columns]
        free = column < net.size
        by_displacement = (free * by_pressure * pressure / gap - by_gap) * self._shape[columns]
        free &= row < net.size
        values = -(by_pressure / gap)[free] / self._capacities[row[free]]
        matrix = sparse.csc_array((values, (row[free], column[free])), shape=(net.size, net.size))
        return matrix, np.bincount(row, by_displacement, net.size + 1)[:-1] / self._capacities

    def _fields(self, excess: Floats, displacement: Floats | float) -> tuple[Floats, Floats]:
        """The gap and the pressure at every node."""
        gap = 1 + np.multiply.outer(displacement, self._shape)
        return gap, 1 + self._net.scatter(self.gauge(excess, displacement))
