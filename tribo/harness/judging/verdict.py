"""From a computed and an expected value to a verdict."""

from __future__ import annotations

import math
import operator

from tribo.harness.records.check import Check

RELATIVE_DRIFT = 1e-6
TOO_COARSE = "the reference is too coarse to show the accuracy that the scope asks"
_PAST_PIN = "a known discrepancy here does not excuse an error of this size and sign"
_HOLDS = {"above": operator.gt, "at least": operator.ge, "below": operator.lt, "at most": operator.le}
_ROUND_OFF = 1e-12  # of the tolerance, so that a value on its very edge does not hang on the last bit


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
    verdict, note = "fail", check.note
    if built_in and check.pinned is not None and check.allowed is None:
        if not agrees and abs(computed - check.pinned) <= (check.pin_tolerance or 0.0):
            verdict, note = "discrepancy", ""
        else:
            note = "a known discrepancy has changed its size"
    elif agrees and check.too_coarse:
        verdict, note = "not-checkable", TOO_COARSE
    elif agrees:
        verdict = "erratum" if check.finding and check.pinned is None else "pass"
    elif check.released is not None and abs(computed - check.released) <= (check.allowed or 0.0):
        verdict, note = "discrepancy", ""  # the table differs from the reference solver too
    elif check.pinned is not None:
        verdict, note = ("discrepancy", "") if _no_worse(check, error) else ("fail", _PAST_PIN)
    return check.model_copy(
        update={
            "computed": computed,
            "error": error,
            "drift": _drift_limit(check, computed),
            "verdict": verdict,
            "note": note,
            "unanswered": False,
        }
    )


def _no_worse(check: Check, error: float) -> bool:
    """Whether a value lies between the reference and the pin, give or take the pin's own width.

    As near to a measurement on its other side is no worse. Beside a computed reference it is: the pin may be
    the right one.
    """
    assert check.pinned is not None and check.expected is not None
    known = check.pinned - check.expected
    same_side = error * known >= 0 or check.origin == "measurement"
    return same_side and abs(error) <= (abs(known) + (check.pin_tolerance or 0.0)) * (1 + _ROUND_OFF)


def failed(check: Check, note: str, stderr: str = "") -> Check:
    return check.model_copy(update={"verdict": "fail", "note": note, "stderr": stderr, "unanswered": False})


def not_checkable(check: Check, note: str, *, unanswered: bool = False) -> Check:
    return check.model_copy(update={"verdict": "not-checkable", "note": note, "unanswered": unanswered})


def _drift_limit(check: Check, computed: float) -> float:
    """A millionth of the value itself, so that it scales with each quantity.

    Values near zero are round-off, which another BLAS changes wholly: they get a ten-thousandth of their
    tolerance, and dimensionless residuals up to 1e-7.
    """
    assert check.expected is not None
    if check.drift is not None:
        return check.drift
    tolerance = check.unscoped_tolerance
    width = abs(check.expected) if tolerance is None else tolerance
    residual = check.kind == "number" and (check.expected == 0 or check.tolerance is None)
    return max(RELATIVE_DRIFT * abs(computed), 1e-4 * width, min(width, 1e-7) if residual else 0.0)
