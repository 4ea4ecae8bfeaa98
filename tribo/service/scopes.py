"""The service's scopes, their workbooks, and telling which dataset or scope a file of results is for."""

from __future__ import annotations

import functools
import sys
from contextlib import suppress
from pathlib import Path

from tribo.api.results import check_content, template_sheets
from tribo.cases.library import Library
from tribo.errors import InputError, TriboError, first_few, located
from tribo.files import parse_toml, read_toml, sha256, write_file
from tribo.harness.records.plan import drawn_page
from tribo.harness.records.record import RunRecord
from tribo.harness.records.scope import Scope
from tribo.harness.trust.scope_file import parse_scope
from tribo.names import fold
from tribo.service.documents import Document, scope_lines
from tribo.service.settings import Settings
from tribo.service.submission import require_no_code
from tribo.tables import sheet_names, sheet_title
from tribo.tables.write import workbook_of
from tribo.units import System

library_of = functools.cache(Library)  # listing it takes longer than judging a table


def known(settings: Settings) -> dict[str, Scope]:
    """By name, each file in records/scopes that is a scope which the service can use."""
    found = {}
    for file in sorted((settings.records / "scopes").glob("[!.]*.toml")):
        try:
            with located(file=file):
                found[file.stem] = _read(settings, read_toml(file))
        except InputError as error:
            _log_once(f"tribo: a scope is not offered: {error}")
    return found


@functools.cache
def _log_once(line: str) -> None:
    print(line, file=sys.stderr)


def described(name: str, scope: Scope) -> Document:
    return {"name": name, "model": scope.model, "use": scope.use, "scope_lines": scope_lines(scope)}


def keep(settings: Settings, data: bytes) -> Document:
    """Store a scope under a name that is made from its content, so that none is ever replaced."""
    scope = _read(settings, parse_toml(data, "the scope"))
    for name in (name for name, other in known(settings).items() if other == scope):
        return described(name, scope)
    name = f"{scope.model}-{sha256(data)[:8]}"
    write_file(settings.records / "scopes" / f"{name}.toml", data, overwrite=True)
    return described(name, scope)


def workbook(settings: Settings, scope: Scope, units: System) -> bytes:
    if not (sheets := template_sheets(library_of(settings.reference), None, scope, units)):
        raise InputError("asks for nothing that a dataset or a drawn case has", field="scope")
    return workbook_of(sheets)


def judged(settings: Settings, name: str, data: bytes, dataset: str | None, scope: Scope | None) -> RunRecord:
    """Against the dataset or the scope that is given; or else the one that the file fits best."""
    library = library_of(settings.reference)
    if dataset or scope:
        return _with_results(check_content(library, dataset, name, data, scope), name)
    records = {}
    for key, (subject, asked) in _candidates(settings, set(map(fold, sheet_names(name, data=data)))).items():
        with suppress(TriboError):
            records[key] = _with_results(check_content(library, subject, name, data, asked), name)
    fits = {key: _fit(record) for key, record in records.items()}
    best = max(fits.values(), default=None)
    fitting = [key for key, fit in fits.items() if fit == best]
    if len(fitting) != 1:
        cause = (
            f"fits {first_few(fitting, 4)} alike"
            if fitting
            else "has no results that fit a dataset or a scope here"
        )
        raise InputError(f"{cause}: pick the one that it is for", file=name)
    return records[fitting[0]]


def _candidates(settings: Settings, titles: set[str]) -> dict[str, tuple[str | None, Scope | None]]:
    """The scopes, models or datasets that a file with these sheets may be for, by name."""
    library = library_of(settings.reference)
    datasets = [entry for entry in library.entries.values() if entry.folder]
    named = [entry for entry in datasets if fold(sheet_title(entry.name)) in titles]
    drawn = {model for model in library.model_names if fold(sheet_title(drawn_page(model))) in titles}
    models = drawn | {entry.model for entry in named}
    found: dict[str, tuple[str | None, Scope | None]] = {
        name: (None, scope) for name, scope in known(settings).items() if scope.model in models
    }
    if drawn:  # only a scope's workbook has drawn cases
        return found
    subjects = models if named[1:] else [entry.name for entry in datasets]
    return found | {subject: (subject, None) for subject in subjects}


def _read(settings: Settings, content: Document) -> Scope:
    scope = parse_scope(content, library_of(settings.reference).model)
    require_no_code(scope)
    return scope


def _with_results(record: RunRecord, name: str) -> RunRecord:
    if not _fit(record)[0]:
        raise InputError(
            "has no result in any row that is asked: it is blank, or for other cases", file=Path(name)
        )
    return record


def _fit(record: RunRecord) -> tuple[int, int]:
    """The values that it answers, and then the fewest that it leaves. Their verdicts play no part."""
    answered = sum(check.computed is not None for check in record.checks if check.output)
    return answered, answered - len(record.checks)
