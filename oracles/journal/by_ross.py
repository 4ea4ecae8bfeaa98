"""Write reference/journal-ross/table.csv with ROSS 3.1.0, in a Python that has it. It takes some minutes.

ross-env/bin/python oracles/journal/by_ross.py
"""

from __future__ import annotations

import runpy
from pathlib import Path
from typing import Any

from tables import in_si, write

SHARED = {"radius": 50, "radial_clearance": 100, "density": 860.0}  # as in dataset.toml
LOBED = {"bore": "lobed", "viscosity": 15, "speed": 3000}
PADDED = LOBED | {"bore": "tilting-pad"}
FAST = {"turbulence": "ng-pan", "viscosity": 1, "speed": 12000}
ON, BETWEEN = {"load_direction": "on-pad"}, {"load_direction": "between-pads"}
DESIGNS: list[dict[str, Any]] = [
    LOBED | ON | {"pads": 2, "pad_arc": 160, "preload": 0.6, "length": 50, "load": 3},
    LOBED | {"pads": 2, "pad_arc": 150, "preload": 0.4, "pivot_offset": 1, "pad_angle": 75, "length": 70, "load": 8},
    LOBED | ON | {"pads": 3, "pad_arc": 100, "preload": 0.5, "length": 75, "load": 10},
    LOBED | BETWEEN | {"pads": 4, "pad_arc": 75, "preload": 0.3, "length": 50, "load": 6},
    LOBED | ON | {"pads": 1, "pad_arc": 120, "length": 100, "load": 15},
    PADDED | ON | {"pads": 5, "pad_arc": 58, "preload": 0.4, "length": 50, "load": 4},
    PADDED | BETWEEN | {"pads": 4, "pad_arc": 72, "preload": 0.5, "pivot_offset": 0.6, "length": 70, "load": 12},
    PADDED | BETWEEN | {"pads": 5, "pad_arc": 60, "preload": 0.3, "length": 40, "load": 1.5, "whirl_ratio": 0.5},
    PADDED | ON | {"pads": 5, "pad_arc": 60, "preload": 0.5, "length": 60, "load": 6, "pivot_stiffness": 800},
    PADDED | ON | {"pads": 5, "pad_arc": 60, "preload": 0.5, "length": 60, "load": 6, "pad_inertia": 0.1},
    FAST | {"grooves": 2, "groove_arc": 20, "length": 50, "load": 1.5},
    LOBED | FAST | ON | {"pads": 2, "pad_arc": 160, "preload": 0.4, "length": 70, "load": 4},
    PADDED | FAST | BETWEEN | {"pads": 5, "pad_arc": 60, "preload": 0.3, "length": 50, "load": 1},
]  # fmt: skip


def main() -> None:
    adapter = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "solvers" / "ross_solver.py"))
    rows = []
    for design in DESIGNS:
        given = in_si(SHARED | design)
        more = {"grid": (60 if design.get("bore") == "tilting-pad" else 120, 30)}
        if "turbulence" in design:  # ROSS's own transition, and a mesh across the film for its eddies
            more = {"grid": (60, 20), "re_laminar": 500, "re_turbulent": 1000, "total_ey_film": 40}
        rows.append((design, adapter["solve_pads" if "pads" in design else "solve_plain"](given, **more)))
        print(*rows[-1], flush=True)
    write("journal-ross", rows)


if __name__ == "__main__":
    main()
