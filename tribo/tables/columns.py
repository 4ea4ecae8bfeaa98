"""From a block to a table: putting each cell under its name, or refusing where that would be a guess."""

from __future__ import annotations

import re
from collections.abc import Sequence

from tribo.errors import InputError, quoted
from tribo.names import fold
from tribo.tables.blocks import Block
from tribo.tables.cells import UNSAVED, is_figure, is_word
from tribo.tables.heading_rows import Heading
from tribo.tables.headings import Names, bare_unit, expected_heading, split_heading
from tribo.tables.marks import with_decimal_marks
from tribo.tables.sources import SPACES, SourceRow, SourceSheet, refuse_size
from tribo.tables.summaries import without_summaries
from tribo.tables.table import TableColumn, UserTable
from tribo.tables.text import ALIGNED_CELL

_CAPTION = re.compile(r".*:|[#%!]")
_REMARKS = re.compile(r".*(?:remark|comment|note|status|message|descri).*", re.IGNORECASE)


def table_of(file: str, block: Block, names: Names) -> tuple[UserTable, InputError | None]:
    """The table, and why its rows cannot be trusted. That matters only if it is the table that is used."""
    sheet = block.sheet
    rows, summaries = without_summaries(block.rows)
    warnings = [
        f"line {row.line} ({quoted(next(filter(None, row.cells)))}) sums up other rows, and is left out"
        for row in summaries[:10]
    ]
    if block.notes:
        first, text = block.notes[0].line, quoted(" ".join(filter(None, block.notes[0].cells)), 30)
        more = f" and {len(block.notes) - 1} more lines are" if block.notes[1:] else " is"
        warnings.append(f"line {first} ({text}){more} no part of the table, and left out")
    heading = block.heading or _numbered(rows)
    titles, units = _titles(heading, rows, sheet)
    fault = None
    try:
        refuse_size(len(rows), len(titles))
        _refuse_shifted(titles, units, rows, names)
        units = _placed_units(sheet, heading, titles, units)
        rows = _fitted(sheet, heading, titles, rows, names, warnings)
    except InputError as error:
        fault, rows = error, rows[:3]
    named = [place for place, title in enumerate(titles) if split_heading(title)[0]]
    if len(named) < max((len(row.cells) for row in rows), default=0):  # a note beside the table is no row
        rows = [row for row in rows if any(place < len(row.cells) and row.cells[place] for place in named)]
    margin = min(
        [*named[:1], *(next(p for p, cell in enumerate(row.cells) if cell) for row in rows[:5])], default=0
    )
    plain = {fold(split_heading(title)[0]) for title in titles}
    columns = []
    for place in named:
        cells = [row.cells[place] if place < len(row.cells) else "" for row in rows]
        name, unit = split_heading(titles[place])
        if (found := names and expected_heading(titles[place], names)) and fold(found[0]) not in plain:
            name, unit = found
        below = "".join(units[place : place + 1])
        columns.append(_column(name, bare_unit(unit), below, cells, place - margin + 1, sheet))
    marked = with_decimal_marks(columns, sheet.delimiter)
    lines = [row.line for row in rows]
    return UserTable(file, marked, lines, tuple(warnings), hides_errors=sheet.hides_errors), fault


def _numbered(rows: Sequence[SourceRow]) -> Heading:
    width = max(len(row.cells) for row in rows)
    margin = min(next(place for place, cell in enumerate(row.cells) if cell) for row in rows)
    return Heading([""] * margin + [f"column {n + 1}" for n in range(width - margin)], [], 0, 0, width)


def _column(
    name: str, unit: str, below: str, cells: list[str], number: int, sheet: SourceSheet
) -> TableColumn:
    below = "" if re.fullmatch("#? ?units?:?", below, re.IGNORECASE) else bare_unit(below)
    fault = ""
    if unit and below and fold(re.sub("[*/·]", "", unit)) == fold(re.sub("[*/·]", "", below)) and "_" in unit:
        unit = below  # N_m above N/m
    if unit and below not in ("", unit):
        if re.fullmatch("t|f|w|ω|τ", unit):  # E(t) is a name
            name, unit = f"{name}({unit})", ""
        else:
            fault = f"has two units, {quoted(unit)} and {quoted(below)}"
    if sheet.delimiter is None and (unsaved := next((c for c in cells if c.startswith(UNSAVED)), None)):
        fault = (
            f"cell {unsaved.removeprefix(UNSAVED)} holds a formula with no saved value: "
            "open the workbook in a spreadsheet, recalculate it and save it"
        )
    return TableColumn(name, unit or below, cells, number=number, fault=fault)


def _titles(heading: Heading, rows: Sequence[SourceRow], sheet: SourceSheet) -> tuple[list[str], list[str]]:
    """The names and units, moved where the heading has a caption in front or the rows have an index."""
    titles, units = heading.names, heading.units
    longest = max((len(row.cells) for row in rows), default=0)
    if (
        longest == len(titles) - 1
        and _CAPTION.fullmatch(titles[0])
        and all(is_figure(row.cells[0]) for row in rows)
    ):
        return titles[1:], units[1:] if len(units) > longest else units
    if (
        sheet.delimiter not in (None, ",")
        and rows
        and {len(row.cells) for row in rows} == {heading.width + 1}
    ):
        firsts = [row.cells[0] for row in rows]
        counted = any(firsts == [str(n + start) for n in range(len(rows))] for start in (0, 1))
        if counted and rows[1:] and all(is_figure(row.cells[-1]) for row in rows):
            return ["", *titles], units and ["", *units]
    return titles, units


def _refuse_shifted(titles: list[str], units: list[str], rows: Sequence[SourceRow], names: Names) -> None:
    """Numbers under the one name with no unit, and none under the last: a caption shifts the names."""
    lacking = len(units) == len(titles) and not units[0] and all(units[1:]) and len(titles[0]) > 2
    if not lacking or not rows or expected_heading(titles[0], names):
        return
    firsts = [row.cells[0] for row in rows]
    if (
        all(len(row.cells) == len(titles) - 1 for row in rows)
        and all(map(is_figure, firsts))
        and not "".join(firsts).isdigit()
    ):
        cause = f"has no cell under {quoted(titles[-1])}: if {quoted(titles[0])} names no column, remove it"
        raise InputError(cause, field=f"line {rows[0].line}")


def _placed_units(sheet: SourceSheet, heading: Heading, titles: list[str], units: list[str]) -> list[str]:
    if sheet.delimiter != SPACES or len(units) in (0, len(titles)):
        return units
    placed = _by_position(
        sheet.lines[heading.last_line - 1], sheet.lines[heading.first_line - 1], len(titles)
    )
    if placed is None:
        cause = "has not one unit for each column: write - under a column with none"
        raise InputError(cause, field=f"line {heading.last_line}")
    return placed


def _fitted(
    sheet: SourceSheet,
    heading: Heading,
    titles: list[str],
    rows: list[SourceRow],
    names: Names,
    warnings: list[str],
) -> list[SourceRow]:
    """The rows, each with its cells under the right names. A workbook's cells cannot slip."""
    width = len(titles)
    odd = [row for row in rows if row.width < width or len(row.cells) > max(width, heading.width)]
    if sheet.delimiter is None or not odd:
        return rows
    lasts = [row.cells[-1] for row in rows if len(row.cells) == width]
    remarks = _REMARKS.fullmatch(titles[-1]) is not None or (bool(lasts) and all(map(is_word, lasts)))
    short = [row for row in odd if row.width < width - remarks]
    wanted = [bool(names and expected_heading(title, names)) for title in titles]
    spare = all(row.width == sum(wanted) for row in short) and all(
        wanted[: sum(wanted)]
    )  # only the unwanted lack
    if len(short) == len(rows) and not spare and all(is_figure(row.cells[0]) for row in rows):
        cause = f"has {rows[0].width} cells under {width} names, and no row has enough: which is missing?"
        raise InputError(f"{cause} Remove its name, or leave its cells empty", field=f"line {rows[0].line}")
    if sheet.delimiter == SPACES:
        full = next((sheet.lines[row.line - 1] for row in rows if row.width == width), "")
        mended = {row.line: _aligned(sheet, row, width, full, remarks) for row in odd}
        rows = [mended.get(row.line, row) for row in rows]
    for row in odd if sheet.delimiter != SPACES else ():
        if len(row.cells) > width and any(map(is_figure, row.cells[width - remarks : width + 1])):
            hint = "; with decimal commas or 1,000, part the columns by semicolons" * (sheet.delimiter == ",")
            raise InputError(
                f"has {len(row.cells)} cells under {width} names{hint}", field=f"line {row.line}"
            )
    if short:
        more = f" and {len(short) - 1} more" if short[1:] else ""
        how = "those that it leaves blank" if sheet.delimiter == SPACES else "the last"
        warnings.append(f"line {short[0].line}{more}: fewer cells than names, so {how} are read as empty")
    return rows


def _aligned(sheet: SourceSheet, row: SourceRow, width: int, full: str, remarks: bool) -> SourceRow:
    """Spaces part the words of a label as they do columns, and show an empty cell only by its place."""
    line = sheet.lines[row.line - 1]
    cells: list[str] | None = re.split(r"\s{2,}|\t", line.strip())
    if len(cells or ()) != width:
        if row.width < width:
            cells = row.cells if remarks and row.width == width - 1 else _by_position(line, full, width, True)
        elif is_word(row.cells[width - remarks]):
            cells = [*row.cells[: width - remarks], " ".join(row.cells[width - remarks :])]
        else:
            cells = None
    if cells is None:
        raise InputError(f"has {row.width} cells under {width} names", field=f"line {row.line}")
    return SourceRow(row.line, cells, width)


def _by_position(line: str, model: str, width: int, flush: bool = False) -> list[str] | None:
    """Each cell of `line`, put in the one column of `model` that it overlaps, or else is `flush` with."""
    line, model = (
        re.sub("^ *[#%!]", lambda mark: " " * len(mark[0]), one).expandtabs() for one in (line, model)
    )
    spans = [cell.span() for cell in re.finditer(r"\S+(?: \S+)*", model)]
    spans = spans if len(spans) == width else [cell.span() for cell in ALIGNED_CELL.finditer(model)]
    cells = [""] * width
    for cell in re.finditer(r"\S+", line):
        under = [
            place
            for place, (start, end) in enumerate(spans)
            if (
                start == cell.start() or end == cell.end()
                if flush
                else start < cell.end() and cell.start() < end
            )
        ]
        if len(spans) != width or len(under) != 1 or cells[under[0]]:
            return None
        cells[under[0]] = cell[0]
    return cells
