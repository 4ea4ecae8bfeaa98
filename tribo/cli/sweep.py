"""``tribo sweep``."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from tribo.cli.console import progress_bar, say, warn
from tribo.cli.options import (
    ALLOWED_SIGNERS,
    SIGNOFFS,
    AllowedSigners,
    Block,
    Encoding,
    InputFile,
    Plot,
    Reference,
    Sheet,
    Signoffs,
    Units,
)
from tribo.cli.own_solver import OwnRun, OwnSolver, RequireSignoff, Timeout, opened
from tribo.errors import ConvergenceError, InputError, Refused, quoted, suggestion
from tribo.report.draw import check_plot_path, save_figures
from tribo.studies.design import read_design
from tribo.studies.origin import stamp_of
from tribo.studies.sweep.plan import make_plan
from tribo.studies.sweep.plots import sweep_figure
from tribo.studies.sweep.rows import NOT_SIGNED
from tribo.studies.sweep.run import read_results, run_sweep, streamed_to


def sweep(
    file: InputFile,
    out: Annotated[
        Path, typer.Option(metavar="RESULTS", help="A .csv or .xlsx file; the same command resumes it.")
    ],
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=FROM:TO:COUNT", help="Add :log for even ratios, or list values: NAME=A;B;C."
        ),
    ] = None,
    designs: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="A table with inputs as its columns.")
    ] = None,
    sheet: Sheet = None,
    block: Block = None,
    encoding: Encoding = None,
    units: Units = "si",
    plot: Plot = None,
    show: Annotated[
        list[str] | None, typer.Option(metavar="OUTPUT", help="An output to plot; may repeat.")
    ] = None,
    jobs: Annotated[
        int | None,
        typer.Option(help="Processes to use: by default one for each core, or one for your own solver."),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Start again, replacing the files.")] = False,
    solver: OwnSolver = None,
    run: OwnRun = None,
    timeout: Timeout = 60.0,
    require_signoff: RequireSignoff = False,
    signoffs: Signoffs = SIGNOFFS,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    reference: Reference = None,
) -> None:
    """Solve a design over ranges of its inputs. A point that fails keeps its row, with the reason."""
    design = read_design(file, reference=reference or ())
    plan = make_plan(design, vary or (), designs, sheet=sheet, block=block, encoding=encoding)
    outputs = plan.design.model.output_fields
    for name in set(show or ()) - outputs.keys():
        raise InputError(f"{quoted(name)} is not an output; {suggestion(name, outputs)}", field="show")
    if plot:
        check_plot_path(plot, overwrite=overwrite)
    if plan.taken:
        say(plan.taken)
    warn(plan.warnings)
    source = opened(
        design.model, solver, run, timeout, jobs, require_signoff, signoffs, allowed_signers, reference
    )
    try:
        with source as evidence, progress_bar() as progress:
            done = run_sweep(
                plan,
                out,
                units,
                evidence,
                jobs=jobs,
                scheduler=scheduler,
                overwrite=overwrite,
                progress=progress,
            )
    except KeyboardInterrupt:
        print(f"tribo: interrupted; the same command resumes {out}", file=sys.stderr)
        sys.exit(130)
    statuses = read_results(streamed_to(out), ["status"])["status"] if require_signoff else None
    refused = 0 if statuses is None else int((statuses == NOT_SIGNED).sum())
    if not done.solved and not refused:
        status, message = read_results(streamed_to(out), ["status", "message"]).iloc[0]
        cause = f"no point was solved; the first says: {message}"
        raise InputError(cause, file=file) if status in ("bad input", "declined") else ConvergenceError(cause)
    if plot and done.solved:
        figure = sweep_figure(plan, done.layout, streamed_to(out), show or ())
        save_figures([figure], plot, units, overwrite=overwrite, stamp=stamp_of(design))
    resumed = f", {done.resumed} of them kept from before" if done.resumed else ""
    say(f"Wrote {len(plan)} points to {out}{resumed}.")
    if failed := len(plan) - done.solved - refused:
        say(f"{failed} failed; the status and message columns say why.", "yellow")
    if refused:
        raise Refused(
            f"no valid sign-off covers {refused} of the points: their rows have no results, and say why"
        )
