"""From the face seal's inputs to its solution."""

from __future__ import annotations

from dataclasses import asdict, replace
from functools import partial

from tribo.door import Solution, Table
from tribo.errors import InputError
from tribo.solvers.face_seal import plots
from tribo.solvers.face_seal.balance import Closing
from tribo.solvers.face_seal.cautions import cautions
from tribo.solvers.face_seal.coefficients import coefficients
from tribo.solvers.face_seal.distortion import Distortivity
from tribo.solvers.face_seal.gap import Gap, Waves
from tribo.solvers.face_seal.inputs import Inputs
from tribo.solvers.face_seal.loads import Duty, Film, Loads
from tribo.solvers.face_seal.model import Outputs
from tribo.solvers.face_seal.reynolds import ReynoldsFilm
from tribo.solvers.face_seal.running import Running
from tribo.solvers.face_seal.series import series_film, truncated
from tribo.solvers.face_seal.wear import Worn, wear_history


def solve(inputs: Inputs) -> Solution:
    new, duty, distortivity = _new_faces(inputs), _duty(inputs), _distortivity(inputs)
    film: Film = partial(series_film, duty, None)
    if inputs.method == "reynolds":
        film = ReynoldsFilm(duty, conserving=inputs.cavitation in (None, "mass-conserving"))
    running = Running(new, duty, film, distortivity, _closing(inputs), inputs.contact_film, inputs.refinement)
    history = _history(inputs, running, new)
    gap = history[-1].gap
    nodes = running.nodes(gap)
    instants = film(gap, nodes)
    loads, truncation_error = Loads.of(instants, gap), None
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
        full = ReynoldsFilm(replace(duty, cavitation_pressure=None))(gap, nodes)
        inward, created = Loads.of(full, gap).inner_flow, loads.inner_flow - loads.outer_flow
    wears = inputs.running_time is not None
    reshaped = wears or bool(distortivity)
    outputs = Outputs(
        leakage=inward if inputs.outer_pressure >= inputs.inner_pressure else -inward,
        friction_torque=loads.torque,
        power_loss=loads.torque * inputs.speed,
        opening_force=loads.force,
        restoring_moment=loads.restoring_moment,
        transverse_moment=loads.transverse_moment,
        min_film_thickness=gap.tightest.film,
        mean_film_thickness=gap.mean_film_thickness,
        **asdict(coefficients(film, gap, nodes, instants, inputs.speed)),
        running_coning=gap.coning if wears or distortivity.coning else None,
        running_stator_waviness=gap.stator.height if reshaped and gap.stator_symmetry else None,
        running_rotor_waviness=gap.rotor.height if reshaped and gap.rotor.symmetry else None,
        critical_speed=distortivity.critical_speed(gap, inputs.viscosity),
        wear_depth=history[-1].depth if wears else None,
        created_flow=created,
        truncation_error=truncation_error,
    )
    outputs = _without_rounding_error(outputs, gap, duty)
    free_tilt = running.distortion.needs_free_tilt(gap)
    warnings = tuple(cautions(inputs, outputs, instants, history[0].gap.mean_film_thickness, free_tilt))
    tables: tuple[Table, ...] = (plots.wear_table(history),) if wears else ()
    return Solution(outputs, warnings, tables, lambda: plots.figures(instants, history))


def _without_rounding_error(outputs: Outputs, gap: Gap, duty: Duty) -> Outputs:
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
    values = asdict(outputs)
    nil = [
        name
        for name, scale in scales.items()
        if values[name] is not None and abs(values[name]) < 1e-10 * scale
    ]
    if gap.stator_symmetry != 1:
        nil += ["restoring_moment", "transverse_moment"]
    return Outputs(**values | dict.fromkeys(nil, 0.0))


def _history(inputs: Inputs, running: Running, new: Gap) -> list[Worn]:
    if inputs.running_time is None:
        return [Worn(0.0, 0.0, running.settle(new))]
    wear = (inputs.stator_wear_coefficient or 0.0, inputs.rotor_wear_coefficient or 0.0)
    return wear_history(running, new, wear, inputs.speed, inputs.running_time)


def _new_faces(inputs: Inputs) -> Gap:
    return Gap(
        inputs.inner_radius,
        inputs.outer_radius,
        inputs.clearance or 0.0,
        inputs.coning,
        inputs.tilt,
        Waves.single(
            inputs.stator_waves or 0, inputs.stator_waviness or 0.0, inputs.stator_wave_angle or 0.0
        ),
        Waves.single(inputs.rotor_waves or 0, inputs.rotor_waviness or 0.0),
    )


def _duty(inputs: Inputs) -> Duty:
    rupture = None if inputs.cavitation == "none" else inputs.cavitation_pressure or 0.0
    return Duty(inputs.viscosity, inputs.speed, inputs.inner_pressure, inputs.outer_pressure, rupture)


def _closing(inputs: Inputs) -> Closing | None:
    if inputs.balance_ratio is None:
        return None
    return Closing(inputs.balance_ratio, inputs.spring_force or 0.0, inputs.spring_stiffness or 0.0)


def _distortivity(inputs: Inputs) -> Distortivity:
    """A face with no conductivity given is an insulator that does not distort."""
    stator, rotor = inputs.stator_conductivity or 0.0, inputs.rotor_conductivity or 0.0
    share = inputs.rotor_heat_share
    if share is None:
        share = rotor / (stator + rotor) if rotor else 0.0
    return Distortivity(
        stator=(inputs.stator_expansion or 0.0) * (1 - share) / stator if stator else 0.0,
        rotor=(inputs.rotor_expansion or 0.0) * share / rotor if rotor else 0.0,
        coning=inputs.thermal_coning,
    )
