"""``tribo solve``."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from tribo.cli.console import (
    ALLOWED_SIGNERS,
    SIGNOFFS,
    AllowedSigners,
    InputFile,
    Json,
    Overwrite,
    Plot,
    Reference,
    Signoffs,
    Units,
    print_json,
    print_table,
    say,
    warn,
)
from tribo.door import Table
from tribo.studies.design import Design, read_design
from tribo.studies.solve import solve_design
from tribo.tables import heading
from tribo.units import System, display_unit, from_si, pretty
from tribo.units.kinds import difference_kind

_SHORT_TABLE = 60  # rows


def solve(
    file: InputFile,
    units: Units = "si",
    as_json: Json = False,
    plot: Plot = None,
    overwrite: Overwrite = False,
    uncertainty: Annotated[
        bool,
        typer.Option(
            "--uncertainty", help="Solve on more grids, and give each output's numerical uncertainty."
        ),
    ] = False,
    require_signoff: Annotated[
        bool, typer.Option("--require-signoff", help="Refuse a design that no valid sign-off covers.")
    ] = False,
    signoffs: Signoffs = SIGNOFFS,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    reference: Reference = None,
) -> None:
    """Solve the design in an input file."""
    if plot:
        from tribo.report.draw import check_plot_path

        check_plot_path(plot, overwrite=overwrite)
    design = read_design(file)
    result = solve_design(design)
    document = result.document()
    if require_signoff:
        from tribo.api.signoff import covering_signoff

        document["signoff"] = covering_signoff(result, signoffs, allowed_signers, reference or ())
    if uncertainty:
        from tribo.studies.converge.run import uncertainties

        found, remarks = uncertainties(design)
        document["warnings"] += remarks
        for name, entry in document["outputs"].items():
            entry["uncertainty"] = found.get(name)
    if plot:
        result.plot(plot, units, overwrite=overwrite)
    if as_json:
        return print_json(document)
    say(design.model.title)
    _print_outputs(design, document["outputs"], units, uncertainty)
    for table in result._solution.tables:
        if 0 < len(table.columns[0].values) <= _SHORT_TABLE:
            _print_history(table, units)
    if plot:
        say(f"\nDrew {plot}.")
    if require_signoff:
        say(f"\nCovered by the sign-off {document['signoff']}.", "green")
    warn(document["warnings"])


def _print_outputs(design: Design, outputs: dict[str, Any], system: System, uncertain: bool) -> None:
    rows = []
    for name, entry in outputs.items():
        field = design.model.output_fields[name]
        kind = design.model.kind_of(field, design.values)
        unit = display_unit(kind, system)
        spread = entry.get("uncertainty")
        margin = "unknown" if spread is None else f"{from_si(spread, difference_kind(kind), unit):.2g}"
        value = f"{from_si(entry['value'], kind, unit):.6g}"
        rows.append((name, value, *[margin] * uncertain, pretty(unit), field.meaning))
    print_table(
        ("output", "value", *["±"] * uncertain, "unit", "meaning"), rows, right=range(1, 2 + uncertain)
    )


def _print_history(table: Table, system: System) -> None:
    headings, columns = [], []
    for column in table.columns:
        unit = display_unit(column.kind, system)
        headings.append(heading(column.name, pretty(unit)))
        columns.append([f"{from_si(value, column.kind, unit):.6g}" for value in column.values])
    say(f"\n{table.title}")
    print_table(headings, zip(*columns, strict=True), right=range(len(headings)))
