"""Designing with a team's own solver. Its standing comes from its own run or sign-off, never from ours."""

from __future__ import annotations

import dataclasses
import functools
import secrets
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, nullcontext, suppress
from pathlib import Path
from typing import Any

from tribo.cases.planning import open_reference
from tribo.errors import ConvergenceError, InputError, Refused, quoted
from tribo.harness.calling.live import Outside
from tribo.harness.calling.outside import SolverSource, open_solver
from tribo.harness.calling.posing import Posed
from tribo.harness.calling.solver import Run
from tribo.harness.records.check import problems
from tribo.harness.records.folder import USUAL_FOLDER, records_in
from tribo.harness.records.record import RunRecord, SolverInfo, load_record
from tribo.harness.signoff.changes import changed_files, identity
from tribo.harness.signoff.spot_check import moved_case
from tribo.harness.trust.built_in import shipped_evidence
from tribo.harness.trust.outside import OutsideEvidence, assumptions
from tribo.harness.trust.reference import Reference, Unusable
from tribo.harness.trust.rigs import Rigs
from tribo.harness.trust.standing import Trust, Verification, weigh
from tribo.model import Model, Solution, numerics
from tribo.studies.designer import Crashed, Declined, Designer, Signoffs, Solved

_BEST_FIRST = ("measured", "verified", "unchecked", "invalid")


def solver_for(model: Model, solver: SolverSource, timeout: float, jobs: int | None) -> closing[Outside]:
    """For a `with` block. A solver file must be one for this model."""

    def named(name: str) -> Model:
        if name != model.name:
            raise InputError(f"is {quoted(name)}, but the design is of {model.name}", field="model")
        return model

    return closing(open_solver(solver, timeout, (), jobs=jobs, models=named))


class OwnDesigner(Designer):
    """`stack` closes any reference solver that is opened.

    The record in `reports` is taken unasked only for a solver that was given `by_name`. Two function objects
    may share a name and a file, so that record could be the other one's.
    """

    built_in = False

    def __init__(
        self,
        model: Model,
        outside: Outside,
        run: Path | None,
        signoffs: Signoffs | None,
        stack: ExitStack,
        *,
        by_name: bool,
    ):
        self.model, self.title = model, outside.title
        self.gated = bool(signoffs and signoffs.required)
        self._outside, self._signoffs, self._by_name, self._stack = outside, signoffs, by_name, stack
        self._posed = Posed(outside, model.output_fields)
        self._runs: list[tuple[Path, RunRecord]] = []
        self._seen: object = None
        self._signed = None
        self._sources: dict[str, tuple[str, OutsideEvidence]] = {}  # in words, by a sign-off's or run's name
        self._rigs: list[Rigs] = []  # of its current runs, whether those passed or not
        self._lacks: list[str] = []  # why each record that was found does not count
        self._repeated: set[str] = set()
        for path in (records_in(run) or [run]) if run else records_in(USUAL_FOLDER) * by_name:
            with nullcontext() if run else suppress(InputError):  # unasked, it may be any file
                self._runs.append((path, load_record(path)))
        if run and all(causes := [_another(record, outside.info, model) for _, record in self._runs]):
            raise InputError(causes[0], file=self._runs[0][0])
        self._find_records()

    @property
    def code(self) -> dict[str, str]:
        return self._outside.info.code

    @property
    def fingerprint(self) -> Any:
        if not self._by_name:
            return secrets.token_hex()
        info = self._outside.info
        return (
            info.name,
            info.code,
            [(words, one.rigs.checked) for words, one in self._sources.values()],
            self.gated,
        )

    def call(self, inputs: Any) -> Run:
        run = self._posed(self.model, inputs)
        said = "".join(
            f"; its last words: {quoted(line, 200)}" for line in run.stderr.strip().splitlines()[-1:]
        )
        if run.state == "unsupported":
            raise Declined(f"{self.title} does not offer this design: {run.message}".removesuffix(": "))
        if run.state == "refused":
            raise ConvergenceError(f"{self.title} found no answer: {run.message}")
        if run.state != "solved":
            raise Crashed(f"{self.title} {run.state}: {run.message}{said}")
        for name, cause in run.unusable.items():
            raise Crashed(f"{self.title} gave no usable {name}: {cause}{said}")
        return run

    def outputs(self, called: Run) -> dict[str, float]:
        return {name: called.outputs[name] for name in self.model.output_fields if name in called.outputs}

    def answer(self, inputs: Any, called: Run) -> Solved:
        self._find_records()
        outputs, cover = self.outputs(called), None
        if self._signed and self._signoffs and (self.gated or self._signoffs.named):
            with nullcontext() if self.gated else suppress(Refused):
                cover, trust = self._signed.covering(
                    inputs, outputs, lambda name: self._trust(name, inputs, outputs)
                )
        if cover is None:
            found = (self._trust(name, inputs, outputs) for name in self._sources or [""])
            trust = min(found, key=lambda trust: (_BEST_FIRST.index(trust.standing), -len(trust.outputs)))
        return Solved(outputs, Solution(None), trust.warnings, trust, cover)

    def each(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        return self._outside.each(function, items)

    def _trust(self, name: str, inputs: Any, outputs: Mapping[str, float]) -> Trust:
        warnings = [numerics(f"{warning}.", None) for warning in self._outside.warnings]
        hints = [Rigs(one.checked, hint=True) for one in shipped_evidence(self.model).rigs]
        if name not in self._sources:
            lacks = "; ".join(self._lacks) or "it has no valid sign-off, and there is no record of its run"
            unproven = numerics(
                f"Nothing shows that {self.title} is right: {lacks}. Run tribo validate with it."
            )
            cautions = (*assumptions(self.model, inputs), *warnings, unproven)
            return weigh(self.model, inputs, outputs, Verification(cautions, ()), [*self._rigs, *hints])
        words, evidence = self._sources[name]
        verification = evidence.verify(inputs, outputs, warnings)
        rigs = [*self._rigs, *([] if evidence.rigs in self._rigs else [evidence.rigs]), *hints]
        trust = weigh(self.model, inputs, outputs, verification, rigs)
        return dataclasses.replace(trust, reasons=(*trust.reasons, f"The evidence is {words}."))

    def _find_records(self) -> None:
        """Find the records that are of the solver as it is now; again, whenever it uses another file."""
        if not (self._runs or self._signoffs) or (seen := self._outside.watch.fields()["code"]) == self._seen:
            return
        info = self._outside.info
        self._seen, self._signed, self._lacks, self._sources, self._rigs = seen, None, [], {}, []
        if self._signoffs:
            try:
                self._signed = self._signoffs.find(info)
                for name, record in self._signed.records:
                    self._repeat(name, record)
                    self._sources[name] = f"the sign-off {name}", self._evidence_of(record)
            except Refused:
                if self.gated:
                    raise
                self._signed, self._sources = None, {}
        for path, record in self._runs:
            where = path.as_posix()
            if cause := _another(record, info, self.model) or _outdated(record, info):
                self._lacks.append(f"{where} {cause}")
                continue
            evidence = self._evidence_of(record)
            self._rigs.append(evidence.rigs)
            if failing := problems(record.checks):
                self._lacks.append(f"{where} is a run in which {failing[0]}")
            elif not self.gated:
                self._sources[where] = f"the run of {record.created[:10]} in {where}", evidence

    def _repeat(self, name: str, record: RunRecord) -> None:
        """Watching a solver's files can never be whole, so a sign-off counts only if its cases repeat."""
        if name not in self._repeated:
            if cause := moved_case(record, self.model, self._outside):
                raise Refused(f"the solver has changed since the sign-off {name}: {cause}. Validate it again")
            self._repeated.add(name)

    def _evidence_of(self, record: RunRecord) -> OutsideEvidence:
        named = record.drawn.reference if record.drawn else SolverInfo()

        @functools.cache
        def reference() -> Reference:
            if named.kind == "built-in":
                return Reference(self.model)
            if changed := changed_files(named):
                raise Unusable("has changed since the run", changed[0])
            source = named.solver_file or (
                shlex.split(named.name) if named.kind == "executable" else named.name
            )
            return self._stack.enter_context(open_reference(self.model, source, lambda name: self.model))

        return OutsideEvidence(record, self.model, reference if self.model.solver or record.drawn else None)


def _another(record: RunRecord, info: SolverInfo, model: Model) -> str:
    if identity(record.solver) != identity(info):
        return f"is a run of another solver, {record.solver.name}"
    return "" if model.name in [known.name for known in record.models] else f"has no checks of {model.name}"


def _outdated(record: RunRecord, info: SolverInfo) -> str:
    """Why a run of this solver is not of it as it is today."""
    if not record.solver.code:
        return "binds none of the solver's files, so a change would not be seen: name them with --solver-file"
    if changed := changed_files(record.solver):
        return f"is from before a change ({changed[0]})"
    if unbound := sorted(info.code.keys() - record.solver.code.keys()):
        return f"is from a run that did not use {unbound[0]}"
    return ""
