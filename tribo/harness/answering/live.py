"""The answers of a solver that can be called."""

from __future__ import annotations

from dataclasses import dataclass, field

from tribo.harness.answering.uncertainty import Uncertainty, uncertainties
from tribo.harness.calling.answer import Answer, answer_of
from tribo.harness.calling.solver import BuiltInSolver, Caller, Run, Solver
from tribo.harness.planning.plan import PagePlan
from tribo.harness.planning.suite import CaseRun, Checker, key_of

Calls = dict[str, dict[str, float] | str]  # by the inputs' hash: the outputs, or why there are none


@dataclass
class Answers:
    """All that one source says of one page: `values` by the check's id, and `cases` by name.

    `calls` are kept in the record, so that the cases can be judged again. `units` are those in which a
    table gave each column.
    """

    built_in: bool = False
    values: dict[str, Answer] = field(default_factory=dict)
    cases: dict[str, CaseRun] = field(default_factory=dict)
    calls: Calls = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    uncertainties: dict[str, Uncertainty] = field(default_factory=dict)  # of the answers to measurements


def ask(plan: PagePlan, solver: Solver, *, table: bool = False) -> Answers:
    """Call the solver for all that the page owes. One that only looks up a `table` is asked nothing more."""
    call = Caller(solver)
    asked = [owed for owed in plan.values if owed.check.unanswered]
    call.prefetch(plan.model, [owed.inputs for owed in asked if not owed.turn])
    answers = Answers(call.built_in)
    turns: dict[int, Run] = {}
    for owed in sorted(asked, key=lambda owed: owed.turn):
        if owed.turn and owed.turn not in turns:
            turns[owed.turn] = (BuiltInSolver() if call.built_in else call.afresh)(plan.model, owed.inputs)
        run = turns.get(owed.turn) or call(plan.model, owed.inputs)
        answers.values[owed.check.id] = answer_of(run, str(owed.check.output))
    answers.cases = run_cases(plan, call)
    if plan.cases and not call.built_in:
        answers.calls = {
            key_of(inputs): dict(sorted(run.outputs.items())) or run.state
            for inputs, run in call.runs.items()
        }
    answers.uncertainties = of_a_table(plan) if table else uncertainties(plan, call)
    return answers


def of_a_table(plan: PagePlan) -> dict[str, Uncertainty]:
    """A table cannot be asked about other inputs, so the built-in solver says what those would do."""
    spec = plan.dataset.spec if plan.dataset else None
    if spec and plan.model.solver and (spec.input_uncertainties or spec.unknown_inputs):
        return uncertainties(plan, Caller(BuiltInSolver()), own_grid=False)
    return {owed.check.id: Uncertainty() for owed in plan.values if spec and not spec.input_uncertainties}


def run_cases(plan: PagePlan, call: Caller) -> dict[str, CaseRun]:
    """The built-in solver has answered tribo's own cases already, in their rehearsal."""
    found = {}
    for owed in plan.cases:
        assert plan.suite is not None
        case, scope = owed.case, plan.scope if plan.suite.users else None
        if call.built_in and not case.owes:
            found[case.name] = owed.rehearsal
        else:
            checker = Checker(plan.suite, case, plan.model, call, plan.dataset, scope)
            found[case.name] = checker.run(case.function)
    return found
