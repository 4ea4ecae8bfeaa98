"""Trying a user's property on a solver, and shrinking a failure to a small, round case."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from tribo.errors import InputError, located
from tribo.harness.calling.solver import NotOffered, Run, SolverFailed
from tribo.harness.models.accounts import account, place
from tribo.harness.models.laws import Laws
from tribo.harness.models.samples import Design, Samples, drawn, read_samples
from tribo.harness.models.schema import PropertySpec, PropertyTolerance
from tribo.harness.planning.suite import Case, Checker, Suite, Tolerance
from tribo.harness.records.check import Relation
from tribo.model import Model
from tribo.model.declaration import values_of
from tribo.model.expression import Undefined
from tribo.units import to_si
from tribo.units.kinds import difference_kind

_TEXT = (
    "Each property is tried on seeded designs over its sample ranges, and a failure is shrunk to a round "
    "case. A solver whose every number is wrong can have all of them, so they vouch for no accuracy."
)
_PASSED_OVER = 1000  # designs on which a property cannot be tried, before no more are drawn
_TRIES = 3  # designs given to the solver, for each case asked for
_FEWEST = 0.5  # of the cases asked for, that must be left by a `when` which looks at an output
_SHRINKS = 80
_OUTSIDE = "no sampled design is known to lie in the scope's range"
_ROUND_OFF = 1e-12  # a value on its bound stays there when it is given in another unit


@dataclass(frozen=True)
class _Attempt:
    """One case. `miss` is an equality's error; `fault` says how the property breaks, if it does."""

    design: Design
    case: int
    runs: Sequence[Run]
    miss: float = 0.0
    fault: str = ""
    stopped: SolverFailed | None = None


class Property:
    """A property as a case of a suite. Every mistake in it is found when it is made."""

    def __init__(self, spec: PropertySpec, model: Model, shared: Samples):
        self.spec, self.model = spec, model
        with located(field="samples"):
            self.samples = shared | read_samples(model, spec.samples)
        for name, field in model.input_fields.items():
            if field.required and name not in self.samples:
                raise InputError(f"needs a value or a range of {name} in [samples]")
        laws = Laws(spec, model, self.samples)
        self.law, self.kind, self.output = laws.law(), laws.kind, laws.output.name
        self.title = f"{laws.output.words} {self.law.statement}" + (
            f", where {spec.when}" if spec.when else ""
        )
        with located(field="when"):
            self.when = laws.expression(spec.when).require("flag") if spec.when else None
        self.needs = (self.law.needs | (self.when.names if self.when else set())) & model.output_fields.keys()
        with located(field="tolerance"):
            self.relative, self.absolute = self._sizes(spec.tolerance)
        refusals: list[str] = []
        if next(self._cases(refusals), None) is None:
            raise InputError(f"cannot be tried on any design in [samples]: {refusals[0]}")

    def owe(self, checker: Checker) -> None:
        """List the property's one check, unless its output or all of its designs are outside the scope."""
        wanted = checker.scope is None or self.output in checker.scope.outputs
        if wanted and next(self._cases([], checker), None):
            self._record(checker, [], "")

    def __call__(self, checker: Checker) -> None:
        """A declined design leaves the check unanswered; so does a `when` on an output that skips most."""
        held: list[_Attempt] = []
        declined: list[NotOffered] = []
        skipped = 0
        cases = self._cases([], checker)
        first = list(itertools.islice(cases, self.spec.cases))
        checker.prefetch(design for case in first for design in self.law.plan(*case)[0])
        for design, case in itertools.islice(itertools.chain(first, cases), _TRIES * self.spec.cases):
            try:
                trial = self._try(checker, design, case)
            except NotOffered as error:
                declined.append(error)
            else:
                if trial and trial.fault:
                    return self._record(checker, [self._shrunk(checker, trial)], "")
                held += [trial] if trial else []
                skipped += trial is None
            if len(held) + len(declined) >= self.spec.cases:
                break
        if declined:
            raise NotOffered(f"{declined[0]} ({len(declined)} of {len(held) + len(declined)} designs)")
        skips = f"By the solver's own answers, `when` skipped {skipped} more." if skipped else ""
        if skipped and len(held) < _FEWEST * self.spec.cases:
            raise NotOffered(f"too few designs are left to show it: {len(held)}. {skips}")
        tried = f"Tried on {len(held)} designs." if held[1:] else "Tried on one design."
        self._record(checker, held, f"{tried} {skips}".strip())

    def _sizes(self, given: PropertyTolerance | None) -> tuple[float, float]:
        if given is None and not self.law.is_equality:
            return 0.0, 0.0
        if given is None or (given.relative is None and given.absolute is None):
            raise InputError("needs `relative` or `absolute`, and a `reason`: there is no default tolerance")
        relative = to_si(given.relative or 0, "number")
        absolute = to_si(given.absolute, difference_kind(self.kind)) if given.absolute else 0.0
        if not 0 <= relative < 1 or absolute < 0:
            raise InputError('a size is at least 0, and a relative one below 100 %: write "0.5 %" or 0.005')
        if relative and self.kind == "temperature":
            raise InputError("a percentage of a temperature has no meaning: give it in degrees")
        return relative, absolute

    def _cases(self, refusals: list[str], checker: Checker | None = None) -> Iterator[tuple[Design, int]]:
        """The sampled designs on which it can be tried, as far as their inputs tell."""
        defaults = {n: f.default for n, f in self.model.input_fields.items() if f.default is not None}
        for case, sample in enumerate(drawn(self.samples)):
            if len(refusals) >= _PASSED_OVER:
                return
            if refusal := self._refusal(defaults | sample, case, checker):
                refusals.append(refusal)
            else:
                yield defaults | sample, case

    def _refusal(self, design: Design, case: int, checker: Checker | None) -> str:
        try:
            designs = self.law.plan(design, case)[0]
            if designs[1:] and designs[0] == designs[-1]:
                return "the change leaves the design as it was"
            for values in designs:
                inputs = self.model.build(values)
                seen = values | self.model.groups_at(inputs, {}) if self.when else values
                if self.when and self.when.names <= seen.keys() and not self.when(seen):
                    return f"none meets {self.when.text}"
                if checker and not checker.asks(**values):
                    return _OUTSIDE
        except (InputError, ArithmeticError) as error:
            return str(error)
        return ""

    def _try(self, checker: Checker, design: Design, case: int) -> _Attempt | None:
        """None where the property says nothing."""
        designs, demands = self.law.plan(design, case)
        runs = [checker.solve(**values) for values in designs]
        seen = []
        for run in runs:
            try:
                outputs = {name: run[name] for name in sorted({self.output, *self.needs})}
            except SolverFailed as error:
                return _Attempt(
                    design, case, [run], fault=f"{place(run, self.samples)}, {error}", stopped=error
                )
            seen.append(values_of(run.inputs) | self.model.groups_at(run.inputs, run.outputs) | outputs)
        try:
            if self.when and not all(map(self.when, seen)):
                return None
            limits = [(relation, float(expected(seen))) for relation, expected in demands]
        except KeyError as error:
            raise NotOffered(f"{error.args[0]} has no value") from None
        except Undefined as error:
            fault = f"{place(runs[0], self.samples)}, {error}"
            return _Attempt(design, case, runs, fault=fault, stopped=SolverFailed(fault))
        value, miss = seen[-1][self.output], 0.0
        terms = [abs(found[self.output]) for found in seen if self.law.cancels]
        for relation, limit in limits:
            miss, holds = self._judged(value, relation, limit, max(abs(value), abs(limit), *terms))
            if not holds:
                fault = account(runs, self.samples, self.output, relation, limit)
                return _Attempt(design, case, runs, miss, fault)
        return _Attempt(design, case, runs, miss)

    def _judged(self, value: float, relation: Relation, limit: float, size: float) -> tuple[float, bool]:
        """An equality's error is relative to `size` if its tolerance can be."""
        if relation != "within":
            side = 1 if relation in ("above", "at least") else -1
            margin = side * (value - limit) + max(self.absolute, self.relative * size)
            may_tie = relation.startswith("at") or self.spec.tolerance is not None
            return 0.0, margin >= -_ROUND_OFF * size if may_tie else margin > 0
        miss = abs(value - limit)
        if self.relative and miss:
            miss /= max(size, self.absolute / self.relative)
        return miss, miss <= (self.relative or self.absolute)

    def _shrunk(self, checker: Checker, trial: _Attempt) -> _Attempt:
        """Each input in turn takes the roundest value that keeps the failure. A hang is not tried again."""
        tries, before = 0, None
        while trial is not before and trial.runs[0].state != "timed out":
            before = trial
            for name, sample in self.samples.items():
                for value in sample.simpler(trial.design[name]):
                    design = trial.design | {name: value}
                    if self._refusal(design, trial.case, checker):
                        continue
                    if (tries := tries + 1) > _SHRINKS:
                        return trial
                    try:
                        found = self._try(checker, design, trial.case)
                    except NotOffered:
                        continue
                    if found and found.fault and _manner(found) == _manner(trial):
                        trial = found
                        break
        return trial

    def _reach(self, trials: Sequence[_Attempt]) -> dict[str, tuple[float, float]]:
        """The span of each input that the law ties the output to: those that it changes, or else all."""
        designs = [[values_of(run.inputs) for run in trial.runs] for trial in trials]
        names = {
            name for runs in designs for name in runs[0] if not runs[1:] or runs[0][name] != runs[-1][name]
        }
        taken = {name: [run[name] for runs in designs for run in runs] for name in sorted(names)}
        return {
            name: (min(found), max(found)) for name, found in taken.items() if type(found[0]) in (int, float)
        }

    def _record(self, checker: Checker, trials: Sequence[_Attempt], note: str) -> None:
        """One check, whose numbers stay put while the property holds: it adds no drift to a baseline."""
        worst = max(trials, key=lambda trial: trial.miss, default=_Attempt({}, 0, ()))
        runs = [worst.runs[0]] if worst.fault else [run for trial in trials for run in trial.runs]
        more: dict[str, Any] = {"at": runs, "note": worst.fault or note, "speaks_of": self.output}
        more["reach"] = self._reach(trials) if self.law.is_equality and not worst.fault else {}
        reason = (
            self.spec.tolerance.reason if self.spec.tolerance else "None: an inequality holds or it does not."
        )
        if worst.stopped or not math.isfinite(worst.miss):
            raise SolverFailed(worst.fault, worst.stopped.stderr if worst.stopped else "")
        if self.law.is_equality:
            width, kind = (self.relative, "number") if self.relative else (self.absolute, self.kind)
            name = f"largest {'relative ' if self.relative else ''}departure"
            tolerance = Tolerance(reason, absolute=width)
            checker.compare(name, worst.miss, 0, tolerance, kind=difference_kind(kind), drift=width, **more)
        else:
            checker.bound("exceptions found", bool(worst.fault), "at most", 0, reason, kind="integer", **more)


def property_suite(name: str, model: Model, properties: Sequence[Property]) -> Suite:
    """Users' words go only into titles and notes, which are plain text."""
    suite = Suite(name, model.name, text=_TEXT, users=True)
    for found in properties:

        def case(checker: Checker, found: Property = found) -> None:
            found(checker)

        case.__name__ = found.spec.name
        title = found.title[0].upper() + found.title[1:]
        suite.cases.append(Case(case, title, "property", True, owes=found.owe, output=found.output))
    return suite


def _manner(trial: _Attempt) -> str:
    return trial.runs[0].state if trial.stopped else "wrong"
