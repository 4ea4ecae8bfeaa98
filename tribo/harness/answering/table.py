"""The answers in a user's table of results. Its rows are matched with a dataset's by their keys."""

from __future__ import annotations

import bisect
import math
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from tribo.errors import InputError, first_few, quoted
from tribo.harness.answering.live import Answers
from tribo.harness.calling.answer import Answer, nearly
from tribo.harness.datasets.dataset import Dataset, Row
from tribo.harness.datasets.template import SEED, GivenColumn, given_columns, rows_to_run
from tribo.names import fold
from tribo.tables import TableColumn, UserTable
from tribo.units import parse_number
from tribo.units.convert import kind_of
from tribo.units.numbers import AmbiguousNumber

SAME_INPUT = 1e-4  # spreadsheets save the digits that they show
SPARE_LINES = 5  # named in the warning of rows that are not used


def read_answers(dataset: Dataset, table: UserTable) -> tuple[Answers, list[str]]:
    """The answers, and warnings about what in the file went unused."""
    rows_to_run(dataset)
    given = given_columns(dataset)
    keys = [_Key(dataset, table, column) for column in given[: len(dataset.spec.keys)]]
    results = {name: table.column(name) for name in dataset.columns("result")}
    known = {fold(name) for name in (SEED, *dataset.spec.columns, *(column.name for column in given))}
    unused = [column.name for column in table.columns if fold(column.name) not in known]
    absent = {
        alias: name
        for name, output in dataset.columns("result").items()
        if not results[name]
        for alias in (output, name)
    }
    misnamed = {absent[near]: name for name in unused if (near := nearly(name, absent))}
    if not any(results.values()) and not misnamed:
        raise InputError(
            f"has none of the result columns of {dataset.name}: {', '.join(results)}", file=table.file
        )
    places, warnings = _match_rows(dataset, table, keys, [column for column in results.values() if column])
    warnings += [f"column {quoted(name)} is not used" for name in unused if name not in misnamed.values()]

    inputs = [(column, table.column(column.name)) for column in given[len(keys) :]]
    answers = Answers(units={name: one.unit for name, one in results.items() if one and one.unit})
    for row in dataset.rows:
        index = places.get(row.name)
        changed = "" if index is None else _changed_input(dataset, table, row, index, inputs)
        cells = {
            name: Answer(
                "fault", note=f"the file has the column {quoted(misnamed[name])} and no {name}: rename it"
            )
            if name in misnamed
            else _cell(table, results[name], index, check.kind, changed)
            for name, check in row.checks.items()
            if check.verdict != "not-checkable"
        }
        outputs = {
            str(row.checks[n].output): cell.value for n, cell in cells.items() if cell.state == "value"
        }
        answers.values |= {row.checks[n].id: replace(cell, outputs=outputs) for n, cell in cells.items()}
    return answers, warnings


def _cell(table: UserTable, column: TableColumn | None, index: int | None, kind: str, changed: str) -> Answer:
    if column is None:
        return Answer("declined", note="the file has no such column")
    if index is None or changed:
        return Answer("fault", note=changed or "the file has no row with these keys")
    try:
        _, unit = table.split(column, index)
        if unit != column.unit and not kind_of(unit, [kind]):
            raise InputError(f"{quoted(column.cells[index])} is not a number in a unit of this quantity")
    except AmbiguousNumber:
        pass  # refused below: a guess could pass a wrong solver
    except InputError as error:
        cause = error.cause if column.cells[index] else "the cell is empty"
        return Answer("fault", note=f"line {table.lines[index]}: {cause}")
    return Answer("value", table.value(column, index, kind))


def _match_rows(
    dataset: Dataset, table: UserTable, keys: list[_Key], results: list[TableColumn]
) -> tuple[dict[str, int], list[str]]:
    """Each dataset row's place in the table, and a warning about the rows left over."""
    wanted = {tuple(key.of_dataset(row) for key in keys): row.name for row in dataset.rows}
    if len(wanted) < len(dataset.rows):
        raise InputError(f"{dataset.name} has rows whose keys are too close to tell apart", field="dataset")
    places: dict[str, int] = {}
    spare = []
    for index, line in enumerate(table.lines):
        name = wanted.get(tuple(key.of_file(index) for key in keys))
        if name is None:
            spare.append(line)
        elif any(column.cells[index] != column.cells[places.setdefault(name, index)] for column in results):
            cause = f"repeats the keys of line {table.lines[places[name]]} ({name}) with other results"
            raise InputError(cause, field=f"line {line}", file=table.file)
    lines = first_few(map(str, spare), SPARE_LINES)
    return places, [f"no row of {dataset.name} has the keys of line {lines}: not used"] if spare else []


def _read(
    dataset: Dataset, table: UserTable, given: GivenColumn, column: TableColumn, index: int, row: Row
) -> Any:
    field = given.field
    assert field is not None
    with table.at(column, index):
        cell = table.given(column, index, numeric=field.numeric, many=field.many)
        return field.read(cell, dataset.model.kind_of(field, row.values))


def _changed_input(
    dataset: Dataset,
    table: UserTable,
    row: Row,
    index: int,
    inputs: list[tuple[GivenColumn, TableColumn | None]],
) -> str:
    """Results for other inputs say nothing about this row, however close they are."""
    for given, column in inputs:
        if column and given.field and column.cells[index] and given.field.name in row.values:
            ours, theirs = row.values[given.field.name], _read(dataset, table, given, column, index, row)
            if not _alike(ours, theirs):
                return f"line {table.lines[index]}: the input {given.name} is not the dataset's"
    return ""


def _alike(ours: Any, theirs: Any) -> bool:
    if isinstance(ours, tuple):
        return len(ours) == len(theirs) and all(map(_alike, ours, theirs))
    if isinstance(ours, str):
        return fold(ours) == fold(theirs)
    return math.isclose(ours, theirs, rel_tol=SAME_INPUT)


class _Key:
    """One key column. Numbers are snapped to the dataset's nearest value, so any unit will do."""

    def __init__(self, dataset: Dataset, table: UserTable, given: GivenColumn):
        column = table.column(given.name)
        if column is None:
            cause = f"has no column {given.name!r}, by which the rows of {dataset.name} are matched"
            raise InputError(cause, file=table.file)
        self.dataset, self.table, self.given, self.column = dataset, table, given, column
        self._numbers = sorted({key for key in map(self.of_dataset, dataset.rows) if isinstance(key, float)})

    def of_dataset(self, row: Row) -> Hashable:
        text, field = row.printed[self.given.name], self.given.field
        if text and field and field.numeric and not field.many:
            return float(row.values[field.name])
        try:
            return parse_number(text, getattr(self.dataset.table.column(self.given.name), "decimal", None))
        except InputError:
            return fold(text)

    def of_file(self, index: int) -> Hashable:
        field = self.given.field
        try:
            number, unit = self.table.split(self.column, index)
        except InputError as error:
            if isinstance(error, AmbiguousNumber):
                with self.table.at(self.column, index):
                    raise
            return fold(self.column.cells[index])
        if field and field.numeric and not field.many:
            kind = kind_of(unit, field.kinds)
            if kind is None and unit != self.column.unit:
                return None  # a note that starts with a number
            number = self.table.value(self.column, index, kind or field.kinds[0])
        elif unit != self.column.unit:
            return fold(self.column.cells[index])
        place = bisect.bisect(self._numbers, number)
        nearest = min(
            self._numbers[max(place - 1, 0) : place + 1], key=lambda key: abs(key - number), default=None
        )
        whole = field is not None and "integer" in field.kinds
        return (
            nearest
            if nearest is not None and (nearest == number if whole else _alike(nearest, number))
            else None
        )
