"""Whether sign-offs still hold."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from tribo.api.signoff.rejudging import CurrentChecks
from tribo.cases.library import model_info
from tribo.errors import InputError, first_few
from tribo.files import PathLike
from tribo.harness.records.record import RunRecord
from tribo.harness.signoff.changes import altered, changed_files, todays_versions, version_changes
from tribo.harness.signoff.openssh import Keys
from tribo.harness.signoff.statement import Signoff
from tribo.harness.signoff.store import SignoffState, check_signatures, signoff_folders
from tribo.solvers.catalogue import MODULES

_SOLVERS_OWN = ("tribo/solvers/", "tribo/numerics/")
_SECONDS = 60.0  # for each call of a solver that is run again
_SHOWN = 5  # altered checks


def verify(
    path: PathLike,
    allowed_signers: PathLike,
    reference: Sequence[PathLike] = (),
    *,
    revoked_keys: PathLike | None = None,
    rerun: bool = False,
    timeout: float = _SECONDS,
    wanted: Callable[[Signoff], bool] = lambda signoff: True,
) -> list[SignoffState]:
    """The standing of the sign-off at `path`, or of each one in it that is `wanted` or cannot be read.

    With `rerun`, the solver of each that an allowed signer signed is run again, `timeout` seconds a call.
    """
    folders = signoff_folders(Path(path))
    if not folders:
        return []
    keys, standings = Keys.read(allowed_signers, revoked_keys), []
    for found in (check_signatures(folder, keys) for folder in folders):
        if found.signoff is None or wanted(found.signoff):
            standings.append(
                _against_today(found, reference, timeout if rerun else None)
                if found.status == "valid"
                else found
            )
    renewals = replaced(standings)
    for found in standings:
        if found.name in renewals:
            found.notes.insert(0, f"replaced by {renewals[found.name]}, so it covers no designs")
    return standings


def replaced(standings: Sequence[SignoffState]) -> dict[str, str]:
    """The name of each that has been renewed, with its renewal's. Revoking that does not bring it back."""
    renewals = (found for found in standings if found.status in ("valid", "stale", "revoked"))
    return {found.signoff.renews: found.name for found in renewals if found.signoff}


def all_hold(standings: Sequence[SignoffState]) -> bool:
    """Whether none is tampered with, and each signed solver has a valid sign-off for each of its scopes."""
    renewed = replaced(standings)
    subjects: dict[tuple[str, ...], bool] = {}
    for found in standings:
        signoff = found.signoff
        if signoff is None or found.status == "tampered":
            return False
        solver = signoff.model, signoff.solver.name
        scope = signoff.scope.given if signoff.scope and found.status != "revoked" else None
        for subject in () if found.name in renewed else (solver, (*solver, scope.use) if scope else solver):
            subjects[subject] = subjects.get(subject, False) or found.status == "valid"
    return bool(subjects) and all(subjects.values())


def _against_today(found: SignoffState, reference: Sequence[PathLike], timeout: float | None) -> SignoffState:
    """A sign-off that can be check_signatures, against today's solver and evidence."""
    signoff = found.signoff
    assert signoff is not None
    solver, reasons = signoff.solver, changed_files(signoff.solver)
    then = (signoff.versions or found.record().versions) | solver.libraries
    notes = version_changes(then, todays_versions(then))
    try:
        today = CurrentChecks(
            reference, signoff.model, solver, scoped=bool(signoff.scope and signoff.scope.given)
        )
        changed = signoff.bindings.differences(today.bindings)
        code = signoff.bindings.changes("code", today.bindings)
        for name, sentence in code.items():
            if not name.startswith("tribo/") or (today.built_in and name.startswith(_SOLVERS_OWN)):
                reasons.append(sentence)
        if changed and not reasons:
            _judge(found.record(), today, changed, reasons, notes)
        # The units and the declarations are not the built-in solver, but its numbers pass through them.
        if timeout is not None or (today.built_in and code and not reasons):
            _rerun(found.record(), today, timeout or _SECONDS, reasons, notes)
    except InputError as error:
        reasons.append(f"it cannot be checked here: {error}")
    return replace(
        found, status="stale" if reasons else "valid", reasons=list(dict.fromkeys(reasons)), notes=notes
    )


def _judge(
    record: RunRecord, today: CurrentChecks, changed: list[str], reasons: list[str], notes: list[str]
) -> None:
    again, names = today.rejudge(record, earlier=record.plan is None), [info.name for info in today.models]
    signed = [check for check in record.checks if check.model in names]
    gone = {check.dataset for check in signed} - today.pages.keys()
    reasons += [f"reference data {name}: missing" for name in sorted(gone)] + again.restated
    moved = list(
        altered([c for c in signed if c.dataset not in gone], again.record.checks, origins=record.format > 1)
    )
    if moved:
        causes = [text for text in changed if not text.startswith("solver code")]
        reasons += [*_few("judged again", moved), *([first_few(causes, 8, "; ")] if causes else [])]
    reasons += [f"the scope is no longer shown: {gap}" for gap in again.record.gaps if gap not in record.gaps]
    for info in today.models:
        before = [one for model in record.models if model.name == info.name for one in model.requirements]
        ours = model_info(info.name, built_in=False).requirements if info.name in MODULES else []
        new = [one.id for one in info.requirements if one not in before and one not in ours]
        reasons += [f"requirements of {info.name}: {', '.join(new)} changed or added"] if new else []
    if not reasons:
        what = f"{len(changed)} changes to tribo and the references" if changed[3:] else "; ".join(changed)
        notes.append(f"judged again, with the same verdicts, after {what}")
    if again.unasked:
        notes.append(
            f"{len(again.unasked)} of today's checks are newer than the sign-off; --rerun makes them"
        )
    then = {page.name: page.code for page in record.pages if record.format == 1 and not today.built_in}
    if kept := [name for name, page in today.pages.items() if then.get(name, page.code) != page.code]:
        notes.append(f"{first_few(kept, 5)}: changed, but judged as signed, since format 1 kept no answers")


def _rerun(
    record: RunRecord, today: CurrentChecks, timeout: float, reasons: list[str], notes: list[str]
) -> None:
    fresh, names = today.rerun(record, timeout), [info.name for info in today.models]
    signed = {check.id: check for check in record.checks if check.model in names}
    moved = list(altered(list(signed.values()), fresh.checks, origins=False))
    moved += [
        f"{c.id}: a newer check, fails" for c in fresh.checks if c.verdict == "fail" and c.id not in signed
    ]
    reasons += _few("run again", moved) + [
        f"the scope is no longer shown: {gap}" for gap in fresh.gaps if record.plan and gap not in record.gaps
    ]
    notes += [] if moved else [f"run again: all {len(signed)} signed checks repeat"]
    if extra := fresh.solver.code.keys() - record.solver.code.keys():
        notes.append(f"it also used files that the sign-off does not bind: {first_few(sorted(extra), 8)}")


def _few(how: str, moved: list[str]) -> list[str]:
    more = [f"{how}, {len(moved) - _SHOWN} more checks differ"] if moved[_SHOWN:] else []
    return [f"{how}, {text}" for text in moved[:_SHOWN]] + more
