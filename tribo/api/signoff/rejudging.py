"""A run's evidence as today's harness, data and suites see it."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field

from tribo.api.results import check
from tribo.api.validate import asking_of, validate
from tribo.cases.library import Entry, Library
from tribo.files import PathLike
from tribo.harness.calling.replay import Replay
from tribo.harness.calling.solver import BuiltIn
from tribo.harness.judging.compare import failed, judge, judge_again, not_checkable
from tribo.harness.judging.describe import describe
from tribo.harness.judging.runner import Outcome, asked_of
from tribo.harness.records.check import Check
from tribo.harness.records.fingerprint import harness_hashes
from tribo.harness.records.page import Page
from tribo.harness.records.record import ModelInfo, RunRecord, SolverInfo
from tribo.harness.signoff.changes import alike
from tribo.harness.signoff.statement import Bindings, bindings
from tribo.harness.trust.gaps import gaps
from tribo.harness.trust.scope import Asking


@dataclass
class Rejudged:
    """`unasked` are today's checks that the run lacks; `restated` says which references have changed."""

    outcomes: list[Outcome] = field(default_factory=list)
    unasked: list[str] = field(default_factory=list)
    restated: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)  # changed suites that could only be judged as they were

    @property
    def checks(self) -> list[Check]:
        return [check for _, checks in self.outcomes for check in checks]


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

    def rejudge(self, record: RunRecord) -> Rejudged:
        """The run's numbers, judged without calling an outside solver or opening any of its files."""
        again, asking = Rejudged(), asking_of(record.scope, self.library, record.only)
        for entry in self.work:
            if not record.only or entry.name in record.only:
                again.outcomes.append(self._outcome(entry, record, asking, again))
        again.gaps = gaps(asking, again.checks) if asking else []
        return again

    def rerun(self, record: RunRecord, timeout: float = 60.0) -> RunRecord:
        """A fresh run of the solver that the record names."""
        solver, model, reference = self.solver, self.models[0].name, self.reference
        if solver.kind == "file":
            (workbook,) = solver.code.keys() - {solver.solver_file}
            return check(
                model, workbook, reference=reference, scope=record.scope, solver=solver.solver_file or None
            )
        command = shlex.split(solver.name) if solver.kind == "executable" and not solver.solver_file else None
        return validate(
            models=model,
            solver=None if self.built_in else command or solver.solver_file or solver.name,
            solver_files=solver.named_files,
            timeout=timeout,
            reference=reference,
            baseline=False,
            scope=record.scope,
        )

    def _outcome(self, entry: Entry, record: RunRecord, asking: Asking | None, again: Rejudged) -> Outcome:
        now = self.pages[entry.name]
        then = next((page for page in record.pages if page.name == entry.name), None)
        signed = {check.id: check for check in record.checks if check.dataset == entry.name}
        dataset = asked_of(self.library.dataset(entry.name), asking) if entry.folder else None
        cells = {c.id: c for row in (dataset.rows if dataset else ()) for c in row.checks.values()}
        again.unasked += [
            name for name, c in cells.items() if name not in signed and c.verdict != "not-checkable"
        ]
        checks = []
        for cell in (cell for cell in cells.values() if cell.id in signed):
            again.restated += _restated(signed[cell.id], cell, then or now, now)
            checks.append(self._judge_cell(cell, signed.pop(cell.id)))
        page = describe(now, dataset if len(checks) == len(cells) else None, None, [], checks)
        if self.solver.kind == "file" or not now.code:
            return page, checks
        changed = then is not None and then.code != now.code
        # Ours is run again only where it must be; another's answers are replayed wherever they were kept.
        remake = then is not None and (changed or asking is not None) if self.built_in else record.format > 1
        if not remake:
            again.kept += [entry.name] if changed else []
            return page, checks + [judge_again(old, built_in=self.built_in) for old in signed.values()]
        page, made = entry.run(
            BuiltIn() if self.built_in else Replay(self.solver, then.answers if then else {}), asking
        )
        again.unasked += [check.id for check in made if check.id not in signed and check.id not in cells]
        return page, checks + [
            _unless_failed(signed[check.id], check) for check in made if check.id in signed
        ]

    def _judge_cell(self, cell: Check, old: Check) -> Check:
        if cell.verdict == "not-checkable":
            return cell
        cell = cell.model_copy(update={"points": old.points})
        if old.computed is None:
            return _unless_failed(old, not_checkable(cell, old.note, unanswered=True))
        return judge(cell, old.computed, built_in=self.built_in)


def _unless_failed(old: Check, new: Check) -> Check:
    """A crash, or a value that could not be read, left no number to judge, and stays a failure."""
    return failed(new, old.note, old.stderr) if old.verdict == "fail" and new.computed is None else new


def _restated(old: Check, cell: Check, then: Page, now: Page) -> list[str]:
    files = [f"reference data {name}: changed" for name in now.data if now.data[name] != then.data.get(name)]
    if not alike([old.inputs, old.expected, old.output], [cell.inputs, cell.expected, cell.output]):
        return files or [f"{cell.id}: is read with other inputs or another expected value"]
    if files and not alike([old.tolerance, old.reason], [cell.tolerance, cell.reason]):
        return [f"tolerances of {now.name}: changed"] if now.tolerances != then.tolerances else files
    return []
