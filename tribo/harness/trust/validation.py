"""What a rig says of a model's own error, in the manner of ASME V&V 20. Compliance with that is not claimed.

The error E of a comparison is the model's, plus the numerical, input and measurement errors. So the model's
lies within E ± 2u about 95 times in 100, where u combines their standard uncertainties.
"""

from __future__ import annotations

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tribo.harness.records.check import Check
from tribo.harness.records.record import ModelInfo
from tribo.harness.trust.accuracy import difference_words, is_additive
from tribo.units.rounding import percent

COVERAGE = 2.0  # standard uncertainties, for about 95 %


@dataclass(frozen=True)
class ModelError:
    """The mean over one dataset's rows, for one output and method: a share of the reading, or if `additive` a
    difference. `explanations` give, for an unknown input, the factor on it that fits best and the RMS error
    that would be left.
    """

    checks: list[Check]
    additive: bool
    mean: float
    uncertainty: float
    explanations: dict[str, tuple[float, float]]

    @property
    def bounds(self) -> tuple[float, float]:
        return self.mean - COVERAGE * self.uncertainty, self.mean + COVERAGE * self.uncertainty

    @property
    def resolved(self) -> bool:
        """Whether the rig can tell the model's error from none."""
        return abs(self.mean) > COVERAGE * self.uncertainty

    @property
    def rows_resolved(self) -> int:
        return sum(abs(v.error) > COVERAGE * v.combined for c in self.checks if (v := c.validation))

    def size(self, value: float, sign: str = "+") -> str:
        return difference_words(value, self.checks[0].kind, sign) if self.additive else percent(value, sign)


def model_errors(checks: Iterable[Check], model: ModelInfo) -> list[ModelError]:
    groups: dict[tuple[str, str, str], list[Check]] = defaultdict(list)
    for check in checks:
        if check.validation and check.model == model.name and check.points:
            groups[check.dataset, str(check.output), check.points[0].method].append(check)
    return [_model_error(found, model) for found in groups.values()]


def _model_error(checks: list[Check], model: ModelInfo) -> ModelError:
    """What all rows share, their common inputs and the grid, does not shrink with their number."""
    additive = (
        is_additive(checks[0], model) or checks[0].kind == "temperature" or not all(c.size for c in checks)
    )
    scales = [1.0 if additive else check.size for check in checks]
    parts = [check.validation for check in checks if check.validation]

    def mean(values: Iterable[float]) -> float:
        return statistics.fmean(value / scale for value, scale in zip(values, scales, strict=True))

    names = {name for check in checks for name in check.shared_inputs}
    shared = [mean(check.shared_inputs.get(name, 0.0) for check in checks) for name in names]
    own = (
        max(part.input**2 - sum(u**2 for u in check.shared_inputs.values()), 0.0) + part.measurement**2
        for check, part in zip(checks, parts, strict=True)
    )
    independent = math.sqrt(sum(square / scale**2 for square, scale in zip(own, scales, strict=True))) / len(
        checks
    )
    errors = [part.error / scale for part, scale in zip(parts, scales, strict=True)]
    explanations = {
        name: _best_factor(errors, [c.unknown_inputs[name] / s for c, s in zip(checks, scales, strict=True)])
        for name in checks[0].unknown_inputs
        if all(check.unknown_inputs.get(name) for check in checks)
    }
    uncertainty = math.hypot(independent, mean(part.numerical for part in parts), *shared)
    return ModelError(checks, additive, statistics.fmean(errors), uncertainty, explanations)


def _best_factor(errors: Sequence[float], slopes: Sequence[float]) -> tuple[float, float]:
    """By least squares, to first order in the input's logarithm."""
    shift = -sum(e * s for e, s in zip(errors, slopes, strict=True)) / sum(s * s for s in slopes)
    left = math.sqrt(statistics.fmean((e + shift * s) ** 2 for e, s in zip(errors, slopes, strict=True)))
    return math.exp(max(-20, min(shift, 20))), left
