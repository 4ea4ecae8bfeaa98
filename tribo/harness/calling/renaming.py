"""Between a model and a program's own names, units and signs; and which cases the program covers."""

from __future__ import annotations

import contextlib
import dataclasses
import itertools
import math
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from tribo.errors import InputError, located, quoted, suggestion
from tribo.harness.calling.protocol import Message, read_reply, request
from tribo.harness.calling.solver import NotOffered, Run
from tribo.harness.calling.solver_file import ProgramInput, ProgramOutput, SolverFile
from tribo.model import By, Field, Model
from tribo.model.expression import Expression, Undefined
from tribo.names import fold
from tribo.units import KINDS, conversion, from_si, to_si
from tribo.units.convert import split
from tribo.units.dimension import kind_of_unit

Values = Mapping[str, Any]
Rule = TypeVar("Rule")
READ = "read"  # in an output's expression, the number that the program gave


class Renaming:
    """A solver file's [inputs], [outputs], `covers` and `ignores`. A mistake is refused when it is made."""

    def __init__(self, spec: SolverFile, model: Model):
        self.spec, self.model = spec, model
        for key, names, known in (
            ("outputs", spec.outputs, model.output_fields),
            ("ignores", spec.ignores, model.input_fields),
        ):
            for name in names:
                if name not in known:
                    noun, field = ("output", f"{key}.{name}") if key == "outputs" else ("input", key)
                    cause = f"{quoted(name)} is not an {noun} of {model.name}; {suggestion(name, known)}"
                    raise InputError(cause, field=field)
        # A field's dimension may depend on a choice, so the rules are made for each set of such choices.
        fields = (*model.input_fields.values(), *model.output_fields.values())
        self._selectors = sorted(
            {f.declared_kind.selector for f in fields if isinstance(f.declared_kind, By)}
        )
        self._rules: dict[tuple[str, ...], _Rules | InputError] = {}
        for chosen in itertools.product(*(model.input_fields[name].choices for name in self._selectors)):
            try:
                self._rules[chosen] = _Rules(spec, model, dict(zip(self._selectors, chosen, strict=True)))
            except InputError as error:
                self._rules[chosen] = error
        if all(isinstance(rules, InputError) for rules in self._rules.values()):
            raise next(rules for rules in self._rules.values() if isinstance(rules, InputError))

    def request(self, inputs: Any) -> Message:
        """The request, with plain numbers if there are [inputs]. `NotOffered` if it is not covered."""
        values = self.model.understood(inputs)
        rules = self._rules_for(values)
        rules.require_covered(inputs, values)
        if not self.spec.inputs:
            return request(self.model, inputs)
        own, lacks = {}, []
        for name, given in rules.inputs.items():
            try:
                own[name] = given(values)
            except NotOffered as error:
                lacks.append(str(error))
        if lacks:
            raise NotOffered("; ".join(dict.fromkeys(lacks)))
        return {"format": 1, "model": self.model.name, "renamed": True, "inputs": own}

    def run(self, inputs: Any, reply: Message, stderr: str) -> Run:
        """What a reply in the program's terms amounts to. Its "unread" says why an output is not in it."""
        if not self.spec.outputs or not isinstance(reply.get("outputs"), dict):
            return read_reply(self.model, inputs, reply, stderr)
        values = self.model.understood(inputs)
        given = reply["outputs"]
        asked = {name: taken.name or name for name, taken in self.spec.outputs.items()}
        sources = {name: _spelt(own, given, asked.values()) for name, own in asked.items()}
        kept = {fold(name) for name in self.model.output_fields if name not in asked}
        kept -= set(map(fold, asked.values()))
        outputs = {name: value for name, value in given.items() if fold(name) in kept}
        unread = reply["unread"] if isinstance(reply.get("unread"), dict) else {}
        unusable = {name: str(unread[name]) for name in sources if name in unread}
        for name, convert in self._rules_for(values).outputs.items():
            taken = self.spec.outputs[name]
            if sources[name] in given:
                try:
                    outputs[name] = convert(given[sources[name]], values)
                except (InputError, Undefined) as error:
                    unusable[name] = str(error)
                except KeyError:
                    pass  # it is worked out from an input that this case leaves out
            elif not taken.optional:
                unusable.setdefault(name, f"the solver gave no {quoted(taken.name or name)}")
        return read_reply(self.model, inputs, reply | {"outputs": outputs}, stderr, unusable)

    def _rules_for(self, values: Values) -> _Rules:
        rules = self._rules[tuple(values[name] for name in self._selectors)]
        if isinstance(rules, InputError):
            choices = ", ".join(f"{name} = {values[name]}" for name in self._selectors)
            raise NotOffered(f"its units are not those of {choices} ({rules})")
        return rules


class _Rules:
    def __init__(self, spec: SolverFile, model: Model, chosen: Values):
        self._model, self._chosen = model, chosen
        self._known: dict[str, Field | str] = {
            name: field.kind(chosen) if len(field.kinds) > 1 and not field.many else field
            for name, field in model.input_fields.items()
        }
        self._sent: set[str] = set()  # the model's inputs that reach the program
        self._defaulted: set[str] = set()
        self.inputs = _each("inputs", spec.inputs, self._input)
        self.outputs = _each("outputs", spec.outputs, self._output)
        with located(field="covers"):
            self._covers = [Expression(text, self._known).require("flag") for text in spec.covers]
        stated = self._sent.union(spec.ignores, *(condition.names for condition in self._covers))
        self._unseen = [f for name, f in model.input_fields.items() if spec.inputs and name not in stated]
        if never := ", ".join(field.name for field in self._unseen if field.required):
            raise InputError(f"the program is never given {never}: use it here, or {_STATE}", field="inputs")

    def require_covered(self, inputs: Any, values: Values) -> None:
        for condition in self._covers:
            try:
                holds = condition(values)
            except KeyError as missing:
                holds = missing.args[0] in self._defaulted
            except Undefined:
                holds = False
            if not holds:
                raise NotOffered(f"it covers only {condition.text}")
        if unseen := ", ".join(field.name for field in self._unseen if not _as_usual(inputs, field)):
            raise NotOffered(f"it is not given {unseen}, which this case sets; if it may, {_STATE}")

    def _input(self, name: str, given: ProgramInput) -> Callable[[Values], Any]:
        field = self._model.input_fields.get(given.value)
        if field and field.many:
            kind, names = field.kind(self._chosen), {field.name}
            conversion(given.unit, kind)

            def items(values: Values) -> Any:
                return [from_si(item, kind, given.unit) for item in values[field.name]]

            work_out: Callable[[Values], Any] = items
        else:
            expression = Expression(given.value, self._known)
            names, work_out = expression.names, _in_own_terms(expression, given, field)
        self._sent |= names
        self._defaulted |= names if given.default is not None else set()

        def value(values: Values) -> Any:
            try:
                return work_out(values)
            except KeyError as missing:
                if given.default is None:
                    raise NotOffered(f"it needs {missing.args[0]}") from None
                return given.default
            except Undefined as error:
                raise NotOffered(str(error)) from None

        return value

    def _output(self, name: str, taken: ProgramOutput) -> Callable[[Any, Values], Message]:
        kind = read_kind = self._model.output_fields[name].kind(self._chosen)
        expression = None
        if taken.value:
            with contextlib.suppress(InputError):  # a bare lb is read as the output needs it
                read_kind = kind_of_unit(taken.unit)
            expression = Expression(taken.value, self._known | {READ: read_kind}).require(kind)
            if READ not in expression.names:
                raise InputError(f"{quoted(taken.value)} does not use `{READ}`, the program's own number")
            if kind in ("temperature", "temperature_difference") and _heat_of(expression) != kind:
                cause = "mixes up a temperature and a rise, whose unit is delta_degC or delta_degF"
                raise InputError(f"{quoted(taken.value)} {cause}")
            self._sent |= expression.names
        if (
            taken.unit or taken.value or taken.after or taken.before or taken.heading or taken.row
        ):  # a reply may bring its own unit
            conversion(taken.unit, read_kind)

        def convert(given: Any, values: Values) -> Message:
            number, unit = split(given)
            value = to_si({"value": number, "unit": unit or taken.unit}, read_kind)
            value = expression({**values, READ: value}) if expression else value
            return {"value": value, "unit": KINDS[kind].coherent}

        return convert


_STATE = "name it in `covers` or `ignores`"


def _spelt(name: str, given: Collection[str], asked: Collection[str]) -> str:
    """The reply's key for this name. Another spelling serves only where no other is meant: P is not p."""
    alike = [key for key in given if fold(key) == fold(name)]
    return alike[0] if len(alike) == 1 and alike[0] not in asked else name


def _as_usual(inputs: Any, field: Field) -> bool:
    """Whether the input is left out, or is what leaving it out would mean."""
    value, usual = getattr(inputs, field.name), field.default if field.implied is None else field.implied
    if value is not None and callable(usual):
        try:
            usual = usual(dataclasses.replace(inputs, **{field.name: None}))
        except InputError:
            return False
    numbers = isinstance(value, float) and isinstance(usual, int | float)
    return value is None or value == usual or (numbers and math.isclose(value, usual, rel_tol=1e-12))


def _heat_of(expression: Expression) -> str:
    """Whether it is a temperature or a difference of two, if it is either."""
    try:
        return expression.kind_in("degC")
    except InputError:
        return ""


def _each(table: str, entries: Mapping[str, Any], make: Callable[[str, Any], Rule]) -> dict[str, Rule]:
    made = {}
    for name, entry in entries.items():
        with located(field=f"{table}.{name}"):
            made[name] = make(name, entry)
    return made


def _in_own_terms(
    expression: Expression, given: ProgramInput, field: Field | None
) -> Callable[[Values], Any]:
    """A number in the program's unit, or its code for a choice or a flag."""
    if expression.sort == "number":
        if given.choices:
            raise InputError("`choices` is for a choice or a flag, and this is a number")
        kind = expression.kind_in(given.unit)

        def number(values: Values) -> float:
            value: float = from_si(expression(values), kind, given.unit)
            if not math.isfinite(value):
                raise Undefined(f"{quoted(given.value)} is too large here")
            if (given.integer or kind == "integer") and not math.isclose(value, round(value), abs_tol=1e-9):
                raise Undefined(f"it takes only a whole number for {given.value}")
            return round(value) if given.integer or kind == "integer" else float(f"{value:.15g}")

        return number
    if given.unit:
        raise InputError("has no unit: it is a choice or a flag")
    offered = ("true", "false") if expression.sort == "condition" else field.choices if field else ()
    for choice in given.choices:
        if offered and choice not in offered:
            raise InputError(f"{quoted(choice)} is not offered; {suggestion(choice, offered)}")

    def code(values: Values) -> Any:
        value = expression(values)
        word = str(value).lower() if isinstance(value, bool) else value
        if given.choices and word not in given.choices:
            raise Undefined(f"it has no code for {given.value} = {word}")
        return given.choices.get(word, value)

    return code
