"""A scratch folder whose content is to be moved into place, for others to read."""

from __future__ import annotations

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def staged_folder(parent: Path, prefix: str = ".partial-") -> Iterator[Path]:
    """Yield a new folder in `parent`, with the rights of any other made there, and remove what is left of it.

    `tempfile` makes folders for their owner alone. On Windows all that is made in one inherits that, and
    keeps it when it is moved out (CPython's reports 128038 and 134587).
    """
    folder = parent / f"{prefix}{secrets.token_hex(6)}"
    folder.mkdir(parents=True)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
