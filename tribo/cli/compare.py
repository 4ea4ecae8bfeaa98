"""``tribo compare``."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from tribo.cli.console import print_json, print_table, progress_bar, say, warn
from tribo.cli.options import InputFile, Json, Overwrite, Reference, Units, free_folder
from tribo.cli.own_solver import OwnJobs, Timeout
from tribo.report.draw import check_plot_path
from tribo.studies.compare.findings import band_of
from tribo.studies.compare.result import Comparison
from tribo.studies.compare.run import compare
from tribo.studies.compare.search import compared_of
from tribo.units import System, display_unit, from_si, pretty


def command(
    file: InputFile,
    solver: Annotated[
        str, typer.Option(help="FILE.py:FUNCTION, MODULE:FUNCTION, a command or a solver file.")
    ],
    vary: Annotated[
        list[str], typer.Option(metavar="NAME=FROM:TO", help="A range, or a list: NAME=A;B;C. May repeat.")
    ],
    against: Annotated[
        str | None, typer.Option(metavar="SOLVER", help="The other solver; by default ours.")
    ] = None,
    within: Annotated[
        list[str] | None,
        typer.Option(metavar="LIMIT", help='"2 %" for every output, or "NAME=1 deg" for one. May repeat.'),
    ] = None,
    output: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Compare only this; may repeat.")
    ] = None,
    calls: Annotated[int, typer.Option(help="The most calls of each solver.")] = 300,
    seed: Annotated[int, typer.Option(help="Another seed tries other designs.")] = 0,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="For the input files and the plot; by default a new folder, unless --json."
        ),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="[FILE]", help="Also draw in this .png, .svg or .pdf.")
    ] = None,
    units: Units = "si",
    as_json: Json = False,
    timeout: Timeout = 60.0,
    jobs: OwnJobs = None,
    reference: Reference = None,
    overwrite: Overwrite = False,
) -> None:
    """Search ranges of a design's inputs for the worst disagreement between two solvers."""
    if plot:
        check_plot_path(plot, overwrite=overwrite)
    out = free_folder(out, None if as_json else f"{file.stem}-compare", overwrite=overwrite)
    with progress_bar() as progress:
        found = compare(
            file, solver, vary=vary, against=against, within=within, outputs=output or (), calls=calls,
            seed=seed, timeout=timeout, jobs=jobs, reference=reference or (), progress=progress,
        )  # fmt: skip
    if not as_json:
        _print(found, units)
    written = found.write(out, units, overwrite=overwrite) if out else []
    if plot and found.drawable:
        found.plot(plot, units, overwrite=overwrite)
    document = found.document()
    if as_json:
        print_json(document)
    else:
        if written:
            files = f"Each worst case is an input file in {out}. " if written[1:] else ""
            say(f"{files}The plot is {written[-1]}.")
        say(found.caveat)
        warn(found.warnings)
        verdict = "No difference past the limit was found" if within else "No limit was set with --within"
        say(
            *(
                (f"{verdict}.", "green")
                if found.passed
                else (f"FAILED: {'; '.join(document['problems'])}.", "red")
            )
        )
    sys.exit(0 if found.passed else 1)


def _print(found: Comparison, system: System) -> None:
    names, rows = found._names, []
    say(f"{names['solver']} against {names['against']}: {len(found._trials)} designs, seed {found._seed}\n")
    both, answered = compared_of(found._trials)
    if both < answered:
        say(
            f"Only {both} of {answered} designs were compared: one solver did not answer the rest.\n",
            "yellow",
        )
    differing = {name: worst for name, worst in found._worst.items() if worst.differs}
    for name, worst in differing.items():
        kind, trial = found._kinds[name], worst.trial
        unit = display_unit(kind, system)
        values = (f"{from_si(run.outputs[name], kind, unit):.5g}" for run in (trial.run, trial.reference))
        where = ", ".join(f"{key} = {value}" for key, value in trial.changes.items())
        size = f"{100 * worst.difference:.3g} %"
        rows.append(
            (name + "*" * worst.through_zero, size, len(worst.past) or "", *values, pretty(unit), where)
        )
    if rows:
        print_table(("output", "worst", "past", "solver", "against", "unit", "at"), rows, right=range(1, 5))
        say()
    if any(worst.through_zero for worst in differing.values()):
        say("* passes through zero, and near there is measured against a tenth of the largest of its kind.")
    if same := [name for name in found._worst if name not in differing]:
        say(f"The same in every design: {', '.join(same)}.")
    if past := [trial for worst in found._worst.values() for trial in worst.past]:
        say(f"The designs past the limit have {_ranges(found.span(past), found)}.")
    if band := band_of(found._worst, found._trials):
        say(f"They are mostly those whose {band.group.name} is from {band.low:.3g} to {band.high:.3g}.")
    for one in found._silences:
        say(f"{names[one.side]} {one.state} at {len(one.trials)} designs that the other answered, with")
        say(f"  {_ranges(found.span(one.trials), found)}. The first: {one.message}")


def _ranges(span: dict[str, list[Any]], found: Comparison) -> str:
    words = []
    for one in found._space.ranges:
        values = map(str, dict.fromkeys(span[one.field.name]))
        words.append(f"{one.field.name} {(' or ' if one.items else ' to ').join(values)}")
    return ", ".join(words)
