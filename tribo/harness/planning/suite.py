"""Checks that need code. A suite is a page of the report; each of its cases is a function of a `Checker`."""

from __future__ import annotations

import inspect
import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from tribo.figures import Figure
from tribo.files import sha256
from tribo.harness.calling.answer import Answer, answer_of
from tribo.harness.calling.solver import Caller, NotOffered, Run, SolverFailed
from tribo.harness.datasets.dataset import Dataset
from tribo.harness.datasets.expectation import Discrepancy, Erratum, Tolerance, declared_side
from tribo.harness.records.check import Apart, Check, Evidence, Origin, Point, Relation
from tribo.harness.records.page import Correction, Inference, Section, Source
from tribo.harness.records.plain import plain
from tribo.harness.records.scope import Scope
from tribo.harness.trust.scope import locate
from tribo.model import Model, Table
from tribo.model.declaration import values_of
from tribo.units import KINDS

__all__ = [
    "Checker", "Correction", "Discrepancy", "Erratum", "Inference", "Run", "Source", "Suite", "Tolerance",
]  # fmt: skip


@dataclass(frozen=True)
class Case:
    """`owes` lists the checks of `function` with no solver, as a user's model has none to rehearse it."""

    function: Callable[[Checker], None]
    title: str
    evidence: Evidence
    any_solver: bool
    origin: Origin | None = None
    apart: Apart = ""
    owes: Callable[[Checker], None] | None = None
    output: str = ""  # that a user's property speaks of

    @property
    def name(self) -> str:
        return self.function.__name__.replace("_", "-")


@dataclass(frozen=True)
class Suite:
    """A suite with a dataset's name adds its cases to that dataset's page. `text` is Markdown."""

    name: str
    model: str
    title: str = ""
    text: str = ""
    source: Source | None = None
    errata: tuple[Correction, ...] = ()
    inferred: tuple[Inference, ...] = ()
    users: bool = False  # whether it is made from a user's model
    cases: list[Case] = field(default_factory=list)

    def case(
        self,
        title: str,
        evidence: Evidence,
        *,
        any_solver: bool,
        origin: Origin | None = None,
        apart: Apart = "",
    ) -> Callable[[Callable[[Checker], None]], Callable[[Checker], None]]:
        """Add a case; its docstring is its Markdown.

        With `any_solver`, every computed value comes from `Checker.solve`, so outside solvers run it too.
        `origin` is whose the expected values are: "self" if they are the solver's own, on a finer grid or by
        another of its methods. `apart` is "identity" for checks that call no solver, or "symmetry" for zeros.
        """

        def add(function: Callable[[Checker], None]) -> Callable[[Checker], None]:
            self.cases.append(Case(function, title, evidence, any_solver, origin, apart))
            return function

        return add


@dataclass
class CaseRun:
    """The checks that a case made, and what answers each, by id. `stop` is what ended it part-way."""

    section: Section
    checks: dict[str, Check] = field(default_factory=dict)
    answers: dict[str, Answer] = field(default_factory=dict)
    designs: dict[str, Any] = field(default_factory=dict)  # the `Inputs` of each check made by `expect`
    stop: Answer | None = None


class Checker:
    """What a case works with. All values are coherent SI. A check's name is unique within its case.

    `scope` is given only to a user's properties, which keep to its outputs and its range.
    """

    def __init__(
        self,
        suite: Suite,
        case: Case,
        model: Model,
        call: Caller,
        dataset: Dataset | None = None,
        scope: Scope | None = None,
    ):
        self.model, self.scope = model, scope
        self._suite, self._case, self._call, self._dataset = suite, case, call, dataset
        self._read: dict[str, None] = {}  # the outputs that the case has looked at
        self._made = CaseRun(Section(name=case.name, title=case.title))
        self._figures: list[Figure] = []
        self._tables: list[Table] = []

    @property
    def built_in(self) -> bool:
        return self._call.built_in

    @property
    def dataset(self) -> Dataset:
        """The dataset of the suite's name."""
        assert self._dataset is not None, f"no dataset is named {self._suite.name}"
        return self._dataset

    def asks(self, **inputs: Any) -> bool:
        """Whether these inputs may lie in the scope, if there is one."""
        return self.scope is None or not locate(self.scope, self.model, self.model.build(inputs)).outside

    def prefetch(self, designs: Iterable[Mapping[str, Any]]) -> None:
        """Solve these now, side by side, where the solver allows that; `solve` then has their runs."""
        self._call.prefetch(self.model, map(self.model.build, designs))

    def solve(self, **inputs: Any) -> Run:
        """Call the solver under test."""
        run = self._call(self.model, self.model.build(inputs))
        return replace(run, outputs=_Watched(run.outputs, self._read))

    def expect(
        self, name: str, run: Run, output: str, expected: float, tolerance: Tolerance, **more: Any
    ) -> None:
        """Check an output against a value that does not come from the solver. Takes `compare`'s keywords.

        Only these checks count towards accuracy, and only these are asked under a scope.
        """
        inputs, declared = values_of(run.inputs), self.model.output_fields[output]
        check = self._start(name, expected, kind=self.model.kind_of(declared, inputs), **more)
        update = {"output": output, "uses": [], "inputs": plain(inputs)} | _held_to(tolerance, expected)
        check = check.model_copy(update=update | declared_side(self.model, output, run.inputs))
        self._made.designs[check.id] = run.inputs
        self._add(check, None if self._call.deferred else answer_of(run, output))

    def compare(self, name: str, computed: float, expected: float, tolerance: Tolerance, **more: Any) -> None:
        """Check any value. Keywords: `kind`; `at`, the run or runs behind it; `evidence`, `origin` and
        `apart`, if not the case's; `erratum`; `discrepancy`; `circular`, the reason; `uncertainty`;
        `drift`, an absolute limit; `shown_in`, the source's unit.
        """
        check = self._start(name, expected, **more).model_copy(update=_held_to(tolerance, expected))
        self._add(check, Answer("value", float(computed)))

    def bound(
        self, name: str, computed: float, relation: Relation, limit: float, reason: str, **more: Any
    ) -> None:
        """Check that a value is "above", "at least", "below" or "at most" a limit. Keywords as `compare`."""
        assert relation != "within"
        check = self._start(name, limit, **more).model_copy(update={"relation": relation, "reason": reason})
        self._add(check, Answer("value", float(computed)))

    def refuses(self, name: str, run: Run, reason: str, *, saying: str = "") -> None:
        """Check that the solver declined to give numbers; ours must have `saying` in its message."""
        if run.state == "unsupported":
            answer = Answer("declined", note=f"the solver does not offer this case: {run.message}")
        elif run.state == "refused" and (saying in run.message or not self.built_in):
            answer = Answer("refused", note=f"refused: {run.message}")
        else:
            note = f"expected a refusal, but the solver {run.state} {run.message}"
            answer = Answer("fault", note=note, stderr=run.stderr)
        update = {"reason": reason, "inputs": plain(values_of(run.inputs))}
        self._add(self._start(name, None).model_copy(update=update), answer)

    def not_checkable(self, name: str, reason: str) -> None:
        """Note a check that cannot be made, as its source lacks something."""
        self._add(self._start(name, None, note=reason).model_copy(update={"verdict": "not-checkable"}), None)

    def figure(self, figure: Figure) -> None:
        self._figures.append(plain(figure))

    def table(self, table: Table) -> None:
        """Show a short table of results that are information, not checks."""
        self._tables.append(plain(table))

    def run(self, function: Callable[[Checker], None]) -> CaseRun:
        """Run the case's `function`, or what stands in for it. Whatever stops it part-way is kept."""
        try:
            function(self)
        except NotOffered as error:
            self._made.stop = Answer("declined", note=str(error))
        except SolverFailed as error:
            self._made.stop = Answer("fault", note=str(error), stderr=error.stderr)
        except Exception as error:
            self._made.stop = Answer("fault", note=f"{type(error).__name__}: {error}")
        shown = {"figures": self._figures, "tables": self._tables}
        text = inspect.getdoc(self._case.function) or ""
        return replace(self._made, section=self._made.section.model_copy(update=shown | {"markdown": text}))

    def stopped(self) -> Check:
        """The check that stands for all that a broken case never came to make."""
        return self._start("stopped", None)

    def _start(
        self,
        name: str,
        expected: float | None,
        *,
        kind: str = "number",
        shown_in: str | None = None,
        at: Run | Iterable[Run] = (),
        evidence: Evidence | None = None,
        origin: Origin | None = None,
        apart: Apart = "",
        erratum: Erratum | None = None,
        discrepancy: Discrepancy | None = None,
        circular: str = "",
        uncertainty: float | None = None,
        drift: float | None = None,
        note: str = "",
        speaks_of: str | None = None,
        reach: Mapping[str, tuple[float, float]] | None = None,
    ) -> Check:
        runs = [at] if isinstance(at, Run) else list(at)
        return Check(
            id=f"{self._suite.name}/{self._case.name}/{name}",
            dataset=self._suite.name,
            model=self.model.name,
            evidence=evidence or self._case.evidence,
            origin=origin or (None if evidence or circular else self._case.origin),  # type: ignore[arg-type]
            apart=apart or self._case.apart,
            verdict="fail",
            section=self._case.name,
            name=name,
            inputs=plain(values_of(runs[0].inputs)) if len(runs) == 1 else {},
            kind=kind,
            unit=KINDS[kind].coherent,
            shown_in=shown_in,
            expected=expected,
            printed=erratum.printed if erratum else None,
            pinned=discrepancy.pinned if discrepancy else None,
            pin_tolerance=discrepancy.within if discrepancy else None,
            finding=discrepancy.reason if discrepancy else erratum.evidence if erratum else "",
            circular=circular,
            uncertainty=uncertainty,
            drift=drift,
            note=note,
            reach=dict(reach or {}),
            uses=[speaks_of] if speaks_of else list(self._read),
            points=[Point.of(self.model, run.inputs, _unwatched(run.outputs)) for run in runs],
        )

    def _add(self, check: Check, answer: Answer | None) -> None:
        if check.id in self._made.checks:
            raise ValueError(f"two checks are named {check.name!r}")
        self._made.checks[check.id] = check
        if answer:
            self._made.answers[check.id] = replace(answer, outputs=_unwatched(answer.outputs))


def _held_to(tolerance: Tolerance, expected: float) -> dict[str, Any]:
    return {"tolerance": float(tolerance.width(expected)), "reason": tolerance.reason}


class _Watched(Mapping[str, float]):
    """Outputs that note which of them are read, so that a check knows what it speaks of."""

    def __init__(self, outputs: Mapping[str, float], read: dict[str, None]):
        self.outputs, self._read = outputs, read

    def __getitem__(self, name: str) -> float:
        value = self.outputs[name]
        self._read[name] = None
        return value

    def __contains__(self, name: object) -> bool:
        return name in self.outputs

    def __iter__(self) -> Iterator[str]:
        return iter(self.outputs)

    def __len__(self) -> int:
        return len(self.outputs)


def _unwatched(outputs: Mapping[str, float]) -> Mapping[str, float]:
    return outputs.outputs if isinstance(outputs, _Watched) else outputs


def key_of(inputs: Any) -> str:
    """To nine digits: inputs that a suite computes differ in their last bits between platforms."""
    text = json.dumps(values_of(inputs), sort_keys=True)
    return sha256(repr(json.loads(text, parse_float=lambda number: f"{float(number):.9g}")))[:16]
