"""A sign-off's status today, from its whole folder: what the others in it, and later runs, do to it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from tribo.errors import InputError
from tribo.files import PathLike
from tribo.harness.records.check import Check
from tribo.harness.records.folder import records_in
from tribo.harness.records.page import Page
from tribo.harness.records.record import ModelInfo, RunRecord, SolverInfo, load_record
from tribo.harness.records.scope import Scope
from tribo.harness.signoff.changes import identity
from tribo.harness.signoff.statement import Signoff
from tribo.harness.signoff.store import SignoffState, Status
from tribo.harness.signoff.terms import SignedScope
from tribo.harness.trust.accuracy import error_words
from tribo.names import fold

NamedRun = tuple[str, RunRecord]  # with where it is kept, in words


def failing_runs(paths: Sequence[PathLike]) -> list[NamedRun]:
    """Those of the records that hold a failure. A folder's own record counts, and those of its scopes."""
    found = []
    for file in (file for path in paths for file in records_in(path)):
        if b'"fail"' in file.read_bytes():  # a whole record is slow to read
            where = f"the run {file.stem}" if file.parent.name == "runs" else file.as_posix()
            with suppress(InputError):  # it may be any file
                found.append((where, load_record(file)))
    return found


def statuses_together(states: Sequence[SignoffState], runs: Sequence[NamedRun] = ()) -> list[SignoffState]:
    """Each state, with the status that follows from all of them. Each is given as it would stand alone."""
    found = [_alone_or_overruled(state, states, runs) for state in states]
    return [_with_signers(state, found) for state in found]


def same_subject(one: Signoff, other: Signoff) -> bool:
    """Whether they are of one solver, for one scope."""
    return (
        one.model == other.model
        and identity(one.solver) == identity(other.solver)
        and same_scope(one.given_scope, other.given_scope)
    )


def same_scope(one: Scope | None, other: Scope | None) -> bool:
    """A scope that was only reworded is the same, and so is one that was changed under the same words."""
    if one is None or other is None:
        return one is other
    reworded = one.model_copy(update={"use": other.use, "cases": other.cases, "signers": other.signers})
    return one.model == other.model and (fold(one.use) == fold(other.use) or not reworded.differences(other))


def lacking_roles(signoffs: Sequence[SignoffState], roles: Sequence[str]) -> list[str]:
    """The fewest roles that are left, when each key and each identity fills one role at most."""
    if not roles:
        return []
    options = [[roles[0], *lacking_roles(signoffs, roles[1:])]]
    for one in signoffs:
        if one.signoff and fold(one.signoff.signer.role) == fold(roles[0]):
            signer = one.signoff.signer.identity
            others = [
                o for o in signoffs if o.signoff and o.key != one.key and o.signoff.signer.identity != signer
            ]
            options.append(lacking_roles(others, roles[1:]))
    return min(options, key=len)


def _alone_or_overruled(
    state: SignoffState, states: Sequence[SignoffState], runs: Sequence[NamedRun]
) -> SignoffState:
    signoff = state.signoff
    if signoff is None or state.status not in ("valid", "stale"):
        return state

    def now(status: Status, *reasons: str) -> SignoffState:
        return replace(state, status=status, reasons=[*reasons, *state.reasons])

    # Revoking a renewal does not bring back the one that it replaced.
    for other in (other for other in states if other.signoff and other.trusted):
        if other.signoff and other.signoff.renews == state.name:
            return now("replaced", f"replaced by {other.name}, so it covers no designs")
    for other in states:
        if other.signoff and (revocation := other.revocation) and same_subject(signoff, other.signoff):
            since = revocation.signoff in signoff.after or signoff.signed > revocation.signed
            if not since:
                return now("withdrawn", f"{other.name}, of the same solver and scope, was {other.reasons[0]}")
    if state.status == "valid" and (causes := [c for run in runs if (c := against(signoff, *run))]):
        return now("suspended", *causes[:3])
    return state


def against(signoff: Signoff, where: str, record: RunRecord) -> str:
    """What a run of the very solver that was signed has against it: a failure, or a contrary measurement."""
    info = next((info for info in record.models if info.name == signoff.model), None)
    if info is None or not _same_code(signoff, record.solver, info.code):
        return ""
    if record.created < (signoff.run_created or signoff.signed):
        return ""
    return failure_in(signoff.scope, info, where, record)


def failure_in(scope: SignedScope | None, info: ModelInfo, where: str, record: RunRecord) -> str:
    """What a later run of a solver has against the `scope` that an earlier run of it passed."""
    failing = [check for check in record.checks if check.model == info.name and check.verdict == "fail"]
    under_scope = same_scope(scope.given if scope else None, record.scope)
    for check in (c for c in failing if c.origin == "measurement" and c.error is not None):
        if under_scope or (scope and check.output in scope.outputs and scope.holds(check)):
            return (
                f"a measurement disagrees, in {where}: in {check.dataset}, the "
                f"{info.output(str(check.output)).label} is computed {error_words(check, info)}"
            )
    if not under_scope:
        users = {page.name for page in record.pages if _is_a_users(page)}
        failing = [check for check in failing if scope and _would_fail(scope, check, check.dataset in users)]
    if failing:
        return f"a newer run fails, in {where} ({record.created}): {failing[0].id}" + (
            f" and {len(failing) - 1} more" if failing[1:] else ""
        )
    return ""


def _is_a_users(page: Page) -> bool:
    """Whether it is a user's dataset, or a user's properties, whose files lie outside the package."""
    return page.users or any(not file.startswith("tribo/") for file in page.code)


def _would_fail(scope: SignedScope, check: Check, users: bool) -> bool:
    """Whether a failure under another scope, or none, lies in this one and would fail it too.

    `users` says that it is of a user's dataset or property. Those alone can be newer than the passing run.
    """
    concerned = [check.output] if check.output else check.uses or list(scope.outputs)
    if not scope.outputs.keys() & set(concerned) or not scope.holds(check):
        return False
    if check.output is None or check.error is None:  # a broken law, a crash or NaN
        return users
    if scope.given:
        return abs(check.error) > scope.given.outputs[check.output].width(check.size)
    # With no scope a solver is held to each dataset's own tolerance, and is asked no drawn cases.
    return users and abs(check.error) > (check.unscoped_tolerance or 0.0)


def _same_code(signoff: Signoff, solver: SolverInfo, model_code: dict[str, str]) -> bool:
    """A failing run of another version says nothing of the one that was signed."""
    if identity(solver) != identity(signoff.solver):  # a service may have given it another name
        return (
            bool(solver.code) and solver.code == signoff.solver.code and solver.renamed == signoff.solver.name
        )
    code = model_code if solver.kind == "built-in" else solver.code
    return all(signoff.bindings.code.get(name, digest) == digest for name, digest in code.items())


def _with_signers(state: SignoffState, states: Sequence[SignoffState]) -> SignoffState:
    scope = state.signoff.given_scope if state.signoff else None
    if state.status != "valid" or state.signoff is None or scope is None or not scope.signers:
        return state
    together = [
        other
        for other in states
        if other.status == "valid"
        and other.signoff
        and same_subject(state.signoff, other.signoff)
        and not scope.differences(other.signoff.given_scope or scope)
    ]
    if lacking := lacking_roles(together, scope.signers):
        cause = f"the scope also needs, each with a key of their own: {', '.join(lacking)}"
        return replace(state, status="awaiting", reasons=[cause])
    return state
