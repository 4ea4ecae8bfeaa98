"""Repeating a few of a sign-off's cases, for the change in a solver that no watching of its files can see."""

from __future__ import annotations

from collections import defaultdict

from tribo.errors import InputError
from tribo.harness.calling.answer import answer_of
from tribo.harness.calling.posing import PosedSolver
from tribo.harness.calling.solver import Solver
from tribo.harness.records.check import Check
from tribo.harness.records.record import RunRecord
from tribo.model import Model
from tribo.model.fields import shown

_CASES = 4
_OF_ACCURACY = 0.02  # as the law of a repeated call allows


def moved_case(record: RunRecord, model: Model, solver: Solver) -> str:
    """How one of a few signed cases, spread over the run, now differs; empty if none does."""
    designs: dict[str, list[Check]] = defaultdict(list)
    for check in record.checks:
        if check.model == model.name and check.output and check.computed is not None and check.inputs:
            designs[repr(sorted(check.inputs.items()))].append(check)
    cases = list(designs.values())
    call = PosedSolver(solver, record.scope.outputs) if record.scope else solver
    for index in dict.fromkeys((len(cases) - 1) * step // (_CASES - 1) for step in range(_CASES) if cases):
        try:
            run = call(model, model.build(cases[index][0].inputs))
        except InputError as error:
            return f"{cases[index][0].id} is no design of the model today ({error})"
        for check in cases[index]:
            answer, then = answer_of(run, str(check.output)), check.computed or 0.0
            if answer.state != "value":
                return f"{check.id} has no answer today ({answer.note})"
            if abs(answer.value - then) > max(check.drift or 0.0, _OF_ACCURACY * (check.allowed or 0.0)):
                before, now = shown(then, check.kind), shown(answer.value, check.kind)
                return f"{check.id} was {before}, and is {now} today"
    return ""
