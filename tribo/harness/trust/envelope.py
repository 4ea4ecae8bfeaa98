"""The range of each group that checks cover, each on its own. A format 1 sign-off vouches for these."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from tribo.door import Model
from tribo.harness.trust.standing import shipped_designs

Envelope = dict[str, dict[str, dict[str, list[float]]]]  # method, evidence, group: lowest and highest
Ranges = dict[str, dict[str, tuple[float, float]]]  # method, group

# A property or a claim can hold for a solver whose every number is wrong, so neither vouches for accuracy.
UNANCHORED = ("property", "claim")
_ROUNDING = 1e-5  # the ranges are stored to six digits


def vouched_ranges(envelope: Envelope) -> Ranges:
    """Each group's range over the evidence that has a value from outside the solver."""
    ranges: Ranges = {}
    for method, by_evidence in envelope.items():
        for evidence, groups in by_evidence.items():
            if evidence not in UNANCHORED:
                merged = ranges.setdefault(method, {})
                for name, (low, high) in groups.items():
                    before = merged.get(name, (low, high))
                    merged[name] = min(low, before[0]), max(high, before[1])
    return ranges


def outside(ranges: Ranges, model: Model, inputs: Any, outputs: Mapping[str, float]) -> list[str]:
    """Each way in which the design lies outside the ranges."""
    method = model.method(inputs)
    if method not in ranges:
        return [f"no check against an independent value covers the method '{method}'"]
    found = ["the grid is coarser than the default"] if getattr(inputs, "refinement", 1) < 1 else []
    for name, value in model.groups_at(inputs, outputs).items():
        if name not in ranges[method]:
            found += [] if value == 0 else [f"{name} is {value:.4g}, and no check covers it"]
            continue
        low, high = ranges[method][name]
        if not low - _ROUNDING * abs(low) <= value <= high + _ROUNDING * abs(high):
            covered = f"only {low:.4g}" if low == high else f"{low:.4g} to {high:.4g}"
            found.append(f"{name} is {value:.4g}, and the checks cover {covered}")
    return found


def as_warning(reasons: list[str]) -> tuple[str, ...]:
    return (f"Outside the checked envelope: {'; '.join(reasons)}.",) if reasons else ()


def envelope_warning(model: Model, inputs: Any, outputs: Mapping[str, float]) -> tuple[str, ...]:
    return shipped_designs(model).trust(inputs, outputs).warnings


def shipped_ranges(model: str) -> Ranges:
    return {}
