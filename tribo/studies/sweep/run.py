"""Running a sweep here, on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

import csv
import math
import tempfile
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from tribo.errors import InputError
from tribo.files import PathLike, listed, refuse_existing, sha256
from tribo.parallel import each, workers
from tribo.studies.cluster import on_cluster
from tribo.studies.design import DesignSource, read_design
from tribo.studies.evidence import BuiltInEvidence, SolverEvidence
from tribo.studies.opening import open_evidence
from tribo.studies.origin import stamp_of
from tribo.studies.sweep.plan import SweepPlan, make_plan
from tribo.studies.sweep.results_file import ResultsFile, open_results
from tribo.studies.sweep.rows import Batch, ColumnUnit, RowLayout, Task, make_layout, one_by_one, solve_batch
from tribo.studies.vary import Vary
from tribo.tables import write_sheets
from tribo.units import System

if TYPE_CHECKING:
    import pandas as pd

    from tribo.harness.calling.outside import SolverSource

_BATCH_SECONDS = 0.25  # long beside the cost of sending a batch, short beside a person's patience
_WORTH_WORKERS = 3.0  # seconds of work left, below which starting processes costs more than it saves
_MAX_BATCH = 5000
_MOST_IN_A_WORKBOOK = 200_000


@dataclass(frozen=True)
class SweepSummary:
    plan: SweepPlan
    layout: RowLayout
    resumed: int
    solved: int


def sweep(
    design: DesignSource,
    vary: Vary = (),
    *,
    designs: PathLike | None = None,
    out: PathLike | None = None,
    units: System = "si",
    jobs: int | None = None,
    scheduler: str | None = None,
    overwrite: bool = False,
    sheet: str | None = None,
    block: int | None = None,
    encoding: str | None = None,
    solver: SolverSource | None = None,
    run: PathLike | None = None,
    timeout: float = 60.0,
    reference: PathLike | Sequence[PathLike] = (),
) -> pd.DataFrame:
    """Solve a design at every combination of `vary`, for every row of the table `designs`.

    Args:
        design: An input file's path, or a mapping with the same keys.
        vary: Maps an input to ``"FROM:TO:COUNT"`` with units, or to a list or array of quantities.
        designs: A table whose columns are inputs.
        out: A .csv or .xlsx file to which results stream. The same call resumes an interrupted sweep.
        units: "si" or "us".
        jobs: Processes; by default one for each core, but one for your own solver.
        scheduler: The address of a Dask scheduler to solve on.
        overwrite: Whether to replace a file that is of another sweep.
        sheet, block, encoding: Which sheet, which table on it, and which code page, where that is in doubt.
        solver, run: Your own solver, and the run from which its standing comes, as for `solve`.
        timeout, reference: As for `validate`.

    Returns:
        A pandas DataFrame with units in its headings, and a `standing`, `status` and `message` for each
            point. A point with no answer raises nothing.

    Raises:
        InputError: For a mistake in what is given; it names the file, field and cause.

    Example:
        >>> import tribo
        >>> oil = {"model": "oil", "oil": "ISO VG 46", "temperature": "60 degC"}
        >>> list(tribo.sweep(oil, {"temperature": "40 degC:80 degC:2"})["status"])
        ['ok', 'ok']
    """
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(out) if out is not None else Path(scratch) / "sweep.csv"
        read = read_design(design, reference=listed(reference))
        plan = make_plan(read, vary, designs, sheet=sheet, block=block, encoding=encoding)
        for message in plan.warnings:
            warnings.warn(message, stacklevel=2)
        with open_evidence(
            read.model, solver, run=run, timeout=timeout, jobs=jobs, reference=listed(reference)
        ) as evidence:
            run_sweep(plan, path, units, evidence, jobs=jobs, scheduler=scheduler, overwrite=overwrite)
        return read_results(streamed_to(path))


def read_results(path: Path, columns: list[str] | None = None) -> pd.DataFrame:
    import pandas as pd

    texts = dict.fromkeys(("label", "standing", "signoff", "status", "message"), str)
    frame = pd.read_csv(path, usecols=columns, dtype=texts, keep_default_na=False, na_values=[""])
    return frame.fillna({name: "" for name in texts if name in frame})


def run_sweep(
    plan: SweepPlan,
    path: Path,
    system: System,
    evidence: SolverEvidence | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    overwrite: bool = False,
    progress: Callable[[int, int, str], None] = lambda done, total, doing: None,
) -> SweepSummary:
    """Stream the results to `path`, in the order of the points."""
    model, total = plan.design.model, len(plan)
    evidence = evidence or BuiltInEvidence(model)
    only_here = not evidence.portable
    if scheduler and only_here:
        cause = "runs only tribo's own solvers, without --require-signoff or your own datasets"
        raise InputError(cause, field="scheduler")
    layout, code = make_layout(plan, system, signed=evidence.signoff_required), evidence.fingerprint
    jobs = None if jobs is None else workers(jobs)  # counting the cores is slow, and waits until it pays
    fingerprint = sha256(
        repr(
            (
                model.name,
                sorted(plan.design.values.items()),
                plan.axes,
                plan.designs,
                plan.labels,
                system,
                code,
                *plan.remarks,
            )
        )
    )
    stream = streamed_to(path)
    if stream != path:
        refuse_existing(path, overwrite=overwrite)
        if total > _MOST_IN_A_WORKBOOK:
            raise InputError(f"holds at most {_MOST_IN_A_WORKBOOK} points: write a .csv file", file=path)
    with open_results(stream, layout, fingerprint, overwrite=overwrite) as sheet:
        resumed, layout = sheet.done, sheet.layout
        _require_same_rows(sheet, plan, evidence, path)
        pace = _Pace(total, resumed)
        tasks = ((plan.part(start, stop), layout, start, stop) for start, stop in pace.ranges())
        if only_here:
            batches = one_by_one(plan, layout, evidence, resumed, total)
        else:
            batches = (
                on_cluster(solve_batch, tasks, scheduler, model.name)
                if scheduler
                else _here(tasks, pace, jobs)
            )
        for batch in batches:
            sheet.append(batch)
            pace.note(batch)
            failed = sheet.done - sheet.solved
            progress(sheet.done, total, f"points, {failed} failed" if failed else "points")
    if stream != path:
        _to_workbook(stream, path, stamp_of(plan.design), overwrite=overwrite)
    return SweepSummary(plan, layout, resumed, sheet.solved)


def streamed_to(path: Path) -> Path:
    """The CSV file that grows as results come. A workbook is made from a hidden one, at the end."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("must end in .csv or .xlsx", file=path)
    return path if path.suffix.lower() == ".csv" else path.with_name(f".{path.name}.csv")


def _to_workbook(stream: Path, path: Path, stamp: str, *, overwrite: bool) -> None:
    frame = read_results(stream)
    rows = (
        [cell if isinstance(cell, str) else float(cell) for cell in row]
        for row in frame.itertuples(index=False)
    )
    write_sheets(path, {"results": (list(frame), rows), "from": (["design"], [[stamp]])}, overwrite=overwrite)


def _require_same_rows(kept: ResultsFile, plan: SweepPlan, evidence: SolverEvidence, path: Path) -> None:
    """A solver's data or a model's default may have changed unseen, so kept rows are solved again first."""
    layout = kept.layout
    for index, cells in kept.kept_rows().items():
        again = next(csv.reader([next(one_by_one(plan, layout, evidence, index, index + 1)).text]))
        for column in layout.outputs:
            then, now = (row[layout.headings.index(column.heading)] for row in (cells, again))
            if then != now and not (
                then
                and now
                and math.isclose(float(then), float(now), rel_tol=1e-6, abs_tol=_noise(layout, cells, column))
            ):
                raise InputError(
                    f"is from a solver or a model that has since changed: at point {index + 1}, "
                    f"{column.heading} was {then or 'empty'} and is {now or 'empty'}. It is left as it is; "
                    "choose another name, or give --overwrite",
                    file=path,
                )


def _noise(layout: RowLayout, cells: Sequence[str], column: ColumnUnit) -> float:
    """A millionth of the row's largest output of that kind: a value that should be zero is only rounding."""
    alike = (
        cells[layout.headings.index(c.heading)] for c in layout.outputs if c.kind == column.kind and c.unit
    )
    return max(1e-12, 1e-6 * max((abs(float(cell)) for cell in alike if cell), default=0.0))


class _Pace:
    """Sizes batches by the speed of those before."""

    def __init__(self, total: int, done: int):
        self.total, self.next, self.size, self.seconds_left, self.workers = total, done, 1, 0.0, 1

    def ranges(self) -> Iterator[tuple[int, int]]:
        while self.next < self.total:
            share = -(-(self.total - self.next) // (2 * self.workers))  # so that the workers finish together
            start, self.next = self.next, self.next + min(self.size, share)
            yield start, self.next

    def note(self, batch: Batch) -> None:
        each_point = max(batch.seconds / batch.points, 1e-7)
        self.size = max(1, min(int(_BATCH_SECONDS / each_point), 4 * batch.points, _MAX_BATCH))
        self.seconds_left = each_point * (self.total - self.next)


def _here(tasks: Iterator[Task], pace: _Pace, jobs: int | None) -> Iterator[Batch]:
    """Start in this process, which also fills any compiler's cache once, and spread out if that pays."""
    for number, task in enumerate(tasks):
        yield solve_batch(*task)
        if number >= 2 and pace.seconds_left > _WORTH_WORKERS and (processes := workers(jobs)) > 1:
            pace.workers = processes
            yield from each(solve_batch, tasks, processes)
