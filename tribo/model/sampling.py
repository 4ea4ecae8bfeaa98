"""Drawing values from ranges: for a scope's cases, a user's properties, comparisons and tolerance studies."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass
from typing import Any

from tribo.units import conversion, display_unit, from_si


@dataclass(frozen=True)
class Interval:
    """A numeric range in coherent SI. Its values are round in the unit that it is shown in."""

    kind: str
    low: float
    high: float

    @property
    def logarithmic(self) -> bool:
        """Whether it is so wide that even steps would give its low end no points."""
        return self.kind not in ("temperature", "integer") and 0 < 4 * self.low <= self.high

    def at(self, share: float, *, even: bool = False) -> float:
        """The value this far along, to three digits of the range. With `even`, never in even ratios.

        >>> Interval("number", 1, 100).at(0.5), Interval("number", 1, 100).at(0.5, even=True)
        (10.0, 50.5)
        """
        if self.kind == "integer":
            return int(min(self.low + share * (self.high - self.low + 1), self.high))
        if share in (0, 1) or math.isclose(self.low, self.high, rel_tol=1e-9):
            return self.high if share else self.low
        low, high = self._shown(self.low), self._shown(self.high)
        value = between(low, high, share, logarithmic=self.logarithmic and not even)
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
class Choices:
    """The values that an input takes in turn."""

    values: tuple[Any, ...]

    def at(self, share: float, *, even: bool = False) -> Any:
        return self.values[min(int(share * len(self.values)), len(self.values) - 1)]

    def simpler(self, value: Any) -> list[Any]:
        return list(self.values[: self.values.index(value)])


def between(low: float, high: float, share: float, *, logarithmic: bool = False) -> float:
    """The value `share` of the way from `low` to `high`, in even steps or in even ratios."""
    return low * (high / low) ** share if logarithmic else low + share * (high - low)


def stratified(seed: str, strata: int) -> list[float]:
    """One share from each of so many equal strata, shuffled: one input's column of a Latin hypercube."""
    generator = random.Random(seed)  # only `random()` is promised to repeat in later Pythons
    order = sorted(range(strata), key=lambda _: generator.random())
    return [(stratum + generator.random()) / strata for stratum in order]


def rounded(value: float, kind: str, digits: int = 4) -> float:
    """The value as a person would type it, in the unit that it is shown in."""
    unit = display_unit(kind, "si")
    scale, offset = conversion(unit, kind)
    return float(f"{float(f'{from_si(value, kind, unit):.{digits}g}') * scale + offset:.15g}")


def _roundness(size: float) -> tuple[int, bool, bool, float, bool]:
    digits = f"{abs(size):.11e}".partition("e")[0].replace(".", "").rstrip("0")
    return len(digits), digits not in ("1", "2", "5"), digits != "1", abs(size), size < 0
