"""Pictures of how far off a solver is."""

from __future__ import annotations

import math
from collections.abc import Sequence

from tribo.figures import Axis, Figure, Panel, Series, Style
from tribo.harness.records.record import ModelInfo, RunRecord
from tribo.harness.trust.accuracy import Accuracy, Bias, WorstError
from tribo.report.overview import Overview

_RIG_MARKS: tuple[Style, ...] = ("points", "circles", "marks")
_LEAST, _MOST = 1e-3, 300.0  # per cent
_BLUE, _RED, _GREEN, _AMBER, _GREY = 0, 1, 2, 4, 6


def error_chart(record: RunRecord, overviews: Sequence[Overview]) -> Figure | None:
    """The one picture of a first page."""
    return _against_scope(record, overviews[0]) if record.scope and overviews else _sizes(overviews)


def measured_plots(overview: Overview) -> Figure | None:
    """Computed against measured, for each output."""
    by_output: dict[str, list[Accuracy]] = {}
    for item in overview.accuracies:
        if item.measured:
            by_output.setdefault(item.output, []).append(item)
    panels = tuple(_parity(overview, items) for items in by_output.values())
    caption = (
        "Computed against measured. On the grey line the two agree; a coloured line is a method's bias. "
        "Each rig has its own mark."
    )
    return Figure("computed-against-measured", caption, panels, columns=3) if panels else None


def evidence_map(record: RunRecord, model: ModelInfo) -> Figure | None:
    """The designs that agree with a reference or were measured, on the model's first two groups that vary."""
    rigs = {page.name: page.source.rig or page.name for page in record.pages if page.source}
    marks: dict[str, list[dict[str, float]]] = {"checked": [], "drawn": []}
    for check in (
        check for check in record.checks if check.model == model.name and check.anchored and check.points
    ):
        if check.origin == "measurement":
            marks.setdefault(f"measured: {rigs.get(check.dataset, '')[:30]}", []).append(
                check.points[0].groups
            )
        elif check.agrees:
            marks["drawn" if check.origin == "reference-solver" else "checked"].append(check.points[0].groups)
    places = [place for found in marks.values() for place in found]
    values = {name: {place[name] for place in places if name in place} for name in model.groups}
    if len(names := [name for name in values if len(values[name]) > 3][:2]) < 2:
        return None
    x, y = (Axis(n.replace("_", " "), log=max(values[n]) > 30 * min(values[n]) > 0) for n in names)
    series = []
    for colour, (label, found) in enumerate(marks.items()):
        if points := sorted({(at[names[0]], at[names[1]]) for at in found if at.keys() >= set(names)}):
            across, up = zip(*points, strict=True)
            series.append(Series(across, up, label, "points" if colour > 1 else "circles", colour))
    return Figure(
        "evidence", "Where the evidence lies. Each mark is one design.", (Panel(x, y, tuple(series)),), 1
    )


def _sizes(overviews: Sequence[Overview]) -> Figure | None:
    names: list[str] = []
    marks: dict[tuple[str, int], list[tuple[float, int]]] = {
        ("independent values", _BLUE): [],
        ("other authors' tables", _GREY): [],
        ("measurements", _AMBER): [],
        ("measurements, unsafe side", _RED): [],
    }
    exact, others, safe, unsafe = marks.values()
    for overview in reversed(overviews):
        for line in reversed([line for line in overview.lines if line.checked]):
            exact += [(_share(line.exact), len(names))] if line.exact else []
            others += [(_share(line.others), len(names))] if line.others else []
            for item in line.measured:
                (unsafe if item.flatters else safe).append((_bias_share(item.measured), len(names)))
            names.append(f"{overview.model.name}: {line.label}" if overviews[1:] else line.label)
    series = tuple(
        Series(
            [min(max(100 * x, _LEAST), _MOST) for x, _ in found],
            [y for _, y in found],
            label,
            "marks",
            colour,
        )
        for (label, colour), found in marks.items()
        if found
    )
    x = Axis("error [%]", log=True, limits=(0.7 * _LEAST, 1.4 * _MOST))
    y = Axis("", names=tuple(names), limits=(-0.7, len(names) - 0.3))
    caption = f"Each output's worst error, or its bias against measurements. The scale starts at {_LEAST} %."
    return Figure("errors", caption, (Panel(x, y, series),)) if series else None


def _against_scope(record: RunRecord, overview: Overview) -> Figure | None:
    outputs = [line.output for line in reversed(overview.lines)]
    usable = [c for c in record.checks if c.allowed and c.error is not None and not c.too_coarse]
    series = [
        Series(
            [min(max((c.error or 0.0) / (c.allowed or 1.0), -10), 10) for c in found],
            [outputs.index(str(c.output)) for c in found],
            label,
            "circles",
            colour,
        )
        for label, colour, agrees in (("within the scope", _GREEN, True), ("outside it", _RED, False))
        if (found := [check for check in usable if check.agrees == agrees])
    ]
    limits = [Series([side, side], [-0.5, len(outputs) - 0.5], "", "dashed", _GREY) for side in (-1, 1)]
    y = Axis("", names=tuple(line.label for line in reversed(overview.lines)))
    panel = Panel(Axis("too low  ←  error over the accuracy asked  →  too high"), y, (*series, *limits))
    caption = "Each check's error, as a share of the accuracy that the scope asks, up to ten times that."
    return Figure("errors", caption, (panel,)) if series else None


def _parity(overview: Overview, items: list[Accuracy]) -> Panel:
    checks = [check for item in items if item.measured for check in item.measured.checks]
    values = [value or 0.0 for check in checks for value in (check.expected, check.computed)]
    ends = [min(values), max(values)]
    series = [Series(ends, ends, colour=_GREY)]
    for colour, item in enumerate(items):
        assert item.measured is not None
        bias, datum = item.measured, item.measured.checks[0].datum or 0.0
        span = [pick(check.expected or 0.0 for check in bias.checks) for pick in (min, max)]
        line = [x + bias.mean if bias.additive else datum + (x - datum) * math.exp(bias.mean) for x in span]
        series.append(Series(span, line, overview.variant(item).strip(" ()"), "dashed", colour))
        for number, (rig, found) in enumerate(bias.by_rig.items()):
            x, y = [check.expected for check in found], [check.computed for check in found]
            series.append(Series(x, y, rig[:20] * (not colour), _RIG_MARKS[number % 3], colour))
    title, kind = overview.model.output(items[0].output).label, items[0].kind
    return Panel(Axis("measured", kind), Axis("computed", kind), tuple(series), title=title)


def _share(worst: WorstError) -> float:
    return abs(worst.error) / (worst.check.size or 1.0) if worst.additive else abs(worst.error)


def _bias_share(bias: Bias | None) -> float:
    assert bias is not None
    size = sum(check.size for check in bias.checks) / len(bias.checks)
    return abs(bias.mean) / (size or 1.0) if bias.additive else abs(math.expm1(bias.mean))
