"""Write reference/face-seal-cavitating by a second method that shares no code with the solver.

Run it as `python oracles/face_seal/cavitating.py` (a few minutes). It prints each value's extrapolation.

The frame turns at half the speed, so that nothing slides and the film only squeezes. Cells are centred, in
the logarithm of the radius. Every case, steady or not, is marched in time by projected over-relaxation.
Stiffness and damping are central differences. Two grids give a Richardson extrapolation.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numba
import numpy as np
from rows import Design, design, extrapolated, write

Moved = Callable[[np.ndarray, np.ndarray, float], np.ndarray]
"""A field, from the radius, the angle on the stator and the time."""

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


class Cells:
    """The film on a grid that turns at half the speed, with the pressure and the void of its last step."""

    def __init__(self, case: Design, cells: int, sectors: int) -> None:
        self.case, self.sectors, self.waves = case, sectors, max(case.stator_waves, case.rotor_waves, 1)
        count = 3 * cells * self.waves // sectors
        share = np.linspace(0, 1, 2 * cells + 1)
        share -= 0.7 * np.sin(2 * np.pi * share) / (2 * np.pi)
        logs = np.log(case.inner_radius) + share * np.log(case.outer_radius / case.inner_radius)
        self.faces, self.points = logs[::2], np.r_[logs[0], logs[1::2], logs[-1]]
        self.step = 2 * np.pi / sectors / count
        self.r, self.areas = np.exp(logs[1::2]), self.step * np.diff(np.exp(2 * self.faces)) / 2
        self.steps = 2 * cells + 1  # while a wave passes
        self.dt = 4 * np.pi / (self.waves * case.speed * self.steps)
        self.angles = self.step * np.arange(count)[:, None]
        self.p, self.void = np.zeros((count, cells + 2)), np.zeros((count, cells))
        self.p[:, [0, -1]] = np.array([case.inner_pressure, case.outer_pressure]) - case.cavitation_pressure

    def advance(self, time: float, moved: Moved, squeeze: Moved, keep: bool = True) -> np.ndarray:
        """Inner flow, outer flow, torque, force and two moments. `moved` adds to the film, and `squeeze`
        to its rate. With `keep`, the void is carried on to the next step.
        """
        case, r, areas, angles, dt = self.case, self.r, self.areas, self.angles, self.dt

        def film(radius: np.ndarray, angle: np.ndarray, when: float) -> np.ndarray:
            theta = angle + case.speed * when / 2
            return case.film(radius, theta, when) + moved(radius, theta, when)

        theta, h = angles + case.speed * time / 2, film(r, angles, time)
        around = case.mobility(film(r, angles + self.step / 2, time)) * np.diff(self.faces) / self.step
        around *= case.method != "series"  # which has no pressure flow round the face
        across = case.mobility(film(np.exp(self.faces), angles, time)) * self.step / np.diff(self.points)
        later, earlier = (case.depth(film(r, angles, time + side * dt / 2)) for side in (1, -1))
        rate = (later - earlier) / dt
        load = -areas * (rate + squeeze(r, theta, time) + self.void / dt)
        lack = relax(self.p, around, across, load, 2 / (1 + 4 / r.size))
        if keep and case.cavitation != "reynolds":
            self.void = lack * dt / areas
        flows = (across * np.diff(self.p, axis=1)).sum(axis=0)
        force = (self.p[:, 1:-1] + case.cavitation_pressure) * areas
        shear = case.viscosity * case.speed * r**2 * areas * case.shear_rate(h)
        torque = (shear - force * rate / case.speed).sum()  # the second term is the work of squeezing
        moments = -(force * r * np.cos(theta)).sum(), (force * r * np.sin(theta)).sum()
        return self.sectors * np.array([flows[0], flows[-1], torque, force.sum(), *moments])


def shape(shift: float = 0.0, tilt: float = 0.0, across: float = 0.0) -> Moved:
    return lambda radius, theta, time: shift + radius * (tilt * np.cos(theta) + across * np.sin(theta))


def march(
    case: Design,
    cells: int,
    opened: float = 0.0,
    tilted: float = 0.0,
    opening: float = 0.0,
    tilting: float = 0.0,
) -> np.ndarray:
    """The mean of `Cells.advance`, with a change in position or its rate."""
    sectors = 1 if case.tilt or tilted or tilting else math.gcd(case.stator_waves, case.rotor_waves)
    grid, last = Cells(case, cells, sectors), None
    for _ in range(200):
        times = grid.dt * np.arange(grid.steps)
        sums = np.mean([grid.advance(t, shape(opened, tilted), shape(opening, tilting)) for t in times], 0)
        if case.cavitation == "reynolds" or (last is not None and np.allclose(sums[:4], last[:4], 2e-5, 0)):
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
    inputs = {name: value for name, value in case.printed.items() if name != "clearance"}
    inputs |= {
        "case": f"{case.case}, balanced",
        "balance_ratio": round(case.ratio_for(found["opening_force"]), 5),
    }
    return Design(inputs), {"leakage": found["leakage"], "mean_film_thickness": case.clearance}


if __name__ == "__main__":
    rows = [(case, extrapolated(case.case, solve(case, 24), solve(case, 48))) for case in CASES]
    rows.insert(2, balanced(*rows[1]))
    write("face-seal-cavitating", rows, digits=5)
