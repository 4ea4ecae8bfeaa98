"""Writing tables as CSV or xlsx. Text stays text: no cell becomes a formula or a link."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from tribo.errors import InputError
from tribo.files import PathLike, refuse_existing, replacing, write_file

Cell = str | float | None
Sheet = tuple[Sequence[str], Iterable[Sequence[Cell]]]  # headings and rows


def heading(name: str, unit: str) -> str:
    """``name [unit]``, or the bare name where there is no unit."""
    return f"{name} [{unit}]" if unit else name


def csv_line(cells: Iterable[Cell]) -> str:
    """One line of CSV. Text that a spreadsheet would evaluate gets a leading apostrophe.

    >>> csv_line(["=1+1", -2.5, None, "a,b"])
    '\\'=1+1,-2.5,,"a,b"\\n'
    """
    return ",".join(map(csv_cell, cells)) + "\n"


def check_table_path(path: PathLike, *, overwrite: bool = False) -> str:
    """The suffix of a table that can be written; call it before the work that the table holds."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise InputError("must end in .csv or .xlsx", file=path)
    refuse_existing(path, overwrite=overwrite)
    return suffix


def write_table(
    path: PathLike, headings: Sequence[str], rows: Iterable[Sequence[Cell]], *, overwrite: bool = False
) -> None:
    """Write a whole table atomically, in the format that the name ends in."""
    suffix = check_table_path(path, overwrite=overwrite)
    with replacing(path, overwrite=overwrite) as scratch:
        if suffix == ".xlsx":
            scratch.write_bytes(workbook(headings, rows))
            return
        with scratch.open("w", encoding="utf-8", newline="") as stream:
            stream.write(csv_line(headings))
            stream.writelines(map(csv_line, rows))


def write_sheets(path: PathLike, sheets: Mapping[str, Sheet], *, overwrite: bool = False) -> None:
    """Write a workbook atomically, with the headings and rows of each named sheet."""
    if check_table_path(path, overwrite=overwrite) != ".xlsx":
        raise InputError("must end in .xlsx, to hold several sheets", file=path)
    write_file(path, workbook_of(sheets), overwrite=overwrite)


def workbook(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """The table as an xlsx file's content."""
    return workbook_of({"results": (headings, rows)})


def workbook_of(sheets: Mapping[str, Sheet]) -> bytes:
    """Several tables as an xlsx file's content. Each sheet is called by the `sheet_title` of its name."""
    import xlsxwriter

    titles = [sheet_title(name) for name in sheets]
    if len({title.casefold() for title in titles}) < len(titles):
        raise InputError(f"two of these would give their sheets one name: {', '.join(sheets)}")
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        for title, (headings, rows) in zip(titles, sheets.values(), strict=True):
            sheet = book.add_worksheet(title)
            sheet.freeze_panes(1, 0)
            for column, text in enumerate(headings):
                sheet.write_string(0, column, text, bold)
                sheet.set_column(column, column, max(14, len(text) + 2))
            for row, cells in enumerate(rows, 1):
                for column, cell in enumerate(cells):
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell)
                    elif cell is not None and math.isfinite(cell):
                        sheet.write_number(row, column, cell)
    return stream.getvalue()


def sheet_title(name: str) -> str:
    """A name that Excel allows for a sheet. A long one loses its middle, as names differ at their ends.

    >>> sheet_title("a/b"), sheet_title("journal-two-axial-groove-measured-film")
    ('a-b', 'journal-two-axi~e-measured-film')
    """
    title = re.sub(r"[\[\]:*?/\\]", "-", name).strip("'") or "results"
    return title if len(title) <= 31 else f"{title[:15]}~{title[-15:]}"


def csv_cell(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None or math.isnan(cell) else f"{cell:.12g}"
    text = " ".join(cell.split())
    if text.startswith(("=", "+", "-", "@")):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text or ";" in text else text
