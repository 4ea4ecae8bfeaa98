"""From the journal bearing's inputs to its solution."""

from __future__ import annotations

import functools
from dataclasses import replace

from tribo.model import Solution
from tribo.model.declaration import LazyTables
from tribo.solvers.journal import plots
from tribo.solvers.journal.cautions import cautions
from tribo.solvers.journal.inputs import JournalInputs
from tribo.solvers.journal.left_out import typical
from tribo.solvers.journal.outputs import JournalOutputs
from tribo.solvers.journal.results import JournalState, outputs_of
from tribo.solvers.journal.steady_state import on_grid, steady_state


def solve(inputs: JournalInputs) -> Solution:
    forwards = _forwards(inputs)
    probed = inputs.probe_angle is not None
    solved = _shared_state(replace(forwards, probe_angle=None)) if probed else steady_state(forwards)
    outputs = outputs_of(inputs, solved)
    return Solution(
        outputs,
        warnings=tuple(cautions(inputs, solved, outputs)),
        tables=LazyTables(functools.partial(plots.tables, solved)),
        figures=functools.partial(plots.figures, solved, mirrored=inputs.speed < 0),
        typical=typical(inputs, outputs),
        on_grid=functools.partial(_on_grid, inputs, solved) if solved.point.film else None,
    )


# Designs that differ only in `probe_angle` share one solution.
_shared_state = functools.lru_cache(maxsize=2)(steady_state)


def _on_grid(inputs: JournalInputs, solved: JournalState, refinement: float) -> JournalOutputs:
    inputs = replace(inputs, refinement=refinement)
    return outputs_of(inputs, on_grid(_forwards(inputs), solved))


def _forwards(inputs: JournalInputs) -> JournalInputs:
    """The bearing as it would turn from x towards y; the other way is its mirror image."""
    return inputs if inputs.speed > 0 else replace(inputs, speed=-inputs.speed)
