"""The work that requests ask for, as it runs in a worker process. A request names no path and no code."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

from tribo.errors import InputError
from tribo.harness.calling import function
from tribo.harness.records.record import BUILT_IN, RunRecord, load_record
from tribo.harness.records.scope import Scope
from tribo.report.publish import publish
from tribo.service import designs, scopes
from tribo.service.documents import Document, run_document
from tribo.service.settings import Settings
from tribo.service.store import Receipt, Store, received
from tribo.service.submission import judged_here
from tribo.studies.solve import solve_design


def warm_up() -> None:
    """Imports are not counted against a request's time limit."""
    import scipy.linalg  # noqa: F401

    function.warm_up()


def solve(settings: Settings, keys: dict[str, Any]) -> Document:
    design = designs.read(settings, keys)
    return solve_design(design, designs.evidence_for(settings, design)).document()


def take_table(
    settings: Settings,
    asked: tuple[str | None, Scope | None],
    name: str,
    data: bytes,
    naming: dict[str, str],
    receipt: Receipt,
) -> Document:
    """`asked` is the dataset and the scope, either of which may be left to be recognised."""
    return _stored(settings, scopes.judged(settings, name, data, *asked), naming, receipt)


def take_record(settings: Settings, data: bytes, naming: dict[str, str], receipt: Receipt) -> Document:
    return _stored(settings, judged_here(settings, data), naming, receipt)


def build_report(record: Path, out: Path) -> None:
    shutil.rmtree(out, ignore_errors=True)
    publish(load_record(record), out, back=f"../../run.html?id={record.stem}")


def _stored(settings: Settings, record: RunRecord, naming: dict[str, str], receipt: Receipt) -> Document:
    """`naming` replaces the solver's name or version. The record is on disk before the answer leaves."""
    naming = naming | (
        {"renamed": record.solver.name} if "name" in naming and record.solver.kind != "file" else {}
    )
    record = record.model_copy(update={"solver": record.solver.model_copy(update=naming)})
    if record.solver.name.strip().casefold() == BUILT_IN:
        raise InputError(f"{BUILT_IN} is the name of the service's own solvers", field="solver")
    document = run_document("0" * 15, record, receipt)  # a record that cannot be shown is not stored
    run_id = Store(settings.records).add(record, receipt)
    return document | {"id": run_id, "received": received(run_id), "withdrawn": None}
