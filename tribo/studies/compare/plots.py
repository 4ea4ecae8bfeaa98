"""The picture of where two solvers part."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence

from tribo.figures import Axis, Figure, Panel, Series, Style
from tribo.studies.compare.findings import Unanswered, WorstDifference, band_of, group_at
from tribo.studies.compare.search import AnswerPair
from tribo.studies.compare.space import DesignSpace, VariedRange

Place = Callable[[Sequence[AnswerPair]], list[float]]
_MOST_OUTPUTS, _MOST_INPUTS = 4, 3
_WITHIN, _PAST, _NEUTRAL = 0, 1, 7  # colours


def figures(
    space: DesignSpace,
    trials: Sequence[AnswerPair],
    worst: Mapping[str, WorstDifference],
    silent: Sequence[Unanswered],
    names: Mapping[str, str],
) -> list[Figure]:
    """The worst outputs against each input; then a map, where there are two inputs or a solver was silent."""
    past = {id(trial): trial for one in worst.values() for trial in one.past}
    mute = {id(trial): trial for silence in silent for trial in silence.trials}
    marked = [*past.values(), *mute.values()]
    ranges = sorted(space.ranges, key=lambda one: _spread(space, one, marked))[:_MOST_INPUTS]
    fields = space.design.model.output_fields
    shown = [name for name, one in worst.items() if one.differs] or list(worst)[:1]
    across: list[tuple[Axis, Place]] = [(_axis(one), functools.partial(_along, one)) for one in ranges]
    band = band_of(worst, trials)
    if band and band.group.name not in [one.field.name for one in ranges]:
        name = band.group.name
        across.insert(0, (Axis(name.replace("_", " ")), lambda some: [group_at(t, name) for t in some]))
    across = across[:_MOST_INPUTS]
    panels = [
        _differences(axis, place, fields[output].words, worst[output], legend=not row and not column)
        for row, output in enumerate(shown[:_MOST_OUTPUTS])
        for column, (axis, place) in enumerate(across)
    ]
    caption = f"{names['solver']} against {names['against']}"
    drawn = (
        [Figure("differences", caption, tuple(panels), max(len(across), min(len(panels), 2)))]
        if panels
        else []
    )
    if len(ranges) == 1 and not silent:
        return drawn
    rest = [trial for trial in trials if id(trial) not in past and id(trial) not in mute]
    groups: list[tuple[str, Sequence[AnswerPair], Style, int]] = [
        ("both answer", [t for t in rest if t.run.outputs and t.reference.outputs], "points", _WITHIN),
        ("past the limit", list(past.values()), "points", _PAST),
        *((f"{names[s.side]} {s.state}", s.trials, "circles", 2 + i % 5) for i, s in enumerate(silent)),
        (
            "neither answers",
            [t for t in rest if not t.run.outputs and not t.reference.outputs],
            "points",
            _NEUTRAL,
        ),
    ]
    groups = [group for group in groups if group[1]]
    if len(ranges) == 1:
        up = Axis("", names=tuple(label for label, *_ in groups), limits=(-0.5, len(groups) - 0.5))
        series = [
            Series(_along(ranges[0], some), [row] * len(some), "", style, colour)
            for row, (_, some, style, colour) in enumerate(groups)
        ]
    else:
        up = _axis(ranges[1])
        series = [
            Series(_along(ranges[0], some), _along(ranges[1], some), label, style, colour)
            for label, some, style, colour in groups
        ]
    panel = Panel(_axis(ranges[0]), up, tuple(series), title="The designs that were tried")
    return [*drawn, Figure("map", caption, (panel,), 1)]


def _differences(axis: Axis, place: Place, words: str, worst: WorstDifference, *, legend: bool) -> Panel:
    x, y = place(worst.trials), [100 * ratio for ratio in worst.ratios]
    past = {id(trial) for trial in worst.past}
    beyond = [index for index, trial in enumerate(worst.trials) if id(trial) in past]
    top = next(index for index, trial in enumerate(worst.trials) if trial is worst.trial)
    series = [Series(x, y, "", "points", _WITHIN)]
    if beyond:
        label = "past the limit" * legend
        series.append(Series([x[i] for i in beyond], [y[i] for i in beyond], label, "points", _PAST))
    series.append(Series([x[top]], [y[top]], "worst" * legend, "circles", _PAST if beyond else _WITHIN))
    if worst.limit and worst.limit.relative:
        level = 100 * worst.limit.size * (1 if y[top] >= 0 else -1)
        series.append(Series([min(x), max(x)], [level, level], "limit" * legend, "dashed", _NEUTRAL))
    return Panel(axis, Axis("difference [%]"), tuple(series), title=words[:1].upper() + words[1:])


def _axis(one: VariedRange) -> Axis:
    if one.items:
        return Axis(one.field.words, names=tuple(map(str, one.items)))
    return Axis(one.field.words, one.kind, one.log, one.unit)


def _along(one: VariedRange, trials: Sequence[AnswerPair]) -> list[float]:
    name = one.field.name
    return [one.items.index(t.changes[name]) if one.items else getattr(t.run.inputs, name) for t in trials]


def _spread(space: DesignSpace, one: VariedRange, trials: Sequence[AnswerPair]) -> float:
    """The input that the trouble is narrowest in explains it best."""
    shares = [trial.shares[space.ranges.index(one)] for trial in trials]
    return max(shares, default=0) - min(shares, default=0)
