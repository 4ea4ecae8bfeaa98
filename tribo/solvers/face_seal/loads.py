"""What the film does to the faces: the integrals of its pressure, as means over a turn of the rotor."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.nodes import SealGrid
from tribo.solvers.face_seal.roughness import SMOOTH, Roughness

Change = tuple[Array, Array]
"""A small change in the film, and the change that goes with it in the Reynolds equation's right side."""


@dataclass(frozen=True)
class SealDuty:
    """The liquid, the speed and the absolute pressures. With no cavitation pressure the film is full."""

    viscosity: float
    speed: float
    inner_pressure: float
    outer_pressure: float
    cavitation_pressure: float | None = None
    roughness: Roughness = SMOOTH


@dataclass(frozen=True)
class SealInstant:
    """The film at one position of the rotor. Fields are indexed by radius, then by angle."""

    radii: Array
    angles: Array
    areas: Array
    film: Array
    pressure: Array
    torque: float
    """Shear, plus the torque that drives the pressure flow: ``-integral(p wedge)``."""
    inner_flow: float
    outer_flow: float
    """Both flows count inwards: out through the inner edge, and in through the outer."""
    respond: Callable[[Sequence[Change]], Sequence[Array]] | None
    """The change in pressure for each small, slow change in the film; None for a cavity marched in time."""
    cavitated_share: float = 0.0
    oscillate: Callable[[Sequence[Change], float], Sequence[Array]] | None = None
    """As `respond`, at a frequency seen from the uneven face. Only a steady mass-conserving cavity has it."""
    advance: Callable[[Sequence[Change], Array | float], tuple[Array, Array]] | None = None
    """For a marched cavity: the changes in pressure and in void, from those in the last step's void."""

    @property
    def force(self) -> float:
        return float((self.pressure * self.areas).sum())

    @property
    def moments(self) -> tuple[float, float]:
        """``-integral(p r cos(theta))``, which opposes a positive tilt, and ``integral(p r sin(theta))``."""
        per_angle = self.radii @ (self.pressure * self.areas)
        return -float(per_angle @ np.cos(self.angles)), float(per_angle @ np.sin(self.angles))


@dataclass(frozen=True)
class FaceLoads:
    """Means over a turn. Both flows count inwards."""

    inner_flow: float
    outer_flow: float
    force: float
    torque: float
    restoring_moment: float
    transverse_moment: float

    @classmethod
    def of(cls, instants: Sequence[SealInstant]) -> FaceLoads:
        rows = [(now.inner_flow, now.outer_flow, now.force, now.torque, *now.moments) for now in instants]
        return cls(*np.mean(rows, axis=0).tolist())


def opening_force(instants: Sequence[SealInstant]) -> float:
    """The mean force alone, which is quicker to find than all the `FaceLoads`."""
    return sum(now.force for now in instants) / len(instants)


Film = Callable[[SealGap, SealGrid], list[SealInstant]]
"""The film at each position of the rotor."""
Method = Callable[[SealDuty, SealGap, SealGrid], list[SealInstant]]
