"""Signing a solver off, revoking a sign-off, and verifying that one still holds."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Sequence
from pathlib import Path

from tribo.api.baseline import run_file
from tribo.api.validate import run_built_in
from tribo.cases.library import Library, model_info
from tribo.door.model import values_of
from tribo.errors import InputError, Refused
from tribo.files import PathLike, read_bytes, sha256
from tribo.harness.judging.runner import make_record
from tribo.harness.records.baseline import changes, entries
from tribo.harness.records.fingerprint import file_hashes, files_under, harness_hashes
from tribo.harness.records.record import RunRecord, SolverInfo, count
from tribo.harness.records.stored import MAX_JSON_BYTES, now, parse, parse_json
from tribo.harness.signoff.openssh import Keys
from tribo.harness.signoff.statement import (
    Bindings,
    OpenFinding,
    Revocation,
    Signer,
    Signoff,
    bindings,
    model_in,
    open_findings,
    require_support,
)  # fmt: skip
from tribo.harness.signoff.store import (
    REVOCATION,
    RUN,
    STATEMENT,
    Standing,
    believed,
    signoff_folders,
    write_signed,
)
from tribo.harness.trust import coverage
from tribo.harness.trust.envelope import outside, vouched_ranges
from tribo.solvers.catalogue import model_named
from tribo.studies.solve import Result


def signer(name: str, role: str, identity: str) -> Signer:
    return parse({"name": name, "role": role, "identity": identity}, Signer, "signer", None)


def sign_off(
    model_name: str,
    *,
    run: PathLike,
    by: Signer,
    key: PathLike,
    intended_use: str,
    acknowledge: Callable[[list[OpenFinding]], Sequence[str]],
    signoffs: PathLike,
    reference: Sequence[PathLike] = (),
) -> Path:
    """Write a signed sign-off, and return its folder. `acknowledge` gives the accepted findings' ids."""
    content = read_bytes(run_file(run), MAX_JSON_BYTES)
    record = parse_json(content, RunRecord, "run record", run_file(run))
    model = model_in(record, model_named(model_name).name)
    require_support(record, model)
    models = [info for info in record.models if info.name in (model.name, *model.rests_on)]
    bound = bindings(models, record.pages, record.solver.code, record.harness)
    library = Library(reference)
    if changed := bound.differences(_present(library, model.name, record.solver)):
        raise Refused(f"the run is not of today's code and data; validate again: {'; '.join(changed[:8])}")
    pending = open_findings(record, model)
    accepted, ids = set(acknowledge(pending)), [finding.id for finding in pending]
    if unknown := sorted(accepted - set(ids)):
        raise InputError(f"{', '.join(unknown)}: not among this run's findings", field="acknowledge")
    if missing := [name for name in ids if name not in accepted]:
        raise Refused(f"each open finding must be acknowledged; not yet: {','.join(missing)}")
    _require_whole(record, library, [info.name for info in models])
    fields = {
        "model": model.name,
        "rests_on": model.rests_on,
        "solver": record.solver,
        "intended_use": intended_use,
        "signer": by,
        "signed": now(),
        "run": sha256(content),
        "counts": count(coverage.evidence_for(record, model)),
        "acknowledged": pending,
        "envelope": coverage.envelope(record.checks, model.name),
        "bindings": bound,
    }
    statement = parse({"format": 1, "type": "tribo-signoff"} | fields, Signoff, "sign-off", None)
    folder = (
        Path(signoffs) / f"{model.name}-{statement.signed[:10]}-{sha256(statement.model_dump_json())[:8]}"
    )
    write_signed(folder / STATEMENT, statement, Path(key), None, {RUN: content})
    return folder


def revoke(signoff: PathLike, *, by: Signer, key: PathLike, reason: str) -> None:
    """Add a signed revocation to a sign-off's folder."""
    folder = Path(signoff)
    if not (folder / STATEMENT).is_file():
        raise InputError("is not a sign-off's folder", file=folder)
    fields = {"signoff": sha256(folder / STATEMENT), "reason": reason, "signer": by, "signed": now()}
    statement = parse({"format": 1, "type": "tribo-revocation"} | fields, Revocation, "revocation", None)
    write_signed(folder / REVOCATION, statement, Path(key), None)


def verify(path: PathLike, allowed_signers: PathLike, reference: Sequence[PathLike] = ()) -> list[Standing]:
    """The standing of the sign-off at `path`, or of each one in it."""
    folders = signoff_folders(Path(path))
    keys, library, standings = Keys.read(allowed_signers) if folders else None, Library(reference), []
    for found in (believed(folder, keys) for folder in folders if keys):
        if found.signoff and found.status == "valid":
            today = _present(library, found.signoff.model, found.signoff.solver)
            if changed := found.signoff.bindings.differences(today):
                found = dataclasses.replace(found, status="stale", reasons=changed)
        standings.append(found)
    return standings


def all_hold(standings: Sequence[Standing]) -> bool:
    """Whether none is tampered with, and each solver that was ever signed off has a valid sign-off."""
    subjects: dict[tuple[str, str], bool] = {}
    for found in standings:
        if found.signoff is None or found.status == "tampered":
            return False
        subject = found.signoff.model, found.signoff.solver.name
        subjects[subject] = subjects.get(subject, False) or found.status == "valid"
    return bool(subjects) and all(subjects.values())


def covering_signoff(
    result: Result, signoffs: PathLike, allowed_signers: PathLike, reference: Sequence[PathLike] = ()
) -> str:
    """The name of a valid sign-off of the built-in solver whose envelope holds this design."""
    model = model_named(result.model)
    outputs = values_of(result._solution.outputs)
    causes = []
    for found in verify(signoffs, allowed_signers, reference):
        signoff = found.signoff
        if signoff and (signoff.model != model.name or signoff.solver.kind != "built-in"):
            continue
        if signoff is None or found.status != "valid":
            causes.append(f"{found.name} is {found.status} ({'; '.join(found.reasons[:3])})")
        elif beyond := outside(vouched_ranges(signoff.envelope), model, result._inputs, outputs):
            causes.append(f"the design is outside the envelope of {found.name} ({'; '.join(beyond)})")
        else:
            return found.name
    why = "; ".join(causes) or f"{signoffs} has none for {model.name}"
    raise Refused(f"no valid sign-off covers this design: {why}")


def _present(library: Library, model: str, solver: SolverInfo) -> Bindings:
    """Today's hashes of all that a sign-off of this solver binds."""
    built_in = solver.kind == "built-in"
    own = model_info(model, built_in=built_in)
    models = [own, *(model_info(name, built_in=built_in) for name in own.rests_on)]
    work = library.select((), [info.name for info in models])
    pages = [entry.fingerprint() for entry in work if entry.applies(built_in=built_in)]
    code = file_hashes([*solver.code, *files_under(solver.named_files)])
    return bindings(models, pages, code, harness_hashes())


def _require_whole(record: RunRecord, library: Library, models: list[str]) -> None:
    """A built-in solver is run again. For an outside one, every cell and every suite must be there."""
    recorded = {name: entry for name, entry in entries(record).items() if entry.model in models}
    built_in = record.solver.kind == "built-in"
    work = [entry for entry in library.select((), models) if entry.applies(built_in=built_in)]
    if built_in:
        again = make_record(run_built_in(work, None), record.models, record.solver)
        faults = [f"{change.id}: {change.detail}" for change in changes(recorded, entries(again))]
    else:
        faults = [e.name for e in work if e.module and not any(c.dataset == e.name for c in record.checks)]
        rows = (row for entry in work if entry.folder for row in library.dataset(entry.name).rows)
        for check in (check for row in rows for check in row.checks.values()):
            found = recorded.get(check.id)
            pairs = ((getattr(found, part, None), getattr(check, part)) for part in ("expected", "tolerance"))
            faults += [check.id for kept, true in pairs if kept is None or not math.isclose(kept, true)]
    if faults:
        raise Refused(f"the run record has been edited, or does not repeat here: {faults[0]}")
