"""The messages that pass between the harness and an outside solver. docs/own-solver.md describes them."""

from __future__ import annotations

import dataclasses
import inspect
from collections.abc import Callable, Mapping
from typing import Any

from tribo.door import Model
from tribo.door.model import values_of
from tribo.errors import InputError, TriboError, quoted
from tribo.harness.calling.solver import Run
from tribo.names import fold
from tribo.units import KINDS, to_si
from tribo.units.convert import registry, split

MAX_STDERR = 4000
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
    model: Model, inputs: Any, reply: object, stderr: str, spoilt: Mapping[str, str] | None = None
) -> Run:
    """What the solver's reply amounts to. An output that is NaN, or has no unit, spoils that output alone."""
    stderr = stderr[-MAX_STDERR:]
    if isinstance(reply, dict):
        if reply.get("error"):
            return Run(model, inputs, state="refused", message=str(reply["error"])[:500], stderr=stderr)
        if "crashed" in reply:
            return Run(model, inputs, state="crashed", message=str(reply["crashed"])[:500], stderr=stderr)
        if reply.get("unsupported") not in (None, False):
            return Run(model, inputs, state="unsupported", message=str(reply["unsupported"])[:500])
    named = reply.get("outputs") if isinstance(reply, dict) else None
    known = {fold(name): name for name in model.output_fields}
    given = (
        {known.get(fold(name)) or str(name): value for name, value in named.items()}
        if isinstance(named, dict)
        else {}
    )
    if not spoilt and not given.keys() & model.output_fields.keys():
        message = (
            f'its reply has no "outputs" with any of {", ".join(model.output_fields)}: {quoted(reply, 200)}'
        )
        return Run(model, inputs, state="crashed", message=message, stderr=stderr)
    outputs, spoilt = {}, dict(spoilt or {})
    for name in given.keys() & model.output_fields.keys():
        try:
            outputs[name] = to_si(given[name], model.kind_of(model.output_fields[name], values_of(inputs)))
        except InputError as error:
            spoilt[name] = error.cause
    return Run(
        model,
        inputs,
        outputs,
        stderr=stderr,
        spoilt=spoilt,
        unknown=tuple(given.keys() - model.output_fields.keys()),
    )


def warm_up() -> None:
    """Load pint, so that its half second is not counted against a solver's time limit."""
    registry().Quantity(1.0, "m")


def call_function(function: Callable[[dict[str, Any]], Any], message: Message) -> Message:
    """Answer a request with a Python function of a mapping of pint quantities."""
    import traceback

    import numpy as np

    inputs = {"model": message["model"]}
    for name, item in message["inputs"].items():
        if isinstance(item, dict):
            value = np.array(item["value"]) if isinstance(item["value"], list | tuple) else item["value"]
            item = registry().Quantity(value, item["unit"]) if item["unit"] else value
        inputs[name] = item
    try:
        result = _as_it_is(function, message["inputs"]) if message.get("renamed") else function(inputs)
        result = getattr(result, "outputs", result)
        result = _named(result) if message.get("renamed") else result
        if not isinstance(result, Mapping):
            return {"crashed": f"it returned {quoted(result)}, not a mapping of outputs"}
        return {"outputs": {str(name): _encoded(value) for name, value in result.items()}}
    except NotImplementedError as error:
        return {"unsupported": str(error)}
    except TriboError as error:
        return {"error": str(error) or type(error).__name__}
    except (Exception, SystemExit) as error:
        return {"crashed": f"{type(error).__name__}: {error}", "traceback": traceback.format_exc()}


def _as_it_is(function: Callable[..., Any], inputs: dict[str, Any]) -> Any:
    """Call with the program's own names: as keywords, unless it takes them as one mapping."""
    try:
        names = list(inspect.signature(function).parameters.values())
    except ValueError:  # compiled code may not say
        names = []
    whole = len(names) == 1 and names[0].name not in inputs and names[0].kind is not names[0].VAR_KEYWORD
    return function(inputs) if whole else function(**inputs)


def _named(result: Any) -> Any:
    """A function's results by name; those of a plain tuple, or a lone number, are "1", "2" and so on."""
    if isinstance(result, Mapping) or result is None:
        return result
    if hasattr(result, "_asdict") or dataclasses.is_dataclass(result):
        return result._asdict() if hasattr(result, "_asdict") else vars(result)
    items = result if isinstance(result, tuple | list) or getattr(result, "shape", None) else [result]
    return {str(place): item for place, item in enumerate(items, 1)}


def _encoded(value: object) -> Message | str:
    try:
        return dict(zip(("value", "unit"), split(value), strict=True))
    except InputError:
        return str(value)[:100]  # refused again, with the cause, when the reply is read
