"""Fill reference/journal-ross/table.csv with ROSS 3.1.0, in a Python that has it. It takes some minutes.

ross-env/bin/python oracles/journal/by_ross.py
"""

from __future__ import annotations

import runpy
from pathlib import Path
from typing import Any

from tables import fill, without_zeros

ADAPTER = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "solvers" / "ross_solver.py"))


def solve(given: dict[str, Any]) -> dict[str, float]:
    more: dict[str, Any] = {"grid": (60 if given.get("bore") == "tilting-pad" else 120, 30)}
    if "turbulence" in given:  # ROSS's own transition, and a mesh across the film for its eddies
        more = {"grid": (60, 20), "re_laminar": 500, "re_turbulent": 1000, "total_ey_film": 40}
    print()
    return without_zeros(ADAPTER["solve_pads" if "pads" in given else "solve_plain"](given, **more))


if __name__ == "__main__":
    fill("journal-ross", solve)
