"""What vouches for a solver's answers to a user's designs: its checks, its runs and its sign-offs."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from tribo.errors import Refused
from tribo.harness.calling.solver import BuiltInSolver, Run, Solver
from tribo.harness.records.folder import USUAL_RECORDS
from tribo.harness.trust.built_in import BuiltInChecks, release_checks
from tribo.harness.trust.standing import Trust
from tribo.model import Caution, Model, Solution

if TYPE_CHECKING:
    from tribo.harness.records.record import RunRecord, SolverInfo
    from tribo.harness.signoff.cover import Cover


class SignoffLookup(Protocol):
    """One solver's valid sign-offs."""

    @property
    def records(self) -> Sequence[tuple[str, RunRecord]]: ...

    def covering(
        self, inputs: Any, outputs: Mapping[str, float], trust_by: Callable[[str], Trust]
    ) -> tuple[Cover, Trust]: ...


class NoValidSignoff(Refused):
    """`ended` tells of each of the solver's sign-offs that QA has taken back."""

    def __init__(self, message: str, ended: Sequence[str] = ()):
        super().__init__(message)
        self.ended = ended


@dataclass(frozen=True)
class SignoffPolicy:
    """`find` gives a solver's sign-offs, or ours for None, or raises `NoValidSignoff`.

    If one is `required`, a design that none covers is refused. If it is only `wanted`, as for a calculation
    sheet, the one that covers the design is named. `records` is the folder that keeps the suspending runs.
    """

    find: Callable[[SolverInfo | None], SignoffLookup]
    required: bool
    wanted: bool = False
    records: Path = USUAL_RECORDS


@dataclass(frozen=True)
class SolvedDesign:
    """`outputs` are in coherent SI. `cover` is there if a sign-off was looked for, and covers the design."""

    outputs: Mapping[str, float]
    solution: Solution
    warnings: tuple[Caution, ...]
    weighed: Trust | Callable[[], Trust]
    cover: Cover | None = None

    @functools.cached_property
    def trust(self) -> Trust:
        """It may take two more solves, and so waits until it is asked for."""
        return self.weighed() if callable(self.weighed) else self.weighed


class SolverEvidence:
    """The evidence for one `solver` of one `model`. Call `weigh` on the main thread only."""

    portable = False  # whether another process, given the model alone, would answer and weigh alike

    def __init__(self, model: Model, solver: Solver, policy: SignoffPolicy | None):
        self.model, self.solver = model, solver
        self.signoff_required = bool(policy and policy.required)
        self._seeks_cover = bool(policy and (policy.required or policy.wanted))
        self._signoffs: SignoffLookup | None = None

    @property
    def fingerprint(self) -> Any:
        """Whatever decides its answers and their standing, for a sweep that resumes."""
        raise NotImplementedError

    def weigh(self, run: Run) -> SolvedDesign:
        """A run from `Solver.solve`, with its standing. `Refused` if a required sign-off is lacking."""
        raise NotImplementedError

    def _refusing_if_required(self) -> AbstractContextManager[None]:
        return nullcontext() if self.signoff_required else suppress(Refused)

    def _covering(self, run: Run, trust_by: Callable[[str], Trust]) -> tuple[Cover, Trust] | None:
        if self._signoffs and self._seeks_cover:
            with self._refusing_if_required():
                return self._signoffs.covering(run.inputs, run.outputs, trust_by)
        return None


class BuiltInEvidence(SolverEvidence):
    """For tribo's own solver. `checks` are given where a user's own datasets add to this release's."""

    def __init__(
        self, model: Model, policy: SignoffPolicy | None = None, checks: BuiltInChecks | None = None
    ):
        model.require_solver()
        super().__init__(model, BuiltInSolver(), policy)
        self._checks = checks
        self.portable = not self.signoff_required and checks is None
        if policy and self._seeks_cover:
            with self._refusing_if_required():
                self._signoffs = policy.find(None)

    @property
    def fingerprint(self) -> Any:
        from tribo.harness.records.fingerprint import solver_hashes

        code: Any = solver_hashes(self.model)
        if self._checks:
            code = (code, [rigs.checked for rigs in self._checks.rigs])
        return (code, [name for name, _ in self._signoffs.records]) if self._signoffs else code

    def weigh(self, run: Run) -> SolvedDesign:
        inputs, outputs, solution = run.inputs, run.outputs, run.solution
        checks = self._checks or release_checks(self.model)
        if self._signoffs or self._checks:  # a user's rig may contradict it, which is a warning too
            trust = checks.trust(inputs, outputs, solution)
            cover, _ = self._covering(run, lambda name: trust) or (None, trust)
            return SolvedDesign(outputs, solution, trust.warnings, trust, cover)
        later = functools.partial(_trust, self.model, inputs, outputs, solution)
        return SolvedDesign(outputs, solution, checks.cautions(inputs, outputs, solution.warnings), later)


def _trust(model: Model, inputs: Any, outputs: Mapping[str, float], solution: Solution) -> Trust:
    """A function of the module, so that a result can be pickled before its trust is known."""
    return release_checks(model).trust(inputs, outputs, solution)
