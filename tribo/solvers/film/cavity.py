"""Cavitation that conserves mass: the conditions of Jakobsson, Floberg and Olsson.

In a cavity the liquid leaves a void of thickness v in the gap, and the sliding carries both along. The film
forms again only where the void has closed:

    ∇·(k h³ ∇p) = ∂(V (h − v))/∂x + ∂(h − v)/∂t,    p ≥ the cavitation pressure,    v ≥ 0,

and at each point one of the two is an equality. So each node has one unknown: its pressure, or its void.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.amended import AmendedFactors, FactoredMatrix
from tribo.solvers.film.banded import BandedLU
from tribo.solvers.film.grid import Array, Fields
from tribo.solvers.film.liquid import LiquidFilm, LiquidState
from tribo.solvers.film.network import Network

MOST_STEPS = 300
_WIDTH_PER_SOLVE = 3  # factoring a band of width w costs about as much as w / 3 solves
_MOST_AMENDMENTS = 10  # after this many the matrix is factored again, so that rounding cannot build up
_WIDE = 20  # from this width of band, new factors cost more than a few corrections by old ones
_FALL = 0.03  # corrections by old factors end once one is this share of the first
_STALE = 0.15  # the factors are made again if a correction is over this share of the last
_ROUNDING = 1e-13  # of the largest flow: a node that is out by less is on the cavity's edge
_LARGEST_BAND = 800_000  # entries; beyond it sparse factors are quicker, and far smaller


def conserve(
    film: LiquidFilm,
    conductance: Array,
    dragged: Array,
    carried: Array,
    supply: Array | float = 0.0,
    held_pressure: Array | float = 0.0,
    cavitation: float = 0.0,
    cavitated: Array | None = None,
    face_gap: Array | None = None,
    held_void: Array | float = 0.0,
    near: ConservingState | None = None,
) -> ConservingState:
    """The steady film, by active sets. As `LiquidFilm.balance`, but each link's flow is less by `carried`
    times the void upstream.

    `carried` is the sliding's speed times the network's `sweep`; it is negative if the void moves towards
    smaller x. `held_void` is the void at held nodes, where a feed is not full.

    `near` is the last of a sequence of films that converges. If the band is wide, its factors are reused to
    correct its solution. That leaves an error of about a thousandth of the change from it.

    A pocket in a parallel slider ruptures at its start, and fills again before its end:

    >>> from tribo.solvers.film.grid import Grid
    >>> grid = Grid(np.linspace(0, 1, 101), np.zeros(1))
    >>> film = LiquidFilm(grid, grid.edges("start", "end"))
    >>> gap, net = np.where(abs(grid.along[1:] - 0.405) < 0.2, 2.0, 1.0), film.network
    >>> state = conserve(film, net.opening * gap**3, net.sweep * gap, net.sweep, held_pressure=0.005)
    >>> state.cavitated[[10, 30, 59], 0].tolist(), round(float(state.void[30, 0]), 3)
    ([False, True, False], 0.975)
    """
    net, grid = film.network, film.grid
    band = _band(net.origin or net, backwards=bool(carried.sum() < 0))
    given = (grid.flat(held_pressure) - cavitation) * net.held
    lacking = grid.flat(held_void) * net.held
    known = dragged - carried * lacking[band.source] + conductance * (given[net.left] - given[net.right])
    load = net.gather(supply - net.net(known))
    speed = np.abs(carried)
    flows = np.stack([net.gather(np.bincount(net.left, part, len(given))) for part in (conductance, speed)])
    slack = _ROUNDING * max(np.abs(load).max(), np.abs(dragged).max()) / np.maximum(flows, 1e-300)
    void = np.zeros(net.size, dtype=bool) if cavitated is None else cavitated.ravel()[net.nodes]
    void = _without_void_rings(net, void, np.zeros(net.size))

    def outflow(pressures: Array, voids: Array) -> Array:
        """The flow out of each cell, for these values of the unknowns."""
        pressures, voids = net.scatter(pressures), net.scatter(voids)
        flow = conductance * (pressures[net.left] - pressures[net.right]) - carried * voids[band.source]
        return net.gather(net.net(flow))

    def column(index: int) -> Array:
        """One column of the matrix: the flow out of each cell for a unit of one unknown."""
        unit = (net.number == index).astype(float)
        flow = (
            -carried * unit[band.source] if void[index] else conductance * (unit[net.left] - unit[net.right])
        )
        return net.gather(net.net(flow))

    def refactored() -> tuple[FactoredMatrix, Array, int, float]:
        factors = band.factors(void, conductance, -speed, speed)
        return factors, factors.solve(load), 0, 0.0

    def corrected(unknown: Array) -> tuple[Array, float]:
        change = factors.solve(load - outflow(unknown * ~void, unknown * void))
        return unknown + change, float(np.abs(change).max())

    factors: FactoredMatrix
    reusable = near and near._band is band and band.width >= _WIDE
    if near and reusable and (near.cavitated.ravel()[net.nodes] == void).all():
        factors, amendments = near._factor, near._amendments
        unknown, moved = corrected(near._unknown)
    else:
        factors, unknown, amendments, moved = refactored()
    enough = max(_FALL * moved, 1e-12)  # `moved` is 0 once the factors are this film's own
    for step in range(MOST_STEPS):
        wrong = unknown < -np.where(void, slack[1], slack[0])
        wanted = _without_void_rings(net, void ^ wrong, unknown * void)
        settled = (wanted == void).all()
        if settled and moved > enough:
            before, (unknown, moved) = moved, corrected(unknown)
            if moved > max(enough, _STALE * before):
                factors, unknown, amendments, moved = refactored()
            continue
        if settled:
            unknown = np.maximum(unknown, 0.0)
            pressure = (net.scatter(unknown * ~void) + given + cavitation).reshape(grid.shape)
            depth = (net.scatter(unknown * void) + lacking).reshape(grid.shape)
            ruptured = net.scatter(void).reshape(grid.shape)
            shared = film, pressure, ruptured, conductance, dragged, supply, face_gap, factors
            return ConservingState(
                *shared, void=depth, carried=carried, _band=band, _unknown=unknown, _amendments=amendments
            )
        flipped, void = np.flatnonzero(wanted != void), wanted
        few = len(flipped) * _WIDTH_PER_SOLVE <= band.width
        if few and amendments < _MOST_AMENDMENTS and step < MOST_STEPS // 5:
            columns = np.array([column(index) for index in flipped.tolist()]).T
            factors = AmendedFactors.of(factors, flipped, columns)
            unknown, amendments = factors.corrected(unknown), amendments + 1
            moved = moved and max(moved, 2 * enough)
        else:
            factors, unknown, amendments, moved = refactored()
    raise ConvergenceError(f"the mass-conserving cavity did not settle in {MOST_STEPS} steps")


@dataclass(frozen=True, eq=False)
class ConservingState(LiquidState):
    """A solved film with its `void`. Its flows are the liquid's own, so `outflow` is zero in the cavity."""

    void: Array
    carried: Array
    _band: _BandLayout
    _unknown: Array
    _amendments: int

    def drag_flow(self) -> Array:
        return self.dragged - self.carried * self.void.ravel()[self._band.source]

    def respond(self, inflows: Fields, leak: Array | None = None) -> Array:
        """The change of pressure for each nodal inflow, so slow that the void follows it."""
        return self._pressures(self._factor, inflows)

    def oscillate(self, inflows: Fields, frequency: float, conductance: Array | None = None) -> Array:
        """The complex pressure for each complex inflow at a `frequency`, with the void stored and carried.

        A link's void lies half in the cell at each of its ends, which is of second order. `conductance`
        replaces the links' own, to move the rupture to a place between two nodes.
        """
        net, speed = self.film.network, np.abs(self.carried)
        stored = 0.5j * frequency * net.sweep * net.join(self.film.grid.steps[:, None], 0.0)
        void = self.cavitated.ravel()[net.nodes]
        links = self.conductance if conductance is None else conductance
        return self._pressures(self._band.factors(void, links, -speed - stored, speed - stored), inflows)

    def _pressures(self, factors: FactoredMatrix, inflows: Fields) -> Array:
        net = self.film.network
        unknowns = factors.solve(np.array([net.gather(inflow.ravel()) for inflow in inflows]).T)
        return net.scatter(unknowns.T).reshape(-1, *self.pressure.shape) * ~self.cavitated


def _without_void_rings(net: Network, void: Array, depth: Array) -> Array:
    """A ring that is void all round would hold any amount of liquid, so its fullest node stays full."""
    if net.grid.period is None:
        return void
    wanted = net.scatter(void).reshape(net.grid.shape)
    rings = np.flatnonzero(wanted.all(axis=0))
    if not len(rings):
        return void
    wanted[net.scatter(depth).reshape(wanted.shape)[:, rings].argmin(axis=0), rings] = False
    return wanted.ravel()[net.nodes]


class _BandLayout:
    """Where each link's entries stand in LAPACK's banded matrix."""

    def __init__(self, net: Network, backwards: bool) -> None:
        first, second = net.first, net.second
        self.source = net.right if backwards else net.left
        up, down = (second, first) if backwards else (first, second)
        rows = np.concatenate([first, first, second, second, up, down])
        columns = np.concatenate([first, second, second, first, up, up])
        self.inside = (rows < net.size) & (columns < net.size)
        rows, self.columns = rows[self.inside], columns[self.inside]
        self.of_void = np.flatnonzero(self.inside) >= 4 * first.size
        self.size, self.width = net.size, int(np.abs(rows - self.columns).max())
        self.slots = self.columns * 3 * self.width + 2 * self.width + rows

    def factors(self, void: Array, conductance: Array, upstream: Array, downstream: Array) -> FactoredMatrix:
        """`upstream` and `downstream` are what a link's void takes from the cells at its two ends."""
        values = np.concatenate([conductance, -conductance] * 2 + [upstream, downstream])[self.inside]
        values *= self.of_void == void[self.columns]
        count = self.size * (3 * self.width + 1)
        if count > _LARGEST_BAND:
            return self._sparse_factors(values)
        band = np.zeros(count + 3 * self.width + 1, values.dtype)
        np.add.at(band, self.slots, values)
        return BandedLU(band, self.width, self.width)

    def _sparse_factors(self, values: Array) -> FactoredMatrix:
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        used = np.flatnonzero(values)
        columns = self.columns[used]
        rows = self.slots[used] - (3 * columns + 2) * self.width
        matrix = csc_array((values[used], (rows, columns)), shape=(self.size,) * 2)
        try:  # a film's supernodes are too small to gain from blocks
            return splu(matrix, "MMD_AT_PLUS_A", 0.1, relax=1, panel_size=1, options={"SymmetricMode": True})
        except RuntimeError:
            raise ConvergenceError("the film's equations are singular") from None


_band = lru_cache(maxsize=3)(_BandLayout)  # each can take 10 MB
