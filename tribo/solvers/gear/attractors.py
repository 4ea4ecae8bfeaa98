"""The motions that coexist at one operating point, and the starts that lead to each."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.response import GearResponse, settle, settle_many


@dataclass(frozen=True)
class Basins:
    """The distinct motions, the smallest first, and for each start (u, v) the index of the one it reaches."""

    attractors: tuple[GearResponse, ...]
    u: np.ndarray
    v: np.ndarray
    reached: np.ndarray


def starts_around(mesh: GearMesh, count: int, reach: float | None = None) -> tuple[np.ndarray, np.ndarray]:
    """A square grid of starts about the state of rest."""
    offsets = np.linspace(-1, 1, count) * (mesh.reach if reach is None else reach)
    u, v = np.meshgrid(mesh.rest[0] + offsets, offsets)
    return u, v


def find_attractors(mesh: GearMesh, count: int = 41, reach: float | None = None) -> Basins:
    """Settle from `count` by `count` starts, on all cores, and group the results."""
    u, v = starts_around(mesh, count, reach)
    seen: list[GearResponse] = []
    reached = np.array([_index(seen, response) for response in settle_many(mesh.rows((u, v)))])
    # What looked chaotic or unsettled in a short run may be a long transient: give it a long one.
    distinct: list[GearResponse] = []
    final = [
        _index(distinct, settle(mesh, one.state) if one.regime in ("chaotic", "unsettled") else one)
        for one in seen
    ]
    order = np.argsort([one.amplitude for one in distinct], kind="stable")
    rank = np.argsort(order)
    return Basins(tuple(distinct[i] for i in order), u, v, rank[final][reached].reshape(u.shape))


def _index(seen: list[GearResponse], response: GearResponse) -> int:
    """The place of this motion in the list, to which it is added if it is new."""
    for index, other in enumerate(seen):
        if (other.regime, other.period) == (response.regime, response.period):
            # The extremes of a chaotic motion are only samples, so they must be allowed to differ more.
            allowed = (1e-5 if response.period else 0.2) * response.amplitude + 1e-9
            if not abs(other.low - response.low) + abs(other.high - response.high) > allowed:
                return index
    seen.append(response)
    return len(seen) - 1
