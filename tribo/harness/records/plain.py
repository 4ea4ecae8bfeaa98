"""Arrays to plain lists, so that figures and tables can be stored as JSON."""

from __future__ import annotations

import dataclasses
import math
from typing import Any


def plain(value: Any) -> Any:
    """The same structure with no numpy in it. Arrays keep seven digits; NaN becomes None."""
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return dataclasses.replace(value, **{name: plain(item) for name, item in vars(value).items()})
    if hasattr(value, "tolist"):
        return _rounded(value.tolist()) if value.ndim else plain(value.tolist())
    if isinstance(value, dict):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple | range):
        return (tuple if isinstance(value, tuple) else list)(map(plain, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _rounded(value: Any) -> Any:
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    return plain(float(f"{value:.7g}")) if isinstance(value, float) else value
