"""Where in a scope's range a solver fails or declines, if one quantity marks that part out."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

from tribo.harness.records.check import NEXT, Check
from tribo.harness.records.plan import Drawn, is_drawn
from tribo.harness.records.scope import Scope, Span
from tribo.model.fields import shown
from tribo.model.sampling import rounded

_FEWEST = 3  # cases on each side; fewer would be marked out by some quantity through chance
Places = Sequence[Mapping[str, Any]]


def how_to_narrow(scope: Scope, drawn: Drawn, checks: Sequence[Check]) -> list[str]:
    """The range to state, where all the drawn cases that were declined lie to one side of the rest."""
    declined, rest = _split(drawn, {c.name for c in checks if is_drawn(c.id) and c.output and c.unanswered})
    for name, span, theirs, others in _parts(scope, drawn, declined, rest):
        if span.choices:
            kept = json.dumps([one for one in span.choices if one in others])
        elif max(theirs) < min(others) or min(theirs) > max(others):
            ends = (min(others), max(others))
            kept = json.dumps(
                [end if span.kind in ("number", "integer") else shown(end, span.kind) for end in ends],
                ensure_ascii=False,
            )
        else:
            continue
        return [
            f"it declines every case with {name} {_words(span, theirs)}{NEXT}if that is not needed, put "
            f"{name} = {kept} in the scope's [range]"
        ]
    return []


def where_it_fails(scope: Scope, drawn: Drawn, checks: Sequence[Check]) -> list[str]:
    failing = {c.name for c in checks if is_drawn(c.id) and c.output and c.verdict == "fail"}
    return [
        f"the drawn cases that fail are just those with {name} {_words(span, theirs)}"
        for name, span, theirs, _ in _parts(scope, drawn, *_split(drawn, failing))[:1]
    ]


def _split(drawn: Drawn, names: set[str]) -> tuple[Places, Places]:
    return [c.place for c in drawn.cases if c.name in names], [
        c.place for c in drawn.cases if c.name not in names
    ]


def _parts(
    scope: Scope, drawn: Drawn, part: Places, rest: Places
) -> list[tuple[str, Span, list[Any], list[Any]]]:
    """Each quantity in which no other case lies among those of `part`, with the values of both."""
    found = []
    for name, span in (scope.range | drawn.ranges).items():
        theirs, others = ([place[name] for place in side if name in place] for side in (part, rest))
        if (
            len(theirs) < max(len(part), _FEWEST)
            or len(others) < _FEWEST
            or isinstance(theirs[0], list | tuple)
        ):
            continue
        among = (value in theirs if span.choices else min(theirs) <= value <= max(theirs) for value in others)
        found += [] if any(among) else [(name, span, theirs, others)]
    return found


def _words(span: Span, values: Sequence[Any]) -> str:
    if span.choices:
        return " or ".join(map(str, dict.fromkeys(values)))
    ends = (shown(rounded(end(values), span.kind, 3), span.kind) for end in (min, max))
    return " to ".join(dict.fromkeys(ends))
