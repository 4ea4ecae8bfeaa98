"""The face seal's inputs, and which of them go together. One that would be ignored is refused."""

from __future__ import annotations

from dataclasses import dataclass

from tribo.door import declare
from tribo.errors import InputError
from tribo.solvers.refusals import refuse

MOST_WAVES = 12


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """h = clearance + coning (r - inner_radius) + tilt r cos(theta) + waves. Pressures are absolute."""

    inner_radius: float = declare("length", "Inner radius of the face", above=0)
    outer_radius: float = declare("length", "Outer radius of the face", above=0)
    viscosity: float = declare("viscosity", "Dynamic viscosity of the liquid", above=0)
    inner_pressure: float = declare("pressure", "Absolute pressure inside the face", at_least=0)
    outer_pressure: float = declare("pressure", "Absolute pressure outside the face", at_least=0)
    speed: float = declare("speed", "Speed of the rotor, towards rising theta", at_least=0)

    clearance: float | None = declare(
        "gap",
        "Mean film at the inner radius, if the faces are held there; or give balance_ratio",
        above=0,
        default=None,
    )
    balance_ratio: float | None = declare(
        "number",
        "Area on which the higher pressure closes the seal, over the face's area",
        at_least=0,
        at_most=3,
        default=None,
    )
    spring_force: float | None = declare(
        "force", "Spring force with the new faces closed", at_least=0, default=None
    )
    spring_stiffness: float | None = declare(
        "stiffness", "Axial stiffness of the spring", at_least=0, default=None
    )
    contact_film: float = declare(
        "gap",
        "Film at which the faces touch: about three times their combined RMS roughness",
        above=0,
        default=1e-8,
    )

    coning: float = declare(
        "slope", "Slope of the gap, positive if it widens outwards", at_least=-0.05, at_most=0.05, default=0.0
    )
    tilt: float = declare(
        "slope",
        "Tilt of the stator, which widens the gap at theta = 0",
        at_least=-0.05,
        at_most=0.05,
        default=0.0,
    )
    stator_waviness: float | None = declare(
        "gap", "Amplitude of the stator's wave: half of peak to valley", at_least=0, default=None
    )
    stator_waves: int | None = declare(
        "integer", "Waves round the stator", at_least=1, at_most=MOST_WAVES, default=None
    )
    stator_wave_angle: float | None = declare(
        "angle", "A theta at which the stator's wave widens the gap most; 0 if left out", default=None
    )
    rotor_waviness: float | None = declare(
        "gap", "Amplitude of the rotor's wave: half of peak to valley", at_least=0, default=None
    )
    rotor_waves: int | None = declare(
        "integer", "Waves round the rotor; 1 is run-out", at_least=1, at_most=MOST_WAVES, default=None
    )

    stator_expansion: float | None = declare(
        "per_temperature", "Linear thermal expansion of the stator", at_least=0, at_most=1e-3, default=None
    )
    stator_conductivity: float | None = declare(
        "conductivity", "Thermal conductivity of the stator", above=0, default=None
    )
    rotor_expansion: float | None = declare(
        "per_temperature", "Linear thermal expansion of the rotor", at_least=0, at_most=1e-3, default=None
    )
    rotor_conductivity: float | None = declare(
        "conductivity", "Thermal conductivity of the rotor", above=0, default=None
    )
    rotor_heat_share: float | None = declare(
        "number",
        "Share of the heat that enters the rotor; if left out, it divides as the conductivities",
        at_least=0,
        at_most=1,
        default=None,
    )
    thermal_coning: float = declare(
        "slope_per_power", "Coning that each watt of shear power adds", default=0.0
    )

    stator_wear_coefficient: float | None = declare(
        "wear_coefficient", "Volume worn from the stator per unit of friction work", at_least=0, default=None
    )
    rotor_wear_coefficient: float | None = declare(
        "wear_coefficient", "Volume worn from the rotor per unit of friction work", at_least=0, default=None
    )
    running_time: float | None = declare(
        "time", "Time for which the faces have worn", at_least=0, default=None
    )

    method: str = declare(
        "choice",
        "The two-dimensional film, or the narrow-seal series",
        choices=("reynolds", "series"),
        default="reynolds",
    )
    cavitation: str | None = declare(
        "choice",
        "How the film ruptures; if left out, mass-conserving, and the series refuses to rupture",
        choices=("mass-conserving", "reynolds", "none"),
        default=None,
    )
    cavitation_pressure: float | None = declare(
        "pressure", "Absolute pressure at which the film ruptures; 0 if left out", at_least=0, default=None
    )
    series_terms: int | None = declare(
        "integer",
        "Terms of the series; if left out, enough for an error under 1e-6",
        at_least=1,
        at_most=4096,
        default=None,
    )
    refinement: float = declare("number", "Scales every grid", at_least=0.25, at_most=4, default=1.0)

    def __post_init__(self) -> None:
        check_together(self)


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
    "stator_conductivity": ("stator_expansion",),
    "rotor_expansion": ("rotor_conductivity",),
    "rotor_conductivity": ("rotor_expansion",),
    "rotor_heat_share": ("stator_expansion", "rotor_expansion"),
    "stator_wear_coefficient": ("running_time",),
    "rotor_wear_coefficient": ("running_time",),
    "running_time": ("stator_wear_coefficient", "rotor_wear_coefficient"),
}


def check_together(inputs: Inputs) -> None:
    if not 0.1 * inputs.outer_radius <= inputs.inner_radius <= 0.999 * inputs.outer_radius:
        raise InputError("must be between 0.1 and 0.999 of outer_radius", field="inner_radius")
    if (inputs.clearance is None) == (inputs.balance_ratio is None):
        raise InputError(
            "give either clearance, to hold the faces, or balance_ratio, to let them find their film",
            field="clearance",
        )
    if inputs.clearance is not None and inputs.clearance > 0.1 * (inputs.outer_radius - inputs.inner_radius):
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
