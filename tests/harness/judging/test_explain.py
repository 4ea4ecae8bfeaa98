import dataclasses
import math

import pytest

from tribo.cases.explanations import judged
from tribo.cases.journal.half_sommerfeld import HalfSommerfeldBearing
from tribo.cases.library import Library
from tribo.harness.answering.live import ask
from tribo.harness.calling.solver import BuiltInSolver, Run, Solver
from tribo.harness.judging.judge import judge_page
from tribo.harness.planning.pages import plan_page
from tribo.harness.planning.plan import PagePlan
from tribo.model.declaration import values_of

LIBRARY = Library()
BEARING = {"viscosity": 0.02, "speed": 300.0, "radius": 0.05, "radial_clearance": 1e-4, "grooves": 0}


def notes(name, solve, step=4):
    """The notes on the failures of a solver that is a function of plain inputs, and of ours."""
    dataset = LIBRARY.dataset(name)
    dataset = dataclasses.replace(dataset, rows=dataset.rows[::step])

    class Wrong(Solver):
        def __call__(self, model, inputs):
            values = values_of(inputs)

            def ours(**factors):
                scaled = {k: v * factors[k] if k in factors else v for k, v in values.items()}
                return values_of(model.solve(model.build(scaled)).outputs)

            outputs = solve(values, ours)
            return Run(model, inputs, outputs) if outputs else Run(model, inputs, state="unsupported")

    plan = plan_page(
        PagePlan(LIBRARY.entries[name].fingerprint(), dataset.model, dataset), "outside", BuiltInSolver()
    )
    answers = ask(plan, Wrong())
    checks, after = judge_page(plan, answers).checks, judged(plan, answers).checks
    assert [check.verdict for check in after] == [check.verdict for check in checks]
    failing = [check.note for check in after if check.verdict == "fail"]
    assert failing
    return failing


def long_half_sommerfeld(e):
    """The closed form for an infinitely long bearing."""
    root = math.sqrt(math.pi**2 * (1 - e**2) + 4 * e**2)
    return {
        "sommerfeld": (2 + e**2) * (1 - e**2) / (6 * math.pi * e * root),
        "attitude_angle": math.atan(math.pi * math.sqrt(1 - e**2) / (2 * e)),
    }


@pytest.mark.parametrize("e", [0.2, 0.8])
def test_half_sommerfeld_meets_the_long_bearings_closed_form(e):
    found = HalfSommerfeldBearing(
        BEARING | {"length": 0.1, "infinitely_long": True, "eccentricity_ratio": e}
    ).statics()
    assert {name: found[name] for name in long_half_sommerfeld(e)} == pytest.approx(
        long_half_sommerfeld(e), 1e-3
    )


@pytest.mark.parametrize("fed", [False, True])
def test_half_sommerfeld_meets_short_bearing_theory(fed):
    e, length = 0.5, 0.002
    root = math.sqrt(math.pi**2 * (1 - e**2) + 16 * e**2)
    load = 0.02 * 300 * 0.05 * length**3 / 1e-8 * e * root / (4 * (1 - e**2) ** 2)
    bearing = HalfSommerfeldBearing(
        BEARING | {"length": length, "infinitely_long": False, "load": load}, fed=fed
    )
    found = bearing.coefficients()
    assert bearing.statics()["eccentricity_ratio"] == pytest.approx(e, rel=2e-3)
    kxx = 4 * (math.pi**2 * (2 - e**2) + 16 * e**2) / root**3
    cxy = -8 * (math.pi**2 * (1 + 2 * e**2) - 16 * e**2) / root**3
    assert (found["kxx"] * 1e-4 / load, found["cxy"] * 1e-4 * 300 / load) == pytest.approx(
        (kxx, cxy), rel=0.03
    )


def test_half_sommerfeld_cavitation_is_named():
    def solve(inputs, ours):
        return long_half_sommerfeld(inputs["eccentricity_ratio"]) if inputs["infinitely_long"] else {}

    assert all("half-Sommerfeld" in note for note in notes("raimondi-boyd", solve, 2))


@pytest.mark.parametrize(
    ("dataset", "factors", "words"),
    [
        ("lund-thomsen", {"radius": 2}, "diameter for radius: the results are those for twice the radius"),
        ("lund-thomsen", {"radial_clearance": 0.5}, "diametral clearance: the results are those for half"),
        ("friswell", {"radial_clearance": 2}, "diametral clearance: the results are those for twice"),
        ("squeeze-film-axial", {"inner_radius": 0.5, "outer_radius": 0.5}, "diameter for radius"),
    ],
)
def test_a_misread_input_is_named(dataset, factors, words):
    assert all(words in note for note in notes(dataset, lambda inputs, ours: ours(**factors)))


def test_another_frame_is_named():
    def turned(inputs, ours):
        found = ours()
        swaps = {"xx": (1, "yy"), "yy": (1, "xx"), "xy": (-1, "yx"), "yx": (-1, "xy")}
        return found | {
            kind + new: sign * found[kind + old] for kind in "kc" for new, (sign, old) in swaps.items()
        }

    assert all("another frame: x is along the load;" in note for note in notes("lund-thomsen", turned))


@pytest.mark.parametrize("factors", [{"viscosity": 1.3}, {"viscosity": 0.85}, {"radial_clearance": 1.5}])
def test_another_fault_gets_no_such_name(factors):
    assert all(
        not note or "steady" in note for note in notes("lund-thomsen", lambda inputs, ours: ours(**factors))
    )


def test_the_torque_on_the_shell_is_named():
    """The journal's torque less the shell's is W e sin(attitude)."""

    def solve(inputs, ours):
        found = ours()
        moment = found["eccentricity_ratio"] * math.sin(found["attitude_angle"])
        return found | {"friction_variable": found["friction_variable"] - moment}

    assert any("torque on the shell" in note for note in notes("raimondi-boyd", solve, step=1))
