"""Finding the number that a solver file's keys describe."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from tribo.errors import quoted
from tribo.harness.calling.listing.fields import ListingLine, PrintedCell, Unread, lines_of
from tribo.harness.calling.listing.table import (
    FAILURE,
    Extent,
    ListingTable,
    between,
    columns_of,
    counted,
    table_below,
    under_heading,
)
from tribo.harness.calling.solver_file import ProgramOutput

_NEXT_LABEL = re.compile(
    r"^.\s+(?:\*|-{2,})\s+[^\W\d]|[=:]\s\s+[^\W\d]|[=:].*[^\W\d].*[=:]|\.\.\s+[^\W\d].*(?:\.\.|=)"
)  # after a field left blank
_MOST_PLACES = 100  # of one label, whose values are compared
_MOST_LINES = 200_000  # from a label to its table's end
Place = tuple[ListingLine, Extent]  # of a label


class ListingReading(NamedTuple):
    """A number, with its line, from 0, and its characters."""

    value: float
    line: int
    start: int
    end: int


class Listing:
    """One file that a program printed.

    >>> Listing(" LOAD, LB ..... 0.125D+04").read(ProgramOutput(after="LOAD, LB")).value
    1250.0
    """

    def __init__(self, text: str):
        self.text = text
        self._lines: dict[str, list[ListingLine]] = {}

    def has(self, phrase: str) -> bool:
        return _pattern(phrase).search(self.text) is not None

    def read(self, taken: ProgramOutput) -> ListingReading:
        if taken.decimal not in self._lines:
            self._lines[taken.decimal] = lines_of(self.text, taken.decimal)
        lines = self._lines[taken.decimal]
        label = taken.after or taken.before or taken.heading
        if label is None:
            return _in_table(lines, 0, taken)
        places = _chosen(label, _places(lines, label), taken.occurrence)
        readings = [_at(lines, place, taken) for place in places[:_MOST_PLACES]]
        if places[_MOST_PLACES:] or len({reading.value for reading in readings}) > 1:
            numbers = ", ".join(str(line.index + 1) for line, _ in places[:5])
            raise Unread(
                f"{quoted(label)} is printed {len(places)} times, in lines {numbers}: give occurrence = "
                '"first", "last" or a number, or a longer label'
            )
        return readings[0]


def _pattern(label: str) -> re.Pattern[str]:
    """Any run of blanks matches any other, and LOAD matches neither UNLOAD nor LOADING."""
    words = r"[^\S\n]+".join(map(re.escape, label.split()))
    start = r"(?<![^\W\d])" if label[0].isalpha() else r"(?<![\w.])" if label[0].isdigit() else ""
    return re.compile(start + words + (r"(?!\w)" if label[-1].isalnum() else ""))


def _places(lines: Sequence[ListingLine], label: str) -> list[Place]:
    pattern = _pattern(label)
    if not (found := [(line, match.span()) for line in lines for match in pattern.finditer(line.text)]):
        raise Unread(f"{quoted(label)} is not printed", absent=True)
    return found


def _chosen(label: str, places: list[Place], occurrence: int | str | None) -> list[Place]:
    if occurrence is None:
        return places
    number = occurrence if isinstance(occurrence, int) else {"first": 1, "last": -1}[occurrence]
    if abs(number) > len(places):
        raise Unread(f"{quoted(label)} is printed only {len(places)} times", absent=True)
    return [places[number - (number > 0)]]


def _at(lines: list[ListingLine], place: Place, taken: ProgramOutput) -> ListingReading:
    line, (start, end) = place
    if taken.heading or taken.row:
        return _in_table(lines, line.index + bool(taken.after), taken)
    if taken.characters:
        return _reading(line, between(line, taken.characters[0] - 1, taken.characters[1]))
    column = (taken.column or 1) - 1
    if taken.before:
        return _reading(
            line, counted(line, [c for c in line.cells[::-1] if c.end <= start], column), alone=True
        )
    if not (cells := _cells_after(line, start, end)):
        return _below(lines, place, taken)
    cell = counted(line, cells, column)
    if not column:
        _require_its_own(lines, place, cell)
    ends_in_a_word = bool(line.words) and line.words[-1] > line.cells[-1].start
    if _follows_value(line, start) and ends_in_a_word and not re.search("[=:]", line.text):
        raise Unread(
            f"the values may stand before their labels in {line.shown}: give `before`, or `characters`"
        )
    return _reading(line, cell, alone=not column)


def _require_its_own(lines: Sequence[ListingLine], place: Place, cell: PrintedCell) -> None:
    """The first number after a label may be part of that label, or belong to the next one."""
    line, (_, end) = place
    gap, rest = line.text[end - 1 : cell.start][:200], line.text[cell.end :]
    worded = re.search(r"[^\W\d]|[(\[]", gap[1:])
    below = next((one for one in lines[line.index + 1 : line.index + 4] if one.text.strip()), None)
    heads_a_table = below and below.is_row and not below.words and re.search(r"\s\s[^\W\d]", gap)
    if _NEXT_LABEL.search(gap):
        cause = "the first number belongs to another label"
    elif FAILURE.search(gap):
        cause = "the number follows words of failure"
    elif worded and not re.search("[=:]", gap) and re.match(r"[^=\d]*(?:\d\D{0,8})?=", rest):
        cause = "the first number may be part of the label: give all of the label"
    elif heads_a_table and line.text[cell.start : cell.end].isdecimal():
        cause = "the number may be part of a heading: give `heading`, or `row`"
    elif re.search(r"[(\[]\s*(?:[-+]?\d*\.\d|(?i:nan))", gap):
        cause = "a value in brackets comes first: give `characters`"
    elif re.search(r"[=:]\s*-\s+$", gap) or re.match(r"-(?:\s|$)|x[\da-f]", rest):
        cause = "the number has a sign apart from it, or is hexadecimal"
    else:
        return
    raise Unread(f"{cause}, in {line.shown}")


def _cells_after(line: ListingLine, start: int, end: int) -> list[PrintedCell]:
    """A label may end in a field, so the rest is split afresh. Asterisks round a label are no overflow."""
    rest = line.text[end:]
    if line.text[:start].rstrip().endswith("*"):
        rest = re.sub(r"^\s*\*{1,2}(?!\*)", lambda stars: " " * len(stars[0]), rest)
    rest = re.sub(r"^\s*[,;]", lambda mark: " " * len(mark[0]), rest)
    return ListingLine(line.index, " " * end + rest).cells


def _follows_value(line: ListingLine, start: int) -> bool:
    """Whether the line starts with a number, and a real number stands just before the label."""
    return line.is_row and re.search(r"\.\d+(?:[EeDd][-+]?\d+)?\s*$", line.text[:start]) is not None


def _below(lines: list[ListingLine], place: Place, taken: ProgramOutput) -> ListingReading:
    """The value may stand below its label, but the next label's value is not it."""
    line, (start, end) = place
    below = next((one for one in lines[line.index + 1 :] if re.search(r"[\w*]", one.text)), None)
    table = table_below(lines[: line.index + _MOST_LINES], line.index + 1) if below and below.is_row else None
    if not table or not table.rows:
        raise Unread(f"there is no number after the label in {line.shown}")
    row = table.rows[0]
    if _follows_value(line, start) or (line.is_row and row.words):
        raise Unread(
            f"the value may stand before its label in {line.shown}: give `before` in place of `after`"
        )
    if taken.column or not row.cells[1:] or not line.words or line.words[0] >= start:
        cell = table.cell(row, (taken.column or 1) - 1)
    else:  # the label is one heading of several
        cell = under_heading(line, (start, end), table, row)
        if cell != row.cells[0] and not re.search(r"[,;\t]|\S  +\S", line.text[:end]):
            raise Unread(f"the label may be a title or a heading in {line.shown}: give `column` or `heading`")
    return _reading(row, cell, table, alone=not (taken.column or line.words[1:]))


def _in_table(lines: list[ListingLine], start: int, taken: ProgramOutput) -> ListingReading:
    lines = lines[: start + _MOST_LINES]
    heads = _places(lines[start:], taken.heading) if taken.heading else []
    if heads:
        start = heads[0][0].index + 1
        heads = _whole_headings([place for place in heads if place[0] is heads[0][0]])
    if taken.until:
        lines = lines[: _places(lines[start:], taken.until)[0][0].index]
    table = table_below(lines, start, whole=bool(taken.until))
    label: Extent | None = None
    if isinstance(taken.row, str):
        (row, label), *others = _places(lines[start:], taken.row)
        if others and others[0][0].index == row.index + 1:
            raise Unread(f"two rows have that label, from {row.shown} on: give more of it")
        passed = lines[table.rows[-1].index + 1 : row.index] if table.rows else []
        if any(line.is_row for line in passed) or (not taken.until and _restarts(lines[start : row.index])):
            raise Unread(f"{row.shown} may be of a later table: give a nearer `after`, or `until`")
    else:
        row = _numbered(table, taken.row)
        if taken.row and taken.row < 0 and not taken.until and _ends_in_a_sum(table, lines):
            raise Unread(f"{table.rows[-1].shown} may be a sum: give `until`, the rule or what follows it")
    if taken.characters:
        cell = between(row, taken.characters[0] - 1, taken.characters[1])
    elif heads:
        cell = under_heading(*heads[0], table if label is None else _above(table, row), row)
    elif label:
        cell = _after_label(_above(table, row), row, label, (taken.column or 1) - 1)
    else:
        cell = table.cell(row, (taken.column or 1) - 1)
    return _reading(row, cell, table)


def _restarts(lines: Sequence[ListingLine]) -> bool:
    """Whether a row's label comes again under a new title, as in a second table of the same pads."""
    earlier: set[str] = set()
    labels: set[str] = set()
    for line in lines:
        if line.words and not line.cells:
            earlier |= labels
        elif line.words and not line.is_row:
            label = re.split(r"\s\s", line.text.strip())[0]
            if label in earlier:
                return True
            labels.add(label)
    return False


def _ends_in_a_sum(table: ListingTable, lines: Sequence[ListingLine]) -> bool:
    """Whether the last row stands under a rule, and lacks a cell of the row before it."""
    if len(table.rows) < 2:
        return False
    before, last = table.rows[-2:]
    ruled = any(re.search("[-=_]{3}", line.text) for line in lines[before.index + 1 : last.index])
    return ruled and len(last.cells) < len(before.cells)


def _whole_headings(places: list[Place]) -> list[Place]:
    """Of FILM and MIN FILM, the heading FILM is the first."""

    def is_whole(line: ListingLine, extent: Extent) -> bool:
        before, after = line.text[: extent[0]], line.text[extent[1] :]
        return not re.search(r"\w[ _]?$", before) and not re.match(r" ?\w", after)

    found = [place for place in places if is_whole(*place)] if places[1:] else places
    if len(found) != 1:
        raise Unread(f"that heading stands {len(places)} times in {places[0][0].shown}: give `column`")
    return found


def _numbered(table: ListingTable, number: int | None) -> ListingLine:
    rows = table.rows
    if number is None and rows[1:]:
        raise Unread(f"the table has {len(rows)} rows: give `row`")
    number = number or 1
    if table.doubt and not 0 < number <= len(rows):
        raise Unread(table.doubt)
    if abs(number) > len(rows):
        raise Unread(f"the table has {len(rows)} rows, and no row {number}", absent=not rows)
    return rows[number - (number > 0)]


def _above(table: ListingTable, row: ListingLine) -> ListingTable:
    """The table, if this labelled row is in it or closes it."""
    near = table.rows and table.rows[0].index <= row.index <= table.rows[-1].index + 3
    return table if near else replace(table, rows=[])


def _after_label(table: ListingTable, row: ListingLine, label: Extent, column: int) -> PrintedCell:
    """`column` counts the numbers after the label. The rows above must not suggest another count."""
    cells = _cells_after(row, *label)
    cell = counted(row, cells, column)
    columns = [one for one in columns_of([*table.rows[-200:], row]) or () if one[0] >= label[1]]
    ends = [one[1] for one in columns if any(c.end == one[1] for r in table.rows[-200:] for c in r.cells)]
    if cell.end in ends and ends.index(cell.end) > column:
        raise Unread(
            f"a cell is blank in {row.shown}, so column {column + 1} has two meanings: give `heading`"
        )
    return cell


def _reading(
    line: ListingLine, cell: PrintedCell, table: ListingTable | None = None, *, alone: bool = False
) -> ListingReading:
    """A comma between digits parts two cells only where blanks part none."""
    if cell.doubt:
        raise Unread(f"{cell.doubt} in {line.shown}")
    if table and table.rows[1:] and line is table.rows[0] and line.words:
        second = table.rows[1]
        if not second.words and len(line.cells) == 1 < len(second.cells):
            raise Unread(f"{line.shown} may be a row of units: give `row`, which counts it as the first")
    if alone and re.fullmatch(
        r"[-+]?\d{1,3}[ '\xa0\u202f]\d{3}(?!\d).?", line.text[cell.start : cell.end + 5]
    ):
        raise Unread(f"the blank may mark thousands in {line.shown}: give `column`, or `characters`")
    gaps = [(a, line.text[a.end : b.start], b) for a, b in pairwise(line.cells)]
    commas = [
        (a, b) for a, gap, b in gaps if gap == "," and line.text[a.start : a.end].lstrip("+-").isdecimal()
    ]
    spaced = any(gap and "," not in gap for _, gap, _ in gaps)
    if any(
        (alone and cell in pair) or (spaced and not alone and pair[0].start <= cell.start) for pair in commas
    ):
        raise Unread(
            f'the comma may mark decimals or thousands in {line.shown}: for decimals, give decimal = ","'
        )
    return ListingReading(cell.value * (table.factor if table else 1), line.index, cell.start, cell.end)
