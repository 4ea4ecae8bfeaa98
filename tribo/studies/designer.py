"""Who answers a design, and with what standing. This is our solver; `own_solver` has a team's own."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

from tribo.errors import ConvergenceError, InputError
from tribo.harness.trust.standing import Trust, shipped_designs
from tribo.model import Model, Solution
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

    def covering(self, inputs: Any, outputs: Mapping[str, float], warnings: Sequence[str] = ()) -> Cover: ...


@dataclass(frozen=True)
class Signoffs:
    """`find` gives those of a solver, or of ours for None, and raises `Refused` if none is valid."""

    find: Callable[[SolverInfo | None], Signed]
    required: bool


@dataclass(frozen=True)
class Answer:
    """`outputs` are in coherent SI. `cover` is there if a sign-off is required."""

    outputs: dict[str, float]
    trust: Trust
    solution: Solution
    cover: Cover | None = None


class Designer:
    """`call` may run on any thread; `answer` makes sense of what it gave, on the main one."""

    built_in, title = True, ""

    def __init__(self, model: Model, signoffs: Signoffs | None = None):
        model.require_solver()
        self.model = model
        self.gated = bool(signoffs and signoffs.required)
        self._signed = signoffs.find(None) if signoffs and self.gated else None

    @property
    def fingerprint(self) -> Any:
        """Whatever decides its answers, for a sweep that resumes."""
        from tribo.harness.records.fingerprint import solver_hashes

        code = solver_hashes(self.model)
        return (code, [name for name, _ in self._signed.records]) if self._signed else code

    def solve(self, inputs: Any) -> Answer:
        return self.answer(inputs, self.call(inputs))

    def call(self, inputs: Any) -> Any:
        return self.model.solve(inputs)

    def outputs(self, called: Any) -> dict[str, float]:
        return values_of(called.outputs)

    def answer(self, inputs: Any, called: Any) -> Answer:
        outputs = self.outputs(called)
        trust = shipped_designs(self.model).trust(inputs, outputs, called.warnings)
        cover = self._signed.covering(inputs, outputs, trust.warnings) if self._signed else None
        return Answer(outputs, trust, called, cover)

    def each(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        """`function`, which uses `call`, of each item in order."""
        return map(function, items)


def listed(value: Any) -> list[Any]:
    """One name or path, or several, as a list."""
    return [value] if isinstance(value, str | os.PathLike) else list(value)
