"""How uncertain a solver's answer to a measured row is: from the rig's inputs, and from the solver's grid."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tribo.errors import InputError
from tribo.harness.calling.solver import Caller
from tribo.harness.datasets.dataset import Row
from tribo.harness.planning.plan import PagePlan
from tribo.harness.trust.grids import STEP, grid_errors, has_grid, regridded

_PROBE = 0.95  # the factor on an unknown input, from which its effect is scaled
Outputs = Mapping[str, float]


@dataclass
class Uncertainty:
    """Standard uncertainties of one answer. `shared` has the signed part of each input of all rows."""

    numerical: float = 0.0
    input: float = 0.0
    shared: dict[str, float] = field(default_factory=dict)
    unknown: dict[str, float] = field(default_factory=dict)


def uncertainties(plan: PagePlan, call: Caller, *, own_grid: bool = True) -> dict[str, Uncertainty]:
    """By the check's id. A row is left out if the effect of one of its uncertain inputs cannot be found.

    Without `own_grid`, `call` only stands in for the solver that gave the answers.
    """
    dataset = plan.asked
    rows = [row for row in dataset.rows if _measured(row)] if dataset else []
    if dataset is None or not rows:
        return {}
    model, columns = plan.model, dataset.columns("input").values()
    outputs = {row.name: call(model, row.inputs).outputs for row in rows}
    rows = [row for row in rows if outputs[row.name]]
    errors = _grid_errors(plan, call, rows, outputs) if own_grid else {}
    unknown = {
        name: {row.name: _scaled(plan, call, row, name, _PROBE) for row in rows}
        for name in dataset.spec.unknown_inputs
    }
    found = {}
    for row in rows:
        base = outputs[row.name]
        effects = {
            name: _effect(plan, call, row, name, size, base) for name, size in row.uncertainties.items()
        }
        for check in (check for check in row.checks.values() if check.origin == "measurement"):
            output = str(check.output)
            if output in base and all(output in effect for effect in effects.values()):
                found[check.id] = Uncertainty(
                    errors.get(row.name, {}).get(output, 0.0) / 2,  # the bound holds about 95 % or more
                    math.hypot(*(effect[output] for effect in effects.values())),
                    {name: effect[output] for name, effect in effects.items() if name not in columns},
                    {
                        name: (moved[row.name][output] - base[output]) / math.log(_PROBE)
                        for name, moved in unknown.items()
                        if output in moved[row.name]
                    },
                )
    return found


def _measured(row: Row) -> bool:
    return any(
        check.origin == "measurement" and check.verdict != "not-checkable" for check in row.checks.values()
    )


def _grid_errors(
    plan: PagePlan, call: Caller, rows: list[Row], outputs: Mapping[str, Outputs]
) -> dict[str, Outputs]:
    """One grid at a time, as neighbouring rows often share a solution. A solver with no grid has no error."""
    model = plan.model
    rows = [row for row in rows if has_grid(model, row.inputs) and row.inputs.refinement >= 1]

    def on_grid(row: Row, steps: int) -> Outputs:
        return call(model, regridded(row.inputs, row.inputs.refinement * STEP**steps)).outputs

    if not rows or on_grid(rows[0], 2) in ({}, outputs[rows[0].name]):
        return {}
    middle, coarse = ([on_grid(row, steps) for row in rows] for steps in (1, 2))
    return {
        row.name: grid_errors(model, row.inputs, row.inputs.refinement, outputs[row.name], *grids)
        for row, *grids in zip(rows, middle, coarse, strict=True)
    }


def _effect(plan: PagePlan, call: Caller, row: Row, name: str, size: float, base: Outputs) -> Outputs:
    """By a central difference; or by one side alone, where the other has no answer."""
    below, above = (_with(plan, call, row, name, row.values[name] + side * size) for side in (-1, 1))
    steps = bool(below) + bool(above)
    low, high = below or base, above or base
    return {
        output: (high[output] - low[output]) / steps
        for output in base
        if steps and output in low and output in high
    }


def _scaled(plan: PagePlan, call: Caller, row: Row, name: str, factor: float) -> Outputs:
    return _with(plan, call, row, name, row.values[name] * factor) if name in row.values else {}


def _with(plan: PagePlan, call: Caller, row: Row, name: str, value: Any) -> Outputs:
    try:
        return call(plan.model, plan.model.build(row.values | {name: value})).outputs
    except InputError:
        return {}
