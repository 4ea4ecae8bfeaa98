import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tribo.errors import ConvergenceError
from tribo.numerics.roots import root_between
from tribo.solvers.journal import fits, short
from tribo.solvers.journal.bore import Bore
from tribo.solvers.journal.equilibrium import JournalEquilibrium
from tribo.solvers.journal.layers import layers
from tribo.solvers.journal.measures import measure
from tribo.solvers.journal.oils import NAMES, named_oil

ratios = st.floats(0.1, 4) | st.just(math.inf)
eccentricities = st.floats(0.01, 0.975)
bores = st.builds(
    lambda ratio, grooves, arc: Bore(ratio, grooves, arc, math.pi / max(grooves, 1), refinement=0.5),
    ratios,
    st.integers(0, 2),
    st.floats(0, 0.6),
)


@given(bores, eccentricities)
def test_the_load_at_a_position_leads_back_to_it(bore, e):
    there = measure(JournalEquilibrium(bore).at_eccentricity(e))
    back = JournalEquilibrium(bore).at_sommerfeld(there.sommerfeld)
    assert (back.eccentricity, back.attitude) == pytest.approx((e, there.attitude), rel=1e-7)


@given(bores, eccentricities)
def test_any_film_is_physical(bore, e):
    film = JournalEquilibrium(bore).at_eccentricity(e)
    found = measure(film)
    assert all(patch.state.pressure.min() >= 0 for patch in film.patches)
    assert 0 <= found.side_flow < 1
    assert 0 < found.pressure_ratio < 1
    assert np.linalg.eigvalsh(found.damping).min() > 0


@given(st.floats(0.1, 2), eccentricities)
def test_a_longer_bearing_carries_more_but_less_than_short_theory_says(ratio, e):
    number, longer = (
        measure(JournalEquilibrium(Bore(each)).at_eccentricity(e)).sommerfeld for each in (ratio, 2 * ratio)
    )
    assert longer < number
    assert number > short.at_eccentricity(ratio, e).sommerfeld


@given(ratios, eccentricities)
def test_keeping_the_grids_costs_far_less_than_their_error(ratio, e):
    number = measure(JournalEquilibrium(Bore(ratio)).at_eccentricity(e)).sommerfeld
    quick = JournalEquilibrium(Bore(ratio), tolerance=1e-5, keep_grids=True).at_sommerfeld(number)
    assert 1 - quick.eccentricity == pytest.approx(1 - e, rel=2e-4)


@given(st.floats(0.25, 1), st.floats(0, 1))
def test_the_fits_cover_their_range_within_their_stated_errors(ratio, share):
    low, high = fits.checked_range(ratio)
    number = low * (high / low) ** share
    true = fits.quantities(measure(JournalEquilibrium(Bore(ratio)).at_sommerfeld(number)))
    fitted = fits.quantities(fits.at_sommerfeld(ratio, number))
    for name, piece in fits.pieces_at(ratio, number).items():
        scale = max(abs(true[name]), name in fits.DYNAMIC)
        assert abs(fitted[name] - true[name]) <= (piece.error + 0.002) * scale, name


@given(st.sampled_from(NAMES), st.floats(235, 570))
def test_an_oil_thins_and_its_law_inverts(name, kelvin):
    oil = named_oil(name)
    assert oil.viscosity(kelvin + 1) < oil.viscosity(kelvin)
    assert oil.temperature(oil.viscosity(kelvin)) == pytest.approx(kelvin, rel=1e-12)


def test_layers_match_the_integrals_of_an_exponential_profile():
    across = np.linspace(0, 1, 401)
    found = layers(across, np.exp(across)[None, :])
    f0, f1, f2 = math.e - 1, 1.0, math.e - 2
    viscous = found.viscous
    assert (viscous.shear[0], viscous.drag[0], viscous.mobility[0]) == pytest.approx(
        (1 / f0, 2 * (1 - f1 / f0), 12 * (f2 - f1**2 / f0)), rel=1e-4
    )
    speed = np.expm1(across) / (math.e - 2)  # over its mean
    assert found.dragged[0, 1:-1] * 400 == pytest.approx(speed[1:-1], rel=1e-4)
    bulge = (across - 1 - f1 / f0) * np.exp(across) + 1 + f1 / f0
    assert found.pushed[0, 1:-1] * 400 == pytest.approx(bulge[1:-1] / np.trapezoid(bulge, across), abs=1e-3)


def test_a_jump_across_zero_is_no_root():
    with pytest.raises(ConvergenceError):
        root_between(lambda x: 1.0 if x > 0.3 else -1.0, (0, -1), (1, 1), 1e-9, "the step")
