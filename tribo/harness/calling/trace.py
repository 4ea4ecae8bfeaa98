"""What any program uses, seen from outside by strace, on Linux."""

from __future__ import annotations

import codecs
import functools
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from tribo.harness.calling.hook import Seen, access, lasting_path

# -DD leaves the program our own child, and keeps strace out of its process group. So a process that should
# outlive the call keeps its tracer, without which its system calls would fail. `status` keeps lines whole.
_OPTIONS = ("-DD", "-f", "-qq", "-y", "--seccomp-bpf", "-e", "signal=none", "-e", "status=successful,failed")
_CALLS = "trace=?open,openat,?openat2,?creat,execve,connect,?link,linkat"
_SANITIZERS = ("ASAN_OPTIONS", "LSAN_OPTIONS")  # their search for leaks cannot run under a tracer
_TEXT = rb'"((?:[^"\\]|\\.)*)"'
_OPEN = re.compile(rb"(?:open\w*|creat)\((?:(\w+)(?:<([^>]*)>)?, )?" + _TEXT + rb", (.*) = \d+<(/[^>]*)>")
_START = re.compile(rb"execve\(" + _TEXT + rb".* = 0$")
_LINK = re.compile(rb"link(?:at)?\((?:\w+<([^>]*)>, )?" + _TEXT + rb".* = 0$")
_CONNECT = re.compile(rb"connect\(.* = (?:0$|-1 E(?:INPROGRESS|AGAIN|INTR))")
_FLAGS = {b"O_WRONLY": os.O_WRONLY, b"O_RDWR": os.O_RDWR, b"O_TRUNC": os.O_TRUNC, b"O_EXCL": os.O_EXCL}


def tracer() -> tuple[str, ...]:
    """The start of a command that traces another; empty where that cannot be done, or is turned off."""
    program = shutil.which("strace") if sys.platform == "linux" else None
    if not (command := _tried(program) if program and os.environ.get("TRIBO_TRACE") != "0" else ()):
        return ()
    return *command, *(f"--env={name}={os.environ.get(name, '')}:detect_leaks=0" for name in _SANITIZERS)


@functools.cache
def _tried(program: str) -> tuple[str, ...]:
    """It may be forbidden, as in some containers; or older than 5.15, and so not show the working folder."""
    command = (program, *_OPTIONS, "-e", _CALLS)
    try:
        done = subprocess.run([*command, program, "-V"], capture_output=True, timeout=30)
    except (OSError, subprocess.TimeoutExpired):
        return ()
    return command if done.returncode == 0 and b"AT_FDCWD<" in done.stderr else ()


def read_trace(lines: Iterable[bytes], known: set[bytes], began: float) -> Seen:
    """What a trace shows. Calls that are in `known` are passed over, and the others are added to it.

    A link that was made since the run `began` stands for its target.
    """
    seen: Seen = {}
    starting: dict[bytes, str] = {}  # by process: a program's relative path, until its folder shows
    for line in lines:
        process, _, call = line.partition(b" ")
        if (call in known and process not in starting) or b"O_DIRECTORY" in call:
            continue
        if opened := _OPEN.match(call.lstrip()):
            known.add(call)
            base, folder, asked, flags, found = (_text(part or b"") for part in opened.groups())
            if base == "AT_FDCWD" and process in starting:
                program = lasting_path(str(Path(folder, starting.pop(process))), began)
                # It may have changed its folder before it opened anything.
                seen.setdefault("read" if Path(program).exists() else "lost", []).append(program)
            bits = sum(bit for name, bit in _FLAGS.items() if name.decode() in flags)
            kind = "made" if b"creat(" in call else access(bits)
            # The name that it asked for may be a link, which can be pointed elsewhere.
            named = os.path.normpath(Path(folder, asked))
            same = Path(named).is_absolute() and (named == found or _is_lasting(named, found, began))
            path = named if same else found
            if kind != "made" or path not in (*seen.get("read", ()), *seen.get("updated", ())):
                seen.setdefault(kind, []).append(path)
        elif started := _START.match(call.lstrip()):
            program = _text(started[1])
            if Path(program).is_absolute():
                seen.setdefault("read", []).append(lasting_path(program, began))
            else:
                starting[process] = program
        elif linked := _LINK.match(call.lstrip()):
            source = Path(_text(linked[1] or b""), _text(linked[2]))
            seen.setdefault("read" if source.is_absolute() else "lost", []).append(os.path.normpath(source))
        elif _CONNECT.search(call) and not re.search(rb"/nscd/|/sss/|/systemd/", call):  # look-ups of names
            seen.setdefault("connected", []).append("")
    return seen | {"lost": [*seen.get("lost", ()), *starting.values()]}


def _is_lasting(named: str, found: str, began: float) -> bool:
    return os.path.realpath(named) == found and lasting_path(named, began) == named


def _text(escaped: bytes) -> str:
    return os.fsdecode(codecs.decode(escaped, "unicode_escape").encode("latin-1"))
