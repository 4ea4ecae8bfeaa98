"""The ways to put a request to an outside solver. A channel carries one request at a time."""

from __future__ import annotations

import contextlib
import json
import queue
import re
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import IO, NamedTuple

from tribo.errors import quoted
from tribo.harness.calling.function import Function, call_function
from tribo.harness.calling.process import (
    MAX_PRINTED_BYTES,
    POLL_SECONDS,
    Child,
    Launch,
    flooded,
    size,
    tail,
    text_of,
)
from tribo.harness.calling.protocol import Message
from tribo.harness.calling.watch import Watch

MAX_REPLY_BYTES = 10_000_000
FLOODED: Message = {"crashed": f"it printed more than {MAX_PRINTED_BYTES / 1e6:g} MB, and was ended"}
_IMPORT_SECONDS = 120.0


class Reply(NamedTuple):
    reply: Message | None  # None after a time-out
    stderr: str = ""
    kept: Path | None = None  # the folder of a call that failed


class Channel:
    child: Child | None = None

    def start(self) -> Message | None:
        """Get ready for a call, where that takes a process; a reply only if it fails."""
        return None

    def ask(self, message: Message, timeout: float) -> Reply:
        raise NotImplementedError

    def interrupt(self) -> None:
        """From another thread: end the call that is under way."""
        if child := self.child:
            child.end(daemons=True)

    def close(self) -> None:
        pass


class Program(Channel):
    """One process for each call, with JSON in and out."""

    def __init__(self, launch: Launch):
        self._launch = launch

    def ask(self, message: Message, timeout: float) -> Reply:
        with (
            tempfile.TemporaryFile() as stdin,
            tempfile.TemporaryFile() as stdout,
            tempfile.TemporaryFile() as stderr,
        ):
            stdin.write(json.dumps(message).encode() + b"\n")
            stdin.seek(0)
            try:
                child = self.child = Child(self._launch, stdin, stdout, stderr)
            except OSError as error:
                return Reply(not_started(error))
            status = None
            try:
                status = child.wait(timeout, stdout, stderr)
            finally:
                self.child = None
                child.end(daemons=status is None)
            if status is None:
                return Reply(FLOODED if flooded(stdout, stderr) else None, tail(stderr))
            stdout.seek(0)
            text = text_of(stdout.read(MAX_REPLY_BYTES))
            return Reply({"crashed": f"exit status {status}"} if status else _parse(text), tail(stderr))


class StayAlive(Channel):
    """A process that stays alive and answers line after line. It is started again after a crash or a hang.

    Each reply repeats its request's "id", so that a late or doubled one is never taken for the next answer.
    `startup` is the time that a new process is allowed on top of its first call's.
    """

    _grace = 2.0  # seconds for a program to see the end of its input, and hand back its licence

    def __init__(self, launch: Launch, startup: float = 0.0):
        self._launch, self._startup = launch, startup
        self._calls = 0
        self._read = 0  # how much of its standard error belongs to earlier calls

    def ask(self, message: Message, timeout: float) -> Reply:
        if self.child and (self.child.process.poll() is not None or size(self._log) > MAX_PRINTED_BYTES / 2):
            self.close()
        if self.child is None:
            timeout += self._startup
            if failure := self.start():
                return Reply(failure)
        self._calls += 1
        self._requests.put(json.dumps(message | {"id": self._calls}).encode() + b"\n")
        reply = self._receive(timeout, self._calls)
        stderr, self._read = tail(self._log, self._read), size(self._log)
        if reply is None or "id" not in reply:
            self.close(daemons=True)
        return Reply(reply, stderr)

    def start(self) -> Message | None:
        self._files = contextlib.ExitStack()
        scratch = Path(self._files.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        try:
            with (scratch / "stderr").open("ab") as stderr:
                self.child = Child(self._launch, subprocess.PIPE, subprocess.PIPE, stderr)
        except OSError as error:
            self._files.close()
            return not_started(error)
        # A handle of our own: on Windows, a move or a cut through the solver's would garble what it writes.
        self._log, self._read = self._files.enter_context((scratch / "stderr").open("rb")), 0
        self._requests: queue.Queue[bytes] = queue.Queue()
        self._replies: queue.Queue[str] = queue.Queue()
        process = self.child.process
        threading.Thread(target=_feed, args=(process.stdin, self._requests), daemon=True).start()
        threading.Thread(target=_drain, args=(process.stdout, self._replies), daemon=True).start()
        return None

    def close(self, *, daemons: bool = False) -> None:
        child, self.child = self.child, None
        if child:
            self._requests.put(b"")
            if not daemons:
                child.wait(self._grace)
            child.end(daemons=daemons)
            self._files.close()

    def _receive(self, timeout: float, call: int) -> Message | None:
        assert self.child is not None
        deadline, gone = time.monotonic() + timeout, None
        while (left := deadline - time.monotonic()) > 0:
            if flooded(self._log):
                return FLOODED
            try:
                line = self._replies.get(timeout=min(left, POLL_SECONDS))
            except queue.Empty:
                if gone is not None:
                    return {"crashed": f"exit status {gone}"}
                gone = self.child.process.poll()  # its last words may still be on their way
                continue
            reply = _parse(line)
            if "id" not in reply:
                return reply if "crashed" in reply else {"crashed": 'its reply does not repeat the "id"'}
            if reply["id"] == call:
                return reply
        return None


class FunctionProcess(StayAlive):
    """A Python function, by its name, in a process of its own."""

    _grace = 0.0

    def __init__(self, spec: str, folder: Path | None, timeout: float, watch: Watch):
        command = [sys.executable, "-P", "-m", "tribo.harness.calling.worker", spec]
        super().__init__(Launch(command, watch, folder, hooked=True))
        self._import_seconds = max(timeout, _IMPORT_SECONDS)

    def start(self) -> Message | None:
        reply = super().start() or self._receive(self._import_seconds, 0)
        if reply is None or "crashed" in reply:
            self.close(daemons=True)
            return reply or {"crashed": "it took too long to import"}
        return None

    def _receive(self, timeout: float, call: int) -> Message | None:
        reply = super()._receive(timeout, call)
        self._launch.watch.add_seen(reply.get("seen") if reply else None)
        return reply


class InProcess(Channel):
    """A function object. One that hangs is left behind on its thread; one that aborts Python ends the run."""

    def __init__(self, function: Function, watch: Watch):
        self._function, self._watch = function, watch

    def ask(self, message: Message, timeout: float) -> Reply:
        replies: list[Message] = []

        def call() -> None:
            with self._watch.in_this_thread(sys.modules.get(getattr(self._function, "__module__", ""))):
                replies.append(call_function(self._function, message))

        thread = threading.Thread(target=call, daemon=True)
        thread.start()
        thread.join(timeout)
        return Reply(replies[0] if replies else None)


def not_started(error: OSError) -> Message:
    return {"crashed": f"it cannot be started: {error.strerror}"}


def _feed(stream: IO[bytes], requests: queue.Queue[bytes]) -> None:
    """On a thread, as a write blocks for ever if the program does not read."""
    with contextlib.suppress(OSError), stream:
        while request := requests.get():
            stream.write(request)
            stream.flush()


def _drain(stream: IO[bytes], replies: queue.Queue[str]) -> None:
    """Keep the lines that hold a JSON object, which may follow a prompt; pass over the rest."""
    with stream:
        while line := stream.readline(MAX_REPLY_BYTES):
            if (start := re.search(rb'\{\s*"', line)) and replies.qsize() < 100:
                replies.put(text_of(line[start.start() :]))


def _parse(text: str) -> Message:
    """The JSON object in the text; lines that a program prints before it are passed over."""
    start = re.search(r"^[^\S\n]*\{", text, re.MULTILINE)
    try:
        reply: Message = json.JSONDecoder().raw_decode(text, start.end() - 1)[0] if start else {}
    except (ValueError, RecursionError) as error:
        return {"crashed": f"its output is not JSON ({error}): {quoted(text, 200)}"}
    return reply or {"crashed": f"its output holds no JSON object: {quoted(text, 200)}"}
