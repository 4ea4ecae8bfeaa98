"""What every method gives: the dimensionless performance of a bearing at one operating point."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

Matrix = tuple[tuple[float, float], tuple[float, float]]

MAX_ECCENTRICITY = 0.98


@dataclass(frozen=True)
class ChartVariables:
    """The design-chart variables. P = W / (2 R L), and N is in revolutions per second.

    The load is along -y, the spin is from x to y, and the film force is -K q - C dq/dt.
    """

    sommerfeld: float  # (mu N / P) (R/C)^2
    eccentricity: float
    attitude: float  # radians from the load to the line of centres, in the direction of spin
    friction: float  # (R/C) f, on the journal
    flow: float  # Q / (R N C L), into the film
    side_flow: float | None  # Qs / Q
    pressure_ratio: float  # P / P_max
    rise: float  # density * specific heat * temperature rise / P
    stiffness: Matrix  # k C / W
    damping: Matrix  # c C omega / W
    whirl: tuple[float, float] | None = None  # see `threshold`
    unfed: float = 0.0  # the share of the force that Reynolds' condition makes with oil that is not there
    pads: Any = field(default=None, compare=False)  # the impedance of each loaded tilting pad, if held still


def rise_variable(friction: float, flow: float, side_flow: float) -> float:
    """The heat balance of the design charts: the side flow leaves at half the rise, the rest at all of it.

    >>> round(rise_variable(3.22, 4.33, 0.68), 2)
    14.16
    """
    return 4 * math.pi * friction / (flow * (1 - side_flow / 2))


def threshold(stiffness: Matrix, damping: Matrix) -> tuple[float, float] | None:
    """Whirl ratio and critical mass M C omega^2 / W of a rigid rotor; None if it is stable at any mass.

    At the threshold det(K + i g C - M g^2) = 0. Its imaginary part gives M g^2, and its real part g.
    """
    (kxx, kxy), (kyx, kyy) = stiffness
    (cxx, cxy), (cyx, cyy) = damping
    determinant = cxx * cyy - cxy * cyx
    if determinant <= 1e-12 * (cxx + cyy) ** 2:  # one pad carries the load, and nothing acts across it
        return None
    equivalent = (kxx * cyy + kyy * cxx - kxy * cyx - kyx * cxy) / (cxx + cyy)
    squared = ((equivalent - kxx) * (equivalent - kyy) - kxy * kyx) / determinant
    if squared <= 1e-12:
        return None
    return math.sqrt(squared), max(equivalent, 0.0) / squared
