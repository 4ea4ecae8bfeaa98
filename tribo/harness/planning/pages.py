"""Planning one page: a dataset, a suite, or both of one name."""

from __future__ import annotations

import functools
import inspect
import sys
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from tribo.harness.calling.solver import BuiltInSolver, Caller, Run, SolverFailed
from tribo.harness.planning.plan import OwedCase, OwedValue, PagePlan, Respondent, unanswered
from tribo.harness.planning.suite import Case, Checker, Suite
from tribo.harness.records.plan import Omission
from tribo.harness.trust.scope import held_to, locate
from tribo.harness.trust.sizes import least_size
from tribo.model import Model


def plan_page(blank: PagePlan, respondent: Respondent, ours: BuiltInSolver) -> PagePlan:
    """Fill in what a page owes. `ours` rehearses the cases that need code, to learn their checks."""
    plan = replace(blank, values=[], cases=[], sections=[], omitted={}, passed_over=[])
    for row in plan.dataset.rows if plan.dataset else ():
        references = row.references
        for check in row.checks.values():
            _consider(plan, OwedValue(check, row.inputs, references))
    for case in plan.suite.cases if plan.suite else ():
        assert plan.suite is not None
        if reason := _why_not(plan.suite, case, respondent, scoped=plan.scope is not None):
            plan.omitted[f"{plan.page.name}/{case.name}/"] = reason
        else:
            _rehearse(plan, plan.suite, case, respondent, ours)
    return plan


def _consider(plan: PagePlan, owed: OwedValue) -> None:
    """Owe this value, or say why not."""
    check, scope = owed.check, plan.scope
    if scope is None:
        plan.values.append(replace(owed, check=unanswered(check)))
    elif not scope.allowance(check.output, check.origin):
        plan.omitted[check.id] = "other-output"
    elif not check.anchored:
        plan.omitted[check.id] = "not-independent"
    elif check.verdict == "not-checkable":
        plan.omitted[check.id] = "source-lacks"
    else:
        if not plan.earlier and (least := least_size(plan.model, owed.references, str(check.output))):
            check = check.model_copy(update={"least_size": least})
        found = locate(scope, plan.model, owed.inputs, owed.references)
        owed = replace(owed, check=unanswered(held_to(scope, check)), place=found.values)
        if found.inside:
            plan.values.append(owed)
            return
        plan.omitted[check.id] = "outside-range"
        plan.passed_over += [owed] if found.values.keys() == scope.range.keys() and found.values else []


def _why_not(suite: Suite, case: Case, respondent: Respondent, *, scoped: bool) -> Omission | None:
    if not case.any_solver and (scoped or respondent != "built-in"):
        return "built-in-only"
    if respondent == "table":
        return "needs-live-solver"
    if scoped and not suite.users and not _expects_values(case):
        return "not-independent"
    return None


def _expects_values(case: Case) -> bool:
    """Whether it may call `Checker.expect`. Rehearsing the others under a scope would only cost time."""
    return case.evidence not in ("property", "claim") and ".expect(" in _source(case.function.__module__)


@functools.cache
def _source(module: str) -> str:
    return inspect.getsource(sys.modules[module])


def _rehearse(plan: PagePlan, suite: Suite, case: Case, respondent: Respondent, ours: BuiltInSolver) -> None:
    values_only = plan.scope is not None and not suite.users
    call = _Deferred(ours) if values_only else Caller(ours)
    call.built_in = respondent == "built-in"
    checker = Checker(suite, case, plan.model, call, plan.dataset, plan.scope if suite.users else None)
    made = checker.run(case.owes or case.function)
    # A case that breaks in rehearsal owes a check that nothing can answer.
    broken = [unanswered(checker.stopped())] if made.stop else []
    if not values_only:
        checks = [*map(unanswered, made.checks.values()), *broken]
        if checks or not suite.users:
            plan.cases.append(OwedCase(case, checks, made))
        else:
            wanted = plan.scope is None or case.output in plan.scope.outputs
            plan.omitted[f"{suite.name}/{case.name}/"] = "outside-range" if wanted else "other-output"
        return
    before = len(plan.values)
    for name, check in made.checks.items():
        if name in made.designs:
            _consider(plan, OwedValue(check, made.designs[name]))
        else:
            plan.omitted[name] = "not-independent"
    if broken:
        plan.cases.append(OwedCase(replace(case, function=lambda checker: None), broken, made))
    elif plan.values[before:]:
        plan.sections.append(made.section.model_copy(update={"figures": [], "tables": []}))


class _Deferred(Caller):
    """Solves a design only if the case reads its outputs: most of a case lies outside any one scope."""

    deferred = True

    def __call__(self, model: Model, inputs: Any) -> Run:
        return Run(model, inputs, _Unsolved(self, model, inputs), built_in=True)


class _Unsolved(Mapping[str, float]):
    def __init__(self, call: Caller, model: Model, inputs: Any):
        self._solve = functools.partial(call.solver, model, inputs)

    @functools.cached_property
    def _outputs(self) -> Mapping[str, float]:
        if (run := self._solve()).state != "solved":
            raise SolverFailed(f"the solver {run.state}: {run.message}")
        return run.outputs

    def __getitem__(self, name: str) -> float:
        return self._outputs[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._outputs)

    def __len__(self) -> int:
        return len(self._outputs)
