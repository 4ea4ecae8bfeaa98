"""The bearing against the limits in which its film has a simpler solution."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from tribo.cases.spherical_pad.designs import BASE, HALF_PERCENT, solve
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance
from tribo.solvers.film.grid import Array, Grid
from tribo.solvers.film.liquid import LiquidFilm
from tribo.solvers.spherical_pad.pad import GasPad, GasPadShape
from tribo.solvers.spherical_pad.tilt import balance

SUITE = Suite(
    "spherical-pad-limits",
    model="spherical-pad",
    title="Tilting pads: limiting cases",
    text="""The paper has no table, so these limits stand in for one. Unless a case says otherwise, the
bearing has four 80° pads from 45° to 90°, pivots at 0.65, a preload of 0.5, and eccentricities of 0.3
and 0.2.""",
)
ARC, BAND = BASE["pad_arc"], (BASE["meridian_start"], BASE["meridian_end"])
APPROACHES = 0.8, 0.5, 0.2  # the pad under the load, the two at its sides, and the one opposite
COUNT = Tolerance("A count.", absolute=0)
Pressure = Callable[[Grid, Array], Array]


def _patch(pivot: float, band: tuple[float, float], cells: tuple[int, int]) -> Grid:
    along = np.linspace(-pivot * ARC, (1 - pivot) * ARC, cells[0] + 1)
    return Grid(along, np.linspace(*band, cells[1] + 1), "spherical")


def _forces(grid: Grid, gauge: Pressure, approach: float, wedge: float, axial: float) -> Array:
    """A pad's radial force, moment and axial force, for a simpler law of pressure."""
    normal = np.sin(grid.y) * np.cos(grid.x), np.sin(grid.y) * np.sin(grid.x), np.cos(grid.y)
    pressure = gauge(grid, 1 - approach * normal[0] - wedge * normal[1] - axial * normal[2])
    return np.array([grid.integrate(pressure * part) for part in normal])


def _loads(grid: Grid, gauge: Pressure, axial: float) -> tuple[float, float]:
    """The bearing's radial and axial loads, with each pad at a root of its moment."""
    pads = []
    for approach in APPROACHES:
        lever, gap = np.sin(grid.y) * np.sin(grid.x), 1 - approach * np.sin(grid.y) * np.cos(grid.x)
        steepest = 0.85 / (lever / (gap - axial * np.cos(grid.y))).max()
        wedge = brentq(
            lambda trial, approach=approach: _forces(grid, gauge, approach, trial, axial)[1],
            0,
            steepest,
            xtol=1e-7,
        )
        pads.append(_forces(grid, gauge, approach, wedge, axial))
    return pads[0][0] - pads[2][0], pads[0][2] + 2 * pads[1][2] + pads[2][2]


def _equator(pivot: float) -> Grid:
    return Grid(_patch(pivot, BAND, (2000, 1)).along, np.array([math.pi / 2]), "spherical")


def _short_bearing(grid: Grid, gap: Array) -> Array:
    return -np.gradient(gap, grid.along, axis=0, edge_order=2) / (12 * gap**3)


def _liquid(grid: Grid) -> Pressure:
    film = LiquidFilm(grid, grid.edges("start", "end", "low", "high"))
    return lambda _, gap: film.solve(gap, speed=1.0).pressure


@SUITE.case("A narrow band at the equator", "exact", any_solver=True)
def narrow(checker: Checker) -> None:
    r"""A band of width $w$ carries $-\Lambda w^3 H' / 12 H^3$ for each radian of arc: the short bearing.
    Its ends add terms in $w$ and $w^2$, so bands of 3°, 2° and 1° are extrapolated to none.
    """
    expected, _ = _loads(_equator(0.6), _short_bearing, 0)
    scaled = []
    for width in map(math.radians, (3, 2, 1)):
        band = {"meridian_start": (math.pi - width) / 2, "meridian_end": (math.pi + width) / 2}
        run = solve(checker, **band, pivot_offset=0.6, axial_eccentricity=0.0, bearing_number=1.0)
        scaled.append(run["radial_load"] / width**3)
    checker.compare("radial load over the width cubed", np.dot([1, -3, 3], scaled), expected, HALF_PERCENT)


@SUITE.case("A small bearing number", "property", any_solver=True, origin="self")
def incompressible(checker: Checker) -> None:
    r"""As $\Lambda$ falls the gas acts as a liquid that does not cavitate, and the loads over $\Lambda$
    tend to a limit. The limit comes from the core's liquid equation on two uniform grids, extrapolated.
    """
    grids = (_patch(0.65, BAND, cells) for cells in ((40, 20), (80, 40)))
    found = [np.array(_loads(grid, _liquid(grid), 0.2)) for grid in grids]
    run = solve(checker, bearing_number=0.001)
    for name, limit in zip(("radial_load", "axial_load"), (4 * found[1] - found[0]) / 3, strict=True):
        checker.compare(f"{name} over the bearing number", run[name] / 0.001, limit, HALF_PERCENT)


@SUITE.case("A large bearing number", "exact", any_solver=True)
def trapped(checker: Checker) -> None:
    r"""As $\Lambda$ grows no gas has time to leak, so $P H$ keeps its value at the leading edge. The
    side layers thin as $\Lambda^{-1/2}$, so results at 2500 and 10 000 are extrapolated in that.
    """
    limits = _loads(_patch(0.65, BAND, (400, 100)), lambda _, gap: gap[:1] / gap - 1, 0.2)
    slower, faster = (solve(checker, bearing_number=number, refinement=0.5) for number in (2500.0, 10_000.0))
    for name, limit in zip(("radial_load", "axial_load"), limits, strict=True):
        checker.compare(name, 2 * faster[name] - slower[name], limit, HALF_PERCENT)


@SUITE.case("No wiggles in a thin film", "property", any_solver=False)
def smooth(checker: Checker) -> None:
    r"""The pad's least film is under a tenth of the clearance. On the default grid and on the paper's, the
    pressure along every circle must have one crest. At $\Lambda = 500$, $P H$ must be level along the pad's
    middle, up to the last hundredth of the arc.
    """
    series = []
    for number in (0.01, 1, 10, 100, 500):
        for name, graded in (("paper's", False), ("default", True)):
            pad = balance(GasPad(GasPadShape(ARC, 0.65, *BAND), number, graded=graded), 0.89, 0.2)
            assert pad
            rises = np.diff(pad.state.pressure[:, 1:-1], axis=0) > 0
            crests = (rises[:-1] & ~rises[1:]).sum(axis=0).max()
            checker.compare(f"crests at {number}, {name} grid", crests, 1, COUNT, kind="integer")
        assert pad
        checker.bound(f"least film at {number}", pad.least_film, "below", 0.1, "The case must be a hard one.")
        grid = pad.pad.grid
        share, held = (
            (grid.along - grid.along[0]) / ARC,
            (pad.state.pressure * pad.state.gap)[:, grid.shape[1] // 2],
        )
        series.append(Series(share, held / held[0], f"Λ = {number}"))
    level = held[share < 0.99] / held[0]
    checker.bound("variation of PH at 500", np.ptp(level), "below", 0.01, "Leakage is of the order of 1/Λ.")
    panel = Panel(
        Axis("Distance from the leading edge / arc"), Axis("PH / its value at the inlet"), tuple(series)
    )
    checker.figure(
        Figure("trapped-gas", "The gas held in the film, along the pad's middle.", (panel,), columns=1)
    )


@SUITE.case("Pads and loads with no steady state", "property", any_solver=True)
def refusals(checker: Checker) -> None:
    """A pad whose film is thickest at a central pivot is sucked in at its leading edge. For a narrow band,
    the short-bearing law shows which pads' moments never change sign; the solver must count those.
    """
    grid, rootless = _equator(0.5), 0
    for approach in (0.5, 0.1, 0.1, -0.3):
        wedges = np.linspace(-0.9, 0.9, 21) * (1 - approach * math.cos(ARC / 2)) / math.sin(ARC / 2)
        rootless += min(_forces(grid, _short_bearing, approach, wedge, 0)[1] for wedge in wedges) > 0
    band = {"meridian_start": math.radians(88), "meridian_end": math.radians(92), "axial_eccentricity": 0.0}
    run = solve(checker, **band, pivot_offset=0.5, preload=0.1, eccentricity=0.4, bearing_number=1.0)
    checker.expect("unloaded pads", run, "unloaded_pads", rootless, COUNT, evidence="exact")
    checker.refuses(
        "contact", solve(checker, eccentricity=0.6), "The journal is inside a pad.", saying="touches"
    )
    heavy = solve(checker, eccentricity=None, applied_radial_load=100.0)
    checker.refuses(
        "overload", heavy, "No film of a hundredth of the clearance carries this.", saying="cannot carry"
    )
