"""Each run's own report, built when it is first opened. Only the last few are kept."""

from __future__ import annotations

import asyncio
import functools
import shutil
from pathlib import Path

from tribo.service import tasks
from tribo.service.pool import Pool
from tribo.service.store import Store

_KEPT = 20


class Reports:
    """None outlives the service, so that a report is always that of the running release."""

    def __init__(self, store: Store, seconds: float):
        self._store, self._pool = store, Pool(size=1, waiting=8, seconds=seconds)
        self._builds: dict[str, asyncio.Task[Path]] = {}  # the one last opened is last

    @functools.cached_property
    def _folder(self) -> Path:
        folder = self._store.cache() / "reports"
        shutil.rmtree(folder, ignore_errors=True)
        return folder

    async def site(self, record: Path) -> Path:
        """The folder of a stored record's site. Requests share a build, which goes on if they give up."""
        build = self._builds.pop(record.stem, None)
        if build is None or (build.done() and (build.exception() or not build.result().is_dir())):
            build = asyncio.create_task(self._build(record))
        self._builds[record.stem] = build
        for old in [name for name, task in self._builds.items() if task.done()][:-_KEPT]:
            del self._builds[old]
            shutil.rmtree(self._folder / old, ignore_errors=True)
        return await asyncio.shield(build)

    async def close(self) -> None:
        for build in self._builds.values():
            build.cancel()
        await asyncio.gather(*self._builds.values(), return_exceptions=True)
        await self._pool.close()

    async def _build(self, record: Path) -> Path:
        out = self._folder / record.stem
        await self._pool.call(tasks.build_report, record, out)
        return out / "site"
