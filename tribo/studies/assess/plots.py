"""An assessment's pictures: each output's spread against its limits, and the inputs' shares of it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from tribo.errors import InputError
from tribo.figures import Axis, Figure, Panel, Series

if TYPE_CHECKING:
    from tribo.studies.assess.result import Assessment

_BLUE, _RED, _GREY, _AMBER = 0, 1, 6, 4
_BINS = 30
_MOST_OUTPUTS = 4


def figures(found: Assessment) -> list[Figure]:
    """One row for each limited output; with no limits, for the first few."""
    if not found._bands:
        raise InputError("the design states no [tolerances], so there is no spread to draw", field="plot")
    names = list(found._limits) or list(found._spreads)[:_MOST_OUTPUTS]
    caption = "How the machines that are built will scatter, and each input's total share of that variance."
    return [
        Figure(
            "spread",
            caption,
            tuple(p for name in names for p in (_spread(found, name), _shares(found, name))),
        )
    ]


def _spread(found: Assessment, name: str) -> Panel:
    one, field = found._spreads[name], found.nominal._design.model.output_fields[name]
    known = one.scatter.samples[~np.isnan(one.scatter.samples)]
    series, top = [], 100.0
    if known.size and np.ptp(known) > 1e-7 * np.abs(known).max():
        counts, edges = np.histogram(known, _BINS)
        shares = 100 * counts / one.scatter.samples.size
        top = float(shares.max())
        series.append(Series(np.repeat(edges, 2), [0, *np.repeat(shares, 2), 0], colour=_BLUE))
    series.append(Series([one.nominal] * 2, [0, 1.1 * top], "nominal", "dotted", _GREY))
    series.append(Series([one.least, one.greatest], [0, 0], "extremes", "marks", _AMBER))
    for number, limit in enumerate(found._limits.get(name, ())):
        label = (
            "" if number else "limits" if found._limits[name][1:] else ("at most", "at least")[limit.side > 0]
        )
        series.append(Series([limit.value] * 2, [0, 1.1 * top], label, "dashed", _RED))
    return Panel(Axis(field.words, found._kind(name)), Axis("share of machines [%]"), tuple(series))


def _shares(found: Assessment, name: str) -> Panel:
    model = found.nominal._design.model
    ranked = sorted(found._spreads[name].scatter.shares.items(), key=lambda item: item[1])
    series = [Series([0, 100 * share], [row, row], colour=_BLUE) for row, (_, share) in enumerate(ranked)]
    series.append(Series([100 * share for _, share in ranked], list(range(len(ranked))), "", "marks", _BLUE))
    y = Axis(
        "", names=tuple(model.input_fields[key].words for key, _ in ranked), limits=(-0.6, len(ranked) - 0.4)
    )
    return Panel(Axis("share of the variance [%]", limits=(0, 104)), y, tuple(series))
