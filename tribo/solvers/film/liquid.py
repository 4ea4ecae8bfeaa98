"""The Reynolds equation for a liquid, with Reynolds' cavitation condition.

The liquid is incompressible, so what sliding drags into each cell, the pressure must drive out of it.
"""

from __future__ import annotations

import copy
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.cholesky import BandedCholesky, SymmetricBand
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
        offsets, kinds = np.unique((high - low)[self._inner], return_inverse=True)
        self._offsets, self._slots = offsets.tolist(), kinds * net.size + low[self._inner]
        # A link from an unknown to itself, at a pole, counts for nothing.
        self._ends = [np.where(low != high, end, net.size) for end in (net.first, net.second)]

    def moved(self, grid: Grid) -> LiquidFilm:
        """The same film on a grid of the same shape, which is quicker than a new one."""
        other = copy.copy(self)
        other.grid, other.network = grid, self.network.moved(grid)
        return other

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
        given: Array | float = 0.0
        known = dragged
        if isinstance(held_pressure, np.ndarray) or held_pressure != floor:
            given = lifted = (grid.flat(held_pressure) - floor) * net.held
            known = dragged - conductance * (lifted[net.right] - lifted[net.left])
        load, band = net.gather(supply - net.net(known)), self._band(conductance)
        if cavitation is None:
            factor = BandedCholesky.of(band, np.ones(net.size, dtype=bool))
            excess = factor.solve(load)
        else:
            full = load >= 0 if cavitated is None else ~cavitated.ravel()[net.nodes]
            factor, excess = _rupture(band, load, full)
        if not math.isfinite(excess.sum()):
            raise ConvergenceError("the film's equations are singular")
        pressure = (net.scatter(excess) + (given + floor)).reshape(grid.shape)
        ruptured = net.scatter(~factor.full).reshape(grid.shape)
        return LiquidState(self, pressure, ruptured, conductance, dragged, supply, face_gap, factor)

    def _band(self, conductance: Array) -> SymmetricBand:
        size, (first, second) = self.network.size, self._ends
        diagonal = np.bincount(first, conductance, size + 1) + np.bincount(second, conductance, size + 1)
        couplings = np.bincount(self._slots, -conductance[self._inner], len(self._offsets) * size)
        return SymmetricBand(diagonal[:-1], self._offsets, couplings.reshape(-1, size))


def _rupture(band: SymmetricBand, load: Array, full: Array) -> tuple[BandedCholesky, Array]:
    """Primal-dual active sets. The matrix is an M-matrix, so after one pass the full film only grows."""
    factor = BandedCholesky.of(band, full)
    for attempt in range(len(load) + 2):
        excess = factor.solve(load)
        wanted = band.inflow(load, excess) >= 0
        if attempt:
            wanted |= factor.full
        changed = wanted != factor.full
        if not np.count_nonzero(changed):
            return factor, np.maximum(excess, 0.0)
        factor = factor.amended(band, wanted, changed)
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
    _factor: Any

    def pressure_flow(self) -> Array:
        """The flow that the pressure drives through each link."""
        return self._pushed

    @cached_property
    def _pushed(self) -> Array:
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

    def inflows(self, gaps: Fields = (), rates: Fields = ()) -> list[Array]:
        """What each change of gap, then each ∂h/∂t, brings to the nodes."""
        if self._face_gap is None:
            raise ValueError("a film made by `balance` needs its `face_gap` to be perturbed")
        net, grid = self.film.network, self.film.grid
        slope = (self.dragged + 3 * self.pressure_flow()) / -self._face_gap
        inflows = [net.net(slope * net.mean(gap)) for gap in gaps]
        return inflows + [-net.area * grid.flat(rate) for rate in rates]

    def respond(self, inflows: Fields, leak: Array | None = None) -> Array:
        """The change of pressure for each nodal inflow, with the cavity frozen, on one factorisation.

        `leak` adds a conductance from each node to a fixed pressure, which can move the cavity's edge to
        a place between two nodes. The factors are then made again from there on.
        """
        net, factor = self.film.network, self._factor
        if leak is not None:
            extra = net.gather(leak.ravel()) * factor.full
            band = replace(factor.band, diagonal=factor.band.diagonal + extra)
            factor = factor.amended(band, factor.full, extra != 0)
        solution = factor.solve(np.array([net.gather(inflow.ravel()) for inflow in inflows]))
        return net.scatter(solution).reshape(-1, *self.pressure.shape)
