"""What a run record keeps of its test plan."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

from tribo.files import sha256
from tribo.harness.records.stored import Stored

Omission = Literal[
    "outside-range", "other-output", "not-independent", "source-lacks", "not-named", "built-in-only",
    "needs-live-solver", "newer",
]  # fmt: skip
OMISSIONS: dict[Omission, str] = {
    "outside-range": "they lie outside the scope's range",
    "other-output": "they are of outputs that the scope does not name",
    "not-independent": "they hold no output against an independent value",
    "source-lacks": "their source omits what they need",
    "not-named": "--only does not name them",
    "built-in-only": "they look inside tribo's own solver",
    "needs-live-solver": "a table of results cannot answer them",
    "newer": "they are newer than these results",
}


class LeftOut(Stored):
    """Checks of one page that the plan does not ask. A case that needs code counts as one."""

    page: str
    reason: Omission
    checks: int


class PlanSummary(Stored):
    """`owed` is the digest of the ids of the checks that the plan listed."""

    owed: str
    left_out: list[LeftOut] = []


def digest_of(ids: Iterable[str]) -> str:
    return sha256("\n".join(sorted(ids)))
