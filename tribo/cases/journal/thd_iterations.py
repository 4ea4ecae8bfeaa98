"""What the first iteration table holds besides its result columns."""

from __future__ import annotations

from tribo.cases.journal.assumed_rise import check_assumed_rises
from tribo.harness.planning.suite import Checker, Suite

SUITE = Suite("journal-thd-iterations", model="journal")


@SUITE.case("The rise that each pass starts from", "reproduction", any_solver=True)
def assumed_rise(checker: Checker) -> None:
    """The table's first column is twice the mean temperature's excess over the inlet."""
    check_assumed_rises(checker, {})
