"""Which of a seal's outputs rest on typical values that the user did not give."""

from __future__ import annotations

from collections.abc import Iterable

from tribo.model.declaration import values_of
from tribo.model.fields import shown
from tribo.solvers.face_seal.inputs import FaceSealInputs
from tribo.solvers.face_seal.model import MODEL, FaceSealOutputs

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


def left_out(inputs: FaceSealInputs, names: Iterable[str]) -> list[str]:
    """Each of these inputs that was not given, with the typical value that stands for it."""
    return [
        f"{name} = {shown(inputs.taken(name), MODEL.input_fields[name].kinds[0])}"
        for name in names
        if getattr(inputs, name) is None
    ]


def typical(
    inputs: FaceSealInputs, outputs: FaceSealOutputs, rubbing_torque: float, even: bool
) -> dict[str, str]:
    """The typical values that affect each output, directly or through the viscosity or the shape."""
    every = values_of(outputs).keys() - _FROM_THE_LOAD_ALONE
    reshaped = inputs.running_time or inputs.thermal_coning or outputs.running_stator_waviness
    reshaped = reshaped or outputs.running_rotor_waviness
    held = set() if reshaped or inputs.clearance is None else _FILMS
    by_viscosity = every - held - (_FILMS | _FORCES if even and not reshaped else set())
    by_cooling = by_viscosity if inputs.liquid or inputs.viscosity_coefficient else _TEMPERATURES
    by_friction = every if reshaped else by_cooling | _FRICTION
    rubs = rubbing_torque > SLIGHT * abs(outputs.friction_torque)
    presses = rubs or (outputs.contact_force or 0.0) > SLIGHT * abs(outputs.opening_force)
    effects = [
        (left_out(inputs, COOLING if inputs.warms else []), by_cooling),
        (left_out(inputs, ["contact_friction"] if rubs else []), by_friction),
        (left_out(inputs, ["contact_strength"] if presses else []), every - held),
    ]
    values = {
        name: [value for guessed, affected in effects if name in affected for value in guessed]
        for name in values_of(outputs)
    }
    return {name: ", ".join(guessed) for name, guessed in values.items() if guessed}
