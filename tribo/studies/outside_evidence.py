"""The evidence for a team's own solver: its own runs and sign-offs, and never ours."""

from __future__ import annotations

import dataclasses
import functools
import secrets
import shlex
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, nullcontext, suppress
from pathlib import Path
from typing import Any

from tribo.cases.planning import open_reference
from tribo.errors import InputError, Refused
from tribo.files import PathLike
from tribo.harness.calling.live import OutsideSolver
from tribo.harness.calling.posing import PosedSolver
from tribo.harness.calling.solver import Run
from tribo.harness.records.check import problems
from tribo.harness.records.folder import USUAL_FOLDER, USUAL_RECORDS, records_in, stored_runs
from tribo.harness.records.record import RunRecord, SolverInfo, load_record
from tribo.harness.signoff.changes import changed_files, identity
from tribo.harness.signoff.reach import InputsReached
from tribo.harness.signoff.spot_check import moved_case
from tribo.harness.signoff.statement import model_in
from tribo.harness.signoff.status import failing_runs, failure_in
from tribo.harness.signoff.terms import signed_scope
from tribo.harness.trust.built_in import release_checks
from tribo.harness.trust.outside import RunEvidence, assumptions
from tribo.harness.trust.reference import Reference, Unusable
from tribo.harness.trust.rigs import Rigs
from tribo.harness.trust.standing import Trust, Verification, weigh
from tribo.model import Model, Solution, numerics
from tribo.studies.evidence import NoValidSignoff, SignoffPolicy, SolvedDesign, SolverEvidence
from tribo.studies.own_datasets import run_unseen

_BEST_FIRST = ("measured", "verified", "unchecked", "invalid")


@dataclasses.dataclass(frozen=True)
class PassingRun:
    """A run from which a standing may come, signed or not. `words` name it for the reader.

    `doubt` is a later failure that tells against it. `reached` is there if there is no reference solver.
    """

    words: str
    evidence: RunEvidence
    doubt: str
    reached: InputsReached | None


class OutsideEvidence(SolverEvidence):
    """`stack` closes any reference solver that is opened.

    With no `run`, the record in `reports` is used, but only for a solver that was given `by_name`. Two
    function objects may share a name and a file, so that record could be the other one's.
    """

    def __init__(
        self,
        model: Model,
        outside: OutsideSolver,
        run: Path | None,
        policy: SignoffPolicy | None,
        stack: ExitStack,
        *,
        by_name: bool,
        reference: Sequence[PathLike] = (),
    ):
        super().__init__(model, PosedSolver(outside, model.output_fields), policy)
        self._outside, self._policy, self._by_name, self._stack = outside, policy, by_name, stack
        self._reference = reference
        self._runs: list[tuple[Path, RunRecord]] = []
        self._seen: object = None  # the solver's files, when its records were last looked for
        self._sources: dict[str, PassingRun] = {}  # by a sign-off's or run's name
        self._rigs: list[Rigs] = []  # of its current runs, whether those passed or not
        self._lacks: list[str] = []  # why each record that was found does not count
        self._ended: Sequence[str] = ()  # the sign-offs that were taken back
        self._repeated: set[str] = set()
        for path in (records_in(run) or [run]) if run else records_in(USUAL_FOLDER) * by_name:
            with nullcontext() if run else suppress(InputError):  # unasked, it may be any file
                self._runs.append((path, load_record(path)))
        if run and all(causes := [_another(record, outside.info, model) for _, record in self._runs]):
            raise InputError(causes[0], file=self._runs[0][0])
        self._find_records()

    @property
    def fingerprint(self) -> Any:
        if not self._by_name:
            return secrets.token_hex()
        info = self._outside.info
        return (
            info.name,
            info.code,
            [(one.words, one.evidence.rigs.checked) for one in self._sources.values()],
            self.signoff_required,
            *(name for name, one in self._sources.items() if one.doubt),
        )

    def weigh(self, run: Run) -> SolvedDesign:
        self._find_records()

        def trust_by(name: str) -> Trust:
            return self._trust(name, run.inputs, run.outputs)

        def rank(trust: Trust) -> tuple[int, int]:
            return _BEST_FIRST.index(trust.standing), -len(trust.outputs)

        cover, trust = self._covering(run, trust_by) or (
            None,
            min(map(trust_by, self._sources or [""]), key=rank),
        )
        return SolvedDesign(run.outputs, Solution(None), trust.warnings, trust, cover)

    def _trust(self, name: str, inputs: Any, outputs: Mapping[str, float]) -> Trust:
        warnings = [numerics(f"{warning}.", None) for warning in self._outside.warnings]
        warnings += [numerics(sentence, None) for sentence in self._ended]
        hints = [Rigs(one.checked, hint=True) for one in release_checks(self.model).rigs]
        if name not in self._sources:
            lacks = "; ".join(self._lacks) or "it has no valid sign-off, and there is no record of its run"
            unproven = numerics(
                f"Nothing shows that {self.solver.title} is right: {lacks}. Run tribo validate with it."
            )
            cautions = (*assumptions(self.model, inputs), *warnings, unproven)
            return weigh(self.model, inputs, outputs, Verification(cautions, ()), [*self._rigs, *hints])
        source = self._sources[name]
        words, evidence = source.words, source.evidence
        verification = evidence.verify(inputs, outputs, warnings)
        if source.doubt:
            text = f"{words[0].upper()}{words[1:]} no longer counts: {source.doubt}. Find out why."
            verification.cautions += (numerics(text),)
        if reached := source.reached:
            causes = filter(None, (reached.shortfall(inputs, output) for output in verification.errors))
            verification.notes += [f"It is judged by its groups alone: {cause}." for cause in causes][:1]
        rigs = [*self._rigs, *([] if evidence.rigs in self._rigs else [evidence.rigs]), *hints]
        trust = weigh(self.model, inputs, outputs, verification, rigs)
        return dataclasses.replace(trust, reasons=(*trust.reasons, f"The evidence is {words}."))

    def _find_records(self) -> None:
        """Find the records that are of the solver as it is now; again, whenever it uses another file."""
        if not (self._runs or self._policy) or (seen := self._outside.watch.fields()["code"]) == self._seen:
            return
        info = self._outside.info
        self._seen, self._signoffs, self._lacks, self._sources, self._rigs = seen, None, [], {}, []
        if self._policy:
            try:
                self._signoffs = self._policy.find(info)
                for name, record in self._signoffs.records:
                    self._repeat(name, record)
                    self._sources[name] = self._passing(
                        f"the sign-off {name}", record, self._evidence_of(record)
                    )
            except Refused as error:
                if self.signoff_required:
                    raise
                self._ended = error.ended if isinstance(error, NoValidSignoff) else ()
                self._signoffs, self._sources = None, {}
        for path, record in self._runs:
            where = path.as_posix()
            if cause := _another(record, info, self.model) or _outdated(record, info):
                self._lacks.append(f"{where} {cause}")
                continue
            evidence = self._evidence_of(record)
            self._rigs.append(evidence.rigs)
            if failing := problems(record.checks):
                self._lacks.append(f"{where} is a run in which {failing[0]}")
            elif not self.signoff_required:
                self._sources[where] = self._passing(
                    f"the run of {record.created[:10]} in {where}", record, evidence
                )

    def _passing(self, words: str, record: RunRecord, evidence: RunEvidence) -> PassingRun:
        reached = None if self.model.solver or record.drawn else InputsReached(record, self.model)
        return PassingRun(words, evidence, self._later_failure(record), reached)

    def _later_failure(self, record: RunRecord) -> str:
        """In words, whatever would suspend a sign-off of this passing run; empty if nothing would."""
        kept = stored_runs(self._policy.records if self._policy else USUAL_RECORDS, record.created)
        usual = records_in(USUAL_FOLDER)
        later = [
            (where, one)
            for where, one in failing_runs(
                [*(path for path, _ in self._runs if path not in usual), *usual, *kept]
            )
            if one.created >= record.created
            and not _another(one, record.solver, self.model)
            and not changed_files(one.solver)
        ]
        if unseen := run_unseen(record, self.model, self._outside, self._reference):
            later.append(("your datasets, run just now", unseen))
        if not later:
            return ""
        info = model_in(record, self.model.name)
        scope = signed_scope(record, info)
        return next(filter(None, (failure_in(scope, info, *run) for run in later)), "")

    def _repeat(self, name: str, record: RunRecord) -> None:
        """Watching a solver's files can never be whole, so a sign-off counts only if its cases repeat."""
        if name not in self._repeated:
            if cause := moved_case(record, self.model, self._outside):
                raise Refused(f"the solver has changed since the sign-off {name}: {cause}. Validate it again")
            self._repeated.add(name)

    def _evidence_of(self, record: RunRecord) -> RunEvidence:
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

        return RunEvidence(record, self.model, reference if self.model.solver or record.drawn else None)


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
