"""How far one solved design can be trusted. This is on the path of every solve: keep it light."""

from __future__ import annotations

import functools
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from tribo.harness.trust.place import placing
from tribo.model import Caution, Field, Group, Model, numerics
from tribo.resources import CHECKED

Standing = Literal["measured", "verified", "unchecked", "invalid"]
Checked = dict[str, dict[str, Any]]  # by method, as `checked.checked` gives it
OUTSIDE_ENVELOPE = "Outside the checked envelope"  # starts the warning of that
_ROUNDING = 1e-5  # groups are stored to six digits


@dataclass(frozen=True)
class Range:
    """In coherent SI: where about 95 % of measurements should fall, or if "verified" the numerical error."""

    low: float
    high: float
    basis: Literal["measured", "verified"]


@dataclass(frozen=True)
class Trust:
    """A design's standing, the reasons for it, and the range of each main output."""

    standing: Standing
    reasons: tuple[str, ...]
    outputs: Mapping[str, Range] = field(default_factory=dict)
    warnings: tuple[Caution, ...] = ()  # the solver's, and any about the checks

    def document(self) -> dict[str, Any]:
        return {
            "standing": self.standing,
            "reasons": list(self.reasons),
            "outputs": {name: dict(vars(found)) for name, found in self.outputs.items()},
            "warnings": [{"type": warning.topic, "text": str(warning)} for warning in self.warnings],
        }


class CheckedDesigns:
    """The designs at which a solver was checked. `outputs` get a range; by default the main ones."""

    def __init__(self, model: Model, checked: Checked, outputs: Sequence[str] = (), *, built_in: bool = True):
        fields = model.output_fields
        self.model, self.checked, self.built_in = model, checked, built_in
        self.outputs = list(outputs) or [name for name in fields if fields[name].main] or list(fields)
        self._methods: dict[str, _Method] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial(CheckedDesigns, built_in=self.built_in), (
            self.model,
            self.checked,
            self.outputs,
        )

    def trust(self, inputs: Any, outputs: Mapping[str, float], warnings: Sequence[str] = ()) -> Trust:
        """`outputs` and `warnings` are the solver's for these `Inputs`."""
        cautions = tuple(
            w if isinstance(w, Caution) else Caution(w, "assumption", "invalid") for w in warnings
        )
        name = self.model.method(inputs)
        if name not in self._methods:
            self._methods[name] = _Method(
                self.model, name, self.checked.get(name, {"points": [], "bias": {}})
            )
        method = self._methods[name]
        placed, own_word = (outputs, set()) if self.built_in else placing(self.model, inputs, outputs)
        near, outside = method.near(self.model.groups_at(inputs, placed))
        if own_word and (unsure := sorted(own_word - method.outputs)):
            outside.append(f"its groups need {', '.join(unsure)}, which no check covers")
        if getattr(inputs, "refinement", 1) < 1:
            outside = ["the grid is coarser than the default", *outside]
        if outside:
            cautions += (numerics(f"{OUTSIDE_ENVELOPE}: {'; '.join(outside)}."),)
        for limit in ("invalid", "unchecked"):
            if reasons := tuple(str(caution) for caution in cautions if caution.limit == limit):
                return Trust(limit, reasons, {}, cautions)  # type: ignore[arg-type]
        measured = bool(near & method.flagged["measured"])
        ranges, far = {}, []
        for output in (name for name in self.outputs if name in outputs):
            width = method.width(output, near, measured)
            if width is None:
                far.append(output)
                # All of one built-in method is one code, so its worst error anywhere is a fair estimate.
                width = method.width(output, method.flagged["verified"], False) if self.built_in else None
            if width:
                declared = self.model.output_fields[output]
                datum = self.model.understood(inputs).get(declared.datum) if declared.datum else None
                ranges[output] = _range(declared, outputs[output], datum or 0.0, *width)
        standing: Standing = "measured" if measured and method.bias else "verified"
        return Trust(standing, method.reasons(standing, tuple(far)), ranges, cautions)


@functools.cache
def _shipped(name: str) -> dict[str, Any]:
    file = CHECKED / f"{name}.json"
    return json.loads(file.read_bytes()) if file.is_file() else {}


def shipped_checks(name: str) -> Checked:
    return _shipped(name).get("methods", {})


def shipped_options(name: str) -> frozenset[str]:
    return frozenset(_shipped(name).get("options", ()))


_SHIPPED: dict[str, CheckedDesigns] = {}


def shipped_designs(model: Model) -> CheckedDesigns:
    """Where this release's built-in solver was checked."""
    if model.name not in _SHIPPED:
        _SHIPPED[model.name] = CheckedDesigns(model, shipped_checks(model.name))
    return _SHIPPED[model.name]


Width = tuple[float, float, bool, Literal["measured", "verified"]]  # bias, half width, additive, basis


def _range(declared: Field, value: float, datum: float, *width: Any) -> Range:
    mean, half, additive, basis = width
    if additive:
        ends = [value - mean - half, value - mean + half]
    elif basis == "measured":
        ends = [datum + (value - datum) * math.exp(side * min(half, 50) - mean) for side in (-1, 1)]
    else:
        ends = [value + side * half * abs(value - datum) for side in (-1, 1)]
    floor = next((bound for bound in (declared.above, declared.at_least) if bound is not None), -math.inf)
    ceiling = next((bound for bound in (declared.below, declared.at_most) if bound is not None), math.inf)
    return Range(max(min(ends), floor), min(max(ends), ceiling), basis)


class _Method:
    """One method's checked designs. A set of them is the bits of an integer, which keeps a sweep quick."""

    def __init__(self, model: Model, name: str, checked: dict[str, Any]):
        self.model, self.name, self.points, self.bias = model, name, checked["points"], checked["bias"]
        self.flagged = {
            flag: sum(1 << index for index, point in enumerate(self.points) if flag in point["is"])
            for flag in ("verified", "measured", "failed")
        }
        self.outputs = {name for point in self.points for name in point["errors"]}
        self._axes = {group.name: _Axis(group, self.points) for group in model.groups}
        self.width = functools.lru_cache(4096)(self._width)
        self.reasons = functools.lru_cache(64)(self._reasons)

    def near(self, groups: Mapping[str, float]) -> tuple[int, list[str]]:
        """The checks that are near in all groups together, and each way in which the design is outside."""
        if not self.flagged["verified"]:
            return 0, [f"no check against an independent value covers the method '{self.name}'"]
        near, outside = (1 << len(self.points)) - 1, []
        for name, value in groups.items():
            axis = self._axes[name]
            near &= axis.near(value)
            if value == 0 and not axis.have:
                continue  # an effect that is off, and was unknown when the checks were made
            if axis.low > axis.high:
                outside.append(f"{name} is {value:.4g}, and no check covers it")
            elif not axis.low - _ROUNDING * abs(axis.low) <= value <= axis.high + _ROUNDING * abs(axis.high):
                covered = (
                    f"only {axis.low:.4g}" if axis.low == axis.high else f"{axis.low:.4g} to {axis.high:.4g}"
                )
                outside.append(f"{name} is {value:.4g}, and the checks cover {covered}")
        verified = near & self.flagged["verified"]
        known = (bits for name in groups if (bits := self._axes[name].have))
        if not outside and not (verified and all(verified & bits for bits in known)):
            outside.append(self._nearest(groups))
        if near & self.flagged["failed"]:
            outside.append("a check near this design failed")
        return near, outside

    def _nearest(self, groups: Mapping[str, float]) -> str:
        within = {
            name: self._axes[name].near(value) & self._axes[name].have for name, value in groups.items()
        }
        index = max(
            _members(self.flagged["verified"]), key=lambda i: sum(bits >> i & 1 for bits in within.values())
        )
        at = self.points[index]["at"]
        differences = (
            f"{name} {f'{at[name]:.3g}' if name in at else 'unset'} for this design's {groups[name]:.3g}"
            for name, bits in within.items()
            if not bits >> index & 1
        )
        return f"no check is near in all groups together: the nearest has {', '.join(differences)}"

    def _width(self, output: str, near: int, measured: bool) -> Width | None:
        """Numerical error is the worst of the near checks, and their references' middle accuracy added."""
        if measured and (bias := self.bias.get(output)):
            return bias["mean"], bias["half_width"], bias["additive"], "measured"
        known = (self.points[index]["errors"] for index in _members(near))
        if not (errors := [found[output] for found in known if output in found]):
            return None
        accuracies = sorted(error[1] for error in errors)
        return 0.0, max(errors)[0] + accuracies[len(errors) // 2], errors[0][2], "verified"

    def _reasons(self, standing: Standing, far: tuple[str, ...]) -> tuple[str, ...]:
        fields = self.model.output_fields
        if standing == "measured":
            rigs = max(bias["rigs"] for bias in self.bias.values())
            reasons = [
                f"The equations are solved right near here, and machines like it were measured, on {rigs} "
                f"{'rig' if rigs == 1 else 'rigs'}."
            ]
        else:
            reasons = [
                "The equations are solved right near here. No measurement is near, so a range is numerical "
                "error alone: a real machine may lie well outside it."
            ]
        flattering = [
            f"{fields[name].words} {bias['words']}"
            for name, bias in self.bias.items()
            if bias["flatters"]
            and name in fields
            and (fields[name].main or not any(f.main for f in fields.values()))
        ]
        if flattering:
            reasons.append(
                f"Against measurements, this method errs on the unsafe side: {'; '.join(flattering)}."
            )
        if far:
            reasons.append(f"No check of {', '.join(fields[name].words for name in far)} is near.")
        return tuple(reasons)


class _Axis:
    """Which checks are near each value of one group. A check that lacks the group is near any value."""

    def __init__(self, group: Group, points: list[dict[str, Any]]):
        self._lacking, self.have = 0, 0
        by_value: dict[float, int] = {}
        for index, point in enumerate(points):
            if (value := point["at"].get(group.name)) is None:
                self._lacking |= 1 << index
            else:
                by_value[value] = by_value.get(value, 0) | 1 << index
                self.have |= 1 << index
        self._spans = [(*_reach(group, value), bits) for value, bits in by_value.items()]
        verified = [p["at"][group.name] for p in points if group.name in p["at"] and "verified" in p["is"]]
        self.low, self.high = min(verified, default=math.inf), max(verified, default=-math.inf)
        self.near = functools.lru_cache(4096)(self._near)

    def _near(self, value: float) -> int:
        return self._lacking + sum(bits for low, high, bits in self._spans if low <= value <= high)


def _reach(group: Group, value: float) -> tuple[float, float]:
    factor = group.factor * (1 + _ROUNDING)
    step = group.step * (1 + _ROUNDING)
    ends = (value * factor, value / factor, value - step, value + step)
    return min(ends), max(ends)


def _members(bits: int) -> Iterator[int]:
    return (index for index in range(bits.bit_length()) if bits >> index & 1)
