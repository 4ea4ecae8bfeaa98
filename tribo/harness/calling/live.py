"""An outside solver at work: its channels, shared among threads, and what its replies amount to."""

from __future__ import annotations

import dataclasses
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Literal

from tribo.errors import quoted, suggestion
from tribo.harness.calling.channels import Channel
from tribo.harness.calling.deck import Deck
from tribo.harness.calling.opt_in import OptInProbe
from tribo.harness.calling.protocol import read_reply, request
from tribo.harness.calling.renaming import Renaming
from tribo.harness.calling.solver import NotOffered, Run, Solver
from tribo.harness.calling.watch import Watch
from tribo.harness.records.record import SolverInfo
from tribo.model import Model

_MOST_WARNINGS = 20


class OutsideSolver(Solver):
    """Threads may call it; at most `jobs` calls are under way at once. Close it when the run is over."""

    connect: Callable[[], Channel]

    def __init__(
        self, kind: Literal["python", "executable"], name: str, timeout: float, jobs: int, watch: Watch
    ):
        self.timeout, self.jobs, self.watch = timeout, jobs, watch
        self.warnings: list[str] = []
        self.renaming: Renaming | None = None
        self.deck: Deck | None = None
        self.described: dict[str, Any] = {"kind": kind, "name": name}
        self._idle: list[Channel] = []
        self._busy: list[Channel] = []
        self._closed = False
        self._probing = OptInProbe(self._ask)
        self._lock, self._turns = threading.RLock(), threading.Semaphore(jobs)

    @property
    def info(self) -> SolverInfo:
        return SolverInfo(
            **self.described, **self.watch.fields(), excerpt=self.deck.excerpt if self.deck else ""
        )

    @property
    def title(self) -> str:
        return f"{self.described['name']} {self.described.get('version', '')}".strip()

    def __call__(self, model: Model, inputs: Any) -> Run:
        stated = self.renaming and self.renaming.spec.inputs  # its file says which inputs it takes
        return (self._ask if stated else self._probing)(model, inputs)

    def _ask(self, model: Model, inputs: Any) -> Run:
        renaming = self.renaming
        try:
            if renaming and renaming.model.name != model.name:
                raise NotOffered(f"it solves {renaming.model.name}, not {model.name}")
            message = renaming.request(inputs) if renaming else request(model, inputs)
            with self.channel() as channel:
                reply, stderr, kept = channel.ask(message, self.timeout)
        except NotOffered as error:
            return Run(model, inputs, state="unsupported", message=str(error))
        if reply is None:
            cause = f"no reply within {self.timeout:g} s"
            run = Run(model, inputs, state="timed out", message=cause, stderr=stderr)
        else:
            stderr += str(reply.get("traceback", ""))
            run = (
                renaming.run(inputs, reply, stderr) if renaming else read_reply(model, inputs, reply, stderr)
            )
        for name in sorted(run.unknown):
            hint = suggestion(name, model.output_fields)
            warning = f"the solver's {quoted(name)} is no output of {model.name}, and is not used; {hint}"
            with self._lock:
                if warning not in self.warnings and len(self.warnings) < _MOST_WARNINGS:
                    self.warnings.append(warning)
        if kept:
            where = f"; its folder is kept: {kept}"
            unusable = {name: cause + where for name, cause in run.unusable.items()}
            run = dataclasses.replace(run, message=run.message and run.message + where, unusable=unusable)
        return run

    @contextmanager
    def channel(self) -> Iterator[Channel]:
        """A channel that no other thread is using."""
        with self._turns:
            with self._lock:
                if self._closed:
                    raise RuntimeError("the solver has been closed")
                channel = self._idle.pop() if self._idle else self.connect()
                self._busy.append(channel)
            try:
                yield channel
            except (KeyboardInterrupt, SystemExit):
                channel.interrupt()
                raise
            finally:
                with self._lock:
                    self._busy.remove(channel)
                    self._idle.append(channel)
                    if self._closed:
                        self.close()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for channel in self._busy:
                channel.interrupt()
            while self._idle:
                self._idle.pop().close()
