"""``tribo signoff``, ``tribo verify``, ``tribo revoke`` and ``tribo dossier``."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from tribo.api import signoff as api
from tribo.cases.library import Library
from tribo.cli.console import print_json, say, say_wrapped, warn
from tribo.cli.options import (
    ALLOWED_SIGNERS,
    SIGNOFFS,
    AllowedSigners,
    Json,
    Overwrite,
    Reference,
    RunPath,
    Signoffs,
    one_scope,
)
from tribo.files import refuse_existing, write_file
from tribo.harness.records.fingerprint import content_hash
from tribo.harness.records.record import load_record
from tribo.harness.signoff.open_findings import unseen_sentence
from tribo.harness.signoff.openssh import Keys
from tribo.harness.signoff.statement import OpenFinding, model_in
from tribo.harness.signoff.store import SignoffState, check_signatures

ModelName = Annotated[str, typer.Argument(metavar="MODEL")]
Key = Annotated[
    Path, typer.Option(metavar="FILE", help="Your OpenSSH key; a public one if your agent holds it.")
]
Identity = Annotated[
    str, typer.Option(help="How the allowed-signers file names you; usually your email address.")
]
Name = Annotated[str, typer.Option(help="Your name.")]
Role = Annotated[str, typer.Option(help="Your role.")]
RevokedKeys = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="Keys that no longer count; by default revoked_keys, beside the signers."
    ),
]
MoreRuns = Annotated[
    list[Path] | None,
    typer.Option(metavar="PATH", help="A run to take into account, beside those in reports."),
]
_REASONS = 20


def signoff(
    model: ModelName,
    key: Key,
    identity: Identity,
    name: Name,
    role: Role,
    use: Annotated[
        str | None, typer.Option(help="The intended use that you approve; by default the scope's.")
    ] = None,
    acknowledge: Annotated[
        list[str] | None,
        typer.Option(metavar="IDS", help="The ids of the findings that you accept, with commas."),
    ] = None,
    renew: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Replace this sign-off, or the newest in this folder; list only what changed."
        ),
    ] = None,
    scope: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE.toml", help="Refuse a run that was not made under this scope."),
    ] = None,
    solver_name: Annotated[str, typer.Option(help="What people call the solver; a renewal keeps it.")] = "",
    solver_version: Annotated[str, typer.Option(help="Its version, if no solver file gives that.")] = "",
    run: RunPath = Path("reports"),
    signoffs: Signoffs = SIGNOFFS,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    revoked_keys: RevokedKeys = None,
    reference: Reference = None,
) -> None:
    """Sign a solver off for design use. The scope and the open findings are listed; each must be accepted."""

    def choose(findings: list[OpenFinding]) -> list[str]:
        accepted = [word for text in acknowledge or () for word in text.replace(",", " ").split()]
        for finding in findings:
            if finding.id not in accepted:
                checks = f", checks: {finding.checks}" if finding.checks else ""
                say(f"{finding.id}  {finding.kind} in {finding.where}{checks}")
                say_wrapped(finding.text, indent=8, hanging=0)
                if sys.stdin.isatty():
                    if not typer.confirm("        Do you accept this for the intended use?"):
                        break
                    accepted.append(finding.id)
        return accepted

    listed = allowed_signers != ALLOWED_SIGNERS or allowed_signers.exists() or revoked_keys or renew
    keys = Keys.read(allowed_signers, revoked_keys) if listed else None
    folder = api.sign_off(
        model, run=run, by=api.signer(name, role, identity), key=key, intended_use=use, acknowledge=choose,
        signoffs=signoffs, reference=reference or (), keys=keys, scope=one_scope(scope), renew=renew,
        solver_name=solver_name, solver_version=solver_version,
        show=lambda line: say_wrapped(line, indent=len(line) - len(line.lstrip())),
    )  # fmt: skip
    doubts = (
        check_signatures(folder, keys).reasons
        if keys
        else [f"there is no {allowed_signers} to say who may sign"]
    )
    say(f"Signed: {folder}", None if doubts else "green")
    warn(f"it does not verify yet: {doubt}" for doubt in doubts)


def verify(
    path: Annotated[Path, typer.Argument(help="One sign-off, or a folder of them.")] = SIGNOFFS,
    model: Annotated[str | None, typer.Option(help="Look only at this model's sign-offs.")] = None,
    rerun: Annotated[
        bool, typer.Option("--rerun", help="Run each signed solver again, and compare its numbers.")
    ] = False,
    timeout: Annotated[float, typer.Option(help="With --rerun, the seconds allowed for each call.")] = 60.0,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    revoked_keys: RevokedKeys = None,
    reference: Reference = None,
    run: MoreRuns = None,
    as_json: Json = False,
) -> None:
    """Say whether sign-offs hold today, and if not, why.

    The exit status is 0 only if none is tampered, and each solver that has sign-offs has a valid one.
    """
    name = Library(reference or ()).model(model).name if model else None
    standings = api.verify(
        path, allowed_signers, reference or (), revoked_keys=revoked_keys, rerun=rerun, timeout=timeout,
        wanted=lambda signoff: name in (None, signoff.model), runs=run or (),
    )  # fmt: skip
    holds = api.all_hold(standings)
    if as_json:
        print_json({"valid": holds, "signoffs": [found.document() for found in standings]})
    else:
        for found in standings:
            _print_standing(found)
        if not standings:
            say(f"There is no sign-off {f'of {model} ' if model else ''}in {path}.", "red")
    sys.exit(0 if holds else 1)


def _print_standing(found: SignoffState) -> None:
    statement, lines = found.signoff, []
    whole = statement and not statement.unseen and not (statement.scope and statement.scope.missing)
    say(f"{found.status}: {found.name}", "red" if found.status != "valid" else "green" if whole else "yellow")
    if statement:
        by, scope = statement.signer, statement.scope
        lines = [
            *([unseen_sentence(statement.unseen)] if statement.unseen else []),
            f"{statement.model}, solver {statement.title}, for: {statement.intended_use}",
            f"signed by {by.name} ({by.role}, {by.identity}) on {statement.signed[:10]}"
            + (f", in place of {statement.renews}" if statement.renews else ""),
            f"covers {scope.summary}" if scope else "format 1: it covers only what its run checked",
            *([f"its run was incomplete: {'; '.join(scope.missing)}"] if scope and scope.missing else []),
        ]
    more = [f"and {len(found.reasons) - _REASONS} more; --json has all"] if found.reasons[_REASONS:] else []
    lines += [f"- {reason}" for reason in found.reasons[:_REASONS] + more]
    for line in lines + [f"note: {note}" for note in found.notes]:
        say("  " + " ".join(line.split()))  # a line break in a name must not pass for a line of ours


def revoke(
    path: Annotated[Path, typer.Argument(help="The sign-off's folder.")],
    key: Key,
    identity: Identity,
    name: Name,
    role: Role,
    reason: Annotated[str, typer.Option(help="Why it no longer holds.")],
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
) -> None:
    """Withdraw a sign-off. It stays on file, with the signed revocation beside it."""
    keys = Keys.read(allowed_signers) if allowed_signers.exists() else None
    api.revoke(path, by=api.signer(name, role, identity), key=key, reason=reason, keys=keys)
    say(f"Revoked: {path}")


def dossier(
    model: ModelName,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="By default MODEL-dossier.pdf.")] = None,
    run: RunPath = Path("reports"),
    signoffs: Signoffs = SIGNOFFS,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    revoked_keys: RevokedKeys = None,
    reference: Reference = None,
    overwrite: Overwrite = False,
) -> None:
    """Write a model's scope, evidence, findings, envelope, traceability and signatures as a PDF."""
    from tribo.api.baseline import run_file
    from tribo.report.dossier import dossier_pdf

    name = Library(reference or ()).model(model).name
    path = out or Path(f"{name}-dossier.pdf")
    refuse_existing(path, overwrite=overwrite)
    record = load_record(run_file(run))
    standings = api.verify(
        signoffs,
        allowed_signers,
        reference or (),
        revoked_keys=revoked_keys,
        wanted=lambda s: s.model == name,
        runs=[run],
    )
    write_file(
        path,
        dossier_pdf(
            record, content_hash(run_file(run)), model_in(record, name), standings, lambda text: warn([text])
        ),
        overwrite=overwrite,
    )
    say(f"Wrote {path}.")
