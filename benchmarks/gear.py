"""A gear sweep and the integrator against scipy's `solve_ivp`, and the time and memory of a 200 x 200 map."""

from __future__ import annotations

import functools
import math
import subprocess
import sys
import tempfile
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path

import numba
import numpy as np
from scipy.integrate import solve_ivp

from benchmarks.common import Ratio, best_time
from tribo.cases.gear.designs import ORBITS
from tribo.resources import EXAMPLES
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.response import SURVEY, SettlingEffort, settle, settle_many

ACCURACY = 1e-8
POINTS, SAMPLE, SPEEDS = 4000, 40, (0.3, 2.4)


def peer(
    mesh: GearMesh, start: tuple[float, float], periods: int, tolerance: float, cycle: int = 1
) -> np.ndarray:
    """The extremes over the last `cycle` of `periods`, by DOP853."""
    zeta, w, f0, (k1,), (f1,) = mesh.damping, mesh.frequency, mesh.preload, mesh.stiffness, mesh.excitation

    def rates(t: float, y: np.ndarray) -> tuple[float, float]:
        u, v = y.tolist()
        wave, overlap = math.cos(w * t), u - 1 if u > 1 else u + 1 if u < -1 else 0.0
        return v, f0 + f1 * wave - 2 * zeta * v - (1 + k1 * wave) * overlap

    options = {"method": "DOP853", "rtol": tolerance, "atol": tolerance}
    state = solve_ivp(rates, (0, (periods - cycle) * mesh.duration), start, **options).y[:, -1]
    last = solve_ivp(rates, (0, cycle * mesh.duration), state, events=lambda t, y: y[1], **options)
    turns = last.y_events[0][:, 0]
    return np.array([turns.min(), turns.max()])


def cheapest(
    mesh: GearMesh, start: tuple[float, float], exact: np.ndarray, most: int, cycle: int = 1
) -> tuple[int, float]:
    """The fewest periods, in sixteenths of `most`, and the loosest tolerance that reach the accuracy."""

    def reaches(periods: int, tolerance: float) -> bool:
        return np.abs(peer(mesh, start, periods, tolerance, cycle) - exact).max() < ACCURACY

    tolerance = next(10.0**-digits for digits in range(6, 14) if reaches(most, 10.0**-digits))
    counts = (math.ceil(most * share / 16) for share in range(4, 17))
    return next(count for count in counts if reaches(count, tolerance)), tolerance


def against_solve_ivp(name: str) -> Ratio:
    """The peer is given the fewest periods and the loosest tolerance that reach the accuracy; we are not."""
    mesh, start = ORBITS[name]
    exact, ours = peer(mesh, start, 120, 1e-13), settle(mesh, start)
    error = np.abs(exact - [ours.low, ours.high]).max()
    assert error < ACCURACY
    periods, tolerance = cheapest(mesh, start, exact, 80)
    slow = best_time(functools.partial(peer, mesh, start, periods, tolerance), 3)
    fast = best_time(functools.partial(settle, mesh, start), 200)
    detail = (
        f"extremes to {ACCURACY:g}: DOP853 at {tolerance:g} for {periods} periods {slow * 1e3:.0f} ms; "
        f"ours {fast * 1e6:.0f} µs, with an error of {error:.0e}"
    )
    return Ratio(f"Gear, one point of {name}: solve_ivp over ours", slow / fast, detail, at_least=300)


def whole_sweep() -> Ratio:
    """The command with its defaults, start-up and the search for worse motions included.

    The peer follows one start, at an even sample of the same speeds. At each it is again given the fewest
    periods and the loosest tolerance that reach the accuracy.
    """
    base, start = ORBITS["type I"]  # the mesh of examples/gear.toml
    calls = []
    for speed in np.linspace(*SPEEDS, 2 * SAMPLE + 1)[1::2].tolist():
        mesh = replace(base, frequency=speed)
        found = settle(mesh, start)
        most = found.periods_run + math.ceil(math.log(ACCURACY) / (found.exponent * mesh.duration))
        periods, tolerance = cheapest(mesh, start, np.array([found.low, found.high]), most, found.period)
        calls.append((mesh, start, periods, tolerance, found.period))

    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "-m", "tribo", "sweep", str(EXAMPLES / "gear.toml"), "--overwrite"]
        command += [
            "--vary",
            f"frequency_ratio={SPEEDS[0]}:{SPEEDS[1]}:{POINTS}",
            "--out",
            str(Path(scratch) / "gear.csv"),
        ]
        ours = best_time(lambda: subprocess.run(command, check=True, capture_output=True), 3)
    each = best_time(lambda: [peer(*call) for call in calls], 2) / SAMPLE
    detail = f"{each * 1e3:.0f} ms a point by DOP853, to {ACCURACY:g}; the whole command {ours:.2f} s"
    name = f"Gear, `tribo sweep` of {POINTS} points: solve_ivp for each over ours"
    return Ratio(name, POINTS * each / ours, detail, at_least=150)


def grid(count: int) -> np.ndarray:
    speed, excitation = np.meshgrid(np.linspace(0.3, 2.4, count), np.linspace(0, 0.4, count))
    mesh = GearMesh(0.048, speed, 0.3, (0.2,), (excitation,))
    return mesh.rows(mesh.rest)


def whole_map() -> Ratio:
    rows, seconds = grid(200), []
    for threads in (1, None):
        start = time.perf_counter()
        results = settle_many(rows, threads=threads)
        seconds.append(time.perf_counter() - start)
    detail = (
        f"{seconds[0]:.1f} s on one core, {seconds[1]:.1f} s on {numba.config.NUMBA_NUM_THREADS}; "
        f"{(results.period == 0).mean():.1%} of the points are chaotic"
    )
    return Ratio("Gear, 200 x 200 map: one core over all", seconds[0] / seconds[1], detail)


def memory() -> Ratio:
    peaks, runs = [], []
    for effort in (SURVEY, SettlingEffort(10 * SURVEY.watch, 10 * SURVEY.most_steps)):
        tracemalloc.start()  # it sees numba's arrays too
        runs.append(settle_many(grid(40), effort, threads=1).rows[:, -1].max())
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    detail = (
        f"{peaks[0] / 1e3:.0f} kB at up to {runs[0]:.0f} periods, {peaks[1] / 1e3:.0f} kB at {runs[1]:.0f}"
    )
    return Ratio(
        "Gear map: peak memory with runs ten times as long", peaks[1] / peaks[0], detail, at_most=1.05
    )


def run() -> list[Ratio]:
    return [whole_sweep(), *map(against_solve_ivp, ("type I", "type II", "type III")), whole_map(), memory()]
