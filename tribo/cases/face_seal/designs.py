"""The seals that the face seal's checks start from, and its source."""

from __future__ import annotations

import math
from typing import Any

from tribo.harness.judging.suite import Source, Tolerance

PAPER = Source(
    citation=(
        "C. K. Kim, Analysis of Mechanical Face Seals for Design Purpose, Part II: Thermoelastic, "
        "Wearing and Vibrational Effects, Hongik University."
    ),
    table="The abstract and the appendix; we have nothing else of it, nor Part I",
    obtained="model-transcribed from scanned text",
)
GRID = Tolerance("The accuracy required of the default grid.", relative=0.005)
COARSE = 0.5
"""The refinement for checks that hold on any grid, or have a wide margin."""

INNER, OUTER, VISCOSITY, LOW, HIGH, SPEED = 0.040, 0.045, 1e-3, 1e5, 1e6, 120 * math.pi
RADIUS, AREA = (INNER + OUTER) / 2, math.pi * (OUTER**2 - INNER**2)
MEAN_SQUARE_RADIUS = (INNER**2 + OUTER**2) / 2
WATER: dict[str, Any] = {
    "inner_radius": INNER,
    "outer_radius": OUTER,
    "viscosity": VISCOSITY,
    "inner_pressure": LOW,
    "outer_pressure": HIGH,
    "speed": SPEED,
}
NARROW_WIDTH = 0.001 * OUTER
NARROW = WATER | {"inner_radius": 0.999 * OUTER}
NARROW_RADIUS = OUTER - NARROW_WIDTH / 2
EXPANSION, CONDUCTIVITY = 4e-6, 15.0


def wave(face: str, number: int, amplitude: float) -> dict[str, Any]:
    return {f"{face}_waves": number, f"{face}_waviness": amplitude}


def carbon(face: str) -> dict[str, Any]:
    """Round figures of the order of a carbon-graphite face's."""
    return {f"{face}_expansion": EXPANSION, f"{face}_conductivity": CONDUCTIVITY}


def parallel_leakage(mean_cube: float) -> float:
    """The leakage of `WATER` through a film that does not vary with the radius, from the mean of its cube."""
    return math.pi * mean_cube * (HIGH - LOW) / (6 * VISCOSITY * math.log(OUTER / INNER))
