"""A plan, as data. Each check in it starts as unanswered, and gets exactly one result."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from tribo.harness.datasets.dataset import Dataset
from tribo.harness.planning.suite import Case, CaseRun, Suite
from tribo.harness.records.check import Check
from tribo.harness.records.page import Page, Section
from tribo.harness.records.plan import Drawn, DrawnLaw, LeftOut, Omission
from tribo.harness.records.scope import Scope
from tribo.model import Model

Respondent = Literal["built-in", "outside", "table"]  # who will answer


@dataclass(frozen=True)
class OwedValue:
    """One output of one design. `references` are all the outputs that are expected of that design."""

    check: Check
    inputs: Any
    references: Mapping[str, float] = field(default_factory=dict)
    place: Mapping[str, Any] = field(default_factory=dict)  # its values of the scope's ranges
    turn: int = 0  # if not 0, it is asked afresh, in this order


@dataclass(frozen=True)
class OwedLaw:
    """Its value is the answer to the check `second`, less `factor` times the answer to `first`."""

    check: Check
    law: DrawnLaw
    first: str
    second: str
    factor: float


@dataclass(frozen=True)
class OwedCase:
    """A case that chooses its designs as it goes. Its checks are those that it made in its `rehearsal`."""

    case: Case
    checks: list[Check]
    rehearsal: CaseRun


@dataclass
class PagePlan:
    """What one dataset or suite owes. `omitted` has the reason for each check, or case, that it does not.

    `page` has only the name and the hashes. `passed_over` are values that miss nothing but the ranges.
    """

    page: Page
    model: Model
    dataset: Dataset | None = None
    suite: Suite | None = None
    scope: Scope | None = None
    values: list[OwedValue] = field(default_factory=list)
    cases: list[OwedCase] = field(default_factory=list)
    laws: list[OwedLaw] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)  # of the cases whose checks are among `values`
    omitted: dict[str, Omission] = field(default_factory=dict)
    passed_over: list[OwedValue] = field(default_factory=list)
    earlier: bool = False  # whether it is planned as for a workbook or a record of format 2

    @property
    def checks(self) -> Iterator[Check]:
        yield from (owed.check for owed in self.values)
        yield from (owed.check for owed in self.laws)
        yield from (check for owed in self.cases for check in owed.checks)

    @property
    def shipped(self) -> bool:
        """Whether the page is tribo's, and not a user's."""
        return self.dataset.shipped if self.dataset else bool(self.suite and not self.suite.users)

    @property
    def asked(self) -> Dataset | None:
        """The dataset, with only the cells that are owed."""
        if self.dataset is None:
            return None
        owed = {one.check.id for one in self.values}
        rows = (
            replace(row, checks={name: check for name, check in row.checks.items() if check.id in owed})
            for row in self.dataset.rows
        )
        return replace(self.dataset, rows=tuple(rows))

    @property
    def left_out(self) -> list[LeftOut]:
        counts = Counter(self.omitted.values())
        return [LeftOut(page=self.page.name, reason=reason, checks=n) for reason, n in counts.items()]


@dataclass
class Plan:
    """`gaps` are what these checks cannot show, however well they are answered."""

    pages: list[PagePlan]
    scope: Scope | None = None
    gaps: list[str] = field(default_factory=list)
    drawn: Drawn | None = None
    earlier: bool = False

    @property
    def checks(self) -> list[Check]:
        return [check for page in self.pages for check in page.checks]


def unanswered(check: Check) -> Check:
    """The check as the plan lists it. One that its source cannot make is owed no answer."""
    if check.verdict == "not-checkable":
        return check
    return check.model_copy(
        update={"verdict": "not-checkable", "unanswered": True, "note": "it has no answer"}
    )
