"""What each kind of property asks: which designs to solve, and what the last one's output must then be."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tribo.errors import InputError, located
from tribo.harness.models.samples import Design, Samples
from tribo.harness.models.schema import PropertySpec
from tribo.harness.records.check import Relation
from tribo.model import Field, Model
from tribo.model.expression import Expression
from tribo.model.sampling import Interval
from tribo.units import to_si
from tribo.units.dimension import dimension_of

Seen = Sequence[Mapping[str, Any]]  # the inputs, groups and outputs of each design
Demand = tuple[Relation, Callable[[Seen], float]]
Plan = tuple[list[Design], list[Demand]]

_FACTOR = 2.0
_FACTORS = (_FACTOR, 0.5, 1.25, 0.8, 1.1, 0.9)  # the first that keeps a design in its range is taken
_STEPS = (0.5, 0.1)  # of the range: the small step finds a local dip, and the large one a slow trend
_SHARES = (0.25, 0.6, 0.5, 0.9, 0.3)  # unequal, or anything proportional to its inputs would superpose
_BOUNDS: dict[str, Relation] = {
    "above": "above", "at_least": "at least", "below": "below", "at_most": "at most",
}  # fmt: skip


@dataclass(frozen=True)
class Law:
    """`plan` takes a design and the number of the case, by which it varies what it can."""

    statement: str
    plan: Callable[[Design, int], Plan]
    is_equality: bool = True
    needs: frozenset[str] = frozenset()  # the names in its expressions
    cancels: bool = False  # a relative tolerance is then of the largest term


class Laws:
    """Reads the one law that a property states."""

    def __init__(self, spec: PropertySpec, model: Model, samples: Samples):
        self.spec, self.model, self.samples = spec, model, samples
        with located(field="output"):
            self.output = model.output_named(spec.output)
        self.kind = self.kind_of(self.output)

    def kind_of(self, field: Field) -> str:
        low, high = ({name: sample.at(end) for name, sample in self.samples.items()} for end in (0, 1))
        if self.model.kind_of(field, low) != self.model.kind_of(field, high):
            raise InputError(f"the dimension of {field.name} depends on a choice: sample only one")
        return self.model.kind_of(field, low)

    def expression(self, text: str, *, of_inputs: bool = False) -> Expression:
        fields = self.model.input_fields | ({} if of_inputs else self.model.output_fields)
        known: dict[str, Field | str] = {} if of_inputs else {g.name: "number" for g in self.model.groups}
        known |= {name: self.kind_of(f) if len(f.kinds) > 1 else f for name, f in fields.items()}
        expression = Expression(text, known)
        for name in expression.names & (self.model.input_fields.keys() - self.model.output_fields.keys()):
            self._require_value(fields[name])
        return expression

    def law(self) -> Law:
        spec = self.spec
        makers = {
            "scales_with": self._scaling, "superposes": self._superposition, "similar": self._similarity,
            "rises_with": self._trend, "falls_with": self._trend, "symmetric_in": self._exchange,
            "even_in": self._reflection, "odd_in": self._reflection,
        }  # fmt: skip
        stated = {key: maker for key, maker in makers.items() if getattr(spec, key)}
        if spec.equals is not None:
            stated["equals"] = self._equation
        if spec.bounds or spec.positive or spec.negative:
            stated["a bound"] = self._bounds
        if len(stated) != 1:
            keys = ", ".join([*makers, "equals", "positive", "negative", *_BOUNDS])
            raise InputError(f"states {' and '.join(stated)}: keep one" if stated else f"needs one of {keys}")
        ((key, maker),) = stated.items()
        for extra, owner in (("power", "scales_with"), ("changing", "equals")):
            if getattr(spec, extra) not in (None, {}) and key != owner:
                raise InputError(f"belongs with `{owner}`", field=extra)
        with located(field=key if key != "a bound" else None):
            if self.kind == "temperature" and key in ("scales_with", "superposes", "odd_in"):
                raise InputError("has no meaning for a temperature: state it of a rise")
            return maker(key)

    def _scaling(self, key: str) -> Law:
        names, power = self._inputs(self.spec.scales_with), self.spec.power
        if power is None:
            raise InputError("needs a `power`: 1 for proportional, -1 for inverse")

        def plan(design: Design, case: int) -> Plan:
            spans = [(design[n], span) for n in names if isinstance(span := self.samples.get(n), Interval)]
            fits = (f for f in _FACTORS if all(s.low <= v * f <= s.high for v, s in spans))
            factor = _FACTOR if "integer" in self._kinds(names) else next(fits, _FACTOR)
            scaled = design | {name: type(design[name])(design[name] * factor) for name in names}
            return [design, scaled], self._times(factor**power)

        manner = "is proportional to" if power == 1 else f"goes as the power {power:g} of"
        return Law(f"{manner} {self._words(names)}" + (", scaled together" if names[1:] else ""), plan)

    def _superposition(self, key: str) -> Law:
        names, output = self._inputs(self.spec.superposes, whole=False), self.output.name

        def plan(design: Design, case: int) -> Plan:
            part = {name: design[name] * _SHARES[(case + i) % len(_SHARES)] for i, name in enumerate(names)}
            rest = {name: design[name] - part[name] for name in names}
            total: Demand = ("within", lambda seen: seen[0][output] + seen[1][output])
            return [design | part, design | rest, design], [total]

        return Law(f"adds up over parts of {self._words(names)}", plan, cancels=True)

    def _similarity(self, key: str) -> Law:
        """Each case changes the size of one base unit. A solver that hides a dimensional constant fails."""
        used = (
            f for f in self.model.input_fields.values() if f.name in self.samples or f.default is not None
        )
        kinds = {field.name: self.kind_of(field) for field in used if field.numeric}
        powers = {name: dict(dimension_of(kind).physical.powers) for name, kind in kinds.items()}
        own = dict(dimension_of(self.kind).physical.powers)
        fixed = {"K"} if "temperature" in (self.kind, *kinds.values()) else set()
        order = sorted({base for found in powers.values() for base in found} - fixed)
        if lacking := sorted(own.keys() - {*order, *fixed}):
            raise InputError(f"cannot hold: the output's dimension has {lacking[0]}, and no input's has")
        if not order:
            raise InputError("says nothing where no input has a dimension")

        def plan(design: Design, case: int) -> Plan:
            base, scaled = order[case % len(order)], dict(design)
            for name in design.keys() & powers.keys():
                if power := powers[name].get(base):
                    value, factor = design[name], _FACTOR ** float(power)
                    scaled[name] = (
                        tuple(v * factor for v in value) if type(value) is tuple else value * factor
                    )
            return [design, scaled], self._times(_FACTOR ** float(own.get(base, 0)))

        return Law("obeys dimensional similarity", plan)

    def _trend(self, key: str) -> Law:
        name, output = self.model.input_named(getattr(self.spec, key)).name, self.output.name
        span = self.samples.get(name)
        if not isinstance(span, Interval):
            raise InputError(f"needs a range of {name} in [samples]")

        def plan(design: Design, case: int) -> Plan:
            pair = sorted([design[name], span.neighbour(design[name], _STEPS[case % len(_STEPS)])])
            demand: Demand = ("above" if key == "rises_with" else "below", lambda seen: seen[0][output])
            return [design | {name: value} for value in pair], [demand]

        verb = {"rises_with": ("rises", "does not fall"), "falls_with": ("falls", "does not rise")}[key]
        return Law(f"{verb[self.spec.tolerance is not None]} as {self._words([name])} grows", plan, False)

    def _reflection(self, key: str) -> Law:
        names = self._inputs(getattr(self.spec, key))
        demands = self._times(1 if key == "even_in" else -1)
        return Law(
            f"{'is unchanged' if key == 'even_in' else 'changes sign'} on reversing {self._words(names)}",
            lambda design, case: ([design, design | {name: -design[name] for name in names}], demands),
        )

    def _exchange(self, key: str) -> Law:
        names = self._inputs(self.spec.symmetric_in, temperatures=True)
        if len(names) != 2 or len({dimension_of(kind) for kind in self._kinds(names)}) != 1:
            raise InputError("names two inputs of one dimension")
        a, b = names
        return Law(
            f"is unchanged on exchanging {self._words(names)}",
            lambda design, case: ([design, design | {a: design[b], b: design[a]}], self._times(1)),
        )

    def _equation(self, key: str) -> Law:
        expected, changes = self._quantity(self.spec.equals, self.kind), {}
        for name, text in self.spec.changing.items():
            with located(field=f"changing.{name[:60]}"):
                field = self.model.input_named(name)
                changes[field.name] = self._quantity(text, self.kind_of(field), of_inputs=True)
        if not changes and self.output.name in expected.names - self.model.input_fields.keys():
            raise InputError("holds the output itself: say which inputs are `changing`")

        def plan(design: Design, case: int) -> Plan:
            changed = design | {name: change(design) for name, change in changes.items()}
            for name in (name for name in changes if self._kinds([name]) == ["integer"]):
                changed[name] = self.model.input_fields[name].read(changed[name], "integer")
            return [design, changed] if changes else [design], [("within", lambda seen: expected(seen[0]))]

        where = ", ".join(f"{name} becomes {text}" for name, text in self.spec.changing.items())
        statement = f"becomes {self.spec.equals} when {where}" if changes else f"equals {self.spec.equals}"
        return Law(statement, plan, needs=frozenset(expected.names))

    def _bounds(self, key: str) -> Law:
        signs = (("above", self.spec.positive), ("below", self.spec.negative))
        given = [*((side, 0) for side, stated in signs if stated), *self.spec.bounds.items()]
        demands: list[Demand] = []
        needs: set[str] = set()
        for side, text in given:
            with located(field=side):
                if self.kind == "temperature" and text == 0:
                    raise InputError("a temperature has no sign: give a bound with its unit")
                limit = self._quantity(text, self.kind)
            demands.append((_BOUNDS[side], lambda seen, limit=limit: limit(seen[0])))  # type: ignore[misc]
            needs |= limit.names
        statement = "is " + " and ".join(f"{_BOUNDS[side]} {text}" for side, text in given)
        return Law(statement, lambda design, case: ([design], demands), False, frozenset(needs))

    def _quantity(self, given: Any, kind: str, *, of_inputs: bool = False) -> Expression:
        """A value with its unit, or else an expression."""
        try:
            size = to_si(given, kind)
        except (InputError, KeyError):
            return self.expression(str(given), of_inputs=of_inputs).require(kind)
        return Expression(repr(size), {})

    def _times(self, factor: float) -> list[Demand]:
        return [("within", lambda seen: factor * seen[0][self.output.name])]

    def _inputs(self, keys: Sequence[str], *, whole: bool = True, temperatures: bool = False) -> list[str]:
        fields = list({field.name: field for field in map(self.model.input_named, keys)}.values())
        unfit = ["integer"] * (not whole) + ["temperature"] * (not temperatures)
        for field in fields:
            if not field.numeric or field.many or self.kind_of(field) in unfit:
                raise InputError(f"{field.name} is not a quantity that this can be said of")
            self._require_value(field)
        return [field.name for field in fields]

    def _require_value(self, field: Field) -> None:
        if field.name not in self.samples and field.default is None:
            raise InputError(f"{field.name} has no value: give it one in [samples]")

    def _kinds(self, names: Sequence[str]) -> list[str]:
        return [self.kind_of(self.model.input_fields[name]) for name in names]

    def _words(self, names: Sequence[str]) -> str:
        return " and ".join(self.model.input_fields[name].words for name in names)
