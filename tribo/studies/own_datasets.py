"""A user's own datasets, such as their rig, as evidence for the solver of their designs."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from tribo.cases.batches import run_built_in
from tribo.cases.library import Library, LibraryEntry
from tribo.errors import InputError
from tribo.files import PathLike
from tribo.harness.answering.live import ask
from tribo.harness.calling.live import OutsideSolver
from tribo.harness.calling.posing import PosedSolver
from tribo.harness.calling.solver import BuiltInSolver
from tribo.harness.judging.judge import judge_page, make_record
from tribo.harness.planning.plan import Plan
from tribo.harness.records.fingerprint import solver_hashes
from tribo.harness.records.page import Page
from tribo.harness.records.record import ModelInfo, RunRecord, load_record
from tribo.harness.signoff.status import failing_runs
from tribo.harness.trust.built_in import BuiltInChecks
from tribo.harness.trust.checked import checked
from tribo.harness.trust.options import checked_options
from tribo.model import Model


def checks_with(
    model: Model, run: Path | None, reference: Sequence[PathLike], usual_run: Path, kept: Sequence[Path] = ()
) -> BuiltInChecks | None:
    """From the record `run`; else from the folders `reference`, solved now; else from the `usual_run`.

    A dataset that is in none of those is taken from the newest of the `kept` runs that failed.
    """
    record = None
    if run:
        record = load_record(run)
        if cause := _not_todays(record, model):
            raise InputError(cause, file=run)
    elif reference:
        library = Library(reference)
        pages = list(run_built_in(_users_datasets(library, model), 1))
        record = make_record(Plan([]), pages, [ModelInfo.of(model)], BuiltInSolver().info) if pages else None
    if record is None and usual_run.is_file():
        with suppress(InputError):  # it may be any file
            record = None if _not_todays(found := load_record(usual_run), model) else found
    failed = [one for _, one in failing_runs(kept[::-1]) if not _not_todays(one, model)]
    if not (records := [record, *failed] if record else failed):
        return None
    own: dict[str, tuple[Page, RunRecord]] = {}
    for one in records:
        for page in (page for page in one.pages if page.users and page.model == model.name):
            own.setdefault(page.name, (page, one))
    checks = [check for name, (_, one) in own.items() for check in one.checks if check.dataset == name]
    record = records[0].model_copy(update={"checks": checks, "pages": [page for page, _ in own.values()]})
    if not record.checks:
        return None
    return BuiltInChecks(model, checked(record, ModelInfo.of(model)), checked_options(record.checks))


def run_unseen(
    record: RunRecord, model: Model, solver: OutsideSolver, reference: Sequence[PathLike]
) -> RunRecord | None:
    """Run an outside solver, under its record's scope, on each dataset that is new or changed since."""
    if not reference:
        return None
    library, seen = Library(reference), {page.name: page.data for page in record.pages}
    entries = [e for e in _users_datasets(library, model) if seen.get(e.name) != e.fingerprint().data]
    posed = PosedSolver(solver, record.scope.outputs) if record.scope else solver
    plans = [entry.plan("outside", record.scope) for entry in entries]
    pages = [judge_page(plan, ask(plan, posed)) for plan in plans]
    if not pages:
        return None
    return make_record(Plan([]), pages, record.models, record.solver).model_copy(
        update={"scope": record.scope}
    )


def _users_datasets(library: Library, model: Model) -> list[LibraryEntry]:
    return [entry for entry in library.select((), [model.name]) if entry.folder and entry.users]


def _not_todays(record: RunRecord, model: Model) -> str:
    if record.solver.kind != "built-in":
        return f"is a run of {record.solver.name}, and goes with --solver"
    info = next((info for info in record.models if info.name == model.name), None)
    if info is None:
        return f"has no checks of {model.name}"
    return "" if info.code == solver_hashes(model) else "is a run of other solver code: validate again"
