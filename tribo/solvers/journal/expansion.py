"""The clearance that heat leaves: journal and bush each grow freely, at their mean temperatures.

A tilting pad also thickens, in a housing that is at the inlet's temperature. Nothing bends.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from tribo.errors import ConvergenceError, NoSteadyState
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.mixing import mixed
from tribo.solvers.journal.model import Inputs

Solved = TypeVar("Solved")
TOLERANCE = 2e-5  # of the assembled clearance
TIGHTEST = 0.1  # of the cold assembled clearance
SEIZES = "the journal grows with its heat until it closes the clearance: the bearing seizes"


def running(cold: Inputs, solve: Callable[[Inputs, Solved | None], tuple[Solved, float, float]]) -> Solved:
    """The solution at the clearances that its own heat gives.

    `solve` starts from the last solution, and returns one with the temperatures of journal and bush.
    """
    inlet, reference = cold.taken("inlet_temperature"), cold.taken("clearance_temperature")
    journal, bush, thickness = (
        cold.taken(name) for name in ("journal_expansion", "bush_expansion", "pad_thickness")
    )
    machined = cold.radial_clearance
    assembled = machined * (1 - cold.taken("preload"))

    def clearances(shaft: float, metal: float) -> Array:
        """The machined one, and the assembled."""
        grown = cold.radius * (bush * (metal - reference) - journal * (shaft - reference))
        closed = (cold.radius + thickness) * bush * (metal - inlet) if cold.tilting else 0.0
        return np.array([machined + grown, assembled + grown - closed])

    now, least = clearances(inlet, inlet), TIGHTEST * assembled
    tried: list[tuple[Array, Array]] = []
    solved = None
    for _ in range(40):
        if now[1] < least:
            raise NoSteadyState(SEIZES)
        try:
            solved, *temperatures = solve(_at(cold, *now.tolist()), solved)
        except NoSteadyState as error:
            if now[1] > assembled / 2:
                raise
            raise NoSteadyState(f"{SEIZES}. At {now[1] / assembled:.0%} of the cold one, {error}") from None
        step = clearances(*temperatures) - now
        if np.abs(step).max() < TOLERANCE * now[1]:
            return solved
        tried = [*tried[-2 if cold.tilting else -1 :], (now, step)]
        move = mixed(tried) - now if len(tried) > 1 else step
        if move[1] * step[1] < 0:  # each loss of clearance makes heat that takes more still
            move = step
        now = now + move * min(1.0, 0.4 * now[1] / np.abs(move).max())
    raise ConvergenceError("the running clearance did not converge")


def _at(cold: Inputs, machined: float, assembled: float) -> Inputs:
    warm = replace(
        cold,
        radial_clearance=machined,
        journal_expansion=None,
        bush_expansion=None,
        clearance_temperature=None,
    )
    return replace(warm, preload=1 - assembled / machined) if cold.pads else warm
