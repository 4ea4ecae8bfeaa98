"""Making one design inside a scope, and finding what the reference solver gives for it."""

from __future__ import annotations

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tribo.errors import InputError
from tribo.harness.planning.coverage import is_count
from tribo.harness.records.plan import DrawnCase
from tribo.harness.records.scope import Scope, Span
from tribo.harness.trust.grids import STEP, has_grid, regridded
from tribo.harness.trust.reference import Reference, Unusable
from tribo.harness.trust.scope import locate, values_at
from tribo.harness.trust.sizes import size_of
from tribo.model import Model
from tribo.model.sampling import Choices, Interval, rounded
from tribo.model.usual import Draw, UsualDesigns, Values

OUTSIDE = "fell outside the scope"
NO_DESIGN = "were no valid design"
_SHARE_OF_ACCURACY = 1 / 3  # the most that the reference's own error may be
_STEERING_STEPS = 8
_FURTHEST_STEER = math.log(30)  # an input is never moved by a greater factor than this
Design = dict[str, Any]  # inputs in coherent SI


@dataclass(frozen=True)
class ScopeDesigns:
    """The designs of one scope. With the built-in reference, it can be sent to another process."""

    scope: Scope
    reference: Reference
    samples: UsualDesigns | None = None  # for a user's model, which declares none in code
    seed: int = 0
    stated: Mapping[str, Values] = field(init=False)

    def __post_init__(self) -> None:
        stated = {name: _values_of(self.model, name, span) for name, span in self.scope.range.items()}
        object.__setattr__(self, "stated", stated)

    @property
    def model(self) -> Model:
        return self.reference.model

    @property
    def usual(self) -> UsualDesigns:
        usual = self.samples or self.model.usual_designs
        assert usual is not None
        return usual

    @property
    def unsaid(self) -> dict[str, Values]:
        return {one.name: one.values for one in self.usual.ranges if one.name not in self.stated}

    def drawn(self, key: str, ends: Mapping[str, float], turn: int = 0) -> tuple[Design, list[str]]:
        """A design, and the unsaid ranges that it was drawn from. Raises `Unusable`.

        `turn` decides how it is posed, where the scope asks for both a load and a position.
        """
        draw = Draw(f"{self.seed} {key}", self.stated, self.unsaid, tuple(self.scope.outputs), ends)
        try:
            made = self.usual.design(draw)
            design = {name: value for name, value in made.items() if value is not None}
            design = {n: v if n in self.stated else self.tidy(n, v, design) for n, v in design.items()}
            for name in ends.keys() - draw.drawn.keys() - self.stated.keys():
                raise Unusable(OUTSIDE, f"it has no {name}")
            others = [name for name in self.stated if name not in draw.drawn]
            for name in others:
                design = self._with_input(design, name, draw(name))
            for name in others:
                design = self._steered(design, name, draw(name), key, exactly=name in ends)
            design = self._posed(design, turn)
        except InputError as error:
            raise Unusable(NO_DESIGN, str(error)) from None
        return design, [name for name in draw.drawn if name not in self.stated]

    def case(self, design: Design, bounds: Mapping[str, Span] | None = None) -> DrawnCase:
        """The design with its expected values, as yet unnamed. `bounds` are further ranges to keep to."""
        model, scope = self.model, self.scope
        try:
            inputs = model.build(design)
        except InputError as error:
            raise Unusable(NO_DESIGN, str(error)) from None
        self._require_inside(inputs, {}, bounds or {})
        outputs = self.reference.outputs(inputs)
        place = self._require_inside(inputs, outputs, bounds or {})
        if reason := self.usual.unfit(inputs, outputs):
            raise Unusable(reason)
        self.reference.require_verified(inputs, outputs)
        given = design.keys() & set(model.either or ())
        given |= {name for name in outputs if _echoes(name, outputs[name], design)}

        def allowed(found: Mapping[str, float]) -> dict[str, float]:
            owed = [name for name in scope.outputs if name in found and name not in given]
            widths = {name: scope.outputs[name].width(size_of(model, inputs, found, name)) for name in owed}
            # A percentage of a value that is zero by symmetry could be met only by luck.
            return {name: w for name, w in widths.items() if w or scope.outputs[name].absolute is not None}

        found, errors = self.reference.converged(
            inputs, lambda found: {name: _SHARE_OF_ACCURACY * w for name, w in allowed(found).items()}
        )
        if not (owed := allowed(found)):
            raise Unusable("gave none of the scope's outputs")
        return DrawnCase(
            name="",
            role="random",
            inputs={
                name: list(value) if isinstance(value, tuple) else value for name, value in design.items()
            },
            expected={name: found[name] for name in owed},
            errors={name: errors[name] for name in owed},
            sizes={name: size_of(model, inputs, found, name) for name in owed},
            place={name: place[name] for name in (*scope.range, *self.unsaid) if name in place},
        )

    def tidy(self, name: str, value: Any, design: Design) -> Any:
        """A value with few digits, so that a person can type it and every platform draws the same."""
        declared = self.model.input_fields.get(name)
        if declared is None or not isinstance(value, float):
            return value
        return rounded(value, self.model.kind_of(declared, design), 7)

    def _require_inside(
        self, inputs: Any, outputs: Mapping[str, float], bounds: Mapping[str, Span]
    ) -> dict[str, Any]:
        found = locate(self.scope, self.model, inputs, outputs, solve=False)
        values = values_at(self.model, inputs, outputs)
        missed = [name for name, span in bounds.items() if name in values and not span.holds(values[name])]
        if missed := found.outside + (found.unknown if outputs else []) + missed:
            raise Unusable(OUTSIDE, f"it misses the range of {missed[0]}")
        return values

    def _with_input(self, design: Design, name: str, value: Any) -> Design:
        """The design with this input set, if it is one that goes with the rest and says something new."""
        declared = self.model.input_fields.get(name)
        if declared is None:
            return design
        changed = design | {name: (value,) if declared.many else value}
        try:
            if self._measure(design, name, solve=False) == value:
                return design
        except InputError:
            return changed  # it is not whole yet
        try:
            self.model.build(changed)
        except InputError as error:
            return changed if error.field != name and error.field not in design else design
        return changed

    def _measure(self, design: Design, name: str, *, solve: bool = True) -> Any:
        inputs = self.model.build(design)
        value = values_at(self.model, inputs, {}).get(name)
        if value is None and solve:
            value = values_at(self.model, inputs, self.reference.solved(inputs)).get(name)
        return value

    def _steered(self, design: Design, name: str, target: Any, key: str, *, exactly: bool) -> Design:
        """The design with one free input changed, so that a group or an output comes into its range."""
        span, now = self.scope.range[name], self._measure(design, name)
        if not isinstance(now, float) or isinstance(self.stated[name], Choices) or now == target:
            return design
        if (span.holds(now) and not exactly) or name in design:
            return design
        # Aim just inside an end, as rounding and a finer grid move the value a little.
        margin = 1e-3 * min(span.high - span.low, abs(target) or math.inf)
        target = min(max(target, span.low + margin), span.high - margin)
        free = [
            one
            for one, value in design.items()
            if isinstance(value, float) and value and one not in self.stated and one != "refinement"
        ]
        order = random.Random(f"{self.seed} {key} {name}")
        held = self._held(design)
        options = []
        for one in sorted(free, key=lambda _: order.random()):
            moved = self._solved_for(design, one, name, now, target, margin or 1e-7 * abs(target))
            if moved and self._held(moved) >= held & self.stated.keys():
                if self._held(moved) >= held:
                    return moved
                options.append((abs(math.log(moved[one] / design[one])), moved))
        return min(options, key=lambda option: option[0], default=(0.0, design))[1]

    def _held(self, design: Design) -> set[str]:
        """The stated and usual ranges that the design's inputs are seen to keep to."""
        values = values_at(self.model, self.model.build(design), {})
        spans = {name: span_of(usual) for name, usual in self.unsaid.items()} | self.scope.range
        return {name for name, span in spans.items() if name in values and span.holds(values[name])}

    def _solved_for(
        self, design: Design, free: str, name: str, now: float, target: float, within: float
    ) -> Design | None:
        """By the secant method on the logarithm of the input, and of the value where it has one."""

        def miss(value: float) -> float:
            return math.log(value / target) if value * target > 0 else (value - target) / (abs(target) or 1)

        last, step = (0.0, miss(now)), 0.05
        for _ in range(_STEERING_STEPS):
            trial = design | {free: self.tidy(free, design[free] * math.exp(step), design)}
            try:
                value = self._measure(trial, name)
            except (InputError, Unusable):
                step = (step + last[0]) / 2 if last[0] else -step / 2
                continue
            if not isinstance(value, float) or abs(miss(value) - last[1]) < 1e-9:
                return None
            if abs(value - target) <= max(within, 1e-6 * abs(target)):
                return trial
            slope = (miss(value) - last[1]) / (step - last[0])
            last, step = (step, miss(value)), step - miss(value) / slope
            if abs(step) > _FURTHEST_STEER or step == last[0]:
                return None
        return None

    def _posed(self, design: Design, turn: int) -> Design:
        """By its load, as a designer would pose it; but by its position where the load is what is asked."""
        if self.model.either is None:
            return design
        load, position = self.model.either
        asked = self.scope.outputs
        wanted, other = (
            (position, load) if load in asked and (position not in asked or turn % 2) else (load, position)
        )
        if wanted in design or other not in design:
            return design
        inputs = self.model.build(design)
        quick = (
            regridded(inputs, STEP) if has_grid(self.model, inputs) and not self.reference.solver else inputs
        )
        if (value := self.reference.solved(quick).get(wanted)) is None:
            return design
        kind = self.model.kind_of(self.model.input_fields[wanted], design)
        return {name: v for name, v in design.items() if name != other} | {wanted: rounded(value, kind)}


def _echoes(output: str, value: float, design: Design) -> bool:
    """Whether it only repeats an input of its name, as a load does the applied load. That shows nothing."""
    named = (given for name, given in design.items() if output in name and isinstance(given, float))
    return any(math.isclose(value, given, rel_tol=1e-5) for given in named)


def span_of(values: Values, text: str = "") -> Span:
    if isinstance(values, Choices):
        return Span.model_construct(text=text, choices=list(values.values))
    return Span(text=text, low=values.low, high=values.high, kind=values.kind)


def _values_of(model: Model, name: str, span: Span) -> Values:
    if span.choices:
        return Choices(tuple(span.choices))
    whole = span.kind == "integer" or (
        is_count(model, name) and span.low.is_integer() and span.high.is_integer()
    )
    return Interval("integer" if whole else span.kind, span.low, span.high)
