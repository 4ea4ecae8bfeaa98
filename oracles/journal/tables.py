"""Designs as the rows of a dataset, and its table.csv. Nothing is from tribo."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

REFERENCE = Path(__file__).parents[2] / "reference"
_SIZES = {
    "mm": 1e-3, "um": 1e-6, "kN": 1e3, "rpm": math.pi / 30, "deg": math.pi / 180, "mPa*s": 1e-3, "kPa": 1e3,
    "MPa": 1e6, "L/min": 1 / 6e4, "MN/m": 1e6, "kN*s/m": 1e3, "mrad": 1e-3,
}  # fmt: skip
_NAMES = {
    "mm": "radius length pad_thickness groove_length bush_thickness",
    "um": "radial_clearance min_film_thickness mid_film_thickness running_clearance",
    "kN": "load",
    "rpm": "speed",
    "deg": "groove_arc groove_angle pad_arc pad_angle attitude_angle misalignment_direction moment_angle "
    "rupture_angle reformation_angle",
    "mrad": "misalignment",
    "mPa*s": "viscosity",
    "kPa": "supply_pressure cavitation_pressure",
    "MPa": "max_pressure",
    "L/min": "flow side_flow supply_flow",
    "MN/m": "kxx kxy kyx kyy pivot_stiffness",
    "kN*s/m": "cxx cxy cyx cyy",
    "W": "power_loss heat_loss",
    "K": "temperature_rise",
    "degC": "mean_temperature max_temperature drain_temperature journal_temperature ambient_temperature",
    "W/(m^2*K)": "heat_transfer_coefficient end_heat_transfer_coefficient",
    "W/(m*K)": "bush_conductivity",
    "W/K": "shaft_conductance",
    "1/K": "journal_expansion bush_expansion",
    "kg": "pad_mass critical_mass",
    "kg*m^2": "pad_inertia",
    "N*m": "misalignment_moment",
}
UNITS = {name: unit for unit, names in _NAMES.items() for name in names.split()}


def in_si(row: dict[str, Any]) -> dict[str, Any]:
    """From the units of `UNITS`."""
    return {
        name: value * _SIZES.get(UNITS[name], 1) + 273.15 * (UNITS[name] == "degC")
        if name in UNITS
        else value
        for name, value in row.items()
    }


def as_printed(results: dict[str, float]) -> dict[str, str]:
    return {
        name: f"{(value - 273.15 * (UNITS.get(name) == 'degC')) / _SIZES.get(UNITS.get(name, ''), 1):.5g}"
        for name, value in results.items()
    }


def write(dataset: str, rows: list[tuple[dict[str, Any], dict[str, float]]]) -> None:
    """Each row is its inputs, in the units of `UNITS`, and its results in SI."""
    names = list(dict.fromkeys(name for side in zip(*rows, strict=True) for part in side for name in part))
    lines = [["design", *(f"{name} [{UNITS[name]}]" if name in UNITS else name for name in names)]]
    for number, (inputs, results) in enumerate(rows, 1):
        cells = inputs | as_printed(results)
        lines.append([str(number), *(str(cells.get(name, "")).lower() for name in names)])
    text = "".join(",".join(line) + "\n" for line in lines)
    (REFERENCE / dataset / "table.csv").write_text(text, encoding="utf-8")
