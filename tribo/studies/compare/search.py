"""Where to call the solvers: evenly first, then round the worst points. The seed decides all of it."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tribo.errors import InputError
from tribo.harness.calling.solver import Caller, Run
from tribo.studies.compare.space import DesignSpace

EVEN_SHARE = 2 / 3  # of the calls: only even points find a narrow fault, as no slope leads to it
_BATCH = 8  # points chosen together, however many cores there are, so that the cores do not change the result
_TARGETS = 4  # of the outputs' worst points, searched round in turn
_NARROWING = 30.0  # the search's last step is this much shorter than its first
_TRIES, _MOST_DRAWS = 20, 1000  # points drawn for a call, and for an even batch: they may be no design


@dataclass(frozen=True)
class AnswerPair:
    """Both solvers' answers to one design."""

    shares: tuple[float, ...]
    changes: Mapping[str, Any]
    run: Run
    reference: Run
    even: bool


Leads = Callable[[Sequence[AnswerPair]], list[AnswerPair]]  # the points to search round, worst first


def compared_of(trials: Sequence[AnswerPair]) -> tuple[int, int]:
    """The designs that both solvers answered, and those that either did."""
    answers = [bool(trial.run.outputs) + bool(trial.reference.outputs) for trial in trials]
    return answers.count(2), len(answers) - answers.count(0)


class DisagreementSearch:
    def __init__(self, space: DesignSpace, solver: Caller, against: Caller, calls: int, seed: int):
        from scipy.stats import qmc

        self.trials: list[AnswerPair] = []
        self.refusals: list[InputError] = []  # of points that are no valid design
        self._space, self._solver, self._against, self._calls = space, solver, against, calls
        self._size = len(space.ranges)
        self._random = np.random.default_rng(seed)
        self._sobol = qmc.Sobol(self._size, seed=seed)
        self._evenly = self._even_points()
        self._tried: set[str] = set()

    @property
    def gave_up(self) -> bool:
        return self._solver.hanging or self._against.hanging

    def run(self, leads: Leads, progress: Callable[[int, int, str], None]) -> None:
        even = math.ceil(EVEN_SHARE * self._calls)
        if 2**self._size <= even // 4:  # a smooth disagreement is usually worst in a corner
            self._try(itertools.product((0.0, 1.0), repeat=self._size), 2**self._size, even=False)
        for turn in itertools.count():
            done = len(self.trials)
            progress(done, self._calls, "sampling" if done < even else "searching")
            if done >= self._calls or self.gave_up:
                return
            count = min(_BATCH, (even if done < even else self._calls) - done)
            targets = leads(self.trials)[:_TARGETS] if done >= even else []
            if targets:
                spacing = even ** (-1 / self._size)
                step = spacing / _NARROWING ** ((done - even) / (self._calls - even))
                self._try(self._round(targets, turn, step), count, even=False)
            if len(self.trials) == done:
                self._try(self._evenly, count, even=True, draws=_MOST_DRAWS)
            if len(self.trials) == done:
                return  # every design has been tried

    def _even_points(self) -> Iterator[Sequence[float]]:
        while True:
            yield from self._sobol.random(256)

    def _round(self, targets: Sequence[AnswerPair], turn: int, step: float) -> Iterator[Sequence[float]]:
        """Half the points go to the worst of all. Some steps are long, to follow a ridge to its end."""
        order = [target for other in targets[1:] or targets for target in (targets[0], other)]
        for index in itertools.count(turn * _BATCH):
            length = step * self._random.choice([1.0, 1.0, 4.0])
            moved = order[index % len(order)].shares + length * self._random.normal(size=self._size)
            yield np.clip(moved, 0, 1)

    def _try(self, points: Iterator[Sequence[float]], count: int, *, even: bool, draws: int = 0) -> None:
        chosen = []
        for shares in itertools.islice(points, draws or _TRIES * count):
            changes = self._space.changes(shares)
            if repr(changes) not in self._tried:
                self._tried.add(repr(changes))
                try:
                    chosen.append((tuple(map(float, shares)), changes, self._space.inputs(changes)))
                except InputError as error:
                    self.refusals.append(error)
            if len(chosen) == count:
                break
        model = self._space.design.model
        for call in (self._solver, self._against):
            call.prefetch(model, [inputs for *_, inputs in chosen])
        for shares, changes, inputs in chosen:
            self.trials.append(
                AnswerPair(shares, changes, self._solver(model, inputs), self._against(model, inputs), even)
            )
