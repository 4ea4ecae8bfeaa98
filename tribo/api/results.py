"""Files of results: a template to fill in, and the judging of it. A workbook has a sheet for each dataset."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from tribo.api.validate import Many, against_baseline, asking_of, listed
from tribo.cases.explanations import explained
from tribo.cases.library import Library
from tribo.errors import InputError
from tribo.files import PathLike, read_bytes
from tribo.harness.datasets.dataset import Dataset
from tribo.harness.datasets.template import template as template_of
from tribo.harness.judging.describe import describe
from tribo.harness.judging.results_file import judge_file, left_out
from tribo.harness.judging.runner import asked_of, make_record
from tribo.harness.records.check import Check
from tribo.harness.records.fingerprint import content_hash, file_hashes, portable_name
from tribo.harness.records.record import RunRecord, SolverInfo
from tribo.harness.records.scope import Scope
from tribo.harness.trust.scope import Asking
from tribo.names import fold
from tribo.report.publish import claim_folder, publish
from tribo.tables import read_table, sheet_names, sheet_title, write_sheets, write_table
from tribo.tables.sources import MAX_BYTES
from tribo.units import System

__all__ = ["check", "template"]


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

    `dataset` is a dataset's name, a model's, or None to go by the scope or the sheets' names. `solver` is a
    solver file that renames the columns. `baseline` is as for `validate`. Nothing is written without `out`.
    """
    library = Library(listed(reference))
    if out is not None:
        claim_folder(out)
    data, reading = read_bytes(results, MAX_BYTES), {"sheet": sheet, "block": block, "encoding": encoding}
    record = check_content(library, dataset, portable_name(results), data, scope, solver, **reading)
    read = [path for path in (results, scope, solver, baseline) if isinstance(path, str | os.PathLike)]
    record = record.model_copy(update={"warnings": library.warnings_besides(read) + record.warnings})
    record = against_baseline(record, baseline, out)
    if out is not None:
        publish(record, out, site=site)
    return record


def check_content(
    library: Library,
    subject: str | None,
    name: str,
    data: bytes,
    scope: PathLike | Scope | None = None,
    solver: PathLike | None = None,
    **reading: Any,
) -> RunRecord:
    """`check` for a file's content; `name` is only a label. `reading` is passed to `read_table`."""
    only = [subject] if subject and subject in library.folders else []
    asking, single = asking_of(scope, library, only), bool(only)
    sheets = {} if single else {fold(title): title for title in sheet_names(name, data=data)}
    datasets = _datasets(
        library, subject or (None if asking else _model_of_sheets(library, sheets, name)), asking
    )
    single = single or (len(datasets) == 1 and fold(sheet_title(datasets[0].name)) not in sheets)
    if not single and datasets and (reading.get("sheet") or not sheets):
        needed = ", ".join(dataset.name for dataset in datasets)
        raise InputError(
            f"must be a workbook with a sheet for each of {needed}; or name one dataset", file=name
        )
    outcomes, warnings, taken = [], [], []
    for dataset in datasets:
        title = reading.get("sheet") if single else sheets.pop(fold(sheet_title(dataset.name)), None)
        if single or title:
            checks, remarks, sentence = _judged(dataset, name, data, solver, reading | {"sheet": title})
            warnings += remarks if single else [f"sheet {title}: {remark}" for remark in remarks]
            taken.append(sentence)
        else:
            checks = left_out(dataset, "the workbook has no sheet for this dataset")
        checks = explained(dataset, checks)
        page = describe(library.entries[dataset.name].fingerprint(), dataset, None, [], checks)
        outcomes.append((page, checks))
    warnings += [] if single else [f"the sheet {title} is not used" for title in sheets.values()]
    code = {name: content_hash(data)} | file_hashes(filter(None, [solver]))
    described = portable_name(solver) if solver else ""
    info = SolverInfo(kind="file", name=Path(name).name, code=code, solver_file=described, read=taken)
    model = library.info(asking.model.name if asking else datasets[0].model.name, built_in=False)
    return make_record(outcomes, [model], info, only, warnings, asking)


def template(
    dataset: str | None,
    path: PathLike,
    *,
    units: System = "si",
    reference: Many = (),
    overwrite: bool = False,
    scope: PathLike | None = None,
) -> None:
    """Write a dataset's inputs, with empty result columns, as CSV or xlsx.

    For a scope, or a model's name as `dataset`, it is a workbook with a sheet for each dataset.
    """
    library = Library(listed(reference))
    datasets = _datasets(library, dataset, asking_of(scope, library))
    if not datasets:
        raise InputError("no dataset has a reference for its outputs in its range", file=scope)
    if dataset in library.folders or (len(datasets) == 1 and Path(path).suffix.lower() != ".xlsx"):
        return write_table(path, *template_of(datasets[0], units), overwrite=overwrite)
    write_sheets(path, {found.name: template_of(found, units) for found in datasets}, overwrite=overwrite)


def template_name(dataset: str | None, scope: PathLike | None, reference: Many) -> str:
    if dataset in Library(listed(reference)).folders:
        return f"{dataset}.csv"
    return f"{dataset or Path(scope or 'results').stem}.xlsx"


def _datasets(library: Library, subject: str | None, asking: Asking | None) -> list[Dataset]:
    """The dataset that is named, or those of a model, each with only what the scope asks."""
    if subject is None and asking is None:
        raise InputError("is missing: name a dataset or a model, or give --scope", field="dataset")
    if subject is None or (subject not in library.folders and subject in library.model_names):
        model = subject or (asking.model.name if asking else "")
        found = [library.dataset(entry.name) for entry in library.select((), [model]) if entry.folder]
        found = [dataset for dataset in found if any(row.runnable for row in dataset.rows)]
        if not found and not asking:
            raise InputError(f"{model} has no dataset with results to compute", field="dataset")
    else:
        found = [library.dataset(subject)]
    if asking is None:
        return found
    if found and found[0].model.name != asking.model.name:
        raise InputError(
            f"is for {asking.model.name}, but {subject} is of {found[0].model.name}", field="scope"
        )
    asked = (asked_of(dataset, asking) for dataset in found)
    return [dataset for dataset in asked if any(row.runnable for row in dataset.rows)]


def _model_of_sheets(library: Library, sheets: dict[str, str], file: str) -> str:
    models = {e.model for e in library.entries.values() if e.folder and fold(sheet_title(e.name)) in sheets}
    if len(models) != 1:
        raise InputError("has no sheets named for the datasets of one model: name its dataset", file=file)
    return models.pop()


def _judged(
    dataset: Dataset, name: str, data: bytes, solver: PathLike | None, reading: dict[str, Any]
) -> tuple[list[Check], list[str], str]:
    """The checks, the warnings, and a sentence on what was read."""
    if solver:
        from tribo.harness.judging.renamed_file import judge_renamed

        return judge_renamed(dataset, name, data, solver, **reading)
    table = read_table(name, dataset.spec.columns, data=data, **reading)
    checks, warnings = judge_file(dataset, table)
    used = filter(None, map(table.column, (*dataset.spec.keys, *dataset.columns("result"))))
    return checks, [*table.warnings, *warnings], table.taken(used)
