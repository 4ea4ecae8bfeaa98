"""What an outside solver really used: its files, its packages, the libraries' versions, and what went unseen.

The evidence comes from `hook` inside a Python solver's process, and from `trace` where that can run.
"""

from __future__ import annotations

import contextlib
import importlib.util
import os
import re
import shutil
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from tribo.errors import first_few
from tribo.files import PathLike
from tribo.harness.calling import owners
from tribo.harness.calling.dependencies import Dependencies
from tribo.harness.calling.hook import Hook, Seen, module_files
from tribo.harness.calling.trace import read_trace, tracer
from tribo.harness.records.fingerprint import content_hash, files_under, portable_name

_LISTED = 6  # names, in a sentence on what was not seen
_PROGRAM = "the files that the program opens, the libraries that it loads and the programs that it starts"
_CUT = "what the program opened after its trace was cut short"
_IN_PROCESS = (
    "what the function read before the run, what it holds in memory, and what other threads and compiled "
    "code open: it ran inside the caller's process"
)


class Watch:
    """Follows one solver through a run. `given` is how its user named it."""

    def __init__(self, given: str, *, trace: bool = False):
        self._given, self._tracer = given, tracer() if trace else ()
        self._began = time.time()
        self._lock = threading.RLock()
        self._noted: dict[Path, str] = {}
        self._named: list[str] = []
        self._seen: dict[str, set[str]] = {}
        self._unseen: set[str] = set()
        self._logs: dict[Path, Path | None] = {}  # of the processes that are running, with their folders
        self._packages = owners.Packages()
        self._calls: set[bytes] = set()
        self._blind_to_native = False
        self._fields: dict[str, Any] | None = None

    def add_files(self, files: Iterable[PathLike]) -> None:
        """Count files as part of the solver, as they are now. A command's argument may be any text."""
        for path in (Path(os.path.abspath(file)) for file in files if os.path.isfile(file)):  # noqa: PTH100, PTH113
            if path not in self._noted and not owners.is_ignored(path):
                with self._lock, contextlib.suppress(OSError):
                    self._noted[path], self._fields = content_hash(path), None

    def add_named(self, paths: Sequence[PathLike]) -> None:
        """Count the files and folders that the user names as part of the solver."""
        self._named, self._fields = [portable_name(path) for path in paths], None
        self.add_files(files_under(paths))

    @contextlib.contextmanager
    def process(
        self, command: Sequence[str], *, scratch: PathLike | None = None, hooked: bool = False
    ) -> Iterator[list[str]]:
        """Yield the command to start in place of this one; leave when it has ended.

        What is in `scratch` is ours. A process that is `hooked` reports on itself, through `add_seen`.
        """
        if not self._tracer:
            self._blind_to_native = True
            if not hooked:
                self._unseen.add(_PROGRAM)
            yield list(command)
            return
        # In memory, as a full disk would cut the trace short in silence.
        with open(os.memfd_create("tribo-trace"), "rb") as trace:  # type: ignore[attr-defined,unused-ignore]  # noqa: PTH123
            log = Path(f"/proc/{os.getpid()}/fd/{trace.fileno()}")
            with self._lock:
                self._logs[log] = Path(scratch).resolve() if scratch else None
            try:
                yield [*self._tracer, "-o", str(log), "--", *command]
            finally:
                with self._lock:
                    self._read(log)
                    del self._logs[log]
                    if _is_cut(os.fstat(trace.fileno()).st_size):
                        self._unseen.add(_CUT)
                        self._fields = None

    @contextlib.contextmanager
    def in_this_thread(self, module: ModuleType | None) -> Iterator[None]:
        """Watch a function that is called on this thread."""
        hook, first = Hook(this_thread=True), _IN_PROCESS not in self._unseen
        self._unseen.add(_IN_PROCESS)
        try:
            yield
        finally:
            hook.stop()
            self.add_seen(hook.news())
            if first:
                self.add_files(filter(None, [getattr(module, "__file__", None)]))
                self.add_seen(
                    {"module": [file for file in module_files() if not owners.is_installed(Path(file))]}
                )
                self.add_seen({"maybe": module_files()})

    def add_seen(self, seen: Seen | None) -> None:
        with self._lock:
            for kind, texts in sorted((seen or {}).items(), key=lambda item: item[0] != "made"):
                before = ("made", "read", "updated") if kind == "made" else (kind,)
                if news := set(texts).difference(*(self._seen.setdefault(one, set()) for one in before)):
                    self._seen[kind] |= news
                    self._fields = None
                    if kind == "module":  # as it was when it was loaded, whatever is saved over it later
                        paths = (path for path in map(Path, news) if not owners.is_installed(path))
                        self.add_files(path for path in paths if not self._packages.owner(path))

    def fields(self) -> dict[str, Any]:
        """What a run record keeps of it."""
        with self._lock:
            for log in self._logs:
                self._read(log)
            if self._fields is None:
                self._fields = self._gather()
            return self._fields

    def _read(self, log: Path) -> None:
        with log.open("rb") as lines:
            seen, scratch = read_trace(lines, self._calls, self._began), self._logs[log]
        self.add_seen(
            {
                kind: [text for text in texts if not (scratch and Path(text).is_relative_to(scratch))]
                for kind, texts in seen.items()
            }
        )

    def _gather(self) -> dict[str, Any]:
        def seen(*kinds: str) -> set[str]:
            return {text for kind in kinds for text in self._seen.get(kind, ())}

        unseen = set(self._unseen)
        started = {shutil.which(word) or word for word in seen("started")} if not self._tracer else set()
        used = {_source(text) for text in seen("read", "updated", "module") | started} - {
            _source(text) for text in seen("made")
        }
        used |= {one for path in used | self._noted.keys() for one in _interpreters(path)}
        used = {path for path in used if not owners.is_ignored(path) and os.path.isfile(path)}  # noqa: PTH113
        now = time.time()
        moving = {path for path in used - self._noted.keys() if self._began <= path.stat().st_mtime <= now}
        if moving:
            names = first_few(sorted(map(portable_name, moving)), _LISTED)
            unseen.add(f"{names}: read, but changed during the run, so not bound")
        found = Dependencies(
            self._noted, used - moving, " ".join([self._given, *seen("asked")]), seen("maybe")
        )
        if _PROGRAM in unseen or started:
            found.add_imported()
            found.add_linked()
        if started:
            unseen.add("what the programs that it starts open and load")
        if self._blind_to_native and _PROGRAM not in unseen and found.compiled:
            unseen.add(f"the files that compiled code opens: {first_few(sorted(found.compiled), _LISTED)}")
        if seen("connected"):
            unseen.add("what is behind the connections that it makes to other programs or machines")
        if seen("lost"):
            unseen.add(
                f"where these programs or files that it uses are: {first_few(sorted(seen('lost')), _LISTED)}"
            )
        return {
            "code": dict(sorted(found.code.items())),
            "named_files": self._named,
            "libraries": dict(sorted(found.libraries.items())),
            "unseen": sorted(unseen),
        }


def _is_cut(size: int) -> bool:
    """Whether a trace of this size is empty, or has reached the limit on a file's size."""
    import resource

    limit = resource.getrlimit(resource.RLIMIT_FSIZE)[0]  # type: ignore[attr-defined,unused-ignore]
    return not size or 0 <= limit <= size


def _interpreters(script: Path) -> Iterator[Path]:
    """What a script's #! line names, and so on. The kernel loads that, so no trace shows it."""
    for _ in range(4):
        try:
            if not script.is_file() or not os.access(script, os.X_OK):
                return
            with script.open("rb") as stream:
                found = re.match(rb"#! *(\S+)", stream.read(256))
        except OSError:
            return
        if not found:
            return
        yield (script := Path(os.path.abspath(os.fsdecode(found[1]))))  # noqa: PTH100


def _source(text: str) -> Path:
    """The file, or the source that Python's cache of it stands for."""
    with contextlib.suppress(ValueError):
        if re.search(r"__pycache__.[^/\\]*\.pyc$", text):
            text = importlib.util.source_from_cache(text)
    return Path(os.path.abspath(text))  # noqa: PTH100
