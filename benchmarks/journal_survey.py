"""How many seeded journal bearings, such as machines have and over every bore, get an answer."""

from __future__ import annotations

import math
import random
from typing import Any

from benchmarks.common import Ratio
from tribo.errors import ConvergenceError, NoSteadyState
from tribo.solvers.journal.model import MODEL

DESIGNS = 300
KINDS = ("plain", "grooved", "lemon", "lobes", "offset", "partial", "pads", "pads")


def run() -> list[Ratio]:
    unsteady, lost = [], []
    for seed in range(DESIGNS):
        try:
            MODEL.solve(MODEL.build(realistic(seed)))
        except NoSteadyState:
            unsteady.append(seed)
        except ConvergenceError:
            lost.append(seed)
    detail = f"of {DESIGNS}: no steady state for seeds {unsteady}, and no convergence for {lost}"
    name = 'Journal: realistic designs with an answer or "no steady state", per cent'
    return [Ratio(name, 100 * (1 - len(lost) / DESIGNS), detail, at_least=99)]


def realistic(seed: int) -> dict[str, Any]:
    """Shafts of 30 to 400 mm, at 3 to 70 m/s and 0.2 to 3.5 MPa, with each effect on in some; in SI."""
    pick = random.Random(seed)

    def between(low: float, high: float) -> float:
        return low * (high / low) ** pick.random()

    kind, radius, sliding = KINDS[seed % len(KINDS)], between(0.015, 0.2), between(3, 70)
    length = 2 * radius * pick.uniform(0.35, 1.0)
    design = _bore(kind, pick) | {
        "radius": radius,
        "length": length,
        "speed": sliding / radius,
        "load": 2 * radius * length * between(2e5, 3.5e6),
        "oil": pick.choice(["ISO VG 32", "ISO VG 46"] if sliding > 20 else ["ISO VG 68", "ISO VG 150"]),
        "inlet_temperature": pick.uniform(308, 333),
        "thermal": pick.choice(["isothermal", "effective", "energy", "energy"]),
    }
    assembled = radius * between(1.1e-3, 2.2e-3)
    design["radial_clearance"] = assembled / (1 - design.get("preload", 0))
    if pick.random() < 0.3:
        design["cavitation"] = "mass-conserving"
    if kind in ("grooved", "lemon", "lobes", "offset") and pick.random() < 0.6:
        design["supply_pressure"] = between(3e4, 2.5e5)
        if "cavitation" in design and pick.random() < 0.3:
            design["supply_pressure"], design["supply_flow"] = (
                None,
                sliding * assembled * length * between(0.1, 0.6),
            )
    if sliding * assembled > 4e-3:
        design["turbulence"] = "ng-pan"
    if pick.random() < 0.15:
        design["misalignment"] = pick.uniform(0.05, 0.5) * 2 * assembled / length
        design["misalignment_direction"] = pick.uniform(0, math.pi)
    if pick.random() < 0.15:
        design |= {"journal_expansion": 1.15e-5, "bush_expansion": pick.uniform(0.8e-5, 1.2e-5)}
    if design["thermal"] == "energy":
        if pick.random() < 0.5:
            design |= {"heat_transfer_coefficient": between(30, 500), "ambient_temperature": 303.0}
        if pick.random() < 0.5 and "supply_flow" not in design:
            design["carry_over"] = pick.uniform(0.5, 0.9)
    if kind == "pads" and pick.random() < 0.5:
        mass = 7800 * radius / 2 * radius * design["pad_arc"] * length
        design["pivot_stiffness"] = radius * between(5e9, 4e10)
        design |= {"pad_mass": mass, "pad_inertia": mass * radius**2 / 5}
    return design


def _bore(kind: str, pick: random.Random) -> dict[str, Any]:
    if kind == "plain":
        return {}
    groove = math.radians(pick.uniform(10, 30))
    if kind == "grooved":
        count = pick.choice([1, 2])
        return {
            "grooves": count,
            "groove_arc": groove,
            "groove_angle": math.pi / count + pick.uniform(-0.7, 0.7),
        }
    if kind == "partial":
        return {"bore": "lobed", "pads": 1, "pad_arc": math.radians(pick.uniform(100, 180))}
    count = {"lemon": 2, "offset": 2, "lobes": pick.choice([3, 4]), "pads": pick.choice([4, 5, 5, 6])}[kind]
    arc = 2 * math.pi / count - groove * (0.7 if kind == "pads" else 1)
    bore = {"bore": "lobed", "pads": count, "pad_arc": arc, "preload": pick.uniform(0.25, 0.65)}
    if kind == "offset":
        return bore | {"pivot_offset": 1.0, "pad_angle": arc / 2, "preload": pick.uniform(0.2, 0.45)}
    if kind == "lemon":
        return bore | {"pad_angle": pick.uniform(-0.4, 0.4)}
    bore |= {
        "load_direction": pick.choice(["on-pad", "between-pads"]),
        "pivot_offset": pick.choice([0.5, 0.55, 0.6]),
    }
    if kind == "pads":
        bore |= {"bore": "tilting-pad", "preload": pick.choice([0.0, 0.2, 0.3, 0.4, 0.5])}
    return bore
