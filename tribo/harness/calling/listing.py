"""Reading a number from what an old program printed. Where two readings are possible, neither is taken."""

from __future__ import annotations

import math
import re

from tribo.errors import quoted
from tribo.harness.calling.solver_file import ProgramOutput

# Fortran writes 1.5D+03, and drops the letter before an exponent of three digits: 0.15+104.
_NUMBER = r"[-+]?(?:\d+\.\d*|\.\d+|\d+)(?:[EeDdQq][-+]?\d+|(?<=\d)[-+]\d{3}(?![\d.]))?"
_NO_NUMBER = r"\*{3,}|[-+]?1\.#\w+|[-+]?(?i:nanq?|inf(?:inity)?)\b|#{3,}"
# A digit that ends a name or a unit is no value: K11, FT2, IN**2, M^3, S-1. Full fields touch: 1.5-2.5.
_CELL = re.compile(
    rf"(?P<bad>{_NO_NUMBER})|(?P<number>{_NUMBER})"
    r"|[^\W\d]\w*(?:(?:\*\*|\^)\(?-?\d+|-\d(?![\d.]))?|(?:\*\*|\^)-?\d+|\b1/[^\W\d]"
)
_ASIDE = re.compile(r"\([^()\n]{0,40}\)|\[[^\[\]\n]{0,40}\]|\b1/(?=[^\W\d])")
_LEADER = re.compile(r"\.{2,}|-{2,}")
_NEXT_LABEL = re.compile(r"=\s\s+[^\W\d]|=.*=|\.\.\s+[^\W\d].*(?:\.\.|=)")  # after a field left blank
_LONGEST_LINE = 10_000
_MOST_PLACES = 100  # of one label, whose values are compared


class Unread(Exception):
    """Why the listing gives no value. `absent` if the label or the row is not there at all."""

    def __init__(self, cause: str, *, absent: bool = False):
        super().__init__(cause)
        self.absent = absent


def read_number(text: str, taken: ProgramOutput) -> float:
    """The number at the place that `taken` describes.

    >>> read_number(" LOAD, LB ..... 0.125D+04", ProgramOutput(after="LOAD, LB"))
    1250.0
    """
    lines = [line[:_LONGEST_LINE] for line in text.split("\n")]
    places = _places(lines, taken.after, 0) if taken.after else [(-1, "")]
    chosen = {"first": places[:1], "last": places[-1:], None: places}[taken.occurrence]
    if len(chosen) > _MOST_PLACES:
        raise Unread(_twice(taken.after, len(chosen)))
    values = {_at(lines, index, rest, taken) for index, rest in chosen}
    if len(values) > 1:
        raise Unread(_twice(taken.after, len(chosen)))
    return values.pop()


def has_phrase(text: str, phrase: str) -> bool:
    return _pattern(phrase).search(text) is not None


def _twice(label: str | None, times: int) -> str:
    return f'{quoted(label)} is printed {times} times: give occurrence = "first" or "last", or a longer label'


def _pattern(label: str) -> re.Pattern[str]:
    """Any run of blanks matches any other, and LOAD matches neither UNLOAD nor LOADING."""
    words = r"[^\S\n]+".join(map(re.escape, label.split()))
    start = r"(?<![^\W\d])" if label[0].isalpha() else r"(?<![\w.])" if label[0].isdigit() else ""
    return re.compile(start + words + (r"(?!\w)" if label[-1].isalnum() else ""))


def _places(lines: list[str], label: str, start: int) -> list[tuple[int, str]]:
    """The index of each line that has the label, with the rest of that line."""
    pattern = _pattern(label)
    found = [
        (index, line[match.end() :])
        for index, line in enumerate(lines[start:], start)
        for match in pattern.finditer(line)
    ]
    if not found:
        raise Unread(f"{quoted(label)} is not printed", absent=True)
    return found


def _at(lines: list[str], index: int, rest: str, taken: ProgramOutput) -> float:
    column = taken.column or 1
    if isinstance(taken.row, int):
        rows = _table(lines, index + 1)
        if abs(taken.row) > len(rows):
            raise Unread(f"the table has {len(rows)} rows, and no row {taken.row}", absent=not rows)
        line = rows[taken.row - (taken.row > 0)]
        if len(_cells(line)) < max(len(_cells(row)) for row in rows):
            raise Unread(f"a cell is blank, so the columns cannot be counted in {quoted(line.strip())}")
        return _value(line, column, table=True)
    if taken.row:
        return _value(_places(lines, taken.row, index + 1)[0][1], column, table=True)
    if not _cells(rest):  # the value may stand below its label, but the next label's value is not it
        below = next((lines[i] for i in range(index + 1, len(lines)) if re.search(r"[\w*]", lines[i])), "")
        rest = below if _is_row(below) else rest
    return _value(rest, column, table=column > 1)


def _table(lines: list[str], start: int) -> list[str]:
    """The first run of lines that start with a number."""
    rows: list[str] = []
    for index in range(start, len(lines)):
        if _is_row(lines[index]):
            rows.append(lines[index])
        elif rows:
            break
    return rows


def _is_row(line: str) -> bool:
    first = _CELL.search(_plain(line))
    return bool(first and first.lastgroup and line.strip(" *\t"))


def _plain(line: str) -> str:
    """Without rules, and units in brackets. Lengths are kept."""
    line = _ASIDE.sub(lambda m: " " * len(m[0]) if re.search(r"[^\W\dEeDd]|/", m[0]) else m[0], line)
    return _LEADER.sub(lambda m: " " * len(m[0]), line)


def _cells(line: str) -> list[re.Match[str]]:
    return [cell for cell in _CELL.finditer(_plain(line)) if cell.lastgroup]


def _value(line: str, column: int, *, table: bool) -> float:
    cells, shown = _cells(line), quoted(line.strip())
    if len(cells) < column:
        raise Unread(f"there is no {f'column {column}' if table else 'number'} in {shown}")
    cell = cells[column - 1]
    text, before, after = cell[0], line[: cell.start()], line[cell.end() :]
    if cell.lastgroup == "bad":
        raise Unread(f"the program printed {quoted(text)} in place of a number")
    for earlier in cells[: column - 1]:
        if earlier.lastgroup == "bad" and earlier[0][0] in "*#":  # full fields touch, and look like one
            raise Unread(f"a field has overflowed, so the columns cannot be counted in {shown}")
    if not table and _NEXT_LABEL.search(before[:200]):
        raise Unread(f"the first number in {shown} belongs to another label")
    if (before.endswith("..") and "." not in text) or (before.endswith("--") and text[0] not in "+-"):
        raise Unread(f"the leader touches the number, so its point or sign is in doubt in {shown}")
    if before[-1:].isalnum() and text[0] == ".":
        raise Unread(f"the number touches what is before it in {shown}")
    if any(re.match(r"\.\d", line[other.end() :]) for other in cells[:column]):
        raise Unread(f"two numbers touch in {shown}")
    if not table and "." not in text and re.match(r",\d", after):
        raise Unread(f"the comma may mark decimals or thousands in {shown}")
    value = float(re.sub(r"[DdQq]|(?<=\d)(?=[-+])", "e", text))
    if not math.isfinite(value):
        raise Unread(f"{quoted(text)} is too large")
    return value
