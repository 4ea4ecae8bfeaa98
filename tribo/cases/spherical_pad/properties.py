"""Symmetry, the coefficients against two other methods, and grid convergence."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from tribo.cases.spherical_pad.designs import BASE, HALF_PERCENT, SYMMETRY, solve
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Discrepancy, Suite, Tolerance
from tribo.model import Column, Table
from tribo.numerics.convergence import study
from tribo.solvers.film.grid import Array
from tribo.solvers.film.marching import backward_difference
from tribo.solvers.spherical_pad.bearing import GasPadSeat, SolvedGasBearing
from tribo.solvers.spherical_pad.pad import GasPad, GasPadShape
from tribo.solvers.spherical_pad.tilt import BalancedGasPad, balance

SUITE = Suite(
    "spherical-pad-properties",
    model="spherical-pad",
    title="Tilting pads: properties and convergence",
    text="""Unless a case says otherwise, the bearing has four 80° pads from 45° to 90°, pivots at 0.65,
a preload of 0.5, a bearing number of 10, and eccentricities of 0.3 and 0.2.""",
)
OBLIQUE = math.radians(20)
NOT_ASYMPTOTIC = Discrepancy(
    1.404,
    0.01,
    "On the paper's uniform grid the damping is 3 % low, and is not yet in the asymptotic range. "
    "The default grid's value is checked against the spectral solution.",
)


@SUITE.case("Symmetry", "property", any_solver=True)
def symmetry(checker: Checker) -> None:
    """Turning the load by one pitch changes nothing. A centred bearing is as stiff one way as another.
    A mirrored pair of bands has no thrust when centred, and is one band plus its image when not.
    """
    first, turned = (solve(checker, load_angle=OBLIQUE + turn, pad_inertia=0.02) for turn in (0, math.pi / 2))
    for name in ("radial_load", "axial_load", "attitude_angle", "kxx", "kxy", "cyx"):
        checker.compare(f"{name}, one pitch on", turned[name], first[name], SYMMETRY, at=[first, turned])
    for pads in (3, 5, 7):
        centred = solve(
            checker, pads=pads, pad_arc=math.radians(324 / pads), eccentricity=0.0, load_angle=OBLIQUE
        )
        checker.compare(
            f"{pads} pads centred, kxx over kyy", centred["kxx"] / centred["kyy"], 1, SYMMETRY, at=centred
        )
        checker.compare(
            f"{pads} pads centred, radial load",
            centred["radial_load"],
            0,
            SYMMETRY,
            at=centred,
            apart="symmetry",
        )
    level = solve(checker, mirrored=True, axial_eccentricity=0.0)
    checker.compare(
        "mirrored and level, axial load", level["axial_load"], 0, SYMMETRY, at=level, apart="symmetry"
    )
    pair, near, far = solve(checker, mirrored=True), solve(checker), solve(checker, axial_eccentricity=-0.2)
    checker.compare(
        "mirrored, axial load", pair["axial_load"], near["axial_load"] - far["axial_load"], SYMMETRY, at=pair
    )


@SUITE.case("Massless pads have no cross-coupling", "property", any_solver=True)
def cross_coupling(checker: Checker) -> None:
    """A pad without inertia pushes only through its pivot. With the pads set evenly about the load, the
    cross terms then vanish, which is why tilting pads do not whirl. Inertia must bring them back.
    """
    for pads, direction in ((3, "on-pad"), (4, "between-pads"), (5, "between-pads")):
        run = solve(checker, pads=pads, pad_arc=math.radians(324 / pads), load_direction=direction)
        for name in ("kxy", "kyx", "cxy", "cyx"):
            checker.compare(f"{pads} pads, {name}", run[name], 0, SYMMETRY, at=run, apart="symmetry")
    heavy = solve(checker, load_angle=OBLIQUE, pad_inertia=0.02)
    skew = abs(heavy["kxy"] - heavy["kyx"])
    checker.bound(
        "with inertia, kxy less kyx", skew, "above", 1e-3, "Far above the iteration's error.", at=heavy
    )


def _load(checker: Checker, position: Array, design: dict[str, Any]) -> Array:
    """The load at any (x, y, z), in the frame in which the unmoved journal lies along −y."""
    turn = math.atan2(position[0], -position[1])
    place = {"eccentricity": math.hypot(*position[:2]), "axial_eccentricity": float(position[2])}
    run = solve(checker, **design, **place, load_angle=OBLIQUE + turn)
    angle = turn - run["attitude_angle"]
    return np.array(
        [run["radial_load"] * math.sin(angle), -run["radial_load"] * math.cos(angle), run["axial_load"]]
    )


@SUITE.case("Stiffness against differences of the static load", "property", any_solver=True, origin="self")
def differences(checker: Checker) -> None:
    """At a whirl ratio of 0.001 the nine stiffnesses must be the slopes of the static load, with every pad
    finding its tilt again. The journal is 20° from a pivot, and moves 0.001 of the clearance each way.
    """
    for number, refinement in ((0.01, 1.0), (10.0, 1.0), (500.0, 0.5)):
        design = {"bearing_number": number, "whirl_ratio": 1e-3, "refinement": refinement}
        run, centre = solve(checker, **design, load_angle=OBLIQUE), np.array([0, -0.3, 0.2])
        ends = [
            [_load(checker, centre + sign * step, design) for step in 1e-3 * np.eye(3)] for sign in (1, -1)
        ]
        slopes = (np.array(ends[0]) - np.array(ends[1])).T / 2e-3
        for (i, j), slope in np.ndenumerate(slopes):
            name = f"k{'xyz'[i]}{'xyz'[j]}"
            checker.compare(f"{name} at {number:g}", run[name], slope, HALF_PERCENT, at=run)


def _marched(
    rest: BalancedGasPad, whirl: float, inertia: float, axis: int, steps: int = 160, cycles: int = 4
) -> Array:
    """The pad's complex force over the journal's motion along one axis, in a simulation's last cycle."""
    pad, size, step = rest.pad, 1e-4, 2 * math.pi / (whirl * steps)
    pressure, tilt = rest.state.pressure, 0.0
    held, tilts, spins = [pressure * rest.state.gap] * 2, [np.zeros(())] * 2, [np.zeros(())] * 2
    total = np.zeros(3, dtype=complex)
    for index in range(1, steps * cycles + 1):
        offset = np.array(rest.offset) + size * math.sin(whirl * step * index) * np.eye(3)[axis]
        (rate, history), (_, turned), (_, spun) = (
            backward_difference(step, v[1], step, v[0]) for v in (held, tilts, spins)
        )
        # One Newton step on the film and the pad's equation of motion, I δ'' = −moment, is exact to size².
        state = pad.film.linearise(
            pad.gap((offset[0], offset[1] + tilt, offset[2])), pressure, rate=rate, history=history
        )
        pressure, response = pressure + state.correction(), state.perturb(-pad.normals[1:2])[0]
        unbalanced = inertia * (rate * (rate * tilt - turned) - spun) + pad.force(pressure - 1)[1]
        change = float(-unbalanced / (inertia * rate**2 + pad.force(response)[1]))
        pressure, tilt = pressure + change * response, tilt + change
        held = [held[1], pressure * pad.gap((offset[0], offset[1] + tilt, offset[2]))]
        tilts, spins = [tilts[1], np.array(tilt)], [spins[1], rate * tilt - turned]
        if index > steps * (cycles - 1):
            total += (pad.force(pressure - 1) - rest.force) * np.exp(-1j * whirl * step * index)
    return total * 2j / (steps * size)


@SUITE.case("Impedance against time marching", "property", any_solver=False, origin="self")
def marching(checker: Checker) -> None:
    """The journal shakes by 0.0001 of the clearance at half its speed. One pad's nonlinear film, and its tilt
    with an inertia of 0.05, are marched in time. The force must match the condensed impedance.
    """
    shape = GasPadShape(BASE["pad_arc"], 0.65, BASE["meridian_start"], BASE["meridian_end"])
    rest = balance(GasPad(shape, 10.0, refinement=0.4), 0.7, 0.2)
    assert rest
    impedance, _ = SolvedGasBearing(np.zeros(3), (GasPadSeat(0.0, 1, rest),)).impedance(0.5, 0.05)
    for j, motion in enumerate("ξηz"):
        forces = _marched(rest, 0.5, 0.05, j)
        for i, force in enumerate("ξηz"):
            miss = abs(impedance[i, j] / forces[i] - 1)
            checker.bound(
                f"{force} force for {motion} motion", miss, "below", 0.005, HALF_PERCENT.reason, drift=1e-5
            )


@SUITE.case("Grid convergence from the paper's 40 × 12", "property", any_solver=False, origin="self")
def grids(checker: Checker) -> None:
    """The paper's uniform grid is refined twice and four times. Its results must converge at second order, to
    what the default graded grid gives. The table shows how far the paper's own grid is from that limit.
    """
    levels, default = (1.0, 2.0, 4.0), solve(checker)
    runs = [solve(checker, grid="uniform", refinement=level) for level in levels]
    near_two = Tolerance("The coarsest grid has only a cell or two in the layer at the exit.", absolute=0.3)
    series = []
    for name in ("radial_load", "axial_load", "min_film_thickness", "kyy", "cyy"):
        found = study([1 / level for level in levels], [run[name] for run in runs], 2)
        known = NOT_ASYMPTOTIC if name == "cyy" else None
        limit = math.nan if found.extrapolated is None else found.extrapolated
        checker.compare(
            f"order of {name}", found.order or math.nan, 2, near_two, at=runs, drift=1e-3, discrepancy=known
        )
        checker.compare(f"default grid's {name}", default[name], limit, HALF_PERCENT, at=default)
        errors = [100 * abs(run[name] / limit - 1) for run in runs]
        series.append(Series([40 * level for level in levels], errors, name, "line-points"))
    columns = [Column(f"{curve.label}, %", "number", curve.y) for curve in series]
    checker.table(
        Table(
            "errors", "Error of the uniform grid", (Column("cells along", "integer", series[0].x), *columns)
        )
    )
    panel = Panel(Axis("Cells along a pad", log=True), Axis("Error, %", log=True), tuple(series))
    checker.figure(
        Figure("grids", "The uniform grid's distance from the extrapolated value.", (panel,), columns=1)
    )
