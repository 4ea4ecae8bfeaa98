"""One design's outputs, in SI, from two grids and Richardson's extrapolation. Nothing is from tribo."""

from __future__ import annotations

import math

import numpy as np
from across import ETA, WEIGHT
from bearing import Bearing
from isoviscous import SPEED as WHIRL_SPEED
from isoviscous import whirl
from lands import TURN, Design, Film
from scipy.interpolate import make_interp_spline
from scipy.optimize import newton
from sheet import Array, to_nodes
from strips import lands_and_grooves, power, strip_of
from thermal import Settled, land_turn, law, settle

GRIDS = ((60, 6), (120, 6), (240, 12), (480, 24))  # cells in a whole turn, and on half the length
FINER = ((60, 6), (180, 6), (480, 12), (960, 24))  # at one viscosity
INCH, PSI = 0.0254, 6894.757293168361


def peak(values: Array) -> float:
    """The top of the parabola through the highest of some nearly even samples, and its neighbours."""
    top = int(values.argmax())
    if top in (0, len(values) - 1):
        return float(values[top])
    before, middle, after = values[top - 1 : top + 2]
    return float(middle + (after - before) ** 2 / (8 * (2 * middle - before - after)))


def steady(bearing: Bearing, films: list[Film], streamers: bool) -> dict[str, float]:
    design, strips = bearing.design, [strip_of(film) for film in films]
    side = sum(strip.leak.sum() for strip in strips)
    if design.get("infinitely_long"):
        side = 0.0  # and not its rounding
    elif not bearing.ring:
        side += sum(groove.leak for groove in lands_and_grooves(bearing, films)[1])
    found = {
        "load": float(bearing.force(films)[0]),
        "eccentricity_ratio": math.hypot(*bearing.state[:2]),
        "attitude_angle": math.atan2(bearing.state[1], bearing.state[0]),
        "min_film_thickness": -max(peak(-film.gap.min(axis=1)) for film in films),
        "max_pressure": max(peak(_ridge(film)) for film in films),
        "power_loss": sum(power(strip, streamers or films[0].land.conserving) for strip in strips),
        "flow": side + max(min(strip.through.min() for strip in strips), 0),
        "side_flow": side,
    }
    if "journal_expansion" in design:
        found["running_clearance"] = bearing.clearance
    if "supply_flow" in design:
        found["supply_pressure"] = 1e5 * max(bearing.state[-1], 0)
    if "misalignment" in design:
        moment = sum(film.force(film.solved.pressure * film.land.sheet.axial) for film in films)
        found["mid_film_thickness"] = -max(peak(-strip.gap) for strip in strips)
        found |= {"misalignment_moment": math.hypot(*moment), "moment_angle": math.atan2(*moment[::-1])}
    if "cavitation_pressure" in design:
        middle = np.abs(films[0].land.sheet.axial).argmin()
        void = (films[0].angle - found["attitude_angle"])[films[0].solved.fill[:, middle] < 1] % TURN
        void = np.where(void > TURN - 1, void - TURN, void)  # from the thinnest film
        found |= {"rupture_angle": void.min() + math.pi, "reformation_angle": void.max() - math.pi}
    return found


def _ridge(film: Film) -> Array:
    """The highest pressure at each angle."""
    pressure = film.solved.pressure
    return pressure[:, 0] if film.land.halves == 2 else np.array([peak(row) for row in pressure])


def one_temperature(bearing: Bearing, near: float | None) -> tuple[list[Film], dict[str, float]]:
    """The effective temperature: the side flow leaves at half the rise, and the rest at all of it."""
    design, inlet = bearing.design, bearing.design["inlet_temperature"]

    def excess(rise: float) -> float:
        bearing.set_viscosity(float(law(design)(np.array(inlet + rise / 2))))
        bearing.expand(inlet + rise / 2, inlet + rise / 2)
        found = steady(bearing, bearing.balance(), streamers=False)
        carried = design["density"] * design["specific_heat"] * (found["flow"] - found["side_flow"] / 2)
        return found["power_loss"] / carried - rise

    if not near:  # a few damped passes, from a guess
        near = 20.0
        for _ in range(4):
            near += excess(near) / 2
    rise = newton(excess, near, x1=1.002 * near, tol=1e-2)
    excess(rise)
    return bearing.balance(), {"temperature_rise": rise, "mean_temperature": inlet + rise / 2}


def modified_number(bearing: Bearing) -> tuple[list[Film], dict[str, float]]:
    """Seireg and Dandage's method, in their inches, psi and °F: the film sees the viscosity times P* / P."""
    design, inlet, viscosity = bearing.design, bearing.design["inlet_temperature"], law(bearing.design)
    radius, clearance, turns = design["radius"], bearing.clearance, design["speed"] / TURN
    constant = math.exp((0.4343 * math.log(radius / clearance) - 1.9575) / -0.1132)
    rise, ratio = 20.0, 1.0
    for _ in range(200):
        mean = inlet + rise / 2
        bearing.set_viscosity(viscosity(mean) * ratio)
        found = steady(bearing, films := bearing.balance(), streamers=False)
        thinning = math.log(viscosity(mean - 0.01) / viscosity(mean + 0.01)) / (0.02 * 1.8)
        pressure = PSI * found["flow"] / turns / INCH**3 / (constant * thinning)
        wanted = pressure * 2 * radius * design["length"] / design["load"]
        carried = design["density"] * design["specific_heat"] * (found["flow"] - found["side_flow"] / 2)
        changes = np.array([found["power_loss"] / carried * wanted - rise, wanted - ratio])
        if np.abs(changes / [rise, ratio]).max() < 1e-5:
            more = {"modified_pressure": pressure, "max_pressure": found["max_pressure"] * ratio}
            return films, more | {"temperature_rise": rise, "mean_temperature": mean}
        rise, ratio = [rise, ratio] + 0.6 * changes
    raise RuntimeError("the modified Sommerfeld number did not settle")


def temperatures(bearing: Bearing, settled: Settled) -> dict[str, float]:
    """The drain's is from the balance of the whole: all work that the walls do not lose warms the oil."""
    design, (films, heated) = bearing.design, settled
    inlet, lengths = design["inlet_temperature"], to_nodes(np.diff(land_turn(bearing)))
    found = steady(bearing, films, streamers=True)
    pumped = found.get("supply_pressure", design.get("supply_pressure", 0.0))
    warming = (found["power_loss"] - heated.lost) / heated.drained + pumped
    return {
        "temperature_rise": max(peak(land[:, 0]) for land in heated.rises),
        "mean_temperature": inlet + (heated.rises @ WEIGHT @ lengths).mean() / lengths.sum(),
        "drain_temperature": inlet + warming / (design["density"] * design["specific_heat"]),
        "heat_loss": heated.lost,
        "supply_flow": heated.drained,
        "journal_temperature": inlet + heated.journal,
    }


def following(design: Design, found: dict[str, float]) -> dict[str, float]:
    """The outputs that are defined by others."""
    radius, length, clearance = design["radius"], design["length"], design["radial_clearance"]
    clearance = found.get("running_clearance", clearance)
    turns, pressure = design["speed"] / (2 * math.pi), found["load"] / (2 * radius * length)
    temperature = found.get("mean_temperature", design.get("inlet_temperature"))
    viscosity = design.get("viscosity") or law(design)(np.array(temperature))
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
    if "turbulence" in design:
        more["reynolds_number"] = design["density"] * design["speed"] * radius * clearance / viscosity
    if "temperature_rise" in found:
        more["max_temperature"] = design["inlet_temperature"] + found["temperature_rise"]
    stiffness, damping = (np.array([[found[k + i + j] for j in "xy"] for i in "xy"]) for k in "kc")
    plain = not {"pads", "grooves", "cavitation"} & design.keys()
    if plain and found["eccentricity_ratio"] < 0.55 and (onset := whirl(stiffness, damping)):
        more |= {"whirl_ratio": onset[0] * WHIRL_SPEED / design["speed"], "critical_mass": onset[1]}
    return more


def solve(design: Design) -> tuple[dict[str, float], dict[str, float]]:
    """The outputs, and how far the extrapolation moved each."""
    design = design | {"speed": abs(design["speed"]), "reversed": design["speed"] < 0}
    thermal, found = design.get("thermal"), []
    coarse, settled = None, None
    grids = FINER if "viscosity" in design and "misalignment" not in design else GRIDS
    for grid in grids:
        bearing = Bearing(design, *grid)
        if coarse:
            bearing.start_from(coarse)
        if thermal == "energy":
            rises = np.full((len(bearing.pivots), len(land_turn(bearing)), len(ETA)), 15.0)
            if settled and coarse:
                rises = make_interp_spline(land_turn(coarse), settled[1].rises, 1, axis=1)(land_turn(bearing))
            settled = settle(bearing, rises)
            films, heat = settled[0], temperatures(bearing, settled)
        elif thermal == "effective":
            films, heat = one_temperature(bearing, found[-1]["temperature_rise"] if found else None)
        elif thermal == "modified-sommerfeld":
            films, heat = modified_number(bearing)
        else:
            inlet = design.get("inlet_temperature", math.nan)
            bearing.expand(inlet, inlet)
            bearing.set_viscosity(design.get("viscosity") or law(design)(inlet))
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
