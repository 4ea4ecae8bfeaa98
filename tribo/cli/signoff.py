"""``tribo signoff``, ``tribo verify``, ``tribo revoke`` and ``tribo dossier``."""

from __future__ import annotations

import sys
import textwrap
from pathlib import Path
from typing import Annotated

import typer

from tribo.api import signoff as api
from tribo.cli.console import (
    ALLOWED_SIGNERS,
    SIGNOFFS,
    AllowedSigners,
    Json,
    Overwrite,
    Reference,
    RunPath,
    Signoffs,
    print_json,
    say,
)
from tribo.files import refuse_existing, write_file
from tribo.harness.records.record import load_record
from tribo.harness.signoff.statement import OpenFinding, model_in
from tribo.harness.signoff.store import Standing
from tribo.solvers.catalogue import model_named

ModelName = Annotated[str, typer.Argument(metavar="MODEL")]
Key = Annotated[
    Path, typer.Option(metavar="FILE", help="Your OpenSSH key; a public one if your agent holds it.")
]
Identity = Annotated[
    str, typer.Option(help="How the allowed-signers file names you; usually your email address.")
]
Name = Annotated[str, typer.Option(help="Your name.")]
Role = Annotated[str, typer.Option(help="Your role.")]


def signoff(
    model: ModelName,
    key: Key,
    identity: Identity,
    name: Name,
    role: Role,
    use: Annotated[str, typer.Option(help="The intended use that you approve.")],
    acknowledge: Annotated[
        list[str] | None,
        typer.Option(metavar="IDS", help="The ids of the findings that you accept, with commas."),
    ] = None,
    run: RunPath = Path("reports"),
    signoffs: Signoffs = SIGNOFFS,
    reference: Reference = None,
) -> None:
    """Sign a solver off for design use. The open findings are listed; each must be acknowledged."""

    def choose(findings: list[OpenFinding]) -> list[str]:
        accepted = [word for text in acknowledge or () for word in text.replace(",", " ").split()]
        for finding in findings:
            if finding.id not in accepted:
                say(f"{finding.id}  {finding.kind} in {finding.where}, checks: {finding.checks}")
                say(textwrap.fill(finding.text, 100, initial_indent=" " * 8, subsequent_indent=" " * 8))
                if sys.stdin.isatty():
                    if not typer.confirm("        Do you accept this for the intended use?"):
                        break
                    accepted.append(finding.id)
        return accepted

    folder = api.sign_off(
        model, run=run, by=api.signer(name, role, identity), key=key, intended_use=use, acknowledge=choose,
        signoffs=signoffs, reference=reference or (),
    )  # fmt: skip
    say(f"Signed: {folder}", "green")


def verify(
    path: Annotated[Path, typer.Argument(help="One sign-off, or a folder of them.")] = SIGNOFFS,
    model: Annotated[str | None, typer.Option(help="Look only at this model's sign-offs.")] = None,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    reference: Reference = None,
    as_json: Json = False,
) -> None:
    """Say whether sign-offs are valid, stale, revoked, untrusted or tampered.

    The exit status is 0 only if none is tampered, and each solver that has sign-offs has a valid one.
    """
    standings = api.verify(path, allowed_signers, reference or ())
    if model:
        standings = [s for s in standings if s.signoff is None or s.signoff.model == model_named(model).name]
    holds = api.all_hold(standings)
    if as_json:
        print_json({"valid": holds, "signoffs": [found.document() for found in standings]})
    else:
        for found in standings:
            _print_standing(found)
        if not standings:
            say(f"There is no sign-off {f'of {model} ' if model else ''}in {path}.", "red")
    sys.exit(0 if holds else 1)


def _print_standing(found: Standing) -> None:
    say(f"{found.status}: {found.name}", "green" if found.status == "valid" else "red")
    lines = [f"- {reason}" for reason in found.reasons]
    if statement := found.signoff:
        by = statement.signer
        lines[:0] = [
            f"{statement.model}, solver {statement.solver.name}, for: {statement.intended_use}",
            f"signed by {by.name} ({by.role}, {by.identity}) on {statement.signed[:10]}",
        ]
    for line in lines:
        say("  " + " ".join(line.split()))  # a line break in a name must not pass for a line of ours


def revoke(
    path: Annotated[Path, typer.Argument(help="The sign-off's folder.")],
    key: Key,
    identity: Identity,
    name: Name,
    role: Role,
    reason: Annotated[str, typer.Option(help="Why it no longer holds.")],
) -> None:
    """Withdraw a sign-off. It stays on file, with the signed revocation beside it."""
    api.revoke(path, by=api.signer(name, role, identity), key=key, reason=reason)
    say(f"Revoked: {path}")


def dossier(
    model: ModelName,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="By default MODEL-dossier.pdf.")] = None,
    run: RunPath = Path("reports"),
    signoffs: Signoffs = SIGNOFFS,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    reference: Reference = None,
    overwrite: Overwrite = False,
) -> None:
    """Write a model's scope, evidence, findings, envelope, traceability and signatures as a PDF."""
    from tribo.api.baseline import run_file
    from tribo.files import sha256
    from tribo.report.dossier import dossier_pdf

    name = model_named(model).name
    path = out or Path(f"{name}-dossier.pdf")
    refuse_existing(path, overwrite=overwrite)
    record = load_record(run_file(run))
    standings = api.verify(signoffs, allowed_signers, reference or ())
    write_file(
        path,
        dossier_pdf(record, sha256(run_file(run)), model_in(record, name), standings),
        overwrite=overwrite,
    )
    say(f"Wrote {path}.")
