"""A solver's process: started without a shell, watched, and ended with all that it started."""

from __future__ import annotations

import contextlib
import locale
import os
import secrets
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import psutil

from tribo.errors import InputError
from tribo.files import decode
from tribo.harness.calling.guardian import MARK, guarded_prefix
from tribo.harness.calling.protocol import MAX_STDERR
from tribo.harness.calling.watch import Watch

MAX_PRINTED_BYTES = 100_000_000  # a program in a loop would fill the disk before its time is up
POLL_SECONDS = 0.1  # seconds between looks at a process that is at work
Stream = IO[bytes] | int


@dataclass(frozen=True)
class Launch:
    """A command, the folder to run it in, and who watches it. A `hooked` one reports on itself."""

    command: Sequence[str]
    watch: Watch
    folder: Path | None = None
    fresh: bool = False  # the folder is this call's own
    hooked: bool = False


class Child:
    """One process. `OSError` if it cannot be started."""

    def __init__(self, launch: Launch, stdin: Stream, stdout: Stream, stderr: Stream):
        self._mark = guarded_prefix() + secrets.token_hex(8)
        self._before = set(psutil.pids())
        # Python writes to a pipe in the system's code page, and fails on a letter that the page lacks.
        environment = {"PYTHONIOENCODING": "utf-8", **os.environ, MARK: self._mark}
        scratch = launch.folder if launch.fresh else None
        with contextlib.ExitStack() as stack:
            command = stack.enter_context(
                launch.watch.process(launch.command, scratch=scratch, hooked=launch.hooked)
            )
            self.process = subprocess.Popen(
                command, stdin=stdin, stdout=stdout, stderr=stderr, cwd=launch.folder, env=environment,
                start_new_session=True,
            )  # fmt: skip
            self._watching = stack.pop_all()

    def wait(self, timeout: float, *printed: IO[bytes]) -> int | None:
        """The exit status; None once the time is up, or one of the files `printed` has grown too large."""
        deadline = time.monotonic() + timeout
        while (left := deadline - time.monotonic()) > 0 and not flooded(*printed):
            with contextlib.suppress(subprocess.TimeoutExpired):
                return self.process.wait(min(left, POLL_SECONDS))
        return self.process.poll()

    def end(self, *, daemons: bool) -> None:
        """End it and its descendants; with `daemons`, also those that have left its process group."""
        doomed: list[psutil.Process] = []
        with contextlib.suppress(psutil.Error, OSError):
            if daemons and self.process.poll() is None:
                doomed = psutil.Process(self.process.pid).children(recursive=True)
        with contextlib.suppress(OSError):
            if sys.platform == "win32":
                self.process.kill()
            else:
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        if daemons or sys.platform == "win32":  # which has no process groups
            for _ in range(5):  # one may start another while it is being ended
                doomed += self._marked()
                if not doomed:
                    break
                while doomed:
                    with contextlib.suppress(psutil.Error, OSError):
                        doomed.pop().kill()
                time.sleep(0.01)
        self._watching.close()

    def _marked(self) -> list[psutil.Process]:
        found = []
        for pid in set(psutil.pids()) - self._before:
            with contextlib.suppress(psutil.Error, OSError):
                process = psutil.Process(pid)
                if process.environ().get(MARK) == self._mark:
                    found.append(process)
        return found


def size(stream: IO[Any]) -> int:
    return os.fstat(stream.fileno()).st_size


def flooded(*printed: IO[bytes]) -> bool:
    return any(size(stream) > MAX_PRINTED_BYTES for stream in printed)


def text_of(data: bytes) -> str:
    """What a program printed: UTF-8, or UTF-16 as PowerShell writes, or else the system's code page."""
    if b"\0" in data:
        with contextlib.suppress(InputError):
            return decode(data)
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode(locale.getencoding(), errors="replace")
    return text.replace("\r\n", "\n").replace("\0", "")


def tail(stream: IO[bytes], start: int = 0) -> str:
    """The end of what was printed from `start` on."""
    cut = max(start, size(stream) - 4 * MAX_STDERR)
    stream.seek(cut)
    data = stream.read(4 * MAX_STDERR)
    if cut > start:
        data = data.lstrip(bytes(range(0x80, 0xC0)))  # the rest of a letter that was cut in two
    return text_of(data)[-MAX_STDERR:]
