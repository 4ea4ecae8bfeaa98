"""The ring of pads: their forces in the bearing's frame, and the impedance with each tilt condensed out."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tribo.solvers.film.grid import Array
from tribo.solvers.spherical_pad.pad import GasPad
from tribo.solvers.spherical_pad.tilt import BalancedGasPad, balance


@dataclass(frozen=True)
class GasPadBearing:
    """`count` equal pads, the first with its pivot at the angle `first` from x towards y.

    A `mirrored` bearing has a second ring, the first's image in the equator, whose pads tilt on their own.
    """

    pad: GasPad
    count: int
    preload: float
    first: float
    mirrored: bool = False

    def at(self, position: Array, near: SolvedGasBearing | None = None) -> SolvedGasBearing:
        """Balance every pad, with the journal at (x, y, z) in clearances. `near` is a first guess."""
        seats: list[GasPadSeat] = []
        solved: dict[tuple[float, float], BalancedGasPad | None] = {}
        latest = None
        for side in (1, -1) if self.mirrored else (1,):
            for index in range(self.count):
                angle = self.first + 2 * math.pi * index / self.count
                approach = float(self.preload + position[0] * math.cos(angle) + position[1] * math.sin(angle))
                # The tilt takes up any sideways shift, so pads with the same approach share one solution.
                key = round(approach, 13), float(side * position[2])
                if key not in solved:
                    guess = near.seats[len(seats)].balance if near else None
                    solved[key] = balance(self.pad, *key, guess or latest)
                    latest = solved[key] or latest
                seats.append(GasPadSeat(angle, side, solved[key]))
        return SolvedGasBearing(np.array(position, dtype=float), tuple(seats))

    def drag(self, running: SolvedGasBearing) -> Array:
        """The torque on the journal at each node of a pad, summed over the pads.

        A pad with no stable tilt still shears its gas. It is taken untilted, and at the ambient pressure.
        """
        total = np.zeros(self.pad.grid.shape)
        for seat in running.seats:
            if seat.balance:
                total += self.pad.drag(seat.balance.offset, seat.balance.state.pressure)
            else:
                approach, _, axial = seat.frame @ running.position
                total += self.pad.drag((self.preload + approach, 0.0, axial))
        return total


@dataclass(frozen=True)
class GasPadSeat:
    """A pad's place: its pivot's angle, and 1 or −1 for its ring. An unloaded pad may have no `balance`."""

    angle: float
    side: int
    balance: BalancedGasPad | None

    @property
    def frame(self) -> Array:
        """The rotation from the bearing's (x, y, z) to the pad's (ξ, η, z)."""
        cosine, sine = math.cos(self.angle), math.sin(self.angle)
        return np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, self.side]])


@dataclass(frozen=True, eq=False)
class SolvedGasBearing:
    """The solved bearing, with its journal at `position`. Pads with no stable tilt carry nothing."""

    position: Array
    seats: tuple[GasPadSeat, ...]

    @cached_property
    def pads(self) -> list[BalancedGasPad]:
        """The pads that have a stable tilt."""
        return [seat.balance for seat in self.seats if seat.balance]

    @property
    def least_film(self) -> float:
        return min(pad.least_film for pad in self.pads)

    @cached_property
    def load(self) -> Array:
        """The load on the journal that the film carries: the force of the gauge pressure on the pads."""
        return sum((seat.frame.T @ seat.balance.force for seat in self.seats if seat.balance), np.zeros(3))

    def impedance(self, whirl_ratio: float | None = None, inertia: float = 0.0) -> tuple[Array, float]:
        """K + jγC, where the film's force is −K q − C dq/dτ; with no whirl ratio, the static K.

        A pad's tilt δ adds to its sideways shift, and obeys (Z_ηη − γ² I) δ + Z_η· q = 0. Putting that δ
        into its forces gives the Schur complement Z − Z_·η Z_η· / (Z_ηη − γ² I), which is then rotated.

        The second result, the gain, is the greatest ratio among the pads of that subtracted term to Z_ξξ.
        It is large near a resonance of the tilt, where small errors are magnified.
        """
        total = np.zeros((3, 3), dtype=float if whirl_ratio is None else complex)
        gain = 0.0
        for seat in self.seats:
            if seat.balance:
                locked = seat.balance.impedance(whirl_ratio)
                tilting = locked[1, 1] - inertia * (whirl_ratio or 0.0) ** 2
                relief = np.outer(locked[:, 1], locked[1]) / tilting
                gain = max(gain, abs(relief[0, 0] / locked[0, 0]))
                total += seat.frame.T @ (locked - relief) @ seat.frame
        return total, float(gain)
