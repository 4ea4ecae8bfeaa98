"""Solving on a Dask cluster."""

from __future__ import annotations

import functools
import pickle
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from tribo.errors import InputError, TriboError, extra, quoted
from tribo.harness.records.fingerprint import solver_hashes
from tribo.solvers.catalogue import model_named

Value = TypeVar("Value")
_NO_WORKER_SECONDS = 60


def on_cluster(
    function: Callable[..., Value], tasks: Iterable[tuple[Any, ...]], address: str, model: str
) -> Iterator[Value]:
    """``function(*task)`` for each task, in order. Dask runs a lost worker's tasks again on the others."""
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

    def oldest() -> Value:
        nonlocal threads
        future, alone_since = waiting.popleft(), time.monotonic()
        while True:
            try:
                result: Value = future.result(timeout=1)
                threads = max(1, sum(client.nthreads().values()))
                return result
            except TimeoutError:
                if client.nthreads():
                    alone_since = time.monotonic()
                elif time.monotonic() - alone_since > _NO_WORKER_SECONDS:
                    raise OSError(f"it has had no worker for {_NO_WORKER_SECONDS} s") from None

    with client:
        try:
            for task in tasks:
                waiting.append(
                    client.submit(pickle.loads, pickle.dumps(_Call(model, code, function, task)), pure=False)
                )
                if len(waiting) >= 3 * threads:
                    yield oldest()
            while waiting:
                yield oldest()
        except (KilledWorker, FutureCancelledError, OSError) as error:
            raise TriboError(f"the cluster stopped working ({error}); run the same command again") from None
        except ImportError as error:
            cause = f"a worker lacks tribo, or has another release ({error}): install the same on all"
            raise InputError(cause, field="scheduler") from None


class _Call:
    """Unpickling it runs the task. The scheduler sees only bytes, and so needs no tribo."""

    def __init__(self, *arguments: Any):
        self._arguments = arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return _checked, self._arguments


@functools.cache
def _code(model: str) -> dict[str, str]:
    return solver_hashes(model_named(model))


def _checked(
    model: str, code: dict[str, str], function: Callable[..., Value], task: tuple[Any, ...]
) -> Value:
    """A worker with another release of the solver must not add its results to these."""
    if _code(model) != code:
        raise InputError("a worker has other solver code: install the same tribo on all", field="scheduler")
    return function(*task)
