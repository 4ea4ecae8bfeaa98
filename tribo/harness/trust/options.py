"""Code verification: whether each piece of physics, and each pair of pieces, has an independent check."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tribo.harness.records.check import Check

_INDEPENDENT = ("closed-form", "own-program", "published", "other-program")


def combinations(options: Iterable[str]) -> list[str]:
    """Each option, and each pair of them, in words.

    >>> combinations(["turbulence", "lobes"])
    ['lobes', 'turbulence', 'lobes with turbulence']
    """
    ordered = sorted(options)
    return [*ordered, *map(" with ".join, itertools.combinations(ordered, 2))]


def checked_options(checks: Iterable[Check]) -> set[str]:
    """Those at which an output agreed with a value from outside the solver."""
    agreeing = (c for c in checks if c.anchored and c.agrees and c.origin in _INDEPENDENT and c.points)
    used = {tuple(check.points[0].options) for check in agreeing if check.apart != "symmetry"}
    return {words for options in used for words in combinations(options)}


def unchecked_options(options: Iterable[str], checked: Collection[str]) -> list[str]:
    """The options that have no check; or if each has one, the pairs that have none."""
    options = list(options)
    return [one for one in options if one not in checked] or [
        pair for pair in combinations(options) if pair not in checked
    ]
