"""Fill the tables of our own separate calculation of the journal bearing. It takes some minutes.

    python oracles/journal/references.py [DATASET[:DESIGN,...] ...]

For each row it prints the output that Richardson's extrapolation moved most, which bounds the row's error.
"""

from __future__ import annotations

import sys

import results
from lands import Design
from tables import fill, without_zeros

DATASETS = (
    "charts", "grooved", "effective", "thermal", "lobed", "tilting", "conserving", "turbulent", "misaligned",
    "expanding",
)  # fmt: skip


def size(name: str, found: dict[str, float], design: Design) -> float:
    """What an output's error is a share of."""
    if len(name) == 3:
        return max(abs(found[name[0] + pair]) for pair in ("xx", "xy", "yx", "yy"))
    if name.endswith("_temperature"):
        return found[name] - design["inlet_temperature"]
    return 1.0 if name.endswith("_angle") else abs(found[name]) or 1.0


def solve(design: Design) -> dict[str, float]:
    found, moved = results.solve(design)
    share, name = max((abs(value) / size(name, found, design), name) for name, value in moved.items())
    print(f"{name} moved {share:.2%}")
    return {name: value for name, value in without_zeros(found).items() if value and name not in design}


if __name__ == "__main__":
    for dataset in sys.argv[1:] or [f"journal-{name}" for name in DATASETS]:
        fill(dataset, solve)
