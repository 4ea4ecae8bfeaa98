"""Mass balance, and what leakage means when the film cavitates."""

from __future__ import annotations

import math

from tribo.cases.face_seal.designs import (
    COARSE,
    GRID,
    HIGH,
    INNER,
    LOW,
    OUTER,
    SPEED,
    VISCOSITY,
    WATER,
    parallel_leakage,
    wave,
)
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Discrepancy, Suite, Tolerance
from tribo.solvers.face_seal.gap import FaceWaves, SealGap
from tribo.solvers.face_seal.loads import FaceLoads, SealDuty
from tribo.solvers.face_seal.nodes import SealGrid
from tribo.solvers.face_seal.reynolds import ReynoldsFilm

SUITE = Suite(
    "face-seal-mass",
    model="face-seal",
    title="Face seal: mass balance and cavitation",
    text="Reynolds' cavitation condition lets the film re-form without the liquid to fill it. In a seal that "
    "invented liquid can be many times the leakage, so the model conserves mass by default.",
)
CONED = WATER | {"clearance": 1e-6, "coning": 1e-4, "refinement": 0.25}


@SUITE.case("What enters, leaves", "property", any_solver=False)
def balance(checker: Checker) -> None:
    """The flow out through the inner edge over the flow in through the outer, as means over a turn."""
    steady = Tolerance("The scheme is conservative: only rounding is left.", absolute=1e-8)
    marched = Tolerance("The march stops when the void repeats to 1e-4 of its volume.", absolute=2e-3)
    two, three = FaceWaves.single(2, 3e-7), FaceWaves.single(3, 5e-7)
    for name, gap, waves, rupture in (
        ("full film, tilt and rotor waves", SealGap(INNER, OUTER, 1e-6, 1e-4, 5e-6, rotor=two), 2, None),
        ("cavitating, tilt", SealGap(INNER, OUTER, 1e-6, 1e-4, 1e-5), 1, 0.0),
        ("cavitating, stator waves", SealGap(INNER, OUTER, 1e-6, 1e-4, stator=three), 3, 0.0),
        ("cavitating, rotor waves", SealGap(INNER, OUTER, 1e-6, 1e-4, rotor=three), 3, 0.0),
        ("cavitating, waves on both", SealGap(INNER, OUTER, 1e-6, 1e-4, stator=two, rotor=two), 2, 0.0),
    ):
        film, duty = (
            ReynoldsFilm(conserving=rupture is not None),
            SealDuty(VISCOSITY, SPEED, LOW, HIGH, rupture),
        )
        loads = FaceLoads.of(film(duty, gap, SealGrid.of(gap, waves, COARSE)))
        tolerance = steady if gap.steady or rupture is None else marched
        checker.compare(name, loads.inner_flow / loads.outer_flow, 1, tolerance, drift=tolerance.absolute)


@SUITE.case("Cavitation does not change the leakage of parallel waves", "exact", any_solver=True)
def parallel_waves(checker: Checker) -> None:
    r"""Integrate the mass balance round the face. If $h$ does not vary with the radius, the sliding terms
    drop out, cavity or no cavity, and $\int h^3 p \, d\theta$ is linear in $\ln r$. So for a wave of
    amplitude $e h$ the leakage is that of flat faces times $1 + 1.5 e^2$, at any speed. Under Reynolds'
    condition the model's leakage is that of the same gap kept full, which is then exact too.
    """
    for cavitation in ("mass-conserving", "reynolds"):
        for e, number in ((0.2, 12), (0.7, 2)):
            seal = WATER | wave("rotor", number, e * 1e-6) | {"cavitation": cavitation}
            run = checker.solve(**seal, clearance=1e-6, refinement=0.25)
            checker.expect(
                f"{number} waves, {cavitation}",
                run,
                "leakage",
                parallel_leakage(1e-18 * (1 + 1.5 * e**2)),
                GRID,
            )


@SUITE.case("The cost of Reynolds' condition", "property", any_solver=True, origin="self")
def reynolds_condition(checker: Checker) -> None:
    """With coning as well as waves, the cavity pumps liquid across the face, and Reynolds' condition misses
    it. The checks are its results over the mass-conserving ones, for three waves of half the clearance, on a
    coarse grid.
    """
    heights = [1e-8, 5e-8, 1e-7, 2e-7, 3.5e-7, 5e-7]
    kept, invented = (
        [checker.solve(**CONED | wave("stator", 3, height), cavitation=model) for height in heights]
        for model in ("mass-conserving", "reynolds")
    )
    reason = (
        "A stated limit of cavitation = reynolds: it does not conserve mass, so it overstates the opening "
        "force and misses the pumping of a coned, wavy film. The default conserves mass."
    )
    for name, pinned in (("leakage", 1.302), ("opening_force", 1.408)):
        ratio = invented[-1][name] / kept[-1][name]
        limit = Discrepancy(pinned, 0.01, reason)
        checker.compare(name, ratio, 1, GRID, at=[kept[-1], invented[-1]], discrepancy=limit)

    def curves(name: str) -> tuple[Series, ...]:
        return (
            Series(heights, [run[name] for run in kept], "Mass-conserving", "line-points"),
            Series(heights, [run[name] for run in invented], "Reynolds' condition", "line-points"),
        )

    created = Series(
        heights, [run.outputs.get("created_flow", math.nan) for run in invented], "Invented liquid", "dashed"
    )
    waviness = Axis("Waviness", "gap")
    panels = (
        Panel(waviness, Axis("Flow", "leakage"), (*curves("leakage"), created)),
        Panel(waviness, Axis("Opening force", "force"), curves("opening_force")),
    )
    checker.figure(
        Figure("cavitation", "A coned seal with three waves, under the two models of cavitation.", panels)
    )
