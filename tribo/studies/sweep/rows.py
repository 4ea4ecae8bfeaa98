"""Solving points of a sweep, and writing each as a line of CSV."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import Any

from tribo.door import Model
from tribo.door.model import values_of
from tribo.errors import ConvergenceError, InputError, NoSteadyState
from tribo.harness.trust.standing import shipped_designs
from tribo.studies.sweep.plan import Plan
from tribo.tables.write import csv_cell, heading
from tribo.units import System, conversion, display_unit

OK = "ok"
_STATUS = ((InputError, "bad input"), (NoSteadyState, "no steady state"), (ConvergenceError, "not converged"))


@dataclass(frozen=True)
class ColumnUnit:
    """A column's unit, settled once so that no worker needs pint."""

    name: str
    heading: str
    kind: str
    unit: str
    scale: float
    offset: float

    def cell(self, value: Any) -> Any:
        if value is None or isinstance(value, str):
            return value
        if isinstance(value, tuple):
            return "; ".join(f"{self.cell(item):.12g}" for item in value)
        return str(value).lower() if isinstance(value, bool) else (value - self.offset) / self.scale


@dataclass(frozen=True)
class Layout:
    labelled: bool
    inputs: tuple[ColumnUnit, ...]
    outputs: tuple[ColumnUnit, ...]
    carried: tuple[str, ...] = ()
    ranged: tuple[ColumnUnit, ...] = ()  # the outputs whose range is given too

    @property
    def headings(self) -> list[str]:
        columns = [column.heading for column in (*self.inputs, *self.outputs)]
        columns += [heading(f"{c.name}_{end}", c.unit) for c in self.ranged for end in ("low", "high")]
        return ["point", *["label"] * self.labelled, *self.carried, *columns, "standing", "status", "message"]


Task = tuple[Plan, Layout, int, int]  # the arguments of `solve_batch`


@dataclass(frozen=True)
class Batch:
    text: str
    points: int
    solved: int
    seconds: float


def make_layout(plan: Plan, system: System) -> Layout:
    model, varied = plan.design.model, plan.varied

    def column(field: Any, suffix: str = "") -> ColumnUnit:
        kind = model.kind_of(field, plan.design.values)
        unit = display_unit(kind, system) if field.numeric else ""
        scale = conversion(unit, kind) if field.numeric else (1.0, 0.0)
        return ColumnUnit(field.name, heading(field.name + suffix, unit), kind, unit, *scale)

    return Layout(
        bool(plan.labels),
        tuple(column(model.input_fields[name]) for name in varied),
        tuple(
            column(field, "_result" if name in varied else "") for name, field in model.output_fields.items()
        ),
        plan.carried,
        tuple(column(model.output_fields[name]) for name in shipped_designs(model).outputs),
    )


def solve_batch(plan: Plan, layout: Layout, start: int, stop: int) -> Batch:
    """A point that fails keeps its line, with the reason.

    Each stage runs over the whole batch, which lessens the overhead on cheap points.
    """
    began = time.perf_counter()
    model, base = plan.design.model, plan.design.values
    points = [plan.point(index) for index in range(start, stop)]
    designs = [
        InputError(cause) if cause else _attempt(model.rebuild, base, changes) for changes, cause, _ in points
    ]
    answers = [
        inputs if isinstance(inputs, Exception) else _attempt(_solve, model, inputs) for inputs in designs
    ]
    results = [(column.name, column.offset, column.scale) for column in layout.outputs]
    checked = shipped_designs(model)
    lines, solved = [], 0
    for number, (changes, cause, label), inputs, answer in zip(count(start + 1), points, designs, answers):
        trust = None
        if isinstance(answer, Exception):
            status = next((words for kind, words in _STATUS if isinstance(answer, kind)), "crashed")
            outputs, message = (
                {},
                f"{type(answer).__name__}: {answer}" if status == "crashed" else str(answer),
            )
        else:
            outputs, status, solved = answer[0], OK, solved + 1
            trust = checked.trust(inputs, *answer)
            message = " ".join(trust.warnings)
        given = changes if cause else base | changes
        line = [str(number), csv_cell(label)] if layout.labelled else [str(number)]
        line += map(csv_cell, plan.remarks_at(number - 1))
        line += [csv_cell(column.cell(given.get(column.name))) for column in layout.inputs]
        line += [
            f"{(outputs[name] - offset) / scale:.12g}" if name in outputs else ""
            for name, offset, scale in results
        ]
        for column in layout.ranged:
            found = trust.outputs.get(column.name) if trust else None
            line.append(f"{column.cell(found.low):.9g},{column.cell(found.high):.9g}" if found else ",")
        line.append(trust.standing if trust else "")
        lines.append(f"{','.join(line)},{status},{message and csv_cell(message)}\n")
    return Batch("".join(lines), stop - start, solved, time.perf_counter() - began)


def _solve(model: Model, inputs: Any) -> tuple[dict[str, float], tuple[str, ...]]:
    solution = model.solve(inputs)
    return values_of(solution.outputs), tuple(solution.warnings)


def _attempt(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except Exception as error:
        error.__context__ = error.__cause__ = None
        return error.with_traceback(None)  # its frames would keep the solver's arrays alive
