"""``tribo case``."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from tribo.cli.console import say
from tribo.cli.options import InputFile, Reference, Units
from tribo.cli.own_solver import Timeout
from tribo.errors import InputError
from tribo.harness.calling.outside import solver_for
from tribo.studies.design import read_design
from tribo.studies.result_words import value_words


def command(
    file: InputFile,
    solver: Annotated[Path, typer.Option(metavar="FILE", help="A solver file that has a [deck].")],
    units: Units = "si",
    timeout: Timeout = 60.0,
    reference: Reference = None,
) -> None:
    """Run one design through a program. Show its deck, and its listing with each number taken marked."""
    design = read_design(file, reference=reference or ())
    model, inputs = design.model, design.inputs()
    with solver_for(model, solver, timeout, None) as outside:
        if outside.deck is None:
            raise InputError("has no [deck], so there is no listing to show: use tribo solve", file=solver)
        run = outside(model, inputs)
        for line in outside.deck.transcript().split("\n"):
            say(line)
    say()
    for name, value in run.outputs.items():
        kind = model.kind_of(model.output_fields[name], design.values)
        say(f"{name} = {value_words(value, kind, units, 6)}")
    for name, cause in run.unusable.items():
        say(f"{name} was not read: {cause}", "red")
    if run.state != "solved":
        say(f"No answer ({run.state}): {run.message}", "red")
    sys.exit(0 if run.state == "solved" and not run.unusable else 3)
