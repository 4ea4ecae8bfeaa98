"""Findings: the checks that did not pass, grouped by their cause."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from tribo.files import sha256
from tribo.harness.records.check import Check, Verdict
from tribo.units import display_unit, from_si, pretty
from tribo.units.kinds import difference_kind
from tribo.units.rounding import number

_GRAVITY: tuple[Verdict, ...] = ("fail", "discrepancy", "not-checkable", "erratum")
# Kinds of quantity whose error is stated as a difference, and not in per cent.
DIFFERENCE_KINDS = ("angle", "integer", "temperature", "temperature_difference")


@dataclass(frozen=True)
class Finding:
    """The checks of one page that share a verdict other than pass, and its explanation."""

    dataset: str
    verdict: Verdict
    cause: str
    checks: list[Check]

    @property
    def unsafe(self) -> bool:
        """Whether the solver errs here on the side that flatters a design."""
        return any(check.errs_unsafely for check in self.checks)

    @property
    def size(self) -> str:
        """The solver's own errors, such as ``kyy +4.1 to +12 %``."""
        errors: dict[tuple[str, str], list[float]] = {}
        for check in self._sized:
            value, unit = _error_of(check)
            errors.setdefault(((check.output or check.section).replace("_", " "), unit), []).append(value)
        parts = []
        for (name, unit), found in errors.items():
            ends = dict.fromkeys(number(end(found), 2, "+") for end in (min, max))
            parts.append(f"{name} {' to '.join(ends)} {unit}".strip())
        return "; ".join(parts)

    @property
    def weight(self) -> float:
        """What it means for a design: its largest relative error, and tenfold if a rig showed it."""
        sizes = (
            abs(c.error or 0.0) / c.size * (10 if c.origin == "measurement" else 1)
            for c in self._sized
            if c.size
        )
        return max(sizes, default=0.0)

    @property
    def text(self) -> str:
        """The size, and then the cause."""
        side = ", on the unsafe side" if self.unsafe else ""
        return f"Error: {self.size}{side}. {self.cause}" if self.size else self.cause

    @property
    def id(self) -> str:
        """It changes with the finding and with its size, so that an old acknowledgement covers no new one."""
        sizes = (f"{check.error:.3g}" for check in self._sized)
        return sha256("\n".join([self.verdict, self.cause, *(check.id for check in self.checks), *sizes]))[:6]

    @property
    def _sized(self) -> list[Check]:
        sized = self.verdict in ("fail", "discrepancy")
        return [check for check in self.checks if sized and check.error and check.relation == "within"]


def _error_of(check: Check) -> tuple[float, str]:
    """A check's error as people state it, and its unit: per cent, but for angles, temperatures and zeros."""
    if check.size and check.kind not in DIFFERENCE_KINDS:
        return 100 * (check.error or 0.0) / check.size, "%"
    unit = display_unit(difference_kind(check.kind), "si")
    return from_si(check.error or 0.0, difference_kind(check.kind), unit), pretty(unit)


def findings(checks: Iterable[Check]) -> list[Finding]:
    """Failures and unsafe errors first, the weightiest of each leading; the sources' misprints last."""
    groups: dict[tuple[str, Verdict, str, str | None], Finding] = {}
    for check in checks:
        if check.verdict != "pass":
            cause = check.note if check.verdict in ("fail", "not-checkable") else check.finding
            key = (check.dataset, check.verdict, cause or _unexplained(check))
            groups.setdefault((*key, None if cause else check.output), Finding(*key, [])).checks.append(check)
    return sorted(
        groups.values(),
        key=lambda found: (
            found.verdict != "fail",
            not found.unsafe,
            _GRAVITY.index(found.verdict),
            -found.weight,
        ),
    )


def _unexplained(check: Check) -> str:
    if check.verdict == "discrepancy":
        return "Outside the tolerance, but no further than the known disagreement with this reference."
    return "Outside the tolerance."
