"""Telling a row such as "Total" or "Mean" from the rows that it sums up."""

from __future__ import annotations

import re
import statistics
from collections.abc import Callable, Sequence

from tribo.errors import InputError
from tribo.tables.cells import is_word, looks_numeric
from tribo.tables.sources import SourceRow
from tribo.units import last_place, split_number

_TOTAL = (
    r"(?:grand |sub-? ?)?totals?|sum|summe|gesamt|somme|totale?|totaal|suma|σ|итого|всего|合计|总计|合計|합계"
)
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    rf"(?:{_TOTAL})\b.*|.* total|": sum,
    r"average|avg|mean|mittelwert|moyenne|среднее|平均值?|평균": statistics.fmean,
    r"median": statistics.median,
    r"min(?:imum)?": min,
    r"max(?:imum)?": max,
    r"st(?:d|andard)?\.? ?dev(?:iation)?|std|sd": statistics.stdev,
    r"count": len,
}
_ANY = re.compile("|".join(_STATISTICS), re.IGNORECASE)


def without_summaries(rows: list[SourceRow]) -> tuple[list[SourceRow], list[SourceRow]]:
    """The rows proper, and the summaries.

    A total is known by its word. A row called "max" or "mean" may well be a design, so it is a summary only
    if its numbers are that statistic of the rows above, or its word stands in a column of numbers.
    """
    kept: list[SourceRow] = []
    summaries: list[SourceRow] = []
    for row in rows:
        if row.cells[0][:1].isdigit():
            kept.append(row)
            continue
        place = next(place for place, cell in enumerate(row.cells) if cell)
        word = row.cells[place].rstrip(":. ").lower()
        if word[:1].isalpha():
            summary = bool(kept and _ANY.fullmatch(word)) and _sums_up(word, place, row, kept)
        else:  # a last row with no label, where all the others have one
            summary = row is rows[-1] and place > 0 and len(kept) > 2
            summary = summary and all(is_word(one.cells[0]) for one in kept) and _sums_up("", -1, row, kept)
        (summaries if summary else kept).append(row)
    return kept, summaries


def _sums_up(word: str, place: int, row: SourceRow, above: Sequence[SourceRow]) -> bool:
    if re.fullmatch(_TOTAL, word) or (
        word and all(map(looks_numeric, above[-1].cells[place : place + 1] or "x"))
    ):
        return True
    if not 2 <= len(above) <= 10_000 or any(_ANY.fullmatch(one.cells[0] or "?") for one in above):
        return False
    statistic = next(
        found for words, found in _STATISTICS.items() if re.fullmatch(words, word, re.IGNORECASE)
    )
    agree = []
    for column, cell in enumerate(row.cells):
        if looks_numeric(cell):
            cells = [
                other for one in above for other in one.cells[column : column + 1] if looks_numeric(other)
            ]
            try:
                off = abs(statistic([split_number(other)[0] for other in cells]) - split_number(cell)[0])
                agree.append(off <= 0.51 * last_place(cell) + 1e-12 * abs(split_number(cell)[0]))
            except (InputError, ValueError):
                return False
    return bool(agree) and all(agree)
