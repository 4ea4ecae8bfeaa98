"""What the paper says in words, and its Figs. 4 to 8 drawn again."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from tribo.cases.spherical_pad import designs
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Correction, Discrepancy, Inference, Run, Suite

SUITE = Suite(
    "spherical-pad-claims",
    model="spherical-pad",
    title="Kim and Kim: claims and figures",
    text="""The paper gives no number that can be compared, and the scan has lost its figures. What is
left is its statements and captions. A statement that holds here shows that the trends agree, **not** that
the values do. The figures follow the captions, with computed results and our choice of what the paper leaves
out. These runs use half the default grid each way, which is ample for a trend.""",
    source=designs.PAPER,
    errata=(
        Correction(
            title="The direction of eccentricity in Eq. 4",
            printed="ε sin φ cos(θ − θp)",
            corrected="ε sin φ cos(θ − θe)",
            evidence="As scanned, the shift would point at every pivot at once. The list of symbols has θe.",
        ),
        Correction(
            title="Gauge pressure in Eqs. 5 and 6",
            printed="P",
            corrected="P − 1",
            evidence="Ambient pressure acts behind a pad too. With P, a still bearing would carry a load.",
        ),
        Correction(
            title="The element of area in Eq. 7",
            printed="dφ dθ",
            corrected="sin φ dφ dθ for a force, sin² φ dφ dθ for a torque",
            evidence="The bracket is the shear stress, and Eq. 6 has the sin φ. The output is the torque.",
        ),
    ),
    inferred=(
        Inference(
            name="pad_arc", value="90 % of the pitch", evidence="Not stated, and not fitted: a usual choice."
        ),
        Inference(
            name="pivot_offset", value="0.65, and 0.5", evidence="Not stated. Most claims are tried at both."
        ),
    ),
)
NUMBERS = 1.0, 3.0, 10.0, 30.0, 100.0
COUNTS = 3, 4, 5, 6
PIVOTS = 0.5, 0.65
CYLINDER = designs.cylinder(math.pi / 8)  # as wide as the band from 45° to 90°
REVERSED = (
    "At equal eccentricity the load is greater on a pad for every count, not only for 4 and 6. A journal "
    "moved the opposite way would swap the two for odd counts alone, and give the paper's pattern; "
    "that is a guess."
)
REVERSED_RATIOS = {(3, 0.5): 0.548, (5, 0.5): 0.951, (3, 0.65): 0.549, (5, 0.65): 0.957}  # by pads and pivot


def _run(checker: Checker, pads: int = 4, **changes: Any) -> Run:
    centred = {"eccentricity": 0.0, "axial_eccentricity": 0.0, "refinement": 0.5}
    return designs.solve(checker, pads=pads, pad_arc=math.radians(324 / pads), **centred | changes)


def _curves(
    checker: Checker, output: str, label: str, cases: Mapping[str, dict[str, Any]], title: str = ""
) -> Panel:
    series = (
        Series(
            NUMBERS,
            [_run(checker, bearing_number=n, **changes)[output] for n in NUMBERS],
            name,
            "line-points",
        )
        for name, changes in cases.items()
    )
    return Panel(Axis("Bearing number", log=True), Axis(label), tuple(series), title=title)


def _ratio(checker: Checker, name: str, output: str, runs: tuple[Run, Run], reason: str, **more: Any) -> None:
    """The claim that the first run's output is the greater."""
    checker.bound(name, runs[0][output] / runs[1][output], "above", 1, reason, at=runs, **more)


def _by_count(**changes: Any) -> dict[str, dict[str, Any]]:
    return {f"{pads} pads": {"pads": pads, **changes} for pads in COUNTS}


@SUITE.case("Fig. 4: pressure and film", "claim", any_solver=False)
def fields(checker: Checker) -> None:
    """The pressure peak moves the way that the journal does, towards the axis's end at φ = 0."""
    cases = {f"Sphere, εz = {shift}": {"axial_eccentricity": shift} for shift in (0.0, 0.2, 0.5)}
    panels, crests = [], []
    for title, changes in (cases | {"Cylinder": CYLINDER}).items():
        pressure, film = _run(checker, preload=0.2, **changes).solution.figures()[0].panels[:2]
        panels += [replace(pressure, title=title), replace(film, title=title)]
        assert pressure.surface
        ridge = np.nanmax(pressure.surface.values, axis=1)
        near = slice(ridge.argmax() - 1, ridge.argmax() + 2)
        curvature, slope, _ = np.polyfit(pressure.surface.y[near], ridge[near], 2)
        crests.append(-slope / (2 * curvature))
    for shift, moved in zip((0.2, 0.5), crests[1:], strict=False):
        checker.bound(
            f"the peak's shift at {shift}", crests[0] - moved, "above", 0, "The paper's claim.", kind="angle"
        )
    checker.figure(
        Figure(
            "figure-4", "Fig. 4: four centred pads, a bearing number of 10, a preload of 0.2.", tuple(panels)
        )
    )


@SUITE.case("Fig. 5: the load levels off with speed", "claim", any_solver=True)
def levelling(checker: Checker) -> None:
    """The load does not rise past a certain value as the bearing number grows, and the sphere carries less
    radial load than a cylinder as wide. "Levels off" is read as under 10 % more for five times the speed.
    """
    for pivot in PIVOTS:
        slow, fast = (
            _run(checker, pivot_offset=pivot, eccentricity=0.3, bearing_number=n) for n in (100.0, 500.0)
        )
        for name in ("radial_load", "axial_load", "max_pressure"):
            growth = fast[name] / slow[name]
            checker.bound(
                f"growth of {name}, pivot {pivot}", growth, "below", 1.1, "Our reading.", at=[slow, fast]
            )
        shifted: dict[str, Any] = {"pivot_offset": pivot, "eccentricity": 0.3}
        runs = _run(checker, **shifted, **CYLINDER), _run(checker, **shifted)
        _ratio(checker, f"cylinder over sphere, pivot {pivot}", "radial_load", runs, "The paper's claim.")
    cases: dict[str, dict[str, Any]] = {"Sphere": {}, "Cylinder": CYLINDER}
    panels = (
        _curves(checker, "max_pressure", "Peak gauge pressure / ambient", cases),
        _curves(checker, "min_film_thickness", "Minimum film / clearance", cases),
    )
    checker.figure(Figure("figure-5", "Fig. 5: four centred pads with a preload of 0.5.", panels))


@SUITE.case("Fig. 6: friction follows the film, not the count of pads", "claim", any_solver=True)
def friction(checker: Checker) -> None:
    """Raising the preload from 0.2 to 0.5 changes the friction more than going from three pads to six."""
    for pivot in PIVOTS:
        runs = [_run(checker, pads, pivot_offset=pivot) for pads in COUNTS]
        torques = [run["friction_torque"] for run in runs]
        by_film = torques[1] - _run(checker, pivot_offset=pivot, preload=0.2)["friction_torque"]
        ratio = by_film / (max(torques) - min(torques))
        checker.bound(
            f"the film's effect over the count's, pivot {pivot}",
            ratio,
            "above",
            1,
            "The paper's claim.",
            at=runs,
        )
    panels = tuple(
        _curves(
            checker, "friction_torque", "Friction torque", _by_count(preload=preload), f"Preload {preload}"
        )
        for preload in (0.2, 0.5)
    )
    checker.figure(Figure("figure-6", "Fig. 6: the centred bearing's friction, over μ ω R⁴ / c.", panels))


@SUITE.case("Fig. 7: axial load", "claim", any_solver=True)
def thrust(checker: Checker) -> None:
    """Axial eccentricity raises the friction. More pads carry less axial load, and a wider band more.

    The paper credits the axial load to the axial eccentricity. But one band pushes even when centred.
    """
    claim = "The paper's claim."
    shifted: dict[str, Any] = {"axial_eccentricity": 0.2}
    for pivot in PIVOTS:
        runs = _run(checker, pivot_offset=pivot, **shifted), _run(checker, pivot_offset=pivot)
        _ratio(checker, f"friction, shifted over centred, pivot {pivot}", "friction_torque", runs, claim)
        runs = _run(checker, pivot_offset=pivot, meridian_start=math.radians(30), **shifted), runs[0]
        _ratio(checker, f"a band from 30° over one from 45°, pivot {pivot}", "axial_load", runs, claim)
        for number in (1.0, 10.0, 100.0):
            three, six = (
                _run(checker, n, pivot_offset=pivot, bearing_number=number, **shifted) for n in (3, 6)
            )
            reason = "At a bearing number of 1 with the pivot at 0.65, more pads carry more axial load."
            known = Discrepancy(0.821, 0.01, reason) if (pivot, number) == (0.65, 1) else None
            name = f"3 pads over 6 at {number:g}, pivot {pivot}"
            _ratio(checker, name, "axial_load", (three, six), claim, discrepancy=known)
    shifts = {f"εz = {shift}": {"axial_eccentricity": shift} for shift in (0.0, 0.2, 0.5)}
    panels = (
        _curves(checker, "friction_torque", "Friction torque", shifts, "4 pads"),
        _curves(checker, "axial_load", "Axial load", _by_count(**shifted), "εz = 0.2"),
    )
    checker.figure(Figure("figure-7", "Fig. 7: no radial eccentricity, and a preload of 0.5.", panels))


@SUITE.case("Fig. 8: load on a pad, or between pads", "claim", any_solver=True)
def direction(checker: Checker) -> None:
    """With 4 or 6 pads the bearing carries more on a pad than between pads, and with 3 or 5 pads less.
    The two are compared at an eccentricity of 0.3 and a bearing number of 10.
    """
    ways = {way: {"load_direction": way, "eccentricity": 0.3} for way in ("on-pad", "between-pads")}
    for pivot in PIVOTS:
        for pads in COUNTS:
            on, between = (_run(checker, pads, pivot_offset=pivot, **changes) for changes in ways.values())
            name = f"{pads} pads, {'between over on' if pads % 2 else 'on over between'}, pivot {pivot}"
            known = Discrepancy(REVERSED_RATIOS[pads, pivot], 0.005, REVERSED) if pads % 2 else None
            runs = (between, on) if pads % 2 else (on, between)
            _ratio(checker, name, "radial_load", runs, "The paper's claim.", discrepancy=known)
    panels = tuple(
        _curves(
            checker,
            output,
            label,
            {way.capitalize(): {"pads": pads, **c} for way, c in ways.items()},
            f"{pads} pads",
        )
        for pads in (3, 4)
        for output, label in (("radial_load", "Radial load"), ("friction_torque", "Friction torque"))
    )
    checker.figure(Figure("figure-8", "Fig. 8: an eccentricity of 0.3, and a preload of 0.5.", panels))
