"""The whole film of a journal at a given position: its patches, and the force that they make."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from tribo.solvers.film.grid import Array
from tribo.solvers.journal import meshes
from tribo.solvers.journal.bore import DOWN, Bore
from tribo.solvers.journal.pads import LandPose, settle
from tribo.solvers.journal.patch import FilmConditions, FilmPatch, solve_patch


@dataclass(frozen=True, eq=False)
class JournalFilm:
    bore: Bore
    conditions: FilmConditions
    eccentricity: float
    attitude: float
    patches: tuple[FilmPatch, ...]
    poses: tuple[LandPose, ...]  # of each land
    gridded_at: tuple[float, float]  # the eccentricity and attitude that the grids were made for

    @property
    def position(self) -> complex:
        return cmath.rect(self.eccentricity, DOWN + self.attitude)

    @property
    def angles(self) -> Array:
        """The angles of all the patches' nodes, in order."""
        return np.concatenate([patch.angles for patch in self.patches])

    def mid_plane(self, field: Literal["pressure", "cavitated"]) -> Array:
        """A field on the mid-plane, at each of `angles`."""
        middle = int(np.abs(self.patches[0].grid.across).argmin())
        return np.concatenate([getattr(patch.state, field)[:, middle] for patch in self.patches])

    def is_of(self, bore: Bore, conditions: FilmConditions) -> bool:
        """Whether solving it again, where it is, would give the same film. Pads would move on."""
        if bore.tilting or conditions.viscous or self.conditions.viscous:
            return False
        return (bore, conditions) == (self.bore, self.conditions)

    def thinnest(self, ends: bool = True) -> float:
        """The least gap: anywhere, or on the mid-plane."""
        return min(self.bore.thinnest(land, pose.centre, ends) for land, pose in enumerate(self.poses))

    @property
    def at_limit(self) -> bool:
        """Whether the journal has been stopped at the thinnest film that the solver accepts."""
        return self.thinnest() < self.bore.least_gap * 1.001

    @cached_property
    def force(self) -> Array:
        total = sum((patch.force for patch in self.patches[1:]), self.patches[0].force)
        if self.conditions.pressure and not self.bore.ring:
            half = self.bore.groove_arc / 2
            for patch in self.patches:
                push = patch.state.pressure[0] @ patch.mesh.axis.weights * math.sin(half)
                total = total - push * np.array(
                    [math.cos(patch.angles[0] - half), math.sin(patch.angles[0] - half)]
                )
        return np.asarray(total)

    @property
    def moment(self) -> complex:
        """The integral of z times the force on a misaligned journal, with z in half lengths, as x + iy."""
        along = self.patches[0].grid.y / self.bore.length_ratio
        return sum(complex(*patch.force_of(patch.state.pressure * along)) for patch in self.patches)

    def slopes(self, moves: Array) -> Array:
        """The discrete film's change of force for each move (x, y) of the journal, one column each."""
        total = np.zeros((2, len(moves)))
        if not self.bore.tilting:
            return sum((patch.slopes(moves) for patch in self.patches), total)
        return sum(
            (pose.slopes @ pose.follows @ moves.T for pose in self.poses if pose.slopes is not None), total
        )


def film_at(
    bore: Bore,
    conditions: FilmConditions,
    eccentricity: float,
    attitude: float,
    near: JournalFilm | None = None,
    keep_grids: bool = False,
) -> JournalFilm:
    """The film at one position. `near`, on the same bore, gives a first guess at the rupture, and grids."""
    keep_grids = keep_grids and near is not None and near.bore.refinement == bore.refinement
    if not bore.simple:
        gridded_at, grids = (0.0, 0.0), meshes.fixed(bore)
    elif near and keep_grids and meshes.still_suit(bore, near.gridded_at, (eccentricity, attitude)):
        gridded_at, grids = near.gridded_at, [patch.mesh for patch in near.patches]
    else:
        gridded_at, grids = (eccentricity, attitude), meshes.following(bore, eccentricity, attitude)
    journal = cmath.rect(eccentricity, DOWN + attitude)
    if near and near.position == journal and near.gridded_at == gridded_at and near.is_of(bore, conditions):
        return near
    poses = [LandPose(journal + bore.preload * pivot) for pivot in bore.pivots]
    turned = 0.0 if bore.grooves else attitude - gridded_at[1]
    # As temperatures settle, the film changes little from each solve to the next.
    chord = bool(
        conditions.viscous and near and near.conditions.viscous and near.bore.refinement == bore.refinement
    )
    patches = []
    for index, mesh in enumerate(grids):
        angles = mesh.grid.along + turned if turned else mesh.grid.along
        solver = _PatchSolver(bore, conditions, mesh, angles, near.patches[index] if near else None, chord)
        if bore.tilting:
            before = near.poses[index] if near else None
            patch, poses[index] = settle(bore, index, journal, conditions.compliance, solver, before, chord)
        elif isinstance(mesh.land, int):
            patch = solver(poses[index].centre)
        else:
            patch = solver(np.array([pose.centre for pose in poses])[mesh.land])
        patches.append(patch)
    return JournalFilm(bore, conditions, eccentricity, attitude, tuple(patches), tuple(poses), gridded_at)


@dataclass
class _PatchSolver:
    """Solves one patch at each `centre` that it is called with, starting from its last rupture."""

    bore: Bore
    conditions: FilmConditions
    mesh: meshes.PatchMesh
    angles: Array
    last: FilmPatch | None
    chord: bool  # whether the last factors may serve again

    def __call__(self, centre: complex | Array) -> FilmPatch:
        cold = self.last is None or not np.count_nonzero(self.last.state.pressure)
        if self.last and not cold:
            guess = self.last.state.cavitated
            if guess.shape != self.mesh.grid.shape:
                guess = meshes.resampled(guess, self.last.grid, self.mesh.grid)
        else:
            size = min(float(np.abs(centre).max()), 0.98)
            guess = meshes.likely_ruptured(self.bore, self.angles, self.mesh.grid.y, size, np.angle(centre))
        near = self.last.state if self.last and self.chord and not cold else None
        self.last = solve_patch(self.bore, self.conditions, self.mesh, self.angles, centre, guess, cold, near)
        return self.last
