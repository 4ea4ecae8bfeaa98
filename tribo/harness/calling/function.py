"""Answering a request with a user's Python function, in whichever process that runs."""

from __future__ import annotations

import dataclasses
import inspect
from collections.abc import Callable, Mapping
from typing import Any

from tribo.errors import InputError, TriboError, quoted
from tribo.harness.calling.protocol import Message
from tribo.units.convert import registry, split

Function = Callable[[dict[str, Any]], Any]


def warm_up() -> None:
    """Load pint, so that its half second is not counted against a solver's time limit."""
    registry().Quantity(1.0, "m")


def call_function(function: Function, message: Message) -> Message:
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
        result = (
            _call_by_own_names(function, message["inputs"]) if message.get("renamed") else function(inputs)
        )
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
        lacks = str(error.args[0]) if isinstance(error, KeyError) and error.args else ""
        return {
            "crashed": f"{type(error).__name__}: {error}",
            "traceback": traceback.format_exc(),
            "lacks": lacks,
        }


def _call_by_own_names(function: Callable[..., Any], inputs: dict[str, Any]) -> Any:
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
