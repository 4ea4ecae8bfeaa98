"""``tribo dataset new`` and ``tribo dataset lint``."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from tribo.api.dataset import lint_datasets, lint_models, new_dataset
from tribo.cli.console import printable, say, warn
from tribo.cli.options import Reference, Units
from tribo.errors import InputError

app = typer.Typer()


@app.command()
def new(
    folder: Annotated[Path, typer.Argument(help="The dataset's folder; its name is the dataset's.")],
    model: Annotated[
        str, typer.Option(help="A model's name, or an input file whose inputs every row shares.")
    ],
    vary: Annotated[
        list[str] | None, typer.Option(metavar="INPUT", help="An input that differs by row.")
    ] = None,
    result: Annotated[
        list[str] | None,
        typer.Option(metavar="OUTPUT", help="An output that you have values for; by default all."),
    ] = None,
    units: Units = "si",
    reference: Reference = None,
) -> None:
    """Write dataset.toml and table.csv, for you to fill in."""
    new_dataset(folder, model, vary or (), result or (), units, reference or ())
    options = "".join(f" --reference {path}" for path in reference or ())
    say(f"Fill in dataset.toml and table.csv in {folder}, then run:\n  tribo dataset lint {folder}{options}")


@app.command()
def lint(
    folder: Annotated[Path, typer.Argument(help="A dataset's folder, or a folder of datasets and models.")],
    reference: Reference = None,
) -> None:
    """Check datasets and models for anything missing, unused or out of range. No solver runs."""
    lines, warnings = lint_models(folder, reference or ())
    found = lint_datasets(folder, reference or ())
    for line in lines:
        say(line)
    for name, outcome in found.items():
        if isinstance(outcome, InputError):
            print(f"tribo: {printable(str(outcome))}", file=sys.stderr)
        else:
            say(f"{name}: fine, with {outcome} values to check")
    warn(warnings)
    sys.exit(2 if any(isinstance(outcome, InputError) for outcome in found.values()) else 0)
