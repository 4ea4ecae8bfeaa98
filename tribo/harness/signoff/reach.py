"""How far in each input a run's evidence reaches, for a model with no reference solver."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any

from tribo.harness.records.record import RunRecord
from tribo.harness.signoff.terms import vouching
from tribo.model import Model
from tribo.model.declaration import values_of
from tribo.model.fields import shown

_ROUNDING = 1e-6


class InputsReached:
    """For each output, the values of each input in its agreeing checks and in the laws that held."""

    def __init__(self, record: RunRecord, model: Model):
        self._model = model
        self._taken: dict[str, dict[str, set[Any]]] = defaultdict(lambda: defaultdict(set))
        for check in (check for check in vouching(record.checks, model.name) if check.inputs):
            for name, field in model.input_fields.items():
                value = check.inputs.get(name, field.default)
                self._taken[str(check.output)][name].add(tuple(value) if isinstance(value, list) else value)
        for check in (check for check in record.checks if check.reach and check.agrees):
            for output in check.uses:
                for name, ends in check.reach.items():
                    self._taken[output][name].update(ends)

    def shortfall(self, inputs: Any, output: str) -> str:
        """In words, the first of a design's inputs that the evidence for this output does not reach."""
        given = values_of(inputs)
        for name, taken in self._taken.get(output, {}).items():
            value, field = given.get(name), self._model.input_fields[name]
            if _is_reached(value, taken, finer_is_reached=name == "refinement"):
                continue
            evidence = f"the checks and laws of {output}"
            if value is None:
                return f"it gives no {name}, and {evidence} all do"
            if not (sizes := _numbers(taken)) or not _is_number(value):
                return f"its {name} is unlike any in {evidence}"
            kind = self._model.kind_of(field, given)
            span = " to ".join(dict.fromkeys(shown(end, kind) for end in (min(sizes), max(sizes))))
            return f"its {name} is {shown(value, kind)}, and {evidence} reach only {span}"
        return ""


def _is_reached(value: Any, taken: set[Any], *, finer_is_reached: bool) -> bool:
    """A number must lie in the span of those taken, and so must a list's, once the list has been varied."""
    if value in taken:
        return True
    if not (sizes := _numbers(taken)) or not (own := _numbers({value})):
        return False
    if isinstance(value, tuple) and len(lists := taken - {None}) == 1:
        (only,) = lists
        return len(only) == len(value) and all(
            math.isclose(one, other, rel_tol=_ROUNDING) for one, other in zip(only, value, strict=True)
        )
    low, high = min(sizes), math.inf if finer_is_reached else max(sizes)
    return low - _ROUNDING * abs(low) <= min(own) and max(own) <= high + _ROUNDING * abs(high)


def _numbers(values: set[Any]) -> list[float]:
    items = (item for value in values for item in (value if isinstance(value, tuple) else (value,)))
    return [item for item in items if _is_number(item)]


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
