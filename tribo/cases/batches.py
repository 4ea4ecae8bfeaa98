"""Running pages on the built-in solvers, spread over the cores."""

from __future__ import annotations

import gc
import math
import multiprocessing
from collections.abc import Iterator, Sequence

from tribo.cases.library import LibraryEntry
from tribo.harness.answering.live import ask
from tribo.harness.calling.solver import BuiltInSolver
from tribo.harness.judging.judge import JudgedPage, judge_page
from tribo.parallel import DEFAULT_MOST, each, release_workers, workers

# These come while the batches are long, so that each stays in one process: the gear loads numba, the seal
# takes the most memory, and the pad's pages share their dearest designs.
_FIRST = ("gear", "face-seal", "spherical-pad")


def run_built_in(work: Sequence[LibraryEntry], jobs: int | None) -> Iterator[JudgedPage]:
    """Each page is planned in the process that answers it, as a rehearsal is most of its work."""
    count = workers(jobs, DEFAULT_MOST) if len(work) > 2 else 1
    if count == 1:
        solver = BuiltInSolver()
        yield from (_judged(entry, solver) for entry in work)
        return
    for outcomes in each(_run, [(batch,) for batch in batches(work, count)], count, ordered=False):
        yield from outcomes
    release_workers()


def batches(work: Sequence[LibraryEntry], count: int) -> Iterator[list[LibraryEntry]]:
    """Pages of one model go together, as they share imports and designs.

    The batches shrink towards the end, so that `count` workers finish together.
    """
    models = list(dict.fromkeys([*_FIRST, *(entry.model for entry in work)]))
    left = sorted(work, key=lambda entry: models.index(entry.model))
    while left:
        batch = [
            entry for entry in left[: math.ceil(len(left) / (2.5 * count))] if entry.model == left[0].model
        ]
        left = left[len(batch) :]
        yield batch


def _run(batch: list[LibraryEntry]) -> list[JudgedPage]:
    if multiprocessing.parent_process():  # as the command does for its own process
        gc.set_threshold(50_000)
    solver = BuiltInSolver()
    return [_judged(entry, solver) for entry in batch]


def _judged(entry: LibraryEntry, solver: BuiltInSolver) -> JudgedPage:
    plan = entry.plan("built-in", None, solver)
    return judge_page(plan, ask(plan, solver))
