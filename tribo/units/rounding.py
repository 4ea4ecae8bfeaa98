"""Showing the digits that an accuracy supports."""

from __future__ import annotations

import math

_USUAL, _MOST = 4, 6  # significant digits: with no range, and with a very narrow one


def to_suit(value: float, *ends: float) -> list[str]:
    """A value and the ends of its range, rounded to about a tenth of that range.

    >>> to_suit(32.0417, 22.71, 36.88), to_suit(51.23456, 51.08, 51.39), to_suit(1234.567)
    (['32', '23', '37'], ['51.23', '51.08', '51.39'], ['1235'])
    """
    size = max(map(abs, (value, *ends)))
    if not size:
        return ["0"] * (1 + len(ends))
    top, width = math.floor(math.log10(size)), max(ends, default=0) - min(ends, default=0)
    digits = min(max(top - math.floor(math.log10(width)) + 2, 2), _MOST) if width else _USUAL
    if not -4 <= top < 7:
        return [f"{number:.{digits}g}" for number in (value, *ends)]
    places = digits - 1 - top
    whole = not width and float(value).is_integer()
    return [f"{round(number, places):.{0 if whole else max(places, 0)}f}" for number in (value, *ends)]
