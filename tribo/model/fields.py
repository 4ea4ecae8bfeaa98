"""One declared input or output: its kind, meaning and valid range, and how a user's value is read."""

from __future__ import annotations

import dataclasses
import functools
import math
import operator
from collections.abc import Mapping
from dataclasses import MISSING, dataclass
from typing import Any, Literal

from tribo.errors import InputError, quoted, suggestion
from tribo.names import fold
from tribo.units import KINDS, from_si, pretty, to_si

Unsafe = Literal["high", "low", "either"]
MAX_ITEMS = 1000
MAX_TEXT = 200
_WORDS = ("choice", "text", "flag")
_BOUNDS = {"above": operator.gt, "at_least": operator.ge, "below": operator.lt, "at_most": operator.le}


class By:
    """A kind that depends on a choice: ``By("mode", axial="stiffness", tilt="angular_stiffness")``."""

    def __init__(self, selector: str, **kinds: str):
        self.selector = selector
        self.kinds = kinds


@dataclass(frozen=True)
class Field:
    """Bounds and the default are in coherent SI."""

    name: str
    declared_kind: str | By
    meaning: str
    default: Any = MISSING
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    choices: tuple[str, ...] = ()
    many: bool = False
    label: str = ""
    unsafe: Unsafe | None = None
    main: bool = False
    datum: str = ""
    additive: bool = False
    implied: Any = None
    opt_in: bool = False
    aliases: tuple[tuple[str, str], ...] = ()
    matrix: str = ""
    follows: str = ""

    @property
    def words(self) -> str:
        """The name for a heading or a plot."""
        return self.label or self.name.replace("_", " ")

    @property
    def required(self) -> bool:
        return self.default is MISSING

    @functools.cached_property
    def numeric(self) -> bool:
        return self.declared_kind not in _WORDS

    @functools.cached_property
    def kinds(self) -> tuple[str, ...]:
        """Every kind that the field can take."""
        kind = self.declared_kind
        return tuple(dict.fromkeys(kind.kinds.values())) if isinstance(kind, By) else (kind,)

    def kind(self, inputs: Mapping[str, Any]) -> str:
        """The kind that the field takes among these inputs."""
        kind = self.declared_kind
        return kind.kinds[inputs[kind.selector]] if isinstance(kind, By) else kind

    def read(self, value: object, kind: str) -> Any:
        """A user's value, in coherent SI. The range is not checked yet."""
        if not self.many:
            return self._read_one(value, kind)
        if isinstance(value, str):
            value = value.split(";")
        elif isinstance(value, dict) and isinstance(value.get("value"), list | tuple):
            value = [{**value, "value": item} for item in value["value"]]
        items: Any = value if isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1 else [value]
        if len(items) > MAX_ITEMS:
            raise InputError(f"has more than the limit of {MAX_ITEMS} items")
        return tuple(self._read_one(item, kind) for item in items)

    def check(self, value: Any, kind: str) -> None:
        """Refuse a coherent SI value that is out of range."""
        if not self.numeric:
            if self.choices and value not in self.choices:
                raise InputError(f"{quoted(value)} is not offered; {suggestion(str(value), self.choices)}")
            return
        for item in value if self.many else (value,):
            if not math.isfinite(item):
                raise InputError("is not a finite number")
            if kind == "temperature" and item <= 0:
                raise InputError("is at or below absolute zero")
            for name, bound in self._bounds:
                # A value on an inclusive bound stays valid when it is typed in another unit.
                if not _BOUNDS[name](item, bound) and not (
                    name.startswith("at_") and math.isclose(item, bound, rel_tol=1e-14)
                ):
                    raise InputError(f"must be {self.range(kind)}, not {shown(item, kind)}")

    @functools.cached_property
    def _bounds(self) -> list[tuple[str, float]]:
        return [(name, bound) for name in _BOUNDS if (bound := getattr(self, name)) is not None]

    def range(self, kind: str) -> str:
        """The valid values, in words."""
        if self.choices:
            return ", ".join(self.choices)
        return " and ".join(f"{name.replace('_', ' ')} {shown(bound, kind)}" for name, bound in self._bounds)

    def _read_one(self, value: object, kind: str) -> Any:
        if kind == "flag":
            flag = {"true": True, "yes": True, "false": False, "no": False}.get(str(value).strip().lower())
            if flag is None:
                raise InputError(f"must be true or false, not {quoted(value)}")
            return flag
        if kind in _WORDS:
            if not isinstance(value, str) or len(value) > MAX_TEXT:
                raise InputError(f"must be a short text in quotes, not {quoted(value)}")
            known = {fold(alias): choice for alias, choice in self.aliases}
            return (known | {fold(choice): choice for choice in self.choices}).get(fold(value), value.strip())
        number = to_si(value, kind)
        if kind == "integer" and not number.is_integer():
            raise InputError(f"must be a whole number, not {quoted(value)}")
        return int(number) if kind == "integer" else number


def declare(
    kind: str | By,
    meaning: str,
    *,
    default: Any = MISSING,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
    choices: tuple[str, ...] = (),
    many: bool = False,
    label: str = "",
    unsafe: Unsafe | None = None,
    main: bool = False,
    datum: str = "",
    additive: bool = False,
    implied: Any = None,
    opt_in: bool = False,
    aliases: Mapping[str, str] | None = None,
    matrix: str = "",
    follows: str = "",
) -> Any:
    """Declare a field of a model's `Inputs` or `Outputs` dataclass.

    `kind` is a key of `tribo.units.KINDS`, or "choice", "text" or "flag". With no default the field is
    required; ``default=None`` makes it optional. `many` makes it a tuple. `label` is its name in words.

    For an input: `implied` is what None stands for, as a value or a function of the `Inputs`. Unlike a
    default it is not sent to outside solvers; `Model.understood` fills it in. `opt_in` marks one that
    switches on more physics: a scope leaves out the cases that use it, unless its range names it.
    `aliases` are other spellings of a choice, which are read but never listed. `follows` names another input
    with which this one's true value changes, so that to vary that one and hold this one is a slip; unless the
    input named after a colon is given, as in ``"ambient_pressure:reference_pressure"``.

    For an output: `unsafe` says whether a value that is too "high", too "low" or "either" misleads a designer
    towards failure; `main` marks the few that a designer looks at first; `datum` names the input that a
    temperature rises from; `additive` has its error stated as a difference and not a ratio, as an angle's is.
    `matrix` names the set that it belongs to, such as "stiffness": near its zero it is judged beside those.
    """
    field = Field(
        "", kind, meaning, default, above, at_least, below, at_most, choices, many, label, unsafe, main,
        datum, additive, implied, opt_in, tuple((aliases or {}).items()), matrix, follows,
    )  # fmt: skip
    if unknown := [name for name in field.kinds if name not in KINDS and name not in _WORDS]:
        raise KeyError(f"unknown kind of quantity: {unknown[0]}")
    if implied is not None and default is not None:
        raise ValueError("only an input with default=None has an implied value")
    return dataclasses.field(default=default, metadata={"tribo": field})


def declared(cls: type) -> dict[str, Field]:
    """The fields of a dataclass made with `declare`, by name."""
    return {f.name: dataclasses.replace(f.metadata["tribo"], name=f.name) for f in dataclasses.fields(cls)}


def shown(value: float, kind: str) -> str:
    """A coherent SI value, for a message."""
    unit = KINDS[kind].si
    if value == 0 and kind != "temperature":
        return "0"
    return f"{from_si(value, kind, unit):.6g} {pretty(unit)}".strip()
