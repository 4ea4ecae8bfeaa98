"""Solving points of a sweep, and writing each as a line of CSV."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from tribo.errors import ConvergenceError, InputError, NoSteadyState, Refused, TriboError
from tribo.harness.calling.solver import Crashed, Declined
from tribo.studies.evidence import BuiltInEvidence, SolverEvidence
from tribo.studies.sweep.plan import SweepPlan
from tribo.tables.write import csv_cell, heading
from tribo.units import System, conversion, display_unit

OK = "ok"
NOT_SIGNED = "not signed off"
_STATUS = (
    (Declined, "declined"),
    (Crashed, "crashed"),
    (Refused, NOT_SIGNED),
    (InputError, "bad input"),
    (NoSteadyState, "no steady state"),
    (ConvergenceError, "not converged"),
)
Point = tuple[int, dict[str, Any], str | None, Any]  # its index, values and label; its Inputs or their error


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
class RowLayout:
    labelled: bool
    inputs: tuple[ColumnUnit, ...]
    outputs: tuple[ColumnUnit, ...]
    carried: tuple[str, ...] = ()
    ranged: tuple[ColumnUnit, ...] = ()  # the outputs whose range is given too
    standing: bool = True  # the first release wrote none
    signed: bool = False

    @property
    def headings(self) -> list[str]:
        columns = [column.heading for column in (*self.inputs, *self.outputs)]
        columns += [heading(f"{c.name}_{end}", c.unit) for c in self.ranged for end in ("low", "high")]
        columns += ["standing"] * self.standing + ["signoff"] * self.signed
        return ["point", *["label"] * self.labelled, *self.carried, *columns, "status", "message"]


Task = tuple[SweepPlan, RowLayout, int, int]  # the arguments of `solve_batch`


@dataclass(frozen=True)
class Batch:
    text: str
    points: int
    solved: int
    seconds: float


def make_layout(plan: SweepPlan, system: System, *, signed: bool = False) -> RowLayout:
    model, varied = plan.design.model, plan.varied

    def column(field: Any, suffix: str = "") -> ColumnUnit:
        kind = model.kind_of(field, plan.design.values)
        unit = display_unit(kind, system) if field.numeric else ""
        scale = conversion(unit, kind) if field.numeric else (1.0, 0.0)
        return ColumnUnit(field.name, heading(field.name + suffix, unit), kind, unit, *scale)

    return RowLayout(
        bool(plan.labels),
        tuple(column(model.input_fields[name]) for name in varied),
        tuple(
            column(field, "_result" if name in varied else "") for name, field in model.output_fields.items()
        ),
        plan.carried,
        tuple(
            map(column, [f for f in model.output_fields.values() if f.main] or model.output_fields.values())
        ),
        signed=signed,
    )


def solve_batch(plan: SweepPlan, layout: RowLayout, start: int, stop: int) -> Batch:
    """Our solver's rows. Each stage runs over the whole batch, which lessens the overhead on cheap points."""
    gc.collect(1)  # scipy's root finders leave cycles, which would keep the last batch's arrays
    began = time.perf_counter()
    evidence, points = (
        BuiltInEvidence(plan.design.model),
        [_point(plan, index) for index in range(start, stop)],
    )
    called = [_call(evidence, point) for point in points]
    rows = [_row(plan, layout, evidence, *pair) for pair in zip(points, called, strict=True)]
    text = "".join(line for line, _ in rows)
    return Batch(text, stop - start, sum(solved for _, solved in rows), time.perf_counter() - began)


def one_by_one(
    plan: SweepPlan, layout: RowLayout, evidence: SolverEvidence, start: int, stop: int
) -> Iterator[Batch]:
    """The rows of a solver or of sign-offs that are open in this process, each as soon as it is known."""
    points = (_point(plan, index) for index in range(start, stop))
    for point, called in evidence.solver.each(lambda point: (point, _call(evidence, point)), points):
        line, solved = _row(plan, layout, evidence, point, called)
        yield Batch(line, 1, solved, 0.0)


def _point(plan: SweepPlan, index: int) -> Point:
    changes, cause, label = plan.point(index)
    if cause:
        return index, changes, label, InputError(cause)
    base = plan.design.values
    return index, base | changes, label, _attempt(plan.design.model.rebuild, base, changes)


def _call(evidence: SolverEvidence, point: Point) -> Any:
    return (
        point[3]
        if isinstance(point[3], Exception)
        else _attempt(evidence.solver.solve, evidence.model, point[3])
    )


def _row(
    plan: SweepPlan, layout: RowLayout, evidence: SolverEvidence, point: Point, called: Any
) -> tuple[str, bool]:
    """A line, and whether it has results. A point that fails keeps its line, with the reason."""
    index, given, label, _ = point
    answer = called if isinstance(called, Exception) else _attempt(evidence.weigh, called)
    if isinstance(answer, Exception):
        status = next((words for kind, words in _STATUS if isinstance(answer, kind)), "crashed")
        message = str(answer) if isinstance(answer, TriboError) else f"{type(answer).__name__}: {answer}"
        outputs, trust, signoff = dict[str, float](), None, ""
    else:
        outputs, trust, signoff = answer.outputs, answer.trust, answer.cover.name if answer.cover else ""
        status, message = OK, " ".join(trust.warnings)
    line = [str(index + 1), csv_cell(label)] if layout.labelled else [str(index + 1)]
    line += map(csv_cell, plan.remarks_at(index))
    line += [csv_cell(column.cell(given.get(column.name))) for column in layout.inputs]
    line += [
        f"{(outputs[c.name] - c.offset) / c.scale:.12g}" if c.name in outputs else "" for c in layout.outputs
    ]
    for column in layout.ranged:
        found = trust.outputs.get(column.name) if trust else None
        line.append(f"{column.cell(found.low):.9g},{column.cell(found.high):.9g}" if found else ",")
    line += [trust.standing if trust else ""] * layout.standing + [csv_cell(signoff)] * layout.signed
    return f"{','.join(line)},{status},{message and csv_cell(message)}\n", status == OK


def _attempt(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except Exception as error:
        error.__context__ = error.__cause__ = None
        return error.with_traceback(None)  # its frames would keep the solver's arrays alive
