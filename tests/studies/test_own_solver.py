import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import tribo
from tribo.harness.trust.place import located_outputs
from tribo.model import Model
from tribo.studies.design import read_design

PAD = {"model": "slider", "viscosity": "30 mPa*s", "velocity": "10 m/s", "length": "80 mm"}
PAD |= {"inlet_film": "55 um", "outlet_film": "25 um"}
OWN = ["--reference", ".", "--solver", "slider.py:solve"]
SWEEP = ["sweep", "pad.toml", "--vary", "inlet_film=55 um;900 um", "--out", "pad.csv", *OWN]
EXTRA = """
format = 1
title = "Made up"
model = "slider"
evidence = "EVIDENCE"
keys = ["inlet_film"]
source = { citation = "None.", obtained = "made up" }
columns.inlet_film.role = "input"
columns.load = { role = "result", tolerance = { relative = "5 %", reason = "Made up." } }
[inputs]
"""
BEARING = {"model": "journal", "viscosity": "20 mPa*s", "load": "10 kN", "speed": "3000 rpm"}
BEARING |= {"radius": "50 mm", "length": "100 mm", "radial_clearance": "100 um"}


@pytest.fixture
def office(work, root, tribo_command):
    """A user's model, a design of it, and a passing run of their solver in `reports`."""
    shutil.copytree(root / "examples/own-model", work, dirs_exist_ok=True)
    (work / "pad.toml").write_text("".join(f'{key} = "{value}"\n' for key, value in PAD.items()))
    assert tribo_command("validate", "--model", "slider", "--no-site", *OWN).status == 0
    return work


def steady(inputs):
    return {"min_film_thickness": "40 um"}


def test_the_standing_and_ranges_are_from_the_solvers_own_run(office, edit, tribo_command):
    found = tribo_command("solve", "pad.toml", "--json", *OWN).json()
    trust, load = found["trust"], found["outputs"]["load"]["value"]
    assert (trust["standing"], load) == ("verified", pytest.approx(492254.2))
    assert 0.99 * load < trust["outputs"]["load"]["low"] < load < trust["outputs"]["load"]["high"]

    assert tribo_command(*SWEEP, "--jobs", 2).status == 0
    assert list(pd.read_csv("pad.csv")["standing"]) == ["verified", "unchecked"]

    edit(office / "slider.py", '"load": 6 *', '"load": 6.6 *')
    trust = tribo_command("solve", "pad.toml", "--json", *OWN).json()["trust"]
    assert (trust["standing"], trust["outputs"]) == ("unchecked", {})
    assert "slider.py: changed" in trust["reasons"][0]
    assert "other solver code" in tribo_command(*SWEEP).err

    assert tribo_command("validate", "--model", "slider", "--no-site", *OWN).status == 1
    assert "checks failed" in tribo_command("solve", "pad.toml", "--json", *OWN).json()["trust"]["reasons"][0]


def test_another_solvers_run_lends_nothing(office):
    shutil.copy("slider.py", "twin.py")
    assert tribo.solve(PAD, solver="twin.py:solve", reference=".").trust.standing == "unchecked"
    with pytest.raises(tribo.InputError, match="another solver"):
        tribo.solve(PAD, solver="twin.py:solve", reference=".", run="reports")


@pytest.fixture
def signed(office, tribo_command):
    if not shutil.which("ssh-keygen"):
        pytest.skip("needs ssh-keygen")
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", "key"], check=True)
    (office / "allowed_signers").write_text("qa@example.org " + (office / "key.pub").read_text())
    assert tribo_command("solve", "pad.toml", "--require-signoff", *OWN).status == 1
    signer = ["--key", "key", "--identity", "qa@example.org", "--name", "QA", "--role", "QA"]
    command = ["signoff", "slider", "--reference", ".", *signer, "--use", "Pads"]
    findings = re.findall(r"\b[0-9a-f]{6}\b", tribo_command(*command).err)
    done = tribo_command(*command, *(f"--acknowledge={finding}" for finding in findings))
    assert done.status == 0, done.err


def add_dataset(evidence, load):
    """One row at the design's own inputs. The closed form gives 492 kN there."""
    folder = Path(f"{Path.cwd()}-more/extra")  # outside the working folder, which is a reference itself
    folder.mkdir(parents=True, exist_ok=True)
    shared = "".join(f'{key} = "{v}"\n' for key, v in PAD.items() if key not in ("model", "inlet_film"))
    (folder / "dataset.toml").write_text(EXTRA.replace("EVIDENCE", evidence) + shared)
    (folder / "table.csv").write_text(f"inlet_film [um],load [kN]\n55,{load}\n")
    return ["--reference", folder.parent]


def trust_of(tribo_command, *more):
    return tribo_command("solve", "pad.toml", "--json", *OWN, *more).json()["trust"]


@pytest.mark.parametrize("evidence", ["experiment", "exact"])
def test_a_dataset_that_is_newer_than_the_evidence_is_run_and_heeded(signed, tribo_command, evidence):
    assert trust_of(tribo_command, *add_dataset(evidence, 492), "--require-signoff")["standing"] == "verified"
    more = add_dataset(evidence, 300)
    found = trust_of(tribo_command, *more)
    assert (found["standing"], "extra" in found["reasons"][0]) == ("unchecked", True)
    assert tribo_command("solve", "pad.toml", "--require-signoff", *OWN, *more).status == 1


def test_a_failure_that_suspends_the_sign_off_also_discredits_the_older_run(signed, tribo_command):
    command = ["validate", "--model", "slider", "--no-site", "--out", "later", *OWN]
    assert tribo_command(*command, *add_dataset("exact", 300)).status == 1
    assert trust_of(tribo_command)["standing"] == "unchecked"
    assert tribo.solve(PAD, solver="slider.py:solve", reference=".").trust.standing == "unchecked"


@pytest.mark.parametrize("scope", [[], ["--scope", "scope.toml"]])
def test_no_choice_of_scope_or_run_hides_a_later_failure(signed, office, tribo_command, scope):
    (office / "scope.toml").write_text('format = 1\nmodel = "slider"\nuse = "Pads"\noutputs.load = "1 %"\n')
    shutil.copytree("reports", "good")
    command = ["validate", "--model", "slider", "--no-site", *OWN, *scope, *add_dataset("exact", 300)]
    assert tribo_command(*command).status == 1
    assert "suspended" in tribo_command("verify", "--reference", ".").out
    shutil.rmtree("records")
    assert trust_of(tribo_command, "--run", "good")["standing"] == "unchecked"


def test_a_revocation_is_told_even_where_no_sign_off_is_asked_for(signed, tribo_command):
    (folder,) = Path("records/signoffs").iterdir()
    key = ["--key", "key", "--identity", "qa@example.org", "--name", "QA", "--role", "QA"]
    assert tribo_command("revoke", folder, *key, "--reason", "A bug in the film").status == 0
    assert "A bug in the film" in tribo_command("solve", "pad.toml", *OWN).err


def test_an_input_that_every_check_left_at_its_default_is_covered_only_there(signed, office, tribo_command):
    with (office / "pad.toml").open("a") as design:
        design.write('width = "100 mm"\n')
    refused = tribo_command("solve", "pad.toml", "--require-signoff", *OWN)
    assert (refused.status, "its width is" in " ".join(refused.err.split())) == (1, True)
    assert "by its groups alone: its width is" in " ".join(trust_of(tribo_command)["reasons"])


def test_designing_under_a_sign_off(signed, office, edit, tribo_command):
    shutil.rmtree("reports")

    found = tribo_command("solve", "pad.toml", "--json", "--require-signoff", *OWN).json()
    assert found["trust"]["standing"] == "verified"
    assert found["trust"]["reasons"][-1] == f"The evidence is the sign-off {found['signoff']}."

    assert tribo_command(*SWEEP, "--require-signoff").status == 1
    rows = pd.read_csv("pad.csv")
    assert list(rows["status"]) == ["ok", "not signed off"]
    assert (list(rows["load [kN]"].isna()), rows["signoff"][0]) == ([False, True], found["signoff"])

    edit(office / "slider.py", '"load": 6 *', '"load": 6.6 *')
    refused = tribo_command("solve", "pad.toml", "--require-signoff", *OWN)
    assert (refused.status, refused.out, "stale" in refused.err) == (1, "", True)


def test_our_evidence_is_never_theirs_but_the_models_assumptions_hold(work):
    assert tribo.solve(BEARING).trust.standing in ("verified", "measured")
    assert tribo.solve(BEARING, solver=steady).trust.standing == "unchecked"
    turbulent = tribo.solve(BEARING, solver=steady, viscosity="1 mPa*s", speed="30000 rpm")
    assert (turbulent.trust.standing, "laminar" in str(turbulent.trust.reasons)) == (
        "invalid",
        True,
    )


def test_a_sweep_keeps_the_row_of_each_design_that_got_no_answer(work):
    def solve(inputs):
        troubles = {2: NotImplementedError, 3: tribo.ConvergenceError, 4: KeyError}
        if trouble := troubles.get(load := round(inputs["load"].m_as("kN"))):
            raise trouble("no")
        return {"kxx": "1 N/m", "min_film_thickness": "40 um" if load == 1 else float("nan")}

    frame = tribo.sweep(BEARING, "load=1 kN:5 kN:5", solver=solve, jobs=3)
    assert list(frame["status"]) == ["ok", "declined", "not converged", "crashed", "crashed"]
    assert list(frame["kxx [MN/m]"].notna()) == [True] + [False] * 4


def test_a_crash_is_no_answer(work, tribo_command):
    (work / "bearing.toml").write_text("".join(f"{k} = {json.dumps(v)}\n" for k, v in BEARING.items()))
    (work / "broken.py").write_text("raise SystemExit('singular matrix')")
    run = tribo_command("solve", "bearing.toml", "--solver", f'"{sys.executable}" broken.py')
    assert (run.status, run.out, "singular matrix" in run.err) == (3, "", True)


def test_the_grid_convergence_of_an_outside_solver(work):
    def first_order(inputs):
        return {"min_film_thickness": {"value": 40 + 2 / inputs["refinement"], "unit": "um"}}

    study = tribo.converge(BEARING, solver=first_order, order=1)
    found = study["min_film_thickness"]
    assert (found.order, found.extrapolated.m_as("um")) == pytest.approx((1, 40))
    assert (found.uncertainty.m_as("um") >= 2, study.trust.standing) == (True, "unchecked")
    with pytest.raises(tribo.InputError, match="the same numbers on every grid"):
        tribo.converge(BEARING, solver=steady)


def test_our_solver_runs_once_to_place_a_design_and_test_its_assumptions(work, monkeypatch):
    design, calls, solve = read_design(BEARING, {"load": "10.1 kN"}), [], Model.solve
    monkeypatch.setattr(Model, "solve", lambda *arguments: calls.append(1) or solve(*arguments))
    tribo.solve(BEARING, solver=steady, load="10.1 kN")
    assert "eccentricity_ratio" in located_outputs(design.model, design.inputs())
    assert len(calls) == 1
