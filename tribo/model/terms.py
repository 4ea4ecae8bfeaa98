"""The terms of a user's expression, and the arithmetic on them, with its rules for dimensions.

Every number is a float, and nothing loops, so an expression takes a time in proportion to its length.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from tribo.errors import InputError, quoted, suggestion
from tribo.units.dimension import Dimension, in_words

Values = Mapping[str, Any]
Sort = Literal["number", "condition", "text"]
MAX_POWER = 100

_OF_NUMBERS: dict[str, Callable[[float], float]] = {
    **{name: getattr(math, name) for name in ("exp", "log", "log10", "sin", "cos", "tan")},
    **{name: getattr(math, name) for name in ("asin", "acos", "atan", "sinh", "cosh", "tanh")},
    "ln": math.log, "floor": math.floor, "ceil": math.ceil, "round": round,
}  # fmt: skip
_OF_LIKE: dict[str, Callable[..., float]] = {"min": min, "max": max, "hypot": math.hypot}
FUNCTIONS = ("sqrt", "abs", "atan2", *_OF_LIKE, *_OF_NUMBERS)


class Undefined(ArithmeticError):
    """An expression has no finite value at these inputs."""


@dataclass(frozen=True)
class Term:
    """`zeros` counts the absolute temperatures summed in it: 1 is a temperature, 0 a difference."""

    value: Callable[[Values], Any]
    sort: Sort = "number"
    dimension: Dimension = field(default_factory=Dimension)
    constant: float | None = None
    zeros: float = 0.0
    choices: tuple[str, ...] = ()


def constant(number: float, dimension: Dimension | None = None, zeros: float = 0.0) -> Term:
    return Term(lambda values: number, "number", dimension or Dimension(), number, zeros)


def add(left: Term, right: Term, sign: int) -> Term:
    dimension = common([left, right], "added" if sign > 0 else "subtracted")
    return _applied(lambda a, b: a + sign * b, [left, right], dimension, left.zeros + sign * right.zeros)


def multiply(left: Term, right: Term, power: int) -> Term:
    """The product, or with a `power` of -1 the quotient."""
    apply = operator.mul if power > 0 else operator.truediv
    zeros = math.nan if left.zeros or right.zeros else 0.0
    if right.constant and not right.zeros:
        zeros = apply(left.zeros, right.constant)
    elif left.constant and not left.zeros and power > 0:
        zeros = left.constant * right.zeros
    return _applied(apply, [left, right], left.dimension * right.dimension**power, zeros)


def raised(base: Term, exponent: Term) -> Term:
    _plain(exponent, "an exponent")
    dimension = Dimension()
    if base.dimension.physical.powers:
        if exponent.constant is None or abs(exponent.constant) > MAX_POWER:
            raise InputError(f"{in_words(base.dimension)} needs a fixed exponent, of at most {MAX_POWER}")
        dimension = base.dimension**exponent.constant
        if any(abs(power) > MAX_POWER for _, power in dimension.powers):
            raise InputError(f"a unit is raised to more than the limit of {MAX_POWER}")
    return _applied(math.pow, [base, exponent], dimension, math.nan if base.zeros else 0.0)


def called(name: str, terms: Sequence[Term]) -> Term:
    if name not in FUNCTIONS:
        raise InputError(f"{quoted(name)} is not a function; {suggestion(name, FUNCTIONS)}")
    if name in _OF_LIKE:
        if len(terms) < 2:
            raise InputError(f"{name} takes two or more values")
        return _applied(_OF_LIKE[name], terms, common(terms, f"given to {name}"), shared_zeros(terms))
    if len(terms) != (2 if name == "atan2" else 1):
        raise InputError(f"{name} takes {'two values' if name == 'atan2' else 'one value'}")
    if name == "atan2":
        common(terms, "given to atan2")
        return _applied(math.atan2, terms, Dimension())
    if name == "sqrt":
        return raised(terms[0], constant(0.5))
    if name == "abs":
        return _applied(abs, terms, terms[0].dimension, terms[0].zeros)
    _plain(terms[0], f"the argument of {name}")
    return _applied(_OF_NUMBERS[name], terms, Dimension())


def common(terms: Sequence[Term], verb: str) -> Dimension:
    """The dimension that the terms must share. A plain zero has any."""
    sized = [term.dimension for term in terms if not is_zero(term)] or [Dimension()]
    for other in sized[1:]:
        if other.physical != sized[0].physical:
            hint = "" if other.powers and sized[0].powers else "; give a number its unit, in quotes: '5 mm'"
            raise InputError(f"{in_words(sized[0])} and {in_words(other)} cannot be {verb}{hint}")
    return sized[0]


def is_zero(term: Term) -> bool:
    return term.constant == 0 and not term.dimension.powers


def shared_zeros(terms: Sequence[Term]) -> float:
    return terms[0].zeros if all(term.zeros == terms[0].zeros for term in terms) else math.nan


def _plain(term: Term, what: str) -> None:
    if term.dimension.physical.powers:
        raise InputError(f"{what} must be a plain number, not {in_words(term.dimension)}")


def _applied(
    function: Callable[..., float], terms: Sequence[Term], dimension: Dimension, zeros: float = 0.0
) -> Term:
    def value(values: Values) -> float:
        arguments = [term.value(values) for term in terms]
        try:
            result = float(function(*arguments))
        except ZeroDivisionError:
            raise Undefined("it divides by zero") from None
        except OverflowError:
            result = math.inf
        except ValueError:
            raise Undefined("it takes a root, a logarithm or the like outside its range") from None
        if not math.isfinite(result):
            raise Undefined("it is too large")
        return result

    term = Term(value, "number", dimension, zeros=zeros)
    return replace(term, constant=value({})) if all(t.constant is not None for t in terms) else term
