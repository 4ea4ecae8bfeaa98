"""The table of a dataset's inputs, with empty result columns, for a user to fill in."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from tribo.errors import InputError
from tribo.harness.datasets.dataset import Dataset, Row
from tribo.model import Field
from tribo.tables import heading
from tribo.tables.write import Cell
from tribo.units import System, display_unit, from_si, parse_number

SEED = "plan_seed"  # the last column of each sheet of a scope's workbook


@dataclass(frozen=True)
class GivenColumn:
    """A column that the template fills: a model's input, or else a label."""

    name: str
    field: Field | None


def rows_to_run(dataset: Dataset) -> list[Row]:
    rows = [row for row in dataset.rows if row.runnable]
    if not rows:
        raise InputError(f"{dataset.name} has no results for a solver to compute", field="dataset")
    return rows


def given_columns(dataset: Dataset) -> list[GivenColumn]:
    """The keys, and then every other input that any row sets."""
    fields = dataset.model.input_fields
    named = dataset.columns("input")
    keys = [GivenColumn(key, fields[named[key]] if key in named else None) for key in dataset.spec.keys]
    column_of = {field: column for column, field in named.items()}
    used = {name for row in dataset.rows if row.checks for name in row.values} - {
        key.field.name for key in keys if key.field
    }
    taken = dataset.spec.columns.keys() - named.keys()
    return keys + [
        GivenColumn(f"input_{name}" if name in taken else column_of.get(name, name), field)
        for name, field in fields.items()
        if name in used
    ]


def template(dataset: Dataset, system: System, seed: int | None = None) -> tuple[list[str], list[list[Cell]]]:
    """Headings and rows. A column whose kind differs between rows carries its units in its cells."""
    rows = rows_to_run(dataset)
    headings, columns = [], []
    for column in given_columns(dataset):
        if column.field is None:
            headings.append(column.name)
            columns.append([_label(row.printed[column.name]) for row in rows])
            continue
        values = [row.values.get(column.field.name) for row in rows]
        kinds = [dataset.model.kind_of(column.field, row.values) for row in rows]
        used = {kind for kind, value in zip(kinds, values, strict=True) if value is not None}
        shared = len(used) == 1 and column.field.numeric
        headings.append(heading(column.name, display_unit(used.pop(), system) if shared else ""))
        columns.append([_cell(*pair, system, shared) for pair in zip(values, kinds, strict=True)])
    results = {name: check.kind for row in rows for name, check in row.checks.items()}
    for name in dataset.columns("result"):
        if name in results:
            headings.append(heading(name, display_unit(results[name], system)))
            columns.append([None] * len(rows))
    if seed is not None:
        headings.append(SEED)
        columns.append([seed] * len(rows))
    return headings, [list(row) for row in zip(*columns, strict=True)]


def _label(printed: str) -> Cell:
    try:
        return parse_number(printed)
    except InputError:
        return printed


def _cell(value: Any, kind: str, system: System, unit_in_heading: bool) -> Cell:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    unit = display_unit(kind, system)
    if isinstance(value, tuple):
        return "; ".join(str(_cell(item, kind, system, unit_in_heading)) for item in value)
    number = float(f"{from_si(value, kind, unit):.12g}")
    return number if unit_in_heading else f"{number:.12g} {unit}"
