"""Counting evidence by whose it is, with the checks that show little set apart."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from tribo.harness.records.check import ORIGINS, Check

APART = ("symmetry", "identity", "repeat")
_ZERO = 1e-6  # of the tolerance: a reference program's round-off


def mark_weak(checks: Sequence[Check]) -> list[Check]:
    """Mark the outputs that are zero by symmetry, and each reference value after its first use."""
    seen, marked = set(), []
    for check in checks:
        if check.output and check.expected is not None and not check.apart:
            key = (check.model, check.output, f"{check.expected:.9g}", _design(check))
            if check.kind != "integer" and abs(check.expected) <= _ZERO * check.reference_accuracy:
                check = check.model_copy(update={"apart": "symmetry"})
            elif key in seen:
                check = check.model_copy(update={"apart": "repeat"})
            seen.add(key)
        marked.append(check)
    return marked


def _design(check: Check) -> str:
    """What tells apart two uses of one value. Many digits are not the same by chance."""
    digits = (check.as_printed or f"{check.expected:.9g}").lower().partition("e")[0]
    if len(digits.replace(".", "").strip("+-0")) > 4:
        return ""
    return repr(sorted((name, value) for name, value in check.inputs.items() if isinstance(value, float)))


def by_origin(checks: Iterable[Check]) -> dict[str, tuple[int, int]]:
    """The checks that pass, and all that were compared, for each origin and each kind that is set apart."""
    passed: Counter[str] = Counter()
    compared: Counter[str] = Counter()
    for check in checks:
        if check.verdict != "not-checkable":
            compared[check.apart or check.origin] += 1
            passed[check.apart or check.origin] += check.verdict == "pass"
    return {name: (passed[name], compared[name]) for name in (*ORIGINS, *APART) if compared[name]}
