"""The verdict on one limit: from the worst case, the solver's own range there, and the scatter."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from tribo.harness.trust.sizes import size_of
from tribo.harness.trust.standing import VOUCHED
from tribo.model import Model
from tribo.studies.assess.scatter import Scatter
from tribo.studies.assess.tolerances import OutputLimit
from tribo.studies.evidence import SolvedDesign
from tribo.studies.result_words import value_words
from tribo.units.rounding import percent

LimitOutcome = Literal["met", "undecided", "not-met"]
BEST_FIRST: tuple[LimitOutcome, ...] = ("met", "undecided", "not-met")


@dataclass(frozen=True)
class WorstCase:
    """The solve that comes nearest to breaking one side of a limit. `changes` are its inputs in the bands."""

    limit: OutputLimit
    changes: dict[str, Any]
    inputs: Any
    solved: SolvedDesign


@dataclass(frozen=True)
class LimitVerdict:
    """`margin` is by how much the worst case keeps the limit, in coherent SI; it is negative if it does not.

    `bears` is the model error, as a share of the output, that the margin would bear where none was measured.
    """

    outcome: LimitOutcome
    reason: str
    worst: WorstCase
    value: float
    margin: float
    bears: float | None = None
    probability: float = 1.0
    probability_error: float = 0.0  # one standard error


def verdict_on(model: Model, name: str, kind: str, worst: WorstCase, doubt: str) -> LimitVerdict:
    """`doubt` is why the worst case may not be the worst, if there is a reason."""
    limit, outputs, trust = worst.limit, worst.solved.outputs, worst.solved.trust
    value = outputs[name]
    margin = limit.side * (value - limit.value)

    def verdict(outcome: LimitOutcome, reason: str, bears: float | None = None) -> LimitVerdict:
        return LimitVerdict(outcome, reason, worst, value, margin, bears)

    if not limit.holds(value):
        return verdict("not-met", "The worst case breaks it.")
    if trust.standings[name] not in VOUCHED:
        why = trust.reasons[0] if trust.standing not in VOUCHED else " ".join(trust.reasons[1:2])
        return verdict(
            "undecided", f"At the worst case this output is {trust.standings[name]}. {why}".strip()
        )
    if doubt:
        return verdict("undecided", doubt)
    found = trust.outputs[name]
    low, high = trust._too_wide.get(name, (found.low, found.high))
    measured = found.basis == "measured" or name in trust._too_wide
    end = min(low, value) if limit.side > 0 else max(high, value)
    if not limit.holds(end):
        whose = "Measurements on such a machine" if measured else "With its numerical error, it"
        return verdict(
            "undecided", f"The worst case meets it. {whose} may reach {value_words(end, kind, digits=3)}."
        )
    if measured:
        return verdict("met", "It is met with the measured bias and scatter allowed for.")
    size = size_of(model, worst.inputs, outputs, name)
    bears = limit.side * (end - limit.value) / size if size else None
    of = " of the rise" if model.output_fields[name].datum else ""
    room = f" The margin would bear a model error of {percent(bears)}{of}." if bears is not None else ""
    words = f"other machines, the {model.output_fields[name].words}"
    room += "".join(f" {reason}" for reason in trust.reasons if words in reason)
    return verdict("met", f"No measurement is near, so only the numerical error is allowed for.{room}", bears)


def chance(scatter: Scatter, limits: Sequence[OutputLimit]) -> tuple[float, float]:
    """The probability of meeting the limits, and its standard error. A point with no answer meets none."""

    def share(shift: float) -> float:
        return float(
            np.mean(np.all([limit.holds(scatter.samples + shift * limit.side) for limit in limits], 0))
        )

    def binomial(part: float, count: int) -> float:
        return math.sqrt(max(part * (1 - part), 1 / count) / count)

    if not scatter.samples.size:
        return 0.0, 1.0
    met = share(0.0)
    if scatter.surrogate is None:
        return met, binomial(met, scatter.solved or scatter.samples.size)
    of_surrogate = (share(scatter.miss) - share(-scatter.miss)) / 2
    of_holes = binomial(scatter.unanswered, scatter.solved) if scatter.unanswered else 0.0
    return met * (1 - scatter.unanswered), math.hypot(
        binomial(met, scatter.samples.size), of_surrogate, of_holes
    )
