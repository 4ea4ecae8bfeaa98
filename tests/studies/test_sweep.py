import math
import re
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pint
import pytest

import tribo
from tribo.files import read_toml
from tribo.resources import EXAMPLES
from tribo.studies.sweep import run

SPRING = {
    "model": "squeeze-film",
    "inner_radius": "0 mm",
    "outer_radius": "100 mm",
    "clearance": "1 um",
    "viscosity": "1.8e-5 Pa*s",
    "ambient_pressure": "100 kPa",
    "frequency": "100 kHz",
}
DAMPER = EXAMPLES / "squeeze-film.toml"
LONG = "frequency=1 Hz:1 kHz:1500"
BARE_CLUSTER = """
import sys
from distributed import LocalCluster
sys.modules["tribo"] = None
local = {"host": "127.0.0.1", "protocol": "tcp", "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
with LocalCluster(n_workers=1, processes=False, dashboard_address=None, silence_logs=50, **local) as cluster:
    print(cluster.scheduler_address, flush=True)
    sys.stdin.read()
"""


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def lines(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0


def test_two_inputs_in_us_units_against_boyles_law():
    frame = tribo.sweep(
        SPRING, {"clearance": "0.05 mil:0.2 mil:3:log", "ambient_pressure": "10 psi; 20 psi"}, units="us"
    )
    assert list(frame["clearance [mil]"]) == [0.05, 0.05, 0.1, 0.1, 0.2, 0.2]
    spring = frame["ambient_pressure [psi]"] * math.pi * (100 / 25.4) ** 2 / (frame["clearance [mil]"] / 1000)
    leak = np.sqrt(2 / frame["squeeze_number"])  # from the thin layer at the edge
    np.testing.assert_allclose(frame["stiffness [lbf/in]"], spring * (1 - leak), rtol=1e-5)


def test_a_failed_point_keeps_its_row():
    frame = tribo.sweep(SPRING, {"inner_radius": pint.Quantity(np.array([50, 150, -1]), "mm")})
    assert list(frame["status"]) == ["ok", "bad input", "bad input"]
    assert "less than outer_radius" in frame["message"][1]
    assert list(frame["stiffness [MN/m]"].isna()) == [False, True, True]


def test_a_table_of_designs(work):
    (work / "d.csv").write_text("label;clearance [um]\n=first;2,0\nsecond;thin\nthird;\n")
    frame = tribo.sweep(SPRING, designs="d.csv", out="r.csv")
    assert list(frame["status"]) == ["ok", "bad input", "ok"]
    assert "line 3, clearance" in frame["message"][1]
    assert frame["stiffness [MN/m]"][[0, 2]].tolist() == pytest.approx([1570.8, 3141.6], rel=1e-3)
    assert ",'=first," in (work / "r.csv").read_text()


@pytest.mark.parametrize(
    ("vary", "cause"),
    [
        ("clearance=1:2:3", "clearance: has no unit"),
        ("clearence=1 um:2 um:3", "did you mean 'clearance'"),
        ("clearance=1 um:2 um", "FROM:TO:COUNT"),
        ("clearance=1 um:2 um:0", "COUNT"),
        ("clearance", "NAME="),
        ("clearance=1 um:2 um:1e12", "COUNT"),
        ("clearance=0 um:2 um:3:log", "zero"),
        ("mode=axial;tilt", "units"),
        ("clearance=-2 um:-1 um:2", "no point was solved"),
    ],
)
def test_bad_ranges(work, tribo_command, vary, cause):
    done = tribo_command("sweep", DAMPER, "--vary", vary, "--out", "r.csv")
    assert (done.status, cause in done.err) == (2, True)


@pytest.mark.parametrize(
    ("example", "vary"),
    [
        ("squeeze-film", ["frequency=1 Hz:1 kHz:3:log", "clearance=2 um:3 um:2"]),
        ("journal", ["speed=1000 rpm:8000 rpm:2", "method=reynolds;fit"]),
        ("gear", ["frequency_ratio=0.6:0.7:2"]),
        ("spherical-pad", ["eccentricity=0.1:0.2:2"]),
        ("face-seal", ["speed=1000 rpm:2000 rpm:2"]),
    ],
)
def test_every_model_sweeps_and_plots(work, tribo_command, example, vary):
    options = [word for text in vary for word in ("--vary", text)]
    assert (
        tribo_command(
            "sweep", EXAMPLES / f"{example}.toml", *options, "--out", "r.csv", "--plot", "r.png"
        ).status
        == 0
    )
    assert set(pd.read_csv("r.csv")["status"]) == {"ok"}
    assert (work / "r.png").read_bytes().startswith(b"\x89PNG")


def test_a_users_file_and_another_sweep_are_left_alone(work, edit):
    (work / "mine.csv").write_text("mine")
    with pytest.raises(tribo.InputError, match="already exists"):
        tribo.sweep(SPRING, "clearance=1 um:2 um:3", out="mine.csv")
    assert (work / "mine.csv").read_text() == "mine"
    tribo.sweep(SPRING, "clearance=1 um:2 um:3", out="r.csv")
    with pytest.raises(tribo.InputError, match="another sweep"):
        tribo.sweep(SPRING, "clearance=1 um:2 um:4", out="r.csv")
    edit(work / "r.csv", "", "my own note")
    with pytest.raises(tribo.InputError, match="edited"):
        tribo.sweep(SPRING, "clearance=1 um:2 um:3", out="r.csv")
    assert len(tribo.sweep(SPRING, "clearance=1 um:2 um:4", out="r.csv", overwrite=True)) == 4


@pytest.fixture(scope="module")
def serial():
    return tribo.sweep(DAMPER, LONG, jobs=1)


def test_a_killed_sweep_resumes_on_two_cores(work, serial, tribo_command, monkeypatch):
    arguments = ["sweep", str(DAMPER), "--vary", LONG, "--out", "r.csv"]
    with subprocess.Popen([sys.executable, "-m", "tribo", *arguments, "--jobs", "1"]) as process:
        wait_until(lambda: lines(work / "r.csv") > 5)
        process.kill()
    content = (work / "r.csv").read_bytes()
    assert content.count(b"\n") < 1500
    (work / "r.csv").write_bytes(content[:-9])  # a torn last line
    monkeypatch.setattr(run, "_WORTH_WORKERS", 0.0)
    assert "kept from before" in tribo_command(*arguments, "--jobs", 2).out
    pd.testing.assert_frame_equal(run.read_results(work / "r.csv"), serial, rtol=1e-9)


def test_dask_with_a_worker_killed_part_way(work, serial):
    pytest.importorskip("distributed")
    from distributed import Client, LocalCluster

    with (
        LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        address = cluster.scheduler_address
        worker = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            address,
            "--nthreads",
            "1",
            "--no-nanny",
            "--host",
            "127.0.0.1",
            "--no-dashboard",
        ]
        workers = [subprocess.Popen(worker, stderr=subprocess.DEVNULL) for _ in range(2)]
        command = [sys.executable, "-m", "tribo", "sweep", DAMPER, "--vary", LONG, "--out", "r.csv"]
        try:
            client.wait_for_workers(2, timeout=90)
            with subprocess.Popen([*command, "--scheduler", address]) as sweep:
                wait_until(lambda: lines(work / "r.csv") > 20)
                workers[0].kill()
                assert lines(work / "r.csv") < 1500
                assert sweep.wait(120) == 0
            assert len(client.nthreads()) == 1
        finally:
            for process in workers:
                process.kill()
                process.wait()
    pd.testing.assert_frame_equal(run.read_results(work / "r.csv"), serial, rtol=1e-9)


def test_density_cannot_vary_under_a_kinematic_viscosity():
    bearing = read_toml(EXAMPLES / "journal.toml") | {"density": "700 kg/m^3"}
    vary = "density=700 kg/m^3;900 kg/m^3"
    assert set(tribo.sweep(bearing, vary)["status"]) == {"ok"}
    with pytest.raises(tribo.InputError, match="kinematic"):
        tribo.sweep(bearing | {"viscosity": "15 cSt"}, vary)


def test_a_plot_is_in_the_unit_that_was_typed(work, tribo_command):
    vary = "clearance=0.1 mil:0.2 mil:3"
    assert tribo_command("sweep", DAMPER, "--vary", vary, "--out", "r.csv", "--plot", "r.svg").status == 0
    assert re.search(r"clearance \W?mil", (work / "r.svg").read_text("utf-8"), re.IGNORECASE)


def test_two_sweeps_do_not_write_one_file(work):
    def second_sweep(inputs):
        with pytest.raises(tribo.InputError, match="being written by another sweep"):
            tribo.sweep(SPRING, "clearance=1 um;2 um", out="r.csv", overwrite=True)
        return {"stiffness": "1 MN/m"}

    assert list(tribo.sweep(SPRING, "clearance=1 um", out="r.csv", solver=second_sweep)["status"]) == ["ok"]


def test_a_scheduler_needs_no_tribo_and_a_worker_without_it_is_named(work, tribo_command):
    pytest.importorskip("distributed")
    (work / "bare.py").write_text(BARE_CLUSTER)
    with subprocess.Popen(
        [sys.executable, "bare.py"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as bare:
        address = bare.stdout.readline().strip()
        done = tribo_command("sweep", DAMPER, "--vary", LONG, "--out", "r.csv", "--scheduler", address)
    assert (done.status, "a worker lacks tribo" in done.err) == (2, True)


def test_a_sweeps_own_results_serve_as_a_table_of_designs(work):
    seal = EXAMPLES / "face-seal.toml"
    first = tribo.sweep(seal, {"speed": "1000 rpm;2000 rpm"}, out="first.csv")
    again = tribo.sweep(seal, designs="first.csv", out="again.csv")
    ranged = next(name for name in first if "_low" in name)
    assert again[ranged].tolist() == pytest.approx(first[ranged].tolist())
    assert again[ranged.replace("_low", "_low_given")].tolist() == first[ranged].tolist()


def test_a_column_that_may_be_an_input_under_another_name_is_refused(work):
    (work / "loads.csv").write_text("speed [rpm],load_high [kN]\n3000,9\n")
    with pytest.raises(tribo.InputError, match="load_high"):
        tribo.sweep(EXAMPLES / "journal.toml", designs="loads.csv")


def test_a_row_with_no_input_is_pointed_out(work):
    (work / "groups.csv").write_text("label,speed [rpm]\nPumps,\na,3000\nFans,\nb,1500\n")
    with pytest.warns(UserWarning, match="No input is given on lines 2, 4,"):
        tribo.sweep(EXAMPLES / "journal.toml", designs="groups.csv")
