"""The paper's Figs. 5 and 6, and Table 3's direct simulation on finer grids."""

from __future__ import annotations

from tribo.cases.squeeze_film.designs import MODES, SUPPORT, VELOCITY, ring
from tribo.figures import Axis, Figure, Panel, Series, Style
from tribo.harness.planning.suite import Checker, Discrepancy, Run, Suite, Tolerance

SUITE = Suite("miller-green-table-3", model="squeeze-film")

# The exact linear film's natural frequency and decay rate, from the dataset miller-green-table-1.
_EXACT = {"axial": (11587.1528111, 430.893540707), "tilt": (10899.687142, 407.338102532)}
_COARSE_DECAY = {"axial": 355.4, "tilt": 340.9}


def _history(run: Run, label: str, style: Style) -> Series:
    time, displacement = run.table("motion").columns
    return Series(time.values, displacement.values, label, style)


@SUITE.case("Figs. 5 and 6, redrawn", "claim", any_solver=False)
def redrawn(checker: Checker) -> None:
    """The motion after the paper's initial velocities: in closed form from each printed series of Table 2,
    and by direct simulation on its grid. The paper says that every series gives a frequency within 2 % of the
    simulation's.
    """
    for number, mode in enumerate(MODES, 5):
        rows = [row for row in checker.dataset.rows if row.printed["mode"] == mode]
        direct = checker.solve(**next(r.values for r in rows if r.printed["response"] == "direct simulation"))
        panels = []
        for row in (row for row in rows if row.printed.get("film") == "Table 2"):
            run = checker.solve(**row.values, initial_velocity=VELOCITY[mode])
            response = row.printed["response"]
            gap = abs(run["natural_frequency"] / direct["natural_frequency"] - 1)
            checker.bound(
                f"{mode}, {response}", gap, "at most", 0.02, "As stated.", at=[run, direct], drift=1e-5
            )
            series = (
                _history(direct, "Direct simulation", "line"),
                _history(run, "Series", "dashed"),
            )
            y = Axis("Tilt", "slope") if mode == "tilt" else Axis("Displacement", "gap")
            panels.append(
                Panel(Axis("Time", "time", unit="ms"), y, series, title=f"From the {response} response")
            )
        checker.figure(Figure(f"figure-{number}", f"Fig. {number}: the {mode} motion.", tuple(panels)))


@SUITE.case("Direct simulation, refined", "exact", any_solver=True)
def refined(checker: Checker) -> None:
    """At a hundredth of the paper's initial velocity the film is linear, and the simulation must tend to the
    exact roots. It is run on the default grid, and on the paper's 13 even nodes, where the layer in which the
    gas moves at this frequency is thinner than one cell.
    """
    reason = "The roots are exact, so this is for the grid, and for reading a decay off ten cycles."
    for mode in MODES:
        frequency, decay = _EXACT[mode]
        design = ring(mode) | SUPPORT[mode] | {"initial_velocity": VELOCITY[mode] / 100}
        # One small wave round a ring needs few nodes.
        run = checker.solve(**design, method="nonlinear", angular_nodes=8 if mode == "tilt" else None)
        tolerance = Tolerance("A tenth of the error of the paper's grid.", relative=1e-3)
        checker.expect(f"{mode}, frequency", run, "natural_frequency", frequency, tolerance, drift=0.1)
        checker.expect(
            f"{mode}, decay rate", run, "decay_rate", decay, Tolerance(reason, relative=3e-3), drift=0.05
        )
        coarse = Discrepancy(
            _COARSE_DECAY[mode], 1.0, "A limit of the paper's grid, which misses the edge layers."
        )
        paper_grid = {"radial_nodes": 13, "angular_nodes": 60 if mode == "tilt" else None}
        run = checker.solve(**design, method="nonlinear", **paper_grid)
        name = f"{mode}, decay rate on the paper's grid"
        checker.expect(
            name, run, "decay_rate", decay, Tolerance(reason, relative=3e-3), discrepancy=coarse, drift=0.05
        )
