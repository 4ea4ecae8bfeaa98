"""The shapes in which the faces distort and wear, and a field resolved into the same shapes.

A vector of amplitudes holds, in order: a uniform widening of the gap; a cone, ``(r - centroid) / width``;
the cosines and then the sines of the stator's harmonics; and those of the rotor's. All are lengths.

Each point of one face passes every point of the other once in a turn. So the heat that a face feels, as a
mean over a turn, is a mean over the other face's angle, and the two angles can be treated as independent.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tribo.solvers.face_seal.gap import Array, FacePoint, FaceWaves, SealGap

MEAN, CONE = 0, 1
RADIAL_POINTS = 16
ROUGH_RADIAL_POINTS = 32
HARMONICS_PER_WAVE = 24
MOST_HARMONICS = 96


class FaceHarmonics:
    """Some harmonics of one face, with angles enough to integrate their products with the heat."""

    def __init__(self, numbers: Sequence[int], start: int) -> None:
        self.numbers = np.array(numbers, dtype=int)
        self.rows = slice(start, start + 2 * len(numbers))
        symmetry = math.gcd(*numbers) or 1
        count = 4 * max(numbers, default=0) // symmetry or 1
        self.angles = 2 * math.pi / symmetry * np.arange(count) / count
        self.shapes = self.at(self.angles)

    def at(self, angles: Array) -> Array:
        phases = np.multiply.outer(angles, self.numbers)
        return np.concatenate([np.cos(phases), np.sin(phases)], axis=-1)

    def waves(self, amplitudes: Array) -> FaceWaves:
        cosines, sines = amplitudes[self.rows].reshape(2, -1)
        return FaceWaves(tuple(self.numbers.tolist()), tuple((cosines - 1j * sines).tolist()))


def refined(count: int, refinement: float) -> int:
    """Scale a count of Gauss points, polynomials or harmonics. They converge fast, so a square root serves.

    >>> refined(32, 0.25), refined(32, 1), refined(32, 4)
    (16, 32, 64)
    """
    return round(count * math.sqrt(refinement))


def excited(waves: FaceWaves, refinement: float) -> range:
    """The harmonics that the heat of a wavy film holds: the multiples of its symmetry."""
    if not waves.symmetry:
        return range(0)
    count = min(HARMONICS_PER_WAVE * max(waves.numbers) // waves.symmetry, MOST_HARMONICS)
    count = max(math.ceil(count * refinement), refined(count, refinement))
    return range(waves.symmetry, waves.symmetry * count + 1, waves.symmetry)


class FaceModes:
    """A set of shapes on one pair of faces. Its fields are by radius, stator angle and rotor angle."""

    def __init__(
        self, gap: SealGap, stator: Sequence[int], rotor: Sequence[int], points: int = RADIAL_POINTS
    ) -> None:
        self.stator = FaceHarmonics(stator, start=2)
        self.rotor = FaceHarmonics(rotor, start=self.stator.rows.stop)
        self.size = self.rotor.rows.stop
        self._centroid, self._width = gap.centroid, gap.width
        self.radii, self.weights = gap.gauss(points)
        self._cone = (self.radii - gap.centroid) / gap.width
        self._mean_squares = np.r_[1.0, self.weights @ self._cone**2, np.full(self.size - 2, 0.5)]
        self._last: tuple[SealGap, Array] | None = None

    @classmethod
    def of(cls, gap: SealGap, rough: bool, refinement: float = 1) -> FaceModes:
        """The shapes that this gap's own heat can excite."""
        stator = excited(gap.fixed_waves(gap.mean_radius), refinement)
        points = refined(ROUGH_RADIAL_POINTS if rough else RADIAL_POINTS, refinement)
        return cls(gap, stator, excited(gap.rotor, refinement), points)

    def displace(self, gap: SealGap, amplitudes: Array) -> SealGap:
        """The gap with these shapes added."""
        coning = float(amplitudes[CONE]) / self._width
        return replace(
            gap,
            clearance=gap.clearance + float(amplitudes[MEAN]) - coning * (self._centroid - gap.inner_radius),
            coning=gap.coning + coning,
            stator=gap.stator + self.stator.waves(amplitudes),
            rotor=gap.rotor + self.rotor.waves(amplitudes),
        )

    def at(self, place: FacePoint) -> Array:
        """The value of each shape at one place."""
        stator = self.stator.at(np.array(place.stator_angle))
        rotor = self.rotor.at(np.array(place.rotor_angle))
        return np.concatenate([[1.0, (place.radius - self._centroid) / self._width], stator, rotor])

    def face(self, row: int) -> str:
        """The face to which the harmonic in this row belongs."""
        return "rotor" if row >= self.rotor.rows.start else "stator"

    def films(self, gap: SealGap) -> Array:
        """The film as a field. It is cached, because the heat and its derivative both need it."""
        if self._last is None or self._last[0] is not gap:
            fixed = gap.fixed_part(self.radii, self.stator.angles)
            self._last = gap, fixed[:, :, None] + gap.rotor.at(self.rotor.angles)
        return self._last[1]

    def means(self, field: Array) -> Array:
        """The mean over the face of the field times each shape."""
        return self._means(self._weighted(field))

    def amplitudes(self, field: Array) -> Array:
        """The amplitude of each shape in the field."""
        return self.means(field) / self._mean_squares

    def products(self, field: Array) -> Array:
        """The amplitudes (rows) of the field times each shape (columns)."""
        weighted = self._weighted(field)
        products = np.zeros((self.size, self.size))
        torus = weighted.sum(axis=0)
        for face, other_axis in ((self.stator, 1), (self.rotor, 0)):
            products[face.rows, face.rows] = (face.shapes.T * torus.sum(axis=other_axis)) @ face.shapes
        across = self.stator.shapes.T @ torus @ self.rotor.shapes
        products[self.stator.rows, self.rotor.rows] = across
        products[self.rotor.rows, self.stator.rows] = across.T
        products[MEAN] = products[:, MEAN] = self._means(weighted)
        products[CONE] = products[:, CONE] = self._means(weighted * self._cone[:, None, None])
        return products / self._mean_squares[:, None]

    def _weighted(self, field: Array) -> Array:
        return field * (self.weights / field[0].size)[:, None, None]

    def _means(self, weighted: Array) -> Array:
        radial, torus = weighted.sum(axis=(1, 2)), weighted.sum(axis=0)
        stator, rotor = torus.sum(axis=1) @ self.stator.shapes, torus.sum(axis=0) @ self.rotor.shapes
        return np.concatenate([[radial.sum(), radial @ self._cone], stator, rotor])
