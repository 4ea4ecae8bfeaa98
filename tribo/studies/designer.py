"""Who answers a design, and with what standing. This is our solver; `own_solver` has a team's own."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

from tribo.errors import ConvergenceError, InputError, Refused
from tribo.harness.trust.built_in import BuiltInEvidence, shipped_evidence
from tribo.harness.trust.standing import Trust
from tribo.model import Caution, Model, Solution
from tribo.model.declaration import values_of

if TYPE_CHECKING:
    from tribo.harness.records.record import RunRecord, SolverInfo
    from tribo.harness.signoff.cover import Cover


class Declined(InputError):
    """An outside solver does not offer this design."""


class Crashed(ConvergenceError):
    """An outside solver crashed, hung, or gave a value that is no number."""


class Signed(Protocol):
    """A solver's valid sign-offs."""

    @property
    def records(self) -> Sequence[tuple[str, RunRecord]]: ...

    def covering(
        self, inputs: Any, outputs: Mapping[str, float], trust_by: Callable[[str], Trust]
    ) -> tuple[Cover, Trust]: ...


@dataclass(frozen=True)
class Signoffs:
    """`find` gives those of a solver, or of ours for None, and raises `Refused` if none is valid."""

    find: Callable[[SolverInfo | None], Signed]
    required: bool
    named: bool = False  # whether one that covers a design is looked for, though none is required


@dataclass(frozen=True)
class Solved:
    """`outputs` are in coherent SI. `cover` is there if a sign-off was looked for, and covers it."""

    outputs: dict[str, float]
    solution: Solution
    warnings: tuple[Caution, ...]
    weighed: Trust | Callable[[], Trust]
    cover: Cover | None = None

    @functools.cached_property
    def trust(self) -> Trust:
        """It may take two more solves, and so waits until it is asked for."""
        return self.weighed() if callable(self.weighed) else self.weighed


class Designer:
    """`call` may run on any thread; `answer` makes sense of what it gave, on the main one.

    `evidence` is given where a user's own datasets add to this release's.
    """

    built_in, title = True, ""

    def __init__(
        self, model: Model, signoffs: Signoffs | None = None, evidence: BuiltInEvidence | None = None
    ):
        model.require_solver()
        self.model, self._evidence = model, evidence
        self.gated = bool(signoffs and signoffs.required)
        self._signed = None
        if signoffs and (self.gated or signoffs.named):
            with nullcontext() if self.gated else suppress(Refused):
                self._signed = signoffs.find(None)

    @property
    def code(self) -> dict[str, str]:
        """The hash of each of a user's solver's files."""
        return {}

    @property
    def portable(self) -> bool:
        """Whether another process, given the model alone, would answer alike."""
        return self.built_in and not self.gated and self._evidence is None

    @property
    def fingerprint(self) -> Any:
        """Whatever decides its answers, for a sweep that resumes."""
        from tribo.harness.records.fingerprint import solver_hashes

        code = solver_hashes(self.model)
        return (code, [name for name, _ in self._signed.records]) if self._signed else code

    def solve(self, inputs: Any) -> Solved:
        return self.answer(inputs, self.call(inputs))

    def call(self, inputs: Any) -> Any:
        return self.model.solve(inputs)

    def outputs(self, called: Any) -> dict[str, float]:
        return values_of(called.outputs)

    def answer(self, inputs: Any, called: Any) -> Solved:
        outputs, evidence = self.outputs(called), self._evidence or shipped_evidence(self.model)
        if self._signed:
            trust = evidence.trust(inputs, outputs, called)
            cover = None
            with nullcontext() if self.gated else suppress(Refused):
                cover, _ = self._signed.covering(inputs, outputs, lambda name: trust)
            return Solved(outputs, called, trust.warnings, trust, cover)
        if self._evidence:  # a user's rig may contradict it, which is a warning too
            trust = evidence.trust(inputs, outputs, called)
            return Solved(outputs, called, trust.warnings, trust)
        warnings = evidence.cautions(inputs, outputs, called.warnings)
        return Solved(
            outputs, called, warnings, functools.partial(_trust, self.model, inputs, outputs, called)
        )

    def each(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        """`function`, which uses `call`, of each item in order."""
        return map(function, items)


def _trust(model: Model, inputs: Any, outputs: Mapping[str, float], solution: Solution) -> Trust:
    return shipped_evidence(model).trust(inputs, outputs, solution)


def listed(value: Any) -> list[Any]:
    """One name or path, or several, as a list."""
    return [value] if isinstance(value, str | os.PathLike) else list(value)
