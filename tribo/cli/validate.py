"""``tribo validate``, ``tribo check`` and ``tribo template``."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from tribo.api import results as files
from tribo.api import validate as api
from tribo.cli.console import print_json, print_table, progress_bar, say, warn
from tribo.cli.options import (
    SIGNOFFS,
    Block,
    Encoding,
    Json,
    Overwrite,
    Reference,
    ScopeFile,
    Seed,
    Sheet,
    Units,
    one_scope,
)
from tribo.cli.run_text import print_run
from tribo.errors import InputError
from tribo.harness.records.record import RunRecord
from tribo.report.overview import tone
from tribo.report.wording import outcome

NoBaseline = Annotated[bool, typer.Option("--no-baseline", help="Compare with no baseline.")]
NoSite = Annotated[bool, typer.Option("--no-site", help="Draw no figures and build no site.")]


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
    scope: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="What a use needs; may repeat, and each then has a folder in DIR."),
    ] = None,
    seed: Seed = 0,
) -> None:
    """Check solvers against every dataset, or against scopes, and publish the report."""
    folders = api.scope_folders(scope or [], out, reference or ())
    if baseline and folders[1:]:
        raise InputError("is of one scope: with several, each has its own in its folder", field="--baseline")
    records = []
    for one, folder in folders:
        with progress_bar() as progress:
            record = api.validate(
                only=only or (),
                models=model or (),
                solver=solver,
                solver_files=solver_file or (),
                timeout=timeout,
                reference=reference or (),
                baseline=False if no_baseline else baseline or True,
                out=folder,
                site=not no_site,
                jobs=jobs,
                progress=progress,
                scope=one,
                seed=seed,
            )
        _keep_failure(record)
        if not folders[1:]:
            _finish(record, as_json, folder, not no_site)
        records.append(record)
        if not as_json:
            _print(record, folder, not no_site)
            say()
    worst = max((record.outcome for record in records), key=("passed", "incomplete", "failed").index)
    if as_json:
        print_json({"outcome": worst, "passed": worst == "passed", "runs": [r.document() for r in records]})
    else:
        rows = [(str(one), r.outcome, str(folder)) for (one, folder), r in zip(folders, records, strict=True)]
        print_table(("scope", "outcome", "report"), rows)
    sys.exit(0 if worst == "passed" else 1)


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
        scope=one_scope(scope),
        solver=solver,
        baseline=baseline or False,
    )
    _keep_failure(record)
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
    seed: Seed = 0,
) -> None:
    """Write a dataset's inputs for you to fill in, or a workbook of all that a scope or a model needs."""
    one = one_scope(scope)
    path = out or Path(files.template_name(dataset, one, reference or ()))
    files.template(
        dataset, path, units=units, reference=reference or (), overwrite=overwrite, scope=one, seed=seed
    )
    options = [
        *(f"--reference {folder}" for folder in reference or ()),
        *([f"--scope {one}"] if one else []),
    ]
    say(f"Wrote {path}. Fill in the empty columns, then run:")
    say(f"  {' '.join(filter(None, ('tribo check', dataset, str(path), *options)))}")


def _keep_failure(record: RunRecord) -> None:
    if record.counts["fail"] and SIGNOFFS.is_dir():
        from tribo.api.signoff.verifying import keep_if_suspending  # slow to load

        if names := keep_if_suspending(record, SIGNOFFS):
            warn([f"this run suspends {', '.join(names)}, and is kept in {SIGNOFFS.with_name('runs')}"])


def _finish(record: RunRecord, as_json: bool, out: Path | None, site: bool) -> None:
    if as_json:
        print_json(record.document())
    else:
        _print(record, out, site)
    sys.exit(0 if record.passed else 1)


def _print(record: RunRecord, out: Path | None, site: bool) -> None:
    print_run(record)
    if out:
        say(f"Report: {out / 'site' / 'index.html'}" if site else f"Record: {out / 'run.json'}")
    say(outcome(record) + ".", {"passed": "green", "failed": "red"}.get(tone(record), "yellow"))
