"""Reading a user's table, in stages.

1. The file becomes sheets of rows of cells: `markup` and `text`, or `workbook`.
2. Each sheet is parted into blocks, with their headings: `blocks`, `heading_rows`.
3. Each block's cells are put under their names: `columns`, `summaries`, `marks`.
4. The one block that suits the caller is chosen, here. A fault in another one does not matter.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

from tribo.errors import InputError, located, quoted
from tribo.files import PathLike, decode, guessed_code_page, read_bytes
from tribo.names import fold
from tribo.tables.blocks import Block, find_blocks
from tribo.tables.columns import table_of
from tribo.tables.headings import Names
from tribo.tables.sources import MAX_BYTES, SourceSheet
from tribo.tables.table import UserTable
from tribo.tables.text import text_sheet
from tribo.tables.workbook import Workbook, is_workbook

_MOST_LISTED = 6


@dataclass(frozen=True)
class _FoundTable:
    number: int  # on its sheet
    block: Block
    table: UserTable
    fault: InputError | None

    def __str__(self) -> str:
        names = ", ".join(column.name for column in self.table.columns)
        return f"{self.number} at line {self.first_line} ({quoted(names, 40)})"

    @property
    def first_line(self) -> int:
        return self.block.rows[0].line if self.block.rows else 1


def read_table(
    path: PathLike,
    expected: Collection[str] = (),
    *,
    sheet: str | None = None,
    data: bytes | None = None,
    block: int | None = None,
    encoding: str | None = None,
    suits: Callable[[UserTable], object] | None = None,
) -> UserTable:
    """Read delimited or aligned text, or a workbook.

    `expected` names columns that mark the heading row; without them it is the row of names above the
    numbers. Of several tables, that with the most of those names is taken, or that whose heading `suits`
    raises no `InputError` for. `data` is the file's content, where it was not read from `path`.
    """
    with located(file=path):
        data = read_bytes(path, MAX_BYTES) if data is None else data
        names = frozenset(map(fold, expected))
        unread: list[InputError] = []
        sheets = list(_sheets(data, names, sheet, encoding, unread))
        found = [one for each in sheets for one in _tables(str(path), each, names, block is None)]
        if not found:
            wanted = "row with the expected column names" if names else "rows of numbers"
            raise (
                unread[0]
                if unread
                else InputError(f"has no {wanted}" if any(s.rows for s in sheets) else "is empty")
            )
        chosen = _choose(found, block, suits)
        if chosen.fault:
            raise chosen.fault
    others = [one for one in found if one.block.sheet is chosen.block.sheet and one is not chosen]
    others = [one for one in others if len(one.table) > (0 if one.number > chosen.number else 2)]
    warnings = [
        *chosen.table.warnings,
        *(f"{error.field} {error.cause}, and is not used" for error in unread),
    ]
    if others and block is None:
        warnings.append(f"other blocks are not used: {_listed(others)}")
    if page := None if encoding or is_workbook(data) else guessed_code_page(data):
        warnings.append(
            f"the text is not Unicode, and is read as {page}; if that garbles it, give --encoding"
        )
    place = f"sheet {quoted(chosen.block.sheet.name)}" if chosen.block.sheet.name else ""
    return replace(
        chosen.table, warnings=tuple(f"{text[0].upper()}{text[1:]}." for text in warnings), place=place
    )


def sheet_names(path: PathLike, *, data: bytes | None = None) -> list[str]:
    """The visible sheets of a workbook that hold anything; a text file has none."""
    with located(file=path):
        data = read_bytes(path, MAX_BYTES) if data is None else data
        return (
            [one.name for one in _sheets(data, frozenset(), None, None, []) if one.rows]
            if is_workbook(data)
            else []
        )


def _sheets(
    data: bytes, names: Names, wanted: str | None, encoding: str | None, unread: list[InputError]
) -> Iterator[SourceSheet]:
    if not is_workbook(data):
        yield text_sheet(decode(data, encoding), names)
        return
    book = Workbook(data)
    for name in book.visible if wanted is None else [book.named(wanted)]:
        try:
            with located(field=f"sheet {quoted(name)}"):
                sheet = book.sheet(name)
        except InputError as error:
            unread.append(error)
        else:
            yield _as_text(sheet, names) or sheet


def _as_text(sheet: SourceSheet, names: Names) -> SourceSheet | None:
    """Delimited text that a spreadsheet opened into its first column."""
    if not sheet.rows or any(row.cells[1:] for row in sheet.rows):
        return None
    lines = {row.line: " ".join(row.cells[0].splitlines()) for row in sheet.rows}
    text = text_sheet("\n".join(lines.get(n + 1, "") for n in range(max(lines))), names)
    return replace(text, name=sheet.name) if all(row.cells[1:] for row in text.rows[-2:]) else None


def _tables(file: str, sheet: SourceSheet, names: Names, join: bool) -> Iterator[_FoundTable]:
    """Blocks keep their numbers whether or not they are joined, so that a part can be asked for."""
    numbered: list[tuple[int, Block]] = []
    blocks = find_blocks(sheet, names)
    for number, block in enumerate(blocks, 1):
        if join and block.resumes:
            numbered[-1][1].rows += block.rows
            numbered[-1][1].notes += block.notes
        else:
            numbered.append((number, block))
    for number, block in numbered:
        yield _FoundTable(number, block, *table_of(file, block, names))


def _choose(
    found: list[_FoundTable], number: int | None, suits: Callable[[UserTable], object] | None
) -> _FoundTable:
    if number is not None:
        if not any(one.number == number for one in found):
            raise InputError(f"has no block {number}; it has {_listed(found)}")
        found = [one for one in found if one.number == number]

    def merit(one: _FoundTable) -> tuple[int, bool, bool]:
        heading = one.block.heading
        return heading.expected if heading else 0, len(one.table) > 0, heading is not None

    suited = [one for one in found if len(found) == 1 or _suits(one.table, suits)]
    if not suited:  # the caller then says what the likeliest lacks
        return max(found, key=lambda one: (merit(one), len(one.table)))
    best = [one for one in suited if merit(one) == max(map(merit, suited))]
    if not any(one.block.heading and one.block.heading.expected for one in best):
        best = [one for one in best if len(one.table) > 1] or best  # settings above a table may look like one
    sheets = list(dict.fromkeys(one.block.sheet.name for one in best))
    if len(sheets) > 1:
        raise InputError(
            f"has a table on each of the sheets {', '.join(map(quoted, sheets))}: name one by --sheet"
        )
    if len(best) > 1:
        raise InputError(f"has several blocks that could be meant: {_listed(best)}; choose one by --block")
    return best[0]


def _suits(table: UserTable, suits: Callable[[UserTable], object] | None) -> bool:
    try:
        if suits:
            suits(table)
    except InputError:
        return False
    return True


def _listed(found: list[_FoundTable]) -> str:
    more = f" and {len(found) - _MOST_LISTED} more" if found[_MOST_LISTED:] else ""
    return ", ".join(map(str, found[:_MOST_LISTED])) + more
