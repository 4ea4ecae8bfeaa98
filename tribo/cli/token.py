"""``tribo token add``, ``list`` and ``remove``."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from tribo.cli.console import print_table, printable, say
from tribo.service.tokens import add_token, read_tokens, remove_token

TOKENS = Path("tribo-tokens.toml")
Name = Annotated[str, typer.Argument(help="A person's or a CI job's; the history shows it.")]
File = Annotated[Path, typer.Option(metavar="FILE", help="The service's file of tokens.")]

app = typer.Typer()


@app.command()
def add(
    name: Name,
    read_only: Annotated[
        bool, typer.Option("--read-only", help="It can read and solve, and store nothing.")
    ] = False,
    tokens: File = TOKENS,
) -> None:
    """Make a token, and print it: this once, as the file keeps only its hash."""
    print(add_token(tokens, name, read_only=read_only))
    print(
        printable(f"That is the token of {name}. Copy it now: {tokens} has only its hash."), file=sys.stderr
    )


@app.command("list")
def listing(tokens: File = TOKENS) -> None:
    """Show each token's name and rights."""
    rows = [
        (name, "read" if token.read_only else "read and write", token.made[:10])
        for name, token in read_tokens(tokens).items()
    ]
    print_table(("name", "may", "made"), rows)


@app.command()
def remove(name: Name, tokens: File = TOKENS) -> None:
    """Withdraw a token. A running service refuses it at once; its runs stay in the history."""
    remove_token(tokens, name)
    say(f"Removed the token of {name}.")
