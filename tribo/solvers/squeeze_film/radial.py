"""The linear film on evenly spaced radial nodes, as in Miller & Green's numerical solutions."""

from __future__ import annotations

import numpy as np
from scipy.linalg import eigh_tridiagonal

from tribo.numerics.prony import Prony
from tribo.solvers.squeeze_film.exact import angular_integral


def grid_series(order: int, ratio: float, nodes: int) -> Prony:
    """The modes of the finite-volume form of Eq. 3 on `nodes` radii, both edges included.

    The force is the trapezoid rule's. Its edge nodes stay at ambient pressure, so k(0) is short of the
    exact value by one cell: a twelfth, on the paper's 13 nodes.

    >>> round(grid_series(0, 0.8, 13).instantaneous, 4)
    1.0367
    """
    radii, spacing = np.linspace(ratio, 1, nodes, retstep=True)
    areas = np.maximum(radii, spacing / 8) * spacing if ratio == 0 else radii * spacing
    conductances = np.concatenate([[0.0], (radii[1:] + radii[:-1]) / (2 * spacing)])
    # The centre of a disc is no edge, though in tilt its pressure is ambient by symmetry.
    inside = np.arange(0 if ratio == 0 and order == 0 else 1, nodes - 1)
    diagonal = (conductances[inside] + conductances[inside + 1]) / areas[inside]
    if order:
        diagonal += 1 / radii[inside] ** 2
    roots = np.sqrt(areas[inside])
    rates, shapes = eigh_tridiagonal(diagonal, -conductances[inside[1:]] / (roots[1:] * roots[:-1]))
    return Prony(angular_integral(order) * ((roots * radii[inside] ** order) @ shapes) ** 2, rates)
