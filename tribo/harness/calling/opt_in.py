"""Whether a solver takes notice of the inputs that switch on more physics.

One that was written before such an input existed passes over it, and answers another case than was asked.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

from tribo.errors import InputError, TriboError
from tribo.harness.calling.solver import Run
from tribo.model import Model
from tribo.model.declaration import values_of


class OptInProbe:
    """Asks a case again without each such input, until the solver's answer has once depended on it."""

    def __init__(self, call: Callable[[Model, Any], Run]):
        self._call = call
        self._modelled: set[tuple[str, str]] = set()

    def __call__(self, model: Model, inputs: Any) -> Run:
        run = self._call(model, inputs)
        for name, field in model.input_fields.items() if run.outputs else ():
            if not field.opt_in or (model.name, name) in self._modelled or not getattr(inputs, name):
                continue
            plain = _without(model, inputs, name)
            if plain is None or model.understood(plain).get(name) == getattr(inputs, name):
                continue
            again = self._call(model, plain)
            if again.outputs == run.outputs:
                if not _matters(model, inputs, plain, run.outputs):
                    continue
                cause = f"it gives the same answer without {name}, so it does not model that"
                return Run(model, inputs, state="unsupported", message=cause)
            if again.outputs:
                self._modelled.add((model.name, name))
        return run


def _matters(model: Model, inputs: Any, plain: Any, names: Iterable[str]) -> bool:
    """Whether the built-in solver's answer depends on the input here: a slow film is laminar either way."""
    try:
        one, other = (values_of(model.solve(design).outputs) for design in (inputs, plain))
    except TriboError:
        return True
    return any(n in one and not math.isclose(one[n], other.get(n, math.inf), rel_tol=1e-4) for n in names)


def _without(model: Model, inputs: Any, name: str | None) -> Any:
    """The design without that input and those that go with it; None if that leaves no design."""
    values = values_of(inputs)
    while name in values and model.input_fields[name].default is None:
        del values[name]
        try:
            return model.build(values)
        except InputError as error:
            name = error.field
    return None
