"""Finding the row of names, and the row of units, among the lines above a block's numbers."""

from __future__ import annotations

import itertools
import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tribo.names import fold
from tribo.tables.cells import COMMENT, is_figure, is_word
from tribo.tables.headings import Names, count_names, is_units, split_heading, uncommented
from tribo.tables.sources import SPACES, SourceRow, SourceSheet, trimmed
from tribo.tables.text import other_splits, split_line

_REACH = 12  # lines above the numbers
_SETTING = re.compile(r"(?:\w+\s+)?[\w.]+\s*=")
_TIME = re.compile(r"t|.*(?:time|zeit|duration|life|period).*", re.IGNORECASE)
_NUMBERED = re.compile(r"(?:sig(?:nal)?|col(?:umn)?) ?([0-9]{1,3})[\s:=,;]+(.+)", re.IGNORECASE)
_DECLARATION = re.compile(r"(?:variables|columns|fields)\s*[=:](.*)", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    """The cells of the row of `names`, and of the row of `units` if there is one."""

    names: list[str]
    units: list[str]
    first_line: int
    last_line: int
    width: int  # with the empty cells at its end
    expected: int = 0  # how many of the names were expected
    loose: bool = False  # a comment, or words parted by spaces: any remark could look like it

    def holds(self, row: SourceRow) -> bool:
        return self.first_line <= row.line <= self.last_line

    def same_as(self, other: Heading) -> bool:
        return self.names == other.names and self.units in ([], other.units)

    def could_be_remark(self, before: Heading) -> bool:
        """Whether nothing marks it as a new heading: no unit, and no name that the one `before` has."""
        names, units = zip(*map(split_heading, self.names), strict=True)
        shared = {fold(name) for name in names} & {fold(split_heading(cell)[0]) for cell in before.names}
        return self.loose and not (self.units or any(units) or shared)


def heading_of_names(sheet: SourceSheet, index: int, names: Names) -> Heading | None:
    """The heading that starts at this row, if the row holds any of the expected names."""
    row, *below = sheet.rows[index : index + 4]
    width = next((len(one.cells) for one in below if any(map(is_figure, one.cells))), 0)
    splits = [row.cells]
    if (cells := _declared(sheet, ahead := sheet.rows[index : index + 500])) and count_names(cells, names):
        last = next((one for one, after in itertools.pairwise(ahead) if is_figure(after.cells[0])), row)
        return Heading(cells, [], row.line, last.line, len(cells), count_names(cells, names))
    if count_names(row.cells, names) < len(row.cells):
        splits += (cells for cells in other_splits(sheet, row) if len(cells) == width > 1)
    cells = max(splits, key=lambda cells: (count_names(cells, names), len(cells) == width))
    if not (count := count_names(cells, names)):
        return None
    units = _units(sheet, below[0], cells, below[1].cells if below[1:] else []) if below else []
    last = below[0] if units else row
    return Heading(cells, units, row.line, last.line, row.width if cells is row.cells else len(cells), count)


def heading_of_units(sheet: SourceSheet, index: int, before: Heading) -> Heading | None:
    """The heading `before` with new units, if this row among its numbers is another row of units."""
    row, *below = sheet.rows[index : index + 2]
    units = _units(sheet, row, before.names, below[0].cells) if before.units and below else []
    if [bool(unit) for unit in units] != [bool(unit) for unit in before.units] or not units:
        return None
    return replace(before, units=units, first_line=row.line, last_line=row.line)


def heading_above(
    sheet: SourceSheet, above: Sequence[SourceRow], rows: Sequence[SourceRow]
) -> Heading | None:
    """The nearest line above with a name for each column; or that above it, if the nearest gives units."""
    widths = [len(row.cells) for row in rows[:200]]
    numbers = max(place for place, cell in enumerate(rows[0].cells) if is_figure(cell)) + 1
    usual = {
        statistics.mode(widths),
        max(widths),
        min(numbers + 1, max(widths)),
    }  # a remark may be many words
    for index, row in enumerate(above):
        if (cells := _declared(sheet, above[index:])) and len(cells) in usual:
            return Heading(cells, [], row.line, above[-1].line, len(cells))
    near = above[-_REACH:]
    found = []
    for index, row in enumerate(near):
        for misfit, cells in _namings(sheet, row, usual, rows[0]):
            units = _units(sheet, near[index + 1], cells, rows[0].cells) if near[index + 1 :] else []
            loose = sheet.delimiter == SPACES or cells is not row.cells or bool(COMMENT.match(row.cells[0]))
            width = row.width if cells is row.cells else len(cells)
            heading = Heading(cells, units, row.line, near[index + bool(units)].line, width, loose=loose)
            only_units = all(re.fullmatch(r"[\[(].*[\])]|-?", uncommented(cell)) for cell in cells)
            doubt = only_units, misfit, bool(_SETTING.match(" ".join(cells))), any(map(is_figure, cells))
            found.append(
                ((*doubt, -heading.last_line if not units else -near[-1].line, not units, -index), heading)
            )
    best = min(found, key=lambda pair: pair[0])[1] if found else None
    listed = _listed(sheet, above)
    if len(listed) in usual and (not best or best.last_line < above[-1].line or best.first_line in listed):
        return Heading(list(listed.values()), [], min(listed), above[-1].line, len(listed))
    return best


def _listed(sheet: SourceSheet, rows: Sequence[SourceRow]) -> dict[int, str]:
    """Names that stand a line each, after their column's number, by their lines: ``Column 1: Time (s)``."""
    lines = {row.line: uncommented(sheet.lines[row.line - 1].strip()) for row in rows if sheet.lines}
    found = {line: match for line, text in lines.items() if (match := _NUMBERED.fullmatch(text))}
    in_order = [int(match[1]) for match in found.values()] == list(range(1, len(found) + 1))
    return {line: match[2] for line, match in found.items()} if in_order else {}


def _namings(
    sheet: SourceSheet, row: SourceRow, widths: set[int], first: SourceRow
) -> Iterator[tuple[int, list[str]]]:
    """The best parting of a row into names, and how ill it fits the numbers: 0 where each has its name."""
    numeric = [place for place, cell in enumerate(first.cells) if is_figure(cell)]

    def unnamed(cells: list[str]) -> int:
        return sum(place >= len(cells) or not cells[place] for place in numeric)

    under = [row.cells[place] for place in numeric if place < len(row.cells)]
    if not any(map(is_word, row.cells)) or (any(map(is_figure, under)) and not any(map(is_word, under))):
        return  # a row of data with a gap in it
    if row.cells[-1].endswith("="):
        return  # the name of the whole matrix: ans =
    delimited = sheet.delimiter != SPACES
    if delimited and len(row.cells) >= min(widths) and unnamed(row.cells) <= (not row.cells[0]):
        yield 0, row.cells
        return
    splits = [row.cells, *other_splits(sheet, row)]
    splits = splits if delimited else [*splits[1:], row.cells]
    if fitting := next((cells for cells in splits if len(cells) in widths and not unnamed(cells)), None):
        yield 0, fitting
    elif (delimited and len(list(filter(None, row.cells))) > 1) or (
        not delimited and len(row.cells) > 1 and min(abs(len(row.cells) - width) for width in widths) == 1
    ):
        yield 1, row.cells


def _units(sheet: SourceSheet, row: SourceRow, names: list[str], below: list[str]) -> list[str]:
    """The row's cells, if it gives the units of `names`. A name merged over both rows is not its own unit."""
    splits = [row.cells]
    if sheet.delimiter == SPACES or row.width == 1:
        splits = [
            cells for cells in (row.cells, *other_splits(sheet, row)) if len(cells) == len(names)
        ] + splits
        if (
            "\t" in (line := sheet.lines[row.line - 1] if sheet.lines else "")
            and line.count("\t") == len(names) - 1
        ):
            splits.insert(0, [cell.strip() for cell in line.split("\t")])
    for cells in splits:
        own = ["" if names[place : place + 1] == [cell] else cell for place, cell in enumerate(cells)]
        if any(
            c == "t" or (c == "h" and not _TIME.fullmatch(name))
            for c, name in zip(own[:1], names, strict=False)
        ):
            continue  # these are names under a title, not tonnes and hours
        if sheet.delimiter == SPACES and len(own) == 1 < len(names) and '"' in own[0]:
            continue
        if is_units(own, below if len(own) == len(names) or sheet.delimiter != SPACES else ["0"]):
            return own
    return []


def _declared(sheet: SourceSheet, rows: Sequence[SourceRow]) -> list[str] | None:
    """The names in a statement such as ``VARIABLES = "h", "load"``, which may run on, a name to a line."""
    lines = (uncommented(sheet.lines[row.line - 1].strip()) for row in rows if sheet.lines)
    if not (match := _DECLARATION.fullmatch(next(lines, ""))):
        return None
    text = match[1]
    for line in lines:
        if not line.startswith('"'):
            break
        text += " " + line
    return re.findall(r'"([^"]*)"', text) or trimmed(split_line(text, "," if "," in text else SPACES))
