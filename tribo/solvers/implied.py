"""Reading an optional input whose declaration says what leaving it out stands for."""

from __future__ import annotations

from typing import Any


def taken(inputs: Any, name: str) -> Any:
    """The input as it was given, or else as it is `implied`; None where it does not apply."""
    value = getattr(inputs, name)
    if value is None:
        value = inputs.__dataclass_fields__[name].metadata["tribo"].implied
    return value(inputs) if callable(value) else value
