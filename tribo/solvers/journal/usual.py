"""Usual journal bearings: those of pumps, motors, gearboxes and turbines."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from tribo.model.sampling import Choices, Interval
from tribo.model.usual import Draw, Symmetry, UsualDesigns, UsualRange
from tribo.solvers.journal.inputs import Declared

_ONLY_WITH_ENERGY = ("drain_temperature", "heat_loss", "journal_temperature", "supply_flow")
_TEMPERATURES = ("max_temperature", "mean_temperature", "temperature_rise")
_COEFFICIENTS = [part + pair for part in "kc" for pair in ("xx", "xy", "yx", "yy")]


def _design(draw: Draw) -> dict[str, Any]:
    method = draw("method")
    diameter = 2 * draw("radius") if draw.names("radius") else draw("diameter")
    values: dict[str, Any] = {"method": method, "radius": diameter / 2}
    values["length"] = draw.stated("length") or diameter * draw("length_ratio")
    values["radial_clearance"] = (
        draw.stated("radial_clearance")
        or draw.stated("diametral_clearance", 0) / 2
        or diameter / 2 * draw("clearance_ratio")
    )
    values["speed"] = draw.stated("speed") or (
        draw("surface_speed") / (diameter / 2) * (1 if draw("rotation") == "forward" else -1)
    )
    values |= _oil(draw) | (_bore(draw) if method == "reynolds" else {})
    if draw.names("eccentricity_ratio"):
        return values | {"eccentricity_ratio": draw("eccentricity_ratio")}
    if draw.names("load") or method == "fit":
        return values | {"load": draw.stated("load") or draw("mean_pressure") * diameter * values["length"]}
    return values | {"eccentricity_ratio": draw("assembled_eccentricity") * (1 - values.get("preload", 0))}


def _oil(draw: Draw) -> dict[str, Any]:
    thermal = draw.stated("thermal")
    if thermal is None and set(_ONLY_WITH_ENERGY) & set(draw.outputs):
        thermal = "energy"
    thermal = thermal or draw("thermal")
    values: dict[str, Any] = {}
    if draw.names("journal_expansion", "clearance_change"):
        values["journal_expansion"] = draw("journal_expansion")
        values["bush_expansion"] = draw.stated("bush_expansion", values["journal_expansion"])
    warm = values or draw.names("oil", "inlet_temperature") or set(_TEMPERATURES) & set(draw.outputs)
    if thermal == "isothermal" and not warm:
        return {"viscosity": draw("viscosity")}
    return values | {"thermal": thermal, "oil": draw("oil"), "inlet_temperature": draw("inlet_temperature")}


def _bore(draw: Draw) -> dict[str, Any]:
    bore = draw.stated("bore") or ("lobed" if draw.names("pads", "preload", "pad_cover") else "plain")
    values: dict[str, Any] = {}
    if draw.names("turbulent_reynolds"):
        values["turbulence"] = "ng-pan"
    if draw.stated("mass_conserving") or draw.names("supply_flow"):
        values["cavitation"] = "mass-conserving"
    if draw.names("supply_ratio"):
        values["supply_pressure"] = draw("supply_pressure")
    if draw.names("misalignment_ratio"):
        values["misalignment"] = 1e-4  # a start, from which it is steered into the range
    if bore == "plain":
        values["grooves"] = draw("grooves")
        if values["grooves"]:
            degrees = draw.stated("groove_degrees")
            values["groove_arc"] = draw("groove_arc") if degrees is None else math.radians(degrees)
        return values
    tilting = bore == "tilting-pad"
    pads = round(draw.stated("pads") or draw("tilting_pads" if tilting else "lobes"))
    values |= {"bore": bore, "pads": pads, "preload": draw("preload")}
    values["pad_arc"] = draw.stated("pad_arc") or 2 * math.pi / pads * draw("pad_cover")
    if tilting:
        values["pivot_offset"] = draw("pivot_offset")
        values["load_direction"] = None if draw.names("pad_angle") else draw("load_direction")
    return values


def _assembled_eccentricity(inputs: Declared, outputs: Mapping[str, float]) -> float:
    found = inputs.eccentricity_ratio or outputs["eccentricity_ratio"]
    return round(found / (1 - inputs.taken("preload")), 2)


def _mean_pressure(inputs: Declared, outputs: Mapping[str, float]) -> float:
    return (inputs.load or outputs["load"]) / (2 * inputs.radius * inputs.length)


USUAL = UsualDesigns(
    ranges=(
        UsualRange("method", Choices(("reynolds",))),
        UsualRange("thermal", Choices(("isothermal", "effective", "energy"))),
        UsualRange("diameter", Interval("length", 0.02, 0.6)),
        UsualRange("length_ratio", Interval("number", 0.25, 1.5)),
        UsualRange(
            "clearance_ratio",
            Interval("number", 0.0008, 0.0035),
            lambda inputs, outputs: inputs.radial_clearance / inputs.radius,
        ),
        UsualRange(
            "surface_speed",
            Interval("velocity", 1.0, 100.0),
            lambda inputs, outputs: abs(inputs.speed) * inputs.radius,
        ),
        UsualRange(
            "rotation",
            Choices(("forward", "reverse")),
            lambda inputs, outputs: "forward" if inputs.speed > 0 else "reverse",
        ),
        UsualRange("assembled_eccentricity", Interval("number", 0.1, 0.9), _assembled_eccentricity),
        UsualRange("mean_pressure", Interval("pressure", 0.3e6, 4e6), _mean_pressure),
        UsualRange("viscosity", Interval("viscosity", 0.003, 0.15)),
        UsualRange("oil", Choices(tuple(f"ISO VG {grade}" for grade in (22, 32, 46, 68, 100, 150)))),
        UsualRange("inlet_temperature", Interval("temperature", 303.15, 343.15)),
        UsualRange("journal_expansion", Interval("per_temperature", 11e-6, 13e-6)),
        UsualRange("grooves", Interval("integer", 0, 2)),
        UsualRange("groove_arc", Interval("angle", math.radians(5), math.radians(40))),
        UsualRange("supply_pressure", Interval("gauge_pressure", 0.5e5, 3e5)),
        UsualRange(
            "lobes",
            Interval("integer", 2, 4),
            lambda inputs, outputs: None if inputs.tilting else inputs.pads,
        ),
        UsualRange(
            "tilting_pads",
            Interval("integer", 4, 6),
            lambda inputs, outputs: inputs.pads if inputs.tilting else None,
        ),
        UsualRange("pad_cover", Interval("number", 0.75, 0.92)),
        UsualRange("preload", Interval("number", 0.1, 0.6)),
        UsualRange("pivot_offset", Interval("number", 0.5, 0.6)),
        UsualRange("load_direction", Choices(("on-pad", "between-pads"))),
    ),
    design=_design,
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
