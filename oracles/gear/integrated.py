"""Write the tables of reference/gear-periodic-orbits, gear-chaos and gear-real-pairs with scipy's DOP853.

The equations are integrated as they stand, with no knowledge of where contact changes: the error control
finds the kinks. The real pairs keep both shafts and SI units, so they also check the reduction to one
dimensionless equation. It takes a few minutes.

    python oracles/gear/integrated.py [orbits] [chaos] [pairs]
"""

from __future__ import annotations

import csv
import io
import math
import sys
from collections.abc import Callable, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

sys.path.append(str(Path(__file__).parents[1]))
from writing import write_lines

# name: zeta, W, f0, harmonics of the stiffness, of the load, their phases in degrees, u(0), u'(0)
ORBITS = {
    "in contact": (0.048, 0.7, 0.3, [0.2], [0.075], [], [], 1.3, 0),
    "lower of two": (0.048, 0.6, 0.1, [0.2], [0.075], [], [], 1.2, 0),
    "upper of two": (0.048, 0.6, 0.1, [0.2], [0.075], [], [], 0.2, 0),
    "teeth part": (0.048, 0.9, 0.1, [0.2], [0.075], [], [], 1.1, 0),
    "both flanks": (0.048, 0.7, 0.3, [0.2], [0.3], [], [], 3, 1),
    "parametric": (0.048, 2, 0.3, [0.3], [0.075], [], [], 1.3, 0),
    "period three": (0.024, 0.57, 0.75, [0.7], [0.075], [], [], 1.75, 0),
    "far past the backlash": (0.024, 0.57, 0.75, [0.9], [0.075], [], [], 1.75, 0),
    "light damping": (0.005, 1.4, 0.5, [0.1], [0.2], [], [], 1.5, 0),
    "overdamped": (2, 0.8, 0.3, [1], [0.5], [], [], 1.3, 0),
    "slow mesh": (0.05, 0.02, 0.3, [0.4], [0.35], [], [], 1.3, 0),
    "fast mesh": (0.1, 20, 0.3, [0.3], [40], [], [], 1.3, 0),
    "light load": (0.05, 1.1, 0.002, [0.1], [0.002], [], [], 1.002, 0),
    "heavy load": (0.05, 0.95, 100, [0.25], [5], [], [], 101, 0),
    "reversed load": (0.05, 0.85, -0.2, [0.15], [0.1], [], [], -1.2, 0),
    "three harmonics": (0.04, 0.48, 0.2, [0.3, 0.15, 0.1], [0.05, 0.06], [0, 60, -110], [150, 30], 1.2, 0),
}
CHAOS = {"k1 0.80": (0.024, 0.57, 0.75, [0.8], [0.075]), "rattle": (0.02, 0.42, 0.1, [0.2], [0.2])}
# name: zeta, teeth, R1 [mm], inertias, torque, rpm, k [MN/m], k_n, phases, backlash [um], e_n [um], phases
PAIRS = {
    "example": (0.05, (25, 50), 35.24, (5e-4, 8e-3), 100, 8000,
                300, [0.15, 0.06, 0.03], [0, 40, 80], 100, [2], [180]),
    "at resonance": (0.05, (25, 50), 35.24, (5e-4, 8e-3), 100, 10500,
                     300, [0.15], [0], 100, [2], [180]),
    "tight and light": (0.04, (19, 73), 17.85, (4e-5, 6e-3), 4, 13000,
                        150, [0.2], [30], 8, [3, 0.5], [0, 70]),
    "speed increaser, coasting": (0.08, (60, 23), 140.95, (0.4, 0.012), -5000, 1500,
                                  1200, [0.25, 0.1], [0, -45], 300, [8], [90]),
}  # fmt: skip


def wave(amplitudes: Sequence[float], phases: Sequence[float], angle: np.ndarray | float) -> Any:
    """The sum of a_n cos(n angle + phase)."""
    cos = np.cos if isinstance(angle, np.ndarray) else math.cos
    terms = enumerate(zip_longest(amplitudes, phases, fillvalue=0), 1)
    return sum(a * cos(n * angle + math.radians(p)) for n, (a, p) in terms)


def overlap(x: float, half_gap: float) -> float:
    return x - half_gap if x > half_gap else x + half_gap if x < -half_gap else 0.0


def integrate(
    rates: Callable[[float, np.ndarray], list[float]],
    state: ArrayLike,
    duration: float,
    scale: ArrayLike = 1.0,
    tolerance: float = 1e-12,
    **more: Any,
) -> Any:
    options = {"rtol": tolerance, "atol": tolerance * np.asarray(scale), **more}
    return solve_ivp(rates, (0, duration), state, method="DOP853", **options)


def mesh_equation(
    zeta: float,
    frequency: float,
    preload: float,
    stiffness: Sequence[float],
    load: Sequence[float],
    stiffness_phases: Sequence[float] = (),
    load_phases: Sequence[float] = (),
) -> Callable[[float, np.ndarray], list[float]]:
    """u and u', then any number of small disturbances of them."""

    def rates(t: float, y: np.ndarray) -> list[float]:
        w = 1 + wave(stiffness, stiffness_phases, frequency * t)
        out = [
            y[1],
            preload + wave(load, load_phases, frequency * t) - 2 * zeta * y[1] - w * overlap(y[0], 1),
        ]
        for i in range(2, len(y), 2):
            out += [y[i + 1], -2 * zeta * y[i + 1] - (w * y[i] if abs(y[0]) > 1 else 0)]
        return out

    return rates


def settle(
    step: Callable[[np.ndarray], np.ndarray], state: ArrayLike, scale: ArrayLike
) -> tuple[int, np.ndarray]:
    """The period, and a state on the orbit, from a map over one mesh period."""
    states = [np.array(state, dtype=float)]
    for _ in range(5000):
        states.append(step(states[-1]))
        gaps = [np.abs((states[-1] - old) / scale).max() for old in states[-2:-10:-1]]
        if min(gaps) < 3e-9:
            return next(n for n, gap in enumerate(gaps, 1) if gap < 1e-6), states[-1]
    raise RuntimeError("no period")


def extremes(u: np.ndarray, force: ArrayLike) -> tuple[int, float, float, float]:
    low, high = u.min(), u.max()
    return (
        (1 if low >= 1 or high <= -1 else 3 if low < -1 and high > 1 else 2),
        low,
        high,
        np.abs(force).max(),
    )


def orbit_row(
    zeta: float,
    frequency: float,
    preload: float,
    stiffness: Sequence[float],
    load: Sequence[float],
    stiffness_phases: Sequence[float],
    load_phases: Sequence[float],
    u: float,
    v: float,
) -> list[Any]:
    rates = mesh_equation(zeta, frequency, preload, stiffness, load, stiffness_phases, load_phases)
    duration, scale = 2 * math.pi / frequency, min(1, abs(preload))
    period, state = settle(
        lambda y: integrate(rates, y, duration, scale, max_step=0.5).y[:, -1], [u, v], scale
    )
    scales = [scale, scale, *[1e-3] * 4]
    turn = integrate(rates, [*state, 1, 0, 0, 1], period * duration, scales, max_step=0.1, dense_output=True)
    exponent = math.log(np.abs(np.linalg.eigvals(turn.y[2:, -1].reshape(2, 2))).max()) / turn.t[-1]
    t = np.linspace(0, turn.t[-1], 1_000_001)
    x = turn.sol(t)[0]
    force = (1 + wave(stiffness, stiffness_phases, frequency * t)) * (x - np.clip(x, -1, 1))
    kind, low, high, peak = extremes(x, force)
    given = [zeta, frequency, preload, stiffness[0], stiffness[1:], stiffness_phases, load[0], load[1:]]
    return [
        *given,
        load_phases,
        u,
        v,
        kind,
        period,
        low,
        high,
        (high - low) / 2,
        exponent,
        peak / abs(preload),
    ]


def chaos_row(
    zeta: float,
    frequency: float,
    preload: float,
    stiffness: Sequence[float],
    load: Sequence[float],
    periods: int = 6000,
    transient: int = 200,
) -> list[Any]:
    """Benettin's method: one disturbance, rescaled every period. Its error comes from 20 blocks."""
    rates, state = mesh_equation(zeta, frequency, preload, stiffness, load), [1 + preload, 0, 1, 0]
    duration, stretches, turns = 2 * math.pi / frequency, [], []
    for count in range(transient + periods):
        run = integrate(rates, state, duration, tolerance=1e-7, events=lambda t, y: y[1])
        size = math.hypot(*run.y[2:, -1])
        state = [*run.y[:2, -1], *run.y[2:, -1] / size]
        if count >= transient:
            stretches.append(math.log(size) / duration)
            turns += [y[0] for y in run.y_events[0]]
    blocks = np.reshape(stretches, (20, -1)).mean(axis=1)
    kind, low, high, _ = extremes(np.array(turns), 0)
    results = [float(f"{x:.4g}") for x in (low, high, blocks.mean(), blocks.std(ddof=1) / math.sqrt(20))]
    return [zeta, frequency, preload, stiffness[0], load[0], kind, 0, *results]


def pair_row(
    zeta: float,
    teeth: tuple[int, int],
    radius: float,
    inertias: Sequence[float],
    torque: float,
    rpm: float,
    stiffness: float,
    ks: Sequence[float],
    k_phases: Sequence[float],
    backlash: float,
    es: Sequence[float],
    e_phases: Sequence[float],
    ripples: Sequence[tuple[int, Sequence[float], Sequence[float]]] = ((0, (), ()),) * 2,
    contact_only: bool = False,
    periods: int = 0,
    scaled: bool = False,
) -> list[Any]:
    """J1 a1 = M1 - R1 F and J2 a2 = R2 F - M2, with each angle counted from steady turning.

    `ripples` holds, for each shaft, its torque's cycles in a turn, their amplitudes and their phases.
    With `periods`, the results are those of the first so many mesh periods, and not of the settled motion.
    With `scaled`, the extremes and the amplitude in half-backlashes take the place of the two frequencies.
    """
    radii = np.array([1, -teeth[1] / teeth[0]]) * radius * 1e-3
    k, b, errors = stiffness * 1e6, backlash * 0.5e-6, [e * 1e-6 for e in es]
    natural = math.sqrt(np.linalg.eigvals(k * np.outer(radii / inertias, radii)).real.max())
    meshing, torques = teeth[0] * rpm * math.pi / 30, torque * np.array([1, -teeth[1] / teeth[0]])
    paces = [order / count for (order, _, _), count in zip(ripples, teeth, strict=True)]
    span = next(n for n in range(1, 999) if all(abs(n * pace - round(n * pace)) < 1e-9 for pace in paces))
    quarter_on = [phase + 90 for phase in e_phases]

    def gap(t: np.ndarray | float, y: np.ndarray) -> tuple[Any, Any]:
        error_rate = wave([n * meshing * e for n, e in enumerate(errors, 1)], quarter_on, meshing * t)
        return radii @ y[:2] - wave(errors, e_phases, meshing * t), radii @ y[2:] - error_rate

    def rates(t: float, y: np.ndarray) -> list[float]:
        x, rate = gap(t, y)
        force = k * (1 + wave(ks, k_phases, meshing * t)) * overlap(x, b)
        if abs(x) > b or not contact_only:
            force += 2 * zeta * k / natural * rate
        drive, resist = (wave(*one[1:], pace * meshing * t) for one, pace in zip(ripples, paces, strict=True))
        return [*y[2:], *(torques + np.array([drive, -resist]) - radii * force) / inertias]

    def step(y: np.ndarray) -> np.ndarray:
        y = integrate(rates, y, duration, scale).y[:, -1]
        return np.array([radii @ y[:2], 0, radii @ y[2:], 0]) / radii[0]  # drop the turning of both as one

    duration, scale = 2 * math.pi * span / meshing, b / radii[0] * np.array([1, 1, natural, natural])
    offset, rate = gap(0, np.zeros(4))
    start = np.array([math.copysign(b, torque) + torque / radii[0] / k - offset, 0, -rate, 0]) / radii[0]
    period, state = (periods, start) if periods else settle(step, start, scale)
    t = np.linspace(0, period * duration, 200_001)
    x = gap(t, integrate(rates, state, t[-1], scale, dense_output=True).sol(t))[0]
    kind, low, high, peak = extremes(
        x / b, k * (1 + wave(ks, k_phases, meshing * t)) * (x - np.clip(x, -b, b))
    )
    given = [
        zeta,
        *teeth,
        radius,
        *inertias,
        torque,
        rpm,
        stiffness,
        ks[0],
        ks[1:],
        k_phases,
        backlash,
        es[0],
    ]
    results = [
        kind,
        "" if periods else period * span,
        (high - low) / 2 * b * 1e6,
        peak,
        peak * radii[0] / abs(torque),
    ]
    last = [low, high, (high - low) / 2] if scaled else [natural / 2 / math.pi, meshing / 2 / math.pi]
    return [*given, es[1:], e_phases, *results, *last]


TABLES = {
    "orbits": ("gear-periodic-orbits", ORBITS, orbit_row, """damping_ratio, frequency_ratio, preload,
        stiffness_variation, stiffness_harmonics, stiffness_phases [deg], excitation, excitation_harmonics,
        excitation_phases [deg], initial_displacement, initial_velocity, motion_type, period,
        min_displacement, max_displacement, amplitude, lyapunov_exponent, dynamic_factor"""),
    "chaos": ("gear-chaos", CHAOS, chaos_row, """damping_ratio, frequency_ratio, preload, stiffness_variation,
        excitation, motion_type, period, min_displacement, max_displacement, lyapunov_exponent,
        standard_error"""),
    "pairs": ("gear-real-pairs", PAIRS, pair_row, """damping_ratio, pinion_teeth, gear_teeth,
        pinion_base_radius [mm], pinion_inertia [kg*m^2], gear_inertia [kg*m^2], torque [N*m], speed [rpm],
        mesh_stiffness [MN/m], stiffness_variation, stiffness_harmonics, stiffness_phases [deg],
        backlash [um], transmission_error [um], transmission_error_harmonics [um],
        transmission_error_phases [deg], motion_type, period, vibration_amplitude [um],
        dynamic_mesh_force [N], dynamic_factor, natural_frequency [Hz], mesh_frequency [Hz]"""),
}  # fmt: skip


def write(dataset: str, rows: Sequence[Sequence[Any]]) -> None:
    """A cell may be a text, a number or a list."""

    def cell(x: Any) -> str:
        return x if isinstance(x, str) else "; ".join(map(str, x)) if isinstance(x, list) else f"{x:.9g}"

    csv.writer(text := io.StringIO()).writerows(map(cell, row) for row in rows)
    write_lines(Path(__file__).parents[2] / "reference" / dataset / "table.csv", text.getvalue().splitlines())


def main() -> None:
    for choice in sys.argv[1:] or TABLES:
        dataset, cases, row_of, headings = TABLES[choice]
        rows = [[name, *row_of(*case)] for name, case in cases.items()]
        write(dataset, [["case", *map(str.strip, headings.split(","))], *rows])


if __name__ == "__main__":
    main()
