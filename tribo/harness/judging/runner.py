"""Running one dataset or suite against a solver, and gathering pages into a run record."""

from __future__ import annotations

import platform
from collections.abc import Iterable, Sequence
from dataclasses import replace
from importlib import metadata

from tribo.door import Model
from tribo.harness.calling.replay import recorded
from tribo.harness.calling.solver import Caller, Solver
from tribo.harness.datasets.dataset import Dataset
from tribo.harness.judging.answers import judge_output, point_of
from tribo.harness.judging.compare import failed
from tribo.harness.judging.describe import describe
from tribo.harness.judging.diagnose import diagnose
from tribo.harness.judging.suite import Bench, Suite
from tribo.harness.records.check import Check
from tribo.harness.records.fingerprint import harness_hashes
from tribo.harness.records.page import Page
from tribo.harness.records.record import ModelInfo, RunRecord, SolverInfo
from tribo.harness.records.stored import now
from tribo.harness.trust.gaps import gaps
from tribo.harness.trust.origins import set_apart
from tribo.harness.trust.scope import Asking

Outcome = tuple[Page, list[Check]]
_PACKAGES = ("tribo", "numpy", "scipy", "pint", "numba")


def run_page(
    blank: Page,
    model: Model,
    dataset: Dataset | None,
    suite: Suite | None,
    solver: Solver,
    asking: Asking | None = None,
) -> Outcome:
    """Run the dataset and the suite that share a name. Cases that skip the door test only our solvers."""
    call = Caller(solver)
    dataset = asked_of(dataset, asking) if dataset else None
    checks = run_dataset(dataset, call) if dataset else []
    sections = []
    for case in suite.cases if suite else ():
        if suite and (case.door or (call.built_in and not asking)):
            section, found = Bench(suite, case, model, call, dataset, asking).run()
            sections += [section] if found or not asking else []
            checks += found
    checks = diagnose(checks)
    if not call.built_in and (dataset.shipped if dataset else suite and not suite.users):
        checks = without_our_excuses(checks)
    if suite and not call.built_in:
        blank = blank.model_copy(update={"answers": recorded(call.runs)})
    return describe(blank, dataset, suite, sections, checks), checks


def asked_of(dataset: Dataset, asking: Asking | None) -> Dataset:
    """The dataset with only those cells that a scope asks, each held to the scope's accuracy."""
    if asking is None:
        return dataset
    rows = []
    for row in dataset.rows:
        wanted = {n: c for n, c in row.checks.items() if asking.wants(c) and c.verdict != "not-checkable"}
        place = asking.place(row.inputs, row.references) if wanted else None
        asked = {} if place is None else {name: asking.asked(check, place) for name, check in wanted.items()}
        rows.append(replace(row, checks=asked))
    return replace(dataset, rows=tuple(rows))


def without_our_excuses(checks: Sequence[Check]) -> list[Check]:
    """A shipped discrepancy's account is of the built-in solver, and says nothing of another."""
    return [c if c.pinned is None else c.model_copy(update={"finding": ""}) for c in checks]


def run_dataset(dataset: Dataset, call: Caller) -> list[Check]:
    call.prefetch(dataset.model, [row.inputs for row in dataset.rows if row.runnable])
    runs = {row.name: call(dataset.model, row.inputs) for row in dataset.rows if row.runnable}
    offered = {name for run in runs.values() for name in run.outputs}
    checks = []
    for row in dataset.rows:
        points = [point_of(runs[row.name], row.references)] if row.runnable else []
        for check in row.checks.values():
            if check.verdict != "not-checkable":
                run = runs[row.name]
                check = judge_output(check.model_copy(update={"points": points}), run, built_in=call.built_in)
                if check.unanswered and run.state == "solved" and check.output in offered:
                    check = failed(
                        check, f"{check.output} is missing here, though other rows have it", run.stderr
                    )
            checks.append(check)
    return checks


def make_record(
    outcomes: Iterable[Outcome],
    models: Sequence[ModelInfo],
    solver: SolverInfo,
    only: Sequence[str] = (),
    warnings: Sequence[str] = (),
    asking: Asking | None = None,
) -> RunRecord:
    """The record of a run, with its pages in the order of the models and datasets first."""
    rank = {model.name: index for index, model in enumerate(models)}
    ordered = sorted(
        outcomes, key=lambda outcome: (rank[outcome[0].model], not outcome[0].data, outcome[0].name)
    )
    if asking:
        ordered = [outcome for outcome in ordered if outcome[1]]
    checks = set_apart([check for _, found in ordered for check in found])
    warnings = [*warnings, *(f"{page.name}: {text}" for page, _ in ordered for text in page.warnings)]
    if coarse := sum(check.too_coarse for check in checks):
        warnings = [
            *warnings,
            f"references too coarse to show the scope's accuracy, and so not counted: {coarse}",
        ]
    return RunRecord(
        created=now(),
        solver=solver,
        versions={
            "python": platform.python_version(),
            "platform": f"{platform.system()} {platform.machine()}",
        }
        | {name: metadata.version(name) for name in _PACKAGES},
        only=list(only),
        models=list(models),
        harness=harness_hashes(),
        pages=[page for page, _ in ordered],
        checks=checks,
        scope=asking.scope if asking else None,
        gaps=gaps(asking, checks) if asking else [],
        warnings=list(warnings),
    )
