import csv

import numpy as np
import pytest

import tribo
from tribo import InputError, gear

SPEEDS = "speed=7000 rpm:12000 rpm:11"


@pytest.fixture
def pair(root):
    return root / "examples" / "gear-pair.toml"


def rows(path):
    with path.open(newline="") as stream:
        return list(csv.DictReader(stream))


def test_sweeps_jump_at_the_folds_in_any_units(pair, tribo_command):
    events = gear.branches(pair, SPEEDS, longest_period=1).summary
    folds = events["speed"][events["event"] == "fold"].m_as("rad/s")
    jumps = tribo_command("gear", "sweep", pair, "--vary", SPEEDS, "--json").json()["summary"]
    assert jumps["direction"]["value"] == ["up", "down"]
    assert jumps["speed"] == {"value": pytest.approx(folds[::-1].tolist(), rel=1e-4), "unit": "rad/s"}


def test_a_map_holds_what_single_solves_give(pair, work, tribo_command):
    vary = ["--vary", "speed=9000 rpm:11000 rpm:3", "--vary", "backlash=10 um:100 um:2"]
    assert tribo_command("gear", "map", pair, *vary, "--out", "map.csv", "--units", "us").status == 0
    table = rows(work / "map.csv")
    assert len(table) == 6
    for row in table:
        one = tribo.solve(pair, speed=row["speed [rpm]"] + " rpm", backlash=row["backlash [mil]"] + " mil")
        assert float(row["dynamic_mesh_force [lbf]"]) == pytest.approx(one.value("dynamic_mesh_force", "lbf"))
        assert float(row["motion_type"]) == one.value("motion_type")


def test_each_attractor_can_be_solved_from_its_start(pair):
    found = gear.attractors(pair, grid=11, speed="9000 rpm").summary
    assert found["motion_type"].magnitude.tolist() == [1, 2]
    starts = zip(found["initial_displacement"], found["initial_velocity"], strict=True)
    solved = [
        tribo.solve(pair, speed="9000 rpm", initial_displacement=u, initial_velocity=v) for u, v in starts
    ]
    assert [one.value("amplitude") for one in solved] == pytest.approx(found["amplitude"].magnitude)


def test_unbounded_points_are_empty_and_counted(root, work):
    vary = {"stiffness_variation": [0.2, 0.96], "preload": [0, 0.75]}
    result = gear.motion_map(root / "examples" / "gear-chaos.toml", vary)
    assert result["regime"][-1] == "unbounded"
    assert np.isnan(result["amplitude"].magnitude[-1])
    assert "grow without bound" in result.warnings[0]
    result.save("map.csv")
    assert rows(work / "map.csv")[-1]["motion_type"] == ""


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["sweep", "--vary", "speed=0 rpm:100 rpm:5"], "speed: must be above 0"),
        (["sweep", "--vary", "sped=1 rpm:2 rpm:5"], "did you mean 'speed'"),
        (["sweep", "--vary", "pinion_teeth=20:30:11"], "cannot be varied"),
        (["sweep", "--vary", "initial_velocity=0:1:3"], "changes only the start"),
        (["sweep", "--vary", "stiffness_variation=0:1.5:3"], "negative"),
        (["sweep", "--vary", "speed=7000 rpm:8000 rpm:99999"], "limit"),
        (["sweep", "--vary", SPEEDS, "--out", "a.txt"], "must end in"),
        (["sweep", "--vary", SPEEDS, "--out", "mine.csv"], "already exists"),
        (["branches", "--vary", "speed=7000 rpm"], "two different values"),
        (["branches", "--vary", SPEEDS, "--longest-period", "0"], "longest_period"),
        (["map", "--vary", SPEEDS], "exactly two"),
        (["attractors", "--reach", "-1"], "reach"),
    ],
)
def test_bad_requests_are_refused(pair, work, tribo_command, words, said):
    (work / "mine.csv").write_text("mine")
    result = tribo_command("gear", words[0], pair, *words[1:])
    assert (result.status, said in result.err) == (2, True)
    assert (work / "mine.csv").read_text() == "mine"


@pytest.mark.parametrize("more", [{"method": "harmonic-balance"}, {"damping_ratio": 0}])
def test_inputs_that_have_no_meaning_here_are_refused(pair, more):
    with pytest.raises(InputError, match=next(iter(more))):
        gear.attractors(pair, **more)
