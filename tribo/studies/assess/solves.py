"""The solves of one assessment. A point is a place in each band, and none is solved twice."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tribo.errors import TriboError
from tribo.harness.calling.solver import Run, Solver
from tribo.harness.trust.built_in import release_checks
from tribo.model import Model
from tribo.model.declaration import values_of
from tribo.numerics.kriging import Floats
from tribo.parallel import AdaptivePool
from tribo.studies.assess.tolerances import ToleranceBand
from tribo.studies.cluster import on_cluster
from tribo.studies.design import Design

Place = tuple[float, ...]
Progress = Callable[[int, int, str], None]


@dataclass(frozen=True)
class PointOutcome:
    """One solve: its `outputs`, or the `cause` of there being none. `doubt` is a warning on them."""

    outputs: Mapping[str, float]
    cause: str = ""
    doubt: str = ""
    run: Run | None = None  # an outside solver's, kept so that it is not called again


class SolvedPoints:
    """All that has been solved, in order, within a `budget` of calls."""

    def __init__(
        self,
        design: Design,
        bands: Sequence[ToleranceBand],
        solver: Solver,
        budget: int,
        jobs: int | None,
        scheduler: str | None,
        progress: Progress,
    ):
        self.design, self.bands, self.budget = design, bands, budget
        self.done: dict[Place, PointOutcome] = {}
        self._solver, self._scheduler, self._progress = solver, scheduler, progress
        self._spread = AdaptivePool(jobs)

    @property
    def left(self) -> int:
        return self.budget - len(self.done)

    def changes(self, place: Place) -> dict[str, Any]:
        return {band.field.name: band.at(at) for band, at in zip(self.bands, place, strict=True)}

    def solve(self, points: Floats | Sequence[Place], doing: str) -> list[Place]:
        """Solve those that are new, as far as the budget goes. Returns the places of all that are solved."""
        places = [tuple(map(float, point)) for point in points]
        new = [place for place in dict.fromkeys(places) if place not in self.done][: self.left]
        model, solver, before = self.design.model, self._solver, len(self.done)
        designs = [self.design.values | self.changes(place) for place in new]
        if not solver.built_in:
            outcomes = solver.each(lambda values: _theirs(solver, model, values), designs)
        elif self._scheduler and designs:
            outcomes = on_cluster(_ours, [(model, values) for values in designs], self._scheduler, model.name)
        else:
            outcomes = self._spread(_ours, [(model, values) for values in designs])
        for place, outcome in zip(new, outcomes, strict=True):
            self.done[place] = outcome
            self._progress(len(self.done), before + len(new), doing)
        return [place for place in places if place in self.done]

    def values(self, output: str, places: Sequence[Place]) -> Floats:
        """NaN where a point has no answer, or lacks this output."""
        return np.array([self.done[place].outputs.get(output, np.nan) for place in places], float)

    def known(self, output: str, *, in_bands: bool = False) -> tuple[Floats, Floats]:
        """The points that gave this output, and its values. A normal scatter reaches beyond its band."""
        places = [p for p, one in self.done.items() if output in one.outputs and (not in_bands or inside(p))]
        return np.array(places, float).reshape(len(places), len(self.bands)), self.values(output, places)


def inside(place: Place) -> bool:
    return all(abs(at) <= 1 for at in place)


def _ours(model: Model, values: dict[str, Any]) -> PointOutcome:
    try:
        solution = model.solve(inputs := model.build(values))
    except TriboError as error:
        return PointOutcome({}, str(error))
    outputs = values_of(solution.outputs)
    cautions = release_checks(model).cautions(inputs, outputs, solution.warnings)
    return PointOutcome(outputs, doubt=next((str(caution) for caution in cautions if caution.limit), ""))


def _theirs(solver: Solver, model: Model, values: dict[str, Any]) -> PointOutcome:
    try:
        run = solver.solve(model, model.build(values))
    except TriboError as error:
        return PointOutcome({}, str(error))
    return PointOutcome(run.outputs, run=run)
