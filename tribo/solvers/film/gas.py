"""The Reynolds equation for an isothermal gas: Newton's method, and the response at a frequency.

The density is proportional to the pressure, so the film stores gas, and its equation is not linear.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.banded import BandedLU
from tribo.solvers.film.grid import Array, Fields, Grid
from tribo.solvers.film.network import Network
from tribo.solvers.film.slip import flow_exponent, flow_factor

_ITERATIONS = 60
_TOUCHING = "the surfaces touch: the film is not thicker than zero everywhere"


class GasFilm:
    """Solves ∇·(Q p h³ ∇p) = Λ ∂(p h)/∂x + σ ∂(p h)/∂t − s, with the absolute pressure given on `held` nodes.

    Λ ≥ 0 is the `bearing_number` and σ the `squeeze_number`. Nothing flows through an edge that is not held.
    Q is the flow factor of slip at the local Knudsen number, `knudsen` / (p h); it is 1 with none.

    The gas that the surface drags through a face is Λ q, with q = p h. Its value there blends the mean of
    the two nodes with a straight line through the two upstream, which takes the share Pe² / (Pe² + 2 Pe + 4)
    at the cell's Péclet number Pe = Λ r² Δx / (Q p h²). Both are second order; that share is enough to
    stop wiggles at any Pe, and a constant p h, the limit of large Λ, is exact on any grid.

    >>> grid = Grid(np.linspace(0, 1, 21), np.zeros(1))
    >>> slider = GasFilm(grid, grid.edges("start", "end"), bearing_number=1e6).solve(2 - grid.x)
    >>> round(float(slider.pressure[10, 0]), 4)  # 2 / 1.5
    1.3333
    """

    def __init__(
        self,
        grid: Grid,
        held: Array,
        *,
        bearing_number: float = 0.0,
        squeeze_number: float = 1.0,
        knudsen: float = 0.0,
    ) -> None:
        if bearing_number < 0:
            raise ValueError("the surface must slide towards rising x")
        self.grid, self.knudsen = grid, knudsen
        self.network = net = Network(grid, held)
        self.capacity = squeeze_number * net.area
        self.sliding = net.count_along if bearing_number else 0  # this many links, the first, carry drag
        ny, moving = grid.shape[1], slice(self.sliding)
        self.drag = bearing_number * net.sweep[moving]
        self.upstream = (net.left[moving] - ny) % len(net.area)
        self.reach = np.repeat(grid.steps / np.roll(grid.steps, 1), ny)[moving]
        self.peclet = self.drag / net.opening[moving]
        if grid.period is None:  # the first face has no second node upstream, and takes the mean
            self.upstream[:ny], self.peclet[:ny] = net.left[moving][:ny], 0.0

        rows = np.concatenate(
            [net.first, net.first, net.first[moving], net.second, net.second, net.second[moving]]
        )
        columns = np.tile(np.concatenate([net.first, net.second, net.number[self.upstream]]), 2)
        inside = (rows < net.size) & (columns < net.size)
        # Eliminated from the exit backwards, a fast film needs no row swapped, which halves the work.
        rows, columns = net.size - 1 - rows, net.size - 1 - columns
        offset = np.where(inside, rows - columns, 0)
        self.lower, self.upper = int(offset.max(initial=0)), int(-offset.min(initial=0))
        self._rows = 2 * self.lower + self.upper + 1
        self._slots = np.where(
            inside, columns * self._rows + self.lower + self.upper + offset, net.size * self._rows
        )

    def solve(
        self,
        gap: Array | float,
        guess: Array | float = 1.0,
        *,
        rate: float = 0.0,
        history: Array | float = 0.0,
        source: Array | float = 0.0,
        tolerance: float = 1e-10,
    ) -> GasState:
        """The steady film, or one implicit time step in which ∂(p h)/∂t = `rate` p h − `history`.

        `guess` starts Newton's method, and its values on the held nodes are the boundary pressures.
        It stops when the next step would change no pressure by more than `tolerance` of itself.
        """
        pressure = self.grid.flat(guess).reshape(self.grid.shape)
        for _ in range(_ITERATIONS):
            state = self.linearise(gap, pressure, rate=rate, history=history, source=source)
            step = state.correction()
            if np.abs(step / pressure).max() <= tolerance:
                return state
            pressure = np.clip(pressure + step, pressure / 3, pressure * 3)
        raise ConvergenceError(f"the gas film's pressure did not converge in {_ITERATIONS} Newton steps")

    def linearise(
        self,
        gap: Array | float,
        pressure: Array | float,
        *,
        rate: float = 0.0,
        history: Array | float = 0.0,
        source: Array | float = 0.0,
    ) -> GasState:
        """The equations and their derivatives at any pressure, for a Newton method with further unknowns."""
        net, grid = self.network, self.grid
        h, p = grid.flat(gap), grid.flat(pressure)
        if not h.min() > 0:
            raise ConvergenceError(_TOUCHING)
        h_left, h_right, p_left, p_right = h[net.left], h[net.right], p[net.left], p[net.right]
        h_face, p_face = (h_left + h_right) / 2, (p_left + p_right) / 2
        conductance = net.opening * h_face * h_face * h_face
        if self.knudsen:
            knudsen = self.knudsen / (p_face * h_face)
            factor = flow_factor(knudsen)
            conductance, exponent = conductance * factor, flow_exponent(knudsen, factor)
        flow = conductance * p_face * (p_left - p_right)
        by_pressure = [conductance * p_left, -conductance * p_right, np.empty(0)]
        by_gap = [1.5 * flow / h_face, 1.5 * flow / h_face, np.empty(0)]
        if self.knudsen:
            for slopes, face in ((by_pressure, p_face), (by_gap, h_face)):
                fall = exponent * flow / (2 * face)
                slopes[0] -= fall
                slopes[1] -= fall
        if self.sliding:
            on = slice(self.sliding)
            h_up, p_up, h_face, p_face = h[self.upstream], p[self.upstream], h_face[on], p_face[on]
            q_left, q_right, half = h_left[on] * p_left[on], h_right[on] * p_right[on], self.drag / 2
            peclet = self.peclet / (p_face * h_face * h_face)
            peclet, eased = (peclet / factor[on], exponent[on]) if self.knudsen else (peclet, 0.0)
            scale = 1 / (peclet * (peclet + 2) + 4)
            share = half * peclet * peclet * scale
            bend = q_right - q_left - self.reach * (q_left - h_up * p_up)
            flow[on] += half * (q_left + q_right) - share * bend
            shift = share * (2 * peclet + 8) * scale * bend  # -d(flow) / d ln(Pe)
            left, right, up = half + share * (1 + self.reach), half - share, -share * self.reach
            for slopes, sides, upstream, common in (
                (by_pressure, (h_left, h_right), h_up, shift * (1 - eased) / (2 * p_face)),
                (by_gap, (p_left, p_right), p_up, shift * (1 - eased / 2) / h_face),
            ):
                slopes[0][on] += left * sides[0][on] + common
                slopes[1][on] += right * sides[1][on] + common
                slopes[2] = up * upstream
        excess = net.net(flow)
        if rate or np.ndim(history) or history:
            excess += self.capacity * (rate * p * h - grid.flat(history))
        if np.ndim(source) or source:
            excess -= net.area * grid.flat(source)
        return GasState(
            self, p.reshape(grid.shape), h.reshape(grid.shape), rate, flow, excess, by_pressure, by_gap
        )

    def pressure_flow(self, gap: Array, pressure: Array) -> Array:
        """The mass that the pressure drives through each link, with no slopes: all the flow, if Λ is 0.

        The last axis of each field counts the nodes, flat, so a stack of films may be given at once.
        """
        net = self.network
        if not gap.min() > 0:
            raise ConvergenceError(_TOUCHING)
        p_left, p_right = pressure.take(net.left, -1), pressure.take(net.right, -1)
        h_face, p_face = (gap.take(net.left, -1) + gap.take(net.right, -1)) / 2, (p_left + p_right) / 2
        conductance = net.opening * h_face * h_face * h_face
        if self.knudsen:
            conductance *= flow_factor(self.knudsen / (p_face * h_face))
        return conductance * p_face * (p_left - p_right)

    def factorise(self, by_pressure: list[Array], storage: Array | None) -> BandedLU:
        """The banded LU factors of the Jacobian, from the links' slopes and the nodes' storage."""
        net, slopes = self.network, np.concatenate(by_pressure)
        band: Array = np.bincount(self._slots, np.concatenate([slopes, -slopes]), (net.size + 1) * self._rows)
        if storage is not None:
            band = band.astype(storage.dtype, copy=False)
            band[self.lower + self.upper : -self._rows : self._rows] += net.gather(storage)[::-1]
        return BandedLU(band, self.lower, self.upper)


@dataclass(frozen=True, eq=False)
class GasState:
    """A gas film's `pressure` and `gap`, with its equations linearised about them."""

    film: GasFilm
    pressure: Array
    gap: Array
    _rate: float
    _flow: Array
    _excess: Array
    _by_pressure: list[Array]
    _by_gap: list[Array]

    def flows(self) -> tuple[Array, Array]:
        """Mass flows (pressure × volume) from node [i, j] to [i + 1, j], and from [i, j] to [i, j + 1]."""
        return self.film.network.split(self._flow)

    def outflow(self) -> Array:
        """The mass flow that leaves the film at each node: zero, once solved, except where it is held."""
        return -self._excess.reshape(self.pressure.shape)

    def slopes(self) -> tuple[Array, Array, Array, Array]:
        """Triplets for a caller's own matrices: rows, columns, and ∂(−outflow)/∂p and /∂h of the steady film.

        Rows and columns count all nodes, flat. Entries that repeat are to be added.
        """
        net, on = self.film.network, slice(self.film.sliding)
        rows = np.concatenate([net.left, net.left, net.left[on], net.right, net.right, net.right[on]])
        columns = np.tile(np.concatenate([net.left, net.right, self.film.upstream]), 2)
        by_pressure, by_gap = np.concatenate(self._by_pressure), np.concatenate(self._by_gap)
        return rows, columns, np.concatenate([by_pressure, -by_pressure]), np.concatenate([by_gap, -by_gap])

    def correction(self) -> Array:
        """Newton's step: add it to the pressure."""
        return self._solve(self._factors, -self.film.network.gather(self._excess)[None])[0]

    def perturb(self, gaps: Fields, rate: complex | None = None, sources: Fields = ()) -> Array:
        """The pressure's response to each change of gap in `gaps` that varies as exp(`rate` t).

        At a frequency ω the rate is jω. With no rate this is the exact derivative of the steady solution,
        or of the time step, on the factorisation that `correction` uses. `sources` may give a change of the
        source to go with each change of gap.
        """
        film, net = self.film, self.film.network
        factors = self._factors if rate is None else self._factorise(rate)
        rate = self._rate if rate is None else rate
        left, right, up = self._by_gap
        loads = []
        for gap in map(film.grid.flat, gaps):
            flow = left * gap[net.left] + right * gap[net.right]
            flow[: film.sliding] += up * gap[film.upstream]
            stored = rate * net.gather(film.capacity * self.pressure.ravel() * gap) if rate else 0.0
            loads.append(-net.gather(net.net(flow)) - stored)
        for index, source in enumerate(sources):
            loads[index] = loads[index] + net.gather(net.area * source.ravel())
        return self._solve(factors, np.array(loads))

    def relax(self, change: Array) -> Array:
        """The steady pressure that carries away, in unit time, the gas that a `change` of pressure stores.

        This linear operator's eigenvalues are the film's times of relaxation.
        """
        stored = self.film.network.gather(self.film.capacity * (self.gap * change).ravel())
        return self._solve(self._factors, stored[None])[0]

    @cached_property
    def _factors(self) -> BandedLU:
        return self._factorise(self._rate)

    def _factorise(self, rate: complex) -> BandedLU:
        storage = rate * self.film.capacity * self.gap.ravel() if rate else None
        return self.film.factorise(self._by_pressure, storage)

    def _solve(self, factors: BandedLU, loads: Array) -> Array:
        unknowns = factors.solve(loads.T[::-1])[::-1].T
        return self.film.network.scatter(unknowns).reshape(-1, *self.pressure.shape)
