"""The answers in a spreadsheet as it is: a solver file says what its own columns stand for."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from tribo.errors import InputError, first_few, located, quoted, suggestion
from tribo.files import PathLike
from tribo.harness.answering.live import Answers, ask
from tribo.harness.answering.table import SAME_INPUT, SPARE_LINES
from tribo.harness.calling.renaming import Renaming
from tribo.harness.calling.solver import NotOffered, Run, Solver
from tribo.harness.calling.solver_file import read_solver_file
from tribo.harness.datasets.dataset import Dataset
from tribo.harness.planning.plan import PagePlan
from tribo.model import Model
from tribo.names import fold
from tribo.tables import TableColumn, UserTable, read_table
from tribo.units import from_si, to_si
from tribo.units.dimension import kind_of_unit
from tribo.units.numbers import AmbiguousNumber


def renamed_answers(
    plan: PagePlan, name: str, data: bytes, solver_file: PathLike, **reading: Any
) -> tuple[Answers, list[str], str]:
    """The answers, warnings, and a sentence on what was read. Rows are matched by their inputs."""
    spec, dataset = read_solver_file(solver_file), plan.asked
    assert dataset is not None
    with located(file=solver_file):
        if spec.model != dataset.model.name:
            raise InputError(
                f"is {quoted(spec.model)}, but {dataset.name} is of {dataset.model.name}", field="model"
            )
        if spec.command or spec.function:
            cause = (
                "is for a live solver; a spreadsheet's solver file has only names, units and what it covers"
            )
            raise InputError(cause, field="command" if spec.command else "function")
        for key in ("inputs", "outputs"):
            if not getattr(spec, key):
                raise InputError("is missing: say what the spreadsheet's columns stand for", field=key)
        renaming = Renaming(spec, dataset.model)
    headings = [*spec.inputs, *(taken.name or output for output, taken in spec.outputs.items())]
    table = read_table(name, headings, data=data, **reading)
    sheet_solver = _TableSolver(table, renaming)
    sheet_solver.require_columns(dataset)
    answers = ask(plan, sheet_solver, table=True)
    spare = [str(line) for index, line in enumerate(table.lines) if index not in sheet_solver.used]
    lines = first_few(spare, SPARE_LINES)
    unused = [f"no row of {dataset.name} has the inputs of line {lines}: not used"] if spare else []
    return answers, [*table.warnings, *unused], table.taken(filter(None, map(table.column, headings)))


class _TableSolver(Solver):
    """A solver that looks its answers up."""

    def __init__(self, table: UserTable, renaming: Renaming):
        self.table, self._renaming, spec = table, renaming, renaming.spec
        self.used: set[int] = set()
        self._given = {
            name: [self._input(column, row, given.unit) for row in range(len(table))]
            for name, given in spec.inputs.items()
            if (column := table.column(name))
        }
        self._results: dict[str, TableColumn] = {}
        for output, taken in spec.outputs.items():
            if column := table.column(taken.name or output):
                self._results[output] = column
            elif not taken.optional:
                hint = suggestion(taken.name or output, [column.name for column in table.columns])
                raise InputError(f"has no column {quoted(taken.name or output)}; {hint}", file=table.file)

    def require_columns(self, dataset: Dataset) -> None:
        """An input that is the same in every row need not be shown; one that tells rows apart must be."""
        cases = []
        for row in dataset.rows:
            try:
                cases += [self._renaming.request(row.inputs)["inputs"]] if row.runnable else []
            except NotOffered:
                continue
        for name in self._renaming.spec.inputs:
            if name not in self._given and any(case[name] != cases[0][name] for case in cases):
                cause = f"has no column {quoted(name)}, by which the rows of {dataset.name} are matched"
                raise InputError(cause, file=self.table.file)

    def __call__(self, model: Model, inputs: Any) -> Run:
        try:
            wanted = self._renaming.request(inputs)["inputs"]
        except NotOffered as error:
            return Run(model, inputs, state="unsupported", message=str(error))
        rows = [row for row in range(len(self.table)) if self._matches(row, wanted)]
        self.used.update(rows)
        if not rows:
            case = ", ".join(f"{name} = {_shown(wanted[name])}" for name in self._given)
            unread = dict.fromkeys(self._results, f"the file has no row with {case}")
            return self._renaming.run(inputs, {"outputs": {}, "unread": unread}, "")
        for row in rows[1:]:
            if any(column.cells[row] != column.cells[rows[0]] for column in self._results.values()):
                cause = f"repeats the inputs of line {self.table.lines[rows[0]]} with other results"
                raise InputError(cause, field=f"line {self.table.lines[row]}", file=self.table.file)
        outputs, unread = {}, {}
        for output, column in self._results.items():
            if column.cells[rows[0]] or not self._renaming.spec.outputs[output].optional:
                try:
                    outputs[column.name] = dict(
                        zip(("value", "unit"), self._split(column, rows[0]), strict=True)
                    )
                except _NoNumber as error:
                    unread[output] = f"line {self.table.lines[rows[0]]}: {error}"
        return self._renaming.run(inputs, {"outputs": outputs, "unread": unread}, "")

    def _matches(self, row: int, wanted: Mapping[str, Any]) -> bool:
        for name, cells in self._given.items():
            ours, theirs = wanted[name], cells[row]
            if isinstance(theirs, float) and isinstance(ours, int | float):
                if not math.isclose(ours, theirs, rel_tol=SAME_INPUT * isinstance(ours, float)):
                    return False
            elif fold(_shown(ours)) != fold(_shown(theirs)):
                return False
        return True

    def _input(self, column: TableColumn, row: int, unit: str) -> float | str:
        """A cell in the solver file's unit, whatever its heading's; or else its text."""
        try:
            number, own = self._split(column, row)
        except _NoNumber:
            return column.cells[row]
        if not own or own == unit:
            return number
        try:
            kind = kind_of_unit(unit)
            return float(from_si(to_si({"value": number, "unit": own}, kind), kind, unit))
        except InputError:
            if own != column.unit:
                return column.cells[row]  # a note that starts with a number
            with self.table.at(column):
                raise

    def _split(self, column: TableColumn, row: int) -> tuple[float, str]:
        try:
            return self.table.split(column, row)
        except AmbiguousNumber:  # refused: a guess could pass a wrong solver
            with self.table.at(column, row):
                raise
        except InputError as error:
            raise _NoNumber(error.cause if column.cells[row] else "the cell is empty") from None


class _NoNumber(Exception):
    pass


def _shown(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)
