import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tribo.solvers.face_seal.gap import FaceWaves, SealGap
from tribo.solvers.face_seal.heat import FaceHeat
from tribo.solvers.face_seal.liquid import SealedLiquid
from tribo.solvers.face_seal.loads import SealDuty
from tribo.solvers.face_seal.modes import FaceModes
from tribo.solvers.face_seal.rings import RingCooling, SealRing
from tribo.solvers.face_seal.roughness import Roughness

waves = st.builds(FaceWaves.single, st.integers(1, 6), st.floats(1e-8, 2e-7), st.floats(0, 6))
gaps = st.builds(
    SealGap,
    st.just(0.04),
    st.just(0.045),
    st.just(1e-6),
    st.floats(-4e-5, 1e-4),
    st.floats(-4e-6, 4e-6),
    waves,
    waves,
)
RADII = np.array([0.04, 0.045])


@given(gaps)
def test_least_film_is_the_least_of_every_pairing_of_the_faces(gap):
    angles = np.linspace(0, 2 * np.pi, 20_001)
    sampled = gap.fixed_part(RADII, angles).min() + gap.rotor.at(angles).min()
    assert gap.tightest.film == pytest.approx(sampled, rel=1e-3, abs=0)


@given(gaps)
def test_wedge_is_the_right_side_of_the_reynolds_equation(gap):
    angles, turn, step = np.linspace(0, 6, 7), 0.3, 1e-5
    slope = (gap.film(RADII, angles + step, turn) - gap.film(RADII, angles - step, turn)) / (2 * step)
    rate = (gap.film(RADII, angles, turn + step) - gap.film(RADII, angles, turn - step)) / (2 * step)
    np.testing.assert_allclose(gap.wedge(RADII, angles, turn), slope / 2 + rate, atol=1e-13)


@given(gaps, st.booleans())
def test_heat_slope_is_the_derivative_of_the_heat(gap, mixed):
    modes = FaceModes(gap, range(1, 7), range(1, 7))
    duty = SealDuty(0.01, 300.0, 1e5, 1e6, roughness=Roughness(2e-7 * mixed, 2.6e8, 0.1))
    cooling = RingCooling(
        gap, modes.radii.size, [SealRing(120, 0.01)], 1e4, True, SealedLiquid(300, coefficient=0.03)
    )
    heat = FaceHeat(modes, duty, cooling if mixed else None)
    change = 1e-12 * np.sin(np.arange(modes.size) + 1)
    difference = (heat.flux(modes.displace(gap, change)) - heat.flux(modes.displace(gap, -change))) / 2
    np.testing.assert_allclose(heat.slope(gap) @ change, difference, atol=1e-5 * abs(difference).max())
