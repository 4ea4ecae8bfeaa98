"""The whole film of a journal at a given position: its sheets, and the force that they make."""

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
from tribo.solvers.journal.pads import Seat, settle
from tribo.solvers.journal.sheet import Duty, Sheet, solve_sheet


@dataclass(frozen=True, eq=False)
class Film:
    bore: Bore
    duty: Duty
    eccentricity: float
    attitude: float
    sheets: tuple[Sheet, ...]
    seats: tuple[Seat, ...]  # of each land
    gridded_at: tuple[float, float]  # the eccentricity and attitude that the grids were made for

    @property
    def position(self) -> complex:
        return cmath.rect(self.eccentricity, DOWN + self.attitude)

    @property
    def angles(self) -> Array:
        """The angles of all the patches' nodes, in order."""
        return np.concatenate([sheet.angles for sheet in self.sheets])

    def mid_plane(self, field: Literal["pressure", "cavitated"]) -> Array:
        """A field on the mid-plane, at each of `angles`."""
        middle = int(np.abs(self.sheets[0].grid.across).argmin())
        return np.concatenate([getattr(sheet.state, field)[:, middle] for sheet in self.sheets])

    def is_of(self, bore: Bore, duty: Duty) -> bool:
        """Whether solving it again, where it is, would give the same film. Pads would move on."""
        if bore.tilting or duty.viscous or self.duty.viscous:
            return False
        return (bore, duty) == (self.bore, self.duty)

    def thinnest(self, ends: bool = True) -> float:
        """The least gap: anywhere, or on the mid-plane."""
        return min(self.bore.thinnest(land, seat.centre, ends) for land, seat in enumerate(self.seats))

    @property
    def at_limit(self) -> bool:
        """Whether the journal has been stopped at the thinnest film that is covered."""
        return self.thinnest() < self.bore.least_gap * 1.001

    @cached_property
    def force(self) -> Array:
        total = sum((sheet.force for sheet in self.sheets[1:]), self.sheets[0].force)
        if self.duty.pressure and not self.bore.ring:
            half = self.bore.groove_arc / 2
            for sheet in self.sheets:
                push = sheet.state.pressure[0] @ sheet.mesh.axis.weights * math.sin(half)
                total = total - push * np.array(
                    [math.cos(sheet.angles[0] - half), math.sin(sheet.angles[0] - half)]
                )
        return np.asarray(total)

    @property
    def moment(self) -> complex:
        """The integral of z times the force on a skew journal, with z in half lengths, as x + iy."""
        along = self.sheets[0].grid.y / self.bore.length_ratio
        return sum(complex(*sheet.force_of(sheet.state.pressure * along)) for sheet in self.sheets)

    def slopes(self, moves: Array) -> Array:
        """The discrete film's change of force for each move (x, y) of the journal, one column each."""
        total = np.zeros((2, len(moves)))
        if not self.bore.tilting:
            return sum((sheet.slopes(moves) for sheet in self.sheets), total)
        return sum(
            (seat.slopes @ seat.follows @ moves.T for seat in self.seats if seat.slopes is not None), total
        )


def film_at(
    bore: Bore,
    duty: Duty,
    eccentricity: float,
    attitude: float,
    near: Film | None = None,
    keep_grids: bool = False,
) -> Film:
    """The film at one position. `near`, a film on the same bore, lends its rupture and maybe its grids."""
    keep_grids = keep_grids and near is not None and near.bore.refinement == bore.refinement
    if not bore.simple:
        gridded_at, grids = (0.0, 0.0), meshes.fixed(bore)
    elif near and keep_grids and meshes.still_serve(bore, near.gridded_at, (eccentricity, attitude)):
        gridded_at, grids = near.gridded_at, [sheet.mesh for sheet in near.sheets]
    else:
        gridded_at, grids = (eccentricity, attitude), meshes.following(bore, eccentricity, attitude)
    journal = cmath.rect(eccentricity, DOWN + attitude)
    if near and near.position == journal and near.gridded_at == gridded_at and near.is_of(bore, duty):
        return near
    seats = [Seat(journal + bore.preload * pivot) for pivot in bore.pivots]
    turned = 0.0 if bore.grooves else attitude - gridded_at[1]
    # As temperatures settle, the film changes little from each solve to the next.
    chord = bool(duty.viscous and near and near.duty.viscous and near.bore.refinement == bore.refinement)
    sheets = []
    for index, mesh in enumerate(grids):
        angles = mesh.grid.along + turned if turned else mesh.grid.along
        solver = _Solver(bore, duty, mesh, angles, near.sheets[index] if near else None, chord)
        if bore.tilting:
            before = near.seats[index] if near else None
            sheet, seats[index] = settle(bore, index, journal, duty.compliance, solver, before, chord)
        elif isinstance(mesh.land, int):
            sheet = solver(seats[index].centre)
        else:
            sheet = solver(np.array([seat.centre for seat in seats])[mesh.land])
        sheets.append(sheet)
    return Film(bore, duty, eccentricity, attitude, tuple(sheets), tuple(seats), gridded_at)


@dataclass
class _Solver:
    """Solves one sheet again and again, each time from its last rupture."""

    bore: Bore
    duty: Duty
    mesh: meshes.Mesh
    angles: Array
    last: Sheet | None
    chord: bool  # whether the last factors may serve again

    def __call__(self, centre: complex | Array) -> Sheet:
        cold = self.last is None or not np.count_nonzero(self.last.state.pressure)
        if self.last and not cold:
            guess = self.last.state.cavitated
            if guess.shape != self.mesh.grid.shape:
                guess = meshes.resampled(guess, self.last.grid, self.mesh.grid)
        else:
            size = min(float(np.abs(centre).max()), 0.98)
            guess = meshes.likely_ruptured(self.bore, self.angles, self.mesh.grid.y, size, np.angle(centre))
        near = self.last.state if self.last and self.chord and not cold else None
        self.last = solve_sheet(self.bore, self.duty, self.mesh, self.angles, centre, guess, cold, near)
        return self.last
