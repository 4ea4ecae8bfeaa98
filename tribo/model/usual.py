"""A model's usual designs. A scope's cases are drawn from them, wherever the scope itself is silent."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from tribo.model.sampling import Choices, Interval

Values = Interval | Choices


@dataclass(frozen=True)
class UsualRange:
    """The usual `values` of an input or a group, in coherent SI. They bound what a sign-off covers.

    Any other quantity, such as a surface speed, needs a `measure`: its value from a design's `Inputs` and
    outputs, or None where it does not apply. A scope's range may then name it too.
    """

    name: str
    values: Values
    measure: Callable[[Any, Mapping[str, float]], Any] | None = None


@dataclass(frozen=True)
class Symmetry:
    """A change of design whose effect is known exactly, such as a mirror image or a larger copy.

    Each of `inputs` is multiplied by a factor to its power; each of `outputs` then is too, and the others
    stay. The first of `factors` that keeps a design in its scope is taken. The law is asked only of those
    outputs that the reference solver shows to obey it there. `cause` is the likely slip, if it breaks.
    """

    name: str
    factors: tuple[float, ...]
    inputs: Mapping[str, float]
    outputs: Mapping[str, float]
    cause: str


class Draw:
    """The source of one design's values. ``draw("name")`` is from the scope's range, or else the usual one.

    Each name has its own random stream, so asking twice gives one value. `ends` holds the names that are at
    an end of their range, as 0 or 1. `outputs` are those that the scope asks, which the design should give.
    """

    def __init__(
        self,
        seed: str,
        stated: Mapping[str, Values],
        usual: Mapping[str, Values],
        outputs: tuple[str, ...] = (),
        ends: Mapping[str, float] | None = None,
    ):
        self._seed, self._stated, self._usual, self._ends = seed, stated, usual, ends or {}
        self.outputs = outputs
        self.drawn: dict[str, Any] = {}

    def __call__(self, name: str) -> Any:
        if name not in self.drawn:
            values = self._stated.get(name) or self._usual[name]
            stream = random.Random(f"{self._seed} {name}")
            # Half are in even steps and half in even ratios, so that no part of a range is thinly drawn.
            self.drawn[name] = values.at(self._ends.get(name, stream.random()), even=stream.random() < 0.5)
        return self.drawn[name]

    def stated(self, name: str, otherwise: Any = None) -> Any:
        """A value from the scope's range of that name, if it has one."""
        return self(name) if name in self._stated else otherwise

    def names(self, *names: str) -> bool:
        """Whether the scope has a range of any of these."""
        return any(name in self._stated for name in names)


@dataclass(frozen=True)
class UsualDesigns:
    """`design` makes one design's inputs, in coherent SI, from a `Draw`. None leaves an input out.

    It need not think of every range that a scope may state. An input that it does not draw is set afterwards,
    a group or an output is steered into its range, and a design that still misses is drawn again. So is one
    for which `unfit` gives a reason, from its `Inputs` and outputs: chaos, say, where no two solvers agree.
    """

    ranges: tuple[UsualRange, ...]
    design: Callable[[Draw], dict[str, Any]]
    symmetries: tuple[Symmetry, ...] = ()
    unfit: Callable[[Any, Mapping[str, float]], str] = field(default=lambda inputs, outputs: "")
