"""``tribo diff`` and ``tribo baseline accept``."""

from __future__ import annotations

import sys
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from tribo.api import baseline as api
from tribo.cli.console import print_json, say
from tribo.cli.options import Json, RunPath

app = typer.Typer()


def diff(
    old: Annotated[Path, typer.Argument(help="A run record, a run's folder, or a baseline.")],
    new: Annotated[Path, typer.Argument(help="The same, for the later run.")] = Path("reports"),
    as_json: Json = False,
) -> None:
    """Show what moved between two runs. The exit status is 1 if that would fail a run."""
    changes = sorted(api.diff(old, new), key=lambda change: (not change.fails, -(change.relative or 0)))
    if as_json:
        print_json({"changes": [change.model_dump() for change in changes]})
    else:
        for change in changes:
            say(f"{change.what:9}  {change.id}: {change.detail}")
        say(_tally(Counter(change.what for change in changes)) + ".")
    sys.exit(1 if any(change.fails for change in changes) else 0)


@app.command()
def accept(
    reason: Annotated[str, typer.Option(help="Why the values moved; it is recorded.")],
    run: RunPath = Path("reports"),
    baseline: Annotated[
        Path | None, typer.Option(metavar="FILE", help="By default baseline.json, beside the run.")
    ] = None,
    who: Annotated[str | None, typer.Option(help="By default git's user.name, or else your login.")] = None,
) -> None:
    """Make a run's values the regression baseline. A run with a failed check is refused."""
    path, note = api.accept_run(run, baseline, reason, who)
    say(f"Wrote {path}, accepted by {note.who}. {_tally(note.changes)}.")
    if note.largest_drift:
        say(f"Largest drift: {note.largest_drift}")


def _tally(counts: dict[str, int]) -> str:
    return (
        "Changes: " + ", ".join(f"{total} {what}" for what, total in counts.items())
        if counts
        else "Nothing moved"
    )
