"""Users' expressions. They are parsed, checked for dimensions and walked here, and never given to `eval`."""

from __future__ import annotations

import ast
import itertools
import math
import operator
import re
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from tribo.errors import InputError, quoted, suggestion
from tribo.model import terms
from tribo.model.fields import Field
from tribo.model.terms import Sort, Term, Undefined, Values
from tribo.names import fold
from tribo.units import split_number, to_si
from tribo.units.dimension import Dimension, dimension_of, in_words, kind_of_unit

__all__ = ["Expression", "Undefined"]

MAX_LENGTH, MAX_DEPTH = 1000, 60
_SAME = 1e-12  # values this close are equal: the same length, typed in two units
_ORDER: dict[type, Callable[[Any, Any], bool]] = {
    ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge,
    ast.Eq: operator.eq, ast.NotEq: operator.ne,
}  # fmt: skip
_SORTS = {"number": "a number", "condition": "a condition", "text": "a text"}


class Expression:
    """Arithmetic or a condition on named values, each of which is a `Field` or the name of a kind.

    A mistake is an `InputError` when it is made. A call takes and gives coherent SI; it raises `KeyError`
    for a name that has no value, and `Undefined` where there is no finite result.

    >>> names = {"film": "gap", "length": "length"}
    >>> Expression("(film + '10 um') / length", names)({"film": 40e-6, "length": 0.05})
    0.001
    """

    def __init__(self, text: str, known: Mapping[str, Field | str]):
        self.text, self._known = text, known
        self.names: set[str] = set()  # those that it uses
        try:
            self._term = self._read(_tree(text))
        except Undefined as error:
            raise InputError(f"{quoted(text)} has no value: {error}") from None
        except InputError as error:
            raise InputError(f"{quoted(text)}: {error.cause}") from None
        self.sort: Sort = self._term.sort
        self.dimension: Dimension = self._term.dimension

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression, (self.text, {name: _picklable(self._known[name]) for name in self.names})

    def __call__(self, values: Values) -> Any:
        try:
            return self._term.value(values)
        except Undefined as error:
            raise Undefined(f"{quoted(self.text)} has no value here: {error}") from None

    def require(self, kind: str) -> Expression:
        """Refuse it unless it gives this kind of quantity; "flag" asks for a condition."""
        wanted = _sort_of(kind)
        if self.sort != wanted:
            raise InputError(f"{quoted(self.text)} is {_SORTS[self.sort]}, not {_SORTS[wanted]}")
        if wanted == "number" and not terms.is_zero(self._term):
            dimension = dimension_of(kind)
            if self.dimension.physical != dimension.physical:
                raise InputError(
                    f"{quoted(self.text)} is {in_words(self.dimension)}, not {in_words(dimension)}"
                )
        return self

    def kind_in(self, unit: str) -> str:
        """The kind with which ``from_si(value, kind, unit)`` writes the result; refuses a wrong unit."""
        if self.text.strip() in self.names and self.sort == "number":
            kind = _kind(self._known[self.text.strip()])
            to_si({"value": 1.0, "unit": unit}, kind)
            return kind
        kind = kind_of_unit(unit)
        self.require(kind)
        if kind == "frequency" and self.dimension == self.dimension.physical:
            cause = "may count cycles or radians: divide by 2*pi where that is needed, and ask for 1/s"
            raise InputError(f"{quoted(self.text)} {cause}")
        if kind == "temperature" and not math.isclose(self._term.zeros, 1):
            if self._term.zeros != 0:
                cause = "may be a temperature or a difference: ask for K"
                raise InputError(f"{quoted(self.text)} {cause}")
            return "temperature_difference"
        return kind

    def _read(self, node: ast.expr, sort: Sort | None = None) -> Term:
        term = self._term_of(node)
        if sort and term.sort != sort:
            raise InputError(f"{quoted(ast.unparse(node))} is {_SORTS[term.sort]}, not {_SORTS[sort]}")
        return term

    def _term_of(self, node: ast.expr) -> Term:
        def number(part: ast.expr) -> Term:
            return self._read(part, "number")

        match node:
            case ast.Constant(value=str(text)):
                return _literal(text)
            case ast.Constant(value=int() | float() as size) if not isinstance(size, bool):
                return terms.constant(to_si(size, "number"))
            case ast.Name(id=name):
                return self._named(name)
            case ast.UnaryOp(op=ast.UAdd() | ast.USub() as op, operand=operand):
                return terms.multiply(number(operand), terms.constant(1 if type(op) is ast.UAdd else -1), 1)
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as op, right=right):
                return terms.add(number(left), number(right), 1 if type(op) is ast.Add else -1)
            case ast.BinOp(left=left, op=ast.Mult() | ast.Div() as op, right=right):
                return terms.multiply(number(left), number(right), 1 if type(op) is ast.Mult else -1)
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return terms.raised(number(left), number(right))
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return terms.called(name, [number(a) for a in arguments] if name in terms.FUNCTIONS else [])
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                inner = self._read(operand, "condition")
                return Term(lambda values: not inner.value(values), "condition")
            case ast.BoolOp(op=joiner, values=parts):
                tests = [self._read(part, "condition") for part in parts]
                join = all if type(joiner) is ast.And else any
                return Term(lambda values: join(test.value(values) for test in tests), "condition")
            case ast.Compare(left=left, ops=relations, comparators=others):
                return self._compared(self._read(left), relations, others)
            case ast.IfExp(test=test, body=body, orelse=orelse):
                when, yes = self._read(test, "condition"), self._read(body)
                no = self._read(orelse, yes.sort)
                return Term(
                    lambda values: (yes if when.value(values) else no).value(values),
                    yes.sort,
                    terms.common([yes, no], "alternatives"),
                    zeros=terms.shared_zeros([yes, no]),
                )
        raise InputError(
            f"{quoted(ast.unparse(node))} is not allowed: use names, numbers, + - * / ^, comparisons, "
            f"and the functions {', '.join(terms.FUNCTIONS)}"
        )

    def _named(self, name: str) -> Term:
        if name not in self._known:
            if name == "pi":
                return terms.constant(math.pi)
            raise InputError(f"{quoted(name)} is not a name here; {suggestion(name, self._known)}")
        self.names.add(name)
        known = self._known[name]
        if isinstance(known, Field) and (known.many or len(known.kinds) > 1):
            raise InputError(f"{name} {'is a list' if known.many else 'has no one dimension'}")
        kind = _kind(known)
        sort = _sort_of(kind)

        def value(values: Values) -> Any:
            if values.get(name) is None:
                raise KeyError(name)
            return float(values[name]) if sort == "number" else values[name]

        if sort != "number":
            return Term(value, sort, choices=known.choices if isinstance(known, Field) else ())
        return Term(value, sort, dimension_of(kind), zeros=float(kind == "temperature"))

    def _compared(self, first: Term, relations: list[ast.cmpop], others: list[ast.expr]) -> Term:
        """Each operand is read, and later worked out, once: twice would be exponential when nested."""
        if first.sort == "condition":
            raise InputError("a condition is not compared: use it alone, or after `not`")
        listed = isinstance(relations[0], ast.In | ast.NotIn)
        if listed and len(others) == 1 and isinstance(others[0], ast.Tuple | ast.List):
            others = others[0].elts
        elif any(type(relation) not in _ORDER for relation in relations):
            raise InputError("compare with <, <=, ==, !=, >= or >, or with `in` and a list in brackets")
        if first.sort == "number":
            operands = [first, *(self._read(other, "number") for other in others)]
            terms.common(operands, "compared")
        elif all(isinstance(relation, ast.Eq | ast.NotEq | ast.In | ast.NotIn) for relation in relations):
            operands = [first, *(_choice(other, first.choices) for other in others)]
        else:
            raise InputError("a choice is compared by ==, != or `in`")

        def holds(values: Values) -> bool:
            found = [operand.value(values) for operand in operands]
            if listed:
                return any(_same(found[0], item) for item in found[1:]) == isinstance(relations[0], ast.In)
            return all(
                _ORDER[type(relation)](a, a if _same(a, b) else b)
                for (a, b), relation in zip(itertools.pairwise(found), relations, strict=True)
            )

        return Term(holds, "condition")


def _same(a: Any, b: Any) -> bool:
    return fold(a) == fold(b) if isinstance(a, str) else math.isclose(a, b, rel_tol=_SAME)


def _choice(node: ast.expr, choices: tuple[str, ...]) -> Term:
    if not isinstance(node, ast.Constant) or not isinstance(word := node.value, str):
        raise InputError("a choice is compared with a text in quotes, after it")
    if choices and fold(word) not in map(fold, choices):
        raise InputError(f"{quoted(word)} is not offered; {suggestion(word, choices)}")
    return Term(lambda values: word, "text")


def _tree(text: str) -> ast.expr:
    if len(text) > MAX_LENGTH:
        raise InputError(f"it is longer than the limit of {MAX_LENGTH} characters")
    if "#" in text:
        raise InputError("it holds a #")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(" ".join(text.replace("^", "**").split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        hint = (
            "; write a product with *, and a quantity in quotes: '5 mm'"
            if re.search(r"\d ?[^\W\d]", text)
            else ""
        )
        raise InputError(f"it is not an expression{hint}") from None
    level: list[ast.AST] = [tree]
    for _ in range(MAX_DEPTH):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    if level:
        raise InputError(f"it is nested more deeply than the limit of {MAX_DEPTH}")
    return tree


def _literal(text: str) -> Term:
    """A quantity in quotes, or else a text."""
    if not re.match(r"\s*[-+−]?[.\d]", text):
        return Term(lambda values: text, "text")
    kind = kind_of_unit(split_number(text)[1])
    return terms.constant(to_si(text, kind), dimension_of(kind), float(kind == "temperature"))


def _kind(known: Field | str) -> str:
    return known if isinstance(known, str) else known.kinds[0]


def _sort_of(kind: str) -> Sort:
    return "condition" if kind == "flag" else "text" if kind in ("choice", "text") else "number"


def _picklable(known: Field | str) -> Field | str:
    return (
        known if isinstance(known, str) else Field(known.name, _kind(known), "", None, choices=known.choices)
    )
