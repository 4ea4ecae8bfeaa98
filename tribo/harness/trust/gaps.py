"""Whether a run's checks show each of a scope's outputs to be accurate across the whole range."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from tribo.door.fields import shown
from tribo.harness.records.check import Check
from tribo.harness.records.scope import Span
from tribo.harness.trust.scope import Asking

# As shares of a range; docs/scopes.md states them.
_AT_END = 0.01  # how near to each end a check must be
_NEAR_END = 0.15  # the same, where there are references beyond that end too
_WIDEST_HOLE = 0.55  # between two checks
Place = dict[str, Any]


def gaps(asking: Asking, checks: Sequence[Check]) -> list[str]:
    """What is not shown, in words. A failed check is no gap: it is a failure."""
    found = [f"no run of {', '.join(asking.unrun)}, which the scope also asks"] if asking.unrun else []
    outputs_with: dict[str, list[str]] = defaultdict(list)
    for output, allowance in asking.scope.outputs.items():
        own = [check for check in checks if check.output == output and check.id in asking.places]
        answered = [check for check in own if check.computed is not None or check.verdict == "fail"]
        fine = [check for check in answered if not check.too_coarse]
        if not own and not asking.unrun:
            causes = sorted(
                asking.passed_over[output].items(), key=lambda item: ("alone" not in item[0], -item[1])
            )
            hint = "".join(f" ({total} {cause})" for cause, total in causes[:1])
            found.append(f"no reference for {output} lies in the range{hint}")
        elif answered and (holes := _holes(asking, fine)):
            if _holes(asking, answered) == holes and fine:
                for hole in holes:
                    outputs_with[hole].append(output)
            else:
                where = f"; on the finer ones it {holes[0]}" if fine else ""
                found.append(f"the references for {output} are too coarse to show {allowance.text}{where}")
        if known := [check for check in own if check.verdict == "discrepancy"]:
            datasets = ", ".join(dict.fromkeys(check.dataset for check in known))
            found.append(
                f"{output} is further off than {allowance.text} in known discrepancies of {datasets}"
            )
    return found + [
        f"{'each of ' * bool(names[1:])}{', '.join(names)} {hole}" for hole, names in outputs_with.items()
    ]


def _holes(asking: Asking, checks: Sequence[Check]) -> list[str]:
    if not checks:
        return ["is not checked"]
    places, spans = [asking.places[check.id] for check in checks], asking.scope.range
    choices = [(name, choice) for name, span in spans.items() if span.choices[1:] for choice in span.choices]
    found = list(_across(asking, places))
    for name, choice in [] if found else choices:
        chosen = [place for place in places if place[name] == choice]
        holes = _across(asking, chosen) if chosen else ["is not checked"]
        found += [f"{hole} with {name} = {choice}" for hole in holes]
    return found


def _across(asking: Asking, places: list[Place]) -> Iterator[str]:
    spans = {name: span for name, span in asking.scope.range.items() if span.high > span.low}
    whole = True
    for name, span in spans.items():
        if hole := _along(name, span, sorted({v for place in places for v in _items(place[name])}), asking):
            whole = False
            yield hole
    for pair in itertools.combinations(spans if whole else (), 2):
        for sides in itertools.product(("low", "high"), repeat=2):
            corner = list(zip(pair, sides, strict=True))
            if not any(all(_in_half(spans[n], place[n], side) for n, side in corner) for place in places):
                yield "is not checked where " + " and ".join(f"{name} is {side}" for name, side in corner)


def _along(name: str, span: Span, values: list[float], asking: Asking) -> str:
    def words(*ends: float) -> str:
        return " to ".join(
            dict.fromkeys(
                shown(float(f"{end:.4g}") if span.kind == "number" else end, span.kind) for end in ends
            )
        )

    for side, end, nearest in (("low", span.low, values[0]), ("high", span.high, values[-1])):
        beyond = asking.passed_ends.get((name, side))
        if max(_shares(span, end, nearest)) > (_AT_END if beyond is None else _NEAR_END):
            hint = "" if beyond is None else f" (the next reference is at {words(beyond)})"
            return f"is checked only for {name} {words(values[0], values[-1])}, of {span.text}{hint}"
    for low, high in itertools.pairwise(values):
        neighbours = high - low == 1 and asking.is_count(name)
        if min(_shares(span, low, high)) > _WIDEST_HOLE and not neighbours:
            return f"is not checked for {name} between {words(low)} and {words(high)}"
    return ""


def _shares(span: Span, one: float, other: float) -> list[float]:
    """The share of the range between two values, on an even scale and on any logarithmic one."""
    shares = [abs(other - one) / (span.high - span.low)]
    if span.low > 0:
        shares.append(abs(math.log(other / one)) / math.log(span.high / span.low))
    return shares


def _in_half(span: Span, value: Any, side: str) -> bool:
    return any(min(_shares(span, getattr(span, side), item)) <= 0.5 + 1e-9 for item in _items(value))


def _items(value: Any) -> Sequence[float]:
    return value if isinstance(value, tuple | list) else [value]
