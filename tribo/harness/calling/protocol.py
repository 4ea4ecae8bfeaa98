"""The messages that pass between the harness and an outside solver. docs/own-solver.md describes them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from tribo.errors import InputError, quoted
from tribo.harness.calling.solver import Run
from tribo.model import Model
from tribo.model.declaration import values_of
from tribo.names import fold
from tribo.units import KINDS, to_si

MAX_STDERR, _MAX_MESSAGE = 4000, 500  # letters that are kept
Message = dict[str, Any]


def request(model: Model, inputs: Any) -> Message:
    """Every input that has a value, defaults included; each number is coherent SI, with its unit."""
    values = values_of(inputs)
    fields = model.input_fields
    return {
        "format": 1,
        "model": model.name,
        "inputs": {
            name: {"value": value, "unit": KINDS[model.kind_of(fields[name], values)].coherent}
            if fields[name].numeric
            else value
            for name, value in values.items()
        },
    }


def read_reply(
    model: Model, inputs: Any, reply: object, stderr: str, unusable: Mapping[str, str] | None = None
) -> Run:
    """What the solver's reply amounts to. An output that is NaN, or has no unit, spoils that output alone."""
    stderr = stderr[-MAX_STDERR:]
    if isinstance(reply, dict):
        if reply.get("error"):
            return Run(
                model, inputs, state="refused", message=str(reply["error"])[:_MAX_MESSAGE], stderr=stderr
            )
        if "crashed" in reply:
            message, lacks = str(reply["crashed"])[:_MAX_MESSAGE], str(reply.get("lacks", ""))
            return Run(model, inputs, state="crashed", message=message, stderr=stderr, lacks=lacks)
        if reply.get("unsupported") not in (None, False):
            return Run(model, inputs, state="unsupported", message=str(reply["unsupported"])[:_MAX_MESSAGE])
    named = reply.get("outputs") if isinstance(reply, dict) else None
    known = {fold(name): name for name in model.output_fields}
    given = (
        {known.get(fold(name)) or str(name): value for name, value in named.items()}
        if isinstance(named, dict)
        else {}
    )
    if not unusable and not given.keys() & model.output_fields.keys():
        message = (
            f'its reply has no "outputs" with any of {", ".join(model.output_fields)}: {quoted(reply, 200)}'
        )
        return Run(model, inputs, state="crashed", message=message, stderr=stderr)
    outputs, unusable = {}, dict(unusable or {})
    for name in given.keys() & model.output_fields.keys():
        try:
            outputs[name] = to_si(given[name], model.kind_of(model.output_fields[name], values_of(inputs)))
        except InputError as error:
            unusable[name] = error.cause
    return Run(
        model,
        inputs,
        outputs,
        stderr=stderr,
        unusable=unusable,
        unknown=tuple(given.keys() - model.output_fields.keys()),
    )
