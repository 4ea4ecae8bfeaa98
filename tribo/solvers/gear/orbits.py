"""Periodic orbits by shooting: Newton's method finds the state that whole mesh periods map onto itself.

The eigenvalues of that map's Jacobian are the Floquet multipliers, which say whether the orbit is stable.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tribo.numerics.continuation import CurvePoint, correct
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.response import GearResponse
from tribo.solvers.gear.trajectory import PoincareMap, State, poincare_map

#: The mesh at a value of the one parameter that is varied.
MeshFamily = Callable[[float], GearMesh]

RANGE = 4.0  # the length of the parameter's range, in the coordinates of the continuation
ALONG = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True)
class Orbit:
    """A periodic orbit at one value of the parameter. `event` names a bifurcation that lies exactly here."""

    value: float
    mesh: GearMesh
    state: State
    cycle: PoincareMap
    event: str = ""

    @property
    def period(self) -> int:
        return len(self.cycle.section)

    @property
    def multipliers(self) -> np.ndarray:
        """The two Floquet multipliers, the larger in modulus first."""
        values = np.linalg.eigvals(self.cycle.jacobian).astype(complex)
        return values[np.lexsort((-values.imag, -np.abs(values)))]

    @property
    def stable(self) -> bool:
        """The multipliers' product is at most 1, so they leave the unit circle only by +1 or -1.

        An orbit with a multiplier at either, as at a fold, does not count as stable.
        """
        return min(self.margin(1), self.margin(-1)) > 1e-7

    @property
    def response(self) -> GearResponse:
        cycle, exponent = self.cycle, self.cycle.growth / (self.period * self.mesh.duration)
        return GearResponse(
            cycle.low, cycle.high, cycle.peak_load, "periodic", self.period, exponent, self.state
        )

    def margin(self, multiplier: float) -> float:
        """The characteristic polynomial, which changes sign as a multiplier passes this value."""
        (a, b), (c, d) = self.cycle.jacobian.tolist()
        return (a - multiplier) * (d - multiplier) - b * c


class Shooting:
    """The equations of an orbit of `period` mesh periods, as a system for `tribo.numerics.continuation`.

    The unknowns are asinh((u - rest)/size), asinh(u'/size) and the parameter scaled to [0, RANGE]. The asinh
    lets one step length serve from a ripple on the preload to a motion many times the backlash.
    """

    def __init__(self, family: MeshFamily, low: float, high: float, period: int) -> None:
        self.family, self.low, self.high, self.period = family, low, high, period
        middle = family((low + high) / 2)
        self._centre, self._size = np.array(middle.rest), max(middle.load_size, 1e-6)

    def __call__(self, position: np.ndarray) -> tuple[np.ndarray, np.ndarray, Orbit]:
        state = self._centre + self._size * np.sinh(position[:2])
        # Outside the range the mesh may have no meaning, so there the equations are extended linearly.
        inside = min(max(float(position[2]), 0.0), RANGE)
        nudge = 1e-7 if inside < RANGE / 2 else -1e-7
        value = self._value(inside)
        mesh = self.family(value)
        cycle = poincare_map(mesh, state, self.period, measure=True)
        nudged = poincare_map(self.family(self._value(inside + nudge)), state, self.period)
        jacobian = np.empty((2, 3))
        jacobian[:, :2] = (cycle.jacobian - np.eye(2)) * self._size * np.cosh(position[:2])
        jacobian[:, 2] = (nudged.section[-1] - cycle.section[-1]) / nudge
        residual = cycle.section[-1] - state + (position[2] - inside) * jacobian[:, 2]
        return residual, jacobian, Orbit(value, mesh, tuple(state.tolist()), cycle)

    def position(self, state: State, value: float) -> np.ndarray:
        scaled = np.arcsinh((np.array(state) - self._centre) / self._size)
        return np.append(scaled, RANGE * (value - self.low) / (self.high - self.low))

    def near(self, state: State, value: float, reach: float = 0.1) -> CurvePoint[Orbit] | None:
        """The orbit next to this state at exactly this value, stable or not."""
        return correct(self, self.position(state, value), ALONG, reach)

    def _value(self, coordinate: float) -> float:
        return self.low + (self.high - self.low) * coordinate / RANGE
