"""Ending every process of an outside solver if tribo is killed, or its terminal is closed.

A small process of its own waits on a pipe from tribo. If the pipe closes with no farewell, tribo has died.
"""

from __future__ import annotations

import atexit
import contextlib
import functools
import secrets
import subprocess
import sys
import time

MARK = "TRIBO_CALL"  # an environment variable, by which a descendant is known once its parent has gone


@functools.cache
def guarded_prefix() -> str:
    """Start the guardian. It ends each process whose `MARK` starts with this."""
    prefix = secrets.token_hex(8)
    guardian = subprocess.Popen(
        [sys.executable, "-P", __file__, prefix], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL, start_new_session=True,
    )  # fmt: skip
    atexit.register(guardian.communicate, b"farewell")
    return prefix


def _guard(prefix: str) -> None:
    if sys.stdin.read(1):
        return
    import psutil

    for _ in range(5):  # one may start another while it is being ended
        for process in psutil.process_iter():
            with contextlib.suppress(psutil.Error, OSError):
                if process.environ().get(MARK, "").startswith(prefix):
                    for doomed in (*process.children(recursive=True), process):
                        with contextlib.suppress(psutil.Error):
                            doomed.kill()
        time.sleep(0.05)


if __name__ == "__main__":
    _guard(sys.argv[1])
