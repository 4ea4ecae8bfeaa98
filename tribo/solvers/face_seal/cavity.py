"""A mass-conserving cavity between two uneven faces, which must be marched in time.

The faces drag the liquid and its void round at half the speed. `tribo.solvers.film.cavity` has the equations,
and solves them where the gap stands still as seen from one face.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from tribo.errors import ConvergenceError, InputError
from tribo.solvers.face_seal.gap import Array
from tribo.solvers.film.grid import Grid
from tribo.solvers.film.liquid import LiquidState

MOST_PERIODS = 100
MOST_WORK = 1e10
"""The limit on (steps in a period) x angles x radii^3. A march of this size takes a few minutes."""
PERIODIC = 1e-4
"""A march has settled when a period changes the volume of the void by this share of itself."""
_GUESSED_PERIODS = 2  # After these, the previous period is as good a first guess as the last march.


def periodic_cavity(
    solve: Callable[[float, Array, Array | None], LiquidState],
    grid: Grid,
    speed: float,
    period: float,
    guesses: dict[tuple[int, int], Array],
) -> list[tuple[float, Array, LiquidState]]:
    """The turn, added gap rate and film at each step of one `period` of the rotor's turn, once it repeats.

    In one step the liquid moves on by exactly one node, so there is no numerical diffusion. Each step is then
    a film under Reynolds' condition that must also fill the last step's void. The liquid that it lacks is the
    new void. `solve(turn, added_gap_rate, cavity_guess)` gives that film.

    `guesses` only saves time. It has the cavity at each early period and step of the last march, which is the
    best guess for a film like it, and is overwritten with this march's.
    """
    turn_step = 2 * float(grid.steps[0])
    steps = round(period / turn_step)
    if steps * grid.shape[0] * grid.shape[1] ** 3 > MOST_WORK:
        raise InputError(
            "with both faces uneven, this film needs too fine a grid to follow its cavity in time; lower the "
            "refinement, or make one face smooth"
        )
    time_step = turn_step / speed
    void, cavity = np.zeros(grid.shape), None
    states: list[tuple[float, Array, LiquidState]] = []
    for cycle in range(MOST_PERIODS):
        before, earlier, states = void, [state.cavitated for *_, state in states], []
        for step, turn in enumerate(turn_step * np.arange(steps)):
            guess = guesses.get((cycle, step), earlier[step] if earlier else cavity)
            added = np.roll(void, 1, axis=0) / time_step
            state = solve(turn, added, guess)
            cavity = state.cavitated
            if cycle < _GUESSED_PERIODS:
                guesses[cycle, step] = cavity
            void = -state.outflow() * cavity * time_step / grid.area
            states.append((float(turn), added, state))
        if np.sum(abs(void - before) * grid.area) <= PERIODIC * np.sum(void * grid.area):
            return states
    raise ConvergenceError(f"the mass-conserving cavity did not repeat itself in {MOST_PERIODS} periods")
