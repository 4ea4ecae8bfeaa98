"""The two-dimensional film, on the shared Reynolds core.

    div(flow_factor h^3 grad p) = 12 viscosity speed wedge (1 - share that touches)

The last factor makes the wedge that of the liquid's mean depth. Both are 1 for smooth faces.
The core's fields have a row for each angle; an `SealInstant` has a row for each radius.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

import numpy as np

from tribo.solvers.face_seal.cavity import periodic_cavity
from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.loads import Change, SealDuty, SealInstant
from tribo.solvers.face_seal.nodes import SealGrid
from tribo.solvers.film.cavity import ConservingState, conserve
from tribo.solvers.film.grid import Grid
from tribo.solvers.film.liquid import LiquidFilm, LiquidState

MOST_KEPT = 3e8
"""The matrix factors of a march's steps are cached only if together they take fewer bytes than this."""


class ReynoldsFilm:
    """Solves the film for one gap after another. Each cavity is the first guess at the next, to save time."""

    def __init__(self, conserving: bool = False) -> None:
        self._conserving = conserving
        self._last: LiquidState | None = None
        self._guesses: dict[tuple[int, int], dict[tuple[int, int], Array]] = {}

    def __call__(self, duty: SealDuty, gap: SealGap, nodes: SealGrid) -> list[SealInstant]:
        """The film at each position of the rotor. Only one sector of a symmetric seal is solved."""
        sectors = math.gcd(gap.stator_symmetry, gap.rotor.symmetry) or nodes.angles.size
        film = _annulus(nodes, sectors)
        cavity, instants = self._guess(film.grid), []
        for turn in nodes.turns.tolist():
            if not self._conserving:
                state = _state(film, gap, duty, turn, 0.0, cavity)
            elif (conserved := _conserved(film, gap, duty, turn, cavity)) is not None:
                state = conserved
            else:
                step, period = partial(_state, film, gap, duty), 2 * math.pi / gap.rotor.symmetry
                guesses = self._guesses.setdefault(film.grid.shape, {})
                marched = periodic_cavity(step, film.grid, duty.speed, period, guesses)
                return [_SolvedSector(duty, gap, nodes, *each).instant() for each in marched]
            self._last, cavity = state, state.cavitated
            instants.append(_SolvedSector(duty, gap, nodes, turn, None, state).instant())
        return instants

    def _guess(self, grid: Grid) -> Array | None:
        """The last cavity, resampled to this grid's angles."""
        if self._last is None or self._last.cavitated.shape[1] != grid.shape[1]:
            return None
        cavity, step = self._last.cavitated, self._last.film.grid.steps[0]
        return cavity[np.rint(grid.along / step).astype(int) % len(cavity)]


@dataclass(frozen=True, eq=False)
class _SolvedSector:
    """One sector at one instant, and the whole ring's response to small changes.

    `filling` is the rate at which a marched film must fill the void of the step before.
    """

    duty: SealDuty
    gap: SealGap
    nodes: SealGrid
    turn: float
    filling: Array | None
    state: LiquidState

    def instant(self) -> SealInstant:
        duty, state, (radii, angles) = self.duty, self.state, (self.nodes.radii, self.nodes.angles)
        grid = state.film.grid
        film = self.gap.film(radii, grid.along, self.turn).T
        shear = duty.viscosity * duty.speed * radii**2 * duty.roughness.shear_rate(film)
        wedge = (1 - duty.roughness.touching(film)) * self.gap.wedge(radii, grid.along, self.turn).T
        inward = -self._sectors * state.flows()[1].sum(axis=0)
        marched = self.filling is not None
        return SealInstant(
            radii,
            angles,
            self._whole(grid.weights).T,
            self._whole(film).T,
            self._whole(state.pressure).T,
            torque=self._sectors * float(grid.integrate(shear - state.pressure * wedge)),
            inner_flow=float(inward[0]),
            outer_flow=float(inward[-1]),
            respond=None if marched else self._respond,
            cavitated_share=self._sectors * float(grid.weights[state.cavitated].sum()) / self.gap.area,
            oscillate=self._oscillate if isinstance(state, ConservingState) else None,
            advance=self._advance if marched else None,
        )

    @property
    def _sectors(self) -> int:
        return self.nodes.angles.size // self.state.film.grid.along.size

    def _whole(self, field: Array) -> Array:
        """A sector's field, repeated round the ring."""
        return field[None].repeat(self._sectors, axis=0).reshape(-1, field.shape[1])

    @cached_property
    def _ring(self) -> LiquidState:
        return self._solve_ring()

    def _solve_ring(self) -> LiquidState:
        if self._sectors == 1:
            return self.state
        cavity, conserving = self._whole(self.state.cavitated), isinstance(self.state, ConservingState)
        duty = self.duty if cavity.any() else replace(self.duty, cavitation_pressure=None)
        filling = 0.0 if self.filling is None else self._whole(self.filling)
        return _state(_annulus(self.nodes, 1), self.gap, duty, self.turn, filling, cavity, conserving)

    def _inflows(self, ring: LiquidState, changes: Sequence[Change]) -> Array:
        """The flow into each node that each small change causes. The changes may be complex."""
        roughness, radii, angles = self.duty.roughness, self.nodes.radii, ring.film.grid.along
        film, wedge = self.gap.film(radii, angles, self.turn), self.gap.wedge(radii, angles, self.turn)
        wetted = 1 - roughness.touching(film)
        deepening = self.duty.speed * wedge * roughness.touching_slope(film)
        opened = np.array([change[0].T for change in changes])
        rates = np.array([(wetted * added + deepening * gap).T for gap, added in changes])
        pushed = _apply_complex(lambda part: np.array(ring.inflows(part)), opened)
        return pushed - ring.film.network.area * rates.reshape(len(rates), -1)

    def _respond(self, changes: Sequence[Change]) -> list[Array]:
        if self.gap.even:
            return self._respond_evenly(changes)
        # With many instants of a full film, their factors would fill the memory if they were kept.
        ring = self._ring if isinstance(self.state, ConservingState) else self._solve_ring()
        return [part.T for part in ring.respond(self._inflows(ring, changes))]

    def _respond_evenly(self, changes: Sequence[Change]) -> list[Array]:
        """Between axisymmetric faces the harmonics are uncoupled, so each is solved on one radial line.

        A harmonic's flow round the ring acts as a leak from that line. The changes must hold no harmonic
        above the first, which is true of the stator's `motions`.
        """
        line, angles = self.state, self.nodes.angles
        round_ring = line.conductance[: line.film.network.count_along]
        waves = np.array([np.ones(angles.size), np.cos(angles), np.sin(angles)])
        shares = np.array(changes) @ (waves.T / (waves**2).sum(axis=1))
        mean, cosine, sine = (self._inflows(line, list(shares[..., [index]])) for index in range(3))
        leak = 2 * (1 - math.cos(angles[1])) * round_ring
        pressures = line.respond(mean), line.respond(cosine, leak), line.respond(sine, leak)
        return list(np.concatenate(pressures, axis=1).transpose(0, 2, 1) @ waves)

    def _oscillate(self, changes: Sequence[Change], frequency: float) -> list[Array]:
        assert isinstance(self._ring, ConservingState)
        inflows = self._inflows(self._ring, changes)
        if not frequency:  # At zero frequency the steady film's factors can be reused.
            return [part.T for part in _apply_complex(self._ring.respond, inflows)]
        return [part.T for part in self._ring.oscillate(inflows.astype(complex), frequency)]

    def _advance(self, changes: Sequence[Change], void: Array | float) -> tuple[Array, Array]:
        """One step of `periodic_cavity`, for small complex changes. The voids are in the core's layout."""
        angles, radii = self.nodes.angles.size, self.nodes.radii.size
        kept = 8 * angles**2 * radii**2 / self.gap.rotor.symmetry  # the bytes in all the steps' factors
        ring = self._ring if kept < MOST_KEPT else self._solve_ring()
        net, shape = ring.film.network, (len(changes), *ring.pressure.shape)
        time_step = 2 * float(net.grid.steps[0]) / self.duty.speed
        carried = np.roll(np.broadcast_to(void, shape), 1, axis=1).reshape(len(changes), -1)
        inflows = self._inflows(ring, changes) - net.area * carried / time_step

        def answer(part: Array) -> Array:
            pressures = ring.respond(part).reshape(part.shape)
            drained = [net.net(ring.conductance * (p[net.left] - p[net.right])) for p in pressures]
            return np.array([pressures, (drained - part) * (ring.cavitated.ravel() * time_step / net.area)])

        pressures, voids = _apply_complex(answer, inflows).reshape(2, *shape)
        return pressures.transpose(0, 2, 1), voids


def _apply_complex(linear: Callable[[Array], Array], values: Array) -> Array:
    """Apply a real linear function to the real and imaginary parts of `values`."""
    return linear(values.real) + 1j * linear(values.imag) if values.imag.any() else linear(values.real)


def _annulus(nodes: SealGrid, sectors: int) -> LiquidFilm:
    return _film(nodes.angles.size, nodes.radii.tobytes(), sectors)


@lru_cache(maxsize=4)
def _film(count: int, radii: bytes, sectors: int) -> LiquidFilm:
    angles = 2 * math.pi * np.arange(count // sectors) / count
    grid = Grid(angles, np.frombuffer(radii), "polar", 2 * math.pi / sectors)
    return _linked(*grid.shape).moved(grid)


@lru_cache(maxsize=4)
def _linked(angles: int, radii: int) -> LiquidFilm:
    """The radii follow the gap, so each trial gap has a new grid. The links depend on its shape alone."""
    grid = Grid(np.arange(float(angles)), np.arange(float(radii)), period=angles)
    return LiquidFilm(grid, grid.edges("low", "high"))


def _conserved(
    film: LiquidFilm, gap: SealGap, duty: SealDuty, turn: float, cavity: Array | None
) -> LiquidState | None:
    """The full film, or else its steady cavity that conserves mass; None if the cavity must be marched."""
    if gap.steady and cavity is not None and cavity.any():  # It cavitated last time, so try that first.
        state = _state(film, gap, duty, turn, 0.0, cavity, conserving=True)
        if state.cavitated.any():
            return state
    full = _state(film, gap, replace(duty, cavitation_pressure=None), turn)
    ruptured = full.pressure < (duty.cavitation_pressure or 0.0)
    if not ruptured.any():
        return full
    return _state(film, gap, duty, turn, 0.0, ruptured, conserving=True) if gap.steady else None


def _state(
    film: LiquidFilm,
    gap: SealGap,
    duty: SealDuty,
    turn: float,
    added_rate: Array | float = 0.0,
    cavity: Array | None = None,
    conserving: bool = False,
) -> LiquidState:
    grid, network, roughness = film.grid, film.network, duty.roughness
    radii, angles = grid.across, grid.along
    nodal = gap.film(radii, angles, turn).T
    ahead = gap.film(radii, angles + grid.steps / 2, turn).T
    between = (nodal[:, :-1] + nodal[:, 1:]) / 2
    faces = network.join(ahead, between)
    # (h1 h2)^2 / mean(h) is the harmonic mean of h^3 along a cone, so steep coning costs no accuracy.
    cubes = network.join(ahead**3, (nodal[:, :-1] * nodal[:, 1:]) ** 2 / between)
    conductance = network.opening * cubes * roughness.flow_factor(faces) / (12 * duty.viscosity)
    wedge = (1 - roughness.touching(nodal)) * gap.wedge(radii, angles, turn).T
    supply = -(grid.area * (duty.speed * wedge + added_rate)).ravel()
    held = np.where(radii == radii[0], duty.inner_pressure, duty.outer_pressure)
    dragged = np.zeros(cubes.size)
    # The core takes d(conductance) / conductance as 3 dh / h. This effective h makes that so for rough faces.
    cubic = faces * (3 / roughness.flow_power(faces))
    if not conserving:
        return film.balance(conductance, dragged, supply, held, duty.cavitation_pressure, cavity, cubic)
    carried = (-0.5 if gap.rotor.symmetry else 0.5) * duty.speed * network.sweep
    floor = duty.cavitation_pressure or 0.0
    return conserve(film, conductance, dragged, carried, supply, held, floor, cavity, cubic)
