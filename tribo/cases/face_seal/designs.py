"""The seals that the face seal's checks start from, and its source."""

from __future__ import annotations

import math
import random
from typing import Any

from tribo.harness.planning.suite import Source, Tolerance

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
HOOP_WIDTH = 1.2e-3
HOOP = {"inner_radius": 1 - HOOP_WIDTH / 2, "outer_radius": 1 + HOOP_WIDTH / 2}
"""A narrow face whose mean radius is 1 m."""
EXPANSION, CONDUCTIVITY = 4e-6, 15.0


def wave(face: str, number: int, amplitude: float) -> dict[str, Any]:
    return {f"{face}_waves": number, f"{face}_waviness": amplitude}


def carbon(face: str) -> dict[str, Any]:
    """Round figures of the order of a carbon-graphite face's."""
    return {f"{face}_expansion": EXPANSION, f"{face}_conductivity": CONDUCTIVITY}


def parallel_leakage(mean_cube: float) -> float:
    """The leakage of `WATER` through a film that does not vary with the radius, from the mean of its cube."""
    return math.pi * mean_cube * (HIGH - LOW) / (6 * VISCOSITY * math.log(OUTER / INNER))


def pump_seals(count: int, seed: int = 1) -> list[dict[str, Any]]:
    """Seeded seals of ordinary pumps: water or oil at 2 to 40 bar, with lapped faces.

    Some have a cone, thermal coning, waves, carbon against silicon carbide, or a law for their viscosity.
    """
    draw = random.Random(seed)

    def spread(low: float, high: float) -> float:
        return low * (high / low) ** draw.random()

    def one() -> dict[str, Any]:
        inner, width, water = draw.uniform(0.015, 0.065), draw.uniform(0.002, 0.005), draw.random() < 0.6
        seal: dict[str, Any] = {
            "inner_radius": inner,
            "outer_radius": inner + width,
            "viscosity": draw.uniform(4e-4, 1e-3) if water else spread(3e-3, 4e-2),
            "inner_pressure": LOW,
            "outer_pressure": spread(2e5, 4e6),
            "speed": draw.choice((1450, 1750, 2950, 3550)) * math.pi / 30,
            "balance_ratio": draw.uniform(0.65, 0.9),
            "spring_force": draw.uniform(1e5, 3e5) * math.pi * (2 * inner + width) * width,
            "spring_stiffness": 2e4,
            "roughness": draw.uniform(1e-7, 3e-7),
        }
        if draw.random() < 0.5:
            seal["coning"] = draw.uniform(-5e-5, 2e-4)
        if draw.random() < 0.6:
            seal["thermal_coning"] = draw.uniform(3e-7, 3e-6)
        if draw.random() < 0.4:
            seal |= wave("stator", draw.choice((2, 2, 3)), draw.uniform(5e-8, 5e-7))
        if draw.random() < 0.3:
            seal |= carbon("stator") | {"rotor_expansion": 4.3e-6, "rotor_conductivity": 120.0}
        if draw.random() < 0.3:
            seal |= {"liquid_temperature": 313.15} | (
                {"liquid": "water"} if water else {"viscosity_coefficient": 0.03}
            )
        return seal

    return [one() for _ in range(count)]
