"""What the run record keeps about a dataset or suite, so that a report needs nothing else."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from tribo.errors import InputError
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.datasets.dataset import Dataset, Row
from tribo.harness.datasets.schema import PlotSpec
from tribo.harness.planning.plan import PagePlan
from tribo.harness.records.check import Check
from tribo.harness.records.page import Page, Section
from tribo.harness.records.plan import is_drawn
from tribo.tables import heading
from tribo.units import parse_number


def describe(blank: Page, plan: PagePlan, cases: Sequence[Section], checks: Sequence[Check]) -> Page:
    """Fill in a page that has only its name, title and hashes."""
    page, dataset, suite = blank.model_copy(update={"sections": list(cases)}), plan.asked, plan.suite
    if suite:
        page = page.model_copy(
            update={
                "markdown": suite.text,
                "source": suite.source,
                "errata": list(suite.errata),
                "inferred": list(suite.inferred),
            }
        )
    if dataset is None:
        return page
    spec, model = dataset.spec, dataset.model
    columns = [
        Section(
            name=name, title=spec.columns[name].meaning or model.output_fields[field].meaning, is_column=True
        )
        for name, field in dataset.columns("result").items()
    ]
    listed = not columns
    columns = [column for column in columns if any(check.section == column.name for check in checks)]
    keys = map(dataset.table.column, spec.keys)
    labels = [dataset.table.column(name) for name in spec.columns] if listed else []
    figures = [_plot(dataset, plot, number, checks) for number, plot in enumerate(spec.plots, 1)]
    listing = {heading(column.name, column.unit): column.cells for column in labels if column}
    return page.model_copy(
        update={
            "users": not dataset.shipped and not is_drawn(dataset.name),
            "description": spec.description,
            "source": spec.source,
            "warnings": list(dataset.table.warnings),
            "key_headings": [heading(column.name, column.unit) for column in keys if column],
            "equations": spec.equations,
            "inputs": {name: str(value) for name, value in spec.inputs.items()},
            "listing": listing,
            "errata": spec.corrections + page.errata,
            "inferred": spec.inferred + page.inferred,
            "sections": columns + page.sections,
            "figures": [figure for figure in figures if figure.panels],
        }
    )


def _plot(dataset: Dataset, plot: PlotSpec, number: int, checks: Sequence[Check]) -> Figure:
    """Reference values as circles, and computed ones as lines."""
    by_id = {check.id: check for check in checks}
    unit = getattr(dataset.table.column(plot.group or ""), "unit", "")
    panels = []
    for column in plot.y:
        curves: dict[str, list[tuple[float, Check]]] = defaultdict(list)
        x_axis = Axis(plot.x.replace("_", " "), log=plot.log_x)
        for row in dataset.rows:
            place = _place(dataset, row, plot)
            if column in row.checks and place:
                label = f"{plot.group} = {row.printed[plot.group]} {unit}".strip() if plot.group else ""
                curves[label].append((place[0], by_id[row.checks[column].id]))
                x_axis = place[1]
        series = []
        for colour, (label, points) in enumerate(curves.items()):
            x, found = zip(*sorted(points, key=lambda point: point[0]), strict=True)
            error = [check.uncertainty or 0.0 for check in found] if found[0].uncertainty else None
            series += [
                Series(
                    x, [c.computed for c in found], label or "computed", "line" if x[1:] else "points", colour
                ),
                Series(
                    x,
                    [c.expected for c in found],
                    "reference" if colour == len(curves) - 1 else "",
                    "circles",
                    colour,
                    error,
                ),
            ]
        if series:
            y_axis = Axis(column.replace("_", " "), found[0].kind, plot.log_y, found[0].shown_in)
            panels.append(Panel(x_axis, y_axis, tuple(series)))
    return Figure(f"plot-{number}", plot.caption, tuple(panels))


def _place(dataset: Dataset, row: Row, plot: PlotSpec) -> tuple[float, Axis] | None:
    """The row's place along the x axis, which may be a result, an input or a label."""
    label = plot.x.replace("_", " ")
    if check := row.checks.get(plot.x):
        return check.expected or 0.0, Axis(label, check.kind, plot.log_x, check.shown_in)
    column = dataset.table.column(plot.x)
    unit = column.unit if column else ""
    name = dataset.columns("input").get(plot.x, "")
    if isinstance(row.values.get(name), int | float):
        kind = dataset.model.kind_of(dataset.model.input_fields[name], row.values)
        return row.values[name], Axis(label, kind, plot.log_x, unit or None)
    try:
        return parse_number(row.printed[plot.x]), Axis(heading(label, unit), log=plot.log_x)
    except InputError:
        return None
