"""Write the tables of the `spherical-pad-*` datasets by collocation. It takes a few minutes:

python oracles/spherical_pad/pads.py [dimensionless] [dimensional] [rarefied]
"""

from __future__ import annotations

import csv
import io
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from collocation import Design, converged, cylinder, flutter

sys.path.append(str(Path(__file__).parents[1]))
from writing import write_lines

REFERENCE = Path(__file__).parents[2] / "reference"
COEFFICIENTS = [letter + row + column for letter in "kc" for row in "xyz" for column in "xyz"]
STATIC = ("radial_load", "axial_load", "min_film_thickness", "max_pressure", "friction_torque")

DESIGNS = {
    "on-pad": Design(),
    "between-pads": Design(load_angle=45),
    "centred": Design(eccentricity=0, axial_eccentricity=0, whirl_ratio=0),
    "slow-thin": Design(bearing_number=0.01, pivot_offset=0.6, eccentricity=0.35),
    "fast-thin": Design(bearing_number=500, eccentricity=0.39),
    "three-fast": Design(3, 108, 0.5, bearing_number=500, eccentricity=0.1, whirl_ratio=0.5),
    "three-heavy": Design(
        3, 100, 0.6, 25, 70, bearing_number=3, eccentricity=0.35, load_angle=35, pad_inertia=0.005
    ),
    "four-heavy": Design(4, 80, 0.6, 20, 65, load_angle=25, whirl_ratio=3, pad_inertia=0.05),
    "five-oblique": Design(
        5, 64, bearing_number=100, axial_eccentricity=-0.2, load_angle=20, whirl_ratio=0.5
    ),
    "six-mirrored": Design(6, 54, 0.6, 40, 85, mirrored=True, bearing_number=1, eccentricity=0.2),
    "eight-equator": Design(8, 40, 0.75, 60, 120, bearing_number=5, eccentricity=0.2, axial_eccentricity=0.1),
    "wide-thick": Design(4, 80, 0.55, 30, 140, preload=0.15, eccentricity=0.05, axial_eccentricity=0.05),
    "narrow-oblique": Design(3, 100, 0.6, 30, 45, eccentricity=0.4, load_angle=30),
    "cylinder-thick": cylinder(2, pivot_offset=0.55, preload=0.15, eccentricity=0.05),
    "cylinder-heavy": cylinder(0.5, pads=3, pad_arc=100, load_angle=35, whirl_ratio=0.5, pad_inertia=0.3),
    "cylinder": cylinder(0.4, load_angle=15, pad_inertia=0.05),
    "cylinder-slow": cylinder(1, pads=3, pad_arc=100, pivot_offset=0.5, bearing_number=0.01, whirl_ratio=3),
    "cylinder-fast": cylinder(
        0.2, pads=8, pad_arc=40, pivot_offset=0.7, bearing_number=500, eccentricity=0.39, whirl_ratio=0
    ),
}
# From everyday air bearings, which hardly slip, to a Knudsen number near 10 in the thinnest film.
RAREFIED = {
    "everyday": Design(5, 62, 0.62, bearing_number=15, eccentricity=0.15,
                       mean_free_path=0.005, pad_inertia=0.01),
    "everyday-slow": Design(4, 78, 0.6, 40, 85, preload=0.4, bearing_number=2, eccentricity=0.1,
                            axial_eccentricity=0.05, mean_free_path=0.002, load_angle=45),
    "small-fast": Design(5, 62, 0.6, preload=0.4, bearing_number=60, eccentricity=0.1,
                         axial_eccentricity=0.05, mean_free_path=0.01, pad_inertia=0.15),
    "slip": Design(mean_free_path=0.03, load_angle=20),
    "transition": Design(3, 100, 0.6, 30, 80, bearing_number=25, mean_free_path=0.3, whirl_ratio=0.5),
    "near-free": Design(bearing_number=25, eccentricity=0.15, axial_eccentricity=0.1, mean_free_path=2.5),
    "flutter": Design(5, 60, 0.62, preload=0.5, bearing_number=25, eccentricity=0.1, axial_eccentricity=0,
                      pad_inertia=0.5, mean_free_path=0.002),
    "oblique": Design(3, 100, 0.65, 25, 65, bearing_number=4, eccentricity=0.45, axial_eccentricity=0.1,
                      load_angle=30, mean_free_path=0.01, pad_inertia=0.002),
    "cylinder-everyday": cylinder(0.5, pads=5, pad_arc=62, pivot_offset=0.6, bearing_number=6,
                                  eccentricity=0.15, mean_free_path=0.004, pad_inertia=0.02),
    "cylinder-slow": cylinder(0.6, preload=0.4, bearing_number=1.5, eccentricity=0.15, load_angle=45,
                              mean_free_path=0.002),
    "cylinder-small-fast": cylinder(0.4, pivot_offset=0.6, preload=0.4, bearing_number=50,
                                    eccentricity=0.1, mean_free_path=0.01, pad_inertia=0.05),
    "cylinder-slip": cylinder(0.4, pads=3, pad_arc=100, pivot_offset=0.72, mean_free_path=0.05,
                              load_angle=15),
    "cylinder-transition": cylinder(0.5, bearing_number=25, eccentricity=0.2, mean_free_path=0.4),
    "cylinder-near-free": cylinder(0.5, bearing_number=25, eccentricity=0.15, mean_free_path=2.5),
    "cylinder-flutter": cylinder(0.5, pivot_offset=0.6, bearing_number=20, eccentricity=0.2, pad_inertia=2,
                                 mean_free_path=0.002),
}  # fmt: skip


def inputs(name: str, design: Design, skip: Sequence[str] = ()) -> dict[str, Any]:
    row = {"design": name, "geometry": "cylindrical" if design.length_ratio else "spherical"}
    for key, value in vars(design).items():
        if key not in skip and (value or key != "mean_free_path"):
            row[key + " [deg]" * any(word in key for word in ("arc", "meridian", "angle"))] = value
    return row


def write(name: str, rows: list[dict[str, Any]]) -> None:
    def cell(value: Any) -> Any:
        return f"{value:.6g}" if isinstance(value, float) else "true" if value is True else value

    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]))
    writer.writeheader()
    writer.writerows({key: cell(value) for key, value in row.items()} for row in rows)
    write_lines(REFERENCE / name / "table.csv", text.getvalue().splitlines())


def dimensional(
    name: str, design: Design, radius: float, clearance: float, viscosity: float, speed: float, ambient: float
) -> dict[str, Any]:
    """A row that gives the load which this design carries, in SI, and asks for its position back."""
    design = replace(design, bearing_number=6 * viscosity * speed * radius**2 / (ambient * clearance**2))
    (radial, axial, least, peak, torque, _), coefficients, attitude = converged(design)
    cosine, sine = np.cos(np.radians(attitude)), np.sin(np.radians(attitude))
    turn = np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])  # −y is now the load, not the shift
    coefficients = (turn @ coefficients.reshape(2, 3, 3) @ turn.T).ravel()
    force, torque = ambient * radius**2, torque * viscosity * speed * radius**4 / clearance
    row = inputs(name, design, ("bearing_number", "eccentricity", "axial_eccentricity", "pad_inertia"))
    return row | {
        "load_angle [deg]": design.load_angle - attitude,
        "radius [mm]": radius * 1e3,
        "radial_clearance [um]": clearance * 1e6,
        "viscosity [Pa*s]": viscosity,
        "speed [rad/s]": speed,
        "ambient_pressure [Pa]": ambient,
        "pad_inertia [kg*m^2]": design.pad_inertia * ambient * radius**4 / (speed**2 * clearance),
        "applied_radial_load [N]": radial * force,
        "applied_axial_load [N]": None if design.length_ratio else axial * force,
        "eccentricity_ratio": design.eccentricity,
        "axial_eccentricity_ratio": design.axial_eccentricity,
        "attitude_angle [deg]": attitude,
        "min_film_thickness [um]": least * clearance * 1e6,
        "max_pressure [kPa]": peak * ambient / 1e3,
        "friction_torque [N*m]": torque,
        "power_loss [W]": torque * speed,
        "bearing_number": design.bearing_number,
        **{f"{COEFFICIENTS[i]} [N/m]": coefficients[i] * force / clearance for i in (0, 4, 8)},
        **{f"{COEFFICIENTS[i]} [N*s/m]": coefficients[i] * force / (clearance * speed) for i in (9, 13, 17)},
    }


def write_dimensionless() -> None:
    static_rows, coefficient_rows = [], []
    for name, design in DESIGNS.items():
        static, coefficients, attitude = converged(design)
        results = dict(zip(STATIC, static[:5], strict=True)) | {"attitude_angle [deg]": attitude}
        static_rows.append(inputs(name, design, ("whirl_ratio", "pad_inertia")) | results)
        coefficient_rows.append(inputs(name, design) | dict(zip(COEFFICIENTS, coefficients, strict=True)))
    write("spherical-pad-static", static_rows)
    write("spherical-pad-coefficients", coefficient_rows)


def write_dimensional() -> None:
    write(
        "spherical-pad-dimensional",
        [
            dimensional("one-band", Design(pad_inertia=0.01), 0.025, 20e-6, 1.85e-5, 5000.0, 101325.0),
            dimensional(
                "mirrored",
                Design(3, 105, 0.6, mirrored=True, load_angle=30),
                0.04,
                30e-6,
                2.2e-5,
                3000.0,
                2e5,
            ),
            dimensional("cylinder", cylinder(0.5, pads=5, pad_arc=60), 0.015, 12e-6, 1.8e-5, 12000.0, 1e5),
        ],
    )


def write_rarefied() -> None:
    rows = []
    for name, design in RAREFIED.items():
        static, coefficients, _ = converged(design)
        row = inputs(name, design) | dict(zip((*STATIC, "equation_7"), static, strict=True))
        row |= {"axial_load": row["axial_load"] or None} | {
            COEFFICIENTS[i]: coefficients[i] for i in (0, 4, 9, 13)
        }
        # Cross terms are small elsewhere, and are checked there on the scale of the matrix.
        row |= {
            COEFFICIENTS[i]: coefficients[i] if name == "oblique" else None for i in (1, 3, 10, 12, 14, 16)
        }
        rows.append(row | {"flutter_ratio": flutter(design) if "flutter" in name else None})
    write("spherical-pad-rarefied", rows)


if __name__ == "__main__":
    tables = {
        "dimensionless": write_dimensionless,
        "dimensional": write_dimensional,
        "rarefied": write_rarefied,
    }
    for choice in sys.argv[1:] or tables:
        tables[choice]()
