"""The run record: the only thing that reports, baselines and sign-offs read. Values are coherent SI."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, Literal, get_args

from pydantic import model_validator

from tribo.door import Model, Table
from tribo.door.fields import Unsafe
from tribo.figures import Figure
from tribo.files import PathLike, sha256
from tribo.harness.records.scope import Scope
from tribo.harness.records.stored import Stored, Text, load_json

Evidence = Literal["reproduction", "exact", "manufactured", "independent", "experiment", "property", "claim"]
Origin = Literal[
    "measurement", "published", "other-program", "closed-form", "own-program", "property", "self"
]  # fmt: skip
Apart = Literal["", "symmetry", "identity", "repeat"]
Verdict = Literal["pass", "fail", "erratum", "discrepancy", "not-checkable"]
RunOutcome = Literal["passed", "incomplete", "failed"]
Relation = Literal["within", "above", "at least", "below", "at most"]
EVIDENCE: tuple[Evidence, ...] = get_args(Evidence)
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
ORIGINS: tuple[Origin, ...] = get_args(Origin)
BUILT_IN = "built-in"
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
_DECLINED = ("the solver does not offer", "the file has no such column")  # as format 1 says it


class Point(Stored):
    """Where a check stands in a model's design space."""

    method: str
    groups: dict[str, float]


class Check(Stored):
    """One comparison. `expected` is the corrected value where `printed` is an erratum, or else a bound."""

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
        return abs((self.expected or 0.0) - (self.datum or 0.0))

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


class Source(Stored):
    citation: Text
    table: str = ""
    obtained: Text
    second_hand: bool = False
    rig: str = ""  # names the rig, where several datasets hold measurements from one


class Correction(Stored):
    """An error in a source, with the evidence for its correction."""

    title: str
    printed: str
    corrected: str
    evidence: Text


class Inference(Stored):
    """An input that the source leaves out."""

    name: str
    value: str
    evidence: Text


class Section(Stored):
    """A column of a dataset, or a case of a suite. Only a case, which is our own code, has Markdown."""

    name: str
    title: str
    markdown: str = ""
    is_column: bool = False
    figures: list[Figure] = []
    tables: list[Table] = []


class Page(Stored):
    """A dataset, a suite, or both of one name."""

    name: str
    title: str
    model: str
    description: str = ""
    markdown: str = ""
    source: Source | None = None
    equations: list[str] = []
    key_headings: list[str] = []
    inputs: dict[str, str] = {}
    listing: dict[str, list[str]] = {}  # the table itself, where it has no result column
    errata: list[Correction] = []
    inferred: list[Inference] = []
    sections: list[Section] = []
    figures: list[Figure] = []
    warnings: list[str] = []  # about the reading of its table
    data: dict[str, str] = {}  # hash of each data file
    tolerances: str = ""  # hash of the dataset's tolerances and pins
    code: dict[str, str] = {}  # hash of each file of the suite's code, which holds its tolerances
    # An outside solver's outputs, or its state, at each call of the suite, so that they can be judged again.
    answers: dict[str, dict[str, float] | str] = {}


class Requirement(Stored):
    """`checks` are patterns of check ids, with * as the wildcard; `outputs` are those that it speaks of."""

    id: str
    text: str
    checks: list[str] = []
    outputs: list[str] = []


class OutputInfo(Stored):
    """An output's declaration."""

    label: str
    unsafe: Unsafe | None = None
    main: bool = False
    additive: bool = False


class ModelInfo(Stored):
    name: str
    title: str
    outputs: dict[str, str]
    groups: dict[str, str]
    rests_on: list[str] = []
    requirements: list[Requirement] = []
    unchecked: dict[str, str] = {}  # why an output has no tight check
    code: dict[str, str] = {}  # hash of each file that the built-in solver imports
    declared: dict[str, OutputInfo] = {}
    shipped: list[str] = []  # the ids of tribo's own requirements, as against a user's
    default_method: str = ""  # of the input `method`, if there is one

    @classmethod
    def of(cls, model: Model, **more: Any) -> ModelInfo:
        outputs, method = model.output_fields, model.input_fields.get("method")
        return cls(
            name=model.name,
            title=model.title,
            outputs={name: field.meaning for name, field in outputs.items()},
            groups={group.name: group.meaning for group in model.groups},
            declared={
                name: OutputInfo(label=f.words, unsafe=f.unsafe, main=f.main, additive=f.additive)
                for name, f in outputs.items()
            },
            default_method=method.default if method and isinstance(method.default, str) else "",
            **more,
        )

    def output(self, name: str) -> OutputInfo:
        return self.declared.get(name) or OutputInfo(label=name.replace("_", " "))

    @property
    def main_outputs(self) -> list[str]:
        """Those that a designer looks at first; all, if none is marked."""
        return [name for name in self.outputs if self.output(name).main] or list(self.outputs)

    @property
    def requirements_hash(self) -> str:
        return sha256("\n".join(requirement.model_dump_json() for requirement in self.requirements))


class SolverInfo(Stored):
    kind: Literal["built-in", "python", "executable", "file"] = "built-in"
    name: str = BUILT_IN
    code: dict[str, str] = {}  # hash of each of an outside solver's files
    named_files: list[str] = []  # the files and folders that its user named as part of it
    version: str = ""
    solver_file: str = ""  # the solver.toml that describes it, if any
    libraries: dict[str, str] = {}  # the version of each library that it loaded; recorded, and not bound
    read: list[str] = []  # for a file of results, the columns and units that were taken
    unseen: list[str] = []  # what could not be watched


class Change(Stored):
    """A difference between two runs, or a run and a baseline."""

    id: str
    what: Literal["drift", "vanished", "reference", "tolerance", "verdict", "tightened", "new", "scope"]
    detail: str
    relative: float | None = None

    @property
    def fails(self) -> bool:
        return self.what not in ("new", "tightened")


class RunRecord(Stored):
    """`only` names the datasets of a partial run; without it, each of `models` was checked in full."""

    format: Literal[1, 2] = 2
    type: Literal["tribo-run"] = "tribo-run"
    created: str
    solver: SolverInfo
    versions: dict[str, str]
    only: list[str] = []
    all_models: bool = False
    models: list[ModelInfo]
    harness: dict[str, str] = {}  # hash of each file of the code that judges
    pages: list[Page]
    checks: list[Check]
    baseline: str | None = None  # which baseline `changes` are against
    changes: list[Change] = []
    warnings: list[str] = []
    scope: Scope | None = None
    gaps: list[str] = []  # where the checks do not show the scope's accuracy across its range

    @property
    def counts(self) -> dict[Verdict, int]:
        """The number of checks with each verdict."""
        return count(self.checks)

    @property
    def problems(self) -> list[str]:
        """Why the run fails; empty if it does not."""
        moved = sum(change.fails for change in self.changes)
        return problems(self.checks) + ([f"{moved} changed against the baseline"] if moved else [])

    @property
    def missing(self) -> list[str]:
        """What was asked and not shown; empty if the run is complete."""
        return unanswered(self.checks) + self.gaps

    @property
    def outcome(self) -> RunOutcome:
        """Only "passed" means that nothing failed and that all that was asked was checked."""
        return "failed" if self.problems else "incomplete" if self.missing else "passed"

    @property
    def passed(self) -> bool:
        """Whether the command exits with 0, as an incomplete run does if it has no scope. See `outcome`."""
        return self.outcome == "passed" or (self.outcome == "incomplete" and self.scope is None)

    def document(self) -> dict[str, Any]:
        """What ``--json`` prints: the outcome and every check, without the pages."""
        head = {name: getattr(self, name) for name in ("outcome", "passed", "problems", "missing", "counts")}
        return head | self.model_dump(mode="json", exclude={"pages", "type", "harness", "models", "gaps"})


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


def load_record(path: PathLike) -> RunRecord:
    """Open a stored run record."""
    return load_json(path, RunRecord, "run record")
