"""Files of results: a template to fill in, and the judging of it. A workbook has a sheet for each dataset."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from tribo.api.validate import Many, against_baseline, listed, scope_of
from tribo.cases.earlier import is_newer
from tribo.cases.explanations import judged
from tribo.cases.library import Library
from tribo.cases.planning import draw, make_plan
from tribo.errors import InputError
from tribo.files import PathLike, read_bytes
from tribo.harness.answering.live import Answers, of_a_table
from tribo.harness.answering.table import read_answers
from tribo.harness.calling.answer import Answer
from tribo.harness.datasets.template import SEED
from tribo.harness.datasets.template import template as template_of
from tribo.harness.judging.judge import make_record
from tribo.harness.planning.plan import PagePlan, Plan
from tribo.harness.records.fingerprint import content_hash, file_hashes, portable_name
from tribo.harness.records.plan import Drawn, drawn_page
from tribo.harness.records.record import RunRecord, SolverInfo
from tribo.harness.records.scope import Scope
from tribo.names import fold
from tribo.report.publish import claim_folder, publish, reporting_to
from tribo.tables import read_table, sheet_names, sheet_title, write_sheets, write_table
from tribo.tables.sources import MAX_BYTES
from tribo.tables.write import Sheet
from tribo.units import System

__all__ = ["check", "template"]

_EARLIER = (
    "these results are not from today's template, so they are judged by the tables that were asked before "
    "cases were drawn, and show no more than those: write a new workbook with tribo template"
)


def check(
    dataset: str | None,
    results: PathLike,
    *,
    sheet: str | None = None,
    reference: Many = (),
    out: PathLike | None = None,
    site: bool = True,
    scope: PathLike | Scope | None = None,
    solver: PathLike | None = None,
    baseline: PathLike | bool = False,
    block: int | None = None,
    encoding: str | None = None,
) -> RunRecord:
    """Judge a table of results against a dataset, or a workbook against all of a scope or of a model.

    Args:
        dataset: A dataset's name, a model's, or None to go by the scope or the sheets' names.
        results: The table or workbook, with units in its headings.
        sheet, block, encoding: Which sheet, which table on it, and which code page, where that is in doubt.
        reference: Folders of your own models and datasets.
        out, site, scope, baseline: As for `validate`.
        solver: A solver file that renames the columns.

    Returns:
        The `RunRecord`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> import tribo
        >>> from tribo.resources import EXAMPLES
        >>> tribo.check("journal-isoviscous-iterations", EXAMPLES / "iterations.csv").counts["fail"]
        0
    """
    library = Library(listed(reference))
    if out is not None:
        claim_folder(out)
    reading: dict[str, Any] = {"sheet": sheet, "block": block, "encoding": encoding}
    record = check_file(library, dataset, results, scope, solver, **reading)
    read = [path for path in (results, scope, solver, baseline) if isinstance(path, str | os.PathLike)]
    record = record.model_copy(update={"warnings": library.warnings_besides(read) + record.warnings})
    record = against_baseline(record, baseline, out)
    if out is not None:
        with reporting_to(out):
            publish(record, out, site=site)
    return record


def check_file(
    library: Library,
    subject: str | None,
    path: PathLike,
    scope: PathLike | Scope | None,
    solver: PathLike | None,
    drawn: Drawn | None = None,
    **reading: Any,
) -> RunRecord:
    data = read_bytes(path, MAX_BYTES)
    return check_content(library, subject, portable_name(path), data, scope, solver, drawn, **reading)


def check_content(
    library: Library,
    subject: str | None,
    name: str,
    data: bytes,
    scope: PathLike | Scope | None = None,
    solver: PathLike | None = None,
    drawn: Drawn | None = None,
    **reading: Any,
) -> RunRecord:
    """`check` for a file's content; `name` is only a label. `reading` is passed to `read_table`.

    The cases are those of the workbook's own seed, unless an earlier run's are given as `drawn`.
    """
    only = [subject] if subject and subject in library.folders else []
    asked, single = scope_of(scope, library), bool(only)
    sheets = {} if single else {fold(title): title for title in sheet_names(name, data=data)}
    subject = subject or (None if asked else _model_of_sheets(library, sheets, name))
    seed = _seed_in(name, data, list(sheets.values()) or [reading.get("sheet")]) if asked else None
    earlier = seed is None and not _has_newer(library, asked, sheets, only)
    drawn = None if earlier else drawn or draw(library, asked, seed or 0)
    plan = _plan(library, subject, asked, drawn, earlier=earlier)
    pages = _with_results(plan)
    single = single or (len(pages) == 1 and _title(pages[0]) not in sheets)
    if not single and pages and (reading.get("sheet") or not sheets):
        needed = ", ".join(page.page.name for page in pages)
        raise InputError(
            f"must be a workbook with a sheet for each of {needed}; or name one dataset", file=name
        )
    answers, taken = {}, []
    unasked = any(part.reason == "newer" for page in plan.pages for part in page.left_out)
    warnings = [_EARLIER] if unasked or (earlier and asked and library.model(asked.model).usual) else []
    for page in pages:
        title = reading.get("sheet") if single else sheets.pop(_title(page), None)
        if single or title:
            answers[page.page.name], remarks, sentence = _read(
                page, name, data, solver, reading | {"sheet": title}
            )
            warnings += remarks if single else [f"sheet {title}: {remark}" for remark in remarks]
            taken.append(sentence)
        else:
            absent = Answer("declined", note="the workbook has no sheet for this dataset")
            answers[page.page.name] = Answers(values={check.id: absent for check in page.checks})
    warnings += [] if single else [f"the sheet {title} is not used" for title in sheets.values()]
    code = {name: content_hash(data)} | file_hashes(filter(None, [solver]))
    described = portable_name(solver) if solver else ""
    units = {
        f"{page}/{column}": unit
        for page, one in answers.items()
        for column, unit in one.units.items()
        if unit
    }
    info = SolverInfo(
        kind="file", name=Path(name).name, code=code, solver_file=described, read=taken, units=units
    )
    model = library.info(plan.pages[0].model.name, built_in=False)
    results = [judged(page, answers.get(page.page.name) or Answers()) for page in plan.pages]
    return make_record(plan, results, [model], info, only, warnings)


def template(
    dataset: str | None,
    path: PathLike,
    *,
    units: System = "si",
    reference: Many = (),
    overwrite: bool = False,
    scope: PathLike | None = None,
    seed: int = 0,
) -> None:
    """Write the inputs to run, with empty result columns. A scope or a model gets a sheet for each dataset.

    Args:
        dataset: A dataset's name, a model's, or None with a scope.
        path: A .csv or .xlsx file.
        units: "si" or "us".
        reference: Folders of your own models and datasets.
        overwrite: Whether to replace a file that exists.
        scope, seed: As for `validate`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> import tribo
        >>> tribo.template("raimondi-boyd", "mine.xlsx", units="us")  # doctest: +SKIP
    """
    library = Library(listed(reference))
    sheets = template_sheets(library, dataset, scope_of(scope, library), units, seed)
    if not sheets:
        raise InputError("no dataset has a reference for its outputs in its range", file=scope)
    if dataset in library.folders or (len(sheets) == 1 and Path(path).suffix.lower() != ".xlsx"):
        return write_table(path, *next(iter(sheets.values())), overwrite=overwrite)
    write_sheets(path, sheets, overwrite=overwrite)


def template_sheets(
    library: Library, subject: str | None, scope: Scope | None, units: System, seed: int = 0
) -> dict[str, Sheet]:
    """Each sheet carries the seed of the drawn cases, so that losing their sheet cannot go unnoticed."""
    drawn = None if subject in library.folders else draw(library, scope, seed)
    pages = _with_results(_plan(library, subject, scope, drawn))
    mark = None if drawn is None else seed
    return {page.page.name: template_of(found, units, mark) for page in pages if (found := page.asked)}


def template_name(dataset: str | None, scope: PathLike | None, reference: Many) -> str:
    if dataset in Library(listed(reference)).folders:
        return f"{dataset}.csv"
    return f"{dataset or Path(scope or 'results').stem}.xlsx"


def _plan(
    library: Library, subject: str | None, scope: Scope | None, drawn: Drawn | None, *, earlier: bool = False
) -> Plan:
    """What is asked of a table: the dataset that is named, or all those of a model or a scope."""
    if subject is None and scope is None:
        raise InputError("is missing: name a dataset or a model, or give --scope", field="dataset")
    only = (
        []
        if subject is None or (subject not in library.folders and subject in library.model_names)
        else [subject]
    )
    model = library.dataset(only[0]).model.name if only else subject or (scope.model if scope else "")
    if scope and model != scope.model:
        raise InputError(f"is for {scope.model}, but {subject} is of {model}", field="scope")
    plan = make_plan(
        library, library.select(only, [model]), "table", scope, only, drawn=drawn, earlier=earlier
    )
    if not scope and not _with_results(plan):
        cause = "has no results for a solver to compute" if only else "has no dataset with results to compute"
        raise InputError(f"{subject} {cause}", field="dataset")
    return plan


def _with_results(plan: Plan) -> list[PagePlan]:
    return [page for page in plan.pages if any(check.unanswered for check in page.checks)]


def _has_newer(library: Library, scope: Scope | None, sheets: Collection[str], only: Sequence[str]) -> bool:
    """Whether the results are for a dataset, or for drawn cases, that workbooks of format 2 never held."""
    newer = [entry.name for entry in library.entries.values() if is_newer(entry)]
    newer += [drawn_page(scope.model)] if scope else []
    return any(name in only or fold(sheet_title(name)) in sheets for name in newer)


def _seed_in(name: str, data: bytes, titles: Sequence[str | None]) -> int | None:
    """The seed that each sheet of a scope's workbook carries. A sheet's mistakes are left to its reader."""
    for title in reversed(titles):
        with suppress(InputError, IndexError):
            table = read_table(name, [SEED], data=data, sheet=title)
            if column := table.column(SEED):
                return max(int(table.split(column, 0)[0]), 0)
    return None


def _title(page: PagePlan) -> str:
    return fold(sheet_title(page.page.name))


def _model_of_sheets(library: Library, sheets: dict[str, str], file: str) -> str:
    models = {e.model for e in library.entries.values() if e.folder and fold(sheet_title(e.name)) in sheets}
    if len(models) != 1:
        raise InputError("has no sheets named for the datasets of one model: name its dataset", file=file)
    return models.pop()


def _read(
    page: PagePlan, name: str, data: bytes, solver: PathLike | None, reading: dict[str, Any]
) -> tuple[Answers, list[str], str]:
    """The answers, the warnings, and a sentence on what was read."""
    if solver:
        from tribo.harness.answering.renamed_table import renamed_answers

        return renamed_answers(page, name, data, solver, **reading)
    dataset = page.asked
    assert dataset is not None
    table = read_table(name, dataset.spec.columns, data=data, **reading)
    answers, warnings = read_answers(dataset, table)
    answers.uncertainties = of_a_table(page)
    used = filter(None, map(table.column, (*dataset.spec.keys, *dataset.columns("result"))))
    return answers, [*table.warnings, *warnings], table.taken(used)
