"""A sweep's figure: curves over one input or over the points, and maps over two inputs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from tribo.errors import InputError
from tribo.figures import Axis, Figure, Panel, Series, Surface
from tribo.studies.sweep.plan import Steps, SweepPlan
from tribo.studies.sweep.rows import ColumnUnit, RowLayout
from tribo.studies.sweep.run import read_results
from tribo.units import conversion

_MOST_PANELS = 12
_UNSOUND = {"unchecked": 4, "invalid": 1}  # with their colours


def sweep_figure(plan: SweepPlan, layout: RowLayout, path: Path, outputs: Sequence[str]) -> Figure:
    """`outputs` are those to draw; by default the first twelve that change. Failed points leave gaps.

    A point that is unchecked or invalid is ringed.
    """
    import numpy as np

    frame = read_results(path, [column.heading for column in layout.outputs] + ["standing"] * layout.standing)
    standings = frame["standing"].to_numpy() if layout.standing else np.full(len(frame), "")
    chosen = [column for column in layout.outputs if column.name in outputs]
    filled = [column for column in layout.outputs if frame[column.heading].notna().any()]
    chosen = chosen or ([c for c in filled if frame[c.heading].nunique() > 1] or filled)[:_MOST_PANELS]
    if not chosen:
        raise InputError("no point was solved, so there is nothing to draw", field="plot")
    typed = dict(plan.typed)
    inputs = {column.name: _in_unit(column, typed.get(column.name)) for column in layout.inputs}

    def along(name: str) -> tuple[Axis, list[Any]]:
        axis = plan.axes[name]
        log = isinstance(axis, Steps) and axis.log
        return _axis(inputs[name], log), [axis[index] for index in range(len(axis))]

    names = list(plan.axes) if len(plan.designs) == 1 else []
    numeric = [name for name in names if type(plan.axes[name][0]) in (int, float)]
    panels = []

    def rings(values: Any) -> list[Series]:
        order = sorted(names, key=lambda name: name not in numeric)
        where = np.arange(1, len(values) + 1), values
        if numeric and len(names) <= 2:
            grids = dict(
                zip(names, np.meshgrid(*(along(name)[1] for name in names), indexing="ij"), strict=True)
            )
            where = grids[order[0]].ravel(), grids[order[1]].ravel() if numeric[1:] else values
        return [
            Series(where[0][marked], where[1][marked], standing, "circles", colour)
            for standing, colour in _UNSOUND.items()
            if (marked := standings == standing).any()
        ]

    for column in chosen:
        values = frame[column.heading].to_numpy(float) * column.scale + column.offset
        if len(names) == len(numeric) == 1:
            x_axis, x = along(names[0])
            panels.append(
                Panel(x_axis, _axis(column), (Series(x, values, style="line" if x[30:] else "line-points"),))
            )
        elif len(names) == 2 and numeric:
            first, second = sorted(names, key=lambda name: name not in numeric)
            grid = values.reshape([len(plan.axes[name]) for name in names])
            grid = grid.T if first == names[0] else grid
            (x_axis, x), (y_axis, y) = along(first), along(second)
            if second in numeric:
                panels.append(Panel(x_axis, y_axis, surface=Surface(x, y, grid, _axis(column))))
            else:
                curves = (Series(x, row, str(inputs[second].cell(v))) for v, row in zip(y, grid, strict=True))
                panels.append(Panel(x_axis, _axis(column), tuple(curves)))
        else:
            points = Series(
                np.arange(1, len(values) + 1), values, style="dots" if len(values) > 500 else "points"
            )
            panels.append(Panel(Axis("point", "integer"), _axis(column), (points,)))
        panels[-1] = replace(panels[-1], series=(*panels[-1].series, *rings(values)))
    return Figure("sweep", "", tuple(panels))


def _in_unit(column: ColumnUnit, unit: str | None) -> ColumnUnit:
    if unit is None:
        return column
    scale, offset = conversion(unit, column.kind)
    return replace(column, unit=unit, scale=scale, offset=offset)


def _axis(column: ColumnUnit, log: bool = False) -> Axis:
    return Axis(column.name.replace("_", " "), column.kind, log, column.unit)
