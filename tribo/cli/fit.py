"""``tribo fit``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

import typer

from tribo.cli.console import print_json, print_table, say, warn
from tribo.cli.options import Block, Encoding, Json, Overwrite, Plot, Sheet
from tribo.report.draw import check_plot_path
from tribo.studies.fit.run import Fit, fit
from tribo.units import from_si, pretty


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="Time and a step response; or frequency, storage and loss.")
    ],
    terms: Annotated[int | None, typer.Option(metavar="N", help="Fit this many terms.")] = None,
    tolerance: Annotated[
        str | None,
        typer.Option(metavar="MISFIT", help="Fit the fewest terms within this RMS misfit; by default 1%."),
    ] = None,
    weighting: Annotated[
        Literal["relative", "absolute"] | None,
        typer.Option(help="How errors count; by default relative, if every value is positive."),
    ] = None,
    equilibrium: Annotated[bool, typer.Option(help="Whether the series may level off above zero.")] = True,
    columns: Annotated[
        str | None, typer.Option(metavar="X,Y[,Y]", help="The columns to use, by name or number.")
    ] = None,
    where: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN=VALUE", help="Use only these rows; may repeat.")
    ] = None,
    sheet: Sheet = None,
    block: Block = None,
    encoding: Encoding = None,
    as_json: Json = False,
    plot: Plot = None,
    overwrite: Overwrite = False,
) -> None:
    """Fit a Prony series to a step or frequency response."""
    if plot:
        check_plot_path(plot, overwrite=overwrite)
    result = fit(
        file,
        terms=terms,
        tolerance=tolerance,
        weighting=weighting,
        equilibrium=equilibrium,
        columns=columns,
        where=where or (),
        block=block,
        encoding=encoding,
        sheet=sheet,
    )
    if plot:
        result.plot(plot, overwrite=overwrite)
    if as_json:
        print_json(result.document())
    else:
        _print(result)
        warn(result.warnings)
    if tolerance is not None and not result.met:
        raise typer.Exit(1)


def _print(result: Fit) -> None:
    document, response = result.document(), result._response

    def shown(value: float) -> str:
        return f"{from_si(value, response.kind, response.unit):.6g}"

    timed = response.point_kind != "number"
    amplitude = f"amplitude [{pretty(response.unit)}]" if response.unit else "amplitude"
    terms = enumerate(zip(result._series.amplitudes, result._series.rates, strict=True), 1)
    rows = [(number, shown(size), f"{rate:.6g}", f"{1 / rate:.6g}") for number, (size, rate) in terms]
    say(result.taken)
    say(f"Prony series for {document['points']} points in {document['domain']}")
    headings = "term", amplitude, "rate" + " [1/s]" * timed, "relaxation time" + " [s]" * timed
    print_table(headings, rows, right=range(4))
    say()
    for name in ("equilibrium", "instantaneous"):
        say(f"{name.capitalize()}: {shown(document[name]['value'])} {pretty(response.unit)}".rstrip())
    say(f"Misfit: {100 * result.misfit:.3g} % {result.weighting} RMS")
    for name, errors in document["errors"].items():
        say(f"  {name}: {100 * errors['rms']:.3g} % RMS, {100 * errors['largest']:.3g} % at worst")
