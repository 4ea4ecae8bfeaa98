"""Posing a design the way round that a solver takes it: by its load, or by the journal's position."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from tribo.errors import InputError, TriboError
from tribo.harness.calling.solver import Run, Solver
from tribo.harness.records.solver_info import SolverInfo
from tribo.model import Model
from tribo.model.declaration import values_of

_BALANCED = 2e-4  # how nearly the solver's own load or position must meet the design's
_NEARLY = 5e-3  # the same, for one that prints too few digits to do better
_MOST_CALLS = 12


class PosedSolver(Solver):
    """A solver that is asked the other way round if it declines a design. `wanted` are the outputs asked.

    One that takes a position is moved until it carries the design's load. One that takes a load is given the
    load that the built-in solver finds, and is searched likewise only if the load itself is wanted.
    """

    def __init__(self, solver: Solver, wanted: Collection[str]):
        self._solver, self._wanted = solver, wanted
        self.jobs = solver.jobs

    @property
    def info(self) -> SolverInfo:
        return self._solver.info

    @property
    def title(self) -> str:
        return self._solver.title

    def __call__(self, model: Model, inputs: Any) -> Run:
        run = self._solver(model, inputs)
        if model.either is None:
            return run
        load, position = model.either
        given, other = (load, position) if getattr(inputs, load) is not None else (position, load)
        if not getattr(inputs, given) or (run.state != "unsupported" and run.lacks != other):
            return run
        try:
            start = getattr(model.solve(inputs).outputs, other)
            first = self._at(model, inputs, given, other, start)
        except TriboError:
            return run
        if first.state == "unsupported" or first.lacks == given:
            return run
        if first.state != "solved" or (given == position and load not in self._wanted):
            # What it was given is not its own finding.
            return replace(
                first, inputs=inputs, outputs={n: v for n, v in first.outputs.items() if n != other}
            )
        return self._balanced(model, inputs, given, other, first)

    def _at(self, model: Model, inputs: Any, given: str, other: str, value: float) -> Run:
        return self._solver(
            model, model.build(values_of(inputs) | {given: None, other: float(f"{value:.7g}")})
        )

    def _balanced(self, model: Model, inputs: Any, given: str, other: str, run: Run) -> Run:
        """The secant method, on logarithms."""
        if given not in run.outputs and given not in run.unusable:
            cause = f"it takes {other} and gives no {given}, so the balance cannot be found"
            return Run(model, inputs, state="unsupported", message=cause)
        tried: list[tuple[float, float, Run]] = []
        while run.state == "solved" and run.outputs.get(given, 0.0) > 0 and len(tried) < _MOST_CALLS:
            at, miss = (
                math.log(getattr(run.inputs, other)),
                math.log(run.outputs[given] / getattr(inputs, given)),
            )
            tried.append((at, miss, run))
            if abs(miss) <= _BALANCED:
                break
            slope = (miss - tried[-2][1]) / (at - tried[-2][0]) if tried[1:] and at != tried[-2][0] else 0.0
            step = -miss / slope if slope > 0 else -math.copysign(min(abs(miss), 0.02 * len(tried)), miss)
            run = self._stepped(model, inputs, given, other, at, max(-0.7, min(step, 0.7))) or run
        _, miss, best = min(tried, key=lambda one: abs(one[1]), default=(0.0, math.inf, run))
        if abs(miss) <= _NEARLY:
            return replace(best, inputs=inputs, outputs={**best.outputs, other: getattr(best.inputs, other)})
        cause = run.message or run.unusable.get(given) or f"its {given} never came to the design's"
        message = f"in the search for the {other} that balances the design: {cause}"
        return Run(
            model,
            inputs,
            state="refused" if run.state == "solved" else run.state,
            message=message,
            stderr=run.stderr,
        )

    def _stepped(
        self, model: Model, inputs: Any, given: str, other: str, at: float, step: float
    ) -> Run | None:
        """The call so far on, or less far where the model allows no such design."""
        for halvings in range(12):
            try:
                return self._at(model, inputs, given, other, math.exp(at + step / 2**halvings))
            except InputError:
                continue
        return None
