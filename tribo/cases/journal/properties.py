"""What must hold for any journal bearing."""

from __future__ import annotations

import math
from typing import Any

from tribo.harness.planning.suite import Checker, Suite, Tolerance

SUITE = Suite("journal-properties", model="journal", title="Journal bearing: properties")
BEARING: dict[str, Any] = {
    "viscosity": 0.02, "speed": 300.0, "radius": 0.05, "length": 0.06, "radial_clearance": 1e-4, "load": 8e3,
}  # fmt: skip
SOLVED = Tolerance(
    "Two solves of one dimensionless problem differ only by their stopping error.", relative=1e-4
)


@SUITE.case("Similar bearings behave alike", "property", any_solver=True)
def similarity(checker: Checker) -> None:
    """Twice the size, with three times the viscosity at half the speed, under six times the load."""
    scales = {"radius": 2, "length": 2, "radial_clearance": 2, "viscosity": 3, "speed": 0.5, "load": 6}
    small = checker.solve(**BEARING)
    large = checker.solve(**{name: value * scales[name] for name, value in BEARING.items()})
    for output, factor in {"eccentricity_ratio": 1, "attitude_angle": 1, "kyy": 3, "cyy": 6}.items():
        checker.compare(output, large[output] / small[output], factor, SOLVED, at=[small, large])


@SUITE.case("Stiffness is the slope of the equilibrium", "property", any_solver=True)
def slope(checker: Checker) -> None:
    r"""With the grooves fixed, a little more load moves the journal by $\Delta q$, where
    $K \Delta q = (0, -\Delta W)$.
    """
    grooved = BEARING | {"grooves": 2, "groove_arc": math.radians(20)}
    runs = [checker.solve(**grooved | {"load": BEARING["load"] * share}) for share in (0.95, 1.0, 1.05)]
    x, y = (
        [
            sign * BEARING["radial_clearance"] * run["eccentricity_ratio"] * part(run["attitude_angle"])
            for run in runs
        ]
        for sign, part in ((1, math.sin), (-1, math.cos))
    )
    step, middle = 0.1 * BEARING["load"], runs[1]
    near = Tolerance("A central difference over 10 % of the load.", absolute=0.01 * step)
    for axis, wanted in (("x", 0.0), ("y", -step)):
        force = middle[f"k{axis}x"] * (x[2] - x[0]) + middle[f"k{axis}y"] * (y[2] - y[0])
        checker.compare(f"force in {axis}", force, wanted, near, kind="force", at=runs)


@SUITE.case("Damping takes energy out", "property", any_solver=True)
def damping(checker: Checker) -> None:
    """The damping matrix is symmetric and positive definite, from a light load to a heavy one."""
    for load in (300.0, 8e3, 1e5):
        run = checker.solve(**BEARING | {"load": load})
        symmetric = Tolerance(
            "The symmetry is exact; this is the accuracy asked of a default grid.",
            absolute=0.003 * run["cyy"],
        )
        checker.compare(f"symmetry at {load:g} N", run["cxy"], run["cyx"], symmetric, kind="damping", at=run)
        least = (run["cxx"] + run["cyy"]) / 2 - math.hypot((run["cxx"] - run["cyy"]) / 2, run["cxy"])
        checker.bound(
            f"least eigenvalue at {load:g} N",
            least,
            "above",
            0,
            "Viscosity only dissipates.",
            kind="damping",
            at=run,
        )


@SUITE.case("The short bearing is a limit", "property", any_solver=True, origin="self")
def short_limit(checker: Checker) -> None:
    """At L/D = 0.1 and a light load, the Reynolds equation is near short-bearing theory."""
    narrow = BEARING | {"length": 0.01, "load": 7.0}
    full, short = (checker.solve(**narrow, method=method) for method in ("reynolds", "short"))
    near = Tolerance("The theory's error is of the order of (L/D)².", relative=0.01)
    for output in ("eccentricity_ratio", "attitude_angle", "kyx", "cyy"):
        checker.compare(output, full[output] / short[output], 1, near, at=[full, short])


@SUITE.case("No numbers for a bearing that would fail", "property", any_solver=False)
def limits(checker: Checker) -> None:
    """A load past an eccentricity ratio of 0.98 is refused, and turbulence is warned of."""
    for method in ("reynolds", "short"):
        run = checker.solve(**BEARING | {"load": 1e8}, method=method)
        checker.refuses(f"overload, {method}", run, "The film cannot carry it.", saying="cannot carry")
    run = checker.solve(**BEARING | {"load": 1e8}, method="fit")
    checker.refuses(
        "overload, fit", run, "No fit is served where it has not been checked.", saying="are checked for"
    )
    onset = 41.2 * math.sqrt(500) * 0.002 / (860 * 0.05 * 1e-4)
    for share, wanted in ((0.95, 0), (1.05, 1)):
        run = checker.solve(**BEARING | {"viscosity": 0.002, "speed": share * onset}, density=860.0)
        said = sum("no longer laminar" in warning for warning in run.solution.warnings)
        checker.compare(
            f"warnings at {share} of Taylor's speed", said, wanted, Tolerance("A count.", absolute=0)
        )
