"""``tribo solve``."""

from __future__ import annotations

from typing import Annotated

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
    say,
    warn,
)
from tribo.cli.result_text import print_history, print_inputs, print_outputs, print_trust
from tribo.studies.design import read_design
from tribo.studies.solve import solve_design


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
    design = read_design(file, reference=reference or ())
    result = solve_design(design)
    document = result.document()
    if require_signoff:
        from tribo.api.signoff import covering_signoff

        cover = covering_signoff(result, signoffs, allowed_signers, reference or ())
        document |= {"signoff": cover.name, "cover": cover.document()}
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
    print_inputs(design, units)
    print_trust(design, document["outputs"], result.trust, units)
    print_outputs(design, document["outputs"], units, uncertainty)
    for table in result._solution.tables:
        print_history(table, units)
    if plot:
        say(f"\nDrew {plot}.")
    if require_signoff:
        say("\n".join(["", *cover.lines()]))
    warn(document["warnings"])
