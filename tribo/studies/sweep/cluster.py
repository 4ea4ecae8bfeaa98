"""Batches of a sweep on a Dask cluster."""

from __future__ import annotations

import functools
import pickle
import time
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any

from tribo.errors import InputError, TriboError, extra, quoted
from tribo.harness.records.fingerprint import solver_hashes
from tribo.solvers.catalogue import model_named
from tribo.studies.sweep.plan import Plan
from tribo.studies.sweep.rows import Batch, Layout, Task, solve_batch

_NO_WORKER_SECONDS = 60


def on_cluster(tasks: Iterable[Task], address: str, model: str) -> Iterator[Batch]:
    """Dask runs a lost worker's batches again on the others."""
    with extra("dask"):
        from distributed import Client, KilledWorker
        from distributed.client import FutureCancelledError

    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{quoted(address)} cannot be reached: {error}", field="scheduler") from None
    code = _code(model)
    waiting: deque[Any] = deque()
    threads = 1

    def oldest() -> Batch:
        nonlocal threads
        future, alone_since = waiting.popleft(), time.monotonic()
        while True:
            try:
                batch: Batch = future.result(timeout=1)
                threads = max(1, sum(client.nthreads().values()))
                return batch
            except TimeoutError:
                if client.nthreads():
                    alone_since = time.monotonic()
                elif time.monotonic() - alone_since > _NO_WORKER_SECONDS:
                    raise OSError(f"it has had no worker for {_NO_WORKER_SECONDS} s") from None

    with client:
        try:
            for task in tasks:
                waiting.append(client.submit(pickle.loads, pickle.dumps(_Call(code, task)), pure=False))
                if len(waiting) >= 3 * threads:
                    yield oldest()
            while waiting:
                yield oldest()
        except (KilledWorker, FutureCancelledError, OSError) as error:
            raise TriboError(
                f"the cluster stopped working ({error}); run the same command to resume"
            ) from None
        except ImportError as error:
            cause = f"a worker lacks tribo, or has another release ({error}): install the same on all"
            raise InputError(cause, field="scheduler") from None


class _Call:
    """Unpickling it solves the batch. The scheduler sees only bytes, and so needs no tribo."""

    def __init__(self, code: dict[str, str], task: Task):
        self._arguments = code, *task

    def __reduce__(self) -> tuple[Any, ...]:
        return _checked_batch, self._arguments


@functools.cache
def _code(model: str) -> dict[str, str]:
    return solver_hashes(model_named(model))


def _checked_batch(code: dict[str, str], plan: Plan, layout: Layout, start: int, stop: int) -> Batch:
    """A worker with another release of the solver must not add its rows to this sweep."""
    if _code(plan.design.model.name) != code:
        raise InputError("a worker has other solver code: install the same tribo on all", field="scheduler")
    return solve_batch(plan, layout, start, stop)
