"""Work spread over this machine's cores."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from tribo.errors import InputError

Item = TypeVar("Item")
Value = TypeVar("Value")
MAX_JOBS = 1024
_AHEAD = 16  # items for each thread, so that one slow call does not leave the others idle
_WORTH_PROCESSES = 5.0  # seconds of work
DEFAULT_MOST = 8  # each process holds its own numpy, scipy and matplotlib


def workers(jobs: int | None, most: int = MAX_JOBS) -> int:
    """The number of processes: `jobs`, or else one for each core up to `most`."""
    if jobs is None:
        import joblib

        return min(int(joblib.cpu_count()), most)
    if not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"must be from 1 to {MAX_JOBS}", field="jobs")
    return jobs


def each(
    function: Callable[..., Value],
    calls: Iterable[tuple[Any, ...]],
    jobs: int | None,
    *,
    ordered: bool = True,
) -> Iterator[Value]:
    """``function(*call)`` for each call, drawing on `calls` only as workers come free."""
    count = workers(jobs, DEFAULT_MOST)
    if count == 1:
        return (function(*call) for call in calls)
    import joblib

    # The pool replaces a worker whose memory has grown, as loading numba makes it, and loses no work by that.
    warnings.filterwarnings("ignore", "A worker stopped while some jobs were given")
    with joblib.parallel_config(
        "loky", inner_max_num_threads=1, initializer=_follow, initargs=(os.getpid(),)
    ):
        pool = joblib.Parallel(
            count, return_as="generator" if ordered else "generator_unordered", batch_size=1
        )
        return pool(joblib.delayed(function)(*call) for call in calls)


class AdaptivePool:
    """Runs calls in order: here while that is quick, and on `jobs` cores once the work proves slow."""

    def __init__(self, jobs: int | None):
        self._jobs, self._slow, self._seconds, self._calls = jobs, False, 0.0, 0
        if jobs is not None:
            workers(jobs)

    def __call__(self, function: Callable[..., Value], calls: Sequence[tuple[Any, ...]]) -> Iterator[Value]:
        for done, call in enumerate(calls):
            if self._slow:
                yield from each(function, calls[done:], self._jobs)
                return
            began = time.perf_counter()
            result = function(*call)
            # The first calls also load libraries, and so say nothing of the rest.
            self._seconds += (time.perf_counter() - began) * (self._calls > 0)
            self._calls += 1
            left = self._seconds / self._calls * (len(calls) - done - 1)
            self._slow = self._jobs != 1 and self._calls > 3 and left > _WORTH_PROCESSES
            yield result


def release_workers() -> None:
    """End the idle processes of `each`, which would hold their memory for minutes."""
    if "joblib" in sys.modules:
        from joblib.externals.loky import get_reusable_executor

        get_reusable_executor(reuse=True).shutdown(wait=True)


def _follow(parent: int) -> None:
    """In a worker: end it when the process that started it has gone, however that died."""

    def watch() -> None:
        import psutil

        with contextlib.suppress(psutil.Error):
            owner = psutil.Process(parent)
            while owner.is_running() and owner.status() != psutil.STATUS_ZOMBIE:
                time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def on_threads(function: Callable[[Item], Value], items: Iterable[Item], jobs: int) -> Iterator[Value]:
    """`function` of each item, in order, for work that waits on other processes."""
    if jobs == 1:
        yield from map(function, items)
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    pool, waiting = ThreadPoolExecutor(jobs), deque[Future[Value]]()
    try:
        for item in items:
            waiting.append(pool.submit(function, item))
            if len(waiting) > _AHEAD * jobs:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)  # after Ctrl-C, the caller ends those processes
