"""``tribo solve``."""

from __future__ import annotations

from typing import Annotated

import typer

from tribo.cli.console import print_json, say, say_wrapped, warn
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
)
from tribo.cli.own_solver import OwnRun, OwnSolver, RequireSignoff, Timeout, opened
from tribo.cli.result_text import print_history, print_inputs, print_outputs, print_trust
from tribo.studies.design import read_design
from tribo.studies.solve import solve_design


def solve(
    file: InputFile,
    out: SheetFile = None,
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
    solver: OwnSolver = None,
    run: OwnRun = None,
    timeout: Timeout = 60.0,
    require_signoff: RequireSignoff = False,
    signoffs: Signoffs = SIGNOFFS,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    reference: Reference = None,
) -> None:
    """Solve the design in an input file."""
    if plot:
        from tribo.report.draw import check_plot_path

        check_plot_path(plot, overwrite=overwrite)
    if out:
        from tribo.studies.calculation import check_sheet_path

        check_sheet_path(out, overwrite=overwrite)
    design = read_design(file, reference=reference or ())
    design.inputs()  # a mistake is refused before a slow solver is started
    source = opened(
        design.model,
        solver,
        run,
        timeout,
        None,
        require_signoff,
        signoffs,
        allowed_signers,
        reference,
        for_a_sheet=bool(out),
    )
    with source as evidence:
        result = solve_design(design, evidence)
        if uncertainty:
            from tribo.studies.converge.run import uncertainties

            found, remarks = uncertainties(design, evidence)
    document, cover = result.document(), result._solved.cover
    if cover:
        document |= cover.document()
    if uncertainty:
        document["warnings"] += remarks
        for name, entry in document["outputs"].items():
            entry["uncertainty"] = found.get(name)
    if plot:
        result.plot(plot, units, overwrite=overwrite)
    if out:
        result.save(out, units, overwrite=overwrite)
    if as_json:
        return print_json(document)
    print_inputs(design, units)
    if solver:
        say(f"Solved by {evidence.solver.title}.\n")
    if result._solved.solution.headline:
        say_wrapped(result._solved.solution.headline + "\n", "reset", hanging=0)
    print_trust(design, result._solved.outputs, result.trust, units)
    print_outputs(design, document["outputs"], units, uncertainty)
    for table in result._solved.solution.tables:
        print_history(table, units)
    if plot:
        say(f"\nDrew {plot}.")
    if out:
        say(f"\nWrote {out}.")
    if cover:
        say("\n".join(["", *cover.lines()]))
    warn([*document["warnings"], *(one for one in result.trust.warnings if one not in result.warnings)])
