"""Reading a user's table of results on several grids."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tribo.errors import InputError, located, quoted
from tribo.studies.converge.grid import (
    READINGS,
    GridChoice,
    describes_grid,
    grid_column,
    is_label,
    numbers_rows,
    refuse_contradiction,
    spacings,
    without_suffix,
)
from tribo.tables import TableColumn, UserTable
from tribo.tables.cells import UNSAVED, is_word, looks_numeric
from tribo.units import last_place
from tribo.units.convert import is_everyday_unit

# What people note beside their results, and what they work out from the changes between grids.
_COST = re.compile(r"(?i)((cpu|wall|run|solve|elapsed)[ _]?time|cpu|iter(ation)?s?|memory)([ _].*)?")
_DERIVED = re.compile(r"(?i)p|eoc|.*(order|rate|error|ratio|change|diff|delta|gci|extrap|%).*")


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
    taken: str


def grid_table(table: UserTable, choice: GridChoice, wanted: Sequence[str]) -> GridTable:
    """See `tribo.studies.converge.run.converge_table`."""
    with located(file=table.file):
        table = _only_grids(table, grid_column(table, choice)[1])
        table = replace(table, columns=tuple(_with_cells_unit(table, column) for column in table.columns))
        role, grid = grid_column(table, choice)
        named = [table.pick(str(name)) for name in wanted]
        others = [c for c in table.columns if c.number not in {one.number for one in (grid, *named)}]
        grids = [column for column in others if describes_grid(table, column)]
        with table.at(grid):
            sizes, warnings = spacings(table, role, grid, choice)
            for column in grids:
                refuse_contradiction(table, grid, sizes, column)
        if not named:
            others = [column for column in others if column not in grids and not is_label(column)]
            if grid not in table.columns and grid.name not in (column.name for column in table.columns):
                others = list(map(without_suffix, others))  # as the grid's name had
            named = _results(table, others, warnings)
        if len({column.name for column in named}) < len({column.number for column in named}):
            raise InputError("has two results of one name: choose one by its number, with --column")
        rows = sorted(range(len(table)), key=sizes.__getitem__)
        results = []
        for column in named:
            numbers = table.numbers(column)
            place = min(last_place(cell, column.decimal) for cell in column.cells)
            results.append(GridResult(column.name, column.unit, [numbers[row] for row in rows], place))
    taken = f"{table.taken([grid, *named])} The first gives the grids, as {READINGS[role]}."
    return GridTable(
        [sizes[row] / sizes[rows[0]] for row in rows], results, [*table.warnings, *warnings], taken
    )


def _only_grids(table: UserTable, grid: TableColumn) -> UserTable:
    """Without the last rows, such as "Extrapolated", that have a word and no grid."""
    end = len(table)
    while (
        end > 3 and not re.search("[0-9]", grid.cells[end - 1]) and is_word(table.columns[0].cells[end - 1])
    ):
        end -= 1
    warnings = [f"Line {line} gives no grid, and is left out." for line in table.lines[end:][:10]]
    return replace(table.only(range(end)), warnings=(*table.warnings, *warnings))


def _with_cells_unit(table: UserTable, column: TableColumn) -> TableColumn:
    """A unit that every cell has is the column's."""
    try:
        units = {table.split(column, row)[1] for row in range(len(table))}
    except InputError:
        return column
    unit = units.pop() if len(units) == 1 else ""
    return replace(column, unit=unit) if not column.unit and is_everyday_unit(unit) else column


def _results(table: UserTable, columns: list[TableColumn], warnings: list[str]) -> list[TableColumn]:
    """A column of remarks, or of changes between grids, is left out; a bad cell in a result refuses."""
    results, faults = [], []
    for column in columns:
        name = quoted(column.name)
        if not any(re.match(rf"[+−-]?[.,]?[0-9]|{UNSAVED}", cell) for cell in column.cells):
            warnings.append(f"The column {name} holds no numbers, and is left out.")
        elif numbers_rows(column) and columns[1:]:
            warnings.append(f"The column {name} only numbers the rows, and is left out.")
        elif _COST.fullmatch(column.name) and columns[1:]:
            warnings.append(f"The column {name} is a cost and no result, and is left out.")
        else:
            try:
                table.numbers(table.sound(column))
                results.append(column)
            except InputError as error:
                if not _is_aside(column):
                    raise
                faults.append(error)
                warnings.append(f"The column {name} is left out: {error.field}: {error.cause}.")
    if not results:
        raise faults[0] if faults else InputError("has no column of results beside the grid's")
    return results


def _is_aside(column: TableColumn) -> bool:
    """Whether a column that is not all numbers was never meant as a result."""
    numbers = sum(map(looks_numeric, column.cells))
    if _DERIVED.fullmatch(column.name):
        return True
    lacks_an_end = numbers == len(column.cells) - 1 and bool({column.cells[0], column.cells[-1]} & {"", "-"})
    return not column.fault and (lacks_an_end or 2 * numbers < len(column.cells))
