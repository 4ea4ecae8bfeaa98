"""``tribo plan``."""

from __future__ import annotations

import functools
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from tribo.api.plan import calls_of, plan_document, plan_of
from tribo.cli.console import print_json, print_steps, print_table, progress_bar, say, say_wrapped
from tribo.cli.options import Json, Reference, Seed
from tribo.harness.planning.plan import Plan
from tribo.harness.records.plan import OMISSIONS, Omission
from tribo.report.wording import drawn_words, gap_steps, origins, scope_lines


def plan(
    scopes: Annotated[list[Path], typer.Argument(metavar="SCOPE...", help="One scope file, or several.")],
    seed: Seed = 0,
    reference: Reference = None,
    as_json: Json = False,
) -> None:
    """Show what a scope would ask of a solver, and what it cannot show. No solver of yours is tested."""
    with progress_bar() as progress:
        plans = [plan_of(scope, reference or (), seed, functools.partial(progress, 0, 1)) for scope in scopes]
    if as_json:
        documents = [plan_document(one) for one in plans]
        return print_json({"plans": documents} if documents[1:] else documents[0])
    for one in plans:
        _print(one)


def _print(plan: Plan) -> None:
    assert plan.scope is not None
    for name, text in scope_lines(plan.scope, plan.drawn):
        say_wrapped(f"{name}: {text}")
    say()
    asked = [(page, checks) for page in plan.pages if (checks := list(page.checks))]
    rows = [(page.page.name, calls_of(page) or "", len(checks), origins(checks)) for page, checks in asked]
    print_table(("dataset or suite", "calls", "checks", "expected values"), rows, right=(1, 2))
    say()
    if plan.drawn:
        say_wrapped(drawn_words(plan.drawn))
    left: Counter[Omission] = Counter(reason for page in plan.pages for reason in page.omitted.values())
    for reason, count in left.items():
        say(f"Left out ({count}): {OMISSIONS[reason]}.")
    if plan.gaps:
        print_steps(gap_steps(plan.gaps))
        say("No solver can pass this scope as it stands.\n", "yellow")
    else:
        say("A solver that agrees with all of these passes the scope.\n", "green")
