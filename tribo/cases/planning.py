"""A run's whole plan, from the library's datasets and suites, and from the cases that a scope draws."""

from __future__ import annotations

import functools
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace

from tribo.cases.earlier import is_newer
from tribo.cases.library import Library, LibraryEntry
from tribo.errors import located
from tribo.harness.calling.solver import BuiltInSolver
from tribo.harness.planning.coverage import coverage_gaps, measurement_gaps
from tribo.harness.planning.designs import ScopeDesigns
from tribo.harness.planning.draw import draw_cases
from tribo.harness.planning.drawn_page import plan_drawn, plan_repeats
from tribo.harness.planning.plan import PagePlan, Plan, Respondent
from tribo.harness.planning.requirements import requirement_gaps, unanchored_gaps
from tribo.harness.records.check import NEXT, Check
from tribo.harness.records.plan import Drawn, Omission
from tribo.harness.records.scope import Scope
from tribo.harness.records.solver_info import SolverInfo
from tribo.harness.signoff.changes import identity
from tribo.harness.trust.reference import Reference
from tribo.model import Model
from tribo.resources import BASELINE

_OTHERS = ("measurement", "published", "other-program")
_SECONDS = (
    600.0  # for each call of a user's reference solver, which may be far slower than the one under test
)
_DRAWN: dict[tuple[str, int], Drawn] = {}  # with the built-in solver, by scope and seed


def make_plan(
    library: Library,
    entries: Sequence[LibraryEntry],
    respondent: Respondent,
    scope: Scope | None = None,
    only: Sequence[str] = (),
    *,
    drawn: Drawn | None = None,
    earlier: bool = False,
    ours: BuiltInSolver | None = None,
    recorded: Sequence[Check] = (),
) -> Plan:
    """All that `entries` owe. With `earlier`, only what was asked of a workbook or a record of format 2.

    Under a scope, every entry of its model is planned, and one that `only` leaves out is a gap.
    """
    ours, pages = ours or BuiltInSolver(), []
    for entry in library.select((), [scope.model]) if scope else entries:
        pages.append(entry.plan(respondent, scope, ours, earlier))
        if earlier and is_newer(entry):
            _leave_out(pages[-1], "newer")
    gaps = []
    if scope and drawn:
        gaps += drawn.gaps
        for page in (page for page in pages if page.shipped):
            _note_released_values(page)
    elif scope:
        gaps += coverage_gaps(pages, scope, library.model(scope.model), earlier=earlier)
    if scope and scope.measured:
        gaps += measurement_gaps(pages, scope, library.model(scope.model))
    for name in [] if earlier or (only and not scope) else dict.fromkeys(page.model.name for page in pages):
        if library.demands(name):
            info = library.info(name, built_in=False)
            gaps += requirement_gaps(pages, info)
            gaps += [] if scope or library.model(name).solver else unanchored_gaps(pages, info)
    if unrun := [page for page in pages if only and page.page.name not in only and any(page.checks)]:
        names = ", ".join(page.page.name for page in unrun)
        gaps.insert(0, f"no run of {names}, which the scope also asks{NEXT}leave --only out")
        for page in unrun:
            _leave_out(page, "not-named")
    if scope and drawn:
        pages.append(plan_drawn(drawn, scope, library.model(scope.model)))
    elif scope and not earlier and respondent != "table":
        pages.append(plan_repeats(pages, scope, library.model(scope.model), recorded))
    return Plan(pages, scope, gaps, drawn, earlier)


def draw(
    library: Library,
    scope: Scope | None,
    seed: int = 0,
    jobs: int | None = None,
    progress: Callable[[str], None] | None = None,
) -> Drawn | None:
    """A scope's drawn cases; None if its model has no reference solver, or no usual designs to draw from."""
    if scope is None:
        return None
    model = library.model(scope.model)
    named = scope.reference_solver or library.reference_solver(model.name)
    if not (named or model.solver) or not (model.usual or named):
        return None
    if named:
        samples = None if model.usual else library.usual_designs(scope)
        with open_reference(model, named, library.model) as reference:
            return draw_cases(ScopeDesigns(scope, reference, samples, seed), 1, progress)
    key = scope.model_dump_json(exclude={"use"}), seed
    if key not in _DRAWN:
        _DRAWN[key] = draw_cases(ScopeDesigns(scope, Reference(model), None, seed), jobs, progress)
    return _DRAWN[key]


@contextmanager
def open_reference(
    model: Model, named: str | Sequence[str], models: Callable[[str], Model]
) -> Iterator[Reference]:
    from tribo.harness.calling.outside import open_solver  # slow to load
    from tribo.harness.calling.posing import PosedSolver

    with located(field="reference_solver"):
        solver = open_solver(named, _SECONDS, (), models=models)
    with closing(solver):
        yield Reference(model, PosedSolver(solver, model.output_fields))


def own_reference(plan: Plan, solver: SolverInfo) -> list[str]:
    """A gap, if an outside solver is its own reference: its drawn cases could not then fail."""
    reference = plan.drawn.reference if plan.drawn else SolverInfo()
    if reference.kind == "built-in":
        return []
    same_code = reference.code and sorted(reference.code.values()) == sorted(solver.code.values())
    same_function = reference.name.rpartition(":")[2] == solver.name.rpartition(":")[2]
    if identity(reference) == identity(solver) or (same_code and same_function):
        return [f"the reference is the solver under test, so the drawn cases show nothing{NEXT}name another"]
    return []


def _leave_out(page: PagePlan, reason: Omission) -> None:
    page.omitted |= dict.fromkeys([check.id for check in page.checks] or [f"{page.page.name}/"], reason)
    page.values, page.cases, page.sections, page.passed_over = [], [], [], []


def _note_released_values(page: PagePlan) -> None:
    """Where another author's table differs from our solver, one that agrees with ours shares that finding."""
    for index, owed in enumerate(page.values):
        if owed.check.origin in _OTHERS and (value := _released().get(owed.check.id)) is not None:
            page.values[index] = replace(owed, check=owed.check.model_copy(update={"released": value}))


@functools.cache
def _released() -> dict[str, float | None]:
    checks = json.loads(BASELINE.read_bytes())["checks"] if BASELINE.is_file() else {}
    return {name: entry.get("computed") for name, entry in checks.items()}
