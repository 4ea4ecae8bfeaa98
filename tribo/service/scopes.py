"""A stored scope has each size in words, which people read, and as a number, which checks use."""

from __future__ import annotations

import re
from typing import Any

from tribo.cases.library import Library
from tribo.errors import Refused, located
from tribo.harness.records.scope import Scope, Span
from tribo.harness.trust.scope import parse_scope


def read_again(scope: Scope, library: Library) -> Scope:
    """The scope that its words state. `Refused` if its numbers are other than those."""
    content = {
        "format": 1,
        "model": scope.model,
        "use": scope.use,
        "outputs": {name: one.text.removesuffix(" of the rise") for name, one in scope.outputs.items()},
        "range": {name: _items(span) for name, span in scope.range.items()},
    }
    with located(field="scope"):
        stated = parse_scope(content, library.model)
    if differences := scope.differences(stated):
        names = ", ".join(text.partition(":")[0] for text in differences)
        raise Refused(
            f"the record has been edited: the scope's numbers are not those of its words, for {names}"
        )
    return stated


def _items(span: Span) -> list[Any]:
    return list(span.choices) or [_value(text) for text in span.text.split(" to ")]


def _value(text: str) -> Any:
    """An end that was given as a table of value and unit is stored as Python prints that."""
    found = re.fullmatch(r"\{'value': '?([^',]+)'?, 'unit': '([^']*)'\}", text)
    swapped = re.fullmatch(r"\{'unit': '([^']*)', 'value': '?([^',]+)'?\}", text)
    return f"{found[1]} {found[2]}" if found else f"{swapped[2]} {swapped[1]}" if swapped else text
