"""Telling what a user's unit measures."""

from __future__ import annotations

from collections.abc import Iterable

from tribo.errors import InputError
from tribo.units import conversion


def kind_of(unit: str, kinds: Iterable[str]) -> str | None:
    """The first of `kinds` that the unit measures.

    >>> kind_of("ms", ("frequency", "time"))
    'time'
    """
    for kind in kinds:
        try:
            conversion(unit, kind)
        except InputError:
            continue
        return kind
    return None
