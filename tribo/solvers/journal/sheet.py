"""One sheet of film at a given gap, on the shared Reynolds core: a land, or the whole ring.

In units of the clearance C and of the pressure 6 mu omega (R/C)^2, with z in radii and t in radians,

    d/dθ (m h³ dp/dθ) + d/dz (m h³ dp/dz) = d(s h)/dθ + 2 dh/dt.

The mobility m and the drag s are 1 in a laminar film of one viscosity. Forces are in units of the mean
pressure W / (2 R L), so the film carries its load when the force is (0, 1 / (12 pi S)).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.cavity import conserve
from tribo.solvers.film.grid import Array, Grid
from tribo.solvers.film.liquid import LiquidState
from tribo.solvers.journal.bore import Bore
from tribo.solvers.journal.meshes import Mesh
from tribo.solvers.journal.turbulence import ALONG, ROUND, Turbulence


@dataclass(frozen=True)
class Viscous:
    """What the viscosity does at each angle of a land, from f_n = integral of eta^n / mu across the film."""

    mobility: Array | float = 1.0  # 12 (f2 - f1^2 / f0)
    drag: Array | float = 1.0  # 2 (1 - f1 / f0)
    shear: Array | float = 1.0  # 1 / f0


@dataclass(frozen=True)
class Duty:
    """All that acts on the film besides its gap."""

    supply: float = 0.0  # the grooves' pressure; if negative, the share of them that is empty
    viscous: Sequence[Viscous] | None = None  # for each land
    turbulence: Turbulence | None = None
    cavitation: float = 0.0
    compliance: float = 0.0  # of a pivot

    @property
    def pressure(self) -> float:
        return max(self.supply, 0.0)


@dataclass(frozen=True, eq=False)
class Sheet:
    mesh: Mesh
    angles: Array  # the grid's, turned with the journal if there is no groove
    gap: Array  # on the mid-plane
    gaps: Array  # at each node; one column if the journal is aligned
    viscous: Viscous
    state: LiquidState
    power: Array | float  # of the gap, in each link's conductance

    @property
    def grid(self) -> Grid:
        return self.mesh.grid

    @cached_property
    def normal(self) -> Array:
        return np.array([np.cos(self.angles), np.sin(self.angles)])

    @cached_property
    def force(self) -> Array:
        return self.force_of(self.state.pressure)

    def force_of(self, pressure: Array) -> Array:
        """The force on the journal of a pressure field; of a stack of them, one column each."""
        return (self.normal * self.grid.widths[0]) @ (pressure @ self.mesh.weights).T / -2

    def slopes(self, moves: Array, along: Array | float = 1.0) -> Array:
        """The change of force for each move (x, y) of the journal, times a shape `along` it, in columns."""
        shapes = -(moves @ self.normal)[..., None] * along
        return self.force_of(self.state.respond(self.state.inflows(shapes, power=self.power)))


def solve_sheet(
    bore: Bore, duty: Duty, mesh: Mesh, angles: Array, centre: complex | Array, guess: Array, cold: bool
) -> Sheet:
    """`centre` is the journal's, seen from the land. `guess` marks ruptured nodes; a `cold` one is rough."""
    grid, net = mesh.grid, mesh.film.network
    turn = np.exp(-1j * angles)
    gap = 1 - (centre * turn).real
    gaps = (
        gap[:, None] - (bore.skew * turn).real[:, None] * (grid.y / bore.length_ratio)
        if bore.skew
        else gap[:, None]
    )
    if not gaps.min() > 0:
        raise ConvergenceError("the surfaces touch: the film is not thicker than zero everywhere")
    viscous = _viscous(mesh, duty.viscous)
    face = net.mean(gaps)
    assert isinstance(face, np.ndarray)
    conductance, carried = net.opening * (face * face * face), net.sweep
    if duty.viscous:
        conductance *= net.mean(column(viscous.mobility))
        carried = carried * net.mean(column(viscous.drag))
    power: Array | float = 3.0
    if turbulence := duty.turbulence:
        local = list(zip(net.split(face / net.mean(column(viscous.shear))), (ROUND, ALONG), strict=True))
        conductance /= net.join(*(turbulence.factor(*part) for part in local))
        power = 3 - net.join(*(turbulence.power(*part) for part in local))

    held = duty.pressure * mesh.fed if duty.pressure else 0.0
    shared = 0.0, held, duty.cavitation
    if cold or not bore.conserving:
        state = mesh.film.balance(conductance, carried * face, *shared, guess, face)
        guess = state.cavitated
    if bore.conserving:
        empty = max(-duty.supply, 0.0) * gaps * mesh.fed
        state = conserve(mesh.film, conductance, carried * face, carried, *shared, guess, face, empty)
    return Sheet(mesh, angles, gap, gaps, viscous, state, power)


def column(values: Array | float) -> Array | float:
    return values[:, None] if isinstance(values, np.ndarray) else values


def _viscous(mesh: Mesh, lands: Sequence[Viscous] | None) -> Viscous:
    """A land's own; on a ring, all of them, joined by straight lines past the grooves."""
    if not lands:
        return Viscous()
    if isinstance(mesh.land, int):
        return lands[mesh.land]
    angles = mesh.grid.along
    known = angles.reshape(len(lands), -1)[:, : np.size(lands[0].drag)].ravel()
    parts = (
        np.concatenate([getattr(land, name) for land in lands]) for name in ("mobility", "drag", "shear")
    )
    return Viscous(*(np.interp(angles, known, part, period=2 * np.pi) for part in parts))
