"""Where a user's properties are tried: seeded designs over the ranges, and rounder ones near a failure."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from tribo.door import Field, Model
from tribo.errors import InputError, located
from tribo.units import conversion, display_unit, from_si

Design = dict[str, Any]  # inputs in coherent SI
_STRATA = 18  # with the two corners, the usual twenty cases fill every stratum of every input


@dataclass(frozen=True)
class Span:
    """A numeric input's range. Its values are round in the unit that it is shown in."""

    kind: str
    low: float
    high: float

    @property
    def logarithmic(self) -> bool:
        return self.kind not in ("temperature", "integer") and 0 < 4 * self.low <= self.high

    def at(self, share: float) -> float:
        """The value this far along, to three digits of the range."""
        if self.kind == "integer":
            return int(min(self.low + share * (self.high - self.low + 1), self.high))
        if share in (0, 1):
            return self.high if share else self.low
        low, high = self._shown(self.low), self._shown(self.high)
        value = low * (high / low) ** share if self.logarithmic else low + share * (high - low)
        places = 2 - math.floor(math.log10(value if self.logarithmic else high - low))
        return min(max(self._si(round(value, places)), self.low), self.high)

    def neighbour(self, value: float, share: float) -> float:
        """Another value in the range, about this share of it away, and at most half."""
        width = self.high - self.low
        if self.kind == "integer":
            step = max(1, int(share * width))
            return value + step if value + step <= self.high else value - step
        here = (
            math.log(value / self.low) / math.log(self.high / self.low)
            if self.logarithmic
            else (value - self.low) / width
        )
        return self.at(here + share if here + share <= 1 else here - share)

    def simpler(self, value: float) -> list[float]:
        """A few values in the range that are rounder than this one, or as round and smaller; best first."""
        if self.kind == "integer":
            least = int(min(max(0, self.low), self.high))
            steps = (least + int((value - least) * share) for share in (0, 0.25, 0.5, 0.75, 0.99))
            return [step for step in dict.fromkeys(steps) if step != value]
        now, ends = self._shown(value), [self._shown(self.low), self._shown(self.high)]
        near = {0.0, *ends}
        for size in filter(None, [now, *ends]):
            decade = 10.0 ** math.floor(math.log10(abs(size)))
            near |= {math.copysign(digit * decade, size) for digit in (1, 2, 5, 10)}
        for step in (10.0 ** (math.floor(math.log10(abs(now))) - n) for n in range(3) if now):
            near |= {step * math.floor(now / step), step * math.ceil(now / step)}
        inside = {float(f"{size:.12g}") for size in near if ends[0] <= float(f"{size:.12g}") <= ends[1]}
        better = sorted((size for size in inside if _roundness(size) < _roundness(now)), key=_roundness)
        return [min(max(self._si(size), self.low), self.high) for size in better]

    def _shown(self, value: float) -> float:
        return float(f"{from_si(value, self.kind, display_unit(self.kind, 'si')):.12g}")

    def _si(self, shown: float) -> float:
        scale, offset = conversion(display_unit(self.kind, "si"), self.kind)
        return float(f"{shown * scale + offset:.15g}")


@dataclass(frozen=True)
class Options:
    """The values that an input takes in turn."""

    values: tuple[Any, ...]

    def at(self, share: float) -> Any:
        return self.values[min(int(share * len(self.values)), len(self.values) - 1)]

    def simpler(self, value: Any) -> list[Any]:
        return list(self.values[: self.values.index(value)])


Samples = dict[str, Span | Options]


def read_samples(model: Model, given: Mapping[str, Any]) -> Samples:
    """Each is one value, the two ends of a range, or a list of choices."""
    fields = {key: model.input_named(key) for key in given}
    fixed = model.read({key: given[key] for key in given if fields[key].many or type(given[key]) is not list})
    samples: Samples = {}
    for key, field in fields.items():
        with located(field=field.name):
            values = (
                [fixed[field.name]]
                if field.name in fixed
                else [model.read_value(field, item, fixed) for item in given[key]]
            )
            kind = model.kind_of(field, fixed)
            for value in values:
                field.check(value, kind)
            samples[field.name] = (
                Options(tuple(values)) if field.name in fixed else _range(field, kind, values)
            )
    return samples


def drawn(samples: Samples) -> Iterator[Design]:
    """The lowest corner, the highest, and then Latin hypercubes without end. They are the same everywhere."""
    for corner in (0, 1):
        yield {name: sample.at(corner) for name, sample in samples.items()}
    for block in itertools.count():
        shares = {name: _stratified(f"{name} {block}") for name in samples}
        for index in range(_STRATA):
            yield {name: sample.at(shares[name][index]) for name, sample in samples.items()}


def _range(field: Field, kind: str, values: list[Any]) -> Span | Options:
    if not field.numeric and values:
        return Options(tuple(values))
    if len(values) != 2 or not values[0] < values[1] - 1e-9 * abs(values[1]):
        raise InputError("is one value, or a range: [lowest, highest]")
    if not all(value == 0 or 1e-100 < abs(value) < 1e100 for value in values):
        raise InputError("is too large or too small to be sampled")
    return Span(kind, *values)


def _stratified(seed: str) -> list[float]:
    generator = random.Random(seed)  # only `random()` is promised to repeat in later Pythons
    order = sorted(range(_STRATA), key=lambda _: generator.random())
    return [(stratum + generator.random()) / _STRATA for stratum in order]


def _roundness(size: float) -> tuple[int, bool, bool, float, bool]:
    digits = f"{abs(size):.11e}".partition("e")[0].replace(".", "").rstrip("0")
    return len(digits), digits not in ("1", "2", "5"), digits != "1", abs(size), size < 0
