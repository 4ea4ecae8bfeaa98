import shutil
import subprocess
import sys
import time

import pytest

import tribo

TROUBLE = """
import json, math, os, sys, time

def solve(inputs):
    print("chatter on standard output")
    if inputs["clearance"].m_as("um") == 2:
        print("about to go wrong", file=sys.stderr, flush=True)
        {trouble}
    area = math.pi * inputs["outer_radius"] ** 2
    return {{"stiffness": inputs["ambient_pressure"] * area / inputs["clearance"]}}

if __name__ == "__main__":
    gap = json.load(sys.stdin)["inputs"]["clearance"]["value"]
    print("a banner")
    if gap == 2e-6:
        print("about to go wrong", file=sys.stderr, flush=True)
        {trouble}
    print(json.dumps({{"outputs": {{"stiffness": {{"value": 1e3 * math.pi / gap, "unit": "N/m"}}}}}}))
"""


@pytest.mark.parametrize(
    "solver", ["mine.py:solve", [sys.executable, "mine.py"]], ids=["function", "executable"]
)
@pytest.mark.parametrize(
    ("trouble", "note"),
    [
        ("1 / 0", "crashed"),
        ("os._exit(7)", "exit status 7"),
        ("sys.exit(0)", "crashed"),
        ("time.sleep(99)", "timed out"),
    ],
)
def test_a_crash_or_hang_fails_that_check_and_the_run_goes_on(spring, work, solver, trouble, note):
    (work / "mine.py").write_text(TROUBLE.format(trouble=trouble))
    timeout = 4 if "sleep" in trouble else 60
    record = tribo.validate(solver=solver, only="spring", reference="mine", timeout=timeout)
    assert [check.verdict for check in record.checks] == ["pass", "fail", "pass"]
    assert note in record.checks[1].note
    assert "about to go wrong" in record.checks[1].stderr
    assert "mine.py" in record.solver.code


def test_a_solver_that_keeps_hanging_is_not_waited_for():
    calls = []
    record = tribo.validate(
        solver=lambda i: calls.append(i) or time.sleep(3), only="squeeze-film-axial", timeout=0.5
    )
    assert (len(calls), record.counts["fail"]) == (3, 40)


def test_a_command_gets_no_shell(spring, work):
    record = tribo.validate(solver=f"{sys.executable} -c pass ; touch owned", only="spring", reference="mine")
    assert record.counts["fail"] == 3
    assert not (work / "owned").exists()


def test_modules_beside_the_solver_are_part_of_it(spring, work):
    (work / "physics.py").write_text("PI = 3.14159")
    (work / "mine.py").write_text("def solve(inputs):\n    import physics\n    return {'stiffness': '1 N/m'}")
    record = tribo.validate(solver="mine:solve", only="spring", reference="mine")
    assert list(record.solver.code) == ["mine.py", "physics.py"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--solver", "absent.py:solve", "--only", "friswell"], "cannot be loaded: absent.py does not exist"),
        (["--solver", "./absent", "--only", "friswell"], "not an executable"),
        (["--solver", "tribo:solve"], "--model or --only"),
    ],
)
def test_a_solver_that_cannot_start_is_bad_usage(work, tribo_command, options, cause):
    run = tribo_command("validate", *options)
    assert (run.status, run.out) == (2, "")
    assert cause in run.err


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_example_in_c(work, root):
    subprocess.run(["cc", "-O2", root / "examples/solvers/damper.c", "-o", "damper", "-lm"], check=True)
    record = tribo.validate(solver="./damper", only="squeeze-film-axial")
    assert (record.passed, record.counts["pass"], list(record.solver.code)) == (True, 40, ["damper"])


def test_an_outputs_case_does_not_hide_it_and_a_misspelt_one_is_named():
    record = tribo.validate(
        solver=lambda inputs: {"Damping": "1 N*s/m", "stifness": "1 N/m"}, only="squeeze-film-axial"
    )
    assert record.counts["fail"] == 40
    assert "did you mean 'stiffness'" in record.warnings[0]


def test_a_solver_from_before_an_input_existed_is_not_judged_on_it(root):
    record = tribo.validate(solver=f"{root}/examples/solvers/damper.py:solve", only="squeeze-film-inertia")
    assert {check.verdict for check in record.checks} == {"not-checkable"}
    assert any("same answer without density" in check.note for check in record.checks)


def test_a_solver_that_heeds_such_an_input_is_judged_and_asked_twice_only_once():
    plain = []

    def wrong(inputs):
        plain.append("density" not in inputs)
        return {"stiffness": "1 N/m" if plain[-1] else "2 N/m"}

    record = tribo.validate(solver=wrong, only="squeeze-film-inertia")
    assert (record.counts["fail"] > 0, sum(plain)) == (True, 1)


@pytest.mark.parametrize("symbol", ["hmin", "h_min", "Hmin"])
def test_a_usual_symbol_is_told_its_name(symbol):
    record = tribo.validate(
        solver=lambda inputs: {"attitude_angle": "1 rad", symbol: "1 um"},
        only="journal-isoviscous-iterations",
    )
    assert record.warnings[0].endswith("did you mean 'min_film_thickness'?")


def test_a_suite_that_is_named_and_cannot_be_run_is_warned_of():
    record = tribo.validate(
        solver=lambda _: {"stiffness": "1 N/m"}, only=["squeeze-film-axial", "squeeze-film-units"]
    )
    assert record.warnings == ["squeeze-film-units was not run: it checks only the built-in solver"]
