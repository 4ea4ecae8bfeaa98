"""Names and units in the cells of a heading."""

from __future__ import annotations

import functools
import itertools
import re
from collections.abc import Iterator, Sequence

from tribo.names import fold
from tribo.tables.cells import COMMENT, is_no_value, looks_numeric
from tribo.units.convert import is_everyday_unit, is_unit
from tribo.units.spelling import NO_UNIT

Names = frozenset[str]  # folded

_BRACKETS = r"\[([^\[\]]*)\]|\{([^{}]*)\}|\(((?:[^()]|\([^()]*\))*)\)"
_NAME_AND_UNIT = re.compile(rf"(.*?)\s*(?:{_BRACKETS})")
_UNIT_INSIDE = re.compile(rf"(.+?) (?:{_BRACKETS})(,.*)")  # Stress (Pa), Point: 1
_WIDE_BRACKETS = str.maketrans("（）［］【】", "()[][]")
_BEFORE_UNIT = re.compile(r" ?/ ?|,? in |_in_|, ?|[_ ]")


def split_heading(cell: str) -> tuple[str, str]:
    """The name, and the unit in brackets.

    >>> split_heading("% E(t) (N/(mm^2))"), split_heading("Stress (Pa), Point: 1")
    (('E(t)', 'N/(mm^2)'), ('Stress, Point: 1', 'Pa'))
    """
    cell = " ".join(uncommented(cell[:500]).translate(_WIDE_BRACKETS).split())
    if (inside := _UNIT_INSIDE.fullmatch(cell)) and is_unit(
        unit := "".join(filter(None, inside.groups()[1:4]))
    ):
        return inside[1] + inside[5], unit
    match = _NAME_AND_UNIT.fullmatch(cell)
    return (
        (re.sub("(?: ?/|,)$", "", match[1]), "".join(filter(None, match.groups()[1:])).strip())
        if match
        else (cell, "")
    )


def uncommented(cell: str) -> str:
    mark = COMMENT.match(cell)
    return cell[mark.end() :] if mark and cell != "%" else cell


def suffixed(name: str) -> Iterator[tuple[str, str]]:
    """Each reading of a name as a shorter one and an everyday unit. Only the caller can know if it is meant.

    >>> list(suffixed("kxx_N_m")), list(suffixed("t / s")), list(suffixed("E_relax"))
    ([('kxx', 'N_m'), ('kxx_N', 'm')], [('t', 's')], [])
    """
    for parting in _BEFORE_UNIT.finditer(name[:100], 1):
        if is_everyday_unit(unit := name[parting.end() :]):
            yield name[: parting.start()], unit


@functools.lru_cache(maxsize=4096)
def expected_heading(cell: str, names: Names) -> tuple[str, str] | None:
    """The name and the unit, if the cell heads one of the expected columns."""
    name, unit = split_heading(cell)
    if fold(name) in names:
        return name, unit
    found = [] if unit else [pair for pair in suffixed(name) if fold(pair[0]) in names]
    return found[-1] if found else None


def count_names(cells: Sequence[str], names: Names) -> int:
    found = (expected_heading(cell, names) for cell in cells if names and cell and not cell[0].isdigit())
    return len({fold(pair[0]) for pair in found if pair})


def bare_unit(cell: str) -> str:
    """A unit without its brackets; "" for the signs that mean none."""
    unit = re.sub(r"^\[(.*)\]$|^\((.*)\)$", r"\1\2", uncommented(cell).strip()).strip()
    return "" if unit in NO_UNIT else unit


def is_units(cells: Sequence[str], below: Sequence[str]) -> bool:
    """Whether a row under the names gives their units, to judge by it and the row `below` it."""
    cells = [uncommented(cell).strip() for cell in cells]
    if cells and re.fullmatch("units?:?", cells[0], re.IGNORECASE):
        cells[0] = ""
    words = [cell for cell in cells if cell not in ("", "1")]
    if any(looks_numeric(cell) or (is_no_value(cell) and cell not in NO_UNIT) for cell in words):
        return False
    if any(re.match(r"\w+ ?[\[(]|[+-]?[0-9.,]+(?![0-9.,/])|(?i:true|false)$", cell) for cell in words):
        return False  # such as a name with its unit, though pint can read "t (s)" as a unit too
    pairs = [pair for pair in itertools.zip_longest(cells, below, fillvalue="") if pair[0] in words]
    # Above a word, a label such as A is no ampere.
    plain = [cell for cell, under in pairs if not cell[0].isalpha() or (below and not _is_label(under))]
    known = sum(cell[0] in "[(" or cell in NO_UNIT or is_unit(cell) for cell in plain)
    return 2 * known >= len(words) > 0 and (len(plain) == len(words) or known == len(plain) > 1)


def _is_label(cell: str) -> bool:
    return cell[:1].isalpha() and not is_no_value(cell)
