"""A run's whole plan, from the library's datasets and suites."""

from __future__ import annotations

from collections.abc import Sequence

from tribo.cases.earlier import is_newer
from tribo.cases.library import Entry, Library
from tribo.harness.calling.solver import BuiltIn
from tribo.harness.planning.coverage import coverage_gaps
from tribo.harness.planning.plan import PagePlan, Plan, Respondent
from tribo.harness.planning.requirements import requirement_gaps, unanchored_gaps
from tribo.harness.records.plan import Omission
from tribo.harness.records.scope import Scope


def make_plan(
    library: Library,
    entries: Sequence[Entry],
    respondent: Respondent,
    scope: Scope | None = None,
    only: Sequence[str] = (),
    *,
    earlier: bool = False,
    ours: BuiltIn | None = None,
) -> Plan:
    """All that `entries` owe. With `earlier`, only what was asked of a workbook or a record of format 2.

    Under a scope, every entry of its model is planned, and one that `only` leaves out is a gap.
    """
    ours = ours or BuiltIn()
    pages = []
    for entry in library.select((), [scope.model]) if scope else entries:
        pages.append(entry.plan(respondent, scope, ours))
        if earlier and is_newer(entry):
            _leave_out(pages[-1], "newer")
    gaps = coverage_gaps(pages, scope, library.model(scope.model), earlier=earlier) if scope else []
    for name in [] if earlier or (only and not scope) else dict.fromkeys(page.model.name for page in pages):
        if library.demands(name):
            info = library.info(name, built_in=False)
            gaps += requirement_gaps(pages, info)
            gaps += [] if scope or library.model(name).solver else unanchored_gaps(pages, info)
    if unrun := [page for page in pages if only and page.page.name not in only and any(page.checks)]:
        gaps.insert(0, f"no run of {', '.join(page.page.name for page in unrun)}, which the scope also asks")
        for page in unrun:
            _leave_out(page, "not-named")
    return Plan(pages, scope, gaps)


def _leave_out(page: PagePlan, reason: Omission) -> None:
    page.omitted |= dict.fromkeys([check.id for check in page.checks] or [f"{page.page.name}/"], reason)
    page.values, page.cases, page.sections, page.passed_over = [], [], [], []
