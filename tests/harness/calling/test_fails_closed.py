"""What a solver uses is recorded, or said to be unseen; and nothing outlives a killed tribo."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import psutil
import pytest

import tribo
from tribo.harness.calling.outside import open_solver
from tribo.harness.calling.trace import tracer
from tribo.report.publish import reporting_to
from tribo.resources import EXAMPLES
from tribo.studies.design import read_design

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a shell and strace")
DESIGN = EXAMPLES / "squeeze-film.toml"
REPLY = f"echo '{json.dumps({'outputs': {'stiffness': '1 N/m'}})}'"


def script(text, name="solver.sh", first="/bin/sh"):
    Path(name).write_text(f"#!{first}\n{text}\n")
    Path(name).chmod(0o755)
    return f"./{name}"


def watched(solver):
    if not tracer():
        pytest.skip("strace cannot run here")
    time.sleep(0.05)  # the files were written before the run
    design = read_design(DESIGN)
    with closing(open_solver(solver, 20, (), trace=True)) as opened:
        assert opened(design.model, design.inputs()).state == "solved"
        return opened.info


def gone(pids):
    def alive(pid):
        return psutil.pid_exists(pid) and psutil.Process(pid).status() != psutil.STATUS_ZOMBIE

    deadline = time.monotonic() + 30
    while any(map(alive, pids)) and time.monotonic() < deadline:
        time.sleep(0.1)
    return not any(map(alive, pids))


@pytest.mark.parametrize("link", ["ln -s", "ln"])
def test_data_that_is_reached_by_a_link_is_bound(work, link):
    Path("oil.dat").write_text("46")
    assert "oil.dat" in watched(script(f"{link} oil.dat fort.10; cat fort.10 >&2; rm fort.10; {REPLY}")).code


def test_an_interpreter_of_the_users_own_is_bound(work):
    script(REPLY, "interpreter")
    assert "interpreter" in watched(script("", first=work / "interpreter")).code


def test_a_connection_that_does_not_block_is_told(work):
    code = (
        "import socket; s = socket.create_server(('127.0.0.1', 0)); "
        "socket.create_connection(s.getsockname(), 5)"
    )
    assert "connections" in " ".join(watched(script(f'{sys.executable} -I -S -c "{code}"; {REPLY}')).unseen)


def test_a_process_that_outlives_its_call_can_still_open_files(work):
    watched(
        script(f"setsid sh -c 'touch begun; sleep 1; touch done' & until [ -e begun ]; do :; done; {REPLY}")
    )
    deadline = time.monotonic() + 30
    while not Path("done").exists() and time.monotonic() < deadline:
        time.sleep(0.1)
    assert Path("done").exists()


@pytest.mark.parametrize("name", ["SIGHUP", "SIGKILL"])
@pytest.mark.parametrize("work_of", ["solver", "pool"])
def test_nothing_outlives_a_killed_tribo(work, name, work_of):
    hang = script("setsid sleep 300 & touch begun; sleep 300")
    code = {
        "solver": f"import tribo; tribo.solve({str(DESIGN)!r}, solver={hang!r})",
        "pool": "import os; from tribo.parallel import each; "
        "list(each(lambda: (open('begun', 'w'), __import__('time').sleep(300)), [(), ()], 2))",
    }[work_of]
    parent = subprocess.Popen([sys.executable, "-c", code])
    while not Path("begun").exists():
        assert parent.poll() is None
        time.sleep(0.1)
    started = [child.pid for child in psutil.Process(parent.pid).children(recursive=True)]
    os.kill(parent.pid, getattr(signal, name))
    parent.wait()
    assert len(started) > 1 and gone(started)


def test_a_second_run_into_one_folder_is_refused(work):
    with reporting_to("out"), pytest.raises(tribo.InputError, match="another run"):
        tribo.validate(only="gci-examples", out="out", site=False)


def test_names_that_differ_in_case_are_different(work):
    Path("mine.py").write_text('def solve(W):\n    return {"P": 900.0, "p": 2.1e6}\n')
    Path("solver.toml").write_text(
        'format = 1\nname = "n"\nmodel = "journal"\nfunction = "mine.py:solve"\n'
        'ignores = ["viscosity", "speed", "radius", "length", "radial_clearance"]\n'
        'inputs.W = { value = "load", unit = "N" }\noutputs.power_loss = { name = "P", unit = "W" }\n'
        'outputs.max_pressure = { name = "p", unit = "Pa" }\n'
    )
    sizes = {"radius": "50 mm", "length": "50 mm", "radial_clearance": "75 um"}
    found = tribo.solve(
        "journal", solver="solver.toml", load="5 kN", speed="50 Hz", viscosity="20 cP", **sizes
    )
    assert (found.value("power_loss", "W"), found.value("max_pressure", "Pa")) == (900, 2.1e6)
