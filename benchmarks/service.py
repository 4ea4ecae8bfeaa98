"""How the service's history grows with the number of stored runs, in CPU time."""

from __future__ import annotations

import os
import shutil
import tempfile
import time
from pathlib import Path
from typing import Any

import tribo
from benchmarks.common import Ratio
from tribo.harness.records.record import RunRecord
from tribo.resources import REFERENCE
from tribo.service.settings import Settings
from tribo.service.store import Receipt, Store

_LIST = "/api/runs"
_CLOCK = time.perf_counter if os.name == "nt" else time.process_time  # Windows counts CPU in 16 ms steps


def run() -> list[Ratio]:
    record = tribo.check("squeeze-film-axial", REFERENCE / "squeeze-film-axial" / "table.csv")
    with tempfile.TemporaryDirectory() as scratch:
        small, large = (_times(Path(scratch, str(size)), record, size) for size in (200, 2000))
    return [
        Ratio(
            f"service, ten times the runs: {name}",
            large[name] / small[name],
            f"200 and 2000 runs: {1e3 * small[name]:.3g} ms, {1e3 * large[name]:.3g} ms",
            at_most=3,
        )
        for name in small
    ]


def _times(folder: Path, record: RunRecord, size: int) -> dict[str, float]:
    from fastapi.testclient import TestClient

    from tribo.service.app import create_app

    store, settings = Store(folder), Settings(records=folder, reports=folder, allowed_signers=folder)
    for number in range(size):
        store.add(record, Receipt(sender=f"ci-{number % 4}"))

    def started() -> Any:
        return TestClient(create_app(settings), "http://127.0.0.1")

    def first(*, indexed: bool) -> float:
        if not indexed:
            shutil.rmtree(store.cache())
        with started() as client:
            return _seconds(client, _LIST)

    times = {"first listing, with no index": min(first(indexed=False) for _ in range(2))}
    with started() as client:
        assert client.get(f"{_LIST}?model=squeeze-film").json()["total"] == size
        time.sleep(3)  # while its folder is newer than this, the service lists the files at each request
        for name, path in (
            ("listing", _LIST),
            ("listing with filters", f"{_LIST}?sender=ci-1&model=squeeze-film&limit=20"),
            ("errors over time", "/api/errors"),
        ):
            times[name] = min(_seconds(client, path) for _ in range(30))
        times["listing just after a new run"] = min(
            _seconds(client, _LIST) for _ in range(10) if store.add(record)
        )
    return times | {"first listing after a restart": min(first(indexed=True) for _ in range(3))}


def _seconds(client: Any, path: str) -> float:
    start = _CLOCK()
    client.get(path).raise_for_status()
    return _CLOCK() - start
