"""``tribo init``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from tribo.api.starter import copy_examples, start_project
from tribo.cli.console import say


def init(
    folder: Annotated[Path, typer.Argument(help="Where the project goes; by default here.")] = Path(),
    model: Annotated[
        str, typer.Option(metavar="NAME", help="One of `tribo list`, or a name for a model of your own.")
    ] = "slider",
    examples: Annotated[
        bool,
        typer.Option(
            "--examples", help="Copy the manual's example files to FOLDER/examples, and start no project."
        ),
    ] = False,
) -> None:
    """Start a project that runs at once: a model, a dataset, a solver, a scope and a CI file."""
    if examples:
        return say(f"Copied {copy_examples(folder)} files to {folder / 'examples'}.")
    written = start_project(folder, model)
    width = max(map(len, written))
    for name, purpose in written.items():
        say(f"  {name:{width}}  {purpose}")
    here = folder.resolve() == Path.cwd().resolve()
    say(f"\nRun `tribo validate`{'' if here else f' in {folder}'}, then make these files your own.")
