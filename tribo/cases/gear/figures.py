"""Figs. 5 to 14 of the gear paper, redrawn from their captions and its text."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tribo.cases.gear.designs import BRIEF, CHAOS, ORBITS, PAPER, UNSTATED, WHOLE, over_speed
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite
from tribo.solvers.gear.branches import find_branches
from tribo.solvers.gear.charts import AMPLITUDE, SECTION, TYPES, branch_series, type_panel
from tribo.solvers.gear.harmonic_balance import forced_motion
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.orbits import MeshFamily
from tribo.solvers.gear.piecewise import piecewise_orbit
from tribo.solvers.gear.plots import GREY, history, history_panel, phase_panel, section_panel
from tribo.solvers.gear.response import settle, settle_many
from tribo.solvers.gear.sweeps import section, sections, sweep, up_and_down

K1 = 0.2
SPEED = Axis("Frequency ratio W")
SUITE = Suite(
    "gear-figures",
    model="gear",
    title="Gear pair: the paper's figures, redrawn",
    text=(
        "We have the paper's text and captions, but not its figures, so these cannot be compared with the "
        "originals. **The paper never states $k_1$: it is our choice**, 0.2 for the response curves and maps "
        "and 0.8 for the chaos. The axes, and the values that each figure varies, are ours too."
    ),
    source=PAPER,
    inferred=(UNSTATED,),
)


@SUITE.case("The three types of motion", "claim", any_solver=False)
def types(checker: Checker) -> None:
    """The paper finds each type by its piecewise solution, and by integration."""
    panels = []
    for kind, (mesh, start) in enumerate(list(ORBITS.values())[:3], 1):
        response = settle(mesh, start)
        time, u, _ = piecewise_orbit(mesh, response.state, 1).sample(32 // 2 ** (kind - 1))
        title = f"{TYPES[kind - 1]}: W {mesh.frequency}, f0 {mesh.preload}, f1 {mesh.excitation[0]}"
        panel = history_panel(history(mesh, response.state, 2), title)
        points = Series(time / mesh.duration, u, style="points", colour=1)
        panels.append(replace(panel, series=(*panel.series, points)))
        checker.compare(f"{TYPES[kind - 1]} occurs", response.motion_type, kind, WHOLE)
    caption = (
        "Fig. 5. Integration (line) and the piecewise two-harmonic solution (points); ζ = 0.048, k1 = 0.2."
    )
    checker.figure(Figure("fig-5", caption, tuple(panels), columns=3))


@SUITE.case("Response curves", "claim", any_solver=False)
def response_curves(checker: Checker) -> None:
    """Orbits of one mesh period, by continuation. The paper's claims about them have a page of their own."""
    figures = {
        "6. The effect of preload; ζ = 0.048, f1 = 0.075": {
            f"f0 = {value}": over_speed(0.048, value, 0.075, K1) for value in (0.1, 0.2, 0.3)
        },
        "7. The effect of excitation; ζ = 0.048, f0 = 0.3": {
            f"f1 = {value}": over_speed(0.048, 0.3, value, K1) for value in (0.075, 0.15, 0.3)
        },
        "8. The effect of damping; f0 = 0.75, f1 = 0.075": {
            f"ζ = {value}": over_speed(value, 0.75, 0.075, K1) for value in (0.012, 0.024, 0.1)
        },
    }
    for caption, families in figures.items():
        panels = tuple(_curves(family, title) for title, family in families.items())
        highest = max(np.nanmax(series.y) for panel in panels for series in panel.series)
        panels = tuple(replace(panel, y=replace(AMPLITUDE, limits=(0, 1.05 * highest))) for panel in panels)
        checker.figure(Figure(f"fig-{caption[0]}", f"Fig. {caption}, k1 = 0.2.", panels, columns=3))
    panels = tuple(
        _against_integration(over_speed(0.048, f0, f1, K1), f"f0 = {f0}, f1 = {f1}")
        for f0, f1 in ((0.1, 0.075), (0.3, 0.3))
    )
    caption = "Fig. 9. The two-harmonic solution of type I against integration; ζ = 0.048, k1 = 0.2."
    checker.figure(Figure("fig-9", caption, panels))


@SUITE.case("The road to chaos", "claim", any_solver=False)
def chaos(checker: Checker) -> None:
    """Each speed starts from the static deflection, but for Fig. 12, which is a slow sweep down."""
    histories, planes, maps = [], [], []
    for frequency in (0.65, 0.64, 0.57):
        mesh, title = replace(CHAOS, frequency=frequency), f"W = {frequency}"
        response = settle(mesh, effort=BRIEF)
        motion = history(mesh, response.state, 2 * response.period or 24, per_cycle=40)
        histories.append(history_panel(history(mesh, response.state, 12, per_cycle=24), title))
        planes.append(phase_panel(motion, title))
        maps.append(section_panel(section(mesh, response, 3000), motion, title))
    family = over_speed(0.024, 0.75, 0.075, 0.8)
    swept = sweep(family, np.linspace(0.66, 0.5, 161).tolist(), effort=BRIEF, halvings=0)
    points = sections(family, swept, 120)
    diagram = Panel(SPEED, SECTION, (Series(points[:, 0], points[:, 1].round(3), style="dots"),))
    titles = {"Time histories": histories, "Phase planes": planes, "Bifurcation diagram": [diagram]}
    for number, (title, panels) in enumerate((titles | {"Poincaré sections": maps}).items(), 10):
        caption = f"Fig. {number}. {title}; ζ = 0.024, f0 = 0.75, f1 = 0.075, k1 = 0.8."
        checker.figure(Figure(f"fig-{number}", caption, tuple(panels), columns=3))


@SUITE.case("The map of motions", "claim", any_solver=False)
def maps(checker: Checker) -> None:
    r"""Each point starts from the static deflection. The parameters that a map does not vary are
    $\zeta = 0.048$, $f_0 = 0.3$ and $f_1 = 0.15$.
    """
    speeds, panels = np.linspace(0.3, 1.5, 61), []
    for label, low, high in (
        ("Damping ratio ζ", 0.01, 0.2),
        ("Preload f0", 0.02, 0.8),
        ("Excitation f1", 0, 0.4),
    ):
        values = np.linspace(low, high, 36)
        speed, value = np.meshgrid(speeds, values)
        given = {"ζ": 0.048, "f0": 0.3, "f1": 0.15, label.split()[-1]: value}
        mesh = GearMesh(given["ζ"], speed, given["f0"], (K1,), (given["f1"],))  # type: ignore[arg-type]
        results = settle_many(mesh.rows(mesh.rest), BRIEF, threads=1)
        panels.append(type_panel(SPEED, Axis(label), speeds, values, results))
    caption = "Fig. 14. The kind of motion over speed and each parameter; k1 = 0.2."
    checker.figure(Figure("fig-14", caption, tuple(panels)))


def _curves(family: MeshFamily, title: str) -> Panel:
    found = find_branches(family, [0.3, 1.5], longest_period=1)
    return Panel(SPEED, AMPLITUDE, branch_series(found), title=title)


def _against_integration(family: MeshFamily, title: str) -> Panel:
    fine = np.linspace(0.3, 1.5, 241)
    y = np.array(
        [forced_motion(mesh).at(np.linspace(0, mesh.duration, 65))[0].real for mesh in map(family, fine)]
    )
    amplitude = np.ptp(y, axis=1) / 2
    series = [
        Series(fine, amplitude, "Eq. 12, crossing u = 1", "dotted", GREY),
        Series(fine, np.where(y.min(axis=1) > 0, amplitude, np.nan), "Eq. 12, in contact", colour=0),
    ]
    up, down = up_and_down(family, fine[::5].tolist(), effort=BRIEF, halvings=0)
    series.append(Series(up.values, [one.amplitude for one in up.responses], "Sweep up", "points", 1))
    series.append(Series(down.values, [one.amplitude for one in down.responses], "Sweep down", "circles", 2))
    return Panel(SPEED, AMPLITUDE, tuple(series), title=title)
