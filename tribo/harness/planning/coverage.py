"""Whether a plan's table rows reach across a scope's range. It matters only where no cases can be drawn."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from tribo.harness.planning.plan import OwedValue, PagePlan
from tribo.harness.records.check import NEXT
from tribo.harness.records.scope import Scope, Span
from tribo.model import Model
from tribo.model.fields import shown

# As shares of a range; docs/scopes.md states them.
_AT_END = 0.01  # how near to each end a check must be
_NEAR_END = 0.15  # the same for a workbook made before rows past an end were asked, if there are such rows
_WIDEST_HOLE = 0.55  # between two checks
_MOST_WIDENINGS = 2000
Place = Mapping[str, Any]


def ask_past_ends(pages: Sequence[PagePlan], scope: Scope, model: Model) -> dict[str, dict[str, Span]]:
    """Where the rows inside the range do not cover it, also ask those of the least wider range that they do.

    So no scope is incomplete if a wider one would pass. Returns the ranges that each output is shown over.
    """
    shown_over = {}
    for output in scope.outputs:
        inside = [o.place for page in pages for o in page.values if _counts(o, output)]
        spare = [(page, o) for page in pages for o in page.passed_over if _counts(o, output)]
        for spans in _widenings(scope.range, [owed.place for _, owed in spare]):
            more = [(page, o) for page, o in spare if all(spans[n].holds(o.place[n]) for n in spans)]
            if not _Coverage(model, spans).holes(inside + [owed.place for _, owed in more]):
                shown_over[output] = spans
                for page, owed in more:
                    page.values.append(replace(owed, check=owed.check.model_copy(update={"past_end": True})))
                    del page.omitted[owed.check.id]
                break
    return shown_over


def coverage_gaps(
    pages: Sequence[PagePlan], scope: Scope, model: Model, *, earlier: bool = False
) -> list[str]:
    """What the rows do not show, in words. With `earlier`, by the rule that older workbooks were made for."""
    spare = [owed for page in pages for owed in page.passed_over]
    shown_over = {} if earlier else ask_past_ends(pages, scope, model)
    beyond = _next_rows(scope, [owed.place for owed in spare])
    coverage = _Coverage(model, scope.range, beyond, _NEAR_END if earlier else _AT_END)
    found, outputs_with = [], defaultdict(list)
    for output in (name for name in scope.outputs if name not in shown_over):
        own = [owed for page in pages for owed in page.values if owed.check.output == output]
        fine = [owed.place for owed in own if not owed.check.too_coarse]
        if not own:
            missed = [_missed(scope, owed.place) for owed in spare if owed.check.output == output]
            alone = [names[0] for names in missed if len(names) == 1]
            most = max(alone, key=alone.count, default="")
            hint = f" ({alone.count(most)} are outside it in {most} alone)" if most else ""
            found.append(f"no reference for {output} lies in the range{hint}")
        elif holes := coverage.holes(fine):
            if fine and coverage.holes([owed.place for owed in own]) == holes:
                for hole in holes:
                    outputs_with[hole].append(output)
            else:
                where = f"; on the finer ones it {holes[0]}" if fine else ""
                asked = scope.outputs[output].text
                found.append(f"the references for {output} are too coarse to show {asked}{where}")
    return found + [
        f"{'each of ' * bool(names[1:])}{', '.join(names)} {hole}" for hole, names in outputs_with.items()
    ]


def measurement_gaps(pages: Sequence[PagePlan], scope: Scope, model: Model) -> list[str]:
    """Where the scope's [measured] outputs have no measurement that is fine enough."""
    found, coverage = [], _Coverage(model, scope.range)
    for output, allowance in scope.measured.items():
        own = [
            o for page in pages for o in page.values if _counts(o, output) and o.check.origin == "measurement"
        ]
        if not own:
            found.append(f"no measurement of {output} in the range is fine enough to show {allowance.text}")
        else:
            found += [
                f"by measurements, {output} {hole}" for hole in coverage.holes([o.place for o in own])[:1]
            ]
    return [f"{gap}{NEXT}add a rig's dataset there, or narrow the range" for gap in found]


def is_count(model: Model, name: str) -> bool:
    """Whether this input or group takes whole numbers only, so that nothing lies between 2 and 3."""
    group = next((group for group in model.groups if group.name == name), None)
    field = model.input_fields.get(group.of if group and group.of else name)
    must_match = group is not None and group.factor == 1 and not group.step
    return must_match or any(
        one is not None and one.kinds == ("integer",) for one in (field, model.input_fields.get(name))
    )


def _counts(owed: OwedValue, output: str) -> bool:
    return owed.check.output == output and not owed.check.too_coarse


def _missed(scope: Scope, place: Place) -> list[str]:
    return [name for name, span in scope.range.items() if not span.holds(place.get(name))]


def _widenings(spans: Mapping[str, Span], spare: Sequence[Place]) -> Iterator[dict[str, Span]]:
    """The ranges themselves, and then with their ends moved out to the next rows: the fewest moves first."""
    yield dict(spans)
    ends: dict[tuple[str, str], list[float]] = {}
    for name, span in spans.items():
        values = sorted({v for place in spare for v in _items(place[name])}) if not span.choices else []
        values = [value for value in values if not span.holds(value)]
        ends[name, "low"] = [span.low, *(value for value in reversed(values) if value < span.low)]
        ends[name, "high"] = [span.high, *(value for value in values if value > span.high)]
    waiting = [(0,) * len(ends)]
    seen = set(waiting)
    for moves in waiting:  # it grows as it is read, which makes the search breadth first
        for index, values in enumerate(ends.values()):
            further = (*moves[:index], moves[index] + 1, *moves[index + 1 :])
            if further[index] < len(values) and further not in seen and len(seen) < _MOST_WIDENINGS:
                seen.add(further)
                waiting.append(further)
                at = {end: ends[end][move] for end, move in zip(ends, further, strict=True)}
                yield {
                    name: span.model_copy(update={"low": at[name, "low"], "high": at[name, "high"]})
                    for name, span in spans.items()
                }


def _next_rows(scope: Scope, spare: Sequence[Place]) -> dict[tuple[str, str], float]:
    """The nearest row beyond each end of a range, among those that miss that range alone."""
    found: dict[tuple[str, str], float] = {}
    for place in spare:
        name, *others = _missed(scope, place) or [""]
        value: Any = place.get(name)
        if not others and type(value) in (int, float):
            end, nearer = ("low", max) if value < scope.range[name].low else ("high", min)
            found[name, end] = nearer(value, found.get((name, end), value))
    return found


@dataclass(frozen=True)
class _Coverage:
    model: Model
    spans: Mapping[str, Span]
    beyond: Mapping[tuple[str, str], float] | None = None
    near_end: float = _AT_END

    def holes(self, places: Sequence[Place]) -> list[str]:
        if not places:
            return ["is not checked"]
        choices = [
            (name, one) for name, span in self.spans.items() if span.choices[1:] for one in span.choices
        ]
        found = list(self._across(places))
        for name, choice in [] if found else choices:
            chosen = [place for place in places if place[name] == choice]
            holes = self._across(chosen) if chosen else ["is not checked"]
            found += [f"{hole} with {name} = {choice}" for hole in holes]
        return found

    def _across(self, places: Sequence[Place]) -> Iterator[str]:
        spans = {name: span for name, span in self.spans.items() if span.high > span.low}
        whole = True
        for name, span in spans.items():
            if hole := self._along(name, span, sorted({v for place in places for v in _items(place[name])})):
                whole = False
                yield hole
        for pair in itertools.combinations(spans if whole else (), 2):
            for sides in itertools.product(("low", "high"), repeat=2):
                corner = list(zip(pair, sides, strict=True))
                if not any(all(_in_half(spans[n], place[n], side) for n, side in corner) for place in places):
                    yield "is not checked where " + " and ".join(f"{name} is {side}" for name, side in corner)

    def _along(self, name: str, span: Span, values: list[float]) -> str:
        def words(*ends: float) -> str:
            rounded = (float(f"{end:.4g}") if span.kind == "number" else end for end in ends)
            return " to ".join(dict.fromkeys(shown(end, span.kind) for end in rounded))

        for side, end, nearest in (("low", span.low, values[0]), ("high", span.high, values[-1])):
            beyond = (self.beyond or {}).get((name, side))
            if max(_shares(span, end, nearest)) > (_AT_END if beyond is None else self.near_end):
                hint = "" if beyond is None else f" (the next reference is at {words(beyond)})"
                return f"is checked only for {name} {words(values[0], values[-1])}, of {span.text}{hint}"
        for low, high in itertools.pairwise(values):
            neighbours = high - low == 1 and is_count(self.model, name)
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
