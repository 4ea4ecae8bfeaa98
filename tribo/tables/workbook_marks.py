"""What a workbook holds that its reader does not report: errors, formulas with no value, and its size.

The reader gives the first two as empty cells. It also fills the rectangle out to the last cell, so one stray
far cell must be caught before it starts.
"""

from __future__ import annotations

import io
import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

from tribo.tables.cells import ERROR, UNSAVED
from tribo.tables.sources import refuse_size

Place = tuple[int, int]  # row and column, from 0
Span = tuple[Place, Place]

_FILLED = re.compile(rb"""\br=["']([A-Za-z]+)([0-9]+)["'][^<>]*(?<!/)>""")
_CELL = re.compile(rb"<(?:\w+:)?c ([^<>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FAR = re.compile(rb'r="(?:[A-Z]{3}[0-9]+|[A-Z]+[0-9]{6,})"')
_STRINGS = "xl/sharedStrings.xml"
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^<>]*)?>([^<]+)<")


@dataclass
class Marks:
    cells: dict[Place, str] = field(default_factory=dict)  # the text that stands for each such cell
    merged: list[Span] = field(default_factory=list)
    percentages: list[Place] = field(default_factory=list)  # cells that hold 0.05 and show 5 %


def xlsx_marks(archive: zipfile.ZipFile, sheet: str) -> Marks:
    book = archive.read("xl/workbook.xml")
    sheets = ElementTree.fromstring(book).iterfind(".//{*}sheet")
    link = [v for s in sheets if s.get("name") == sheet for key, v in s.items() if key.endswith("}id")]
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {item.get("Id"): item.get("Target", "") for item in links}[link[0]]
    content = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    rows, letters = 0, set()
    for cell in _FILLED.finditer(content):
        rows = max(rows, int(cell[2]))
        letters.add(cell[1])
    refuse_size(rows, max(map(_column_number, letters), default=0))
    # A program that cannot calculate saves nothing or a 0, and asks the spreadsheet to do so on loading.
    placeholder = b"0" if re.search(rb'fullCalcOnLoad="(?:1|true)"', book) else None
    marks = Marks()
    percent = _percent_styles(archive)
    for cell in _CELL.finditer(content) if percent or b't="e"' in content or _FORMULA.search(content) else ():
        if address := re.search(rb'\br="([A-Z]+)([0-9]+)"', cell[1]):
            place, value = (int(address[2]) - 1, _column_number(address[1]) - 1), _VALUE.search(cell[2])
            if b't="e"' in cell[1]:
                marks.cells[place] = ERROR
            elif _FORMULA.search(cell[2]) and (
                value[1] == placeholder if value else b't="str"' not in cell[1]
            ):
                marks.cells[place] = _unsaved(place)
            elif (style := re.search(rb'\bs="([0-9]+)"', cell[1])) and int(style[1]) in percent:
                marks.percentages.append(place)
    return marks


def without_far_blanks(archive: zipfile.ZipFile) -> bytes | None:
    """The workbook without its cells of blanks alone, if a sheet reaches so far that one may be a stray."""
    sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
    if not (far := [name for name in sheets if _FAR.search(archive.read(name))]):
        return None
    shared = archive.read(_STRINGS) if _STRINGS in archive.namelist() else b"<none/>"
    blanks = {
        b"%d" % n
        for n, one in enumerate(ElementTree.fromstring(shared))
        if not "".join(one.itertext()).strip()
    }

    def kept(cell: re.Match[bytes]) -> bytes:
        text = re.sub(rb"<[^<>]*>", b"", cell[2]).strip()
        is_blank = text in blanks if b't="s"' in cell[1] else not text and not _FORMULA.search(cell[2])
        return b"" if is_blank else cell[0]

    with zipfile.ZipFile(tidy := io.BytesIO(), "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, _CELL.sub(kept, archive.read(name)) if name in far else archive.read(name))
    return tidy.getvalue()


def _percent_styles(archive: zipfile.ZipFile) -> set[int]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {one.get("numFmtId"): one.get("formatCode", "") for one in styles.iterfind(".//{*}numFmt")}
    codes = {"9": "0%", "10": "0.00%"} | codes  # built in
    formats = (codes.get(one.get("numFmtId"), "") for one in styles.iterfind("{*}cellXfs/{*}xf"))
    return {index for index, code in enumerate(formats) if "%" in re.sub(r'"[^"]*"|[\\_*].', "", code)}


def ods_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    """For every sheet, as the reader loads them all at once."""
    found = {}
    for table in ElementTree.fromstring(archive.read("content.xml")).iterfind(".//{*}spreadsheet/{*}table"):
        marks = found[_attributes(table).get("name", "")] = Marks()
        row = widest = 0
        for line in table.iterfind(".//{*}table-row"):
            column, rows = 0, int(_attributes(line).get("number-rows-repeated", 1))
            for cell in line:
                has = _attributes(cell)
                columns = int(has.get("number-columns-repeated", 1))
                if len(cell) or has.keys() & {"value-type", "formula"}:
                    widest = max(widest, column + columns)
                    refuse_size(row + rows, widest)
                    down, across = (int(has.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
                    if down * across > 1:
                        marks.merged.append(((row, column), (row + down - 1, column + across - 1)))
                    if has.get("value-type") == "percentage":
                        marks.percentages += [
                            (row + r, column + c) for r in range(rows) for c in range(columns)
                        ]
                    failed = any(
                        key.endswith("}value-type") and kind == "error" for key, kind in cell.items()
                    )
                    if failed or (
                        "formula" in has and not len(cell) and not has.keys() & {"value", "string-value"}
                    ):
                        places = ((row + r, column + c) for r in range(rows) for c in range(columns))
                        marks.cells |= {place: ERROR if failed else _unsaved(place) for place in places}
                column += columns
            row += rows
    return found


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def _unsaved(place: Place) -> str:
    high, low = divmod(place[1], 26)
    return f"{UNSAVED}{chr(64 + high) if high else ''}{chr(65 + low)}{place[0] + 1}"


def _column_number(letters: bytes) -> int:
    return sum(26**power * (letter - 64) for power, letter in enumerate(letters.upper()[::-1]))
