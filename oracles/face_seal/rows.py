"""What the face seal's reference scripts share: a design, its film, and the writing of a table.

Nothing in this folder imports tribo.
"""

from __future__ import annotations

import csv
import io
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import erfc

sys.path.append(str(Path(__file__).parents[1]))
from writing import write_lines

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
    "roughness": ("um", 1e-6), "contact_strength": ("MPa", 1e6), "contact_force": ("N", 1),
    "liquid_temperature": ("K", 1), "face_temperature": ("K", 1), "boiling_margin": ("K", 1),
    "viscosity_coefficient": ("1/K", 1), "film_viscosity": ("mPa*s", 1e-3),
    "heat_transfer_coefficient": ("W/(m^2*K)", 1), "stator_length": ("mm", 1e-3),
    "rotor_length": ("mm", 1e-3),
    "stator_conductivity": ("W/(m*K)", 1), "rotor_conductivity": ("W/(m*K)", 1),
    "stator_expansion": ("1/K", 1), "rotor_expansion": ("1/K", 1), "running_stator_waviness": ("um", 1e-6),
    "stator_heat_capacity": ("MJ/(m^3*K)", 1e6), "rotor_heat_capacity": ("MJ/(m^3*K)", 1e6),
    "stator_wear_coefficient": ("mm^3/J", 1e-9), "running_time": ("h", 3600), "wear_depth": ("um", 1e-6),
    "stator_mass": ("kg", 1), "stator_inertia": ("kg*m^2", 1), "support_stiffness": ("N/mm", 1e3),
    "support_damping": ("N*s/m", 1), "support_angular_stiffness": ("N*m/rad", 1),
    "support_angular_damping": ("N*m*s/rad", 1), "runout": ("urad", 1e-6), "relative_tilt": ("urad", 1e-6),
    "axial_shake": ("um", 1e-6), "relative_shake": ("um", 1e-6), "min_dynamic_film": ("um", 1e-6),
    "threshold_speed": ("rpm", math.pi / 30), "rotor_wear_coefficient": ("mm^3/J", 1e-9),
    "running_rotor_waviness": ("um", 1e-6), "opening_margin": ("N", 1), "pv": ("MPa*m/s", 1e6),
}  # fmt: skip
POINTS, WEIGHTS = np.polynomial.legendre.leggauss(24)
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

    def but(self, **changes: float) -> Design:
        """The same design, with some values in SI."""
        return type(self)(self.printed | {name: value / UNITS[name][1] for name, value in changes.items()})

    def ratio_for(self, force: float) -> float:
        """The balance ratio at which the pressures and the spring close the seal with this force."""
        area = math.pi * (self.outer_radius**2 - self.inner_radius**2)
        low, high = sorted((self.inner_pressure, self.outer_pressure))
        return ((force - self.spring_force) / area - low) / (high - low)

    def mobility(self, h: np.ndarray) -> np.ndarray:
        factor = 1 - 0.9 * np.exp(-0.56 * h / self.roughness) if self.roughness else 1
        return factor * h**3 / (12 * self.viscosity)

    def depth(self, h: np.ndarray) -> np.ndarray:
        """The mean depth of the liquid."""
        if not self.roughness:
            return h
        ratio = h / self.roughness
        return h * (1 - erfc(ratio / 2**0.5) / 2) + self.roughness * np.exp(-(ratio**2) / 2) / math.tau**0.5

    def contact_pressure(self, h: np.ndarray) -> np.ndarray:
        return self.contact_strength * erfc(h / self.roughness / 2**0.5) / 2 if self.roughness else 0 * h

    def shear_rate(self, h: np.ndarray) -> np.ndarray:
        """The mean of 1 / gap over Patir and Cheng's bell of heights, by quadrature."""
        if not self.roughness:
            return 1 / h
        z = np.asarray(h / (3 * self.roughness))[..., None]
        low = np.maximum(z - 1, 0)
        gaps = low + (z + 1 - low) * (POINTS + 1) / 2
        closed = np.maximum(1 - z**2, 0) ** 3  # the bell where the gap is nil, which is cut off at 1 / 300
        mean = ((z + 1 - low) / 2 * WEIGHTS * ((1 - (gaps - z) ** 2) ** 3 - closed) / gaps).sum(axis=-1)
        return 35 / 32 * (mean + (closed * np.log(300 * (z + 1)))[..., 0]) / (3 * self.roughness)


def design(name: str, **inputs: float | str) -> Design:
    return Design({"case": name, **WATER_SEAL, **inputs})


def waves(face: str, height: float, number: int) -> dict:
    return {f"{face}_waviness": height, f"{face}_waves": number}


def extrapolated(name: str, coarse: Any, fine: Any) -> Any:
    """Richardson's extrapolation from two grids, of an array or a dict. It prints the size of the step."""
    if isinstance(fine, dict):
        return dict(
            zip(fine, extrapolated(name, *(np.array([*one.values()]) for one in (coarse, fine))), strict=True)
        )
    print(name, np.round(100 * (fine - coarse) / 3 / fine, 2), "%", flush=True)
    return fine + (fine - coarse) / 3


def write(dataset: str, solved: Sequence[tuple[Design, dict[str, Any]]], digits: int) -> None:
    """Write pairs of a design and its results in SI to the dataset's table."""
    inputs = list(dict.fromkeys(name for case, _ in solved for name in case.printed))
    results = list(dict.fromkeys(name for _, found in solved for name in found))
    path = Path(__file__).parents[2] / "reference" / dataset / "table.csv"
    path.parent.mkdir(exist_ok=True)
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow(f"{name} [{UNITS[name][0]}]" if name in UNITS else name for name in inputs + results)
    for case, found in solved:
        values = (
            f"{float(found[n]) / UNITS.get(n, ('', 1))[1]:.{digits}g}" if n in found else "" for n in results
        )
        table.writerow([*(case.printed.get(name, "") for name in inputs), *values])
    write_lines(path, text.getvalue().splitlines())
