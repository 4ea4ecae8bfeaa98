"""Where a user's properties are tried: seeded designs over the ranges of [samples]."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from typing import Any

from tribo.errors import InputError, located
from tribo.model import Field, Model
from tribo.model.sampling import Choices, Interval, stratified

Design = dict[str, Any]  # inputs in coherent SI
_STRATA = 18  # with the two corners, the usual twenty cases fill every stratum of every input


Samples = dict[str, Interval | Choices]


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
                Choices(tuple(values)) if field.name in fixed else _range(field, kind, values)
            )
    return samples


def drawn(samples: Samples) -> Iterator[Design]:
    """The lowest corner, the highest, and then Latin hypercubes without end. They are the same everywhere."""
    for corner in (0, 1):
        yield {name: sample.at(corner) for name, sample in samples.items()}
    for block in itertools.count():
        shares = {name: stratified(f"{name} {block}", _STRATA) for name in samples}
        for index in range(_STRATA):
            yield {name: sample.at(shares[name][index]) for name, sample in samples.items()}


def _range(field: Field, kind: str, values: list[Any]) -> Interval | Choices:
    if not field.numeric and values:
        return Choices(tuple(values))
    if len(values) != 2 or not values[0] < values[1] - 1e-9 * abs(values[1]):
        raise InputError("is one value, or a range: [lowest, highest]")
    if not all(value == 0 or 1e-100 < abs(value) < 1e100 for value in values):
        raise InputError("is too large or too small to be sampled")
    return Interval(kind, *values)
