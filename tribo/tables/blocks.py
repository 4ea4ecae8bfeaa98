"""Finding the blocks of a sheet: runs of rows under one heading, apart from the titles and notes around.

Where the caller expects certain names, a block starts at a row of them, and its rows may hold anything.
Otherwise a block is a run of rows of numbers, and its heading is looked for above it.
"""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from tribo.errors import InputError
from tribo.tables.cells import COMMENT, is_figure, is_no_value, is_word, looks_numeric
from tribo.tables.heading_rows import Heading, heading_above, heading_of_names, heading_of_units
from tribo.tables.headings import Names, is_units, split_heading
from tribo.tables.sources import SPACES, SourceRow, SourceSheet
from tribo.units import split_number

_PATTERN_ROWS = 20  # the first rows show which columns hold numbers


@dataclass
class Block:
    """`notes` are the lines among and below its rows that are none of them."""

    sheet: SourceSheet
    heading: Heading | None
    rows: list[SourceRow] = field(default_factory=list)
    notes: list[SourceRow] = field(default_factory=list)
    numeric: set[int] = field(default_factory=set)
    resumes: bool = False  # whether it is the rest of the block before, as on a new page
    _votes: Counter[int] = field(default_factory=Counter)

    def add(self, row: SourceRow) -> None:
        if len(self.rows) < _PATTERN_ROWS:
            self._votes.update(
                {place: is_figure(cell) - is_word(cell) for place, cell in enumerate(row.cells)}
            )
            self.numeric = {place for place, votes in self._votes.items() if votes > 0}
        self.rows.append(row)

    def plainly_holds(self, row: SourceRow) -> bool:
        """The quick answer for most rows of a long table: like the last, and with digits at both ends."""
        alike = len(self.rows) >= _PATTERN_ROWS and row.width == self.rows[-1].width
        return alike and row.cells[0][:1].isdigit() and row.cells[-1][-1].isdigit()

    def tally(self, row: SourceRow) -> tuple[int, int]:
        """In the columns of numbers, how many of the row's cells are in place, and how many are words."""
        cells = [cell for place, cell in enumerate(row.cells) if cell and place in self.numeric]
        words = sum(is_word(cell) and not re.fullmatch(r"[-+.,]?[0-9]\S*", cell) for cell in cells)
        return len(cells) - words, words


def find_blocks(sheet: SourceSheet, names: Names) -> list[Block]:
    return _by_names(sheet, names) if names else _by_numbers(sheet, 2) or _by_numbers(sheet, 1)


def _by_names(sheet: SourceSheet, names: Names) -> list[Block]:
    blocks: list[Block] = []
    closed = False
    for index, row in enumerate(sheet.rows):
        block = blocks[-1] if blocks else None
        if block and not closed and block.plainly_holds(row):
            block.rows.append(row)
            continue
        known = block.heading if block else None
        if known and row.line <= known.last_line:
            continue
        figures = any(map(is_figure, row.cells))
        heading = None if figures and block and block.rows else heading_of_names(sheet, index, names)
        if known and not (heading or figures or closed):
            heading = heading_of_units(sheet, index, known)
        if heading and (
            not known or heading.expected >= min(2, known.expected + figures) or (closed and not figures)
        ):
            blocks.append(Block(sheet, heading, resumes=bool(known and heading.same_as(known))))
            closed = False
        elif block and known and not _is_comment(row, len(known.names), sheet):
            closed = closed or (not figures and _starts_other_table(block, index))
            if closed or _is_note(block, index, len(known.names)):
                block.notes.append(row)
            else:
                block.add(row)
    return blocks


def _starts_other_table(block: Block, index: int) -> bool:
    """A row of other names: it stands apart, and the row under it is none of this table's."""
    row, *below = block.sheet.rows[index : index + 2]
    words, filled = block.tally(row)[1], list(filter(None, row.cells))
    if not words or len(set(filled)) < max(len(filled), 2):
        return False
    if sum(bool(split_heading(cell)[1]) for cell in filled) > 1:
        return True
    if not block.sheet.gap_before(index) and block.rows[-1] is block.sheet.rows[index - 1]:
        return bool(below) and len(row.cells) == len(below[0].cells) != block.rows[-1].width
    if below and below[0].width == block.rows[-1].width and block.tally(below[0]) == (len(block.numeric), 0):
        return words == len(block.numeric) > 1 and len(row.cells) >= len(below[0].cells)
    return True


def _is_note(block: Block, index: int, width: int) -> bool:
    """A remark or a subtitle. A lone label is not one: its row may mean to leave every other cell empty."""
    sheet, row = block.sheet, block.sheet.rows[index]
    if sheet.delimiter == SPACES:
        fitting, words = block.tally(row)
        return words > fitting or (words > 0 and len(row.cells) != width and not is_figure(row.cells[-1]))
    if any(row.cells[:-1]) or not is_word(text := row.cells[-1]):
        return False
    if len(text.split()) > 3 or re.search(r"\w[:=](?: |$)|^\[.*\]$", text):
        return True
    if width == 1:
        return False
    bare = sheet.delimiter is not None and row.width == 1
    misplaced = block.tally(row)[1] > 0 and len(row.cells) == 1
    return (
        misplaced
        or (bare and " " in text)
        or (bool(block.rows) and len(row.cells) == 1 and sheet.gap_before(index))
    )


def _by_numbers(sheet: SourceSheet, least: int) -> list[Block]:
    """A block starts at a row with `least` numbers or more; a setting such as "Gap, 1 mm" has one."""
    runs: list[tuple[list[SourceRow], Block]] = []
    above: list[SourceRow] = []
    for index, row in enumerate(sheet.rows):
        block = runs[-1][1] if runs and not above else None
        if block and block.plainly_holds(row):
            block.rows.append(row)
        elif _is_comment(row, len(runs[-1][1].rows[0].cells) if runs else len(row.cells), sheet):
            above.append(row)
        elif block and _belongs(block, row, sheet.gap_before(index)):
            block.add(row)
        elif _starts(row, least):
            runs.append((above, Block(sheet, None)))
            runs[-1][1].add(row)
            above = []
        elif runs and _lacks_cells(runs[-1][1], row) and all(COMMENT.match(one.cells[0]) for one in above):
            runs[-1][1].add(row)
            above = []
        else:
            above.append(row)
    blocks: list[Block] = []
    for between, block in runs:
        _head(block, between, blocks[-1] if blocks else None)
        blocks.append(block)
    if blocks:
        blocks[-1].notes += [row for row in above if not COMMENT.match(row.cells[0])]
    return blocks


def _lacks_cells(block: Block, row: SourceRow) -> bool:
    """Whether a line of text is a row of the block, though with too few numbers to start one."""
    fitting, words = block.tally(row)
    return row.width == block.rows[-1].width > 0 and fitting > 0 and not words


def _starts(row: SourceRow, least: int) -> bool:
    figures = [cell for cell in row.cells if is_figure(cell)]
    if len(figures) < least or any(cell.endswith("=") for cell in row.cells):
        return False
    return set(figures) != {"1"} or not is_units(row.cells, ["0"] * len(row.cells))


def _belongs(block: Block, row: SourceRow, apart: bool) -> bool:
    """A row with one bad cell still belongs, so that it is refused and not passed over."""
    fitting, words = block.tally(row)
    if apart and (row.width != block.rows[-1].width or (fitting < 2 and is_word(row.cells[0]))):
        return False
    if words and block.sheet.delimiter == SPACES and is_word(row.cells[0]) and 0 in block.numeric:
        fitting *= row.width == block.rows[-1].width  # a title with a number in it
    return fitting >= max(words, 1) and not (words and row.cells[0].endswith((":", "=")))


def _head(block: Block, above: list[SourceRow], before: Block | None) -> None:
    """Give a run its heading: one of the lines above it, or else that of the run before."""
    sheet, rows = block.sheet, block.rows
    heading = heading_above(sheet, above, rows)
    if (
        not heading
        and not (before and before.rows[-1].width == rows[0].width)
        and rows[1:]
        and any(is_word(a) and is_figure(b) for a, b in zip(rows[0].cells, rows[1].cells, strict=False))
    ):
        heading = heading_above(sheet, rows[:1], rows[1:])  # some names look like numbers: t, 20 C, 40 C
        block.rows = rows = rows[1:] if heading else rows
    if before and (above or rows[0].width == before.rows[-1].width):
        alike = block.numeric == before.numeric or rows[0].width == before.rows[-1].width
        goes_on = alike and _goes_on(before.rows, rows)
        old = before.heading
        if heading and old and alike and heading.could_be_remark(old):
            heading = None if goes_on or above[0].line == before.rows[-1].line + 1 else heading
        if alike and (not heading or (old and heading.same_as(old))):
            remarks = [
                row
                for row in above
                if not COMMENT.match(row.cells[0]) and not (heading and heading.holds(row))
            ]
            block.resumes = goes_on or not remarks
            heading = heading or old
    block.heading = heading
    for row in reversed(above):  # rows with a gap in them, which could not start the run
        if (
            (heading and heading.holds(row))
            or _is_comment(row, row.width, sheet)
            or not _belongs(block, row, False)
        ):
            break
        if heading:
            rows.insert(0, row)
    if before and (block.resumes or not heading or heading is before.heading):
        before.notes += [
            row
            for row in above
            if row.line < rows[0].line
            and not COMMENT.match(row.cells[0])
            and not (heading and heading.holds(row))
        ]


def _goes_on(before: Sequence[SourceRow], after: Sequence[SourceRow]) -> bool:
    """Whether the first column of numbers keeps rising, or falling, from one run into the next."""
    try:
        firsts = [next(filter(looks_numeric, row.cells), "") for row in (*before[-3:], *after[:2])]
        numbers = [split_number(cell, "," if "," in cell else None)[0] for cell in firsts]
    except InputError:
        return False
    return {(b > a) - (b < a) for a, b in itertools.pairwise(numbers)} in ({1}, {-1})


def _is_comment(row: SourceRow, width: int, sheet: SourceSheet) -> bool:
    """A row that starts with # is data if it fills the table, as a label "#2" or an error "#N/A" does."""
    first = row.cells[0]
    mark = COMMENT.match(first)
    if not mark or is_no_value(first):
        return False
    if (
        sheet.delimiter == SPACES
        or len(row.cells) == 1 < width
        or (looks_numeric(first[mark.end() :]) and mark[0][-1] == " ")
    ):
        return True
    prose = mark[0][-1] == " " or mark.end() == len(first)
    return prose and not (len(row.cells) == width and any(map(looks_numeric, row.cells[1:])))
