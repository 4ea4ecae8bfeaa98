"""What the trials show: each output's worst case, and where only one solver answers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tribo.harness.calling.solver import Run
from tribo.model import Group
from tribo.studies.compare.gauge import DifferenceLimit, DifferenceScale
from tribo.studies.compare.search import AnswerPair

_SAME = 1e-10  # a difference that is round-off has no slope to follow
_FEWEST, _PURE = 3, 0.7  # a band needs so many designs in it and out of it, and this share past the limit


@dataclass(frozen=True)
class GroupBand:
    group: Group
    low: float
    high: float


@dataclass(frozen=True)
class WorstDifference:
    """`ratios` are signed, one for each of `trials`: those where both solvers gave this output."""

    trial: AnswerPair
    difference: float
    limit: DifferenceLimit | None
    past: list[AnswerPair]
    urgency: float  # the difference over its limit
    trials: list[AnswerPair]
    ratios: list[float]
    through_zero: bool

    @property
    def differs(self) -> bool:
        return self.difference > _SAME or bool(self.past)


@dataclass(frozen=True)
class Unanswered:
    """Designs that one solver answered and the other did not. One that it `declined` is no disagreement."""

    side: str  # "solver" or "against": the one that gave nothing
    state: str
    trials: list[AnswerPair]
    message: str

    @property
    def declined(self) -> bool:
        return self.state == "declined"


def worst_cases(
    trials: Sequence[AnswerPair], kinds: Mapping[str, str], limits: Mapping[str, DifferenceLimit]
) -> dict[str, WorstDifference]:
    """For each output in `kinds` that both solvers gave, the most urgent first."""
    gauge, found = DifferenceScale([trial.reference for trial in trials], kinds), {}
    for name in kinds:
        both = [trial for trial in trials if name in trial.run.outputs and name in trial.reference.outputs]
        if not both:
            continue
        limit, ratios = limits.get(name), [gauge.ratio(name, trial.run, trial.reference) for trial in both]
        sizes = [abs(ratio) for ratio in ratios]
        if limit and not limit.relative:
            sizes = [abs(trial.run.outputs[name] - trial.reference.outputs[name]) for trial in both]
        place = max(range(len(both)), key=sizes.__getitem__)
        past = [trial for trial, size in zip(both, sizes, strict=True) if limit and size > limit.size]
        urgency = sizes[place] / (limit.size or _SAME) if limit else 0.0 if limits else sizes[place]
        found[name] = WorstDifference(
            both[place], abs(ratios[place]), limit, past, urgency, both, ratios, name in gauge.usual
        )
    return dict(sorted(found.items(), key=lambda item: -round(item[1].urgency, 9)))


def leads(worst: Mapping[str, WorstDifference]) -> list[AnswerPair]:
    """The distinct points that are worth searching round."""
    return list({id(one.trial): one.trial for one in worst.values() if one.differs}.values())


def band_of(worst: Mapping[str, WorstDifference], trials: Sequence[AnswerPair]) -> GroupBand | None:
    """The group, if there is one, of which a single range holds the designs past the limit and few others."""
    past = {id(trial) for one in worst.values() for trial in one.past}
    answered = [trial for trial in trials if trial.run.outputs and trial.reference.outputs]
    if not _FEWEST <= len(past) <= len(answered) - _FEWEST:
        return None
    best, purity = None, _PURE
    for group in answered[0].reference.model.groups:
        values = [(id(trial) in past, group_at(trial, group.name)) for trial in answered]
        inside = [value for beyond, value in values if beyond]
        if all(map(math.isfinite, inside)):
            share = len(inside) / sum(min(inside) <= value <= max(inside) for _, value in values)
            if share > purity and share * len(answered) > len(inside) * (1 + 1e-9):
                best, purity = GroupBand(group, min(inside), max(inside)), share
    return best


def group_at(trial: AnswerPair, name: str) -> float:
    reference = trial.reference
    return reference.model.groups_at(reference.inputs, reference.outputs).get(name, math.nan)


def silences(trials: Sequence[AnswerPair], names: Sequence[str]) -> list[Unanswered]:
    """An output that a solver never gives is not offered; one that it gives only at times is missed."""
    found: dict[tuple[str, str], Unanswered] = {}
    for side, pairs in (
        ("solver", [(trial.run, trial.reference) for trial in trials]),
        ("against", [(trial.reference, trial.run) for trial in trials]),
    ):
        offered = {name for run, _ in pairs for name in (*run.outputs, *run.unusable)}
        for trial, (run, other) in zip(trials, pairs, strict=True):
            state, message = _silence(run, [name for name in names if name in other.outputs], offered)
            if state:
                found.setdefault((side, state), Unanswered(side, state, [], message)).trials.append(trial)
    return list(found.values())


def _silence(run: Run, answered: Sequence[str], offered: set[str]) -> tuple[str, str]:
    if run.state != "solved":
        state = "declined" if run.state == "unsupported" or run.out_of_range else run.state
        return state if answered else "", run.message
    missing = [name for name in answered if name in offered and name not in run.outputs]
    causes = (f"{name}: {run.unusable.get(name, 'no value was returned')}" for name in missing[:3])
    return "left an output out" if missing else "", "; ".join(causes)
