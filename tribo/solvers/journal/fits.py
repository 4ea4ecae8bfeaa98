"""The design fits, for a full bearing with L/D from 1/4 to 1, in the paper's forms and pieces.

`fits.csv` holds the constants in use, each with its origin and its greatest error against the
Reynolds equation; `oracles/journal/refit.py` makes it. The fits' frame has x along the load.
"""

from __future__ import annotations

import csv
import functools
import math
from dataclasses import dataclass
from pathlib import Path

from tribo.solvers.journal.performance import ChartVariables

STEADY = ("film", "attitude", "friction", "flow", "rise", "pressure_ratio")
DYNAMIC = ("Kxx", "Kxy", "Kyx", "Kyy", "Cxx", "Cxy", "Cyx", "Cyy")


@dataclass(frozen=True)
class ChartFit:
    """One piece, in r = L/D: a r^b S^(c + d r), or a + b r + c S + d S² + e S r + f S r²."""

    quantity: str
    length_from: float
    length_to: float
    sommerfeld_from: float
    sommerfeld_to: float
    constants: tuple[float, ...]
    origin: str = "scan"  # or "recovered" (the paper's at L/D = 1, ours in L/D), or "refit" (all ours)
    error: float = math.nan

    def __call__(self, r: float, s: float) -> float:
        if len(self.constants) == 4:
            a, b, c, d = self.constants
            return a * r**b * s ** (c + d * r)
        a, b, c, d, e, f = self.constants
        return a + b * r + c * s + d * s * s + e * s * r + f * s * r * r


def checked_range(length_ratio: float) -> tuple[float, float]:
    """The Sommerfeld numbers over which the fits are checked: eccentricity ratios from about 0.95 to 0.05."""
    return 0.01 * length_ratio**-0.6, 2.5 * length_ratio**-1.8


def read_fits(path: Path) -> tuple[ChartFit, ...]:
    with path.open(encoding="utf-8", newline="") as file:
        return tuple(
            ChartFit(
                row["quantity"],
                float(row["length_from"]),
                float(row["length_to"]),
                float(row["sommerfeld_from"]),
                float(row["sommerfeld_to"]),
                tuple(map(float, row["constants"].split())),
                row.get("origin", "scan"),
                float(row.get("error", "nan")),
            )
            for row in csv.DictReader(file)
        )


@functools.cache
def served() -> tuple[ChartFit, ...]:
    return read_fits(Path(__file__).with_name("fits.csv"))


def pieces_at(length_ratio: float, sommerfeld: float) -> dict[str, ChartFit]:
    """The piece of each fit that covers this point."""
    band = 0.5 if length_ratio >= 0.5 else 0.25
    return {
        fit.quantity: fit
        for fit in served()
        if fit.length_from == band and fit.sommerfeld_from < sommerfeld <= fit.sommerfeld_to
    }


def at_sommerfeld(length_ratio: float, sommerfeld: float) -> ChartVariables:
    """The fits' performance. The thermal loop may pass outside `checked_range`; an answer may not."""
    value = {name: fit(length_ratio, sommerfeld) for name, fit in pieces_at(length_ratio, sommerfeld).items()}
    return ChartVariables(
        sommerfeld=sommerfeld,
        eccentricity=1 - value["film"],
        attitude=math.radians(value["attitude"]),
        friction=value["friction"],
        flow=value["flow"],
        side_flow=None,
        pressure_ratio=value["pressure_ratio"],
        rise=value["rise"],
        stiffness=((value["Kyy"], -value["Kyx"]), (-value["Kxy"], value["Kxx"])),
        damping=((value["Cyy"], -value["Cyx"]), (-value["Cxy"], value["Cxx"])),
    )


def quantities(performance: ChartVariables) -> dict[str, float]:
    """Any method's performance, as the quantities that are fitted."""
    (kxx, kxy), (kyx, kyy) = performance.stiffness
    (cxx, cxy), (cyx, cyy) = performance.damping
    values = (
        1 - performance.eccentricity, math.degrees(performance.attitude), performance.friction,
        performance.flow, performance.rise, performance.pressure_ratio,
        kyy, -kyx, -kxy, kxx, cyy, -cyx, -cxy, cxx,
    )  # fmt: skip
    return dict(zip(STEADY + DYNAMIC, values, strict=True))
