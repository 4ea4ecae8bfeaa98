"""Slow sweeps of one parameter, in which each point starts from the motion of the last."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.orbits import MeshFamily
from tribo.solvers.gear.response import SURVEY, GearResponse, SettlingEffort, settle
from tribo.solvers.gear.trajectory import State, poincare_map

SUDDEN = 0.1  # A step that changes the amplitude by more than this share may hold a jump.


@dataclass(frozen=True)
class Jump:
    value: float
    before: GearResponse
    after: GearResponse


@dataclass(frozen=True)
class SlowSweep:
    values: tuple[float, ...]
    responses: tuple[GearResponse, ...]
    jumps: tuple[Jump, ...]


def sweep(
    family: MeshFamily,
    values: Sequence[float],
    start: State | None = None,
    effort: SettlingEffort = SURVEY,
    halvings: int = 10,
) -> SlowSweep:
    """The motion at each value in turn.

    A step over which the amplitude changes suddenly is halved, up to `halvings` times. That keeps a coarse
    step from shaking the motion off its branch early, and what is still sudden at the end is a jump.
    """
    jumps: list[Jump] = []

    def move(value: float, before: GearResponse, target: float, depth: int) -> GearResponse:
        mesh = family(target)
        after = settle(mesh, None if before.regime == "unbounded" else before.state, effort)
        if not _sudden(mesh, before, after):
            return after
        middle = (value + target) / 2
        halfway = move(value, before, middle, depth + 1) if depth < halvings else None
        if halfway is None or not halfway.known:  # a motion that is too slow to settle is at the jump itself
            jumps.append(Jump(middle, before, after))
            return after
        return move(middle, halfway, target, depth + 1)

    responses = [settle(family(values[0]), start, effort)]
    value, before = values[0], responses[0]
    for target in values[1:]:
        responses.append(move(value, before, target, 0))
        if responses[-1].regime != "unsettled":
            value, before = target, responses[-1]
    return SlowSweep(tuple(values), tuple(responses), tuple(jumps))


def up_and_down(
    family: MeshFamily,
    values: Sequence[float],
    start: State | None = None,
    effort: SettlingEffort = SURVEY,
    halvings: int = 10,
) -> tuple[SlowSweep, SlowSweep]:
    """A sweep through rising values, and one back from where it ended."""
    up = sweep(family, values, start, effort, halvings)
    last = up.responses[-1]
    return up, sweep(family, values[::-1], last.state if last.known else None, effort, halvings)


def sections(family: MeshFamily, swept: SlowSweep, most: int) -> np.ndarray:
    """The points of a bifurcation diagram, as rows of the value, u and u'."""
    pairs = zip(swept.values, swept.responses, strict=True)
    return np.concatenate([np.insert(section(family(at), one, most), 0, at, axis=1) for at, one in pairs])


def section(mesh: GearMesh, response: GearResponse, most: int) -> np.ndarray:
    """The Poincaré section, (u, u') once a mesh period: all of a periodic motion, or `most` points."""
    if not response.known:
        return np.empty((0, 2))
    return poincare_map(mesh, response.state, response.period or most).section


def _sudden(mesh: GearMesh, before: GearResponse, after: GearResponse) -> bool:
    if not (before.period or after.period):  # the amplitudes are samples, and differ by chance
        return False
    floor = 0.1 * mesh.load_size
    return abs(after.amplitude - before.amplitude) > SUDDEN * max(after.amplitude, before.amplitude, floor)
