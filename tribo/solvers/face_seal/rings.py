"""Steady conduction from the faces, through the two rings, to the liquid that cools them.

Each ring is a tube as wide as the face. The liquid cools its side at the higher pressure, and its other side
and its back are insulated. The two faces have one temperature at each radius, which divides the heat.
Along the axis the solution is exact; across the face it is by the Ritz method, in Legendre polynomials.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.liquid import SealedLiquid

DEGREE = 14


@dataclass(frozen=True)
class SealRing:
    conductivity: float
    length: float


class RingCooling:
    """The faces' rise in temperature, for a heat flux that is given at `points` Gauss points."""

    def __init__(
        self,
        gap: SealGap,
        points: int,
        rings: Sequence[SealRing],
        transfer: float,
        outside: bool,
        liquid: SealedLiquid,
        degree: int = DEGREE,
    ) -> None:
        from scipy.linalg import eigh

        self.liquid = liquid
        radii, weights = gap.gauss(points)
        across = (radii - gap.mean_radius) / (gap.width / 2)
        shapes = legendre.legvander(across, degree)
        slopes = legendre.legval(across, legendre.legder(np.eye(degree + 1))).T * 2 / gap.width
        mass, bending = (shapes.T * weights) @ shapes, (slopes.T * weights) @ slopes
        wet = legendre.legvander(1.0 if outside else -1.0, degree)
        side = (gap.outer_radius if outside else gap.inner_radius) / (gap.mean_radius * gap.width)
        conductance = np.zeros_like(mass)
        for ring in rings:
            squares, modes = eigh(bending + transfer / ring.conductivity * side * wet.T @ wet, mass)
            decay, loads = np.sqrt(np.maximum(squares, 0.0)), mass @ modes
            conductance += ring.conductivity * (loads * decay * np.tanh(decay * ring.length)) @ loads.T
        self._series = np.linalg.solve(conductance, shapes.T * weights)
        self.mean_rise: Array = weights @ shapes @ self._series
        """The mean rise over the face, for a unit flux at each point."""

    def rise(self, flux: Array, across: Array) -> Array:
        """The rise in K, at positions `across` the face from -1 (the inner edge) to 1 (the outer)."""
        return legendre.legval(across, self._series @ flux)
