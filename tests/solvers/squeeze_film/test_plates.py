"""What a MEMS designer meets: an overdamped plate, a path at another pressure, and a short series."""

import math

import pytest

import tribo
from tribo.errors import InputError
from tribo.solvers.squeeze_film.model import MODEL

PLATE = {
    "inner_radius": 0.0,
    "outer_radius": 500e-6,
    "clearance": 3e-6,
    "viscosity": 1.85e-5,
    "ambient_pressure": 101325.0,
    "mean_free_path": 67e-9,
    "frequency": math.tau * 8e3,
    "mass": 3.66e-8,
    "support_stiffness": 92.5,
}


def solve(**changes):
    return MODEL.solve(MODEL.build(PLATE | changes))


def warning(solution, text):
    return next((one for one in solution.warnings if text in one), None)


def test_an_overdamped_plate_says_so_first():
    solution = solve(density=1.19)
    damping = 3 * math.pi * 1.85e-5 * 500e-6**4 / (2 * 3e-6**3) / solution.outputs.flow_factor  # Stefan's
    assert solution.outputs.bandwidth == pytest.approx(92.5 / damping, rel=0.01)
    assert solution.headline.startswith("The plate is overdamped, with a bandwidth of 84.1 Hz: it can ring")
    assert "122 kHz" in solution.headline


@pytest.mark.parametrize(("ratio", "overdamped"), [(0.1, False), (0.9, False), (1.1, True)])
def test_a_plain_spring_and_damper_has_the_textbook_bandwidth(ratio, overdamped):
    solution = solve(outer_radius=40e-6, mass=1.0, support_stiffness=1e4, support_damping=200 * ratio)
    b = 1 - 2 * ratio**2
    assert solution.outputs.bandwidth == pytest.approx(100 * math.sqrt(b + math.hypot(b, 1)), rel=1e-5)
    assert bool(solution.headline) == overdamped


def test_a_plate_with_no_support_has_no_bandwidth():
    assert solve(support_stiffness=None).outputs.bandwidth is None


def test_a_path_at_a_stated_pressure_follows_the_ambient():
    thin = {"ambient_pressure": 0.3 * 101325.0}
    stated = solve(**thin, reference_pressure=101325.0).outputs
    assert stated.stiffness == pytest.approx(solve(**thin, mean_free_path=67e-9 / 0.3).outputs.stiffness)
    assert solve(**thin).outputs.stiffness > 1.15 * stated.stiffness
    with pytest.raises(InputError, match="needs mean_free_path"):
        solve(mean_free_path=None, reference_pressure=101325.0)


def test_a_stale_path_shows_against_the_density():
    thin = {"ambient_pressure": 0.3 * 101325.0}
    assert warning(solve(**thin, density=1.19), "reference_pressure")
    assert not solve(**thin, density=0.3 * 1.19, reference_pressure=101325.0).warnings


def test_what_is_left_out_is_given_a_size():
    assert "roughly 8%" in warning(solve(outer_radius=100e-6), "beyond the edges")
    # In slow motion the gas's mass adds a tenth of the Reynolds number, which is 2, to the force.
    thick = solve(outer_radius=5e-3, clearance=1e-4, mean_free_path=None, mass=None, support_stiffness=None,
                  frequency=2 * 1.85e-5 / (1.205 * 1e-8))  # fmt: skip
    assert "about 20%" in warning(thick, "gas inertia is left out")


@pytest.mark.parametrize("short", [{"method": "modal", "modal_terms": 3}, {"fit_terms": 4}])
def test_a_short_series_is_unchecked_though_only_its_creep_is_asked(short):
    assert warning(solve(frequency=None, **short), "exact linear film").limit


def test_the_time_steps_err_far_less_than_the_default_grid():
    """No refinement reaches them, so on the finest grid they are most of what is left."""
    linear = {"mass": None, "support_stiffness": None, "time": 2e-5}
    exact = solve(**linear).outputs
    found = solve(
        **linear, method="nonlinear", excitation="step", amplitude_ratio=1e-4, refinement=4.0
    ).outputs
    for name in ("stiffness", "damping", "step_stiffness"):
        assert getattr(found, name) == pytest.approx(getattr(exact, name), rel=5e-4)


def test_a_nonlinear_plate_has_a_range():
    given = {"outer_radius": "0.5 mm", "clearance": "3 um", "viscosity": "1.85e-5 Pa*s", "frequency": "8 kHz"}
    gas = {"ambient_pressure": "0.3 atm", "mean_free_path": "67 nm", "reference_pressure": "1 atm"}
    result = tribo.solve(
        "squeeze-film", inner_radius="0 mm", method="nonlinear", amplitude_ratio=0.4, **given, **gas
    )
    assert result.trust.standings["damping"] == "verified"


def test_a_very_slow_nonlinear_film_is_incompressible():
    slow = {"mass": None, "support_stiffness": None, "mean_free_path": None, "frequency": 0.002}
    large = solve(**slow, method="nonlinear", amplitude_ratio=0.6).outputs
    assert large.damping == pytest.approx(solve(**slow).outputs.damping * (1 - 0.6**2) ** -1.5, rel=1e-3)
