"""Whether a gear pair's motion is so sensitive that two sound solvers could differ on it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tribo.solvers.gear.design import mesh_of, start_of
from tribo.solvers.gear.inputs import GearInputs
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.response import GearResponse, SettlingEffort, settle, settle_and_compare
from tribo.solvers.gear.trajectory import State, poincare_map

_EFFORT = SettlingEffort(
    watch=256, most_steps=400_000
)  # a motion that takes longer to settle is sensitive anyway
_NUDGE = 0.01  # This change in the speed, the load or the start is larger than a sound solver's error.
_JUMP = 0.2  # A nudge that changes the amplitude by more than this share has crossed a jump.
_SAME = 1e-3  # Two motions whose amplitudes are this close are the same one.
_MOST_GAIN = 30  # A transient may magnify an error in its start by this much.
_LEAST_DECAY = 0.2  # A disturbance must decay at this share of the rate in contact, or faster.
# The other starts to try, as multiples of `GearMesh.reach`.
_STARTS = [(u, v) for u in (-1, -0.3, -0.03, 0.03, 0.3, 1) for v in (-0.5, 0.0, 0.05, 0.5)]


def sensitivity(inputs: GearInputs, outputs: Mapping[str, float]) -> str:
    """Why this design is unfit for comparing solvers; empty if it is fit."""
    mesh, start = mesh_of(inputs), start_of(inputs)
    if inputs.periods:
        gain = np.abs(poincare_map(mesh, start, inputs.periods).jacobian).max()
        return "had a transient that depends on its start" if gain > _MOST_GAIN else ""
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
        return "had a motion that depends on its start"
    reach = _NUDGE * mesh.reach if given else mesh.reach
    starts = [(start[0] + reach * u, start[1] + reach * v) for u, v in _STARTS]
    if not all(_ends_alike(motion, mesh, other, _SAME) for other in starts):
        return "had a motion that depends on its start"
    nudged = [
        replace(mesh, **{name: getattr(mesh, name) * (1 + nudge)})
        for name in ("frequency", "preload")
        for nudge in (-_NUDGE, _NUDGE)
    ]
    return "" if all(_ends_alike(motion, other, start, _JUMP) for other in nudged) else "lay near a jump"


def _ends_alike(motion: GearResponse, mesh: GearMesh, start: State, within: float) -> bool:
    other = settle(mesh, start, _EFFORT)
    same_kind = other.period == motion.period and other.motion_type == motion.motion_type
    return same_kind and abs(other.amplitude - motion.amplitude) <= within * motion.amplitude + 1e-9
