"""Limits in which the gear pair has a known answer, and what must hold for any motion."""

from __future__ import annotations

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import mathieu_a, mathieu_b

from tribo.cases.gear.designs import CHAOS, ORBITS, REQUIRED, WHOLE, inputs_of
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.response import settle
from tribo.solvers.gear.trajectory import Trajectory, contact_growth, poincare_map

SUITE = Suite("gear-limits", model="gear", title="Gear pair: exact limits and properties")
IDENTITY = Tolerance("An identity, held to the accuracy required of the integrator.", relative=1e-8)


@SUITE.case("The linear limit", "exact", any_solver=True)
def linear_limit(checker: Checker) -> None:
    r"""At constant stiffness, teeth that stay together are a linear oscillator. Its amplitude is
    $a = f_1 / \sqrt{(1 - W^2)^2 + (2 \zeta W)^2}$, its dynamic factor $1 + a / f_0$, and its exponent
    $-\zeta$.
    """
    for damping, frequency, excitation in (
        (0.05, 0.001, 0.1), (0.001, 0.5, 0.05), (0.05, 1.0, 0.02), (0.7, 2.0, 0.5), (0.05, 100.0, 100.0),
    ):  # fmt: skip
        run = checker.solve(
            damping_ratio=damping, frequency_ratio=frequency, preload=0.5, excitation=excitation
        )
        amplitude = excitation / math.hypot(1 - frequency**2, 2 * damping * frequency)
        expected = {
            "amplitude": amplitude,
            "dynamic_factor": 1 + amplitude / 0.5,
            "lyapunov_exponent": -damping,
        }
        for output, value in expected.items():
            checker.expect(f"W {frequency:g}, {output}", run, output, value, REQUIRED)


@SUITE.case("The slow limit", "exact", any_solver=True)
def slow_limit(checker: Checker) -> None:
    r"""At $W = 0.001$, under a steady load, the extremes follow $u = 1 + f_0 / w$ and the tooth force is
    $f_0 - 2 \zeta \dot u$, both to within terms in $W^2$.
    """
    run = checker.solve(damping_ratio=0.05, frequency_ratio=0.001, preload=0.6, stiffness_variation=0.2)
    phase = np.linspace(0, math.pi, 1001)
    fastest = (0.001 * 0.2 * np.sin(phase) / (1 + 0.2 * np.cos(phase)) ** 2).max()
    expected = {
        "min_displacement": 1 + 0.6 / 1.2,
        "max_displacement": 1 + 0.6 / 0.8,
        "dynamic_factor": 1 + 2 * 0.05 * float(fastest),
    }
    for output, value in expected.items():
        checker.expect(output, run, output, value, REQUIRED)


@SUITE.case("A load that follows the stiffness", "exact", any_solver=True)
def silent_mesh(checker: Checker) -> None:
    r"""With $f_1 = k_1 f_0$ the teeth rest at $u = 1 + f_0$ while their force varies by $k_1$. This is what
    profile relief aims at, and it fixes the sign of the stiffness term against that of the load.
    """
    run = checker.solve(**inputs_of(GearMesh(0.05, 0.8, 0.4, (0.25,), (0.1,))), initial_displacement=1.5)
    for output, value in (("min_displacement", 1.4), ("max_displacement", 1.4), ("dynamic_factor", 1.25)):
        checker.expect(output, run, output, value, REQUIRED)


@SUITE.case("Mathieu's boundary near W = 2", "exact", any_solver=False)
def mathieu_boundary(checker: Checker) -> None:
    r"""In contact and without damping, a disturbance obeys Mathieu's equation with $a = 4 / W^2$ and
    $q = 2 k_1 / W^2$. It grows between the characteristic values $b_1(q)$ and $a_1(q)$, taken here from
    scipy. Ours are the speeds at which the integrator's monodromy matrix has the trace $-2$.
    """

    def edge(variation: float, sign: int) -> float:
        def margin(frequency: float) -> float:
            mesh = GearMesh(0.0, frequency, 1.0, (variation,), (variation,))
            return float(np.trace(poincare_map(mesh, mesh.rest, 1).jacobian)) + 2

        return brentq(margin, 2.0, 2 + sign * variation, xtol=1e-13)

    variations, signs = (0.05, 0.2, 0.4, 0.6, 0.8), {"lower": -1, "upper": 1}
    fine, series = np.linspace(0.01, 0.85, 29), []
    for name, sign in signs.items():
        ours = [edge(variation, sign) for variation in variations]
        for variation, value in zip(variations, ours, strict=True):
            checker.compare(f"k1 {variation:g}, {name}", value, _mathieu_edge(variation, sign), IDENTITY)
        series += [
            Series([_mathieu_edge(k, sign) for k in fine], fine, "Mathieu" if sign > 0 else "", colour=0),
            Series(ours, variations, "Integrator" if sign > 0 else "", "circles", 1),
        ]
    panel = Panel(Axis("Frequency ratio W"), Axis("Stiffness variation k1"), tuple(series))
    checker.figure(Figure("mathieu", "Between the lines, undamped motion in contact is unstable.", (panel,)))
    rate = contact_growth(GearMesh(0.001, 2.0, 1.0, (0.01,)))
    first_order = Tolerance("The formula k1/4 - ζ drops terms smaller by k1².", relative=1e-3)
    checker.compare("growth rate at W = 2", rate, 0.01 / 4 - 0.001, first_order)


@SUITE.case("Across Mathieu's boundary", "exact", any_solver=True)
def across_the_boundary(checker: Checker) -> None:
    """Just outside the boundary the teeth stay together. Just inside, the motion grows until they part, and
    settles at twice the mesh period. The steps of 0.01 in W are wider than the shift that this damping makes.
    """
    for name, sign in (("lower", -1), ("upper", 1)):
        for place, step, expected in (("outside", 0.01, 1), ("inside", -0.01, 2)):
            frequency = _mathieu_edge(0.2, sign) + sign * step
            run = checker.solve(**inputs_of(GearMesh(0.01, frequency, 0.1, (0.2,), (0.025,))))
            for output in ("period", "motion_type"):
                checker.expect(f"{place} the {name} edge, {output}", run, output, expected, WHOLE)


@SUITE.case("The product of the multipliers", "exact", any_solver=False)
def multipliers(checker: Checker) -> None:
    r"""Areas of the phase plane shrink as $e^{-2 \zeta t}$ whatever the teeth do. So an orbit's multipliers
    have the product $e^{-2 \zeta T}$, and the two Lyapunov exponents of any motion sum to $-2 \zeta$.
    """
    for name, (mesh, start) in ORBITS.items():
        response = settle(mesh, start)
        product = np.linalg.eigvals(poincare_map(mesh, response.state, response.period).jacobian).prod().real
        checker.compare(
            name, product, math.exp(-2 * mesh.damping * response.period * mesh.duration), IDENTITY
        )
    states = poincare_map(CHAOS, CHAOS.rest, 200).section
    shrinking = np.mean([math.log(np.linalg.det(poincare_map(CHAOS, state, 1).jacobian)) for state in states])
    checker.compare("sum of exponents in chaos", shrinking / CHAOS.duration, -2 * CHAOS.damping, IDENTITY)


@SUITE.case("Energy and force balance", "property", any_solver=False)
def balances(checker: Checker) -> None:
    r"""Over an orbit the damper takes out what the load and the varying stiffness put in,
    $\int 2 \zeta \dot u^2 \, dt = \int (f - w g) \dot u \, dt$, and the mean tooth force is the preload.
    """
    nodes, weights = np.polynomial.legendre.leggauss(10)
    for name, (mesh, start) in ORBITS.items():
        response = settle(mesh, start)
        trajectory = Trajectory(mesh, response.state, response.period)
        halves = np.diff(trajectory.knots)[:, None] / 2
        time, dt = trajectory.knots[:-1, None] + halves * (nodes + 1), halves * weights
        u, v = trajectory.at(time)
        force = mesh.tooth_load(time, u)
        supplied, lost = ((mesh.load_at(time) - force) * v * dt).sum(), (2 * mesh.damping * v * v * dt).sum()
        checker.compare(f"{name}, energy in over out", supplied / lost, 1, IDENTITY)
        checker.compare(f"{name}, mean force", (force * dt).sum() / dt.sum(), mesh.preload, IDENTITY)


@SUITE.case("Reversing the load", "property", any_solver=True)
def mirror(checker: Checker) -> None:
    """The two flanks are alike, so reversing the load and the start mirrors the motion."""
    given = inputs_of(ORBITS["type II"][0])
    forward = checker.solve(**given)
    back = checker.solve(**given | {"preload": -given["preload"], "excitation": -given["excitation"]})
    for one, other in (("max", "min"), ("min", "max")):
        mirrored = -forward[f"{other}_displacement"]
        checker.compare(one, back[f"{one}_displacement"], mirrored, REQUIRED, at=[forward, back])


@SUITE.case("Motion that does not settle", "property", any_solver=True)
def no_steady_state(checker: Checker) -> None:
    """A response that grows without bound has no extremes, and a solver must not report any."""
    reason = "The mesh is parametrically unstable, and the backlash cannot hold the motion."
    run = checker.solve(**inputs_of(CHAOS) | {"stiffness_variation": 0.96})
    checker.refuses("parametric growth", run, reason, saying="without bound")
    run = checker.solve(**inputs_of(GearMesh(0.0, 1.0, 0.3, (0.0,), (2.0,))))
    checker.refuses("undamped resonance", run, "The load outweighs the backlash.", saying="without bound")


def _mathieu_edge(variation: float, sign: int) -> float:
    value = mathieu_b if sign > 0 else mathieu_a

    def margin(frequency: float) -> float:
        return value(1, 2 * variation / frequency**2) - 4 / frequency**2

    return brentq(margin, 2.0, 2 + sign * variation, xtol=1e-13)
