"""Finding the column of a user's table that gives the grids, and their spacings from it."""

from __future__ import annotations

import itertools
import math
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tribo.errors import InputError, quoted
from tribo.names import fold
from tribo.numerics.convergence import cell_size, check_sizes
from tribo.tables import TableColumn, UserTable
from tribo.tables.cells import GRID
from tribo.tables.headings import suffixed

# Each role that a column of grids may have, in words.
READINGS = {
    "size": "spacings",
    "cells": "counts of cells",
    "refinement": "factors on the count",
    "levels": "levels",
}
_HEADINGS = {
    "size": "size|(grid|mesh)?spacing|(cell|element|mesh|grid)size|step|timestep|stepsize|h|hmax|[dδ][xt]",
    "cells": "(n|num|no\\.?(of)?|numberof|#)?(cells|elements)|(cell|element)count|n",
    "refinement": "refinement",
}
# These describe a grid too, so they are no results; but they are too loose to be taken for it unasked.
_COUNTS = re.compile("(n|num|numberof)?(nodes|points|dofs?|unknowns|elems?)|degreesoffreedom|n[xyzr]|ntheta")
_LABELS = re.compile(r"(grid|mesh|level|case|run|refinementlevel|index|row|no\.?|id)(no\.?|number|id)?")
_STRAY = 1.6  # how far the steps in a log spacing may be out of proportion to those in a log count


@dataclass(frozen=True)
class GridChoice:
    """The columns that the user named: of spacings, of counts of cells, or of levels `ratio` apart."""

    size: str | None = None
    cells: str | None = None
    dimensions: int | None = None
    levels: str | None = None
    ratio: float | None = None


def grid_column(table: UserTable, choice: GridChoice) -> tuple[str, TableColumn]:
    """The column's role, and the column. One that had its unit as a suffix comes without it."""
    named = {"size": choice.size, "cells": choice.cells, "levels": choice.levels}
    named = {role: name for role, name in named.items() if name}
    if len(named) > 1:
        raise InputError("name the grid by one of --size, --cells and --levels")
    for role, name in named.items():
        return role, table.pick(str(name))
    found = _grids(table.columns) or _grids([without_suffix(column) for column in table.columns])
    if len(found) > 1:  # take the spacings, against which the others are then checked
        varying = [one for one in found if describes_grid(table, one[1]) and not numbers_rows(one[1])]
        varying = [(role, column) for role, column in varying if len(set(column.cells)) > 1]
        found = [(role, column) for role, column in varying if role == "size"] or varying or found
    if len(found) != 1:
        names = " and ".join(quoted(column.name) for _, column in found)
        raise InputError(
            f"{f'{names} could each be' if found else 'no column is'} the grid: "
            "name its spacings by --size, its counts by --cells or its levels by --levels"
        )
    return found[0]


def without_suffix(column: TableColumn) -> TableColumn:
    """``h_mm`` as ``h [mm]``; but ``h_min`` is a film's thickness."""
    name, unit = next(suffixed(column.name), ("", ""))
    return column if column.unit or unit in ("", "min") else replace(column, name=name, unit=unit)


def _grids(columns: Sequence[TableColumn]) -> list[tuple[str, TableColumn]]:
    return [(role, column) for column in columns if (role := _role(column))]


def _role(column: TableColumn) -> str | None:
    if column.cells and all(map(GRID.fullmatch, column.cells)):
        return "cells"
    role = next((role for role, names in _HEADINGS.items() if re.fullmatch(names, fold(column.name))), None)
    return None if role == "cells" and fold(column.name) == "n" and column.unit else role  # N may be a force


def numbers_rows(column: TableColumn) -> bool:
    """Whether the column holds only consecutive whole numbers."""
    whole = all(cell.isdecimal() and len(cell) < 9 for cell in column.cells)
    return whole and not column.unit and _consecutive([float(cell) for cell in column.cells])


def is_label(column: TableColumn) -> bool:
    return _LABELS.fullmatch(fold(column.name)) is not None


def describes_grid(table: UserTable, column: TableColumn) -> bool:
    """Whether a column has a grid's name, and changes as only a grid does: h may also be a film."""
    if not _role(without_suffix(column)) and not _COUNTS.fullmatch(fold(column.name)):
        return False
    numbers = sorted(_measures(table, column))
    return bool(numbers) and (numbers[-1] > 1.5 * numbers[0] or numbers[-1] == numbers[0] or _counts(column))


def spacings(
    table: UserTable, role: str, column: TableColumn, choice: GridChoice
) -> tuple[list[float], list[str]]:
    """Each row's spacing, in any one unit, and warnings."""
    dimensions, warnings = choice.dimensions, []
    if role == "cells" and all(map(GRID.fullmatch, column.cells)):
        counts = [[int(count) for count in re.findall("[0-9]+", cell)] for cell in column.cells]
        if len({len(row) for row in counts}) > 1:
            raise InputError("mixes grids of different dimensions")
        refined = sum(len(set(direction)) > 1 for direction in zip(*counts, strict=True))
        numbers, dimensions = _measures(table, column), dimensions or refined or 1
    else:
        numbers = table.counts(column) if role == "cells" else table.numbers(column)
    if role == "cells" and dimensions not in (1, 2, 3, 4):
        raise InputError(
            "counts cells, so give --dimensions: in how many directions (1 to 4) they were refined"
        )
    if role != "cells" and dimensions is not None:
        raise InputError("holds no counts of cells, so --dimensions does not apply")
    if role != "levels" and choice.ratio is not None:
        raise InputError("is not named by --levels, so --ratio does not apply")
    if role == "levels":
        numbers = _of_levels(numbers, 2.0 if choice.ratio is None else choice.ratio)
    elif _consecutive(numbers):
        warnings.append(
            f"{quoted(column.name)} holds consecutive whole numbers, which are read as {READINGS[role]}. If "
            f'they are levels, or only number the rows, the order is wrong: give --levels "{column.name}".'
        )
    if role in ("cells", "refinement") and min(numbers, default=1) > 0:
        numbers = [cell_size(number, dimensions or 1) for number in numbers]
    check_sizes(numbers)
    return numbers, warnings


def refuse_contradiction(table: UserTable, grid: TableColumn, sizes: list[float], other: TableColumn) -> None:
    """Any other measure of the grids must be about a power of their spacing: a negative one, for a count."""
    numbers = _measures(table, other)
    if len(set(numbers)) < len(numbers) or _consecutive(numbers):
        return  # a direction that was not refined, or a numbering
    pairs = list(itertools.pairwise(sorted(zip(sizes, numbers, strict=True))))
    powers = [math.log(b / a) / math.log(coarse / fine) for (fine, a), (coarse, b) in pairs]
    powers = [-power for power in powers] if _counts(other) else powers
    # Nodes are one more than cells, and meshers only aim at a size; a numbering earns no such allowance.
    stray = 1.1 if _consecutive(_measures(table, grid)) else _STRAY
    length = not _counts(other) and not re.search("t$|step", fold(without_suffix(other).name))
    unlike = length and not 0.7 < statistics.fmean(powers) < 1.4  # as when --dimensions is wrong
    if min(powers) <= 0 or max(powers) > stray * min(powers) or unlike:
        raise InputError(
            f"is contradicted by {quoted(other.name)}, which shows other ratios between the grids: name the "
            "true spacings by --size, or counts by --cells with their --dimensions, or levels by --levels"
        )


def _counts(column: TableColumn) -> bool:
    return _role(without_suffix(column)) != "size"


def _measures(table: UserTable, column: TableColumn) -> list[float]:
    """The column's numbers, if all are positive."""
    if all(map(GRID.fullmatch, column.cells)):
        return [float(math.prod(map(int, re.findall("[0-9]+", cell)))) for cell in column.cells]
    try:
        numbers = table.counts(column) if _counts(column) else table.numbers(column)
    except InputError:
        return []
    whole = not _counts(column) or _role(column) == "refinement" or all(n.is_integer() for n in numbers)
    return numbers if whole and min(numbers, default=0) > 0 else []


def _consecutive(numbers: list[float]) -> bool:
    steps = {b - a for a, b in itertools.pairwise(sorted(numbers))}
    return steps == {1} and all(number.is_integer() for number in numbers)


def _of_levels(levels: list[float], ratio: float) -> list[float]:
    """Each level is `ratio` times as fine as the one before; a ratio under 1 makes the lowest the finest."""
    if not (0.01 <= ratio <= 100 and ratio != 1) or not all(n.is_integer() and abs(n) < 100 for n in levels):
        raise InputError(
            "needs whole numbers under 100 as levels, and a --ratio from 0.01 to 100 that is not 1"
        )
    return [ratio**-level for level in levels]
