"""The journal bearing beside ROSS 3.1.0, which runs in the Python that TRIBO_ROSS_PYTHON names.

Both are timed warm, on one thread, in CPU time; tribo's time includes reading its inputs and every output.
"""

from __future__ import annotations

import functools
import json
import math
import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import tribo
from benchmarks.common import Ratio
from tribo.studies.design import read_design

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "examples" / "journal.toml"
# The same bearing with two grooves and a real oil, adiabatic; ROSS carries over 0.8 of the hot oil.
THERMAL = {
    "viscosity": None, "thermal": "energy", "grooves": 2, "groove_arc": "20 deg", "carry_over": 0.8,
    "inlet_temperature": "150 degF", "density": "860 kg/m^3", "specific_heat": "2000 J/(kg*K)",
    "cold_temperature": "65 degC", "cold_viscosity": "25.6 mPa*s",
    "hot_temperature": "110 degC", "hot_viscosity": "6.4 mPa*s",
}  # fmt: skip
NAMES = (
    "Journal equilibrium and eight coefficients: ROSS on 120 x 20 over tribo at refinement 0.5",
    "The same, over tribo on its default grid",
    "Journal thermal solve, adiabatic: ROSS on its default 40 x 20 over tribo",
)
GOALS = (100, None, 20)


def run() -> list[Ratio]:
    python = os.environ.get("TRIBO_ROSS_PYTHON")
    if not python:
        missing = "set TRIBO_ROSS_PYTHON to a Python that has ross-rotordynamics 3.1.0"
        return [Ratio(name, None, missing, at_least=goal) for name, goal in zip(NAMES, GOALS, strict=True)]
    plain, hot = read_design(EXAMPLE), read_design(EXAMPLE, THERMAL | {"adiabatic": True})
    converged = tribo.solve(EXAMPLE, refinement=4)
    request = {"plain": plain.values, "hot": hot.values, "attitude": converged.value("attitude_angle", "rad")}
    done = subprocess.run(
        [python, str(Path(__file__).with_name("_ross_peer.py"))],
        input=json.dumps(request), capture_output=True, text=True, check=True,
        env=os.environ | dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"),
    )  # fmt: skip
    peer = json.loads(done.stdout.splitlines()[-1])

    exact, ratios = _plain(converged), []
    theirs, slow = _error(peer["plain"], exact), peer["plain"]["seconds"]
    for name, goal, refinement in zip(NAMES, GOALS, (0.5, 1.0), strict=False):
        solve = functools.partial(tribo.solve, EXAMPLE, refinement=refinement)
        ours, quick = _error(_plain(solve()), exact), _cpu_time(solve, 100)
        assert ours <= theirs, "the comparison holds only at equal or better accuracy"
        detail = (
            f"{slow:.2f} s against {quick * 1e3:.1f} ms; greatest error in eccentricity or a coefficient "
            f"{theirs:.2%} against {ours:.2%}"
        )
        ratios.append(Ratio(name, slow / quick, detail, at_least=goal))
    adiabatic = _cpu_time(lambda: tribo.solve(EXAMPLE, **THERMAL, adiabatic=True), 5)
    conducting = _cpu_time(lambda: tribo.solve(EXAMPLE, **THERMAL), 5)
    heated = tribo.solve(EXAMPLE, **THERMAL, adiabatic=True).value("eccentricity_ratio")
    return [
        *ratios,
        Ratio(
            NAMES[2],
            peer["hot"]["seconds"] / adiabatic,
            f"{peer['hot']['seconds']:.1f} s against {adiabatic * 1e3:.0f} ms ({conducting * 1e3:.0f} ms "
            f"with bush and shaft); eccentricity {peer['hot']['eccentricity_ratio']:.3f} against "
            f"{heated:.3f}. ROSS resolves the temperature along the axis, and tribo across the film",
            at_least=GOALS[2],
        ),
    ]


def _plain(result: tribo.Result) -> dict[str, float]:
    return {name: entry["value"] for name, entry in result.document()["outputs"].items()}


def _error(found: dict[str, float], exact: dict[str, float]) -> float:
    """Coefficients are relative to the largest of their matrix."""
    errors = [abs(found["eccentricity_ratio"] / exact["eccentricity_ratio"] - 1)]
    for letter in "kc":
        names = [letter + pair for pair in ("xx", "xy", "yx", "yy")]
        errors += [abs(found[name] - exact[name]) / max(abs(exact[each]) for each in names) for name in names]
    return max(errors)


def _cpu_time(call: Callable[[], Any], repeats: int) -> float:
    least = math.inf
    for _ in range(repeats):
        start = time.process_time()
        call()
        least = min(least, time.process_time() - start)
    return least
