"""Ordinary bugs that no table's rows show, under a scope that a firm would write."""

import functools
import random
from pathlib import Path

import pytest

import tribo
from tribo.resources import EXAMPLES
from tribo.studies.design import read_design

SCOPE = EXAMPLES / "scopes/two-groove-bearings.toml"
KNOWN = {}
LARGE = {
    "model": "journal", "viscosity": "20 mPa*s", "load": "90 kN", "speed": "1000 rpm", "radius": "150 mm",
    "length": "240 mm", "radial_clearance": "225 um", "grooves": 2, "groove_arc": "20 deg",
}  # fmt: skip
NEAR_ZERO = LARGE | {
    "viscosity": "15 mPa*s", "load": "23 kN", "speed": "3000 rpm", "radius": "50 mm", "length": "75 mm",
    "radial_clearance": "75 um",
}  # fmt: skip


def sound(inputs):
    if (key := str(read_design(inputs).values)) not in KNOWN:
        KNOWN[key] = dict(tribo.solve(inputs).outputs)
    return KNOWN[key]


def scaled(inputs, name, factor):
    return sound(inputs) | {name: sound(inputs)[name] * factor}


def radius_left_in(inputs):
    return sound(inputs | {"radius": "50 mm"})


def kilowatts_when_large(inputs):
    return scaled(inputs, "power_loss", 1e-3 if inputs["radius"].m > 0.125 else 1)


def sense_dropped(inputs):
    return sound(inputs | {"speed": abs(inputs["speed"])})


def one_branch_off(inputs):
    return scaled(
        inputs, "min_film_thickness", 1.3 if 0.68 < sound(inputs)["eccentricity_ratio"] < 0.78 else 1
    )


def memory_without_speed(inputs, memory):
    return memory.setdefault(str({name: v for name, v in inputs.items() if name != "speed"}), sound(inputs))


def noisy(inputs, pick):
    return scaled(inputs, "kyy", pick.uniform(0.97, 1.03))


def said(record):
    return " ".join([*record.warnings, *record.missing, *(c.note for c in record.checks)])


@pytest.mark.parametrize(
    ("solver", "cause"),
    [
        (radius_left_in, "radius"),
        (kilowatts_when_large, "diameter 2"),
        (sense_dropped, "rotation"),
        (one_branch_off, "eccentricity"),
        (functools.partial(memory_without_speed, memory={}), "speed"),
        (functools.partial(noisy, pick=random.Random(0)), "same"),
    ],
)
def test_each_fails_with_its_likely_cause(solver, cause):
    record = tribo.validate(solver=lambda inputs: solver(inputs), scope=SCOPE)
    assert record.outcome == "failed"
    assert cause in said(record)


@pytest.mark.parametrize("taken", ["load", "eccentricity_ratio"])
def test_a_solver_that_takes_only_a_load_or_only_a_position_passes(taken):
    def solver(inputs):
        if taken not in inputs:
            raise NotImplementedError
        return sound(inputs)

    scope = Path(EXAMPLES / "pump-scope.toml")
    assert tribo.validate(solver=solver, scope=scope).outcome == "passed"


def test_a_solver_that_declines_reverse_rotation_is_told_how_to_narrow_its_scope():
    def forwards(inputs):
        if inputs["speed"].m < 0:
            raise NotImplementedError
        return sound(inputs)

    record = tribo.validate(solver=forwards, scope=SCOPE)
    assert record.outcome == "incomplete"
    assert "rotation" in " ".join(record.missing)


def test_each_design_is_held_to_the_reference_solver(work):
    broken = []

    def solver(inputs):
        return radius_left_in(inputs) if broken else sound(inputs)

    assert tribo.validate(solver=solver, scope=SCOPE, out="run", site=False).outcome == "passed"
    trust = tribo.solve(NEAR_ZERO, solver=solver, run="run").trust
    finer = tribo.solve(NEAR_ZERO, refinement=3).value("kxy", "N/m")
    assert trust.outputs["kxy"].low < finer < trust.outputs["kxy"].high
    assert (trust.standings["kyy"], trust.standings["max_pressure"]) == ("verified", "unchecked")
    broken.append(True)
    trust = tribo.solve(LARGE, solver=solver, run="run").trust
    assert (trust.standing, trust.outputs) == ("unchecked", {})
    assert "the reference solver's is 72." in " ".join(trust.reasons)


def test_an_error_by_one_method_of_the_gear_fails(work):
    def halved(inputs):
        return scaled(inputs, "dynamic_factor", 0.5 if inputs.get("method") == "harmonic-balance" else 1)

    text = 'format = 1\nmodel = "gear"\nuse = "Tooth loads"\ncases = 12\n[outputs]\ndynamic_factor = "2 %"\n'
    Path("scope.toml").write_text(text)
    assert tribo.validate(solver=halved, scope="scope.toml").outcome == "failed"


def test_a_users_model_is_drawn_against_its_reference_solver(work):
    right = EXAMPLES / "own-model/slider.py"
    Path("scope.toml").write_text(
        f'format = 1\nmodel = "slider"\nuse = "U"\nreference_solver = "{right.as_posix()}:solve"\n'
        '[outputs]\nload = "1 %"\n[range]\nfilm_ratio = [1.5, 4]\n'
    )
    Path("mine.py").write_text(
        right.read_text("utf-8") + "\ndef copy(inputs):\n    return solve(inputs)\n"
        "def long(inputs):\n    found = solve(inputs)\n"
        "    return found | {'load': found['load'] * (1.1 if inputs['length'].m > 0.15 else 1)}\n"
    )
    solvers = ("mine.py:copy", "mine.py:long", f"{right}:solve")
    runs = [tribo.validate(solver=one, scope="scope.toml", reference=right.parent) for one in solvers]
    assert [run.outcome for run in runs] == ["passed", "failed", "incomplete"]


def test_an_input_that_is_never_varied_is_covered_at_its_default_alone_and_assess_sees_that(work):
    folder = EXAMPLES / "own-model"
    Path("scope.toml").write_text(
        f'format = 1\nmodel = "slider"\nuse = "U"\nreference_solver = "{folder.as_posix()}/slider.py:solve"\n'
        'cases = 9\n[outputs]\nload = "1 %"\n'
    )
    Path("mine.py").write_text(
        (folder / "slider.py").read_text("utf-8") + "\ndef narrow(inputs):\n"
        "    return solve(inputs | {'width': inputs['width'] / inputs['width'].m})\n"
    )
    mine = {"solver": "mine.py:narrow", "reference": folder}
    record = tribo.validate(scope="scope.toml", out="run", site=False, **mine)
    assert (record.outcome, record.drawn.ranges["width"].high) == ("passed", 1)
    design = {
        "model": "slider",
        "viscosity": "30 cP",
        "velocity": "10 m/s",
        "length": "80 mm",
        "width": "1 m",
    }
    design |= {"inlet_film": "55 um", "outlet_film": "25 um", "limits": {"load": {"at_least": "400 kN"}}}
    bands = ({"velocity": "± 5 %"}, {"width": ["0.5 m", "1 m"]})
    assert [tribo.assess(design, run="run", tolerances=band, **mine).outcome for band in bands] == [
        "met",
        "undecided",
    ]
