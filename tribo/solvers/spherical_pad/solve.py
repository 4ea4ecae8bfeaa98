"""From the tilting-pad bearing's inputs to its solution."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from tribo.errors import NoSteadyState
from tribo.model import Solution
from tribo.solvers.film.grid import Array
from tribo.solvers.spherical_pad.bearing import GasPadBearing, SolvedGasBearing
from tribo.solvers.spherical_pad.cautions import coefficient_cautions, film_cautions, pad_cautions
from tribo.solvers.spherical_pad.flutter import flutter
from tribo.solvers.spherical_pad.inputs import SphericalPadInputs
from tribo.solvers.spherical_pad.model import COEFFICIENTS, SphericalPadOutputs
from tribo.solvers.spherical_pad.omissions import omissions
from tribo.solvers.spherical_pad.pad import GasPad, GasPadShape
from tribo.solvers.spherical_pad.plots import figures, pad_table
from tribo.solvers.spherical_pad.position import settle

_SLOWEST_WHIRL = 1e-8  # This replaces a whirl ratio of zero, since the damping is Im(Z) over the ratio.


def solve(inputs: SphericalPadInputs, near: SolvedGasBearing | None = None) -> Solution:
    """`near` is the same bearing on another grid, and only saves time."""
    radius, clearance, viscosity, speed, ambient = inputs.scales
    force = ambient * radius**2
    bearing = bearing_of(inputs)
    running = _run(bearing, inputs, force, near)
    if not (pads := running.pads):
        raise NoSteadyState("no pad has a stable tilt; give the pads some preload")
    whirl = max(inputs.whirl_ratio, _SLOWEST_WHIRL)
    impedance, gain = running.impedance(whirl, inputs.inertia_number)
    impedance = _cleaned(impedance.real, 0) + 1j * _cleaned(impedance.imag / whirl, 0)
    load = _cleaned(running.load, sum(abs(pad.force[0]) for pad in pads))
    position = _cleaned(running.position, 1.0)
    torque = float(bearing.drag(running).sum()) * viscosity * speed * radius**4 / clearance
    flutters = {pad: root for pad in set(pads) if (root := flutter(pad, inputs.inertia_number))}
    matrices = np.array([impedance.real, impedance.imag / speed]) * force / clearance
    outputs = SphericalPadOutputs(
        radial_load=math.hypot(*load[:2]) * force,
        axial_load=float(load[2]) * force,
        eccentricity_ratio=math.hypot(*position[:2]),
        axial_eccentricity_ratio=float(position[2]),
        attitude_angle=_attitude(load, position),
        min_film_thickness=running.least_film * clearance,
        max_pressure=max(bearing.pad.peak(pad.state.pressure) - 1 for pad in set(pads)) * ambient,
        friction_torque=torque,
        power_loss=torque * speed if inputs.form == "dimensional" else None,
        bearing_number=inputs.compressibility if inputs.form == "dimensional" else None,
        unloaded_pads=len(running.seats) - len(pads),
        flutter_ratio=max(flutters.values(), key=lambda root: root.real).imag if flutters else None,
        **dict(zip(COEFFICIENTS, matrices.ravel().tolist(), strict=True)),
    )
    warnings = (
        *pad_cautions(running, flutters),
        *coefficient_cautions(impedance, gain),
        *film_cautions(inputs, running),
        *omissions(inputs, running, whirl),
    )
    return Solution(
        outputs,
        warnings,
        (pad_table(inputs, running),),
        lambda: figures(inputs, running),
        on_grid=lambda refinement: solve(replace(inputs, refinement=refinement), running).outputs,
    )


def bearing_of(inputs: SphericalPadInputs) -> GasPadBearing:
    """The dimensionless bearing, turned so that the given eccentricity or load points along −y."""
    if inputs.length_ratio:
        band = -inputs.length_ratio, inputs.length_ratio
    else:
        band = inputs.meridian_start or 0.0, inputs.meridian_end or 0.0
    shape = GasPadShape(inputs.pad_arc, inputs.pivot_offset, *band, spherical=inputs.geometry == "spherical")
    pad = GasPad(shape, inputs.compressibility, inputs.refinement, inputs.grid == "graded", inputs.knudsen)
    angle = math.pi / inputs.pads if inputs.load_direction == "between-pads" else inputs.load_angle or 0.0
    return GasPadBearing(pad, inputs.pads, inputs.preload, -math.pi / 2 - angle, inputs.mirrored)


def _run(
    bearing: GasPadBearing, inputs: SphericalPadInputs, force: float, near: SolvedGasBearing | None
) -> SolvedGasBearing:
    position = np.array([0.0, -(inputs.eccentricity or 0.0), inputs.axial_eccentricity or 0.0])
    radial, axial = inputs.applied_radial_load, inputs.applied_axial_load
    free = [0, 1] * (radial is not None) + [2] * (axial is not None and bearing.pad.shape.spherical)
    if not free:
        return bearing.at(position, near)
    start = bearing.at(near.position if near else position, near)
    return settle(bearing, start, np.array([0.0, -(radial or 0.0), axial or 0.0]) / force, free)


def _cleaned(values: Array, scale: float) -> Array:
    """Set to exactly zero the values that symmetry cancels to within the solver's tolerance."""
    return np.where(np.abs(values) > 1e-9 * max(scale, np.abs(values).max()), values, 0.0)


def _attitude(load: Array, position: Array) -> float | None:
    if not (load[:2].any() and position[:2].any()):
        return None
    return math.atan2(load[0] * position[1] - load[1] * position[0], load[:2] @ position[:2]) + 0.0
