"""Usual gear pairs: steel spur gears, with modules from 1 to 12 mm."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from tribo.model.sampling import Choices, Interval
from tribo.model.usual import Draw, Symmetry, UsualDesigns, UsualRange
from tribo.solvers.gear.inputs import PAIR_INPUTS, GearInputs

_STEEL = 7850.0  # kg/m³
_TOOTH_STIFFNESS = 2e10  # N/m for each metre of face
_BASE_CIRCLE = math.cos(math.radians(20))  # over the pitch circle
_PAIR_OUTPUTS = {"dynamic_mesh_force", "vibration_amplitude", "natural_frequency", "mesh_frequency"}
_PAIR_RANGES = ("module", "gear_ratio", "deflection_ratio", "error_ratio", "torque_ripple", "ripple_ratio")


def _design(draw: Draw) -> dict[str, Any]:
    final = {"final_displacement", "final_velocity"} & set(draw.outputs) or draw.names("periods")
    method = draw.stated("method") or ("transient" if final else None)
    method = method or ("harmonic-balance" if draw.names("harmonics") else draw("method"))
    values: dict[str, Any] = {"method": method, "damping_ratio": draw("damping_ratio")}
    if method != "integration":
        name = "periods" if method == "transient" else "harmonics"
        values[name] = draw(name)
    if draw.stated("free_flight"):
        values["damping_acts"] = "in-contact"
    values |= _harmonics(draw, "stiffness", "stiffness_variation", draw("stiffness_variation"))
    sign = 1 if draw("flank") == "driving" else -1
    real = _PAIR_OUTPUTS & set(draw.outputs) or draw.names(*PAIR_INPUTS, *_PAIR_RANGES, *_PAIR_OUTPUTS)
    # The form is always drawn, so that a sign-off lists it. Unless the scope states it, ratios are preferred.
    form = draw("form")
    if form == "real-pair" if draw.names("form") else real:
        return values | _pair(draw, sign, method)
    preload = draw("preload")
    excitation = draw("excitation") if draw.names("excitation") else preload * draw("excitation_ratio")
    values |= {"frequency_ratio": draw("frequency_ratio"), "preload": sign * preload}
    return values | _harmonics(draw, "excitation", "excitation", excitation)


def _harmonics(draw: Draw, name: str, first: str, total: float) -> dict[str, Any]:
    """Harmonics that fall as 1 / n² and add up to `total`. A single one has no phase, only a sign."""
    count = draw("mesh_harmonics")
    if count == 1:
        return {first: total if name == "stiffness" or draw("phase") >= 0 else -total}
    shares = [1 / n**2 for n in range(1, count + 1)]
    sizes = [float(f"{total * share / sum(shares):.7g}") for share in shares]
    lag = 0 if name == "stiffness" else 1
    phases = tuple(round(math.remainder((n + lag) * draw("phase"), math.tau), 4) for n in range(count))
    return {first: sizes[0], f"{name}_harmonics": tuple(sizes[1:]), f"{name}_phases": phases}


def _pair(draw: Draw, sign: int, method: str) -> dict[str, Any]:
    """Two steel discs, sized by their module. The speed and the backlash follow from the ratios."""
    teeth = draw("pinion_teeth")
    gear_teeth = draw.stated("gear_teeth") or round(teeth * draw("gear_ratio"))
    radius = draw.stated("pinion_base_radius") or draw("module") * teeth / 2 * _BASE_CIRCLE
    module, ratio = 2 * radius / (teeth * _BASE_CIRCLE), gear_teeth / teeth
    width = module * draw("face_ratio")
    disc = _STEEL * math.pi / 2 * width * (radius / _BASE_CIRCLE) ** 4
    pinion = draw.stated("pinion_inertia") or disc * draw("inertia_ratio")
    gear = draw.stated("gear_inertia") or disc * ratio**4
    stiffness = draw.stated("mesh_stiffness") or _TOOTH_STIFFNESS * width
    natural = math.sqrt(stiffness * radius**2 * (1 / pinion + ratio**2 / gear))
    backlash, torque = draw.stated("backlash"), draw.stated("torque")
    if torque is None:
        by_preload = backlash and draw.names("preload")
        static = backlash / 2 * draw("preload") if by_preload else module * draw("deflection_ratio")
        torque = sign * static * stiffness * radius
    deflection = abs(torque) / (stiffness * radius)
    values = {
        "pinion_teeth": teeth,
        "gear_teeth": gear_teeth,
        "pinion_base_radius": radius,
        "pinion_inertia": pinion,
        "gear_inertia": gear,
        "mesh_stiffness": stiffness,
        "torque": torque,
        "backlash": backlash or 2 * deflection / draw("preload"),
        "speed": draw.stated("speed") or draw("frequency_ratio") * natural / teeth,
    }
    values |= _harmonics(draw, "transmission_error", "transmission_error", deflection * draw("error_ratio"))
    if draw.stated("torque_ripple", draw.names("torque_variation", "torque_order")):
        values["torque_variation"] = draw.stated("torque_variation") or abs(torque) * draw("ripple_ratio")
        values["torque_order"] = draw("torque_order") if method == "integration" else None
    return values


def _module(inputs: GearInputs, outputs: Mapping[str, float]) -> float | None:
    if not (inputs.pinion_base_radius and inputs.pinion_teeth):
        return None
    return 2 * inputs.pinion_base_radius / (inputs.pinion_teeth * _BASE_CIRCLE)


def _deflection(inputs: GearInputs) -> float:
    return abs(inputs.ratios.preload) * (inputs.ratios.length or 0.0)


def _deflection_ratio(inputs: GearInputs, outputs: Mapping[str, float]) -> float | None:
    module = _module(inputs, outputs)
    return module and _deflection(inputs) / module


def _error_ratio(inputs: GearInputs, outputs: Mapping[str, float]) -> float:
    errors = (inputs.transmission_error or 0.0, *(inputs.transmission_error_harmonics or ()))
    return sum(map(abs, errors)) / _deflection(inputs)


def _excitation_ratio(inputs: GearInputs, outputs: Mapping[str, float]) -> float:
    return sum(map(abs, inputs.ratios.excitation)) / abs(inputs.ratios.preload)


def _unfit(inputs: GearInputs, outputs: Mapping[str, float]) -> str:
    from tribo.solvers.gear.sensitivity import sensitivity  # slow to import

    return sensitivity(inputs, outputs)


_TORQUES = [f"{shaft}_{part}" for shaft in ("torque", "gear_torque") for part in ("variation", "harmonics")]
_ERRORS = ["transmission_error", "transmission_error_harmonics"]

USUAL = UsualDesigns(
    ranges=(
        UsualRange("method", Choices(("integration",))),
        UsualRange(
            "form",
            Choices(("ratios", "real-pair")),
            lambda inputs, outputs: "real-pair" if inputs.speed else "ratios",
        ),
        UsualRange(
            "flank",
            Choices(("driving", "back")),
            lambda inputs, outputs: "back" if inputs.ratios.preload < 0 else "driving",
        ),
        UsualRange("damping_ratio", Interval("number", 0.02, 0.17)),
        UsualRange("frequency_ratio", Interval("number", 0.05, 2.5)),
        UsualRange("preload", Interval("number", 0.02, 1.0)),
        UsualRange("stiffness_variation", Interval("number", 0.0, 0.4)),
        UsualRange("excitation_ratio", Interval("number", 0.02, 0.8), _excitation_ratio),
        UsualRange(
            "mesh_harmonics", Interval("integer", 1, 1), lambda inputs, outputs: inputs.mesh_harmonics
        ),
        UsualRange("phase", Interval("angle", -math.pi, math.pi)),
        UsualRange("module", Interval("length", 0.001, 0.012), _module),
        UsualRange("pinion_teeth", Interval("integer", 17, 45)),
        UsualRange(
            "gear_ratio",
            Interval("number", 1.0, 6.0),
            lambda inputs, outputs: inputs.gear_teeth and inputs.gear_teeth / inputs.pinion_teeth,
        ),
        UsualRange("face_ratio", Interval("number", 8.0, 16.0)),
        UsualRange("inertia_ratio", Interval("number", 1.0, 4.0)),
        UsualRange("deflection_ratio", Interval("number", 5e-4, 5e-3), _deflection_ratio),
        UsualRange("error_ratio", Interval("number", 0.02, 0.5), _error_ratio),
        UsualRange(
            "ripple_ratio",
            Interval("number", 0.02, 0.5),
            lambda inputs, outputs: inputs.torque_variation and abs(inputs.torque_variation / inputs.torque),
        ),
        UsualRange("torque_order", Interval("integer", 1, 6)),
        UsualRange("harmonics", Interval("integer", 8, 24)),
        UsualRange("periods", Interval("integer", 1, 20)),
    ),
    design=_design,
    symmetries=(
        Symmetry(
            "mirror",
            (-1,),
            dict.fromkeys(("preload", "excitation", "excitation_harmonics", "torque", *_TORQUES, *_ERRORS), 1)
            | {"initial_displacement": 1, "initial_velocity": 1},
            {"final_displacement": 1, "final_velocity": 1},
            "it mistakes the back flank: under the opposite load, the motion is the mirror image",
        ),
        Symmetry(
            "similarity",
            (2, 0.5, 1.25, 0.8),
            dict.fromkeys(
                ("pinion_base_radius", "gear_base_radius", "mesh_stiffness", "backlash", *_ERRORS), 1
            )
            | dict.fromkeys(("torque", *_TORQUES), 3)
            | {"pinion_inertia": 5, "gear_inertia": 5, "speed": -1},
            {
                "dynamic_mesh_force": 2,
                "vibration_amplitude": 1,
                "natural_frequency": -1,
                "mesh_frequency": -1,
            },
            "a size may be fixed in its code: a larger copy of a pair is not solved alike",
        ),
    ),
    unfit=_unfit,
)
