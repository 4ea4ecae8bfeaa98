"""A wrong solver must fail, and the failure must say why."""

import math

import pint
import pytest

import tribo
from tribo.harness.trust import coverage

ITERATIONS = "journal-isoviscous-iterations"


def changed(inputs=None, outputs=None):
    """Our solver called as an outside one, with a fault in what goes in or comes out."""

    def solver(given):
        for name, change in (inputs or {}).items():
            given[name] = change(given[name])
        result = dict(tribo.solve(given).outputs)
        return result | {name: change(result) for name, change in (outputs or {}).items()}

    return solver


def scaled(name, factor):
    return changed(outputs={name: lambda result: result[name] * factor})


def failures(solver, only):
    record = tribo.validate(solver=solver, only=only)
    failed = [check for check in record.checks if check.verdict == "fail"]
    assert record.passed == (not failed)
    return failed


FAULTS = {
    "off by 2 %": ("squeeze-film-axial", scaled("stiffness", 1.02)),
    "off by 2 % in the paper's table": (ITERATIONS, scaled("viscosity", 0.98)),
    "NaN": ("squeeze-film-axial", scaled("damping", math.nan)),
    "infinity": ("squeeze-film-axial", scaled("damping", math.inf)),
    "no value": ("squeeze-film-axial", changed(outputs={"damping": lambda result: None})),
    "no unit": ("squeeze-film-axial", changed(outputs={"damping": lambda result: result["damping"].m})),
    "diameter for radius": (ITERATIONS, changed({"radius": lambda r: 2 * r, "length": lambda x: 2 * x})),
    "diametral clearance": ("friswell", changed({"radial_clearance": lambda c: 2 * c})),
    "rad/s for rev/s": (ITERATIONS, changed({"speed": lambda speed: speed * 2 * math.pi})),
    "Hz for rad/s": ("squeeze-film-axial", changed({"frequency": lambda omega: omega / (2 * math.pi)})),
    "6 for 12": ("squeeze-film-axial", changed({"viscosity": lambda mu: mu / 2})),
    "inner boundary dropped": ("squeeze-film-axial", changed({"inner_radius": lambda r: 0 * r})),
    "adiabatic for isothermal": ("squeeze-film-tilt", changed({"ambient_pressure": lambda p: 1.4 * p})),
    "pounds of mass for force": ("friswell", changed({"load": lambda load: load / 9.81})),
    "459 for 459.67": (ITERATIONS, changed({"inlet_temperature": lambda t: t + pint.Quantity(0.67, "degR")})),
    "cross terms swapped": (
        "friswell",
        changed(outputs={"kxy": lambda result: result["kyx"], "kyx": lambda result: result["kxy"]}),
    ),
}


@pytest.mark.parametrize("dataset", sorted({dataset for dataset, _ in FAULTS.values()}))
def test_the_solver_with_no_fault_passes(dataset):
    assert failures(changed(), dataset) == []


@pytest.mark.parametrize("fault", FAULTS)
def test_a_seeded_fault_is_caught(fault):
    dataset, solver = FAULTS[fault]
    assert any(
        "crashed" not in check.note and "refused" not in check.note for check in failures(solver, dataset)
    )


@pytest.mark.parametrize("factor", [1.02, math.nan])
def test_a_fault_in_a_built_in_solver_fails_the_command(work, monkeypatch, tribo_command, factor):
    from tribo.solvers.squeeze_film.model import SqueezeFilmInputs

    original = SqueezeFilmInputs.unit_stiffness.fget
    monkeypatch.setattr(
        SqueezeFilmInputs, "unit_stiffness", property(lambda inputs: factor * original(inputs))
    )
    run = tribo_command("validate", "--only", "squeeze-film-axial", "--no-site", "--no-baseline", "--json")
    assert run.status == 1
    assert {check["verdict"] for check in run.json()["checks"]} == {"fail"}


@pytest.mark.parametrize(
    ("factor", "words"),
    [
        (2 * math.pi, "too large by a factor of 2 pi"),
        (1 / 60, "too small by a factor of 60:"),
        (2, "of 2:"),
        (12, "of 12:"),
        (25.4, "25.4"),
        (1e-3, "1000"),
        (9.81, "g (9.81)"),
        (57.3, "degrees and radians"),
        (-1, "sign"),
    ],
)
def test_a_telling_factor_is_named(factor, words):
    notes = {check.note for check in failures(scaled("damping", factor), "squeeze-film-axial")}
    assert len(notes) == 1
    assert words in notes.pop()


def test_a_swap_is_named_and_a_plain_error_gets_no_story():
    assert "swapped with kyx" in failures(FAULTS["cross terms swapped"][1], "friswell")[0].note
    assert {check.note for check in failures(scaled("damping", 1.3), "squeeze-film-axial")} == {""}


def test_a_run_that_checks_nothing_fails():
    def declines(inputs):
        raise NotImplementedError("not ours")

    record = tribo.validate(solver=declines, only="squeeze-film-axial")
    assert record.problems == ["nothing was checked"]


def test_an_output_dropped_in_hard_rows_fails_but_one_never_offered_does_not():
    def solver(inputs):
        result = tribo.solve(inputs)
        hard = inputs["frequency"].m > 1e4
        return {"squeeze_number": result["squeeze_number"]} | (
            {} if hard else {"stiffness": result["stiffness"]}
        )

    counts = tribo.validate(solver=solver, only="squeeze-film-axial").counts
    assert (counts["pass"], counts["fail"], counts["not-checkable"]) == (15, 5, 20)


def test_properties_apply_to_an_outside_solver():
    assert failures(scaled("damping", -1), "squeeze-film-properties")


def test_the_sensitivity_is_the_error_that_starts_to_fail():
    record = tribo.validate(only="friswell", baseline=False)
    found = {item.output: item.threshold for item in coverage.sensitivities(record, record.models[0])}
    assert found["max_temperature"] is None

    def caught(error):
        return all(failures(scaled("kxx", 1 + sign * error), "friswell") for sign in (1, -1))

    assert caught(1.01 * found["kxx"])
    assert not caught(0.99 * found["kxx"])
