"""From the face seal's inputs to its solution."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tribo.errors import InputError
from tribo.model import Solution
from tribo.solvers.face_seal import plots
from tribo.solvers.face_seal.assembly import assemble
from tribo.solvers.face_seal.cautions import cautions, distortion_cautions
from tribo.solvers.face_seal.coefficients import coefficients
from tribo.solvers.face_seal.gap import SealGap
from tribo.solvers.face_seal.impedance import SealImpedance
from tribo.solvers.face_seal.inputs import FaceSealInputs
from tribo.solvers.face_seal.liquid import boiling_point
from tribo.solvers.face_seal.loads import FaceLoads, SealDuty
from tribo.solvers.face_seal.model import FaceSealOutputs
from tribo.solvers.face_seal.motion import stator_motion
from tribo.solvers.face_seal.omissions import omissions
from tribo.solvers.face_seal.reynolds import ReynoldsFilm
from tribo.solvers.face_seal.running import RunningSeal
from tribo.solvers.face_seal.series import truncated
from tribo.solvers.face_seal.typical import typical
from tribo.solvers.face_seal.wear import WornSeal, wear_history


def solve(inputs: FaceSealInputs, near: SealGap | None = None) -> Solution:
    """`near` is the same seal's running gap on another grid, from which its balance is sought."""
    running = assemble(inputs, inputs.speed)
    history = _history(inputs, running, near)
    gap, distortivity = history[-1].gap, running.distortivity
    duty, film, nodes = running.duty(gap), running.film(gap), running.nodes(gap)
    instants = film(gap, nodes)
    loads, truncation_error = FaceLoads.of(instants), None
    if inputs.method == "series":
        lowest = min(instant.pressure.min() for instant in instants)
        if duty.cavitation_pressure is not None and lowest < duty.cavitation_pressure:
            raise InputError(
                'the film would cavitate, and the series holds only for a full film: use "reynolds", or set '
                'cavitation = "none" to let the liquid carry tension',
                field="method",
            )
        loads, truncation_error = truncated(duty, inputs.series_terms, gap, nodes, loads)

    inward, created = loads.inner_flow, 0.0 if inputs.cavitation == "reynolds" else None
    if inputs.cavitation == "reynolds" and any(instant.cavitated_share for instant in instants):
        # The two edges disagree, and neither is the leakage. See "Cavitation" in the manual.
        full = ReynoldsFilm()(replace(duty, cavitation_pressure=None), gap, nodes)
        inward, created = FaceLoads.of(full).inner_flow, loads.inner_flow - loads.outer_flow
    wears = inputs.running_time is not None
    reshaped = wears or bool(distortivity)
    contact, closing = running.contact(gap), running.closing
    steady_cavity = instants[0].respond is not None and any(now.cavitated_share for now in instants)
    finer = film(gap, nodes.for_a_cavity()) if steady_cavity else instants
    impedance = SealImpedance(finer, gap, inputs.speed, contact.stiffness)
    rubbing_torque = contact.torque if inputs.speed else 0.0
    torque = loads.torque + rubbing_torque
    outputs = FaceSealOutputs(
        leakage=inward if inputs.outer_pressure >= inputs.inner_pressure else -inward,
        friction_torque=torque,
        power_loss=torque * inputs.speed,
        opening_force=loads.force,
        restoring_moment=loads.restoring_moment + contact.restoring_moment,
        transverse_moment=loads.transverse_moment + contact.transverse_moment,
        min_film_thickness=gap.tightest.film,
        mean_film_thickness=gap.mean_film_thickness,
        **coefficients(impedance, film, gap, nodes),
        running_coning=gap.coning if wears or distortivity.coning else None,
        running_stator_waviness=gap.stator.height if reshaped and gap.stator_symmetry else None,
        running_rotor_waviness=gap.rotor.height if reshaped and gap.rotor.symmetry else None,
        critical_speed=distortivity.critical_speed(gap, duty, running.modes.radii.size),
        wear_depth=history[-1].depth if wears else None,
        created_flow=created,
        truncation_error=truncation_error,
        contact_force=None if inputs.roughness is None else contact.force,
        **_temperatures(inputs, running, gap),
        opening_margin=closing.margin(gap, duty, history[-1].depth) if closing else None,
        pv=closing.pv(gap, duty, history[-1].depth) if closing else None,
        cavitated_share=None if gap.even else float(np.mean([now.cavitated_share for now in instants])),
    )
    outputs = _without_rounding_error(outputs, gap, duty)
    warnings = [
        *cautions(inputs, outputs, instants, history[0].gap.mean_film_thickness),
        *omissions(inputs, outputs, gap, contact),
        *distortion_cautions(running, history[-1]),
    ]
    motion = stator_motion(inputs, history[-1], impedance)
    outputs = replace(outputs, **motion.outputs)
    return Solution(
        outputs,
        (*warnings, *motion.cautions),
        (plots.wear_table(history),) if wears else (),
        lambda: [*plots.figures(instants, history, running), *motion.figures()],
        typical(inputs, outputs, rubbing_torque, gap.even),
        lambda refinement: solve(replace(inputs, refinement=refinement), gap).outputs,
    )


def _temperatures(inputs: FaceSealInputs, running: RunningSeal, gap: SealGap) -> dict[str, float]:
    cooling = running.heat.cooling
    if cooling is None:
        return {}
    flux, liquid = running.heat.radial_flux(gap), cooling.liquid
    found = {"face_temperature": liquid.temperature + float(cooling.mean_rise @ flux)}
    if inputs.liquid or inputs.viscosity_coefficient is not None:
        found["film_viscosity"] = running.heat.viscosity(gap)
    if liquid.water:
        hottest = liquid.temperature + float(cooling.rise(flux, np.linspace(-1, 1, 101)).max())
        found["boiling_margin"] = boiling_point(min(inputs.inner_pressure, inputs.outer_pressure)) - hottest
    return found


def _without_rounding_error(outputs: FaceSealOutputs, gap: SealGap, duty: SealDuty) -> FaceSealOutputs:
    """Give as exactly zero what is zero by symmetry."""
    force, film, radius = abs(outputs.opening_force), gap.mean_film_thickness, gap.mean_radius
    scales = {
        "leakage": force / gap.area * film**3 / duty.viscosity * radius / gap.width,
        "friction_torque": force * film,
        "restoring_moment": force * radius,
        "transverse_moment": force * radius,
        "axial_stiffness": force / film,
        "angular_stiffness": force * radius**2 / film,
        "cross_angular_stiffness": force * radius**2 / film,
    }
    nil = [name for name, scale in scales.items() if abs(getattr(outputs, name)) < 1e-10 * scale]
    if gap.stator_symmetry != 1:
        nil += ["restoring_moment", "transverse_moment"]
    return replace(outputs, **dict.fromkeys(nil, 0.0))


def _history(inputs: FaceSealInputs, running: RunningSeal, near: SealGap | None) -> list[WornSeal]:
    if inputs.running_time is None:
        return [WornSeal(0.0, 0.0, running.settle(running.new, near=near), running.new)]
    wear = (inputs.stator_wear_coefficient or 0.0, inputs.rotor_wear_coefficient or 0.0)
    return wear_history(running, wear, inputs.running_time)
