"""Findings: the checks that did not pass, grouped by their cause."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from tribo.files import sha256
from tribo.harness.records.record import VERDICTS, Check, Verdict


@dataclass(frozen=True)
class Finding:
    """The checks of one page that share a verdict other than pass, and its explanation."""

    dataset: str
    verdict: Verdict
    text: str
    checks: list[Check]

    @property
    def id(self) -> str:
        """It changes with the finding, so that an old acknowledgement cannot cover a new one."""
        return sha256("\n".join([self.verdict, self.text, *(check.id for check in self.checks)]))[:6]


def findings(checks: Iterable[Check]) -> list[Finding]:
    """Failures first."""
    groups: dict[tuple[str, Verdict, str], Finding] = {}
    for check in checks:
        if check.verdict != "pass":
            text = check.note if check.verdict in ("fail", "not-checkable") else check.finding
            key = (check.dataset, check.verdict, text or "Outside the tolerance.")
            groups.setdefault(key, Finding(*key, [])).checks.append(check)
    return sorted(groups.values(), key=lambda finding: VERDICTS.index(finding.verdict))
