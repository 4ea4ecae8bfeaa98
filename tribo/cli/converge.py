"""``tribo converge``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from tribo.cli.console import print_json, print_table, say, warn
from tribo.cli.options import (
    ALLOWED_SIGNERS,
    SIGNOFFS,
    AllowedSigners,
    Block,
    Encoding,
    Json,
    Overwrite,
    Plot,
    Reference,
    Sheet,
    Signoffs,
    Units,
)
from tribo.cli.own_solver import OwnJobs, OwnRun, OwnSolver, RequireSignoff, Timeout, opened
from tribo.cli.result_text import print_standing
from tribo.errors import InputError
from tribo.report.draw import check_plot_path
from tribo.studies.converge.run import Convergence, Estimate, converge_design, converge_table
from tribo.studies.design import read_design
from tribo.units import System, display_unit, from_si, pretty
from tribo.units.kinds import difference_kind


def command(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="An input file (.toml), or a table with a row for each grid."),
    ],
    refinement: Annotated[
        list[float] | None, typer.Option(help="Input file: one grid's refinement. Give three or more.")
    ] = None,
    order: Annotated[
        float | None, typer.Option(help="Table, or your solver: the scheme's formal order.")
    ] = None,
    size: Annotated[str | None, typer.Option(metavar="COLUMN", help="Table: the grids' spacings.")] = None,
    cells: Annotated[str | None, typer.Option(metavar="COLUMN", help="Table: their counts of cells.")] = None,
    dimensions: Annotated[int | None, typer.Option(help="Table: directions that the cells refine.")] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Table: a result to study; by default all.")
    ] = None,
    levels: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Table: their levels of refinement.")
    ] = None,
    ratio: Annotated[
        float | None,
        typer.Option(help="Table: how many times finer each level is than the last; by default 2."),
    ] = None,
    sheet: Sheet = None,
    block: Block = None,
    encoding: Encoding = None,
    units: Units = "si",
    as_json: Json = False,
    plot: Plot = None,
    overwrite: Overwrite = False,
    solver: OwnSolver = None,
    run: OwnRun = None,
    timeout: Timeout = 60.0,
    jobs: OwnJobs = None,
    require_signoff: RequireSignoff = False,
    signoffs: Signoffs = SIGNOFFS,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    reference: Reference = None,
) -> None:
    """Estimate the numerical error from three or more grids. Exits 1 if a result diverges."""
    if plot:
        check_plot_path(plot, overwrite=overwrite)
    options: dict[str, Any] = {"size": size, "cells": cells, "dimensions": dimensions}
    options |= {"levels": levels, "ratio": ratio, "sheet": sheet, "block": block, "encoding": encoding}
    if file.suffix.lower() == ".toml":
        for name, value in (options | {"column": column or None}).items():
            if value is not None:
                raise InputError("applies to a table of results, not to an input file", field=f"--{name}")
        design = read_design(file, reference=reference or ())
        source = opened(
            design.model, solver, run, timeout, jobs, require_signoff, signoffs, allowed_signers, reference
        )
        with source as evidence:
            result = converge_design(design, evidence, refinement or None, order)
    else:
        others = {"refinement": refinement, "solver": solver, "run": run, "require-signoff": require_signoff}
        for name in (name for name, value in others.items() if value):
            raise InputError("applies to an input file, not to a table of results", field=f"--{name}")
        result = converge_table(file, order=order, columns=column or (), **options)
    if plot:
        result.plot(plot, units, overwrite=overwrite)
    if as_json:
        print_json(result.document())
    else:
        _print(result, units)
    raise typer.Exit(1 if result.diverging else 0)


def _print(result: Convergence, system: System) -> None:
    if result.taken:
        say(result.taken)
    formal = "no formal order" if result.formal_order is None else f"formal order {result.formal_order:g}"
    say(f"Spacings {', '.join(f'{size:.4g}' for size in result.sizes)} of the finest; {formal}")
    rows = [_row(name, found, kind, system) for name, (found, kind) in result._plain.items()]
    headings = "result", "value", "±", "extrapolated", "unit", "order", "GCI", "sequence"
    print_table(headings, rows, right=(1, 2, 3, 5, 6))
    if result._answer:
        print_standing(result._answer.trust)
        for line in result._answer.cover.lines() if result._answer.cover else ():
            say(line)
    warn(result.warnings)


def _row(name: str, found: Estimate, kind: str | None, system: System) -> tuple[str, ...]:
    unit = display_unit(kind, system) if kind else found.unit

    def shown(value: float | None, difference: bool = False) -> str:
        if value is None:
            return ""
        if kind:
            value = from_si(value, difference_kind(kind) if difference else kind, unit)
        return f"{value:.2g}" if difference else f"{value:.6g}"

    sequence = found.behaviour
    if found.behaviour == "divergent":
        sequence += f", within a range of {shown(found.spread, True)}"
    elif found.behaviour == "monotonic" and found.asymptotic is not None:
        sequence += ", asymptotic" if found.asymptotic else ", not asymptotic"
    return (
        name,
        shown(found.value),
        shown(found.uncertainty, True) or "unknown",
        shown(found.extrapolated),
        pretty(unit),
        "" if found.order is None else f"{found.order:.2f}",
        f"{100 * found.gci:.2g} %" if found.gci else "",
        sequence,
    )
