"""``tribo validate``, ``tribo check`` and ``tribo template``."""

from __future__ import annotations

import sys
from collections import defaultdict
from pathlib import Path
from typing import Annotated

import typer

from tribo.api import validate as api
from tribo.cli.console import (
    Jobs,
    Json,
    Overwrite,
    Reference,
    Units,
    print_json,
    print_table,
    progress_bar,
    say,
    warn,
)
from tribo.harness.records.record import VERDICTS, Check, RunRecord, count
from tribo.report.wording import account, outcome

DatasetName = Annotated[str, typer.Argument(metavar="DATASET", help="A name from `tribo list`.")]
NoSite = Annotated[bool, typer.Option("--no-site", help="Draw no figures and build no site.")]
_SHOWN = 12  # failures, and changes against the baseline


def validate(
    only: Annotated[
        list[str] | None, typer.Option(metavar="DATASET", help="Run only this one; may repeat.")
    ] = None,
    model: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Run all of this model's; may repeat.")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the record, pages and site go.")] = Path(
        "reports"
    ),
    no_site: NoSite = False,
    as_json: Json = False,
    solver: Annotated[
        str | None,
        typer.Option(help="Your solver, in place of ours: FILE.py:FUNCTION, MODULE:FUNCTION or a command."),
    ] = None,
    solver_file: Annotated[
        list[Path] | None,
        typer.Option(metavar="PATH", help="Another file or folder to hash as part of your solver."),
    ] = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="The limit on each call of your solver.")
    ] = 60.0,
    reference: Reference = None,
    baseline: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The baseline; by default DIR/baseline.json, or else ours."),
    ] = None,
    no_baseline: Annotated[bool, typer.Option("--no-baseline", help="Compare with no baseline.")] = False,
    jobs: Jobs = None,
) -> None:
    """Check solvers against every dataset, and publish the report."""
    with progress_bar() as progress:
        record = api.validate(
            only=only or (),
            models=model or (),
            solver=solver,
            solver_files=solver_file or (),
            timeout=timeout,
            reference=reference or (),
            baseline=False if no_baseline else baseline or True,
            out=out,
            site=not no_site,
            jobs=jobs,
            progress=progress,
        )
    _finish(record, as_json, out, not no_site)


def check(
    dataset: DatasetName,
    results: Annotated[Path, typer.Argument(metavar="RESULTS_FILE", help="CSV, TSV or xlsx.")],
    as_json: Json = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Publish the record, pages and site here.")
    ] = None,
    no_site: NoSite = False,
    sheet: Annotated[str | None, typer.Option(help="The workbook's sheet, if several hold a table.")] = None,
    reference: Reference = None,
) -> None:
    """Judge a file of results against a dataset."""
    record = api.check(dataset, results, sheet=sheet, reference=reference or (), out=out, site=not no_site)
    _finish(record, as_json, out, not no_site)


def template(
    dataset: DatasetName,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A .csv or .xlsx name; by default DATASET.csv.")
    ] = None,
    units: Units = "si",
    reference: Reference = None,
    overwrite: Overwrite = False,
) -> None:
    """Write a dataset's inputs, for you to fill in your results."""
    path = out or Path(f"{dataset}.csv")
    api.template(dataset, path, units=units, reference=reference or (), overwrite=overwrite)
    say(f"Wrote {path}. Fill in the empty columns, delete any that you do not compute, then run:")
    say(f"  tribo check {dataset} {path}" + "".join(f" --reference {folder}" for folder in reference or ()))


def _finish(record: RunRecord, as_json: bool, out: Path | None, site: bool) -> None:
    if as_json:
        print_json(record.document())
    else:
        _print_summary(record)
        if out:
            say(f"Report: {out / 'site' / 'index.html'}" if site else f"Record: {out / 'run.json'}")
    sys.exit(0 if record.passed else 1)


def _print_summary(record: RunRecord) -> None:
    level = "section" if len(record.pages) == 1 else "dataset"
    rows = []
    for name in dict.fromkeys(getattr(check, level) for check in record.checks):
        counts = count(check for check in record.checks if getattr(check, level) == name)
        rows.append((name, *(total or "" for total in counts.values())))
    print_table(
        (record.pages[0].name if level == "section" else "dataset", *VERDICTS), rows, right=range(1, 6)
    )
    say()
    alike: dict[tuple[str, str, str], list[Check]] = defaultdict(list)
    for check in record.checks:
        if check.verdict == "fail":
            alike[check.dataset, check.section, check.note].append(check)
    moved = [change for change in record.changes if change.fails]
    for first, *others in list(alike.values())[:_SHOWN]:
        say(f"FAIL {first.id}" + (f" (and {len(others)} more like it)" if others else ""))
        say(f"     {account(first)}")
    for change in moved[:_SHOWN]:
        say(f"{change.what.upper()} {change.id}\n     {change.detail}")
    if max(len(alike), len(moved)) > _SHOWN:
        say("There are more; --json lists them all.")
    if stderr := next((check.stderr.strip() for check in record.checks if check.stderr.strip()), ""):
        say("The solver's standard error, at the first failure:\n  " + "\n  ".join(stderr.split("\n")[-8:]))
    warn(record.warnings)
    if new := len(record.changes) - len(moved):
        say(f"New or tightened since the baseline: {new}.")
    say(outcome(record) + ".", "green" if record.passed else "red")
