"""The work that requests ask for, as it runs in a worker process. A request names no path and no code."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from tribo.api.results import check_content
from tribo.cases.library import Library
from tribo.errors import InputError
from tribo.harness.calling import protocol
from tribo.harness.records.record import RunRecord
from tribo.report.wording import shown
from tribo.service.store import Store
from tribo.studies.design import read_design
from tribo.studies.solve import solve_design


def warm_up() -> None:
    """Imports are not counted against a request's time limit."""
    import scipy.linalg  # noqa: F401

    protocol.warm_up()


def solve(keys: dict[str, Any], max_refinement: float) -> dict[str, Any]:
    design = read_design(keys)
    if design.values.get("refinement", 1) > max_refinement:
        raise InputError(f"is past the service's limit of {max_refinement:g}", field="refinement")
    return solve_design(design).document()


def submit(
    records: Path, reference: tuple[Path, ...], dataset: str, name: str, data: bytes
) -> dict[str, Any]:
    """Judge a file of results. The record is on disk before the answer leaves."""
    record = check_content(Library(reference), dataset, name, data)
    return run_document(Store(records).add(record), record)


def run_document(run_id: str, record: RunRecord) -> dict[str, Any]:
    """The record's document, with each check's numbers also as text in the source's units."""
    document = record.document()
    for entry, check in zip(document["checks"], record.checks, strict=True):
        entry["shown"] = vars(shown(check))
    return {"id": run_id} | document
