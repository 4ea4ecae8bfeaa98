"""Numbers as people and their programs write them. Nothing here evaluates text."""

from __future__ import annotations

import functools
import math
import re
from typing import Literal

from tribo.errors import InputError, quoted

DecimalMark = Literal[".", ","]
MAX_LENGTH = 120

_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_NUMBER = re.compile(
    r"""(?P<sign>[+-]?)\ ?
    (?: (?:(?P<whole>[0-9]+)[ -])? (?P<top>[0-9]+)/(?P<bottom>[0-9]+)(?![0-9.,])
      | (?P<digits>[0-9]{1,3}(?:[ '][0-9]{3}(?![0-9]))+(?:[.,][0-9]*)? | [.,]?[0-9][0-9.,]*)
        (?: [eEdD](?P<exponent>[+-]?[0-9]+) | \ ?[x×*·]\ ?10(?:\^|\*\*)(?P<power>[+-]?[0-9]+) )?
    )""",
    re.VERBOSE,
)
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "’": "'", "⁄": "/", "½": " 1/2", "¼": " 1/4", "¾": " 3/4"}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
)
_SUPERSCRIPT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")


class AmbiguousNumber(InputError):
    """A separator that may mark thousands or decimals."""

    def __init__(self, digits: str):
        whole, fraction = re.split("[.,]", digits, maxsplit=1)
        super().__init__(
            f"{quoted(digits)} is ambiguous: write {whole}{fraction} for thousands, "
            f"or {whole}.{fraction}0 for a decimal"
        )


def tidy(text: str) -> str:
    """Plain spaces, minus signs and exponents for typographic ones."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda run: "^" + run[0].translate(_SUPERSCRIPT), text)
    return " ".join(text.translate(_TYPOGRAPHY).split())


@functools.lru_cache(maxsize=4096)  # a loop over designs, like a table, gives most texts again
def split_number(text: str, decimal: DecimalMark | None = None) -> tuple[float, str]:
    """The number that `text` starts with, and the rest of it.

    `decimal` is the file's decimal mark, where that is known; it settles ``1,500`` and ``1.500``.

    >>> split_number("1 1/2 in"), split_number("1,5 mm"), split_number("−1.0D-3")
    ((1.5, 'in'), (1.5, 'mm'), (-0.001, ''))
    """
    if len(text) > MAX_LENGTH:
        raise InputError(f"{quoted(text)} is longer than the limit of {MAX_LENGTH} characters for a value")
    if decimal != "," and _PLAIN.fullmatch(text):
        return _finite(float(text), text), ""
    clean = tidy(text)
    match = _NUMBER.match(clean)
    if not match:
        raise InputError(f"{quoted(text)} is not a finite number")
    if match["top"]:
        top, bottom = int(match["top"]), int(match["bottom"])
        if bottom == 0 or (match["whole"] and top >= bottom):
            raise InputError(f"{quoted(text)} is not a proper fraction")
        value = int(match["whole"] or 0) + top / bottom
    else:
        exponent = match["exponent"] or match["power"] or "0"
        value = float(f"{_with_decimal_point(match['digits'], decimal_mark(clean) or decimal)}e{exponent}")
    return _finite(-value if match["sign"] == "-" else value, text), clean[match.end() :].strip()


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """A number with nothing after it."""
    value, rest = split_number(text, decimal)
    if rest:
        raise InputError(f"{quoted(text)} is not a plain number")
    return value


def decimal_mark(text: str) -> DecimalMark | None:
    """The decimal mark that this text proves, if it proves one.

    >>> [decimal_mark(text) for text in ("0,915", "1.25", "1,500", "1.500", "1.234,5", "7")]
    [',', '.', None, None, ',', None]
    """
    match = _NUMBER.match(tidy(text[:MAX_LENGTH]))
    digits = match["digits"] if match else None
    if not match or not digits or not ("." in digits or "," in digits):
        return None
    last: DecimalMark = "." if digits.rfind(".") > digits.rfind(",") else ","
    if digits.count(last) > 1:
        return ("," if last == "." else ".") if _grouped(digits, last) else None
    return None if _grouped(digits, last) and not match["exponent"] else last


def last_place(text: str, decimal: DecimalMark | None = None) -> float:
    """The value of the last printed digit.

    >>> last_place("0.274"), last_place("1.307e-6"), last_place("497")
    (0.001, 1e-09, 1.0)
    """
    match = _NUMBER.match(tidy(text))
    if not match or not match["digits"]:
        return 0.0
    places = len(_with_decimal_point(match["digits"], decimal_mark(text) or decimal).partition(".")[2])
    return float(f"1e{int(match['exponent'] or match['power'] or 0) - places}")


def _grouped(digits: str, mark: str) -> bool:
    return re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:{re.escape(mark)}[0-9]{{3}})+", digits) is not None


def _with_decimal_point(printed: str, mark: DecimalMark | None) -> str:
    digits = printed.replace(" ", "").replace("'", "")
    if mark is None and _grouped(digits, ","):
        raise AmbiguousNumber(digits)
    point, group = (",", ".") if mark == "," else (".", ",")
    whole, _, fraction = digits.partition(point)
    if (group in whole and not _grouped(whole, group)) or "." in fraction or "," in fraction:
        raise InputError(f"{quoted(printed)} is not a number")
    return f"{whole.replace(group, '') or 0}.{fraction}"


def _finite(value: float, text: str) -> float:
    if not math.isfinite(value):
        raise InputError(f"{quoted(text)} is not a finite number")
    return value
