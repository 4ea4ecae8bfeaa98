"""Which designs lie in a scope, which checks it asks of a solver, and to what tolerance."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from tribo.door import Field, Model
from tribo.harness.records.check import Check
from tribo.harness.records.scope import Scope
from tribo.harness.trust.place import located_outputs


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


class Asking:
    """What a scope asks. Where a case lies never rests on the answers of the solver under test.

    `places` holds each asked check's values of the ranged inputs and groups; `passed_ends` the nearest
    reference beyond each end of a range, where there is one.
    """

    def __init__(self, scope: Scope, model: Model):
        self.scope, self.model = scope, model
        self.places: dict[str, dict[str, Any]] = {}
        self.passed_ends: dict[tuple[str, str], float] = {}
        self.passed_over: dict[str, Counter[str]] = defaultdict(Counter)  # each output's cases, by cause
        self.unrun: list[str] = []  # the datasets that it asks, and that a partial run leaves out
        self._found: dict[Any, dict[str, Any] | None] = {}

    def place(self, inputs: Any, references: Mapping[str, float] | None = None) -> dict[str, Any] | None:
        """The ranged values of a case, or None if it is outside. `references` are its expected outputs."""
        if inputs not in self._found:
            self._found[inputs] = self._locate(inputs, references or {})
        return self._found[inputs]

    def wants(self, check: Check) -> bool:
        """Whether this is a check of one of the scope's outputs, wherever it lies."""
        return check.anchored and check.output in self.scope.outputs and check.expected is not None

    def is_count(self, name: str) -> bool:
        """Whether this input or group takes whole numbers only, so that nothing lies between 2 and 3."""
        group = next((group for group in self.model.groups if group.name == name), None)
        field = self.model.input_fields.get(group.of if group and group.of else name)
        must_match = group is not None and group.factor == 1 and not group.step
        return must_match or (field is not None and field.kinds == ("integer",))

    def asked(self, check: Check, place: dict[str, Any]) -> Check:
        self.places[check.id] = place
        return held_to(self.scope, check)

    def _note(self, references: Mapping[str, float], cause: str) -> None:
        for output in references:
            self.passed_over[output][cause] += 1

    def _locate(self, inputs: Any, references: Mapping[str, float]) -> dict[str, Any] | None:
        model, spans = self.model, self.scope.range
        if opted := _effects_left_out(self.scope, model, inputs):
            self._note(references, f"set {opted[0]}, which the range does not name")
            return None
        values = _values(model, inputs, references)
        unknown = [name for name in spans if values.get(name) is None]
        off = [name for name, span in spans.items() if name not in unknown and not span.holds(values[name])]
        if unknown and not off:
            values = _values(model, inputs, located_outputs(model, inputs) | dict(references))
            off = [name for name, span in spans.items() if not span.holds(values.get(name))]
        if len(off) == 1:
            self._note(references, f"are outside it in {off[0]} alone")
        if len(off) == 1 and isinstance(value := values.get(off[0]), int | float):
            end, nearer = ("low", max) if value < spans[off[0]].low else ("high", min)
            self.passed_ends[off[0], end] = nearer(value, self.passed_ends.get((off[0], end), value))
        return None if off else {name: values[name] for name in spans}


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
