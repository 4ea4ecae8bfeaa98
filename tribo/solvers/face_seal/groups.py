"""The face seal's governing groups, and how far a design may be from a check in each."""

from __future__ import annotations

import math
from collections.abc import Mapping

from tribo.model import Group
from tribo.solvers.face_seal.inputs import FaceSealInputs


def _film(inputs: FaceSealInputs, outputs: Mapping[str, float]) -> float:
    if "mean_film_thickness" in outputs or inputs.clearance is None:
        return outputs["mean_film_thickness"]
    return inputs.clearance + inputs.coning * inputs.width / 2


def _relief(inputs: FaceSealInputs) -> float:
    return (
        abs(inputs.tilt) * inputs.outer_radius + (inputs.stator_waviness or 0) + (inputs.rotor_waviness or 0)
    )


def _seal_number(inputs: FaceSealInputs, outputs: Mapping[str, float]) -> float:
    ambient = max(inputs.inner_pressure, inputs.outer_pressure) - (inputs.cavitation_pressure or 0)
    viscosity = outputs.get("film_viscosity", inputs.viscosity)
    number = 6 * viscosity * inputs.speed * (inputs.width / _film(inputs, outputs)) ** 2 / ambient
    return number if _relief(inputs) else 0.0


def _contact_share(inputs: FaceSealInputs, outputs: Mapping[str, float]) -> float:
    if not inputs.roughness:
        return 0.0
    return outputs["contact_force"] / (outputs["contact_force"] + outputs["opening_force"])


def _biot(inputs: FaceSealInputs, outputs: Mapping[str, float]) -> float:
    if not inputs.warms:
        return 0.0
    conductivity = inputs.taken("stator_conductivity") + inputs.taken("rotor_conductivity")
    return inputs.taken("heat_transfer_coefficient") * inputs.width / conductivity


GROUPS = (
    Group(
        "radius_ratio",
        "Inner radius over outer",
        lambda inputs, outputs: inputs.inner_radius / inputs.outer_radius,
        factor=1.25,
    ),
    Group(
        "coning_ratio",
        "Coning x width / mean film",
        lambda inputs, outputs: (
            outputs.get("running_coning", inputs.coning) * inputs.width / _film(inputs, outputs)
        ),
        factor=1.5,
        step=0.5,
    ),
    Group(
        "relief_ratio",
        "Tilt and waviness over the mean film",
        lambda inputs, outputs: _relief(inputs) / _film(inputs, outputs),
        factor=1.5,
        step=0.25,
    ),
    Group(
        "waves",
        "The larger wave number",
        lambda inputs, outputs: max(inputs.stator_waves or 0, inputs.rotor_waves or 0),
        of="stator_waves",
    ),
    Group(
        "seal_number",
        "6 viscosity speed (width / film)² / higher pressure, for uneven faces",
        _seal_number,
        factor=10,  # The pressure is linear in this group, except through the size of the cavity.
    ),
    Group(
        "cavity_share",
        "Share of the face over which the film has ruptured",
        lambda inputs, outputs: outputs.get("cavitated_share", 0) if _relief(inputs) else 0,
        factor=1,
        step=0.5,
    ),
    Group(
        "thermal_speed",
        "Speed over critical speed, for uneven faces",
        lambda inputs, outputs: (
            inputs.speed / outputs["critical_speed"] if "critical_speed" in outputs and _relief(inputs) else 0
        ),
        factor=3,
        step=0.3,
    ),
    Group(
        "wear_ratio",
        "Wear depth over mean film, up to 10, by when the faces have bedded in",
        lambda inputs, outputs: min(outputs.get("wear_depth", 0) / _film(inputs, outputs), 10),
        factor=4,
        step=0.1,
    ),
    Group(
        "balanced",
        "1 if the faces find their own film",
        lambda inputs, outputs: inputs.balance_ratio is not None,
        factor=1,
    ),
    Group(
        "roughness_ratio",
        "Roughness over the minimum film",
        lambda inputs, outputs: inputs.roughness / outputs["min_film_thickness"] if inputs.roughness else 0,
        factor=2,
        step=0.2,
        of="roughness",
    ),
    Group(
        "contact_share",
        "Share of the load that the asperities carry",
        _contact_share,
        factor=1,
        step=0.3,
        of="roughness",
    ),
    Group(
        "biot",
        "Heat transfer coefficient x width / the rings' conductivities, where the temperature is solved",
        _biot,
        factor=10,
        of="liquid_temperature",
    ),
    Group(
        "thinning",
        "ln(the liquid's viscosity / the film's)",
        lambda inputs, outputs: math.log(inputs.viscosity / outputs.get("film_viscosity", inputs.viscosity)),
        step=1.0,
        of="liquid_temperature",
    ),
    Group(
        "passing_heat",
        "1 if a face takes the heat of the waves that it passes",
        lambda inputs, outputs: inputs.stator_heat_capacity is not None and _relief(inputs) > 0,
        factor=1,
        of="stator_heat_capacity",
    ),
    Group(
        "vibrates",
        "1 if the stator's vibration is solved",
        lambda inputs, outputs: inputs.stator_mass is not None,
        factor=1,
        of="stator_mass",
    ),
)
