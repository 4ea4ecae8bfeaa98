"""The nonlinear film in steady forced oscillation: Miller & Green's Method 2.

The paper marches through four cycles. At a high squeeze number the mean pressure takes thousands to
settle, so the periodic state is solved for directly, as a Fourier series in time.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from tribo.errors import ConvergenceError
from tribo.numerics.prony import Floats
from tribo.solvers.squeeze_film.nonlinear import NonlinearFilm

_MEMORY, _MOST_STEPS = 25, 400


@dataclass(frozen=True, eq=False)
class ForcedCycle:
    """The film's force at evenly spaced phases of x = amplitude cos(phase)."""

    amplitude: float
    forces: Floats

    @property
    def modulus(self) -> complex:
        """G: the first harmonic of the restoring force, over the amplitude (Eq. 17)."""
        return complex(-2 * np.fft.rfft(self.forces)[1] / (len(self.forces) * self.amplitude))

    @property
    def mean_force(self) -> float:
        return float(self.forces.mean())


def forced_cycle(film: NonlinearFilm, squeeze_number: float, amplitude: float) -> ForcedCycle:
    """The periodic state. Each step corrects every harmonic by the linear film's answer to its residual."""
    falloff = amplitude / (1 + math.sqrt(1 - amplitude**2))  # from one harmonic of 1 / h to the next
    harmonics = 1 + math.ceil(-8 / math.log(falloff))
    count = 2 * harmonics + 1
    displacements = amplitude * np.cos(2 * np.pi * np.arange(count) / count)
    rates = 1j * squeeze_number * np.arange(harmonics + 1)[:, None]
    at_rest = film.slopes(np.zeros(film.size), 0.0)[0]
    storage = sparse.diags_array(np.repeat(rates, film.size))
    matrix = storage - sparse.kron(sparse.eye_array(len(rates)), at_rest, format="csc")
    linear = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", relax=1, panel_size=1)

    def correction(excess: Floats) -> Floats:
        inflow = np.fft.rfft(film.inflow(excess, displacements), axis=0)
        residual = inflow - rates * np.fft.rfft(excess, axis=0)
        return np.fft.irfft(linear.solve(residual.ravel()).reshape(residual.shape), count, axis=0)

    # A slow film stays near ambient pressure, and its stiffness is of second order in the speed.
    speed = min(1.0, squeeze_number / film.first_rate)
    start = np.outer(displacements, film.shape) * (1 - speed)
    excess = _anderson(correction, start, max(1e-7 * (amplitude * speed) ** 2, 3e-14))
    return ForcedCycle(amplitude, film.force(excess, displacements))


def _anderson(correction: Callable[[Floats], Floats], state: Floats, tolerance: float) -> Floats:
    """The state whose correction vanishes, by Anderson's mixing of the last few corrected states."""
    # The last few changes in the step, at unit length, and in its end. The newest takes the oldest's row.
    changes, moves = np.empty((2, _MEMORY, state.size))
    products = np.empty((_MEMORY, _MEMORY))
    last_step = last_end = state
    for count in range(_MOST_STEPS):
        step = correction(state)
        if np.abs(step).max() <= tolerance:
            return state + step
        if not np.abs(step).max() < 1e3:
            break
        state = end = state + step
        if count:
            row, kept = (count - 1) % _MEMORY, min(count, _MEMORY)
            change = (step - last_step).ravel()
            size = np.linalg.norm(change) + 1e-300
            changes[row], moves[row] = change / size, (end - last_end).ravel() / size
            products[row, :kept] = products[:kept, row] = changes[:kept] @ changes[row]
            normal = products[:kept, :kept] + 1e-13 * np.eye(kept)
            shares = np.linalg.solve(normal, changes[:kept] @ step.ravel())
            state = end - (shares @ moves[:kept]).reshape(end.shape)
        last_step, last_end = step, end
    raise ConvergenceError("the nonlinear film found no periodic state; try a smaller amplitude_ratio")
