import json
import math
import os
import subprocess
import tomllib

import pytest

import tribo
from tribo.studies.export import coefficients

SPEEDS = "2000 rpm:6000 rpm:3"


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
    assert (heading[-1], fast[-1]) == ("standing", tribo.solve(example).trust.standing)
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
        (SPEEDS, ("--out", "b.toml", "--ross", 4), 2, "2 or 3"),
        ("-2000 rpm;2000 rpm", ("--out", "b.csv"), 2, "all below 0"),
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


def test_each_speed_has_its_standing(example, work):
    table = coefficients(example, "4000 rpm;400000 rpm")
    assert [trust["standing"] for trust in table.document()["trust"]] == ["verified", "invalid"]
    table.save("b.toml", ross=2)
    text = (work / "b.toml").read_text("utf-8")
    assert "# Standing: invalid at 400000 rpm." in text
    assert {"frequency", "speed"} & set(tomllib.loads(text)["BearingElement_b0"]) == {"frequency"}


@pytest.mark.parametrize(("version", "variable"), [(3, "TRIBO_ROSS_PYTHON"), (2, "TRIBO_ROSS2_PYTHON")])
def test_real_ross_loads_the_file(example, work, version, variable):
    if not (python := os.environ.get(variable)):
        pytest.skip(f"{variable} names no Python with ROSS {version}")
    table = coefficients(example, "2000 rpm:6000 rpm:5")
    table.save("b.toml", ross=version)
    code = (
        "import ross; b = ross.BearingElement.load('b.toml'); "
        f"print([[m(w)[:2, :2].tolist() for w in {table['speed'].magnitude.tolist()}] for m in (b.K, b.C)])"
    )
    printed = subprocess.run([python, "-c", code], capture_output=True, text=True, check=True).stdout
    for letter, matrices in zip("kc", json.loads(printed.splitlines()[-1]), strict=True):
        for pair in ("xx", "xy", "yx", "yy"):
            found = [matrix["xy".index(pair[0])]["xy".index(pair[1])] for matrix in matrices]
            assert found == pytest.approx(table[letter + pair].magnitude, abs=3)  # ROSS 2 smooths by that
