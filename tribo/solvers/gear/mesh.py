"""A gear mesh is a mass on a spring with free play, whose stiffness varies as the teeth roll.

    u'' + 2 zeta u' + w(t) g(u) = f(t)        (Cho & Choi, 2002, Eq. 9)

Here u is the mesh displacement in half-backlashes, t the time in radians of the natural vibration, w the
stiffness and f the load. The teeth's overlap g(u) is u - 1 above 1, u + 1 below -1 and zero between.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

# The compiled kernel takes a mesh as a row of numbers in this order. From HARMONICS on, each harmonic has
# four: the cosine and sine parts of w, then those of f.
DAMPING, GAP_DAMPING, FREQUENCY, PRELOAD, START_U, START_V, HARMONICS = range(7)


@dataclass(frozen=True)
class GearMesh:
    """w(t) = 1 + Re sum k_n exp(i n W t) and f(t) = f0 + Re sum f_n exp(i n W t), for n from 1.

    A real k_n or f_n is a cosine's amplitude, so the paper's case is ``GearMesh(zeta, W, f0, (k1,), (f1,))``.
    If `free_flight`, the damper acts only in contact. Where a load is slower than the mesh, W is the
    frequency at which the whole load repeats, and each of its periods holds `mesh_periods` of the mesh.
    """

    damping: float
    frequency: float
    preload: float
    stiffness: tuple[complex, ...] = ()
    excitation: tuple[complex, ...] = ()
    free_flight: bool = False
    mesh_periods: int = 1

    @property
    def gap_damping(self) -> float:
        return 0.0 if self.free_flight else self.damping

    @property
    def duration(self) -> float:
        """The length of one period."""
        return 2 * math.pi / self.frequency

    @property
    def rest(self) -> tuple[float, float]:
        """The state in which the preload alone holds the teeth."""
        return self.preload + np.copysign(1.0, self.preload), 0.0

    @property
    def load_size(self) -> float:
        """A bound on the load, which sets the scale of a small motion."""
        return abs(self.preload) + sum(abs(amplitude) for amplitude in self.excitation)

    @property
    def reach(self) -> float:
        """How far from rest to look for other motions: well past the back flank."""
        return 3 + 3 * self.load_size

    def stiffness_at(self, time: ArrayLike) -> np.ndarray:
        return 1 + self._wave(self.stiffness, time)

    def load_at(self, time: ArrayLike) -> np.ndarray:
        return self.preload + self._wave(self.excitation, time)

    def tooth_load(self, time: ArrayLike, u: np.ndarray) -> np.ndarray:
        """w(t) g(u): the elastic force between the teeth."""
        return self.stiffness_at(time) * (u - np.clip(u, -1, 1))

    def row(self, start: tuple[float, float] = (0.0, 0.0)) -> np.ndarray:
        """The row of parameters of one mesh."""
        return np.array(self._columns(start), dtype=float)

    def rows(self, start: tuple[ArrayLike, ArrayLike] = (0.0, 0.0)) -> np.ndarray:
        """A row for each element, where the start or any field holds an array."""
        columns = self._columns(start)
        return np.stack(np.broadcast_arrays(*columns), axis=-1, dtype=float).reshape(-1, len(columns))

    def _columns(self, start: tuple[ArrayLike, ArrayLike]) -> list[ArrayLike]:
        columns: list[ArrayLike] = [self.damping, self.gap_damping, self.frequency, self.preload, *start]
        for k, f in zip_longest(self.stiffness or (0.0,), self.excitation, fillvalue=0.0):
            columns += [k.real, -k.imag, f.real, -f.imag]
        return columns

    def _wave(self, amplitudes: tuple[complex, ...], time: ArrayLike) -> np.ndarray:
        turn = np.exp(1j * self.frequency * np.asarray(time))
        return np.polyval([*reversed(amplitudes), 0.0], turn).real


@dataclass(frozen=True)
class MotionExtremes:
    """The least and greatest u of a motion, and its greatest tooth force. They are NaN where not known."""

    low: float
    high: float
    peak_load: float

    @property
    def amplitude(self) -> float:
        return (self.high - self.low) / 2

    @property
    def motion_type(self) -> int:
        """1, 2 or 3; 0 where the motion is not known."""
        return 0 if math.isnan(self.low) else int(motion_type(self.low, self.high))


def motion_type(low: Any, high: Any) -> Any:
    """1 while the teeth stay together, 2 when they part, and 3 when both flanks are struck.

    >>> motion_type(np.array([1.1, 0.4, -1.2, -1.6]), np.array([1.5, 1.8, 2.4, -1.1])).tolist()
    [1, 2, 3, 1]
    """
    return 1 + ((low < 1) & (high > -1)) + ((low < -1) & (high > 1))
