"""How far a solved design can be trusted, output by output. Every solve loads this, so keep it light."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from tribo.harness.trust.rigs import Rigs, measurements_of
from tribo.model import Caution, Field, Model

Standing = Literal["measured", "verified", "unchecked", "invalid"]
VOUCHED = ("measured", "verified")


@dataclass(frozen=True)
class Range:
    """Where an output's true value should lie.

    Attributes:
        low, high: The ends, in coherent SI.
        basis: "measured" if about 95 % of measurements on such a machine should fall between them, or
            "verified" if they hold the numerical error alone.

    Example:
        >>> import tribo
        >>> oil = tribo.solve("oil", oil="SAE 30", temperature="60 degC")
        >>> found = oil.trust.outputs["viscosity"]
        >>> found.low <= oil.value("viscosity", "Pa*s") <= found.high
        True
    """

    low: float
    high: float
    basis: Literal["measured", "verified"]


@dataclass(frozen=True)
class Trust:
    """How far a solved design can be trusted.

    Attributes:
        standing: "measured", "verified", "unchecked" or "invalid", for the outputs that `reasons` name.
        reasons: Why, in sentences, with any known bias and the next step.
        outputs: The `Range` of each output that has one.
        warnings: The solver's, and any about the evidence.
        standings: Each output's own standing.

    Example:
        >>> import tribo
        >>> trust = tribo.solve("oil", oil="SAE 30", temperature="60 degC").trust
        >>> trust.standings["viscosity"], trust.outputs["viscosity"].basis
        ('verified', 'verified')
    """

    standing: Standing
    reasons: tuple[str, ...]
    outputs: Mapping[str, Range] = field(default_factory=dict)
    warnings: tuple[Caution, ...] = ()
    standings: Mapping[str, Standing] = field(default_factory=dict)
    # Measured ranges that are too wide to show. A limit must still allow for them.
    _too_wide: Mapping[str, tuple[float, float]] = field(default_factory=dict, repr=False)

    def document(self) -> dict[str, Any]:
        """The same as plain data, as ``--json`` prints it."""
        return {
            "standing": self.standing,
            "standings": dict(self.standings),
            "reasons": list(self.reasons),
            "outputs": {name: dict(vars(found)) for name, found in self.outputs.items()},
            "warnings": [{"type": warning.topic, "text": str(warning)} for warning in self.warnings],
        }


@dataclass
class Verification:
    """What shows that one design's equations are solved right, before any measurement is weighed.

    `errors` has, for each verified output, how far below and above it the right value may be. `speaks_for`
    are the outputs that the design's standing is of. `notes` follow the reasons.
    """

    cautions: tuple[Caution, ...]
    speaks_for: Sequence[str]
    errors: dict[str, tuple[float, float]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    typical: dict[str, str] = field(default_factory=dict)  # the value, left out, on which an output rests


def typed(warnings: Sequence[str]) -> tuple[Caution, ...]:
    """A warning with no type is taken at its gravest."""
    return tuple(w if isinstance(w, Caution) else Caution(w, "assumption", "invalid") for w in warnings)


def weigh(
    model: Model, inputs: Any, outputs: Mapping[str, float], verification: Verification, rigs: Sequence[Rigs]
) -> Trust:
    """The one function that gives a design's trust. Of `rigs`, the first that is like the design counts."""
    fields, errors = model.output_fields, verification.errors
    measured = measurements_of(model, inputs, outputs, rigs)
    cautions = verification.cautions + measured.contrary
    for limit in ("invalid", "unchecked"):
        if limiting := [str(caution) for caution in cautions if caution.limit == limit]:
            limiting += [str(caution) for caution in measured.contrary if caution not in limiting]
            return Trust(limit, (*limiting, *measured.biases), {}, cautions, dict.fromkeys(outputs, limit))
    ranges = {}
    for name in (name for name in outputs if name in errors):
        below, above = errors[name]
        if name in measured.ranges:
            low, high = measured.ranges[name]
            ranges[name] = _within_bounds(fields[name], low - below, high + above, "measured")
        elif name not in verification.typical:
            ranges[name] = _within_bounds(
                fields[name], outputs[name] - below, outputs[name] + above, "verified"
            )
    standings: dict[str, Standing] = {n: ranges[n].basis if n in ranges else "unchecked" for n in outputs}
    spoken = [name for name in verification.speaks_for if name in ranges]
    notes = []
    for value in dict.fromkeys(verification.typical.values()):
        if names := [n for n in outputs if verification.typical.get(n) == value and n not in ranges]:
            notes.append(
                f"There is no range for {words_of(model, names)}, which rests on {value}: give your own."
            )
    notes += verification.notes
    if not spoken:
        reasons = notes or ["No check against an independent value covers its outputs."]
        return Trust("unchecked", (*reasons, *measured.biases), ranges, cautions, standings)
    on_rigs = [name for name in spoken if standings[name] == "measured"]
    reasons = [f"The equations are solved right for {words_of(model, spoken)}."]
    if on_rigs:
        reasons[0] += f" Machines like it were measured, {measured.where}, for {words_of(model, on_rigs)}."
    if on_rigs != spoken:
        whose = "Any other range" if on_rigs else "No measurement is near, so a range"
        reasons[0] += f" {whose} is numerical error alone: a real machine may lie well outside it."
    reasons += [*notes, *measured.biases]
    return Trust(
        "measured" if on_rigs else "verified", tuple(reasons), ranges, cautions, standings, measured.too_wide
    )


def words_of(model: Model, names: Sequence[str]) -> str:
    """Outputs in words, with a whole matrix as one."""
    fields = model.output_fields
    members = [fields[name].matrix for name in names]
    words = [
        m if m and members.count(m) > 2 else fields[n].words for n, m in zip(names, members, strict=True)
    ]
    *others, last = dict.fromkeys(words)
    return f"{', '.join(others)} and {last}" if others else last


def _within_bounds(declared: Field, low: float, high: float, basis: Literal["measured", "verified"]) -> Range:
    floor = next((bound for bound in (declared.above, declared.at_least) if bound is not None), -math.inf)
    ceiling = next((bound for bound in (declared.below, declared.at_most) if bound is not None), math.inf)
    return Range(max(low, floor), min(high, ceiling), basis)
