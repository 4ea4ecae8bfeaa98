"""Which of the face seal's inputs go together. One that would be ignored is refused."""

from __future__ import annotations

from typing import Any

from tribo.errors import InputError
from tribo.solvers.refusals import refuse, require

WATER_BOILS = 611.213, 22.064e6  # Pa: the triple point and the critical point
# An input on the left means nothing without one of those on the right.
_NEEDS = {
    "stator_waviness": ("stator_waves",),
    "stator_waves": ("stator_waviness",),
    "stator_wave_angle": ("stator_waviness",),
    "rotor_waviness": ("rotor_waves",),
    "rotor_waves": ("rotor_waviness",),
    "spring_force": ("balance_ratio",),
    "spring_stiffness": ("balance_ratio",),
    "stator_expansion": ("stator_conductivity",),
    "stator_conductivity": ("stator_expansion", "liquid_temperature", "roughness"),
    "rotor_expansion": ("rotor_conductivity",),
    "rotor_conductivity": ("rotor_expansion", "liquid_temperature", "roughness"),
    "rotor_heat_share": ("stator_expansion", "rotor_expansion"),
    "stator_heat_capacity": ("stator_expansion", "rotor_expansion"),
    "rotor_heat_capacity": ("stator_heat_capacity",),
    "stator_wear_coefficient": ("running_time",),
    "rotor_wear_coefficient": ("running_time",),
    "running_time": ("stator_wear_coefficient", "rotor_wear_coefficient"),
    **dict.fromkeys(("contact_strength", "contact_friction", "contact_modulus"), ("roughness",)),
    **dict.fromkeys(
        ("liquid", "viscosity_coefficient", "heat_transfer_coefficient", "stator_length", "rotor_length"),
        ("liquid_temperature",),
    ),
    **dict.fromkeys(
        (
            "stator_inertia",
            "support_stiffness",
            "support_damping",
            "support_angular_stiffness",
            "support_angular_damping",
            "runout",
            "axial_shake",
        ),
        ("stator_mass",),
    ),
    "shake_frequency": ("axial_shake",),
}


def check_together(inputs: Any) -> None:
    if not 0.1 * inputs.outer_radius <= inputs.inner_radius <= 0.999 * inputs.outer_radius:
        raise InputError("must be between 0.1 and 0.999 of outer_radius", field="inner_radius")
    if (inputs.clearance is None) == (inputs.balance_ratio is None):
        raise InputError(
            "give either clearance, to hold the faces, or balance_ratio, to let them find their film",
            field="clearance",
        )
    if inputs.clearance is not None and inputs.clearance > 0.1 * inputs.width:
        raise InputError("is over a tenth of the face's width: not a thin film", field="clearance")
    for name, partners in _NEEDS.items():
        if all(getattr(inputs, other) is None for other in partners):
            refuse(inputs, f"needs {' or '.join(partners)} too", name)
    if inputs.method != "series":
        refuse(inputs, 'applies only to method = "series"', "series_terms")
    if inputs.method == "series" and inputs.cavitation not in (None, "none"):
        raise InputError('the series holds only for a full film: use method = "reynolds"', field="cavitation")
    if inputs.cavitation == "none":
        refuse(inputs, 'does not apply with cavitation = "none"', "cavitation_pressure")
    for name in ("inner_pressure", "outer_pressure"):
        if inputs.cavitation != "none" and getattr(inputs, name) <= (inputs.cavitation_pressure or 0):
            raise InputError("must be above cavitation_pressure; pressures are absolute", field=name)
    if inputs.stator_heat_capacity is not None:
        needed = "rotor_heat_capacity", "stator_conductivity", "rotor_conductivity"
        require(inputs, "is needed with stator_heat_capacity", *needed)
        refuse(inputs, "does not apply with heat capacities, which divide the heat", "rotor_heat_share")
    if inputs.roughness:
        refuse(inputs, "applies only to smooth faces: rough ones may touch", "contact_film")
        if inputs.method == "series":
            raise InputError(
                'the series holds only for smooth faces: use method = "reynolds"', field="roughness"
            )
    if inputs.liquid == "water":
        refuse(inputs, 'does not apply with liquid = "water", which has its own law', "viscosity_coefficient")
        if inputs.liquid_temperature < 273.15:
            raise InputError("is below water's freezing point", field="liquid_temperature")
        low = min(("inner_pressure", "outer_pressure"), key=lambda name: getattr(inputs, name))
        if not WATER_BOILS[0] <= getattr(inputs, low) <= WATER_BOILS[1]:
            raise InputError(
                "must be between 611.2 Pa and 22.06 MPa, where water has a boiling point", field=low
            )
