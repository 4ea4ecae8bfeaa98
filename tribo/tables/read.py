"""Finding the table in a user's file: its delimiter, heading, units and decimal mark."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Iterable

from tribo.errors import InputError, located, quoted
from tribo.files import PathLike, decode, read_bytes
from tribo.names import fold
from tribo.tables.marks import looks_numeric, with_decimal_marks
from tribo.tables.sources import MAX_BYTES, SPACES, Row, refuse_size, text_rows
from tribo.tables.table import TableColumn, UserTable
from tribo.tables.workbook import workbook_sheets

_SAMPLE_ROWS = 200
_NAME_AND_UNIT = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))", re.DOTALL)
_NO_VALUE = ("nan", "inf", "-inf", "infinity", "-infinity", "na", "n/a", "null", "true", "false")


def read_table(
    path: PathLike, expected: Collection[str] = (), *, sheet: str | None = None, data: bytes | None = None
) -> UserTable:
    """Read CSV, TSV, aligned text or xlsx.

    `expected` names columns that mark the heading row; without them it is the row of names above the first
    numbers. `data` is the file's content, where it was not read from `path`.
    """
    with located(file=path):
        data = read_bytes(path, MAX_BYTES) if data is None else data
        names = {fold(name) for name in expected}
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("is an old-style or password-protected workbook: save it as xlsx or CSV")
        if data.startswith(b"PK\x03\x04"):
            return _table(str(path), _pick_sheet(workbook_sheets(data), names, sheet), names, None)
        text = decode(data)
        declared = re.match(r'"?sep=(.)"?\s*\n', text, re.IGNORECASE)
        delimiter = declared[1] if declared else _delimiter(text, names)
        return _table(str(path), text_rows(text, delimiter), names, delimiter)


def sheet_names(path: PathLike, *, data: bytes | None = None) -> list[str]:
    """The visible sheets of a workbook that hold anything; a text file has none."""
    with located(file=path):
        data = read_bytes(path, MAX_BYTES) if data is None else data
        sheets = workbook_sheets(data) if data.startswith(b"PK\x03\x04") else {}
        return [name for name, rows in sheets.items() if rows]


def _split_heading(cell: str) -> tuple[str, str]:
    cell = " ".join(cell[:500].lstrip("#").split())
    match = _NAME_AND_UNIT.fullmatch(cell)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (cell, "")


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _heading_row(rows: list[Row], names: set[str]) -> int | None:
    """The index of the row of names."""
    matches = [len({fold(_split_heading(cell)[0]) for cell in cells} & names) for _, cells in rows]
    if any(matches):
        return matches.index(max(matches))
    if names:
        return None
    counts = [sum(map(looks_numeric, cells)) for _, cells in rows]
    usual = max(set(counts) - {0}, key=lambda count: (counts.count(count), count), default=0)
    first = next((i for i, count in enumerate(counts) if usual and count >= usual), 0)
    while first > 1 and counts[first - 1] and not _is_units(rows[first - 1][1], rows[first][1]):
        first -= 1  # a row of data with a gap in it
    if first == 0:
        return None
    above = rows[first - 2][1] if first > 1 else []
    last = rows[first - 1][1]
    two_rows = _filled(above) >= max(2, _filled(last), usual) and not any(map(looks_numeric, above))
    return first - 2 if two_rows and _is_units(last, rows[first][1]) else first - 1


def _is_units(cells: list[str], below: list[str]) -> bool:
    """Whether a row under the names gives their units, to judge by it and the row `below` it."""
    from tribo.units.convert import is_unit

    cells = [cell.lstrip("#").strip() for cell in cells]
    if any((looks_numeric(cell) and cell != "1") or cell.lower() in _NO_VALUE for cell in cells):
        return False
    if any(re.match(r"\w+ ?[\[(]", cell) for cell in cells):
        return False  # a name with its unit, though pint can read "t (s)" as a unit too
    words = [cell for cell in cells if cell not in ("", "1")]
    for cell, under in itertools.zip_longest(cells, below, fillvalue=""):
        is_word = under[:1].isalpha() and under.lower() not in _NO_VALUE
        if cell[:1].isalpha() and (is_word or not below):
            return False  # a label such as A, which is no ampere
        if re.match(r"[+-]?[0-9.,]+(?![0-9.,/])", cell) and cell != "1":
            return False
    known = sum(cell[0] in "[(" or cell in "-–—" or is_unit(cell) for cell in words)
    return bool(words) and 2 * known >= len(words)


def _delimiter(text: str, names: set[str]) -> str:
    """The delimiter under which the start of the file shows the most names, and then the most numbers."""

    def score(delimiter: str) -> tuple[int, int]:
        try:
            rows = list(itertools.islice(text_rows(text[:200_000], delimiter), _SAMPLE_ROWS))
        except InputError:
            return 0, 0
        cells = [cell for _, row in rows for cell in row]
        numbers = sum(map(looks_numeric, cells)) if any(row[1:] for _, row in rows) else 0
        return len({fold(_split_heading(cell)[0]) for cell in cells} & names), numbers

    scores = {delimiter: score(delimiter) for delimiter in "\t;|,"}
    best = max(scores, key=scores.__getitem__)
    aligned = score(SPACES)
    if scores[best][0]:
        return SPACES if aligned[0] > scores[best][0] else best
    # Aligned columns with decimal commas also split at commas, into fewer numbers.
    return SPACES if aligned > scores[best] and (best == "," or names or not scores[best][1]) else best


def _pick_sheet(sheets: dict[str, list[Row]], names: set[str], wanted: str | None) -> list[Row]:
    if wanted is not None:
        if wanted not in sheets:
            raise InputError(f"has no sheet {quoted(wanted)}; it has {', '.join(map(quoted, sheets))}")
        return sheets[wanted]
    found = {}
    for name, rows in sheets.items():
        start = _heading_row(rows[:_SAMPLE_ROWS], names)
        if start is not None:
            found[name] = len({fold(_split_heading(cell)[0]) for cell in rows[start][1]} & names)
    best = [name for name, count in found.items() if count == max(found.values())]
    if len(best) > 1:
        raise InputError(
            f"has a table on each of the sheets {', '.join(map(quoted, best))}: keep or name one"
        )
    return sheets[best[0]] if best else next(iter(sheets.values()), [])


def _table(file: str, source: Iterable[Row], names: set[str], delimiter: str | None) -> UserTable:
    rest = (row for row in source if not _is_rule(row[1]))
    sample = list(itertools.islice(rest, _SAMPLE_ROWS))
    if not sample:
        raise InputError("is empty")
    start = _heading_row(sample, names)
    if start is None:
        wanted = "with the expected column names" if names else "of column names above rows of numbers"
        raise InputError(f"has no row {wanted} among its first {_SAMPLE_ROWS}")
    top = sample[start][1]
    headings = [_split_heading(cell) for cell in top]
    body = sample[start + 1 :]
    if body and _is_units(body[0][1], body[1][1] if body[1:] else []):
        units = [
            re.sub(r"^\[(.*)\]$|^\((.*)\)$", r"\1\2", cell.lstrip("#").strip()) for cell in body.pop(0)[1]
        ]
        if delimiter == SPACES and len(units) != len(headings):
            raise InputError("has fewer units than columns: write - under a column with none")
        units += [""] * len(headings)
        for (name, unit), below in zip(headings, units, strict=False):
            if unit and below not in ("", "-", unit):
                raise InputError(
                    f"has two units, {quoted(unit)} and {quoted(below)}", field=f"column {quoted(name)}"
                )
        headings = [
            (name, unit or below.strip()) for (name, unit), below in zip(headings, units, strict=False)
        ]

    columns: list[list[str]] = [[] for _ in headings]
    lines: list[int] = []
    for line, cells in itertools.chain(body, rest):
        if cells == top or _is_comment(cells, len(top), delimiter):
            continue
        if not looks_numeric(cells[-1]) and [_split_heading(cell)[0] for cell in cells] == [
            name for name, _ in headings
        ]:
            raise InputError("starts a second table, with other units: keep one", field=f"line {line}")
        if len(cells) > len(headings) or (delimiter == SPACES and len(cells) < len(headings)):
            hint = "; with decimal commas, part the columns by semicolons" if delimiter == "," else ""
            raise InputError(
                f"has {len(cells)} cells under {len(headings)} names{hint}", field=f"line {line}"
            )
        lines.append(line)
        refuse_size(len(lines), len(headings))
        for column, cell in itertools.zip_longest(columns, cells, fillvalue=""):
            column.append(cell)  # type: ignore[union-attr]
    kept = [
        TableColumn(name, "" if unit in ("-", "–", "—", "1") else unit, cells)
        for (name, unit), cells in zip(headings, columns, strict=True)
        if name
    ]
    return UserTable(file, with_decimal_marks(kept, delimiter), lines)


def _is_comment(cells: list[str], width: int, delimiter: str | None) -> bool:
    """A row that starts with # is data if it fills the table, as a label "#2" or an error "#N/A" does."""
    if not cells[0].startswith("#") or re.fullmatch("#[A-Z/0]+[!?]?", cells[0]):
        return False
    prose = re.match("#+( |$)", cells[0]) and not (len(cells) == width and any(map(looks_numeric, cells[1:])))
    return delimiter == SPACES or bool(prose) or len(cells) == 1 < width


def _is_rule(cells: list[str]) -> bool:
    return cells[0][:3] in ("---", "===") and not "".join(cells).strip("-=+ ")
