"""Usual tilting-pad gas bearings: those of gyroscopes, turbo-expanders and small compressors."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from tribo.errors import ConvergenceError, NoSteadyState
from tribo.model.sampling import Choices, Interval
from tribo.model.usual import Draw, Symmetry, UsualDesigns, UsualRange
from tribo.solvers.film.slip import air_path
from tribo.solvers.spherical_pad.inputs import PHYSICAL, SphericalPadInputs
from tribo.solvers.spherical_pad.model import COEFFICIENTS, MODEL

_FASTEST = 250.0  # m/s, of the surface
_WITH_UNITS = (*PHYSICAL, "reference_pressure", "clearance_ratio", "power_loss")


def _design(draw: Draw) -> dict[str, Any]:
    asked = set(draw.outputs)
    units = draw.names(*_WITH_UNITS) or {"power_loss", "bearing_number"} & asked
    form = draw.stated("form") or ("dimensional" if units else draw("form"))
    values: dict[str, Any] = (
        {"form": form} | _pads(draw) | (_sizes(draw) if form == "dimensional" else _numbers(draw))
    )
    if draw.names("whirl_ratio", "pad_inertia") or {*COEFFICIENTS, "flutter_ratio"} & asked:
        radius, clearance, _, speed, ambient = (values.get(name, 1.0) for name in PHYSICAL)
        heavy = "flutter_ratio" in asked and not draw.names("pad_inertia")
        inertia = draw("fluttering_inertia" if heavy else "pad_inertia")
        values["pad_inertia"] = inertia * ambient * radius**4 / (speed**2 * clearance)
        values["whirl_ratio"] = draw("whirl_ratio")
    values["load_direction"] = None if draw.names("load_angle") else draw("load_direction")
    return values | _position(draw, values)


def _pads(draw: Draw) -> dict[str, Any]:
    pads = round(draw("pads"))
    values = {"pads": pads, "pad_arc": draw.stated("pad_arc") or math.tau / pads * draw("pad_cover")}
    values |= {"pivot_offset": draw("pivot_offset"), "preload": draw("preload")}
    geometry = draw.stated("geometry") or ("cylindrical" if draw.names("length_ratio") else draw("geometry"))
    if geometry == "cylindrical":
        length = draw.stated("width_ratio") or draw("length_ratio")
        return values | {"geometry": geometry, "length_ratio": length}
    end = draw("meridian_end")
    start = draw.stated("meridian_start") or end - 2 * draw("width_ratio")
    values |= {"geometry": geometry, "meridian_start": start, "meridian_end": end}
    return values | {"mirrored": draw("mirrored")}


def _numbers(draw: Draw) -> dict[str, Any]:
    path = draw.stated("mean_free_path") or draw.stated("knudsen_number") or None
    return {"bearing_number": draw("bearing_number"), "mean_free_path": path}


def _sizes(draw: Draw) -> dict[str, Any]:
    radius, viscosity, ambient = draw("radius"), draw("viscosity"), draw("ambient_pressure")
    clearance = draw.stated("radial_clearance") or radius * draw("clearance_ratio")
    if not (speed := draw.stated("speed")):
        speed = draw("bearing_number") * ambient * (clearance / radius) ** 2 / (6 * viscosity)
    if (excess := speed * radius / _FASTEST) > 1 and not draw.names("speed"):
        if not draw.names("bearing_number"):
            speed /= excess
        elif not draw.names("radial_clearance", "clearance_ratio"):
            speed, clearance = speed / excess, clearance / math.sqrt(excess)
    values = dict(zip(PHYSICAL, (radius, clearance, viscosity, speed, ambient), strict=True))
    path = draw.stated("mean_free_path") or draw.stated("knudsen_number", 0) * clearance
    if stated_at := draw.stated("reference_pressure"):
        values["reference_pressure"] = stated_at
        path = draw.stated("mean_free_path") or path * ambient / stated_at or air_path(viscosity, stated_at)
    return values | {"mean_free_path": path or None}


def _position(draw: Draw, values: Mapping[str, Any]) -> dict[str, Any]:
    """Give each axis a position, or else a load if the scope asks for the position as an output."""
    room = 1 - values["preload"]
    axes = {"eccentricity": ("radial", "assembled_eccentricity")}
    if values["geometry"] == "spherical":
        axes["axial_eccentricity"] = "axial", "assembled_axial_eccentricity"
    given, loaded = {}, {}
    for shift, (axis, share) in axes.items():
        if draw.names(applied := f"applied_{axis}_load"):
            given[applied] = draw(applied)
            continue
        given[shift] = draw.stated(shift, draw.stated(f"{shift}_ratio"))
        if given[shift] is None:
            given[shift] = room * draw(share)
        if f"{shift}_ratio" in draw.outputs and not draw.names(shift):
            both = f"{axis}_load" in draw.outputs
            if not both or draw("posed_by") == "load":
                loaded[shift] = axis
    if loaded:
        with suppress(ConvergenceError, NoSteadyState):  # then it has no answer, and is drawn again
            found = MODEL.solve(MODEL.build({**values, **given, "refinement": 0.5})).outputs
            for shift, axis in loaded.items():
                given |= {shift: None, f"applied_{axis}_load": float(f"{getattr(found, f'{axis}_load'):.3g}")}
    return given


def _assembled(name: str) -> UsualRange:
    """A shift over the assembled clearance, which is what is left after the preload."""

    def measure(inputs: SphericalPadInputs, outputs: Mapping[str, float]) -> float:
        shift = getattr(inputs, name)
        return round((outputs[f"{name}_ratio"] if shift is None else shift) / (1 - inputs.preload), 2)

    ends = (0.05, 0.7) if name == "eccentricity" else (-0.3, 0.3)
    return UsualRange(f"assembled_{name}", Interval("number", *ends), measure)


def _unfit(inputs: SphericalPadInputs, outputs: Mapping[str, float]) -> str:
    """Our treatment of a pad with no stable tilt is an estimate, so another sound solver may differ."""
    return "had a pad with no stable tilt" if outputs.get("unloaded_pads") else ""


USUAL = UsualDesigns(
    ranges=(
        UsualRange("form", Choices(("dimensionless",))),
        UsualRange("geometry", Choices(("spherical",))),
        UsualRange("mirrored", Choices((False,))),
        UsualRange("pads", Interval("integer", 3, 6)),
        UsualRange(
            "pad_cover",
            Interval("number", 0.75, 0.92),
            lambda inputs, outputs: round(inputs.pad_arc * inputs.pads / math.tau, 6),
        ),
        UsualRange("pivot_offset", Interval("number", 0.55, 0.7)),
        UsualRange("preload", Interval("number", 0.3, 0.7)),
        UsualRange("meridian_end", Interval("angle", math.radians(70), math.radians(90))),
        UsualRange("width_ratio", Interval("number", 0.2, 0.45)),
        UsualRange("length_ratio", Interval("number", 0.4, 1.2)),
        UsualRange("bearing_number", Interval("number", 0.5, 30.0)),
        UsualRange("radius", Interval("length", 0.005, 0.06)),
        UsualRange(
            "clearance_ratio",
            Interval("number", 6e-4, 2e-3),
            lambda inputs, outputs: inputs.radius and inputs.radial_clearance / inputs.radius,
        ),
        UsualRange("viscosity", Interval("viscosity", 1.4e-5, 3e-5)),
        UsualRange("ambient_pressure", Interval("pressure", 0.8e5, 5e5)),
        _assembled("eccentricity"),
        _assembled("axial_eccentricity"),
        UsualRange("posed_by", Choices(("position", "load"))),
        UsualRange("load_direction", Choices(("on-pad", "between-pads"))),
        UsualRange("whirl_ratio", Interval("number", 0.3, 2.0)),
        UsualRange("pad_inertia", Interval("number", 0.0, 0.02)),
        UsualRange("fluttering_inertia", Interval("number", 0.3, 3.0)),
    ),
    design=_design,
    symmetries=(
        Symmetry(
            "mirror",
            (-1,),
            {"axial_eccentricity": 1, "applied_axial_load": 1},
            dict.fromkeys([name for name in COEFFICIENTS if name.count("z") == 1], 1)
            | {"axial_load": 1, "axial_eccentricity_ratio": 1},
            "it mistakes the axial sense: a mirrored pair of rings takes thrust alike either way",
        ),
        Symmetry(
            "similarity",
            (2, 0.5, 1.25, 0.8),
            {"radius": 1, "radial_clearance": 1, "mean_free_path": 1, "pad_inertia": 3}
            | {"applied_radial_load": 2, "applied_axial_load": 2},
            dict.fromkeys(("min_film_thickness", *COEFFICIENTS), 1)
            | {"radial_load": 2, "axial_load": 2, "friction_torque": 3, "power_loss": 3},
            "a size may be fixed in its code: a larger copy of a bearing is not solved alike",
        ),
    ),
    unfit=_unfit,
)
