"""One pad: its grid, its film, and the forces of a pressure on it. Everything is dimensionless.

A pad's own frame has ξ from the bearing's centre towards the pivot, η in the direction of sliding, and z
along the axis. With ψ the angle from the pivot, the normal is n = (sin φ cos ψ, sin φ sin ψ, cos φ), and
the film is H = 1 − n · offset. The offset's ξ part, the `approach`, is the preload plus the journal's shift
towards the pivot. Its η part, the `wedge`, is the pad's tilt plus the journal's sideways shift. A cylinder
has sin φ = 1 and cos φ = 0.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from tribo.numerics.uneven import peak, simpson_weights
from tribo.solvers.film.gas import GasFilm
from tribo.solvers.film.grid import Array, Grid, stretched
from tribo.solvers.film.slip import flow_factor, shear_factor

GRADED_CELLS = 64, 24
FAST_CELLS = 128, 40  # At high speed, a whirl sends short waves of density along the pad.
UNIFORM_CELLS = 40, 12
_FAST = 30  # A pad has `FAST_CELLS` if its bearing number x max(1, width)^2 is above this.
_LARGE = 3000  # With more cells than this, a first guess from a coarse grid saves time.


@dataclass(frozen=True)
class GasPadShape:
    """`low` and `high` are angles from a sphere's axis, or axial positions in radii on a cylinder."""

    arc: float
    pivot: float
    low: float
    high: float
    spherical: bool = True

    @property
    def ends(self) -> tuple[float, float]:
        """The leading and trailing edges' angles from the pivot."""
        return -self.pivot * self.arc, (1 - self.pivot) * self.arc

    def least_film(self, offset: tuple[float, float, float]) -> float:
        """The least of H over the pad, in closed form.

        >>> round(GasPadShape(1.0, 0.5, 0.8, 2.0).least_film((0.3, 0.0, 0.0)), 12)
        0.7
        """
        reach = _highest(offset[0], offset[1], *self.ends)
        return 1 - (_highest(offset[2], reach, self.low, self.high) if self.spherical else reach)


class GasPad:
    """A `GasPadShape` on a grid: graded towards the edges' boundary layers, or the paper's uniform one.

    On a large grid, `coarse` is the same pad with a third of the cells each way, to find a first guess.
    """

    def __init__(
        self,
        shape: GasPadShape,
        bearing_number: float,
        refinement: float = 1.0,
        graded: bool = True,
        knudsen: float = 0.0,
    ) -> None:
        self.shape = shape
        self.bearing_number = bearing_number
        effective = bearing_number / flow_factor(knudsen)  # Slip acts as a lower bearing number.
        fast = effective * max(1.0, shape.high - shape.low) ** 2 > _FAST
        counts = (FAST_CELLS if fast else GRADED_CELLS) if graded else UNIFORM_CELLS
        cells = [2 * max(2, round(count * refinement / 2)) for count in counts]
        lead, trail, side = _grading(shape, effective) if graded else (1.0, 1.0, 1.0)
        self.grid = grid = Grid(
            stretched(*shape.ends, cells[0], lead, trail),
            stretched(shape.low, shape.high, cells[1], side, side),
            "spherical" if shape.spherical else "cylindrical",
        )
        held = grid.edges("start", "end", "low", "high")
        self.film = GasFilm(
            grid, held, bearing_number=bearing_number, squeeze_number=2 * bearing_number, knudsen=knudsen
        )
        self.coarse = (
            GasPad(shape, bearing_number, refinement / 3, graded, knudsen)
            if math.prod(cells) > _LARGE
            else None
        )
        radius = grid.radius(grid.y)
        axial = np.cos(grid.y) if shape.spherical else 0 * radius
        self.normals = np.array([radius * np.cos(grid.x), radius * np.sin(grid.x), axial + 0 * grid.x])
        self.weights = (
            simpson_weights(grid.along)[:, None] * simpson_weights(grid.across) * radius
            if graded
            else grid.weights
        )
        self._projections = (self.normals * self.weights).reshape(3, -1)

    def gap(self, offset: tuple[float, float, float]) -> Array:
        return 1 - offset[0] * self.normals[0] - offset[1] * self.normals[1] - offset[2] * self.normals[2]

    def resampled(self, field: Array, source: Grid) -> Array:
        """A field on the grid `source`, interpolated linearly to this pad's grid."""
        if source is self.grid:
            return field
        columns = np.array([np.interp(self.grid.along, source.along, column) for column in field.T])
        return np.array([np.interp(self.grid.across, source.across, row) for row in columns.T])

    def force(self, gauge: Array) -> Array:
        """The (ξ, η, z) force of a gauge pressure on the pad, or a row for each of a stack of pressures.

        Pressure acts through the bearing's centre, so the η force is also the moment about the pivot.
        """
        return gauge.reshape(*gauge.shape[:-2], -1) @ self._projections.T

    def drag(self, offset: tuple[float, float, float], pressure: Array | float = 1.0) -> Array:
        """Each node's share of the torque on the journal, over μ ω R⁴ / c: S r² / H + (3 H / Λ) ∂P/∂ψ.

        S is slip's factor on the shear. The second term is integrated by parts, as P falls fast at the exit.
        """
        gap, slope = self.gap(offset), offset[0] * self.normals[1] - offset[1] * self.normals[0]
        couette = self.grid.radius(self.grid.y) ** 2 / gap
        if self.film.knudsen:
            couette = couette * shear_factor(self.film.knudsen / (pressure * gap))
        return self.weights * (couette - 3 / self.bearing_number * (pressure - 1) * slope)

    def peak(self, pressure: Array) -> float:
        """The highest pressure, from parabolas through the highest node and its neighbours."""
        i, j = (int(index) for index in np.unravel_index(pressure.argmax(), pressure.shape))
        if self.film.network.held.reshape(pressure.shape)[i, j]:
            return float(pressure[i, j])
        along, across = peak(self.grid.along, pressure[:, j]), peak(self.grid.across, pressure[i])
        return along + across - float(pressure[i, j])


def _grading(shape: GasPadShape, bearing_number: float) -> tuple[float, float, float]:
    """The size of the end cells over the mean size, at the leading edge, the trailing edge and the sides.

    The layer at the exit thins as 1/Λ and those at the sides as 1/√Λ. At small Λ, the layers are as thick
    as the pad's shorter side. The grading does not depend on the film, so forces vary smoothly with position.
    """
    radius = math.sin((shape.low + shape.high) / 2) if shape.spherical else 1.0
    aspect = (shape.high - shape.low) / (shape.arc * radius)
    lead = min(0.6, max(0.05, 1.2 * aspect))
    trail = max(0.015, min(lead / 2, 1 / (3 + bearing_number * shape.arc / 3)))
    side = max(0.03, 1 / math.sqrt(2 + aspect**2 * (4 + bearing_number * shape.arc / 2)))
    return lead, trail, side


def _highest(cosine: float, sine: float, start: float, end: float) -> float:
    """The greatest of cosine × cos(x) + sine × sin(x) from start to end, both within ±π."""
    crest = min(max(math.atan2(sine, cosine), start), end)
    return max(cosine * math.cos(x) + sine * math.sin(x) for x in (start, crest, end))
