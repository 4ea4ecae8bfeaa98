"""Builds the parts of the calculation (gap, film, heat and load) from the face seal's inputs."""

from __future__ import annotations

from tribo.solvers.face_seal.balance import ClosingLoad
from tribo.solvers.face_seal.distortivity import Distortivity
from tribo.solvers.face_seal.gap import FaceWaves, SealGap
from tribo.solvers.face_seal.heat import FaceHeat
from tribo.solvers.face_seal.hot_spots import HEAT_CAPACITY, RingMaterial
from tribo.solvers.face_seal.inputs import FaceSealInputs
from tribo.solvers.face_seal.liquid import SealedLiquid
from tribo.solvers.face_seal.loads import Method, SealDuty
from tribo.solvers.face_seal.modes import FaceModes, refined
from tribo.solvers.face_seal.reynolds import ReynoldsFilm
from tribo.solvers.face_seal.rings import DEGREE, RingCooling, SealRing
from tribo.solvers.face_seal.roughness import SMOOTH, Roughness
from tribo.solvers.face_seal.running import RunningSeal
from tribo.solvers.face_seal.series import series_film
from tribo.solvers.implied import taken


def assemble(inputs: FaceSealInputs, speed: float) -> RunningSeal:
    """`speed` takes the place of the input, so that the search for a threshold speed can vary it."""
    new, duty = _new_faces(inputs), _duty(inputs, speed)
    method: Method = series_film
    if inputs.method == "reynolds":
        method = ReynoldsFilm(conserving=taken(inputs, "cavitation") == "mass-conserving")
    modes = FaceModes.of(new, bool(duty.roughness), inputs.refinement)
    heat = FaceHeat(modes, duty, _cooling(inputs, new, modes.radii.size))
    return RunningSeal(
        new, heat, method, _distortivity(inputs), _closing(inputs), inputs.contact_film, inputs.refinement
    )


def _new_faces(inputs: FaceSealInputs) -> SealGap:
    return SealGap(
        inputs.inner_radius,
        inputs.outer_radius,
        inputs.clearance or 0.0,
        inputs.coning,
        inputs.tilt,
        FaceWaves.single(
            inputs.stator_waves or 0, inputs.stator_waviness or 0.0, inputs.stator_wave_angle or 0.0
        ),
        FaceWaves.single(inputs.rotor_waves or 0, inputs.rotor_waviness or 0.0),
    )


def _duty(inputs: FaceSealInputs, speed: float) -> SealDuty:
    rupture = None if inputs.cavitation == "none" else inputs.cavitation_pressure or 0.0
    roughness = SMOOTH
    if inputs.roughness:
        names = "contact_strength", "contact_friction", "contact_modulus"
        roughness = Roughness(inputs.roughness, *map(inputs.taken, names))
    return SealDuty(inputs.viscosity, speed, inputs.inner_pressure, inputs.outer_pressure, rupture, roughness)


def _closing(inputs: FaceSealInputs) -> ClosingLoad | None:
    if inputs.balance_ratio is None:
        return None
    return ClosingLoad(inputs.balance_ratio, inputs.spring_force or 0.0, inputs.spring_stiffness or 0.0)


def _distortivity(inputs: FaceSealInputs) -> Distortivity:
    """A face with no conductivity given is an insulator that does not distort."""
    stator, rotor = inputs.stator_conductivity or 0.0, inputs.rotor_conductivity or 0.0
    share = inputs.rotor_heat_share
    if share is None:
        share = rotor / (stator + rotor) if rotor else 0.0
    return Distortivity(
        stator=(inputs.stator_expansion or 0.0) * (1 - share) / stator if stator else 0.0,
        rotor=(inputs.rotor_expansion or 0.0) * share / rotor if rotor else 0.0,
        coning=inputs.thermal_coning,
        conductors=_conductors(inputs),
        passing=inputs.stator_heat_capacity is not None,
    )


def _conductors(inputs: FaceSealInputs) -> tuple[RingMaterial, RingMaterial] | None:
    """The stator's and the rotor's materials, if their conduction decides how the heat divides.

    Where the temperature is solved, a face with no expansion given is taken to expand as the other does.
    """
    both = inputs.warms or (inputs.stator_conductivity and inputs.rotor_conductivity)
    if not both or inputs.rotor_heat_share is not None:
        return None
    other = inputs.stator_expansion or inputs.rotor_expansion or 0.0

    def material(face: str) -> RingMaterial:
        expansion, capacity = getattr(inputs, f"{face}_expansion"), getattr(inputs, f"{face}_heat_capacity")
        conductivity = inputs.taken(f"{face}_conductivity")
        return RingMaterial(
            other if expansion is None else expansion, conductivity, capacity or HEAT_CAPACITY
        )

    return material("stator"), material("rotor")


def _cooling(inputs: FaceSealInputs, gap: SealGap, points: int) -> RingCooling | None:
    if not inputs.warms:
        return None
    rings = [
        SealRing(inputs.taken(f"{face}_conductivity"), inputs.taken(f"{face}_length"))
        for face in ("stator", "rotor")
    ]
    liquid = SealedLiquid(
        inputs.taken("liquid_temperature"), inputs.liquid == "water", inputs.viscosity_coefficient or 0.0
    )
    outside = inputs.outer_pressure >= inputs.inner_pressure
    transfer, degree = inputs.taken("heat_transfer_coefficient"), refined(DEGREE, inputs.refinement)
    return RingCooling(gap, points, rings, transfer, outside, liquid, degree)
