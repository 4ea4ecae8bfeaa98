"""A table in a listing: which lines are its rows, and where its columns stand."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from tribo.harness.calling.listing.fields import (
    ListingLine,
    PrintedCell,
    Unread,
    cells_of,
    has_carriage_column,
)

Extent = tuple[int, int]  # a column's first character, and the one past its last
_FACTOR = re.compile(r"\s*(1(?:\.0*)?e[-+]\d{1,3})\s*\*\s*$")  # MATLAB's, common to a whole matrix
_SIDEWAYS = re.compile(r"\s*Columns? \d+")  # MATLAB goes on with the same rows
FAILURE = re.compile(
    r"(?i)\b(?:no|not|non)[ -]?(?:converg|solution|found|avail|comput)|\b(?:fail|diverg|abort)"
)
_SAMPLE = 200  # rows, from which the layout is taken
_BY_KEY = "name it by `heading`, or place it by `characters`"


@dataclass
class ListingTable:
    """`doubt` is set if rows that follow may be its own. `factor` multiplies every value."""

    rows: list[ListingLine]
    factor: float = 1.0
    doubt: str = ""

    def cell(self, row: ListingLine, column: int) -> PrintedCell:
        """The cell in that column, counted from 0, whatever is blank or has overflowed before it."""
        rows = [*self.rows[:_SAMPLE], row]
        columns = columns_of(rows)
        if columns is None:
            if len(row.cells) < max(len(other.cells) for other in rows):
                raise Unread(f"a cell is blank, so the columns cannot be counted in {row.shown}: {_BY_KEY}")
            return counted(row, row.cells, column)
        if column >= len(columns):
            raise Unread(f"there is no column {column + 1} in {row.shown}")
        for cell in (cell for other in rows for cell in other.cells if cell.merged):
            if cell.start < columns[column][0] and not any(_overlap(cell, one) for one in columns):
                raise Unread(f"{_uncounted(cell)} in {row.shown}: {_BY_KEY}")
        return under(row, columns, column)


def table_below(lines: Sequence[ListingLine], start: int, *, whole: bool = False) -> ListingTable:
    """The first rows from `start` on. With `whole`, the lines hold one table and nothing else."""
    table, gap, above = (
        ListingTable([]),
        list[ListingLine](),
        {_gist(line) for line in lines[max(start - 6, 0) : start]},
    )
    runs: list[
        tuple[list[ListingLine], list[ListingLine]]
    ] = []  # each run of rows, after the lines before it
    for line in lines[start:]:
        if not runs and (factor := _FACTOR.match(line.text)):
            table.factor = float(factor[1])
        elif not line.is_row or _FACTOR.match(line.text) or (runs and _is_message(line, runs[0][1][0])):
            gap.append(line)
        elif gap or not runs:
            runs.append((gap, [line]))
            gap = []
        else:
            runs[-1][1].append(line)
    if not runs:
        return table
    if not whole:
        _require_own(runs[0][0], runs[0][1][0])
    above |= {_gist(line) for line in runs[0][0]}
    label = _gist(lines[start - 1]) if start else ""
    controlled = has_carriage_column([line.text for line in lines])
    for gap, rows in runs:
        rows = _without_carriage(rows, table.rows) if controlled else rows
        goes_on = True if whole or not table.rows else _goes_on(table.rows, gap, rows, above)
        if goes_on is None and not (label and label in map(_gist, gap)):  # the label heads another table
            table.doubt = (
                f"the table may go on at {rows[0].shown}: give `until`, the words that follow its end"
            )
        if not goes_on:
            break
        table.rows += rows
    return table


def counted(line: ListingLine, cells: Sequence[PrintedCell], column: int) -> PrintedCell:
    if len(cells) <= column:
        raise Unread(f"there is no {f'column {column + 1}' if column else 'number'} in {line.shown}")
    for cell in (cell for cell in cells[:column] if cell.merged):
        raise Unread(f"{_uncounted(cell)} in {line.shown}: {_BY_KEY}")
    return cells[column]


def columns_of(rows: Sequence[ListingLine]) -> list[Extent] | None:
    """Where the columns stand, if the rows are aligned; None if their fields only follow each other."""
    gaps = {row.text[a.end : b.start] for row in rows for a, b in pairwise(row.cells)}
    even = len({len(row.cells) for row in rows}) == 1
    if any(re.search("[,;\t]", gap) for gap in gaps) or (
        even and (len(gaps) < 2 or any(r.words for r in rows))
    ):
        return None
    columns: list[Extent] = []
    ends: list[set[int]] = []
    for row in sorted(rows, key=lambda row: -len(row.cells)):
        taken = set()
        for cell in (cell for cell in row.cells if not cell.merged):
            found = [index for index, column in enumerate(columns) if _overlap(cell, column)]
            if not found:
                found = [len(columns)]
                columns.append((cell.start, cell.end))
                ends.append(set())
            if found[0] in taken or (found[1:] and even):
                return None
            taken.update(found)
            if not found[1:]:
                start, end = columns[found[0]]
                columns[found[0]] = (min(start, cell.start), max(end, cell.end))
                ends[found[0]].add(cell.end)
    # Numbers end together, but for G format's four blanks; or else they start together.
    starts = [
        {c.start for row in rows for c in row.cells if _overlap(c, one) and not c.merged} for one in columns
    ]
    if any(len(right) > 2 and max(left) - min(left) > 1 for left, right in zip(starts, ends, strict=True)):
        return None
    return sorted(columns)


def under(row: ListingLine, columns: Sequence[Extent], column: int) -> PrintedCell:
    """The row's cell in one of these columns. Fields that touch are parted where the columns end."""
    cells = [cell for cell in row.cells if _overlap(cell, columns[column])]
    if not cells:
        raise Unread(f"the cell is blank in {row.shown}")
    if not cells[1:] and not cells[0].merged and sum(_overlap(cells[0], one) for one in columns) == 1:
        return cells[0]
    return between(row, columns[column - 1][1] if column else 0, columns[column][1])


def between(line: ListingLine, start: int, end: int) -> PrintedCell:
    """The number that fills these characters, with nothing else among them."""
    text = line.text[start:end]
    cells = cells_of(text)
    if len(cells) != 1 or text[: cells[0].start].strip() or text[cells[0].end :].strip():
        raise Unread(f"characters {start + 1} to {end} are not one number in {line.shown}")
    return PrintedCell(start + cells[0].start, start + cells[0].end, cells[0].value, cells[0].doubt)


def under_heading(heads: ListingLine, place: Extent, table: ListingTable, row: ListingLine) -> PrintedCell:
    """The row's cell below the heading that stands at `place`."""
    for mark in (mark for mark in "\t;," if mark in heads.text and mark in row.text):
        names, texts = (next(csv.reader([line.text], delimiter=mark)) for line in (heads, row))
        if len(names) != len(texts):
            raise Unread(f"there are {len(names)} headings, and {len(texts)} cells in {row.shown}")
        index = len(next(csv.reader([heads.text[: place[1]]], delimiter=mark))) - 1
        start = row.text.index(texts[index], sum(len(text) + 1 for text in texts[:index]))
        return between(row, start, start + len(texts[index]))
    rows = [*table.rows[:_SAMPLE], row]
    columns = columns_of(rows)
    count = len(columns) if columns else max(len(other.cells) for other in rows)
    ordinal = _ordinal(heads.text, place, count)
    extents = columns or [(cell.start, cell.end) for cell in row.cells]
    below = [index for index, one in enumerate(extents) if _overlap(PrintedCell(*place), one)]
    if ordinal is not None and (not columns or not below or ordinal in below):
        return under(row, columns, ordinal) if columns else table.cell(row, ordinal)
    others = [
        m.span()
        for m in re.finditer(r"\S+(?: \S+)*", heads.text)
        if not _overlap(PrintedCell(*place), m.span())
    ]
    if (
        ordinal is None
        and len(below) == 1
        and not any(_overlap(PrintedCell(*o), extents[below[0]]) for o in others)
    ):
        return under(row, extents, below[0])
    raise Unread(f"no one column stands below that heading, in {heads.shown}: give `column` or `characters`")


def _ordinal(heads: str, place: Extent, count: int) -> int | None:
    """Which of the headings it is, if there is one for each column. A unit in brackets joins its name."""
    for pattern in (r"\S+(?: \S+)*", r"\S+(?: +[(\[]\S*)?"):
        spans = [found.span() for found in re.finditer(pattern, heads)]
        found = [index for index, span in enumerate(spans) if _overlap(PrintedCell(*place), span)]
        if len(spans) == count and len(found) == 1:
            return found[0]
    return None


def _goes_on(
    rows: Sequence[ListingLine], gap: Sequence[ListingLine], more: Sequence[ListingLine], above: set[str]
) -> bool | None:
    """Whether the rows after a gap are of the same table; None if that cannot be told."""
    if any(_SIDEWAYS.match(line.text) or _FACTOR.match(line.text) for line in gap):
        return False
    last = rows[-_SAMPLE:]
    texts = [line for line in gap if _gist(line) and _gist(line) not in above]
    turned = any("\f" in line.text or (_gist(line) and _gist(line) in above) for line in gap)
    counts = [_count(row) for row in (*last[-2:], more[0])]
    if None not in counts:
        before, after = [count for count in counts if count is not None][-2:]
        step = before - (counts[0] or 0) if counts[2:] else 1
        if step > 0 and after <= before:
            return (
                False if len(last[-1].cells) != len(more[0].cells) or _has_new_heading(texts, last) else None
            )
        if (after - before == step or (step > 0 and not texts)) and not _has_new_heading(texts, last):
            return True
    alone, together = columns_of(last), columns_of([*last, *more[:_SAMPLE]])
    width, other = (max(len(row.cells) for row in part) for part in (last, more))
    aligned = together is not None and (alone is None or len(together) <= len(alone) + 1)
    if not aligned and (other != width or alone is not None):
        return None if other == width and not any(map(_gist, gap)) else False
    if _has_new_heading(texts, last):
        return False
    return True if not texts or (turned and len(texts) < 3) else None


def _require_own(gap: Sequence[ListingLine], row: ListingLine) -> None:
    """Where a table is empty, the first row that follows is another's."""
    blocks = "\n".join(line.text if _gist(line) else "" for line in gap).strip().split("\n\n")
    headed = [block for block in blocks if re.search(r"[^\W\d]\S*  +\S*[^\W\d]", block)]
    if any(FAILURE.search(line.text) for line in gap) or (headed[1:] and _gist(gap[0])):
        raise Unread(f"the table may be empty, and {row.shown} another's: give `until`, or a nearer `after`")


def _has_new_heading(texts: Sequence[ListingLine], rows: Sequence[ListingLine]) -> bool:
    return any(_is_heading(line, rows) for line in texts)


def _is_heading(line: ListingLine, rows: Sequence[ListingLine]) -> bool:
    """Whether it has a name over each column, and so starts another table."""
    cells = max((row.cells for row in rows), key=len)
    names = [found.span() for found in re.finditer(r"\S+(?: \S+)*", line.text)]
    return not line.cells and len(names) == len(cells) > 1


def _is_message(line: ListingLine, first: ListingLine) -> bool:
    """Such as "3 PADS ARE UNLOADED", among rows that start with two numbers or more."""

    def leading(one: ListingLine) -> int:
        return sum(not one.words or cell.start < one.words[0] for cell in one.cells)

    return bool(line.words) and leading(line) == 1 < leading(first)


def _without_carriage(rows: Sequence[ListingLine], earlier: Sequence[ListingLine]) -> list[ListingLine]:
    """A 0 or 1 in the first character is carriage control if it gives its row one cell more than the rest."""
    width = max((len(row.cells) for row in (*earlier[-_SAMPLE:], *rows) if row.text[0] == " "), default=0)
    return [
        ListingLine(row.index, " " + row.text[1:])
        if row.text[:2] in ("0 ", "1 ") and len(row.cells) > width > 0
        else row
        for row in rows
    ]


def _count(row: ListingLine) -> int | None:
    first = row.text[row.cells[0].start : row.cells[0].end]
    return int(first) if first.isdecimal() and len(first) < 10 else None


def _gist(line: ListingLine) -> str:
    """Its letters alone, by which a page's head is known again."""
    return "".join(filter(str.isalpha, line.text))


def _overlap(cell: PrintedCell, extent: Extent) -> bool:
    return cell.start < extent[1] and extent[0] < cell.end


def _uncounted(cell: PrintedCell) -> str:
    what = "two numbers touch" if "touch" in cell.doubt else "a field has overflowed"
    return f"{what}, so the columns cannot be counted"
