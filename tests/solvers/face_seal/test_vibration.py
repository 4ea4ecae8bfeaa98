import pytest

from tribo.cases.face_seal.designs import wave

CONE = {"clearance": 4e-6, "coning": 4e-4, "stator_mass": 2.0, "support_stiffness": 1e5}
HEATED = {"balance_ratio": 0.6, "thermal_coning": 1e-5, "stator_mass": 50.0}


@pytest.mark.parametrize("design", [CONE, HEATED], ids=["held", "thermal coning"])
def test_the_stator_tracks_below_its_threshold_and_not_above(seal, design):
    onset = seal(**design).outputs.threshold_speed
    below, above = (seal(**design, runout=1e-7, speed=share * onset) for share in (0.995, 1.005))
    assert below.outputs.relative_tilt > 0 and not any("unstable" in each for each in below.warnings)
    assert above.outputs.relative_tilt is None
    assert above.outputs.threshold_speed == pytest.approx(onset, rel=1e-4)
    assert [each.topic for each in above.warnings if "unstable above" in each] == ["safety"]


def test_a_film_that_widens_downstream_is_never_stable(seal):
    solution = seal(**CONE | {"coning": -4e-4})
    assert solution.outputs.threshold_speed == 0
    assert any("unstable at every speed" in each for each in solution.warnings)


def test_a_stator_at_rest_still_feels_a_shake(seal):
    outputs = seal(**CONE, speed=0.0, axial_shake=1e-6, shake_frequency=1e3).outputs
    support, film = 1e5 - 2 * 1e3**2, outputs.axial_stiffness + 1e3j * outputs.axial_damping
    assert outputs.relative_shake == pytest.approx(1e-6 * abs(support / (support + film)))


def test_a_marched_cavity_has_the_coefficients_of_the_steady_one_that_it_tends_to(seal):
    design = {"clearance": 1e-6, "coning": 1e-4} | wave("rotor", 3, 4e-7)
    steady, marched = seal(**design).outputs, seal(**design | wave("stator", 3, 1e-12)).outputs
    for name in ("axial_damping", "angular_damping", "angular_stiffness", "cross_angular_stiffness"):
        assert getattr(marched, name) == pytest.approx(getattr(steady, name), rel=0.06)  # on half the grid


@pytest.mark.parametrize(
    ("changes", "words", "limit"),
    [
        ({"axial_shake": 3e-3}, "too much for the linear response", "invalid"),
        ({"axial_shake": 1e-2, "shake_frequency": 3e3}, "strike each other", None),
        ({"axial_shake": 1e-4, "shake_frequency": 3e3}, "ruptures the film", "invalid"),
        (wave("rotor", 2, 1e-7), "parametric resonance", "unchecked"),
        (wave("stator", 3, 1e-6) | {"stator_mass": 0.01}, "No threshold_speed is given", None),
        ({"stator_mass": 0.01}, "read it as no threshold", None),
    ],
)
def test_warnings(seal, changes, words, limit):
    warnings = seal(**CONE | changes, refinement=0.25).warnings
    assert [warning.limit for warning in warnings if words in warning] == [limit]
