"""A design's [tolerances] and [limits], read and checked. docs/assess.md describes them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tribo.errors import InputError, located, quoted, suggestion
from tribo.model import Field
from tribo.studies.design import Design
from tribo.units import to_si
from tribo.units.convert import split
from tribo.units.kinds import difference_kind

MAX_UNCERTAIN = 15
SPREAD = 2.0  # standard deviations, to which a normal scatter's worst case is sought
_PLUS_MINUS = re.compile(r"\s*(?:±|\+/?[-−])\s*(.+)", re.DOTALL)
_FORMS = 'give two ends, such as ["226 um", "266 um"]; or "± 5 %"; or { sd = "3 %" }'
_SIDES = {"at_least": 1, "above": 1, "at_most": -1, "below": -1}


@dataclass(frozen=True)
class ToleranceBand:
    """One input's scatter, in coherent SI: even from `low` to `high`, or `normal` with those at two sd.

    A place in the band runs from -1 to 1. For a list, the band is of a factor on its `items`.
    """

    field: Field
    kind: str
    low: float
    high: float
    nominal: float
    text: str
    normal: bool = False
    items: tuple[float, ...] = ()

    def at(self, place: float) -> Any:
        value = self.low if place == -1 else self.high if place == 1 else self._middle + place * self._half
        return tuple(item * value for item in self.items) if self.items else float(value)

    def place_of(self, value: float) -> float:
        return (value - self._middle) / self._half

    @property
    def _middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def _half(self) -> float:
        return (self.high - self.low) / 2


@dataclass(frozen=True)
class OutputLimit:
    """`side` is 1 if the output must be at least `value`, and -1 if at most; if `strict`, not equal."""

    side: int
    value: float
    strict: bool = False

    def holds(self, values: Any) -> Any:
        margin = self.side * (values - self.value)
        return margin > 0 if self.strict else margin >= 0


def read_bands(design: Design) -> list[ToleranceBand]:
    bands: dict[str, ToleranceBand] = {}
    with located(file=design.file):
        given = _table(design.tolerances, "tolerances")
        if len(given) > MAX_UNCERTAIN:
            cause = f"has {len(given)} inputs, more than the limit of {MAX_UNCERTAIN}: keep those that matter"
            raise InputError(cause, field="tolerances")
        for key, stated in given.items():
            with located(field=f"tolerances.{str(key)[:60]}"):
                field = _input(design, str(key))
                if field.name in bands:
                    raise InputError("is given twice")
                bands[field.name] = _band(design, field, stated)
                for end in (-1, 1):
                    _require_design(design, bands[field.name], end)
    return list(bands.values())


def read_limits(design: Design) -> dict[str, list[OutputLimit]]:
    model, limits = design.model, dict[str, list[OutputLimit]]()
    with located(file=design.file):
        for key, stated in _table(design.limits, "limits").items():
            with located(field=f"limits.{str(key)[:60]}"):
                field = model.output_named(str(key))
                if field.name in limits:
                    raise InputError("is given twice")
                if not isinstance(stated, Mapping) or not stated:
                    raise InputError('must be such as { at_least = "25 um" }, with at_least, at_most or both')
                for word in stated.keys() - _SIDES.keys():
                    raise InputError(
                        f"{quoted(word)} is not a kind of limit; {suggestion(str(word), _SIDES)}"
                    )
                kind = model.kind_of(field, design.values)
                found = [
                    OutputLimit(_SIDES[w], to_si(v, kind), not w.startswith("at_")) for w, v in stated.items()
                ]
                if len({limit.side for limit in found}) < len(found):
                    raise InputError("has two limits on one side: keep one")
                if found[1:] and sum(limit.side * limit.value for limit in found) > 0:
                    raise InputError("has its lower limit above its upper one")
                limits[field.name] = found
    return limits


def _table(given: Any, name: str) -> Mapping[Any, Any]:
    if not isinstance(given, Mapping):
        raise InputError(f"must be a table: write [{name}] on a line, with its entries below", field=name)
    return given


def _input(design: Design, key: str) -> Field:
    try:
        field = design.model.input_named(key)
    except InputError as error:
        raise InputError(error.cause) from None
    if not field.numeric or "integer" in field.kinds:
        raise InputError("is a choice or a count, and has no tolerance: assess each value by itself")
    return field


def _band(design: Design, field: Field, stated: Any) -> ToleranceBand:
    model = design.model
    kind = model.kind_of(field, design.values)
    nominal: Any = design.values.get(field.name, model.understood(design.inputs()).get(field.name))
    if nominal is None:
        raise InputError("has no value in the design: give its nominal value above [tolerances]")
    items = tuple(nominal) if field.many else ()

    def one(given: Any) -> float:
        value = model.read_value(field, given, design.values)
        if not items:
            return float(value)
        if items[1:] or value[1:] or not items[0]:
            raise InputError('is a list, so give its band as "± 5 %", for all of its items together')
        return float(value[0] / items[0])

    def width(given: Any) -> float:
        if split(given)[1] != "%":
            if items:
                return abs(one(given))
            size = to_si(given, difference_kind(kind)) if kind != "viscosity" else one(given)
        elif kind == "temperature":
            raise InputError("a percentage of a temperature has no meaning: give it in degrees")
        else:
            size = to_si(given, "number") * abs(centre)
        if size <= 0:
            raise InputError("has no width" + ", as it is a percentage of 0" * (not centre))
        return size

    centre = 1.0 if items else nominal
    if isinstance(stated, list | tuple) and len(stated) == 2:
        low, high = map(one, stated)
        if not low < high and not (items and items[0] < 0 and low > high):
            raise InputError("must run from its lower end to its higher")
        low, high = sorted((low, high))
        if not low - 1e-9 * abs(low) <= centre <= high + 1e-9 * abs(high):
            raise InputError("does not hold the design's own value: mend the one or the other")
        return ToleranceBand(field, kind, low, high, centre, " to ".join(map(_typed, stated)), False, items)
    if isinstance(stated, Mapping) and list(stated) == ["sd"]:
        half = SPREAD * width(stated["sd"])
        text = f"normal, sd {_typed(stated['sd'])}"
        return ToleranceBand(field, kind, centre - half, centre + half, centre, text, True, items)
    if isinstance(stated, str) and (found := _PLUS_MINUS.fullmatch(stated)):
        half = width(found[1])
        return ToleranceBand(
            field, kind, centre - half, centre + half, centre, f"± {_typed(found[1])}", False, items
        )
    raise InputError(f"{quoted(stated)} is no band: {_FORMS}")


def _typed(value: Any) -> str:
    return " ".join(str(value).split())


def _require_design(design: Design, band: ToleranceBand, end: int) -> None:
    try:
        design.model.build(design.values | {band.field.name: band.at(end)})
    except InputError as error:
        where = (
            f"at {SPREAD:g} sd {'above' if end > 0 else 'below'}"
            if band.normal
            else f"at its {'high' if end > 0 else 'low'} end"
        )
        raise InputError(f"{where}, {error.field or band.field.name} {error.cause}") from None
