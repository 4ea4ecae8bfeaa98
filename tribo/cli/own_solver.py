"""The options of the commands that work with a team's own solver, or under a sign-off."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from tribo.model import Model
from tribo.studies.designer import Signed, Signoffs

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


def signoffs_of(
    model: Model,
    required: bool,
    folder: Path,
    signers: Path,
    reference: Sequence[Path] | None,
    run: Path | None = None,
    named: bool = False,
) -> Signoffs | None:
    def find(solver: Any) -> Signed:
        from tribo.api.signoff import Approvals  # slow to load

        return Approvals(model, folder, signers, reference or (), solver, [run] if run else [])

    return Signoffs(find, required, named) if required or (folder.is_dir() and signers.is_file()) else None
