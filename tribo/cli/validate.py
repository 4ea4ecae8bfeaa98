"""``tribo validate``, ``tribo check`` and ``tribo template``."""

from __future__ import annotations

import sys
from collections import Counter, defaultdict
from pathlib import Path
from typing import Annotated

import typer

from tribo.api import results as files
from tribo.api import validate as api
from tribo.cli.console import (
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
from tribo.cli.table_options import Block, Encoding, Sheet
from tribo.errors import InputError
from tribo.harness.records.record import VERDICTS, Check, RunRecord, count
from tribo.report.overview import overviews, tone, worst_words
from tribo.report.wording import account, outcome, scope_lines

ScopeFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="What a use needs: which outputs, how accurate, over what range."),
]
NoBaseline = Annotated[bool, typer.Option("--no-baseline", help="Compare with no baseline.")]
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
        typer.Option(help="Your solver, in place of ours: FILE.py:FUNCTION, a command or a solver file."),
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
    no_baseline: NoBaseline = False,
    jobs: Annotated[
        int | None, typer.Option(help="Calls at once; by default one for each core, but one for your solver.")
    ] = None,
    scope: ScopeFile = None,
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
            scope=scope,
        )
    _finish(record, as_json, out, not no_site)


def check(
    words: Annotated[
        list[str],
        typer.Argument(
            metavar="[DATASET] RESULTS_FILE", help="A name from `tribo list`, and a table or workbook."
        ),
    ],
    as_json: Json = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Publish the record, pages and site here.")
    ] = None,
    no_site: NoSite = False,
    sheet: Sheet = None,
    block: Block = None,
    encoding: Encoding = None,
    reference: Reference = None,
    scope: ScopeFile = None,
    solver: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A solver file that renames the table's columns.")
    ] = None,
    baseline: Annotated[Path | None, typer.Option(metavar="FILE", help="A baseline to compare with.")] = None,
) -> None:
    """Judge a file of results against a dataset, or a workbook against a scope or a whole model."""
    if len(words) > 2:
        raise InputError("takes a dataset's name, which may be left out, and one file", field="check")
    record = files.check(
        words[0] if words[1:] else None,
        Path(words[-1]),
        sheet=sheet,
        block=block,
        encoding=encoding,
        reference=reference or (),
        out=out,
        site=not no_site,
        scope=scope,
        solver=solver,
        baseline=baseline or False,
    )
    _finish(record, as_json, out, not no_site)


def template(
    dataset: Annotated[
        str | None, typer.Argument(metavar="[DATASET]", help="A dataset or a model from `tribo list`.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A .csv or .xlsx name; by default DATASET.csv.")
    ] = None,
    units: Units = "si",
    reference: Reference = None,
    overwrite: Overwrite = False,
    scope: ScopeFile = None,
) -> None:
    """Write a dataset's inputs for you to fill in, or a workbook of all that a scope or a model needs."""
    path = out or Path(files.template_name(dataset, scope, reference or ()))
    files.template(dataset, path, units=units, reference=reference or (), overwrite=overwrite, scope=scope)
    options = [
        *(f"--reference {folder}" for folder in reference or ()),
        *([f"--scope {scope}"] if scope else []),
    ]
    say(f"Wrote {path}. Fill in the empty columns, then run:")
    say(f"  {' '.join(filter(None, ('tribo check', dataset, str(path), *options)))}")


def _finish(record: RunRecord, as_json: bool, out: Path | None, site: bool) -> None:
    if as_json:
        print_json(record.document())
    else:
        _print_summary(record)
        if out:
            say(f"Report: {out / 'site' / 'index.html'}" if site else f"Record: {out / 'run.json'}")
        say(outcome(record) + ".", {"passed": "green", "failed": "red"}.get(tone(record), "yellow"))
    sys.exit(0 if record.passed else 1)


def _print_summary(record: RunRecord) -> None:
    for name, text in scope_lines(record.scope) if record.scope else ():
        say(f"{name}: {text}")
    for sentence in record.solver.read:
        say(sentence)
    _print_counts(record)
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
    if declined := Counter(check.note for check in record.checks if check.unanswered).most_common(1):
        say(f"Not checked ({declined[0][1]}): {declined[0][0]}")
    if stderr := next((check.stderr.strip() for check in record.checks if check.stderr.strip()), ""):
        say("The solver's standard error, at the first failure:\n  " + "\n  ".join(stderr.split("\n")[-8:]))
    warn(record.warnings)
    _print_trust(record)
    if new := len(record.changes) - len(moved):
        say(f"New or tightened since the baseline: {new}.")


def _print_counts(record: RunRecord) -> None:
    """By column, by dataset or by model: the finest that the run has several of."""
    level = "section" if len(record.pages) == 1 else "model" if len(overviews(record)) > 1 else "dataset"
    rows = []
    for name in dict.fromkeys(getattr(check, level) for check in record.checks):
        counts = count(check for check in record.checks if getattr(check, level) == name)
        rows.append((name, *(total or "" for total in counts.values())))
    print_table((record.pages[0].name if level == "section" else level, *VERDICTS), rows, right=range(1, 6))
    say()


def _print_trust(record: RunRecord) -> None:
    views = [view for view in overviews(record) if any(line.checked for line in view.lines)]
    if views[1:]:
        rows = [(v.model.name, v.worst("exact") or "-", v.measured_on, v.use) for v in views]
        print_table(("solver", "solved right to", "compared with", "may be used for"), rows, right=(1,))
    elif views:
        rows = [
            (
                line.label,
                worst_words(line.exact),
                worst_words(line.others),
                views[0].measured_words(line.measured),
            )
            for line in views[0].lines
            if line.checked
        ]
        print_table(("worst error of", "exact values", "other authors", "measurements"), rows, right=(1, 2))
        say(f"\nMay be used for: {views[0].use}")
        if views[0].unmeasured:
            say(views[0].unmeasured, "yellow" if views[0].elsewhere else None)
    for view in views:
        for label, words in view.flattering:
            say(f"UNSAFE {view.model.name}, against measurements: {label} {words}.", "yellow")
    say()
