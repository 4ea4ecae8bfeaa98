"""Running one dataset or suite against a solver, and gathering pages into a run record."""

from __future__ import annotations

import platform
from collections.abc import Iterable, Sequence
from importlib import metadata

from tribo.door import Model
from tribo.harness.calling.solver import Caller, NotOffered, Solver, SolverFailed
from tribo.harness.datasets.dataset import Dataset
from tribo.harness.judging.compare import failed, judge, not_checkable
from tribo.harness.judging.describe import describe
from tribo.harness.judging.diagnose import diagnose
from tribo.harness.judging.suite import Bench, Suite
from tribo.harness.records.fingerprint import harness_hashes
from tribo.harness.records.record import Check, ModelInfo, Page, RunRecord, SolverInfo
from tribo.harness.records.stored import now

Outcome = tuple[Page, list[Check]]
_PACKAGES = ("tribo", "numpy", "scipy", "pint", "numba")


def run_page(
    blank: Page, model: Model, dataset: Dataset | None, suite: Suite | None, solver: Solver
) -> Outcome:
    """Run the dataset and the suite that share a name. Cases that skip the door test only our solvers."""
    call = Caller(solver)
    checks = _run_dataset(dataset, call) if dataset else []
    sections = []
    for case in suite.cases if suite else ():
        if suite and (case.door or call.built_in):
            section, found = Bench(suite, case, model, call, dataset).run()
            sections.append(section)
            checks += found
    checks = diagnose(checks)
    return describe(blank, dataset, suite, sections, checks), checks


def _run_dataset(dataset: Dataset, call: Caller) -> list[Check]:
    runs = {row.name: call(dataset.model, row.inputs) for row in dataset.rows if row.runnable}
    points = {name: [run.point] for name, run in runs.items()}
    offered = {name for run in runs.values() for name in run.outputs}
    checks = []
    for row in dataset.rows:
        for check in row.checks.values():
            if check.verdict == "not-checkable":
                checks.append(check)
                continue
            run = runs[row.name]
            check = check.model_copy(update={"points": points[row.name]})
            try:
                result = judge(check, run[str(check.output)], built_in=call.built_in)
                checks.append(failed(result, result.note, run.stderr) if result.verdict == "fail" else result)
            except SolverFailed as error:
                checks.append(failed(check, str(error), error.stderr))
            except NotOffered as error:
                dropped = run.state == "solved" and check.output in offered
                note = f"{check.output} is missing here, though other rows have it"
                checks.append(
                    failed(check, note, run.stderr) if dropped else not_checkable(check, str(error))
                )
    return checks


def make_record(
    outcomes: Iterable[Outcome],
    models: Sequence[ModelInfo],
    solver: SolverInfo,
    only: Sequence[str] = (),
    warnings: Sequence[str] = (),
) -> RunRecord:
    """The record of a run, with its pages in the order of the models and datasets first."""
    rank = {model.name: index for index, model in enumerate(models)}
    ordered = sorted(
        outcomes, key=lambda outcome: (rank[outcome[0].model], not outcome[0].data, outcome[0].name)
    )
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
        checks=[check for _, checks in ordered for check in checks],
        warnings=list(warnings),
    )
