"""Tolerances and limits. The expected values are closed forms, or dense samples of the same solver."""

import math
import shutil
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pytest

import tribo
from tribo.resources import EXAMPLES

MODEL = """format = 1
name = "toy"
title = "Three numbers"
[inputs]
a = { kind = "number", meaning = "First" }
b = { kind = "number", meaning = "Second" }
c = { kind = "number", meaning = "Third" }
[outputs]
y = { kind = "number", meaning = "Result" }
"""
OIL = 'model = "oil"\noil = "ISO VG 46"\ntemperature = "60 degC"\n'


@pytest.fixture
def toy(work):
    Path("mine/toy").mkdir(parents=True)
    Path("mine/toy/model.toml").write_text(MODEL)

    def assess(function, half, limit=None, **more):
        design = {"model": "toy", "a": 0, "b": 0, "c": 0, "tolerances": {n: [-half, half] for n in "abc"}}
        design |= {"limits": {"y": limit}} if limit else {}
        solver = lambda inputs: {"y": function(*(float(inputs[n]) for n in "abc"))}  # noqa: E731
        return tribo.assess(design, solver=solver, reference="mine", **more)

    return assess


def test_a_linear_model(toy):
    """y = a + 2 b has a trapezoid's density: a share (3 - t)² / 16 lies above t, for t from 1 to 3."""
    found = toy(lambda a, b, c: a + 2 * b, 1, {"at_most": 2})
    y, limit = found.outputs["y"], found.limits["y"]
    assert (y["least"], y["greatest"]) == (-3, 3)
    assert (y["low"], y["high"]) == pytest.approx((-3 + 0.4**0.5, 3 - 0.4**0.5), abs=0.03)
    assert y["shares"] == pytest.approx({"a": 0.2, "b": 0.8, "c": 0}, abs=0.01)
    assert (found.outcome, limit["probability"]) == ("not-met", pytest.approx(15 / 16, abs=0.005))
    assert found.calls < 45


def test_ishigamis_function(toy):
    """Its total indices, for 7 and 0.1, follow from the variances of its three terms."""
    y = toy(lambda a, b, c: math.sin(a) * (1 + 0.1 * c**4) + 7 * math.sin(b) ** 2, math.pi).outputs["y"]
    first, second, joint = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * (1 / 18 - 1 / 50)
    shares = np.array([first + joint, second, joint]) / (first + second + joint)
    assert list(y["shares"].values()) == pytest.approx(shares, abs=0.05)
    peak = 1 + 0.1 * math.pi**4
    assert (y["least"], y["greatest"]) == pytest.approx((-peak, peak + 7), rel=0.01)


def test_the_worst_case_may_lie_inside_a_band(toy):
    assert toy(lambda a, b, c: 5 - (a - 0.3) ** 2 + 0.1 * b, 1).outputs["y"]["greatest"] == pytest.approx(
        5.1, 1e-3
    )


def test_an_answer_that_jumps_is_sampled(toy):
    found = toy(lambda a, b, c: a + 5 * (b > 0.8), 1, {"at_most": 3})
    limit = found.limits["y"]
    assert (found.outputs["y"]["method"], found.outputs["y"]["greatest"]) == ("sampling", 6)
    assert abs(limit["probability"] - 0.9) < 3 * limit["probability_error"] < 0.05


def test_a_point_with_no_answer_is_told_and_counts_against_the_limit(toy):
    found = toy(lambda a, b, c: a + 0 * math.sqrt(0.8 - b), 1, {"at_most": 3})
    assert found.outcome == "undecided"
    assert found.limits["y"]["probability"] < 1
    assert "have no answer" in " ".join(found.warnings)
    assert all(point["inputs"]["b"] > 0.8 for point in found.document()["unanswered"])


def test_a_solver_with_no_evidence_meets_no_limit(toy):
    assert toy(lambda a, b, c: a, 1, {"at_most": 30}).outcome == "undecided"


def test_a_limit_inside_the_solvers_own_range_is_undecided():
    design = tomllib.loads((EXAMPLES / "journal-energy.toml").read_text("utf-8"))
    result = tribo.solve(design)
    low, value = result.trust.outputs["min_film_thickness"].low, result.value("min_film_thickness", "m")
    limits = (0.9 * low, (low + value) / 2, 1.01 * value)
    found = [tribo.assess(design, limits={"min_film_thickness": {"at_least": f"{x} m"}}) for x in limits]
    assert [one.outcome for one in found] == ["met", "undecided", "not-met"]


def test_the_command_writes_each_worst_case_and_a_sheet_in_which_text_stays_text(work, tribo_command):
    name = "a #b $x$ & [i].toml"
    Path(name).write_text(
        OIL + '[tolerances]\ntemperature = "± 5 K"\n[limits]\nviscosity.at_least = "16 mPa*s"', "utf-8"
    )
    for sheet in ("sheet.html", "sheet.pdf"):
        done = tribo_command("assess", name, "--out", sheet, "--worst", "worst", "--overwrite")
        assert done.status == 1, done.err
    worst, hot = tribo.solve("worst/worst-viscosity.toml"), tribo.solve(name, temperature="65 degC")
    assert worst.value("viscosity", "Pa*s") == pytest.approx(hot.value("viscosity", "Pa*s"))
    html = Path("sheet.html").read_text("utf-8")
    assert all(words in html for words in ("$x$ &amp; [i]", "60 degC", "Limits and margins", "image/svg+xml"))
    if shutil.which("pdftotext"):
        assert name in subprocess.run(["pdftotext", "sheet.pdf", "-"], capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    ("table", "key"),
    [
        ('[tolerances]\ntemperature = ["70 degC", "50 degC"]', "tolerances.temperature"),
        ('[tolerances]\ntemperature = ["50 mm", "70 mm"]', "tolerances.temperature"),
        ('[tolerances]\ntemperature = "± 500 K"', "tolerances.temperature"),
        ('[tolerances]\ntemprature = "± 5 K"', "tolerances.temprature"),
        ('[limits]\nfilm = { at_least = "1 um" }', "limits.film"),
        ('[limits]\nviscosity = { at_least = "1 um" }', "limits.viscosity"),
    ],
)
def test_a_mistake_names_the_file_and_key(work, tribo_command, table, key):
    Path("oil.toml").write_text(OIL + table, "utf-8")
    done = tribo_command("assess", "oil.toml")
    assert (done.status, "oil.toml" in done.err, key in done.err) == (2, True, True), done.err


def test_an_output_that_is_constant_but_for_noise_is_not_sampled(toy):
    assert toy(lambda a, b, c: 25 + 2e-5 * math.sin(1e4 * a + 3e4 * b), 1).calls < 40
