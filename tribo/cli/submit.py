"""``tribo submit``."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from tribo.api.baseline import run_file
from tribo.api.validate import validate
from tribo.cli.console import print_json, progress_bar, say, warn
from tribo.cli.options import Json, Reference, ScopeFile, one_scope
from tribo.errors import InputError
from tribo.files import read_bytes
from tribo.harness.records.record import RunRecord, record_bytes
from tribo.harness.records.stored import parse_json
from tribo.service.client import Client
from tribo.service.settings import MAX_RECORD
from tribo.service.tokens import VARIABLE

_SHOWN = 12  # failing findings


def _text(help: str) -> typer.models.OptionInfo:
    return typer.Option(metavar="TEXT", help=help)


def submit(
    url: Annotated[str, typer.Argument(help="The service's address. The token goes in TRIBO_TOKEN.")],
    run: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Send this run record, or its folder's; run nothing.")
    ] = None,
    solver: Annotated[str | None, typer.Option(help="Validate this solver, and send the run.")] = None,
    scope: ScopeFile = None,
    model: Annotated[list[str] | None, typer.Option(metavar="NAME", help="As for validate.")] = None,
    only: Annotated[list[str] | None, typer.Option(metavar="DATASET", help="As for validate.")] = None,
    solver_file: Annotated[list[Path] | None, typer.Option(metavar="PATH", help="As for validate.")] = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="As for validate.")] = 60.0,
    baseline: Annotated[Path | None, typer.Option(metavar="FILE", help="As for validate.")] = None,
    jobs: Annotated[int | None, typer.Option(help="As for validate.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also keep the record and JUnit XML here.")
    ] = None,
    reference: Reference = None,
    name: Annotated[str, _text("The solver's name in the history.")] = "",
    solver_version: Annotated[str, _text("Its version, such as a tag or a commit.")] = "",
    label: Annotated[str, _text("A remark on this run, such as a branch or a build number.")] = "",
    ca_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The authority behind the service's certificate.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Send a run of your solver to a team's service, which judges it again. Exits as validate does."""
    if run is None and solver is None:
        raise InputError("give --solver to validate a solver, or --run to send a stored run", field="submit")
    client = Client(url, os.environ.get(VARIABLE), ca_file)
    if client.exposes_token:
        warn(["the token crosses the network unencrypted; give the service a certificate"])
    if run is not None:
        if solver:
            warn(["--run is given, so no solver is run"])
        record = read_bytes(run_file(run), MAX_RECORD)
        parse_json(record, RunRecord, "run record", run_file(run))
    client.require_writer()
    if run is None:
        with progress_bar() as progress:
            made = validate(
                only=only or (),
                models=model or (),
                solver=solver,
                solver_files=solver_file or (),
                timeout=timeout,
                reference=reference or (),
                baseline=baseline or True,
                out=out,
                site=False,
                jobs=jobs,
                progress=progress,
                scope=one_scope(scope),
            )
        record = record_bytes(made)
    stored = client.submit(record, solver=name, version=solver_version, label=label)
    stored["url"] = f"{client.url}run.html?id={stored['id']}"
    if as_json:
        print_json(stored)
    else:
        for heading, text in stored["scope_lines"]:
            say(f"{heading}: {text}")
        for finding in [found for found in stored["findings"] if found["verdict"] == "fail"][:_SHOWN]:
            say(f"FAIL {finding['dataset']}: {finding['text']}")
        warn(stored["warnings"])
        say(f"Judged again, and stored: {stored['url']}")
        say(f"{stored['headline']}.", {"passed": "green", "failed": "red"}.get(stored["tone"], "yellow"))
    sys.exit(0 if stored["passed"] else 1)
