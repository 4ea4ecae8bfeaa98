"""Usual squeeze films: from a MEMS plate to a damper of 100 mm."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from tribo.model.sampling import Choices, Interval, between
from tribo.model.usual import Draw, Symmetry, UsualDesigns, UsualRange
from tribo.solvers.film.slip import AIR, air_path
from tribo.solvers.squeeze_film.exact import first_rate, modal_series, trapped_stiffness
from tribo.solvers.squeeze_film.inputs import SqueezeFilmInputs

_STEEL = 7850.0  # kg/m³
# These stay a little inside the limits of the model's assumptions, which `cautions` holds.
_THIN, _NO_SLIP, _NO_INERTIA = 0.09, 0.013, 0.9

# A scope that names any of these, as a range or an output, needs designs with initial conditions, a mass, a
# frequency, a time or a fit.
_OF_A_RELEASE = ("displacement", "initial_displacement", "initial_velocity", "release", "release_ratio")
_OF_A_MASS = (
    "natural_frequency", "decay_rate", "damping_ratio", "creep_rate", "bandwidth", "natural_squeeze_number",
    "mass", "inertia", "support_stiffness", "support_damping", "thickness_ratio", "support_frequency",
    "support_damping_ratio", *_OF_A_RELEASE,
)  # fmt: skip
_OF_A_FREQUENCY = ("stiffness", "damping", "mean_force", "squeeze_number", "frequency", "excitation")
_OF_A_TIME = ("step_stiffness", "displacement", "time", "relaxation_times")
_OF_A_FIT = (
    "first_amplitude", "first_rate", "second_amplitude", "second_rate", "fit_misfit", "fit_terms",
    "fit_tolerance",
)  # fmt: skip


def _design(draw: Draw) -> dict[str, Any]:
    nonlinear = _asks(draw, "mean_force", "amplitude_ratio", "excitation", "angular_nodes")
    implied = {"nonlinear": nonlinear, "modal": draw.names("modal_terms"), "grid": draw.names("radial_nodes")}
    method = draw.stated("method") or next((name for name, on in implied.items() if on), None)
    tilt = draw.stated("tilt", draw.names("inertia", "angular_nodes"))
    values: dict[str, Any] = {"mode": "tilt" if tilt else draw("mode"), **_film(draw)}
    film = SqueezeFilmInputs(**values, frequency=0.0)
    values["method"] = method or draw("method")
    if _asks(draw, *_OF_A_MASS):
        values |= _support(draw, film, _asks(draw, *_OF_A_RELEASE) or method == "nonlinear")
    if _asks(draw, *_OF_A_TIME):
        values["time"] = draw.stated("time") or _time(draw, film, values)
    if _asks(draw, *_OF_A_FIT) and not draw.names("fit_tolerance"):
        values["fit_terms"] = draw("fit_terms")
    otherwise_asked = _asks(draw, *_OF_A_MASS, *_OF_A_TIME, *_OF_A_FIT)
    if _asks(draw, *_OF_A_FREQUENCY, "reynolds_number") or not otherwise_asked:
        values["frequency"] = _frequency(draw, film)
    if method == "nonlinear" and ("frequency" in values or "time" in values or _asks(draw, *_OF_A_FIT)):
        values["amplitude_ratio"] = draw("amplitude_ratio")
    if method == "grid":
        values["radial_nodes"] = draw("radial_nodes")
    if method == "prony":
        series = modal_series(film.order, film.radius_ratio, 400)
        values["prony_amplitudes"], values["prony_rates"] = _lumped(series.amplitudes, series.rates)
    return values


def _asks(draw: Draw, *names: str) -> bool:
    return draw.names(*names) or bool(set(names) & set(draw.outputs))


def _within(draw: Draw, name: str, low: float = 0.0, high: float = math.inf) -> float:
    """A draw whose usual range is narrowed to what the rest of the design allows. A stated one is kept."""
    value, usual = draw(name), next(one.values for one in USUAL.ranges if one.name == name)
    assert isinstance(usual, Interval)
    low, high = max(low, usual.low), min(high, usual.high)
    if draw.names(name) or low > high:
        return value
    return between(low, high, math.log(value / usual.low, usual.high / usual.low), logarithmic=True)


def _film(draw: Draw) -> dict[str, Any]:
    ratio = draw.stated("radius_ratio")
    if ratio is None:
        ring = draw.names("inner_radius", "hole_ratio") or draw("shape") == "ring"
        ratio = draw("hole_ratio") if ring else 0.0
    inner = draw.stated("inner_radius")
    outer = inner / ratio if inner and ratio and not draw.names("outer_radius") else draw("outer_radius")
    inner = ratio * outer if inner is None else inner
    viscosity, ambient = draw("viscosity"), draw("ambient_pressure")
    path, knudsen = draw.stated("mean_free_path"), draw.stated("knudsen_number")
    values = {"inner_radius": inner, "outer_radius": outer, "viscosity": viscosity}
    thickest = _THIN * min(abs(outer - inner), inner or outer)
    inertial = draw.stated("density") or draw.stated("reynolds_number")
    if not inertial and (fastest := draw.stated("frequency")):
        thickest = min(thickest, math.sqrt(_NO_INERTIA * viscosity * AIR / (ambient * fastest)))
    elif not inertial and (squeeze := draw.stated("squeeze_number")):
        thickest = min(
            thickest, (_NO_INERTIA * 12 * AIR / squeeze * (viscosity * outer / ambient) ** 2) ** 0.25
        )
    slips = path or knudsen or draw.names("reference_pressure")
    clearance = _within(
        draw, "clearance", 0.0 if slips else air_path(viscosity, ambient) / _NO_SLIP, thickest
    )
    if draw.names("reference_pressure"):
        values["reference_pressure"] = stated_at = draw("reference_pressure")
        path = path or (
            knudsen * clearance * ambient / stated_at if knudsen else air_path(viscosity, stated_at)
        )
    elif slips:
        # A gas's path follows from its pressure, so whatever the scope leaves free is made to suit.
        if knudsen and not draw.names("clearance"):
            suited = (path or air_path(viscosity, ambient)) / knudsen
            clearance = suited if path else min(max(suited, 1e-6), clearance)
        path = path or knudsen * clearance
        ambient = draw.stated("ambient_pressure") or air_path(viscosity, 1.0) / path
    density = draw.stated("density") or ambient / AIR if inertial else None
    return values | {
        "clearance": clearance,
        "ambient_pressure": ambient,
        "mean_free_path": path or None,
        "density": density,
    }


def _fastest(film: SqueezeFilmInputs) -> float:
    """The frequency above which a gas needs its inertia; or, if it has that, stops being isothermal."""
    reynolds = 5 * _NO_INERTIA if film.density else _NO_INERTIA
    density = film.density or film.ambient_pressure / AIR
    return reynolds * film.viscosity / (density * film.clearance**2 * film.flow_factor)


def _frequency(draw: Draw, film: SqueezeFilmInputs) -> float:
    if draw.names("frequency"):
        return draw("frequency")
    if film.density and draw.names("reynolds_number") and not draw.names("squeeze_number"):
        return draw("reynolds_number") * film.viscosity / (film.density * film.clearance**2)
    return _within(draw, "squeeze_number", high=_fastest(film) * film.film_time) / film.film_time


def _steel_mass(inputs: SqueezeFilmInputs) -> float:
    """The mass, or in tilt the inertia, of a steel face that is as thick as its outer radius."""
    shape = trapped_stiffness(inputs.order, inputs.radius_ratio)  # also the face's area, or its second moment
    return _STEEL * shape * inputs.outer_radius ** (3 + 2 * inputs.order)


def _support(draw: Draw, film: SqueezeFilmInputs, released: bool) -> dict[str, Any]:
    name = "inertia" if film.order else "mass"
    mass = draw.stated(name) or _steel_mass(film) * draw("thickness_ratio")
    stiffness = draw.stated("support_stiffness")
    if stiffness is None:
        stiffness = mass * _within(draw, "support_frequency", high=_fastest(film)) ** 2
    damping = draw.stated("support_damping")
    if damping is None:
        damping = 2 * draw("support_damping_ratio") * math.sqrt(mass * stiffness)
    values = {name: mass, "support_stiffness": stiffness, "support_damping": damping}
    if draw.names("initial_displacement", "initial_velocity"):
        return values | {name: draw.stated(name) for name in ("initial_displacement", "initial_velocity")}
    if not released:
        return values
    size = draw("release_ratio") * film.unit_displacement * (1 if draw("sense") == "opening" else -1)
    if draw("release") == "step":
        return values | {"initial_displacement": size}
    return values | {"initial_velocity": size * _ringing_frequency(replace(film, **values))}


def _ringing_frequency(inputs: SqueezeFilmInputs) -> float:
    """Roughly the frequency at which the mass rings on its support and a film of one mode."""
    assert inputs.moving_mass
    spring = inputs.unit_stiffness * trapped_stiffness(inputs.order, inputs.radius_ratio)
    rate, frequency = _relaxation_rate(inputs), math.inf
    for _ in range(20):
        film = spring / math.hypot(1, rate / frequency)
        frequency = math.sqrt(((inputs.support_stiffness or 0.0) + film) / inputs.moving_mass)
    return frequency


def _relaxation_rate(inputs: SqueezeFilmInputs) -> float:
    return first_rate(inputs.order, inputs.radius_ratio) / inputs.film_time


def _time(draw: Draw, film: SqueezeFilmInputs, values: Mapping[str, Any]) -> float:
    """A time while the mass still moves, if only its displacement is asked; else while the film relaxes."""
    if "displacement" in draw.outputs and not _asks(draw, "step_stiffness", "relaxation_times"):
        body: dict[str, Any] = {name: values.get(name) for name in ("mass", "inertia", "support_stiffness")}
        return draw("cycles") * 2 * math.pi / _ringing_frequency(replace(film, **body))
    return draw("relaxation_times") / _relaxation_rate(film)


def _lumped(amplitudes: Any, rates: Any) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """A short series for many modes: neighbours are merged, so as to keep their stiffness and damping."""
    ends = sorted({round(len(rates) ** (step / 24)) for step in range(25)})
    parts = [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]
    terms = [(amplitudes[part].sum(), (amplitudes[part] / rates[part]).sum()) for part in parts]
    return tuple(float(f"{q:.6g}") for q, _ in terms), tuple(float(f"{q / c:.6g}") for q, c in terms)


def _release_ratio(inputs: SqueezeFilmInputs, outputs: Mapping[str, float]) -> float | None:
    """About how far the face moves, over the clearance."""
    if not inputs.released:
        return None
    reach = math.hypot(
        inputs.initial_displacement or 0.0, (inputs.initial_velocity or 0.0) / _ringing_frequency(inputs)
    )
    return reach / inputs.unit_displacement


def _unfit(inputs: SqueezeFilmInputs, outputs: Mapping[str, float]) -> str:
    """No solver can meet a percentage of a value that is passing through zero."""
    reach = (_release_ratio(inputs, outputs) or 0.0) * inputs.unit_displacement
    if abs(outputs.get("displacement", math.inf)) < 0.05 * reach:
        return "had a displacement near its zero"
    if inputs.density and inputs.frequency and "stiffness" in outputs:
        reynolds = inputs.density * inputs.frequency * inputs.clearance**2 / inputs.viscosity
        added_mass = min(reynolds / 10, 1.0) * inputs.frequency * outputs["damping"]
        if abs(outputs["stiffness"]) < 0.1 * added_mass:
            return "had a stiffness near its zero"
    return ""


def _support_frequency(inputs: SqueezeFilmInputs, outputs: Mapping[str, float]) -> float | None:
    return inputs.moving_mass and math.sqrt((inputs.support_stiffness or 0.0) / inputs.moving_mass)


def _support_damping_ratio(inputs: SqueezeFilmInputs, outputs: Mapping[str, float]) -> float | None:
    if not (inputs.moving_mass and inputs.support_stiffness):
        return None
    return (inputs.support_damping or 0.0) / (2 * math.sqrt(inputs.moving_mass * inputs.support_stiffness))


def _release(inputs: SqueezeFilmInputs, outputs: Mapping[str, float]) -> str | None:
    return "blow" if inputs.initial_velocity else "step" if inputs.initial_displacement else None


def _sense(inputs: SqueezeFilmInputs, outputs: Mapping[str, float]) -> str | None:
    start = inputs.initial_velocity or inputs.initial_displacement
    return None if not start else "opening" if start > 0 else "closing"


def _similarity(name: str, order: int) -> Symmetry:
    """A copy at the same squeeze number, whose displacements scale with it and whose tilts do not."""
    lengths = dict.fromkeys(("inner_radius", "outer_radius", "clearance", "mean_free_path"), 1)
    body = dict.fromkeys(
        ("inertia" if order else "mass", "support_stiffness", "support_damping"), 1 + 2 * order
    )
    start = dict.fromkeys(("initial_displacement", "initial_velocity"), 1 - order)
    return Symmetry(
        name,
        (2, 0.5, 1.25, 0.8),
        lengths | body | start | {"density": -2},
        dict.fromkeys(("stiffness", "damping", "step_stiffness"), 1 + 2 * order)
        | {"mean_force": 2, "displacement": 1 - order},
        "a size may be fixed in its code: a larger copy of a damper is not solved alike",
    )


USUAL = UsualDesigns(
    ranges=(
        UsualRange("method", Choices(("exact",))),
        UsualRange("mode", Choices(("axial",))),
        UsualRange(
            "shape",
            Choices(("disc", "ring")),
            lambda inputs, outputs: "ring" if inputs.inner_radius else "disc",
        ),
        UsualRange(
            "hole_ratio", Interval("number", 0.1, 0.95), lambda inputs, outputs: inputs.radius_ratio or None
        ),
        UsualRange("outer_radius", Interval("length", 1e-4, 0.1)),
        UsualRange("clearance", Interval("gap", 1e-6, 1e-4)),
        UsualRange("viscosity", Interval("viscosity", 1.4e-5, 3e-5)),
        UsualRange("ambient_pressure", Interval("pressure", 3e4, 5e5)),
        UsualRange("squeeze_number", Interval("number", 1e-3, 3e4)),
        UsualRange("amplitude_ratio", Interval("number", 0.02, 0.7)),
        UsualRange(
            "thickness_ratio",
            Interval("number", 0.005, 5.0),
            lambda inputs, outputs: inputs.moving_mass and inputs.moving_mass / _steel_mass(inputs),
        ),
        UsualRange(
            "support_frequency", Interval("frequency", 20 * math.pi, 2e5 * math.pi), _support_frequency
        ),
        UsualRange("support_damping_ratio", Interval("number", 0.0, 0.1), _support_damping_ratio),
        UsualRange("release", Choices(("blow", "step")), _release),
        UsualRange("sense", Choices(("opening", "closing")), _sense),
        UsualRange("release_ratio", Interval("number", 0.005, 0.15), _release_ratio),
        UsualRange(
            "relaxation_times",
            Interval("number", 0.01, 3.0),
            lambda inputs, outputs: inputs.time and inputs.time * _relaxation_rate(inputs),
        ),
        UsualRange(
            "cycles",
            Interval("number", 0.05, 3.0),
            lambda inputs, outputs: (
                inputs.moving_mass and inputs.time and inputs.time * _ringing_frequency(inputs) / math.tau
            ),
        ),
        UsualRange("fit_terms", Interval("integer", 2, 12)),
        UsualRange("radial_nodes", Interval("integer", 101, 401)),
    ),
    design=_design,
    symmetries=(
        Symmetry(
            "mirror",
            (-1,),
            {"initial_displacement": 1, "initial_velocity": 1},
            {"displacement": 1},
            "it mistakes the sense of the motion: released the other way, the face moves as in a mirror",
        ),
        _similarity("similarity", 0),
        _similarity("similarity in tilt", 1),
    ),
    unfit=_unfit,
)
