from contextlib import closing

import pytest

from tribo.cases.library import Library
from tribo.errors import InputError
from tribo.harness.calling.function import call_function
from tribo.harness.calling.outside import open_solver
from tribo.harness.calling.renaming import Renaming
from tribo.harness.calling.solver import NotOffered
from tribo.harness.calling.solver_file import SolverFile

LIBRARY = Library()
JOURNAL = LIBRARY.model("journal")
BEARING = {"speed": 100.0, "radius": 0.0254, "length": 0.0254, "radial_clearance": 50.8e-6}
BEARING |= {"load": 1000.0, "viscosity": 0.02}
INPUTS = {
    "d": {"value": "2 * radius", "unit": "in"},
    "l": {"value": "length", "unit": "in"},
    "cd": {"value": "2 * radial_clearance", "unit": "mil"},
    "n": {"value": "speed", "unit": "rpm"},
    "w": {"value": "load", "unit": "kN"},
    "mu": {"value": "viscosity", "unit": "cP"},
}


def renaming(model=JOURNAL, **keys):
    return Renaming(SolverFile(name="mine", model=model.name, **({"inputs": INPUTS} | keys)), model)


def test_inputs_arrive_in_the_programs_names_and_units():
    more = {
        "kind": {"value": "method", "choices": {"reynolds": 2}},
        "ng": {"value": "grooves"},
        "long": {"value": "infinitely_long"},
        "t": {"value": "inlet_temperature", "unit": "degF", "default": 120},
    }
    rules = renaming(inputs=INPUTS | more)
    given = rules.request(JOURNAL.build(BEARING))["inputs"]
    expected = {"d": 2, "l": 1, "cd": 4, "n": 954.929659, "w": 1, "mu": 20, "kind": 2, "ng": 0, "t": 120}
    assert given == pytest.approx(expected | {"long": False})
    with pytest.raises(NotOffered, match="no code for method = short"):
        rules.request(JOURNAL.build(BEARING | {"method": "short"}))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"grooves": 2, "groove_arc": 0.3}, "not given grooves"),
        ({"refinement": 2}, "not given refinement"),
        ({"load": None, "eccentricity_ratio": 0.5}, "not given eccentricity_ratio"),
    ],
)
def test_a_case_that_sets_what_the_program_is_not_told_is_declined(changes, cause):
    with pytest.raises(NotOffered, match=cause):
        renaming().request(JOURNAL.build(BEARING | changes))


def test_an_input_that_is_ignored_or_spelt_out_as_usual_is_no_reason_to_decline():
    inputs = JOURNAL.build(BEARING | {"refinement": 2, "method": "reynolds"})
    assert renaming(ignores=["refinement"]).request(inputs)["inputs"]["w"] == 1


def test_outputs_come_back_in_the_models_names_units_and_signs():
    outputs = {
        "kxy": {"name": "KYX", "value": "-read * load / radial_clearance"},
        "attitude_angle": {"name": "phi", "unit": "deg", "value": "'90 deg' - read"},
        "temperature_rise": {"name": "dt", "unit": "degF"},
        "power_loss": {"name": "hp", "unit": "hp"},
    }
    reply = {"outputs": {"KYX": 2.54, "phi": 30, "dt": 18, "eccentricity_ratio": 0.5, "scratch": 1}}
    run = renaming(outputs=outputs).run(JOURNAL.build(BEARING), reply, "")
    expected = {"kxy": -5e7, "attitude_angle": 1.04719755, "temperature_rise": 10, "eccentricity_ratio": 0.5}
    assert (run.outputs, run.unknown) == (pytest.approx(expected), ())
    assert run.unusable == {"power_loss": "the solver gave no 'hp'"}


def test_a_temperature_is_not_taken_for_a_rise():
    with pytest.raises(InputError, match="temperature and a rise"):
        renaming(outputs={"temperature_rise": {"unit": "degF", "value": "2 * read"}})
    rules = renaming(outputs={"temperature_rise": {"unit": "delta_degF", "value": "2 * read"}})
    run = rules.run(JOURNAL.build(BEARING), {"outputs": {"temperature_rise": 9}}, "")
    assert run["temperature_rise"] == pytest.approx(10)


def test_units_that_suit_one_mode_decline_the_other():
    model = LIBRARY.model("squeeze-film")
    rules = renaming(model, inputs={}, outputs={"stiffness": {"name": "k", "unit": "N/m"}})
    film = {"inner_radius": 0.05, "outer_radius": 0.1, "viscosity": 2e-5, "ambient_pressure": 1e5}
    film |= {"clearance": 1e-5, "frequency": 1e3}
    assert rules.request(model.build(film))["inputs"]["clearance"] == {"value": 1e-5, "unit": "m"}
    with pytest.raises(NotOffered, match="mode = tilt"):
        rules.request(model.build(film | {"mode": "tilt"}))


@pytest.mark.parametrize(
    "function", [lambda a, b: (a, a + b), lambda given: {"2": given["a"] + given["b"]}, lambda **k: [0, 3]]
)
def test_a_function_is_called_as_it_is(function):
    reply = call_function(function, {"model": "m", "renamed": True, "inputs": {"a": 1, "b": 2}})
    assert reply["outputs"]["2"] == {"value": 3, "unit": ""}


def test_a_solver_file_names_a_function_from_its_own_folder(work):
    (work / "old").mkdir()
    (work / "old/petroff.py").write_text("def drag(mu):\n    return 2 * mu")
    (work / "old/solver.toml").write_text(
        'format = 1\nname = "P"\nmodel = "journal"\nfunction = "petroff.py:drag"\n'
        'ignores = ["speed", "radius", "length", "radial_clearance", "load"]\n'
        '[inputs]\nmu = { value = "viscosity", unit = "cP" }\n'
        '[outputs]\npower_loss = { name = "1", unit = "kW" }'
    )
    with closing(open_solver("old/solver.toml", 60, (), models=LIBRARY.model)) as solver:
        assert solver(JOURNAL, JOURNAL.build(BEARING))["power_loss"] == pytest.approx(40e3)
    assert list(solver.info.code) == ["old/petroff.py", "old/solver.toml"]
