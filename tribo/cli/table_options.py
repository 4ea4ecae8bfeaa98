"""The options of every command that reads a user's table."""

from __future__ import annotations

from typing import Annotated

import typer

Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The table's sheet, in a workbook.")]
Block = Annotated[int | None, typer.Option(metavar="N", help="The table's block, in a file with several.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The table's code page, such as cp1251 or gbk.")
]
