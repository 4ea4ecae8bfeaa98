"""How far off each output is, by each method: against computed references, and against measurements."""

from __future__ import annotations

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from tribo.harness.records.check import Check
from tribo.harness.records.record import ModelInfo, RunRecord
from tribo.units import display_unit, from_si, pretty
from tribo.units.kinds import difference_kind
from tribo.units.rounding import number, percent

_SIDES = {"gap": ("too thin", "too thick")}
_NEGLIGIBLE = 1e-5
# A relative error means nothing where the reference is hardly larger than its own accuracy.
_RESOLVED = 0.2
_ADDITIVE_KINDS = ("angle", "integer")


@dataclass(frozen=True)
class WorstError:
    """The largest error: a fraction of the reference, or if `additive` a difference in coherent SI."""

    error: float
    additive: bool
    check: Check
    checks: int

    def words(self, sign: str = "+") -> str:
        error = self.error if sign else abs(self.error)
        if self.additive:
            return difference_words(error, self.check.kind, sign)
        return f"< {percent(_NEGLIGIBLE)}" if abs(error) < _NEGLIGIBLE else percent(error, sign)


@dataclass(frozen=True)
class Bias:
    """Computed against measured: the logarithm of their ratio, or if `additive` their difference.

    About 95 % of measurements should lie within `half_width` of the computed value less `mean`.
    """

    mean: float
    scatter: float
    half_width: float
    additive: bool
    by_rig: dict[str, list[Check]]

    @property
    def checks(self) -> list[Check]:
        return [check for checks in self.by_rig.values() for check in checks]

    @property
    def rigs(self) -> list[str]:
        return list(self.by_rig)

    @property
    def rig_means(self) -> list[float]:
        return [statistics.fmean(_gap(c, self.additive) for c in found) for found in self.by_rig.values()]

    @property
    def words(self) -> str:
        """The bias, or its ends where the rigs disagree on its sign; and always the spread of the errors."""
        low, high, first = min(self.rig_means), max(self.rig_means), self.checks[0]
        means = (low, high) if low * high < 0 else (self.mean,)
        ends = [bias_words(mean, self.additive, first.kind) for mean in means]
        words = ("rise " if first.datum and not self.additive else "") + " to ".join(ends)
        if self.additive or first.kind == "temperature":
            errors = [check.error or 0.0 for check in self.checks]
            spread = [difference_words(end(errors), first.kind, "+") for end in (min, max)]
        else:
            spread = [percent(end(map(_ratio, self.checks)) - 1, "+") for end in (min, max)]
        return f"{words} ({'errors from ' + ' to '.join(spread) if self.checks[1:] else 'one reading'})"

    def holds(self, check: Check) -> bool:
        return abs(_gap(check, self.additive) - self.mean) <= self.half_width


@dataclass(frozen=True)
class Accuracy:
    """`exact` is against closed forms and our separate programs, `others` against other authors' numbers."""

    output: str
    method: str
    usual: bool  # whether the input `method` is at its default
    kind: str
    unsafe: str | None
    exact: WorstError | None
    others: WorstError | None
    measured: Bias | None
    drawn: WorstError | None = None  # against the reference solver

    @property
    def flatters(self) -> bool:
        """Whether it errs on the unsafe side on some rig, and misses some measurement."""
        bias = self.measured
        if bias is None or all(abs(check.error or 0.0) <= check.reference_accuracy for check in bias.checks):
            return False
        return any(self.unsafe in ("either", "high" if mean > 0 else "low") for mean in bias.rig_means)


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
                checks[0].inputs.get("method", model.default_method) == model.default_method,
                checks[0].kind,
                declared.unsafe,
                worst((c for c in checks if c.origin in ("closed-form", "own-program")), additive),
                worst((c for c in checks if c.origin in ("published", "other-program")), additive),
                bias(_readings(checks, rigs), additive),
                worst((c for c in checks if c.origin == "reference-solver"), additive),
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
    resolved = check.reference_accuracy < _RESOLVED * check.size or (check.verdict == "fail" and check.size)
    return check.size if resolved else None


def worst(checks: Iterable[Check], additive: bool) -> WorstError | None:
    """Failures count. Discrepancies do not: which side is wrong there is not known, and they are findings."""
    errors = [
        ((check.error or 0.0) / scale, check)
        for check in checks
        if check.verdict not in ("discrepancy", "not-checkable") and (scale := scale_of(check, additive))
    ]
    if not errors:
        return None
    error, check = max(errors, key=lambda pair: abs(pair[0]))
    return WorstError(error, additive, check, len(errors))


def bias(by_rig: Mapping[str, list[Check]], additive: bool) -> Bias | None:
    """The bias and scatter, much as NIST's validation guide for FDS gives them, with each rig weighed alike.

    A few rigs say little of how the next will differ. So the variance between rigs counts one imagined rig
    more, on which the model is exact.
    """
    checks = [check for found in by_rig.values() for check in found]
    if not checks:
        return None
    from scipy.special import stdtrit

    additive = additive or not all(_ratio(check) > 0 for check in checks)
    gaps = [[_gap(check, additive) for check in found] for found in by_rig.values()]
    means, rigs = [statistics.fmean(own) for own in gaps], len(gaps)
    mean, freedom = statistics.fmean(means), max(len(checks) - rigs, 1)
    within = (
        sum((gap - centre) ** 2 for own, centre in zip(gaps, means, strict=True) for gap in own) / freedom
    )
    apart = sum((centre - mean) ** 2 for centre in means)
    between = (apart + mean**2 * rigs / (rigs + 1) + within) / rigs
    # On one rig, 95 % lie within Student's range, or within the stated uncertainty if that is wider.
    stated = statistics.fmean(c.reference_accuracy / (1 if additive else c.size) for c in checks)
    on_one_rig = max(float(stdtrit(freedom, 0.975)) * math.sqrt(within), stated)
    # What is not known of a rig's inputs is not known of the bias either.
    inputs = statistics.fmean(
        2 * (c.validation.input if c.validation else 0) / (1 if additive else c.size) for c in checks
    )
    half_width = math.hypot(on_one_rig, 2 * math.sqrt(between * (1 + 1 / rigs)), inputs)
    return Bias(mean, math.sqrt(within + apart / rigs), half_width, additive, dict(by_rig))


def left_out(found: Bias) -> list[tuple[str, Bias, int, int]]:
    """For each rig: the others' bias, and how many of its readings their range holds, of how many."""
    trials = []
    for rig, own in found.by_rig.items():
        if others := bias({name: c for name, c in found.by_rig.items() if name != rig}, found.additive):
            trials.append((rig, others, sum(map(others.holds, own)), len(own)))
    return trials


def bias_words(mean: float, additive: bool, kind: str) -> str:
    """A bias, given as a difference or as the logarithm of a ratio.

    >>> bias_words(0.0953, False, "gap"), bias_words(-0.05236, True, "angle")
    ('10 % too thick', '3 deg too low')
    """
    size = difference_words(abs(mean), kind) if additive else percent(abs(math.expm1(mean)))
    return f"{size} {_SIDES.get(kind, ('too low', 'too high'))[mean > 0]}"


def error_words(check: Check, model: ModelInfo) -> str:
    """One check's error, such as "43 % too thick"."""
    if is_additive(check, model) or check.kind == "temperature" or _ratio(check) <= 0:
        return bias_words(check.error or 0.0, True, check.kind)
    return bias_words(_gap(check, False), False, check.kind)


def difference_words(size: float, kind: str, sign: str = "") -> str:
    unit = display_unit(difference_kind(kind), "si")
    value = from_si(size, difference_kind(kind), unit)
    text = f"< {_NEGLIGIBLE:.5f}" if 0 < abs(value) < _NEGLIGIBLE else number(value, 2, sign if value else "")
    return f"{text} {pretty(unit)}".strip()


def _readings(checks: Iterable[Check], rigs: Mapping[str, str]) -> dict[str, list[Check]]:
    """The measurements of each rig. One that stands in two datasets counts once."""
    found: dict[str, dict[str, Check]] = defaultdict(dict)
    for check in checks:
        if check.origin == "measurement":
            found[rigs.get(check.dataset, check.dataset)][f"{check.expected:.6g} {check.computed:.3g}"] = (
                check
            )
    return {rig: list(own.values()) for rig, own in found.items()}


def _ratio(check: Check) -> float:
    datum = check.datum or 0.0
    return ((check.computed or 0.0) - datum) / ((check.expected or 0.0) - datum) if check.size else 0.0


def _gap(check: Check, additive: bool) -> float:
    return check.error or 0.0 if additive else math.log(_ratio(check))
