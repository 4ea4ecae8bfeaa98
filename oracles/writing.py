"""Writing an oracle's table, so that a run that is interrupted leaves the old one whole.

An oracle in a folder below this one reaches it with

    sys.path.append(str(Path(__file__).parents[1]))
    from writing import write_lines
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path


def write_lines(path: Path, lines: Iterable[str]) -> None:
    """Replaces the file in one step, after the last line has been computed."""
    text = "".join(line + "\n" for line in lines)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_text(text, encoding="utf-8", newline="\n")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
