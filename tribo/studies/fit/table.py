"""Finding a step or a frequency response in a user's table."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tribo.errors import InputError, quoted, suggestion
from tribo.tables import TableColumn, UserTable
from tribo.units import conversion

RESPONSE_KINDS = ("number", "pressure", "stiffness", "force", "torque", "angular_stiffness", "length")

_DAMPING_OF = {"pressure": "viscosity", "stiffness": "damping", "angular_stiffness": "angular_damping"}
_ARGUMENTS = ("t", "τ", "f", "w", "ω", "jω", "σ", "jσ", "omega", "sigma")  # the t of k(t) is no unit
_TIME = re.compile(r"t|tau|τ|(.*[ _])?time([ _].*)?")
_ANGULAR = re.compile(r"w|ω|σ|omega|sigma|squeeze.?number|angular.*")
_FREQUENCY = re.compile(r"f|.*freq.*")
_PARTS = {  # a name takes the first part that it matches
    "factor": re.compile(r"tan.*|.*loss.?(factor|tangent).*|eta|η"),
    "damping": re.compile(r".*damping.*|c"),
    "loss": re.compile(r".*(loss|imag).*|im|.*(''|\"|″|′′|’’|”)"),
    "storage": re.compile(r".*(stor|real|stiff).*|re|k|.*['′’]"),
}


@dataclass(frozen=True, eq=False)
class Response:
    """Coherent SI `values` at `points`: real ones at times, or complex ones at angular frequencies.

    The kind of the points is time, frequency or number. The units are those that the user wrote.
    """

    points: NDArray[np.float64]
    values: NDArray[Any]
    point_kind: str
    point_unit: str
    kind: str
    unit: str
    warnings: tuple[str, ...] = ()

    @property
    def in_time(self) -> bool:
        return not np.iscomplexobj(self.values)


def kind_of(unit: str, kinds: Iterable[str]) -> str | None:
    """The first of `kinds` that the unit measures."""
    for kind in kinds:
        try:
            conversion(unit, kind)
        except InputError:
            continue
        return kind
    return None


def response_in(table: UserTable, names: Sequence[str] | None) -> Response:
    """The response in the named columns, or else in those whose units and names tell what they are."""
    if not len(table):
        raise InputError("has no rows of numbers")
    columns = [_named(table, name) for name in names] if names else [c for c in table.columns if any(c.cells)]
    columns = [replace(c, unit="") if c.unit.lower() in _ARGUMENTS else c for c in columns]
    axis = columns[0] if names else _axis(table, columns)
    others = [column for column in columns if column is not axis]
    point_kind, in_time = _domain(table, axis, len(others) if names else None)
    points = _numbers(table, axis, point_kind)
    if points.min() < 0:
        with table.at(axis, int(np.argmax(points < 0))):
            raise InputError("is negative; times and frequencies count from zero, and are not logarithms")
    used = [_step_column(table, others)] if in_time else _modulus_columns(others, in_order=bool(names))
    kind = kind_of(_unit(table, used[0]), RESPONSE_KINDS)
    if kind is None:
        with table.at(used[0]):
            cause = (
                "is no unit of modulus, stiffness, force, moment or length; leave it out to fit plain numbers"
            )
            raise InputError(f"{quoted(_unit(table, used[0]))} {cause}")
    values: NDArray[Any] = _numbers(table, used[0], kind)
    if not in_time:
        values = values + 1j * _loss(table, used[1], kind, points, values)
    unused = [quoted(column.name) for column in others if not any(column is c for c in used)]
    warnings = [f"These columns were not used: {', '.join(unused)}."] if unused else []
    if point_kind == "number":
        warnings.append(f"{quoted(axis.name)} has no unit, so the rates have none.")
    return Response(
        points, values, point_kind, _unit(table, axis), kind, _unit(table, used[0]), tuple(warnings)
    )


def _named(table: UserTable, name: str) -> TableColumn:
    column = table.column(name)
    if column is None:
        hint = suggestion(name, (column.name for column in table.columns))
        raise InputError(f"{quoted(name)} is not a column; {hint}", field="columns")
    return column


def _unit(table: UserTable, column: TableColumn) -> str:
    """The heading's unit, or else the first cell's."""
    try:
        return column.unit or table.split(column, 0)[1]
    except InputError:
        return ""


def _numbers(table: UserTable, column: TableColumn, kind: str) -> NDArray[np.float64]:
    return np.fromiter((table.value(column, row, kind) for row in range(len(table))), float, len(table))


def _choose(what: str, columns: Sequence[TableColumn], example: str) -> InputError:
    names = ", ".join(quoted(column.name) for column in columns[:12])
    among = f" among {names}" if names else ""
    return InputError(f"cannot tell {what}{among}; name the columns, as in --columns '{example}'")


def _axis(table: UserTable, columns: list[TableColumn]) -> TableColumn:
    found = [c for c in columns if kind_of(_unit(table, c), ("time", "frequency"))]
    found = found or [
        c for c in columns if any(p.fullmatch(c.name.lower()) for p in (_TIME, _ANGULAR, _FREQUENCY))
    ]
    if len(found) != 1:
        raise _choose("which holds the time or the frequency", found or columns, "TIME,RESPONSE")
    return found[0]


def _domain(table: UserTable, axis: TableColumn, responses: int | None) -> tuple[str, bool]:
    """The kind of the axis, and whether it is a time."""
    unit, name = _unit(table, axis), axis.name.lower()
    kind = kind_of(unit, ("time", "frequency", "number"))
    with table.at(axis):
        if kind is None:
            raise InputError(f"{quoted(unit)} is not a unit of time or of frequency")
        if kind == "frequency" and _ANGULAR.fullmatch(name) and kind_of(unit, ("rate",)):
            raise InputError(f"{quoted(unit)} could count cycles or radians: write Hz or rad/s")
        if kind != "number":
            return kind, kind == "time"
        if _ANGULAR.fullmatch(name):
            return kind, False
        if _TIME.fullmatch(name) or (responses == 1 and not _FREQUENCY.fullmatch(name)):
            return kind, True
        raise InputError("has no unit, so it could count cycles or radians: add [Hz] or [rad/s] to its name")


def _step_column(table: UserTable, others: list[TableColumn]) -> TableColumn:
    found = [c for c in others if kind_of(_unit(table, c), RESPONSE_KINDS[1:])] or others
    if len(found) != 1:
        raise _choose("which holds the step response", found, "TIME,RESPONSE")
    return found[0]


def _part(column: TableColumn) -> str | None:
    return next((part for part, pattern in _PARTS.items() if pattern.fullmatch(column.name.lower())), None)


def _modulus_columns(others: list[TableColumn], *, in_order: bool) -> list[TableColumn]:
    """The storage, and then the loss, the damping or the loss factor."""
    storage, *losses = ([c for c in others if _part(c) == part] for part in reversed(_PARTS))
    loss = next(filter(None, losses), [])
    if len(storage) == len(loss) == 1:
        return [*storage, *loss]
    if in_order and len(others) == 2:
        return others
    raise _choose("which hold the storage and the loss", others, "FREQUENCY,STORAGE,LOSS")


def _loss(
    table: UserTable, column: TableColumn, kind: str, frequencies: NDArray[Any], storage: NDArray[Any]
) -> NDArray[np.float64]:
    damping = _DAMPING_OF.get(kind)
    if damping and kind_of(_unit(table, column), (damping,)):
        return _numbers(table, column, damping) * frequencies
    if _part(column) == "factor":
        return _numbers(table, column, "number") * storage
    if _part(column) == "damping" and kind == "number":
        with table.at(column):
            raise InputError(
                "has no unit, so it could be a damping, a loss or a ratio: give units, or name it loss"
            )
    return _numbers(table, column, kind)
