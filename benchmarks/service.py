"""How the service's history grows with the number of stored runs."""

from __future__ import annotations

import functools
import tempfile
import time
from pathlib import Path

import tribo
from benchmarks.common import Ratio, best_time
from tribo.resources import REFERENCE

_SIZES = (200, 2000)
_REQUESTS = {
    "listing": "/api/runs",
    "listing with filters": "/api/runs?sender=ci-1&model=squeeze-film&limit=20",
    "errors over time": "/api/errors",
}


def run() -> list[Ratio]:
    from fastapi.testclient import TestClient

    from tribo.service.app import create_app
    from tribo.service.settings import Settings
    from tribo.service.store import Receipt, Store

    record = tribo.check("squeeze-film-axial", REFERENCE / "squeeze-film-axial" / "table.csv")
    times: dict[str, list[float]] = {}
    for size in _SIZES:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            store, settings = Store(folder), Settings(records=folder, reports=folder, allowed_signers=folder)

            def restart() -> float:
                app = create_app(settings)  # noqa: B023
                start = time.perf_counter()
                with TestClient(app, "http://127.0.0.1") as client:
                    client.get("/api/runs").raise_for_status()
                    return time.perf_counter() - start

            for number in range(size):
                store.add(record, Receipt(sender=f"ci-{number % 4}"))
            with TestClient(create_app(settings), "http://127.0.0.1") as client:
                assert client.get("/api/runs").json()["total"] == size
                for name, path in _REQUESTS.items():
                    times.setdefault(name, []).append(best_time(functools.partial(client.get, path), 30))
                after = []
                for _ in range(10):
                    store.add(record)
                    start = time.perf_counter()
                    client.get("/api/runs")
                    after.append(time.perf_counter() - start)
                times.setdefault("listing just after a new run", []).append(min(after))
            times.setdefault("first listing after a restart", []).append(min(restart() for _ in range(5)))
    return [
        Ratio(
            f"service, ten times the runs: {name}",
            large / small,
            f"200 and 2000 runs: {1e3 * small:.3g} ms, {1e3 * large:.3g} ms",
            at_most=3,
        )
        for name, (small, large) in times.items()
    ]
