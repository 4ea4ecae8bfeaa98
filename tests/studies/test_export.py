import json
import math
import os
import subprocess
import tomllib

import pytest

import tribo
from tribo.studies.export import coefficients

SPEEDS = "2000 rpm:6000 rpm:3"
ROSS = os.environ.get("TRIBO_ROSS_PYTHON")


@pytest.fixture
def example(root):
    return root / "examples" / "journal.toml"


def test_the_file_for_ross_holds_each_speeds_solution(example, work, tribo_command):
    assert tribo_command("export", example, "--speeds", SPEEDS, "--out", "b.toml", "--node", 3).status == 0
    element = tomllib.loads((work / "b.toml").read_text("utf-8"))["BearingElement_b3"]
    assert element["n"] == 3
    assert element["speed"] == pytest.approx([rpm * math.pi / 30 for rpm in (2000, 4000, 6000)])
    single = tribo.solve(example)
    assert element["kyx"][1] == pytest.approx(single.value("kyx", "N/m"))
    assert element["cxx"][1] == pytest.approx(single.value("cxx", "N*s/m"))


def test_a_table_has_its_units(example, work, tribo_command):
    tribo_command("export", example, "--speeds", "4000 rpm;2000 rpm", "--out", "b.csv", "--units", "us")
    heading, slow, fast = (line.split(",") for line in (work / "b.csv").read_text().splitlines())
    assert heading[:2] == ["speed [rpm]", "kxx [lbf/in]"]
    assert (slow[0], fast[0]) == ("2000", "4000")
    assert float(fast[1]) == pytest.approx(tribo.solve(example).value("kxx", "lbf/in"))


def test_the_function_gives_quantities_and_says_where_it_warns(example):
    table = coefficients(example, SPEEDS, method="short")
    assert table["speed"].to("rpm").magnitude == pytest.approx([2000, 4000, 6000])
    assert table["cyy"].check("[force] / [velocity]")
    assert any(text.startswith("at 3 speeds from 2000 to 6000 rpm: Short") for text in table.warnings)


@pytest.mark.parametrize(
    ("speeds", "more", "status", "saying"),
    [
        ("10 rpm:4000 rpm:3", ("--out", "b.csv"), 3, "at 10 rpm, the film cannot carry"),
        ("0 rpm:4000 rpm:3", ("--out", "b.csv"), 2, "speeds: must be above 0"),
        ("1000:4000:3", ("--out", "b.csv"), 2, "speeds: has no unit"),
        ("1000 rpm:4000 rpm:5000", ("--out", "b.csv"), 2, "limit of 1000"),
        (SPEEDS, ("--out", "b.txt"), 2, "must end in"),
        (SPEEDS, ("--out", "b.toml", "--units", "us"), 2, "always in SI"),
        (SPEEDS, ("--out", "b.csv", "--node", 2), 2, "node"),
    ],
)
def test_a_refusal_writes_nothing(example, work, tribo_command, speeds, more, status, saying):
    done = tribo_command("export", example, "--speeds", speeds, *more)
    assert (done.status, saying in done.err, list(work.iterdir())) == (status, True, [])


def test_a_users_file_is_kept(example, work, tribo_command):
    mine = work / "mine.toml"
    mine.write_bytes(example.read_bytes())
    assert tribo_command("export", example, "--speeds", SPEEDS, "--out", mine).status == 2
    assert tribo_command("export", mine, "--speeds", SPEEDS, "--out", mine, "--overwrite").status == 2
    assert mine.read_bytes() == example.read_bytes()


def test_only_a_journal_bearing_is_exported(root):
    with pytest.raises(tribo.InputError, match="journal"):
        coefficients(root / "examples" / "gear.toml", SPEEDS)


@pytest.mark.skipif(not ROSS, reason="TRIBO_ROSS_PYTHON names no Python with ROSS")
def test_real_ross_loads_the_file(example, work):
    table = coefficients(example, SPEEDS)
    table.save("b.toml")
    code = (
        "import ross; b = ross.BearingElement.load('b.toml'); print(b.K(418.8790204786391)[:2, :2].tolist())"
    )
    printed = subprocess.run([ROSS, "-c", code], capture_output=True, text=True, check=True).stdout
    found = [value for row in json.loads(printed.splitlines()[-1]) for value in row]
    assert found == pytest.approx(
        [table[name].magnitude[1] for name in ("kxx", "kxy", "kyx", "kyy")], rel=1e-6
    )
