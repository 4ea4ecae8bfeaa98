"""Fill the tables of our own separate calculation of the journal bearing. It takes some minutes.

    python oracles/journal/references.py [DATASET[:DESIGN,...] ...]

Richardson's extrapolation moves each output by the finer grid's estimated error. For each row this prints
the output that moved most, and for each dataset how far each output did, which its tolerances cite.
"""

from __future__ import annotations

import sys
from collections import defaultdict
from functools import partial
from statistics import median

import results
from lands import Design
from tables import fill, without_zeros

DATASETS = (
    "charts", "grooved", "effective", "thermal", "lobed", "tilting", "conserving", "turbulent", "misaligned",
    "expanding", "pairs",
)  # fmt: skip


def size(name: str, found: dict[str, float], design: Design) -> float:
    """What an output's error is a share of. An angle's is a radian."""
    if len(name) == 3:
        return max(abs(found[name[0] + pair]) for pair in ("xx", "xy", "yx", "yy"))
    if name.endswith("_temperature"):
        return found[name] - design["inlet_temperature"]
    return 1.0 if name.endswith("_angle") else abs(found[name]) or 1.0


def solve(errors: dict[str, list[float]], design: Design) -> dict[str, float]:
    """Adds to `errors` the share by which each output moved."""
    found, moved = results.solve(design)
    kept = {name: value for name, value in without_zeros(found).items() if value and name not in design}
    shares = {name: abs(value) / size(name, found, design) for name, value in moved.items() if name in kept}
    for name, share in shares.items():
        errors[name].append(share)
    worst = max(shares, key=shares.__getitem__)
    print(f"{worst} moved {shares[worst]:.2%}")
    return kept


def main(datasets: list[str]) -> None:
    for dataset in datasets:
        errors: dict[str, list[float]] = defaultdict(list)
        fill(dataset, partial(solve, errors))
        for name, shares in errors.items():
            print(f"{dataset} {name}: median {median(shares):.4%}, most {max(shares):.4%}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or [f"journal-{name}" for name in DATASETS])
