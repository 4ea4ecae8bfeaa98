"""Where run records lie in a report's folder. Every solve loads this, so it imports nothing heavy."""

from __future__ import annotations

from pathlib import Path

from tribo.files import PathLike

RUN = "run.json"
USUAL_FOLDER = Path("reports")


def records_in(path: PathLike) -> list[Path]:
    """The record that `path` names; or a folder's own, and that of each scope's folder in it."""
    folder = Path(path)
    files = [folder / RUN, *sorted(folder.glob(f"*/{RUN}"))] if folder.is_dir() else [folder]
    return [file for file in files if file.is_file()]
