"""The run record: the only thing that reports, baselines and sign-offs read. Values are coherent SI."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, Literal

from tribo.files import PathLike, sha256
from tribo.harness.records.check import Check, Verdict, count, problems, unanswered
from tribo.harness.records.page import Page
from tribo.harness.records.plan import Drawn, PlanSummary, digest_of
from tribo.harness.records.scope import Scope
from tribo.harness.records.solver_info import BUILT_IN, SolverInfo
from tribo.harness.records.stored import Stored, load_json
from tribo.model import By, Model
from tribo.model.fields import Unsafe

__all__ = ["BUILT_IN", "Change", "ModelInfo", "Requirement", "RunRecord", "SolverInfo", "load_record"]

RunOutcome = Literal["passed", "incomplete", "failed"]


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


class KindByChoice(Stored):
    """The kind of an input that depends on another, such as a stiffness that is axial or in tilt."""

    selector: str
    default: str
    kinds: dict[str, str]


class ModelInfo(Stored):
    """What a record keeps of a model's declaration, so that a report needs no model."""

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
    input_kinds: dict[str, str] = {}  # of each input that is a number of one kind
    kinds_by_choice: dict[str, KindByChoice] = {}  # of the other numbers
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
            input_kinds={
                n: f.kinds[0] for n, f in model.input_fields.items() if f.numeric and not f.kinds[1:]
            },
            kinds_by_choice={
                name: KindByChoice(
                    selector=by.selector, default=str(model.input_fields[by.selector].default), kinds=by.kinds
                )
                for name, field in model.input_fields.items()
                if isinstance(by := field.declared_kind, By)
            },
            default_method=method.default if method and isinstance(method.default, str) else "",
            **more,
        )

    def input_kind(self, name: str, inputs: Mapping[str, Any]) -> str | None:
        """An input's kind in this design; None if it is no number, or a record of format 1 does not say."""
        by = self.kinds_by_choice.get(name)
        return by.kinds.get(inputs.get(by.selector, by.default)) if by else self.input_kinds.get(name)

    def output(self, name: str) -> OutputInfo:
        return self.declared.get(name) or OutputInfo(label=name.replace("_", " "))

    @property
    def main_outputs(self) -> list[str]:
        """Those that a designer looks at first; all, if none is marked."""
        return [name for name in self.outputs if self.output(name).main] or list(self.outputs)

    @property
    def requirements_hash(self) -> str:
        return sha256("\n".join(requirement.model_dump_json() for requirement in self.requirements))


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
    """One run: every check, and what it was of. Reports, baselines and sign-offs read nothing else.

    Attributes:
        checks: Each `Check`.
        solver, models, pages: The solver, each model, and each dataset or suite, with their files' hashes.
        scope, plan: What was asked, if a scope was given; and what was drawn and left out. Formats 1 and 2
            have no plan.
        gaps: Where the checks cannot show the scope's accuracy, however well they are answered.
        only, all_models: The datasets of a partial run; and whether every model was asked for.
        baseline, changes: The baseline that it was compared with, and what moved against that.
        warnings: What a signer must know, such as a file that nothing read.
        created, versions, harness: The time, in UTC; the libraries' versions; the judging code's hashes.
        format, type: The file format's number and name.

    Example:
        >>> import tribo
        >>> record = tribo.validate(only="oil-table")
        >>> record.outcome, record.counts["fail"], record.missing
        ('passed', 0, [])
    """

    format: Literal[1, 2, 3] = 3
    type: Literal["tribo-run"] = "tribo-run"
    created: str
    solver: SolverInfo
    versions: dict[str, str]
    only: list[str] = []
    all_models: bool = False
    models: list[ModelInfo]
    harness: dict[str, str] = {}
    pages: list[Page]
    checks: list[Check]
    baseline: str | None = None
    changes: list[Change] = []
    warnings: list[str] = []
    scope: Scope | None = None
    gaps: list[str] = []
    plan: PlanSummary | None = None

    @property
    def drawn(self) -> Drawn | None:
        """The cases that were drawn over the scope's range, if any were."""
        return self.plan.drawn if self.plan else None

    @property
    def earlier(self) -> bool:
        """Whether it was judged by its tables alone, as a record or a workbook of format 2 is."""
        return self.plan is None or self.plan.earlier

    @property
    def shows(self) -> str:
        """What the drawn cases of a run under a scope show, if none of them fails; or that there are none."""
        if self.scope is None:
            return ""
        if (drawn := self.drawn) is None:
            return (
                "No case was drawn, so only the tables' own designs were shown: not other sizes, speeds or "
                "senses of rotation"
                + (", nor that a repeated call gives the same answer." if self.earlier else ".")
            )
        if self.solver.kind == drawn.reference.kind == "built-in":
            what = "its grid's error" if drawn.has_grid else "that it answers"
            return f"It is its own reference, so the drawn cases show {what}, and that is all they show."
        fewest = min(drawn.random(name) for name in self.scope.outputs)
        share = f"{math.ceil(1000 * (1 - 0.05 ** (1 / max(fewest, 1)))) / 10:g}"
        return (
            f"With no failure in {fewest} random cases, under {share} % of the range, as it is drawn, can be "
            "wrong, with 95 % confidence."
        )

    @property
    def counts(self) -> dict[Verdict, int]:
        """The number of checks with each verdict."""
        return count(self.checks)

    @property
    def problems(self) -> list[str]:
        """Why the run fails; empty if it does not."""
        moved = sum(change.fails for change in self.changes)
        if self.plan and self.plan.owed != digest_of(check.id for check in self.checks):
            return ["its checks are not those of its plan: the record has been edited"]
        return problems(self.checks) + ([f"{moved} changed against the baseline"] if moved else [])

    @property
    def missing(self) -> list[str]:
        """What was asked and not shown; empty if the run is complete."""
        return unanswered(self.checks) + self.gaps

    @property
    def outcome(self) -> RunOutcome:
        """It is "passed" if nothing failed and all was checked as asked; else "incomplete" or "failed"."""
        return "failed" if self.problems else "incomplete" if self.missing else "passed"

    @property
    def passed(self) -> bool:
        """Whether the command exits with 0, as an incomplete run does if it has no scope. See `outcome`."""
        return self.outcome == "passed" or (self.outcome == "incomplete" and self.scope is None)

    def document(self) -> dict[str, Any]:
        """What ``--json`` prints: the outcome and every check, without the pages."""
        head = {name: getattr(self, name) for name in ("outcome", "passed", "problems", "missing", "counts")}
        return head | self.model_dump(mode="json", exclude={"pages", "type", "harness", "models", "gaps"})


def record_bytes(record: RunRecord) -> bytes:
    """A record as it is stored. A sign-off holds the hash of these bytes, so every writer must use this."""
    return record.model_dump_json(exclude_none=True).encode()


def load_record(path: PathLike) -> RunRecord:
    """Open a stored run record, of any format up to today's.

    Args:
        path: A run.json file.

    Returns:
        The `RunRecord`.

    Raises:
        InputError: If it is damaged, or is newer than this tribo.

    Example:
        >>> load_record("reports/run.json").outcome  # doctest: +SKIP
        'passed'
    """
    return load_json(path, RunRecord, "run record")
