"""What a run's checks cover: each output's sensitivity, each requirement's checks, and the envelope."""

from __future__ import annotations

import fnmatch
import math
import re
from collections import defaultdict
from dataclasses import dataclass
from operator import itemgetter
from typing import Literal

from tribo.harness.records.check import Check, Verdict, count
from tribo.harness.records.record import ModelInfo, Requirement, RunRecord

SEEDED = 0.01  # the error in any output that the checks should notice


@dataclass(frozen=True)
class Sensitivity:
    """The smallest relative error in an output, by the default method, that fails a check whichever its sign.

    It is None if none does. A temperature's is relative to its rise.
    """

    output: str
    threshold: float | None
    check: str
    why: str = ""  # why an error of `SEEDED` would go unnoticed, if it would


@dataclass(frozen=True)
class RequirementTrace:
    """A requirement, with its checks.

    `unshown` are the outputs that it speaks of and that none of its checks agrees on. `unmatched` are its
    patterns that should match a check of this run, and match none: misspelt, or of a dataset left out.
    """

    requirement: Requirement
    checks: list[Check]
    unshown: list[str]
    unmatched: list[str]

    @property
    def counts(self) -> dict[Verdict, int]:
        return count(self.checks)

    @property
    def status(self) -> Literal["met", "partly met", "partly checked", "not met", "failed", "gap"]:
        """Meeting an erratum's corrected value meets the requirement; a discrepancy does not."""
        counts = self.counts
        shown = not self.unshown or len(self.unshown) < len(self.requirement.outputs)
        agreeing = shown and any(check.agrees for check in self.checks)
        if counts["fail"]:
            return "failed"
        if counts["discrepancy"]:
            return "partly met" if agreeing else "not met"
        if not agreeing:
            return "gap"
        return "partly checked" if counts["not-checkable"] or self.unshown or self.unmatched else "met"


def evidence_for(record: RunRecord, model: ModelInfo) -> list[Check]:
    """The checks of a model and of those that it rests on."""
    return [check for check in record.checks if check.model in (model.name, *model.rests_on)]


def sensitivities(record: RunRecord, model: ModelInfo) -> list[Sensitivity]:
    """From the checks that hold an output itself against a value from outside the solver."""
    watching: dict[str | None, list[Check]] = defaultdict(list)
    for check in record.checks:
        if check.model == model.name and check.anchored and check.agrees and check.apart != "symmetry":
            watching[check.output] += [check] if check.computed != (check.datum or 0.0) else []
    found = []
    for output in record.scope.outputs if record.scope else model.outputs:
        checks = watching[output]
        usual = [c for c in checks if c.inputs.get("method", model.default_method) == model.default_method]
        threshold, tightest = _threshold(usual or checks) if checks else (None, None)
        why = model.unchecked.get(output, "") if record.solver.kind == "built-in" else ""
        if tightest is None:
            why = why or "No check holds it against a value from outside the solver."
        elif threshold is not None and threshold >= SEEDED:
            why = tightest.reason if record.scope else why or f"No reference is finer. {tightest.reason}"
        else:
            why = "" if usual else "It is checked only by methods other than the default."
        found.append(Sensitivity(output, threshold, tightest.id if tightest else "", why))
    return found


def _threshold(checks: list[Check]) -> tuple[float, Check]:
    def margin(check: Check, direction: int) -> tuple[float, Check]:
        size = (check.computed or 0.0) - (check.datum or 0.0)
        towards = direction * math.copysign(1, size)
        return ((check.tolerance or 0.0) - towards * (check.error or 0.0)) / abs(size), check

    least = (min((margin(check, side) for check in checks), key=itemgetter(0)) for side in (1, -1))
    return max(least, key=itemgetter(0))


def traces(record: RunRecord, model: ModelInfo) -> list[RequirementTrace]:
    """Each requirement, with the checks that its patterns match and that bear on the outputs it speaks of.

    A scope takes the place of tribo's own requirements, whose figures it does not ask. Those of them that
    only a built-in solver's insides can show are left out for any other.
    """
    checks = evidence_for(record, model)
    found = (_trace(requirement, checks, record, model) for requirement in model.requirements)
    return [trace for trace in found if _applies(trace, record, model)]


def pattern_of(text: str) -> re.Pattern[str]:
    """A requirement's pattern of check ids, in which only * is a wildcard."""
    return re.compile(fnmatch.translate(re.sub(r"[\[?]", r"[\g<0>]", text)))


def _trace(
    requirement: Requirement, checks: list[Check], record: RunRecord, model: ModelInfo
) -> RequirementTrace:
    built_in, wanted = record.solver.kind == "built-in", set(requirement.outputs)
    patterns = {text: pattern_of(text).pattern for text in requirement.checks}
    any_pattern = re.compile("|".join(patterns.values()) or "(?!)")
    matched = [check for check in checks if any_pattern.match(check.id)]
    # A check of the built-in solver's insides, or one that stopped, names no output.
    own = [
        c
        for c in matched
        if not wanted or not _outputs_of(c) or wanted & _outputs_of(c) or c.model != model.name
    ]
    inside = wanted if built_in else set()
    shown = {name for c in own if c.agrees and c.apart != "symmetry" for name in _outputs_of(c) or inside}
    unmatched = [text for text, regex in patterns.items() if not any(re.match(regex, c.id) for c in matched)]
    # A scope leaves checks out on purpose, and a whole run of an outside solver has none of our insides.
    excused = record.scope or (requirement.id in model.shipped and not built_in and not record.only)
    unshown = [name for name in requirement.outputs if name not in shown]
    return RequirementTrace(requirement, own, unshown, [] if excused else unmatched)


def _applies(trace: RequirementTrace, record: RunRecord, model: ModelInfo) -> bool:
    requirement = trace.requirement
    if requirement.id in model.shipped:
        insides_only = record.solver.kind != "built-in" and requirement.checks and not trace.checks
        return not record.scope and not insides_only
    if trace.checks or not record.scope:
        return True
    return bool(requirement.outputs) and set(requirement.outputs) <= record.scope.outputs.keys()


def _outputs_of(check: Check) -> set[str]:
    return {check.output} if check.output else set(check.uses)
