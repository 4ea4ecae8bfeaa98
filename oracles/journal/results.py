"""One design's outputs, in SI, from two grids and Richardson's extrapolation. Nothing is from tribo."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from bearing import Bearing
from heat import ETA, WEIGHT, Heated, groove_leak, settle
from isoviscous import SPEED as WHIRL_SPEED
from isoviscous import whirl
from lands import Design, Film
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq
from sheet import Array

GRIDS = ((60, 6), (120, 6), (300, 12), (600, 24))  # cells in a whole turn, and on half the length
FINER = ((60, 6), (180, 6), (480, 12), (960, 24))  # at one viscosity
POLE = (459.67 - 95) / 1.8


def law(design: Design) -> Callable[[Array], Array]:
    """Through the oil's two points: Vogel's law with its pole at -95 °F, or an exponential."""

    def scale(kelvin: Array) -> Array:
        return kelvin if design.get("viscosity_law") == "exponential" else 1 / (kelvin - POLE)

    cold, hot = (scale(design[f"{end}_temperature"]) for end in ("cold", "hot"))
    ratio = design["hot_viscosity"] / design["cold_viscosity"]
    return lambda kelvin: design["cold_viscosity"] * ratio ** ((scale(kelvin) - cold) / (hot - cold))


def peak(values: Array) -> float:
    """The top of the parabola through the highest of some nearly even samples, and its neighbours."""
    top = int(values.argmax())
    if top in (0, len(values) - 1):
        return float(values[top])
    before, middle, after = values[top - 1 : top + 2]
    return float(middle + (after - before) ** 2 / (8 * (2 * middle - before - after)))


def steady(bearing: Bearing, films: list[Film], streamers: bool) -> dict[str, float]:
    flows = [film.flows() for film in films]
    side = sum(leak.sum() for *_, leak in flows)
    if not bearing.ring:
        side += sum(groove_leak(bearing, index, films) for index in range(len(films)))
    shares = [
        film.solved.fill[:-1] if film.land.conserving or not streamers else filled[:, None]
        for film, (_, filled, _) in zip(films, flows, strict=True)
    ]
    return {
        "load": float(bearing.force(films)[0]),
        "eccentricity_ratio": math.hypot(*bearing.state[:2]),
        "attitude_angle": math.atan2(bearing.state[1], bearing.state[0]),
        "min_film_thickness": -max(peak(-film.gap.min(axis=1)) for film in films),
        "max_pressure": max(peak(film.solved.pressure.max(axis=1)) for film in films),
        "power_loss": sum(map(Film.power, films, shares)),
        "flow": side + max(min(through.min() for through, *_ in flows), 0),
        "side_flow": side,
    }


def one_temperature(bearing: Bearing, near: float | None) -> tuple[list[Film], dict[str, float]]:
    """The effective temperature: the side flow leaves at half the rise, and the rest at all of it."""
    design, inlet = bearing.design, bearing.design["inlet_temperature"]

    def excess(rise: float) -> float:
        bearing.set_viscosity(float(law(design)(np.array(inlet + rise / 2))))
        found = steady(bearing, bearing.balance(), streamers=False)
        carried = design["density"] * design["specific_heat"] * (found["flow"] - found["side_flow"] / 2)
        return found["power_loss"] / carried - rise

    rise = brentq(excess, *((0.9 * near, 1.1 * near) if near else (0, 80)), xtol=1e-5)
    excess(rise)
    return bearing.balance(), {"temperature_rise": rise, "mean_temperature": inlet + rise / 2}


def temperatures(design: Design, heated: Heated) -> dict[str, float]:
    lengths = heated.films[0].land.sheet.lengths
    mean = (heated.rises @ WEIGHT @ lengths).mean() / lengths.sum()
    return {
        "temperature_rise": max(peak(land[:, 0]) for land in heated.rises),
        "mean_temperature": design["inlet_temperature"] + mean,
        "drain_temperature": design["inlet_temperature"] + heated.drain,
        "heat_loss": heated.lost,
    }


def following(design: Design, found: dict[str, float]) -> dict[str, float]:
    """The outputs that are defined by others."""
    radius, length, clearance = design["radius"], design["length"], design["radial_clearance"]
    turns, pressure = design["speed"] / (2 * math.pi), found["load"] / (2 * radius * length)
    viscosity = design.get("viscosity") or law(design)(np.array(found["mean_temperature"]))
    friction = found["power_loss"] / (found["load"] * radius * design["speed"])
    more = {
        "viscosity": viscosity,
        "sommerfeld": viscosity * turns / pressure * (radius / clearance) ** 2,
        "friction_coefficient": friction,
        "friction_variable": friction * radius / clearance,
        "flow_variable": found["flow"] / (radius * turns * clearance * length),
        "side_flow_ratio": found["side_flow"] / found["flow"],
        "pressure_ratio": pressure / found["max_pressure"],
    }
    if "temperature_rise" in found:
        more["max_temperature"] = design["inlet_temperature"] + found["temperature_rise"]
    stiffness, damping = (np.array([[found[k + i + j] for j in "xy"] for i in "xy"]) for k in "kc")
    if found["eccentricity_ratio"] < 0.55 and (onset := whirl(stiffness, damping)):
        more |= {"whirl_ratio": onset[0] * WHIRL_SPEED / design["speed"], "critical_mass": onset[1]}
    return more


def solve(design: Design) -> tuple[dict[str, float], dict[str, float]]:
    """The outputs, and how far the extrapolation moved each."""
    thermal, found = design.get("thermal"), []
    coarse, heated = None, None
    grids = GRIDS if thermal else FINER
    for grid in grids:
        bearing = Bearing(design, *grid)
        if coarse:
            bearing.start_from(coarse)
        if thermal == "energy":
            turn = bearing.lands[0].turn
            rises = np.full((len(bearing.lands), len(turn), len(ETA)), 15.0)
            if heated and coarse:
                rises = make_interp_spline(coarse.lands[0].turn, heated.rises, 1, axis=1)(turn)
            heated = settle(bearing, law(design), rises)
            films, heat = heated.films, temperatures(design, heated)
        elif thermal == "effective":
            films, heat = one_temperature(bearing, found[-1]["temperature_rise"] if found else None)
        else:
            bearing.set_viscosity(design["viscosity"])
            films, heat = bearing.balance(), {}
        found.append(steady(bearing, films, streamers=thermal == "energy") | heat)
        if grid in grids[-2:]:
            for letter, matrix in zip("kc", bearing.coefficients(films), strict=True):
                names = (letter + pair for pair in ("xx", "xy", "yx", "yy"))
                found[-1] |= dict(zip(names, matrix.ravel(), strict=True))
        coarse = bearing
    moved = {name: (value - found[-2][name]) / 3 for name, value in found[-1].items()}
    outputs = {name: value + moved[name] for name, value in found[-1].items()}
    return outputs | following(design, outputs), moved
