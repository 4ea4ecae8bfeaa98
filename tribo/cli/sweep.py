"""``tribo sweep``."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from tribo.cli.console import InputFile, Jobs, Plot, Units, progress_bar, say, warn
from tribo.cli.table_options import Block, Encoding, Sheet
from tribo.errors import ConvergenceError, InputError, quoted, suggestion
from tribo.report.draw import check_plot_path, save_figures
from tribo.studies.design import read_design
from tribo.studies.sweep.plan import make_plan
from tribo.studies.sweep.plots import sweep_figure
from tribo.studies.sweep.run import read_results, run_sweep


def sweep(
    file: InputFile,
    out: Annotated[
        Path, typer.Option(metavar="RESULTS.csv", help="The same command resumes an unfinished file.")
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
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Start again, replacing the files.")] = False,
) -> None:
    """Solve a design over ranges of its inputs. A point that fails keeps its row, with the reason."""
    plan = make_plan(read_design(file), vary or (), designs, sheet=sheet, block=block, encoding=encoding)
    outputs = plan.design.model.output_fields
    for name in set(show or ()) - outputs.keys():
        raise InputError(f"{quoted(name)} is not an output; {suggestion(name, outputs)}", field="show")
    if plot:
        check_plot_path(plot, overwrite=overwrite)
    if plan.taken:
        say(plan.taken)
    warn(plan.warnings)
    try:
        with progress_bar() as progress:
            done = run_sweep(
                plan, out, units, jobs=jobs, scheduler=scheduler, overwrite=overwrite, progress=progress
            )
    except KeyboardInterrupt:
        print(f"tribo: interrupted; the same command resumes {out}", file=sys.stderr)
        sys.exit(130)
    if not done.solved:
        status, message = read_results(out, ["status", "message"]).iloc[0]
        cause = f"no point was solved; the first says: {message}"
        raise InputError(cause, file=file) if status == "bad input" else ConvergenceError(cause)
    if plot:
        save_figures([sweep_figure(plan, done.layout, out, show or ())], plot, units, overwrite=overwrite)
    resumed = f", {done.resumed} of them kept from before" if done.resumed else ""
    say(f"Wrote {len(plan)} points to {out}{resumed}.")
    if failed := len(plan) - done.solved:
        say(f"{failed} failed; the status and message columns say why.", "yellow")
