import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from tribo.cases.face_seal.designs import AREA, MEAN_SQUARE_RADIUS, RADIUS, carbon, pump_seals, wave
from tribo.errors import InputError, NoSteadyState
from tribo.harness.trust.built_in import release_checks
from tribo.model.declaration import values_of
from tribo.solvers.face_seal.liquid import boiling_point, water_viscosity
from tribo.solvers.face_seal.model import MODEL

ROUGH = {"roughness": 1.5e-7, "balance_ratio": 0.75}
CARBIDE = {"rotor_expansion": 4.3e-6, "rotor_conductivity": 120.0}
FIELDS = {
    "inner_radius": "mm", "outer_radius": "mm", "viscosity": "cP", "outer_pressure": "bar", "speed": "rpm",
    "balance_ratio": "", "spring_force": "N", "coning": "urad", "thermal_coning": "urad/W",
}  # fmt: skip
FAULTS = {
    "45 nm": (61.31, 65.485, 0.43034, 19.826, 3550, 0.742, 426.26, 63.468, 0),
    "ordinary": (27.392, 29.698, 0.78898, 3.6746, 3550, 0.888, 69.27, 0, 2.8085),
    "runaway": (45.517, 49.518, 18.324, 28.964, 2950, 0.8, 119.86, 98.458, 0.97649),
}


def judged(values):
    inputs = MODEL.build(values)
    solution = MODEL.solve(inputs)
    return solution.outputs, release_checks(MODEL).trust(inputs, values_of(solution.outputs), solution)


def fault(name, **more):
    given = {key: f"{value} {FIELDS[key]}" for key, value in zip(FIELDS, FAULTS[name], strict=True)}
    return judged(MODEL.read(given) | {"inner_pressure": 1e5, "spring_stiffness": 2e4} | more)


def test_a_smooth_film_thinner_than_any_roughness_is_invalid():
    outputs, trust = fault("45 nm")
    assert outputs.min_film_thickness == pytest.approx(45e-9, rel=0.02)
    assert trust.standing == "invalid" and "give their roughness" in trust.reasons[0]


def test_faces_that_touch_ask_for_their_roughness():
    with pytest.raises(NoSteadyState, match=r"touch.*give the faces' roughness"):
        fault("ordinary")
    outputs, trust = fault("ordinary", roughness=1.5e-7)
    assert outputs.contact_force > 0 and trust.standing == "verified"


def test_a_smooth_rotor_that_turns_past_a_conductor_does_not_run_away():
    materials = wave("stator", 2, 1.2619e-7) | carbon("stator") | CARBIDE
    _, trust = fault("runaway", **materials, refinement=0.5)
    assert any("Hot spots on the rotor" in warning for warning in trust.warnings)
    assert trust.standing == "invalid" and "stator_heat_capacity" in trust.reasons[0]
    outputs, trust = fault(
        "runaway", **materials, stator_heat_capacity=1.4e6, rotor_heat_capacity=2.1e6, refinement=0.5
    )
    assert outputs.running_stator_waviness < 1.5e-7 and trust.standing != "invalid"


@pytest.mark.parametrize("face", ["stator", "rotor"])
def test_a_runaway_names_its_face(seal, face):
    with pytest.raises(NoSteadyState, match=f"runaway: on the {face}"):
        seal(**carbon(face), clearance=2e-6)
    with pytest.raises(NoSteadyState, match=f"runaway: .* distorts the {face}"):
        seal(**carbon(face) | wave(face, 2, 3e-7), clearance=2e-6)


def test_two_conductors_run_away_where_their_conduction_turns_unstable(seal):
    """The eigenvalues of transient conduction in both rings, on a grid, for a wave of two crests."""
    film, viscosity, kappa = 5e-7, 0.02, 2 / RADIUS
    depth = np.geomspace(2e-6, 0.2, 60)
    y = np.r_[-depth[::-1], 0, depth]
    sizes, slope, stator = np.diff(y), np.diff(np.eye(y.size), axis=0), y[1:] > 0
    conductivity = np.where(stator, 15, 120)

    def lumped(values):
        return abs(slope).T @ (values * sizes / 2)

    def growth(speed):
        matrix = -(slope.T * conductivity / sizes) @ slope + 0j
        matrix -= np.diag(lumped(conductivity * kappa**2 + 2j * speed * 1.2e6 * ~stator))
        swelling = 2 * lumped(np.where(stator, 4e-6, 4.3e-6)) * np.exp(-kappa * abs(y))
        matrix[depth.size] += viscosity * speed**2 * MEAN_SQUARE_RADIUS / film**2 * swelling
        return np.linalg.eigvals(matrix / lumped(1.2e6)[:, None]).real.max()

    critical = brentq(growth, 50, 5000, rtol=1e-3)
    design = carbon("stator") | CARBIDE | {"clearance": film, "viscosity": viscosity}
    assert seal(**design, speed=0.97 * critical).outputs.critical_speed < critical / 2
    with pytest.raises(NoSteadyState, match="new wave"):
        seal(**design, speed=1.03 * critical)


def test_ordinary_pump_seals_are_verified_unless_they_break_an_assumption():
    standings = [judged(design)[1].standing for design in pump_seals(6, seed=7)]
    assert "unchecked" not in standings and standings.count("verified") >= 4


@settings(max_examples=8, phases=[Phase.generate])
@given(st.floats(-1e-3, 1e-3), st.floats(0, 3e-6), st.floats(0.65, 1.2), st.floats(1e-7, 3e-7))
def test_the_film_and_the_asperities_carry_the_load(seal, coning, thermal, ratio, roughness):
    outputs = seal(coning=coning, thermal_coning=thermal, balance_ratio=ratio, roughness=roughness).outputs
    assert outputs.opening_force + outputs.contact_force == pytest.approx(
        AREA * (1e5 + ratio * 9e5), rel=1e-5
    )
    if thermal:
        assert outputs.running_coning - coning == pytest.approx(
            thermal * outputs.power_loss, rel=0.005, abs=1e-12
        )


@pytest.mark.parametrize("faces", [{"tilt": 4e-6}, wave("rotor", 2, 1.5e-7)], ids=["tilt", "rotor"])
def test_a_rough_film_has_the_stiffness_of_its_forces(seal, faces):
    design = faces | {"roughness": 2e-7, "coning": 5e-5, "cavitation": "none"}
    closed, middle, opened = (seal(**design, clearance=5e-7 + step).outputs for step in (-1e-10, 0, 1e-10))
    fall = closed.opening_force + closed.contact_force - opened.opening_force - opened.contact_force
    assert middle.axial_stiffness == pytest.approx(fall / 2e-10, rel=1e-3)
    if "tilt" in faces:
        less, more = (
            seal(**design | {"tilt": 4e-6 + step}, clearance=5e-7).outputs for step in (-1e-9, 1e-9)
        )
        for stiffness, moment in (("angular", "restoring"), ("cross_angular", "transverse")):
            rise = getattr(more, f"{moment}_moment") - getattr(less, f"{moment}_moment")
            assert getattr(middle, f"{stiffness}_stiffness") == pytest.approx(rise / 2e-9, rel=1e-3)


def test_a_thermal_cone_wears_flat_and_the_asperities_take_the_load(seal):
    worn = seal(**ROUGH, thermal_coning=3e-7, stator_wear_coefficient=1e-16, running_time=3.6e6).outputs
    assert worn.contact_force == pytest.approx(seal(**ROUGH).outputs.contact_force, rel=0.03)


def test_no_roughness_is_a_smooth_seal(seal):
    design = {"clearance": 1e-6, "coning": 1e-4}
    nil = seal(**design, roughness=0.0).outputs
    assert (nil.leakage, nil.contact_force) == (seal(**design).outputs.leakage, 0)


def test_water_has_its_tabled_properties():
    for celsius, viscosity in ((0, 1.792e-3), (60, 0.466e-3), (100, 0.282e-3), (200, 0.134e-3)):
        assert water_viscosity(celsius + 273.15) == pytest.approx(viscosity, rel=0.035)
    for pressure, temperature in ((1e5, 372.755919), (1e6, 453.035632), (1e7, 584.149488)):
        assert boiling_point(pressure) == pytest.approx(temperature, abs=1e-5)


@pytest.mark.parametrize(
    ("changes", "words", "limit"),
    [
        ({}, "only an estimate", None),
        ({"liquid": "water", "liquid_temperature": 360.0}, "The film boils", "invalid"),
        ({"liquid": "water", "liquid_temperature": 360.0, "speed": 45.0}, "K of boiling", None),
        (
            {"liquid": "water", "liquid_temperature": 330.0, "speed": 45.0},
            "Water at liquid_temperature",
            None,
        ),
        ({"viscosity_coefficient": 0.03, "liquid_temperature": 460.0}, "above 200 °C", "invalid"),
        ({"roughness": 1e-9}, "molecules", "invalid"),
        ({"stator_wear_coefficient": 1e-15, "running_time": 3.6e7}, "nose would be gone", "invalid"),
    ],
)
def test_warnings(seal, changes, words, limit):
    assert [warning.limit for warning in seal(**ROUGH | changes).warnings if words in warning] == [limit]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"roughness": None, "contact_friction": 0.1}, "contact_friction"),
        ({"contact_film": 1e-7}, "contact_film"),
        ({"method": "series"}, "roughness"),
        ({"liquid": "water"}, "liquid"),
        ({"liquid": "water", "liquid_temperature": 260.0}, "liquid_temperature"),
        ({"liquid": "water", "liquid_temperature": 300.0, "inner_pressure": 100.0}, "inner_pressure"),
        (
            {"liquid": "water", "liquid_temperature": 300.0, "viscosity_coefficient": 0.02},
            "viscosity_coefficient",
        ),
        (carbon("stator") | CARBIDE | {"stator_heat_capacity": 1e6}, "rotor_heat_capacity"),
        ({"runout": 1e-4}, "runout"),
    ],
)
def test_bad_input_names_its_field(seal, changes, field):
    with pytest.raises(InputError) as caught:
        seal(**ROUGH | changes)
    assert caught.value.field == field


def test_asperities_too_weak_for_the_load_say_so(seal):
    with pytest.raises(NoSteadyState, match="crushed"):
        seal(**ROUGH, contact_strength=1e5)


def test_rough_faces_under_no_load_have_no_film_of_their_own(seal):
    with pytest.raises(NoSteadyState):
        seal(**ROUGH, outer_pressure=1e5)
