"""The options of the commands that work with a team's own solver, or under a sign-off."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Annotated, Any

import typer

from tribo.model import Model
from tribo.studies.evidence import SignoffLookup, SignoffPolicy, SolverEvidence
from tribo.studies.opening import open_evidence

OwnSolver = Annotated[
    str | None,
    typer.Option(
        help="Your solver, in place of ours: FILE.py:FUNCTION, MODULE:FUNCTION, a command or a solver file."
    ),
]
OwnRun = Annotated[
    Path | None,
    typer.Option(metavar="PATH", help="The solver's run record, or its folder; by default reports."),
]
Timeout = Annotated[float, typer.Option(metavar="SECONDS", help="The limit on each call of your solver.")]
OwnJobs = Annotated[
    int | None, typer.Option(help="Calls of your solver at once; one, unless its solver file allows more.")
]
RequireSignoff = Annotated[
    bool, typer.Option("--require-signoff", help="Refuse a design that no valid sign-off covers.")
]


def opened(
    model: Model,
    solver: str | None,
    run: Path | None,
    timeout: float,
    jobs: int | None,
    require_signoff: bool,
    signoffs: Path,
    signers: Path,
    reference: Sequence[Path] | None,
    *,
    for_a_sheet: bool = False,
) -> AbstractContextManager[SolverEvidence]:
    """The solver that these options mean, with its evidence. A calculation sheet names its sign-off."""

    def find(info: Any) -> SignoffLookup:
        from tribo.api.signoff import Approvals  # slow to load

        return Approvals(model, signoffs, signers, reference or (), info, [run] if run else [])

    looked_for = require_signoff or (signoffs.is_dir() and signers.is_file())
    policy = SignoffPolicy(find, require_signoff, for_a_sheet, signoffs.parent) if looked_for else None
    return open_evidence(
        model, solver, run=run, timeout=timeout, jobs=jobs, policy=policy, reference=reference or ()
    )
