"""Rough faces: the load that their asperities carry, and the flow and shear in the gap between them.

The film h is the distance between the faces' mean planes, and H = h / roughness. The heights are Gaussian,
isotropic, and alike on the two faces, so that their sliding drags no extra flow. The factors are those of
Patir and Cheng (J. Lubr. Technol. 100, 1978, and 101, 1979), which we know at second hand.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tribo.solvers.face_seal.gap import Array

THINNEST = 0.5
"""The least H for which the flow factor was fitted."""
_THICK = 4.0
_MOMENTS = np.cumprod([1.0] + [(2 * k - 1) / (2 * k + 7) for k in range(1, 12)]).tolist()
"""The even moments of the bell 35/32 (1 - x^2)^3, which replaces the Gaussian in the shear factor."""


@dataclass(frozen=True)
class Roughness:
    """The RMS `height` of the two faces together, and their asperities' `strength` and `friction`.

    With no height the faces are smooth, and every factor is 1.
    """

    height: float = 0.0
    strength: float = 0.0
    friction: float = 0.0
    modulus: float = math.inf
    """The elastic modulus of the two rings in series. Only the test for new hot spots lets them yield."""

    def __bool__(self) -> bool:
        return bool(self.height > 0)

    def touching(self, film: Array) -> Array:
        """The share of the area that stands above the gap: ``erfc(H / sqrt 2) / 2``.

        >>> round(float(Roughness(1.0).touching(np.array(3.0))), 5)
        0.00135
        """
        if not self:
            return np.zeros_like(film)
        from scipy.special import ndtr

        return ndtr(-film / self.height)

    def touching_slope(self, film: Array) -> Array:
        """How fast that share rises as the film thins."""
        if not self:
            return np.zeros_like(film)
        return np.exp(-0.5 * (film / self.height) ** 2) / (self.height * math.sqrt(2 * math.pi))

    def flow_factor(self, film: Array) -> Array:
        """The pressure flow over that of smooth faces: ``1 - 0.9 exp(-0.56 H)``, for H above `THINNEST`."""
        return 1 - 0.9 * np.exp(-0.56 * film / self.height) if self else np.ones_like(film)

    def flow_power(self, film: Array) -> Array:
        """The power of the film with which the pressure flow grows: 3 for smooth faces."""
        return 3 + (0.56 * film / self.height * (1 / self.flow_factor(film) - 1) if self else 0 * film)

    def shear_rate(self, film: Array) -> Array:
        """The mean of 1 / (local gap), over gaps wider than a hundredth of the roughness: phi_f / h.

        >>> round(3 * float(Roughness(1.0).shear_rate(np.array([3.0]))[0]), 4)
        1.1667
        """
        if not self:
            return 1 / film
        z = film / (3 * self.height)
        mean = np.empty_like(z)
        thick, touching = z >= _THICK, z <= 1
        for where, law in (
            (thick, _shear_thick),
            (touching, _shear_in_contact),
            (~(thick | touching), _shear_clear),
        ):
            if where.any():
                mean[where] = law(z[where])
        return mean / (3 * self.height)

    def shear_slope(self, film: Array) -> Array:
        """How fast the shear rate rises as the film thins."""
        if not self:
            return 1 / film**2
        return (self.shear_rate(0.9999 * film) - self.shear_rate(1.0001 * film)) / (0.0002 * film)


SMOOTH = Roughness()


def _shear_in_contact(z: Array) -> Array:
    """The mean of 1 / (z + x) under the bell, where its tail is cut off by contact."""
    z = np.maximum(z, 0.0)
    rest = _polynomial(z, (-55, 132, 345, -160, -405, 60, 147)) / 60
    return 35 / 32 * (_polynomial(z * z, (1, -3, 3, -1)) * np.log(300 * (z + 1)) + rest)


def _shear_clear(z: Array) -> Array:
    """The same mean, where no asperity touches."""
    square = z * z
    spread = (1 - square) * (1 - square) ** 2 * np.log((z + 1) / (z - 1))
    return 35 / 32 * (spread + z * _polynomial(square, (66, -80, 30)) / 15)


def _shear_thick(z: Array) -> Array:
    """`_shear_clear` as a series, because its closed form loses digits for a thick film."""
    return _polynomial(1 / (z * z), _MOMENTS) / z


def _polynomial(x: Array, coefficients: Sequence[float]) -> Array:
    """Horner's rule in place, lowest power first: several times as quick as numpy's `polyval`."""
    total = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    return total + coefficients[0]
