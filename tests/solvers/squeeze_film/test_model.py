import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tribo.errors import ConvergenceError, InputError, NoSteadyState
from tribo.studies.solve import solve

EXAMPLES = Path(__file__).parents[3] / "examples"
PAPER = EXAMPLES / "squeeze-film.toml"
FILM = {
    "model": "squeeze-film",
    "inner_radius": "32 mm",
    "outer_radius": "40 mm",
    "clearance": "2 um",
    "viscosity": "1.8e-5 Pa*s",
    "ambient_pressure": "0.1 MPa",
}
NONLINEAR = {"method": "nonlinear", "amplitude_ratio": 0.1}


def warned(result, text):
    return any(text in warning for warning in result.warnings)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("squeeze-film*.toml")), ids=lambda path: path.stem)
def test_each_example_plots(path, tmp_path):
    solve(path).plot(tmp_path / "plot.svg")
    assert "<svg" in (tmp_path / "plot.svg").read_text("utf-8")


def test_a_disc_at_rest_has_stefans_damping():
    result = solve(FILM, inner_radius="0 mm", frequency="0 Hz")
    assert result.value("damping", "N*s/m") == pytest.approx(1.5 * math.pi * 1.8e-5 * 0.04**4 / 2e-6**3)
    assert result.value("stiffness", "N/m") == 0


def test_the_listed_closed_form_is_the_motion():
    result = solve(EXAMPLES / "squeeze-film-tilt.toml", time="0.4 ms", initial_displacement="1 urad")
    decay, frequency, cosine, sine = result.tables["eigenvalues"].to_numpy().T
    terms = np.exp(-decay * 4e-4) * (cosine * np.cos(frequency * 4e-4) + sine * np.sin(frequency * 4e-4))
    assert terms.sum() == pytest.approx(result.value("displacement", "rad"), rel=1e-8)


@given(st.sampled_from(["axial", "tilt"]), st.floats(0, 39.96), st.integers(1, 6))
def test_every_fit_is_passive_and_its_terms_help(mode, inner, terms):
    design = FILM | {"mode": mode, "inner_radius": f"{inner:.6f} mm"}
    fit, longer = solve(design, fit_terms=terms), solve(design, fit_terms=terms + 1)
    assert (fit.tables["prony"].to_numpy() > 0).all()
    assert longer.value("fit_misfit") < fit.value("fit_misfit")


@pytest.mark.parametrize("damping", np.geomspace(3e4, 1e9, 12).tolist())
def test_an_overdamped_design_creeps(damping):
    result = solve(PAPER, support_damping=f"{damping} N*s/m")
    assert result.value("natural_frequency", "Hz") == 0
    assert 0 < result.value("decay_rate", "1/s") < 5e7 / damping
    assert "damping_ratio" not in result.outputs
    assert warned(result, "overdamped")


@pytest.mark.parametrize(
    ("change", "text"),
    [
        ({"clearance": "1 mm"}, "not thin"),
        ({"clearance": "100 um", "frequency": "5 kHz"}, "gas inertia"),
        ({"inner_radius": "5 um"}, "hole"),
        ({"initial_velocity": "0.01 m/s"}, "nonlinear"),
        ({"support_stiffness": "0 N/m"}, "nothing returns"),
        ({"method": "grid"}, "decay_rate is -18%"),
        ({**NONLINEAR, "support_damping": "1e5 N*s/m", "initial_velocity": "1 mm/s"}, "too heavily damped"),
    ],
)
def test_a_doubtful_design_is_warned_of(change, text):
    assert warned(solve(PAPER, **change), text)
    assert not warned(solve(PAPER), text)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"inner_radius": "41 mm"}, "inner_radius"),
        ({"inner_radius": "39.99 mm"}, "inner_radius"),
        ({"clearance": "-2 um"}, "clearance"),
        ({"frequency": None}, "frequency"),
        ({"mode": "tilt", "mass": "1 kg"}, "mass"),
        ({"mode": "tilt", "inertia": "1 kg*m^2", "support_stiffness": "1 N/m"}, "support_stiffness"),
        ({"support_stiffness": "1 N/m"}, "support_stiffness"),
        ({"mass": "1 kg", "initial_displacement": "-2 um"}, "initial_displacement"),
        ({"modal_terms": 15}, "modal_terms"),
        ({"refinement": 2}, "refinement"),
        ({"fit_terms": 2, "fit_tolerance": 0.01}, "fit_tolerance"),
        ({"fit_terms": 2, "fit_window": [10, 1]}, "fit_window"),
        ({"method": "prony", "prony_amplitudes": [1, 2], "prony_rates": [1]}, "prony_rates"),
        ({"method": "nonlinear"}, "amplitude_ratio"),
        ({**NONLINEAR, "mass": "1 kg"}, "initial_velocity"),
        ({**NONLINEAR, "frequency": "0 Hz"}, "frequency"),
        ({**NONLINEAR, "angular_nodes": 60}, "angular_nodes"),
        ({**NONLINEAR, "mode": "tilt", "radial_nodes": 401, "refinement": 4}, "refinement"),
    ],
)
def test_bad_input_names_its_field(change, field):
    design = {name: value for name, value in (FILM | {"frequency": "50 Hz"} | change).items() if value}
    with pytest.raises(InputError) as raised:
        solve(design)
    assert raised.value.field == field


def test_contact_is_no_answer():
    with pytest.raises(NoSteadyState, match="touch"):
        solve(PAPER, **NONLINEAR, radial_nodes=7, initial_velocity="-0.2 m/s")


def test_a_fit_that_misses_its_tolerance_is_no_answer():
    with pytest.raises(ConvergenceError, match="fit_tolerance"):
        solve(FILM, method="nonlinear", amplitude_ratio=0.5, radial_nodes=7, fit_tolerance=1e-4)
