"""Whether a gear pair's motion is so sensitive that two sound solvers could differ on it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tribo.solvers.gear.design import mesh_of, start_of
from tribo.solvers.gear.inputs import Inputs
from tribo.solvers.gear.mesh import Mesh
from tribo.solvers.gear.response import Effort, Response, settle, settle_and_compare
from tribo.solvers.gear.trajectory import State, passage

_EFFORT = Effort(watch=256, most_steps=400_000)  # a motion that takes longer to settle is sensitive anyway
_NUDGE = 0.01  # of the speed, the load or the start: more than a sound solver's error amounts to
_JUMP = 0.2  # of the amplitude, for one nudge
_SAME = 1e-3
_MOST_GAIN = 30  # of an error in a transient's start
_LEAST_DECAY = 0.2  # of the damping ratio, which is the decay rate of a mesh in contact
_STARTS = [(u, v) for u in (-1, -0.3, -0.03, 0.03, 0.3, 1) for v in (-0.5, 0.0, 0.05, 0.5)]  # in reaches


def sensitivity(inputs: Inputs, outputs: Mapping[str, float]) -> str:
    """Why no solver can be held to this design's `outputs`; empty if any can."""
    mesh, start = mesh_of(inputs), start_of(inputs)
    if inputs.periods:
        gain = np.abs(passage(mesh, start, inputs.periods).jacobian).max()
        return "had a transient that hangs on its start" * bool(gain > _MOST_GAIN)
    if not outputs.get("period", 1):
        return "had a motion that never repeats"
    motion, worst = settle_and_compare(mesh, start)
    if motion.regime != "periodic":
        return "had a motion that never repeats"
    if motion.exponent > -_LEAST_DECAY * min(mesh.damping, 0.1):
        return "lay near a jump"
    # A start that is given is part of the problem, so only those near it must end alike.
    given = inputs.initial_displacement is not None or inputs.initial_velocity
    if not given and (worst.growth > 0 or worst.peak_load > (1 + _SAME) * motion.peak_load):
        return "had a motion that hangs on its start"
    reach = _NUDGE * mesh.reach if given else mesh.reach
    starts = [(start[0] + reach * u, start[1] + reach * v) for u, v in _STARTS]
    if not all(_ends_alike(motion, mesh, other, _SAME) for other in starts):
        return "had a motion that hangs on its start"
    nudged = [
        replace(mesh, **{name: getattr(mesh, name) * (1 + nudge)})
        for name in ("frequency", "preload")
        for nudge in (-_NUDGE, _NUDGE)
    ]
    return "" if all(_ends_alike(motion, other, start, _JUMP) for other in nudged) else "lay near a jump"


def _ends_alike(motion: Response, mesh: Mesh, start: State, within: float) -> bool:
    other = settle(mesh, start, _EFFORT)
    same_kind = (other.regime, other.period, other.motion_type) == (
        "periodic",
        motion.period,
        motion.motion_type,
    )
    return same_kind and abs(other.amplitude - motion.amplitude) <= within * motion.amplitude + 1e-9
