"""Where run records lie in a report's folder. Every solve loads this, so it imports nothing heavy."""

from __future__ import annotations

import os
from datetime import UTC, datetime
from pathlib import Path

from tribo.files import PathLike

RUN = "run.json"
WITHDRAWN = "withdrawn"
USUAL_FOLDER = Path("reports")
USUAL_RECORDS = Path("records")


def records_in(path: PathLike) -> list[Path]:
    """The record that `path` names; or a folder's own, and that of each scope's folder in it."""
    folder = Path(path)
    files = [folder / RUN, *sorted(folder.glob(f"*/{RUN}"))] if folder.is_dir() else [folder]
    return [file for file in files if file.is_file()]


def new_run_id() -> str:
    """Ids sort by time."""
    return f"{datetime.now(UTC):%Y%m%dT%H%M%S%fZ}-{os.urandom(4).hex()}"


def stored_runs(records: Path, since: str = "") -> list[Path]:
    """The runs kept in `records` by a service or a suspension, from the day `since` on, unless withdrawn."""
    day, withdrawn = since[:10].replace("-", ""), {file.name for file in records.glob(f"{WITHDRAWN}/*.json")}
    return sorted(f for f in records.glob("runs/*.json") if f.name >= day and f.name not in withdrawn)
