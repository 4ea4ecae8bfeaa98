"""Where a design lies among a model's groups. Some need outputs, and an outside solver's may be wrong."""

from __future__ import annotations

import functools
import typing
from collections.abc import Iterator, Mapping
from types import NoneType
from typing import Any, NamedTuple

from tribo.errors import TriboError
from tribo.model import Model
from tribo.model.declaration import values_of


class BuiltInAnswer(NamedTuple):
    """What the built-in solver makes of a design. With a `refusal` it has no answer."""

    outputs: Mapping[str, float]
    warnings: tuple[str, ...] = ()
    refusal: str = ""


@functools.lru_cache(1024)
def built_in_answer(model: Model, inputs: Any) -> BuiltInAnswer:
    """Empty for a model with no built-in solver."""
    if not model.solver:
        return BuiltInAnswer({})
    try:
        solution = model.solve(inputs)
    except TriboError as error:
        return BuiltInAnswer({}, refusal=str(error))
    return BuiltInAnswer(values_of(solution.outputs), tuple(solution.warnings))


def located_outputs(model: Model, inputs: Any) -> dict[str, float]:
    """The built-in solver's outputs, if there are any. They only place a design, and are never compared."""
    return dict(built_in_answer(model, inputs).outputs)


def placing(
    model: Model, inputs: Any, outputs: Mapping[str, float], references: Mapping[str, float] | None = None
) -> tuple[dict[str, float], set[str]]:
    """The outputs that place an outside solver's design, and which of those are only that solver's word.

    Reference values come first, and then the built-in solver's.
    """
    known = dict(references or {})
    wanted = _lacking(model, inputs, known)
    # An output that is declared optional, and that nobody gave, does not apply here.
    if wanted & (outputs.keys() | _always_given(model)):
        known = located_outputs(model, inputs) | known
        wanted = _lacking(model, inputs, known)
    return dict(outputs) | known, wanted & outputs.keys()


@functools.cache
def _always_given(model: Model) -> frozenset[str]:
    """The outputs whose type does not allow None."""
    hints = typing.get_type_hints(model.outputs)
    return frozenset(name for name in model.output_fields if NoneType not in typing.get_args(hints[name]))


def _lacking(model: Model, inputs: Any, outputs: Mapping[str, float]) -> set[str]:
    """The outputs that the groups look for, and that are not among these."""
    asked = _Asked(outputs)
    model.groups_at(inputs, asked)
    return asked.lacking


class _Asked(Mapping[str, float]):
    """A `Mapping` and no `dict`, so that ``get`` and ``in`` are noticed too."""

    def __init__(self, outputs: Mapping[str, float]):
        self._outputs = outputs
        self.lacking: set[str] = set()

    def __getitem__(self, name: str) -> float:
        if name not in self._outputs:
            self.lacking.add(name)
        return self._outputs[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._outputs)

    def __len__(self) -> int:
        return len(self._outputs)
