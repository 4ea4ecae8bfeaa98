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

from tribo.harness.calling.hook import Seen, access

# -D leaves the program our own child, with its own exit status; -z keeps the calls that succeeded.
_OPTIONS = ("-D", "-f", "-qq", "-y", "-z", "--seccomp-bpf", "-e", "signal=none")
_CALLS = "trace=?open,openat,?openat2,?creat,execve,connect"
_TEXT = rb'"((?:[^"\\]|\\.)*)"'
_OPEN = re.compile(rb"(?:open\w*|creat)\((?:(\w+)(?:<([^>]*)>)?, )?" + _TEXT + rb", (.*) = \d+<(/[^>]*)>")
_START = re.compile(rb"execve\(" + _TEXT)
_FLAGS = {b"O_WRONLY": os.O_WRONLY, b"O_RDWR": os.O_RDWR, b"O_TRUNC": os.O_TRUNC, b"O_EXCL": os.O_EXCL}


def tracer() -> tuple[str, ...]:
    """The start of a command that traces another; empty where that cannot be done, or is turned off."""
    program = shutil.which("strace") if sys.platform == "linux" else None
    return _tried(program) if program and os.environ.get("TRIBO_TRACE") != "0" else ()


@functools.cache
def _tried(program: str) -> tuple[str, ...]:
    """It may be too old, or forbidden, as in some containers and under a debugger."""
    command = (program, *_OPTIONS, "-e", _CALLS)
    try:
        done = subprocess.run([*command, program, "-V"], capture_output=True, timeout=30)
    except (OSError, subprocess.TimeoutExpired):
        return ()
    return command if done.returncode == 0 and _OPEN.search(done.stderr) else ()


def read_trace(lines: Iterable[bytes], known: set[bytes]) -> Seen:
    """What a trace shows. Calls that are in `known` are passed over, and the others are added to it."""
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
                seen.setdefault("read", []).append(str(Path(folder, starting.pop(process))))
            bits = sum(bit for name, bit in _FLAGS.items() if name.decode() in flags)
            kind = "made" if b"creat(" in call else access(bits)
            # The name that it asked for may be a link, which can be pointed elsewhere.
            named = os.path.normpath(Path(folder, asked))
            same = Path(named).is_absolute() and (named == found or os.path.realpath(named) == found)
            path = named if same else found
            if kind != "made" or path not in (*seen.get("read", ()), *seen.get("updated", ())):
                seen.setdefault(kind, []).append(path)
        elif started := _START.match(call.lstrip()):
            program = _text(started[1])
            if Path(program).is_absolute():
                seen.setdefault("read", []).append(program)
            else:
                starting[process] = program
        elif b"connect(" in call and not re.search(rb"/nscd/|/sss/|/systemd/", call):  # look-ups of names
            seen.setdefault("connected", []).append("")
    return seen | ({"lost": list(starting.values())} if starting else {})


def _text(escaped: bytes) -> str:
    return os.fsdecode(codecs.decode(escaped, "unicode_escape").encode("latin-1"))
