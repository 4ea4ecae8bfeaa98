"""``tribo export``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from tribo.cli.console import print_json, say, warn
from tribo.cli.options import InputFile, Json, Overwrite, Reference, Units
from tribo.errors import InputError
from tribo.studies.export import check_target, coefficients


def command(
    file: InputFile,
    speeds: Annotated[
        str, typer.Option(metavar="FROM:TO:COUNT", help='Such as "1000 rpm:8000 rpm:15", or a list: A;B;C.')
    ],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="A .csv or .xlsx table, or a .toml file for ROSS.")
    ],
    node: Annotated[int, typer.Option(help="The bearing's node in the ROSS rotor.")] = 0,
    units: Units = "si",
    overwrite: Overwrite = False,
    as_json: Json = False,
    ross: Annotated[int, typer.Option(help="The major version of the ROSS that will load it: 2 or 3.")] = 3,
    reference: Reference = None,
) -> None:
    """Write a journal bearing's stiffness and damping over a range of speeds."""
    if out.exists() and file.exists() and out.samefile(file):
        raise InputError("is the input file; choose another name", file=out)
    check_target(out, units, node, overwrite=overwrite, ross=ross)
    table = coefficients(file, speeds, reference=reference or ())
    table.save(out, units, node=node, overwrite=overwrite, ross=ross)
    if as_json:
        return print_json(table.document())
    say(f"Wrote the eight coefficients at {len(table['speed'])} speeds to {out}, by tribo's solver.")
    if out.suffix.lower() == ".toml":
        say(f"It is for ROSS {ross}; for ROSS {5 - ross}, give --ross {5 - ross}.")
    say(f"Standing: {'; '.join(table.standings)}.")
    warn(table.warnings)
