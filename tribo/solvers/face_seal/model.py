"""The face seal's outputs, and its declaration."""

from __future__ import annotations

from dataclasses import dataclass

from tribo.model import Model, declare
from tribo.solvers.face_seal.groups import GROUPS
from tribo.solvers.face_seal.inputs import FaceSealInputs
from tribo.solvers.face_seal.options import options
from tribo.solvers.implied import taken


@dataclass(frozen=True, kw_only=True)
class FaceSealOutputs:
    """Means over a turn of the rotor, at the end of any wear."""

    leakage: float = declare(
        "leakage",
        "Flow from the higher pressure to the lower (inwards if they are equal)",
        unsafe="low",
        main=True,
    )
    friction_torque: float = declare(
        "torque", "Torque that the film and the asperities exert against the rotor", unsafe="low", main=True
    )
    power_loss: float = declare("power", "Friction torque times speed", unsafe="low", main=True)
    opening_force: float = declare(
        "force", "Integral of the liquid's absolute pressure over the face", unsafe="either", matrix="force"
    )
    restoring_moment: float = declare(
        "torque",
        "-∫ p r cos(theta) dA: positive if it opposes a positive tilt",
        unsafe="high",
        matrix="moment",
    )
    transverse_moment: float = declare("torque", "∫ p r sin(theta) dA", unsafe="either", matrix="moment")
    min_film_thickness: float = declare(
        "gap",
        "Thinnest film anywhere, at any time in a turn",
        label="minimum film thickness",
        unsafe="high",
        main=True,
    )
    mean_film_thickness: float = declare("gap", "Mean of the film over the face", unsafe="either")
    axial_stiffness: float = declare(
        "stiffness",
        "Fall in opening and contact force as the gap widens; the spring is not in it",
        unsafe="high",
    )
    axial_damping: float | None = declare(
        "damping", "Fall in opening force with the speed of widening", unsafe="either"
    )
    angular_stiffness: float | None = declare(
        "angular_stiffness", "Rise in restoring moment with tilt", unsafe="high", matrix="angular stiffness"
    )
    cross_angular_stiffness: float | None = declare(
        "angular_stiffness",
        "Rise in transverse moment with tilt",
        label="cross-coupled angular stiffness",
        unsafe="low",
        matrix="angular stiffness",
    )
    angular_damping: float | None = declare(
        "angular_damping", "Rise in restoring moment with the rate of tilt", unsafe="either"
    )
    running_coning: float | None = declare(
        "slope", "Coning after thermal coning and wear", default=None, unsafe="either"
    )
    running_stator_waviness: float | None = declare(
        "gap", "Half of the stator's peak to valley, after distortion and wear", default=None, unsafe="either"
    )
    running_rotor_waviness: float | None = declare(
        "gap", "Half of the rotor's peak to valley, after distortion and wear", default=None, unsafe="either"
    )
    critical_speed: float | None = declare(
        "speed",
        "Speed of thermoelastic runaway for even faces held at this film; cautious if both conduct",
        default=None,
        label="thermoelastic critical speed",
        unsafe="high",
    )
    wear_depth: float | None = declare(
        "gap", "Mean depth worn from the two faces together", default=None, unsafe="low"
    )
    created_flow: float | None = declare(
        "leakage",
        "Outflow less inflow: the liquid that Reynolds' cavitation condition invents",
        default=None,
        unsafe="low",
    )
    truncation_error: float | None = declare(
        "number",
        "Largest relative error in leakage, torque or opening force from cutting the series short",
        default=None,
        unsafe="low",
    )

    contact_force: float | None = declare(
        "force", "Load that the asperities carry", default=None, unsafe="low", main=True, matrix="force"
    )
    face_temperature: float | None = declare(
        "temperature",
        "Mean temperature of the faces",
        default=None,
        unsafe="low",
        main=True,
        datum="liquid_temperature",
    )
    film_viscosity: float | None = declare(
        "viscosity", "Viscosity at that temperature", default=None, unsafe="high"
    )
    boiling_margin: float | None = declare(
        "temperature_difference",
        "Water's boiling point at the lower pressure, less the temperature at the hottest radius",
        default=None,
        label="margin to boiling",
        unsafe="high",
        additive=True,
    )

    tilt_transmissibility: float | None = declare(
        "number", "Amplitude of the stator's tilt, over the run-out", default=None, unsafe="either"
    )
    relative_tilt: float | None = declare(
        "slope", "Amplitude of the tilt that the run-out leaves between the faces", default=None, unsafe="low"
    )
    axial_transmissibility: float | None = declare(
        "number", "Amplitude of the stator's axial motion, over the shake", default=None, unsafe="either"
    )
    relative_shake: float | None = declare(
        "gap", "Amplitude by which the shake opens and closes the film", default=None, unsafe="low"
    )
    min_dynamic_film: float | None = declare(
        "gap",
        "Thinnest film under the run-out and the shake together",
        default=None,
        label="minimum film in vibration",
        unsafe="high",
    )
    threshold_speed: float | None = declare(
        "speed",
        "Speed at which the stator turns unstable, with the film solved anew at that speed",
        default=None,
        label="threshold speed of instability",
        unsafe="high",
    )

    opening_margin: float | None = declare(
        "force",
        "Closing force less the opening force of faces that have parted: at 0 they blow open",
        default=None,
        label="margin to opening",
        unsafe="high",
        main=True,
        matrix="force",
    )
    pv: float | None = declare(
        "pressure times speed[Pa*m/s|MPa*m/s|psi*ft/min]",
        "(Pressure difference x (balance_ratio - 0.5) + spring force / area) x mean sliding speed",
        default=None,
        label="PV",
        unsafe="low",
    )
    cavitated_share: float | None = declare(
        "number", "Share of an uneven face over which the film has ruptured", default=None, unsafe="either"
    )


def _method(inputs: FaceSealInputs) -> str:
    return "series" if inputs.method == "series" else f"reynolds, cavitation {taken(inputs, 'cavitation')}"


MODEL = Model(
    name="face-seal",
    title="Mechanical face seal",
    inputs=FaceSealInputs,
    outputs=FaceSealOutputs,
    solver="tribo.solvers.face_seal.solve:solve",
    method=_method,
    order=lambda inputs: 2 if inputs.method == "reynolds" else None,
    rests_on=("film",),
    groups=GROUPS,
    options=options,
    assumptions=(
        "The film is a laminar, incompressible liquid of one viscosity, and obeys the Reynolds equation.",
        "Boiling, the liquid's inertia and centrifugal force are left out.",
        "The rings do not bend under pressure or contact. Their tilt stays as given, and heat cones them "
        "only if a thermal coning is given.",
        "The faces are smooth unless a roughness is given. Its heights are then Gaussian and isotropic, and "
        "the asperities share the load.",
        "A cavity shears as a full film does, which overstates the torque and the heat.",
        "Stiffness and damping are for small motions of the stator, with the faces' distortion frozen.",
    ),
    usual="tribo.solvers.face_seal.usual:USUAL",
)
