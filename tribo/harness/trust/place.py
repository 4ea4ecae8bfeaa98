"""Where a design lies among a model's groups, some of which need outputs that a solver may not give."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from tribo.door import Model
from tribo.door.model import values_of
from tribo.errors import TriboError


def located_outputs(model: Model, inputs: Any) -> dict[str, float]:
    """The built-in solver's outputs, if there are any. They only place a design, and are never compared."""
    try:
        return values_of(model.solve(inputs).outputs) if model.solver else {}
    except TriboError:
        return {}


def groups_of(model: Model, inputs: Any, outputs: Mapping[str, float]) -> dict[str, float]:
    """The groups of a design from an outside solver, which may not give the outputs that they need."""
    asked = _Asked(outputs)
    groups = model.groups_at(inputs, asked)
    kinds = model.outputs.__dataclass_fields__  # type: ignore[attr-defined]
    if any(name in kinds and "None" not in str(kinds[name].type) for name in asked.lacking):
        return model.groups_at(inputs, located_outputs(model, inputs) | dict(outputs))
    return groups


class _Asked(dict[str, float]):
    def __init__(self, outputs: Mapping[str, float]):
        super().__init__(outputs)
        self.lacking: set[str] = set()

    def __missing__(self, name: str) -> float:
        self.lacking.add(name)
        raise KeyError(name)
