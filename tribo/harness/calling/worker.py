"""The process that hosts a user's Python solver, so that its crash or hang cannot take the run with it.

It reads one request a line and writes one reply a line. Whatever the solver prints goes to standard error.
"""

from __future__ import annotations

import importlib
import json
import os
import sys
import sysconfig
import traceback
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from tribo.harness.calling.protocol import call_function, warm_up


def source_files(module: ModuleType | None) -> list[str]:
    """The loaded files that are the solver's own: its package, and all else that is not installed."""
    package = getattr(module, "__name__", "").partition(".")[0]
    installed = tuple({sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "scripts")})
    files = set()
    for name, loaded in list(sys.modules.items()):
        file, top = getattr(loaded, "__dict__", {}).get("__file__"), name.partition(".")[0]
        if isinstance(file, str):
            others = (
                file.startswith(installed)
                or "-packages" in file
                or top in ("tribo", "__main__", "__mp_main__")
            )
            if top == package or not others:
                files.add(file)
    return sorted(files)


def _load(spec: str) -> tuple[ModuleType, Callable[[dict[str, Any]], Any]]:
    place, _, name = spec.rpartition(":")
    is_file = place.endswith(".py")
    sys.path.insert(0, str(Path(place).resolve().parent if is_file else Path.cwd()))
    module = importlib.import_module(Path(place).stem if is_file else place)
    if is_file and Path(str(module.__file__)).resolve() != Path(place).resolve():
        raise ImportError(f"the name {Path(place).stem!r} is taken by another module: rename the file")
    function = getattr(module, name)
    if not callable(function):
        raise TypeError(f"{name} is not a function")
    return module, function


def main(spec: str) -> None:
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]

    def send(reply: dict[str, Any]) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        print(json.dumps(reply), file=replies, flush=True)

    try:
        module, function = _load(spec)
    except (Exception, SystemExit) as error:
        traceback.print_exc()
        return send({"crashed": f"{type(error).__name__}: {error}"})
    warm_up()
    send({"id": 0, "files": source_files(module)})
    loaded = len(sys.modules)
    for line in requests:
        message = json.loads(line)
        reply = {"id": message["id"]} | call_function(function, message)
        if len(sys.modules) != loaded:
            loaded, reply["files"] = len(sys.modules), source_files(module)
        send(reply)


if __name__ == "__main__":
    main(sys.argv[1])
