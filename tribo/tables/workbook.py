"""From a workbook (xlsx, xls or ods) to rows of text cells."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from tribo.errors import InputError, quoted
from tribo.names import fold
from tribo.tables.cells import looks_numeric
from tribo.tables.sources import SourceRow, SourceSheet, refuse_size, trimmed
from tribo.tables.workbook_marks import Marks, Place, Span, ods_marks, without_far_blanks, xlsx_marks

MAX_UNPACKED_BYTES = 300_000_000
_IN_PERCENT = re.compile(r"(?i)(?:^|[^\d\s]\s*)%[\])]?\s*$|[\[(]\s*%|\bper ?cent[\])]?\s*$")
_ZIP, _OLD = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    OSError,
    ValueError,
    RuntimeError,
    EOFError,
    LookupError,
    SyntaxError,
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD))


class Workbook:
    """Each sheet is read only when it is asked for."""

    def __init__(self, data: bytes):
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._archive: zipfile.ZipFile | None = None
        self._ods: dict[str, Marks] | None = None
        with _refusing_damage():
            if data.startswith(_ZIP):
                self._open(zipfile.ZipFile(io.BytesIO(data)))
            if self._archive and (tidy := without_far_blanks(self._archive)):
                data, self._archive = tidy, zipfile.ZipFile(io.BytesIO(tidy))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def _open(self, archive: zipfile.ZipFile) -> None:
        if sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB")
        if "xl/workbook.xml" in archive.namelist():
            self._archive = archive
        elif "content.xml" in archive.namelist():
            self._ods = ods_marks(archive)
        else:
            raise InputError("is not an xlsx, xls or ods workbook: save it as one, or as CSV")

    def named(self, wanted: str) -> str:
        found = [wanted] if wanted in self.visible else [n for n in self.visible if fold(n) == fold(wanted)]
        if len(found) != 1:
            raise InputError(f"has no sheet {quoted(wanted)}; it has {', '.join(map(quoted, self.visible))}")
        return found[0]

    def sheet(self, name: str) -> SourceSheet:
        """Formulas give the values that were saved with them, and merged cells each get their one value."""
        with _refusing_damage():
            marks = xlsx_marks(self._archive, name) if self._archive else (self._ods or {}).get(name, Marks())
            sheet = self._book.get_sheet_by_name(name)
            refuse_size(sheet.total_height, sheet.total_width)
            grid = [[_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
            for (row, column), text in marks.cells.items():
                grid += [[] for _ in range(row + 1 - len(grid))]
                _put(grid[row], column, text)
            for span in marks.merged or sheet.merged_cell_ranges or ():
                _spread(grid, span)
            _show_percentages(grid, marks.percentages)
        rows = (SourceRow(number, trimmed(cells), 0) for number, cells in enumerate(grid, 1))
        return SourceSheet(
            [row for row in rows if row.cells], name, hides_errors=not (self._archive or self._ods)
        )


@contextmanager
def _refusing_damage() -> Iterator[None]:
    from python_calamine import CalamineError, PasswordError

    try:
        yield
    except InputError:
        raise
    except PasswordError:
        raise InputError("is protected by a password: save a copy without one") from None
    except BaseException as error:  # a panic in the reader's Rust is no Exception
        if not isinstance(error, (CalamineError, *_DAMAGE)) and type(error).__name__ != "PanicException":
            raise
        raise InputError(f"is not a readable xlsx, xls or ods workbook: {error}") from None


def _show_percentages(grid: list[list[str]], places: list[Place]) -> None:
    """Under a heading that says %, a cell that shows 5 % means 5, though it holds 0.05."""
    tops = {column: row for row, column in sorted(places, reverse=True)}
    headed = {
        column
        for column, top in tops.items()
        if any(_IN_PERCENT.search("".join(cells[column : column + 1])) for cells in grid[:top])
    }
    for row, column in places:
        if column in headed and looks_numeric(grid[row][column]):
            with suppress(ValueError):
                grid[row][column] = _text(float(f"{100 * float(grid[row][column]):.15g}"))


def _spread(grid: list[list[str]], span: Span) -> None:
    """A title or a note that is merged across the table stays one cell."""
    (top, left), (bottom, right) = span
    value = "".join(grid[top][left : left + 1]) if top < len(grid) else ""
    if value and sum(map(bool, grid[top])) > 1:
        refuse_size(min(bottom, len(grid)) - top, right)
        for cells in grid[top : bottom + 1]:
            if any(cells):
                for column in range(left, right + 1):
                    _put(cells, column, value)


def _put(cells: list[str], column: int, text: str) -> None:
    cells += [""] * (column + 1 - len(cells))
    cells[column] = text


def _text(cell: object) -> str:
    if isinstance(cell, float):  # an exponent keeps 1.234 from being read with a text cell's decimal comma
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e15 else _exact(cell)
    return str(cell)


def _exact(number: float) -> str:
    return repr(number) + ("e0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", repr(number)) else "")
