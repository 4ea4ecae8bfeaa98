"""A table that holds several curves, one under another: noticing it, and keeping one."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from tribo.errors import InputError, located, quoted
from tribo.names import fold
from tribo.numerics.prony import Floats
from tribo.tables import TableColumn, UserTable
from tribo.units import conversion, split_number
from tribo.units.convert import kind_of

_WANDER = 0.5  # degrees, by which a logged temperature may stray from the one that was set


def several_curves(table: UserTable, points: Floats, used: Sequence[TableColumn], noun: str) -> list[str]:
    """A warning, if the points repeat or start again."""
    steps = np.sign(np.diff(points))
    turns = np.flatnonzero(steps == -np.sign(steps.sum() or 1)) + 1
    repeated = len(np.unique(points)) <= 0.75 * len(points)
    restarts = 0 < len(turns) <= len(points) / 4 - 1
    if not repeated and not restarts:
        return []
    others = [c for c in table.columns if c.number not in {one.number for one in used} and any(c.cells)]
    for column in sorted(others, key=lambda column: not _is_temperature(column)):
        kinds = _settings(table, column)
        if 1 < len(kinds) <= len(points) / 2:
            what = "temperatures" if _is_temperature(column) else "values"
            listed = ", ".join(kinds[:6]) + ", ..." * (len(kinds) > 6)
            return [
                f"The {noun} repeat at several {what} of {quoted(column.name)} ({listed}), and all were "
                f'fitted as one curve. Choose one with --where "{column.name}={kinds[0]}".'
            ]
    return [f"The {noun} repeat: if the rows are several curves, all were fitted as one."] if repeated else []


def rows_where(table: UserTable, conditions: Sequence[str]) -> UserTable:
    """The rows in which each ``COLUMN=VALUE`` holds."""
    for condition in conditions:
        name, equals, value = (part.strip() for part in condition.rpartition("="))
        if not equals:
            raise InputError(f"{quoted(condition)} is not of the form COLUMN=VALUE", field="where")
        column = table.pick(name)
        with located(field="where"):
            rows = [row for row in range(len(table)) if _holds(table, column, row, value)]
            if not rows:
                raise InputError(
                    f"no row has {quoted(value)}; there are {', '.join(_settings(table, column)[:12])}"
                )
        table = table.only(rows)
    return table


def _settings(table: UserTable, column: TableColumn) -> list[str]:
    """The column's distinct values. Past fifty, those that are nearly equal are no longer merged."""
    found: list[str] = []
    for cell, row in {cell: row for row, cell in enumerate(column.cells) if cell}.items():
        if not any(_holds(table, column, row, value) for value in found):
            found.append(cell)
        if len(found) > 50:
            return list(dict.fromkeys(column.cells))
    return found


def _holds(table: UserTable, column: TableColumn, row: int, value: str) -> bool:
    try:
        number, unit = table.split(column, row)
        wanted, wanted_unit = split_number(value, column.decimal if "," in value else None)
    except InputError:
        return fold(column.cells[row]) == fold(value)
    if _is_temperature(column):
        scale, offset = conversion(unit, "temperature")
        size, zero = conversion(wanted_unit or unit, "temperature")
        return abs(number * scale + offset - wanted * size - zero) <= _WANDER
    return wanted_unit in ("", unit) and math.isclose(number, wanted)


def _is_temperature(column: TableColumn) -> bool:
    return kind_of(column.unit, ("temperature",)) is not None
