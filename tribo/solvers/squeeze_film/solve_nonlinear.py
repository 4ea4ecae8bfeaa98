"""From a design's inputs to the nonlinear film's part of its solution."""

from __future__ import annotations

import numpy as np

from tribo.errors import InputError
from tribo.model import assumption, numerics
from tribo.numerics.laplace import Complexes
from tribo.numerics.prony import Floats
from tribo.solvers.implied import taken
from tribo.solvers.squeeze_film import linear, plots
from tribo.solvers.squeeze_film.bandwidth import bandwidth
from tribo.solvers.squeeze_film.exact import first_rate
from tribo.solvers.squeeze_film.forced import forced_cycle
from tribo.solvers.squeeze_film.inputs import SqueezeFilmInputs
from tribo.solvers.squeeze_film.nonlinear import NonlinearFilm, graded_radii
from tribo.solvers.squeeze_film.results import DamperResults
from tribo.solvers.squeeze_film.transient import measured_root, simulate, step_jump

_FORCED_POINTS = 20  # frequencies in a fit to forced oscillation, as in the paper
_MOST_NODES = 40_000
_SMALLEST_HOLE = 1e-4
_MOST_CYCLES = 200
_MOST_DAMPING = 0.3  # of critical: with more there are too few cycles to measure
_FAINTEST = 1e-11  # A pressure below this share of the ambient is lost in round-off.
_SPEEDS = 1e-8, 1e7  # the range of the squeeze number over the film's first decay rate


def add_nonlinear(found: DamperResults) -> None:
    inputs = found.inputs
    if inputs.radial_nodes:
        text = "Even nodes can miss the layers at the edges: leave out radial_nodes for a graded grid."
        found.warnings.append(numerics(text))
    if inputs.amplitude_ratio is not None:
        if inputs.frequency is not None:
            _add_response(found, inputs.frequency * inputs.film_time, inputs.amplitude_ratio)
        if inputs.time is not None:
            time = inputs.time / inputs.film_time
            jump = step_jump(_film(inputs, 4 / max(time, 1e-300)), inputs.amplitude_ratio)
            found.outputs["step_stiffness"] = float(jump.step(time)) * inputs.unit_stiffness
            found.figures.append(lambda: plots.step_jump(found, jump.times, jump.values))
    if inputs.moving_mass is not None:
        _add_simulation(found)


def frequency_response(inputs: SqueezeFilmInputs) -> tuple[Floats, Complexes]:
    """Squeeze numbers across the window of a fit, and G at each."""
    assert inputs.amplitude_ratio is not None
    low, high = (_within_range(inputs, end, "fit_window") for end in linear.fit_window(inputs))
    if inputs.excitation == "step":
        squeeze_numbers = np.geomspace(low, high, linear.FIT_POINTS)
        jump = step_jump(_film(inputs, high), inputs.amplitude_ratio)
        return squeeze_numbers, jump.modulus(1j * squeeze_numbers)
    squeeze_numbers = np.geomspace(low, high, _FORCED_POINTS)
    cycles = [
        forced_cycle(_film(inputs, number), number, inputs.amplitude_ratio) for number in squeeze_numbers
    ]
    return squeeze_numbers, np.array([cycle.modulus for cycle in cycles])


def _within_range(inputs: SqueezeFilmInputs, squeeze_number: float, field: str) -> float:
    low, high = (speed * first_rate(inputs.order, inputs.radius_ratio) for speed in _SPEEDS)
    if not low <= squeeze_number <= high:
        cause = f"makes the squeeze number {squeeze_number:.3g}; this method takes {low:.3g} to {high:.3g}"
        raise InputError(cause, field=field)
    return squeeze_number


def _film(inputs: SqueezeFilmInputs, squeeze_number: float) -> NonlinearFilm:
    """The film on the nodes asked for, or else on nodes graded for this squeeze number."""
    if inputs.radial_nodes:
        radii = np.linspace(inputs.radius_ratio, 1, linear.even_nodes(inputs))
    elif 0 < inputs.radius_ratio < _SMALLEST_HOLE:
        raise InputError(
            f"must be zero, or {_SMALLEST_HOLE:g} of outer_radius or more, on a grid", field="inner_radius"
        )
    else:
        squeeze_number = min(squeeze_number, _SPEEDS[1] * first_rate(inputs.order, inputs.radius_ratio))
        radii = graded_radii(inputs.order, inputs.radius_ratio, squeeze_number, inputs.refinement)
    half_cells = round(taken(inputs, "angular_nodes") * inputs.refinement / 2) if inputs.order else 0
    if len(radii) * (half_cells + 1) > _MOST_NODES:
        raise InputError(f"makes a grid of more than the limit of {_MOST_NODES} nodes", field="refinement")
    return NonlinearFilm(inputs.order, radii, half_cells, inputs.knudsen)


def _add_response(found: DamperResults, squeeze_number: float, amplitude: float) -> None:
    inputs = found.inputs
    film = _film(inputs, _within_range(inputs, squeeze_number, "frequency"))
    if inputs.excitation == "step":
        jump = step_jump(film, amplitude)
        found.add_response(squeeze_number, complex(jump.modulus(1j * squeeze_number)))
        if inputs.time is None:
            found.figures.append(lambda: plots.step_jump(found, jump.times, jump.values))
        return
    cycle = forced_cycle(film, squeeze_number, amplitude)
    found.add_response(squeeze_number, cycle.modulus)
    found.figures.append(lambda: plots.cycle(found, amplitude, cycle.forces))
    spring_pressure = amplitude * min(1.0, squeeze_number / film.first_rate) ** 2
    if spring_pressure < _FAINTEST:
        del found.outputs["stiffness"]
        found.warnings.append(
            numerics('The stiffness is too small to tell from round-off: use method = "exact".', None)
        )
    if not inputs.order and amplitude * spring_pressure >= _FAINTEST:
        found.outputs["mean_force"] = cycle.mean_force * inputs.unit_stiffness * inputs.unit_displacement


def _add_simulation(found: DamperResults) -> None:
    inputs = found.inputs
    damper = linear.damper_of(inputs, linear.linear_film(inputs))
    root, state, span = damper.oscillation, linear.initial_state(inputs), linear.history_duration(damper)
    found.add_headline(damper, bandwidth(damper))
    times = np.linspace(0, span, linear.HISTORY_POINTS)
    wanted = None if inputs.time is None else inputs.time / inputs.film_time
    if root and wanted and min(wanted, -14 / root.real) * root.imag > 2 * np.pi * _MOST_CYCLES:
        raise InputError(f"is past the limit of {_MOST_CYCLES} simulated cycles", field="time")
    if np.abs(damper.displacement(times, *state)).max() < 1e-6:
        cause = 'moves the face by under a millionth of the clearance: use method = "exact"'
        raise InputError(cause, field="initial_velocity" if state[1] else "initial_displacement")
    every = np.union1d(times, [wanted or 0.0])
    displacements = simulate(_film(inputs, abs(root or 1 / span)), damper, *state, every)
    if wanted is not None:
        found.outputs["displacement"] = displacements[every == wanted][0] * inputs.unit_displacement
    displacements = displacements[np.isin(every, times)]
    closing = np.abs(displacements) if inputs.order else -displacements
    found.least_film = min(found.least_film, 1 - float(closing.max()))
    history = found.add_history(times, displacements)
    found.figures.append(lambda: plots.motion(history))
    if root and -root.real < _MOST_DAMPING * abs(root):
        found.add_oscillation(measured_root(times, displacements, root))
    else:
        found.warnings.append(
            assumption('The motion is too heavily damped to show a frequency: see method = "exact".', None)
        )
