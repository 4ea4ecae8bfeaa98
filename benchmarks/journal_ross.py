"""The journal bearing beside ROSS 3.1.0, which runs in the Python that TRIBO_ROSS_PYTHON names.

Both are timed warm, on one thread, in CPU time and by turns. tribo has its default settings, and its time
includes reading its inputs, every output and the standing.
"""

from __future__ import annotations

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

EXAMPLES = Path(__file__).parents[1] / "examples"
# A real oil, adiabatic; ROSS carries over 0.8 of the hot oil.
HEAT = {
    "viscosity": None, "thermal": "energy", "adiabatic": True, "carry_over": 0.8,
    "inlet_temperature": "150 degF", "density": "860 kg/m^3", "specific_heat": "2000 J/(kg*K)",
    "cold_temperature": "65 degC", "cold_viscosity": "25.6 mPa*s",
    "hot_temperature": "110 degC", "hot_viscosity": "6.4 mPa*s",
}  # fmt: skip
# The name, the example, its changes, ROSS's grid, and the goal.
CASES: list[tuple[str, str, dict[str, Any], tuple[int, int], float]] = [
    ("Plain journal, equilibrium and coefficients", "journal", {}, (120, 20), 150),
    ("Lemon bore, the same", "journal-lemon", {}, (120, 20), 50),
    ("Five tilting pads, the same", "journal-tilting-pad", {}, (60, 20), 50),
    ("Two grooves, with heat", "journal", HEAT | {"grooves": 2, "groove_arc": "20 deg"}, (40, 20), 80),
    ("Lemon bore, with heat", "journal-lemon", HEAT, (40, 20), 20),
    ("Five tilting pads, with heat", "journal-tilting-pad", HEAT, (40, 20), 20),
]


def run() -> list[Ratio]:
    python = os.environ.get("TRIBO_ROSS_PYTHON")
    if not python:
        missing = "set TRIBO_ROSS_PYTHON to a Python that has ross-rotordynamics 3.1.0"
        return [Ratio(f"{case[0]}: ROSS over tribo", None, missing, at_least=case[-1]) for case in CASES]
    with subprocess.Popen(
        [python, str(Path(__file__).with_name("_ross_peer.py"))],
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8",
        env=os.environ | dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"),
    ) as peer:  # fmt: skip
        return [_ratio(peer, *case) for case in CASES]


def _ratio(
    peer: Any, name: str, example: str, changes: dict[str, Any], grid: tuple[int, int], goal: float
) -> Ratio:
    path = EXAMPLES / f"{example}.toml"
    exact = _plain(tribo.solve(path, **changes, refinement=2 if changes else 4))
    request = {"given": read_design(path, changes).values, "grid": grid, "attitude": exact["attitude_angle"]}
    slow = quick = math.inf
    for _ in range(2 if changes else 4):  # ROSS's first call compiles
        print(json.dumps(request), file=peer.stdin, flush=True)
        theirs = json.loads(next(line for line in peer.stdout if line.startswith("result")).partition(" ")[2])
        slow = min(slow, theirs["seconds"])
        quick = min(quick, _cpu_time(lambda: tribo.solve(path, **changes), 8 if changes else 50))
        if slow > 60 and changes:  # compiled already, and too slow to repeat
            break
    errors = _error(theirs, exact), _error(_plain(tribo.solve(path, **changes)), exact)
    detail = f"{slow:.2f} s on {grid[0]} x {grid[1]} against {quick * 1e3:.1f} ms; "
    if changes:
        detail += (
            f"eccentricity {theirs['eccentricity_ratio']:.3f} against {exact['eccentricity_ratio']:.3f}. "
            "ROSS resolves the temperature along the axis, and tribo across the film"
        )
    else:
        assert errors[1] <= errors[0], "the comparison holds only at equal or better accuracy"
        detail += f"greatest error in eccentricity or a coefficient {errors[0]:.2%} against {errors[1]:.2%}"
    return Ratio(f"{name}: ROSS over tribo", slow / quick, detail, at_least=goal)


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
