"""Solution verification: a design's numerical error, from its own grids.

Richardson's order is unreliable here, as a cavity's edge jumps from node to node and a third of a journal's
sequences oscillate. So the error is bounded by the changes from two coarser grids, with no order taken.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any

from tribo.errors import TriboError
from tribo.harness.trust.sizes import size_of
from tribo.model import Model, Solution
from tribo.model.declaration import values_of

STEP = 2**-0.5  # from one grid to the next coarser
_FLOOR = 0.002  # of the output's size on the default grid: three grids can agree by chance
_STEADY = (1.3, 3.0)  # one change over the next; it is 2 at second order
_BEHIND = 0.2  # of the error
Outputs = Mapping[str, float]


def has_grid(model: Model, inputs: Any) -> bool:
    return model.order(inputs) is not None and "refinement" in model.input_fields


def regridded(inputs: Any, refinement: float) -> Any:
    return dataclasses.replace(inputs, refinement=round(refinement, 6))


def on_grid(model: Model, inputs: Any, refinement: float, solution: Solution | None = None) -> Outputs:
    """The built-in solver's outputs at another refinement. `solution` is the design's own, which may help."""
    if solution and solution.on_grid:
        return values_of(solution.on_grid(round(refinement, 6)))
    return values_of(model.solve(regridded(inputs, refinement)).outputs)


def grid_errors(
    model: Model, inputs: Any, refinement: float, fine: Outputs, middle: Outputs, coarse: Outputs
) -> dict[str, float]:
    """How far each output of the `fine` grid may be from the limit. The others are one and two steps coarser.

    At second order each change is three times the error. An output that a coarser grid lacks is left out.
    """
    errors = {}
    for name in (name for name in fine if name in middle and name in coarse):
        floor = _floor(model, inputs, refinement, fine, name)
        errors[name] = max(abs(fine[name] - coarse[name]), 3 * abs(fine[name] - middle[name]), floor)
    return errors


def numerical_errors(
    model: Model, inputs: Any, outputs: Outputs, solution: Solution | None = None
) -> dict[str, tuple[float, float]]:
    """How far below and above each output its limit on fine grids may lie. Raises if no other grid answers.

    Where a coarser grid has no answer, two finer ones take their place.
    """
    own = inputs.refinement
    try:
        middle, coarse = (on_grid(model, inputs, own * STEP**steps, solution) for steps in (1, 2))
    except TriboError:
        finer, finest = (on_grid(model, inputs, own / STEP**steps, solution) for steps in (1, 2))
        errors = grid_errors(model, inputs, own / STEP**2, finest, finer, outputs)
        return {name: (width := abs(finest[name] - outputs[name]) + e, width) for name, e in errors.items()}
    found = {}
    for name, error in grid_errors(model, inputs, own, outputs, middle, coarse).items():
        last, before = outputs[name] - middle[name], middle[name] - coarse[name]
        # Where the changes shrink steadily the limit lies further on, and hardly behind.
        steady = last and _STEADY[0] < before / last < _STEADY[1]
        behind = max(_BEHIND * error, _floor(model, inputs, own, outputs, name)) if steady else error
        found[name] = (behind, error) if last > 0 else (error, behind)
    return found


def _floor(model: Model, inputs: Any, refinement: float, outputs: Outputs, name: str) -> float:
    count = model.output_fields[name].kinds == ("integer",)
    return 0.0 if count else _FLOOR / refinement**2 * size_of(model, inputs, outputs, name)
