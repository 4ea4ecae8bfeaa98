"""Comparing with a rig whose inputs and readings are uncertain."""

import math
import random
import runpy
import shutil
from pathlib import Path

import pytest

import tribo
from tribo.cases.library import Library
from tribo.harness.answering.live import ask
from tribo.harness.calling.solver import BuiltInSolver, Run, Solver
from tribo.harness.datasets.dataset import load_dataset
from tribo.harness.judging.judge import judge_page
from tribo.harness.planning.pages import plan_page
from tribo.harness.planning.plan import PagePlan
from tribo.harness.trust.validation import model_errors
from tribo.resources import EXAMPLES
from tribo.units import quantity

SOLVE = runpy.run_path(str(EXAMPLES / "own-model/slider.py"))["solve"]
RIG = Path("mine/slider-rig")


@pytest.fixture(autouse=True)
def slider(work):
    shutil.copytree(EXAMPLES / "own-model/slider", "mine/slider")
    shutil.copytree(EXAMPLES / "uncertain-rig/slider-rig", RIG)


class PlainSolver(Solver):
    """With none of the watching that a whole run does."""

    def __call__(self, model, inputs):
        understood = model.understood(inputs)
        given = {name: quantity(v, model.input_fields[name].kinds[0]) for name, v in understood.items()}
        return Run(model, inputs, {"load": SOLVE(given)["load"].m_as("N")})


def run():
    return tribo.validate(solver=SOLVE, reference="mine", only="slider-rig")


def test_the_examples_uncertainties():
    """The load is proportional to the viscosity, known to 4 %, and to the speed, known to 1 %."""
    for check in run().checks:
        found = check.validation
        assert found.input == pytest.approx(math.hypot(0.02, 0.005) * check.computed, rel=1e-6)
        assert (found.measurement, found.numerical) == (pytest.approx(0.015 * check.expected), 0)


def test_a_vague_rig_gains_nothing(edit):
    before = [(check.verdict, check.allowed) for check in run().checks]
    edit(RIG / "dataset.toml", 'viscosity = "4 %"', 'viscosity = "60 %"')
    assert [(check.verdict, check.allowed) for check in run().checks] == before


def test_the_bounds_hold_a_known_model_error_95_times_in_100():
    """Each made-up rig has one wrong viscosity and speed for all its rows, and noise in each reading."""
    pick, held, rigs = random.Random(0), 0, 400
    films = range(40, 120, 10)
    given = {"viscosity": (0.03, "viscosity"), "velocity": (10, "velocity"), "length": (0.08, "length")}
    given |= {"width": (1, "length"), "outlet_film": (25e-6, "gap")}
    inputs = {name: quantity(*value) for name, value in given.items()}
    loads = [SOLVE(inputs | {"inlet_film": quantity(film * 1e-6, "gap")})["load"].m_as("N") for film in films]
    library = Library(["mine"])
    entry, info = library.entries["slider-rig"], library.info("slider", built_in=False)
    for _ in range(rigs):
        factor = pick.gauss(1, 0.02) * pick.gauss(1, 0.005) / 1.03
        rows = (
            f"{film},{load * factor * pick.gauss(1, 0.015)}" for film, load in zip(films, loads, strict=True)
        )
        (RIG / "table.csv").write_text("inlet_film [um],load [N]\n" + "\n".join(rows))
        dataset = load_dataset(RIG, library.model)
        page = plan_page(PagePlan(entry.fingerprint(), dataset.model, dataset), "outside", BuiltInSolver())
        checks = judge_page(page, ask(page, PlainSolver())).checks
        low, high = model_errors(checks, info)[0].bounds
        held += low < 0.03 < high
    assert 0.93 <= held / rigs <= 0.98
