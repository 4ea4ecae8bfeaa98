"""What the second iteration table holds besides its result columns."""

from __future__ import annotations

from tribo.cases.journal.assumed_rise import check_assumed_rises
from tribo.harness.planning.suite import Checker, Suite

SUITE = Suite("journal-isoviscous-iterations", model="journal")
ERRATA = {
    2: (111.1, "It repeats the first row's miscopied rise. The row's own viscosity belongs to 111.1 °F."),
    9: (
        66.77,
        "It repeats the row above. That row's new rise is 66.77 °F, as this row's mean temperature shows.",
    ),
}


@SUITE.case("The rise that each pass starts from", "reproduction", any_solver=True)
def assumed_rise(checker: Checker) -> None:
    """The table's first column is twice the mean temperature's excess over the inlet."""
    check_assumed_rises(checker, ERRATA)
