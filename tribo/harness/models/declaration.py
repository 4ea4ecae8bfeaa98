"""From a user's model.toml to the same `Model` that ours are."""

from __future__ import annotations

import contextlib
import dataclasses
import keyword
import re
from collections.abc import Mapping
from dataclasses import MISSING, dataclass
from typing import Any

from tribo.errors import InputError, located, quoted, suggestion
from tribo.harness.models.schema import FieldSpec, GroupSpec, InputSpec, ModelSpec, OutputSpec
from tribo.model import Field, Group, Model
from tribo.model.declaration import values_of
from tribo.model.expression import Expression, Undefined
from tribo.names import fold
from tribo.units import KINDS, to_si
from tribo.units.dimension import kind_of_unit

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,59}")
_TAKEN = ("model", "format", "self")
_NEAR_KELVIN = 10.0  # a ratio of absolute temperatures would make every design near every check
_MADE: dict[str, OwnModel] = {}


@dataclass(frozen=True, kw_only=True)
class OwnModel(Model):
    spec: ModelSpec

    def __hash__(self) -> int:
        return hash(self.inputs)

    def __reduce__(self) -> tuple[Any, ...]:
        return own_model, (self.spec,)


def own_model(spec: ModelSpec) -> OwnModel:
    """The model, made once in each process so that its inputs compare equal."""
    key = repr(spec)
    if key not in _MADE:
        _MADE[key] = _made(spec)
    return _MADE[key]


def _made(spec: ModelSpec) -> OwnModel:
    inputs, outputs, groups = dict[str, Field](), dict[str, Field](), list[Group]()
    for name, given in spec.inputs.items():
        with located(field=f"inputs.{name[:60]}"):
            inputs[name] = _input(_named(name, inputs), given)
    for name, result in spec.outputs.items():
        with located(field=f"outputs.{name[:60]}"):
            outputs[name] = _output(_named(name, outputs), result, inputs)
    for name, group in spec.groups.items():
        with located(field=f"groups.{name[:60]}"):
            _require_plain(name)
            if name in inputs | outputs and group.value != name:
                raise InputError("has the name of an input or output, and another value: rename it")
            groups.append(_group(name, group, inputs, outputs))
    with located(field="valid"):
        rules = [Expression(text, inputs).require("flag") for text in spec.valid]
    if spec.order and "refinement" not in inputs:
        raise InputError(
            "needs an input named refinement, which multiplies the grid's density", field="order"
        )
    methods = {
        "__post_init__": lambda self: _obey(rules, values_of(self)),
        "__reduce__": lambda self: (_rebuilt, (spec, values_of(self))),
    }
    return OwnModel(
        name=spec.name,
        title=spec.title,
        inputs=_dataclass("Inputs", inputs, methods),
        outputs=_dataclass("Outputs", outputs, {}),
        solver="",
        groups=tuple(groups or map(_own_group, (f for f in inputs.values() if f.numeric and not f.many))),
        method=lambda design: _method(inputs, values_of(design)),
        order=lambda design: spec.order,
        assumptions=(*spec.assumptions, *(f"It is valid only where {text}." for text in spec.valid)),
        spec=spec,
    )


def _require_plain(name: str) -> None:
    if not _NAME.fullmatch(name):
        raise InputError("is named with letters, digits and _ only, starting with a letter")


def _named(name: str, others: Mapping[str, Field]) -> str:
    _require_plain(name)
    if keyword.iskeyword(name) or fold(name) in _TAKEN:
        raise InputError(f"is a reserved word: choose another name, such as {name}_value")
    if alike := [other for other in others if fold(other) == fold(name)]:
        raise InputError(f"differs from {alike[0]} only in case or in _, which users' files may vary")
    return name


def _kind(spec: FieldSpec, words: tuple[str, ...] = ()) -> str:
    if spec.kind is None and spec.unit is None:
        raise InputError('needs a `unit`, or a `kind` of tribo\'s; a plain number has unit = ""')
    if spec.kind is None:
        with located(field="unit"):
            return kind_of_unit(spec.unit, spec.us_unit)
    if spec.unit is not None or spec.us_unit is not None:
        raise InputError("has both a `kind` and a unit: keep one")
    if spec.kind not in (known := (*KINDS, *words)):
        cause = (
            f"{quoted(spec.kind)} is not a kind; give its `unit` instead, or {suggestion(spec.kind, known)}"
        )
        raise InputError(cause, field="kind")
    return spec.kind


def _input(name: str, spec: InputSpec) -> Field:
    is_choice = bool(spec.choices) and spec.kind is None and spec.unit is None
    kind = "choice" if is_choice else _kind(spec, ("choice", "text", "flag"))
    if (kind == "choice") != bool(spec.choices):
        raise InputError("a choice, and nothing else, lists its `choices`")
    if len({fold(choice) for choice in spec.choices}) != len(spec.choices):
        raise InputError("lists one twice", field="choices")
    default = None if spec.optional else MISSING
    field = Field(
        name, kind, spec.meaning or spec.label or name.replace("_", " "), default,
        choices=tuple(spec.choices), many=spec.many, label=spec.label,
    )  # fmt: skip
    if not field.numeric and (spec.bounds or spec.many):
        raise InputError(f"a {kind} has no bounds, and is not a list")
    for key, bound in spec.bounds.items():
        with located(field=key):
            size: Any = 0.0 if bound == 0 and kind != "temperature" else to_si(bound, kind)
            field = dataclasses.replace(field, **{key: size})
    lows, highs = (field.above, field.at_least), (field.below, field.at_most)
    if any(low is not None and high is not None and low >= high for low in lows for high in highs):
        raise InputError(f"no value is {field.range(kind)}")
    if spec.default is None:
        return field
    with located(field="default"):
        value = field.read(spec.default, kind)
        field.check(value, kind)
    return dataclasses.replace(field, default=value)


def _output(name: str, spec: OutputSpec, inputs: Mapping[str, Field]) -> Field:
    kind = _kind(spec)
    if spec.datum and (kind != "temperature" or getattr(inputs.get(spec.datum), "kinds", ()) != (kind,)):
        raise InputError("names the input temperature that an output temperature rises from", field="datum")
    if name in inputs and inputs[name].kinds != (kind,):
        raise InputError("is also an input, of another kind: rename one")
    return Field(
        name, kind, spec.meaning or spec.label or name.replace("_", " "), None,
        label=spec.label, unsafe=spec.unsafe, main=spec.main, datum=spec.datum, additive=spec.additive,
    )  # fmt: skip


def _group(name: str, spec: GroupSpec, inputs: Mapping[str, Field], outputs: Mapping[str, Field]) -> Group:
    """A condition makes a 0-or-1 group, which must match."""
    expression = Expression(spec.value, {**inputs, **outputs})
    is_condition = expression.sort == "condition"
    if not is_condition:
        expression.require("number")

    def value(design: Any, results: Mapping[str, float]) -> float:
        values = values_of(design)
        # Each is asked for by name: that is how the harness learns which outputs place a design.
        for output in expression.names & outputs.keys():
            with contextlib.suppress(KeyError):
                values[output] = results[output]
        return float(expression(values))

    factor, of = 1 if is_condition else spec.factor, spec.value if spec.value in inputs else ""
    return Group(name, spec.meaning or spec.value, value, factor, spec.step, of=of)


def _own_group(field: Field) -> Group:
    """With no groups to go by, a design is near a check only if every input is."""
    near = (1.0, _NEAR_KELVIN) if field.kinds == ("temperature",) else ()
    meaning = f"{field.meaning}, in coherent SI"
    return Group(field.name, meaning, lambda inputs, outputs: getattr(inputs, field.name), *near)


def _method(fields: Mapping[str, Field], values: Mapping[str, Any]) -> str:
    """Checks of one choice say nothing of another."""
    chosen = [
        name if value is True else f"{name}={value}"
        for name, value in values.items()
        if value and not fields[name].numeric and fields[name].kinds != ("text",)
    ]
    return ", ".join(chosen) or "default"


def _obey(rules: list[Expression], values: Mapping[str, Any]) -> None:
    for rule in rules:
        try:
            holds = rule(values)
        except KeyError:
            continue  # it speaks of an optional input that is left out
        except Undefined as error:
            raise InputError(str(error), field=", ".join(sorted(rule.names))) from None
        if not holds:
            cause = f"the model is valid only where {quoted(rule.text, 200)}"
            raise InputError(cause, field=", ".join(sorted(rule.names)))


def _dataclass(name: str, fields: Mapping[str, Field], methods: dict[str, Any]) -> type:
    declared = [
        (key, Any, dataclasses.field(default=field.default, metadata={"tribo": field}))
        for key, field in fields.items()
    ]
    return dataclasses.make_dataclass(name, declared, namespace=methods, frozen=True, kw_only=True)


def _rebuilt(spec: ModelSpec, values: dict[str, Any]) -> Any:
    return own_model(spec).inputs(**values)
