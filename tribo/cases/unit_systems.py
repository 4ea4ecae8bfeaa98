"""The same answer in any system of units, for each model whose inputs have units."""

from __future__ import annotations

import math
from typing import Any

from tribo.files import read_toml
from tribo.harness.planning.suite import Checker, Suite, Tolerance
from tribo.resources import EXAMPLES
from tribo.units import KINDS
from tribo.units.spelling import readings

# Each SI unit's stand-in, and that stand-in's size. The sizes are the units' definitions, not pint's.
_POUND_FORCE = 0.45359237 * 9.80665
_STAND_INS = {
    "m": ("in", 0.0254),
    "kg": ("lbm", 0.45359237),
    "s": ("min", 60.0),
    "N": ("lbf", _POUND_FORCE),
    "Pa": ("psi", _POUND_FORCE / 0.0254**2),
    "K": ("degF", 5 / 9),
    "rad": ("rev", 2 * math.pi),
    "J": ("Wh", 3600.0),
    "W": ("hp", 550 * 0.3048 * _POUND_FORCE),
}
_EXAMPLES = {
    "squeeze-film": ("squeeze-film", "squeeze-film-tilt"),
    "journal": ("journal-paper", "journal"),
    "gear": ("gear-pair",),
    "spherical-pad": ("spherical-pad-loaded",),
    "face-seal": ("face-seal",),
}
_TOLERANCE = Tolerance("The inputs differ by round-off alone.", absolute=1e-9)


def retyped(value: Any, kind: str) -> Any:
    """A coherent SI value as a text in inches, pounds, minutes, turns and degrees Fahrenheit.

    >>> retyped(0.0254, "length")
    '1.0 in^1'
    """
    if isinstance(value, tuple):
        return [retyped(item, kind) for item in value]
    if kind not in KINDS or not KINDS[kind].coherent:
        return value
    if kind == "temperature":
        return f"{value * 9 / 5 - 459.67!r} degF"
    factors = [
        (*_STAND_INS[name], power) for name, power in next(readings(KINDS[kind].coherent, megapascals=True))
    ]
    size = math.prod(size**power for _, size, power in factors)
    return f"{value / size!r} " + "*".join(f"{name}^{power}" for name, _, power in factors)


def same_answer(checker: Checker) -> None:
    """Each example is solved as written, and again retyped in inches, pounds, minutes, turns and degrees
    Fahrenheit, with conversion factors taken from the units' definitions. The value shown is the largest
    change in any output, relative to the largest output of its kind.
    """
    model = checker.model
    for example in _EXAMPLES[model.name]:
        values = model.read(
            {k: v for k, v in read_toml(EXAMPLES / f"{example}.toml").items() if k != "model"}
        )
        other = {
            name: retyped(v, model.kind_of(model.input_fields[name], values)) for name, v in values.items()
        }
        first, second = checker.solve(**values), checker.solve(**model.read(other))
        kinds = {name: model.kind_of(model.output_fields[name], values) for name in first.outputs}
        # A cross-coupling that is zero but for round-off has no relative error of its own.
        sizes = {
            kind: max(abs(first[name]) for name in kinds if kinds[name] == kind) for kind in kinds.values()
        }
        change = max(abs(second[name] - first[name]) / (sizes[kind] or 1.0) for name, kind in kinds.items())
        checker.compare(example, change, 0.0, _TOLERANCE, at=first)


SUITES = tuple(
    Suite(f"{name}-units", model=name, title=f"The same answer in any units: {name}") for name in _EXAMPLES
)
for _suite in SUITES:
    _suite.case("Retyped in other units", "property", any_solver=False)(same_answer)
