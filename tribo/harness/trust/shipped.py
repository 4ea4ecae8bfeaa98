"""What this release's validation showed of each built-in solver, as `checked.checked` gives it."""

from __future__ import annotations

import functools
import json
from typing import Any

from tribo.resources import CHECKED

Checked = dict[str, dict[str, Any]]  # by method: its checked "points", and each output's "bias"


def shipped_checks(name: str) -> Checked:
    return _shipped(name).get("methods", {})


@functools.cache
def shipped_options(name: str) -> frozenset[str]:
    """The options, and the pairs of them, that have an independent check."""
    return frozenset(_shipped(name).get("options", ()))


@functools.cache
def _shipped(name: str) -> dict[str, Any]:
    file = CHECKED / f"{name}.json"
    return json.loads(file.read_bytes()) if file.is_file() else {}
