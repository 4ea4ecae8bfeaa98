"""What a signer must acknowledge: a run's open findings, and for a renewal what has changed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from tribo.errors import first_few
from tribo.files import sha256
from tribo.harness.calling.owners import INSTALLED
from tribo.harness.records.baseline import changes, entries
from tribo.harness.records.record import ModelInfo, RunRecord, SolverInfo
from tribo.harness.signoff.changes import version_changes
from tribo.harness.signoff.statement import OpenFinding, Revocation, Signoff
from tribo.harness.signoff.terms import SignedScope
from tribo.harness.trust import coverage
from tribo.harness.trust.findings import findings


def open_findings(record: RunRecord, model: ModelInfo, scope: SignedScope) -> list[OpenFinding]:
    """All that a signer must acknowledge, starting with what the sign-off cannot bind or does not cover."""
    found = (
        [_remark("unseen", "the solver", unseen_sentence(record.solver.unseen))]
        if record.solver.unseen
        else []
    )
    if scope.missing:
        text = f"The run is incomplete: {'; '.join(scope.missing)}. This covers only {scope.summary}."
        found.append(_remark("incomplete", "the run", text))
    found += [
        OpenFinding(
            id=item.id, kind=item.verdict, where=item.dataset, checks=len(item.checks), text=item.text
        )
        for item in findings(check for check in coverage.evidence_for(record, model) if not check.unanswered)
    ]
    for trace in coverage.traces(record, model):
        text = trace.requirement.text
        if trace.status != "gap" and trace.unmatched:
            text += f" No check matches {', '.join(trace.unmatched)}."
        if trace.status == "gap" or trace.unmatched:
            found.append(
                OpenFinding(id=trace.requirement.id, kind="gap", where="requirements", checks=0, text=text)
            )
    found += [_remark("warning", "the run", text) for text in record.warnings]
    if record.solver.code:
        found.append(_remark("warning", "the sign-off", _files_sentence(record.solver)))
    return found


def changes_since(old: Signoff, before: RunRecord, new: Signoff, after: RunRecord) -> list[OpenFinding]:
    """What the signer of a renewal has not seen: the files, the numbers, the scope and the libraries."""
    assert new.scope is not None
    bound = old.bindings.differences(new.bindings)
    tribos = [text for text in bound if text.startswith("checking code tribo/")]
    models = (new.model, *new.rests_on)
    own = ({name: e for name, e in entries(run).items() if e.model in models} for run in (before, after))
    moved = sorted(changes(*own), key=lambda change: (change.what != "verdict", -(change.relative or 0.0)))
    tally = ", ".join(f"{count} {what}" for what, count in Counter(change.what for change in moved).items())
    given = old.scope.given if old.scope else None
    if given and new.scope.given:
        scope = given.differences(new.scope.given)
    else:
        same = old.scope and (given, old.scope.summary) == (new.scope.given, new.scope.summary)
        scope = [] if same else [f"it now covers {new.scope.summary}"]
    parts = {
        "the files": [text for text in bound if text not in tribos]
        + ([f"checking code: {len(tribos)} of tribo's files changed"] if tribos else []),
        "the results": [tally, *(f"{change.id}: {change.detail}" for change in moved[:3])] if moved else [],
        "the scope": scope,
        "the libraries": version_changes(
            before.versions | old.solver.libraries, after.versions | new.solver.libraries
        ),
    }
    return [
        _remark("change", where, first_few(texts, 30, "; "), salt=new.run)
        for where, texts in parts.items()
        if texts
    ]


def revocations_to_answer(revocations: Iterable[Revocation]) -> list[OpenFinding]:
    return [
        _remark(
            "revocation",
            "the folder",
            f"{one.signer.name} withdrew this use on {one.signed[:10]}: {one.reason}",
        )
        for one in revocations
    ]


def failures_to_answer(causes: Iterable[str]) -> list[OpenFinding]:
    """A run that passes, on another seed perhaps, does not undo one of the same solver that failed."""
    return [
        _remark("failure", "the folder", f"Of this very solver, {cause}".replace("a newer", "another"))
        for cause in causes
    ]


def unseen_sentence(unseen: Iterable[str]) -> str:
    return (
        f"Not bound, as tribo could not see it: {'; '.join(unseen)}. "
        "Only `tribo verify --rerun` shows a change there."
    )


def _files_sentence(solver: SolverInfo) -> str:
    if solver.kind == "file":
        return (
            f"It is bound to {', '.join(solver.code)} as saved, and not to what computed or is linked to it."
        )
    packages = Counter(name.partition("/")[0] for name in solver.code if name.startswith(INSTALLED))
    names = [name for name in solver.code if not name.startswith(INSTALLED)]
    names[:0] = [f"{name} ({count} files)" if count > 1 else name for name, count in packages.items()]
    return f"Only a change to these files of the solver will be seen: {first_few(names, 100)}"


def _remark(kind: str, where: str, text: str, salt: str = "") -> OpenFinding:
    return OpenFinding(id=sha256(text + salt)[:6], kind=kind, where=where, checks=0, text=text)
