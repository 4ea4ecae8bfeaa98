"""Reading a step or a frequency response from a user's table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tribo.errors import InputError, quoted
from tribo.studies.fit.columns import RESPONSE_KINDS, chosen_columns, part_of, unit_of
from tribo.studies.fit.curves import several_curves
from tribo.tables import TableColumn, UserTable
from tribo.units.convert import kind_of

_DAMPING_OF = {"pressure": "viscosity", "stiffness": "damping", "angular_stiffness": "angular_damping"}
_LOGARITHM = re.compile(r"(?<![A-Za-z])(?i:logarithm|log|ln|lg)(?:(?![A-Za-z]{2})|(?=[A-Z][a-z]))")
_POWER = r"10 ?(?:\^|\*\*|[-−]\d|[⁻⁰-⁹¹²³])|1e[-+−]?\d"
_FACTOR = re.compile(rf"(?i)^(?:{_POWER})|(?:[×*·/]|(?<![a-z]{{2}})x) ?(?:{_POWER}|10+$)")


@dataclass(frozen=True, eq=False)
class ResponseData:
    """Coherent SI `values` at `points`: a step response or a storage alone, or else complex moduli.

    The kind of the points is time, frequency or number. The units are those that the user wrote.
    """

    points: NDArray[np.float64]
    values: NDArray[Any]
    point_kind: str
    point_unit: str
    kind: str
    unit: str
    in_time: bool
    warnings: tuple[str, ...] = ()
    taken: str = ""
    pooled: bool = False  # whether the rows seem to be several curves


def response_in(table: UserTable, names: Sequence[str] | None) -> ResponseData:
    """The response in the named columns, or else in those whose units and names tell what they are."""
    chosen = chosen_columns(table, names)
    axis, used = chosen.axis, chosen.responses
    points = _numbers(table, axis, chosen.point_kind)
    if points.min() < 0:
        with table.at(axis, int(np.argmax(points < 0))):
            raise InputError("is negative; times and frequencies count from zero, and are not logarithms")
    unit = unit_of(table, used[0])
    kind = kind_of(unit, RESPONSE_KINDS)
    if kind is None:
        with table.at(used[0]):
            cause = (
                "is no unit of modulus, stiffness, force, moment or length; leave it out to fit plain numbers"
            )
            raise InputError(f"{quoted(unit)} {cause}")
    values: NDArray[Any] = _numbers(table, used[0], kind)
    if used[1:]:
        values = values + 1j * _loss(table, used[1], kind, points, values)
    warnings = list(table.warnings)
    if chosen.unused:
        warnings.append(f"These columns were not used: {', '.join(quoted(c.name) for c in chosen.unused)}.")
    if chosen.point_kind == "number":
        warnings.append(f"{quoted(axis.name)} has no unit, so the rates have none.")
    curves = several_curves(table, points, (axis, *used), "times" if chosen.in_time else "frequencies")
    response = ResponseData(
        points, values, chosen.point_kind, unit_of(table, axis), kind, unit, chosen.in_time
    )
    return replace(
        response, warnings=(*warnings, *curves), taken=table.taken([axis, *used]), pooled=bool(curves)
    )


def _numbers(table: UserTable, column: TableColumn, kind: str) -> NDArray[np.float64]:
    with table.at(table.sound(column)):
        if _LOGARITHM.search(column.name):
            raise InputError("holds a logarithm, by its name: give the values themselves")
        if _FACTOR.search(column.name):
            raise InputError(
                "has a factor in its name, which could multiply or divide: put it in the unit, as in "
                "'E (10^3 MPa)'"
            )
    return np.fromiter((table.value(column, row, kind) for row in range(len(table))), float, len(table))


def _loss(
    table: UserTable, column: TableColumn, kind: str, frequencies: NDArray[Any], storage: NDArray[Any]
) -> NDArray[np.float64]:
    damping = _DAMPING_OF.get(kind)
    if damping and kind_of(unit_of(table, column), (damping,)):
        return _numbers(table, column, damping) * frequencies
    if part_of(column) == "factor":
        return _numbers(table, column, "number") * storage
    if part_of(column) == "damping" and kind == "number":
        with table.at(column):
            raise InputError(
                "has no unit, so it could be a damping, a loss or a ratio: give units, or name it loss"
            )
    return _numbers(table, column, kind)
