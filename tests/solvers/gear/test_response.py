import threading

import numba
import numpy as np
import pytest

from tribo.solvers.gear import response
from tribo.solvers.gear.attractors import find_attractors
from tribo.solvers.gear.branches import find_branches, orbits_at
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.orbits import Shooting
from tribo.solvers.gear.piecewise import flight
from tribo.solvers.gear.response import SettlingEffort, settle, settle_many
from tribo.solvers.gear.sweeps import up_and_down
from tribo.solvers.gear.trajectory import Trajectory


def speeds(frequency):
    return GearMesh(0.048, frequency, 0.3, (0.2,), (0.075,))


def test_a_multiplier_near_minus_one_is_not_taken_for_a_doubled_period():
    assert settle(speeds(1.968), (1.31, 0.0)).period == 1


def test_a_start_exactly_on_an_unstable_orbit_falls_off_it():
    result = settle(GearMesh(0.01, 2.0, 0.25, (0.25,), (0.0625,)), (1.25, 0.0))
    assert (result.period, result.motion_type) == (2, 2)


def test_a_run_that_is_cut_short_has_no_numbers():
    result = settle(GearMesh(1e-5, 0.7, 0.3, (0.2,), (0.075,)), effort=SettlingEffort(64, 20_000))
    assert (result.regime, result.motion_type) == ("unsettled", 0)
    assert np.isnan([result.low, result.high, result.peak_load, result.exponent]).all()


def test_steady_growth_is_not_taken_for_chaos():
    """Both have a positive exponent."""
    assert (
        settle(GearMesh(0.024, 2.0, 0.3, (0.1,)), (0.0, 1e4), SettlingEffort(64, 2_000_000)).regime
        == "unbounded"
    )


def test_many_points_on_threads_are_the_single_results_and_leave_no_thread():
    frequencies, before = np.linspace(0.6, 2.2, 200), threading.active_count()
    many = settle_many(speeds(frequencies).rows((1.3, 0.0)), threads=3)
    assert threading.active_count() == before
    assert list(many) == [settle(speeds(w), (1.3, 0.0), response.SURVEY) for w in frequencies]


def test_one_thread_is_honoured(monkeypatch):
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 1)
    monkeypatch.setattr(threading.Thread, "start", None)
    assert settle_many(speeds(np.linspace(0.6, 0.8, 200)).rows((1.3, 0.0))).period.tolist() == [1] * 200


def test_attractors_are_the_stable_orbits_of_the_branch():
    def family(frequency):
        return GearMesh(0.048, frequency, 0.1, (0.2,), (0.075,))

    shooting = Shooting(family, 0.55, 0.9, 1)
    orbits = [o for b in find_branches(family, [0.55, 0.9], 1) for o in orbits_at(shooting, b, 0.6)]
    assert sorted(orbit.stable for orbit in orbits) == [False, True, True]
    stable = sorted(orbit.cycle.amplitude for orbit in orbits if orbit.stable)
    assert [one.amplitude for one in find_attractors(family(0.6), 15).attractors] == pytest.approx(stable)


def test_the_doubled_branch_leaves_and_rejoins_where_the_sweeps_jump():
    single, double = find_branches(speeds, [1.8, 2.1])
    assert (single.period, double.period, double.ends) == (1, 2, ("halved", "halved"))
    lower, upper = sorted(orbit.value for orbit in single.events("period doubling"))
    assert sorted(double.orbits[end].value for end in (0, -1)) == pytest.approx([lower, upper])
    up, down = up_and_down(speeds, np.linspace(1.8, 2.1, 16).tolist())
    (fold,) = double.events("fold")
    assert [jump.value for jump in up.jumps] == pytest.approx([lower, upper], abs=1e-3)
    assert [jump.value for jump in down.jumps] == pytest.approx([upper, fold.value], abs=1e-3)


def test_an_isolated_branch_is_found_once_and_closed():
    def family(frequency):
        return GearMesh(0.05, frequency, 0.19, (0.15,), (-0.04 * frequency**2,))

    found = find_branches(family, np.linspace(1.2, 2.2, 11).tolist())
    assert [(branch.period, branch.ends) for branch in found] == [(1, ("range", "range")), (2, ("closed",))]
    assert len(found[1].events("fold")) == 2


@pytest.mark.parametrize("damping", [0.0, 1e-7, 0.05])
def test_the_flight_of_eq_14_is_the_motion_in_the_gap(damping):
    mesh, time = GearMesh(damping, 2.0, 0.02, (0.2,), (0.1, 0.05j)), np.linspace(1, 3, 9)
    exact = np.array(Trajectory(mesh, (-0.2, 0.1), 1).at(time))
    np.testing.assert_allclose(flight(mesh, 1.0, exact[:, 0], time), exact, atol=1e-11)
