"""Reading a scope file, and deciding which checks a scope asks of a solver, to what tolerance."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from typing import Any, Literal

from tribo.door import Field, Model
from tribo.errors import InputError, located, quoted, suggestion
from tribo.files import PathLike, read_toml
from tribo.harness.records.record import Check
from tribo.harness.records.scope import Allowance, Scope, Span
from tribo.harness.records.stored import Stored, Text, parse
from tribo.harness.trust.place import located_outputs
from tribo.names import fold
from tribo.units import to_si
from tribo.units.convert import split
from tribo.units.kinds import difference_kind


class _ScopeFile(Stored):
    format: Literal[1] = 1
    model: str
    use: Text
    outputs: dict[str, Any]
    range: dict[str, Any] = {}


def read_scope(path: PathLike, model_named: Callable[[str], Model]) -> Scope:
    return parse_scope(read_toml(path), model_named, path)


def parse_scope(content: Any, model_named: Callable[[str], Model], path: PathLike | None = None) -> Scope:
    """The scope that a scope file's keys state."""
    given = parse(content, _ScopeFile, "scope", path)
    with located(file=path):
        model = model_named(given.model)
        if not given.outputs:
            raise InputError('is empty: name an output and its accuracy, such as "3 %"', field="outputs")
        outputs: dict[str, Allowance] = {}
        spans: dict[str, Span] = {}
        groups = {group.name: group for group in model.groups}
        # Choices come first, as units can depend on them.
        words = {fold(name) for name, field in model.input_fields.items() if not field.numeric}
        for key, value in sorted(given.range.items(), key=lambda item: fold(item[0]) not in words):
            with located(field=f"range.{key[:60]}"):
                name = _named(key, [*groups, *model.input_fields], spans, "an input or a group", model)
                spans[name] = _span(model, name, value, name in groups and not _overrides(model, name), spans)
        for key, value in given.outputs.items():
            with located(field=f"outputs.{key[:60]}"):
                name = _named(key, list(model.output_fields), outputs, "an output", model)
                outputs[name] = _allowance(model.output_fields[name], value, spans)
    named = {*spans, *(groups[name].of for name in spans if name in groups)}
    left_out = [name for name, field in model.input_fields.items() if field.opt_in and name not in named]
    return Scope(model=model.name, use=given.use, outputs=outputs, range=spans, left_out=left_out)


def _named(key: str, known: list[str], taken: Mapping[str, Any], noun: str, model: Model) -> str:
    name = {fold(name): name for name in known}.get(fold(key))
    if name is None:
        raise InputError(f"is not {noun} of {model.name}; {suggestion(key, known)}")
    if name in taken:
        raise InputError("is given twice")
    return name


def _allowance(field: Field, value: object, spans: Mapping[str, Span]) -> Allowance:
    text = " ".join(str(value).split()).lstrip("±").strip()
    if split(text)[1] == "%":
        if "temperature" in field.kinds and not field.datum:
            raise InputError("a percentage of a temperature has no meaning: give it in degrees")
        size = to_si(text, "number")
        if not 0 < size < 1:
            raise InputError("must be above 0 and below 100 %")
        return Allowance(text=f"{text} of the rise" if field.datum else text, relative=size)
    kind = _one_kind(field, spans)
    try:
        size = to_si(text, difference_kind(kind))
    except InputError as error:
        raise InputError(f'{error.cause}; or give a percentage, such as "3 %"') from None
    if size <= 0 and not (size == 0 and kind == "integer"):
        raise InputError("must be above 0")
    return Allowance(text=text, absolute=size)


def _one_kind(field: Field, spans: Mapping[str, Span]) -> str:
    if isinstance(by := field.declared_kind, str):
        return by
    choices = spans[by.selector].choices if by.selector in spans else []
    kinds = {by.kinds[str(choice)] for choice in choices} or set(field.kinds)
    if len(kinds) > 1:
        raise InputError(f"has units that depend on `{by.selector}`: give the range one choice of that first")
    return kinds.pop()


def _span(model: Model, name: str, value: object, is_group: bool, earlier: Mapping[str, Span]) -> Span:
    items = value if isinstance(value, list) else [value]
    field = model.input_fields.get(name)
    if field and not field.numeric:
        if not items:
            raise InputError("is empty: list the choices allowed")
        choices = list(dict.fromkeys(model.read_value(field, item, {}) for item in items))
        words = (str(choice).lower() if isinstance(choice, bool) else choice for choice in choices)
        return Span(text=" or ".join(words), choices=choices)
    if len(items) not in (1, 2):
        raise InputError(f"must be [from, to], not {quoted(value)}")
    kind = "number" if is_group or field is None else _one_kind(field, earlier)
    low, high = (to_si(item, kind) for item in (items[0], items[-1]))
    if low > high:
        raise InputError("must run from its lower end to its higher")
    text = " to ".join(dict.fromkeys(" ".join(str(item).split()) for item in items))
    return Span(text=text, low=low, high=high, kind=kind, is_group=is_group)


def beyond(scope: Scope, model: Model, inputs: Any, outputs: Mapping[str, float]) -> list[str]:
    """Each way in which a solved design lies outside the scope."""
    values = _values(model, inputs, outputs)
    if scope.range.keys() - values.keys():
        values = _values(model, inputs, located_outputs(model, inputs) | dict(outputs))
    found = [f"it sets {name}, which the scope leaves out" for name in _opted(scope, model, inputs)]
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
    return found | given | {name: value for name, value in groups.items() if not _overrides(model, name)}


def _overrides(model: Model, group: str) -> bool:
    """Whether an input of the group's name is meant: a choice, or one with a unit."""
    field = model.input_fields.get(group)
    return field is not None and field.kinds[0] not in ("number", "integer")


def _opted(scope: Scope, model: Model, inputs: Any) -> list[str]:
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

    def asked(self, check: Check, place: dict[str, Any]) -> Check:
        self.places[check.id] = place
        return held_to(self.scope, check)

    def _note(self, references: Mapping[str, float], cause: str) -> None:
        for output in references:
            self.passed_over[output][cause] += 1

    def _locate(self, inputs: Any, references: Mapping[str, float]) -> dict[str, Any] | None:
        model, spans = self.model, self.scope.range
        if opted := _opted(self.scope, model, inputs):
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
