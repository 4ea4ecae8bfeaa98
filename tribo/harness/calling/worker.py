"""The process that hosts a user's Python solver, so that its crash or hang cannot take the run with it.

It reads one request a line and writes one reply a line. Whatever the solver prints goes to standard error.
"""

from __future__ import annotations

import importlib
import json
import os
import sys
import traceback
from pathlib import Path
from typing import Any

from tribo.harness.calling.function import Function, call_function, warm_up
from tribo.harness.calling.hook import Hook


def _load(spec: str) -> Function:
    place, _, name = spec.rpartition(":")
    is_file = place.endswith(".py")
    sys.path.insert(0, str(Path(place).resolve().parent if is_file else Path.cwd()))
    module = importlib.import_module(Path(place).stem if is_file else place)
    if is_file and Path(str(module.__file__)).resolve() != Path(place).resolve():
        raise ImportError(f"the name {Path(place).stem!r} is taken by another module: rename the file")
    function: Function = getattr(module, name)
    if not callable(function):
        raise TypeError(f"{name} is not a function")
    return function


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

    warm_up()
    hook = Hook()
    try:
        function = _load(spec)
    except (Exception, SystemExit) as error:
        traceback.print_exc()
        return send({"crashed": f"{type(error).__name__}: {error}"})
    send({"id": 0, "seen": hook.news()})
    for line in requests:
        message = json.loads(line)
        send({"id": message["id"]} | call_function(function, message) | {"seen": hook.news()})


if __name__ == "__main__":
    main(sys.argv[1])
