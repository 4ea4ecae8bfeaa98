"""Checks that need code. A suite is a page of the report; each of its cases is a function of a `Bench`."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from tribo.door import Model, Table
from tribo.door.model import values_of
from tribo.figures import Figure
from tribo.harness.calling.solver import Caller, NotOffered, Run, SolverFailed
from tribo.harness.datasets.dataset import Dataset
from tribo.harness.datasets.expectation import declared_side
from tribo.harness.judging.answers import judge_output, point_of
from tribo.harness.judging.compare import Discrepancy, Erratum, Tolerance, failed, judge, not_checkable
from tribo.harness.records.check import Apart, Check, Evidence, Origin, Relation
from tribo.harness.records.page import Correction, Inference, Section, Source
from tribo.harness.records.plain import plain
from tribo.harness.trust.scope import Asking
from tribo.units import KINDS

__all__ = [
    "Bench", "Correction", "Discrepancy", "Erratum", "Inference", "Run", "Source", "Suite", "Tolerance",
]  # fmt: skip


@dataclass(frozen=True)
class Case:
    function: Callable[[Bench], None]
    title: str
    evidence: Evidence
    door: bool
    origin: Origin | None = None
    apart: Apart = ""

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
        self, title: str, evidence: Evidence, *, door: bool, origin: Origin | None = None, apart: Apart = ""
    ) -> Callable[[Callable[[Bench], None]], Callable[[Bench], None]]:
        """Add a case; its docstring is its Markdown.

        With `door`, every computed value comes from `Bench.solve`, and the case runs on outside solvers too.
        `origin` is whose the expected values are: "self" if they are the solver's own, on a finer grid or by
        another of its methods. `apart` is "identity" for checks that call no solver, or "symmetry" for zeros.
        """

        def add(function: Callable[[Bench], None]) -> Callable[[Bench], None]:
            self.cases.append(Case(function, title, evidence, door, origin, apart))
            return function

        return add


class Bench:
    """What a case works with. All values are coherent SI. A check's name is unique within its case."""

    def __init__(
        self,
        suite: Suite,
        case: Case,
        model: Model,
        call: Caller,
        dataset: Dataset | None,
        asking: Asking | None = None,
    ):
        self.model = model
        self.built_in = call.built_in
        self._suite, self._case, self._call, self._dataset = suite, case, call, dataset
        # A property's sample past an end of the range must not count as a reference that lies beyond it.
        self._asking = Asking(asking.scope, model) if asking and suite.users else asking
        self._read: dict[str, None] = {}  # the outputs that the case has looked at
        self._used_dataset = False
        self._declined = False  # whether the solver has declined a design that is asked
        self._checks: dict[str, Check] = {}
        self._figures: list[Figure] = []
        self._tables: list[Table] = []

    @property
    def dataset(self) -> Dataset:
        """The dataset of the suite's name. Under a scope, it has only the cells that the scope asks."""
        self._used_dataset = True
        assert self._dataset is not None, f"no dataset is named {self._suite.name}"
        return self._dataset

    def asks(self, **inputs: Any) -> bool:
        """Whether these inputs lie in the scope, if there is one."""
        return self._asking is None or self._asking.place(self.model.build(inputs)) is not None

    def wants(self, output: str) -> bool:
        """Whether the output is in the scope, if there is one."""
        return self._asking is None or output in self._asking.scope.outputs

    def prefetch(self, designs: Iterable[Mapping[str, Any]]) -> None:
        """Solve these now, side by side, where the solver allows that; `solve` then has their runs."""
        self._call.prefetch(self.model, (self.model.build(d) for d in designs if self.asks(**d)))

    def solve(self, **inputs: Any) -> Run:
        """Call the solver under test, unless the case lies outside the scope."""
        built = self.model.build(inputs)
        if self._asking and self._asking.place(built) is None:
            return Run(self.model, built, state="unsupported", message="it is outside the scope")
        run = self._call(self.model, built)
        self._declined |= run.state == "unsupported"
        # Under a scope, an unusable value of another output is no failure: it was not asked for.
        spoilt = {name: cause for name, cause in run.spoilt.items() if self.wants(name) or self._suite.users}
        return replace(run, outputs=_Watched(run.outputs, self._read), spoilt=spoilt)

    def expect(
        self, name: str, run: Run, output: str, expected: float, tolerance: Tolerance, **more: Any
    ) -> None:
        """Check an output against a value that does not come from the solver. Takes `compare`'s keywords.

        Only these checks count towards "Would the suite notice?".
        """
        inputs, declared = values_of(run.inputs), self.model.output_fields[output]
        check = self._start(name, expected, kind=self.model.kind_of(declared, inputs), **more)
        update = {"output": output, "uses": [], "inputs": plain(inputs)} | _held_to(tolerance, expected)
        check = check.model_copy(update=update | declared_side(self.model, output, run.inputs))
        if self._asking:
            place = self._asking.place(run.inputs)
            if place is None or not self._asking.wants(check):
                return
            check = self._asking.asked(check, place)
        check = check.model_copy(update={"points": [point_of(run, {})]})
        self._add(judge_output(check, run, built_in=self.built_in))

    def compare(self, name: str, computed: float, expected: float, tolerance: Tolerance, **more: Any) -> None:
        """Check any value. Keywords: `kind`; `at`, the run or runs behind it; `evidence`, `origin` and
        `apart`, if not the case's; `erratum`; `discrepancy`; `circular`, the reason; `uncertainty`;
        `drift`, an absolute limit.
        """
        check = self._start(name, expected, **more).model_copy(update=_held_to(tolerance, expected))
        self._add(judge(check, float(computed), built_in=self.built_in))

    def bound(
        self, name: str, computed: float, relation: Relation, limit: float, reason: str, **more: Any
    ) -> None:
        """Check that a value is "above", "at least", "below" or "at most" a limit. Keywords as `compare`."""
        assert relation != "within"
        check = self._start(name, limit, **more)
        check = check.model_copy(update={"relation": relation, "reason": reason})
        self._add(judge(check, float(computed), built_in=self.built_in))

    def refuses(self, name: str, run: Run, reason: str, *, saying: str = "") -> None:
        """Check that the solver declined to give numbers; ours must have `saying` in its message."""
        check = self._start(name, None).model_copy(
            update={"reason": reason, "inputs": plain(values_of(run.inputs))}
        )
        if run.state == "unsupported":
            self._add(
                not_checkable(check, f"the solver does not offer this case: {run.message}", unanswered=True)
            )
        elif run.state == "refused" and (saying in run.message or not self.built_in):
            self._add(check.model_copy(update={"verdict": "pass", "note": f"refused: {run.message}"}))
        else:
            self._add(
                failed(check, f"expected a refusal, but the solver {run.state} {run.message}", run.stderr)
            )

    def not_checkable(self, name: str, reason: str, *, unanswered: bool = False) -> None:
        """`unanswered` if it is the solver that declined, and not the source that lacks something."""
        self._add(not_checkable(self._start(name, None), reason, unanswered=unanswered))

    def figure(self, figure: Figure) -> None:
        self._figures.append(plain(figure))

    def table(self, table: Table) -> None:
        """Show a short table of results that are information, not checks."""
        self._tables.append(plain(table))

    def run(self) -> tuple[Section, list[Check]]:
        """Run the case. Whatever stops it part-way is itself a verdict."""
        try:
            if not self._asking or self._suite.users or self._case.evidence not in ("property", "claim"):
                self._case.function(self)
        except NotOffered as error:
            declined = str(error).startswith("the solver does not offer")
            rest = self._start("the rest" if self._checks else "all", None)
            # Under a scope too, a declined design may have cost checks that were asked.
            if self._declined or self._is_asked(rest):
                self._checks[rest.id] = not_checkable(rest, str(error), unanswered=declined)
        except Exception as error:
            message = str(error) if isinstance(error, SolverFailed) else f"{type(error).__name__}: {error}"
            stopped = failed(self._start("stopped", None), message, getattr(error, "stderr", ""))
            # It counts under a scope too, unless the case may just have missed a cell that is not asked.
            if isinstance(error, SolverFailed) or not (self._asking and self._used_dataset):
                self._checks[stopped.id] = stopped
        section = Section(
            name=self._case.name,
            title=self._case.title,
            markdown=inspect.getdoc(self._case.function) or "",
            figures=self._figures,
            tables=self._tables,
        )
        return section, list(self._checks.values())

    def _start(
        self,
        name: str,
        expected: float | None,
        *,
        kind: str = "number",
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
            expected=expected,
            printed=erratum.printed if erratum else None,
            pinned=discrepancy.pinned if discrepancy else None,
            pin_tolerance=discrepancy.within if discrepancy else None,
            finding=discrepancy.reason if discrepancy else erratum.evidence if erratum else "",
            circular=circular,
            uncertainty=uncertainty,
            drift=drift,
            note=note,
            uses=[speaks_of] if speaks_of else list(self._read),
            points=[point_of(run) for run in runs],
        )

    def _add(self, check: Check) -> None:
        if check.id in self._checks:
            raise ValueError(f"two checks are named {check.name!r}")
        if self._is_asked(check):
            self._checks[check.id] = check

    def _is_asked(self, check: Check) -> bool:
        """A scope asks for its outputs' values. Users' properties keep to it by `asks` and `wants`."""
        return self._asking is None or check.allowed is not None or self._suite.users


def _held_to(tolerance: Tolerance, expected: float) -> dict[str, Any]:
    return {"tolerance": float(tolerance.width(expected)), "reason": tolerance.reason}


class _Watched(dict[str, float]):
    """Outputs that note which of them are read, so that a check knows what it speaks of."""

    def __init__(self, outputs: Mapping[str, float], read: dict[str, None]):
        super().__init__(outputs)
        self._read = read

    def __getitem__(self, name: str) -> float:
        self._read[name] = None
        return super().__getitem__(name)
