"""What must hold for any journal bearing."""

from __future__ import annotations

import math
from typing import Any

from tribo.harness.judging.suite import Bench, Suite, Tolerance

SUITE = Suite("journal-properties", model="journal", title="Journal bearing: properties")
BEARING: dict[str, Any] = {
    "viscosity": 0.02, "speed": 300.0, "radius": 0.05, "length": 0.06, "radial_clearance": 1e-4, "load": 8e3,
}  # fmt: skip
SOLVED = Tolerance(
    "Two solves of one dimensionless problem differ only by their stopping error.", relative=1e-4
)


@SUITE.case("Similar bearings behave alike", "property", door=True)
def similarity(bench: Bench) -> None:
    """Twice the size, with three times the viscosity at half the speed, under six times the load."""
    scales = {"radius": 2, "length": 2, "radial_clearance": 2, "viscosity": 3, "speed": 0.5, "load": 6}
    small = bench.solve(**BEARING)
    large = bench.solve(**{name: value * scales[name] for name, value in BEARING.items()})
    for output, factor in {"eccentricity_ratio": 1, "attitude_angle": 1, "kyy": 3, "cyy": 6}.items():
        bench.compare(output, large[output] / small[output], factor, SOLVED, at=[small, large])


@SUITE.case("Stiffness is the slope of the equilibrium", "property", door=True)
def slope(bench: Bench) -> None:
    r"""With the grooves fixed, a little more load moves the journal by $\Delta q$, where
    $K \Delta q = (0, -\Delta W)$.
    """
    grooved = BEARING | {"grooves": 2, "groove_arc": math.radians(20)}
    runs = [bench.solve(**grooved | {"load": BEARING["load"] * share}) for share in (0.95, 1.0, 1.05)]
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
        bench.compare(f"force in {axis}", force, wanted, near, kind="force", at=runs)


@SUITE.case("Damping takes energy out", "property", door=True)
def damping(bench: Bench) -> None:
    """The damping matrix is symmetric and positive definite, from a light load to a heavy one."""
    for load in (300.0, 8e3, 1e5):
        run = bench.solve(**BEARING | {"load": load})
        symmetric = Tolerance("A well-resolved grid meets this.", absolute=0.003 * run["cyy"])
        bench.compare(f"symmetry at {load:g} N", run["cxy"], run["cyx"], symmetric, kind="damping", at=run)
        least = (run["cxx"] + run["cyy"]) / 2 - math.hypot((run["cxx"] - run["cyy"]) / 2, run["cxy"])
        bench.bound(
            f"least eigenvalue at {load:g} N",
            least,
            "above",
            0,
            "Viscosity only dissipates.",
            kind="damping",
            at=run,
        )


@SUITE.case("The short bearing is a limit", "property", door=True, origin="self")
def short_limit(bench: Bench) -> None:
    """At L/D = 0.1 and a light load, the Reynolds equation is near short-bearing theory."""
    narrow = BEARING | {"length": 0.01, "load": 7.0}
    full, short = (bench.solve(**narrow, method=method) for method in ("reynolds", "short"))
    near = Tolerance("The theory's error is of the order of (L/D)².", relative=0.01)
    for output in ("eccentricity_ratio", "attitude_angle", "kyx", "cyy"):
        bench.compare(output, full[output] / short[output], 1, near, at=[full, short])


@SUITE.case("No numbers for a bearing that would fail", "property", door=False)
def limits(bench: Bench) -> None:
    """A load past an eccentricity ratio of 0.98 is refused, and turbulence is warned of."""
    for method in ("reynolds", "short"):
        run = bench.solve(**BEARING | {"load": 1e8}, method=method)
        bench.refuses(f"overload, {method}", run, "The film cannot carry it.", saying="cannot carry")
    run = bench.solve(**BEARING | {"load": 1e8}, method="fit")
    bench.refuses(
        "overload, fit", run, "No fit is served where it has not been checked.", saying="are checked for"
    )
    onset = 41.2 * math.sqrt(500) * 0.002 / (860 * 0.05 * 1e-4)
    for share, wanted in ((0.95, 0), (1.05, 1)):
        run = bench.solve(**BEARING | {"viscosity": 0.002, "speed": share * onset}, density=860.0)
        said = sum("no longer laminar" in warning for warning in run.solution.warnings)
        bench.compare(
            f"warnings at {share} of Taylor's speed", said, wanted, Tolerance("A count.", absolute=0)
        )
