"""A user's table once read: named columns of text cells, and their reading as numbers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

from tribo.errors import InputError, located, quoted, suggestion
from tribo.names import fold
from tribo.tables.headings import split_heading, suffixed
from tribo.units import conversion, split_number
from tribo.units.numbers import AmbiguousNumber, DecimalMark

_THOUSANDS_OR_DECIMAL = re.compile(r"[+−-]?([1-9][0-9]{0,2}\.[0-9]{3})(?![0-9.,eEdD])")
_COUNT = re.compile(r"[0-9]{1,15}|[1-9][0-9]{0,2}(?:[.,][0-9]{3}){1,4}")


@dataclass(frozen=True)
class TableColumn:
    """With `point_in_doubt`, 1.500 could be 1500. A `fault` matters only if the column is used."""

    name: str
    unit: str  # "" where the heading gives none
    cells: list[str]
    decimal: DecimalMark | None = None
    point_in_doubt: bool = False
    number: int = 0  # its place in the table, from 1
    fault: str = ""


@dataclass(frozen=True)
class UserTable:
    """`lines` holds each row's line in the file. `warnings` say what the reader left out, or had to guess."""

    file: str
    columns: tuple[TableColumn, ...]
    lines: list[int]
    warnings: tuple[str, ...] = ()
    place: str = ""  # the sheet
    hides_errors: bool = False  # whether an empty cell may be an error such as #DIV/0!

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, name: str) -> TableColumn | None:
        """The column of that name, whatever its case and spacing, unless only they tell it from another."""
        wanted = fold(name)
        found = [
            column for column, folded in zip(self.columns, self._folded, strict=True) if folded == wanted
        ]
        if len(found) > 1:
            found = [column for column in found if column.name == name.strip()] or found
        if len(found) > 1:
            raise InputError("heads two columns; keep one", field=quoted(name), file=self.file)
        return self.sound(found[0]) if found else None

    @cached_property
    def _folded(self) -> list[str]:
        return [fold(column.name) for column in self.columns]

    def pick(self, text: str) -> TableColumn:
        """The column that a user means by a name or a number. A unit in brackets may follow either."""
        name, unit = split_heading(text)
        same = [c for c in self.columns if (c.name, c.unit) in ((text.strip(), c.unit), (name, unit))]
        column = same[0] if len(same) == 1 else self.column(text) or self.column(name)
        if column is None:
            found = [c for c in self.columns if str(c.number) == name] or [
                replace(c, name=stem, unit=c.unit or suffix)
                for c in self.columns
                for stem, suffix in suffixed(c.name)
                if fold(stem) == fold(name)
            ]
            found = [c for c in found if c.name == name] or found
            if len(found) != 1:
                hint = suggestion(text, (column.name for column in self.columns))
                raise InputError(f"{quoted(text)} is not a column; {hint}", file=self.file)
            column = found[0]
        if unit and column.unit not in ("", unit) and fold(column.name) != fold(text):
            with self.at(column):
                raise InputError(f"is in {quoted(column.unit)}, not {quoted(unit)}")
        return self.sound(
            column if column.unit or fold(column.name) == fold(text) else replace(column, unit=unit)
        )

    def only(self, rows: Sequence[int]) -> UserTable:
        """The table with just these rows."""
        columns = tuple(replace(c, cells=[c.cells[row] for row in rows]) for c in self.columns)
        return replace(self, columns=columns, lines=[self.lines[row] for row in rows])

    def sound(self, column: TableColumn) -> TableColumn:
        """The column, which is about to be used."""
        if column.fault:
            with self.at(column):
                raise InputError(column.fault)
        return column

    def taken(self, columns: Iterable[TableColumn]) -> str:
        """A sentence that tells the user which columns and units were read, and from where."""
        names = ", ".join(f"{c.name} [{c.unit}]" if c.unit else c.name for c in columns)
        first, last = min(self.lines, default=0), max(self.lines, default=0)
        lines = f"lines {first} to {last}" if last > first else f"line {first}"
        return f"Read {names} from {', '.join(filter(None, (self.place, lines)))}."

    @contextmanager
    def at(self, column: TableColumn, row: int | None = None) -> Iterator[None]:
        """Name the column, and the row's line, in any `InputError` raised inside."""
        line = "" if row is None else f"line {self.lines[row]}, "
        with located(field=f"{line}column {quoted(column.name)}", file=self.file):
            yield

    def split(self, column: TableColumn, row: int) -> tuple[float, str]:
        """A cell's number and its unit: the cell's own, or else the heading's."""
        cell = column.cells[row]
        if column.fault:
            raise InputError(column.fault)
        if not cell:
            raise InputError("is empty")
        if column.point_in_doubt and (doubt := _THOUSANDS_OR_DECIMAL.match(cell)):
            raise AmbiguousNumber(doubt[1])
        number, unit = split_number(cell, column.decimal)
        return number, unit or column.unit

    def value(self, column: TableColumn, row: int, kind: str) -> float:
        """A cell in coherent SI."""
        try:
            number, unit = self.split(column, row)
            scale, offset = conversion(unit, kind)
        except InputError:
            with self.at(column, row):
                raise
        return number * scale + offset

    def numbers(self, column: TableColumn) -> list[float]:
        """A whole column as it is written, in the heading's unit."""
        numbers = []
        for row in range(len(self)):
            try:
                number, unit = self.split(column, row)
                if unit != column.unit:
                    raise InputError(f"{quoted(column.cells[row])} is not a plain number")
            except InputError:
                with self.at(column, row):
                    raise
            numbers.append(number)
        return numbers

    def counts(self, column: TableColumn) -> list[float]:
        """A whole column of counts, in which 1,000 and 1.000 can only be a thousand."""
        if all(map(_COUNT.fullmatch, column.cells)):
            return [float(re.sub("[.,]", "", cell)) for cell in column.cells]
        return self.numbers(column)

    def given(self, column: TableColumn, row: int, *, numeric: bool, many: bool) -> object:
        """A cell in the form that `Model.read` takes; a list's items are parted by semicolons."""
        if not numeric:
            return column.cells[row]
        items = column.cells[row].split(";") if many else [column.cells[row]]
        parts = replace(column, cells=[item.strip() for item in items])
        values = [dict(zip(("value", "unit"), self.split(parts, i), strict=True)) for i in range(len(items))]
        return values if many else values[0]
