"""From a computed and an expected value to a verdict."""

from __future__ import annotations

import math
import operator
from dataclasses import dataclass
from typing import Any

from tribo.harness.records.record import Check

RELATIVE_DRIFT = 1e-6
_HOLDS = {"above": operator.gt, "at least": operator.ge, "below": operator.lt, "at most": operator.le}
_ROUND_OFF = 1e-12  # of the tolerance, so that a value on its very edge does not hang on the last bit


@dataclass(frozen=True)
class Tolerance:
    """The larger of `absolute` (coherent SI) and `relative` times the expected value. There is no default."""

    reason: str
    relative: float | None = None
    absolute: float | None = None

    def __post_init__(self) -> None:
        if not self.reason.strip() or (self.relative is None and self.absolute is None):
            raise ValueError("a tolerance needs a size and a reason")

    def width(self, expected: float) -> float:
        return max(self.absolute or 0.0, (self.relative or 0.0) * abs(expected))


@dataclass(frozen=True)
class Erratum:
    """The source's own value, shown wrong by `evidence`; the check's expected value is the corrected one."""

    printed: float | None
    evidence: str


@dataclass(frozen=True)
class Discrepancy:
    """A known disagreement. The computed value must stay `within` (absolute) of `pinned`."""

    pinned: float
    within: float
    reason: str


def judge(check: Check, computed: float, *, built_in: bool) -> Check:
    """Fill in the computed value, error, drift limit and verdict of a check that has its expectation."""
    assert check.expected is not None
    if not math.isfinite(computed) or not math.isfinite(computed - check.expected):
        return failed(check, f"the result is {computed}")
    error = computed - check.expected
    if check.relation == "within":
        agrees = abs(error) <= (check.tolerance or 0.0) * (1 + _ROUND_OFF)
    else:
        agrees = _HOLDS[check.relation](computed, check.expected)
    update: dict[str, Any] = {"computed": computed, "error": error, "drift": _drift_limit(check, computed)}
    if check.pinned is None or (agrees and not built_in):
        is_erratum = bool(check.finding) and check.pinned is None
        update["verdict"] = ("erratum" if is_erratum else "pass") if agrees else "fail"
    else:
        # The pin is our solver's value. Another sound solver shares the disagreement, but not our digits.
        width = max(check.pin_tolerance or 0.0, 0.0 if built_in else check.tolerance or 0.0)
        held = abs(computed - check.pinned) <= width and not agrees
        update |= {"verdict": "discrepancy" if held else "fail", "pin_tolerance": width}
        update["note"] = "" if held else "a known discrepancy has changed its size"
    return check.model_copy(update=update)


def failed(check: Check, note: str, stderr: str = "") -> Check:
    return check.model_copy(update={"verdict": "fail", "note": note, "stderr": stderr})


def not_checkable(check: Check, note: str) -> Check:
    return check.model_copy(update={"verdict": "not-checkable", "note": note})


def _drift_limit(check: Check, computed: float) -> float:
    """A millionth of the value itself, so that it scales with each quantity.

    Values near zero are round-off, which another BLAS changes wholly: they get a ten-thousandth of their
    tolerance, and dimensionless residuals up to 1e-7.
    """
    assert check.expected is not None
    if check.drift is not None:
        return check.drift
    width = abs(check.expected) if check.tolerance is None else check.tolerance
    residual = check.kind == "number" and (check.expected == 0 or check.tolerance is None)
    return max(RELATIVE_DRIFT * abs(computed), 1e-4 * width, min(width, 1e-7) if residual else 0.0)
