"""What a run record keeps of its test plan."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal

from tribo.files import sha256
from tribo.harness.records.scope import Span
from tribo.harness.records.solver_info import SolverInfo
from tribo.harness.records.stored import Stored

_DRAWN = "-drawn-cases"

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


class DrawnCase(Stored):
    """One design, with the reference solver's outputs and their estimated numerical errors.

    A "law" case is called in its turn, even if its design has been asked before. `sizes` are what each
    output's relative accuracy is of; `place` has the design's value of each range.
    """

    name: str
    role: Literal["random", "corner", "law"]
    inputs: dict[str, Any]
    expected: dict[str, float]
    errors: dict[str, float]
    sizes: dict[str, float]
    place: dict[str, Any] = {}


class DrawnLaw(Stored):
    """A relation between the answers to two cases. `of` is the input that changes, or the symmetry's name.

    Each output in `factors` should be that multiple of the first case's, or with "response", should change
    as the reference solver's does.
    """

    kind: Literal["repeat", "response", "symmetry"]
    of: str
    first: str
    second: str
    factors: dict[str, float]
    cause: str = ""  # the likely slip, if a symmetry breaks


class Drawn(Stored):
    """A scope's drawn cases. `ranges` are those that the scope left unsaid, as far as the cases reach.

    `redrawn` counts the random designs that were drawn again, by cause. `gaps` are what could not be drawn.
    """

    seed: int
    reference: SolverInfo
    has_grid: bool = True  # whether the expected values are from a finer grid than the default
    ranges: dict[str, Span] = {}
    redrawn: dict[str, int] = {}
    cases: list[DrawnCase] = []
    laws: list[DrawnLaw] = []
    gaps: list[str] = []

    def random(self, output: str | None = None) -> int:
        """How many cases were drawn at random; with `output`, how many of them give it."""
        return sum(c.role == "random" and (output is None or output in c.expected) for c in self.cases)


class PlanSummary(Stored):
    """`owed` is the digest of the ids of the checks that the plan listed.

    It is `earlier` for results that were made before cases were drawn, and are judged as they were then.
    """

    owed: str
    left_out: list[LeftOut] = []
    drawn: Drawn | None = None
    earlier: bool = False


def digest_of(ids: Iterable[str]) -> str:
    return sha256("\n".join(sorted(ids)))


def drawn_page(model: str) -> str:
    """The name of the page, and of the workbook's sheet, that holds a scope's drawn cases and laws."""
    return model + _DRAWN


def is_drawn(check_id: str) -> bool:
    return check_id.partition("/")[0].endswith(_DRAWN)
