"""How the film and the asperities resist small motions of the stator, with the distortion frozen.

The motions are a shift and two tilts (`motions`). The impedance Z at a frequency is the complex 3 x 3 matrix
of the loads that oppose them. A full film has Z = K + i frequency C. A mass-conserving cavity takes time to
fill, so its Z is solved anew at each frequency. Where the rotor is uneven, Z is the mean over a turn.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from tribo.errors import ConvergenceError
from tribo.solvers.face_seal.cavity import MOST_PERIODS
from tribo.solvers.face_seal.gap import Array, SealGap, motions
from tribo.solvers.face_seal.loads import Change, SealInstant

PERIODIC = 1e-3
"""A marched response has settled when a period changes it by this share."""
_WHIRLS = np.array([[1, 0, 0], [0, 0.5, -0.5j], [0, 0.5, 0.5j]])
"""The three motions (columns), from 1, r exp(i theta) and r exp(-i theta) (rows)."""


class SealImpedance:
    """Call it with a frequency in rad/s to get Z. `springs` is the asperities' stiffness matrix."""

    def __init__(self, instants: Sequence[SealInstant], gap: SealGap, speed: float, springs: Array) -> None:
        self._instants, self._gap, self._speed, self.springs = instants, gap, speed, springs
        first = instants[0]
        self.marched = first.advance is not None
        self.depends_on_frequency = self.marched or first.oscillate is not None
        self._shapes = shapes = motions(first.radii, first.angles)
        self._wedges = speed / 2 * np.array([0 * shapes[0], -shapes[2], shapes[1]])
        self._known: dict[float, Array] = {}

    def __call__(self, frequency: float) -> Array:
        if not self.depends_on_frequency:
            return self.stiffness + 1j * frequency * self.damping
        if frequency not in self._known:
            self._known[frequency] = self._with_cavity(frequency) + self.springs
        return self._known[frequency]

    @cached_property
    def stiffness(self) -> Array:
        """The 3 x 3 static stiffness."""
        if self.marched:
            return self(0.0).real
        slow = self._slow[0] + self.springs
        if self.depends_on_frequency and self._gap.rotor.symmetry:  # The rotor sees a fixed tilt as a whirl.
            tilts = self._seen_from_rotor(0.0, axial=False).real + self.springs
            tilts[0, 0] = slow[0, 0]
            return tilts
        return slow

    @cached_property
    def damping(self) -> Array:
        """The 3 x 3 damping, for a motion of once a turn."""
        return self(self._speed).imag / self._speed if self.depends_on_frequency else self._slow[1]

    def least_pressure(self, swings: Sequence[tuple[float, Array]]) -> float | None:
        """The least pressure in a full film, under motions of these frequencies and complex amplitudes."""
        if any(instant.cavitated_share for instant in self._instants):
            return None
        least = math.inf
        for instant in self._instants:
            assert instant.respond is not None
            fields = np.array(instant.respond(self._unit_changes))
            ripples = [abs(np.tensordot(x, fields[:3] + 1j * rate * fields[3:], 1)) for rate, x in swings]
            least = min(least, float((instant.pressure - sum(ripples)).min()))
        return least

    @property
    def _unit_changes(self) -> list[Change]:
        return [*self._changes(0.0), *((0 * shape, shape) for shape in self._shapes)]

    def _changes(self, rate: complex) -> list[Change]:
        return [
            (shape, wedge + rate * shape) for shape, wedge in zip(self._shapes, self._wedges, strict=True)
        ]

    def _loads(self, instant: SealInstant, pressures: Sequence[Array] | Array) -> Array:
        return -np.tensordot(self._shapes * instant.areas, np.array(pressures), ((1, 2), (1, 2)))

    @cached_property
    def _slow(self) -> tuple[Array, Array]:
        """The liquid's K and C, for a cavity that follows the motion at once."""
        changes = self._unit_changes
        loads = np.mean([self._loads(now, now.respond(changes)) for now in self._instants if now.respond], 0)
        return loads[:, :3], loads[:, 3:]

    def _with_cavity(self, frequency: float) -> Array:
        first = self._instants[0]
        if first.oscillate is None:
            return self._march(frequency)
        if self._gap.rotor.symmetry:
            return self._seen_from_rotor(frequency)
        return self._loads(first, first.oscillate(self._changes(1j * frequency), frequency))

    def _seen_from_rotor(self, frequency: float, axial: bool = True) -> Array:
        """Z for a cavity that turns with the rotor. There, forward and backward whirl differ in rate."""
        first, (one, cosine, sine) = self._instants[0], self._shapes

        def whirl(sense: int) -> complex:
            assert first.oscillate is not None
            shape = cosine + 1j * sense * sine if sense else one + 0j
            change = shape, 1j * (frequency + sense * self._speed / 2) * shape
            (pressure,) = first.oscillate([change], frequency + sense * self._speed)
            return complex(-np.sum(shape.conj() * pressure * first.areas))

        backward = whirl(1)
        forward = whirl(-1) if frequency else backward.conjugate()
        return _WHIRLS.conj().T @ np.diag([whirl(0) if axial else 0, backward, forward]) @ _WHIRLS

    def _march(self, frequency: float) -> Array:
        """Step the change in the void along with the cavity, until the loads repeat."""
        count = len(self._instants)
        step = 2 * math.pi / self._gap.rotor.symmetry / count / self._speed
        changes, delay = self._changes(1j * frequency), np.exp(-1j * frequency * step)
        levers = np.array([1.0, self._gap.mean_radius, self._gap.mean_radius])
        void: Array | float = 0.0
        before = np.zeros((3, 3))
        for _ in range(MOST_PERIODS):
            loads = np.zeros((3, 3), dtype=complex)
            for instant in self._instants:
                assert instant.advance is not None
                pressures, void = instant.advance(changes, delay * void)
                loads += self._loads(instant, pressures) / count
            scaled = loads / np.outer(levers, levers)
            if np.abs(scaled - before).max() <= PERIODIC * np.abs(scaled).max():
                return loads
            before = scaled
        raise ConvergenceError(f"the cavity's response did not repeat itself in {MOST_PERIODS} periods")
