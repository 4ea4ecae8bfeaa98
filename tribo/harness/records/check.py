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
# Why a check shows little, and so is counted apart from the evidence; empty for all others.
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
    """One comparison of a computed value with its expected one. All of its values are floats in coherent SI.

    Attributes:
        id: ``dataset/row/column``, or ``suite/case/name``.
        dataset, section, name: The three parts of that. `section` is the column or the case.
        model, inputs, key_values: The model's name, the design, and the row's keys as they are printed.
        verdict: "pass", "fail", "erratum", "discrepancy" or "not-checkable".
        note, stderr, unanswered: Why it failed or was not checked, the solver's last words, and whether the
            solver left it unanswered.
        output, uses: The output that `computed` is; or, where it is worked out from outputs, those.
        kind, unit: The kind of quantity, and the unit of the values here.
        expected, relation: The reference value, with "within"; or a bound, with "above", "at least", "below"
            or "at most".
        computed, error: The solver's value, and that less the expected one.
        tolerance, reason: The largest error that passes, and why.
        evidence, origin: The kind of reference, and whose it is.
        apart, circular: Why it is not counted as evidence: a zero by "symmetry", an "identity", a "repeat"
            of another check; or, in words, how the solver's constants came from it.
        as_printed, shown_in, uncertainty: The source's own digits, unit, and uncertainty at 95 %.
        printed, finding: An erratum's wrong value; and the evidence for that, or a discrepancy's account.
        pinned, pin_tolerance: The computed value at which a discrepancy was accepted, and its band.
        released: The built-in solver's value in this release, where the reference is another author's.
        drift: How far `computed` may move from a baseline.
        allowed, own_tolerance: Under a scope, its accuracy here, and the tolerance that this replaced.
        past_end: Whether it lies just outside the scope's range, and is asked to show that range's end.
        unsafe, datum, least_size: The unsafe direction of error; what a temperature rises from; and the
            least size that a relative error is of, for a coefficient near its zero.
        points, reach: Each design's method and groups; and, for a property, each input's tried range.
        validation: For a measurement, its error beside its standard uncertainties.
        shared_inputs, unknown_inputs: The change in `computed` for one standard uncertainty of each input
            that all rows share, and for each unit of the logarithm of an input that the source omits.

    Example:
        >>> import tribo
        >>> check = tribo.validate(only="oil-table").checks[0]
        >>> check.verdict, check.unit, abs(check.error) <= check.tolerance
        ('pass', 'Pa*s', True)
    """

    id: str
    dataset: str
    model: str
    evidence: Evidence
    verdict: Verdict
    origin: Origin = "self"
    apart: Apart = ""
    section: str = ""
    name: str = ""
    key_values: list[str] = []
    inputs: dict[str, Any] = {}
    output: str | None = None
    kind: str = "number"
    unit: str = ""
    shown_in: str | None = None
    as_printed: str | None = None
    expected: float | None = None
    printed: float | None = None
    computed: float | None = None
    error: float | None = None
    relation: Relation = "within"
    tolerance: float | None = None
    uncertainty: float | None = None
    reason: str = ""
    pinned: float | None = None
    pin_tolerance: float | None = None
    drift: float | None = None
    circular: str = ""
    finding: str = ""
    note: str = ""
    stderr: str = ""
    points: list[Point] = []
    uses: list[str] = []
    unsafe: Unsafe | None = None
    datum: float | None = None
    unanswered: bool = False
    allowed: float | None = None
    own_tolerance: float | None = None
    least_size: float | None = None
    released: float | None = None
    reach: dict[str, tuple[float, float]] = {}
    validation: Validation | None = None
    shared_inputs: dict[str, float] = {}
    unknown_inputs: dict[str, float] = {}
    past_end: bool = False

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
    def unscoped_tolerance(self) -> float | None:
        """The dataset's or the suite's tolerance, whether or not a scope has replaced it."""
        return self.tolerance if self.own_tolerance is None else self.own_tolerance

    @property
    def reference_accuracy(self) -> float:
        """How far the expected value may itself be off."""
        return (self.unscoped_tolerance if self.uncertainty is None else self.uncertainty) or 0.0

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
