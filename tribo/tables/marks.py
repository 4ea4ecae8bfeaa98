"""Which decimal mark each column of a table uses."""

from __future__ import annotations

from dataclasses import replace

from tribo.tables.cells import looks_numeric
from tribo.tables.table import TableColumn
from tribo.units.numbers import DecimalMark, decimal_mark


def with_decimal_marks(columns: list[TableColumn], delimiter: str | None) -> tuple[TableColumn, ...]:
    """A column's own numbers settle 1,500 and 1.500. Other columns can only show that a mark is a decimal
    one, or, where the file is not of a European kind, that a comma groups thousands.
    """
    proven = [
        {
            mark
            for mark in ".,"
            if any(mark in cell and decimal_mark(cell) == mark and looks_numeric(cell) for cell in c.cells)
        }
        for c in columns
    ]
    anywhere = set().union(*proven)
    european = delimiter == ";" and anywhere == {","} and proven.count({","}) > 1  # one could be labels
    settled = []
    for column, own in zip(columns, proven, strict=True):
        marks = own or anywhere
        # A workbook's numeric cells say nothing of how its text cells were typed.
        points = marks == {"."} and delimiter is not None and bool(own or delimiter != ";")
        doubt = not european and own != {","} and ("," in marks or (delimiter == ";" and not marks))
        decimal: DecimalMark | None = "," if marks == {","} else "." if points else None
        settled.append(replace(column, decimal=decimal, point_in_doubt=doubt))
    return tuple(settled)
