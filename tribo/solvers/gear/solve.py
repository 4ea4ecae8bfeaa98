"""From the gear pair's inputs to its solution."""

from __future__ import annotations

import numpy as np

from tribo.errors import ConvergenceError, InputError, NoSteadyState
from tribo.figures import Figure
from tribo.model import Column, Solution, Table
from tribo.solvers.gear.cautions import cautions, parting, truncation
from tribo.solvers.gear.design import check_stiffness, mesh_of, start_of
from tribo.solvers.gear.inputs import GearInputs
from tribo.solvers.gear.mesh import GearMesh, MotionExtremes
from tribo.solvers.gear.model import GearOutputs
from tribo.solvers.gear.plots import MeshHistory, history, motion_figure
from tribo.solvers.gear.response import GearResponse, WorstMotion, settle_and_compare
from tribo.solvers.gear.trajectory import State, poincare_map
from tribo.solvers.implied import taken

SHOWN = 40  # mesh periods in the history of a motion that does not repeat
SECTION_POINTS = 4000
MOST_VIBRATIONS = 20_000  # in a transient, whose whole history is kept


def solve(inputs: GearInputs) -> Solution:
    mesh, start = mesh_of(inputs), start_of(inputs)
    check_stiffness(mesh)
    if inputs.periods is not None:
        return _transient(inputs, mesh, start, inputs.periods)
    response, worst = settle_and_compare(mesh, start)
    if not response.known:
        _refuse_unsettled(mesh, response, worst.growth)
    if inputs.method == "harmonic-balance":
        return _harmonic_balance(inputs, mesh, response, worst)
    outputs = _outputs(inputs, response, response.period * mesh.mesh_periods, response.exponent)

    def figures() -> list[Figure]:
        cycles = int(np.clip(SHOWN * mesh.frequency, 2, 1000))
        shown = max(response.period, 1 if mesh.mesh_periods > 1 else 3) if response.period else cycles
        count = response.period or int(SECTION_POINTS * min(1.0, 20 * mesh.frequency))
        section = poincare_map(mesh, response.state, count).section
        return [motion_figure(inputs.ratios, history(mesh, response.state, shown), section)]

    return Solution(outputs, (*cautions(mesh, response, worst), *parting(mesh, response)), figures=figures)


def _transient(inputs: GearInputs, mesh: GearMesh, start: State, periods: int) -> Solution:
    if periods / mesh.frequency > MOST_VIBRATIONS:
        raise InputError(
            f"spans more than the limit of {MOST_VIBRATIONS} natural vibrations", field="periods"
        )
    run = poincare_map(mesh, start, periods, measure=True)
    if not max(run.high, -run.low) < 1e90:
        raise NoSteadyState("the response grows without bound, past the range of the arithmetic")
    outputs = _outputs(inputs, run, final=tuple(run.section[-1].tolist()))
    columns = (
        Column("mesh_period", "integer", np.arange(1, periods + 1)),
        Column("displacement", "number", run.section[:, 0]),
        Column("velocity", "number", run.section[:, 1]),
    )
    return Solution(
        outputs,
        tuple(parting(mesh, run)),
        tables=(Table("section", "The state after each mesh period", columns),),
        figures=lambda: [motion_figure(inputs.ratios, history(mesh, start, periods), run.section)],
    )


def _harmonic_balance(
    inputs: GearInputs, mesh: GearMesh, response: GearResponse, worst: WorstMotion
) -> Solution:
    from tribo.solvers.gear.piecewise import piecewise_orbit

    if not response.period:
        raise ConvergenceError('the motion from this start does not repeat; use method = "integration"')
    orbit = piecewise_orbit(mesh, response.state, response.period, taken(inputs, "harmonics"))
    time, u, v = orbit.sample(4001)
    load = mesh.tooth_load(time, u)
    extremes = MotionExtremes(float(u.min()), float(u.max()), float(np.abs(load).max()))
    outputs = _outputs(inputs, extremes, response.period, orbit.exponent)
    warnings = (*cautions(mesh, response, worst), *truncation(response, extremes), *parting(mesh, extremes))

    def figures() -> list[Figure]:
        marks = mesh.duration * (np.ceil(time[0] / mesh.duration) + np.arange(response.period))
        section = np.transpose([np.interp(marks, time, u), np.interp(marks, time, v)])
        return [motion_figure(inputs.ratios, MeshHistory(time / mesh.duration, u, v, load), section)]

    return Solution(outputs, warnings, figures=figures)


def _outputs(
    inputs: GearInputs,
    motion: MotionExtremes,
    period: int | None = None,
    exponent: float | None = None,
    final: tuple[float | None, ...] = (None, None),
) -> GearOutputs:
    ratios = inputs.ratios
    return GearOutputs(
        motion_type=motion.motion_type,
        period=period,
        max_displacement=motion.high,
        min_displacement=motion.low,
        amplitude=motion.amplitude,
        lyapunov_exponent=exponent,
        dynamic_factor=motion.peak_load / abs(ratios.preload) if ratios.preload else None,
        dynamic_mesh_force=ratios.force and motion.peak_load * ratios.force,
        vibration_amplitude=ratios.length and motion.amplitude * ratios.length,
        natural_frequency=ratios.natural_frequency,
        mesh_frequency=ratios.natural_frequency and ratios.natural_frequency * ratios.frequency,
        final_displacement=final[0],
        final_velocity=final[1],
    )


def _refuse_unsettled(mesh: GearMesh, response: GearResponse, growth: float) -> None:
    run = f"{response.periods_run * mesh.mesh_periods:,} mesh periods"
    if response.regime == "unbounded":
        raise NoSteadyState(
            f"the response grows without bound: it passed a billion times the backlash in {run}. The varying "
            f"stiffness feeds in more than the damping takes out (growth rate {growth:.3g} per unit of t); "
            "add damping, lessen the stiffness variation or change the speed"
        )
    if mesh.damping == 0:
        raise NoSteadyState(
            f"without damping the response is still growing after {run}, and may grow without bound; "
            "give a damping_ratio above 0"
        )
    cause = "the damping is very light, or the point lies at the edge of an instability"
    raise ConvergenceError(f"the transients have not died after {run}: {cause}")
