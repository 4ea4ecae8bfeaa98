"""A rarefied gas between two walls, from the linearised BGK equation. It shares no code with tribo.

The walls scatter diffusely. With x across the gap in mean collision lengths, and c the molecules' speed that
way, the part of the distribution that is even in c obeys

    -c^2 E'' + E = u + S,    u = the Maxwellian mean of E,    E + c E' = the wall's speed at the wall,

where S = 1/2 stands for a unit pressure gradient. On discrete speeds this is solved exactly in x, by modes.
Run as a program, it fits the constants of tribo/solvers/film/slip.py, and prints their worst errors:

    python oracles/film/kinetic.py
"""

from __future__ import annotations

from functools import cache

import numpy as np
from scipy.optimize import least_squares

SPEEDS, FASTEST = 240, 5.5


@cache
def modes() -> tuple[np.ndarray, ...]:
    """The speeds, their weights, and the decay rate and shape of each Knudsen layer."""
    nodes, weights = np.polynomial.legendre.leggauss(SPEEDS)
    speeds = FASTEST * (nodes + 1) / 2
    weights = weights * np.exp(-(speeds**2))
    root = np.sqrt(weights / weights.sum())
    squares, vectors = np.linalg.eigh((np.eye(SPEEDS) - np.outer(root, root)) / np.outer(speeds, speeds))
    return speeds, root**2, np.sqrt(squares[1:]), vectors[:, 1:] / (root * speeds)[:, None]


def half_gap(knudsen: float) -> float:
    """The mean free path is the viscous one, (mu / p) sqrt(pi R T / 2)."""
    return np.sqrt(np.pi) / (4 * knudsen)


def flow(knudsen: float) -> float:
    """The flow under a pressure gradient, over that with no slip."""
    (speeds, weights, rates, shapes), a = modes(), half_gap(knudsen)
    walls = np.column_stack([np.ones(SPEEDS), shapes * (1 + np.outer(speeds, rates * np.tanh(rates * a)))])
    level, *layers = np.linalg.solve(walls, a * a / 2 + a * speeds + speeds**2 - 0.5)
    mean = level - a * a / 6 + (weights @ shapes * np.tanh(rates * a) / (rates * a)) @ layers
    return float(mean / (a * a / 3))


def shear(knudsen: float) -> float:
    """The shear stress between sliding walls, over that with no slip."""
    (speeds, _, rates, shapes), a = modes(), half_gap(knudsen)
    walls = np.column_stack([a + speeds, shapes * (1 + np.outer(speeds, rates / np.tanh(rates * a)))])
    return float(a * np.linalg.solve(walls, np.ones(SPEEDS))[0])


def main() -> None:
    slip = (1 / shear(1e-3) - 1) / 2e-3
    print(f"slip length over the mean free path: {slip:.6f}")
    knudsen = np.geomspace(1e-3, 30, 60)
    flows, shears = (np.array([law(one) for one in knudsen]) for law in (flow, shear))

    def flow_error(c: np.ndarray) -> np.ndarray:
        growth = c[0] * np.log1p(c[1] * knudsen) + c[2] * np.log1p(c[3] * knudsen)
        return (1 + knudsen * (6 * slip + growth)) / flows - 1

    def shear_error(c: np.ndarray) -> np.ndarray:
        return 1 / (1 + 2 * knudsen * (1 + (slip - 1) / (1 + c[0] * knudsen) ** c[1])) / shears - 1

    for name, error, guess in (("flow", flow_error, [1, 6, 2, 0.3]), ("shear", shear_error, [1, 1])):
        constants = np.array([float(f"{c:.4g}") for c in least_squares(error, guess, bounds=(0, 99)).x])
        print(f"{name}: {constants.tolist()}, at worst {np.abs(error(constants)).max():.3%} out")


if __name__ == "__main__":
    main()
