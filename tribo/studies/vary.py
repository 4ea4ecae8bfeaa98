"""Which inputs a sweep or a comparison varies."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from tribo.errors import InputError, quoted
from tribo.model import By, Field, Model
from tribo.studies.design import Design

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


def held_while_varied(design: Design, varied: Collection[str]) -> list[str]:
    """A warning of each input that is held, though it changes with one that is varied."""
    found, fields = [], design.model.input_fields
    for name in (name for name in design.values if name not in varied and fields[name].follows):
        leader, _, cure = fields[name].follows.partition(":")
        if leader in varied and cure not in design.values:
            remedy = f"give `{cure}`, at which it was stated" if cure else "vary the two together"
            found.append(
                f"The {fields[name].words} changes with the {fields[leader].words}, but is held here while "
                f"that is varied: {remedy}."
            )
    return found
