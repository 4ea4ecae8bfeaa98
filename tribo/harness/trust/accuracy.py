"""How far off each output is, by each method: against computed references, and against measurements."""

from __future__ import annotations

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from tribo.harness.records.record import Check, ModelInfo, RunRecord

# A relative error means nothing where the reference is hardly larger than its own accuracy.
_RESOLVED = 0.2
_ADDITIVE_KINDS = ("angle", "integer")


@dataclass(frozen=True)
class Worst:
    """The largest error: a fraction of the reference, or if `additive` a difference in coherent SI."""

    error: float
    additive: bool
    check: Check
    checks: int


@dataclass(frozen=True)
class Bias:
    """Computed against measured: the logarithm of their ratio, or if `additive` their difference.

    About 95 % of measurements should lie within `half_width` of the computed value less `mean`.
    """

    mean: float
    scatter: float
    half_width: float
    additive: bool
    checks: list[Check]
    rigs: list[str]

    def holds(self, check: Check) -> bool:
        return abs(_gap(check, self.additive) - self.mean) <= self.half_width


@dataclass(frozen=True)
class Accuracy:
    """`exact` is against closed forms and our separate programs, `others` against other authors' numbers."""

    output: str
    method: str
    kind: str
    unsafe: str | None
    exact: Worst | None
    others: Worst | None
    measured: Bias | None

    @property
    def flatters(self) -> bool:
        """Whether the bias is on the unsafe side, and more than the measurements' own uncertainty."""
        bias = self.measured
        if bias is None or all(check.agrees for check in bias.checks):
            return False
        return self.unsafe in ("either", "high" if bias.mean > 0 else "low")


def accuracies(record: RunRecord, model: ModelInfo) -> list[Accuracy]:
    """For each output and method that has a check against a value from outside the solver."""
    groups: dict[tuple[str, str], list[Check]] = defaultdict(list)
    for check in record.checks:
        if check.model == model.name and check.anchored and check.error is not None and check.points:
            groups[str(check.output), check.points[0].method].append(check)
    rigs, order, found = rigs_of(record), list(model.outputs), []
    for output, method in sorted(groups, key=lambda key: (order.index(key[0]), key[1])):
        checks, declared = groups[output, method], model.output(output)
        additive = is_additive(checks[0], model)
        found.append(
            Accuracy(
                output,
                method,
                checks[0].kind,
                declared.unsafe,
                worst((c for c in checks if c.origin in ("closed-form", "own-program")), additive),
                worst((c for c in checks if c.origin in ("published", "other-program")), additive),
                bias([c for c in checks if c.origin == "measurement"], rigs, additive),
            )
        )
    return found


def is_additive(check: Check, model: ModelInfo) -> bool:
    """Whether errors in this output are stated as differences. A temperature's are relative to its rise."""
    bare_temperature = check.kind == "temperature" and check.datum is None
    return model.output(str(check.output)).additive or check.kind in _ADDITIVE_KINDS or bare_temperature


def rigs_of(record: RunRecord) -> dict[str, str]:
    """Each page's rig. Datasets that name none are taken to share one if they share a citation."""
    return {page.name: page.source.rig or page.source.citation for page in record.pages if page.source}


def scale_of(check: Check, additive: bool) -> float | None:
    """What the check's error is divided by; None where it is too small for that."""
    if additive:
        return 1.0
    return check.size if check.reference_accuracy < _RESOLVED * check.size else None


def worst(checks: Iterable[Check], additive: bool) -> Worst | None:
    """Failures count. Discrepancies do not: which side is wrong there is not known, and they are findings."""
    errors = [
        ((check.error or 0.0) / scale, check)
        for check in checks
        if check.verdict != "discrepancy" and (scale := scale_of(check, additive))
    ]
    if not errors:
        return None
    error, check = max(errors, key=lambda pair: abs(pair[0]))
    return Worst(error, additive, check, len(errors))


def bias(checks: Sequence[Check], rigs: Mapping[str, str], additive: bool) -> Bias | None:
    """The bias and scatter, after McGrattan and Toman's for NIST's fire model, with each rig weighed alike.

    A few rigs say little of how the next will differ. So the variance between rigs counts one imagined rig
    more, which is as far from the others as the model is from the measurements.
    """
    from scipy.special import stdtrit

    readings = {(rigs.get(c.dataset, c.dataset), f"{c.expected:.6g}", f"{c.computed:.3g}"): c for c in checks}
    if not readings:
        return None
    additive = additive or not all(_ratio(check) > 0 for check in readings.values())
    gaps: dict[str, list[float]] = defaultdict(list)
    for (rig, *_), check in readings.items():
        gaps[rig].append(_gap(check, additive))
    means = {rig: statistics.fmean(values) for rig, values in gaps.items()}
    mean, count, rig_count = statistics.fmean(means.values()), len(readings), len(gaps)
    within = sum((gap - means[rig]) ** 2 for rig in gaps for gap in gaps[rig]) / max(count - rig_count, 1)
    # The stated uncertainty is taken as two standard deviations, and the scatter as no less than that.
    reading = statistics.fmean(
        (c.reference_accuracy / (2 if additive else 2 * c.size)) ** 2 for c in readings.values()
    )
    apart = sum((own - mean) ** 2 for own in means.values())
    scatter = math.sqrt(within + apart / rig_count)
    between = (apart + mean**2 + within) / rig_count
    spread = math.sqrt(max(within, reading) + between * (1 + 1 / rig_count))
    half_width = float(stdtrit(max(count - 1, 1), 0.975)) * spread
    return Bias(mean, scatter, half_width, additive, list(readings.values()), list(gaps))


def left_out(found: Bias, rigs: Mapping[str, str]) -> list[tuple[str, Bias, list[Check]]]:
    """For each rig, the bias from the others alone, and the rig's own checks to try its range on."""
    trials = []
    for rig in found.rigs if found.rigs[1:] else ():
        own = [check for check in found.checks if rigs.get(check.dataset, check.dataset) == rig]
        others = bias([check for check in found.checks if check not in own], rigs, found.additive)
        assert others is not None
        trials.append((rig, others, own))
    return trials


def _ratio(check: Check) -> float:
    datum = check.datum or 0.0
    return ((check.computed or 0.0) - datum) / ((check.expected or 0.0) - datum) if check.size else 0.0


def _gap(check: Check, additive: bool) -> float:
    return check.error or 0.0 if additive else math.log(_ratio(check))
