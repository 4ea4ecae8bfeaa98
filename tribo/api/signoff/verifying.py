"""Whether sign-offs still hold."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from tribo.api.signoff.rejudging import CurrentChecks
from tribo.cases.library import model_info
from tribo.errors import InputError, first_few
from tribo.files import PathLike, write_file
from tribo.harness.records.folder import USUAL_FOLDER, new_run_id, stored_runs
from tribo.harness.records.plan import is_drawn
from tribo.harness.records.record import RunRecord, record_bytes
from tribo.harness.records.stored import alike, load_json
from tribo.harness.signoff.changes import altered, changed_files, identity, todays_versions, version_changes
from tribo.harness.signoff.openssh import Keys
from tribo.harness.signoff.statement import Signoff
from tribo.harness.signoff.status import against, failing_runs, same_subject, statuses_together
from tribo.harness.signoff.store import STATEMENT, SignoffState, check_signatures, signoff_folders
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
    runs: Sequence[PathLike] = (),
) -> list[SignoffState]:
    """The status today of the sign-off at `path`, or of each one in it that is `wanted` or cannot be read.

    The other sign-offs in its folder bear on it. So do later runs: those in `reports`, those that a service
    keeps beside that folder, and `runs`. With `rerun`, each solver that an allowed signer signed is run
    again, with `timeout` seconds for a call.
    """
    asked = signoff_folders(Path(path))
    if not asked:
        return []
    keys = Keys.read(allowed_signers, revoked_keys)
    beside = signoff_folders(asked[0].resolve().parent)
    folders = {folder.resolve(): folder for folder in (*beside, *asked)}
    states = {place: check_signatures(folder, keys) for place, folder in folders.items()}
    shown = [p for p in map(Path.resolve, asked) if (one := states[p].signoff) is None or wanted(one)]
    subjects = [signoff for place in shown if (signoff := states[place].signoff)]
    for place, state in states.items():
        bears = state.signoff and any(
            s.given_scope and s.given_scope.signers and same_subject(s, state.signoff) for s in subjects
        )
        if state.status == "valid" and (place in shown or bears):
            states[place] = _against_today(state, reference, timeout if rerun and place in shown else None)
    since = min((one.run_created or one.signed for one in subjects), default="")
    runs = [
        *dict.fromkeys([*map(Path, runs), USUAL_FOLDER]),
        *stored_runs(asked[0].resolve().parents[1], since),
    ]
    today = dict(
        zip(
            states,
            statuses_together(list(states.values()), failing_runs(runs) if subjects else []),
            strict=True,
        )
    )
    return [today[place] for place in shown]


def keep_if_suspending(record: RunRecord, signoffs: Path) -> list[str]:
    """Store a run that tells against sign-offs beside them, where no later run replaces it. Gives them."""
    names = []
    for folder in signoff_folders(signoffs) if record.counts["fail"] else ():
        with suppress(InputError):  # `verify` tells of a damaged one
            if against(load_json(folder / STATEMENT, Signoff, "sign-off"), "", record):
                names.append(folder.name)
    if names:
        write_file(signoffs.parent / "runs" / f"{new_run_id()}.json", record_bytes(record))
    return names


def all_hold(states: Sequence[SignoffState]) -> bool:
    """Whether none is tampered with, and each signed solver has a valid sign-off for each of its scopes."""
    if any(state.signoff is None or state.status == "tampered" for state in states):
        return False
    valid = [state.signoff for state in states if state.status == "valid" and state.signoff]
    return bool(valid) and all(
        any(same_subject(state.signoff, other) or _retired(state, other) for other in valid)
        for state in states
        if state.signoff and state.status != "replaced"
    )


def _retired(state: SignoffState, other: Signoff) -> bool:
    """Whether it was ended, or had no scope, and its solver is signed for another use."""
    signoff = state.signoff
    assert signoff is not None
    ended = state.status in ("revoked", "withdrawn") or signoff.given_scope is None
    return ended and (signoff.model, identity(signoff.solver)) == (other.model, identity(other.solver))


def _against_today(found: SignoffState, reference: Sequence[PathLike], timeout: float | None) -> SignoffState:
    """A sign-off whose signature holds, against today's solver and evidence."""
    signoff = found.signoff
    assert signoff is not None
    solver, reasons = signoff.solver, changed_files(signoff.solver)
    then = (signoff.versions or found.record().versions) | solver.libraries
    notes = version_changes(then, todays_versions(then))
    if signoff.given_scope and not (signoff.scope and signoff.scope.unsaid):
        notes.insert(0, (signoff.scope and signoff.scope.shows) or found.record().shows)
    if signoff.reference_solver:
        reasons += [
            text.replace("solver code", "the reference solver's")
            for text in changed_files(signoff.reference_solver)
        ]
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
    again, names = (
        today.rejudge(record, record.drawn, earlier=record.earlier),
        [info.name for info in today.models],
    )
    signed = [check for check in record.checks if check.model in names]
    gone = {check.dataset for check in signed if not is_drawn(check.dataset)} - today.pages.keys()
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
    fresh, names = today.rerun(record, record.drawn, timeout), [info.name for info in today.models]
    signed = {check.id: check for check in record.checks if check.model in names}
    for check in fresh.checks if record.drawn is None else ():  # a new dataset may supply the repeated rows
        if (
            is_drawn(check.dataset)
            and check.id in signed
            and not alike(signed[check.id].inputs, check.inputs)
        ):
            del signed[check.id]
    moved = list(altered(list(signed.values()), fresh.checks, origins=False))
    moved += [
        f"{c.id}: a newer check, fails" for c in fresh.checks if c.verdict == "fail" and c.id not in signed
    ]
    reasons += _few("run again", moved) + [
        f"the scope is no longer shown: {gap}"
        for gap in fresh.gaps
        if not record.earlier and gap not in record.gaps
    ]
    notes += [] if moved else [f"run again: all {len(signed)} signed checks repeat"]
    if extra := fresh.solver.code.keys() - record.solver.code.keys():
        notes.append(f"it also used files that the sign-off does not bind: {first_few(sorted(extra), 8)}")


def _few(how: str, moved: list[str]) -> list[str]:
    more = [f"{how}, {len(moved) - _SHOWN} more checks differ"] if moved[_SHOWN:] else []
    return [f"{how}, {text}" for text in moved[:_SHOWN]] + more
