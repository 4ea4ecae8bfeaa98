"""Thermoelastic waves between two faces that both conduct.

A wave cannot stand still on both faces. On a face that it passes at the frequency f, its temperature T falls
off with the depth at the rate m = sqrt(kappa^2 + i f / diffusivity), where kappa is its wave number per unit
length. That face takes the heat ``conductivity m T``, and rises by ``2 expansion T / (m + kappa)``. So the
face that a hot spot passes takes nearly all of its heat, and hardly swells. A new wave feeds itself only if
it drifts at a rate that puts the rise in phase with the heat. Burton, Nerlikar and Kilaparti (Wear 24, 1973)
reason so; we know their work at second hand.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tribo.solvers.face_seal.gap import Array

HEAT_CAPACITY = 1.2e6
"""J/(m^3 K). Carbon-graphite's is about this, and other rings' is more, which makes them more stable."""


@dataclass(frozen=True)
class RingMaterial:
    expansion: float
    conductivity: float
    heat_capacity: float = HEAT_CAPACITY


def rise_per_flux(
    faces: Sequence[RingMaterial], kappa: Array | float, frequencies: Sequence[Array | float]
) -> Array:
    """The two faces' complex rise, for a unit wave of heat flux that passes each at its frequency."""
    rise: Array | float = 0.0
    heat: Array | float = 0.0
    for face, frequency in zip(faces, frequencies, strict=True):
        decay = np.sqrt(kappa**2 + 1j * frequency * face.heat_capacity / face.conductivity)
        rise, heat = rise + 2 * face.expansion / (decay + kappa), heat + face.conductivity * decay
    return np.asarray(rise / heat)


def in_phase_compliance(faces: Sequence[RingMaterial], number: int, radius: float, speed: float) -> float:
    """The most that the two faces rise, in phase with a unit heat flux of so many waves, at any drift.

    At rest it is that of `Distortivity`, for the two faces together:

    >>> round(1e9 * in_phase_compliance([RingMaterial(4e-6, 15), RingMaterial(6e-6, 85)], 2, 0.2, 0.0), 6)
    1.0
    """
    share = 1 / (1 + np.exp(np.linspace(25, -25, 2001)))  # the wave's drift over the rotor's speed
    frequencies = number * speed * share, -number * speed * share[::-1]
    loop = rise_per_flux(faces, number / radius, frequencies)
    lead = loop.imag
    crossings = np.flatnonzero(lead[:-1] * lead[1:] < 0)
    if not crossings.size:
        return float(loop.real.max())
    part = lead[crossings] / (lead[crossings] - lead[crossings + 1])
    return float((loop.real[crossings] + part * np.diff(loop.real)[crossings]).max())
