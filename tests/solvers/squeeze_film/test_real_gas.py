import math
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tribo
from tribo.errors import InputError
from tribo.solvers.squeeze_film.model import MODEL

EXAMPLES = Path(__file__).parents[3] / "examples"
PAPER, SLIPPING = EXAMPLES / "squeeze-film.toml", EXAMPLES / "squeeze-film-slip.toml"
MICRO = {
    "inner_radius": "0.23154 mm",
    "outer_radius": "0.29399 mm",
    "clearance": "1.8624 um",
    "viscosity": "1.85e-5 Pa*s",
    "ambient_pressure": "1 atm",
    "frequency": "13423 Hz",
    "mass": "1.4218e-08 kg",
    "support_stiffness": "101.13 N/m",
}
RING = {"outer_radius": 0.01, "clearance": 2e-5, "viscosity": 1.8e-5, "ambient_pressure": 1e5}


def decades(low, high):
    return st.floats(low, high).map(lambda exponent: 10**exponent)


GASES = st.fixed_dictionaries(
    {
        "inner_radius": st.floats(0, 0.009).map(lambda radius: round(radius, 4)),
        "mean_free_path": st.none() | decades(-8, math.log10(2e-4)),
        "density": st.none() | decades(-2, 2),
    }
)


def outputs(**inputs):
    return MODEL.solve(MODEL.build(RING | inputs)).outputs


def test_slip_takes_a_fifth_of_the_papers_stiffness():
    stuck, slipping = tribo.solve(PAPER), tribo.solve(SLIPPING)
    assert slipping.value("stiffness", "N/m") / stuck.value("stiffness", "N/m") == pytest.approx(
        0.81, abs=0.01
    )
    assert (stuck.trust.standing, slipping.trust.standing) == ("invalid", "verified")
    assert not slipping.warnings


def test_a_micro_damper_is_warned_of_the_slip_that_takes_a_fifth_of_its_damping():
    stuck, slipping = (tribo.solve("squeeze-film", **MICRO, mean_free_path=path) for path in (None, "66 nm"))
    assert slipping.value("damping", "N*s/m") / stuck.value("damping", "N*s/m") == pytest.approx(
        0.8, abs=0.01
    )
    assert stuck.trust.standing == "invalid"
    assert "Slip" in stuck.trust.reasons[0]


@pytest.mark.parametrize(
    "method",
    [
        {},
        {"method": "modal"},
        {"method": "grid"},
        {"method": "prony", "prony_amplitudes": [0.9, 0.2], "prony_rates": [250, 5000]},
        {"fit_terms": 3},
        {"method": "nonlinear", "amplitude_ratio": 1e-4, "refinement": 0.5},
        {"method": "nonlinear", "amplitude_ratio": 1e-4, "refinement": 0.5, "excitation": "step"},
    ],
)
@pytest.mark.parametrize(("knudsen", "tabled"), [(0.1, 1.7488), (10, 140.6004)])
def test_a_small_motion_with_slip_is_that_of_a_thinner_gas(method, knudsen, tabled):
    """The table is good to 0.5 %, which counts twice in a stiffness."""
    design = method | {"inner_radius": 0.008, "frequency": 5e4 * tabled, "time": 1e-5 / tabled}
    slipping = outputs(**design, mean_free_path=knudsen * 2e-5)
    thinner = outputs(**design, viscosity=1.8e-5 / tabled)
    for name in ("stiffness", "damping", "step_stiffness"):
        assert getattr(slipping, name) == pytest.approx(getattr(thinner, name), rel=0.01)


@given(GASES, st.sampled_from(["axial", "tilt"]), st.sampled_from(["exact", "modal", "grid"]), decades(-2, 8))
def test_the_loss_modulus_is_positive(gas, mode, method, frequency):
    assert outputs(**gas, mode=mode, method=method, frequency=frequency).damping > 0


@settings(max_examples=8)
@given(GASES, st.floats(-1, 1), st.floats(-1, 1))
def test_the_motion_is_linear(gas, start, speed):
    def moved(start, speed):
        state = {"initial_displacement": start * 1e-7, "initial_velocity": speed * 1e-3}
        return outputs(**gas, **state, mass=0.01, support_stiffness=1e6, time=4e-4).displacement

    assert moved(start, speed) == pytest.approx(start * moved(1, 0) + speed * moved(0, 1), abs=1e-13)


@pytest.mark.parametrize("support_damping", ["300 N*s/m", "5e4 N*s/m"])
def test_a_light_gas_has_no_inertia(support_damping):
    motion = {"support_damping": support_damping, "initial_velocity": "1 mm/s", "time": "0.7 ms"}
    plain, light = (tribo.solve(SLIPPING, **motion, density=density) for density in (None, "1e-6 kg/m^3"))
    assert light.outputs.keys() == plain.outputs.keys()
    for name, value in plain.outputs.items():
        assert light.outputs[name].magnitude == pytest.approx(value.magnitude, rel=1e-6), name


def test_a_density_answers_the_warning_of_gas_inertia_until_the_gas_heats():
    thick = {"inner_radius": "0 mm", "clearance": "100 um"}
    assert tribo.solve(PAPER, **thick, mass="100 kg", frequency="400 Hz").trust.standing == "invalid"
    assert not tribo.solve(PAPER, **thick, mass="100 kg", frequency="400 Hz", density="1.2 kg/m^3").warnings
    assert (
        "temperature" in tribo.solve(PAPER, **thick, frequency="3 kHz", density="1.2 kg/m^3").trust.reasons[0]
    )


@pytest.mark.parametrize("change", [{"fit_terms": 2}, {"method": "nonlinear", "amplitude_ratio": 0.1}])
def test_inertia_is_refused_where_it_would_be_ignored(change):
    with pytest.raises(InputError) as error:
        tribo.solve(PAPER, **change, density="1.2 kg/m^3")
    assert error.value.field == "density"


@pytest.mark.parametrize(("nodes", "limit"), [(13, "invalid"), (81, "verified")])
def test_a_coarse_grid_loses_its_standing(nodes, limit):
    assert tribo.solve(SLIPPING, method="grid", radial_nodes=nodes).trust.standing == limit


def test_a_grid_that_keeps_its_standing_has_a_range_that_holds_the_exact_film():
    found = tribo.solve(SLIPPING, method="grid", radial_nodes=81).trust.outputs["decay_rate"]
    assert found.low < tribo.solve(SLIPPING).outputs["decay_rate"].m_as("1/s") < found.high


def warnings(**inputs):
    return MODEL.solve(MODEL.build(RING | {"inner_radius": 0.0} | inputs)).warnings


def trapped(reynolds):
    """A film at a squeeze number of a million or more, where gas moves only in a thin layer at the edge."""
    air = 1e5 / (287 * 293)
    return {"outer_radius": 1.0, "frequency": reynolds * 1.8e-5 / (air * 2e-5**2)}


def test_inertia_that_leaves_a_trapped_films_force_alone_is_sized_by_its_damping():
    """The edge layer's loss goes as the imaginary part of √(F / j), and F = 1 − j Re / 10 to first order."""
    (warning,) = warnings(**trapped(1.2))
    assert warning.limit == "invalid"
    assert "change the film's damping by about 5%" in warning  # Re / 20, less 0.6 % of second order


@pytest.mark.parametrize("reynolds", [1.01, 3, 8, 15, 16, 17, 18, 40])
def test_a_fast_gas_is_invalid_for_a_reason_that_has_a_size(reynolds):
    found = warnings(**trapped(reynolds))
    assert {warning.limit for warning in found} == {"invalid"}
    assert not any("about 0%" in warning or "about 1%" in warning for warning in found)


@pytest.mark.parametrize(("clearance", "warned"), [(5e-5, True), (1e-5, False)])
def test_a_step_response_is_warned_of_inertia_though_it_has_no_frequency(clearance, warned):
    design = {"inner_radius": 0.0, "clearance": clearance, "time": 2e-5 * (5e-5 / clearance) ** 2}
    change = outputs(**design, density=1.19).step_stiffness / outputs(**design).step_stiffness - 1
    assert (abs(change) > 0.05) == warned
    assert any("step response" in one and one.limit == "invalid" for one in warnings(**design)) == warned


@pytest.mark.parametrize("motion", [{"mode": "tilt", "time": 1e-7}, {"fit_terms": 1}])
def test_slip_is_judged_in_the_thinnest_film_of_a_tilt_or_a_fit(motion):
    large = {"method": "nonlinear", "amplitude_ratio": 0.5, "radial_nodes": 5, "mean_free_path": 8 * 2e-5}
    assert any("Knudsen number reaches 16" in warning for warning in warnings(**large, **motion))


def test_a_thick_films_added_mass_is_told_however_slow_the_motion():
    """A disc's gas has the mass 3 π ρ R⁴ / 20 h, and the spring π R² p σ² / 48 h at a small σ."""
    radius, film, viscosity, pressure, frequency = 0.01, 3e-4, 1.8e-5, 1e5, 10.0
    sigma = 12 * viscosity * frequency * radius**2 / (pressure * film**2)
    share = (3 * 1.19 * radius**2 * frequency**2 / 20) / (pressure * sigma**2 / 48)

    def notes(**more):
        design = MODEL.build(RING | {"inner_radius": 0.0, "frequency": frequency} | more)
        return re.findall(r"lower the stiffness by (\d+)%", " ".join(map(str, MODEL.solve(design).warnings)))

    assert float(*notes(clearance=film)) == pytest.approx(100 * share, rel=0.02)
    assert notes(clearance=film, density=1.19) == notes(clearance=1e-5) == []
