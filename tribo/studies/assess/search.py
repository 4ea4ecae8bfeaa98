"""Searching the bands, inside and at their corners, for each output's least and greatest value.

A surrogate only says where to look. Each extreme that is reported is a real solve.
"""

from __future__ import annotations

import itertools
from collections.abc import Mapping

import numpy as np
from scipy.optimize import minimize
from scipy.stats import qmc

from tribo.numerics.kriging import Floats, Kriging
from tribo.studies.assess.scatter import NOISE, Scatter
from tribo.studies.assess.solves import Place, SolvedPoints

_OPTIMISM = (
    2.0  # standard deviations of the surrogate, by which an unsolved point may be better than it seems
)
_SETTLED = 0.004  # of the output's spread: no point is solved for a smaller gain
_ROUNDS = 12
_MOST_CORNERS = 1024
_SOLVED_CORNERS = 128  # so many are all solved, where no surrogate can be trusted
_STEPS = (0.3, 0.15, 0.07, 0.03, 0.01)  # of a half band


def search(solves: SolvedPoints, scatters: Mapping[str, Scatter]) -> set[str]:
    """Solve until each extreme has settled. Returns the outputs for which the budget ran out first."""
    goals = [(name, side) for name in scatters for side in (-1, 1)]
    surrogates = {name: one.surrogate for name, one in scatters.items() if one.surrogate}
    unsettled = _guided(solves, [goal for goal in goals if goal[0] in surrogates], surrogates)
    return unsettled | _direct(solves, [goal for goal in goals if goal[0] not in surrogates])


def extreme(solves: SolvedPoints, output: str, side: int) -> tuple[Place, float]:
    """The solved point in the bands with the greatest value; or with a `side` of -1, the least."""
    points, values = solves.known(output, in_bands=True)
    best = int(np.argmax(side * values))
    return tuple(map(float, points[best])), float(values[best])


def _guided(
    solves: SolvedPoints, goals: list[tuple[str, int]], surrogates: Mapping[str, Kriging]
) -> set[str]:
    size = len(solves.bands)
    starts = np.vstack([corners_of(size), 2 * qmc.Sobol(size, seed=4).random(512) - 1])
    wanted: dict[tuple[str, int], Place] = {}
    for _ in range(_ROUNDS):
        surfaces = {name: Kriging(*solves.known(name), surrogates[name].scales) for name, _ in goals}
        wanted = {
            goal: place for goal in goals if (place := _promising(solves, *goal, surfaces[goal[0]], starts))
        }
        if not wanted or not solves.left:
            break
        goals = list(wanted)
        solves.solve(list(wanted.values()), "searching")
    return {name for name, _ in wanted} if not solves.left else _direct(solves, list(wanted))


def _promising(
    solves: SolvedPoints, output: str, side: int, surface: Kriging, starts: Floats
) -> Place | None:
    """Where the surrogate, at its most hopeful, beats the best solve; None if nowhere does by enough."""

    def hope(points: Floats) -> Floats:
        return side * surface(points) + _OPTIMISM * surface.error(points)

    values = solves.known(output, in_bands=True)[1]
    best, spread = float((side * values).max()), float(np.ptp(values))
    if spread <= NOISE * np.abs(values).max():
        return None
    bounds = [(-1, 1)] * starts.shape[1]
    climbs = [
        minimize(lambda x: (best - hope(x[None])[0]) / spread, start, bounds=bounds, options={"eps": 1e-4})
        for start in starts[np.argsort(-hope(starts))[:3]]
    ]
    for climb in sorted(climbs, key=lambda climb: climb.fun):
        place = tuple(map(float, np.round(climb.x, 3)))
        # A limit on the value itself keeps the extreme of a widely spread output to half a per cent.
        if (
            -climb.fun * spread > min(_SETTLED * spread, max(0.005 * abs(best), 1e-4 * spread))
            and place not in solves.done
        ):
            return place
    return None


def _direct(solves: SolvedPoints, goals: list[tuple[str, int]]) -> set[str]:
    """For an answer that jumps: the corners, and then ever shorter steps from the best point so far."""
    size = len(solves.bands)
    if goals and 2**size <= _SOLVED_CORNERS:
        solves.solve(corners_of(size), "searching")
    for step in _STEPS:
        for _ in range(2):
            centres = [np.array(extreme(solves, *goal)[0]) for goal in goals]
            moves = np.vstack([np.eye(size), -np.eye(size)]) * step
            solves.solve(
                [p for centre in centres for p in np.round(np.clip(centre + moves, -1, 1), 6)], "searching"
            )
    return set() if solves.left else {name for name, _ in goals}


def corners_of(size: int, most: int = _MOST_CORNERS) -> Floats:
    if 2**size <= most:
        return np.array(list(itertools.product((-1.0, 1.0), repeat=size)))
    return np.where(qmc.Sobol(size, seed=5).random(most) < 0.5, -1.0, 1.0)
