"""``tribo gear``."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tribo.cli.console import print_json, print_table, progress_bar, say, warn
from tribo.cli.options import InputFile, Json, Overwrite, Plot, Units
from tribo.report.draw import check_plot_path
from tribo.tables.write import check_table_path

if TYPE_CHECKING:
    from tribo.gear import Analysis
    from tribo.units import System

app = typer.Typer(rich_markup_mode=None)

Vary = Annotated[
    list[str], typer.Option(metavar="NAME=FROM:TO:COUNT", help='Such as "speed=2000 rpm:14000 rpm:200".')
]
Out = Annotated[
    Path | None, typer.Option(metavar="RESULTS.csv", help="Write the full table, as .csv or .xlsx.")
]


@app.command()
def branches(
    file: InputFile,
    vary: Vary,
    longest_period: Annotated[int, typer.Option(help="The longest orbit, in mesh periods.")] = 2,
    out: Out = None,
    plot: Plot = None,
    units: Units = "si",
    as_json: Json = False,
    overwrite: Overwrite = False,
) -> None:
    """Follow stable and unstable orbits, and list their bifurcations.

    Branches are looked for at COUNT values, and followed over the whole range.
    """
    _check(out, plot, overwrite)
    analysis = _gear().branches(file, vary, longest_period=longest_period)
    _deliver(analysis, "No bifurcation and no change of type.", out, plot, units, as_json, overwrite)


@app.command()
def sweep(
    file: InputFile,
    vary: Vary,
    out: Out = None,
    plot: Plot = None,
    units: Units = "si",
    as_json: Json = False,
    overwrite: Overwrite = False,
) -> None:
    """Raise one input slowly and lower it again, and list the jumps."""
    _check(out, plot, overwrite)
    _deliver(_gear().sweep(file, vary), "No jump.", out, plot, units, as_json, overwrite)


@app.command()
def bifurcation(
    file: InputFile,
    vary: Vary,
    points: Annotated[int, typer.Option(help="Points of the section where the motion has no period.")] = 100,
    out: Out = None,
    plot: Plot = None,
    units: Units = "si",
    as_json: Json = False,
    overwrite: Overwrite = False,
) -> None:
    """Draw the bifurcation diagram, and list the ranges of each period."""
    _check(out, plot, overwrite)
    _deliver(_gear().bifurcation(file, vary, points=points), "", out, plot, units, as_json, overwrite)


@app.command()
def attractors(
    file: InputFile,
    grid: Annotated[int, typer.Option(help="Starts along each side of the square.")] = 41,
    reach: Annotated[float | None, typer.Option(help="Half of that side, in half-backlashes.")] = None,
    out: Out = None,
    plot: Plot = None,
    units: Units = "si",
    as_json: Json = False,
    overwrite: Overwrite = False,
) -> None:
    """List the motions that coexist, and map the starts that reach each."""
    _check(out, plot, overwrite)
    _deliver(_gear().attractors(file, grid=grid, reach=reach), "", out, plot, units, as_json, overwrite)


@app.command("map")
def motion_map(
    file: InputFile,
    vary: Vary,
    out: Out = None,
    plot: Plot = None,
    units: Units = "si",
    as_json: Json = False,
    overwrite: Overwrite = False,
) -> None:
    """Map the kinds of motion over two inputs: give --vary twice."""
    _check(out, plot, overwrite)
    from tribo.studies.gear.surveys import map_with_progress

    with progress_bar() as progress:
        analysis = map_with_progress(file, vary, {}, lambda done, total: progress(done, total, "points"))
    _deliver(analysis, "", out, plot, units, as_json, overwrite)


def _gear() -> Any:
    """The API, which imports numba: `--help` and a refusal of the file names do without it."""
    from tribo import gear

    return gear


def _check(out: Path | None, plot: Path | None, overwrite: bool) -> None:
    if out:
        check_table_path(out, overwrite=overwrite)
    if plot:
        check_plot_path(plot, overwrite=overwrite)


def _deliver(
    analysis: Analysis,
    nothing: str,
    out: Path | None,
    plot: Path | None,
    units: System,
    as_json: bool,
    overwrite: bool,
) -> None:
    from tribo.studies.gear.analysis import summary_of

    if out:
        analysis.save(out, units, overwrite=overwrite)
    if plot:
        analysis.plot(plot, units, overwrite=overwrite)
    if as_json:
        return print_json(analysis.document())
    headings, values = summary_of(analysis, units)
    if rows := list(values):
        numbers = [index for index, cell in enumerate(rows[0]) if not isinstance(cell, str)]
        print_table(headings, ([*map(_cell, row)] for row in rows), right=numbers)
    else:
        say(nothing)
    warn(analysis.warnings)
    for path in filter(None, (out, plot)):
        say(f"Wrote {path}.")


def _cell(value: str | float) -> str:
    return value if isinstance(value, str) else "" if value != value else f"{value:.6g}"
