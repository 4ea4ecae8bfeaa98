"""Where and when the film is sampled. The counts follow the gap's shape, and `refinement` scales them all."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from tribo.errors import InputError
from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.film.grid import stretched

RADIAL_CELLS = 40
EVEN_RADIAL_CELLS = 96
EDGE_CELL = 0.25
"""The width of the cell at an edge of the face, over the mean width."""
EVEN_ANGLES, ANGLES_PER_WAVE, LEAST_ANGLES = 64, 48, 96
TURNS = 12
"""Where both faces are uneven, a mean is over this many positions of the rotor in one of its waves."""
CAVITY_ANGLES = 768
MOST_BAND = 10_000_000
"""The limit on angles x (radial cells)^2. A solve of this size needs about 1 GB."""


@dataclass(frozen=True)
class SealGrid:
    """Radii across the face, equally spaced angles round it, and the rotor's positions in a mean."""

    radii: Array
    angles: Array
    turns: Array

    @classmethod
    def of(cls, gap: SealGap, waves: int, refinement: float = 1) -> SealGrid:
        """`waves` is the larger of the two faces' wave numbers, or 1 if they have no waves."""
        sharpness = gap.sharpness / waves
        per_wave = EVEN_ANGLES if gap.even else _angles_per_wave(waves, sharpness)
        # A march needs a whole number of double steps to each rotor wave.
        multiple = math.lcm(2 * gap.rotor.symmetry or 2, gap.stator_symmetry or 1)
        count = multiple * math.ceil(refinement * waves * per_wave / multiple - 1e-9)
        cells = round(refinement * (EVEN_RADIAL_CELLS if gap.even else RADIAL_CELLS))
        if not gap.even and count * cells**2 > MOST_BAND:
            raise InputError("makes too large a grid for so uneven a film: lower it", field="refinement")
        turns = _turns(gap, math.ceil(refinement * TURNS * max(1, math.ceil(sharpness / 3))))
        return cls(_radii(gap, cells), _angles(count), turns)

    def for_a_cavity(self) -> SealGrid:
        """This grid with more angles, as the stiffness and damping are sensitive to a cavity's edge."""
        cells, count = self.radii.size - 1, self.angles.size
        factor = min(
            math.ceil(CAVITY_ANGLES * cells / (RADIAL_CELLS * count)), MOST_BAND // (count * cells**2)
        )
        return SealGrid(self.radii, _angles(factor * count), self.turns)


def _angles_per_wave(waves: int, sharpness: float) -> int:
    """A multiple of 16. `sharpness` is 1 for a film that is thin across one radian of its wave."""
    return 16 * math.ceil(max(ANGLES_PER_WAVE, LEAST_ANGLES / waves, 32 * sharpness) / 16)


def _angles(count: int) -> Array:
    return 2 * math.pi * np.arange(count) / count


def _radii(gap: SealGap, cells: int) -> Array:
    """The radii crowd at both edges, where a cavity leaves a thin rim of liquid, and most at a cone's tip."""
    place = gap.tightest
    slope = gap.coning + gap.tilt * math.cos(place.stator_angle)
    tight = EDGE_CELL / math.sqrt(1 + abs(slope) * gap.width / place.film)
    first, last = (tight, EDGE_CELL) if slope > 0 else (EDGE_CELL, tight)
    return stretched(gap.inner_radius, gap.outer_radius, cells, first, last)


def _turns(gap: SealGap, count: int) -> Array:
    symmetry = gap.rotor.symmetry
    if not symmetry or (gap.steady and symmetry > 2):
        return np.zeros(1)
    if gap.steady:
        count = 3  # exact for one steady pattern that turns: its moments hold no harmonic above the second
    while math.gcd(count, gap.stator_symmetry or 1) > 1:  # or the stator's symmetry would repeat positions
        count += 1
    return 2 * math.pi / symmetry * np.arange(count) / count
