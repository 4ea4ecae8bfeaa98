"""The error of the journal's default grids, over seeded designs; and the tuning of their constants.

``python -m benchmarks.journal_grids thin_film rupture`` searches for better values of those fields of
`meshes.NodeSpacing`, and prints them. Each trial solves every design, so name a few at a time.
"""

from __future__ import annotations

import sys
from dataclasses import replace
from typing import Any

from benchmarks.common import Ratio
from benchmarks.industrial import designs
from tribo.errors import ConvergenceError
from tribo.model.declaration import values_of
from tribo.solvers.journal import meshes
from tribo.solvers.journal.model import MODEL

DESIGNS = 64
STEADY = ("min_film_thickness", "max_pressure", "power_loss", "side_flow", "temperature_rise")
Found = dict[str, float]


def run() -> list[Ratio]:
    errors = [(*error(solved(design), limit), number) for number, design, limit in limits()]
    worst, name, number = max(errors)
    middle = sorted(errors)[len(errors) // 2][0]
    detail = (
        f"{len(errors)} designs; {middle:.2%} at the median, and {sum(each[0] > 0.005 for each in errors)} "
        f"over 0.5 %; the worst is {name} of design {number}"
    )
    return [Ratio("Journal: greatest error of a default grid, per cent", 100 * worst, detail, at_most=0.5)]


def solved(design: dict[str, Any], refinement: float = 1.0) -> Found:
    return values_of(MODEL.solve(MODEL.build(design | {"refinement": refinement})).outputs)


def limits() -> list[tuple[int, dict[str, Any], Found]]:
    """Richardson's limit from refinements of 1 and 2, for each design that has an answer."""
    found = []
    for number, design in enumerate(designs(0, DESIGNS)):
        try:
            default, fine = solved(design), solved(design, 2)
        except ConvergenceError:
            continue
        found.append((number, design, {name: (4 * fine[name] - default.get(name, 0)) / 3 for name in fine}))
    return found


def error(found: Found, limit: Found, steady: tuple[str, ...] = STEADY) -> tuple[float, str]:
    """The greatest, and whose it is. Coefficients are relative to the largest of their matrix."""
    errors = [(abs(found[name] / limit[name] - 1), name) for name in steady]
    for letter in "kc":
        names = [letter + pair for pair in ("xx", "xy", "yx", "yy")]
        largest = max(abs(limit[name]) for name in names)
        errors += [(abs(found[name] - limit[name]) / largest, name) for name in names]
    return max(errors)


def tune(names: list[str]) -> None:
    from scipy.optimize import minimize

    known, start = limits(), meshes.SPACING

    def cost(scales: Any) -> float:
        trial = {name: getattr(start, name) * abs(scale) for name, scale in zip(names, scales, strict=True)}
        meshes.SPACING = replace(start, **trial)
        meshes.fixed.cache_clear()
        meshes.fixed_for.cache_clear()
        size = sum(error(solved(design), limit)[0] ** 4 for _, design, limit in known) ** 0.25
        print(f"{size:.4%}", {name: round(float(value), 4) for name, value in trial.items()}, flush=True)
        return size

    ones = [1.0] * len(names)
    simplex = [ones, *([1.3 if name == moved else 1.0 for name in names] for moved in names)]
    minimize(
        cost, ones, method="Nelder-Mead", options={"initial_simplex": simplex, "maxfev": 10 * len(names)}
    )


if __name__ == "__main__":
    tune(sys.argv[1:])
