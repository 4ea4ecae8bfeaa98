"""Which designs lie in a scope, which checks it asks of a solver, and to what tolerance."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tribo.harness.records.check import Check
from tribo.harness.records.scope import Scope
from tribo.harness.trust.place import located_outputs
from tribo.model import Field, Model


def beyond(scope: Scope, model: Model, inputs: Any, outputs: Mapping[str, float]) -> list[str]:
    """Each way in which a solved design lies outside the scope."""
    values = _values(model, inputs, outputs)
    if scope.range.keys() - values.keys():
        values = _values(model, inputs, located_outputs(model, inputs) | dict(outputs))
    found = [
        f"it sets {name}, which the scope leaves out" for name in _effects_left_out(scope, model, inputs)
    ]
    for name, span in scope.range.items():
        if not span.holds(value := values.get(name)):
            shown = f"{value:.4g}" if isinstance(value, float) and span.is_group else value
            said = (
                "is outside"
                if span.kind != "number"
                else "does not apply"
                if value is None
                else f"is {shown}"
            )
            found.append(f"{name} {said} (the scope has {span.text})")
    return found


def _values(model: Model, inputs: Any, outputs: Mapping[str, float]) -> dict[str, Any]:
    """Inputs and groups. An effect that is left out is 0; an input that is left to be found is its output."""
    fields = model.input_fields
    off = (name for name, f in fields.items() if f.numeric and (f.opt_in or f.at_least == 0))
    found = {name: 0.0 for name in off if name not in model.output_fields}
    found |= {name: outputs[name] for name in fields if name in outputs}
    given = model.understood(inputs)
    groups = model.groups_at(inputs, outputs)
    return found | given | {name: value for name, value in groups.items() if not is_shadowed(model, name)}


def is_shadowed(model: Model, group: str) -> bool:
    """Whether a scope means the input of this group's name instead: a choice, or one with a unit."""
    field = model.input_fields.get(group)
    return field is not None and field.kinds[0] not in ("number", "integer")


def _effects_left_out(scope: Scope, model: Model, inputs: Any) -> list[str]:
    """The inputs by which a design switches on physics that the scope's range does not name."""

    def is_off(field: Field) -> bool:
        value = getattr(inputs, field.name)
        return not value or value in (field.default, field.implied)

    named = {*scope.range, *(group.of for group in model.groups if group.name in scope.range)}
    return [f.name for f in model.input_fields.values() if f.opt_in and f.name not in named and not is_off(f)]


@dataclass(frozen=True)
class Location:
    """A design against a scope. `values` are those of its ranged inputs and groups that are known.

    `outside` names each range that it misses, and each input by which it switches on physics that the scope
    leaves out. `unknown` are ranges that only the solver under test could place it in.
    """

    values: dict[str, Any]
    outside: list[str]
    unknown: list[str]

    @property
    def inside(self) -> bool:
        return not self.outside and not self.unknown


def locate(
    scope: Scope, model: Model, inputs: Any, references: Mapping[str, float] | None = None
) -> Location:
    """`references` are the design's expected outputs. The answers of the solver under test play no part."""
    if opted := _effects_left_out(scope, model, inputs):
        return Location({}, opted, [])

    def given(outputs: Mapping[str, float]) -> Location:
        every = _values(model, inputs, outputs)
        values = {name: every[name] for name in scope.range if name in every}
        missed = [name for name, value in values.items() if not scope.range[name].holds(value)]
        return Location(values, missed, [name for name in scope.range if name not in values])

    found = given(references or {})
    if found.unknown and not found.outside and model.solver:
        found = given(located_outputs(model, inputs) | dict(references or {}))
        return Location(found.values, found.outside + found.unknown, [])
    return found


def held_to(scope: Scope, check: Check) -> Check:
    """The check with the scope's accuracy as its tolerance.

    A reference that is coarser than that can still show a solver to be wrong, by more than both together.
    """
    allowance = scope.outputs[str(check.output)]
    own = check.tolerance if check.own_tolerance is None else check.own_tolerance
    held = check.model_copy(update={"allowed": allowance.width(check.size), "own_tolerance": own})
    tolerance = (held.allowed or 0.0) + (held.reference_accuracy if held.too_coarse else 0.0)
    reason = (
        f"The scope asks {allowance.text}" + ", and the reference's own error is added." * held.too_coarse
    )
    return held.model_copy(update={"tolerance": tolerance, "reason": reason.rstrip(".") + "."})
