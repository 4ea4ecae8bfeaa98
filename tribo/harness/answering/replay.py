"""A stored run's answers, given again, so that a later harness or a service can judge them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from tribo.harness.answering.live import Answers, Calls, run_cases
from tribo.harness.answering.uncertainty import Uncertainty
from tribo.harness.calling.answer import Answer
from tribo.harness.calling.solver import BuiltInSolver, Caller, Run, Solver
from tribo.harness.planning.plan import PagePlan
from tribo.harness.planning.suite import CaseRun, key_of
from tribo.harness.records.check import Check
from tribo.harness.records.record import RunRecord
from tribo.model import Model


def replay(plan: PagePlan, record: RunRecord) -> Answers:
    """Of the record it takes the solver's numbers, and its own words on what it failed or declined."""
    stored = {check.id: check for check in record.checks if check.dataset == plan.page.name}
    calls = next((page.answers for page in record.pages if page.name == plan.page.name), {})
    answers = Answers(record.solver.kind == "built-in", calls=calls if plan.cases else {})
    outputs: dict[Any, dict[str, float]] = defaultdict(dict)
    for owed in plan.values:
        if check := stored.get(owed.check.id):
            answers.values[check.id] = _answer(check, outputs[owed.inputs])
            if told := check.validation:
                parts = told.numerical, told.input, check.shared_inputs, check.unknown_inputs
                answers.uncertainties[check.id] = Uncertainty(*parts)
            if check.computed is not None:
                outputs[owed.inputs][str(owed.check.output)] = check.computed
    answers.cases = run_cases(plan, Caller(BuiltInSolver() if answers.built_in else _Replay(calls)))
    for name, made in answers.cases.items():
        for check in (check for check in stored.values() if check.id.split("/")[1] == name):
            _restore(made, check, numbers=record.format == 1 and not answers.built_in)
    return answers


def _restore(made: CaseRun, check: Check, *, numbers: bool) -> None:
    """Put back what the stored calls cannot tell: a value that could not be read, and the solver's words.

    Format 1 kept no calls, so there the checks' own `numbers` are taken.
    """
    answer, now = _answer(check, {}), made.answers.get(check.id, made.stop)
    if check.stands_for_a_case:
        made.stop = answer if answer.state == "fault" else made.stop
    elif numbers:
        made.checks[check.id] = check.model_copy(update={"verdict": "fail", "note": ""})
        made.answers[check.id] = answer
    elif now and now.state != "value" and answer.state in ("fault", now.state):
        made.answers[check.id] = answer


def _answer(check: Check, outputs: Mapping[str, float]) -> Answer:
    if check.computed is not None:
        return Answer("value", check.computed, stderr=check.stderr, outputs=outputs)
    if check.verdict == "fail":
        return Answer("fault", note=check.note, stderr=check.stderr, outputs=outputs)
    return Answer("refused" if check.agrees else "declined", note=check.note, outputs=outputs)


class _Replay(Solver):
    """Answers what was asked before, and declines the rest."""

    def __init__(self, calls: Calls):
        self._calls = calls

    def __call__(self, model: Model, inputs: Any) -> Run:
        answer = self._calls.get(key_of(inputs))
        if isinstance(answer, dict):
            return Run(model, inputs, answer)
        for state in ("refused", "crashed", "timed out"):
            if answer == state:
                return Run(model, inputs, state=state, message="as recorded")
        return Run(model, inputs, state="unsupported", message="the run holds no answer to it")
