"""From the journal bearing's inputs to its solution."""

from __future__ import annotations

import functools
from dataclasses import replace

from tribo.model import Solution
from tribo.model.declaration import LazyTables
from tribo.solvers.journal import plots
from tribo.solvers.journal.cautions import cautions
from tribo.solvers.journal.left_out import typical
from tribo.solvers.journal.model import Inputs
from tribo.solvers.journal.outputs import Outputs
from tribo.solvers.journal.results import Solved, outputs_of
from tribo.solvers.journal.steady_state import on_grid, steady_state


def solve(inputs: Inputs) -> Solution:
    # A row of probes needs one solution.
    solved = _solved(inputs) if inputs.probe_angle is None else _probed(replace(inputs, probe_angle=None))
    outputs = outputs_of(inputs, solved)
    return Solution(
        outputs,
        warnings=tuple(cautions(inputs, solved, outputs)),
        tables=LazyTables(functools.partial(plots.tables, solved)),
        figures=functools.partial(plots.figures, solved, mirrored=inputs.speed < 0),
        typical=typical(inputs, outputs),
        on_grid=functools.partial(_on_grid, inputs, solved) if solved.point.film else None,
    )


def _solved(inputs: Inputs) -> Solved:
    return steady_state(_forwards(inputs))


_probed = functools.lru_cache(maxsize=2)(_solved)


def _on_grid(inputs: Inputs, solved: Solved, refinement: float) -> Outputs:
    inputs = replace(inputs, refinement=refinement)
    return outputs_of(inputs, on_grid(_forwards(inputs), solved))


def _forwards(inputs: Inputs) -> Inputs:
    """The bearing as it would turn from x towards y; the other way is its mirror image."""
    return inputs if inputs.speed > 0 else replace(inputs, speed=-inputs.speed)
