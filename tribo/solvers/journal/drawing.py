"""A random journal bearing for a scope. The inputs that it leaves open are chosen to suit the rest."""

from __future__ import annotations

import math
from typing import Any

from tribo.model.sampling import Interval
from tribo.model.usual import Draw

Design = dict[str, Any]
WIDE = {
    "diameter": Interval("length", 0.02, 0.6),
    "length_ratio": Interval("number", 0.25, 1.5),
    "surface_speed": Interval("velocity", 1.0, 100.0),
    "viscosity": Interval("viscosity", 0.003, 0.15),
}
# The parts of those ranges in which a method holds, or a film is likely to be turbulent.
_SUITED = {
    "short": {"length_ratio": (0.05, 0.25)},
    "fit": {"length_ratio": (0.25, 1.0)},
    "modified-sommerfeld": {
        "diameter": (0.03, 0.07),
        "length_ratio": (0.6, 1.2),
        "surface_speed": (3.0, 20.0),
    },
    "turbulent": {"diameter": (0.2, 0.6), "surface_speed": (45.0, 100.0), "viscosity": (0.003, 0.02)},
}
_OWN_OIL = ("cold_viscosity", "hot_viscosity", "cold_temperature", "hot_temperature", "viscosity_law")
_TEMPERATURES = ("max_temperature", "mean_temperature", "temperature_rise")
_ONLY_WITH_ENERGY = (
    "drain_temperature", "heat_loss", "journal_temperature", "carry_over", "adiabatic", "oil_conductivity",
    "bush_conductivity", "heat_transfer_coefficient", "end_heat_transfer_coefficient", "shaft_conductance",
)  # fmt: skip
_REYNOLDS = ("turbulent_reynolds", "reynolds_number")
_OVER_THE_LOAD = ("supply_ratio", "pivot_flexibility", "inertia_ratio")
_PIVOTS = ("pivot_stiffness", "pivot_flexibility", "pad_mass", "pad_inertia", "inertia_ratio", "tilting_pads")
_PADS = ("pads", "lobes", "preload", "pad_cover", "pad_arc", "pivot_offset", "load_direction", "load_place")
_GROOVES = (
    "groove_arc", "groove_degrees", "groove_angle", "groove_place", "groove_length", "supply_pressure",
    "supply_ratio", "supply_flow", "flow_fed",
)  # fmt: skip


def design(draw: Draw) -> Design:
    method, thermal = draw("method"), _thermal(draw)
    suited = (
        _SUITED.get(method, {}) | _SUITED.get(thermal, {}) | (_SUITED["turbulent"] if _fast(draw) else {})
    )
    values = {"method": method} | _size(draw, suited) | _oil(draw, thermal, suited)
    if method == "reynolds":
        values |= _bore(draw, values)
        values |= _film(draw, values)
    by_load = method == "fit" or thermal == "modified-sommerfeld"
    if draw.names("eccentricity_ratio") and not by_load:
        return values | {"eccentricity_ratio": draw("eccentricity_ratio")}
    if draw.names("load", "mean_pressure", "pad_mass", *_OVER_THE_LOAD) or by_load:
        return values | {"load": _load(draw, values)}
    return values | {"eccentricity_ratio": draw("assembled_eccentricity") * (1 - values.get("preload", 0))}


def _within(draw: Draw, name: str, suited: dict[str, tuple[float, float]]) -> float:
    """A drawn value, rescaled into its `suited` range, unless the scope states a range for it."""
    if draw.names(name) or name not in suited:
        return float(draw(name))
    (low, high), wide = suited[name], WIDE[name]
    return float(low * (high / low) ** (math.log(draw(name) / wide.low) / math.log(wide.high / wide.low)))


def _fast(draw: Draw) -> bool:
    """Few usual bearings are turbulent, so half of those that may be are drawn large and fast."""
    if draw.names(*_REYNOLDS):
        return True
    return draw.stated("turbulence") == "ng-pan" and draw("regime") == "turbulent"


def _size(draw: Draw, suited: dict[str, tuple[float, float]]) -> Design:
    clearance = draw.stated("radial_clearance") or draw.stated("diametral_clearance", 0) / 2
    length, speed = draw.stated("length"), draw.stated("speed")
    if draw.names("radius", "diameter"):
        diameter = draw.stated("diameter") or 2 * draw("radius")
    elif length:
        diameter = length / _within(draw, "length_ratio", suited)
    elif clearance:
        diameter = 2 * clearance / draw("clearance_ratio")
    elif speed and draw.names("surface_speed"):
        diameter = 2 * draw("surface_speed") / abs(speed)
    elif draw.stated("load"):
        diameter = math.sqrt(draw("load") / draw("mean_pressure") / _within(draw, "length_ratio", suited))
    elif speed:
        low, high = suited.get("diameter", (WIDE["diameter"].low, WIDE["diameter"].high))
        high = min(high, 2 * WIDE["surface_speed"].high / abs(speed))
        diameter = _within(draw, "diameter", {"diameter": (min(low, high / 2), high)})
        draw("surface_speed")  # that bound on the size must bound the sign-off too
    else:
        diameter = _within(draw, "diameter", suited)
    if not speed:
        sense = 1 if draw("rotation") == "forward" else -1
        speed = sense * _within(draw, "surface_speed", suited) / (diameter / 2)
    return {
        "radius": diameter / 2,
        "length": length or diameter * _within(draw, "length_ratio", suited),
        "radial_clearance": clearance or diameter / 2 * draw("clearance_ratio"),
        "speed": speed,
    }


def _thermal(draw: Draw) -> str:
    if draw.names("thermal"):
        return str(draw("thermal"))
    if draw.names(*_ONLY_WITH_ENERGY) or {*_ONLY_WITH_ENERGY, "supply_flow"} & set(draw.outputs):
        return "energy"
    if draw.names("viscosity", "cavitation_pressure") or draw.stated("submerged"):
        return "isothermal"
    return str(draw("thermal"))


def _oil(draw: Draw, thermal: str, suited: dict[str, tuple[float, float]]) -> Design:
    values: Design = {}
    if draw.names("journal_expansion", "bush_expansion", "clearance_change", "clearance_temperature"):
        values = {name: draw(name) for name in ("journal_expansion", "bush_expansion")}
    asked = draw.names("oil", "inlet_temperature", *_OWN_OIL) or set(_TEMPERATURES) & set(draw.outputs)
    if thermal == "isothermal" and not (values or asked):
        return {"viscosity": _within(draw, "viscosity", suited)}
    values |= {"thermal": thermal, "inlet_temperature": draw("inlet_temperature")}
    if thermal == "isothermal" and draw.names("viscosity"):
        return values | {"viscosity": draw("viscosity")}
    if not draw.names(*_OWN_OIL):
        return values | {"oil": draw("oil")}
    # Between 40 and 100 °C it thins about as the ISO grades do.
    cold = draw("cold_viscosity")
    hot = draw.stated("hot_viscosity") or 0.0046 * (cold / 0.0275) ** 0.64
    points = {"cold_temperature": 313.15, "hot_temperature": 373.15}
    return values | points | {"cold_viscosity": cold, "hot_viscosity": hot}


def _bore(draw: Draw, values: Design) -> Design:
    bore = draw.stated("bore") or (
        "tilting-pad" if draw.names(*_PIVOTS) else "lobed" if draw.names(*_PADS) else "plain"
    )
    if bore == "plain":
        return _grooves(draw)
    tilting, arc = bore == "tilting-pad", draw.stated("pad_arc")
    pads = round(draw.stated("pads") or draw("tilting_pads" if tilting else "lobes"))
    if arc and not draw.names("pads"):
        pads = min(pads, int(2 * math.pi / arc + 1e-9))
    made = {
        "bore": bore,
        "pads": pads,
        "preload": draw.stated("preload", 0) if pads == 1 else draw("preload"),
    }
    made["pad_arc"] = arc or 2 * math.pi / max(pads, 2) * draw("pad_cover")
    if draw.names("load_place"):
        made["pad_angle"] = 2 * math.pi / pads * draw("load_place")
    if not tilting:
        return made
    made["pivot_offset"] = draw("pivot_offset")
    made["load_direction"] = None if draw.names("pad_angle", "load_place") else draw("load_direction")
    if not draw.names("pad_mass", *_OVER_THE_LOAD):
        return made
    stiffness = _likely_pressure(draw, values) * _area(values) / values["radial_clearance"]
    if draw.names("pivot_flexibility", "pad_mass") and not draw.names("pivot_stiffness"):
        flexibility = draw("pivot_flexibility")
        made["pivot_stiffness"] = stiffness / flexibility if flexibility else None
    if draw.names("inertia_ratio"):
        made["pad_inertia"] = (
            draw("inertia_ratio") * stiffness * (1.5 * values["radius"] / values["speed"]) ** 2
        )
    return made


def _grooves(draw: Draw) -> Design:
    if draw.names("cavitation_pressure") or draw.stated("submerged"):
        return {"grooves": 0, "cavitation_pressure": draw("cavitation_pressure")}
    grooves = round(draw("grooves")) or int(draw.names(*_GROOVES) and not draw.names("grooves"))
    if not grooves:
        return {"grooves": 0}
    degrees = draw.stated("groove_degrees")
    made = {
        "grooves": grooves,
        "groove_arc": draw("groove_arc") if degrees is None else math.radians(degrees),
    }
    if draw.names("groove_place"):
        made["groove_angle"] = math.pi / grooves + math.radians(draw("groove_place"))
    return made


def _film(draw: Draw, values: Design) -> Design:
    """The supply, and the further physics that the scope names by a group or by one of its inputs."""
    made: Design = {}
    clearance, length = values["radial_clearance"], values["length"]
    made["turbulence"] = draw.stated("turbulence", "ng-pan" if draw.names(*_REYNOLDS) else None)
    if values.get("grooves") or values.get("bore") == "lobed":
        if draw.stated("flow_fed") and not draw.names("supply_flow"):
            made["supply_flow"] = (
                draw("flow_ratio") * abs(values["speed"]) * values["radius"] * clearance * length
            )
        elif draw.names("supply_ratio") and not draw.names("supply_pressure", "supply_flow"):
            made["supply_pressure"] = draw("supply_ratio") * _likely_pressure(draw, values)
    if draw.stated("mass_conserving") or "cavitation_pressure" in values or "supply_flow" in made:
        made["cavitation"] = "mass-conserving"
    elif draw.names("cavitation", "supply_flow"):
        made["cavitation"] = draw.stated("cavitation", "mass-conserving")
    if draw.names("misalignment", "misalignment_ratio"):
        slope = draw("misalignment") if draw.names("misalignment") else None
        made["misalignment"] = 2 * clearance / length * draw("misalignment_ratio") if slope is None else slope
        made["misalignment_direction"] = draw("misalignment_direction")
    if draw.names("whirl_offset") and (values.get("bore") == "tilting-pad" or "cavitation" in made):
        slower = draw("whirl_offset") <= 1 and draw("whirl") == "subsynchronous"
        made["whirl_ratio"] = 1 + (-1 if slower else 1) * draw("whirl_offset")
    return made


def _area(values: Design) -> float:
    return float(2 * values["radius"] * values["length"])


def _likely_pressure(draw: Draw, values: Design) -> float:
    """The mean pressure; or if the position is drawn, an estimate: that at a Sommerfeld number of 0.5."""
    if not draw.names("eccentricity_ratio"):
        return _load(draw, values) / _area(values)
    shear = values.get("viscosity", 0.015) * abs(values["speed"]) / (2 * math.pi)
    return float(shear * (values["radius"] / values["radial_clearance"]) ** 2 / 0.5)


def _load(draw: Draw, values: Design) -> float:
    return float(draw.stated("load") or draw("mean_pressure") * _area(values))
