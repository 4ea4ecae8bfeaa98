"""Printing for the commands. Users' text stays text."""

from __future__ import annotations

import itertools
import json
import re
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import typer

_WIDTH = 100
_COLOURS = {"pass": "green", "fail": "bold red", "erratum": "blue", "discrepancy": "yellow"}


def printable(text: str) -> str:
    """The text without control characters, which a terminal would obey."""
    return re.sub("[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def say(text: str = "", colour: str | None = None) -> None:
    typer.secho(printable(text), fg=colour, bold=colour is not None)


def say_wrapped(text: str, colour: str | None = None, indent: int = 0, hanging: int = 2) -> None:
    """A paragraph, in lines that a person can read."""
    wrapper = textwrap.TextWrapper(
        _WIDTH, " " * indent, " " * (indent + hanging), break_long_words=False, break_on_hyphens=False
    )
    say(wrapper.fill(text.strip()), colour)


def print_steps(rows: Sequence[tuple[str, str]]) -> None:
    """What is missing, beside the step to take."""
    half = _WIDTH // 2
    lines: list[tuple[str, ...]] = [("missing", "next step"), ("-" * half, "-" * half)]
    for row in rows:
        lines += itertools.zip_longest(*(textwrap.wrap(cell, half) for cell in row), fillvalue="")
    say("\n" + "\n".join(f"{left:{half}}  {right}".rstrip() for left, right in lines) + "\n")


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        typer.secho(f"Warning: {printable(message)}", fg="yellow", err=True)


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=1, allow_nan=False))


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[object]], *, right: Sequence[int] = ()
) -> None:
    """A table whose columns `right` are numbers. Only the last column is ever wrapped."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(
        box=box.SIMPLE_HEAD if "utf" in (sys.stdout.encoding or "").lower() else None,
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
    )
    for index, heading in enumerate(headings):
        last = index == len(headings) - 1
        justify: Literal["left", "right"] = "right" if index in right else "left"
        table.add_column(
            Text(heading), justify=justify, no_wrap=not last, overflow="fold", style=_COLOURS.get(heading)
        )
    widths = [len(heading) for heading in headings]
    for row in rows:
        cells = [printable(str(cell)) for cell in row]
        widths = [max(width, len(cell)) for width, cell in zip(widths, cells, strict=True)]
        table.add_row(*map(Text, cells))
    console = Console()
    needed = sum(widths[:-1]) + min(widths[-1], 30) + 2 * len(widths)
    console.width = max(console.width if console.is_terminal else 120, needed)
    with console.capture() as captured:
        console.print(table, crop=False)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int, str], None]]:
    """Yield a function of steps done, steps in all and a label. A log gets a line for each tenth."""
    if not sys.stderr.isatty():
        tenths: dict[int, int] = {}  # by total, which grows as a search goes on

        def log(done: int, total: int, doing: str) -> None:
            if total >= 10 and 10 * done // total > tenths.get(total // 20, 0):
                tenths[total // 20] = 10 * done // total
                print(f"[{done}/{total}] {printable(doing)}", file=sys.stderr, flush=True)

        yield log
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda done, total, doing: bar.update(
            task, completed=done, total=total, description=printable(doing)
        )
