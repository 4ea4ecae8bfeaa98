"""The force, torque, moments and stiffness of the asperities, as means over a turn of the rotor."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from tribo.solvers.face_seal.gap import Array, SealGap, motions
from tribo.solvers.face_seal.modes import refined
from tribo.solvers.face_seal.roughness import Roughness

RADIAL_POINTS = 48
"""So many Gauss points are needed because a steep cone touches only in the last hundredth of the face."""
ANGLES_PER_WAVE = 32
NO_CONTACT = 8.0
"""No asperity touches where the film is over this many times the roughness."""


@dataclass(frozen=True)
class AsperityContact:
    """`stiffness` is for the stator's three `motions`. The moments' signs are those of the film's."""

    force: float = 0.0
    torque: float = 0.0
    restoring_moment: float = 0.0
    transverse_moment: float = 0.0
    stiffness: Array = field(default_factory=lambda: np.zeros((3, 3)))

    @classmethod
    def of(cls, gap: SealGap, roughness: Roughness, refinement: float = 1) -> AsperityContact:
        """The asperities press with their strength times the share of the area that stands above the gap."""
        if not roughness:
            return cls()
        radii, weights = gap.gauss(refined(RADIAL_POINTS, refinement))
        # A crest touches over an angle of about roughness / (sharpness film). Two points must fall in it.
        count = 12 * gap.sharpness * min(gap.tightest.film / roughness.height, NO_CONTACT)
        angles, turns = _angles(gap.stator_symmetry, count, refinement), np.zeros(1)
        if waves := gap.rotor.symmetry:
            turns = _angles(1, count / waves, refinement) / waves
        film = gap.fixed_part(radii, angles)[:, :, None] + gap.rotor.at(turns)
        scale = roughness.strength * gap.area * weights[:, None] / angles.size
        forces = scale * roughness.touching(film).mean(axis=2)
        springs = scale * roughness.touching_slope(film).mean(axis=2)
        shapes = motions(radii, angles)
        force, along, across = (shapes * forces).sum(axis=(1, 2)).tolist()
        return cls(
            force,
            roughness.friction * float(radii @ forces.sum(axis=1)),
            -along,
            across,
            np.einsum("irt,jrt->ij", shapes * springs, shapes),
        )


def _angles(waves: int, least: float, refinement: float) -> Array:
    """Equally spaced angles round the face: `least` or more, and a whole number to each wave."""
    count = waves * refined(max(ANGLES_PER_WAVE, math.ceil(least / waves)), refinement) if waves else 4
    return 2 * math.pi * np.arange(count) / count
