import tomllib
from pathlib import Path

import pytest

from tribo.cases.face_seal.designs import carbon, wave
from tribo.errors import InputError
from tribo.solvers.face_seal.model import MODEL

EXAMPLES = Path(__file__).parents[3] / "examples"
HELD = {"clearance": 1e-6}
WAVY = HELD | wave("stator", 2, 5e-7)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("face-seal*.toml")), ids=lambda path: path.stem)
def test_examples_leak_inwards_and_draw(path):
    given = tomllib.loads(path.read_text(encoding="utf-8"))
    del given["model"]
    solution = MODEL.solve(MODEL.build(MODEL.read(given)))
    assert solution.outputs.leakage > 0
    asked = {"temperature": "roughness", "wear": "running_time", "tracking": "stator_mass"}
    wanted = ["film", *(name for name, key in asked.items() if key in given)]
    assert [figure.name for figure in solution.figures()] == wanted


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({}, "clearance"),
        (HELD | {"balance_ratio": 0.7}, "clearance"),
        ({"clearance": 1e-3}, "clearance"),
        ({"clearance": 1e-5} | wave("stator", 2, 9.95e-6), "clearance"),
        (HELD | {"inner_radius": 0.05}, "inner_radius"),
        (HELD | {"spring_force": 10.0}, "spring_force"),
        (HELD | {"stator_waviness": 1e-7}, "stator_waviness"),
        (HELD | {"rotor_expansion": 1e-5}, "rotor_expansion"),
        (HELD | {"running_time": 1.0}, "running_time"),
        (HELD | {"series_terms": 5}, "series_terms"),
        (HELD | {"method": "series", "cavitation": "reynolds"}, "cavitation"),
        (HELD | {"cavitation": "none", "cavitation_pressure": 1e3}, "cavitation_pressure"),
        (HELD | {"inner_pressure": 0.0}, "inner_pressure"),
        (WAVY | {"method": "series"}, "method"),
        (WAVY | {"method": "series", "cavitation": "none", "series_terms": 1}, "series_terms"),
        (HELD | wave("stator", 12, 5e-7) | {"refinement": 4}, "refinement"),
        (HELD | {"rotor_wear_coefficient": 1e-9, "running_time": 1.0}, "rotor_wear_coefficient"),
    ],
)
def test_bad_input_names_its_field(seal, changes, field):
    with pytest.raises(InputError) as caught:
        seal(**changes)
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (WAVY, "cavitates over"),
        (WAVY, "damping for a motion of once a turn"),
        (WAVY | {"cavitation": "reynolds"}, "does not conserve mass"),
        (WAVY | {"cavitation": "none"}, "below absolute zero"),
        (WAVY | wave("rotor", 2, 3e-7) | {"cavitation": "none"}, "swings by"),
        (WAVY | {"method": "series", "cavitation": "none", "series_terms": 4}, "raise series_terms"),
        (HELD | {"method": "series", "inner_radius": 0.02}, "not narrow"),
        (HELD | {"coning": -1e-4}, "axial stiffness is negative"),
        (HELD | {"clearance": 3e-5, "outer_pressure": 1e7}, "inertia or turbulence"),
        (HELD | {"viscosity": 0.1}, "would warm"),
        (HELD, "angular stiffness is negative"),
        (wave("stator", 2, 3e-7) | carbon("stator") | {"balance_ratio": 0.8}, "free to tilt"),
        (HELD | wave("stator", 3, 5e-7) | {"coning": 1e-4, "outer_pressure": 1.1e5}, "leakage is negative"),
        (
            {"coning": 1e-4, "balance_ratio": 0.8, "stator_wear_coefficient": 1e-17, "running_time": 2.8e4},
            "end of the seal's life",
        ),
    ],
)
def test_warnings(seal, changes, words):
    assert any(words in warning for warning in seal(**changes, refinement=0.25).warnings)


def test_a_sound_seal_has_no_warning(seal):
    assert seal(**HELD, coning=1e-4).warnings == ()
