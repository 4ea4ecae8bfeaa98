"""Sign-offs as the API gives them. Verifying may judge a run again, so all this runs in a worker process."""

from __future__ import annotations

from pathlib import Path

from tribo.api.baseline import diff
from tribo.api.signoff import verify
from tribo.harness.signoff.open_findings import unseen_sentence
from tribo.harness.signoff.statement import Signoff, model_in
from tribo.harness.signoff.store import SignoffState
from tribo.harness.signoff.terms import signed_scope
from tribo.report.dossier import dossier_pdf
from tribo.service.documents import Document, scope_lines
from tribo.service.settings import Settings


def listing(settings: Settings, folder: Path) -> list[Document]:
    return [found.document() for found in _standings(settings, folder)]


def details(settings: Settings, folder: Path) -> Document:
    """`covers` is the signed scope; for format 1, which has none, it is what the signed run checked."""
    (found,) = _standings(settings, folder)
    if (signoff := _believed(found)) is None:
        return found.document() | {"covers": None}
    record = found.record()
    scope = signoff.scope or signed_scope(record, model_in(record, signoff.model))
    return found.document() | {
        "covers": scope.model_dump(include={"outputs", "missing"}) | {"range": scope.range},
        "scope_lines": scope_lines(scope.given),
        "not_bound": unseen_sentence(signoff.unseen) if signoff.unseen else "",
    }


def dossier(settings: Settings, folder: Path) -> bytes | None:
    (found,) = _standings(settings, folder)
    if (signoff := _believed(found)) is None:
        return None
    record = found.record()
    return dossier_pdf(record, signoff.run, model_in(record, signoff.model), [found])


def differences(settings: Settings, old: Path, new: Path) -> Document | None:
    before, after = (_believed(_standings(settings, folder)[0]) for folder in (old, new))
    if before is None or after is None:
        return None
    terms = [signoff.model_dump(mode="json", exclude={"bindings"}) for signoff in (before, after)]
    return {
        "bindings": before.bindings.differences(after.bindings),
        "terms": {key: [value, terms[1][key]] for key, value in terms[0].items() if value != terms[1][key]},
        "changes": [change.model_dump() for change in diff(old, new)],
    }


def _standings(settings: Settings, folder: Path) -> list[SignoffState]:
    return verify(folder, settings.allowed_signers, settings.reference)


def _believed(found: SignoffState) -> Signoff | None:
    return None if found.status == "tampered" else found.signoff
