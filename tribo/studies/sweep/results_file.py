"""A sweep's CSV file, which grows as results come and can be taken up again after an interruption."""

from __future__ import annotations

import csv
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from tribo.errors import InputError
from tribo.files import locked, refuse_existing, write_file
from tribo.studies.sweep.rows import OK, Batch, RowLayout
from tribo.tables import csv_line


class ResultsFile:
    """`done` points are in the file, of which `solved` have results."""

    def __init__(self, stream: BinaryIO, layout: RowLayout, done: int, solved: int):
        self._stream, self.layout, self.done, self.solved = stream, layout, done, solved

    def kept_rows(self) -> dict[int, list[str]]:
        """The first and the last of the kept rows that have results, by their points' indices."""
        self._stream.seek(0)
        rows = (next(csv.reader([line.decode(errors="replace")]), []) for line in self._stream)
        first, last = dict[int, list[str]](), dict[int, list[str]]()
        for cells in (cells for cells in rows if cells[-2:-1] == [OK]):
            last = {int(cells[0]) - 1: cells}
            first = first or last
        return first | last

    def append(self, batch: Batch) -> None:
        self._stream.write(batch.text.encode())
        self._stream.flush()
        self.done += batch.points
        self.solved += batch.solved


@contextmanager
def open_results(
    path: Path, layout: RowLayout, fingerprint: str, *, overwrite: bool
) -> Iterator[ResultsFile]:
    """Start the file, or resume it if its hidden companion shows that it is this very sweep's."""
    refuse_existing(path, overwrite=True)
    companion = path.with_name(f".{path.name}.sweep")
    mark = json.dumps({"format": 1, "type": "tribo-sweep", "fingerprint": fingerprint}).encode()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with locked(path, "is being written by another sweep"):
            resuming = path.exists() and not overwrite
            if resuming and not (companion.is_file() and companion.read_bytes() == mark):
                cause = (
                    "holds another sweep, or one from other solver code or evidence"
                    if companion.exists()
                    else "already exists"
                )
                raise InputError(
                    f"{cause}, and is left as it is; choose another name, or give --overwrite", file=path
                )
            with path.open("a+b") as stream:
                layout = _as_begun(stream, layout) if resuming else layout
                header = csv_line(layout.headings).encode()
                done, solved, end = (
                    _survey(stream, header, len(layout.headings), path) if resuming else (0, 0, 0)
                )
                stream.truncate(end)
                write_file(companion, mark, overwrite=True)
                if end == 0:
                    stream.write(header)
                yield ResultsFile(stream, layout, done, solved)
                stream.flush()
                os.fsync(stream.fileno())
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", file=path) from None


def _as_begun(stream: BinaryIO, layout: RowLayout) -> RowLayout:
    """A file that was begun with fewer columns is finished with those."""
    stream.seek(0)
    begun = next(csv.reader([stream.readline().decode(errors="replace")]), [])
    if begun[-1:] != ["message"] or "standing" in begun:
        return layout
    outputs = tuple(column for column in layout.outputs if column.heading in begun)
    return replace(layout, outputs=outputs, ranged=(), standing=False)


def _survey(stream: BinaryIO, header: bytes, width: int, path: Path) -> tuple[int, int, int]:
    """The whole lines' number, how many are solved, and where they end. A torn last line is dropped."""
    stream.seek(0)
    done = solved = end = 0
    for line in stream:
        expected = f"{done + 1},".encode() if end else header
        if not line.endswith(b"\n") and (line.startswith(expected) or expected.startswith(line)):
            break
        cells = next(csv.reader([line.decode(errors="replace")]), [])
        if not line.replace(b"\r\n", b"\n").startswith(expected) or len(cells) != width:
            cause = "has been edited, so the sweep cannot resume; choose another name, or give --overwrite"
            raise InputError(cause, field=f"line {done + 1 + bool(end)}", file=path)
        done += bool(end)
        solved += cells[-2] == OK
        end += len(line)
    return done, solved, end
