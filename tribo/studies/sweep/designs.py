"""A user's table of designs: which columns are inputs, and each row's values."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from tribo.errors import InputError, located
from tribo.model import Field, Model
from tribo.names import fold
from tribo.studies.design import Design
from tribo.tables import TableColumn, UserTable, heading
from tribo.tables.cells import is_figure
from tribo.units import split_number
from tribo.units.convert import is_everyday_unit, kind_of

_CLOSE = 0.75  # difflib's likeness of a misspelt name to the right one
_ENDS = "_low", "_high"
_BOOKKEEPING = re.compile(
    r"(?:.*[ _])?(?:remarks?|notes?|comments?|id|no\.?|nr\.?|index|case|run|point|row|design|item|serial|tag|"
    r"name|date|year|status|message|standing)(?:[ _].*)?|unnamed.*|№",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class DesignTable:
    """A text among `rows` says why that row cannot be read. `carried` columns go to the results unread."""

    rows: tuple[dict[str, Any] | str, ...]
    labels: tuple[str, ...]
    carried: dict[str, tuple[str, ...]]
    warnings: tuple[str, ...]
    taken: str


def read_designs(design: Design, table: UserTable, variable: Callable[[str], Field]) -> DesignTable:
    """An empty cell keeps the design's own value. `variable` gives the input that a column's name means."""
    model, label = design.model, table.column("label")
    columns: dict[str, TableColumn] = {}
    carried: dict[str, tuple[str, ...]] = {}
    with located(file=table.file):
        for column in (column for column in table.columns if column is not label):
            if _is_carried(model, column):
                carried[_free_heading(model, column, carried)] = tuple(column.cells)
                continue
            try:
                field = variable(column.name)
            except InputError as error:
                cure = (
                    f'if it is no input, head it "{column.name[:40]} note", with no unit, to have it copied'
                )
                raise InputError(f"{error.cause.rstrip('.')}; {cure}", field=error.field) from None
            if field.name in columns:
                raise InputError("heads two columns; keep one", field=repr(field.name))
            counted = "integer" in field.kinds and not column.decimal  # a count of 1,000
            columns[field.name] = table.sound(replace(column, decimal=".") if counted else column)
        if not len(table):
            raise InputError("has no rows")
        rows = tuple(_row(design, table, columns, index) for index in range(len(table)))
        if all(isinstance(row, str) for row in rows):
            raise InputError(str(rows[0]))
    warnings = list(table.warnings)
    if bare := [str(line) for line, row in zip(table.lines, rows, strict=True) if not row]:
        listed = ", ".join(bare[:10]) + ", ..." * (len(bare) > 10)
        warnings.append(
            f"No input is given on line{'s' * (len(bare) > 1)} {listed}, so the input file's own design is "
            "solved there. If that is a subheading, its results mean nothing."
        )
    if table.hides_errors and not all(all(column.cells) for column in columns.values()):
        warnings.append(
            "An empty cell keeps the input file's value, but in an xls workbook an error such as #DIV/0! "
            "or a formula with no saved value looks empty too: save it as xlsx to be sure."
        )
    taken = table.taken(columns.values())
    if carried:
        taken += f" Carried along, as no inputs: {', '.join(carried)}."
    return DesignTable(rows, tuple(label.cells) if label else (), carried, tuple(warnings), taken)


def _row(
    design: Design, table: UserTable, columns: dict[str, TableColumn], index: int
) -> dict[str, Any] | str:
    values: dict[str, Any] = {}
    try:
        for name, column in sorted(columns.items(), key=lambda item: item[0] != "density"):
            field = design.model.input_fields[name]
            if column.cells[index]:
                with located(field=f"line {table.lines[index]}, {name}"):
                    cell = table.given(column, index, numeric=field.numeric, many=field.many)
                    values[name] = design.model.read_value(field, cell, design.values | values)
    except InputError as error:
        return str(error)
    return {name: values[name] for name in columns if name in values}


def _is_carried(model: Model, column: TableColumn) -> bool:
    """Whether the column is surely no input. One that may be, under another name, must be refused."""
    try:
        model.input_named(column.name)
        return False
    except InputError:
        name, cells = fold(column.name), [cell for cell in column.cells if cell]
    bounds_an_input = name in (fold(known + end) for known in model.input_fields for end in _ENDS)
    if not cells or (name in _result_names(model) and not bounds_an_input):
        return True
    if difflib.get_close_matches(name, list(map(fold, model.input_fields)), 1, _CLOSE):
        return False
    fields = model.input_fields.values()
    if not column.unit and _BOOKKEEPING.fullmatch(column.name):
        return True
    if 2 * sum(map(_is_value, cells)) < len(cells):
        return not any(set(map(fold, cells)) <= set(map(fold, field.choices)) for field in fields)
    kinds = {kind for field in fields if field.numeric for kind in field.kinds} | {"kinematic_viscosity"}
    return bool(column.unit) and not kind_of(column.unit, kinds)


def _is_value(cell: str) -> bool:
    try:
        return is_figure(cell) or is_everyday_unit(split_number(cell)[1])
    except InputError:
        return False


def _result_names(model: Model) -> set[str]:
    """The folded names of the columns that a sweep writes beside its inputs."""
    outputs = (f"{name}{end}" for name in model.output_fields for end in ("", "_result", *_ENDS))
    return {*map(fold, outputs), "point", "standing", "signoff", "status", "message"}


def _free_heading(model: Model, column: TableColumn, carried: dict[str, Any]) -> str:
    """The column's heading, marked where the results have one of that name."""
    name, ours = column.name, _result_names(model)
    while fold(name) in ours or heading(name, column.unit) in carried:
        name += "_given"
    return heading(name, column.unit)
