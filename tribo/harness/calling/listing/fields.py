"""A listing's lines, each split once into fields, by one grammar of what Fortran, C and MATLAB print."""

from __future__ import annotations

import functools
import math
import re
from dataclasses import dataclass

from tribo.errors import quoted

_LONGEST_LINE = 10_000
_MOST_REPEATS = 1000
# An exponent's sign may be a blank, 0.17E 09. Before three digits Fortran drops its letter, 0.15+104.
_NUMBER = (
    r"[-+]?(?:\d?\.\d*(?<!\D\.)[-+]\d{3}(?![\d.])|\d*\.\d+[ED] \d\d(?![\w.])|\d?,\d{2,}[EeDd][-+]\d{2,3}"
    r"|(?:\d+\.\d*|\.\d+|\d+)(?:[EeDdQq][-+]?\d+)?)"
)
_FIELD = re.compile(
    r"(?P<shape>\d+[×x]\d+\b(?!\.))|(?P<overflow>\*{2,}|#{3,})|(?P<none>[-+]?1\.#\w+|[-+]?(?i:nanq?|inf(?:inity)?|n/a|none|null)\b|NA\b)"
    rf"|(?:(?P<repeat>\d+)\*(?=[-+.\d]))?(?P<number>{_NUMBER})"
    # A digit that ends a name or a unit is no value: K11, FT2, IN**2, M^3, S-1.
    r"|(?P<word>[^\W\d]\w*(?:(?:\*\*|\^)\(?-?\d+|-\d(?![\d.]))?|\^-?\d+)"
    r"|(?P<blank>(?<=[,;]) *(?=[,;])|^(?=[,;]))"
)
_ASIDE = re.compile(r"\([^()\n]{0,40}\)(?:\*\*-?\d+)?|\[[^\[\]\n]{0,40}\]|\b1/(?=[^\W\d])")
_LEADER = re.compile(r"\.{2,}|-{2,}")
_CONTROLLED = re.compile(r"[01]\s*(?:$|[^\W\dEeDd]|[EeDd][^\W\d])")  # never the first digit of a number
_CARRIAGE = re.compile(r"[01]\s*$|[01][^\W\d]|1\s+[^\W\d].*\b(?i:page)\b")


class Unread(Exception):
    """Why the listing gives no value. `absent` if the label or the row is not there at all."""

    def __init__(self, cause: str, *, absent: bool = False):
        super().__init__(cause)
        self.absent = absent


@dataclass(frozen=True)
class PrintedCell:
    """A field that holds a number's place. With a `doubt` it has no value. If `merged`, it may be several."""

    start: int
    end: int
    value: float = math.nan
    doubt: str = ""
    merged: bool = False


class ListingLine:
    """`cells` are its numbers, and whatever stands in a number's place; `words` are where its words start."""

    def __init__(self, index: int, text: str):
        self.index, self.text = index, text

    @property
    def shown(self) -> str:
        return f"line {self.index + 1}, {quoted(self.text.strip())}"

    @property
    def is_row(self) -> bool:
        """Whether it starts with a number. Asterisks start a message, or alone are a rule."""
        if not self.cells or re.fullmatch(r"(?:[\s*#,;]|\(\d+\))*", self.text):  # or it numbers the columns
            return False
        first = next((cell for cell in self.cells if self.text[cell.start : cell.start + 1] != "*"), None)
        return not self.words or (first is not None and first.start < self.words[0])

    @functools.cached_property
    def cells(self) -> list[PrintedCell]:
        return cells_of(self.text)

    @functools.cached_property
    def words(self) -> list[int]:
        return [
            found.start() for found in _FIELD.finditer(_plain(self.text)) if found["word"] or found["shape"]
        ]


def lines_of(text: str, decimal: str = ".") -> list[ListingLine]:
    """With Fortran's carriage control, the first character of each line, made a blank or a page break."""
    text = re.sub("[\N{MINUS SIGN}\N{EN DASH}](?=[\\d.])", "-", text)
    text = re.sub(r"\x1b\[[\d;]*m", "", text)  # a terminal's colours
    if decimal == ",":
        text = re.sub(r",(?=\d)|(?<=\d),(?=[\sEeDd;]|$)", ".", text)
    lines = [line[:_LONGEST_LINE] for line in text.split("\n")]
    if has_carriage_column(lines) and any(map(_CARRIAGE.match, lines)):
        lines = [("\f" if s[0] == "1" else " ") + s[1:] if _CONTROLLED.match(s) else s for s in lines]
    return [ListingLine(index, line) for index, line in enumerate(lines)]


def has_carriage_column(lines: list[str]) -> bool:
    firsts = {line[:1] for line in lines}
    return " " in firsts and firsts <= {"", " ", "0", "1", "+", "\f"}


def cells_of(text: str) -> list[PrintedCell]:
    """
    >>> [cell.value for cell in cells_of("K11 = 2*1.5D+03, 0.1E+01-0.2E+01 IN**2")]
    [1500.0, 1500.0, 1.0, -2.0]
    """
    cells: list[PrintedCell] = []
    for found in _FIELD.finditer(_plain(text)):
        start, end = found.span()
        if found["number"]:
            cell = _number(text, found["number"], start, end)
            if cells and cells[-1].end == start and (doubt := _touching(text, cells[-1], cell)):
                cell = PrintedCell(cells.pop().start, end, doubt=doubt, merged=True)
            cells += [cell] * min(int((found["repeat"] or "1")[:9]), _MOST_REPEATS)
        elif found["blank"] is not None:
            cells.append(PrintedCell(start, end, doubt="the cell is blank"))
        elif not found["word"] and not found["shape"]:
            doubt = f"the program printed {quoted(found[0])} in place of a number"
            cells.append(
                PrintedCell(start, end, doubt=doubt, merged=bool(found["overflow"]) and end - start > 3)
            )
    return cells


def _plain(text: str) -> str:
    """Without leaders, and units in brackets. Each character keeps its place."""
    text = _ASIDE.sub(lambda m: " " * len(m[0]) if re.search(r"[^\W\dEeDd]|/", m[0]) else m[0], text)
    return _LEADER.sub(lambda m: " " * len(m[0]), text)


def _number(text: str, digits: str, start: int, end: int) -> PrintedCell:
    before = text[max(start - 2, 0) : start]
    value = float(re.sub(r"[ED] |[DdQq]|(?<=[\d.])(?=[-+])", "e", digits).replace(",", "."))
    doubt = ""
    if (before == ".." and "." not in digits) or (before == "--" and digits[0] not in "+-"):
        doubt = "the leader touches the number, so its point or sign is in doubt"
    elif before[-1:].isalnum() and digits[0] == ".":
        doubt = "the number touches what is before it"
    elif re.match(r"[ED] ?(?!\w)|[ED] \d", text[end : end + 3]) and "." in digits:
        doubt = "its exponent is cut off"
    elif re.fullmatch(r"\d\.[^.]?", text[end - 1 : end + 2]) and _may_be_two(digits, text):
        doubt = "two numbers touch"
    elif re.match(r" ?[x×*] ?10 ?(?:\^|\*\*|[⁰¹²³⁴-⁹⁻])", text[end : end + 8]):
        doubt = "a power of ten is written out after it"
    elif digits == "10" and re.match(r"(?:\^|\*\*)[-+(]?\d", text[end : end + 4]):
        doubt = "a power of ten stands in the value's place"
    elif re.match(r" ?[-+] ?[\d.e+-]+[ij]\b", text[end : end + 40]):
        doubt = "the value is complex"
    elif not math.isfinite(value):
        doubt = f"{quoted(digits)} is too large"
    return PrintedCell(start, end, value, doubt, merged="number" in doubt and "leader" not in doubt)


def _may_be_two(digits: str, text: str) -> bool:
    """Before a second point: 12000.34000. is two fields, but "the load is 12.5." is a sentence."""
    return "." in digits and (len(digits.partition(".")[2]) > 2 or not re.search(r"[^\W\d]{2}", text))


def _touching(text: str, one: PrintedCell, other: PrintedCell) -> str:
    """Full fields touch. A sign parts two numbers, unless what follows it could be an exponent."""
    first, second = text[one.start : one.end], text[other.start : other.end]
    if first[:1] in "*#" or (second[0] in "+-" and not re.fullmatch(r"[-+]\d{3}", second)):
        return ""
    return "two numbers touch"
