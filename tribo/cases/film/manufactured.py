"""The order of the core's error against manufactured solutions, for each geometry and fluid."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from tribo.cases.film import exact
from tribo.cases.film.exact import SURFACES, Field, ManufacturedSurface
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance
from tribo.numerics.convergence import observed_orders
from tribo.solvers.film.gas import GasFilm
from tribo.solvers.film.grid import Array, Grid
from tribo.solvers.film.liquid import LiquidFilm
from tribo.solvers.film.marching import march

SUITE = Suite(
    "film-manufactured",
    model="film",
    title="Film core: manufactured solutions",
    text=r"""A smooth film $h$ and pressure $p$ are chosen, and put into the differential equation. What is
left over is given to the solver as a source $s$, so that the chosen pressure is the exact answer. A wrong or
missing term would stop the error from falling as the square of the spacing.

Every grid is graded both ways. The cylinder and the polar films are periodic, the cylinder has a plane of
symmetry, and the disc includes its centre. The error is the root mean square over the surface, and the
order is taken between the two finest grids.""",
)
SECOND_ORDER = Tolerance("The scheme's formal order, within 5 %.", absolute=0.1)
CELLS = 8, 16, 32
SLIDING, SQUEEZE, FREQUENCY = 2.0, 3.0, 1.5


def _orders(
    checker: Checker,
    name: str,
    error: Callable[[ManufacturedSurface, int], float],
    cells: tuple[int, ...] = CELLS,
) -> None:
    series = []
    for label, surface in SURFACES.items():
        errors = [error(surface, count) for count in cells]
        order = observed_orders([1 / count for count in cells], errors)[-1]
        checker.compare(f"{label}, order", order, 2, SECOND_ORDER, drift=1e-3)
        reason = "The error must be small as well as falling."
        checker.bound(f"{label}, error", errors[-1], "below", 1e-3, reason, drift=1e-3 * errors[-1])
        series.append(Series(cells, errors, label.capitalize(), "line-points"))
    lowest = min(curve.y[0] for curve in series) / 2
    series.append(Series(cells, [lowest * (cells[0] / count) ** 2 for count in cells], "Order 2", "dashed"))
    panel = Panel(Axis("Cells across", log=True), Axis("Root mean square error", log=True), tuple(series))
    checker.figure(Figure(name, "The error falls as the square of the spacing.", (panel,), columns=1))


def _norm(grid: Grid, error: Array) -> float:
    return float(np.sqrt((grid.area * np.abs(error) ** 2).sum() / grid.area.sum()))


def _fields(surface: ManufacturedSurface) -> tuple[Field, Field, Field]:
    return surface.field(exact.gap), surface.field(exact.pressure), surface.field(exact.motion)


def _ripple(surface: ManufacturedSurface) -> Field:
    """A change of pressure that vanishes on the held edges, with no gradient on a plane of symmetry."""
    low, high = surface.across
    shape = surface.field(exact.pressure)

    def ripple(x: Array, y: Array) -> Array:
        across = (y - low) * (high - y) if "low" in surface.held else (high**2 - y**2) / 4
        return across * (1 if surface.ring else np.sin(np.pi * x / 1.5)) * shape(x, y)

    return ripple


def _gas_source(surface: ManufacturedSurface, h: Field, p: Field, number: float) -> Field:
    return surface.source(lambda x, y: p(x, y) * h(x, y) ** 3, p, lambda x, y: number * p(x, y) * h(x, y))


def _liquid_source(surface: ManufacturedSurface, h: Field, p: Field) -> Field:
    k = surface.field(exact.mobility)
    return surface.source(lambda x, y: k(x, y) * h(x, y) ** 3, p, lambda x, y: SLIDING * h(x, y))


def _moved(base: Field, change: Field, amount: complex) -> Field:
    return lambda x, y: base(x, y) + amount * change(x, y)


def _liquid(surface: ManufacturedSurface, cells: int, perturbed: bool) -> float:
    grid, (h, p, motion), ripple = surface.grid(cells), _fields(surface), _ripple(surface)
    at = grid.x, grid.y
    state = LiquidFilm(grid, grid.edges(*surface.held)).solve(
        h(*at),
        speed=SLIDING,
        mobility=surface.field(exact.mobility)(*at),
        held_pressure=p(*at),
        gap_rate=motion(*at),
        source=_liquid_source(surface, h, p)(*at) + motion(*at),
    )
    if not perturbed:
        return _norm(grid, state.pressure - p(*at))
    ahead, behind = (
        _liquid_source(surface, _moved(h, motion, e), _moved(p, ripple, e))(*at) for e in (1e-3, -1e-3)
    )
    response = state.perturb([motion(*at)], [(behind - ahead) / 2e-3]).sum(axis=0)
    return _norm(grid, response - ripple(*at))


def _gas(surface: ManufacturedSurface, cells: int, number: float) -> float:
    grid, (h, p, _) = surface.grid(cells), _fields(surface)
    at, held = (grid.x, grid.y), grid.edges(*surface.held)
    film = GasFilm(grid, held, bearing_number=number)
    state = film.solve(h(*at), np.where(held, p(*at), 1.5), source=_gas_source(surface, h, p, number)(*at))
    return _norm(grid, state.pressure - p(*at))


def _gas_perturbed(surface: ManufacturedSurface, cells: int) -> float:
    grid, (h, p, motion), ripple = surface.grid(cells), _fields(surface), _ripple(surface)
    at = grid.x, grid.y
    film = GasFilm(grid, grid.edges(*surface.held), bearing_number=SLIDING, squeeze_number=SQUEEZE)
    state = film.solve(h(*at), p(*at), source=_gas_source(surface, h, p, SLIDING)(*at))
    ahead, behind = (
        _gas_source(surface, _moved(h, motion, e), _moved(p, ripple, e), SLIDING)(*at) for e in (1e-3, -1e-3)
    )
    source = (ahead - behind) / 2e-3 + 1j * FREQUENCY * SQUEEZE * (
        p(*at) * motion(*at) + h(*at) * ripple(*at)
    )
    return _norm(grid, state.perturb([motion(*at)], 1j * FREQUENCY, [source])[0] - ripple(*at))


def _gas_marching(surface: ManufacturedSurface, cells: int) -> float:
    grid, (h, p, motion), ripple = surface.grid(cells), _fields(surface), _ripple(surface)
    at = grid.x, grid.y
    # The steady terms are a polynomial of degree five in the swing, so six samples give them at every time.
    swings = np.linspace(0, 1, 6)
    samples = [_gas_source(surface, _moved(h, motion, e), _moved(p, ripple, e), SLIDING)(*at) for e in swings]
    powers = np.linalg.solve(np.vander(swings), np.reshape(samples, (6, -1))).reshape(6, *grid.shape)
    gap, pressure, d_gap, d_pressure = h(*at), p(*at), motion(*at), ripple(*at)

    def source(time: float) -> Array:
        swing = np.sin(2 * time)
        stored = d_pressure * (gap + swing * d_gap) + d_gap * (pressure + swing * d_pressure)
        return (
            np.tensordot(swing ** np.arange(5, -1, -1), powers, 1) + SQUEEZE * 2 * np.cos(2 * time) * stored
        )

    film = GasFilm(grid, grid.edges(*surface.held), bearing_number=SLIDING, squeeze_number=SQUEEZE)
    times = 0.6 * np.expm1(np.linspace(0, 1, cells + 1)) / np.expm1(1)
    *_, state = march(film, lambda time: gap + np.sin(2 * time) * d_gap, times, pressure, source)
    return _norm(grid, state.pressure - pressure - np.sin(1.2) * d_pressure)


@SUITE.case("Liquid", "manufactured", any_solver=False)
def liquid(checker: Checker) -> None:
    r"""With sliding, squeezing, and a viscosity that varies over the film:

    $$\nabla \cdot (k h^3 \nabla p) = \frac{\partial (V h)}{\partial x} + \frac{\partial h}{\partial t} - s$$

    A liquid stores nothing, so this is also each instant of a moving film.
    """
    _orders(checker, "liquid", functools.partial(_liquid, perturbed=False))


@SUITE.case("Liquid, perturbed", "manufactured", any_solver=False)
def liquid_perturbed(checker: Checker) -> None:
    """The response to a small change of the gap and of its rate, which gives stiffness and damping."""
    _orders(checker, "liquid-perturbed", functools.partial(_liquid, perturbed=True))


@SUITE.case("Gas, steady", "manufactured", any_solver=False)
def gas_steady(checker: Checker) -> None:
    r"""At a bearing number $\Lambda$ of 2, from a uniform first guess:

    $$\nabla \cdot (p h^3 \nabla p) = \Lambda \frac{\partial (p h)}{\partial x}
    + \sigma \frac{\partial (p h)}{\partial t} - s$$
    """
    _orders(checker, "gas-steady", functools.partial(_gas, number=SLIDING))


@SUITE.case("Gas, at a very high bearing number", "manufactured", any_solver=False)
def gas_fast(checker: Checker) -> None:
    r"""At $\Lambda = 10^5$ the drag outweighs diffusion in every cell. Plain upwinding would be first order
    here, and central differences would wiggle. Only films with an inlet have a limit to tend to.
    """
    for label in ("planar", "spherical"):
        errors = [_gas(SURFACES[label], count, 1e5) for count in (32, 64)]
        checker.compare(f"{label}, order", observed_orders([2, 1], errors)[0], 2, SECOND_ORDER, drift=1e-3)


@SUITE.case("Gas, perturbed at a frequency", "manufactured", any_solver=False)
def gas_perturbed(checker: Checker) -> None:
    """The complex response of a sliding film to a small harmonic change of its gap."""
    _orders(checker, "gas-perturbed", _gas_perturbed)


@SUITE.case("Gas, marching in time", "manufactured", any_solver=False)
def gas_marching(checker: Checker) -> None:
    """A large swing of gap and pressure, on uneven time steps that are refined with the grid."""
    _orders(checker, "gas-marching", _gas_marching, (6, 12, 24))
