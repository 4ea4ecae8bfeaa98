"""Across the film, from the bush (0) to the journal (1): a polynomial on Gauss-Lobatto points. In SI."""

from __future__ import annotations

import numpy as np
from lands import Design, Oil, turbulence
from numpy.polynomial import legendre
from sheet import Array

DEGREE = 22
_X = np.concatenate([[-1], legendre.Legendre.basis(DEGREE).deriv().roots(), [1]])
_MODES = np.linalg.inv(legendre.legvander(_X, DEGREE))
ETA = (_X + 1) / 2
SLOPE = 2 * legendre.legval(_X, legendre.legder(_MODES)).T
UP_TO = legendre.legval(_X, legendre.legint(_MODES, lbnd=-1)).T / 2  # the integral from the bush
WEIGHT = UP_TO[-1]


def shares(profile: Array) -> Array:
    """Each point's share of the integral."""
    return profile * WEIGHT / (profile @ WEIGHT)[:, None]


def eddies(design: Design, gap: Array, viscosity: Array) -> Array:
    """Reichardt's eddy viscosity over the oil's own, at each angle and point across."""
    if design.get("turbulence") != "ng-pan":
        return np.zeros((len(gap), len(ETA)))
    reynolds = (design["density"] * design["speed"] * design["radius"] * gap / viscosity)[:, None]
    ramp = np.clip(reynolds / design.get("transition_reynolds", 500.0) - 1, 0, 1)
    wall = np.minimum(ETA, 1 - ETA) * np.sqrt(reynolds * turbulence(design, gap[:, None], viscosity)[2])
    return ramp * 0.4 * (wall - 10.7 * np.tanh(wall / 10.7))


def oil_of(fluidity: Array, eddy: Array) -> Oil:
    """The eddies shape the profiles only: their effect at one viscosity is in Ng and Pan's factors."""

    def integrals(profile: Array) -> tuple[Array, Array, Array]:
        f0, f1, f2 = (profile @ (WEIGHT * ETA**power) for power in range(3))
        return f0, f1 / f0, f2 - f1**2 / f0

    (f0, centre, mobility), even = integrals(fluidity / (1 + eddy)), integrals(1 / (1 + eddy))
    return Oil(even[0] / f0, 1 - centre, mobility / even[2] / 12, 1 / (fluidity @ WEIGHT))
