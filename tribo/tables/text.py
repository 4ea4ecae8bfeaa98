"""From text to rows of cells: finding the delimiter, and parting each line by it."""

from __future__ import annotations

import contextlib
import csv
import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tribo.errors import InputError
from tribo.tables import sources
from tribo.tables.cells import COMMENT, is_figure, is_no_value, looks_numeric
from tribo.tables.headings import Names, count_names
from tribo.tables.markup import plain_lines
from tribo.tables.sources import MAX_COLUMNS, SPACES, SourceRow, SourceSheet, bare, refuse_size, trimmed

_DELIMITERS = ("\t", ";", "|", ",", SPACES)  # the least likely to be there for another reason comes first
_SAMPLE = 100  # lines from the start of the file, and as many again from the rest
_NEARLY = 0.7  # of the best delimiter's worth; titles and notes add a little to any delimiter's
_LONE = 0.05  # the worth of a line with one number, which a note may have too
_LONGEST_CELL = 50  # lines
_EMPHASIS = re.compile(r"(\*\*|`)(.+)\1")
ALIGNED_CELL = re.compile(
    r'"[^"]*"(?!\S)|[\[(][^\])]*[\])](?!\S)|\S+?(?:\s*(?:\[[^\]]*\]|\((?:[^()]|\([^()]*\))*\)))?(?!\S)'
)
# A Fortran field that is full touches the one before. It is known by its sign, or by the exponent before it.
_FIELD = r"[0-9]*\.[0-9]+(?:[EeDd][+-][0-9]{2}(?:[0-9](?![0-9.]))?|[+-][0-9]{3}(?![0-9.]))?"
_TOUCHING = re.compile(rf"(?:[+-]?[0-9]+(?=[-*])|[+-]?{_FIELD})?(?:(?:[+-]|(?<=[+-]..)){_FIELD}|\*{{3,}}+)+")
_TOUCHING_CELL = re.compile(rf"[+-]?{_FIELD}|[+-]?[0-9]+|\*+")
_MAY_TOUCH = re.compile(r"[0-9][-+*]|[EeDd][+-][0-9]+\.|\*[-0-9]")


def text_sheet(text: str, names: Names) -> SourceSheet:
    """The rows of a text, under the delimiter that it declares or that suits it best."""
    refuse_size(text.count("\n") - 1, 1)
    lines = plain_lines(text)
    declared = re.match(r'"?sep=(.)"?\s*\n', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _delimiter(lines, names)
    rows, count, end = [], 0, int(bool(declared))
    while (start := end) < len(lines):
        line, end = lines[start], start + 1
        if len(line) > 100 * MAX_COLUMNS:
            raise InputError("is too long", field=f"line {end}")
        if '"' in line and delimiter != SPACES:
            end = _end_of_record(lines, start, delimiter)
            line = "\n".join(lines[start:end])
        parts = split_line(line, delimiter)
        cells = trimmed(parts)
        if len(cells) == 1 and (numbers := _numbers_otherwise(cells[0], delimiter)):
            parts = cells = numbers
        if cells:
            rows.append(SourceRow(start + 1, cells, len(parts)))
            if (count := count + len(cells)) > sources.MAX_CELLS:
                refuse_size(count, 1)
    return SourceSheet(rows, delimiter=delimiter, lines=lines)


def split_line(line: str, delimiter: str) -> list[str]:
    """With `SPACES`, a unit in brackets stays with its name, and a comment's mark with its first word."""
    if delimiter != SPACES:
        if '"' in line:
            with contextlib.suppress(csv.Error):
                cells, *after = csv.reader([line, ""], delimiter=delimiter, skipinitialspace=True)
                if after:  # or else a quote was never closed, and took in the cells behind it
                    return cells
        cells = line.split(delimiter)
        return [_EMPHASIS.sub(r"\2", cell) for cell in cells] if delimiter == "|" else cells
    line = line.strip()
    line = line[1:-1] if line.startswith('("') and line.endswith('")') else line  # a list of names
    mark = COMMENT.match(line)
    line = line[mark.end() :] if mark else line
    if "[" in line or "(" in line or '"' in line:
        cells = [re.sub(r'^"(.*)"$', r"\1", cell) for cell in ALIGNED_CELL.findall(line)]
    else:
        cells = line.split()
    if _MAY_TOUCH.search(line):
        cells = [field for cell in cells for field in _fields(cell)]
    return [f"# {cells[0]}", *cells[1:]] if mark and cells else cells


def other_splits(sheet: SourceSheet, row: SourceRow) -> Iterator[list[str]]:
    """The other ways to part a line of names or of units, which need not have the delimiter of the rows."""
    if sheet.delimiter is None:
        return
    whole = sheet.lines[row.line - 1]
    line = row.cells[0] if len(row.cells) == 1 and whole.startswith('"') else whole
    line = re.sub(rf"^ *{COMMENT.pattern}", "", line[:5000])
    for delimiter in _DELIMITERS[:-1]:
        if delimiter in line:
            yield trimmed(split_line(line, delimiter))
    for parting in (r"\s{2,}(?![\s\[(])", r"(?<=[\])])\s+(?![\s\[(])"):
        yield trimmed(re.split(parting, line.strip()))
    yield split_line(line, SPACES)
    yield re.split(r"\s+(?=[A-Z])", line.strip())
    yield split_line(re.sub(r"\s+/\s+", "/", line), SPACES)
    yield [cell.strip('"') for cell in re.findall(r'"[^"]*"(?!\S)|\S+', line)]


def _fields(cell: str) -> list[str]:
    """Fortran also drops the E from an exponent of three digits."""
    if len(cell) > 2000 or not (_TOUCHING.fullmatch(cell) or re.fullmatch(_FIELD, cell)):
        return [cell]
    return [re.sub(r"(?<=[0-9])(?=[+-])", "E", field) for field in _TOUCHING_CELL.findall(cell)]


def _end_of_record(lines: Sequence[str], start: int, delimiter: str) -> int:
    """A cell in quotes may span lines, but a quote that is never closed must not swallow the rows below."""
    ahead = (line + "\n" for line in lines[start : start + _LONGEST_CELL])
    reader = csv.reader(ahead, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        next(reader)
    except csv.Error:
        return start + 1
    return start + reader.line_num


def _numbers_otherwise(cell: str, delimiter: str) -> list[str] | None:
    """The cells of a line that is all numbers under another delimiter, as one block of a file may be."""
    if not looks_numeric(cell) and (delimiter != "\t" or ";" not in cell):  # a lone column may hold lists
        for other in _DELIMITERS:
            cells = trimmed(split_line(cell, other))
            if cells[1:] and all(map(looks_numeric, cells)):
                return cells
    return None


@dataclass(frozen=True)
class _DelimiterTrial:
    """How the sample looks under one delimiter."""

    delimiter: str
    worth: float  # about how many lines come out as clean numbers
    parted: int  # how many lines come out as several cells, with a number among them
    clean: int  # how many of those have no cell that only starts as a number
    width: int  # of most such lines
    names: int  # the most expected names in one line
    heading: int  # the width of that line; or else `width`, if a line of words has it

    @classmethod
    def of(cls, sample: Sequence[str], delimiter: str, names: Names) -> _DelimiterTrial:
        rows = [list(map(bare, split_line(line, delimiter))) for line in sample]
        worths = [_worth(cells) for cells in rows]
        parted = [index for index, worth in enumerate(worths) if worth]
        width = statistics.mode(len(rows[index]) for index in reversed(parted)) if parted else 1
        named = [
            count_names(cells, names) if worth < 1 else 0 for cells, worth in zip(rows, worths, strict=True)
        ]
        if any(named):
            heading = len(rows[named.index(max(named))])
        else:
            wordy = (len(cells) for cells in rows if not any(re.match("-?[0-9]", cell) for cell in cells))
            heading = width if width in wordy else 0
        clean = sum(worth in (1.0, _LONE) for worth in worths)
        return cls(delimiter, sum(worths), len(parted), clean, width, max(named), heading)


def _worth(cells: list[str]) -> float:
    """The share of numbers among the cells that start as one."""
    numbers = sum(map(is_figure, cells))
    if not numbers or len(cells) < 2 or re.match(rf"{COMMENT.pattern}(?![0-9])", cells[0]):
        return 0.0
    begun = sum(
        bool(cell) and not cell[0].isalpha() and cell[0] != "#" and not is_no_value(cell) for cell in cells
    )
    return numbers / begun * (1.0 if numbers > 1 else _LONE)


def _delimiter(lines: list[str], names: Names) -> str:
    """That which shows the expected names, unless the rows have another; else that which shows numbers."""
    late = next((n for n in range(_SAMPLE, len(lines)) if re.match(r"\W*[0-9]", lines[n])), _SAMPLE)
    rest = lines[max(_SAMPLE, late - 3) :]  # from the first numbers after a long preamble
    sample = lines[:_SAMPLE] + rest[:20] + rest[20 :: len(rest) // _SAMPLE + 1]
    sample = [line[:5000] for line in sample if line.strip()] or [""]
    top, *below = (split_line(line, ",") for line in sample[:2])
    if count_names(top, names) == len(top) > 1 and below and len(below[0]) == len(top):
        return ","  # a dataset, or a template that was filled in
    if _quotes_its_lists(sample):
        return ","
    trials = [_DelimiterTrial.of(sample, delimiter, names) for delimiter in _DELIMITERS]
    best = _by_numbers(trials)
    named = max(trials, key=lambda trial: (trial.names, trial.heading > 1))
    if not named.names:
        return best.delimiter
    sound = named.clean if named.delimiter in (",", SPACES) else named.parted
    differ = best.width == named.heading and 2 * sound < best.clean and (best.worth > 0.5 or best.clean > 1)
    return best.delimiter if differ else named.delimiter


def _quotes_its_lists(sample: Sequence[str]) -> bool:
    """Whether commas part every line alike, and semicolons stand only inside quoted cells."""
    listed = [line for line in sample if ";" in line]
    if not listed or any(";" in re.sub(r'(?:^|(?<=,))"[^"]*"(?=,|$)', "", line) for line in listed):
        return False
    widths = {len(split_line(line, ",")) for line in sample}
    return len(widths) == 1 and 1 not in widths


def _by_numbers(trials: Sequence[_DelimiterTrial]) -> _DelimiterTrial:
    """The first that parts the heading as it does the rows, or that gives about as many numbers as any."""
    worth, parted = max(trial.worth for trial in trials), max(trial.parted for trial in trials)
    good = [
        trial
        for trial in trials
        if trial.worth >= _NEARLY * worth or (trial.heading == trial.width > 1 and 2 * trial.parted > parted)
    ]
    first, last = good[0], good[-1]
    commas = first.delimiter == "," and first.heading != first.width and last.heading == last.width
    return last if commas and last.worth >= first.worth else first  # aligned columns with decimal commas
