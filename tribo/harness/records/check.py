"""One check of a run record, and what a list of them amounts to. Values are coherent SI."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, get_args

from pydantic import model_validator

from tribo.harness.records.stored import Stored
from tribo.model import Model
from tribo.model.fields import Unsafe

Evidence = Literal["reproduction", "exact", "manufactured", "independent", "experiment", "property", "claim"]
Origin = Literal[
    "measurement", "published", "other-program", "closed-form", "own-program", "property", "self",
    "reference-solver",
]  # fmt: skip
Apart = Literal["", "symmetry", "identity", "repeat"]
Verdict = Literal["pass", "fail", "erratum", "discrepancy", "not-checkable"]
Relation = Literal["within", "above", "at least", "below", "at most"]
EVIDENCE: tuple[Evidence, ...] = get_args(Evidence)
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
ORIGINS: tuple[Origin, ...] = get_args(Origin)
# Where a check does not say whose its expected value is.
USUAL_ORIGIN: dict[Evidence, Origin] = {
    "reproduction": "published",
    "exact": "closed-form",
    "manufactured": "closed-form",
    "independent": "own-program",
    "experiment": "measurement",
    "property": "property",
    "claim": "property",
}
# A property holds for a solver whose every number is wrong, and a solver's own values show nothing new.
UNANCHORED: tuple[Origin, ...] = ("property", "self")
NEXT = "; next, "  # in a gap, between what is missing and the step to take
WHOLE_CASE = ("all", "the rest", "stopped", "every case", "the other cases")
_DECLINED = ("the solver does not offer", "the file has no such column")  # as format 1 says it


class Point(Stored):
    """Where a check stands in a model's design space."""

    method: str
    groups: dict[str, float]
    options: list[str] = []
    like: dict[str, float] | None = None  # for a measurement: what a machine must share with this rig

    @classmethod
    def of(cls, model: Model, inputs: Any, outputs: Mapping[str, float]) -> Point:
        groups = model.groups_at(inputs, outputs)
        return cls(method=model.method(inputs), groups=groups, options=model.options_of(inputs, groups))


class Validation(Stored):
    """A comparison with a measurement, in the manner of ASME V&V 20.

    `error` is computed less measured. The others are standard uncertainties, and `combined` is their root sum
    of squares. None of them is ever added to a tolerance.
    """

    error: float
    numerical: float
    input: float
    measurement: float
    combined: float


class Check(Stored):
    """One comparison. Its numbers are plain, and in coherent SI.

    Attributes:
        id: ``dataset/row/column``, or ``suite/case/name``.
        verdict: "pass", "fail", "erratum", "discrepancy" or "not-checkable".
        expected: The reference; the corrected value where `printed` is an erratum; or a bound.
        computed, error, tolerance: The solver's value, that less the expected one, and how much is allowed.
        origin: Whose the expected value is.
    """

    id: str
    dataset: str
    model: str
    evidence: Evidence
    verdict: Verdict
    origin: Origin = "self"  # whose the expected value is
    apart: Apart = ""  # why it is not counted as evidence
    section: str = ""  # the dataset's column, or the suite's case
    name: str = ""  # the row's keys, or the check's name in its case
    key_values: list[str] = []
    inputs: dict[str, Any] = {}
    output: str | None = None  # set only where `computed` is that output, as the solver gave it
    kind: str = "number"
    unit: str = ""  # of the values here
    shown_in: str | None = None  # the source's own unit
    as_printed: str | None = None
    expected: float | None = None
    printed: float | None = None
    computed: float | None = None
    error: float | None = None
    relation: Relation = "within"
    tolerance: float | None = None
    uncertainty: float | None = None
    reason: str = ""  # for the tolerance
    pinned: float | None = None
    pin_tolerance: float | None = None
    drift: float | None = None  # how far `computed` may move from a baseline
    circular: str = ""
    finding: str = ""  # the evidence for an erratum, or the account of a discrepancy
    note: str = ""  # why it failed, or could not be checked
    stderr: str = ""
    points: list[Point] = []
    uses: list[str] = []  # the outputs behind a `computed` that is not itself one
    unsafe: Unsafe | None = None  # as the output is declared
    datum: float | None = None  # what a temperature rises from
    unanswered: bool = False  # not checkable, as the solver declined it
    allowed: float | None = None  # the scope's accuracy here
    own_tolerance: float | None = None  # the reference's, where the scope's has taken its place
    least_size: float | None = None  # of an output near its zero, which is judged beside its matrix
    released: float | None = None  # the built-in solver's value in this release, beside another author's
    reach: dict[str, tuple[float, float]] = {}  # for a law that held: how far it took each input
    validation: Validation | None = None
    shared_inputs: dict[str, float] = {}  # what one standard uncertainty of each input of all rows does to it
    unknown_inputs: dict[str, float] = {}  # its change for each unit of the logarithm of an unstated input
    past_end: bool = False  # it lies outside the scope's range, and is asked to show that range's end

    @property
    def stands_for_a_case(self) -> bool:
        """Formats 1 and 2 kept one check in place of all those that a case had left unanswered."""
        return self.computed is None and self.id.rpartition("/")[2] in WHOLE_CASE

    @property
    def anchored(self) -> bool:
        """Whether it holds an output itself against a value from outside the solver."""
        return bool(self.output) and self.origin not in UNANCHORED and not self.circular

    @property
    def agrees(self) -> bool:
        return self.verdict in ("pass", "erratum")

    @property
    def size(self) -> float:
        """What a relative error is relative to: the expected value, or a temperature's rise."""
        return max(abs((self.expected or 0.0) - (self.datum or 0.0)), self.least_size or 0.0)

    @property
    def reference_accuracy(self) -> float:
        """How far the expected value may itself be off."""
        own = self.tolerance if self.own_tolerance is None else self.own_tolerance
        return (own if self.uncertainty is None else self.uncertainty) or 0.0

    @property
    def too_coarse(self) -> bool:
        """Whether the reference cannot show the accuracy that the scope asks."""
        return self.allowed is not None and self.reference_accuracy > self.allowed * (1 + 1e-9)

    @property
    def errs_unsafely(self) -> bool:
        """Whether it misses its reference on the side that flatters a design."""
        if self.verdict not in ("fail", "discrepancy") or not self.error:
            return False
        return self.unsafe in ("either", "high" if self.error > 0 else "low")

    @model_validator(mode="before")
    @classmethod
    def _with_origin(cls, given: Any) -> Any:
        if isinstance(given, dict) and not given.get("origin"):
            usual = "self" if given.get("circular") else USUAL_ORIGIN.get(given.get("evidence"), "self")  # type: ignore[arg-type]
            declined = given.get("verdict") == "not-checkable" and str(given.get("note")).startswith(
                _DECLINED
            )
            return {"unanswered": declined} | given | {"origin": usual}
        return given


def count(checks: Iterable[Check]) -> dict[Verdict, int]:
    found = Counter(check.verdict for check in checks)
    return {verdict: found[verdict] for verdict in VERDICTS}


def problems(checks: Sequence[Check]) -> list[str]:
    """Why these checks do not support a solver, whatever a baseline says."""
    counts = count(checks)
    if counts["fail"]:
        return [f"{counts['fail']} {'check' if counts['fail'] == 1 else 'checks'} failed"]
    return [] if any(c.agrees or c.computed is not None for c in checks) else ["nothing was checked"]


def unanswered(checks: Sequence[Check]) -> list[str]:
    """What the solver declined: the outputs that it never gave, and the cases that it left of the others."""
    left = [check for check in checks if check.unanswered]
    given = {name for c in checks if c.computed is not None for name in (c.output, *c.uses)}
    never = dict.fromkeys(check.output for check in left if check.output and check.output not in given)
    cases = Counter(check.dataset for check in left if check.output not in never)
    found = [f"no value of {', '.join(never)}"] if never else []
    if cases:
        found.append("no answer to checks of " + ", ".join(f"{name} ({n})" for name, n in cases.items()))
    return found
