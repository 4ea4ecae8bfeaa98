"""Usual journal bearings: those of pumps, motors, gearboxes and turbines."""

from __future__ import annotations

import math
from collections.abc import Mapping

from tribo.model.sampling import Choices, Interval
from tribo.model.usual import Symmetry, UsualDesigns, UsualRange
from tribo.solvers.journal.drawing import WIDE, design
from tribo.solvers.journal.groups import mean_pressure, turbulent_reynolds
from tribo.solvers.journal.inputs import JournalInputs

_COEFFICIENTS = [part + pair for part in "kc" for pair in ("xx", "xy", "yx", "yy")]


def _assembled_eccentricity(inputs: JournalInputs, outputs: Mapping[str, float]) -> float:
    found = inputs.eccentricity_ratio or outputs["eccentricity_ratio"]
    return round(found / (1 - inputs.taken("preload")), 2)


def _regime(inputs: JournalInputs, outputs: Mapping[str, float]) -> str | None:
    if not inputs.turbulent:
        return None
    return "turbulent" if turbulent_reynolds(inputs, outputs) else "laminar"


def _flow_ratio(inputs: JournalInputs, outputs: Mapping[str, float]) -> float | None:
    return inputs.supply_flow / inputs.swept_flow if inputs.supply_flow else None


def _whirl(inputs: JournalInputs, outputs: Mapping[str, float]) -> str:
    return "supersynchronous" if inputs.taken("whirl_ratio") > 1 else "subsynchronous"


USUAL = UsualDesigns(
    ranges=(
        UsualRange("method", Choices(("reynolds",))),
        UsualRange("thermal", Choices(("isothermal", "effective", "energy"))),
        UsualRange("diameter", WIDE["diameter"]),
        UsualRange("length_ratio", WIDE["length_ratio"]),
        UsualRange(
            "clearance_ratio",
            Interval("number", 0.0008, 0.0035),
            lambda inputs, outputs: inputs.radial_clearance / inputs.radius,
        ),
        UsualRange(
            "surface_speed",
            WIDE["surface_speed"],
            lambda inputs, outputs: abs(inputs.speed) * inputs.radius,
        ),
        UsualRange(
            "rotation",
            Choices(("forward", "reverse")),
            lambda inputs, outputs: "forward" if inputs.speed > 0 else "reverse",
        ),
        UsualRange("assembled_eccentricity", Interval("number", 0.1, 0.9), _assembled_eccentricity),
        UsualRange("mean_pressure", Interval("pressure", 0.3e6, 4e6), mean_pressure),
        UsualRange("viscosity", WIDE["viscosity"]),
        UsualRange("oil", Choices(tuple(f"ISO VG {grade}" for grade in (22, 32, 46, 68, 100, 150)))),
        UsualRange("cold_viscosity", Interval("viscosity", 0.018, 0.13)),
        UsualRange("inlet_temperature", Interval("temperature", 303.15, 343.15)),
        UsualRange("journal_expansion", Interval("per_temperature", 11e-6, 13e-6)),
        UsualRange("bush_expansion", Interval("per_temperature", 11e-6, 19e-6)),
        UsualRange("regime", Choices(("laminar", "turbulent")), _regime),
        UsualRange("misalignment_direction", Interval("angle", 0.0, 2 * math.pi)),
        UsualRange("whirl", Choices(("subsynchronous", "supersynchronous")), _whirl),
        UsualRange("grooves", Interval("integer", 0, 2)),
        UsualRange("groove_arc", Interval("angle", math.radians(5), math.radians(40))),
        UsualRange("flow_ratio", Interval("number", 0.1, 0.6), _flow_ratio),
        UsualRange("cavitation_pressure", Interval("gauge_pressure", -1e5, -1e4)),
        UsualRange(
            "lobes",
            Interval("integer", 2, 4),
            lambda inputs, outputs: None if inputs.tilting else inputs.pads,
        ),
        UsualRange(
            "tilting_pads",
            Interval("integer", 3, 6),
            lambda inputs, outputs: inputs.pads if inputs.tilting else None,
        ),
        UsualRange("pad_cover", Interval("number", 0.75, 0.92)),
        UsualRange("preload", Interval("number", 0.1, 0.7)),
        UsualRange("pivot_offset", Interval("number", 0.5, 0.6)),
        UsualRange("pivot_flexibility", Interval("number", 0.01, 0.2)),
        UsualRange("load_direction", Choices(("on-pad", "between-pads"))),
    ),
    design=design,
    symmetries=(
        Symmetry(
            "mirror",
            (-1,),
            {"speed": 1},
            dict.fromkeys(("kxy", "kyx", "cxy", "cyx"), 1),
            "it mistakes the sense of rotation: the other way, only the cross terms change, and in sign",
        ),
        Symmetry(
            "similarity",
            (2, 0.5, 1.25, 0.8),
            {"radius": 1, "length": 1, "radial_clearance": 1, "load": 2},
            dict.fromkeys(("min_film_thickness", *_COEFFICIENTS), 1)
            | dict.fromkeys(("power_loss", "flow", "side_flow", "supply_flow"), 3)
            | {"load": 2, "critical_mass": 1},
            "a size may be fixed in its code: a larger copy of a bearing is not solved alike",
        ),
    ),
)
