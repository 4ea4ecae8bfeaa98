"""Reading a user's table of results on several grids."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from tribo.errors import InputError, located, quoted, suggestion
from tribo.files import PathLike
from tribo.names import fold
from tribo.numerics.convergence import cell_size, check_sizes
from tribo.tables import TableColumn, UserTable, read_table
from tribo.units import last_place

_HEADINGS = {
    "size": (
        "size",
        "spacing",
        "gridspacing",
        "cellsize",
        "elementsize",
        "step",
        "timestep",
        "h",
        "dx",
        "dt",
    ),
    "cells": ("cells", "elements", "ncells", "cellcount", "numberofcells", "n"),
    "refinement": ("refinement",),
}
_LABELS = ("grid", "mesh", "level", "case", "run")
_BY = re.compile(r"[0-9]{1,9}(?: ?[xX×] ?[0-9]{1,9}){1,3}")


@dataclass(frozen=True)
class GridResult:
    """A column's `values`, finest grid first, and the place of the last digit that it prints."""

    name: str
    unit: str
    values: list[float]
    last_place: float


@dataclass(frozen=True)
class GridTable:
    """`sizes` are the spacings over the finest, in rising order."""

    sizes: list[float]
    results: list[GridResult]
    warnings: list[str]


def read_grid_table(
    path: PathLike,
    size: str | None,
    cells: str | None,
    dimensions: int | None,
    wanted: Sequence[str],
    sheet: str | None,
) -> GridTable:
    """See `tribo.studies.converge.run.converge_table`."""
    table = read_table(path, sheet=sheet)
    with located(file=path):
        role, grid = _grid_column(table, size, cells)
        with table.at(grid):
            sizes = _sizes(table, grid, role, dimensions)
        rows = sorted(range(len(table)), key=sizes.__getitem__)
        results, warnings = [], []
        for column in [_named(table, name) for name in wanted] or table.columns:
            if not wanted and (column is grid or fold(column.name) in _LABELS):
                continue
            if not wanted and not any(re.match(r"[+−-]?[.,]?[0-9]", cell) for cell in column.cells):
                warnings.append(f"The column {quoted(column.name)} holds no numbers, and is left out.")
                continue
            numbers = table.numbers(_named(table, column.name))
            place = min(last_place(cell, column.decimal) for cell in column.cells)
            results.append(GridResult(column.name, column.unit, [numbers[row] for row in rows], place))
        if not results:
            raise InputError("has no column of results beside the grid's")
    return GridTable([sizes[row] / sizes[rows[0]] for row in rows], results, warnings)


def _named(table: UserTable, name: str) -> TableColumn:
    column = table.column(name)
    if column is None:
        raise InputError(f"has no column {quoted(name)}; {suggestion(name, [c.name for c in table.columns])}")
    return column


def _grid_column(table: UserTable, size: str | None, cells: str | None) -> tuple[str, TableColumn]:
    if size and cells:
        raise InputError("name the grid by --size or by --cells, not both")
    if name := size or cells:
        return "size" if size else "cells", _named(table, name)
    found = [("cells", column) for column in table.columns if all(map(_BY.fullmatch, column.cells))]
    for column in table.columns:
        roles = [role for role, names in _HEADINGS.items() if fold(column.name) in names]
        found += [(role, column) for role in roles if not all(map(_BY.fullmatch, column.cells))]
    if len(found) != 1:
        seen = (
            " and ".join(quoted(column.name) for _, column in found) + " could each be"
            if found
            else "no column is"
        )
        raise InputError(f"{seen} the grid: name its spacings by --size, or its counts by --cells")
    return found[0]


def _sizes(table: UserTable, column: TableColumn, role: str, dimensions: int | None) -> list[float]:
    if role == "cells" and all(map(_BY.fullmatch, column.cells)):
        counts = [[int(count) for count in re.findall("[0-9]+", cell)] for cell in column.cells]
        if len({len(row) for row in counts}) > 1:
            raise InputError("mixes grids of different dimensions")
        refined = sum(len(set(direction)) > 1 for direction in zip(*counts, strict=True))
        numbers, dimensions = [float(math.prod(row)) for row in counts], dimensions or refined or 1
    else:
        numbers = table.numbers(column)
    if role == "cells" and dimensions not in (1, 2, 3, 4):
        raise InputError(
            "counts cells, so give --dimensions: in how many directions (1 to 4) they were refined"
        )
    if role != "cells" and dimensions is not None:
        raise InputError("holds no counts of cells, so --dimensions does not apply")
    if role != "size" and min(numbers, default=1) > 0:
        numbers = [cell_size(number, dimensions or 1) for number in numbers]
    check_sizes(numbers)
    return numbers
