"""Conservation, cavitation and steep gas films, against closed forms and shooting."""

from __future__ import annotations

import math

import numpy as np
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from tribo.cases.film import exact
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance
from tribo.solvers.film.gas import GasFilm
from tribo.solvers.film.grid import Grid, stretched
from tribo.solvers.film.liquid import LiquidFilm
from tribo.solvers.film.shear import friction_torque

SUITE = Suite(
    "film-balances",
    model="film",
    title="Film core: balances and closed forms",
    text="What manufactured solutions cannot show: conservation, a free boundary, and thin boundary layers.",
)
CLOSES = Tolerance("A conservative scheme closes to rounding and Newton's tolerance.", relative=1e-8)
FINE = Tolerance("The error of a second-order scheme on these grids.", relative=1e-3)


@SUITE.case("Mass balance", "property", any_solver=False)
def mass(checker: Checker) -> None:
    """A sliding film is squeezed. What leaves by its held edges must equal what its gap loses."""
    for label, surface in exact.SURFACES.items():
        grid = surface.grid(12)
        held = grid.edges(*surface.held)
        gap, change = (surface.field(field)(grid.x, grid.y) for field in (exact.gap, exact.motion))
        liquid = LiquidFilm(grid, held).solve(gap, speed=2.0, gap_rate=-change)
        checker.compare(f"{label}, liquid", liquid.outflow()[held].sum(), (grid.area * change).sum(), CLOSES)
        gas = GasFilm(grid, held, bearing_number=20).solve(gap - change, rate=5.0, history=5 * gap)
        lost = 5 * (grid.area * (gap - gas.pressure * gas.gap)).sum()
        checker.compare(f"{label}, gas", gas.outflow()[held].sum(), lost, CLOSES)


@SUITE.case("Energy balance", "property", any_solver=False)
def energy(checker: Checker) -> None:
    r"""The work of the sliding surface equals the heat made in the film,
    $\int (\mu U^2 / h + h^3 |\nabla p|^2 / 12 \mu) \, dA$, when every edge is at the same pressure.
    """
    for label, surface in exact.SURFACES.items():
        grid = surface.grid(12)
        gap = surface.field(exact.gap)(grid.x, grid.y) ** 3
        state = LiquidFilm(grid, grid.edges(*surface.held)).solve(gap, speed=0.5, mobility=1 / 12)
        pushed = friction_torque(grid, gap, state.pressure, couette=0.0)
        heat = (state.pressure_flow() ** 2 / state.conductance).sum()
        checker.compare(f"{label}, the pressure's share", pushed, heat, CLOSES)


@SUITE.case("Cavitation in a long journal bearing", "exact", any_solver=False)
def cavitation(checker: Checker) -> None:
    r"""With $h = 1 + \varepsilon \cos \theta$, the gradient is $6 (h - h_*) / h^3$. Reynolds' condition puts
    $h_*$ where the pressure returns to zero, which takes one quadrature and one root. The film has 360 cells.
    """
    grid = Grid(np.linspace(0, 2 * math.pi, 361), np.zeros(1), "cylindrical")
    film = LiquidFilm(grid, grid.edges("start", "end"))
    series = []
    for colour, ratio in enumerate((0.3, 0.6, 0.9)):
        rupture = brentq(lambda end, e=ratio: _long_bearing(e, end, end), math.pi + 1e-3, 1.9 * math.pi)
        state = film.solve(1 + ratio * np.cos(grid.x), speed=6.0, cavitation=0.0)
        peak = _long_bearing(ratio, rupture, 2 * math.pi - rupture)
        checker.compare(f"peak pressure at {ratio}", state.pressure.max(), peak, FINE)
        checker.compare(f"flow at {ratio}", state.flows()[0][0, 0], 6 * (1 + ratio * math.cos(rupture)), FINE)
        edge = grid.along[state.cavitated[:, 0]][0]
        one_cell = Tolerance("One cell.", absolute=math.pi / 180)
        checker.compare(f"rupture at {ratio}", edge, rupture, one_cell, kind="angle")
        angles = np.linspace(0, rupture, 25)
        series += [
            Series(grid.along, state.pressure[:, 0], f"ε = {ratio}", colour=colour),
            Series(angles, [_long_bearing(ratio, rupture, a) for a in angles], "", "circles", colour),
        ]
    panel = Panel(Axis("Angle from the thickest film", "angle"), Axis("p c² / (μ ω R²)"), tuple(series))
    checker.figure(Figure("long-bearing", "The core's pressure, and the exact one as circles.", (panel,), 1))


def _long_bearing(ratio: float, rupture: float, angle: float) -> float:
    def gradient(theta: float) -> float:
        return 6 * ratio * (math.cos(theta) - math.cos(rupture)) / (1 + ratio * math.cos(theta)) ** 3

    return quad(gradient, 0, angle, epsabs=1e-9)[0]


@SUITE.case("A gas slider, from slow to fast", "independent", any_solver=False)
def slider(checker: Checker) -> None:
    r"""A plane slider with $h = 2 - x$ carries a constant flow $m$, so $p' = \Lambda (p h - m) / (p h^3)$.
    Our own separate calculation integrates that upstream from the exit, to a tolerance of $10^{-9}$, and
    finds $m$ by shooting.

    The true pressure rises once and falls once. So must the core's, even on 20 even cells that are
    far wider than the layer at the exit.
    """
    fine, coarse = (
        Grid(nodes, np.zeros(1)) for nodes in (stretched(0, 1, 200, 1, 0.01), np.linspace(0, 1, 21))
    )
    series = []
    for colour, number in enumerate((1, 20, 500, 10_000)):
        flow = brentq(lambda trial, number=number: _upstream(number, trial)[0] - 1, 1.2, 2.1, xtol=1e-9)
        resolved, rough = (
            GasFilm(grid, grid.edges("start", "end"), bearing_number=number).solve(2 - grid.x)
            for grid in (fine, coarse)
        )
        checker.compare(
            f"load at {number}", fine.integrate(resolved.pressure - 1), _upstream(number, flow)[1], FINE
        )
        checker.compare(f"flow at {number}", resolved.flows()[0][0, 0] / number, flow, FINE)
        turns = int(np.count_nonzero(np.diff(np.sign(np.diff(rough.pressure[:, 0])))))
        checker.compare(
            f"turning points at {number}", turns, 1, Tolerance("A count.", absolute=0), kind="integer"
        )
        series += [
            Series(fine.along, resolved.pressure[:, 0], f"Λ = {number}", colour=colour),
            Series(coarse.along, rough.pressure[:, 0], "", "circles", colour),
        ]
    panel = Panel(Axis("Distance from the inlet"), Axis("Pressure / ambient"), tuple(series))
    checker.figure(Figure("slider", "200 graded cells, and 20 even ones as circles.", (panel,), 1))


def _upstream(number: float, flow: float) -> tuple[float, float]:
    """The pressure at the inlet, and the load."""

    def slopes(x: float, state: list[float]) -> list[float]:
        return [number * (state[0] * (2 - x) - flow) / (state[0] * (2 - x) ** 3), 1 - state[0]]

    end = solve_ivp(slopes, (1, 0), [1, 0], method="LSODA", rtol=1e-9, atol=1e-11).y[:, -1]
    return float(end[0]), float(end[1])
