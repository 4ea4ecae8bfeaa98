"""The running clearance: journal and bush each expand freely, at their mean temperatures.

    C = C0 + R (α_bush (T_bush - T0) - α_journal (T_journal - T0))

A tilting pad also thickens, in a housing that is at the inlet's temperature. Nothing bends.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from tribo.errors import ConvergenceError, NoSteadyState
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.inputs import JournalInputs
from tribo.solvers.journal.mixing import mixed

if TYPE_CHECKING:
    from tribo.solvers.journal.results import JournalState

TOLERANCE = 2e-5  # of the assembled clearance
TIGHTEST = 0.1  # of the cold assembled clearance
SEIZES = "the journal grows with its heat until it closes the clearance: the bearing seizes"


class ThermalGrowth:
    """The clearances of a bearing whose inputs are those when `cold`."""

    def __init__(self, cold: JournalInputs) -> None:
        self.cold, self.inlet = cold, cold.taken("inlet_temperature")
        self.assembled = cold.least_clearance

    def clearances(self, shaft: float, metal: float) -> Array:
        """The machined and the assembled clearance, at these temperatures of the journal and the bush."""
        cold, reference = self.cold, self.cold.taken("clearance_temperature")
        journal, bush = cold.taken("journal_expansion"), cold.taken("bush_expansion")
        grown = cold.radius * (bush * (metal - reference) - journal * (shaft - reference))
        back = cold.radius + cold.taken("pad_thickness")
        closed = back * bush * (metal - self.inlet) if cold.tilting else 0.0
        return np.array([cold.radial_clearance + grown, self.assembled + grown - closed])

    def inputs(self, clearances: Array) -> JournalInputs:
        """The bearing that has these clearances, and grows no more."""
        machined, assembled = clearances.tolist()
        return replace(
            self.cold,
            radial_clearance=machined,
            preload=1 - assembled / machined if self.cold.pads else None,
            journal_expansion=None,
            bush_expansion=None,
            clearance_temperature=None,
        )


def running(
    growth: ThermalGrowth,
    solve: Callable[[JournalInputs, JournalState | None], JournalState],
    solved: JournalState | None,
) -> JournalState:
    """The state at the clearances that its own heat gives. Each `solve` starts from the last state."""
    clearances, assembled = growth.clearances, growth.assembled
    now = clearances(*(solved.temperatures if solved else (growth.inlet, growth.inlet)))
    tried: list[tuple[Array, Array]] = []
    for _ in range(40):
        if now[1] < TIGHTEST * assembled:
            raise NoSteadyState(SEIZES)
        try:
            solved = solve(growth.inputs(now), solved)
        except NoSteadyState as error:
            if now[1] > assembled / 2:
                raise
            raise NoSteadyState(f"{SEIZES}. At {now[1] / assembled:.0%} of the cold one, {error}") from None
        step = clearances(*solved.temperatures) - now
        if np.abs(step).max() < TOLERANCE * now[1]:
            return solved
        tried = [*tried[-2 if growth.cold.tilting else -1 :], (now, step)]
        move = mixed(tried) - now if len(tried) > 1 else step
        if move[1] * step[1] < 0:  # a runaway: less clearance makes more heat, which closes it further
            move = step
        now = now + move * min(1.0, 0.4 * now[1] / np.abs(move).max())
    raise ConvergenceError("the running clearance did not converge")
