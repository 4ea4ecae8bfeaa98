"""Write reference/face-seal-moving: a stator that is shaken, or set free to whirl, marched in time.

Run it as `python oracles/face_seal/whirl.py` (a few minutes). Nothing is linearised: the film is that of
`cavitating.py`, solved at every step. Two grids give a Richardson extrapolation, which it prints.
"""

from __future__ import annotations

import math

import numpy as np
from cavitating import CASES, Cells, shape
from rows import Design, design, extrapolated, write

SHAKEN = [case for case in CASES if case.case in ("tilt", "rotor waves, coned", "waves on both")]
MOUNT = {
    "stator_mass": 2,
    "stator_inertia": 0.002,
    "support_stiffness": 500,
    "support_angular_stiffness": 400,
}
THICK = {"clearance": 8, "inner_pressure": 3, "outer_pressure": 6, "speed": 12000}
FREE = [
    design("whirl of a cone", coning=1500, **THICK, **MOUNT),
    design("whirl of a cone, damped", coning=1500, support_angular_damping=3, **THICK, **MOUNT),
    design(
        "whirl of cavitating waves",
        **THICK | {"inner_pressure": 1, "outer_pressure": 3, "viscosity": 4, "speed": 8000},
        **MOUNT | {"stator_mass": 200, "stator_inertia": 0.2},
        coning=1000,
        stator_waviness=3,
        stator_waves=3,
    ),
]


def damping(case: Design, cells: int) -> dict[str, float]:
    """The load in phase with the velocity, for a motion of once a turn and a fiftieth of the least film.

    Two waves on the rotor make it depend on the motion's phase, so it is a mean over four phases.
    """
    least = case.clearance - case.stator_waviness - case.rotor_waviness - case.tilt * case.inner_radius

    def resisted(shift: float, tilt: float, phase: float) -> np.ndarray:
        grid = Cells(case, cells, 1 if tilt or case.tilt else math.gcd(case.stator_waves, case.rotor_waves))
        times = grid.dt * np.arange(2 * grid.waves * grid.steps)  # two turns to settle, and two to measure

        def moved(radius: np.ndarray, theta: np.ndarray, time: float) -> np.ndarray:
            return shape(shift, tilt)(radius, theta, time) * math.sin(case.speed * time + phase)

        loads = [grid.advance(time, moved, shape()) * math.cos(case.speed * time + phase) for time in times]
        return 2 * np.mean(loads[times.size // 2 :], axis=0) / ((shift or tilt) * case.speed)

    shift, tilt = least / 50, least / 50 / case.outer_radius
    phases = np.arange(4) * math.pi / 2
    return {
        "axial_damping": -np.mean([resisted(shift, 0, phase)[3] for phase in phases]),
        "angular_damping": np.mean([resisted(0, tilt, phase)[4] for phase in phases]),
    }


def growth(case: Design, cells: int, turns: int = 12) -> float:
    """The rate at which the whirl of a stator grows, after it is released from a small tilt.

    Central differences in time add no damping. The next tilt is found by Newton's method, as the film's
    moment depends on the rate of tilt.
    """
    grid = Cells(case, cells, 1)
    dt, size = grid.dt, 0.03 * (case.clearance - case.stator_waviness) / case.outer_radius
    before, now = (size * np.array([math.cos(angle), math.sin(angle)]) for angle in (-case.speed * dt / 2, 0))
    sizes, slopes = [], np.eye(2)

    def unbalanced(after: np.ndarray, time: float, keep: bool = False) -> np.ndarray:
        rate = (after - before) / (2 * dt)
        loads = grid.advance(time, shape(0, *now), shape(0, *rate), keep)
        support = case.support_angular_stiffness * now + case.support_angular_damping * rate
        return case.stator_inertia * (after - 2 * now + before) / dt**2 + support + loads[4:] * [1, -1]

    for step in range(turns * grid.waves * grid.steps // 2):
        after, time = 2 * now - before, step * dt
        if step % grid.steps == 0:
            base, nudge = unbalanced(after, time), 0.01 * size
            slopes = np.array([unbalanced(after + nudge * one, time) - base for one in np.eye(2)]).T / nudge
        for _ in range(2):
            after = after - np.linalg.solve(slopes, unbalanced(after, time))
        unbalanced(after, time, keep=True)
        before, now = now, after
        sizes.append(math.log(np.linalg.norm(now)))
    late = sizes[len(sizes) // 2 :]
    return float(np.polyfit(dt * np.arange(len(late)), late, 1)[0])


def threshold(case: Design, cells: int) -> dict[str, float]:
    """By the secant method, from the design's own speed."""
    speeds = [case.speed, 1.2 * case.speed]
    rates = [growth(case.but(speed=speed), cells) for speed in speeds]
    while abs(speeds[-1] / speeds[-2] - 1) > 5e-4:
        step = -rates[-1] * (speeds[-1] - speeds[-2]) / (rates[-1] - rates[-2])
        speeds.append(speeds[-1] + float(np.clip(step, -0.3 * speeds[-1], 0.3 * speeds[-1])))
        rates.append(growth(case.but(speed=speeds[-1]), cells))
    return {"threshold_speed": speeds[-1]}


if __name__ == "__main__":
    rows = [(case, extrapolated(case.case, damping(case, 16), damping(case, 32))) for case in SHAKEN]
    rows += [(case, extrapolated(case.case, threshold(case, 12), threshold(case, 24))) for case in FREE]
    write("face-seal-moving", rows, digits=5)
