"""The service's run records, each with a receipt that says who sent it: immutable files in two folders."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Literal

from tribo.files import write_file
from tribo.harness.records.folder import WITHDRAWN, new_run_id
from tribo.harness.records.record import RunRecord, record_bytes
from tribo.harness.records.stored import Stored, Text, load_json

_ID = re.compile(r"[0-9]{8}T[0-9]{12}Z-[0-9a-f]{8}")


class Receipt(Stored):
    """`sender` is the token's name; `label` is the sender's own word, such as a branch or a build number."""

    format: Literal[1] = 1
    type: Literal["tribo-receipt"] = "tribo-receipt"
    sender: str = ""
    how: Literal["", "validated", "uploaded", "submitted"] = ""
    label: str = ""


class Withdrawal(Stored):
    """That a run was a mistake. The run stays on file, and no longer bears on any sign-off."""

    format: Literal[1] = 1
    type: Literal["tribo-withdrawal"] = "tribo-withdrawal"
    by: str
    reason: Text
    when: str


class Store:
    def __init__(self, records: Path):
        self.folder, self._receipts, self._cache = records / "runs", records / "receipts", records / ".cache"
        self._withdrawn = records / WITHDRAWN

    def add(self, record: RunRecord, receipt: Receipt | None = None) -> str:
        """Write the record whole, and synced, under a new id that sorts by time. Its receipt goes first."""
        run_id = new_run_id()
        if receipt:
            write_file(self._receipts / f"{run_id}.json", receipt.model_dump_json())
        write_file(self.folder / f"{run_id}.json", record_bytes(record))
        return run_id

    def path(self, run_id: str) -> Path | None:
        path = self.folder / f"{run_id}.json"
        return path if _ID.fullmatch(run_id) and path.is_file() else None

    def receipt(self, run_id: str) -> Receipt:
        """A blank one, for a run that was stored without."""
        path = self._receipts / f"{run_id}.json"
        return load_json(path, Receipt, "receipt") if path.is_file() else Receipt()

    def withdraw(self, run_id: str, withdrawal: Withdrawal) -> None:
        write_file(self._withdrawn / f"{run_id}.json", withdrawal.model_dump_json())

    def withdrawal(self, run_id: str) -> dict[str, str] | None:
        path = self._withdrawn / f"{run_id}.json"
        found = load_json(path, Withdrawal, "withdrawal") if path.is_file() else None
        return found.model_dump(include={"by", "reason", "when"}) if found else None

    def ids(self) -> list[str]:
        """Newest first."""
        names = os.listdir(self.folder) if self.folder.is_dir() else []  # noqa: PTH208 (far quicker)
        return sorted((n[:-5] for n in names if n.endswith(".json") and _ID.fullmatch(n[:-5])), reverse=True)

    def cache(self) -> Path:
        """A folder for what can be made again from the records. Git passes it over."""
        self._cache.mkdir(parents=True, exist_ok=True)
        if not (self._cache / ".gitignore").exists():
            (self._cache / ".gitignore").write_bytes(b"*\n")
        return self._cache


def received(run_id: str) -> str:
    """When a run was stored, by the service's clock.

    >>> received("20260102T030405678901Z-0a1b2c3d")
    '2026-01-02T03:04:05Z'
    """
    return "{}{}-{}-{}T{}:{}:{}Z".format(*re.findall("[0-9]{2}", run_id[:15]))
