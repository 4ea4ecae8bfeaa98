"""Rough faces: the load that their asperities carry, and the flow and shear in the gap between them.

The film h is the distance between the faces' mean planes, and H = h / roughness. The heights are Gaussian,
isotropic, and alike on the two faces, so that their sliding drags no extra flow. The factors are those of
Patir and Cheng (J. Lubr. Technol. 100, 1978, and 101, 1979), which we know at second hand.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from tribo.solvers.face_seal.gap import Array

THINNEST = 0.5
"""The least H for which the flow factor was fitted."""
_THICK = 4.0
_MOMENTS = np.cumprod([1.0] + [(2 * k - 1) / (2 * k + 7) for k in range(1, 12)])
"""The even moments of the bell 35/32 (1 - x^2)^3, by which the shear factor stands in for the Gaussian."""


@dataclass(frozen=True)
class Roughness:
    """The RMS `height` of the two faces together, and their asperities' `strength` and `friction`.

    With no height the faces are smooth, and every factor is 1.
    """

    height: float = 0.0
    strength: float = 0.0
    friction: float = 0.0
    modulus: float = math.inf
    """Of the two rings in series. Only the test for new hot spots lets them yield."""

    def __bool__(self) -> bool:
        return self.height > 0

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
        far = np.maximum(z, _THICK)
        series = polyval(far**-2, _MOMENTS) / far
        if z.min() >= _THICK:
            return series / (3 * self.height)
        near = np.clip(z, 0.0, _THICK)  # beyond it the closed form cancels, and its series is used
        apart = near > 1
        spread = (1 - near**2) ** 3 * np.log((near + 1) / np.where(apart, near - 1, 1 / 300))
        rest = np.where(
            apart,
            near * polyval(near**2, (66, -80, 30)) / 15,
            polyval(near, (-55, 132, 345, -160, -405, 60, 147)) / 60,
        )
        mean = np.where(z < _THICK, 35 / 32 * (spread + rest), series)
        return mean / (3 * self.height)

    def shear_slope(self, film: Array) -> Array:
        """How fast the shear rate rises as the film thins."""
        if not self:
            return 1 / film**2
        return (self.shear_rate(0.9999 * film) - self.shear_rate(1.0001 * film)) / (0.0002 * film)


SMOOTH = Roughness()
