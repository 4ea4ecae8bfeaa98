"""How a solver is called, ours or anyone's, and what it gives back. Every solve loads this: keep it light."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from tribo.errors import ConvergenceError, InputError, TriboError, quoted
from tribo.model import Model, Solution, Table
from tribo.model.declaration import values_of
from tribo.parallel import on_threads

if TYPE_CHECKING:
    from tribo.harness.records.solver_info import SolverInfo

Item = TypeVar("Item")
Value = TypeVar("Value")


class NotOffered(Exception):
    """An outside solver does not offer this output or case: not-checkable."""


class SolverFailed(Exception):
    """The solver gave no usable value: a failure."""

    def __init__(self, message: str, stderr: str = ""):
        super().__init__(message)
        self.stderr = stderr


class Declined(InputError):
    """An outside solver does not offer the design that a user asked for."""


class Crashed(ConvergenceError):
    """An outside solver crashed, hung, or gave a value that is no number."""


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
    kept_solution: Solution | None = field(default=None, repr=False)  # ours, from `Solver.solve`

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
        """The built-in solver's warnings, tables and figures. They are large, so this may solve again."""
        self._require_solved()
        if not self.built_in:
            raise NotOffered("this needs more than an outside solver returns")
        return self.kept_solution or self.model.solve(self.inputs)

    def table(self, name: str) -> Table:
        """One of the built-in solver's tables."""
        return next(table for table in self.tables or self.solution.tables if table.name == name)

    def _require_solved(self) -> None:
        if self.state == "unsupported":
            raise NotOffered(f"the solver does not offer this case: {self.message}".removesuffix(": "))
        if self.state != "solved":
            raise SolverFailed(f"the solver {self.state}: {self.message}", self.stderr)


class Solver:
    """Anything that answers a model's designs: ours, a user's function or program, a table or a stored run.

    The harness calls it, and gets a `Run` whatever happens. A design study uses `solve`, which raises.
    """

    built_in = False
    jobs = 1  # the calls that it takes at once

    @property
    def info(self) -> SolverInfo:
        """What a run record keeps of it."""
        raise NotImplementedError

    @property
    def title(self) -> str:
        """Its name and version, for people."""
        raise NotImplementedError

    def __call__(self, model: Model, inputs: Any) -> Run:
        raise NotImplementedError

    def solve(self, model: Model, inputs: Any) -> Run:
        """A run in which every output is usable, or else the error to show a user."""
        run = self(model, inputs)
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
        return replace(
            run, outputs={name: run.outputs[name] for name in model.output_fields if name in run.outputs}
        )

    def each(self, function: Callable[[Item], Value], items: Iterable[Item]) -> Iterator[Value]:
        """`function`, which calls this solver, of each item in order; side by side if `jobs` allows."""
        return on_threads(function, items, self.jobs)


class BuiltInSolver(Solver):
    """The model's own solver. One instance is called once for each design, however many pages ask for it."""

    built_in, title = True, "tribo"

    def __init__(self) -> None:
        self._runs: dict[Any, Run] = {}

    @property
    def info(self) -> SolverInfo:
        from tribo.harness.records.solver_info import SolverInfo  # slow to load

        return SolverInfo()

    def __call__(self, model: Model, inputs: Any) -> Run:
        if inputs not in self._runs:
            self._runs[inputs] = self._attempt(model, inputs)
        return self._runs[inputs]

    def solve(self, model: Model, inputs: Any) -> Run:
        solution = model.solve(inputs)
        return Run(model, inputs, values_of(solution.outputs), built_in=True, kept_solution=solution)

    def _attempt(self, model: Model, inputs: Any) -> Run:
        """A validation remembers thousands of runs, so these drop their solutions."""
        try:
            run = self.solve(model, inputs)
        except TriboError as error:
            outside = isinstance(error, InputError)
            return Run(model, inputs, state="refused", message=str(error), out_of_range=outside)
        except Exception as error:
            return Run(model, inputs, state="crashed", message=f"{type(error).__name__}: {error}")
        outputs, tables = {name: float(value) for name, value in run.outputs.items()}, run.solution.tables
        return Run(
            model, inputs, outputs, built_in=True, tables=tables if isinstance(tables, tuple) else None
        )


class Caller:
    """Calls a solver for one dataset: once for each distinct input, and no more once it keeps hanging."""

    MAX_TIME_OUTS = 3
    deferred = False  # whether a design is solved only when an output of it is read

    def __init__(self, solver: Solver):
        self.solver = solver
        self.built_in = solver.built_in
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
        if self.solver.jobs > 1:
            list(self.solver.each(functools.partial(self, model), dict.fromkeys(inputs)))
