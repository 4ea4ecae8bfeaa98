"""What a run's checks cover: each output's sensitivity, each requirement's checks, and the envelope."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from tribo.harness.records.record import EVIDENCE, Check, ModelInfo, Requirement, RunRecord, Verdict, count
from tribo.harness.trust.envelope import UNANCHORED, Envelope


@dataclass(frozen=True)
class Sensitivity:
    """The smallest relative error in an output that fails a check whichever its sign; None if none does."""

    output: str
    threshold: float | None
    check: str
    by_method: dict[str, float]


@dataclass(frozen=True)
class Trace:
    requirement: Requirement
    checks: list[Check]

    @property
    def counts(self) -> dict[Verdict, int]:
        return count(self.checks)

    @property
    def status(self) -> Literal["met", "partly met", "partly checked", "not met", "failed", "gap"]:
        """Meeting an erratum's corrected value meets the requirement; a discrepancy does not."""
        counts = self.counts
        agreeing = counts["pass"] + counts["erratum"]
        if counts["fail"]:
            return "failed"
        if counts["discrepancy"]:
            return "partly met" if agreeing else "not met"
        if not agreeing:
            return "gap"
        return "partly checked" if counts["not-checkable"] else "met"


def evidence_for(record: RunRecord, model: ModelInfo) -> list[Check]:
    """The checks of a model and of those that it rests on."""
    return [check for check in record.checks if check.model in (model.name, *model.rests_on)]


def sensitivities(record: RunRecord, model: ModelInfo) -> list[Sensitivity]:
    """From the checks that hold an output itself against a value from outside the solver."""
    watching: dict[str | None, list[Check]] = defaultdict(list)
    for check in record.checks:
        anchored = check.evidence not in UNANCHORED and not check.circular
        if check.model == model.name and anchored and check.verdict in ("pass", "erratum") and check.computed:
            watching[check.output].append(check)
    found = []
    for output in model.outputs:
        checks = watching[output]
        threshold, name = _threshold(checks) if checks else (None, "")
        methods = sorted({check.points[0].method for check in checks})
        by_method = {m: _threshold([c for c in checks if c.points[0].method == m])[0] for m in methods}
        found.append(Sensitivity(output, threshold, name, by_method))
    return found


def _threshold(checks: list[Check]) -> tuple[float, str]:
    def margin(check: Check, direction: int) -> tuple[float, str]:
        assert check.computed and check.error is not None
        towards = direction * math.copysign(1, check.computed)
        return ((check.tolerance or 0.0) - towards * check.error) / abs(check.computed), check.id

    return max(min(margin(check, direction) for check in checks) for direction in (1, -1))


def traces(record: RunRecord, model: ModelInfo) -> list[Trace]:
    """Each requirement with the checks that its patterns match."""
    checks = evidence_for(record, model)
    found = []
    for requirement in model.requirements:
        pattern = re.compile("|".join(re.escape(text).replace(r"\*", ".*") for text in requirement.checks))
        found.append(Trace(requirement, [check for check in checks if pattern.fullmatch(check.id)]))
    return found


def envelope(checks: Iterable[Check], model: str) -> Envelope:
    """The range of each group over the passing checks, by method and kind of evidence."""
    ranges: Envelope = {}
    passing = (c for c in checks if c.model == model and c.verdict == "pass" and not c.circular)
    for check in sorted(passing, key=lambda check: EVIDENCE.index(check.evidence)):
        for point in check.points:
            groups = ranges.setdefault(point.method, {}).setdefault(check.evidence, {})
            for name, exact in point.groups.items():
                value = float(f"{exact:.6g}")
                low, high = groups.get(name, (value, value))
                groups[name] = [min(low, value), max(high, value)]
    return dict(sorted(ranges.items()))
