"""A scope, as records hold it: the outputs that a use needs, how accurate, and over what range."""

from __future__ import annotations

from typing import Any

from tribo.harness.records.stored import Stored, Text

_PLAIN = ("model", "use", "cases", "reference_solver", "signers")
USUAL_CASES = 59  # if none fails, under 5 % of the range can be wrong, with 95 % confidence
_ROUNDING = 1e-5  # ends are typed to a few digits, and in any unit


class Allowance(Stored):
    """How far off an output may be: a fraction, or else a difference in coherent SI."""

    text: str
    relative: float | None = None
    absolute: float | None = None

    def width(self, size: float) -> float:
        return (self.absolute or 0.0) + (self.relative or 0.0) * abs(size)


class Span(Stored):
    """The values of one input or group: `low` to `high` in coherent SI, or else the `choices`."""

    text: str
    low: float = 0.0
    high: float = 0.0
    choices: list[str | bool] = []
    kind: str = "number"
    is_group: bool = False

    def holds(self, value: Any) -> bool:
        if value is None or self.choices:
            return value in self.choices
        low, high = self.low - _ROUNDING * abs(self.low), self.high + _ROUNDING * abs(self.high)
        return all(low <= item <= high for item in (value if isinstance(value, tuple | list) else [value]))


class Scope(Stored):
    """`left_out` names the inputs that switch on physics which this scope does not ask for."""

    model: str
    use: Text
    outputs: dict[str, Allowance]
    range: dict[str, Span] = {}
    measured: dict[str, Allowance] = {}  # like `outputs`, but to be shown against measurements
    left_out: list[str] = []
    cases: int = USUAL_CASES
    signers: list[str] = []  # the roles that must sign
    reference_solver: str = ""  # as it is named from the working folder

    def allowance(self, output: str | None, origin: str) -> Allowance | None:
        """What a check of this output, against a value of this origin, is held to; None if not asked."""
        validated = self.measured.get(str(output)) if origin == "measurement" else None
        return validated or self.outputs.get(str(output))

    def differences(self, other: Scope) -> list[str]:
        """What `other` states differently. The same size in another unit is no difference."""
        found = [f"the {part} changed" for part in _PLAIN if getattr(self, part) != getattr(other, part)]
        for part in ("outputs", "measured", "range"):
            before, after = getattr(self, part), getattr(other, part)
            for name in dict.fromkeys([*before, *after]):
                if _sizes(before.get(name)) != _sizes(after.get(name)):
                    texts = (side[name].text if name in side else "not given" for side in (before, after))
                    found.append(f"{name}: {', now '.join(texts)}")
        return found


def _sizes(part: Allowance | Span | None) -> list[Any]:
    values = part.model_dump(exclude={"text"}).values() if part else ()
    return [f"{v:.9g}" if isinstance(v, float) else set(v) if isinstance(v, list) else v for v in values]
