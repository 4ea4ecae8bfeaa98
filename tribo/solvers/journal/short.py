"""Short-bearing theory: no pressure flow round the bearing, and pressure in the converging half only."""

from __future__ import annotations

import math

from tribo.numerics.roots import root_between
from tribo.solvers.journal.performance import MAX_ECCENTRICITY, ChartVariables, rise_variable


def sommerfeld_at(length_ratio: float, e: float) -> float:
    return (1 - e * e) ** 2 / (
        math.pi * length_ratio**2 * e * math.sqrt(math.pi**2 * (1 - e * e) + 16 * e * e)
    )


def at_eccentricity(length_ratio: float, e: float) -> ChartVariables:
    """The closed forms at the eccentricity ratio e, for 0 < e < 1; good for L/D up to about 1/4.

    With theta from the thickest film, p = 3 mu omega (L^2/4 - z^2) e sin(theta) / (C^2 (1 + e cos(theta))^3).

    >>> round(math.degrees(at_eccentricity(0.25, 0.6).attitude), 2)
    46.32
    """
    pi, rest = math.pi, 1 - e * e
    sommerfeld = sommerfeld_at(length_ratio, e)
    attitude = math.atan2(pi * math.sqrt(rest), 4 * e)
    friction = 2 * pi**2 * sommerfeld / math.sqrt(rest) + e * math.sin(attitude) / 2
    flow, side_flow = pi * (1 + e), 2 * e / (1 + e)

    cosine = -6 * e / (1 + math.sqrt(1 + 24 * e * e))  # of the angle of peak pressure
    peak = 6 * pi * sommerfeld * length_ratio**2 * e * math.sqrt(1 - cosine**2) / (1 + e * cosine) ** 3

    scale = (pi**2 * rest + 16 * e * e) ** -1.5
    odd = pi * scale / (e * math.sqrt(rest))
    kxx = 4 * scale * (pi**2 * (2 - e * e) + 16 * e * e)
    kxy = odd * (pi**2 * rest**2 - 16 * e**4)
    kyx = -odd * (pi**2 * rest * (1 + 2 * e * e) + 32 * e * e * (1 + e * e))
    kyy = 4 * scale * (pi**2 * (1 + 2 * e * e) + 32 * e * e * (1 + e * e) / rest)
    shared = pi**2 * (1 + 2 * e * e) - 16 * e * e
    cxx, cxy = 2 * odd * rest * shared, -8 * scale * shared
    cyy = 2 * odd * (pi**2 * rest**2 + 48 * e * e)
    return ChartVariables(
        sommerfeld=sommerfeld,
        eccentricity=e,
        attitude=attitude,
        friction=friction,
        flow=flow,
        side_flow=side_flow,
        pressure_ratio=1 / peak,
        rise=rise_variable(friction, flow, side_flow),
        stiffness=((kxx, kxy), (kyx, kyy)),
        damping=((cxx, cxy), (cxy, cyy)),
    )


def at_sommerfeld(length_ratio: float, sommerfeld: float) -> ChartVariables:
    """The same, at the eccentricity that carries the load, or at the largest if none does."""

    def residual(log_e: float) -> float:
        return math.log(sommerfeld_at(length_ratio, math.exp(log_e)) / sommerfeld)

    high = math.log(MAX_ECCENTRICITY)
    if residual(high) >= 0:
        return at_eccentricity(length_ratio, MAX_ECCENTRICITY)
    low = min(-math.log(20 * sommerfeld * length_ratio**2), -3.0)  # since S -> 1 / (pi^2 e (L/D)^2)
    found = root_between(residual, (low, residual(low)), (high, residual(high)), 1e-13, "the eccentricity")
    return at_eccentricity(length_ratio, math.exp(found))
