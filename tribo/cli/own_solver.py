"""The options of the commands that work with a team's own solver."""

from __future__ import annotations

from typing import Annotated

import typer

Timeout = Annotated[float, typer.Option(metavar="SECONDS", help="The limit on each call of your solver.")]
OwnJobs = Annotated[
    int | None, typer.Option(help="Calls of your solver at once; one, unless its solver file allows more.")
]
