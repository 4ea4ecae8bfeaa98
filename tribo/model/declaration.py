"""A model: its declaration, the reading of its inputs, and the call of its built-in solver."""

from __future__ import annotations

import functools
import math
import pkgutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tribo.errors import ConvergenceError, InputError, located, quoted, suggestion
from tribo.figures import Figure, Numbers
from tribo.model.fields import By, Field, declared
from tribo.names import fold
from tribo.units import to_si

if TYPE_CHECKING:
    from tribo.model.usual import UsualDesigns


@dataclass(frozen=True)
class Column:
    name: str
    kind: str
    values: Numbers  # coherent SI


@dataclass(frozen=True)
class Table:
    """A history, a list of terms or a field that comes with a solution. Short ones are printed."""

    name: str
    title: str
    columns: tuple[Column, ...]


class LazyTables(Sequence[Table]):
    """Tables that are made when they are first read, which a sweep never does."""

    def __init__(self, make: Callable[[], Sequence[Table]]) -> None:
        self._make = make

    @functools.cached_property
    def _tables(self) -> Sequence[Table]:
        return self._make()

    def __len__(self) -> int:
        return len(self._tables)

    def __getitem__(self, index: Any) -> Any:
        return self._tables[index]


@dataclass(frozen=True)
class Solution:
    """What a built-in solver returns. `outputs` is the model's `Outputs`; `figures` runs only for a plot.

    Each warning is made by `assumption`, `numerics` or `safety`. `typical` names the outputs that rest on a
    typical value which the user did not give, each with that value in words; they get no narrow range.
    `on_grid` gives the `Outputs` at another `refinement`, where that is quicker than solving afresh.
    `headline` is one sentence that a designer should read before the numbers.
    """

    outputs: Any
    warnings: tuple[str, ...] = ()
    tables: Sequence[Table] = ()
    figures: Callable[[], Sequence[Figure]] = tuple
    typical: Mapping[str, str] | None = None
    on_grid: Callable[[float], Any] | None = None
    headline: str = ""


@dataclass(frozen=True)
class Group:
    """A governing dimensionless group, from the `Inputs` and a mapping of the outputs in coherent SI.

    `value` may return None, or raise KeyError, where the group does not apply or an output is missing.
    A 0-or-1 group marks a mode or an effect, so that a design which uses an unchecked one is warned of.

    A design is near a check if, in every group, the two differ by at most `step`, or by a ratio of at most
    `factor`. A count or a choice that must match has ``factor=1``.
    A scope whose range names the group also opts in to the input that it is `of`.
    """

    name: str
    meaning: str
    value: Callable[[Any, Mapping[str, float]], float | None]
    factor: float = 2.0
    step: float = 0.0
    of: str = ""


@dataclass(frozen=True, kw_only=True)
class Model:
    """`solver` is the ``module:function`` that maps `inputs` to a `Solution`; it loads on first use.

    A user's model has none, and its `solver` is empty.
    """

    name: str
    title: str
    inputs: type
    outputs: type
    solver: str
    groups: tuple[Group, ...] = ()
    # The label under which the checked envelope is kept, such as "reynolds, energy".
    method: Callable[[Any], str] = lambda inputs: "default"
    # The formal order in the input `refinement`, or None where these inputs use no grid.
    order: Callable[[Any], float | None] = lambda inputs: None
    # Models whose checks are part of this one's evidence, such as "film".
    rests_on: tuple[str, ...] = ()
    # In words, each piece of physics or method that a design uses, from its `Inputs` and its groups.
    # The built-in solver is verified for a design only if each, and each pair of them, has been checked.
    options: Callable[[Any, Mapping[str, float]], Iterable[str]] | None = None
    # What a machine must share with a rig to count as like it, in size, speed and kind; by default its groups
    # and all of its sizes. No choice of physics belongs here: leaving one out must not bring a design nearer.
    likeness: tuple[Group, ...] = ()
    # Its equations and what they take for granted, in sentences, for a calculation sheet.
    assumptions: tuple[str, ...] = ()
    # The ``module:NAME`` of its `UsualDesigns`, which loads on first use.
    usual: str = ""
    # Two inputs, of which a design gives one and the solver finds the other: a load, and then a position.
    either: tuple[str, str] | None = None

    @functools.cached_property
    def input_fields(self) -> dict[str, Field]:
        return declared(self.inputs)

    @functools.cached_property
    def output_fields(self) -> dict[str, Field]:
        return declared(self.outputs)

    @property
    def usual_designs(self) -> UsualDesigns | None:
        return pkgutil.resolve_name(self.usual) if self.usual else None

    def options_of(self, inputs: Any, groups: Mapping[str, float]) -> list[str]:
        """The options that a design uses; where the model declares none, its method."""
        return sorted(set(self.options(inputs, groups))) if self.options else [self.method(inputs)]

    def input_named(self, key: str) -> Field:
        """The input that a user means by `key`."""
        field = self.input_fields.get(key) or {fold(n): f for n, f in self.input_fields.items()}.get(
            fold(key)
        )
        if field is None:
            hint = suggestion(key, self.input_fields)
            raise InputError(f"is not an input of {self.name}; {hint}", field=repr(key[:60]))
        return field

    def output_named(self, key: str) -> Field:
        """The output that a user means by `key`."""
        fields = self.output_fields
        field = fields.get(key) or {fold(name): f for name, f in fields.items()}.get(fold(key))
        if field is None:
            raise InputError(f"{quoted(key)} is not an output of {self.name}; {suggestion(key, fields)}")
        return field

    def read(self, given: Mapping[str, object]) -> dict[str, Any]:
        """Users' values (texts or pint quantities) in coherent SI, under their declared names."""
        fields: dict[str, tuple[Field, object]] = {}
        for key, value in given.items():
            field = self.input_named(str(key))
            if field.name in fields:
                raise InputError("is given twice", field=field.name)
            if value is not None:
                fields[field.name] = field, value
        values: dict[str, Any] = {}
        # Choices come first, as kinds depend on them; viscosities last, as they may need the density.
        for field, value in sorted(fields.values(), key=lambda f: f[0].numeric + ("viscosity" in f[0].kinds)):
            with located(field=field.name):
                values[field.name] = self.read_value(field, value, values)
        return values

    def build(self, values: Mapping[str, Any]) -> Any:
        """Checked `Inputs` from coherent SI values."""
        given = {name: value for name, value in values.items() if value is not None}
        for name in given.keys() - self.input_fields.keys():
            raise InputError(f"is not an input of {self.name}", field=name)
        required = self._required
        for name, field in self.input_fields.items():
            if name in given:
                if field.many:
                    given[name] = tuple(given[name])
                self._check(field, given[name], given)
            elif name in required:
                raise InputError(f"is missing: {field.meaning}", field=name)
        return self.inputs(**given)

    def understood(self, inputs: Any) -> dict[str, Any]:
        """The inputs that hold a value, and what those that were left out imply."""
        values = values_of(inputs)
        for name, field in self.input_fields.items():
            if name not in values:
                implied = field.implied(inputs) if callable(field.implied) else field.implied
                if implied is not None:
                    values[name] = implied
        return values

    def rebuild(self, checked: Mapping[str, Any], changes: Mapping[str, Any]) -> Any:
        """`build` for a sweep's inner loop, where only `changes` have not been checked yet."""
        given = {**checked, **changes}
        if not self._required <= given.keys():
            return self.build(given)
        for name, value in changes.items():
            self._check(self.input_fields[name], value, given)
        return self.inputs(**given)

    @functools.cached_property
    def _required(self) -> set[str]:
        return {name for name, field in self.input_fields.items() if field.required}

    def _check(self, field: Field, value: Any, given: Mapping[str, Any]) -> None:
        try:
            field.check(value, self.kind_of(field, given))
        except InputError as error:
            error.field = error.field or field.name
            raise

    def kind_of(self, field: Field, values: Mapping[str, Any]) -> str:
        """The field's kind among these inputs, which may leave its selector at the default."""
        if not isinstance(field.declared_kind, By):
            return field.declared_kind
        selector = self.input_fields[field.declared_kind.selector]
        choice = values.get(selector.name, selector.default)
        if choice not in selector.choices:
            raise InputError(f"must be one of {selector.range('choice')}", field=selector.name)
        return field.kind({selector.name: choice})

    def require_solver(self) -> None:
        if not self.solver:
            raise InputError(f"{self.name} has no built-in solver: give yours with --solver", field="model")

    def solve(self, inputs: Any) -> Solution:
        """Run the built-in solver. Its arithmetic failures and non-finite outputs are never an answer."""
        self.require_solver()
        try:
            solution: Solution = _load(self.solver)(inputs)
        except InputError:
            raise
        except (ArithmeticError, ValueError) as error:  # numpy and scipy report an overflow as either
            raise ConvergenceError(f"the {self.name} solver broke down on these inputs: {error}") from error
        for name, value in values_of(solution.outputs).items():
            if not math.isfinite(value):
                raise ConvergenceError(f"the {self.name} solver found no finite value for {name}")
        return solution

    def groups_at(self, inputs: Any, outputs: Mapping[str, float]) -> dict[str, float]:
        """The groups that apply to this design."""
        return groups_at(self.groups, inputs, outputs)

    def read_value(self, field: Field, value: object, earlier: Mapping[str, Any]) -> Any:
        """One user's value in coherent SI, in the light of the inputs read before it."""
        kind = self.kind_of(field, earlier)
        try:
            result = field.read(value, kind)
        except InputError as error:
            if kind != "viscosity" or field.many:
                raise
            try:
                kinematic = to_si(value, "kinematic_viscosity")
            except InputError:
                raise error from None
            if "density" not in earlier:
                remedy = "give `density` too, or " if "density" in self.input_fields else ""
                raise InputError(
                    f"is a kinematic viscosity: {remedy}give a dynamic one, such as mPa*s"
                ) from None
            return kinematic * earlier["density"]
        if not field.numeric:
            field.check(result, kind)
        return result


def groups_at(groups: Iterable[Group], inputs: Any, outputs: Mapping[str, float]) -> dict[str, float]:
    """The value of each of these groups that applies to a design."""
    found = {}
    for group in groups:
        try:
            value = group.value(inputs, outputs)
        except (KeyError, ArithmeticError):
            continue
        if value is not None and math.isfinite(value):
            found[group.name] = float(value)
    return found


def values_of(instance: Any) -> dict[str, Any]:
    """The fields of an `Inputs` or `Outputs` that hold a value."""
    return {
        name: value
        for name in instance.__dataclass_fields__
        if (value := getattr(instance, name)) is not None
    }


@functools.cache
def _load(name: str) -> Callable[[Any], Solution]:
    return pkgutil.resolve_name(name)
