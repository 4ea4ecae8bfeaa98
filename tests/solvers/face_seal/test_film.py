import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tribo.cases.face_seal.designs import AREA, carbon, wave
from tribo.errors import NoSteadyState
from tribo.solvers.face_seal.gap import SealGap
from tribo.solvers.face_seal.impedance import SealImpedance
from tribo.solvers.face_seal.loads import SealDuty
from tribo.solvers.face_seal.nodes import SealGrid
from tribo.solvers.face_seal.reynolds import ReynoldsFilm
from tribo.solvers.face_seal.roughness import SMOOTH, Roughness

CONED = {"clearance": 1e-6, "coning": 1e-4}


def test_the_film_converges_at_second_order(seal):
    design = CONED | {"tilt": 1e-5, "cavitation": "none"}
    coarse, middle, fine = (seal(**design, refinement=r).outputs.transverse_moment for r in (0.5, 1, 2))
    assert math.log2((coarse - middle) / (middle - fine)) == pytest.approx(2, abs=0.1)
    assert middle == pytest.approx(fine, rel=0.003)


@given(st.integers(2, 5), st.floats(5e-8, 6e-7), st.sampled_from(["mass-conserving", "reynolds"]))
def test_a_wave_does_the_same_on_either_face(seal, number, amplitude, cavitation):
    stator, rotor = (
        seal(**CONED | wave(face, number, amplitude), cavitation=cavitation, refinement=0.25).outputs
        for face in ("stator", "rotor")
    )
    for name in ("leakage", "friction_torque", "opening_force"):
        assert getattr(stator, name) == pytest.approx(getattr(rotor, name), rel=1e-7, abs=0)


def test_a_marched_cavity_tends_to_the_steady_one(seal):
    steady = seal(**CONED | wave("rotor", 2, 4e-7)).outputs
    marched = seal(**CONED | wave("rotor", 2, 4e-7) | wave("stator", 2, 1e-12)).outputs
    assert marched.opening_force == pytest.approx(steady.opening_force, rel=2e-4)
    assert marched.leakage == pytest.approx(steady.leakage, rel=2e-3, abs=0)


def test_reynolds_condition_never_carries_less_than_a_conserving_cavity(seal):
    forces = [
        seal(**CONED, tilt=1.5e-5, cavitation=name).outputs.opening_force
        for name in ("none", "mass-conserving", "reynolds")
    ]
    assert forces[0] < forces[1] < forces[2]


def test_what_is_zero_by_symmetry_is_exactly_zero(seal):
    outputs = seal(clearance=1e-6, speed=0.0, outer_pressure=1e5).outputs
    assert outputs.leakage == outputs.restoring_moment == outputs.transverse_moment == 0
    assert outputs.axial_stiffness == outputs.angular_stiffness == outputs.friction_torque == 0


def test_a_floating_ring_between_two_uneven_faces_carries_its_load(seal):
    faces = wave("stator", 2, 1e-7) | wave("rotor", 2, 3e-7)
    outputs = seal(**faces, balance_ratio=0.8, refinement=0.25).outputs
    assert outputs.opening_force == pytest.approx(AREA * (1e5 + 0.8 * 9e5), rel=1e-4)


def test_a_faint_wave_grows_into_the_same_hot_spots_as_a_clear_one(seal):
    faint, clear = (
        seal(**wave("stator", 2, amplitude) | carbon("stator"), balance_ratio=0.8, refinement=0.25).outputs
        for amplitude in (2e-8, 1e-7)
    )
    assert faint.running_stator_waviness == pytest.approx(clear.running_stator_waviness, rel=0.03)


def test_four_hot_spots_give_way_to_two(seal):
    with pytest.raises(NoSteadyState, match="new wave, with 2 crests"):
        seal(**wave("stator", 4, 2e-7) | carbon("stator"), balance_ratio=0.8, refinement=0.25)


def test_an_exactly_balanced_flat_seal_has_no_film_of_its_own(seal):
    ratio = (seal(clearance=1e-6).outputs.opening_force / AREA - 1e5) / 9e5
    with pytest.raises(NoSteadyState):
        seal(balance_ratio=ratio)


def test_contact_after_wear_says_when(seal):
    design = {"coning": 1e-4, "balance_ratio": 0.8, "stator_wear_coefficient": 1e-17, "contact_film": 1e-7}
    with pytest.raises(NoSteadyState, match=r"after [\d.]+ h of wear, the faces touch"):
        seal(**design, running_time=3.6e7, refinement=0.25)


@pytest.mark.parametrize("roughness", [SMOOTH, Roughness(3e-7)])
def test_one_radial_line_gives_the_coefficients_of_the_whole_even_ring(roughness):
    even = SealGap(0.02, 0.045, 1e-6, 1e-4)
    nodes, duty = SealGrid.of(even, 1, 0.25), SealDuty(1e-3, 300.0, 1e5, 1e6, None, roughness)
    line, ring = (
        SealImpedance(ReynoldsFilm()(duty, gap, nodes), gap, duty.speed, 0.0)(100.0)
        for gap in (even, replace(even, tilt=1e-18))
    )
    assert line == pytest.approx(ring, rel=1e-8, abs=1e-10 * abs(ring[0, 0]))
