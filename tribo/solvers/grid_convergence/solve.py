"""A three-grid study, as a model."""

from __future__ import annotations

from tribo.errors import ConvergenceError, located
from tribo.figures import Axis, Figure, Panel, Series
from tribo.model import Solution, numerics
from tribo.numerics.convergence import cell_size, study
from tribo.solvers.grid_convergence.model import GridConvergenceInputs, GridConvergenceOutputs


def solve(inputs: GridConvergenceInputs) -> Solution:
    sizes = inputs.sizes or [cell_size(cells, inputs.dimensions or 1) for cells in inputs.cells or ()]
    with located(field="sizes" if inputs.sizes else "cells"):
        found = study(sizes, inputs.values, inputs.formal_order)
    if found.behaviour == "divergent":
        raise ConvergenceError("the values diverge as the grid is refined, so they give no error estimate")
    outputs = GridConvergenceOutputs(
        observed_order=found.order,
        extrapolated=found.extrapolated,
        gci=found.gci,
        uncertainty=found.uncertainty,
    )
    warnings = []
    if found.behaviour == "oscillatory":
        text = "The values do not converge from one side: trust the uncertainty, not the extrapolation."
        warnings.append(numerics(text))
    elif found.asymptotic is False:
        text = "The observed order is not near the formal one: these grids are not yet asymptotic."
        warnings.append(numerics(text))
    series = [Series([size / min(sizes) for size in sizes], inputs.values, "Grids", "points")]
    if found.extrapolated is not None:
        series.append(Series([0.0], [found.extrapolated], "Extrapolated", "circles"))
    panel = Panel(Axis("Spacing / finest spacing"), Axis("Value"), tuple(series))
    figure = Figure("grids", "The value on each grid.", (panel,), columns=1)
    return Solution(outputs, tuple(warnings), figures=lambda: (figure,))
