"""The designs to compare on: each point of the unit cube is an input file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tribo.errors import InputError, located
from tribo.model import Field
from tribo.model.sampling import between
from tribo.studies.design import Design
from tribo.studies.vary import Vary, named_values, sets_units
from tribo.units import KINDS, from_si, to_si
from tribo.units.convert import kind_of, split

_WIDE = 30.0  # a range of a greater ratio is sampled in even ratios, or its low end would get no points
_DIGITS = 6


@dataclass(frozen=True)
class VariedRange:
    """From `low` to `high` in coherent SI, or else among `items`, which are as the user wrote them."""

    field: Field
    kind: str
    unit: str = ""
    low: float = 0.0
    high: float = 0.0
    log: bool = False
    items: tuple[Any, ...] = ()

    def at(self, share: float) -> Any:
        """The value as a user would type it, with few digits."""
        if self.items:
            return self.items[min(int(share * len(self.items)), len(self.items) - 1)]
        high = self.high + (self.kind == "integer")
        value = between(self.low, high, share, logarithmic=self.log)
        if self.kind == "integer":
            return int(min(value // 1, self.high))
        shown = from_si(value, self.kind, self.unit)
        for digits in (_DIGITS, 15):  # a short form must not leave the range, or be too coarse for it
            text = f"{shown:.{digits}g} {self.unit}".strip()
            moved = to_si(text, self.kind) - value
            if abs(moved) < 1e-4 * (high - self.low) and self.low <= value + moved <= high:
                break
        return text if self.unit else float(text)


@dataclass(frozen=True)
class DesignSpace:
    design: Design
    ranges: tuple[VariedRange, ...]

    def changes(self, shares: Sequence[float]) -> dict[str, Any]:
        return {one.field.name: one.at(float(share)) for one, share in zip(self.ranges, shares, strict=True)}

    def given(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """The entries of that design's input file."""
        named = self.design.model.input_named
        return {named(str(key)).name: value for key, value in self.design.given.items()} | dict(changes)

    def inputs(self, changes: Mapping[str, Any]) -> Any:
        """`InputError` where the model has no such design."""
        model = self.design.model
        return model.build(model.read(self.given(changes)))


def make_space(design: Design, vary: Vary) -> DesignSpace:
    pairs = named_values(vary, "NAME=FROM:TO")
    if not pairs:
        raise InputError("give an input to vary, as NAME=FROM:TO", field="vary")
    ranges: dict[str, VariedRange] = {}
    for name, values in pairs:
        with located(field="vary"):
            field = design.model.input_named(name)
            with located(field=field.name):
                if field.name in ranges:
                    raise InputError("is varied twice")
                ranges[field.name] = _range(design, field, values)
    return DesignSpace(design, tuple(ranges.values()))


def _range(design: Design, field: Field, values: Any) -> VariedRange:
    model = design.model
    if sets_units(model, field):
        raise InputError("changes the units of the results: run one comparison for each")
    kind = model.kind_of(field, design.values)

    def read(value: object) -> Any:
        found = model.read_value(field, value, design.values)
        field.check(found, kind)
        return found

    if isinstance(values, str):
        values = tuple(values.split(":")) if ":" in values else [item.strip() for item in values.split(";")]
    if isinstance(values, list) and len(values) > 1 and not field.many:
        for item in values:
            read(item)
        return VariedRange(field, kind, items=tuple(values))
    parts = values if isinstance(values, tuple) else ()
    spacing = str(parts[2]).strip().lower() if len(parts) == 3 else None
    if not (len(parts) == 2 or spacing in ("log", "linear")) or not field.numeric or field.many:
        raise InputError("needs FROM:TO for one number, with :log or :linear if you like, or a list: A;B;C")
    low, high = sorted(map(read, parts[:2]))
    if low == high:
        raise InputError("has the same value at both ends")
    if spacing == "log" and low <= 0:
        raise InputError("a log range must be above zero")
    unit = split(parts[0])[1]
    if not kind_of(unit, (kind,)):  # a kinematic viscosity, which has been made dynamic
        unit = KINDS[kind].si
    return VariedRange(field, kind, unit, low, high, spacing == "log" if spacing else high > _WIDE * low > 0)
