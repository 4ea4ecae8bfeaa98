"""Validation runs that the service starts: one at a time, each a `tribo validate` of its own."""

from __future__ import annotations

import asyncio
import contextlib
import os
import secrets
import signal
import sys
import tempfile
from pathlib import Path
from typing import Any

from fastapi import HTTPException

from tribo.errors import TriboError
from tribo.harness.records.record import load_record
from tribo.service.settings import Settings
from tribo.service.store import Receipt, Store

_REMEMBERED = 1000


class Jobs:
    """A job's state is in memory; its record, once it has one, is in the store."""

    def __init__(self, settings: Settings, store: Store):
        self._settings, self._store = settings, store
        self._turn = asyncio.Lock()
        self._tasks: set[asyncio.Task[None]] = set()
        self.states: dict[str, dict[str, Any]] = {}

    def start(self, options: list[str], sender: str) -> dict[str, Any]:
        """`options` narrow the run; a whole run also rebuilds the site."""
        if len(self._tasks) >= self._settings.max_queued_runs:
            raise HTTPException(429, f"{len(self._tasks)} runs are queued already, which is the limit")
        job_id = secrets.token_hex(8)
        state = self.states[job_id] = {"id": job_id, "state": "queued", "run": None, "error": None}
        if len(self.states) > _REMEMBERED:
            del self.states[next(iter(self.states))]
        task = asyncio.create_task(self._run(state, options, Receipt(sender=sender, how="validated")))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return state

    async def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    async def _run(self, state: dict[str, Any], options: list[str], receipt: Receipt) -> None:
        async with self._turn:
            state["state"] = "running"
            try:
                with tempfile.TemporaryDirectory() as scratch:
                    out = Path(scratch) if options else self._settings.reports
                    await self._validate([*options, "--no-site"] if options else [], out)
                    state["run"] = await asyncio.to_thread(
                        lambda: self._store.add(load_record(out / "run.json"), receipt)
                    )
                state["state"] = "done"
            except (TriboError, OSError) as error:
                state.update(state="failed", error=str(error))

    async def _validate(self, options: list[str], out: Path) -> None:
        settings = self._settings
        options = [
            *options,
            f"--out={out}",
            "--json",
            "--no-project",  # a tribo.toml here could name a solver to run
            *(f"--reference={folder}" for folder in settings.reference),
        ]
        if (baseline := settings.reports / "baseline.json").is_file():
            options.append(f"--baseline={baseline}")
        pipe = asyncio.subprocess.PIPE
        process = await asyncio.create_subprocess_exec(
            sys.executable,
            "-P",
            "-m",
            "tribo",
            "validate",
            *options,
            stdout=pipe,
            stderr=pipe,
            start_new_session=True,
        )
        try:
            document, errors = await asyncio.wait_for(process.communicate(), settings.run_seconds)
        except TimeoutError:
            raise TriboError(f"stopped at the time limit of {settings.run_seconds:g} s") from None
        finally:
            with contextlib.suppress(OSError):
                process.kill() if sys.platform == "win32" else os.killpg(process.pid, signal.SIGKILL)
            await process.wait()
        if not document:  # then any run.json there is an earlier run's
            raise TriboError(
                errors.decode(errors="replace").strip().rpartition("\n")[2] or "the run ended early"
            )
