"""What the face seal's reference scripts share: a design, its film, and the writing of a table.

Nothing in this folder imports tribo.
"""

from __future__ import annotations

import csv
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

UNITS = {
    "inner_radius": ("mm", 1e-3), "outer_radius": ("mm", 1e-3), "viscosity": ("mPa*s", 1e-3),
    "inner_pressure": ("bar", 1e5), "outer_pressure": ("bar", 1e5), "speed": ("rpm", math.pi / 30),
    "clearance": ("um", 1e-6), "coning": ("urad", 1e-6), "tilt": ("urad", 1e-6),
    "stator_waviness": ("um", 1e-6), "rotor_waviness": ("um", 1e-6),
    "stator_wave_angle": ("deg", math.pi / 180),
    "spring_force": ("N", 1), "spring_stiffness": ("N/mm", 1e3), "thermal_coning": ("urad/W", 1e-6),
    "cavitation_pressure": ("bar", 1e5), "leakage": ("mL/h", 1e-6 / 3600),
    "created_flow": ("mL/h", 1e-6 / 3600),
    "friction_torque": ("N*m", 1), "power_loss": ("W", 1), "opening_force": ("N", 1),
    "restoring_moment": ("N*m", 1), "transverse_moment": ("N*m", 1), "min_film_thickness": ("um", 1e-6),
    "mean_film_thickness": ("um", 1e-6), "running_coning": ("urad", 1e-6), "axial_stiffness": ("MN/m", 1e6),
    "axial_damping": ("N*s/m", 1), "angular_stiffness": ("N*m/rad", 1),
    "cross_angular_stiffness": ("N*m/rad", 1), "angular_damping": ("N*m*s/rad", 1),
}  # fmt: skip
WATER_SEAL = {
    "inner_radius": 40, "outer_radius": 45, "viscosity": 1, "inner_pressure": 1, "outer_pressure": 10,
    "speed": 3600,
}  # fmt: skip


@dataclass(frozen=True)
class Design:
    """Inputs as the table prints them. An attribute gives one in SI, or 0 if it is left out."""

    printed: dict

    def __getattr__(self, name: str) -> Any:
        value = self.printed.get(name, 0)
        return value * UNITS[name][1] if name in UNITS else value

    def film(self, radius: np.ndarray | float, angle: np.ndarray | float, time: complex = 0.0) -> np.ndarray:
        stator = self.stator_waviness * np.cos(self.stator_waves * (angle - self.stator_wave_angle))
        rotor = self.rotor_waviness * np.cos(self.rotor_waves * (angle - self.speed * time))
        cone = self.clearance + self.coning * (radius - self.inner_radius)
        return cone + self.tilt * radius * np.cos(angle) + stator + rotor


def design(name: str, **inputs: float | str) -> Design:
    return Design({"case": name, **WATER_SEAL, **inputs})


def write(dataset: str, solved: Sequence[tuple[Design, dict[str, Any]]], digits: int) -> None:
    """Write pairs of a design and its results in SI to the dataset's table."""
    inputs = list(dict.fromkeys(name for case, _ in solved for name in case.printed))
    results = list(dict.fromkeys(name for _, found in solved for name in found))
    path = Path(__file__).parents[2] / "reference" / dataset / "table.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(f"{name} [{UNITS[name][0]}]" if name in UNITS else name for name in inputs + results)
        for case, found in solved:
            values = (f"{float(found[n]) / UNITS[n][1]:.{digits}g}" if n in found else "" for n in results)
            table.writerow([*(case.printed.get(name, "") for name in inputs), *values])
