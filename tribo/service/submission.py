"""Judging a submitted run record again, against the service's own data, tolerances, pins and suites.

What is stored is a new record. Of the submitted one it has the solver's numbers, the scope, and plain text
about the solver and its failures: no expected value, verdict, page or Markdown. No path in it is opened.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import NoReturn

from tribo.api.signoff.rejudging import CurrentChecks, other_cases
from tribo.cases.library import Library
from tribo.errors import InputError, Refused, first_few, quoted, suggestion
from tribo.harness.judging.judge import joined
from tribo.harness.records.baseline import changes, entries
from tribo.harness.records.page import Page
from tribo.harness.records.record import RunRecord
from tribo.harness.records.scope import Scope
from tribo.harness.records.stored import parse_json
from tribo.harness.trust.scope_file import reread_scope
from tribo.service.settings import Settings

_LONGEST_NAME = 2000
_SHOWN = 3  # faults
_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", re.ASCII)
_STATED = ("dataset", "model", "output", "origin", "unanswered")  # beside all that a baseline compares


def judged_here(settings: Settings, data: bytes) -> RunRecord:
    """The service's own record of a submitted run. `Refused` unless the two agree."""
    library, sent = Library(settings.reference), parse_json(data, RunRecord, "run record", "the submission")
    _require_form(sent, library)
    if sent.scope:
        sent = sent.model_copy(update={"scope": reread_scope(sent.scope, library.model)})
    faults, records, pages = [], [], dict[str, Page]()
    for name in dict.fromkeys(model.name for model in sent.models):
        today = CurrentChecks(settings.reference, name, sent.solver, scoped=bool(sent.scope))
        drawn, earlier = (None, True) if sent.plan is None else today.afresh(sent)
        again = today.rejudge(sent, drawn, earlier=earlier)
        faults += other_cases(sent, again.record)
        records.append(again.record)
        pages |= today.pages
        faults += [f"{text} here" for text in again.restated] + [f"{c}: is left out" for c in again.unasked]
    kept = {part: getattr(sent, part) for part in ("created", "versions", "warnings", "baseline", "changes")}
    record = joined(records).model_copy(update=kept)
    if faults := [*_differences(sent, record), *faults]:
        _refuse(faults, sent, pages)
    return record


def _require_form(sent: RunRecord, library: Library) -> None:
    try:
        sent.model_dump_json()
    except ValueError:
        raise InputError("holds text that is not Unicode", file="the submission") from None
    if sent.solver.kind == "built-in":
        raise InputError("is tribo's own, which the service runs for itself; give yours", field="solver")
    if sent.scope:
        require_no_code(sent.scope)
    if sent.format == 1:
        raise InputError("1 lacks the answers that judging again needs: validate again", field="format")
    if not _TIME.fullmatch(sent.created):
        raise InputError("must be a time such as 2026-01-31T12:00:00Z", field="created")
    if not sent.solver.name.strip() or len(sent.solver.name + sent.solver.version) > _LONGEST_NAME:
        raise InputError(
            f"needs a name, of at most {_LONGEST_NAME} characters with its version", field="solver"
        )
    names = [model.name for model in sent.models]
    _require_known("model", names, library.model_names)
    if sent.only:
        _require_known("dataset", sent.only, list(library.entries))
    asked = {library.entries[name].model for name in sent.only} or set(names)
    if not names or not set(names) <= asked or (sent.scope and {sent.scope.model} != set(names)):
        raise InputError("must be those of the run's datasets and scope", field="models")
    for entry in (library.entries[name] for name in sent.only):
        # A table answers only a dataset. A suite of our solver's insides asks nothing of another.
        if sent.solver.kind == "file":
            unanswered = entry.folder is None or entry.model not in names
        else:
            unanswered = entry.applies(built_in=False) and entry.model not in names
        if unanswered:
            raise InputError(f"{entry.name} is named, but the run does not answer it", field="only")


def require_no_code(scope: Scope) -> None:
    """The service runs no code that a request names."""
    if scope.reference_solver:
        cause = (
            "is not taken here, as the service runs no code that a request names: name it in the model's file"
        )
        raise InputError(cause, field="reference_solver")


def _require_known(noun: str, names: list[str], known: list[str]) -> None:
    for name in names:
        if name not in known:
            cause = f"{quoted(name)} is not known here (see `tribo serve --reference`)"
            raise InputError(f"{cause}; {suggestion(name, known)}", field=noun)


def _differences(sent: RunRecord, ours: RunRecord) -> Iterator[str]:
    repeats = Counter(check.id for check in sent.checks)
    yield from (
        f"{quoted(name, 200)}: is there {times} times" for name, times in repeats.items() if times > 1
    )
    judged = {check.id: check for check in ours.checks}
    for check in (check for check in sent.checks if sent.plan or not check.stands_for_a_case):
        if (own := judged.get(check.id)) is None:
            yield f"{quoted(check.id, 200)}: is not a check of this run"
            continue
        for part in ("verdict", *_STATED):
            if getattr(check, part) != getattr(own, part):
                stated = quoted(getattr(check, part))
                yield f"{own.id}: its {part} is {quoted(getattr(own, part))} here, and {stated} in the record"
        if not math.isclose(check.error or 0.0, own.error or 0.0, rel_tol=1e-6, abs_tol=own.drift or 0.0):
            yield f"{own.id}: its error does not follow from the reference here"
    claimed = entries(sent)
    both = {name: entry for name, entry in entries(ours).items() if name in claimed}
    for change in changes(both, {name: claimed[name] for name in both}):
        yield f"{change.id}: the record alters the {change.detail.removeprefix('the ')}"
    if sent.gaps != ours.gaps:
        yield f"what it lacks of its scope is not as it says: {'; '.join(ours.gaps) or 'nothing'}"


def _refuse(faults: list[str], sent: RunRecord, pages: dict[str, Page]) -> NoReturn:
    """Most such records are honest, and were made by another release or with other datasets: say which."""
    listed = first_few(dict.fromkeys(faults), _SHOWN, "; ")
    other = [
        page.name
        for page in sent.pages
        if page.name in pages
        and any(getattr(page, p) != getattr(pages[page.name], p) for p in ("data", "tolerances", "code"))
    ]
    advice = f". It was made with another edition of {', '.join(other[:_SHOWN])}" if other else ""
    raise Refused(
        f"the record does not agree with its numbers, as judged here: {listed}"
        f"{advice}. Validate with the service's release and --reference folders"
    )
