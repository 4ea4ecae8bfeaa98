import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Annotated

import psutil
import pytest
import typer

import tribo
from tribo.cli.project import with_project

SOLVER, SCOPE, FOLDER = "--solver=solver.py:solve", "--scope=scope.toml", "--reference=reference"


@pytest.fixture
def project(work, tribo_command):
    assert tribo_command("init").status == 0
    return work


def added(line):
    """What the project adds to a command that takes every option."""
    app = typer.Typer()

    def command(
        file: Annotated[str, typer.Argument()] = "", solver: str = "", scope: str = "", reference: str = "",
        model: str = "", only: str = "", baseline: str = "", timeout: float = 0,
    ):  # fmt: skip
        pass

    for name in ("validate", "solve", "converge", "check"):
        app.command(name)(command)
    return [word for word in with_project(line.split(), app) if word not in line.split()]


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("validate", [FOLDER, SOLVER, SCOPE]),
        ("validate --model Slider", [FOLDER, SOLVER, SCOPE]),
        ("validate --solver=other --reference elsewhere", [SCOPE]),
        ("validate --only slider-exact", [FOLDER, SOLVER, "--model=slider"]),
        ("validate --model journal", [FOLDER]),
        ("validate --scope journal.toml", [FOLDER]),
        ("validate --only raimondi-boyd", [FOLDER]),
        ("check raimondi-boyd", [FOLDER]),
        ("validate --help", []),
        ("solve design.toml", [FOLDER, SOLVER, SCOPE]),
        ("solve journal.toml", [FOLDER]),
        ("check results.csv", [FOLDER, SCOPE]),
        ("converge grids.csv", [FOLDER, SCOPE]),
    ],
)
def test_what_is_typed_wins_and_a_solver_is_kept_to_its_model(project, line, options):
    Path("journal.toml").write_text('model = "journal"', "utf-8")
    assert added(line) == options


def test_a_command_says_when_it_uses_the_project(project, tribo_command):
    done = tribo_command("list", "slider")
    assert (done.status, done.err) == (0, "From tribo.toml: --reference reference\n")
    assert tribo_command("dataset", "lint", "reference/slider-exact").status == 0
    assert tribo_command("list", "slider", "--no-project").status == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("scope =", "scop =", "scop: is not a key"),
        ('["reference"]', '"gone"', "reference: gone does not exist"),
        ('["reference"]', r'"data\new"', r"reference: 'data\new' does not exist; write a path with /"),
    ],
)
def test_a_mistake_in_the_project_file(project, tribo_command, edit, old, new, message):
    edit(project / "tribo.toml", old, new)
    done = tribo_command("list")
    assert done.status == 2
    assert f"tribo.toml: {message}" in done.err


@pytest.mark.parametrize("model", ["jounal", "a/b", "film"])
def test_init_refuses_a_doubtful_name(work, tribo_command, model):
    assert (tribo_command("init", "--model", model).status, list(work.iterdir())) == (2, [])


def test_init_writes_nothing_if_one_file_is_taken(work, tribo_command):
    (work / "solver.py").write_text("mine", "utf-8")
    assert tribo_command("init").status == 2
    assert {path.name: path.read_text("utf-8") for path in work.iterdir()} == {"solver.py": "mine"}


@pytest.mark.parametrize("model", ["thrust", "journal"])
def test_a_new_project_passes_at_once(work, tribo_command, model):
    assert tribo_command("init", "--model", model).status == 0
    found = tribo_command("validate", "--no-site", "--json").json()
    assert (found["outcome"], found["scope"]["model"], found["warnings"]) == ("passed", model, [])
    assert tribo_command("solve", "design.toml").status == 0


@pytest.mark.parametrize("model", ["squeeze-film", "gear", "spherical-pad", "face-seal"])
def test_our_checks_cover_each_first_scope(work, tribo_command, model):
    assert tribo_command("init", "--model", model).status == 0
    assert tribo.validate(solver=tribo.solve, scope="scope.toml", reference="reference").missing == []


@pytest.mark.skipif(os.name != "posix", reason="Windows gives a process no notice of its end")
def test_a_cancelled_job_ends_the_projects_solver(project):
    hang = "open('p', 'w').write(str(os.getpid())); os.rename('p', 'pid'); time.sleep(100)"
    Path("solver.py").write_text(f"import os, time\ndef solve(inputs): {hang}", "utf-8")
    with subprocess.Popen([sys.executable, "-m", "tribo", "solve", "design.toml"]) as job:
        while job.poll() is None and not Path("pid").exists():
            time.sleep(0.05)
        solver = psutil.Process(int(Path("pid").read_text("utf-8")))
        job.terminate()
    assert (job.returncode, solver.is_running()) == (143, False)
