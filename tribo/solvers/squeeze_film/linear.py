"""The linear film that a design's inputs name, its Prony fit, and the damper that it is part of."""

from __future__ import annotations

import numpy as np

from tribo.errors import ConvergenceError
from tribo.numerics.laplace import Complexes
from tribo.numerics.prony import Floats, Prony
from tribo.numerics.prony_fit import PronyFit, fit_terms, fit_tolerance
from tribo.numerics.prony_samples import PronySamples
from tribo.solvers.implied import taken
from tribo.solvers.squeeze_film.exact import ExactFilm, first_rate, modal_series, slow_damping
from tribo.solvers.squeeze_film.inertia import InertialFilm
from tribo.solvers.squeeze_film.inputs import SqueezeFilmInputs
from tribo.solvers.squeeze_film.motion import Damper, InertialDamper, LinearFilm, without_inertia
from tribo.solvers.squeeze_film.radial import grid_series

FIT_POINTS = 200
HISTORY_POINTS = 401


def linear_film(inputs: SqueezeFilmInputs) -> ExactFilm | Prony:
    """The film of the chosen method; for `nonlinear`, the exact film that it tends to at small amplitude."""
    if inputs.method == "modal":
        return modal_series(inputs.order, inputs.radius_ratio, taken(inputs, "modal_terms"))
    if inputs.method == "grid":
        return grid_series(inputs.order, inputs.radius_ratio, even_nodes(inputs))
    if inputs.method == "prony":
        return Prony(np.array(inputs.prony_amplitudes), np.array(inputs.prony_rates))
    return ExactFilm(inputs.order, inputs.radius_ratio)


def with_inertia(inputs: SqueezeFilmInputs, film: ExactFilm | Prony) -> LinearFilm:
    """The film with its gas's inertia, if a density is given."""
    return film if inputs.density is None else inertial_film(inputs, film, inputs.density)


def inertial_film(inputs: SqueezeFilmInputs, film: ExactFilm | Prony, density: float) -> InertialFilm:
    """The film in a gas of this density. Its slip length is the one that gives the flow factor Q."""
    lag = density * inputs.clearance**2 / (inputs.viscosity * inputs.film_time)
    return InertialFilm(film, lag, (inputs.flow_factor - 1) / 6)


def even_nodes(inputs: SqueezeFilmInputs) -> int:
    """The number of evenly spaced radial nodes, after refinement."""
    return 1 + max(2, round((taken(inputs, "radial_nodes") - 1) * inputs.refinement))


def fit_window(inputs: SqueezeFilmInputs) -> tuple[float, float]:
    """The lowest and highest squeeze number of a fit."""
    if inputs.fit_window:
        return inputs.fit_window[0], inputs.fit_window[1]
    slowest = first_rate(inputs.order, inputs.radius_ratio)
    return slowest / 100, slowest * 1e4


def fitted(inputs: SqueezeFilmInputs, squeeze_numbers: Floats, moduli: Complexes) -> PronyFit:
    """The least-squares series for a frequency response. A vented film has no static stiffness."""
    samples = PronySamples.of(squeeze_numbers, moduli, in_time=False)
    if inputs.fit_tolerance is None:
        return fit_terms(samples, inputs.fit_terms or 1, equilibrium=False)
    fit = fit_tolerance(samples, inputs.fit_tolerance, equilibrium=False)
    if fit.misfit > inputs.fit_tolerance:
        raise ConvergenceError(f"no Prony series meets fit_tolerance: the least misfit is {fit.misfit:.2g}")
    return fit


def damper_of(inputs: SqueezeFilmInputs, film: LinearFilm) -> Damper:
    """The mass and support in the film's scales."""
    assert inputs.moving_mass is not None
    stiffness, time = inputs.unit_stiffness, inputs.film_time
    body = (
        inputs.moving_mass / (stiffness * time**2),
        (inputs.support_stiffness or 0.0) / stiffness,
        (inputs.support_damping or 0.0) / (stiffness * time),
    )
    return InertialDamper(*body, film) if isinstance(film, InertialFilm) else Damper(*body, film)


def initial_state(inputs: SqueezeFilmInputs) -> tuple[float, float]:
    """The initial displacement and velocity in the film's scales."""
    start, velocity = inputs.initial_displacement or 0.0, (inputs.initial_velocity or 0.0) * inputs.film_time
    return start / inputs.unit_displacement, velocity / inputs.unit_displacement


def history_duration(damper: Damper) -> float:
    """A time that shows the motion: ten cycles, or until it has fallen a thousandfold."""
    if damper.oscillation is not None:
        return min(20 * np.pi / damper.oscillation.imag, -7 / min(damper.oscillation.real, -1e-300))
    if damper.creep_rate:
        return 7 / damper.creep_rate
    return 7 * damper.mass / (damper.damping + slow_damping(without_inertia(damper.film)))
