"""Cavities that conserve mass, where they have a closed form."""

from __future__ import annotations

import math

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance
from tribo.solvers.film.cavity import conserve
from tribo.solvers.film.grid import Grid
from tribo.solvers.film.liquid import LiquidFilm

SUITE = Suite(
    "journal-cavity",
    model="journal",
    title="Journal bearing: cavities in closed form",
    text="""
With no side flow, the same oil passes every section, and the places where the film ruptures and forms again
follow from that. Reynolds' condition, which makes oil in the cavity, gives other answers.
""",
)
RESOLVED = Tolerance(
    "The closed form is exact. A front is placed to a cell, and this is two in 400.", relative=0.005
)


@SUITE.case("A pocket in a parallel slider", "exact", any_solver=False)
def pocket(checker: Checker) -> None:
    r"""The film that every bore shares, on its own. The flow is $q = h - h^3 p'$. Lands of gap 1 and lengths
    $a$ and $c$ enclose a pocket of gap $d$; both ends are at $p_a$ above the cavity. The film ruptures as it
    enters the pocket, so $q = 1 + p_a/a$, and the cavity is $q/d$ full. The peak, at the pocket's end, is
    $p_a (1 + c/a)$, and the film forms again $p_\text{max} d^3 / (d - q)$ before it.
    """
    inlet, outlet, cells = 0.2, 0.4, 400
    x = np.linspace(0, 1, cells + 1)
    grid = Grid(x, np.zeros(1))
    film, middle, series = LiquidFilm(grid, grid.edges("start", "end")), (x[1:] + x[:-1]) / 2, []
    for colour, (depth, ambient) in enumerate(((2.0, 0.005), (1.5, 0.015))):
        flow, top = 1 + ambient / inlet, ambient * (1 + outlet / inlet)
        filled = 1 - outlet - top * depth**3 / (depth - flow)
        corners = [0, inlet, filled, 1 - outlet, 1], [ambient, 0, 0, top, ambient]
        gap, net = np.where((middle > inlet) & (middle < 1 - outlet), depth, 1.0), film.network
        state = conserve(film, net.opening * gap**3, net.sweep * gap, net.sweep, held_pressure=ambient)
        pressure, name = state.pressure[:, 0], f"gap {depth:g}"
        checker.compare(f"peak, {name}", pressure.max(), top, RESOLVED)
        load = np.trapezoid(corners[1], corners[0])
        checker.compare(f"load, {name}", float(np.trapezoid(pressure, x)), load, RESOLVED)
        checker.compare(f"void, {name}", state.void[:, 0].max(), depth - flow, RESOLVED)
        cell = Tolerance("One cell.", absolute=1 / cells)
        checker.compare(f"reformation, {name}", x[state.cavitated[:, 0]].max(), filled, cell)
        series += [
            Series(*corners, f"Gap {depth:g}", colour=colour),
            Series(x[::10], pressure[::10], "", "circles", colour),
        ]
    panel = Panel(Axis("Along the slider"), Axis("Pressure above the cavity's"), tuple(series))
    checker.figure(Figure("pocket", "The closed form (lines), and every tenth node.", (panel,), columns=1))


def _rise(angle: float, e: float, passing: float) -> float:
    """An integral of (h - passing) / h³, with h = 1 + e cos(angle), by Sommerfeld's substitution."""
    root = math.sqrt(1 - e * e)
    turn = angle - 2 * math.atan2(e * math.sin(angle), 1 + root + e * math.cos(angle))
    third = (1 + e * e / 2) * turn - 2 * e * math.sin(turn) + e * e * math.sin(2 * turn) / 4
    return (turn - e * math.sin(turn)) / root**3 - passing * third / root**5


def _long(e: float, centre: float, arc: float, supply: float) -> dict[str, float]:
    """A long bearing with one groove, in units of the clearance and of 6 mu omega (R/C)²."""
    start, end = centre + arc / 2, centre - arc / 2 + 2 * math.pi

    def gap(angle: float) -> float:
        return 1 + e * math.cos(angle)

    def pressure(angle: float, groove: float, rupture: float) -> float:
        return supply + _rise(angle, e, gap(rupture)) - _rise(groove, e, gap(rupture))

    rupture = brentq(lambda angle: pressure(angle, start, angle), math.pi, 1.6 * math.pi)
    formed = brentq(pressure, rupture, end, args=(end, rupture))
    force = supply * 2 * math.sin(arc / 2) * complex(math.cos(centre), math.sin(centre))
    drag = quad(lambda angle: gap(rupture) / gap(angle) ** 2, rupture, formed)[0]
    for low, high, groove in ((start, rupture, start), (formed, end, end)):
        angles = np.linspace(low, high, 801)
        force += np.trapezoid([pressure(t, groove, rupture) for t in angles] * np.exp(1j * angles), angles)
        drag += quad(lambda angle: (4 - 3 * gap(rupture) / gap(angle)) / gap(angle), low, high)[0]
    return {
        "load": abs(force),
        "attitude": math.pi - math.atan2(force.imag, force.real),
        "peak": pressure(2 * math.pi - rupture, start, rupture),
        "drag": drag,
        "rupture": rupture,
        "formed": formed - 2 * math.pi,
    }


@SUITE.case("A long bearing fed under pressure", "exact", any_solver=True)
def long_bearing(checker: Checker) -> None:
    r"""Wherever the film is full, $dp/d\theta = 6\mu\omega R^2 (h - h^*)/h^3$, which Sommerfeld integrated.
    $h^*$ is the gap at the rupture. The cavity is $h^*/h$ full, and the film forms again just in time for its
    pressure to rise to the groove's.
    """
    viscosity, speed, radius, clearance, length, arc = 0.02, 300.0, 0.05, 1e-4, 0.1, math.radians(20)
    unit = 6 * viscosity * speed * (radius / clearance) ** 2
    edge = Tolerance("A cavity's edge is known to about a cell.", absolute=math.radians(3))
    for e, degrees, supply in ((0.4, 0, 0.1), (0.7, -50, 0.05), (0.6, 40, 0.3)):
        exact = _long(e, math.radians(degrees), arc, supply)
        run = checker.solve(
            cavitation="mass-conserving",
            infinitely_long=True,
            viscosity=viscosity,
            speed=speed,
            radius=radius,
            length=length,
            radial_clearance=clearance,
            load=exact["load"] * unit * radius * length,
            grooves=1,
            groove_arc=arc,
            groove_angle=math.radians(degrees) + math.pi + exact["attitude"],
            supply_pressure=supply * unit,
        )
        power = exact["drag"] * viscosity * (speed * radius) ** 2 * radius * length / clearance
        for output, wanted, tolerance in (
            ("min_film_thickness", clearance * (1 - e), RESOLVED),
            ("attitude_angle", exact["attitude"], RESOLVED),
            ("max_pressure", exact["peak"] * unit, RESOLVED),
            ("power_loss", power, RESOLVED),
            ("rupture_angle", exact["rupture"], edge),
            ("reformation_angle", exact["formed"], edge),
        ):
            checker.expect(f"{output}, eccentricity {e}", run, output, wanted, tolerance)
