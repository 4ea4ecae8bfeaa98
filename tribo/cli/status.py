"""``tribo status``."""

from __future__ import annotations

from pathlib import Path

from tribo.api.signoff import verify
from tribo.api.signoff.team import run_line, team_lines
from tribo.cli.console import print_json, say, say_wrapped, warn
from tribo.cli.options import ALLOWED_SIGNERS, SIGNOFFS, AllowedSigners, Json, Reference, Signoffs
from tribo.cli.signoff import MoreRuns, RevokedKeys
from tribo.errors import InputError
from tribo.harness.records.folder import USUAL_FOLDER, records_in, stored_runs
from tribo.harness.records.record import load_record


def command(
    run: MoreRuns = None,
    signoffs: Signoffs = SIGNOFFS,
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    revoked_keys: RevokedKeys = None,
    reference: Reference = None,
    as_json: Json = False,
) -> None:
    """Show each solver and version against each scope: its outcome, who has signed, and what is next."""
    states = verify(signoffs, allowed_signers, reference or (), revoked_keys=revoked_keys, runs=run or ())
    files: list[Path] = [file for path in (*(run or ()), USUAL_FOLDER) for file in records_in(path)]
    runs = []
    for file in files + stored_runs(signoffs.parent):
        try:
            runs.append(run_line(load_record(file)) | {"id": file.as_posix()})
        except InputError as error:
            warn([str(error)])
    lines = team_lines(states, runs)
    if as_json:
        return print_json({"solvers": lines})
    for line in lines:
        build = ", ".join(filter(None, (line["version"], line["code"] and f"code {line['code']}")))
        head = f"{line['solver']} ({build}): {line['outcome']}, {line['status']}"
        say(" ".join(head.split()), "green" if line["status"] == "valid" else "yellow")
        signers = [f"signed by {one['signer']}: {one['status']}" for one in line["signoffs"]]
        scope = f"{', '.join(line['models'])}: {line['use'] or 'no scope'}"
        for text in (scope, *signers, f"Next: {line['next']}"):
            say_wrapped(" ".join(text.split()), indent=2)
    if not lines:
        say("There is no whole run, and no sign-off: start with tribo validate.")
