"""Drawing a scope's cases: designs at random over its whole range, and then its corners and its laws."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from tribo.harness.planning.designs import NO_DESIGN, OUTSIDE, ScopeDesigns, span_of
from tribo.harness.planning.laws import draw_laws
from tribo.harness.records.check import NEXT
from tribo.harness.records.plan import Drawn, DrawnCase
from tribo.harness.records.scope import Span
from tribo.harness.trust.grids import has_grid
from tribo.harness.trust.reference import NOT_CONVERGED, Unusable, Unverified
from tribo.model.fields import shown
from tribo.model.sampling import Choices, Interval, rounded
from tribo.model.usual import Values
from tribo.parallel import AdaptivePool

_MOST_TRIES = 30  # designs that are drawn for each case that is asked
_HOPELESS = 150  # designs drawn with no case among them, after which no more are
_MOST_UNCONVERGED = 0.1  # of the designs that the reference answers
_INSETS = (0, 0, 0, 0, 0, 0.02, 0.02, 0.05, 0.1, 0.15)  # where a corner holds no design, one near it is taken
_NEAR_END = 0.2  # of a stated range: the cases must come this near to each of its ends
Found = tuple[DrawnCase, list[str]] | Unusable  # a case, and the unsaid ranges that it was drawn from
Tasks = Callable[..., list[Any]]  # runs a task on the designs, with each set of further arguments
Ends = dict[str, float]


def draw_cases(
    designs: ScopeDesigns, jobs: int | None = 1, progress: Callable[[str], None] | None = None
) -> Drawn:
    """The same scope and seed give the same cases, on any number of `jobs`."""
    run = AdaptivePool(1 if designs.reference.solver else jobs)

    def spread(task: Callable[..., Any], calls: Sequence[tuple[Any, ...]], doing: str) -> list[Any]:
        done = []
        for result in run(task, [(designs, *call) for call in calls]):
            done.append(result)
            if progress:
                progress(f"{doing}, {len(done)} of {len(calls)}")
        return done

    cases, pulled, refused = _at_random(designs, spread)
    unsaid = {name: values for name, values in designs.unsaid.items() if name in pulled}
    gaps = _shortfall(designs, cases, refused)
    cases += _corners(designs, unsaid, spread) if not gaps else []
    ranges = {name: span for name, values in unsaid.items() if (span := _reach(name, values, cases))}
    gaps = gaps or _unreached(designs, cases)
    law_cases, laws = draw_laws(designs, cases, ranges, spread) if cases else ([], [])
    return Drawn(
        seed=designs.seed,
        reference=designs.reference.info,
        has_grid=any(has_grid(designs.model, designs.model.build(case.inputs)) for case in cases),
        ranges=ranges,
        redrawn=dict(Counter(error.cause for error in refused if error.cause != OUTSIDE)),
        cases=cases + law_cases,
        laws=laws,
        gaps=gaps,
    )


def _one(designs: ScopeDesigns, key: str, ends: Ends, turn: int = 0) -> Found:
    try:
        design, pulled = designs.drawn(key, ends, turn)
        return designs.case(design), pulled
    except Unusable as error:
        return error.with_traceback(None)


def _at_random(designs: ScopeDesigns, spread: Tasks) -> tuple[list[DrawnCase], set[str], list[Unusable]]:
    """Independent draws, until each output has as many cases as the scope asks."""
    scope, cases, pulled, refused = designs.scope, list[DrawnCase](), set[str](), list[Unusable]()
    tried = 0
    while tried < _MOST_TRIES * scope.cases:
        counts = {name: sum(name in case.expected for case in cases) for name in scope.outputs}
        fewest = min(counts.values())
        if fewest >= scope.cases or (not fewest and tried >= _HOPELESS):
            break
        if any(isinstance(error, Unverified) for error in refused):
            break
        numbers = range(tried, tried + scope.cases - fewest)
        tried = numbers.stop
        for found in spread(_one, [(f"random {n}", {}, n) for n in numbers], "drawing cases"):
            if isinstance(found, Unusable):
                refused.append(found)
            elif any(counts[name] < scope.cases for name in found[0].expected):
                cases.append(found[0].model_copy(update={"name": f"random {len(cases) + 1}"}))
                pulled.update(found[1])
    return cases, pulled, refused


def _shortfall(designs: ScopeDesigns, cases: Sequence[DrawnCase], refused: Sequence[Unusable]) -> list[str]:
    """Why the random cases cannot stand for the range, if they cannot."""
    scope = designs.scope
    if lacking := dict.fromkeys(error.detail for error in refused if isinstance(error, Unverified)):
        return [
            f"tribo's solver cannot be the reference for {'; '.join(lacking)}, which no independent value "
            f"has checked{NEXT}leave that out of the range, or name a reference_solver"
        ]
    coarse = [error for error in refused if error.cause == NOT_CONVERGED]
    if len(coarse) > _MOST_UNCONVERGED * (len(coarse) + len(cases)) + 2:
        return [
            f"the reference solver is too coarse for the accuracy asked, on {len(coarse)} designs of "
            f"{len(coarse) + len(cases)} ({coarse[0].detail}){NEXT}ask for less, or name a finer "
            "reference_solver"
        ]
    counts = {name: sum(name in case.expected for case in cases) for name in scope.outputs}
    if not (short := [name for name, count in counts.items() if count < scope.cases]):
        return []
    why, step = "the usual designs do not give it", "give the range an input that brings it about"
    if refused and len(cases) < scope.cases:
        ((cause, _),) = Counter(error.cause for error in refused).most_common(1)
        example = next(error.detail for error in refused if error.cause == cause)
        why = f"most designs {cause}" + f" ({example.rstrip('.')})" * bool(example)
        step = (
            "see whether two ranges contradict each other"
            if cause in (OUTSIDE, NO_DESIGN)
            else "narrow the range"
        )
    fewest = min(counts.values())
    return [f"only {fewest} of {scope.cases} cases could be drawn for {', '.join(short)}: {why}{NEXT}{step}"]


def _corners(designs: ScopeDesigns, unsaid: Mapping[str, Values], spread: Tasks) -> list[DrawnCase]:
    """Each corner of each pair of stated ranges, and each end of each unsaid one. A design may serve both."""
    stated = _pairwise([name for name, values in designs.stated.items() if _varies(values)])
    ends = [{name: end} for end in (0.0, 1.0) for name, values in unsaid.items() if _is_interval(values)]
    both = list(zip(stated, ends, strict=False))
    found = spread(
        _corner, [(f"both {n}", a | b, (0,) * 3) for n, (a, b) in enumerate(both)], "drawing corners"
    )
    left = [part for pair, case in zip(both, found, strict=True) if case is None for part in pair]
    left += stated[len(both) :] + ends[len(both) :]
    found += spread(_corner, [(f"one {n}", part, _INSETS) for n, part in enumerate(left)], "drawing corners")
    return [
        case.model_copy(update={"name": f"corner {number}", "role": "corner"})
        for number, case in enumerate(filter(None, found), 1)
    ]


def _corner(designs: ScopeDesigns, key: str, ends: Ends, insets: Iterable[float]) -> DrawnCase | None:
    for number, inset in enumerate(insets):
        found = _one(designs, f"{key} {number}", {name: abs(end - inset) for name, end in ends.items()})
        if not isinstance(found, Unusable):
            return found[0]
    return None


def _pairwise(names: Sequence[str]) -> list[Ends]:
    """Ends for all the names at once, such that any two of them meet in all four ways.

    Each name is high in its own half of the rows after the first (Kleitman and Spencer's construction).

    >>> [tuple(row.values()) for row in _pairwise(["a", "b"])]
    [(0.0, 0.0), (1.0, 1.0), (1.0, 0.0), (0.0, 1.0)]
    """
    if len(names) <= 1:
        return [dict.fromkeys(names, end) for end in (0.0, 1.0)] if names else []
    rows = next(n for n in itertools.count(4) if math.comb(n - 1, math.ceil(n / 2)) >= len(names))
    halves = list(itertools.combinations(range(1, rows), math.ceil(rows / 2)))
    return [
        {name: float(row in half) for name, half in zip(names, halves, strict=False)} for row in range(rows)
    ]


def _varies(values: Values) -> bool:
    return bool(values.values[1:]) if isinstance(values, Choices) else values.low < values.high


def _is_interval(values: Values) -> bool:
    """Whether chance alone would miss its ends. It finds every choice, and every small count."""
    return isinstance(values, Interval) and values.kind != "integer" and values.low < values.high


def _taken(name: str, cases: Sequence[DrawnCase]) -> list[Any]:
    found = (case.place[name] for case in cases if name in case.place)
    return [item for value in found for item in (value if isinstance(value, list | tuple) else [value])]


def _reach(name: str, usual: Values, cases: Sequence[DrawnCase]) -> Span | None:
    """As much of a usual range as the cases span."""
    if not (taken := _taken(name, cases)):
        return None
    if isinstance(usual, Choices) and isinstance(taken[0], str | bool):
        choices = [*(one for one in usual.values if one in taken), *sorted(set(taken) - set(usual.values))]
        return Span(text=" or ".join(map(str, choices)), choices=choices)
    kind, ends = usual.kind if isinstance(usual, Interval) else "number", [min(taken), max(taken)]
    if isinstance(usual, Interval):  # an end that was reached but for rounding is the declared one
        declared = (usual.low, usual.high)
        ends = [d if math.isclose(d, e, rel_tol=1e-4) else e for d, e in zip(declared, ends, strict=True)]
    text = " to ".join(dict.fromkeys(shown(rounded(end, kind, 3), kind) for end in ends))
    return span_of(Interval(kind, *ends), text)


def _unreached(designs: ScopeDesigns, cases: Sequence[DrawnCase]) -> list[str]:
    """Each part of a stated range in which no design could be found."""
    gaps = []
    for name, values in designs.stated.items():
        taken, span = _taken(name, cases), designs.scope.range[name]
        if isinstance(values, Choices):
            if lacking := [str(one) for one in values.values if one not in taken]:
                gaps.append(
                    f"no case could be drawn with {name} = {' or '.join(lacking)}{NEXT}leave that out"
                )
        elif values.low < values.high and taken:
            shares = [
                (min(taken) - span.low) / (span.high - span.low),
                (span.high - max(taken)) / (span.high - span.low),
            ]
            if values.logarithmic:
                whole = math.log(span.high / span.low)
                ratios = (min(taken) / span.low, span.high / max(taken))
                shares = [
                    max(share, math.log(ratio) / whole) for share, ratio in zip(shares, ratios, strict=True)
                ]
            if max(shares) > _NEAR_END and (reach := _reach(name, values, cases)):
                gaps.append(
                    f"designs that the model describes were found only for {name} {reach.text}, of "
                    f"{span.text}{NEXT}narrow that range"
                )
    return gaps
