"""The face seal's inputs."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from tribo.model import declare
from tribo.solvers.face_seal.rules import check_together
from tribo.solvers.implied import taken

MOST_WAVES = 12


def _if_rough(value: float) -> Callable[[FaceSealInputs], float | None]:
    return lambda inputs: None if inputs.roughness is None else value


def _if_warm(value: float) -> Callable[[FaceSealInputs], float | None]:
    return lambda inputs: value if inputs.warms else None


@dataclass(frozen=True, kw_only=True)
class FaceSealInputs:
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
        "Film at which smooth faces touch: about three times their combined RMS roughness",
        above=0,
        default=1e-8,
    )

    roughness: float | None = declare(
        "gap",
        "RMS roughness of the two faces together; with it they may run in contact",
        at_least=0,
        at_most=1e-4,
        default=None,
        opt_in=True,
    )
    contact_strength: float | None = declare(
        "pressure",
        "Pressure on an asperity: the softer face's compressive strength",
        above=0,
        at_most=1e11,
        default=None,
        implied=_if_rough(260e6),
    )
    contact_modulus: float | None = declare(
        "pressure",
        "1 / (1 / E + 1 / E) of the two rings, for hot spots; 100 x contact_strength if left out",
        at_least=1e6,
        default=None,
        implied=lambda inputs: None if inputs.roughness is None else 100 * inputs.taken("contact_strength"),
    )
    contact_friction: float | None = declare(
        "number",
        "Coefficient of friction of the asperities",
        at_least=0,
        at_most=2,
        default=None,
        implied=_if_rough(0.1),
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
        "conductivity", "Thermal conductivity of the stator", above=0, default=None, implied=_if_warm(15.0)
    )
    rotor_expansion: float | None = declare(
        "per_temperature", "Linear thermal expansion of the rotor", at_least=0, at_most=1e-3, default=None
    )
    rotor_conductivity: float | None = declare(
        "conductivity", "Thermal conductivity of the rotor", above=0, default=None, implied=_if_warm(120.0)
    )
    rotor_heat_share: float | None = declare(
        "number",
        "Share of the heat that enters the rotor; if left out, it divides as the conductivities",
        at_least=0,
        at_most=1,
        default=None,
    )
    stator_heat_capacity: float | None = declare(
        "volumetric_heat",
        "Density x specific heat of the stator. With both, a face takes the heat of the waves that it passes",
        at_least=1e5,
        at_most=1e7,
        default=None,
        opt_in=True,
    )
    rotor_heat_capacity: float | None = declare(
        "volumetric_heat", "Density x specific heat of the rotor", at_least=1e5, at_most=1e7, default=None
    )
    thermal_coning: float = declare("slope_per_power", "Coning that each watt of friction adds", default=0.0)

    liquid_temperature: float | None = declare(
        "temperature",
        "Temperature of the liquid round the rings, at which it has the viscosity given",
        at_least=200,
        at_most=600,
        default=None,
        implied=_if_rough(303.15),
        opt_in=True,
    )
    liquid: str | None = declare(
        "choice",
        "A liquid whose fall in viscosity with heat, and whose boiling, are known",
        choices=("water",),
        default=None,
    )
    viscosity_coefficient: float | None = declare(
        "per_temperature",
        "For another liquid: the viscosity falls as exp(-this x rise); about 0.03 /K for oil",
        at_least=0,
        at_most=0.2,
        default=None,
    )
    heat_transfer_coefficient: float | None = declare(
        "heat_transfer",
        "From the rings to the liquid, on their side at the higher pressure",
        at_least=1,
        at_most=1e6,
        default=None,
        implied=lambda inputs: (1e4 if inputs.viscosity < 2e-3 else 2e3) if inputs.warms else None,
    )
    stator_length: float | None = declare(
        "length",
        "Wetted length of the stator, along the axis",
        at_least=1e-4,
        default=None,
        implied=_if_warm(0.01),
    )
    rotor_length: float | None = declare(
        "length",
        "Wetted length of the rotor, along the axis",
        at_least=1e-4,
        default=None,
        implied=_if_warm(0.01),
    )

    stator_mass: float | None = declare(
        "mass",
        "Mass of the flexibly mounted stator; with it, its vibration is solved",
        at_least=1e-6,
        default=None,
        opt_in=True,
    )
    stator_inertia: float | None = declare(
        "inertia",
        "Its moment of inertia about a diameter; a thin ring's if left out",
        at_least=1e-14,
        default=None,
        implied=lambda inputs: inputs.angular(inputs.stator_mass),
    )
    support_stiffness: float | None = declare(
        "stiffness",
        "Axial stiffness of its spring and secondary seal, in vibration; spring_stiffness if left out",
        at_least=0,
        default=None,
        implied=lambda inputs: inputs.stator_mass and (inputs.spring_stiffness or 0.0),
    )
    support_damping: float | None = declare(
        "damping",
        "Axial damping of that support",
        at_least=0,
        default=None,
        implied=lambda inputs: inputs.stator_mass and 0.0,
    )
    support_angular_stiffness: float | None = declare(
        "angular_stiffness",
        "Its angular stiffness; if left out, the axial one acts at the face's mean radius",
        at_least=0,
        default=None,
        implied=lambda inputs: inputs.stator_mass and inputs.angular(inputs.taken("support_stiffness")),
    )
    support_angular_damping: float | None = declare(
        "angular_damping",
        "Its angular damping; if left out, the axial one acts at the face's mean radius",
        at_least=0,
        default=None,
        implied=lambda inputs: inputs.stator_mass and inputs.angular(inputs.taken("support_damping")),
    )
    runout: float | None = declare(
        "slope",
        "Tilt of the rotor's face on its shaft, which the stator must track",
        at_least=0,
        at_most=0.05,
        default=None,
    )
    axial_shake: float | None = declare(
        "gap", "Amplitude of the rotor's axial vibration", at_least=0, at_most=0.01, default=None
    )
    shake_frequency: float | None = declare(
        "frequency",
        "Frequency of that vibration; once a turn if left out",
        above=0,
        default=None,
        implied=lambda inputs: None if inputs.axial_shake is None else inputs.speed,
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
        implied=lambda inputs: "mass-conserving" if inputs.method == "reynolds" else None,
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

    @property
    def warms(self) -> bool:
        """Whether the faces' temperature is solved."""
        return self.liquid_temperature is not None or self.roughness is not None

    @property
    def width(self) -> float:
        return self.outer_radius - self.inner_radius

    @property
    def area(self) -> float:
        return math.pi * (self.outer_radius**2 - self.inner_radius**2)

    def taken(self, name: str) -> float:
        """The input's value, or its implied default if it was left out."""
        return float(taken(self, name))

    def angular(self, axial: float | None) -> float | None:
        """The angular counterpart of a mass, stiffness or damping that is spread round the mean radius."""
        return None if axial is None else axial * (self.inner_radius + self.outer_radius) ** 2 / 8
