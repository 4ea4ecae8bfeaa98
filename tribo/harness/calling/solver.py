"""How the harness calls a solver, ours or anyone's, and what it gets back."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

from tribo.errors import InputError, TriboError
from tribo.harness.records.record import SolverInfo
from tribo.model import Model, Solution, Table
from tribo.model.declaration import values_of
from tribo.parallel import on_threads


class NotOffered(Exception):
    """An outside solver does not offer this output or case: not-checkable."""


class SolverFailed(Exception):
    """The solver gave no usable value: a failure."""

    def __init__(self, message: str, stderr: str = ""):
        super().__init__(message)
        self.stderr = stderr


@dataclass(frozen=True)
class Run:
    """One call of a solver. ``run["name"]`` is an output in coherent SI, or raises if there is none.

    `state` tells a deliberate refusal from a crash; `unusable` says why an output that was given is unusable.
    """

    model: Model
    inputs: Any
    outputs: Mapping[str, float] = field(default_factory=dict)
    state: Literal["solved", "refused", "unsupported", "crashed", "timed out"] = "solved"
    message: str = ""
    stderr: str = ""
    unusable: Mapping[str, str] = field(default_factory=dict)
    unknown: tuple[str, ...] = ()  # names in the reply that are no outputs
    lacks: str = ""  # the input that a function looked for, and crashed without
    built_in: bool = False
    out_of_range: bool = False  # ours refused the inputs, and says nothing about the machine
    tables: tuple[Table, ...] | None = field(default=None, repr=False)  # ours, if they were made anyway

    def __getitem__(self, name: str) -> float:
        if name not in self.model.output_fields:
            raise KeyError(f"{name} is not an output of {self.model.name}")
        self._require_solved()
        if name in self.outputs:
            return self.outputs[name]
        if name in self.unusable or self.built_in:
            raise SolverFailed(f"{name}: {self.unusable.get(name, 'no value was returned')}", self.stderr)
        raise NotOffered(f"the solver does not offer {name}")

    @functools.cached_property
    def solution(self) -> Solution:
        """The built-in solver's warnings, tables and figures. They are large, so this solves again."""
        self._require_solved()
        if not self.built_in:
            raise NotOffered("this needs more than an outside solver returns")
        return self.model.solve(self.inputs)

    def table(self, name: str) -> Table:
        """One of the built-in solver's tables."""
        return next(table for table in self.tables or self.solution.tables if table.name == name)

    def _require_solved(self) -> None:
        if self.state == "unsupported":
            raise NotOffered(f"the solver does not offer this case: {self.message}".removesuffix(": "))
        if self.state != "solved":
            raise SolverFailed(f"the solver {self.state}: {self.message}", self.stderr)


class Solver(Protocol):
    @property
    def info(self) -> SolverInfo: ...

    def __call__(self, model: Model, inputs: Any) -> Run: ...


class BuiltIn:
    """The model's own solver. One instance solves each design once, however many pages ask for it."""

    info = SolverInfo()

    def __init__(self) -> None:
        self._runs: dict[Any, Run] = {}

    def __call__(self, model: Model, inputs: Any) -> Run:
        if inputs not in self._runs:
            self._runs[inputs] = self._solve(model, inputs)
        return self._runs[inputs]

    def _solve(self, model: Model, inputs: Any) -> Run:
        try:
            solution = model.solve(inputs)
        except TriboError as error:
            outside = isinstance(error, InputError)
            return Run(model, inputs, state="refused", message=str(error), out_of_range=outside)
        except Exception as error:
            return Run(model, inputs, state="crashed", message=f"{type(error).__name__}: {error}")
        outputs = {name: float(value) for name, value in values_of(solution.outputs).items()}
        made = solution.tables if isinstance(solution.tables, tuple) else None
        return Run(model, inputs, outputs, built_in=True, tables=made)


class Caller:
    """Calls a solver for one dataset: once for each distinct input, and no more once it keeps hanging."""

    MAX_TIME_OUTS = 3
    deferred = False  # whether a design is solved only when an output of it is read

    def __init__(self, solver: Solver):
        self.solver = solver
        self.built_in = isinstance(solver, BuiltIn)
        self.runs: dict[Any, Run] = {}
        self._time_outs = 0

    @property
    def hanging(self) -> bool:
        return self._time_outs >= self.MAX_TIME_OUTS

    def __call__(self, model: Model, inputs: Any) -> Run:
        if inputs not in self.runs:
            self.runs[inputs] = self.afresh(model, inputs)
        return self.runs[inputs]

    def afresh(self, model: Model, inputs: Any) -> Run:
        """A call that is made even if these inputs have been answered before."""
        if self.hanging:
            message = f"not called again here after {self.MAX_TIME_OUTS} time-outs in a row"
            return Run(model, inputs, state="timed out", message=message)
        run = self.solver(model, inputs)
        self._time_outs = self._time_outs + 1 if run.state == "timed out" else 0
        return run

    def prefetch(self, model: Model, inputs: Iterable[Any]) -> None:
        """Make these calls now, side by side, if the solver takes several at once."""
        if (jobs := getattr(self.solver, "jobs", 1)) > 1:
            list(on_threads(functools.partial(self, model), dict.fromkeys(inputs), jobs))
