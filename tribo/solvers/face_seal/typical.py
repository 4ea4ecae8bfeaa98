"""Which of a seal's outputs rest on typical values that the user did not give."""

from __future__ import annotations

from collections.abc import Iterable

from tribo.model.declaration import values_of
from tribo.model.fields import shown
from tribo.solvers.face_seal.inputs import Inputs
from tribo.solvers.face_seal.model import MODEL, Outputs

COOLING = (
    "liquid_temperature",
    "heat_transfer_coefficient",
    "stator_conductivity",
    "rotor_conductivity",
    "stator_length",
    "rotor_length",
)
SLIGHT = 1e-3
"""A share of the load or of the torque that is too small for its typical values to matter."""
_TEMPERATURES = {"face_temperature", "film_viscosity", "boiling_margin"}
_FRICTION = {"friction_torque", "power_loss", "critical_speed"}
_FILMS = {"min_film_thickness", "mean_film_thickness"}
_FORCES = {"opening_force", "contact_force", "axial_stiffness", "angular_stiffness"}
_FROM_THE_LOAD_ALONE = {"pv", "opening_margin"}


def left_out(inputs: Inputs, names: Iterable[str]) -> list[str]:
    """Each of these inputs that was not given, with the typical value that stands for it."""
    return [
        f"{name} = {shown(inputs.taken(name), MODEL.input_fields[name].kinds[0])}"
        for name in names
        if getattr(inputs, name) is None
    ]


def typical(inputs: Inputs, outputs: Outputs, rubbing_torque: float, even: bool) -> dict[str, str]:
    """For `Solution.typical`. A value is followed through the temperature, the viscosity and the shape."""
    every = values_of(outputs).keys() - _FROM_THE_LOAD_ALONE
    reshaped = inputs.running_time or inputs.thermal_coning or outputs.running_stator_waviness
    reshaped = reshaped or outputs.running_rotor_waviness
    held = set() if reshaped or inputs.clearance is None else _FILMS
    by_viscosity = every - held - (_FILMS | _FORCES if even and not reshaped else set())
    by_cooling = by_viscosity if inputs.liquid or inputs.viscosity_coefficient else _TEMPERATURES
    by_friction = every if reshaped else by_cooling | _FRICTION
    rubs = rubbing_torque > SLIGHT * abs(outputs.friction_torque)
    presses = rubs or (outputs.contact_force or 0.0) > SLIGHT * outputs.opening_force
    reached = [
        (left_out(inputs, COOLING), by_cooling) if inputs.warms else None,
        (left_out(inputs, ["contact_friction"]), by_friction) if rubs else None,
        (left_out(inputs, ["contact_strength"]), every - held) if presses else None,
    ]
    values = {
        name: [value for guessed, moved in filter(None, reached) if name in moved for value in guessed]
        for name in values_of(outputs)
    }
    return {name: ", ".join(guessed) for name, guessed in values.items() if guessed}
