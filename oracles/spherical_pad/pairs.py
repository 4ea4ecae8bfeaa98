"""Write the table of spherical-pad-pairs: python oracles/spherical_pad/pairs.py

Bearings with units that use many options at once.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from collocation import Design, cylinder, unloaded_pads
from pads import dimensional, write

AIR_PATH, ATMOSPHERE = 66e-9, 101325.0
LOOSE = {"pads": 4, "pad_arc": 78, "pivot_offset": 0.55, "preload": 0.1, "eccentricity": 0.5}
# name: the design; its radius, clearance, viscosity, speed and ambient pressure in SI; the uniform grid
CASES = {
    "gyroscope": (
        Design(
            3, 100, 0.62, 40, 85, mirrored=True, eccentricity=0.2, axial_eccentricity=0.1, pad_inertia=0.01
        ),
        (0.004, 3e-6, 1.9e-5, 1500.0, 5e4),
        False,
    ),
    "expander": (
        cylinder(0.8, pad_arc=78, pivot_offset=0.62, eccentricity=0.25, load_angle=45, pad_inertia=0.02),
        (0.008, 6e-6, 1.8e-5, 4000.0, 1e5),
        False,
    ),
    "loose compressor": (cylinder(0.5, **LOOSE), (0.06, 60e-6, 2.2e-5, 3000.0, 2e5), False),
    "loose sphere, uniform grid": (
        Design(meridian_start=50, mirrored=True, axial_eccentricity=0, pad_inertia=0.003, **LOOSE),
        (0.005, 5e-6, 1.8e-5, 2500.0, 1e5),
        True,
    ),
    "cylinder, uniform grid": (
        cylinder(0.5, pads=3, pad_arc=100, eccentricity=0.2),
        (0.02, 20e-6, 1.8e-5, 1500.0, 1e5),
        True,
    ),
}


def row(name: str, design: Design, sizes: tuple[float, ...], uniform: bool) -> dict[str, Any]:
    design = replace(design, mean_free_path=AIR_PATH * ATMOSPHERE / sizes[4] / sizes[1])
    found = dimensional(name, design, *sizes)
    design = replace(design, bearing_number=found["bearing_number"])
    # Each step of a search for the position would search the unloaded pads afresh, on a fine grid.
    if uniform and unloaded_pads(design):
        found |= {"eccentricity": design.eccentricity, "radial_load [N]": found["applied_radial_load [N]"]}
        found |= dict.fromkeys(("applied_radial_load [N]", "applied_axial_load [N]", "eccentricity_ratio"))
    else:
        found |= dict.fromkeys(("eccentricity", "radial_load [N]"))
    left_out = ("mean_free_path", "bearing_number", "friction", "axial_ecc", "attitude", "kzz", "czz")
    return {key: value for key, value in found.items() if not key.startswith(left_out)} | {
        "unloaded_pads": unloaded_pads(design),
        "mean_free_path [nm]": AIR_PATH * 1e9,
        "reference_pressure [Pa]": ATMOSPHERE,
        "grid": "uniform" if uniform else None,
        "refinement": 2 if uniform else None,
    }


if __name__ == "__main__":
    write("spherical-pad-pairs", [row(name, *case) for name, case in CASES.items()])
