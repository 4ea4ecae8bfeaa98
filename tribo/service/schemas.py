"""The OpenAPI descriptions of request bodies. Those of the models follow from their declarations."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from tribo.model import Field, Model
from tribo.report.manual import field_text

_NAMES = {"type": "array", "items": {"type": "string"}}


def _body(media: str, schema: dict[str, Any]) -> dict[str, Any]:
    return {"requestBody": {"required": True, "content": {media: {"schema": schema}}}}


RESULTS_BODY = _body("application/octet-stream", {"type": "string", "format": "binary"})
RECORD_BODY = _body("application/json", {"type": "object", "description": "A run.json, as it is."})
RUN_BODY = _body(
    "application/json",
    {"type": "object", "properties": {"only": _NAMES, "models": _NAMES}, "additionalProperties": False},
)


def solve_body(models: Iterable[Model]) -> dict[str, Any]:
    return _body("application/json", {"oneOf": [_design(model) for model in models if model.solver]})


def _design(model: Model) -> dict[str, Any]:
    fields = model.input_fields
    return {
        "title": model.title,
        "type": "object",
        "properties": {"model": {"const": model.name}}
        | {name: _field(field) for name, field in fields.items()},
        "required": ["model", *(name for name, field in fields.items() if field.required)],
        "additionalProperties": False,
    }


def _field(field: Field) -> dict[str, Any]:
    text = field_text(field)
    plain = {"flag": "boolean", "integer": "integer", "number": "number"}.get(field.kinds[0], "string")
    schema: dict[str, Any] = {"type": plain} | ({"enum": list(field.choices)} if field.choices else {})
    notes = [text.meaning.rstrip(".")]
    notes += [f"A number with a unit, such as {text.unit}"] if field.numeric and plain == "string" else []
    notes += [f"Range: {text.range}"] if text.range and not field.choices else []
    notes += [f"Default: {text.default}"] if text.default and not field.required else []
    return ({"type": "array", "items": schema} if field.many else schema) | {
        "description": ". ".join(notes) + "."
    }
