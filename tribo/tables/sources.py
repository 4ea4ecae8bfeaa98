"""What text and workbooks alike are first turned into: sheets of rows of text cells. And their limits."""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tribo.errors import InputError

MAX_BYTES = 50_000_000
MAX_ROWS = 1_000_000
MAX_COLUMNS = 500
MAX_CELLS = 10_000_000
SPACES = " "


class SourceRow(NamedTuple):
    """`cells` has no trailing empty ones; `width` counts those too."""

    line: int
    cells: list[str]
    width: int


@dataclass(frozen=True)
class SourceSheet:
    """The rows that hold anything. Text has a `delimiter` and its `lines`; a workbook's sheet has a name."""

    rows: list[SourceRow]
    name: str = ""
    delimiter: str | None = None
    lines: Sequence[str] = ()
    hides_errors: bool = False  # whether a cell such as #DIV/0! comes as an empty one

    def gap_before(self, index: int) -> bool:
        """Whether more lies between this row and the last than between most."""
        return index > 0 and self.rows[index].line - self.rows[index - 1].line > self._pitch

    @cached_property
    def _pitch(self) -> int:
        steps = [below.line - above.line for above, below in itertools.pairwise(self.rows[:50])]
        return statistics.median_low(steps)


def refuse_size(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"is past the limit of {MAX_ROWS} rows, {MAX_COLUMNS} columns or {MAX_CELLS} cells for a table"
        )


def bare(cell: str) -> str:
    """Without the marks that make a spreadsheet keep a cell as text."""
    cell = cell.strip().strip("\u200b\ufeff").removeprefix("'")
    return cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' else cell


def trimmed(cells: Iterable[str]) -> list[str]:
    row = list(map(bare, cells))
    while row and not row[-1]:
        row.pop()
    return row
