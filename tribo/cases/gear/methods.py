"""Three ways to a periodic orbit, against each other: integration, harmonic balance and continuation."""

from __future__ import annotations

import functools

import numpy as np

from tribo.cases.gear.designs import BRIEF, ORBITS, REQUIRED, inputs_of, over_speed
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance
from tribo.solvers.gear.branches import Branch, find_branches
from tribo.solvers.gear.charts import AMPLITUDE, TYPES, branch_series
from tribo.solvers.gear.response import settle
from tribo.solvers.gear.sweeps import up_and_down

SUITE = Suite("gear-methods", model="gear", title="Gear pair: harmonic balance and continuation")
FAMILY = over_speed(damping=0.048, preload=0.3, excitation=0.2, variation=0.4)
SPEEDS = np.linspace(0.4, 1.2, 41).tolist()


@functools.cache
def _branch() -> Branch:
    return find_branches(FAMILY, SPEEDS[::40], longest_period=1)[0]


@SUITE.case("Harmonic balance against integration", "property", any_solver=True, origin="self")
def harmonic_balance(checker: Checker) -> None:
    """The piecewise series and the integrator solve the equation in unrelated ways; integration lends the
    series only the order of contacts and a first guess. Ten harmonics must agree fully on these orbits, and
    the paper's two to 1 %.
    """
    useful = Tolerance("An error past which the harmonics are too few.", relative=0.01)
    for name, (mesh, (u, v)) in ORBITS.items():
        given = inputs_of(mesh) | {"initial_displacement": u, "initial_velocity": v}
        integrated = checker.solve(**given)
        two, ten = (checker.solve(**given, method="harmonic-balance", harmonics=count) for count in (2, 10))
        for output in ("min_displacement", "max_displacement"):
            checker.compare(
                f"{name}, ten harmonics, {output}", ten[output], integrated[output], REQUIRED, at=ten
            )
        checker.compare(
            f"{name}, two harmonics, amplitude", two["amplitude"], integrated["amplitude"], useful, at=two
        )


@SUITE.case("Stable branches against integration", "property", any_solver=False, origin="self")
def stable_branches(checker: Checker) -> None:
    r"""The branch is followed for $\zeta = 0.048$, $f_0 = 0.3$, $f_1 = 0.2$ and $k_1 = 0.4$. Each of its
    orbits is then disturbed by a thousandth of its amplitude and integrated until it settles. A stable one
    must come back, and an unstable one must not. Orbits with a multiplier within 2 % of the unit circle are
    left out, as so small a disturbance can carry them across the fold beside them.
    """
    errors: dict[int, list[float]] = {1: [], 2: [], 3: []}
    returned = []
    for orbit in _branch().orbits:
        if abs(abs(orbit.multipliers[0]) - 1) > 0.02:
            response = settle(
                orbit.mesh, (orbit.state[0] + 1e-3 * orbit.cycle.amplitude, orbit.state[1]), BRIEF
            )
            error = max(abs(response.low - orbit.cycle.low), abs(response.high - orbit.cycle.high))
            if orbit.stable:
                errors[orbit.cycle.motion_type].append(error)
            else:
                returned.append(error < 1e-5)
    agreed = Tolerance("The accuracy required of the extremes.", absolute=1e-5)
    for kind, found in errors.items():
        checker.compare(f"{TYPES[kind - 1]}, worst error in the extremes", max(found), 0, agreed)
    never = Tolerance("No unstable orbit may come back.", absolute=1e-9)
    checker.compare("share of unstable orbits that come back", sum(returned) / len(returned), 0, never)


@SUITE.case("Jumps at the folds", "property", any_solver=False, origin="self")
def jumps(checker: Checker) -> None:
    """A slow sweep, which knows nothing of the branch, leaves it where a stable stretch ends in a fold."""
    folds = np.array([orbit.value for orbit in _branch().events("fold")])
    resolved = Tolerance("Twice the step to which the sweep narrows a jump.", absolute=2 * 0.02 / 2**10)
    sweeps = dict(zip(("up", "down"), up_and_down(FAMILY, SPEEDS), strict=True))
    marks = []
    for colour, (direction, sweep) in enumerate(sweeps.items()):
        checker.bound(f"jumps {direction}", len(sweep.jumps), "at least", 1, "The branch folds back.")
        for number, jump in enumerate(sweep.jumps, 1):
            fold = folds[np.abs(folds - jump.value).argmin()]
            checker.compare(f"jump {number} {direction}", jump.value, fold, resolved, drift=4e-5)
        amplitudes = [response.amplitude for response in sweep.responses]
        marks.append(Series(sweep.values, amplitudes, f"Sweep {direction}", "points", 4 + colour))
    for number, orbit in enumerate(_branch().events("fold"), 1):
        unit = Tolerance("A fold is located to 1e-9 along the branch.", absolute=1e-4)
        checker.compare(f"multiplier at fold {number}", abs(orbit.multipliers[0]), 1, unit, drift=1e-4)
    series = (*branch_series([_branch()]), *marks)
    caption = "The branch from continuation, and the motions that slow sweeps settle on."
    checker.figure(Figure("jumps", caption, (Panel(Axis("Frequency ratio W"), AMPLITUDE, series),)))
