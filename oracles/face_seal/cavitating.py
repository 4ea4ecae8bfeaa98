"""Write reference/face-seal-cavitating by a second method that shares no code with the solver.

Run it as `python oracles/face_seal/cavitating.py` (a few minutes). It prints each value's extrapolation.

The frame turns at half the speed, so that nothing slides and the film only squeezes. Cells are centred, in
the logarithm of the radius. Every case, steady or not, is marched in time by projected over-relaxation.
Stiffness and damping are central differences. Two grids give a Richardson extrapolation.
"""

from __future__ import annotations

import math

import numba
import numpy as np
from rows import Design, design, write

REYNOLDS = {"cavitation": "reynolds"}
CASES = [
    design("tilt", clearance=1, coning=100, tilt=10),
    design("stator waves", clearance=1, stator_waviness=0.3, stator_waves=2),
    design("rotor waves, coned", clearance=1, coning=100, rotor_waviness=0.5, rotor_waves=3),
    design("eight deep waves", clearance=1, stator_waviness=0.8, stator_waves=8, cavitation_pressure=0.5),
    design(
        "waves on both",
        clearance=1,
        coning=100,
        stator_waviness=0.2,
        stator_waves=2,
        rotor_waviness=0.3,
        rotor_waves=2,
    ),
    design("tilt, Reynolds", clearance=1, coning=100, tilt=10, **REYNOLDS),
    design("rotor waves, Reynolds", clearance=1, coning=100, rotor_waviness=0.5, rotor_waves=3, **REYNOLDS),
]


@numba.njit
def relax(
    p: np.ndarray, around: np.ndarray, across: np.ndarray, load: np.ndarray, relaxation: float
) -> np.ndarray:
    """Solve for p >= 0 inside the two boundary columns, and return what each ruptured cell lacks."""
    count, lack = len(p), np.zeros_like(load)
    for _ in range(100_000):
        change = 0.0
        for i in range(count):
            before, after = (i - 1) % count, (i + 1) % count
            for j in range(load.shape[1]):
                total = around[before, j] + around[i, j] + across[i, j] + across[i, j + 1]
                inflow = around[before, j] * p[before, j + 1] + around[i, j] * p[after, j + 1] + load[i, j]
                inflow += across[i, j] * p[i, j] + across[i, j + 1] * p[i, j + 2]
                new = max(0.0, p[i, j + 1] + relaxation * (inflow / total - p[i, j + 1]))
                change = max(change, abs(new - p[i, j + 1]))
                p[i, j + 1], lack[i, j] = new, max(0.0, -inflow)
        if change < 0.5:  # Pa
            return lack
    raise RuntimeError("no convergence")


def march(
    case: Design,
    cells: int,
    opened: float = 0.0,
    tilted: float = 0.0,
    opening: float = 0.0,
    tilting: float = 0.0,
) -> np.ndarray:
    """Mean inner flow, outer flow, torque, force and two moments, with a change in position or its rate."""
    sectors = 1 if case.tilt or tilted or tilting else math.gcd(case.stator_waves, case.rotor_waves)
    waves = max(case.stator_waves, case.rotor_waves, 1)
    count = 3 * cells * waves // sectors
    share = np.linspace(0, 1, 2 * cells + 1)
    share -= 0.7 * np.sin(2 * np.pi * share) / (2 * np.pi)
    logs = np.log(case.inner_radius) + share * np.log(case.outer_radius / case.inner_radius)
    faces, points = logs[::2], np.r_[logs[0], logs[1::2], logs[-1]]
    step = 2 * np.pi / sectors / count
    r, areas = np.exp(points[1:-1]), step * np.diff(np.exp(2 * faces)) / 2
    steps, period = 2 * cells + 1, 4 * np.pi / (waves * case.speed)
    dt, conserving = period / steps, case.cavitation != "reynolds"

    def film(radius: np.ndarray, angle: np.ndarray, time: float) -> np.ndarray:
        theta = angle + case.speed * time / 2
        return case.film(radius, theta, time) + opened + tilted * radius * np.cos(theta)

    angles = step * np.arange(count)[:, None]
    floor = case.cavitation_pressure
    p, void, last = np.zeros((count, cells + 2)), np.zeros((count, cells)), None
    p[:, 0], p[:, -1] = case.inner_pressure - floor, case.outer_pressure - floor
    for _ in range(200):
        sums = np.zeros(6)
        for time in dt * np.arange(steps):
            theta, h = angles + case.speed * time / 2, film(r, angles, time)
            around = film(r, angles + step / 2, time) ** 3 * np.diff(faces) / (12 * case.viscosity * step)
            across = film(np.exp(faces), angles, time) ** 3 * step / (12 * case.viscosity * np.diff(points))
            rate = (film(r, angles, time + dt / 2) - film(r, angles, time - dt / 2)) / dt
            load = -areas * (rate + opening + tilting * r * np.cos(theta) + void / dt)
            void = relax(p, around, across, load, 2 / (1 + 4 / cells)) * dt / areas * conserving
            flows = (across * np.diff(p, axis=1)).sum(axis=0)
            force = (p[:, 1:-1] + floor) * areas
            shear = case.viscosity * case.speed * r**2 * areas / h
            torque = (shear - force * rate / case.speed).sum()  # the second term is the work of squeezing
            moments = -(force * r * np.cos(theta)).sum(), (force * r * np.sin(theta)).sum()
            sums += sectors / steps * np.array([flows[0], flows[-1], torque, force.sum(), *moments])
        if not conserving or (last is not None and np.allclose(sums[:4], last[:4], rtol=2e-5, atol=0)):
            return sums
        last = sums
    raise RuntimeError("the film does not repeat")


def solve(case: Design, cells: int) -> dict[str, float]:
    inner, outer, torque, force, restoring, transverse = march(case, cells)
    reynolds = case.cavitation == "reynolds"
    found = {"created_flow": inner - outer} if reynolds else {"leakage": (inner + outer) / 2}
    found |= {"friction_torque": torque, "opening_force": force}

    def slope(name: str, step: float) -> np.ndarray:
        return (march(case, cells, **{name: step}) - march(case, cells, **{name: -step})) / (2 * step)

    step = 0.01 * (
        case.clearance - case.stator_waviness - case.rotor_waviness - case.tilt * case.inner_radius
    )
    found["axial_stiffness"] = -slope("opened", step)[3]
    if reynolds:
        found["axial_damping"] = -slope("opening", step * case.speed)[3]
    if case.tilt:
        found |= {"restoring_moment": restoring, "transverse_moment": transverse}
        found["angular_stiffness"], found["cross_angular_stiffness"] = slope(
            "tilted", step / case.outer_radius
        )[4:]
        if reynolds:
            found["angular_damping"] = slope("tilting", step * case.speed / case.outer_radius)[4]
    return found


def balanced(case: Design, found: dict[str, float]) -> tuple[Design, dict[str, float]]:
    """The same seal the other way round: under the load that it was found to carry, it has the same film."""
    area = np.pi * (case.outer_radius**2 - case.inner_radius**2)
    ratio = (found["opening_force"] / area - case.inner_pressure) / (
        case.outer_pressure - case.inner_pressure
    )
    inputs = {name: value for name, value in case.printed.items() if name != "clearance"}
    inputs |= {"case": f"{case.case}, balanced", "balance_ratio": round(ratio, 5)}
    return Design(inputs), {"leakage": found["leakage"], "mean_film_thickness": case.clearance}


if __name__ == "__main__":
    rows = []
    for case in CASES:
        coarse, fine = solve(case, 24), solve(case, 48)
        found = {name: fine[name] + (fine[name] - coarse[name]) / 3 for name in fine}
        print(
            case.case, {name: f"{100 * (found[name] / fine[name] - 1):+.2f} %" for name in fine}, flush=True
        )
        rows.append((case, found))
    rows.insert(2, balanced(*rows[1]))
    write("face-seal-cavitating", rows, digits=5)
