"""The service's run records: immutable files in one folder."""

from __future__ import annotations

import re
import secrets
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from tribo.errors import InputError
from tribo.files import write_file
from tribo.harness.records.record import RunRecord, load_record

_ID = re.compile(r"[0-9]{8}T[0-9]{12}Z-[0-9a-f]{8}")


class Store:
    def __init__(self, records: Path):
        self.folder = records / "runs"
        self._summaries: dict[str, dict[str, Any]] = {}

    def add(self, record: RunRecord) -> str:
        """Write the record whole, and synced, under a new id that sorts by time."""
        run_id = f"{datetime.now(UTC):%Y%m%dT%H%M%S%fZ}-{secrets.token_hex(4)}"
        write_file(self.folder / f"{run_id}.json", record.model_dump_json(exclude_none=True))
        return run_id

    def path(self, run_id: str) -> Path | None:
        path = self.folder / f"{run_id}.json"
        return path if _ID.fullmatch(run_id) and path.is_file() else None

    def ids(self) -> list[str]:
        """Newest first."""
        return sorted(
            (path.stem for path in self.folder.glob("*.json") if _ID.fullmatch(path.stem)), reverse=True
        )

    def summary(self, run_id: str) -> dict[str, Any]:
        """A record that cannot be read is listed as failing, never left out."""
        if run_id not in self._summaries:
            try:
                record = load_record(self.folder / f"{run_id}.json")
            except InputError as error:
                return {"id": run_id, "passed": False, "problems": [f"unreadable: {error.cause}"]}
            self._summaries[run_id] = {
                "id": run_id,
                "created": record.created,
                "solver": record.solver.name,
                "scope": record.only or [model.name for model in record.models],
                "passed": record.passed,
                "problems": record.problems,
                "counts": record.counts,
            }
        return self._summaries[run_id]
