"""Where and when the film is sampled. The counts follow the gap's shape, and `refinement` scales them all."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from tribo.errors import InputError
from tribo.solvers.face_seal.gap import Array, Gap
from tribo.solvers.film.grid import stretched

RADIAL_CELLS = 40
SMOOTH_RADIAL_CELLS = 96
EDGE_CELL = 0.25
"""The cell at an edge of the face, over the mean."""
SMOOTH_ANGLES, ANGLES_PER_WAVE, LEAST_ANGLES = 64, 48, 96
TURNS = 12
"""Positions of the rotor in one of its waves, where both faces are uneven."""
CAVITY_ANGLES = 768
MOST_BAND = 10_000_000
"""Angles x radial cells squared, which sets the memory of a solve: about 1 GB."""


@dataclass(frozen=True)
class Nodes:
    """Radii across the face, even angles round it, and the positions of the rotor that make up a mean."""

    radii: Array
    angles: Array
    turns: Array

    @classmethod
    def of(cls, gap: Gap, waves: int, refinement: float = 1) -> Nodes:
        """`waves` is the larger of the two faces' wave numbers, or 1 if they have no waves."""
        pinch = gap.sharpness / waves
        smooth = gap.even
        per_wave = SMOOTH_ANGLES if smooth else _angles_per_wave(waves, pinch)
        # A march needs a whole number of double steps to each rotor wave.
        multiple = math.lcm(2 * gap.rotor.symmetry or 2, gap.stator_symmetry or 1)
        count = multiple * math.ceil(refinement * waves * per_wave / multiple - 1e-9)
        cells = round(refinement * (SMOOTH_RADIAL_CELLS if smooth else RADIAL_CELLS))
        if not smooth and count * cells**2 > MOST_BAND:
            raise InputError("makes too large a grid for so uneven a film: lower it", field="refinement")
        turns = _turns(gap, math.ceil(refinement * TURNS * max(1, math.ceil(pinch / 3))))
        return cls(_radii(gap, cells), _angles(count), turns)

    def for_a_cavity(self) -> Nodes:
        """With angles enough to place a cavity's edge for the stiffness and damping, which depend on it."""
        cells, count = self.radii.size - 1, self.angles.size
        factor = min(
            math.ceil(CAVITY_ANGLES * cells / (RADIAL_CELLS * count)), MOST_BAND // (count * cells**2)
        )
        return Nodes(self.radii, _angles(factor * count), self.turns)


def _angles_per_wave(waves: int, pinch: float) -> int:
    """In sixteens. A film that is thin across one radian of its wave has a `pinch` of 1."""
    return 16 * math.ceil(max(ANGLES_PER_WAVE, LEAST_ANGLES / waves, 32 * pinch) / 16)


def _angles(count: int) -> Array:
    return 2 * math.pi * np.arange(count) / count


def _radii(gap: Gap, cells: int) -> Array:
    """They crowd at both edges, where a cavity leaves a thin rim of liquid, and most at a cone's tip."""
    place = gap.tightest
    slope = gap.coning + gap.tilt * math.cos(place.stator_angle)
    tight = EDGE_CELL / math.sqrt(1 + abs(slope) * gap.width / place.film)
    first, last = (tight, EDGE_CELL) if slope > 0 else (EDGE_CELL, tight)
    return stretched(gap.inner_radius, gap.outer_radius, cells, first, last)


def _turns(gap: Gap, count: int) -> Array:
    symmetry = gap.rotor.symmetry
    if not symmetry or (gap.steady and symmetry > 2):
        return np.zeros(1)
    if gap.steady:
        count = 3  # exact for one steady pattern that turns: its moments hold no harmonic above the second
    while math.gcd(count, gap.stator_symmetry or 1) > 1:  # or the stator's symmetry would repeat positions
        count += 1
    return 2 * math.pi / symmetry * np.arange(count) / count
