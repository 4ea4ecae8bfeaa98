"""The mesh and the start that a set of inputs describes, and the same with some inputs varied."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

import numpy as np

from tribo.errors import InputError
from tribo.solvers.gear.inputs import GearInputs
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.pair import MeshRatios, scaled
from tribo.solvers.gear.trajectory import State


def mesh_of(inputs: GearInputs, **changes: Any) -> GearMesh:
    """The mesh, with `changes` to the inputs. They are not checked, and may be arrays."""
    damping, ratios = changes.get("damping_ratio", inputs.damping_ratio), scales_of(inputs, **changes)
    periods, free_flight = ratios.mesh_periods, inputs.damping_acts == "in-contact"
    frequency = ratios.frequency / periods
    return GearMesh(
        damping, frequency, ratios.preload, ratios.stiffness, ratios.excitation, free_flight, periods
    )


def scales_of(inputs: GearInputs, **changes: Any) -> MeshRatios:
    """The ratios and units, with `changes` as in `mesh_of`."""
    return scaled(SimpleNamespace(**{**vars(inputs), **changes})) if changes else inputs.ratios


def start_of(inputs: GearInputs, **changes: Any) -> State:
    """The state at t = 0, with `changes` as in `mesh_of`."""
    u = changes.get("initial_displacement", inputs.initial_displacement)
    v = changes.get("initial_velocity", inputs.initial_velocity)
    return mesh_of(inputs, **changes).rest[0] if u is None else u, v


def check_stiffness(mesh: GearMesh) -> None:
    """Refuse a stiffness that turns negative, which no teeth have."""
    if sum(map(abs, mesh.stiffness)) <= 1:
        return
    least = mesh.stiffness_at(np.linspace(0, mesh.duration, 32 * len(mesh.stiffness) + 513)).min()
    if least < -1e-12:
        cause = f"makes the mesh stiffness negative, down to {least:.3g} of its mean"
        raise InputError(cause, field="stiffness_variation")
