"""The motion from a given state: its history, its changes of contact and its Poincaré map."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tribo.solvers.gear.kernel import integrator
from tribo.solvers.gear.kernel.series import CONTACT, GAP, TERMS, tabulate
from tribo.solvers.gear.kernel.settling import contact_exponent
from tribo.solvers.gear.mesh import GearMesh, MotionExtremes

State = tuple[float, float]
_NO_LOG = np.zeros((0, integrator.PIECE_SIZE))


@dataclass(frozen=True)
class PoincareMap(MotionExtremes):
    """Whole mesh periods of motion: (u, u') at the end of each, and the derivative of the last by the start.

    The extremes are valid only if `measure` asked for them.
    """

    section: np.ndarray
    scaled_jacobian: np.ndarray  # exp(log_scale) is taken out, so that it cannot overflow or vanish.
    log_scale: float

    @property
    def jacobian(self) -> np.ndarray:
        return self.scaled_jacobian * math.exp(min(self.log_scale, 200.0))

    @property
    def growth(self) -> float:
        """The logarithm of the largest modulus among the Jacobian's eigenvalues."""
        return math.log(np.abs(np.linalg.eigvals(self.scaled_jacobian)).max()) + self.log_scale


def poincare_map(mesh: GearMesh, start: ArrayLike, periods: int, *, measure: bool = False) -> PoincareMap:
    """Integrate from `start` at t = 0. A motion that passes 1e100 is cut short, and means nothing."""
    u, v = np.asarray(start, dtype=float)
    states = np.empty((periods, integrator.STATE_SIZE))
    integrator.march(tabulate(mesh.row()), float(mesh.frequency), u, v, measure, states, _NO_LOG)
    last = states[-1]
    matrix = last[integrator.J11 : integrator.J22 + 1].reshape(2, 2)
    log_scale, low, high, peak_load = last[integrator.LOG_SCALE :].tolist()
    return PoincareMap(low, high, peak_load, states[:, :2], matrix, log_scale)


def contact_growth(mesh: GearMesh) -> float:
    """The largest Lyapunov exponent of the mesh without backlash, which is Hill's equation.

    Where it is positive no motion of type I is stable, and a motion much larger than the backlash grows
    without bound.
    """
    return contact_exponent(tabulate(mesh.row()), float(mesh.frequency))


class Trajectory:
    """The motion over whole mesh periods from t = 0, kept as polynomials so that any time can be read."""

    def __init__(self, mesh: GearMesh, start: ArrayLike, periods: int) -> None:
        u, v = np.asarray(start, dtype=float)
        self._table = tabulate(mesh.row())
        self._step = mesh.duration / len(self._table)
        states = np.empty((periods, integrator.STATE_SIZE))
        log, pieces = _NO_LOG, 2 * periods * len(self._table)
        while pieces > len(log):
            log = np.empty((pieces, integrator.PIECE_SIZE))
            pieces = integrator.march(self._table, float(mesh.frequency), u, v, False, states, log)
        self._log = log[:pieces]
        self.duration = periods * mesh.duration
        #: The times that cut the motion into smooth pieces, from 0 to `duration`.
        self.knots = np.append((self._log[:, 0] + self._log[:, 1]) * self._step, self.duration)

    def at(self, time: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """u and u' at these times."""
        times = np.asarray(time, dtype=float)
        piece = np.clip(np.searchsorted(self.knots, times, side="right") - 1, 0, len(self._log) - 1)
        count, _, side, a, b = np.moveaxis(self._log[piece], -1, 0)
        step, base = count.astype(int) % len(self._table), np.where(side == 0, GAP, CONTACT)
        s = times / self._step - count
        value = slope = np.zeros_like(s)
        for k in reversed(range(TERMS)):
            column = self._table[:, :, k]
            slope = slope * s + value
            value = value * s + a * column[step, base] + b * column[step, base + 1] + column[step, base + 2]
        return value + side, slope / self._step

    def changes(self) -> tuple[np.ndarray, np.ndarray]:
        """The time of each change of contact, and the side entered: 1 driving flank, 0 gap, -1 back flank."""
        sides = self._log[:, 2].astype(int)
        changed = np.flatnonzero(np.diff(sides)) + 1
        return self.knots[changed], sides[changed]
