"""Manufactured films: chosen fields, and the source that makes them solve the differential equation.

The source comes from the chosen functions by eighth-order differences with a small fixed step, good to about
1e-10. That uses neither the core's grids nor its metric.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tribo.solvers.film.grid import Array, Edge, Geometry, Grid, stretched

Field = Callable[[Array, Array], Array]
_STEP = 4e-3
_WEIGHTS = 4 / 5, -1 / 5, 4 / 105, -1 / 280


@dataclass(frozen=True)
class ManufacturedSurface:
    """A patch with graded cells. `place` gives two coordinates that are smooth over it, even at a pole."""

    geometry: Geometry
    across: tuple[float, float]
    ring: bool
    held: tuple[Edge, ...]
    radius: Callable[[Array], Array]
    place: Callable[[Array, Array], tuple[Array, Array]]

    def grid(self, cells: int) -> Grid:
        across = stretched(*self.across, cells, 0.9, 0.6)
        if not self.ring:
            return Grid(stretched(0, 1.5, cells, 0.9, 0.6), across, self.geometry)
        even = np.arange(2 * cells) * np.pi / cells
        return Grid(even + 0.15 * np.sin(even + 1), across, self.geometry, period=2 * np.pi)

    def field(self, formula: Field) -> Field:
        return lambda x, y: formula(*self.place(x, y)) + 0 * x * y

    def source(self, conductance: Field, pressure: Field, carried: Field) -> Field:
        """∂(carried)/∂x − ∇·(conductance ∇pressure)."""
        radius = self.radius
        along = _slope(lambda x, y: conductance(x, y) * _slope(pressure, 0)(x, y), 0)
        across = _slope(lambda x, y: radius(y) * conductance(x, y) * _slope(pressure, 1)(x, y), 1)

        def off_pole(x: Array, y: Array) -> Array:
            return _slope(carried, 0)(x, y) - along(x, y) / radius(y) ** 2 - across(x, y) / radius(y)

        def anywhere(x: Array, y: Array) -> Array:
            pole = radius(y) == 0
            values = off_pole(x, np.where(pole, 1e-3, y))
            if not pole.any():
                return values
            # The mean round a tiny circle is the value at its centre.
            ring = np.arange(8)[:, None] * np.pi / 4
            return np.where(pole, off_pole(ring, np.full((1, 1), 1e-3)).mean(), values)

        return anywhere


def _slope(function: Field, axis: int) -> Field:
    def slope(x: Array, y: Array) -> Array:
        shifts = _STEP * np.array([1, 2, 3, 4, -1, -2, -3, -4]).reshape(8, *[1] * max(x.ndim, y.ndim))
        values = function(x + shifts, y) if axis == 0 else function(x, y + shifts)
        return np.tensordot(_WEIGHTS, values[:4] - values[4:], 1) / _STEP

    return slope


_ALL: tuple[Edge, ...] = ("start", "end", "low", "high")
SURFACES = {
    "planar": ManufacturedSurface("planar", (0, 1), False, _ALL, np.ones_like, lambda x, y: (x, y)),
    "cylindrical": ManufacturedSurface(  # periodic, with a plane of symmetry at y = 0
        "cylindrical",
        (0, 1),
        True,
        ("high",),
        np.ones_like,
        lambda x, y: (np.cos(x), 0.5 * np.sin(x) + y * y),
    ),
    "polar annulus": ManufacturedSurface(
        "polar", (0.4, 1), True, ("low", "high"), lambda y: y, lambda x, y: (y * np.cos(x), y * np.sin(x))
    ),
    "polar disc": ManufacturedSurface(
        "polar", (0, 1), True, ("high",), lambda y: y, lambda x, y: (y * np.cos(x), y * np.sin(x))
    ),
    "spherical": ManufacturedSurface(
        "spherical", (0.6, 1.8), False, _ALL, np.sin, lambda x, y: (x * np.sin(y), np.cos(y))
    ),
}


def gap(u: Array, v: Array) -> Array:
    return 1 + 0.25 * np.cos(u + 0.3) + 0.15 * np.sin(v)


def pressure(u: Array, v: Array) -> Array:
    return 1.5 + 0.4 * np.sin(1.5 * u + 0.4) * np.cos(1.2 * v - 0.3)


def mobility(u: Array, v: Array) -> Array:
    return np.exp(0.3 * u - 0.2 * v)


def motion(u: Array, v: Array) -> Array:
    """A change of the gap."""
    return 0.2 * np.cos(u - v)
