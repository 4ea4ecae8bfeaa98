"""Write reference/face-seal-mixed-waves: rough, wavy, floating faces, whose film may cavitate.

Run it as `python oracles/face_seal/wavy.py` (a few minutes). The film is that of `cavitating.py`,
extrapolated from two grids, and the rings are those of `warm.py`. A coarse grid finds the clearance that
carries about the load asked for; the balance ratio in the table is that of the load which this clearance does
carry.
"""

from __future__ import annotations

import numpy as np
from cavitating import march
from mixed import OIL, WATER, pump, temperatures, warm_viscosity
from rows import Design, extrapolated, waves, write
from scipy.optimize import brentq
from shapes import Shaped
from warm import Rings, compliance

HARMONICS = np.arange(1, 9)
PHASES = np.linspace(0, 2 * np.pi, 64, endpoint=False)[:, None]
SWELLING = {"stator_expansion": 4e-6, "rotor_expansion": 4.3e-6}
PASSING = SWELLING | {"stator_heat_capacity": 1.4, "rotor_heat_capacity": 2.1}


CASES = [
    pump("water, flat", WATER, waves("stator", 0.15, 2), balance_ratio=0.85),
    pump(
        "water, flat, tall waves",
        waves("stator", 0.5, 3),
        roughness=0.25,
        balance_ratio=0.9,
        speed=1450,
        outer_pressure=25,
    ),
    pump("water, coned", WATER, waves("stator", 0.2, 2), thermal_coning=0.8, balance_ratio=0.8),
    pump(
        "water, steep cone",
        waves("stator", 0.3, 2),
        thermal_coning=3,
        balance_ratio=0.88,
        roughness=0.25,
        spring_force=150,
    ),
    pump("oil, flat", OIL, waves("stator", 0.15, 2), outer_pressure=5),
    pump("oil, coned", OIL, waves("stator", 0.2, 3), thermal_coning=1, viscosity=12, speed=1750),
    pump(
        "oil, coned, hot",
        OIL,
        waves("stator", 0.2, 2),
        thermal_coning=1.2,
        viscosity=40,
        heat_transfer_coefficient=1500,
    ),
    pump(
        "oil, steep cone",
        OIL,
        waves("stator", 0.25, 2),
        thermal_coning=3,
        balance_ratio=0.9,
        spring_force=200,
        outer_pressure=5,
        roughness=0.25,
    ),
    pump("water, passing heat", WATER, waves("stator", 0.2, 2), PASSING, thermal_coning=1),
    pump("oil, passing heat", OIL, waves("stator", 0.3, 2), PASSING, thermal_coning=2, speed=1750),
]


def running(case: Design, rings: Rings, clearance: float) -> tuple[Shaped, np.ndarray, np.ndarray]:
    """The warm seal at this clearance, its film over one wave, and its heat flux."""
    sliding, numbers = case.speed * rings.r, case.stator_waves * HARMONICS
    per_flux = np.array([compliance(case, "stator", number) for number in numbers.tolist()])

    def state(unknowns: np.ndarray) -> tuple[Shaped, np.ndarray, np.ndarray]:
        swell = 1e-7 * (unknowns[1::2] + 1j * unknowns[2::2])
        harmonics = {"on_stator": (numbers, swell), "on_rotor": (numbers[:0], swell[:0])}
        warm = Shaped(case.printed | harmonics).but(clearance=clearance, coning=1e-4 * unknowns[0])
        h = warm.film(rings.r, PHASES / case.stator_waves)
        shear = sliding**2 * case.shear_rate(h)
        rubbing = case.contact_friction * sliding * case.contact_pressure(h)
        warmed = warm_viscosity(case, rings, shear.mean(axis=0), rubbing.mean(axis=0))
        return warm.but(viscosity=warmed), h, warmed * shear + rubbing

    def excess(unknowns: np.ndarray) -> np.ndarray:
        power = state(unknowns)[2] @ rings.areas
        swell = -per_flux * 2 * np.fft.fft(power)[HARMONICS] / (PHASES.size * rings.areas.sum())
        return (
            np.r_[1e4 * (case.coning + case.thermal_coning * power.mean()), 1e7 * swell.view(float)]
            - unknowns
        )

    rest = np.zeros(2 * HARMONICS.size)
    unknowns = np.r_[brentq(lambda cone: excess(np.r_[cone, rest])[0], 0, 100), rest]
    if case.stator_expansion:
        for _ in range(30):  # Newton's method, with short steps
            residual = excess(unknowns)
            slopes = np.array([excess(unknowns + 1e-5 * one) - residual for one in np.eye(unknowns.size)]).T
            step = np.linalg.solve(-slopes / 1e-5, residual)
            unknowns += step / max(1, 3 * abs(step).max())
            if abs(step).max() < 1e-6:
                break
        else:
            raise RuntimeError("no convergence")
    return state(unknowns)


def solve(case: Design) -> tuple[Design, dict[str, float]]:
    rings = Rings(case)

    def ratio(force: float, h: np.ndarray) -> float:
        return case.ratio_for(force + case.contact_pressure(h).mean(axis=0) @ rings.areas)

    def excess(least: float) -> float:
        warm, h, _ = running(case, rings, least + case.stator_waviness)
        return ratio(march(warm, 8)[3], h) - case.balance_ratio

    wide, thin = 2e-6, 4 * case.roughness
    while excess(thin) < 0:
        wide, thin = thin, thin / 1.25
    least = brentq(excess, thin, wide, rtol=2e-3, xtol=1e-12)
    warm, h, flux = running(case, rings, least + case.stator_waviness)
    inner, outer, torque, force = extrapolated(case.case, march(warm, 24)[:4], march(warm, 48)[:4])
    contact = case.contact_pressure(h).mean(axis=0) * rings.areas
    torque += case.contact_friction * contact @ rings.r
    edge = warm.film(case.inner_radius, np.linspace(0, 2 * np.pi, 20_001))
    found = {
        "leakage": (inner + outer) / 2,
        "friction_torque": torque,
        "power_loss": torque * case.speed,
        "opening_force": force,
        "min_film_thickness": edge.min(),
        **temperatures(case, rings, warm.viscosity, flux.mean(axis=0)),
    }
    if contact.sum() > 1e-3 * force:
        found["contact_force"] = contact.sum()
    if case.stator_expansion:
        found["running_stator_waviness"] = np.ptp(edge) / 2
    return Design(case.printed | {"balance_ratio": round(ratio(force, h), 5)}), found


if __name__ == "__main__":
    write("face-seal-mixed-waves", [solve(case) for case in CASES], digits=6)
