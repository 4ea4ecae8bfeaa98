"""The bearing that the checks start from."""

from __future__ import annotations

import math
from typing import Any

from tribo.harness.planning.suite import Checker, Run, Source, Tolerance

PAPER = Source(
    citation="S.-K. Kim and K.-W. Kim, A Study on Air-Lubricated Spherical Tilting Pad Bearings, "
    "KAIST (in Korean).",
    table="Section 4, and the captions of Figs. 4 to 8",
    obtained="model-translated from scanned text; the figures themselves are missing",
)
BASE: dict[str, Any] = {
    "pads": 4,
    "pad_arc": math.radians(80),
    "pivot_offset": 0.65,
    "meridian_start": math.radians(45),
    "meridian_end": math.radians(90),
    "preload": 0.5,
    "bearing_number": 10.0,
    "eccentricity": 0.3,
    "axial_eccentricity": 0.2,
}
HALF_PERCENT = Tolerance("The requirements limit the error of a solver's grid to this.", relative=0.005)
SYMMETRY = Tolerance(
    "Exact by symmetry, so only the iteration's error is allowed.", relative=1e-5, absolute=1e-6
)


def solve(checker: Checker, **changes: Any) -> Run:
    return checker.solve(**BASE | changes)


def cylinder(length_ratio: float) -> dict[str, Any]:
    """The changes that make the bearing cylindrical."""
    unused = dict.fromkeys(("meridian_start", "meridian_end", "axial_eccentricity"))
    return unused | {"geometry": "cylindrical", "length_ratio": length_ratio}
