"""The piecewise periodic solutions of Cho & Choi (2002), Eqs. 12 to 17, completed so that the pieces join.

In contact the paper has only the forced series, which leaves no constant with which to meet the end of a
flight. Here each contact also carries its free vibration. In the gap the solution is the paper's Eq. 14,
corrected, and exact. The times and speeds at which contact changes are then solved for.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from tribo.errors import ConvergenceError
from tribo.solvers.gear.harmonic_balance import forced_motion, free_motions
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.trajectory import State, Trajectory

MOST_PIECES = 64


def flight(mesh: GearMesh, start: float, state: ArrayLike, time: ArrayLike) -> np.ndarray:
    """u and u' in the gap, from `state` at the time `start`: Eq. 14, in a form that holds without damping."""
    rates = 1j * mesh.frequency * np.arange(1, len(mesh.excitation) + 1)
    amplitudes = np.array(mesh.excitation) / (rates**2 + 2 * mesh.gap_damping * rates)

    def ripple(at: ArrayLike) -> np.ndarray:
        terms = amplitudes * np.exp(np.multiply.outer(at, rates))
        return np.array([terms.sum(axis=-1), terms @ rates]).real

    u, v = state - ripple(start)
    elapsed = np.asarray(time) - start
    x = 2 * mesh.gap_damping * elapsed
    coast, small = exprel(-x), np.abs(x) < 1e-4
    fall = np.where(small, 1 / 2 - x / 6 + x * x / 24, (1 - coast) / np.where(small, 1.0, x))
    drift = [
        u + v * elapsed * coast + mesh.preload * elapsed**2 * fall,
        v * np.exp(-x) + mesh.preload * elapsed * coast,
    ]
    return np.array(drift) + ripple(time)


class PieceMotions:
    """The motion from any state while it stays on one side: 1 driving flank, 0 gap, -1 back flank."""

    def __init__(self, mesh: GearMesh, harmonics: int) -> None:
        self.mesh = mesh
        self.forced, self.free = forced_motion(mesh, harmonics), free_motions(mesh, harmonics)

    def at(self, side: int, start: float, state: ArrayLike, time: ArrayLike) -> np.ndarray:
        if side == 0:
            return flight(self.mesh, start, state, time)
        modes = np.transpose([mode.at(start, start) for mode in self.free])
        one, other = np.linalg.solve(modes, np.subtract(state, [side, 0]) - self.forced.at(start))
        motion = (
            self.forced.at(time) + one * self.free[0].at(time, start) + other * self.free[1].at(time, start)
        )
        motion[0] += side
        return motion.real

    def transition(self, side: int, start: float, stop: float) -> np.ndarray:
        """The derivative of the state at `stop` by that at `start`. The piece is linear, so this is exact."""
        origin = self.at(side, start, [0.0, 0.0], stop)
        return np.transpose([self.at(side, start, unit, stop) - origin for unit in np.eye(2)])


@dataclass(frozen=True)
class PiecewiseOrbit:
    """One cycle of an orbit. Piece i lies on ``sides[i]``, and runs from ``states[i]`` at ``times[i]``."""

    pieces: PieceMotions
    sides: np.ndarray
    times: np.ndarray
    states: np.ndarray

    def sample(self, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """t, u and u' at `count` times in each piece."""
        times = np.linspace(self.times[:-1], self.times[1:], count, axis=1)
        motions = map(self.pieces.at, self.sides, self.times, self.states, times)
        u, v = np.concatenate(list(motions), axis=1)
        return times.ravel(), u, v

    @property
    def exponent(self) -> float:
        """The largest Floquet exponent."""
        if len(self.sides) == 1 and self.sides[0]:
            return max(float(mode.rates[0].real) for mode in self.pieces.free)
        monodromy = np.eye(2)
        mesh = self.pieces.mesh
        dampings = np.where(self.sides, mesh.damping, mesh.gap_damping)
        steps = map(self.pieces.transition, self.sides, self.times, self.times[1:])
        for step, rise in zip(steps, dampings - np.roll(dampings, 1), strict=True):
            monodromy = step @ [[1, 0], [-2 * rise, 1]] @ monodromy  # the damper's force jumps
        return math.log(np.abs(np.linalg.eigvals(monodromy)).max()) / (self.times[-1] - self.times[0])


def piecewise_orbit(mesh: GearMesh, state: State, period: int, harmonics: int = 2) -> PiecewiseOrbit:
    """The piecewise solution with the order of contacts of the orbit through `state`, its first guess."""
    from scipy.optimize import root

    pieces, duration = PieceMotions(mesh, harmonics), period * mesh.duration
    trajectory = Trajectory(mesh, state, period)
    times, sides = trajectory.changes()
    if len(times) == 0:
        side = int(np.sign(state[0])) if abs(state[0]) > 1 else 0
        start = pieces.forced.at(0.0).real + np.array([side, 0]) if side else np.array(state)
        return _checked(PiecewiseOrbit(pieces, np.array([side]), np.array([0, duration]), start[None]))
    if len(times) > MOST_PIECES:
        raise ConvergenceError(
            f"contact changes {len(times)} times; harmonic balance joins at most {MOST_PIECES}"
        )
    flanks = sides + np.roll(sides, 1)

    def orbit(unknowns: np.ndarray) -> PiecewiseOrbit:
        starts, speeds = unknowns.reshape(2, -1)
        return PiecewiseOrbit(pieces, sides, np.append(starts, starts[0] + duration), np.c_[flanks, speeds])

    def mismatch(unknowns: np.ndarray) -> np.ndarray:
        trial = orbit(unknowns)
        ends = np.array(list(map(pieces.at, sides, trial.times, trial.states, trial.times[1:])))
        return (ends - np.roll(trial.states, -1, axis=0)).ravel()

    with np.errstate(all="ignore"):
        solution = root(mismatch, np.append(times, trajectory.at(times)[1]), tol=1e-12)
    if not np.abs(solution.fun).max() < 1e-9 * (1 + mesh.load_size):
        raise ConvergenceError(
            f"with {harmonics} harmonics the pieces of this orbit cannot be joined; use more"
        )
    return _checked(orbit(solution.x))


def _checked(orbit: PiecewiseOrbit) -> PiecewiseOrbit:
    """The orbit, if each piece runs forwards and stays on its own side."""
    u = orbit.sample(64)[1].reshape(len(orbit.sides), -1)
    sides = orbit.sides[:, None]
    strays = np.where(sides == 0, np.abs(u) - 1, 1 - sides * u) > 1e-7
    if strays.any() or (np.diff(orbit.times) <= 0).any():
        raise ConvergenceError("harmonic balance gives a piece that leaves its own flank; use more harmonics")
    return orbit
