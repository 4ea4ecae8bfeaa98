"""A run's evidence as today's harness, data and suites see it."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tribo.api.results import check_file
from tribo.api.validate import validate_plan
from tribo.cases.library import Library
from tribo.cases.planning import draw, make_plan, own_reference
from tribo.files import PathLike
from tribo.harness.answering.replay import replay
from tribo.harness.judging.judge import judge_page, make_record
from tribo.harness.planning.plan import Respondent
from tribo.harness.records.check import Check
from tribo.harness.records.fingerprint import harness_hashes
from tribo.harness.records.page import Page
from tribo.harness.records.plan import Drawn
from tribo.harness.records.record import ModelInfo, RunRecord, SolverInfo
from tribo.harness.records.stored import alike
from tribo.harness.signoff.statement import Bindings, bindings

_RESPONDENTS: dict[str, Respondent] = {"built-in": "built-in", "file": "table"}


@dataclass
class Rejudged:
    """`unasked` are today's checks that the run lacks; `restated` says which references have changed."""

    record: RunRecord
    unasked: list[str]
    restated: list[str]


class CurrentChecks:
    """What would now be asked of this solver, for this model and those that it rests on."""

    def __init__(self, reference: Sequence[PathLike], model: str, solver: SolverInfo, *, scoped: bool):
        self.reference, self.library, self.solver = reference, Library(reference), solver
        self.built_in = solver.kind == "built-in"
        own = self.library.info(model, built_in=self.built_in)
        self.models: list[ModelInfo] = [own, *(self.library.info(n, built_in=True) for n in own.rests_on)]
        work = self.library.select((), [model] if scoped else [info.name for info in self.models])
        self.work = [
            e for e in work if (e.folder if solver.kind == "file" else e.applies(built_in=self.built_in))
        ]
        self.pages = {entry.name: entry.fingerprint() for entry in self.work}
        self.bindings: Bindings = bindings(self.models, self.pages.values(), solver.code, harness_hashes())

    def rejudge(self, record: RunRecord, drawn: Drawn | None, *, earlier: bool = False) -> Rejudged:
        """The run's numbers, judged without calling an outside solver or opening any of its files.

        `drawn` are its scope's cases. With `earlier`, by the plan that a record of format 2 was made for.
        """
        names = [info.name for info in self.models]
        entries = [e for e in self.library.select((), names) if not record.only or e.name in record.only]
        respondent = _RESPONDENTS.get(self.solver.kind, "outside")
        plan = make_plan(
            self.library,
            entries,
            respondent,
            record.scope,
            record.only,
            drawn=drawn,
            earlier=earlier,
            recorded=record.checks,
        )
        plan.gaps += own_reference(plan, self.solver)
        pages = [judge_page(page, replay(page, record)) for page in plan.pages]
        again = make_record(plan, pages, self.models, self.solver, record.only, record.warnings)
        stored, then = {check.id: check for check in record.checks}, {p.name: p for p in record.pages}
        cases = {check.id.rpartition("/")[0] for check in record.checks if check.stands_for_a_case}
        owed = [check for check in plan.checks if check.unanswered]
        unasked = [c.id for c in owed if c.id not in stored and f"{c.dataset}/{c.section}" not in cases]
        restated = [
            text
            for page in plan.pages
            for cell in (one.check for one in page.values if one.check.id in stored)
            for text in _restated(stored[cell.id], cell, then.get(cell.dataset, page.page), page.page)
        ]
        return Rejudged(again, unasked, list(dict.fromkeys(restated)))

    def afresh(self, record: RunRecord) -> tuple[Drawn | None, bool]:
        """For a record that is not trusted: its cases drawn again, and whether the earlier rules apply.

        Only a table of results may go by those, as a live solver can simply be run again.
        """
        if record.earlier and self.solver.kind == "file":
            return None, True
        return draw(self.library, record.scope, record.drawn.seed if record.drawn else 0), False

    def rerun(self, record: RunRecord, drawn: Drawn | None, timeout: float = 60.0) -> RunRecord:
        """A fresh run of the solver that the record names, on these `drawn` cases."""
        solver, model = self.solver, self.models[0].name
        if solver.kind == "file":
            (workbook,) = solver.code.keys() - {solver.solver_file}
            return check_file(self.library, model, workbook, record.scope, solver.solver_file or None, drawn)
        command = shlex.split(solver.name) if solver.kind == "executable" and not solver.solver_file else None
        source = None if self.built_in else command or solver.solver_file or solver.name
        files: list[PathLike] = list(solver.named_files)
        return validate_plan(
            self.library, [], [model], source, files, timeout, scope=record.scope, cases=drawn
        )


def other_cases(record: RunRecord, fresh: RunRecord) -> list[str]:
    """A fault, if what a record says of its drawn cases is not what drawing them again gives."""

    def stated(drawn: Drawn | None) -> Any:
        ranges = (
            {name: span.model_dump(exclude={"text"}) for name, span in drawn.ranges.items()} if drawn else {}
        )
        return drawn and [
            ranges,
            [case.inputs for case in drawn.cases],
            drawn.reference.kind,
            drawn.reference.code,
        ]

    return (
        []
        if alike(stated(record.drawn), stated(fresh.drawn), 1e-6)
        else ["its drawn cases are not this seed's"]
    )


def _restated(old: Check, cell: Check, then: Page, now: Page) -> list[str]:
    files = [f"reference data {name}: changed" for name in now.data if now.data[name] != then.data.get(name)]
    if not cell.as_printed:  # a suite's own value, which follows from its code
        return []
    if not alike([old.inputs, old.expected, old.output], [cell.inputs, cell.expected, cell.output]):
        return files or [f"{cell.id}: is read with other inputs or another expected value"]
    if files and not alike([old.tolerance, old.reason], [cell.tolerance, cell.reason]):
        return [f"tolerances of {now.name}: changed"] if now.tolerances != then.tolerances else files
    return []
