"""Turbulence in the film, by the linearised theory of Ng and Pan (J. Basic Eng. 87, 675-688, 1965).

At a local Reynolds number Re = density U h / viscosity, the laminar 12 of the Reynolds equation becomes

    12 + 0.0136 Re^0.9 round the bearing,    12 + 0.0043 Re^0.96 along it,

and the shear of sliding grows by the factor 1 + 0.0012 Re^0.94. These are the usual fits to that theory, as
in Frêne and others, Hydrodynamic Lubrication (1997), made up to an Re of about 1e5. Each added term grows
linearly from nothing at the `transition` to the whole at twice it, after Suganami and Szeri (J. Lubr.
Technol. 101, 21-27, 1979). All three sources are known at second hand.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tribo.solvers.film.grid import Array

ROUND, ALONG, SHEAR = (0.0136 / 12, 0.9), (0.0043 / 12, 0.96), (0.0012, 0.94)
GREATEST_REYNOLDS = 1e5
KARMAN, SUBLAYER = 0.4, 10.7  # of Reichardt's law of the wall, as Ng and Pan set them


@dataclass(frozen=True)
class Turbulence:
    """`gap` below is in clearances, and times the film's mean fluidity where the viscosity varies."""

    reynolds: float  # on the clearance and the reference viscosity
    transition: float

    def factor(self, gap: Array, fit: tuple[float, float]) -> Array:
        """A turbulent resistance over the laminar one.

        >>> Turbulence(2000, 500).factor(np.array([0.2, 1.0]), SHEAR).round(3).tolist()
        [1.0, 2.521]
        """
        return 1 + self._share(gap) * fit[0] * (self.reynolds * gap) ** fit[1]

    def factor_and_power(self, gap: Array, fit: tuple[float, float]) -> tuple[Array, Array]:
        """The `factor`, and the derivative of its logarithm by ln(gap)."""
        share, whole = self._share(gap), fit[0] * (self.reynolds * gap) ** fit[1]
        growing, factor = (share + 1) * ((share > 0) & (share < 1)), 1 + share * whole
        return factor, (share * fit[1] + growing) * whole / factor

    def eddies(self, gap: Array, across: Array) -> Array:
        """Eddy viscosity over the oil's, by Reichardt's law: a row for each gap, a column for each place."""
        height = np.sqrt(self.reynolds * gap * self.factor(gap, SHEAR))  # in wall units
        wall = height[..., None] * np.minimum(across, 1 - across)
        return self._share(gap)[..., None] * KARMAN * (wall - SUBLAYER * np.tanh(wall / SUBLAYER))

    def _share(self, gap: Array) -> Array:
        return np.minimum(np.maximum(gap * (self.reynolds / self.transition) - 1, 0.0), 1.0)
