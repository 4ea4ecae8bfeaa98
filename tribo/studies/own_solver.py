"""Designing with a team's own solver. Its standing comes from its own run or sign-off, never from ours."""

from __future__ import annotations

import dataclasses
import secrets
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from tribo.errors import ConvergenceError, InputError, Refused, quoted
from tribo.files import PathLike
from tribo.harness.calling.live import Outside
from tribo.harness.calling.outside import SolverSource, open_solver
from tribo.harness.calling.solver import Run
from tribo.harness.records.check import problems
from tribo.harness.records.record import ModelInfo, RunRecord, SolverInfo, load_record
from tribo.harness.signoff.changes import changed_files, identity
from tribo.harness.trust.checked import checked
from tribo.harness.trust.place import our_view
from tribo.harness.trust.standing import CheckedDesigns, Trust
from tribo.model import Caution, Model, Solution, assumption, numerics
from tribo.studies.designer import Answer, Crashed, Declined, Designer, Signoffs

USUAL_RUN = Path("reports/run.json")
_BEST_FIRST = ("measured", "verified", "unchecked", "invalid")


def solver_for(model: Model, solver: SolverSource, timeout: float, jobs: int | None) -> closing[Outside]:
    """For a `with` block. A solver file must be one for this model."""

    def named(name: str) -> Model:
        if name != model.name:
            raise InputError(f"is {quoted(name)}, but the design is of {model.name}", field="model")
        return model

    return closing(open_solver(solver, timeout, (), jobs=jobs, models=named))


class OwnDesigner(Designer):
    """A function object is not `named`: two may share a name and a file, so no record is taken unasked."""

    built_in = False

    def __init__(
        self, model: Model, outside: Outside, run: PathLike | None, signoffs: Signoffs | None, *, named: bool
    ):
        self.model, self.title = model, outside.title
        self.gated = bool(signoffs and signoffs.required)
        self._outside, self._signoffs, self._named = outside, signoffs, named
        self._run: tuple[Path, RunRecord] | None = None
        self._seen: object = None
        self._signed = None
        self._designs: list[tuple[str, CheckedDesigns]] = []
        self._lacks: list[str] = []  # why each record that was found does not count
        if run is not None:
            path = Path(run) / USUAL_RUN.name if Path(run).is_dir() else Path(run)
            self._run = path, load_record(path)
            if cause := _another(self._run[1], outside.info, model):
                raise InputError(cause, file=path)
        elif named and not self.gated and USUAL_RUN.is_file():
            with suppress(InputError):  # it may be any file
                self._run = USUAL_RUN, load_record(USUAL_RUN)
        self._weigh()

    @property
    def fingerprint(self) -> Any:
        if not self._named:
            return secrets.token_hex()
        info, records = self._outside.info, [(source, one.checked) for source, one in self._designs]
        return info.name, info.code, records, self.gated

    def call(self, inputs: Any) -> Run:
        run = self._outside(self.model, inputs)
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

    def answer(self, inputs: Any, called: Run) -> Answer:
        self._weigh()
        outputs = self.outputs(called)
        cautions = [
            *_assumptions(self.model, inputs),
            *(numerics(f"{w}.", None) for w in self._outside.warnings),
        ]
        cover = self._signed.covering(inputs, outputs, cautions) if self._signed and self.gated else None
        found = [
            (source, designs.trust(inputs, outputs, cautions))
            for source, designs in self._designs
            if cover is None or source == _signoff(cover.name)
        ]
        if not found:
            return Answer(outputs, self._unproven(cautions), Solution(None))
        source, trust = min(found, key=lambda pair: _BEST_FIRST.index(pair[1].standing))
        reasons = (*trust.reasons, f"The evidence is {source}.")
        return Answer(outputs, dataclasses.replace(trust, reasons=reasons), Solution(None), cover)

    def each(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        return self._outside.each(function, items)

    def _weigh(self) -> None:
        """Find the records that are of the solver as it is now; again, whenever it uses another file."""
        if not (self._run or self._signoffs) or (seen := self._outside.watch.fields()["code"]) == self._seen:
            return
        info, records = self._outside.info, list[tuple[str, RunRecord]]()
        self._seen, self._signed, self._lacks = seen, None, []
        if self._signoffs:
            try:
                self._signed = self._signoffs.find(info)
                records += [(_signoff(name), record) for name, record in self._signed.records]
            except Refused:
                if self.gated:
                    raise
        if self._run:
            path, record = self._run
            if cause := _another(record, info, self.model) or _void(record, info):
                self._lacks.append(f"{path.as_posix()} {cause}")
            else:
                records.append((f"the run of {record.created[:10]} in {path.as_posix()}", record))
        self._designs = [
            (
                source,
                CheckedDesigns(self.model, checked(record, known), _ranged(record, known), built_in=False),
            )
            for source, record in records
            for known in record.models
            if known.name == self.model.name
        ]

    def _unproven(self, cautions: Sequence[Caution]) -> Trust:
        lacks = "; ".join(self._lacks) or "it has no valid sign-off, and there is no record of its run"
        unproven = numerics(f"Nothing shows that {self.title} is right: {lacks}. Run tribo validate with it.")
        broken = tuple(str(caution) for caution in cautions if caution.limit == "invalid")
        return Trust(
            "invalid" if broken else "unchecked", broken or (str(unproven),), {}, (*cautions, unproven)
        )


def _signoff(name: str) -> str:
    return f"the sign-off {name}"


def _another(record: RunRecord, info: SolverInfo, model: Model) -> str:
    if identity(record.solver) != identity(info):
        return f"is a run of another solver, {record.solver.name}"
    return "" if model.name in [known.name for known in record.models] else f"has no checks of {model.name}"


def _void(record: RunRecord, info: SolverInfo) -> str:
    """Why a run of this solver does not vouch for it today."""
    if not record.solver.code:
        return "binds none of the solver's files, so a change would not be seen: name them with --solver-file"
    if changed := changed_files(record.solver):
        return f"is from before a change ({changed[0]})"
    if unbound := sorted(info.code.keys() - record.solver.code.keys()):
        return f"is from a run that did not use {unbound[0]}"
    return "".join(f"is a run in which {problem}" for problem in problems(record.checks)[:1])


def _assumptions(model: Model, inputs: Any) -> list[Caution]:
    """A design that breaks the model's assumptions does so whoever solves it. Ours knows when that is."""
    ours = our_view(model, inputs)
    if ours.refusal:
        cause = "The model's assumptions could not be tested, as tribo's own solver has no answer"
        return [assumption(f"{cause}: {ours.refusal}.", "unchecked")]
    typed = (warning if isinstance(warning, Caution) else assumption(warning) for warning in ours.warnings)
    return [warning for warning in typed if warning.topic == "assumption"]


def _ranged(record: RunRecord, model: ModelInfo) -> list[str]:
    """The main outputs, and those that the run's scope asks."""
    return list(dict.fromkeys([*model.main_outputs, *(record.scope.outputs if record.scope else ())]))
