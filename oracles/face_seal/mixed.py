"""Write reference/face-seal-mixed: even faces that are rough, warm, worn or vibrating.

Run it as `python oracles/face_seal/mixed.py` (a minute). Every unknown is found by bisection of its own
equation, one inside another. The film and the rings are linear finite elements, 320 across the face.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from rows import Design, design, write
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.sparse.linalg import spsolve
from warm import BOILING, Rings, elements, viscosity

PUMP = {
    "inner_radius": 27, "outer_radius": 30, "viscosity": 0.8, "outer_pressure": 11, "speed": 3550,
    "balance_ratio": 0.75, "spring_force": 100, "liquid_temperature": 303.15,
    "heat_transfer_coefficient": 10000,
    "stator_conductivity": 15, "rotor_conductivity": 120, "stator_length": 10, "rotor_length": 10,
    "roughness": 0.15, "contact_strength": 260, "contact_friction": 0.1,
}  # fmt: skip
SMOOTH = dict.fromkeys(("roughness", "contact_strength", "contact_friction"))
CONE_STEP = 2e-4
WATER = {"liquid": "water"}
OIL = {"viscosity": 20, "viscosity_coefficient": 0.03, "heat_transfer_coefficient": 2000}
HEAVY = {"outer_pressure": 40, "balance_ratio": 0.9, "speed": 1450}
MOUNT = {
    "stator_mass": 0.3, "stator_inertia": 1.5e-4, "support_stiffness": 2000, "support_damping": 300,
    "support_angular_stiffness": 800, "support_angular_damping": 0.15, "runout": 300, "axial_shake": 10,
}  # fmt: skip
WEAR = {"stator_wear_coefficient": 1e-8, "spring_stiffness": 20}


def pump(name: str, *changes: dict, **more: float) -> Design:
    """`PUMP`, changed. None takes an input out, and a clearance takes out the load."""
    given = PUMP | {key: value for change in changes for key, value in change.items()} | more
    given |= dict.fromkeys(("balance_ratio", "spring_force")) if "clearance" in given else {}
    return design(name, **{key: value for key, value in given.items() if value is not None})


CASES = [
    pump("water, flat", WATER),
    pump(
        "water, flat, light",
        balance_ratio=0.6,
        spring_force=20,
        inner_radius=98,
        outer_radius=100,
        speed=1450,
    ),
    pump(
        "water, diverging", WATER, HEAVY, coning=-150, balance_ratio=1.2, contact_strength=150, roughness=0.3
    ),
    pump("water, thermal coning", WATER, thermal_coning=1),
    pump(
        "water, heavy, coned",
        HEAVY,
        coning=120,
        spring_force=400,
        roughness=0.25,
        heat_transfer_coefficient=1e5,
    ),
    pump(
        "water, steep cone",
        thermal_coning=6,
        coning=900,
        spring_force=250,
        roughness=0.2,
        contact_strength=40,
    ),
    pump(
        "water, pressure inside",
        WATER,
        inner_pressure=16,
        outer_pressure=1,
        thermal_coning=0.2,
        rotor_length=4,
    ),
    pump("water, wide", WATER, inner_radius=14, outer_radius=20, thermal_coning=2, rotor_conductivity=25),
    pump("water, on its edge", WATER, thermal_coning=4, balance_ratio=0.9, spring_force=130),
    pump("water, hard on its edge", thermal_coning=3, balance_ratio=0.9, spring_force=300, outer_pressure=5),
    pump(
        "oil, on its edge",
        OIL,
        thermal_coning=3,
        balance_ratio=0.9,
        spring_force=200,
        outer_pressure=6,
        roughness=0.25,
    ),
    pump("oil, flat", OIL),
    pump("oil, flat, hot", OIL, viscosity=60, heat_transfer_coefficient=600, contact_friction=0.05),
    pump("oil, thermal coning", OIL, thermal_coning=0.6, speed=1750),
    pump("oil, thermal coning, hot", OIL, thermal_coning=1.5, viscosity=40, heat_transfer_coefficient=1200),
    pump("oil, lifted", OIL, thermal_coning=3, viscosity=8, balance_ratio=0.65, spring_force=50, speed=1450),
    pump("water, smooth, warm", SMOOTH, WATER, thermal_coning=3, balance_ratio=0.6),
    pump("oil, smooth, warm", SMOOTH, OIL, thermal_coning=2, spring_force=40),
    pump("water, held", clearance=0.45, coning=40),
    pump("water, bedding in", WEAR, thermal_coning=1, running_time=30),
    pump("water, flat, vibrating", MOUNT),
    pump("water, coned, vibrating", MOUNT, coning=330),
]


class Even:
    """One design's film, at any clearance and coning."""

    def __init__(self, case: Design, rings: Rings) -> None:
        self.case, self.rings, self.r, self.areas = case, rings, rings.r, rings.areas
        self.middles = (self.r[1:] + self.r[:-1]) / 2

    def film(self, clearance: float, coning: float) -> np.ndarray:
        return clearance + coning * (self.r - self.r[0])

    def pressure(self, h: np.ndarray) -> tuple[np.ndarray, float]:
        """With the inward flow, at the liquid's own viscosity."""
        case = self.case
        resistance = np.r_[
            0, np.cumsum(np.diff(self.r) / (self.middles * case.mobility((h[1:] + h[:-1]) / 2)))
        ]
        rise = case.outer_pressure - case.inner_pressure
        return case.inner_pressure + rise * resistance / resistance[-1], 2 * np.pi * rise / resistance[-1]

    def balanced(self, coning: float, depth: float) -> np.ndarray:
        case, area = self.case, self.areas.sum()
        low, high = sorted((case.inner_pressure, case.outer_pressure))

        def excess(least: float) -> float:
            h = self.film(least + max(-coning, 0) * np.ptp(self.r), coning)
            spring = case.spring_force + case.spring_stiffness * (self.areas @ h / area - depth)
            closing = area * (low + case.balance_ratio * (high - low)) + spring
            return self.areas @ (self.pressure(h)[0] + case.contact_pressure(h)) - closing

        return self.film(brentq(excess, 1e-9, 1e-3, xtol=1e-18) + max(-coning, 0) * np.ptp(self.r), coning)

    def heat(self, h: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        """The film's viscosity, and the flux from its shear and from the asperities."""
        case, sliding = self.case, self.case.speed * self.r
        shear, rubbing = (
            sliding**2 * case.shear_rate(h),
            case.contact_friction * sliding * case.contact_pressure(h),
        )
        warmed = warm_viscosity(case, self.rings, shear, rubbing)
        return warmed, warmed * shear, rubbing

    def running(self, depth: float = 0.0, worn_coning: float = 0.0) -> np.ndarray:
        case, cold = self.case, self.case.coning + worn_coning
        if case.clearance:
            return self.film(case.clearance, cold)

        def excess(coning: float) -> float:
            return (
                cold
                + case.thermal_coning * self.areas @ sum(self.heat(self.balanced(coning, depth))[1:])
                - coning
            )

        coning = cold
        if case.thermal_coning:
            low = max(cold, 1e-6 * (not case.roughness))
            while excess(low + CONE_STEP) > 0:
                low += CONE_STEP
            coning = brentq(excess, low, low + CONE_STEP, xtol=1e-14)
        return self.balanced(coning, depth)

    def worn(self) -> tuple[float, float]:
        """The mean depth, and the cone that fits the worn profile best."""
        case, offset = self.case, self.r - np.average(self.r, weights=self.areas)

        def rates(time: float, wear: np.ndarray) -> list[float]:
            rate = self.areas * case.stator_wear_coefficient * self.heat(self.running(*wear))[2]
            return [rate.sum() / self.areas.sum(), rate @ offset / (self.areas @ offset**2)]

        found = solve_ivp(rates, (0, case.running_time), [0, 0], "Radau", rtol=1e-6, atol=[1e-13, 1e-11])
        return found.y[0, -1], found.y[1, -1]

    def impedance(self, h: np.ndarray, waves: int) -> tuple[float, float]:
        """The stiffness and the damping, for a shift (0) or a tilt (1)."""
        case, r, step = self.case.but(viscosity=self.heat(h)[0]), self.r, 1e-13
        shape, between = r**waves, (h[1:] + h[:-1]) / 2

        def slope(function: Callable, at: np.ndarray) -> np.ndarray:
            return (function(at + step) - function(at - step)) / (2 * step)

        matrix = elements(r, 2 * np.pi * self.middles * case.mobility(between))[0]
        matrix = matrix + sparse.diags(waves * self.areas * case.mobility(h) / r**2)
        opened = elements(r, 2 * np.pi * self.middles ** (1 + waves) * slope(case.mobility, between))[0]
        loads = opened @ self.pressure(h)[0], self.areas * shape * slope(case.depth, h)
        lever = self.areas * shape / (1 + waves)
        stiffness, damping = (lever[1:-1] @ spsolve(matrix.tocsc()[1:-1, 1:-1], load[1:-1]) for load in loads)
        return stiffness - lever @ (shape * slope(case.contact_pressure, h)), damping


def warm_viscosity(case: Design, rings: Rings, shear: np.ndarray, rubbing: np.ndarray) -> float:
    """For a flux of ``viscosity x shear + rubbing``."""

    def excess(rise: float) -> float:
        return rings.mean_rise @ (viscosity(case, case.liquid_temperature + rise) * shear + rubbing) - rise

    return viscosity(case, case.liquid_temperature + brentq(excess, 0, 1e9, xtol=1e-12, maxiter=500))


def temperatures(case: Design, rings: Rings, warmed: float, flux: np.ndarray) -> dict[str, float]:
    found = {"face_temperature": case.liquid_temperature + rings.mean_rise @ flux}
    if case.liquid or case.viscosity_coefficient:
        found["film_viscosity"] = warmed
    if case.liquid:
        boiling = BOILING[min(case.inner_pressure, case.outer_pressure)]
        found["boiling_margin"] = boiling - case.liquid_temperature - rings.rise(flux).max()
    return found


def vibration(seal: Even, h: np.ndarray) -> dict[str, float]:
    """Green and Etsion's closed forms, on this film's coefficients."""
    case, speed = seal.case, seal.case.speed
    (axial, squeeze), (angular, rocking) = seal.impedance(h, 0), seal.impedance(h, 1)
    support = case.support_stiffness + 1j * speed * case.support_damping - speed**2 * case.stator_mass
    shake = support / (support + axial + 1j * speed * squeeze)
    support = case.support_angular_stiffness + 1j * speed * case.support_angular_damping
    support -= speed**2 * case.stator_inertia
    wobble = support / (support + angular + 0.5j * speed * rocking)
    # Neither row's film, nor its viscosity, depends on the speed.
    natural = np.sqrt((case.support_angular_stiffness + angular) / case.stator_inertia)
    return {
        "tilt_transmissibility": abs(1 - wobble),
        "relative_tilt": case.runout * abs(wobble),
        "axial_transmissibility": abs(1 - shake),
        "relative_shake": case.axial_shake * abs(shake),
        "min_dynamic_film": (h - case.runout * abs(wobble) * seal.r).min() - case.axial_shake * abs(shake),
        "threshold_speed": 2 * natural * (1 + case.support_angular_damping / rocking),
    }


def solve(case: Design) -> dict[str, float]:
    seal = Even(case, Rings(case))
    wear = seal.worn() if case.running_time else (0.0, 0.0)
    h, areas = seal.running(*wear), seal.areas
    (warmed, shear, rubbing), (pressure, flow) = seal.heat(h), seal.pressure(h)
    power = areas @ (shear + rubbing)
    found = {
        "leakage": abs(flow) * case.viscosity / warmed,
        "friction_torque": power / case.speed,
        "power_loss": power,
        "opening_force": areas @ pressure,
        "min_film_thickness": h.min(),
        **temperatures(case, seal.rings, warmed, shear + rubbing),
        **dict(zip(("axial_stiffness", "axial_damping"), seal.impedance(h, 0), strict=True)),
        **dict(zip(("angular_stiffness", "angular_damping"), seal.impedance(h, 1), strict=True)),
    }
    if (contact := areas @ case.contact_pressure(h)) > 1e-3 * found["opening_force"]:
        found["contact_force"] = contact
    if case.running_time:
        found["wear_depth"] = wear[0]
    return found | (vibration(seal, h) if case.stator_mass else {})


if __name__ == "__main__":
    write("face-seal-mixed", [(case, solve(case)) for case in CASES], digits=6)
