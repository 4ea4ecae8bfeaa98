"""Making a sign-off, renewing one, and revoking one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from tribo.api.baseline import accept_run, run_file
from tribo.api.signoff.rejudging import CurrentChecks, other_cases
from tribo.cases.library import Library
from tribo.errors import InputError, Refused, first_few
from tribo.files import PathLike, read_bytes, sha256
from tribo.harness.records.baseline import changes, entries, is_shipped, load_baseline, moved_since
from tribo.harness.records.check import count, problems
from tribo.harness.records.fingerprint import content_hash
from tribo.harness.records.folder import records_in, stored_runs
from tribo.harness.records.record import RunRecord, load_record, record_bytes
from tribo.harness.records.scope import Scope
from tribo.harness.records.stored import MAX_JSON_BYTES, now, parse, parse_json
from tribo.harness.signoff.changes import changed_files, identity
from tribo.harness.signoff.eligibility import require_signable
from tribo.harness.signoff.open_findings import (
    changes_since,
    failures_to_answer,
    open_findings,
    revocations_to_answer,
    unseen_sentence,
)
from tribo.harness.signoff.openssh import Keys
from tribo.harness.signoff.statement import OpenFinding, Revocation, Signer, Signoff, bindings, model_in
from tribo.harness.signoff.status import against, failing_runs, same_scope, same_subject
from tribo.harness.signoff.store import (
    REVOCATION,
    RUN,
    STATEMENT,
    SignoffState,
    check_signatures,
    signoff_folders,
    write_signed,
)
from tribo.harness.signoff.terms import envelope, signed_scope
from tribo.harness.trust import coverage
from tribo.harness.trust.scope_file import read_scope, reread_scope
from tribo.report.publish import publish, reporting_to


def signer(name: str, role: str, identity: str) -> Signer:
    return parse({"name": name, "role": role, "identity": identity}, Signer, "signer", None)


def sign_off(
    model_name: str,
    *,
    run: PathLike,
    by: Signer,
    key: PathLike,
    intended_use: str | None,
    acknowledge: Callable[[list[OpenFinding]], Sequence[str]],
    signoffs: PathLike,
    reference: Sequence[PathLike] = (),
    keys: Keys | None = None,
    scope: PathLike | None = None,
    renew: PathLike | None = None,
    show: Callable[[str], None] = lambda line: None,
    solver_name: str = "",
    solver_version: str = "",
) -> Path:
    """Write a signed sign-off, and return its folder.

    `show` is given what is covered; then `acknowledge` gives the ids of the findings that are accepted. The
    run must have been made under `scope`, if that is given. `renew` is the sign-off that this one replaces.
    """
    library = Library(reference)
    if scope and records_in(run)[1:]:
        run = _newest_under(read_scope(scope, library.model), run)
    content = read_bytes(run_file(run), MAX_JSON_BYTES)
    record = parse_json(content, RunRecord, "run record", run_file(run))
    model = model_in(record, library.model(model_name).name)
    if scope and (record.scope is None or record.scope.differences(read_scope(scope, library.model))):
        raise Refused(f"the run was not made under {scope}: validate again with --scope")
    if record.scope:
        reread_scope(record.scope, library.model)  # the signer is shown its words
    drifted = any(change.fails for change in record.changes) and not problems(record.checks)
    if drifted:
        record = _as_new_baseline(record, run_file(run), renewing=renew is not None)
        content = record_bytes(record)
    require_signable(record, model)
    old = _renewed(Path(renew), record, model.name, by, keys) if renew else None
    before = old.signoff if old else None
    today = CurrentChecks(reference, model.name, record.solver, scoped=record.scope is not None)
    _require_current(record, today)
    if intended_use is None:
        intended_use = before.intended_use if before else record.scope.use if record.scope else None
    if intended_use is None:
        raise InputError("is missing: say what you approve it for", field="--use")
    covered = signed_scope(record, model)
    fields = {
        "model": model.name,
        "rests_on": [] if record.scope else model.rests_on,
        "solver": record.solver,
        "solver_name": solver_name or (before.solver_name if before else ""),
        "solver_version": solver_version,
        "intended_use": intended_use,
        "signer": by,
        "signed": now(),
        "run": content_hash(content),
        "counts": count(coverage.evidence_for(record, model)),
        "acknowledged": open_findings(record, model, covered),
        "envelope": envelope(record.checks, model.name),
        "bindings": today.bindings,
        "scope": covered,
        "versions": record.versions,
        "renews": old.name if old else "",
        "run_created": record.created,
        "reference_solver": named
        if (named := record.drawn and record.drawn.reference) and named.code
        else None,
    }
    statement = parse({"format": 3, "type": "tribo-signoff"} | fields, Signoff, "sign-off", None)
    revoked = _revoked(Path(signoffs), statement, keys)
    statement = statement.model_copy(update={"after": [one.signoff for one in revoked]})
    news = changes_since(before, old.record(), statement, record) if old and before else []
    news += revocations_to_answer([one for one in revoked if not before or one.signoff not in before.after])
    since = (before.run_created or before.signed) if before else ""
    earlier = statement.model_copy(update={"run_created": since or "0"})
    failures = failing_runs(stored_runs(Path(signoffs).resolve().parent, since))
    news += failures_to_answer(filter(None, (against(earlier, *one) for one in failures)))
    # A finding was accepted by one signer, for one use.
    same = before and (before.signer.identity, before.intended_use) == (by.identity, statement.intended_use)
    carried = before.acknowledged if before and same else []
    heading = [f"Renewing {statement.renews}: only what has changed is listed."] if same else covered.lines()
    for line in ([unseen_sentence(statement.unseen)] if statement.unseen else []) + heading:
        show(line)
    once = {(finding.id, finding.text): finding for finding in news + statement.acknowledged}
    pending = sorted(once.values(), key=lambda finding: finding.kind != "unseen")
    seen = {(finding.id, finding.text) for finding in carried}
    _require_accepted([one for one in pending if (one.id, one.text) not in seen], carried, acknowledge)
    _require_unedited(record, today)
    statement = statement.model_copy(update={"acknowledged": pending, "signed": now()})
    name = f"{model.name}-{statement.signed[:10]}-{sha256(statement.model_dump_json())[:8]}"
    write_signed(Path(signoffs) / name / STATEMENT, statement, Path(key), keys, {RUN: content})
    if drifted:
        _adopt(record, run_file(run), f"Signed as {name}.", by)
    return Path(signoffs) / name


def revoke(signoff: PathLike, *, by: Signer, key: PathLike, reason: str, keys: Keys | None = None) -> None:
    """Add a signed revocation to a sign-off's folder."""
    folder = Path(signoff)
    if not (folder / STATEMENT).is_file():
        raise InputError("is not a sign-off's folder", file=folder)
    fields = {"signoff": content_hash(folder / STATEMENT), "reason": reason, "signer": by, "signed": now()}
    statement = parse({"format": 1, "type": "tribo-revocation"} | fields, Revocation, "revocation", None)
    try:
        write_signed(folder / REVOCATION, statement, Path(key), keys)
    except Refused:  # it counts whoever signs it
        write_signed(folder / REVOCATION, statement, Path(key), None)


def _as_new_baseline(record: RunRecord, file: Path, *, renewing: bool) -> RunRecord:
    """The run without its changes. A renewal shows them to its signer; any other needs them accepted."""
    baseline = file.with_name("baseline.json")
    if renewing or (
        baseline.is_file() and not any(c.fails for c in moved_since(load_baseline(baseline), record))
    ):
        return record.model_copy(update={"changes": []})
    raise Refused(
        f"a failing run cannot be signed off: {'; '.join(record.problems)}. If those changes are meant, give "
        "--renew, or run `tribo baseline accept` first"
    )


def _adopt(record: RunRecord, file: Path, reason: str, by: Signer) -> None:
    """Make the signed run the baseline, and its report say so."""
    if file.name != RUN:
        return
    with reporting_to(file.parent):
        publish(record, file.parent, site=(file.parent / "site/index.html").is_file())
    baseline = file.with_name("baseline.json")
    known = baseline.is_file() and not is_shipped(baseline)
    if known and any(change.fails for change in moved_since(load_baseline(baseline), record)):
        accept_run(file, None, reason, by.name)


def _newest_under(scope: Scope, folder: PathLike) -> PathLike:
    """Of the runs of several scopes in one folder, this scope's."""
    runs = ((load_record(file), file) for file in records_in(folder))
    own = [
        (record.created, file)
        for record, file in runs
        if record.scope and not record.scope.differences(scope)
    ]
    return max(own)[1] if own else folder


def _revoked(folder: Path, statement: Signoff, keys: Keys | None) -> list[Revocation]:
    """The revocations that have withdrawn this solver for this scope. Signing again must answer each."""
    states = [check_signatures(one, keys) for one in signoff_folders(folder)] if keys else []
    return [s.revocation for s in states if s.revocation and s.signoff and same_subject(s.signoff, statement)]


def _renewed(path: Path, record: RunRecord, model: str, by: Signer, keys: Keys | None) -> SignoffState:
    """The sign-off at `path`; or of those in it, this solver's newest: for the same scope, by this signer."""
    if keys is None:
        raise InputError("is missing, and a renewal needs it", field="--allowed-signers")
    folders, ranked = signoff_folders(path), []
    for found in (check_signatures(folder, keys) for folder in folders):
        old, named = found.signoff, not folders[1:]
        if named and found.status != "valid":
            raise Refused(
                f"{found.name} is {found.status} ({found.reasons[0]}): sign afresh, without --renew"
            )
        if (
            old
            and old.model == model
            and found.status == "valid"
            and (named or identity(old.solver) == identity(record.solver))
        ):
            own = old.signer.identity == by.identity
            ranked.append(((same_scope(old.given_scope, record.scope), own, old.signed), found))
    if not ranked:
        raise InputError(f"holds no sign-off of this solver for {model}", field="--renew", file=path)
    return max(ranked, key=lambda pair: pair[0])[1]


def _require_current(record: RunRecord, today: CurrentChecks) -> None:
    """The solver, the data and the suites are as the run found them. The harness may be a later one."""
    names, pages = [info.name for info in today.models], {page.name for page in record.pages}
    models = [info for info in record.models if info.name in names]
    present = [info for info in today.models if info.name in {model.name for model in models}]
    asked = [page for page in today.pages.values() if page.name in pages]
    changed = bindings(models, record.pages, {}, {}).differences(bindings(present, asked, {}, {}))
    if changed := changed_files(record.solver) + changed:
        raise Refused(
            f"the run is not of today's code and data; validate again: {first_few(changed, 8, '; ')}"
        )


def _require_accepted(
    pending: list[OpenFinding],
    carried: list[OpenFinding],
    acknowledge: Callable[[list[OpenFinding]], Sequence[str]],
) -> None:
    accepted, ids = set(acknowledge(pending)), [finding.id for finding in pending]
    if unknown := sorted(accepted - {*ids, *(finding.id for finding in carried)}):
        raise InputError(f"{', '.join(unknown)}: not among this run's findings", field="acknowledge")
    if missing := [name for name in ids if name not in accepted]:
        raise Refused(f"each open finding must be acknowledged; not yet: {','.join(missing)}")


def _require_unedited(record: RunRecord, today: CurrentChecks) -> None:
    """A built-in solver is run again. Another's numbers must give its verdicts, and leave no check out."""
    names = [info.name for info in today.models]
    signed = {name: entry for name, entry in entries(record).items() if entry.model in names}
    drawn, earlier = today.afresh(record)
    if today.built_in:
        fresh = today.rerun(record, drawn)
        faults = []
    else:
        again = today.rejudge(record, drawn, earlier=earlier)
        fresh = again.record
        faults = again.restated + [f"{name} is not in it" for name in again.unasked]
        said = {check.id for check in record.checks if check.unanswered}
        faults += [f"{c.id} is unanswered" for c in fresh.checks if c.unanswered and c.id not in said]
    faults += other_cases(record, fresh) + [gap for gap in fresh.gaps if gap not in record.gaps]
    faults += [f"{change.id}: {change.detail}" for change in changes(signed, entries(fresh))]
    if faults:
        raise Refused(f"the run record has been edited, or does not repeat here: {faults[0]}")
