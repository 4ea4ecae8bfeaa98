"""Telling which columns of a user's table hold a response, by their names and units alone."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tribo.errors import InputError, quoted
from tribo.tables import TableColumn, UserTable
from tribo.tables.headings import suffixed
from tribo.units import conversion
from tribo.units.convert import kind_of

RESPONSE_KINDS = ("number", "pressure", "stiffness", "force", "torque", "angular_stiffness", "length")

_ARGUMENTS = ("t", "τ", "f", "w", "ω", "jω", "σ", "jσ", "omega", "sigma")  # The t of k(t) is not a unit.
_TIME = re.compile(r"t|tau|τ|(.*[ _])?time([ _].*)?")
_ANGULAR = re.compile(r"w|ω|σ|omega|sigma|squeeze.?number|angular.*|ang\b.*freq.*|circular.*|kreisfreq.*")
_ANGULAR_IN_WORDS = re.compile(r"(ang|circular|kreis).*freq.*|omega|ω")
_PER_SECOND = re.compile(r"(?i)1? ?/ ?s(ec)?|s(\^?-1|⁻¹)")
_MODULUS = re.compile(r".*(modul|relax).*|[eg](\(t\))?")
_FREQUENCY = re.compile(r"f|.*freq.*")
_PARTS = {  # a name takes the first part that it matches
    "factor": re.compile(r"tan.*|verlustfaktor|damping.?factor|.*loss.?(factor|tangent).*|eta|η"),
    "damping": re.compile(r".*damping.*|c"),
    "loss": re.compile(r".*(loss|imag|verlustmodul).*|im|.*(''|\"|″|′′|’’|”)"),
    "storage": re.compile(r".*(stor|real|stiff|speicher).*|re|k|.*['′’]"),
}


@dataclass(frozen=True)
class ChosenColumns:
    """`responses` are a step response; or a storage, alone or with a loss, a damping or a loss factor."""

    axis: TableColumn
    point_kind: str
    in_time: bool
    responses: list[TableColumn]
    unused: list[TableColumn]


def chosen_columns(table: UserTable, names: Sequence[str] | None) -> ChosenColumns:
    if not len(table):
        raise InputError("has no rows of numbers")
    columns = [table.pick(name) for name in names] if names else [c for c in table.columns if any(c.cells)]
    columns = [replace(c, unit="") if c.unit.lower() in _ARGUMENTS and c.unit != "T" else c for c in columns]
    stripped = [column if unit_of(table, column) else _without_suffix(column) for column in columns]
    if any(kind_of(unit_of(table, c), ("time", "frequency")) for c in stripped[: 1 if names else None]):
        columns = stripped  # Only now: in dimensionless data, the N of G_N is not a unit.
    axis = columns[0] if names else _axis(table, columns)
    if len(set(axis.cells)) == 1 < len(table):
        raise InputError(f"has too few distinct points: {quoted(axis.name)} never changes")
    others = [column for column in columns if column is not axis]
    if _ANGULAR_IN_WORDS.fullmatch(axis.name.lower()) and _PER_SECOND.fullmatch(axis.unit):
        axis = replace(axis, unit="rad/s")
    point_kind, in_time = _domain(table, axis, len(others) if names else None)
    used = [_step_column(table, others)] if in_time else _modulus_columns(others, in_order=bool(names))
    return ChosenColumns(
        axis, point_kind, in_time, used, [c for c in others if not any(c is one for one in used)]
    )


def unit_of(table: UserTable, column: TableColumn) -> str:
    """The heading's unit, or else the first cell's."""
    try:
        return column.unit or table.split(column, 0)[1]
    except InputError:
        return ""


def _without_suffix(column: TableColumn) -> TableColumn:
    """``t_s`` and ``E / MPa`` have units, but ``E_s`` and ``G_r`` have subscripts."""
    for name, unit in suffixed(column.name):
        kinds = ("time", "frequency") if _names_an_axis(name) else (*RESPONSE_KINDS, "viscosity", "damping")
        if column.name[len(name)] != "_" or kind_of(unit, kinds):
            return replace(column, name=name, unit=unit)
    return column


def _names_an_axis(name: str) -> bool:
    return any(pattern.fullmatch(name.lower()) for pattern in (_TIME, _ANGULAR, _FREQUENCY))


def _choose(what: str, columns: Sequence[TableColumn], example: str) -> InputError:
    names = ", ".join(quoted(column.name) for column in columns[:12])
    among = f" among {names}" if names else ""
    return InputError(f"cannot tell {what}{among}; name the columns, as in --columns '{example}'")


def _axis(table: UserTable, columns: list[TableColumn]) -> TableColumn:
    found = [c for c in columns if kind_of(unit_of(table, c), ("time", "frequency"))]
    found = found or [c for c in columns if _names_an_axis(c.name)]
    if len(found) > 1:
        found = _likeliest_axes(table, found, columns)
    if len(found) != 1:
        example = "1 [s],2 [MPa]" if columns[0].name == "column 1" else "TIME,RESPONSE"
        raise _choose("which holds the time or the frequency", found or columns, example)
    return found[0]


def _likeliest_axes(
    table: UserTable, found: list[TableColumn], columns: list[TableColumn]
) -> list[TableColumn]:
    """An instrument also logs the clock in a frequency sweep, and may give the frequency in two units."""
    varying = [column for column in found if len(set(column.cells)) > 1]
    parts = {part_of(column) for column in columns}
    if "storage" in parts and parts & {"loss", "factor"}:
        named = [
            c for c in varying if _ANGULAR.fullmatch(c.name.lower()) or _FREQUENCY.fullmatch(c.name.lower())
        ]
        named = [c for c in named if kind_of(unit_of(table, c), ("frequency",))]
        twice = len({conversion(unit_of(table, c), "frequency") for c in named}) == len(named) == 2
        return named[:1] if twice and not any("reduced" in c.name.lower() for c in named) else named
    return [c for c in varying if kind_of(unit_of(table, c), ("time",))] or found


def _domain(table: UserTable, axis: TableColumn, responses: int | None) -> tuple[str, bool]:
    """The kind of the axis, and whether it is a time."""
    unit, name = unit_of(table, axis), axis.name.lower()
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
    found = [c for c in others if kind_of(unit_of(table, c), RESPONSE_KINDS[1:])] or others
    found = [c for c in found if _MODULUS.fullmatch(c.name.lower())] or found
    if len(found) != 1:
        raise _choose("which holds the step response", found, "TIME,RESPONSE")
    return found[0]


def part_of(column: TableColumn) -> str | None:
    return next((part for part, pattern in _PARTS.items() if pattern.fullmatch(column.name.lower())), None)


def _modulus_columns(others: list[TableColumn], *, in_order: bool) -> list[TableColumn]:
    """The storage, and then the loss, the damping or the loss factor, if there is one."""
    storage, *losses = ([c for c in others if part_of(c) == part] for part in reversed(_PARTS))
    loss = next(filter(None, losses), [])
    if len(storage) == len(loss) == 1:
        return [*storage, *loss]
    if in_order and len(others) == 2:
        return others
    # Another column in the storage's unit could be a loss under an unknown name.
    if len(storage) == 1 and not loss and sum(c.unit == storage[0].unit for c in others) == 1:
        return storage
    if in_order and len(others) == 1 and not loss:
        return others
    raise _choose("which hold the storage and the loss", others, "FREQUENCY,STORAGE,LOSS")
