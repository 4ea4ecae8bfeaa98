import math
import shutil
import tomllib

import pytest

import tribo
from tribo.studies.compare.run import compare

SHORT = {"model": "journal", "method": "short", "viscosity": "20 mPa*s", "speed": "3000 rpm"}
SHORT |= {"radius": "50 mm", "length": "25 mm", "radial_clearance": "75 um", "load": "1 kN"}
SLIDER = {"model": "slider", "viscosity": "30 mPa*s", "velocity": "10 m/s", "length": "80 mm"}
SLIDER |= {"inlet_film": "50 um", "outlet_film": "25 um"}


def steady(inputs):
    return {"load": "1 kN", "friction": "1 N"}


@pytest.fixture
def slider(root):
    """Compares two functions of the speed in m/s and the length in m, each of which gives the load."""

    def wrapped(function):
        def solve(inputs):
            load = function(inputs["velocity"].magnitude, inputs["length"].magnitude)
            return {"load": {"value": load, "unit": "N"}, "friction": "1 N"}

        return solve

    def run(first, second=lambda u, b: 1000.0, **more):
        options = {"vary": ["velocity=1 m/s:11 m/s", "length=100 mm:200 mm"], "within": "2 %", "calls": 60}
        options |= {"against": wrapped(second), "reference": root / "examples/own-model"}
        return compare(SLIDER, wrapped(first), **options | more)

    return run


def test_a_fault_between_the_tables_rows_is_found_within_300_calls(work):
    calls = []

    def faulty(inputs):
        calls.append(inputs)
        found = dict(tribo.solve(inputs).outputs)
        wrong = 0.62 <= found["eccentricity_ratio"] <= 0.66
        return found | {"power_loss": found["power_loss"] * (1.05 if wrong else 1)}

    found = compare(SHORT, faulty, vary=["load=20 N:20 kN", "speed=1000 rpm:9000 rpm"], within="2 %")
    outputs = found.document()["outputs"]
    assert (found.passed, len(calls)) == (False, 300)
    assert {name: entry["difference"] for name, entry in outputs.items() if entry["past"]} == {
        "power_loss": pytest.approx(0.05)
    }
    assert [path.name for path in found.write("out")] == ["power_loss.toml", "differences.png"]
    for worst in ("out/power_loss.toml", outputs["power_loss"]["inputs"]):
        assert 0.62 <= tribo.solve(worst).value("eccentricity_ratio") <= 0.66
        assert tribo.solve(worst).value("power_loss", "W") == outputs["power_loss"]["against"]


def test_the_search_climbs_a_peak_that_the_even_points_only_touch(slider):
    def peaked(u, b):
        return 1000 * (1 + 0.03 * math.exp(-(((u - 7.3) / 0.6) ** 2) - ((b - 0.142) / 0.006) ** 2))

    found = slider(peaked, calls=150).document()["outputs"]["load"]
    assert found["difference"] == pytest.approx(0.03, rel=0.02)


def test_the_seed_decides_the_designs_and_the_cores_do_not(slider):
    def sloping(u, b):
        return 1000 + math.sin(u) * math.sin(50 * b)

    first, again, other = (slider(sloping, **more).document() for more in ({}, {"jobs": 3}, {"seed": 1}))
    assert first == again
    assert first["outputs"] != other["outputs"]
    assert (first["passed"], "proves nothing" in first["caveat"]) == (True, True)


@pytest.mark.parametrize(
    ("trouble", "state", "passed"),
    [
        (NotImplementedError, "declined", True),
        (tribo.ConvergenceError, "refused", False),
        (ZeroDivisionError, "crashed", False),
        (None, "left an output out", False),
    ],
)
def test_where_only_one_solver_answers(slider, trouble, state, passed):
    def partial(u, b):
        if u > 9 and trouble:
            raise trouble("too fast")
        return math.nan if u > 9 else 1000.0

    found = slider(partial).document()
    (silence,) = found["unanswered"]
    assert (silence["by"], silence["state"], found["passed"]) == ("solver", state, passed)
    assert 9 < silence["in"]["velocity"][0] < 9.6


def test_comparing_nothing_is_no_pass(slider):
    def declines(u, b):
        raise NotImplementedError("never")

    assert slider(declines).document()["problems"] == ["nothing was compared: never"]
    found = slider(lambda u, b: 1000, against=lambda inputs: {"load": "1 kN"}, outputs=["load", "friction"])
    assert found.document()["problems"] == ["asked for, but never given by both: friction"]


def test_an_output_that_passes_through_zero_is_not_measured_against_zero(slider):
    assert slider(lambda u, b: 100 * (u - 5) + 0.001, lambda u, b: 100 * (u - 5)).passed
    assert not slider(lambda u, b: 103 * (u - 5), lambda u, b: 100 * (u - 5)).passed
    assert not slider(lambda u, b: 10**u + 1, lambda u, b: 10**u).passed  # small is not zero


@pytest.mark.parametrize(("within", "passed"), [(["1 %", "load=31 N"], True), (["9 %", "load=29 N"], False)])
def test_an_output_may_have_a_limit_of_its_own(slider, within, passed):
    assert slider(lambda u, b: 1030, within=within, calls=5).passed == passed


def test_a_short_list_is_tried_once(slider):
    assert slider(lambda u, b: 1000, vary="velocity=1 m/s;2 m/s;3 m/s").document()["calls"] == 3


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"vary": "lode=1 N:2 N"}, "did you mean 'load'"),
        ({"vary": "load=1 N:2 N:9"}, "needs FROM:TO"),
        ({"vary": "load=-1 N:2 N"}, "load: must be"),
        ({"vary": "eccentricity_ratio=0.1:0.9"}, "no design in these ranges is valid"),
        ({"within": "2"}, "give a percentage"),
        ({"within": "kxx=2 mm"}, "wrong dimension"),
        ({"calls": 0}, "calls"),
    ],
)
def test_bad_input(options, cause):
    with pytest.raises(tribo.InputError, match=cause):
        compare(SHORT, steady, **{"vary": "load=1 N:2 N"} | options)


def test_the_command_compares_two_versions_and_overwrites_nothing(work, root, edit, tribo_command):
    shutil.copytree(root / "examples/own-model", work, dirs_exist_ok=True)
    shutil.copy("slider.py", "newer.py")
    edit(work / "newer.py", '"load": 6 *', '"load": 6.18 *')
    (work / "pad.toml").write_text("".join(f'{key} = "{value}"\n' for key, value in SLIDER.items()))
    (work / "pad-compare").mkdir()
    command = ["compare", "pad.toml", "--reference", ".", "--solver", "newer.py:solve", "--calls", "9"]
    command += ["--vary", "inlet_film=30 um:90 um", "--within", "2 %"]
    assert "against: is missing" in tribo_command(*command).err
    run = tribo_command(*command, "--against", "slider.py:solve")
    assert (run.status, "proves nothing" in run.out, "FAILED: past the limit: load." in run.out) == (
        1,
        True,
        True,
    )
    assert tomllib.loads((work / "pad-compare-2/load.toml").read_text()).keys() == SLIDER.keys()
    assert tribo_command(*command, "--against", "slider.py:solve", "--out", "pad-compare-2").status == 2
