"""The shape of the gap between the faces, in SI floats.

    h = clearance + coning (r - inner_radius) + tilt r cos(theta) + stator(theta) + rotor(theta - turn)

`theta` is fixed to the stator, and the rotor has turned through `turn` towards rising `theta`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
_gauss = cache(np.polynomial.legendre.leggauss)


def motions(radii: Array, angles: Array) -> Array:
    """What the stator's shift and its two tilts add to the film: 1, r cos(theta) and r sin(theta)."""
    radius = radii[:, None]
    return np.array(np.broadcast_arrays(1.0, radius * np.cos(angles), radius * np.sin(angles)))


@dataclass(frozen=True)
class FaceWaves:
    """What one face adds to the gap: the real part of the sum of ``amplitude exp(i number angle)``.

    >>> wave = FaceWaves.single(3, 2.0)
    >>> float(wave.at(0.0)), wave.symmetry, round(wave.height, 9)
    (2.0, 3, 2.0)
    """

    numbers: tuple[int, ...] = ()
    amplitudes: tuple[complex, ...] = ()

    @classmethod
    def single(cls, number: int, amplitude: float, angle: float = 0.0) -> FaceWaves:
        """``amplitude cos(number (theta - angle))``."""
        return cls((number,), (amplitude * complex(np.exp(-1j * number * angle)),)) if amplitude else cls()

    def __add__(self, other: FaceWaves) -> FaceWaves:
        if not other.numbers:  # Returning the same object keeps its cached properties.
            return self
        total = dict(zip(self.numbers, self.amplitudes, strict=True))
        for number, amplitude in zip(other.numbers, other.amplitudes, strict=True):
            total[number] = total.get(number, 0) + amplitude
        return FaceWaves(tuple(total), tuple(total.values()))

    def at(self, angles: ArrayLike, derivative: int = 0) -> Array:
        """The height, or one of its derivatives with respect to the angle."""
        if not self.numbers:
            return np.zeros(np.shape(angles))
        rates, amplitudes = self._terms
        return (np.exp(np.multiply.outer(angles, rates)) @ (rates**derivative * amplitudes)).real

    @cached_property
    def _terms(self) -> tuple[Array, Array]:
        return 1j * np.array(self.numbers, dtype=float), np.array(self.amplitudes, dtype=complex)

    @property
    def symmetry(self) -> int:
        """How often the shape repeats in one turn; 0 for a flat face."""
        return math.gcd(*self.numbers)

    @cached_property
    def lowest(self) -> tuple[float, float]:
        """The least height and its angle: the lowest of many samples, polished by Newton's method."""
        if not self.numbers:
            return 0.0, 0.0
        count = 64 * max(self.numbers)
        spectrum = np.zeros(count, dtype=complex)
        spectrum[list(self.numbers)] = self.amplitudes
        angle = 2 * math.pi * float(np.argmin(np.fft.ifft(spectrum).real)) / count
        for _ in range(2):
            curvature = float(self.at(angle, 2))
            if curvature > 0:
                angle -= min(max(float(self.at(angle, 1)) / curvature, -math.pi / count), math.pi / count)
        return float(self.at(angle)), angle

    @cached_property
    def height(self) -> float:
        """Half the distance from the lowest point to the highest."""
        inverted = FaceWaves(self.numbers, tuple(-amplitude for amplitude in self.amplitudes))
        return abs(self.lowest[0] + inverted.lowest[0]) / 2


@dataclass(frozen=True)
class FacePoint:
    """A point on each face at one radius, and the film between them when they meet."""

    film: float
    radius: float
    stator_angle: float
    rotor_angle: float


@dataclass(frozen=True)
class SealGap:
    """The film between the two faces. The module's equation defines the fields."""

    inner_radius: float
    outer_radius: float
    clearance: float
    coning: float = 0.0
    tilt: float = 0.0
    stator: FaceWaves = FaceWaves()
    rotor: FaceWaves = FaceWaves()

    @property
    def width(self) -> float:
        return self.outer_radius - self.inner_radius

    @property
    def mean_radius(self) -> float:
        return (self.inner_radius + self.outer_radius) / 2

    @property
    def centroid(self) -> float:
        """The mean of the radius over the face's area."""
        return self.mean_radius + self.width**2 / (12 * self.mean_radius)

    @property
    def area(self) -> float:
        return 2 * math.pi * self.mean_radius * self.width

    @property
    def mean_film_thickness(self) -> float:
        return self.clearance + self.coning * (self.centroid - self.inner_radius)

    def gauss(self, count: int) -> tuple[Array, Array]:
        """The radii of Gauss quadrature across the face, and their weights for a mean over its area."""
        points, weights = _gauss(count)
        radii = self.mean_radius + self.width / 2 * points
        return radii, weights * radii / (2 * self.mean_radius)

    def fixed_waves(self, radius: float) -> FaceWaves:
        """The stator's waves and its tilt together, at one radius."""
        return self.stator + FaceWaves.single(1, self.tilt * radius)

    @cached_property
    def stator_symmetry(self) -> int:
        return self.fixed_waves(self.mean_radius).symmetry

    @property
    def even(self) -> bool:
        """Whether the gap is the same all the way round."""
        return not (self.stator_symmetry or self.rotor.symmetry)

    @property
    def steady(self) -> bool:
        """Whether the gap stands still as seen from one of the faces."""
        return not (self.stator_symmetry and self.rotor.symmetry)

    def fixed_part(self, radii: Array, angles: Array) -> Array:
        """The film without the rotor's waves, with a row for each radius and a column for each angle."""
        radius = radii[:, None]
        cone = self.clearance + self.coning * (radius - self.inner_radius)
        return cone + self.tilt * radius * np.cos(angles) + self.stator.at(angles)

    def film(self, radii: Array, angles: Array, turn: float = 0.0) -> Array:
        return self.fixed_part(radii, angles) + self.rotor.at(angles - turn)

    def wedge(self, radii: Array, angles: Array, turn: float = 0.0) -> Array:
        """The right side of the Reynolds equation, ``(speed / 2) dh/dtheta + dh/dt``, over the speed."""
        stator_slope = self.stator.at(angles, 1) - self.tilt * radii[:, None] * np.sin(angles)
        return (stator_slope - self.rotor.at(angles - turn, 1)) / 2

    @cached_property
    def tightest(self) -> FacePoint:
        """Where the film is least in a whole turn. It is linear in the radius, so that is on an edge."""
        rotor_height, rotor_angle = self.rotor.lowest
        places = []
        for radius in (self.inner_radius, self.outer_radius):
            height, angle = self.fixed_waves(radius).lowest
            cone = self.clearance + self.coning * (radius - self.inner_radius)
            places.append(FacePoint(cone + height + rotor_height, radius, angle, rotor_angle))
        return min(places, key=lambda place: place.film)

    @property
    def relief(self) -> float:
        """A bound on the widest film less the thinnest."""
        waves = self.stator.height + self.rotor.height + abs(self.tilt) * self.outer_radius
        return 2 * waves + abs(self.coning) * self.width

    def with_least_film(self, film: float) -> SealGap:
        """The same faces, moved along the axis."""
        return replace(self, clearance=self.clearance + film - self.tightest.film)

    @cached_property
    def sharpness(self) -> float:
        """``sqrt(h'' / h)`` at the tightest place: one over the angle across which the film is thin."""
        place = self.tightest
        stator = self.fixed_waves(place.radius).at(place.stator_angle, 2)
        return math.sqrt(max(float(stator + self.rotor.at(place.rotor_angle, 2)), 0.0) / place.film)
