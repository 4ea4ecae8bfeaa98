"""ROSS's side of journal_ross.py. It runs in ROSS's own Python, with JSON in and out."""

import json
import math
import runpy
import sys
import time
from pathlib import Path

ROSS = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "solvers" / "ross_solver.py"))


def solve(case):
    given, grid, settings = case["given"], case["grid"], {}
    if "cold_viscosity" in given:
        oil = {
            "liquid_viscosity1": given["cold_viscosity"],
            "temperature1": given["cold_temperature"],
            "liquid_viscosity2": given["hot_viscosity"],
            "temperature2": given["hot_temperature"],
            "liquid_density": given["density"],
            "liquid_specific_heat": given["specific_heat"],
            "liquid_thermal_conductivity": 0.13,
        }
        settings = {
            "lubricant": oil,
            "oil_supply_temperature": given["inlet_temperature"],
            "thermal_type": "adiabatic",
        }
    if "pads" in given:
        return ROSS["solve_pads"](given, grid, **settings)
    if "grooves" in given:
        return ROSS["solve_plain"](given, grid=grid, **settings)
    # ROSS is told where the film starts, which tribo has to find.
    return ROSS["results"](
        given, ROSS["build"](given, [ROSS["DOWN"] + case["attitude"]], math.radians(359), grid)
    )


def main():
    """Answers each line with the results and their CPU time, so that the two sides can take turns."""
    for line in sys.stdin:
        start = time.process_time()
        found = solve(json.loads(line))
        print("\nresult", json.dumps(found | {"seconds": time.process_time() - start}), flush=True)


if __name__ == "__main__":
    main()
