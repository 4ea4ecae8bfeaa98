"""The Reynolds equation for a liquid, with Reynolds' cavitation condition."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpbsv, dpbtrs

from tribo.errors import ConvergenceError
from tribo.solvers.film.grid import Array, Fields, Grid
from tribo.solvers.film.network import Network


class LiquidFilm:
    """Solves ∇·(k h³ ∇p) = ∂(V h)/∂x + ∂h/∂t − s on a grid, with the pressure given on the `held` nodes.

    In SI the mobility k is 1/(12 μ) and the speed V is the mean of the two surfaces' dx/dt. Nothing flows
    through an edge that is not held, so it is a plane of symmetry. Make one film and solve it many times.

    >>> grid = Grid(np.linspace(0, 1, 101), np.zeros(1))
    >>> slider = LiquidFilm(grid, grid.edges("start", "end")).solve(2 - grid.x, speed=6.0)
    >>> round(float(grid.integrate(slider.pressure)), 4)  # 6 ln 2 - 4
    0.1589
    """

    def __init__(self, grid: Grid, held: Array) -> None:
        self.grid = grid
        self.network = net = Network(grid, held)
        if not net.held.any():
            raise ValueError("a liquid film needs a held pressure somewhere")
        low, high = np.minimum(net.first, net.second), np.maximum(net.first, net.second)
        self._inner = np.flatnonzero((high < net.size) & (low != high))
        self._low, self._high = low[self._inner], high[self._inner]
        self._rows = int((self._high - self._low).max(initial=0)) + 1
        self._slots = self._low * self._rows + self._high - self._low
        self._distinct = low != high

    def solve(
        self,
        gap: Array | float,
        *,
        speed: Array | float = 0.0,
        mobility: Array | float = 1.0,
        held_pressure: Array | float = 0.0,
        gap_rate: Array | float = 0.0,
        source: Array | float = 0.0,
        cavitation: float | None = None,
        cavitated: Array | None = None,
    ) -> LiquidState:
        """The pressure at one instant. Each field is a number or broadcasts to the grid.

        With a `cavitation` pressure, the film obeys p ≥ that pressure and ruptures with no gradient
        (a complementarity problem, solved exactly by active sets). `cavitated`, from a nearby solution,
        is the first guess at the ruptured nodes, and changes only the time taken.
        """
        net, grid = self.network, self.grid
        nodal = grid.flat(gap)
        if not nodal.min() > 0:
            raise ConvergenceError("the surfaces touch: the film is not thicker than zero everywhere")
        face = (nodal[net.left] + nodal[net.right]) / 2
        conductance = net.opening * net.mean(mobility) * face * face * face
        dragged = net.sweep * net.mean(speed) * face
        supply = net.area * grid.flat(source - gap_rate)
        return self.balance(conductance, dragged, supply, held_pressure, cavitation, cavitated, face)

    def balance(
        self,
        conductance: Array,
        dragged: Array,
        supply: Array | float = 0.0,
        held_pressure: Array | float = 0.0,
        cavitation: float | None = None,
        cavitated: Array | None = None,
        face_gap: Array | None = None,
    ) -> LiquidState:
        """As `solve`, from each link's flow = `dragged` + `conductance` × (p_left − p_right).

        `supply` is the flow into each node, flat. Only `perturb` needs the links' `face_gap`.
        """
        net, grid = self.network, self.grid
        floor = cavitation or 0.0
        given = (grid.flat(held_pressure) - floor) * net.held
        load = net.gather(supply - net.net(dragged - conductance * (given[net.right] - given[net.left])))
        if cavitation is None:
            full = np.ones(net.size, dtype=bool)
            factor, excess = self._factor(conductance[self._inner], self._diagonal(conductance), load)
        else:
            full = load >= 0 if cavitated is None else ~cavitated.ravel()[net.nodes]
            factor, excess, full = self._rupture(conductance, load, full)
        pressure = (net.scatter(excess) + given + floor).reshape(grid.shape)
        ruptured = net.scatter(~full).reshape(grid.shape)
        return LiquidState(self, pressure, ruptured, conductance, dragged, supply, face_gap, factor)

    def _diagonal(self, conductance: Array) -> Array:
        net, weight = self.network, conductance * self._distinct
        return (np.bincount(net.first, weight, net.size + 1) + np.bincount(net.second, weight, net.size + 1))[
            :-1
        ]

    def _factor(self, coupling: Array, diagonal: Array, load: Array) -> tuple[Array, Array]:
        """The banded Cholesky factor, and the solution for `load`."""
        band = np.bincount(self._slots, -coupling, len(diagonal) * self._rows).astype(float, copy=False)
        band[:: self._rows] = diagonal
        factor, solution, info = dpbsv(band.reshape(-1, self._rows).T, load, lower=1, overwrite_ab=1)
        if info or not np.isfinite(solution.sum()):
            raise ConvergenceError("the film's equations are singular")
        return factor, solution

    def _rupture(self, conductance: Array, load: Array, full: Array) -> tuple[Array, Array, Array]:
        """Primal-dual active sets. The matrix is an M-matrix, so after one pass the full film only grows."""
        low, high, size = self._low, self._high, len(load)
        coupling, diagonal = conductance[self._inner], self._diagonal(conductance)
        for attempt in range(size + 2):
            factor, excess = self._factor(coupling * (full[low] & full[high]), diagonal, load * full)
            inflow = np.bincount(low, coupling * excess[high], size) + load
            inflow += np.bincount(high, coupling * excess[low], size)
            wanted = (inflow >= 0) | full if attempt else inflow >= 0
            if (wanted == full).all():
                return factor, np.maximum(excess, 0.0), full
            full = wanted
        raise ConvergenceError("the film's cavitated region did not settle")


@dataclass(frozen=True, eq=False)
class LiquidState:
    """A solved liquid film: its `pressure`, a mask of the `cavitated` nodes, and its links' coefficients."""

    film: LiquidFilm
    pressure: Array
    cavitated: Array
    conductance: Array
    dragged: Array
    _supply: Array | float
    _face_gap: Array | None
    _factor: Array

    def pressure_flow(self) -> Array:
        """The flow that the pressure drives through each link."""
        net, pressure = self.film.network, self.pressure.ravel()
        return self.conductance * (pressure[net.left] - pressure[net.right])

    def drag_flow(self) -> Array:
        """The flow that the sliding drags through each link, as of a full film."""
        return self.dragged

    def flows(self) -> tuple[Array, Array]:
        """Volume flows from node [i, j] to [i + 1, j], and from [i, j] to [i, j + 1]."""
        return self.film.network.split(self.drag_flow() + self.pressure_flow())

    def outflow(self) -> Array:
        """The volume flow that leaves the film at each node: sum it over an edge or a groove.

        It is zero in the full film. At a cavitated node it is negative: the liquid that the gap lacks.
        A held edge beside a cavity includes that lack too; the flows across, from `flows`, do not.
        """
        net = self.film.network.net(self.drag_flow() + self.pressure_flow())
        return (self._supply - net).reshape(self.pressure.shape)

    def perturb(self, gaps: Fields = (), rates: Fields = (), leak: Array | None = None) -> Array:
        """The pressure's derivative for each change of gap in `gaps`, then for each ∂h/∂t in `rates`.

        Without a `leak` (see `respond`) these are the exact derivatives of `solve`. A liquid stores nothing,
        so at a frequency ω the response to a shape is (its gap response) + jω (its rate response).
        """
        return self.respond(self.inflows(gaps, rates), leak)

    def inflows(self, gaps: Fields = (), rates: Fields = (), power: Array | float = 3.0) -> list[Array]:
        """What each change of gap, then each ∂h/∂t, brings to the nodes. Conductance goes as h ** `power`."""
        if self._face_gap is None:
            raise ValueError("a film made by `balance` needs its `face_gap` to be perturbed")
        net, grid = self.film.network, self.film.grid
        slope = (self.dragged + power * self.pressure_flow()) / (-2 * self._face_gap)
        inflows = [net.net(slope * (gap[net.left] + gap[net.right])) for gap in map(grid.flat, gaps)]
        return inflows + [-net.area * grid.flat(rate) for rate in rates]

    def respond(self, inflows: Fields, leak: Array | None = None) -> Array:
        """The change of pressure for each nodal inflow, with the cavity frozen, on one factorisation.

        `leak` adds a conductance from each node to a fixed pressure, which can move the cavity's edge to
        a place between two nodes. It costs one more factorisation.
        """
        film, net = self.film, self.film.network
        full = ~self.cavitated.ravel()[net.nodes]
        loads = (np.array([net.gather(inflow.ravel()) for inflow in inflows]) * full).T
        if leak is None:
            solution, _ = dpbtrs(self._factor, loads, lower=1, overwrite_b=1)
        else:
            coupling = self.conductance[film._inner] * (full[film._low] & full[film._high])
            diagonal = film._diagonal(self.conductance) + net.gather(leak.ravel()) * full
            _, solution = film._factor(coupling, diagonal, loads)
        return net.scatter(solution.T).reshape(-1, *self.pressure.shape)
