"""Anderson's method, which speeds a loop that feeds its result back."""

from __future__ import annotations

import numpy as np

from tribo.solvers.film.grid import Array


def mixed(tried: list[tuple[Array, Array]]) -> Array:
    """The blend of recent passes, each a point and a correction, whose corrections most nearly cancel."""
    points, steps = (np.array(part) for part in zip(*tried, strict=True))
    weights = np.linalg.lstsq(np.diff(steps, axis=0).T, steps[-1], rcond=1e-10)[0]
    return points[-1] + steps[-1] - weights @ np.diff(points + steps, axis=0)
