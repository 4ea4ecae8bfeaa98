"""Sign-offs as the API gives them. Verifying may judge a run again, so all this runs in a worker process."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from tribo.api.baseline import diff
from tribo.api.signoff import verify
from tribo.api.signoff.team import team_lines
from tribo.harness.signoff.open_findings import unseen_sentence
from tribo.harness.signoff.statement import Signoff, model_in
from tribo.harness.signoff.store import SignoffState
from tribo.harness.signoff.terms import signed_scope
from tribo.report.dossier import dossier_pdf
from tribo.service.documents import Document, run_document, scope_lines
from tribo.service.settings import Settings
from tribo.service.store import Receipt


def listing(settings: Settings, folder: Path) -> list[Document]:
    return [found.document() for found in states_in(settings, folder)]


def details(settings: Settings, folder: Path) -> Document:
    """`covers` is the signed scope; for format 1, which has none, it is what the signed run checked."""
    (found,) = states_in(settings, folder)
    if (signoff := _believed(found)) is None:
        return found.document() | {"covers": None}
    record = found.record()
    scope = signoff.scope or signed_scope(record, model_in(record, signoff.model))
    return found.document() | {
        "covers": scope.model_dump(include={"outputs", "missing", "shows"}) | {"range": scope.range},
        "scope_lines": scope_lines(scope.given),
        "title": signoff.title,
        "not_bound": unseen_sentence(signoff.unseen) if signoff.unseen else "",
    }


def dossier(settings: Settings, folder: Path) -> bytes | None:
    (found,) = states_in(settings, folder)
    if (signoff := _believed(found)) is None:
        return None
    record = found.record()
    return dossier_pdf(record, signoff.run, model_in(record, signoff.model), [found])


def differences(settings: Settings, old: Path, new: Path) -> Document | None:
    before, after = (_believed(states_in(settings, folder)[0]) for folder in (old, new))
    if before is None or after is None:
        return None
    terms = [signoff.model_dump(mode="json", exclude={"bindings"}) for signoff in (before, after)]
    return {
        "bindings": before.bindings.differences(after.bindings),
        "terms": {key: [value, terms[1][key]] for key, value in terms[0].items() if value != terms[1][key]},
        "changes": [change.model_dump() for change in diff(old, new)],
    }


def team(settings: Settings, runs: list[Document]) -> list[Document]:
    return team_lines(states_in(settings), runs)


def signed_run(settings: Settings, folder: Path) -> Document | None:
    (found,) = states_in(settings, folder)
    return run_document("0" * 15, found.record(), Receipt()) | {"id": ""} if _believed(found) else None


def states_in(
    settings: Settings, folder: Path | None = None, wanted: Callable[[Signoff], bool] = lambda signoff: True
) -> list[SignoffState]:
    folder = folder or settings.records / "signoffs"
    return verify(
        folder, settings.allowed_signers, settings.reference, wanted=wanted, runs=[settings.reports]
    )


def _believed(found: SignoffState) -> Signoff | None:
    return None if found.status == "tampered" else found.signoff
