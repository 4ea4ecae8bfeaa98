"""A listing with the numbers that were taken from it marked, for a person to check."""

from __future__ import annotations

import re
from collections.abc import Mapping

from tribo.harness.calling.listing.read import ListingReading


def marked(text: str, readings: Mapping[str, ListingReading], near: int | None = None) -> str:
    """With `near`, only the lines that are so close to a mark.

    >>> print(marked("LOAD 12.5", {"load": ListingReading(12.5, 0, 5, 9)}))
       1  LOAD 12.5
               ^^^^ load
    """
    shown = []
    for index, line in enumerate(text.rstrip().split("\n")):
        if near is None or any(abs(one.line - index) <= near for one in readings.values()):
            shown.append(f"{index + 1:4}  " + re.sub(r"[\x00-\x1f\x7f]", " ", line).rstrip())
        shown += [
            f"{' ' * (6 + one.start)}{'^' * (one.end - one.start)} {name}"
            for name, one in readings.items()
            if one.line == index
        ]
    return "\n".join(shown)
