"""``tribo gear``. Each command imports the API itself: numba is slow to load, and ``--help`` needs none."""

import inspect
import math
from collections.abc import Callable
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


def _command(name: str, when_empty: str = "") -> Callable[[Callable[..., "Analysis"]], None]:
    """Make a command of a function that gives an analysis, adding the options for its output."""

    def register(analyse: Callable[..., "Analysis"]) -> None:
        def command(
            *,
            out: Out = None,
            plot: Plot = None,
            units: Units = "si",
            as_json: Json = False,
            overwrite: Overwrite = False,
            **own: Any,
        ) -> None:
            if out:
                check_table_path(out, overwrite=overwrite)
            if plot:
                check_plot_path(plot, overwrite=overwrite)
            analysis = analyse(**own)
            if out:
                analysis.save(out, units, overwrite=overwrite)
            if plot:
                analysis.plot(plot, units, overwrite=overwrite)
            if as_json:
                return print_json(analysis.document())
            _print(analysis, units, when_empty)
            for path in filter(None, (out, plot)):
                say(f"Wrote {path}.")

        # Typer reads the options from the signature: those of `analyse` take the place of **own.
        *shared, _ = inspect.signature(command).parameters.values()
        parameters = [*inspect.signature(analyse).parameters.values(), *shared]
        command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        app.command(name, help=analyse.__doc__)(command)

    return register


@_command("branches", when_empty="No bifurcation and no change of type.")
def branches(
    file: InputFile,
    vary: Vary,
    longest_period: Annotated[int, typer.Option(help="The longest orbit, in mesh periods.")] = 2,
) -> "Analysis":
    """Follow stable and unstable orbits, and list their bifurcations.

    Branches are looked for at COUNT values, and followed over the whole range.
    """
    from tribo import gear

    return gear.branches(file, vary, longest_period=longest_period)


@_command("sweep", when_empty="No jump.")
def sweep(file: InputFile, vary: Vary) -> "Analysis":
    """Raise one input slowly and lower it again, and list the jumps."""
    from tribo import gear

    return gear.sweep(file, vary)


@_command("bifurcation")
def bifurcation(
    file: InputFile,
    vary: Vary,
    points: Annotated[int, typer.Option(help="Points of the section where the motion has no period.")] = 100,
) -> "Analysis":
    """Draw the bifurcation diagram, and list the ranges of each period."""
    from tribo import gear

    return gear.bifurcation(file, vary, points=points)


@_command("attractors")
def attractors(
    file: InputFile,
    grid: Annotated[int, typer.Option(help="Starts along each side of the square.")] = 41,
    reach: Annotated[float | None, typer.Option(help="Half of that side, in half-backlashes.")] = None,
) -> "Analysis":
    """List the motions that coexist, and map the starts that reach each."""
    from tribo import gear

    return gear.attractors(file, grid=grid, reach=reach)


@_command("map")
def motion_map(file: InputFile, vary: Vary) -> "Analysis":
    """Map the kinds of motion over two inputs: give --vary twice."""
    from tribo.studies.gear.surveys import map_with_progress

    with progress_bar() as progress:
        return map_with_progress(file, vary, {}, lambda done, total: progress(done, total, "points"))


def _print(analysis: "Analysis", units: "System", when_empty: str) -> None:
    from tribo.studies.gear.analysis import in_display_units

    headings, values = in_display_units(analysis._summary, units)
    if rows := list(values):
        numbers = [index for index, cell in enumerate(rows[0]) if not isinstance(cell, str)]
        print_table(headings, ([*map(_cell, row)] for row in rows), right=numbers)
    else:
        say(when_empty)
    warn(analysis.warnings)


def _cell(value: str | float) -> str:
    return value if isinstance(value, str) else "" if math.isnan(value) else f"{value:.6g}"
