import math

import numpy as np
import pytest

import tribo
import tribo.gear
from tribo import InputError
from tribo.solvers.gear.attractors import starts_around
from tribo.solvers.gear.mesh import GearMesh
from tribo.solvers.gear.response import SettlingEffort, settle_and_compare, settle_many
from tribo.solvers.gear.trajectory import poincare_map

PARTING = {
    "pinion_teeth": 26, "gear_teeth": 77, "pinion_base_radius": "48.864 mm", "torque": "93.209 N*m",
    "pinion_inertia": "0.0040261 kg*m^2", "gear_inertia": "0.30599 kg*m^2", "speed": "9170.7 rpm",
    "mesh_stiffness": "8.9181e8 N/m", "stiffness_variation": 0.123, "stiffness_harmonics": [0.049, 0.025],
    "backlash": "122.94 um", "transmission_error": "6.6719 um", "transmission_error_phases": ["170.84 deg"],
    "damping_ratio": 0.059,
}  # fmt: skip


@pytest.fixture
def pair(root):
    return root / "examples" / "gear-pair.toml"


def test_teeth_that_part_are_unsafe_and_keep_their_standing():
    trust = tribo.solve("gear", **PARTING).trust
    assert trust.standing == "verified"
    assert [(w.topic, "teeth part" in w, "10.2 times" in w) for w in trust.warnings] == [
        ("safety", True, True)
    ]


@pytest.mark.parametrize("more", [{}, {"method": "harmonic-balance"}, {"method": "transient", "periods": 30}])
def test_every_method_says_when_the_teeth_part(pair, more):
    for speed, parts in (("10500 rpm", True), ("3000 rpm", False)):
        assert any("teeth part" in w for w in tribo.solve(pair, speed=speed, **more).warnings) == parts


def test_slow_torques_that_balance_reach_the_teeth_in_full(pair):
    quiet = {"stiffness_variation": 0, "stiffness_harmonics": [0, 0], "transmission_error": "0 um"}
    torques = {
        "torque_variation": "30 N*m",
        "torque_order": 5,
        "gear_torque_variation": "60 N*m",
        "gear_torque_order": 10,
    }
    result = tribo.solve(pair, **quiet, **torques, speed="500 rpm")
    assert result.value("dynamic_factor") == pytest.approx(1.3, rel=1e-4)
    assert result.value("period") == 5
    ((history, *_),) = (figure.panels for figure in result._solved.solution.figures())
    assert history.series[0].x[-1] == pytest.approx(5)


def test_a_torque_can_be_varied_in_a_survey(pair):
    vary = ["torque_variation=0 N*m:50 N*m:2", "speed=3000 rpm:4000 rpm:2"]
    table = tribo.gear.motion_map(pair, vary, torque_order=5)
    alone = tribo.solve(pair, torque_order=5, torque_variation="50 N*m", speed="4000 rpm")
    assert table["dynamic_factor"][-1] == pytest.approx(alone.value("dynamic_factor"))
    assert table["period"][-1] == alone.value("period")


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"torque_order": 2}, "torque_order"),
        ({"gear_torque_harmonics": ["1 N*m"]}, "gear_torque_harmonics"),
        ({"torque_variation": "1 N*m", "torque_phases": ["0 deg", "0 deg"]}, "torque_phases"),
        ({"torque_variation": "1 N*m", "torque_order": 2, "method": "harmonic-balance"}, "torque_order"),
        ({"torque_variation": "1 N*m", "torque_order": 1, "speed": "100 rpm"}, "torque_order"),
        (
            {"torque_variation": "1 N*m", "torque_order": 999, "torque_harmonics": ["1 N*m"] * 2},
            "torque_order",
        ),
    ],
)
def test_bad_torques_are_named(pair, changes, field):
    with pytest.raises(InputError) as error:
        tribo.solve(pair, **changes)
    assert error.value.field == field


def test_the_jacobian_holds_the_jump_of_a_damper_that_acts_in_contact():
    mesh, start = GearMesh(0.1, 0.7, 0.3, (0.2,), (0.6,), free_flight=True), np.array([3.0, 1.0])
    ends = [
        [poincare_map(mesh, start + sign * step, 2).section[-1] for step in 1e-6 * np.eye(2)]
        for sign in (1, -1)
    ]
    assert poincare_map(mesh, start, 2).jacobian == pytest.approx(np.subtract(*ends).T / 2e-6, abs=1e-6)


def test_harmonic_balance_follows_a_damper_that_acts_in_contact(pair):
    design = {"speed": "10500 rpm", "damping_acts": "in-contact"}
    exact, series = (
        tribo.solve(pair, **design, **more) for more in ({}, {"method": "harmonic-balance", "harmonics": 16})
    )
    for name in ("amplitude", "lyapunov_exponent"):
        assert series.value(name) == pytest.approx(exact.value(name), rel=1e-5)


def test_the_quick_search_finds_what_settling_every_start_does():
    random, found = np.random.default_rng(0), []
    for index in range(80):
        damping, speed, preload, share = np.exp(
            random.uniform(*np.log([[0.02, 0.3, 0.02, 0.1], [0.1, 1.6, 1, 1.5]]))
        )
        load = preload * share * np.exp(2j * math.pi * random.random())
        mesh = GearMesh(
            damping, speed, preload, (random.uniform(0, 0.3),), (load,), free_flight=index % 4 == 0
        )
        own, worst = settle_and_compare(mesh, mesh.rest)
        every = settle_many(mesh.rows(starts_around(mesh, 8)), SettlingEffort(256, 50_000), threads=1)
        worse = every.peak_load[(every.period > 0) & (every.peak_load > 1.05 * own.peak_load)]
        if len(worse) > 2 and worst.growth <= 0:  # one or two starts can lie on the edge of a basin
            found.append(worst.peak_load > 1.05 * own.peak_load)
    assert len(found) > 15
    assert all(found)
