"""What an output's relative error is of. Tolerances, ranges and comparisons all use this one rule."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from tribo.model import Model

NEAR_ZERO = 0.1  # of the largest in its matrix; a smaller coefficient hardly moves a rotor


def size_of(model: Model, inputs: Any, outputs: Mapping[str, float], name: str) -> float:
    """The output itself, or a temperature's rise; but near its zero, a share of the largest in its matrix."""
    return max(abs(outputs[name] - datum_of(model, inputs, name)), least_size(model, outputs, name))


def least_size(model: Model, outputs: Mapping[str, float], name: str) -> float:
    fields = model.output_fields
    matrix = fields[name].matrix
    members = (abs(value) for other, value in outputs.items() if matrix and fields[other].matrix == matrix)
    return NEAR_ZERO * max(members, default=0.0)


def datum_of(model: Model, inputs: Any, name: str) -> float:
    """What a temperature rises from; 0 for any other output."""
    datum = model.output_fields[name].datum
    return (getattr(inputs, datum) or model.understood(inputs).get(datum) or 0.0) if datum else 0.0
