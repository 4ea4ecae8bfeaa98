"""A design, with some inputs changed, written out again: as JSON, or as an input file."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from tribo.studies.design import Design
from tribo.units import KINDS, display_unit, from_si


def inputs_document(design: Design, changes: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """The inputs that were given, in coherent SI, as `tribo.solve` takes them. `changes` are SI too."""
    model, values = design.model, design.values | dict(changes or {})
    found: dict[str, Any] = {"model": model.name}
    for name, value in values.items():
        field = model.input_fields[name]
        unit = KINDS[model.kind_of(field, values)].coherent if field.numeric else ""
        value = list(value) if isinstance(value, tuple) else value
        found[name] = {"value": value, "unit": unit} if unit else value
    return found


def input_file(design: Design, changes: Mapping[str, Any], heading: str) -> str:
    """What was typed stays as it was typed. The `changes`, in coherent SI, are in the usual units."""
    model, values = design.model, design.values | dict(changes)
    typed = {model.input_named(str(key)).name: value for key, value in design.given.items()}
    lines = ["# " + "".join(letter if letter.isprintable() else " " for letter in heading)]
    lines.append(f"model = {json.dumps(model.name)}")
    for name in dict.fromkeys([*(name for name in typed if name in values), *values]):
        value = typed.get(name)
        if name in changes or type(value) not in (str, int, float, bool):
            value = _typed(values[name], model.kind_of(model.input_fields[name], values))
        lines.append(f"{name} = {json.dumps(value, ensure_ascii=False)}")
    return "\n".join(lines) + "\n"


def _typed(value: Any, kind: str) -> Any:
    if isinstance(value, tuple):
        return [_typed(item, kind) for item in value]
    if not isinstance(value, float):
        return value
    unit = display_unit(kind, "si")
    size = float(f"{from_si(value, kind, unit):.12g}")
    return f"{size:.12g} {unit}" if unit else size
