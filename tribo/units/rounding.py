"""Showing the digits that an accuracy supports."""

from __future__ import annotations

import math

from tribo.units.kinds import KINDS, System, display_unit

_USUAL, _MOST = 4, 6  # significant digits: with no range, and with a very narrow one


def to_suit(value: float, *ends: float, finer: int = 0) -> list[str]:
    """A value and the ends of its range, to about a tenth of that range, or `finer` by so many digits.

    >>> to_suit(32.0417, 22.71, 36.88), to_suit(51.23456, 51.08, 51.39), to_suit(1234.567)
    (['32', '23', '37'], ['51.23', '51.08', '51.39'], ['1235'])
    """
    size = max(map(abs, (value, *ends)))
    if not size:
        return ["0"] * (1 + len(ends))
    top, width = math.floor(math.log10(size)), max(ends, default=0) - min(ends, default=0)
    digits = min(max(top - math.floor(math.log10(width)) + 2 + finer, 2), _MOST) if width else _USUAL
    if not -4 <= top < 7:
        return [f"{number:.{digits}g}" for number in (value, *ends)]
    places = digits - 1 - top
    whole = not width and float(value).is_integer()
    return [f"{round(number, places):.{0 if whole else max(places, 0)}f}" for number in (value, *ends)]


def unit_to_suit(value: float, kind: str, system: System) -> str:
    """The unit that the kind is read in, or a smaller one for a value that would be a tiny fraction of it.

    >>> unit_to_suit(92.5, "stiffness", "si"), unit_to_suit(4e8, "stiffness", "si")
    ('N/m', 'MN/m')
    """
    unit = display_unit(kind, system)
    return KINDS[kind].coherent if unit in ("MN/m", "MPa") and 0 < abs(value) < 1e4 else unit


def number(value: float | None, digits: int = 6, sign: str = "") -> str:
    """A number in few characters.

    >>> number(1.23456789e-7), number(0.5, 2, "+"), number(11505.0, 3)
    ('1.23457e-7', '+0.5', '11505')
    """
    if value is None:
        return ""
    text = f"{value:{sign}.0f}" if 10**digits - 0.5 <= abs(value) < 1e7 else f"{value + 0.0:{sign}.{digits}g}"
    return text.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")


def percent(fraction: float, sign: str = "") -> str:
    return f"{number(100 * fraction, 2, sign)} %"
