"""Which runs can be signed off."""

from __future__ import annotations

import shlex

from tribo.errors import Refused
from tribo.harness.calling.owners import INSTALLED
from tribo.harness.records.record import ModelInfo, RunRecord, SolverInfo
from tribo.harness.signoff.terms import vouching


def require_signable(record: RunRecord, model: ModelInfo) -> None:
    """Refuse a run that fails, is partial, falls short of its scope, or names none of its solver's files."""
    solver = record.solver
    if record.problems:
        raise Refused(f"a failing run cannot be signed off: {'; '.join(record.problems)}")
    if record.only:
        command = (
            f"check {model.name} WORKBOOK" if solver.kind == "file" else f"validate --model {model.name}"
        )
        raise Refused(f"a partial run cannot be signed off: run tribo {command}")
    if record.missing and (record.scope or solver.kind == "file"):
        advice = "narrow the scope to what is shown" if record.scope else "fill it in, or give a scope"
        raise Refused(f"an incomplete run cannot be signed off: {'; '.join(record.missing)}; {advice}")
    if not vouching(record.checks, model.name):
        raise Refused(
            f"no check of {model.name} against an independent value passed: there is nothing to sign"
        )
    if solver.kind != "built-in" and (not solver.code or _may_be_launcher(solver)):
        raise Refused("the run may have no hash of the solver's own code: name its files with --solver-file")


def _may_be_launcher(solver: SolverInfo) -> bool:
    """An unwatched program with arguments, none of them a file, may be only an interpreter."""
    if solver.kind != "executable" or solver.solver_file or solver.named_files or not solver.unseen:
        return False
    arguments = " ".join(shlex.split(solver.name)[1:])
    own = (name.startswith(INSTALLED) or name.rpartition("/")[2] in arguments for name in solver.code)
    return bool(arguments) and not any(own)
