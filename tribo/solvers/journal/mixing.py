"""Anderson acceleration of a fixed-point iteration."""

from __future__ import annotations

import numpy as np

from tribo.solvers.film.grid import Array

_MEMORY = 8
_LARGE = 5.0  # K
_SLOW = 12  # passes, after which they are shortened, and mixed however large they are
_WAITS = 40  # passes before marching may start, unless eager
_SHORT, _LONGEST = 0.6, 30  # a short step's share of the correction, and the most that a long one spans
_STALLED = 8  # mixing has stalled if this many passes have not halved the least correction


def mixed(tried: list[tuple[Array, Array]]) -> Array:
    """The blend of recent passes, each a point and a correction, whose corrections most nearly cancel."""
    points, steps = (np.array(part) for part in zip(*tried, strict=True))
    weights = np.linalg.lstsq(np.diff(steps, axis=0).T, steps[-1], rcond=1e-10)[0]
    return points[-1] + steps[-1] - weights @ np.diff(points + steps, axis=0)


class AndersonMixer:
    """Turns each pass's correction of the temperatures, in K, into a move, by Anderson's mixing.

    Mixing stalls where a steady state has just ceased to exist, as when heat unloads a pad, because the
    corrections are least there. The moves then follow the corrections, as the bearing would in time.

    Large corrections are not mixed, unless it is `eager` and they oscillate, as in a layer that flows
    forwards when warm and backwards when cool. `passed` counts the passes before this object was made.
    """

    def __init__(self, eager: bool, passed: int = 0) -> None:
        self.changes: list[float] = []  # the greatest correction of each pass
        self._eager, self._passed, self._swings = eager, passed, False
        self._tried: list[tuple[Array, Array]] = []
        self._goal, self._calm = 0.0, 0  # while marching: the change that ends it, and the short steps taken

    def move(self, point: Array, step: Array) -> Array:
        changes, change = self.changes, float(np.abs(step).max())
        if self._eager and changes and change > 0.4 * changes[-1] and step @ self._tried[-1][1] < 0:
            self._swings = True
        slow = self._passed + len(changes) > _SLOW
        blends = slow or self._swings or (change < _LARGE and bool(changes) and changes[-1] < _LARGE)
        changes.append(change)
        patience = _SLOW if self._eager else _WAITS
        if change < self._goal:
            self._goal, self._tried = 0.0, []
        elif len(changes) > patience and not self._goal and len(self._tried) > _STALLED:
            least = min(changes[:-_STALLED])
            self._goal = 0.2 * least if min(changes[-_STALLED:]) > least / 2 else 0.0
        if self._goal:
            move, self._tried = self._marched(step), [(point, step)]
        else:
            self._tried = [*(self._tried[-_MEMORY:] if blends else []), (point, step / (2 if slow else 1))]
            move = mixed(self._tried) - point if len(self._tried) > 1 else step
        return move * min(1.0, (5 if slow else 30) / max(np.abs(move).max(), 1e-300))

    def _marched(self, step: Array) -> Array:
        """Short steps until the oscillation has died, and then one long step along the remaining drift."""
        last, self._calm = self._tried[-1][1], self._calm + 1
        size, before = float(np.linalg.norm(step)), float(np.linalg.norm(last))
        if self._calm < 6 or step @ last < 0.999 * size * before:
            return step * _SHORT
        self._calm = 0
        # A drift that slows would end after so many steps; one that does not gets the longest stride.
        steps = 1 / max(1 - size / before, 1 / _LONGEST)
        return step * max(_SHORT, min(_SHORT * steps, 0.5 / self.changes[-1]))
