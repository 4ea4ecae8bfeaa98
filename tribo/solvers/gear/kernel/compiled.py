"""How the kernel's functions are compiled and cached."""

from __future__ import annotations

import contextlib
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True, "_nrt": False}
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:12]


class _QuickCache(FunctionCache):
    """A cache that loads faster than numba's own, which first imports everything that numba can compile.

    Those imports are a third of a command's start-up, and compiled code needs only numba's allocator.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except (AttributeError, OSError, TypeError):  # another version of numba, or a file in use
            return super().load_overload(sig, target_context)


def entry(function: Function) -> Function:
    """Compile a function that Python calls, and cache it on disk.

    numba drops a cached function when its own file changes, but not when a function that it calls from
    another file does. The cache is therefore named after the whole kernel's source.
    """
    function.__qualname__ += f"_{_DIGEST}"
    compiled = numba.njit(**_OPTIONS)(function)
    with contextlib.suppress(RuntimeError):  # no folder can be written to: compile in each process
        compiled._cache = _QuickCache(function)  # type: ignore[attr-defined]
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """Compile a function that only compiled code may call, which saves compiling its Python wrapper.

    It may not allocate: it is compiled without reference counts, which would double the time of a step.
    """
    return cast(Function, numba.njit(**_INNER)(function))


def vectorised(function: Function) -> Function:
    """`inner`, with arithmetic reordered for the vector units. That changes rounding, so it only screens."""
    return cast(Function, numba.njit(fastmath=True, **_INNER)(function))
