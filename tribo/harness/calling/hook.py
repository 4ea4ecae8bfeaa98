"""What a Python solver uses, seen from inside its process: files opened, modules and libraries loaded."""

from __future__ import annotations

import contextlib
import os
import re
import sys
import threading
import time
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

# What was seen, by kind. "read", "updated" (open for writing too), "made" (written before it was read) and
# "module" are paths; "asked" names a library; "started" has a command's words; "connected" has anything.
Seen = dict[str, list[str]]
_STARTS = {"subprocess.Popen": 1, "os.system": 0, "os.exec": 1, "os.posix_spawn": 1, "os.spawn": 2}
_OTHER_STARTS = ("os.fork", "os.startfile", "_winapi.CreateProcess")
_EVENTS = {"open", "sqlite3.connect", "ctypes.dlopen", "socket.connect", *_STARTS, *_OTHER_STARTS}
# These start Python workers without an audit event.
_SPAWNERS = (
    "multiprocessing.popen_spawn_posix",
    "multiprocessing.popen_forkserver",
    "joblib.externals.loky.backend.fork_exec",
)
_CLOCK_STEP = 0.02  # seconds, by which a file's time may lag the clock
_listening: list[Hook] = []
_installed = threading.Lock()


def access(flags: int) -> str:
    """What a file that is opened with these flags is to a solver."""
    if flags & (os.O_WRONLY | os.O_TRUNC | os.O_EXCL):
        return "made"
    return "updated" if flags & os.O_RDWR else "read"


def lasting_path(path: str, began: float) -> str:
    """The path; or its target, if it goes through a link that was made since `began` and may not last."""
    parts = (Path(path), *Path(path).parents)
    with contextlib.suppress(OSError):
        if any(part.is_symlink() and part.lstat().st_mtime >= began - _CLOCK_STEP for part in parts):
            return os.path.realpath(path)
    return path


class Hook:
    """Listens from when it is made: to the whole process, or to the thread that makes it."""

    def __init__(self, *, this_thread: bool = False):
        self._thread = threading.get_ident() if this_thread else None
        self._events: list[tuple[str, str]] = []
        self._known: set[tuple[str, str]] = set()
        self._modules, self._began = len(sys.modules), time.time()
        self._libraries = set() if this_thread else loaded_libraries()
        if _installed.acquire(blocking=False):  # an audit hook cannot be removed: one serves all
            sys.addaudithook(_audit)
        _listening.append(self)

    def stop(self) -> None:
        _listening.remove(self)

    def news(self) -> Seen:
        """What has been seen since the last time."""
        events, self._events = self._events, []
        if self._thread is None and (events or len(sys.modules) != self._modules):
            self._modules = len(sys.modules)
            events += [("module", file) for file in module_files()]
            events += [("started", "") for name in _SPAWNERS if name in sys.modules]
            events += [("read", file) for file in loaded_libraries() - self._libraries]
        seen: Seen = {}
        for kind, text in dict.fromkeys(events):
            seen.setdefault(kind, []).append(text)
        return seen

    def _hear(self, kind: str, text: str) -> None:
        if kind in ("read", "updated"):
            text = lasting_path(text, self._began)
        rewritten = kind == "made" and not self._known.isdisjoint({("read", text), ("updated", text)})
        if (
            self._thread in (None, threading.get_ident())
            and (kind, text) not in self._known
            and not rewritten
        ):
            self._known.add((kind, text))
            self._events.append((kind, text))


def module_files() -> list[str]:
    """The file of each loaded module, but the program that is running."""
    modules = (module for name, module in list(sys.modules.items()) if not name.endswith("_main__"))
    files = (getattr(module, "__dict__", {}).get("__file__") for module in modules)
    return [os.path.abspath(file) for file in files if isinstance(file, str)]  # noqa: PTH100


def loaded_libraries() -> set[str]:
    """The shared libraries, and other files, that are mapped into this process."""
    if sys.platform == "darwin":
        import ctypes

        system = ctypes.pythonapi
        system._dyld_get_image_name.restype = ctypes.c_char_p
        names = (system._dyld_get_image_name(index) for index in range(system._dyld_image_count()))
        return {os.fsdecode(name) for name in names if name}
    if sys.platform == "win32":
        import ctypes
        from ctypes import wintypes

        kernel = ctypes.windll.kernel32
        handles, size, name = (
            (wintypes.HMODULE * 4096)(),
            wintypes.DWORD(),
            ctypes.create_unicode_buffer(32768),
        )
        kernel.K32EnumProcessModules(wintypes.HANDLE(-1), handles, ctypes.sizeof(handles), ctypes.byref(size))
        loaded = filter(None, handles)
        return {
            name.value for one in loaded if kernel.GetModuleFileNameW(wintypes.HMODULE(one), name, len(name))
        }
    with contextlib.suppress(OSError), open("/proc/self/maps", "rb") as maps:  # noqa: PTH123
        return {os.fsdecode(line[line.index(b"/") :].rstrip(b"\n")) for line in maps if b"/" in line}
    return set()


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    if event in _EVENTS and _listening:
        with contextlib.suppress(Exception):  # the solver's own call reports a bad argument, or a descriptor
            for kind, text in _meaning(event, arguments):
                for hook in list(_listening):
                    hook._hear(kind, text)


def _meaning(event: str, arguments: tuple[Any, ...]) -> list[tuple[str, str]]:
    def path(given: Any) -> str:
        return os.path.abspath(os.fsdecode(given))  # noqa: PTH100

    if event == "open":
        return [(access(arguments[2]), path(arguments[0]))]
    if event == "sqlite3.connect":
        name = os.fsdecode(arguments[0])
        if name.startswith("file:"):
            name = re.sub(r"^/(?=\w:)", "", unquote(urlsplit(name).path))
        return [("updated", path(name))]
    if event == "ctypes.dlopen":
        return [("asked", os.fsdecode(arguments[0])), ("read", path(arguments[0]))]
    if event == "socket.connect":
        return [("connected", str(arguments[1]))]
    if event in _OTHER_STARTS:
        return [("started", "")]
    command = arguments[_STARTS[event]]
    words = command.split() if isinstance(command, str | bytes) else command
    words = [os.fsdecode(word).strip('"') for word in words]
    folder = path(arguments[2] or "." if event == "subprocess.Popen" else ".")
    return [("started", text) for word in words for text in (word, str(Path(folder, word)))]
