"""A user's own datasets, such as their rig, as evidence for tribo's solver."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from tribo.cases.batches import run_built_in
from tribo.cases.library import Library
from tribo.errors import InputError
from tribo.files import PathLike
from tribo.harness.calling.solver import BuiltInSolver
from tribo.harness.judging.judge import make_record
from tribo.harness.planning.plan import Plan
from tribo.harness.records.fingerprint import solver_hashes
from tribo.harness.records.record import ModelInfo, RunRecord, load_record
from tribo.harness.trust.built_in import BuiltInChecks
from tribo.harness.trust.checked import checked
from tribo.harness.trust.options import checked_options
from tribo.model import Model


def checks_with(
    model: Model, run: Path | None, reference: Sequence[PathLike], usual_run: Path
) -> BuiltInChecks | None:
    """From the record `run`; else from the folders `reference`, solved now; else from the `usual_run`."""
    record = None
    if run:
        record = load_record(run)
        if cause := _not_todays(record, model):
            raise InputError(cause, file=run)
    elif reference:
        library = Library(reference)
        own = [entry for entry in library.select((), [model.name]) if entry.folder and entry.users]
        pages = list(run_built_in(own, 1))
        record = make_record(Plan([]), pages, [ModelInfo.of(model)], BuiltInSolver().info) if pages else None
    if record is None and usual_run.is_file():
        with suppress(InputError):  # it may be any file
            record = None if _not_todays(found := load_record(usual_run), model) else found
    if record is None:
        return None
    pages_own = {page.name for page in record.pages if page.users and page.model == model.name}
    record = record.model_copy(update={"checks": [c for c in record.checks if c.dataset in pages_own]})
    if not record.checks:
        return None
    return BuiltInChecks(model, checked(record, ModelInfo.of(model)), checked_options(record.checks))


def _not_todays(record: RunRecord, model: Model) -> str:
    if record.solver.kind != "built-in":
        return f"is a run of {record.solver.name}, and goes with --solver"
    info = next((info for info in record.models if info.name == model.name), None)
    if info is None:
        return f"has no checks of {model.name}"
    return "" if info.code == solver_hashes(model) else "is a run of other solver code: validate again"
