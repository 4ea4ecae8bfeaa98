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
GRID = Tolerance(
    "The reference's error is far smaller, so this is left for the solver's grid.", relative=0.005
)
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
    """Seeded seals of ordinary pumps, as a careful engineer would enter them: carbon on silicon carbide.

    They seal water or oil at 2 to 40 bar. Some have a cone, waves that swell with heat, wear or vibration.
    """
    draw = random.Random(seed)

    def spread(low: float, high: float) -> float:
        return low * (high / low) ** draw.random()

    def one() -> dict[str, Any]:
        inner, width, water = draw.uniform(0.015, 0.065), draw.uniform(0.002, 0.005), draw.random() < 0.6
        temperature, inside = draw.uniform(293.15, 343.15), draw.random() < 0.1
        carbon_face, hard_face = ("stator", "rotor") if draw.random() < 0.7 else ("rotor", "stator")
        seal: dict[str, Any] = {
            "inner_radius": inner,
            "outer_radius": inner + width,
            "outer_pressure" if inside else "inner_pressure": LOW,
            "inner_pressure" if inside else "outer_pressure": spread(2e5, 4e6),
            "speed": draw.choice((1450, 1750, 2950, 3550)) * math.pi / 30,
            "balance_ratio": draw.uniform(0.65, 0.9),
            "spring_force": draw.uniform(1e5, 3e5) * math.pi * (2 * inner + width) * width,
            "spring_stiffness": 2e4,
            "roughness": draw.uniform(1e-7, 3e-7),
            "contact_strength": draw.uniform(2e8, 3e8),
            "contact_friction": draw.uniform(0.05, 0.15),
            "liquid_temperature": temperature,
            "heat_transfer_coefficient": spread(8e3, 4e4) if water else spread(1.5e3, 6e3),
            f"{carbon_face}_conductivity": draw.uniform(10, 25),
            f"{hard_face}_conductivity": 120.0,
            "stator_length": draw.uniform(0.008, 0.02),
            "rotor_length": draw.uniform(0.008, 0.02),
        }
        if water:
            seal |= {"liquid": "water", "viscosity": 2.414e-5 * 10 ** (247.8 / (temperature - 140))}
        else:
            seal |= {"viscosity": spread(3e-3, 4e-2), "viscosity_coefficient": draw.uniform(0.02, 0.035)}
        if draw.random() < 0.5:
            seal["coning"] = draw.uniform(-5e-5, 2e-4) * (-1 if inside else 1)
        if draw.random() < 0.6:
            seal["thermal_coning"] = draw.uniform(3e-7, 3e-6) * (-1 if inside else 1)
        if draw.random() < 0.4:
            seal |= wave(carbon_face, draw.choice((2, 2, 3)), draw.uniform(5e-8, 5e-7))
            if draw.random() < 0.6:
                seal |= {f"{carbon_face}_expansion": 4.5e-6, f"{carbon_face}_heat_capacity": 1.5e6}
                seal |= {f"{hard_face}_expansion": 4.3e-6, f"{hard_face}_heat_capacity": 2.1e6}
        if draw.random() < 0.1:
            seal |= {
                f"{carbon_face}_wear_coefficient": spread(2e-18, 2e-17),
                "running_time": spread(4e5, 3e7),
            }
        if draw.random() < 0.1:
            seal |= {"stator_mass": 5 * inner, "support_stiffness": 1e6, "support_damping": 200.0}
            seal |= {"runout": draw.uniform(5e-5, 4e-4)}
        return seal

    return [one() for _ in range(count)]
