"""The liquid's viscosity at a temperature, and water's boiling point."""

from __future__ import annotations

import math
from dataclasses import dataclass

HOTTEST = 647.0  # K: water's critical point. The viscosity is held constant above it.
_VOGEL = 578.919, 137.546  # K
_SATURATION = (
    0.11670521452767e4, -0.72421316703206e6, -0.17073846940092e2, 0.12020824702470e5, -0.32325550322333e7,
    0.14915108613530e2, -0.48232657361591e4, 0.40511340542057e6, -0.23855557567849, 0.65017534844798e3,
)  # fmt: skip


@dataclass(frozen=True)
class SealedLiquid:
    """A liquid at a `temperature`. It thins as `water` does, or by ``exp(-coefficient rise)``."""

    temperature: float
    water: bool = False
    coefficient: float = 0.0

    @property
    def thins(self) -> bool:
        return self.water or self.coefficient > 0

    def thinning(self, rise: float) -> tuple[float, float]:
        """The viscosity after this rise over that before, and its derivative with the rise."""
        hot = min(self.temperature + rise, HOTTEST)
        if self.water:
            ratio = water_viscosity(hot) / water_viscosity(self.temperature)
            rate = _VOGEL[0] / (hot - _VOGEL[1]) ** 2
        else:
            ratio, rate = math.exp(-self.coefficient * (hot - self.temperature)), self.coefficient
        return ratio, -rate * ratio if hot < HOTTEST else 0.0


def water_viscosity(temperature: float) -> float:
    """Vogel's equation, with the Dortmund Data Bank's constants (second-hand): within 3 % from 0 to 200 °C.

    >>> round(1000 * water_viscosity(293.15), 3)
    1.002
    """
    return 1e-3 * math.exp(-3.7188 + _VOGEL[0] / (temperature - _VOGEL[1]))


def boiling_point(pressure: float) -> float:
    """Water's saturation temperature in K, by IAPWS-IF97 (region 4), from 611.213 Pa to 22.064 MPa.

    >>> round(boiling_point(1e5), 4)
    372.7559
    """
    n, root = _SATURATION, (pressure / 1e6) ** 0.25
    e = root**2 + n[2] * root + n[5]
    f = n[0] * root**2 + n[3] * root + n[6]
    g = n[1] * root**2 + n[4] * root + n[7]
    d = 2 * g / (-f - math.sqrt(f**2 - 4 * e * g))
    return (n[9] + d - math.sqrt((n[9] + d) ** 2 - 4 * (n[8] + n[9] * d))) / 2
