"""The first column of the paper's two iteration tables."""

from __future__ import annotations

from collections.abc import Mapping

from tribo.harness.planning.suite import Checker, Erratum, Tolerance
from tribo.model.declaration import values_of

DEGREE = 5 / 9
PRINTED = Tolerance("As for the table's other temperatures.", absolute=0.3 * DEGREE)


def check_assumed_rises(checker: Checker, errata: Mapping[int, tuple[float, str]]) -> None:
    """`errata` gives the corrected rise of a pass, in °F, with its evidence."""
    for row in checker.dataset.rows:
        number, printed = row.inputs.iteration, float(row.printed["assumed_rise"]) * DEGREE
        run = checker.solve(**values_of(row.inputs))
        corrected, evidence = errata.get(number, (printed / DEGREE, ""))
        checker.compare(
            f"pass {number}",
            2 * (run["mean_temperature"] - row.inputs.inlet_temperature),
            corrected * DEGREE,
            PRINTED,
            kind="temperature_difference",
            shown_in="degF",
            at=run,
            erratum=Erratum(printed, evidence) if evidence else None,
        )
