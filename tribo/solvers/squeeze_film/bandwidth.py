"""How fast a face on its support can follow a force. A squeeze film often leaves it overdamped."""

from __future__ import annotations

import math

import numpy as np

from tribo.solvers.squeeze_film.exact import slow_damping
from tribo.solvers.squeeze_film.motion import Damper, without_inertia

_PER_DECADE = 12


def bandwidth(damper: Damper) -> float | None:
    """The lowest frequency at which a force moves the face 3 dB less than a steady one: |f(jω)| = √2 k.

    It is None without a support stiffness k, as there is then no steady deflection.

    >>> from tribo.numerics.prony import Prony
    >>> film = Prony(np.array([1e-9]), np.array([1.0]))
    >>> round(bandwidth(Damper(mass=1.0, stiffness=1.0, damping=math.sqrt(2), film=film)), 6)
    1.0
    """
    mass, spring = damper.mass, damper.stiffness
    if not spring:
        return None

    def excess(logarithms: np.ndarray) -> np.ndarray:
        return np.log(np.abs(damper.characteristic(1j * np.exp(logarithms))) / (math.sqrt(2) * spring))

    creep = spring / (damper.damping + slow_damping(without_inertia(damper.film)))
    low = math.log(min(creep, math.sqrt(spring / mass)) / 30)
    high = math.log(2 * math.sqrt((spring + damper.film.instantaneous) / mass))
    points = np.arange(low, high + 1, math.log(10) / _PER_DECADE)
    for decade in range(0, len(points) - 1, 2 * _PER_DECADE):  # Two decades at a time, to stop early.
        values = excess(near := points[decade : decade + 2 * _PER_DECADE + 1])
        if past := int(np.argmax(values > 0)):
            break
    else:
        return None
    for _ in range(2):
        values = excess(near := np.linspace(near[past - 1], near[past], 17))
        past = max(1, int(np.argmax(values > 0)))
    return math.exp(np.interp(0.0, values[past - 1 : past + 1], near[past - 1 : past + 1]))


def ringing_gain(damper: Damper) -> float:
    """The motion under a force at the oscillation's frequency, over that under a steady one.

    For a plain spring and damper it is 1 / (2 ζ), so under a half the face is overdamped. Its pair of roots
    may still be lightly damped: the face then rings on the trapped gas, but hardly moves.
    """
    root = damper.oscillation
    return damper.stiffness / abs(complex(damper.characteristic(1j * abs(root)))) if root else 0.0
