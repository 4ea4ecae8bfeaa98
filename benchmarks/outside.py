"""Outside solvers: the gain from a second core, and how surely `compare` finds a narrow fault."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import tribo
from benchmarks.common import Ratio
from tribo.resources import EXAMPLES
from tribo.studies.compare.run import compare

_SECONDS, _SEEDS = 2.0, 20
_SLOW = f"""
import runpy, time
right = runpy.run_path({str(EXAMPLES / "solvers/damper.py")!r})["solve"]

def solve(inputs):
    done = time.process_time() + {_SECONDS}
    while time.process_time() < done:
        pass
    return right(inputs)
"""


def run() -> list[Ratio]:
    with tempfile.TemporaryDirectory() as scratch:
        (Path(scratch) / "slow.py").write_text(_SLOW, "utf-8")
        one, two = (_validate(scratch, jobs) for jobs in (1, 2))
    found = sum(map(_found, range(_SEEDS)))
    return [
        Ratio(
            "a slow outside solver, two cores over one",
            one / two,
            at_least=1.7,
            detail=f"20 calls of {_SECONDS:g} s of arithmetic: {one:.1f} s and {two:.1f} s in all",
        ),
        Ratio(
            "seeds with which `compare` finds a narrow fault",
            found / _SEEDS,
            at_least=1,
            detail=f"5 % for eccentricity ratios from 0.62 to 0.66; three inputs, 300 calls, {_SEEDS} seeds",
        ),
    ]


def _validate(folder: str, jobs: int) -> float:
    command = ["validate", "--solver", "slow.py:solve", "--only", "squeeze-film-axial", "--no-site"]
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "tribo", *command, f"--jobs={jobs}"],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    return time.perf_counter() - start


def _faulty(inputs: dict[str, Any]) -> dict[str, Any]:
    outputs = tribo.solve(inputs).outputs
    wrong = 0.62 <= outputs["eccentricity_ratio"] <= 0.66
    return {"min_film_thickness": outputs["min_film_thickness"] * (1.05 if wrong else 1)}


def _found(seed: int) -> bool:
    vary = ["load=50 lbf:5000 lbf", "speed=1000 rpm:9000 rpm", "length=0.7 in:2 in"]
    found = compare(EXAMPLES / "journal.toml", _faulty, vary=vary, within="2 %", seed=seed)
    return bool(found.document()["outputs"]["min_film_thickness"]["past"])
