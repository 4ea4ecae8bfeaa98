import json
import os
import shutil
import sys
import threading
from contextlib import closing

import pytest

from tribo.cases.library import Library
from tribo.errors import InputError
from tribo.harness.answering.live import ask
from tribo.harness.calling.command import find_program, split_command
from tribo.harness.calling.outside import open_solver
from tribo.harness.calling.process import text_of
from tribo.harness.calling.solver import Caller
from tribo.harness.judging.judge import judge_page

LIBRARY = Library()
MODEL = LIBRARY.model("squeeze-film")
RESIDENT = """
import json, os, subprocess, sys, time
print("a banner")
for line in sys.stdin:
    request = json.loads(line)
    gap = round(request["inputs"]["clearance"]["value"] * 1e6)
    reply = {"id": request["id"], "outputs": {"stiffness": f"{gap} N/m", "damping": f"{os.getpid()} N*s/m"}}
    print("call", gap, file=sys.stderr, flush=True)
    if gap == 2:
        TROUBLE
    print(">> " + json.dumps(reply), flush=True)
"""


def case(microns):
    film = {"inner_radius": 0, "outer_radius": 0.1, "viscosity": 2e-5, "ambient_pressure": 1e5}
    return MODEL.build(film | {"clearance": microns * 1e-6, "frequency": 1e3})


def solver_file(work, **keys):
    lines = {"format": 1, "name": "mine", "model": "squeeze-film"} | keys
    (work / "solver.toml").write_text("".join(f"{k} = {json.dumps(v)}\n" for k, v in lines.items()))
    return "solver.toml"


def runs_of(solver, timeout=60, gaps=(1, 2, 3), **more):
    with closing(open_solver(solver, timeout, (), models=LIBRARY.model, **more)) as opened:
        return list(opened.each(lambda gap: opened(MODEL, case(gap)), gaps))


def resident(work, trouble):
    (work / "alive.py").write_text(RESIDENT.replace("TROUBLE", trouble))
    return solver_file(work, command=[sys.executable, "-S", "alive.py"], stay_alive=True, startup=20)


@pytest.mark.parametrize("trouble", ["pass", "print(json.dumps(reply), flush=True)"], ids=["once", "twice"])
def test_one_process_answers_line_after_line(work, ends, trouble):
    runs = runs_of(resident(work, trouble))
    assert [(run["stiffness"], run.stderr) for run in runs] == [(gap, f"call {gap}\n") for gap in (1, 2, 3)]
    (pid,) = {run["damping"] for run in runs}
    assert ends(int(pid))


@pytest.mark.parametrize(
    ("trouble", "message"),
    [
        ("os._exit(5)", "exit status 5"),
        ("time.sleep(60)", "no reply"),
        ("del reply['id']", 'repeat the "id"'),
    ],
)
def test_it_is_started_again_after_trouble(work, trouble, message):
    first, second, third = runs_of(resident(work, trouble), timeout=1.5 if "sleep" in trouble else 60)
    assert message in second.message
    assert (third["stiffness"], third["damping"] != first["damping"]) == (3, True)


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs GNU Octave")
def test_the_example_in_octave(root):
    with closing(open_solver(root / "examples/solvers/damper.toml", 60, (), models=LIBRARY.model)) as solver:
        plan = LIBRARY.entries["squeeze-film-axial"].plan("outside")
        checks = judge_page(plan, ask(plan, solver)).checks
    assert [check.verdict for check in checks] == ["pass"] * 40


def test_calls_overlap_only_where_the_user_allows():
    def solve(inputs):
        try:
            meeting.wait()
        except threading.BrokenBarrierError:
            return {"stiffness": "0 N/m"}
        return {"stiffness": "1 N/m"}

    for jobs, patience, met in ((None, 0.2, 0), (2, 30, 1)):
        meeting = threading.Barrier(2, timeout=patience)
        with closing(open_solver(solve, 60, (), jobs=jobs)) as solver:
            call = Caller(solver)
            call.prefetch(MODEL, map(case, (1, 2, 1, 3, 4)))
            assert [call(MODEL, case(gap))["stiffness"] for gap in (1, 2, 3, 4)] == [met] * 4


@pytest.mark.parametrize(("allowed", "asked", "jobs"), [(True, None, 3), (True, 2, 2), (False, 2, 1)])
def test_a_solver_file_allows_or_forbids_all_cores(work, monkeypatch, allowed, asked, jobs):
    monkeypatch.setattr("joblib.cpu_count", lambda: 3)
    file = solver_file(work, command=[sys.executable], parallel=allowed)
    assert open_solver(file, 1, (), jobs=asked, models=LIBRARY.model).jobs == jobs


@pytest.mark.parametrize(
    "solver", ["greek.py:solve", [sys.executable, "greek.py"]], ids=["function", "program"]
)
def test_a_solver_may_print_any_letter(work, monkeypatch, solver):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    (work / "greek.py").write_text(
        "import json, sys\n"
        "def solve(inputs):\n"
        "    print('ε', file=sys.stderr if inputs else sys.stdout, flush=True)\n"
        "    print('µ → Ł', file=sys.stderr)\n"
        "    return {'stiffness': '1 N/m'}\n"
        "if __name__ == '__main__':\n"
        "    print(json.dumps({'outputs': solve({})}))\n",
        "utf-8",
    )
    expected = "ε\nµ → Ł\n" if isinstance(solver, str) else "µ → Ł\n"
    assert [(run["stiffness"], run.stderr) for run in runs_of(solver)] == [(1, expected)] * 3


def test_what_powershell_prints_is_read():
    assert (
        text_of("ε = 0.5\r\n".encode("utf-16")) == text_of("ε = 0.5\r\n".encode("utf-8-sig")) == "ε = 0.5\n"
    )


@pytest.mark.parametrize(
    "solver", ["hang.py:solve", [sys.executable, "hang.py"]], ids=["function", "program"]
)
def test_the_children_of_a_solver_that_timed_out_are_ended(work, ends, solver):
    (work / "hang.py").write_text(
        "import subprocess, sys\n"
        "def solve(inputs):\n"
        "    command = [sys.executable, '-S', '-c', 'import time; time.sleep(60)']\n"
        "    child = subprocess.Popen(command, start_new_session=True)\n"
        "    print(child.pid, file=sys.stderr, flush=True)\n"
        "    child.wait()\n"
        "if __name__ == '__main__':\n"
        "    solve({})\n"
    )
    (run,) = runs_of(solver, timeout=2, gaps=[1])
    assert (run.state, ends(int(run.stderr))) == ("timed out", True)


@pytest.mark.parametrize(
    ("text", "windows", "words"),
    [
        (r"run -t C:\oils\vg32 \\host\share", True, ["run", "-t", r"C:\oils\vg32", r"\\host\share"]),
        (r"C:\O'Neil\run C:\O'Neil\a", True, [r"C:\O'Neil\run", r"C:\O'Neil\a"]),
        (r"""'my run' --in="C:\a b" "" """, True, ["my run", r"--in=C:\a b", ""]),
        ("run /home/o'neil/a", False, ["run", "/home/o'neil/a"]),
        (r"run 'a b' c\ d", False, ["run", "a b", "c d"]),
    ],
)
def test_the_words_of_a_command(text, windows, words):
    assert split_command(text, windows=windows) == words


def test_an_open_quotation_mark_is_refused():
    with pytest.raises(InputError, match="not closed"):
        split_command('run "a')


def test_a_program_is_found_without_its_ending_and_past_an_apostrophe(work):
    (work / "o'neil").mkdir()
    program = work / "o'neil" / ("solver.exe" if os.name == "nt" else "solver")
    program.touch(0o755)
    (work / "o'neil/solver").touch(0o755)  # on Windows, the one that was built on Linux
    words = split_command("./o'neil/solver o'neil/data")
    assert (program.samefile(find_program(words[0])), words[1:]) == (True, ["o'neil/data"])
