"""Reading a scope file. docs/scopes.md describes it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, Literal

import pydantic

from tribo.errors import InputError, Refused, located, quoted, suggestion
from tribo.files import PathLike, read_toml
from tribo.harness.calling.solver_file import from_working_folder
from tribo.harness.records.scope import USUAL_CASES, Allowance, Scope, Span
from tribo.harness.records.stored import Stored, Text, parse
from tribo.harness.trust.scope import is_shadowed, measured_ranges
from tribo.model import Field, Model
from tribo.model.sampling import Choices
from tribo.names import fold
from tribo.units import to_si
from tribo.units.convert import split
from tribo.units.kinds import difference_kind

MAX_CASES = 5000


class _ScopeFile(Stored):
    format: Literal[1] = 1
    model: str
    use: Text
    outputs: dict[str, Any] = {}
    measured: dict[str, Any] = {}
    range: dict[str, Any] = {}
    cases: int = pydantic.Field(USUAL_CASES, ge=1, le=MAX_CASES, strict=True)
    reference_solver: Text | None = None
    signers: list[Text] = pydantic.Field([], max_length=6)


def read_scope(path: PathLike, model_named: Callable[[str], Model]) -> Scope:
    return parse_scope(read_toml(path), model_named, path)


def parse_scope(content: Any, model_named: Callable[[str], Model], path: PathLike | None = None) -> Scope:
    """The scope that a scope file's keys state."""
    given = parse(content, _ScopeFile, "scope", path)
    with located(file=path):
        model = model_named(given.model)
        if not given.outputs and not given.measured:
            raise InputError('is empty: name an output and its accuracy, such as "3 %"', field="outputs")
        outputs, measured = dict[str, Allowance](), dict[str, Allowance]()
        spans: dict[str, Span] = {}
        groups = {group.name: group for group in model.groups}
        known = [*groups, *model.input_fields, *measured_ranges(model), *model.output_fields]
        # Choices come first, as units can depend on them.
        words = {fold(name) for name, field in model.input_fields.items() if not field.numeric}
        for key, value in sorted(given.range.items(), key=lambda item: fold(item[0]) not in words):
            with located(field=f"range.{key[:60]}"):
                name = _named(key, known, spans, "an input, a group or an output", model)
                spans[name] = _span(
                    model, name, value, name in groups and not is_shadowed(model, name), spans
                )
        for table, found in (("outputs", outputs), ("measured", measured)):
            for key, value in getattr(given, table).items():
                with located(field=f"{table}.{key[:60]}"):
                    name = _named(key, list(model.output_fields), found, "an output", model)
                    found[name] = _allowance(model.output_fields[name], value, spans)
        # What must agree with measurements must be solved right too.
        outputs |= {name: allowance for name, allowance in measured.items() if name not in outputs}
    named = {*spans, *(groups[name].of for name in spans if name in groups)}
    left_out = [name for name, field in model.input_fields.items() if field.opt_in and name not in named]
    return Scope(
        model=model.name, use=given.use, outputs=outputs, range=spans, left_out=left_out, cases=given.cases,
        signers=given.signers, measured=measured,
        reference_solver=from_working_folder(given.reference_solver or "", path),
    )  # fmt: skip


def reread_scope(scope: Scope, model_named: Callable[[str], Model]) -> Scope:
    """A stored scope, read again from its words. `Refused` if its numbers, which the checks use, differ."""
    content = {
        "format": 1,
        "model": scope.model,
        "use": scope.use,
        "outputs": {name: one.text.removesuffix(" of the rise") for name, one in scope.outputs.items()},
        "measured": {name: one.text.removesuffix(" of the rise") for name, one in scope.measured.items()},
        "range": {name: _as_typed(span) for name, span in scope.range.items()},
        "cases": scope.cases,
        "signers": scope.signers,
        "reference_solver": scope.reference_solver or None,
    }
    with located(field="scope"):
        stated = parse_scope(content, model_named)
    if differences := scope.differences(stated):
        names = ", ".join(text.partition(":")[0] for text in differences)
        raise Refused(
            f"the record has been edited: the scope's numbers are not those of its words, for {names}"
        )
    return stated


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
    field = model.input_fields.get(name) or (None if is_group else _other_quantity(model, name))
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


def _other_quantity(model: Model, name: str) -> Field:
    """An output, or a quantity that only the model's usual designs name."""
    if (usual := measured_ranges(model).get(name)) is None:
        return model.output_fields[name]
    if isinstance(usual.values, Choices):
        return Field(name, "choice", "", None, choices=usual.values.values)
    return Field(name, usual.values.kind, "", None)


def _as_typed(span: Span) -> list[Any]:
    return list(span.choices) or [_end_as_typed(text) for text in span.text.split(" to ")]


def _end_as_typed(text: str) -> Any:
    """An end that was given as a table of value and unit is stored as Python prints that."""
    found = re.fullmatch(r"\{'value': '?([^',]+)'?, 'unit': '([^']*)'\}", text)
    swapped = re.fullmatch(r"\{'unit': '([^']*)', 'value': '?([^',]+)'?\}", text)
    return f"{found[1]} {found[2]}" if found else f"{swapped[2]} {swapped[1]}" if swapped else text
