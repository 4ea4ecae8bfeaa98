"""The first column of the paper's two iteration tables, which is no output of the model."""

from __future__ import annotations

from tribo.harness.planning.suite import Checker, Erratum, Suite, Tolerance
from tribo.model.declaration import values_of

THD = Suite("journal-thd-iterations", model="journal")
ISOVISCOUS = Suite("journal-isoviscous-iterations", model="journal")
SUITES = (ISOVISCOUS, THD)
DEGREE = 5 / 9
PRINTED = Tolerance("As for the table's other temperatures.", absolute=0.3 * DEGREE)
# The corrected rise of a pass of the isoviscous table, in °F, with its evidence.
ERRATA = {
    2: (111.1, "It repeats the first row's miscopied rise. The row's own viscosity belongs to 111.1 °F."),
    9: (
        66.77,
        "It repeats the row above. That row's new rise is 66.77 °F, as this row's mean temperature shows.",
    ),
}


@THD.case("The rise that each pass starts from", "reproduction", any_solver=True)
@ISOVISCOUS.case("The rise that each pass starts from", "reproduction", any_solver=True)
def assumed_rise(checker: Checker) -> None:
    """The table's first column is twice the mean temperature's excess over the inlet."""
    errata = ERRATA if checker.dataset.name == ISOVISCOUS.name else {}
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
