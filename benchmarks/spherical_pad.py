"""A balanced four-pad bearing on 40 × 12 cells, against the plain way of writing it."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import spsolve

from benchmarks.common import Ratio, best_time
from tribo.solvers.film.grid import Array
from tribo.solvers.spherical_pad.bearing import GasPadBearing
from tribo.solvers.spherical_pad.pad import GasPad, GasPadShape

SHAPE = GasPadShape(np.radians(80), 0.65, np.radians(45), np.radians(90))
NUMBER, PRELOAD, ECCENTRICITY, AXIAL = 10.0, 0.5, 0.3, 0.2


def ours() -> Array:
    bearing = GasPadBearing(GasPad(SHAPE, NUMBER, graded=False), 4, PRELOAD, first=0.0)
    return bearing.at(np.array([ECCENTRICITY, 0, AXIAL])).load


def plain() -> Array:
    """Sparse Newton with an exact Jacobian and a warm start, inside Brent's search for each pad's tilt."""
    along, across = np.linspace(*SHAPE.ends, 41), np.linspace(SHAPE.low, SHAPE.high, 13)
    dx, dy = along[1] - along[0], across[1] - across[0]
    psi, phi = (part.ravel() for part in np.meshgrid(along, across, indexing="ij"))
    inner = np.flatnonzero(np.pad(np.ones((39, 11)), 1))

    def pair(count: int, left: float, right: float) -> sparse.spmatrix:
        return sparse.diags([left, right], [0, 1], (count - 1, count))

    step_x, mean_x = (
        sparse.kron(pair(41, *w), sparse.eye(13), "csr") for w in ((-1 / dx, 1 / dx), (0.5, 0.5))
    )
    step_y, mean_y = (
        sparse.kron(sparse.eye(41), pair(13, *w), "csr") for w in ((-1 / dy, 1 / dy), (0.5, 0.5))
    )
    normal = np.array([np.sin(phi) * np.cos(psi), np.sin(phi) * np.sin(psi), np.cos(phi)])
    sine_x, sine_y, pressure = mean_x @ np.sin(phi), np.sin(mean_y @ phi), np.ones(len(phi))

    def force(approach: float, wedge: float) -> Array:
        gap = 1 - np.array([approach, wedge, AXIAL]) @ normal
        diffusion = step_x.T @ sparse.diags((mean_x @ gap) ** 3 / sine_x) @ step_x
        diffusion += step_y.T @ sparse.diags((mean_y @ gap) ** 3 * sine_y) @ step_y
        drag = step_x.T @ sparse.diags(NUMBER * sine_x) @ mean_x @ sparse.diags(gap)
        for _ in range(50):
            jacobian = (diffusion @ sparse.diags(pressure) - drag).tocsr()[inner][:, inner]
            step = spsolve(jacobian, (drag @ pressure - diffusion @ (pressure**2 / 2))[inner])
            pressure[inner] = np.maximum(pressure[inner] + step, pressure[inner] / 3)
            if np.abs(step).max() < 1e-9:
                return normal @ ((pressure - 1) * np.sin(phi)) * dx * dy
        raise RuntimeError("the baseline did not converge")

    load = np.zeros(3)
    for angle in np.arange(4) * np.pi / 2:
        approach = PRELOAD + ECCENTRICITY * np.cos(angle)
        touching = 1 / (normal[1] / (1 - approach * normal[0] - AXIAL * normal[2])).max()
        wedge = brentq(lambda b, a=approach: force(a, b)[1], 0, 0.7 * touching, xtol=1e-9)
        radial, _, axial = force(approach, wedge)
        load += radial * np.cos(angle), radial * np.sin(angle), axial
    return load


def run() -> list[Ratio]:
    apart = np.abs(ours() - plain()).max() / np.abs(ours()).max()
    assert apart < 0.02, "the two must solve the same problem"
    fast, slow = best_time(ours, 20), best_time(plain, 3)
    detail = f"{fast * 1e3:.1f} ms against {slow * 1e3:.0f} ms; the loads differ by {apart:.1%}"
    return [
        Ratio(
            "Four balanced pads on 40 × 12, against sparse Newton inside Brent",
            slow / fast,
            detail,
            at_least=20,
        )
    ]
