"""Which designs lie in a scope, which checks it asks of a solver, and to what tolerance."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from tribo.harness.records.check import Check
from tribo.harness.records.scope import Scope, Span
from tribo.harness.trust.place import located_outputs
from tribo.model import Field, Model
from tribo.model.fields import shown
from tribo.model.sampling import rounded
from tribo.model.usual import UsualRange


def beyond(
    scope: Scope,
    model: Model,
    inputs: Any,
    outputs: Mapping[str, float],
    drawn: Mapping[str, Span] | None = None,
) -> list[str]:
    """Each way in which a solved design lies outside the scope, or the `drawn` ranges that fill it."""
    values = values_at(model, inputs, outputs)
    if scope.range.keys() - values.keys():
        values = values_at(model, inputs, located_outputs(model, inputs) | dict(outputs))
    found = [
        f"it sets {name}, which the scope leaves out" for name in _effects_left_out(scope, model, inputs)
    ]
    for name, span in scope.range.items():
        if not span.holds(value := values.get(name)):
            found.append(f"{name} {_is(value, span)} (the scope has {span.text})")
    for name, span in (drawn or {}).items():
        if name in values and not span.holds(values[name]):
            found.append(f"{name} {_is(values[name], span)} (the drawn cases have {span.text})")
    return found


def _is(value: Any, span: Span) -> str:
    if value is None:
        return "does not apply"
    return f"is {shown(rounded(value, span.kind), span.kind) if isinstance(value, float) else value}"


def values_at(model: Model, inputs: Any, outputs: Mapping[str, float]) -> dict[str, Any]:
    """All that a range may be of: outputs, inputs and groups. An effect that is left out is 0."""
    fields = model.input_fields
    off = (name for name, f in fields.items() if f.numeric and (f.opt_in or f.at_least == 0))
    found = {name: 0.0 for name in off if name not in model.output_fields} | dict(outputs)
    for name, usual in measured_ranges(model).items():
        with suppress(KeyError, ArithmeticError):
            if usual.measure and (value := usual.measure(inputs, outputs)) is not None:
                found[name] = value
    groups = {n: value for n, value in model.groups_at(inputs, outputs).items() if not is_shadowed(model, n)}
    return found | model.understood(inputs) | groups


def measured_ranges(model: Model) -> dict[str, UsualRange]:
    """The quantities that only the model's usual designs name."""
    usual = model.usual_designs
    return {one.name: one for one in usual.ranges if one.measure} if usual else {}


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
    scope: Scope,
    model: Model,
    inputs: Any,
    references: Mapping[str, float] | None = None,
    *,
    solve: bool = True,
) -> Location:
    """`references` are the design's expected outputs. The answers of the solver under test play no part."""
    if opted := _effects_left_out(scope, model, inputs):
        return Location({}, opted, [])

    def given(outputs: Mapping[str, float]) -> Location:
        every = values_at(model, inputs, outputs)
        values = {name: every[name] for name in scope.range if name in every}
        missed = [name for name, value in values.items() if not scope.range[name].holds(value)]
        return Location(values, missed, [name for name in scope.range if name not in values])

    found = given(references or {})
    if found.unknown and not found.outside and model.solver and solve:
        found = given(located_outputs(model, inputs) | dict(references or {}))
        return Location(found.values, found.outside + found.unknown, [])
    return found


def held_to(scope: Scope, check: Check) -> Check:
    """The check with the scope's accuracy as its tolerance.

    A reference that is coarser than that can still show a solver to be wrong, by more than both together.
    """
    allowance = scope.allowance(check.output, check.origin)
    assert allowance is not None
    own = check.unscoped_tolerance
    held = check.model_copy(update={"allowed": allowance.width(check.size), "own_tolerance": own})
    tolerance = (held.allowed or 0.0) + (held.reference_accuracy if held.too_coarse else 0.0)
    reason = (
        f"The scope asks {allowance.text}" + ", and the reference's own error is added." * held.too_coarse
    )
    return held.model_copy(update={"tolerance": tolerance, "reason": reason.rstrip(".") + "."})
