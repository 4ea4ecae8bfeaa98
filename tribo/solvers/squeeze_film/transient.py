"""The nonlinear film in time: the step jump (Miller & Green's Method 4) and direct simulation.

Both integrate with error control far tighter than the grid's error, so refinement measures the grid alone.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.integrate import Radau, solve_ivp
from scipy.optimize import least_squares
from scipy.sparse.linalg import splu

from tribo.errors import ConvergenceError, NoSteadyState
from tribo.numerics.laplace import Complexes
from tribo.numerics.prony import Floats
from tribo.solvers.squeeze_film.motion import Damper
from tribo.solvers.squeeze_film.nonlinear import NonlinearFilm

_TOLERANCE = 1e-5  # on Radau's third-order estimate; the fifth-order result is a hundred times closer
_THINNEST = 0.05  # of the clearance


@dataclass(frozen=True, eq=False)
class StepJump:
    """A step response k at times from zero until it has died away."""

    times: Floats
    values: Floats

    def step(self, time: ArrayLike) -> Floats:
        return np.interp(np.asarray(time, float), self.times, self.values, right=0.0)

    def modulus(self, s: ArrayLike) -> Complexes:
        """G(s) = -integral of k'(t) (1 - exp(-s t)) dt (Eq. 18), exact for straight lines between samples."""
        s = np.asarray(s, complex)[..., None]
        middle, spread = (self.times[1:] + self.times[:-1]) / 2, np.diff(self.times) / (2 * np.pi)
        return (1 - np.exp(-s * middle) * np.sinc(np.real_if_close(1j * s) * spread)) @ -np.diff(self.values)


def step_jump(film: NonlinearFilm, amplitude: float) -> StepJump:
    """The response to a sudden opening of the film by `amplitude`."""
    end = 16 / (film.first_rate * (1 - film.order * amplitude) ** 2)
    times = np.concatenate([[0.0], np.geomspace(1e-3 / film.fastest_rate, end, 1500)])
    history = _integrate(
        lambda _, excess: film.inflow(excess, amplitude),
        lambda _, excess: film.slopes(excess, amplitude)[0],
        np.zeros(film.size),
        times,
        amplitude / 10,
    )
    return StepJump(times, -film.force(history.y.T, amplitude) / amplitude)


def simulate(film: NonlinearFilm, damper: Damper, start: float, velocity: float, times: Floats) -> Floats:
    """The displacement at rising `times`: the Reynolds equation solved with the equation of motion, Eq. 23.

    The mass and support are `damper`'s; its linear film only sets the scale of the tolerances.
    """
    frequency = np.sqrt((damper.stiffness + damper.film.instantaneous) / damper.mass)
    scale = 1 / (damper.mass * frequency)

    def clipped(displacement: float) -> float:
        """Trial steps may overshoot the contact at which the run stops."""
        return min(max(displacement, -0.99), 0.99 if film.order else np.inf)

    def rates(_: float, state: Floats) -> Floats:
        displacement, speed, excess = clipped(state[0]), frequency * state[1], state[2:]
        force = film.force(excess, displacement) - damper.stiffness * state[0] - damper.damping * speed
        return np.concatenate([[speed, scale * force], film.inflow(excess, displacement)])

    def jacobian(_: float, state: Floats) -> sparse.csc_array:
        displacement, excess = clipped(state[0]), state[2:]
        gap = 1 + displacement * film.shape
        spring = damper.stiffness + film.levers @ (film.shape * (1 + excess) / gap**2)
        by_excess, by_displacement = film.slopes(excess, displacement)
        body = np.array([[0.0, frequency], [-scale * spring, -damper.damping / damper.mass]])
        push = np.outer([0.0, scale], film.levers / gap)
        return sparse.block_array(
            [[body, push], [np.outer(by_displacement, [1, 0]), by_excess]], format="csc"
        )

    def contact(_: float, state: Floats) -> float:
        return 1 - _THINNEST - (abs(state[0]) if film.order else -state[0])

    contact.terminal = True  # type: ignore[attr-defined]
    state = np.concatenate([[start, velocity / frequency], np.zeros(film.size)])
    if contact(0, state) > 0:
        history = _integrate(rates, jacobian, state, times, float(np.abs(state).max()), events=contact)
        if history.status == 0:
            return history.y[0]
    raise NoSteadyState(f"the faces all but touch: the film falls below {_THINNEST:.0%} of the clearance")


def measured_root(times: Floats, displacements: Floats, guess: complex) -> complex:
    """-decay + j frequency of the damped sinusoid that best fits a history.

    A slow drift, and the offset and second harmonic of a nonlinear spring, are fitted beside it.
    """
    times = times * guess.imag
    drift = np.polynomial.legendre.legvander(2 * times / times[-1] - 1, 4)
    values = displacements / np.abs(displacements).max()

    def misfit(root: Floats) -> Floats:
        wave = np.exp(complex(*root) * times)
        terms = np.column_stack([wave.real, wave.imag, (wave**2).real, (wave**2).imag, abs(wave) ** 2, drift])
        return values - terms @ np.linalg.lstsq(terms, values, rcond=1e-9)[0]

    # A large motion is faster than the linear one by enough to slip a cycle, so scan for a first guess.
    trials = [np.array([guess.real / guess.imag, frequency]) for frequency in np.geomspace(0.7, 1.8, 40)]
    fit = least_squares(misfit, min(trials, key=lambda root: float(np.linalg.norm(misfit(root)))), gtol=1e-14)
    if not fit.success:
        raise ConvergenceError("no damped sinusoid fits the simulated motion")
    return complex(*fit.x) * guess.imag


class _FilmRadau(Radau):
    """scipy's Radau method, with an ordering that suits a film's symmetric matrix for sparser factors."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.lu = partial(splu, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01, relax=1, panel_size=1)


def _integrate(rates: Any, jacobian: Any, state: Floats, times: Floats, size: float, **options: Any) -> Any:
    tolerances = {"rtol": _TOLERANCE, "atol": max(_TOLERANCE * size / 10, 1e-13)}
    history = solve_ivp(
        rates, (0, times[-1]), state, _FilmRadau, times, jac=jacobian, **tolerances, **options
    )
    if not history.success:
        raise ConvergenceError(f"the nonlinear film's time integration failed: {history.message}")
    return history
