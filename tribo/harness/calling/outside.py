"""Outside solvers: an executable, a named Python function in its own process, or a function in this one."""

from __future__ import annotations

import contextlib
import json
import os
import queue
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import IO, Any, Literal

from tribo.door import Model
from tribo.errors import InputError, quoted, suggestion
from tribo.files import PathLike
from tribo.harness.calling.protocol import MAX_STDERR, Message, call_function, read_reply, request, warm_up
from tribo.harness.calling.solver import Run
from tribo.harness.calling.worker import source_files
from tribo.harness.records.fingerprint import file_hashes, files_under, portable_name
from tribo.harness.records.record import SolverInfo

Function = Callable[[dict[str, Any]], Any]
MAX_REPLY_BYTES = 10_000_000
_IMPORT_SECONDS = 120.0


class Outside:
    """What the three kinds share. Close it when the run is over."""

    kind: Literal["python", "executable"] = "python"

    def __init__(self, name: str, timeout: float):
        self.name, self.timeout = name, timeout
        self.warnings: list[str] = []
        self.named_files: list[str] = []
        self._code: dict[str, str] = {}

    @property
    def info(self) -> SolverInfo:
        return SolverInfo(
            kind=self.kind,
            name=self.name,
            code=dict(sorted(self._code.items())),
            named_files=self.named_files,
        )

    def __call__(self, model: Model, inputs: Any) -> Run:
        reply, stderr = self._ask(request(model, inputs))
        if reply is None:
            message = f"no reply within {self.timeout:g} s"
            return Run(model, inputs, state="timed out", message=message, stderr=stderr)
        run = read_reply(model, inputs, reply, stderr + str(reply.get("traceback", "")))
        for name in sorted(run.unknown):
            hint = suggestion(name, model.output_fields)
            warning = f"the solver's {quoted(name)} is no output of {model.name}, and is not used; {hint}"
            if warning not in self.warnings and len(self.warnings) < 20:
                self.warnings.append(warning)
        return run

    def note_files(self, files: Iterable[PathLike]) -> None:
        """Count files as part of the solver, as they are when first seen."""
        self._code = file_hashes(files) | self._code

    def close(self) -> None:
        pass

    def _ask(self, message: Message) -> tuple[Message | None, str]:
        """The reply, or None after a time-out, and the standard error."""
        raise NotImplementedError


class Executable(Outside):
    """One process for each call, started without a shell."""

    kind = "executable"

    def __init__(self, command: Sequence[str], timeout: float):
        super().__init__(shlex.join(command), timeout)
        local = Path(command[0]).absolute() if command else None
        program = shutil.which(command[0]) or shutil.which(str(local)) if command else None
        if program is None:
            raise InputError(
                f"{quoted(self.name)} is not an executable that can be found; "
                "a Python function is named as FILE.py:FUNCTION or MODULE:FUNCTION",
                field="solver",
            )
        self._command = [program, *command[1:]]
        self.note_files(self._command)

    def _ask(self, message: Message) -> tuple[Message | None, str]:
        with (
            tempfile.TemporaryFile() as stdin,
            tempfile.TemporaryFile() as stdout,
            tempfile.TemporaryFile() as err,
        ):
            stdin.write(json.dumps(message).encode() + b"\n")
            stdin.seek(0)
            try:
                process = subprocess.Popen(
                    self._command, stdin=stdin, stdout=stdout, stderr=err, start_new_session=True
                )
            except OSError as error:
                return {"crashed": f"it cannot be started: {error.strerror}"}, ""
            try:
                status = process.wait(self.timeout)
            except subprocess.TimeoutExpired:
                return None, _tail(err)
            finally:
                _kill(process)
                process.wait()
            stdout.seek(0)
            text = stdout.read(MAX_REPLY_BYTES).decode(errors="replace")
            return {"crashed": f"exit status {status}"} if status else _parse(text), _tail(err)


class Hosted(Outside):
    """A Python function in a process of its own, which is started again after a crash or a hang."""

    def __init__(self, spec: str, timeout: float):
        super().__init__(spec, timeout)
        self._process: subprocess.Popen[str] | None = None
        if cause := self._start():
            self.close()
            raise InputError(f"{quoted(spec, 200)} cannot be loaded: {cause}", field="solver")

    def close(self) -> None:
        if self._process:
            _kill(self._process)
            self._process.wait()
            for stream in (self._process.stdin, self._stderr):
                with contextlib.suppress(OSError):
                    stream.close()  # type: ignore[union-attr]
            self._process = None

    def _start(self) -> str:
        self._stderr = tempfile.TemporaryFile("a+b")  # noqa: SIM115 - it lives as long as the process
        self._replies: queue.Queue[str] = queue.Queue()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "tribo.harness.calling.worker", self.name],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._stderr, text=True,
            start_new_session=True,
        )  # fmt: skip
        threading.Thread(target=_pump, args=(self._process.stdout, self._replies), daemon=True).start()
        reply = self._receive(max(self.timeout, _IMPORT_SECONDS))
        return "it took too long to import" if reply is None else str(reply.get("crashed", ""))

    def _receive(self, timeout: float) -> Message | None:
        assert self._process is not None
        try:
            line = self._replies.get(timeout=timeout)
        except queue.Empty:
            return None
        reply = _parse(line) if line else {"crashed": f"exit status {self._process.wait()}"}
        self.note_files(reply.get("files", ()))
        return reply

    def _ask(self, message: Message) -> tuple[Message | None, str]:
        if self._process is None and (cause := self._start()):
            self.close()
            return {"crashed": cause}, ""
        assert self._process is not None and self._process.stdin is not None
        self._stderr.truncate(0)
        with contextlib.suppress(OSError):
            print(json.dumps(message), file=self._process.stdin, flush=True)
        reply, stderr = self._receive(self.timeout), _tail(self._stderr)
        if reply is None or self._process.poll() is not None:
            self.close()
        return reply, stderr


class InProcess(Outside):
    """A function object. One that hangs is left behind on its thread; one that aborts Python ends the run."""

    def __init__(self, function: Function, timeout: float):
        self._module = sys.modules.get(getattr(function, "__module__", ""))
        module = getattr(self._module, "__name__", "")
        super().__init__(f"{module}:{getattr(function, '__qualname__', type(function).__name__)}", timeout)
        self._function = function
        warm_up()
        self.close()

    def close(self) -> None:
        self.note_files(source_files(self._module))

    def _ask(self, message: Message) -> tuple[Message | None, str]:
        replies: list[Message] = []
        thread = threading.Thread(
            target=lambda: replies.append(call_function(self._function, message)), daemon=True
        )
        thread.start()
        thread.join(self.timeout)
        return replies[0] if replies else None, ""


def open_solver(
    solver: Function | PathLike | Sequence[str], timeout: float, files: Sequence[PathLike]
) -> Outside:
    """The solver that a user means. `files` are more files or folders to hash as part of it."""
    if not 0 < timeout <= 86_400:
        raise InputError("must be above 0 and at most 86400 seconds", field="timeout")
    for path in files:
        if not Path(path).exists():
            raise InputError("does not exist", file=path)
    opened: Outside
    if callable(solver):
        opened = InProcess(solver, timeout)
    elif not isinstance(solver, str | os.PathLike):
        opened = Executable([str(part) for part in solver], timeout)
    elif re.fullmatch(r"(.+\.py|[\w.]+):\w+", text := os.fspath(solver)):
        opened = Hosted(text, timeout)
    else:
        try:
            words = (
                [text]
                if shutil.which(text)
                else shlex.split(text.replace("\\", "/") if os.name == "nt" else text)
            )
        except ValueError as error:
            raise InputError(f"{quoted(text)} is not a command: {error}", field="solver") from None
        opened = Executable(words, timeout)
    opened.named_files = [portable_name(path) for path in files]
    opened.note_files(files_under(files))
    return opened


def _pump(stream: IO[str], replies: queue.Queue[str]) -> None:
    with stream:
        for line in stream:
            replies.put(line)
    replies.put("")


def _parse(text: str) -> Message:
    """The JSON object in the text; lines that a program prints before it are passed over."""
    start = re.search(r"^\s*\{", text, re.MULTILINE)
    try:
        reply: Message = json.JSONDecoder().raw_decode(text, start.end() - 1)[0] if start else {}
    except (ValueError, RecursionError) as error:
        return {"crashed": f"its output is not JSON ({error}): {quoted(text, 200)}"}
    return reply or {"crashed": f"its output holds no JSON object: {quoted(text, 200)}"}


def _tail(stream: IO[bytes]) -> str:
    stream.seek(max(0, stream.seek(0, os.SEEK_END) - MAX_STDERR))
    return stream.read().decode(errors="replace")


def _kill(process: subprocess.Popen[Any]) -> None:
    """End the process, and all that it started."""
    with contextlib.suppress(OSError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
