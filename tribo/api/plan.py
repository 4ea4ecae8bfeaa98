"""What a scope would ask of a solver, and what it cannot show. No solver under test is called."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from tribo.cases.library import Library
from tribo.cases.planning import draw, make_plan
from tribo.files import PathLike
from tribo.harness.planning.plan import PagePlan, Plan
from tribo.harness.records.plan import OMISSIONS
from tribo.harness.trust.scope_file import read_scope

_OF_A_CHECK = {
    "id",
    "dataset",
    "origin",
    "inputs",
    "output",
    "uses",
    "unit",
    "expected",
    "relation",
    "tolerance",
}


def plan_of(
    scope: PathLike,
    reference: Sequence[PathLike] = (),
    seed: int = 0,
    progress: Callable[[str], None] | None = None,
) -> Plan:
    library = Library(reference)
    asked = read_scope(scope, library.model)
    return make_plan(library, [], "outside", asked, drawn=draw(library, asked, seed, None, progress))


def calls_of(page: PagePlan) -> int:
    """The designs that it gives the solver, but for those that a user's properties choose as they go."""
    return len({(owed.inputs, owed.turn) for owed in page.values})


def plan_document(plan: Plan) -> dict[str, Any]:
    """What ``tribo plan --json`` prints. Numbers are in coherent SI."""
    return {
        "scope": plan.scope.model_dump(mode="json") if plan.scope else None,
        "complete": not plan.gaps,
        "missing": plan.gaps,
        "calls": sum(map(calls_of, plan.pages)),
        "drawn": plan.drawn.model_dump(mode="json") if plan.drawn else None,
        "checks": [check.model_dump(mode="json", include=_OF_A_CHECK) for check in plan.checks],
        "left_out": [
            part.model_dump() | {"because": OMISSIONS[part.reason]}
            for page in plan.pages
            for part in page.left_out
        ],
    }
