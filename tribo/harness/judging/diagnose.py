"""Naming the likely slip behind a failing column: a telling factor, a wrong unit, or two columns swapped."""

from __future__ import annotations

import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from tribo.harness.records.check import Check
from tribo.units import KINDS, conversion, from_si, pretty

FACTORS = (
    (2 * math.pi, "2 pi", "rad/s and rev/s (Hz) mixed up"),
    (60.0, "60", "minutes and seconds mixed up"),
    (60 / (2 * math.pi), "60 / (2 pi)", "rpm and rad/s mixed up"),
    (2.0, "2", "diameter for radius, or half of a symmetric film"),
    (4.0, "4", "diameter for radius, squared"),
    (8.0, "8", "diameter for radius, cubed"),
    (math.pi, "pi", "a missing or extra pi"),
    (12.0, "12", "feet and inches mixed up, or the 12 of the Reynolds equation"),
    (25.4, "25.4", "inches and millimetres mixed up"),
    (1e3, "1000", "a wrong prefix, such as mm for m"),
    (1e6, "a million", "a wrong prefix, such as MPa for Pa"),
    (9.80665, "g (9.81)", "mass and weight mixed up"),
    (9.80665 / 0.3048, "g (32.17 ft/s^2)", "mass and weight mixed up"),
    (9.80665 / 0.0254, "g (386.1 in/s^2)", "mass and weight mixed up"),
    (180 / math.pi, "180 / pi", "degrees and radians mixed up"),
    (1.8, "1.8", "Fahrenheit and Celsius degrees mixed up"),
)
_SLACK = 1e-3  # a user's rounded constant still tells: 9.81 for g, 57.3 for a radian
_NEAR_FACTOR = 0.025
Guess = tuple[str, Callable[[Check], float | None]]  # the words, and the value once the slip is undone


def diagnose(checks: Sequence[Check], units: Mapping[str, str] | None = None) -> list[Check]:
    """Add a hint to the note of each failure that one slip explains. Verdicts never change.

    `units` holds the unit that the user wrote each column in.
    """
    columns: dict[tuple[str, str], list[Check]] = defaultdict(list)
    for check in checks:
        if check.output and check.computed is not None and check.expected is not None:
            columns[check.section, check.output].append(check)
    hints: dict[str, str] = {}
    for key, column in columns.items():
        failing = [check for check in column if check.verdict == "fail"]
        if not failing:
            continue
        others = [other for name, other in columns.items() if name != key and other[0].as_printed]
        guesses = [*_swaps(others, units or {}), *_factors(failing), *_units(column[0], units or {})]
        scores = [(_misfit(column, undo), words) for words, undo in guesses]
        # A slip that has a name goes before a bare factor.
        misfit, words = min(scores, key=lambda one: (one[0] > 1, "steady" in one[1], round(one[0], 2)))
        for check in failing:
            if check.printed is not None and _distance(check, check.computed, check.printed) <= 1:
                hints[check.id] = "matches the printed value, which is an erratum"
            elif misfit <= 1:
                hints[check.id] = words
    return [
        check.model_copy(update={"note": "; ".join(filter(None, (check.note, hints[check.id])))})
        if check.id in hints
        else check
        for check in checks
    ]


def _distance(check: Check, value: float | None, target: float) -> float:
    width = max(check.tolerance or 0.0, _SLACK * abs(target), 1e-300)
    return math.inf if value is None else min(abs(value - target) / width, 1e300)


def _misfit(column: list[Check], undo: Callable[[Check], float | None]) -> float:
    """The distance, in tolerances, that nine rows in ten are within once the slip is undone."""
    distances = sorted(
        _distance(check, undo(check), (check.expected or 0.0) if check.pinned is None else check.pinned)
        for check in column
    )
    failing = sum(check.verdict == "fail" for check in column)
    return distances[math.ceil(0.9 * len(distances)) - 1] if 2 * failing >= len(column) else math.inf


def _scaled(factor: float) -> Callable[[Check], float]:
    return lambda check: (check.computed or 0.0) / factor


def _factors(failing: Sequence[Check]) -> Iterator[Guess]:
    """A wide tolerance would take 3 for pi, so a factor is named only if it is near the one that is found."""
    yield "the sign is reversed: check the frame and the sign convention", _scaled(-1)
    ratios = [(check.computed or 0.0) / check.expected for check in failing if check.expected]
    found = statistics.median(ratios) if ratios else 1.0
    size, way = (found, "large") if found > 1 else (1 / found, "small") if found > 0 else (1.0, "")
    named = [one for one in FACTORS if abs(size / one[0] - 1) < _NEAR_FACTOR]
    for factor, name, cause in named:
        yield f"too {way} by a factor of {name}: {cause}?", _scaled(factor if found > 1 else 1 / factor)
    if not named and size > 1.5 and ratios[1:]:
        yield f"too {way} by a steady factor of {size:.3g}", _scaled(found)


def _written(check: Check, units: Mapping[str, str]) -> float:
    return from_si(check.computed or 0.0, check.kind, units.get(check.section, check.unit))


def _read(number: float, unit: str, kind: str) -> float:
    scale, offset = conversion(unit, kind)
    return number * scale + offset


def _units(sample: Check, units: Mapping[str, str]) -> Iterator[Guess]:
    def read_in(unit: str) -> Callable[[Check], float]:
        return lambda check: _read(_written(check, units), unit, check.kind)

    kind = KINDS[sample.kind]
    for unit in dict.fromkeys(filter(None, (kind.coherent, kind.si, kind.us, sample.shown_in))):
        yield f"the numbers would be right in {pretty(unit)}: is the unit wrong?", read_in(unit)


def _swaps(others: list[list[Check]], units: Mapping[str, str]) -> Iterator[Guess]:
    def taken_from(other: list[Check]) -> Callable[[Check], float | None]:
        numbers = {check.name: _written(check, units) for check in other}
        return lambda check: (
            _read(numbers[check.name], units.get(check.section, check.unit), check.kind)
            if check.name in numbers
            else None
        )

    for other in others:
        if any(check.verdict == "fail" for check in other):
            yield f"swapped with {other[0].section}: that column holds these values", taken_from(other)
