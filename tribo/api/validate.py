"""The main job: check a live solver, or a file of results, and publish the evidence."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from tribo.cases.library import Entry, Library, model_info
from tribo.errors import InputError
from tribo.files import PathLike, read_bytes, sha256
from tribo.harness.calling.solver import BuiltIn
from tribo.harness.datasets.dataset import Dataset
from tribo.harness.datasets.template import template as template_of
from tribo.harness.judging.describe import describe
from tribo.harness.judging.results_file import judge_file
from tribo.harness.judging.runner import Outcome, make_record
from tribo.harness.records.baseline import changes, entries, in_scope, load_baseline
from tribo.harness.records.record import BUILT_IN, RunRecord, SolverInfo
from tribo.report.publish import claim_folder, publish
from tribo.resources import BASELINE
from tribo.solvers.catalogue import MODULES, model_named
from tribo.tables import read_table, write_table
from tribo.tables.sources import MAX_BYTES
from tribo.units import System

__all__ = ["check", "template", "validate"]

Progress = Callable[[int, int, str], None]  # steps done, steps in all, and what is under way
Many = PathLike | Sequence[PathLike]


def validate(
    *,
    only: str | Sequence[str] = (),
    models: str | Sequence[str] = (),
    solver: Callable[[dict[str, Any]], Any] | PathLike | Sequence[str] | None = None,
    solver_files: Many = (),
    timeout: float = 60.0,
    reference: Many = (),
    baseline: PathLike | bool = True,
    out: PathLike | None = None,
    site: bool = True,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> RunRecord:
    """Run datasets and suites against the built-in solvers, or against `solver`.

    `solver` is a function, its name as ``"file.py:function"``, or a command; `timeout` is in seconds for each
    call. `baseline` is a file, False for none, or True for ``out/baseline.json`` or else the one that ships.
    Nothing is written without `out`.
    """
    only, chosen = listed(only), [model_named(name).name for name in listed(models)]
    if solver is not None and not (only or chosen):
        raise InputError("say what the solver solves, with --model or --only", field="solver")
    if solver is None:
        chosen += [support for name in chosen for support in model_named(name).rests_on]
    if out is not None:
        claim_folder(out)
    library = Library(listed(reference))
    work = [e for e in library.select(only, chosen or list(MODULES)) if e.applies(built_in=solver is None)]
    report = progress or (lambda done, total, doing: None)

    outcomes: list[Outcome] = []
    warnings = library.warnings

    def gather(results: Iterator[Outcome]) -> None:
        report(0, len(work) + 1, "starting")
        for outcome in results:
            outcomes.append(outcome)
            report(len(outcomes), len(work) + 1, outcome[0].name)

    if solver is None:
        gather(run_built_in(work, jobs))
        info = BuiltIn.info
    else:
        from tribo.harness.calling.outside import open_solver

        with closing(open_solver(solver, timeout, listed(solver_files))) as outside:
            gather(entry.run(outside) for entry in work)
        info, warnings = outside.info, warnings + outside.warnings
    names = [name for name in MODULES if name in {entry.model for entry in work}]
    infos = [model_info(name, built_in=solver is None) for name in names]
    record = make_record(outcomes, infos, info, only, warnings)
    record = _against_baseline(record.model_copy(update={"all_models": not (only or chosen)}), baseline, out)
    if out is not None:
        report(len(work), len(work) + 1, "writing the report")
        publish(record, out, site=site, jobs=jobs)
    return record


def check(
    dataset: str,
    results: PathLike,
    *,
    sheet: str | None = None,
    reference: Many = (),
    out: PathLike | None = None,
    site: bool = True,
) -> RunRecord:
    """Judge a table of results against a dataset. Nothing is written without `out`."""
    library = Library(listed(reference))
    record = check_content(
        library.dataset(dataset), os.fspath(results), read_bytes(results, MAX_BYTES), sheet
    )
    record = record.model_copy(update={"warnings": library.warnings + record.warnings})
    if out is not None:
        publish(record, out, site=site)
    return record


def check_content(dataset: Dataset, name: str, data: bytes, sheet: str | None = None) -> RunRecord:
    """`check` for a file's content; `name` is only a label."""
    checks, warnings = judge_file(dataset, read_table(name, dataset.spec.columns, sheet=sheet, data=data))
    solver = SolverInfo(kind="file", name=Path(name).name, code={Path(name).name: sha256(data)})
    blank = Entry(dataset.name, dataset.model.name, dataset.spec.title, dataset.folder).fingerprint()
    page = describe(blank, dataset, None, [], checks)
    return make_record(
        [(page, checks)], [model_info(dataset.model.name, built_in=False)], solver, [dataset.name], warnings
    )


def template(
    dataset: str, path: PathLike, *, units: System = "si", reference: Many = (), overwrite: bool = False
) -> None:
    """Write a dataset's inputs, with empty result columns, as CSV or xlsx."""
    write_table(path, *template_of(Library(listed(reference)).dataset(dataset), units), overwrite=overwrite)


def listed(value: Any) -> list[Any]:
    """One name or path, or several, as a list."""
    return [value] if isinstance(value, str | os.PathLike) else list(value)


def run_built_in(work: list[Entry], jobs: int | None) -> Iterator[Outcome]:
    from tribo.parallel import each

    return each(
        Entry.run, [(entry, BuiltIn()) for entry in work], jobs if len(work) > 2 else 1, ordered=False
    )


def _against_baseline(record: RunRecord, choice: PathLike | bool, out: PathLike | None) -> RunRecord:
    if choice is False:
        return record
    beside = [Path(out) / "baseline.json"] if out is not None else []
    for path in [*beside, BASELINE] if choice is True else [Path(choice)]:
        if choice is True and not path.is_file():
            continue
        baseline = load_baseline(path)
        if choice is not True or (baseline.solver == BUILT_IN) == (record.solver.kind == "built-in"):
            failing = {check.id for check in record.checks if check.verdict == "fail"}  # reported already
            found = changes(in_scope(baseline, record), entries(record))
            moved = [change for change in found if change.what != "verdict" or change.id not in failing]
            name = "the one shipped with tribo" if path.resolve() == BASELINE else path.name
            return record.model_copy(update={"baseline": name, "changes": moved})
    return record
