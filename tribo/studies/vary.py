"""Which inputs a sweep or a comparison varies."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from tribo.errors import InputError, quoted
from tribo.model import By, Field, Model

Vary = str | Sequence[str] | Mapping[str, Any]


def named_values(vary: Vary, form: str) -> list[tuple[str, Any]]:
    """Each name with its values, which are not read yet. A text must be of this `form`.

    >>> named_values("speed = 1:2", "NAME=FROM:TO")
    [('speed', ' 1:2')]
    """
    if isinstance(vary, Mapping):
        return list(vary.items())
    pairs = []
    for text in [vary] if isinstance(vary, str) else vary:
        name, equals, values = text.partition("=")
        if not equals:
            raise InputError(f"{quoted(text)} is not of the form {form}", field="vary")
        pairs.append((name.strip(), values))
    return pairs


def sets_units(model: Model, field: Field) -> bool:
    """Whether the kind of some output depends on this input."""
    kinds = (output.declared_kind for output in model.output_fields.values())
    return any(isinstance(kind, By) and kind.selector == field.name for kind in kinds)
