"""Usual face seals: the rough, floating ones of pumps, and smooth ones that are coned or wavy."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

from tribo.model.sampling import Choices, Interval
from tribo.model.usual import Draw, Symmetry, UsualDesigns, UsualRange
from tribo.solvers.face_seal.inputs import FaceSealInputs
from tribo.solvers.face_seal.liquid import water_viscosity

Design = dict[str, Any]
_FACES = ("stator", "rotor")
_RPM = math.pi / 30
_ROUGH = ("roughness", "roughness_ratio", "contact_share")
_WARM = ("liquid_temperature", "biot", "thinning")
_PASSING = ("stator_heat_capacity", "passing_heat")
_WEAR = ("running_time", "stator_wear_coefficient", "rotor_wear_coefficient", "wear_ratio", "wear_depth")
_SWELLING = ("stator_expansion", "rotor_expansion", "rotor_heat_share", "thermal_speed", "critical_speed")
_LOADED = ("balance_ratio", "spring_force", "spring_pressure", "spring_stiffness", "opening_margin", "pv")
_MOMENTS = ("restoring_moment", "transverse_moment")


def _wanted(draw: Draw, *names: str) -> bool:
    """Whether the scope asks any of these as an output, or has a range of one that is not nil."""
    return any(name in draw.outputs or draw.stated(name) for name in names)


def _design(draw: Draw) -> Design:
    values = {"method": draw("method")} | _size(draw) | _pressures(draw) | _liquid(draw)
    if _wanted(draw, *_ROUGH):
        values |= {name: draw(name) for name in ("roughness", "contact_strength", "contact_friction")}
    gap, film = _floating(draw, values) if _floats(draw) else _held(draw, values)
    values |= gap
    values |= _unevenness(draw, values, film)
    return values | _distortion(draw, values) | _wear(draw, values) | _mount(draw)


def _size(draw: Draw) -> Design:
    inner, outer, ratio = map(draw.stated, ("inner_radius", "outer_radius", "radius_ratio"))
    if outer is None:
        inner = draw("inner_radius")
        outer = inner / ratio if ratio else inner + draw("face_width")
    elif inner is None:
        inner = outer * ratio if ratio else outer - draw("face_width")
    by_sliding = draw.names("sliding_speed") and not draw.names("speed")
    speed = 2 * draw("sliding_speed") / (inner + outer) if by_sliding else draw("speed")
    return {"inner_radius": inner, "outer_radius": outer, "speed": speed}


def _pressures(draw: Draw) -> Design:
    inner, outer = draw.stated("inner_pressure"), draw.stated("outer_pressure")
    if inner is None and outer is None:
        low = draw("lower_pressure")
        high = low + draw("pressure_difference")
        inner, outer = (low, high) if draw("higher_pressure") == "outside" else (high, low)
    elif inner is None or outer is None:
        given, low = inner or outer or 0.0, draw("lower_pressure")
        other = low if given > 2 * low else given + draw("pressure_difference")
        inner, outer = (other, outer) if inner is None else (inner, other)
    draw("higher_pressure")  # so that a sign-off covers only the sides that were drawn
    return {"inner_pressure": inner, "outer_pressure": outer}


def _liquid(draw: Draw) -> Design:
    if not draw.names(*_WARM) or 0 in (draw.stated("biot"), draw.stated("liquid_temperature")):
        return {"viscosity": draw("viscosity")}
    rings = [f"{face}_{name}" for name in ("conductivity", "length") for face in _FACES]
    values = {name: draw(name) for name in ("liquid_temperature", "heat_transfer_coefficient", *rings)}
    law = draw("viscosity_law")
    if draw.names("viscosity_coefficient"):
        law = "exponential"
    elif _wanted(draw, "liquid", "boiling_margin") and not draw.names("viscosity_law"):
        law = "water"
    if law == "water":
        viscosity = draw.stated("viscosity") or water_viscosity(values["liquid_temperature"])
        return values | {"liquid": "water", "viscosity": viscosity}
    if law == "exponential" and draw.stated("thinning") != 0:
        values["viscosity_coefficient"] = draw("viscosity_coefficient")
    return values | {"viscosity": draw("viscosity")}


def _floats(draw: Draw) -> bool:
    """Rough faces float, as a pump's do, unless the scope holds them."""
    floats = draw("balanced")
    if draw.names("balanced"):
        return bool(floats)
    return not draw.names("clearance") and bool(
        floats or draw.names(*_LOADED) or _wanted(draw, *_ROUGH, *_LOADED)
    )


def _held(draw: Draw, values: Design) -> tuple[Design, float]:
    """The inputs of faces that are held at a clearance, and their mean film."""
    width, clearance = _width(values), draw.stated("clearance")
    if "roughness" in values:
        clearance = clearance or values["roughness"] / (draw("roughness_ratio") or 0.1)
    film = clearance or draw("mean_film_thickness")
    if (coning := draw.stated("coning")) is None:
        ratio = draw("coning_ratio")
        coning = ratio * film / width / (1 - min(ratio, 1.9) / 2 if clearance else 1)
    clearance = clearance or film - coning * width / 2
    return {"clearance": clearance, "coning": coning}, clearance + coning * width / 2


def _floating(draw: Draw, values: Design) -> tuple[Design, float]:
    """The inputs of faces that float under a load, and a rough guess at their mean film."""
    width, rise = _width(values), values["outer_pressure"] - values["inner_pressure"]
    area = math.pi * (values["outer_radius"] + values["inner_radius"]) * width
    load = {"spring_stiffness": draw("spring_stiffness")}
    if "roughness" in values:
        load |= {"balance_ratio": draw("balance_ratio"), "coning": draw("coning")}
        spring = draw.stated("spring_force")
        load["spring_force"] = area * draw("spring_pressure") if spring is None else spring
        return load, 4 * values["roughness"]
    # Only a cone lifts smooth, even faces. A narrow one's coning_ratio is 4 (closing share - 1 / 2).
    film, ratio = draw("mean_film_thickness"), draw.stated("coning_ratio")
    from_cone = ratio is not None and not draw.names("balance_ratio")
    share = load["balance_ratio"] = 0.5 + abs(ratio) / 4 if from_cone else draw("balance_ratio")
    spring = area * min(draw("spring_pressure"), abs(rise) * max(0.95 - share, 0) / 4)
    load["spring_force"] = draw.stated("spring_force", spring)
    cone = math.copysign(4 * (share - 0.5) * film / width, rise)
    return load | {"coning": draw.stated("coning", cone)}, film


def _unevenness(draw: Draw, values: Design, film: float) -> Design:
    shape, tilted = draw("faces"), _wanted(draw, "tilt", *_MOMENTS)
    named = [f for f in _FACES if _wanted(draw, f"{f}_waviness", f"{f}_waves", f"running_{f}_waviness")]
    if draw.names("faces"):
        named, tilted = [face for face in _FACES if face in shape], "tilted" in shape
    elif not (named or tilted):
        named = [face for face in _FACES if face in shape and not draw.names(f"{face}_waviness")]
        # A floating ring would level itself, so it is tilted only where the scope says so.
        tilted = shape == "tilted" and "clearance" in values and not draw.names("tilt")
        if not named and _wanted(draw, "waves", "seal_number", "thermal_speed", "passing_heat"):
            named, tilted = ["stator"], False
        elif not (named or tilted) and _wanted(draw, "relief_ratio", "cavity_share", "cavitated_share"):
            named = ["stator"]
    if draw.stated("waves") == 0:
        named = []
    if not (named or tilted) or 0 in (draw.stated("relief_ratio"), draw.stated("seal_number")):
        return {}
    # Waves that are taller than the film at a cone's tight edge would touch.
    tight = max(film - abs(values["coning"]) * _width(values) / 2, film / 4)
    height = draw("relief_ratio") * (film if draw.names("relief_ratio") else tight) / (len(named) + tilted)
    relief: Design = {"cavitation": draw("cavitation")} if values["method"] == "reynolds" else {}
    if tilted:
        relief["tilt"] = draw.stated("tilt", height / values["outer_radius"])
    for face in named:
        relief[f"{face}_waviness"] = draw.stated(f"{face}_waviness", height)
        relief[f"{face}_waves"] = round(draw.stated(f"{face}_waves") or draw("waves"))
    return relief


def _distortion(draw: Draw, values: Design) -> Design:
    """A pump seal's faces cone with their heat. Their waves swell only where the scope says so."""
    found: Design = {}
    effects, passing = draw("distortion"), _wanted(draw, *_PASSING)
    stated = effects if draw.names("distortion") else ""
    usual = "roughness" in values and "clearance" not in values and effects != "none" and not stated
    if usual or "coning" in stated or _wanted(draw, "thermal_coning", "running_coning"):
        # The cone must narrow the film towards the lower pressure, or it closes the seal.
        inward = values["outer_pressure"] >= values["inner_pressure"]
        found["thermal_coning"] = draw("thermal_coning") * (
            1 if inward or draw.names("thermal_coning") else -1
        )
    if passing or "waves" in stated or _wanted(draw, *_SWELLING, *(f"running_{f}_waviness" for f in _FACES)):
        names = ("expansion", "conductivity", "heat_capacity")[: 2 + passing]
        found |= {f"{face}_{name}": draw(f"{face}_{name}") for face in _FACES for name in names}
    return found


def _wear(draw: Draw, values: Design) -> Design:
    if draw("wear") == "new" and not _wanted(draw, *_WEAR):
        return {}
    coefficient = draw("stator_wear_coefficient")
    # Rough faces wear for years, but a smooth cone is worn flat a thousand times sooner.
    scale = 1 if "roughness" in values or draw.names("running_time") else 1e-3
    return {"stator_wear_coefficient": coefficient, "running_time": scale * draw("running_time")}


def _mount(draw: Draw) -> Design:
    if not _wanted(draw, "stator_mass", "vibrates"):
        return {}
    names = ("stator_mass", "support_stiffness", "support_damping", "runout", "axial_shake")
    return {name: draw(name) for name in names}


def _width(values: Mapping[str, float]) -> float:
    return values["outer_radius"] - values["inner_radius"]


def _of_inputs(name: str, values: Interval | Choices, measure: Callable[[FaceSealInputs], Any]) -> UsualRange:
    return UsualRange(name, values, lambda inputs, outputs: measure(inputs))


def _faces(inputs: FaceSealInputs) -> str:
    used = {"tilted": inputs.tilt, "wavy stator": inputs.stator_waviness, "wavy rotor": inputs.rotor_waviness}
    return " and ".join(words for words, on in used.items() if on) or "even"


def _effects(inputs: FaceSealInputs) -> str:
    used = {"coning": inputs.thermal_coning, "waves": inputs.stator_expansion or inputs.rotor_expansion}
    return " and ".join(words for words, on in used.items() if on) or "none"


def _spring_pressure(inputs: FaceSealInputs) -> float | None:
    return None if inputs.balance_ratio is None else (inputs.spring_force or 0.0) / inputs.area


_RANGES = (
    UsualRange("method", Choices(("reynolds",))),
    UsualRange("cavitation", Choices(("mass-conserving",))),
    UsualRange("inner_radius", Interval("length", 0.01, 0.1)),
    _of_inputs("face_width", Interval("length", 0.0015, 0.006), lambda i: i.width),
    UsualRange("speed", Interval("speed", 500 * _RPM, 4000 * _RPM)),
    _of_inputs(
        "sliding_speed",
        Interval("velocity", 1, 30),
        lambda i: i.speed * (i.inner_radius + i.outer_radius) / 2,
    ),
    _of_inputs(
        "lower_pressure", Interval("pressure", 0.9e5, 2e5), lambda i: min(i.inner_pressure, i.outer_pressure)
    ),
    _of_inputs(
        "pressure_difference",
        Interval("gauge_pressure", 1e5, 4e6),
        lambda i: abs(i.outer_pressure - i.inner_pressure),
    ),
    _of_inputs(
        "higher_pressure",
        Choices(("outside", "inside")),
        lambda i: "outside" if i.outer_pressure >= i.inner_pressure else "inside",
    ),
    UsualRange("viscosity", Interval("viscosity", 3e-4, 0.03)),
    _of_inputs(
        "viscosity_law",
        Choices(("water", "exponential")),
        lambda i: i.liquid or ("exponential" if i.viscosity_coefficient else "constant"),
    ),
    UsualRange("viscosity_coefficient", Interval("per_temperature", 0.01, 0.04)),
    UsualRange("liquid_temperature", Interval("temperature", 283.15, 353.15)),
    UsualRange("heat_transfer_coefficient", Interval("heat_transfer", 2e3, 4e4)),
    UsualRange("stator_conductivity", Interval("conductivity", 10, 30)),  # carbon-graphite
    UsualRange("rotor_conductivity", Interval("conductivity", 25, 150)),  # alumina to silicon carbide
    *(UsualRange(f"{face}_length", Interval("length", 0.006, 0.02)) for face in _FACES),
    *(UsualRange(f"{face}_expansion", Interval("per_temperature", 3.5e-6, 6e-6)) for face in _FACES),
    *(UsualRange(f"{face}_heat_capacity", Interval("volumetric_heat", 1.2e6, 3e6)) for face in _FACES),
    UsualRange("roughness", Interval("gap", 1e-7, 3e-7)),
    UsualRange("roughness_ratio", Interval("number", 0.1, 0.35)),
    UsualRange("contact_strength", Interval("pressure", 150e6, 400e6)),
    UsualRange("contact_friction", Interval("number", 0.05, 0.2)),
    UsualRange("balanced", Interval("integer", 0, 1)),
    UsualRange("balance_ratio", Interval("number", 0.6, 0.9)),
    _of_inputs("spring_pressure", Interval("gauge_pressure", 1e5, 3e5), _spring_pressure),
    UsualRange("spring_stiffness", Interval("stiffness", 5e3, 5e4)),
    UsualRange("mean_film_thickness", Interval("gap", 1e-6, 5e-6)),
    UsualRange("coning", Interval("slope", -1e-4, 2e-4)),
    UsualRange("coning_ratio", Interval("number", -0.5, 1)),
    _of_inputs("faces", Choices(("even", "wavy stator", "wavy rotor", "tilted")), _faces),
    UsualRange("relief_ratio", Interval("number", 0.05, 0.6)),
    UsualRange("waves", Interval("integer", 2, 4)),
    _of_inputs("distortion", Choices(("none", "coning")), _effects),
    UsualRange("thermal_coning", Interval("slope_per_power", 2e-7, 3e-6)),
    _of_inputs("wear", Choices(("new",)), lambda i: "worn" if i.running_time else "new"),
    UsualRange("stator_wear_coefficient", Interval("wear_coefficient", 1e-18, 3e-17)),
    UsualRange("running_time", Interval("time", 3.6e5, 3.6e7)),
    UsualRange("stator_mass", Interval("mass", 0.05, 1)),
    UsualRange("support_stiffness", Interval("stiffness", 1e5, 2e6)),
    UsualRange("support_damping", Interval("damping", 50, 500)),
    UsualRange("runout", Interval("slope", 5e-5, 5e-4)),
    UsualRange("axial_shake", Interval("gap", 2e-6, 2e-5)),
)


def _powers(*names: str) -> dict[str, float]:
    """The names in the first text have the power 1, those in the second 2, and so on."""
    return {name: power for power, text in enumerate(names, 1) for name in text.split()}


# A larger copy at the same speed has the same pressures, and the same temperatures if its cooling scales too.
_LARGER = Symmetry(
    "similarity",
    (1.25, 0.8, 1.1, 0.9),
    _powers(
        "inner_radius outer_radius clearance roughness stator_waviness rotor_waviness stator_length "
        "rotor_length heat_transfer_coefficient spring_stiffness stator_mass support_stiffness "
        "support_damping axial_shake",
        "spring_force stator_conductivity rotor_conductivity",
        "stator_inertia support_angular_stiffness support_angular_damping",
    )
    | {"thermal_coning": -3},
    _powers(
        "min_film_thickness mean_film_thickness axial_stiffness axial_damping running_stator_waviness "
        "running_rotor_waviness wear_depth relative_shake min_dynamic_film pv",
        "opening_force contact_force opening_margin",
        "leakage created_flow friction_torque power_loss restoring_moment transverse_moment "
        "angular_stiffness cross_angular_stiffness angular_damping",
    ),
    "a size may be fixed in its code: a larger copy of a seal is not solved alike",
)
_MIRROR = Symmetry(
    "mirror",
    (-1,),
    {"tilt": 1},
    dict.fromkeys(_MOMENTS, 1),
    "it mistakes the sense of the tilt: the other way, only the moments change, and in sign",
)
USUAL = UsualDesigns(ranges=_RANGES, design=_design, symmetries=(_MIRROR, _LARGER))
