import math
import runpy

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from tribo.solvers.gear.kernel.series import TERMS, tabulate
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.trajectory import Trajectory, contact_growth, poincare_map

amplitudes = st.lists(st.complex_numbers(max_magnitude=0.3), min_size=1, max_size=3).map(tuple)
meshes = st.builds(GearMesh, st.floats(0, 0.5), st.floats(0.3, 3), st.floats(-1, 1), amplitudes, amplitudes)
starts = st.tuples(st.floats(-3, 3), st.floats(-2, 2))


def test_the_whole_history_and_every_impact_match_the_exact_solution(root):
    script = runpy.run_path(str(root / "oracles" / "gear" / "exact_impacts.py"))
    zeta, frequency, preload, load, u, v = map(script["mp"].mpf, (0.048, 0.9, 0.1, 0.075, -1.5, 0.0))
    pieces, _ = script["trajectory"](zeta, frequency, preload, [load], u, v, 20)
    ours = Trajectory(GearMesh(0.048, 0.9, 0.1, (), (0.075,)), (-1.5, 0.0), 20)
    impacts = np.array([float(start) for start, _ in pieces])
    np.testing.assert_allclose(ours.changes()[0], impacts[1:], rtol=0, atol=1e-10)
    times = np.linspace(0, ours.duration, 300)
    motions = [pieces[index - 1][1] for index in np.searchsorted(impacts, times, side="right")]
    exact = [[float(motion(t, order)) for motion, t in zip(motions, times, strict=True)] for order in (0, 1)]
    np.testing.assert_allclose(ours.at(times), exact, rtol=0, atol=1e-10)


@pytest.mark.parametrize(("depth", "changes"), [(1e-3, 2), (1e-9, 2), (-1e-9, 0)])
def test_a_graze_between_the_ends_of_a_step_is_found(depth, changes):
    mesh, amplitude = GearMesh(0.0, 1.0, 0.3), 0.3 + depth
    start = 1.3 + amplitude * math.cos(0.1), -amplitude * math.sin(0.1)
    times, sides = Trajectory(mesh, start, 1).changes()
    assert sides.tolist() == [0, 1][:changes]
    if changes:
        assert times[0] == pytest.approx(math.acos(-0.3 / amplitude) - 0.1, abs=1e-9)


@pytest.mark.parametrize("mesh", [GearMesh(0.1, 1.0, 0.0), GearMesh(0.0, 1.0, 0.1, (0.2,), (-0.1,))])
def test_rest_on_a_flank_does_not_stall(mesh):
    on, beside = (poincare_map(mesh, (u, 0.0), 1).section for u in (1.0, 1 + 1e-12))
    np.testing.assert_allclose(on, beside, atol=1e-10)


@given(meshes, starts)
def test_agrees_with_dop853(mesh, start):
    def rates(t, y):
        return y[1], mesh.load_at(t) - 2 * mesh.damping * y[1] - mesh.tooth_load(t, y[0])

    options = {"method": "DOP853", "rtol": 1e-10, "atol": 1e-10, "max_step": 0.5}
    theirs = solve_ivp(rates, (0, mesh.duration), start, **options).y[:, -1]
    np.testing.assert_allclose(poincare_map(mesh, start, 1).section[-1], theirs, rtol=1e-5, atol=1e-5)


@given(meshes, starts)
def test_extremes_bound_the_history_tightly(mesh, start):
    run, time = poincare_map(mesh, start, 2, measure=True), np.linspace(0, 2 * mesh.duration, 20_001)
    u = Trajectory(mesh, start, 2).at(time)[0]
    sampled = np.array([-u.min(), u.max(), np.abs(mesh.tooth_load(time, u)).max()])
    excess = (np.array([-run.low, run.high, run.peak_load]) - sampled) / (1 + np.abs(u).max())
    assert excess.min() > -1e-9
    assert excess.max() < 2e-5


@given(meshes, starts)
def test_areas_shrink_at_the_rate_of_the_damping(mesh, start):
    determinant = np.linalg.det(poincare_map(mesh, start, 1).jacobian)
    assert determinant == pytest.approx(math.exp(-2 * mesh.damping * mesh.duration), rel=1e-8, abs=1e-11)


def test_the_jacobian_through_impacts_is_the_derivative_of_the_map():
    mesh, start = GearMesh(0.048, 0.7, 0.3, (0.2,), (0.3,)), np.array([3.0, 1.0])
    ends = np.array(
        [[poincare_map(mesh, start + h * e, 2).section[-1] for e in np.eye(2)] for h in (1e-6, -1e-6)]
    )
    np.testing.assert_allclose(poincare_map(mesh, start, 2).jacobian, (ends[0] - ends[1]).T / 2e-6, atol=1e-7)


@pytest.mark.parametrize("frequency", [0.001, 0.3, 1.0, 100.0])
@pytest.mark.parametrize("stiffness", [(1.0,), (0.0,) * 19 + (1.0,), (0.5, 0.3j, 0.2)])
def test_the_series_are_summed_to_rounding_error(frequency, stiffness):
    table = tabulate(GearMesh(0.0, frequency, 1.0, stiffness, (1.0,)).rows()[0])
    assert np.abs(table[:, :, TERMS - 1]).max() < 1e-13


def test_a_decay_too_deep_for_floating_point_keeps_its_rate():
    mesh = GearMesh(0.5, 0.001, 0.3)
    assert contact_growth(mesh) == pytest.approx(-0.5)
    assert poincare_map(mesh, mesh.rest, 1).growth / mesh.duration == pytest.approx(-0.5)
