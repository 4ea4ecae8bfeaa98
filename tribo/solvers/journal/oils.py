"""Oils: one law of viscosity against temperature, and its constants for named grades."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

PSI = 6894.757293168361  # Pa; a reyn is a psi second
RANKINE = 5 / 9  # K in a degree Fahrenheit
POLE = (459.67 - 95) * RANKINE  # K: -95 °F, where the paper's law gives an infinite viscosity

COLDEST, HOTTEST = 233.15, 573.15  # K

# The paper omits J gamma c. 9336 x 0.03 x 0.40 = 112.03 psi/°F reproduces both of its iteration tables.
DENSITY = 0.03 * 0.45359237 / 0.0254**3
SPECIFIC_HEAT = 9336 * 0.03 * 0.40 * PSI / RANKINE / DENSITY
GRADE_DENSITY = 860.0

# Grade: mu0 in reyn, b in °F. The paper's oil table, whose power of ten is misread in the scan.
SAE = {
    "SAE 10": (1.58e-8, 1157.5),
    "SAE 20": (1.36e-8, 1271.6),
    "SAE 30": (1.41e-8, 1360.9),
    "SAE 40": (1.21e-8, 1474.4),
    "SAE 50": (1.70e-8, 1509.6),
    "SAE 60": (1.87e-8, 1564.0),
}

# Grade, which is cSt at 40 °C: cSt at 100 °C for a viscosity index of 100. Interpolated in the table of
# ASTM D2270, second-hand from the `chemicals` package.
ISO_VG = {
    10: 2.659, 15: 3.410, 22: 4.294, 32: 5.362, 46: 6.760, 68: 8.731, 100: 11.38,
    150: 15.02, 220: 19.44, 320: 24.95, 460: 31.78, 680: 41.14, 1000: 52.77, 1500: 68.33,
}  # fmt: skip

NAMES = (*SAE, *(f"ISO VG {grade}" for grade in ISO_VG))


@dataclass(frozen=True)
class Oil:
    """Vogel's law, mu = scale * exp(slope / (T - pole)), in SI. The paper's has its pole at -95 °F.

    >>> round(named_oil("ISO VG 32").viscosity(313.15), 6)
    0.02752
    """

    scale: float
    slope: float
    density: float = DENSITY
    pole: float = POLE

    def viscosity(self, temperature: float) -> float:
        return self.scale * math.exp(self.exponent(temperature))

    def thinning(self, temperature: Any) -> Any:
        """-d ln(mu) / dT, the share by which the oil thins for each kelvin."""
        return self.slope / (temperature - self.pole) ** 2

    def exponent(self, temperature: Any) -> Any:
        """ln(mu / scale), at one temperature or at an array of them."""
        return self.slope / (temperature - self.pole)

    def temperature(self, viscosity: float) -> float:
        """The inverse of the law; infinite for a viscosity that no temperature reaches."""
        if viscosity <= self.scale:
            return math.inf
        return self.pole + self.slope / math.log(viscosity / self.scale)


class ExponentialOil(Oil):
    """Reynolds' law, mu = scale * exp(-slope * (T - pole)). Here `pole` is only where `scale` holds."""

    def thinning(self, temperature: Any) -> Any:
        return self.slope

    def exponent(self, temperature: Any) -> Any:
        return -self.slope * (temperature - self.pole)

    def temperature(self, viscosity: float) -> float:
        return self.pole - math.log(viscosity / self.scale) / self.slope


def exponential(cold: tuple[float, float], hot: tuple[float, float], density: float) -> Oil:
    """As `through`, for Reynolds' law.

    >>> round(exponential((300, 0.04), (340, 0.01), 860).viscosity(320), 6)
    0.02
    """
    slope = math.log(cold[1] / hot[1]) / (hot[0] - cold[0])
    return ExponentialOil(cold[1] * math.exp(slope * (cold[0] - POLE)), slope, density)


def through(cold: tuple[float, float], hot: tuple[float, float], density: float, pole: float = POLE) -> Oil:
    """The law through two points, each a temperature in K and a viscosity in Pa s."""
    slope = math.log(cold[1] / hot[1]) / (1 / (cold[0] - pole) - 1 / (hot[0] - pole))
    return Oil(cold[1] * math.exp(-slope / (cold[0] - pole)), slope, density, pole)


def named_oil(name: str, density: float | None = None) -> Oil:
    """An oil of `NAMES`. An ISO grade fixes kinematic viscosity, so its law scales with the density."""
    if name in SAE:
        scale, slope = SAE[name]
        return Oil(scale * PSI, slope * RANKINE, density or DENSITY)
    cold, density = int(name.split()[-1]), density or GRADE_DENSITY
    hot = ISO_VG[cold]
    # The paper's pole would make a grade up to a fifth too thick at 20 °C. Choose the one with which the law
    # meets Walther's line, log log (cSt + 0.7) against log T, at 70 °C too.
    share = math.log(343.15 / 313.15) / math.log(373.15 / 313.15)
    middle = math.exp(math.log(cold + 0.7) ** (1 - share) * math.log(hot + 0.7) ** share) - 0.7
    bend = math.log(cold / middle) / math.log(middle / hot)  # = (373.15 - pole) / (313.15 - pole)
    pole = 313.15 - 60 / (bend - 1)
    return through((313.15, cold * 1e-6 * density), (373.15, hot * 1e-6 * density), density, pole)
