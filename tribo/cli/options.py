"""The options that several commands share."""

from __future__ import annotations

import itertools
import os
from pathlib import Path
from typing import Annotated, Literal

import typer

from tribo.errors import InputError

Json = Annotated[bool, typer.Option("--json", help="Print one JSON document, in coherent SI.")]
Units = Annotated[Literal["si", "us"], typer.Option(case_sensitive=False, help="The units to show.")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace the output file if it exists.")]
Plot = Annotated[
    Path | None,
    typer.Option(metavar="[FILE]", help="Draw the result in a .png, .svg or .pdf; by default INPUT.png."),
]
Reference = Annotated[
    list[Path] | None, typer.Option(metavar="DIR", help="A folder of your datasets and models.")
]
SheetFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the calculation sheet, as .pdf or .html.")
]
InputFile = Annotated[
    Path, typer.Argument(metavar="FILE.toml", help="The input file; `tribo list MODEL` shows its keys.")
]
Signoffs = Annotated[Path, typer.Option(metavar="DIR", help="The folder of sign-offs.")]
AllowedSigners = Annotated[Path, typer.Option(metavar="FILE", help="Who may sign, in OpenSSH's form.")]
ScopeFile = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="What a use needs: which outputs, how accurate, over what range."),
]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="Draw other cases over the scope's range.")]
RunPath = Annotated[Path, typer.Option(metavar="PATH", help="The run record, or its folder.")]
SIGNOFFS, ALLOWED_SIGNERS = Path("records/signoffs"), Path("allowed_signers")

# Of every command that reads a user's table.
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The table's sheet, in a workbook.")]
Block = Annotated[int | None, typer.Option(metavar="N", help="The table's block, in a file with several.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The table's code page, such as cp1251 or gbk.")
]


def one_scope(given: list[Path] | None) -> Path | None:
    """For a command that takes one scope at a time."""
    if given and given[1:]:
        raise InputError(f"give one of {', '.join(map(str, given))}: this command takes one", field="--scope")
    return given[0] if given else None


def free_folder(given: Path | None, usual: str | None, *, overwrite: bool) -> Path | None:
    """The folder that was given, if it is not in use; or else the first free one of the `usual` name."""
    if (
        given
        and os.path.lexists(given)
        and (not given.is_dir() or (any(given.glob("*.*")) and not overwrite))
    ):
        raise InputError(
            "is in use and is left as it is; choose another folder, or give --overwrite", file=given
        )
    if given or usual is None:
        return given
    names = (f"{usual}{f'-{number}' * (number > 1)}" for number in itertools.count(1))
    return next(Path(name) for name in names if not os.path.lexists(name))
