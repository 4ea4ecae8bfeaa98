"""Write reference/face-seal-combined: seals that each use many of the model's options at once.

Run it as `python oracles/face_seal/combined.py` (a few minutes). Even faces are solved by `mixed.py`. Uneven
ones take their shape from `shapes.py` and their film from `cavitating.py`, extrapolated from two grids; it
prints the extrapolation. As in `wavy.py`, a floating row's balance ratio is that of the load which its film
was found to carry. Nothing is linearised for the vibration: the stator is shaken, and the film marched.
"""

from __future__ import annotations

import mixed
import numpy as np
from cavitating import Cells, march, shape
from mixed import OIL, SMOOTH, WATER, pump, temperatures
from rows import Design, extrapolated, waves, write
from scipy.optimize import brentq
from shapes import UNIT, Faces, Shaped
from wavy import PASSING

REYNOLDS, SERIES = {"cavitation": "reynolds"}, {"method": "series"}
MOUNT = mixed.MOUNT | {"runout": 100, "axial_shake": 5}
CARBON_ROTOR = {"stator_conductivity": 120, "rotor_conductivity": 15}
RESULTS = (
    "leakage", "created_flow", "friction_torque", "opening_force", "contact_force", "min_film_thickness",
    "face_temperature", "wear_depth", "running_stator_waviness", "running_rotor_waviness", "relative_tilt",
    "relative_shake", "opening_margin", "pv",
)  # fmt: skip


def seal(name: str, radii: tuple[float, float], speed: float, *changes: dict, **more: float) -> Design:
    return pump(name, {"inner_radius": radii[0], "outer_radius": radii[1], "speed": speed}, *changes, **more)


def wear(face: str, hours: float) -> dict:
    return {f"{face}_wear_coefficient": 1e-8, "running_time": hours}


CASES = [
    seal("small, worn, vibrating", (11, 13.5), 7000, WATER, MOUNT, wear("stator", 20), thermal_coning=1.5),
    seal(
        "wavy rotor, vibrating", (18, 21), 3550, WATER, MOUNT, PASSING, CARBON_ROTOR, waves("rotor", 0.25, 3),
        thermal_coning=-1, inner_pressure=16, outer_pressure=1, spring_force=60, roughness=0.2,
    ),
    seal(
        "wavy rotor, oil", (60, 64), 1450, OIL, PASSING, CARBON_ROTOR, waves("rotor", 0.4, 2),
        thermal_coning=0.5, spring_force=300, viscosity=10, balance_ratio=0.85, roughness=0.25,
    ),
    seal("tilt, floating", (40, 44), 1750, WATER, tilt=6, thermal_coning=0.5, roughness=0.2),
    seal(
        "tilt, oil, worn, vibrating", (33, 36), 2950, OIL, MOUNT, PASSING, SMOOTH, wear("stator", 5),
        clearance=1.5, tilt=25, thermal_coning=0.6, viscosity=10, inner_pressure=200, outer_pressure=220,
        stator_expansion=16e-6,
    ),
    seal(
        "wavy stator, worn", (60, 63), 5000, WATER, PASSING, SMOOTH, waves("stator", 0.4, 2),
        wear("stator", 5), clearance=0.9, thermal_coning=0.1, outer_pressure=4,
    ),
    seal(
        "Reynolds, floating", (45, 48), 2950, WATER, PASSING, REYNOLDS, waves("stator", 0.3, 2),
        thermal_coning=0.5, roughness=0.25, spring_force=150, balance_ratio=0.9, outer_pressure=4,
    ),
    seal(
        "Reynolds, worn, vibrating", (15, 19), 3000, OIL, MOUNT, REYNOLDS, SMOOTH, waves("stator", 0.8, 3),
        wear("stator", 20), clearance=1.5,
    ),
    seal(
        "tilt and wavy rotor, floating", (30, 33), 1750, WATER, PASSING, CARBON_ROTOR, waves("rotor", 0.2, 2),
        tilt=4, thermal_coning=0.6, roughness=0.2, balance_ratio=0.85,
    ),
    seal(
        "waves on both, oil, worn", (95, 100), 500, OIL, SMOOTH, waves("stator", 0.4, 2),
        waves("rotor", 0.5, 2), wear("rotor", 60), clearance=2, coning=100,
    ),
    seal(
        "series, vibrating", (70, 72), 5000, WATER, MOUNT, PASSING, SMOOTH, SERIES, waves("stator", 0.3, 2),
        clearance=1, coning=-100, inner_pressure=40, outer_pressure=10,
    ),
    seal(
        "series, oil", (25, 26), 4000, OIL, SMOOTH, SERIES, waves("rotor", 0.4, 2),
        clearance=2, inner_pressure=10, outer_pressure=20,
    ),
]  # fmt: skip


def relative_motion(case: Shaped, cells: int, least: float) -> np.ndarray:
    """What the run-out and the shake leave between the faces: the widest tilt, and the shift."""
    radius = case.outer_radius

    def resisted(motion: np.ndarray) -> np.ndarray:
        """The complex loads against a motion of once a turn, after two turns in which it settles."""
        grid = Cells(case, cells, 1)
        times, loads = grid.dt * np.arange(2 * grid.waves * grid.steps), []

        def moved(radius: np.ndarray, theta: np.ndarray, time: float) -> np.ndarray:
            return shape(*motion)(radius, theta, time) * np.cos(case.speed * time)

        for time in times:
            theta = grid.angles + case.speed * time / 2
            pressed = case.contact_pressure(case.film(grid.r, theta, time) + moved(grid.r, theta, time))
            contact = [(pressed * grid.areas * shape(*one)(grid.r, theta, time)).sum() for one in np.eye(3)]
            liquid = grid.advance(time, moved, shape())[3:] * [1, -1, 1]
            loads.append(-(liquid + contact) * np.exp(-1j * case.speed * time))
        return 2 * np.mean(loads[times.size // 2 :], axis=0)

    motions = np.diag([1, 1 / radius, 1 / radius]) * least / 200
    film = np.array([(resisted(one) - resisted(-one)) / (2 * one.sum()) for one in motions]).T
    axial = case.support_stiffness + 1j * case.speed * case.support_damping - case.speed**2 * case.stator_mass
    angular = case.support_angular_stiffness + 1j * case.speed * case.support_angular_damping
    support = np.diag([axial, *2 * [angular - case.speed**2 * case.stator_inertia]])
    wobble, shake = (np.linalg.solve(support + film, support @ rotor) for rotor in ([0, 1, -1j], [1, 0, 0]))
    tilts = np.outer(np.exp(1j * np.linspace(0, np.pi, 721)), wobble[1:]).real
    return np.array([case.runout * np.hypot(*tilts.T).max(), case.axial_shake * abs(shake[0])])


def uneven(case: Design) -> tuple[Design, dict[str, float]]:
    faces = Faces(case)

    def running(cold: np.ndarray) -> tuple[np.ndarray, Shaped, np.ndarray]:
        """The warm shape, the seal that has it, and the asperities' force at each radius."""
        warm = faces.warm(cold)
        contact = case.contact_pressure(faces.film(warm)).mean(axis=(0, 1)) * faces.rings.areas
        return warm, faces.shaped(warm).but(viscosity=faces.heat(warm)[0]), contact

    def opened_by(film: float) -> np.ndarray:
        return np.eye(faces.size)[0] * film / UNIT

    def excess(film: float) -> float:
        _, seal, contact = running(opened_by(film))
        return case.ratio_for(march(seal, 8)[3] + contact.sum()) - case.balance_ratio

    cold = faces.worn() if case.running_time else opened_by(0)
    if case.balance_ratio:
        film = 1.5e-6
        while excess(film) < 0:
            film /= 1.05
        cold = opened_by(brentq(excess, film, 1.05 * film, rtol=2e-3, xtol=1e-12))
    warm, seal, contact = running(cold)
    inner, outer, torque, force = extrapolated(case.case, march(seal, 24)[:4], march(seal, 48)[:4])
    edges = faces.film(warm, finer=20)
    found = {
        "friction_torque": torque + case.contact_friction * contact @ faces.r,
        "opening_force": force,
        "min_film_thickness": edges.min(),
        **temperatures(case, faces.rings, seal.viscosity, sum(faces.heat(warm)[1:]).mean(axis=(0, 1))),
    }
    if case.cavitation == "reynolds":
        found["created_flow"] = inner - outer
    else:
        found["leakage"] = (inner + outer) / 2 * np.sign(case.outer_pressure - case.inner_pressure)
    if case.roughness:
        found["contact_force"] = contact.sum()
    if case.running_time:
        found["wear_depth"] = UNIT * cold[0]
    if case.stator_waviness or (case.tilt and case.stator_expansion):
        tilted = case.tilt * case.inner_radius * np.cos(np.linspace(0, 2 * np.pi, len(edges), endpoint=False))
        found["running_stator_waviness"] = np.ptp(edges[:, 0, 0] - tilted) / 2
    if case.rotor_waviness and (case.rotor_expansion or case.running_time):
        found["running_rotor_waviness"] = np.ptp(edges[0, :, 0]) / 2
    if case.stator_mass:
        left = extrapolated(
            "  its vibration", *(relative_motion(seal, cells, edges.min()) for cells in (12, 24))
        )
        found["relative_tilt"], found["relative_shake"] = left
    if case.balance_ratio:
        case = Design(case.printed | {"balance_ratio": round(case.ratio_for(force + contact.sum()), 5)})
    return case, found


def solve(case: Design) -> tuple[Design, dict[str, float]]:
    even = not (case.tilt or case.stator_waviness or case.rotor_waviness)
    case, found = (case, mixed.solve(case)) if even else uneven(case)
    if case.balance_ratio:  # no row has a spring_stiffness
        radii = np.linspace(case.inner_radius, case.outer_radius, 10_001)
        parted = np.interp(np.log(radii), np.log(radii[[0, -1]]), [case.inner_pressure, case.outer_pressure])
        area, (low, high) = np.pi * np.ptp(radii**2), sorted(parted[[0, -1]])
        closing = area * (low + case.balance_ratio * (high - low)) + case.spring_force
        found["opening_margin"] = closing - np.trapezoid(2 * np.pi * radii * parted, radii)
        found["pv"] = (closing / area - (low + high) / 2) * case.speed * radii.mean()
    return case, {name: found[name] for name in RESULTS if name in found}


if __name__ == "__main__":
    write("face-seal-combined", [solve(case) for case in CASES], digits=5)
