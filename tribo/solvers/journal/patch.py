"""The Reynolds equation on one patch of the film: a land, or the whole ring if that is periodic.

In units of the clearance C and of the pressure 6 mu omega (R/C)^2, with z in radii and t in radians,

    d/dθ (m h³ dp/dθ) + d/dz (m h³ dp/dz) = d(s h)/dθ + 2 dh/dt.

The mobility m and the drag s are 1 in a laminar film of one viscosity. Forces are in units of the mean
pressure W / (2 R L), so the film carries its load when the force is (0, 1 / (12 pi S)).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.film.cavity import ConservingState, conserve
from tribo.solvers.film.grid import Array, Grid
from tribo.solvers.film.liquid import LiquidState
from tribo.solvers.film.separable import SeparableState, separable
from tribo.solvers.journal.bore import Bore
from tribo.solvers.journal.meshes import PatchMesh
from tribo.solvers.journal.turbulence import ALONG, ROUND, Turbulence


@dataclass(frozen=True)
class ViscosityFactors:
    """The factors on the Reynolds equation's terms at each angle, from f_n = ∫ eta^n / mu across the film."""

    mobility: Array | float = 1.0  # 12 (f2 - f1^2 / f0)
    drag: Array | float = 1.0  # 2 (1 - f1 / f0)
    shear: Array | float = 1.0  # 1 / f0


_EVEN = ViscosityFactors()


@dataclass(frozen=True)
class FilmConditions:
    """All that acts on the film besides its gap."""

    supply: float = 0.0  # the grooves' pressure; if negative, the share of them that is empty
    viscous: ViscosityFactors | None = None  # with a row for each land
    turbulence: Turbulence | None = None
    cavitation: float = 0.0
    compliance: float = 0.0  # of a pivot

    @property
    def pressure(self) -> float:
        return max(self.supply, 0.0)


@dataclass(eq=False, slots=True)
class FilmLinks:
    """The links round the bearing, or those along it: in one column if the journal is aligned.

    Round it, the `conductance` is for a unit of width; along it, for a unit step.
    """

    gap: Array
    conductance: Array
    power: Array | float = 3.0  # of the gap, in the conductance


@dataclass(eq=False)
class FilmPatch:
    """A solved patch. Oil is `dragged` by the journal (Couette) and `pushed` by pressure (Poiseuille)."""

    mesh: PatchMesh
    angles: Array  # the grid's, turned with the journal if there is no groove
    normal: Array  # the cosine and the sine of each
    gaps: Array  # at each node; one column if the journal is aligned
    gap: Array  # on the mid-plane
    viscous: ViscosityFactors
    around: FilmLinks
    axial: FilmLinks
    dragged: Array  # s h at each link round the bearing: the flow of a full film, for a unit of width
    state: LiquidState | SeparableState

    def __post_init__(self) -> None:
        self.grid: Grid = self.mesh.grid
        self.force = self.force_of(self.state.pressure)

    def force_of(self, pressure: Array) -> Array:
        """The force on the journal of a pressure field; of a stack of them, one column each."""
        return self.normal.dot(((pressure @ self.mesh.axis.weights) * self.mesh.shares).T)

    @cached_property
    def pushed(self) -> tuple[Array, Array]:
        """The flows that the pressure drives through the links round the bearing, and those along it."""
        pressure, axis = self.state.pressure, self.mesh.axis
        ring = closed(self.grid, pressure)
        return (
            self.around.conductance * axis.widths * (ring[:-1] - ring[1:]),
            self.axial.conductance * pressure.dot(axis.gradients),
        )

    def net(self, around: Array, axial: Array | None = None) -> Array:
        """The flow out of each node, from the flows through the links. They may be stacked."""
        if axial is None:
            total = np.zeros((*around.shape[:-2], len(self.angles), around.shape[-1]))
        else:
            total = axial @ self.mesh.axis.links
        if self.grid.period is None:
            total[..., :-1, :] += around
            total[..., 1:, :] -= around
        else:
            total += around - np.roll(around, 1, axis=-2)
        return total

    @cached_property
    def lack(self) -> Array:
        """The inflow that each node lacks to fill its gap. It is zero where the film is full."""
        return self.net(self._drag + self.pushed[0], self.pushed[1])

    @cached_property
    def _drag(self) -> Array:
        return self.dragged * self.mesh.axis.widths

    def inflows(self, moves: Array, along: Array | None = None) -> Array:
        """What each move (x, y) of the journal, times a shape `along` it, brings to the nodes."""
        closing = moves.dot(self.normal)
        around, axial = between(closed(self.grid, closing.T)).T[..., None], closing[..., None]
        if along is not None:
            around, axial = around * along, axial * between(along)
        slope = self._drag + self.around.power * self.pushed[0]
        return self.net(
            slope * (around / self.around.gap), self.pushed[1] * (axial * (self.axial.power / self.axial.gap))
        )

    def slopes(self, moves: Array, along: Array | None = None) -> Array:
        """The change of force for each move, as in `inflows`, in columns."""
        return self.force_of(self.state.respond(self.inflows(moves, along)))


def solve_patch(
    bore: Bore,
    conditions: FilmConditions,
    mesh: PatchMesh,
    angles: Array,
    centre: complex | Array,
    guess: Array,
    cold: bool,
    near: LiquidState | SeparableState | None = None,
) -> FilmPatch:
    """`centre` is the journal's, seen from the land. `guess` marks ruptured nodes; a `cold` one is rough.

    `near` is a state that differs little from this one; see `conserve`.
    """
    grid, turn = mesh.grid, mesh.turns if angles is mesh.grid.along else np.exp(1j * angles)
    gap = 1 - (centre.conjugate() * turn).real
    gaps = axial_gaps = gap[:, None]
    if bore.skew:
        gaps = gaps - (bore.skew.conjugate() * turn).real[:, None] * (grid.y / bore.length_ratio)
        axial_gaps = between(gaps.T).T
    if not gaps.min() > 0:
        raise ConvergenceError("the surfaces touch: the film is not thicker than zero everywhere")
    faces = between(closed(grid, gaps))
    around = FilmLinks(faces, faces * faces * faces / grid.steps[:, None])
    axial = FilmLinks(axial_gaps, axial_gaps * axial_gaps * axial_gaps * mesh.widths[:, None])
    viscous, dragged = _viscous(mesh, conditions.viscous), faces
    if conditions.viscous:
        around.conductance *= _at_faces(grid, viscous.mobility)
        axial.conductance *= column(viscous.mobility)
        dragged = faces * _at_faces(grid, viscous.drag)
    if turbulence := conditions.turbulence:
        shears = _at_faces(grid, viscous.shear), column(viscous.shear)
        for links, shear, fit in zip((around, axial), shears, (ROUND, ALONG), strict=True):
            factor, power = turbulence.factor_and_power(links.gap / shear, fit)
            links.conductance /= factor
            links.power = 3 - power

    held = conditions.pressure * mesh.fed if conditions.supply > 0 else None
    state: LiquidState | SeparableState
    if bore.separable and (cold or not bore.conserving):
        parts = around.conductance[:, 0], axial.conductance[:, 0], dragged[:, 0]
        state = separable(mesh.axis.modes, *parts, held, guess)
        guess, cold = state.cavitated, False
    if bore.conserving or not bore.separable:
        film, widths = mesh.film, mesh.axis.widths
        conductance = film.network.join(around.conductance * widths, axial.conductance / mesh.axis.steps)
        flows = film.network.join(dragged * widths, 0.0)
        given = 0.0, 0.0 if held is None else held, conditions.cavitation
        if cold or not bore.conserving:  # Reynolds' cavity is the best start for one that conserves mass
            state = film.balance(conductance, flows, *given, guess)
            guess = state.cavitated
        if bore.conserving:
            carried = film.network.join(_at_faces(grid, viscous.drag) * widths, 0.0)
            empty = max(-conditions.supply, 0.0) * gaps * mesh.fed
            like = near if isinstance(near, ConservingState) else None
            state = conserve(film, conductance, flows, carried, *given, guess, held_void=empty, near=like)
    normal = turn.view(float).reshape(-1, 2).T
    return FilmPatch(mesh, angles, normal, gaps, gap, viscous, around, axial, dragged, state)


def between(values: Array) -> Array:
    """Nodal values at the faces between them, on the first axis."""
    return (values[1:] + values[:-1]) * 0.5


def closed(grid: Grid, values: Array) -> Array:
    """Values at each angle, and on a ring the first again."""
    return values if grid.period is None else np.concatenate([values, values[:1]])


def _at_faces(grid: Grid, values: Array | float) -> Array | float:
    return between(closed(grid, values))[:, None] if isinstance(values, np.ndarray) else values


def column(values: Array | float) -> Array | float:
    return values[..., None] if isinstance(values, np.ndarray) else values


def _viscous(mesh: PatchMesh, lands: ViscosityFactors | None) -> ViscosityFactors:
    """The factors on this patch. On a ring, those of the lands are joined linearly across the grooves."""
    if not lands:
        return _EVEN
    parts = [np.asarray(part) for part in (lands.mobility, lands.drag, lands.shear)]
    if isinstance(mesh.land, int):
        return ViscosityFactors(*(part[mesh.land] for part in parts))
    angles, (count, each) = mesh.grid.along, parts[0].shape
    known = np.append(angles.reshape(count, -1)[:, :each], angles[0] + 2 * np.pi)
    return ViscosityFactors(*(np.interp(angles, known, np.append(part, part[0, 0])) for part in parts))
