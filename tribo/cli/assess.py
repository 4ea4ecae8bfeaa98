"""``tribo assess``."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from tribo.cli.console import print_json, print_table, progress_bar, say, say_wrapped, warn
from tribo.cli.options import (
    ALLOWED_SIGNERS,
    SIGNOFFS,
    AllowedSigners,
    InputFile,
    Json,
    Overwrite,
    Plot,
    Reference,
    SheetFile,
    Signoffs,
    Units,
    free_folder,
)
from tribo.cli.own_solver import OwnRun, OwnSolver, RequireSignoff, Timeout, opened
from tribo.cli.result_text import print_inputs, print_standing
from tribo.report.draw import check_plot_path
from tribo.studies.assess import tables
from tribo.studies.assess.result import Assessment
from tribo.studies.assess.run import USUAL_CALLS, assess_design
from tribo.studies.assess.tolerances import read_bands, read_limits
from tribo.studies.calculation import check_sheet_path
from tribo.studies.design import read_design
from tribo.units import System

_COLOURS = {"met": "green", "undecided": "yellow", "not-met": "red"}


def command(
    file: InputFile,
    out: SheetFile = None,
    worst: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where the worst cases go; by default FILE-worst.")
    ] = None,
    units: Units = "si",
    as_json: Json = False,
    plot: Plot = None,
    overwrite: Overwrite = False,
    calls: Annotated[int, typer.Option(help="The most solves to spend.")] = USUAL_CALLS,
    jobs: Annotated[
        int | None,
        typer.Option(help="Solves at once: by default one for each core, or one for your own solver."),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None,
    solver: OwnSolver = None,
    run: OwnRun = None,
    timeout: Timeout = 60.0,
    require_signoff: RequireSignoff = False,
    signoffs: Signoffs = SIGNOFFS,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    reference: Reference = None,
) -> None:
    """Find a design's worst cases over its [tolerances], and judge its [limits]: exit 0 if all are met."""
    if out:
        check_sheet_path(out, overwrite=overwrite)
    if plot:
        check_plot_path(plot, overwrite=overwrite)
    design = read_design(file, reference=reference or ())
    design.inputs(), read_bands(design), read_limits(design)  # a mistake is refused before any work
    folder = free_folder(worst, f"{file.stem}-worst" if out or not as_json else None, overwrite=overwrite)
    source = opened(
        design.model,
        solver,
        run,
        timeout,
        jobs,
        require_signoff,
        signoffs,
        allowed_signers,
        reference,
        for_a_sheet=bool(out),
    )
    with source as evidence, progress_bar() as progress:
        found = assess_design(design, evidence, calls, jobs, scheduler, progress)
    written = found.write(folder, overwrite=overwrite) if folder and found._bands else []
    if out:
        found.save(out, units, overwrite=overwrite)
    if plot:
        found.plot(plot, units, overwrite=overwrite)
    cover = found.nominal._solved.cover
    if as_json:
        print_json(found.document() | (cover.document() if cover else {}))
    else:
        _print(found, units)
        if cover:
            say("\n".join([*cover.lines(), ""]))
        if written:
            say(f"Each worst case is an input file in {folder}.")
        for path in filter(None, (out, plot)):
            say(f"Wrote {path}.")
        warn(found.warnings)
        say(tables.headline(found), _COLOURS[found.outcome])
    sys.exit(0 if found.outcome == "met" else 1)


def _print(found: Assessment, system: System) -> None:
    print_inputs(found.nominal._design, system)
    for rows in filter(None, (tables.spread_table(found, system), tables.limit_table(found, system))):
        print_table(rows[0], rows[1:])
        say()
    for text in [*tables.limit_reasons(found), tables.method(found)]:
        say_wrapped(text)
    print_standing(found.nominal.trust)
