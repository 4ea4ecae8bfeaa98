"""The Reynolds method's own error: its order, its size at the default grid, and its mass balance."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance

SUITE = Suite("journal-convergence", model="journal", title="Journal bearing: convergence and mass balance")
BEARING: dict[str, Any] = {"viscosity": 0.02, "speed": 300.0, "radius": 0.05, "radial_clearance": 1e-4}
CASES: dict[str, dict[str, Any]] = {
    "L/D 0.1, eccentricity 0.95": {"length": 0.01, "eccentricity_ratio": 0.95},
    "L/D 1, eccentricity 0.8": {"length": 0.1, "eccentricity_ratio": 0.8},
    "L/D 0.5, two grooves, eccentricity 0.9": {
        "length": 0.05, "eccentricity_ratio": 0.9, "grooves": 2, "groove_arc": math.radians(20),
    },
}  # fmt: skip
LOBES = {"bore": "lobed", "pads": 2, "pad_arc": math.radians(160), "preload": 0.5}
FURTHER: dict[str, dict[str, Any]] = {
    "lemon bore": LOBES,
    "tilting pads": LOBES | {"bore": "tilting-pad", "pads": 5, "pad_arc": math.radians(60)},
    "turbulent": {"turbulence": "ng-pan", "viscosity": 0.002, "speed": 2000.0, "density": 860.0},
    "misaligned": {"misalignment": 5e-4},
    "mass-conserving": {
        "cavitation": "mass-conserving", "grooves": 1, "groove_arc": math.radians(20), "supply_pressure": 1e5,
    },
}  # fmt: skip
REFINEMENTS = (0.5, 1.0, 2.0)


@SUITE.case("Order, and the error of the default grid", "property", any_solver=False, origin="self")
def order(checker: Checker) -> None:
    """The Sommerfeld number on three grids. The converged value is Richardson's, from the finer two."""
    series = []
    for name, case in CASES.items():
        runs = [checker.solve(**BEARING, **case, refinement=refinement) for refinement in REFINEMENTS]
        coarse, default, fine = (run["sommerfeld"] for run in runs)
        converged = fine + (fine - default) / 3
        observed = math.log2((coarse - default) / (default - fine))
        reason = "Second order; the rupture crosses the grid, which scatters the error a little."
        checker.bound(f"order, {name}", observed, "at least", 1.8, reason, drift=1e-3)
        promised = Tolerance("The accuracy promised of the default grid.", relative=0.003)
        checker.compare(f"default grid, {name}", default, converged, promised, at=runs[1])
        errors = np.abs(np.array([coarse, default, fine]) / converged - 1)
        series.append(Series(REFINEMENTS, errors, name, "line-points"))
    panel = Panel(Axis("Refinement", log=True), Axis("Relative error in S", log=True), tuple(series))
    checker.figure(
        Figure("order", "The error falls about as the square of the cell size.", (panel,), columns=1)
    )


@SUITE.case("The default grid of each further model", "property", any_solver=False, origin="self")
def further(checker: Checker) -> None:
    """The default grid, against Richardson's limit from it and one twice as fine."""
    promised = Tolerance("The accuracy promised of these models' default grids.", relative=0.005)
    for name, case in FURTHER.items():
        given = BEARING | {"length": 0.06, "load": 8e3} | case
        default, fine = (checker.solve(**given, refinement=refinement) for refinement in (1.0, 2.0))
        for output in ("min_film_thickness", "max_pressure", "power_loss", "side_flow", "kyy", "cyy"):
            converged = fine[output] + (fine[output] - default[output]) / 3
            checker.compare(f"{output}, {name}", default[output] / converged, 1, promised, at=default)


@SUITE.case("The mass balance closes", "property", any_solver=False)
def mass(checker: Checker) -> None:
    r"""Oil that enters and does not leave at the ends must cross the rupture, where only the journal drags
    it: $Q - Q_s = \frac{U}{2} \int h \, dz$ along the line at which the pressure field ends.
    """
    for length, e in ((0.025, 0.3), (0.1, 0.6), (0.2, 0.8)):
        run = checker.solve(**BEARING, length=length, eccentricity_ratio=e)
        film = {column.name: np.array(column.values) for column in run.table("film").columns}
        axial = np.unique(film["axial_position"])
        pressure, gap = (film[name].reshape(-1, len(axial)) for name in ("pressure", "film_thickness"))
        first_ruptured = 1 + (pressure[1:] <= 0).argmax(axis=0)
        along_rupture = np.append(gap[first_ruptured[:-1], 0], run["min_film_thickness"])
        crossing = BEARING["speed"] * BEARING["radius"] * np.trapezoid(along_rupture, axial)
        closes = Tolerance("The rupture is read to the nearest node.", absolute=0.005 * run["flow"])
        name = f"L/D {length / 0.1:g}, eccentricity {e}"
        checker.compare(name, run["flow"] - run["side_flow"], crossing, closes, kind="flow", at=run)
