"""What a cell holds, to judge by its look."""

from __future__ import annotations

import re

from tribo.units.numbers import MAX_LENGTH, tidy

ERROR = "#ERROR!"
UNSAVED = "#UNSAVED!"  # stands, with the cell's address, for a formula that has no saved value
GRID = re.compile(r"[0-9]{1,9}(?: ?[xX×*] ?[0-9]{1,9}){1,3}")
COMMENT = re.compile(r"(?:#+|%+|!+|//)\s*")

_NUMERIC = re.compile(
    r"""[+-]?\ ?
    (?: [0-9]+(?:\.[0-9]*|,[0-9]+)? | [.,][0-9]+
      | [0-9]{1,3}([.,'\ ])[0-9]{3}(?:\1[0-9]{3})*(?:[.,][0-9]+)? )
    (?:[eEdD][+-]?[0-9]+)? (?:\ ?%|\ (?:[^\W\d]|°)\S*)?""",
    re.VERBOSE,
)
_NO_VALUE = re.compile(
    r"[+-]?(?:nan|inf(?:inity)?)|n/?a|null|tb[dc]|[-–—?]+|\*+|#[A-Z/0]+[!?]?|#UNSAVED!.*", re.IGNORECASE
)


def looks_numeric(cell: str) -> bool:
    if not cell or cell[0].isalpha() or len(cell) > MAX_LENGTH:
        return False
    return bool(_NUMERIC.fullmatch(cell) or _NUMERIC.fullmatch(tidy(cell)))


def is_figure(cell: str) -> bool:
    """A number, or counts of cells such as 40x12."""
    return looks_numeric(cell) or GRID.fullmatch(cell) is not None


def is_no_value(cell: str) -> bool:
    """What stands where a number is missing: NaN, n/a, a dash, Fortran's stars or a spreadsheet's error."""
    return _NO_VALUE.fullmatch(cell) is not None


def is_word(cell: str) -> bool:
    """Text that neither is a number nor stands for one."""
    return bool(cell) and not is_figure(cell) and not is_no_value(cell)
