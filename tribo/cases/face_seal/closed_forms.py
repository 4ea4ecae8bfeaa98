"""The face seal against closed forms, and its two methods against each other."""

from __future__ import annotations

import math

from tribo.cases.face_seal.designs import (
    COARSE,
    GRID,
    HIGH,
    INNER,
    LOW,
    NARROW,
    NARROW_RADIUS,
    NARROW_WIDTH,
    OUTER,
    SPEED,
    VISCOSITY,
    WATER,
    parallel_leakage,
    wave,
)
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance

SUITE = Suite("face-seal-closed-forms", model="face-seal", title="Face seal: closed forms")
EXACT = Tolerance("The reference is exact, and even faces need a grid only across the radius.", relative=1e-3)
METHODS = ("reynolds", "series")


@SUITE.case("Flat faces", "exact", any_solver=True)
def flat(checker: Checker) -> None:
    r"""Parallel faces have

    $$ Q = \frac{\pi h^3 \Delta p}{6 \mu \ln(r_o / r_i)}, \quad
    T = \frac{\pi \mu \omega (r_o^4 - r_i^4)}{2 h} $$
    """
    film = 2e-6
    torque = math.pi * VISCOSITY * SPEED * (OUTER**4 - INNER**4) / (2 * film)
    run = checker.solve(**WATER, clearance=film)
    checker.expect("leakage", run, "leakage", parallel_leakage(film**3), EXACT)
    checker.expect("torque", run, "friction_torque", torque, EXACT)


@SUITE.case("A narrow cone", "exact", any_solver=True)
def cone(checker: Checker) -> None:
    r"""The face's width is a thousandth of its radius, and the film doubles across it.

    $$ Q = \frac{\pi r_m \Delta p \, h_i^2 h_o^2}{3 \mu b (h_i + h_o)}, \quad
    F = A \left( p_i + \Delta p \frac{h_o}{h_i + h_o} \right) $$
    """
    inner, outer = 1e-7, 2e-7
    flow = math.pi * NARROW_RADIUS * (HIGH - LOW) * (inner * outer) ** 2
    flow /= 3 * VISCOSITY * NARROW_WIDTH * (inner + outer)
    force = 2 * math.pi * NARROW_RADIUS * NARROW_WIDTH * (LOW + (HIGH - LOW) * outer / (inner + outer))
    for method in METHODS:
        run = checker.solve(**NARROW, clearance=inner, coning=(outer - inner) / NARROW_WIDTH, method=method)
        checker.expect(f"leakage, {method}", run, "leakage", flow, EXACT)
        checker.expect(f"force, {method}", run, "opening_force", force, EXACT)


@SUITE.case("A narrow seal with tilt", "exact", any_solver=True)
def tilt(checker: Checker) -> None:
    r"""With $e = \gamma r_m / h$ and a full film, leakage grows by $1 + 1.5 e^2$, and torque by
    $(1 - e^2)^{-1/2}$. The transverse moment is
    $\pi \mu \omega r_m^2 b^3 e / (2 h^2 (1 - e^2)^{3/2})$.
    """
    film = 1e-6
    flow = math.pi * NARROW_RADIUS * film**3 * (HIGH - LOW) / (6 * VISCOSITY * NARROW_WIDTH)
    torque = 2 * math.pi * VISCOSITY * SPEED * NARROW_RADIUS**3 * NARROW_WIDTH / film
    moment = math.pi * VISCOSITY * SPEED * NARROW_RADIUS**2 * NARROW_WIDTH**3 / (2 * film**2)
    for method in METHODS:
        for e in (0.1, 0.5, 0.95):
            run = checker.solve(**NARROW, clearance=film, tilt=e * film / NARROW_RADIUS, method=method)
            label = f"e = {e}, {method}"
            checker.expect(f"leakage, {label}", run, "leakage", flow * (1 + 1.5 * e**2), GRID)
            checker.expect(f"torque, {label}", run, "friction_torque", torque / math.sqrt(1 - e**2), GRID)
            checker.expect(f"moment, {label}", run, "transverse_moment", moment * e / (1 - e**2) ** 1.5, GRID)


@SUITE.case("The series' truncation error", "exact", any_solver=True)
def truncation(checker: Checker) -> None:
    r"""For a narrow wavy seal, $N$ terms leave the torque short by the share

    $$ 1 - \sqrt{1 - e^2} \sum_{2k < N} \binom{2k}{k} \left( \frac{e}{2} \right)^{2k} $$

    where $e$ is the waviness over the clearance. Leakage and force have no truncation error here.
    """
    curves = []
    for colour, e in enumerate((0.3, 0.6, 0.8)):
        counts, reported, exact = (7, 9, 11, 15) if e > 0.7 else (3, 5, 7, 9), [], []
        for count in counts:
            run = checker.solve(
                **NARROW,
                **wave("stator", 2, e * 1e-6),
                clearance=1e-6,
                method="series",
                series_terms=count,
                refinement=COARSE,
            )
            kept = sum(math.comb(2 * k, k) * (e / 2) ** (2 * k) for k in range((count + 1) // 2))
            exact.append(1 - math.sqrt(1 - e**2) * kept)
            checker.expect(f"e = {e}, {count} terms", run, "truncation_error", exact[-1], EXACT)
            reported.append(run["truncation_error"])
        curves += [
            Series(counts, exact, f"e = {e}", colour=colour),
            Series(counts, reported, "", "circles", colour),
        ]
    panel = Panel(Axis("Terms"), Axis("Truncation error", log=True), tuple(curves))
    checker.figure(
        Figure(
            "truncation",
            "The closed form (lines), and what is reported (circles).",
            (panel,),
        )
    )


@SUITE.case("The two methods meet as the face narrows", "property", any_solver=True, origin="self")
def methods(checker: Checker) -> None:
    r"""The series leaves out the pressure flow round the face. For a small tilt that overstates the
    hydrodynamic pressure by $(b / r_m)^2 / 10$, which is the difference expected here between the two
    methods' transverse moments.
    """
    tolerance = Tolerance("The next term in the width, and the default grid's error.", 0.1, absolute=0.002)
    for inner in (0.03, 0.036, 0.043):
        seal = WATER | {"inner_radius": inner, "clearance": 1e-5, "tilt": 1e-5, "cavitation": "none"}
        runs = [checker.solve(**seal, method=method) for method in METHODS]
        excess = runs[1]["transverse_moment"] / runs[0]["transverse_moment"] - 1
        slenderness = 2 * (OUTER - inner) / (OUTER + inner)
        checker.compare(f"inner radius {1000 * inner:g} mm", excess, slenderness**2 / 10, tolerance, at=runs)
