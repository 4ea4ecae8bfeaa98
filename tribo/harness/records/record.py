"""The run record: the only thing that reports, baselines and sign-offs read. Values are coherent SI."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any, Literal, get_args

from pydantic import model_validator

from tribo.door import Table
from tribo.figures import Figure
from tribo.files import PathLike, sha256
from tribo.harness.records.stored import Stored, Text, load_json

Evidence = Literal["reproduction", "exact", "manufactured", "independent", "experiment", "property", "claim"]
Origin = Literal[
    "measurement", "published", "other-program", "closed-form", "own-program", "property", "self"
]  # fmt: skip
Apart = Literal["", "symmetry", "identity", "repeat"]
Verdict = Literal["pass", "fail", "erratum", "discrepancy", "not-checkable"]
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

    @model_validator(mode="before")
    @classmethod
    def _with_origin(cls, given: Any) -> Any:
        if isinstance(given, dict) and not given.get("origin"):
            usual = "self" if given.get("circular") else USUAL_ORIGIN.get(given.get("evidence"), "self")  # type: ignore[arg-type]
            return given | {"origin": usual}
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
    data: dict[str, str] = {}  # hash of each data file
    tolerances: str = ""  # hash of the dataset's tolerances and pins
    code: dict[str, str] = {}  # hash of each file of the suite's code, which holds its tolerances


class Requirement(Stored):
    """`checks` are patterns of check ids, with * as the wildcard; `outputs` are those that it speaks of."""

    id: str
    text: str
    checks: list[str] = []
    outputs: list[str] = []


class ModelInfo(Stored):
    name: str
    title: str
    outputs: dict[str, str]
    groups: dict[str, str]
    rests_on: list[str] = []
    requirements: list[Requirement] = []
    unchecked: dict[str, str] = {}  # why an output has no tight check
    code: dict[str, str] = {}  # hash of each file that the built-in solver imports

    @property
    def requirements_hash(self) -> str:
        return sha256("\n".join(requirement.model_dump_json() for requirement in self.requirements))


class SolverInfo(Stored):
    kind: Literal["built-in", "python", "executable", "file"] = "built-in"
    name: str = BUILT_IN
    code: dict[str, str] = {}  # hash of each of an outside solver's files
    named_files: list[str] = []  # the files and folders that its user named as part of it


class Change(Stored):
    """A difference between two runs, or a run and a baseline."""

    id: str
    what: Literal["drift", "vanished", "reference", "tolerance", "verdict", "tightened", "new"]
    detail: str
    relative: float | None = None

    @property
    def fails(self) -> bool:
        return self.what not in ("new", "tightened")


class RunRecord(Stored):
    """`only` names the datasets of a partial run; without it, each of `models` was checked in full."""

    format: Literal[1] = 1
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
    def passed(self) -> bool:
        return not self.problems

    def document(self) -> dict[str, Any]:
        """What ``--json`` prints: the outcome and every check, without the pages."""
        outcome = {"passed": self.passed, "problems": self.problems, "counts": self.counts}
        return outcome | self.model_dump(mode="json", exclude={"pages", "type", "harness", "models"})


def count(checks: Iterable[Check]) -> dict[Verdict, int]:
    found = Counter(check.verdict for check in checks)
    return {verdict: found[verdict] for verdict in VERDICTS}


def problems(checks: Iterable[Check]) -> list[str]:
    """Why these checks do not support a solver, whatever a baseline says."""
    counts = count(checks)
    if counts["fail"]:
        return [f"{counts['fail']} {'check' if counts['fail'] == 1 else 'checks'} failed"]
    return [] if counts["pass"] or counts["erratum"] else ["nothing was checked"]


def load_record(path: PathLike) -> RunRecord:
    """Open a stored run record."""
    return load_json(path, RunRecord, "run record")
