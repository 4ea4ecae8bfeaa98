"""Validation, for one design: which rigs are like it, and what they say of its outputs."""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from tribo.harness.trust.shipped import Checked
from tribo.harness.trust.sizes import datum_of
from tribo.model import Caution, Group, Model, assumption
from tribo.model.declaration import groups_at

_TOO_WIDE = math.log(3) / 2  # a range whose ends differ more than threefold is put in words
_NEAR_KELVIN = 20.0


@dataclass(frozen=True, eq=False)
class Rigs:
    """One solver's comparisons with measurements. Those of another solver only `hint` at a bias."""

    checked: Checked
    hint: bool = False

    @functools.cached_property
    def readings(self) -> list[tuple[str, dict[str, Any]]]:
        """Each measured design, with its method."""
        return [
            (m, point) for m, known in self.checked.items() for point in known["points"] if "like" in point
        ]


@dataclass
class Measurements:
    """`ranges` are where readings should fall; `biases` are sentences."""

    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)
    too_wide: dict[str, tuple[float, float]] = field(default_factory=dict)
    where: str = ""
    biases: list[str] = field(default_factory=list)
    contrary: tuple[Caution, ...] = ()


def likeness(model: Model) -> tuple[Group, ...]:
    """What a machine must share with a rig. Unless the model says: its groups and all of its sizes."""
    if model.likeness:
        return model.likeness
    sized = (f for f in model.input_fields.values() if f.numeric and not f.many)
    named = {group.name for group in model.groups}
    return model.groups + tuple(
        Group(
            f.name,
            f.meaning,
            lambda inputs, outputs, name=f.name: getattr(inputs, name),  # type: ignore[misc]
            *((1.0, _NEAR_KELVIN) if f.kinds == ("temperature",) else ()),
        )
        for f in sized
        if f.name not in named and f.name != "refinement"
    )


def measurements_of(
    model: Model, inputs: Any, outputs: Mapping[str, float], rigs: Sequence[Rigs]
) -> Measurements:
    found = Measurements()
    if not (rigs := [one for one in rigs if one.readings]):
        return found
    groups, method, fields = likeness(model), model.method(inputs), model.output_fields
    here = groups_at(groups, inputs, outputs)
    told: dict[str, str] = {}
    counts = []
    for one in rigs:
        like = [] if one.hint else [(m, p) for m, p in one.readings if _is_like(groups, here, p["like"])]
        found.contrary += _contrary(model, [point for other, point in like if other == method])
        biases = one.checked.get(method, {}).get("bias", {})
        for name in {name for other, point in like if other == method for name in point["measured"]}:
            if name in outputs and name in biases and name not in told:
                bias, datum = biases[name], datum_of(model, inputs, name)
                told[name] = bias["words"]
                ends = _ends(bias, outputs[name], datum)
                if _is_usable(bias, outputs[name] - datum):
                    found.ranges[name] = ends
                    counts.append(bias["rigs"])
                else:
                    found.too_wide[name] = ends
                    told[name] += ", which scatters too widely for a range"
    alike = set(told)
    for name in (name for name in outputs if name not in told and fields[name].main):
        for one in rigs:
            if biases := known_biases(one.checked, method, name):
                told.setdefault(name, "; ".join(_by(bias, other, method) for other, bias in biases.items()))
    found.where = f"on {max(counts, default=0)} rig{'s' * (max(counts, default=0) > 1)}"
    found.biases = [
        f"Against measurements{'' if name in alike else ' of other machines'}"
        f", the {fields[name].words} is {told[name]}.".replace(" is rise ", "'s rise is ")
        for name in outputs
        if name in told and (fields[name].main or not any(f.main for f in fields.values()))
    ]
    return found


def known_biases(checked: Checked, method: str, output: str) -> dict[str, dict[str, Any]]:
    """An output's bias by this method; or, if it has none, the unsafe biases of the most similar methods.

    Those share its first choice and as many of the others as any does, and are the best hint that there is.
    """
    biases = {name: known["bias"][output] for name, known in checked.items() if output in known["bias"]}
    if method in biases:
        return {method: biases[method]}
    ours = method.split(", ")
    shared = {
        name: len(set(ours) & set(name.split(", "))) for name in biases if name.split(", ")[0] == ours[0]
    }
    most = max(shared.values(), default=0)
    return {name: biases[name] for name in shared if shared[name] == most and biases[name]["flatters"]}


def is_near(group: Group, one: float, other: float) -> bool:
    low, high = reach(group, other)
    return low <= one <= high


def reach(group: Group, value: float, times: int = 1) -> tuple[float, float]:
    """The values that are near this one; or with `times`, near to one that is near, and so on."""
    factor, step = group.factor**times * (1 + 1e-5), group.step * times * (1 + 1e-5)  # groups have six digits
    ends = (value * factor, value / factor, value - step, value + step)
    return min(ends), max(ends)


def _is_like(groups: Sequence[Group], design: Mapping[str, float], rig: Mapping[str, float]) -> bool:
    return all(is_near(g, design[g.name], rig[g.name]) for g in groups if g.name in design and g.name in rig)


def _by(bias: Mapping[str, Any], other: str, method: str) -> str:
    return str(bias["words"]) + f", by the method '{other}'" * (other != method)


def _is_usable(bias: Mapping[str, Any], value: float) -> bool:
    if bias["additive"]:
        return bool(2 * bias["half_width"] <= max(abs(value), bias.get("size", 0)))
    return bool(bias["half_width"] <= _TOO_WIDE)


def _ends(bias: Mapping[str, Any], value: float, datum: float) -> tuple[float, float]:
    mean, half = bias["mean"], bias["half_width"]
    if bias["additive"]:
        return value - mean - half, value - mean + half
    low, high = sorted(datum + (value - datum) * math.exp(side * min(half, 50) - mean) for side in (-1, 1))
    return low, high


def _contrary(model: Model, points: Sequence[Mapping[str, Any]]) -> tuple[Caution, ...]:
    """The worst of the readings near the design that the solver failed."""
    missed = [(name, *miss) for point in points for name, miss in point.get("missed", {}).items()]
    worst = {name: (page, words) for name, _, page, words in sorted(missed, key=lambda one: abs(one[1]))}
    return tuple(
        assumption(
            f"A measurement near here disagrees: in {page}, the {model.output_fields[name].words} is "
            f"computed {words}. Find out why before using this design.",
            "unchecked",
        )
        for name, (page, words) in worst.items()
    )
