import threading
import tomllib

import pytest

import tribo
from tribo import ConvergenceError, InputError, NoSteadyState


@pytest.fixture
def ratios(root):
    return root / "examples" / "gear.toml"


@pytest.fixture
def pair(root):
    return root / "examples" / "gear-pair.toml"


def test_a_solve_starts_no_thread(ratios, monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", None)
    assert tribo.solve(ratios).value("period") == 1


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"frequency_ratio": 0}, "frequency_ratio"),
        ({"frequency_ratio": -0.7}, "frequency_ratio"),
        ({"frequency_ratio": None}, "frequency_ratio"),
        ({"damping_ratio": -0.01}, "damping_ratio"),
        ({"stiffness_variation": 1.2}, "stiffness_variation"),
        ({"stiffness_harmonics": [-0.9]}, "stiffness_variation"),
        ({"stiffness_phases": ["0 deg", "5 deg"]}, "stiffness_phases"),
        ({"backlash": "0.1 mm"}, "frequency_ratio"),
        ({"harmonics": 3}, "harmonics"),
        ({"periods": 3}, "periods"),
        ({"method": "transient"}, "periods"),
        ({"method": "transient", "periods": 1000, "frequency_ratio": 0.001}, "periods"),
    ],
)
def test_bad_ratios_are_named(ratios, changes, field):
    with pytest.raises(InputError) as error:
        tribo.solve(ratios, **changes)
    assert error.value.field == field


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"speed": "0 rpm"}, "speed"),
        ({"speed": "1 rpm"}, "speed"),
        ({"gear_base_radius": "140.96 mm"}, "gear_base_radius"),
        ({"gear_inertia": None}, "gear_inertia"),
        ({"backlash": "1e-15 m"}, "backlash"),
        ({"pinion_base_radius": "1e-200 m", "gear_base_radius": None}, None),
    ],
)
def test_bad_pairs_are_named(pair, changes, field):
    with pytest.raises(InputError) as error:
        tribo.solve(pair, **changes)
    assert error.value.field == field


def test_harmonics_may_sum_past_one_while_the_stiffness_stays_positive(ratios):
    result = tribo.solve(ratios, stiffness_variation=0.8, stiffness_harmonics=[0.4], damping_ratio=0.5)
    assert result.value("period") == 1


def test_backlash_does_not_matter_while_the_teeth_stay_together(pair):
    forces = [tribo.solve(pair, backlash=play).value("dynamic_mesh_force", "N") for play in ("1 mil", "1 mm")]
    assert forces[0] == pytest.approx(forces[1], rel=1e-9)


def test_no_damping_gives_the_beats_and_a_warning():
    result = tribo.solve("gear", damping_ratio=0, frequency_ratio=0.5**0.5, preload=1, excitation=0.1)
    assert result.value("amplitude") == pytest.approx(2 * 0.1 / (1 - 0.5), rel=1e-6)
    assert result.value("period") == 0
    assert "never die" in result.warnings[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"preload": 0, "initial_displacement": 0, "excitation": 0.01}, "never touch"),
        ({"damping_ratio": 0.024, "excitation": 0.15}, "worse motion coexists"),
        ({"frequency_ratio": 2}, "parametrically unstable"),
        ({"frequency_ratio": 0.33, "method": "harmonic-balance"}, "use more harmonics"),
    ],
)
def test_warnings(ratios, changes, words):
    assert words in tribo.solve(ratios, **changes).warnings[0]


def test_no_answer_is_an_error(root, ratios):
    chaos = tomllib.loads((root / "examples" / "gear-chaos.toml").read_text())
    with pytest.raises(NoSteadyState, match="without bound"):
        tribo.solve(chaos, stiffness_variation=0.96)
    with pytest.raises(ConvergenceError, match="does not repeat"):
        tribo.solve(chaos, method="harmonic-balance")
    with pytest.raises(ConvergenceError, match="have not died"):
        tribo.solve(ratios, damping_ratio=1e-9)
    with pytest.raises(NoSteadyState, match="without bound"):
        tribo.solve(chaos, frequency_ratio=2, initial_velocity=100, method="transient", periods=1000)


@pytest.mark.parametrize("more", [{}, {"method": "harmonic-balance"}, {"method": "transient", "periods": 5}])
def test_each_method_draws_its_motion(pair, more):
    result = tribo.solve(pair, speed="10500 rpm", **more)
    ((history, force, _, section),) = (figure.panels for figure in result._solved.solution.figures())
    assert history.series[0].y.max() == pytest.approx(result.value("max_displacement"), rel=1e-3)
    assert force.series[0].y.max() == pytest.approx(result.value("dynamic_mesh_force", "N"), rel=1e-2)
    assert len(section.series[0].x) == more.get("periods", 1)
