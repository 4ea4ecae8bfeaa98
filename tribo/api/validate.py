"""The main job: check a live solver, and publish the evidence."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from tribo.cases.batches import run_built_in
from tribo.cases.explanations import judged
from tribo.cases.library import Library, LibraryEntry
from tribo.cases.planning import draw, make_plan, own_reference
from tribo.errors import InputError, located
from tribo.files import PathLike, listed
from tribo.harness.answering.live import ask
from tribo.harness.calling.solver import BuiltInSolver
from tribo.harness.calling.solver_file import model_of
from tribo.harness.judging.judge import JudgedPage, make_record
from tribo.harness.planning.plan import Plan, Respondent
from tribo.harness.records.baseline import Baseline, is_shipped, load_baseline, moved_since
from tribo.harness.records.plan import Drawn
from tribo.harness.records.record import BUILT_IN, RunRecord
from tribo.harness.records.scope import Scope
from tribo.harness.records.stored import MAX_JSON_BYTES
from tribo.harness.trust.scope_file import read_scope
from tribo.report.publish import publish, reporting_to
from tribo.resources import BASELINE, REFERENCE

__all__ = ["validate"]

Progress = Callable[[int, int, str], None]  # steps done, steps in all, and what is under way
_RESULT_BYTES, _GROUP_BYTES = 250, 30  # that its result, and each group of its place, add to a check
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
    scope: PathLike | Scope | None = None,
    seed: int = 0,
) -> RunRecord:
    """Check a solver against the datasets and suites, or against a scope's plan.

    Args:
        only: The names of the datasets or suites to run; by default all.
        models: The models to check; by default those of the scope or the solver file, or else all.
        solver: A function, its name as ``"file.py:function"``, a command or a solver file; by default
            tribo's.
        solver_files: More files or folders to hash as part of it.
        timeout: Seconds allowed for each call of your solver.
        reference: Folders of your own models and datasets.
        baseline: A file; False for none; or True for ``out/baseline.json``, or else the one that ships.
        out: The folder for the record and the report. Nothing is written without it.
        site: Whether to build the site too.
        jobs: Calls at once; by default one for each core, but one for your own solver.
        progress: Called with the steps done, the steps in all, and what is under way.
        scope: A scope file's path.
        seed: Chooses the scope's drawn cases.

    Returns:
        The `RunRecord`. A failed check raises nothing: read its `outcome`.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> import tribo
        >>> tribo.validate(only="oil-table").outcome
        'passed'
    """
    with reporting_to(out):
        return validate_plan(
            Library(listed(reference)), listed(only), listed(models), solver, listed(solver_files), timeout,
            baseline, out, site, jobs, progress, scope, seed,
        )  # fmt: skip


def validate_plan(
    library: Library,
    only: list[str],
    models: list[str],
    solver: Any,
    solver_files: list[PathLike],
    timeout: float,
    baseline: PathLike | bool = False,
    out: PathLike | None = None,
    site: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
    scope: PathLike | Scope | None = None,
    cases: int | Drawn | None = 0,
) -> RunRecord:
    """`validate`, where `cases` is a seed, or the cases that an earlier run drew, or None to draw none."""
    built_in = solver is None
    if cases is not None and not isinstance(cases, Drawn) and (type(cases) is not int or cases < 0):
        raise InputError("must be a whole number, from 0", field="seed")
    asked = scope_of(scope, library)
    chosen = _models(library, models, asked, _model_of(solver, library))
    if not built_in and not (only or chosen):
        raise InputError("say what the solver solves, with --scope, --model or --only", field="solver")
    if built_in and not asked:
        chosen += [support for name in chosen for support in library.model(name).rests_on]
    work = library.work(only, chosen, built_in=built_in, scoped=asked is not None)
    if out is not None:
        _require_storable(library, work)
    report = progress or (lambda done, total, doing: None)
    report(0, len(work) + 1, "planning")
    pages: list[JudgedPage] = []

    def planned(respondent: Respondent, ours: BuiltInSolver | None = None) -> Plan:
        drawing = functools.partial(report, 0, len(work) + 1)
        drawn = draw(library, asked, cases, jobs, drawing) if isinstance(cases, int) else cases
        return make_plan(library, work, respondent, asked, only, drawn=drawn, ours=ours)

    def gather(results: Iterator[JudgedPage]) -> None:
        for page in results:
            pages.append(page)
            report(min(len(pages), len(work)), len(work) + 1, page.page.name)

    if solver is None:
        ours = BuiltInSolver()
        info, warnings = ours.info, []
        if asked or any(library.demands(entry.model) for entry in work):
            plan = planned("built-in", ours)
            gather(judged(page, ask(page, ours)) for page in plan.pages)
        else:
            plan = Plan([])
            gather(run_built_in(work, jobs))
    else:
        from tribo.harness.calling.outside import open_solver
        from tribo.harness.calling.posing import PosedSolver

        opened = open_solver(solver, timeout, solver_files, jobs=jobs, models=library.model, trace=True)
        with closing(opened):
            plan, posed = planned("outside"), PosedSolver(opened, asked.outputs) if asked else opened
            # A law's calls must follow each other, so no other page is asked at the same time.
            gather(
                opened.each(
                    lambda page: judged(page, ask(page, posed)), [p for p in plan.pages if not p.laws]
                )
            )
            gather(judged(page, ask(page, posed)) for page in plan.pages if page.laws)
        info, warnings = opened.info, opened.warnings
    plan.gaps += own_reference(plan, info)
    read = [*info.code, *(path for path in (scope, baseline) if isinstance(path, str | os.PathLike))]
    work = [entry for entry in work if entry.applies(built_in=built_in)]
    checked = {asked.model} if asked else {entry.model for entry in work}
    names = [name for name in library.model_names if name in checked]
    infos = [library.info(name, built_in=built_in) for name in names]
    warnings = library.warnings_besides(read) + _not_run(only, work) + warnings
    record = make_record(plan, pages, infos, info, only, warnings)
    record = against_baseline(record.model_copy(update={"all_models": not (only or chosen)}), baseline, out)
    if out is not None:
        report(len(work), len(work) + 1, "writing the report")
        publish(record, out, site=site)
    return record


def _require_storable(library: Library, work: Sequence[LibraryEntry]) -> None:
    """A record that no command could read again is refused before the work."""
    size = 0.0
    for entry in (entry for entry in work if entry.folder and not entry.folder.is_relative_to(REFERENCE)):
        checks = [check for row in library.dataset(entry.name).rows for check in row.checks.values()]
        sample = [len(check.model_dump_json(exclude_none=True)) for check in checks[:: len(checks) // 50 + 1]]
        groups = _GROUP_BYTES * len(library.model(entry.model).groups)
        size += len(checks) * (max(sample, default=0) + _RESULT_BYTES + groups)
        if size > MAX_JSON_BYTES:
            raise InputError(
                f"would take the run's record past the limit of {MAX_JSON_BYTES / 1e6:g} MB, with its "
                f"{len(checks)} values: keep fewer rows, or run it in parts",
                file=entry.folder,
            )


def scope_folders(scopes: Sequence[Path], out: Path, reference: Many) -> list[tuple[Path | None, Path]]:
    """Where each scope's report goes: `out`, or with several, a folder there named after its file.

    A mistake in any of them is refused before the first is run.
    """
    if not scopes[1:]:
        return [(scopes[0] if scopes else None, out)]
    library, folders = Library(listed(reference)), dict[str, Path]()
    for scope in scopes:
        scope_of(scope, library)
        name = scope.stem + "-scope" * (scope.stem.lower() in ("site", "pages"))
        if name.lower() in map(str.lower, folders):
            name = f"{scope.resolve().parent.name}-{name}"
        if name.lower() in map(str.lower, folders) or any(scope.samefile(one) for one in folders.values()):
            raise InputError("is given twice, or has the name of another scope", file=scope)
        folders[name] = scope
    return [(scope, out / name) for name, scope in folders.items()]


def scope_of(scope: PathLike | Scope | None, library: Library) -> Scope | None:
    return scope if scope is None or isinstance(scope, Scope) else read_scope(scope, library.model)


def against_baseline(record: RunRecord, choice: PathLike | bool, out: PathLike | None) -> RunRecord:
    """The record, with what moved since the baseline that `choice` means."""
    if choice is False:
        return record
    found = _usual_baseline(record, out) if choice is True else (Path(choice), load_baseline(choice))
    if found is None:
        return record
    path, baseline = found
    failing = {check.id for check in record.checks if check.verdict == "fail"}  # reported already
    moved = [c for c in moved_since(baseline, record) if c.what != "verdict" or c.id not in failing]
    name = "the one shipped with tribo" if is_shipped(path) else path.name
    return record.model_copy(update={"baseline": name, "changes": moved})


def _usual_baseline(record: RunRecord, out: PathLike | None) -> tuple[Path, Baseline] | None:
    """The one beside the report, or else ours; but never one of the other kind of solver."""
    built_in = record.solver.kind == "built-in"
    for path in [*([] if out is None else [Path(out) / "baseline.json"]), BASELINE]:
        if not path.is_file() or (is_shipped(path) and (record.scope or not built_in)):
            continue
        baseline = load_baseline(path)
        if (baseline.solver == BUILT_IN) == built_in:
            return path, baseline
    return None


def _not_run(only: Sequence[str], work: Sequence[LibraryEntry]) -> list[str]:
    skipped = [name for name in only if name not in {entry.name for entry in work}]
    return [f"{name} was not run: it checks only the built-in solver" for name in skipped]


def _model_of(solver: Any, library: Library) -> str | None:
    """The model that a solver file names. A mistake in that name is the file's."""
    if (name := model_of(solver)) is None:
        return None
    with located(file=solver):
        return library.model(name).name


def _models(library: Library, given: list[str], scope: Scope | None, solved: str | None) -> list[str]:
    """The models asked for. A scope and a solver file each name one, and all must then agree."""
    chosen = [library.model(name).name for name in given]
    for source, name in (("scope", scope and scope.model), ("solver", solved)):
        if name:
            own = library.model(name).name
            if others := [other for other in chosen if other != own]:
                raise InputError(f"is for {own}, but {others[0]} is asked for", field=source)
            chosen = [own]
    return chosen
