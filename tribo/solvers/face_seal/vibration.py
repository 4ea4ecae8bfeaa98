"""A flexibly mounted stator: its response to the rotor's run-out and shake, and its stability.

With q the stator's shift and two tilts, and x the same motions of the gap,

    (support stiffness + i frequency support damping - frequency^2 mass) q + Z(frequency) x = 0

For even faces this is the model of Green and Etsion (ASLE Trans. 28, 1985), which we know at second hand.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from tribo.errors import ConvergenceError, InputError
from tribo.solvers.face_seal.gap import Array, SealGap, motions
from tribo.solvers.face_seal.impedance import SealImpedance

RUNOUT, SHAKE = np.array([0, 1, -1j]), np.array([1, 0, 0j])
NEUTRAL = 1e-6
"""A motion whose growth rate is under this, in 1/s, counts as stable."""
SLOWEST = 1.0  # rad/s
MOST_STEPS = 30


@dataclass(frozen=True)
class StatorMount:
    """The stator's mass and its support's stiffness and damping, as diagonal matrices for the `motions`."""

    mass: Array
    stiffness: Array
    damping: Array

    def gap_motion(self, film: SealImpedance, frequency: float, rotor: Array) -> Array:
        """The complex motion of the gap, for this motion of the rotor. The stator's is the sum of the two."""
        support = self.stiffness + 1j * frequency * self.damping - frequency**2 * self.mass
        return np.linalg.solve(support + film(frequency), -support @ rotor)

    def growth(self, film: SealImpedance, speed: float) -> float:
        """The rate at which the least stable free motion grows, less `NEUTRAL`.

        A cavity is taken at each mode's own frequency, which is exact where that mode neither grows nor dies.
        """
        if not film.depends_on_frequency:
            return float(self._roots(film.stiffness, film.damping).real.max()) - NEUTRAL

        def roots(frequency: float) -> Array:
            return self._roots(film(frequency).real, film(frequency).imag / frequency)

        slowest = 0.01 * speed
        creeping = roots(slowest)
        rates = [float(creeping.real[abs(creeping.imag) <= slowest].max(initial=-math.inf))]
        whirling = roots(speed / 2)
        for root in sorted(whirling[whirling.imag > slowest], key=lambda root: -root.real)[:2]:
            for _ in range(MOST_STEPS):
                frequency = max(root.imag, slowest)
                found = roots(frequency)
                root = found[np.argmin(abs(found - root))]
                if abs(max(root.imag, slowest) - frequency) < max(1e-3 * frequency, -0.1 * root.real):
                    break
                root = complex(root.real, (root.imag + frequency) / 2)
            else:
                raise ConvergenceError("the stator's frequency of whirl did not converge")
            rates.append(float(root.real))
        return max(*rates, -speed) - NEUTRAL

    def _roots(self, stiffness: Array, damping: Array) -> Array:
        scale = np.outer(*2 * [np.diag(self.mass) ** -0.5])
        lower = np.hstack([-(stiffness + self.stiffness) * scale, -(damping + self.damping) * scale])
        return np.linalg.eigvals(np.vstack([np.eye(3, 6, 3), lower]))


def widest_tilt(motion: Array) -> float:
    """The long half-axis of the ellipse that the tilt traces.

    >>> round(widest_tilt(RUNOUT), 9)
    1.0
    """
    return float(abs(motion[1] + 1j * motion[2]) + abs(motion[1] - 1j * motion[2])) / 2


def least_film(gap: SealGap, swings: list[Array]) -> float:
    """The thinnest film at any place and time, with these motions of the gap at their worst phases."""
    radii = np.array([gap.inner_radius, gap.outer_radius])
    angles = gap.tightest.stator_angle + np.linspace(0, 2 * math.pi, 1440, endpoint=False)
    closing = sum(abs(np.tensordot(swing, motions(radii, angles), 1)) for swing in swings)
    return float((gap.fixed_part(radii, angles) - closing).min()) + gap.rotor.lowest[0]


@dataclass(frozen=True)
class WhirlThreshold:
    """The `speed` at which the stator turns unstable. If None, the search ended at `followed`."""

    speed: float | None
    followed: float = 0.0
    stopped_by: str = ""


def threshold(
    growth: Callable[[float], float], speed: float, fastest: float, tolerance: float
) -> WhirlThreshold:
    """The change of stability next to `speed`, sought in steps of a factor of two; 0 if never stable.

    >>> round(threshold(lambda speed: speed - 700, 100, 1e4, 1e-9).speed, 3)
    700.0
    """
    from scipy.optimize import brentq

    growth = cache(growth)
    known = max(speed, SLOWEST)
    try:
        unstable = growth(known) > 0
        while True:
            if known <= SLOWEST if unstable else known >= fastest:
                return WhirlThreshold(0.0) if unstable else WhirlThreshold(None, known)
            trial = known / 2 if unstable else min(2 * known, fastest)
            if (growth(trial) > 0) != unstable:
                return WhirlThreshold(float(brentq(growth, known, trial, rtol=tolerance)))
            known = trial
    except (ConvergenceError, InputError) as error:
        return WhirlThreshold(None, known, str(error).split(";")[0])
