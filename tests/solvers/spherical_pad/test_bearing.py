import math
import tomllib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tribo.errors import InputError, NoSteadyState
from tribo.model.declaration import values_of
from tribo.solvers.spherical_pad import tilt
from tribo.solvers.spherical_pad.model import MODEL
from tribo.solvers.spherical_pad.pad import GasPad, GasPadShape

EXAMPLES = Path(__file__).parents[3] / "examples"


def solve(example="spherical-pad", **changes):
    given = tomllib.loads((EXAMPLES / f"{example}.toml").read_text(encoding="utf-8"))
    del given["model"]
    return MODEL.solve(MODEL.build(MODEL.read(given | {"refinement": 0.5} | changes)))


@given(st.tuples(*[st.floats(-1, 1)] * 3), st.floats(0.3, 0.85), st.floats(0.2, 1.5))
def test_least_film_is_the_least_on_a_dense_grid(offset, pivot, low):
    shape = GasPadShape(2.0, pivot, low, low + 1.2)
    psi, phi = np.linspace(*shape.ends, 200)[:, None], np.linspace(shape.low, shape.high, 200)
    gap = 1 - np.sin(phi) * (offset[0] * np.cos(psi) + offset[1] * np.sin(psi)) - offset[2] * np.cos(phi)
    assert shape.least_film(offset) == pytest.approx(gap.min(), abs=1e-4)


@given(st.floats(-2, 2.7), st.floats(0.45, 0.75), st.floats(0.02, 0.8), st.floats(0.6, 1.9))
def test_the_quick_tilt_is_the_one_that_a_full_search_finds(exponent, pivot, approach, arc):
    pad = GasPad(GasPadShape(arc, pivot, 0.8, 1.57), 10**exponent, refinement=0.4)
    quick, searched = tilt.balance(pad, approach, 0.1), tilt._scan(pad, approach, 0.1)
    assert quick.offset == pytest.approx(searched.offset, abs=1e-6)
    assert abs(quick.force[1]) < 1e-6 * quick.force[0]
    assert quick.impedance()[1, 1] > 0


@settings(max_examples=10)
@given(st.integers(3, 8), st.floats(0.02, 0.35), st.floats(-0.2, 0.2), st.floats(-1, 1), st.floats(-1, 1.4))
def test_a_load_leads_back_to_the_position_that_gave_it(pads, eccentricity, axial, angle, exponent):
    design = {"pads": pads, "pad_arc": f"{320 / pads} deg", "mirrored": True, "load_direction": None}
    design |= {"bearing_number": 10**exponent, "refinement": 0.3}
    out = solve(
        **design, eccentricity=eccentricity, axial_eccentricity=axial, load_angle=f"{angle} rad"
    ).outputs
    loads = {"applied_radial_load": out.radial_load, "applied_axial_load": out.axial_load}
    back = solve(
        **design,
        **loads,
        eccentricity=None,
        axial_eccentricity=None,
        load_angle=f"{angle - out.attitude_angle} rad",
    ).outputs
    found = back.eccentricity_ratio, back.axial_eccentricity_ratio, back.attitude_angle
    assert found == pytest.approx((eccentricity, axial, out.attitude_angle), abs=1e-5)


def test_other_units_give_the_same_results():
    retyped = {"radius": f"{25 / 25.4!r} in", "speed": "1000 Hz", "ambient_pressure": "1.01325 bar"}
    retyped |= {
        "pad_arc": f"{math.radians(80)!r} rad",
        "viscosity": "0.0185 cP",
        "applied_radial_load": "0.025 kN",
    }
    first, second = (values_of(solve("spherical-pad-loaded", **changes).outputs) for changes in ({}, retyped))
    assert second == pytest.approx(first, rel=1e-9)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"pad_arc": "91 deg"}, "pad_arc"),
        ({"pads": 9}, "pads"),
        ({"meridian_end": "45 deg"}, "meridian_end"),
        ({"meridian_end": "-10 deg"}, "meridian_end"),
        ({"meridian_end": "100 deg", "mirrored": True}, "meridian_end"),
        ({"meridian_start": None}, "meridian_start"),
        ({"geometry": "cylindrical", "length_ratio": 1}, "meridian_start"),
        ({"length_ratio": 1}, "length_ratio"),
        ({"radius": "20 mm"}, "radius"),
        ({"bearing_number": None}, "bearing_number"),
        ({"applied_radial_load": 1}, "applied_radial_load"),
        ({"load_angle": "10 deg"}, "load_angle"),
        ({"example": "spherical-pad-loaded", "speed": "1 rpm"}, "speed"),
        ({"example": "spherical-pad-loaded", "radial_clearance": "25 mm"}, "radial_clearance"),
    ],
)
def test_bad_input_names_its_field(changes, field):
    with pytest.raises(InputError) as error:
        solve(**changes)
    assert error.value.field == field


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"axial_eccentricity": 0.9}, "touches"),
        ({"axial_eccentricity": None, "applied_axial_load": -0.1}, "one way only"),
        ({"pivot_offset": 0.3, "bearing_number": 0.01, "eccentricity": 0.45}, "touches"),
    ],
)
def test_no_steady_state_is_reported(changes, message):
    with pytest.raises(NoSteadyState, match=message):
        solve(**changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"preload": 0.1, "eccentricity": 0.6}, "no stable tilt"),
        ({"preload": 0.1, "pivot_offset": 0.5}, "sucked"),
        ({"pads": 8, "pad_arc": "40 deg", "bearing_number": 500}, "resonance"),
        ({"example": "spherical-pad-loaded", "radial_clearance": "8 um"}, "Knudsen"),
    ],
)
def test_doubtful_results_are_warned_of(changes, message):
    assert any(message in warning for warning in solve(**changes).warnings)
    assert not any(message in warning for warning in solve().warnings)


@pytest.mark.parametrize(
    "changes", [{}, {"mirrored": True, "pad_arc": "90 deg"}, {"preload": 0.1, "eccentricity": 0.6}]
)
def test_the_plotted_fields_are_the_results(changes):
    solution = solve(**changes)
    pressure, film = (panel.surface for panel in solution.figures()[0].panels[:2])
    assert (np.diff(pressure.x) > 0).all() and (np.diff(pressure.y) > 0).all()
    assert np.nanmax(pressure.values) == pytest.approx(solution.outputs.max_pressure, rel=0.03)
    assert np.nanmin(film.values) == pytest.approx(solution.outputs.min_film_thickness, rel=0.01)
