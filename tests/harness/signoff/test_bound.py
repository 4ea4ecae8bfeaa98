"""A sign-off falls with what its solver used, and survives what changes nothing."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import tribo
from tribo.api.signoff import verify

# Seireg and Dandage's fit for SAE 30, with one constant in each place that a solver can keep one.
SOLVER = """import math, os, acme
def solve(inputs):
    if inputs.get("oil") != "SAE 30" or "temperature" not in inputs:
        raise NotImplementedError("other oils")
    slope = float(open("data/slope.txt").read()) + float(os.environ.get("SLOPE_OFFSET", 0))
    reyn = acme.BASE * math.exp(slope / (inputs["temperature"].m_as("degF") + OFFSET))
    return {"viscosity": f"{reyn} reyn"}
"""
FORTRAN = "integer function offset() bind(c)\noffset = {}\nend\n"
VALIDATE = ("validate", "--solver", "mine.py:solve", "--model", "oil", "--no-site")


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(text.encode())
    os.utime(name, (1e9, 1e9))


def build(offset):
    write("offset.f90", FORTRAN.format(offset))
    subprocess.run(["gfortran", "-shared", "-fPIC", "-o", "liboffset.so", "offset.f90"], check=True)


@contextmanager
def changed(name, old, new):
    before = Path(name).read_bytes()
    assert old.encode() in before
    Path(name).write_bytes(before.replace(old.encode(), new.encode()))
    yield
    Path(name).write_bytes(before)


@pytest.fixture
def solver(desk, work, monkeypatch):
    write("mine.py", SOLVER + "OFFSET = 95\n")
    write("data/slope.txt", "1360.9\n")
    for name, text in (("acme", "import helper\nBASE = 1.41e-8\n"), ("helper", "")):
        write(f"site-packages/{name}.py", text)
        write(f"site-packages/{name}-1.0.dist-info/METADATA", f"Name: {name}\nVersion: 1.0\n")
        write(f"site-packages/{name}-1.0.dist-info/RECORD", f"{name}.py,,\n")
    monkeypatch.setattr(sys, "path", [str(work / "site-packages"), *sys.path])
    monkeypatch.setenv("PYTHONPATH", str(work / "site-packages"), prepend=os.pathsep)


def test_each_change_is_named_and_the_rest_is_survived(desk, solver, monkeypatch):
    assert desk.tribo(*VALIDATE, "--solver-file", "data").status == 0
    _, folder = desk.sign("oil", "--use", "SAE 30.")
    for name, old, new, named in (
        ("data/slope.txt", "1360", "1460", "data/slope.txt"),
        ("site-packages/acme.py", "1.41", "1.51", "installed:acme.py"),
        ("mine.py", "95", "96", "mine.py"),
    ):
        with changed(name, old, new):
            status, said = desk.standing()
        assert (status, f"solver code {named}: changed" in said) == ("stale", True)

    write("data/.DS_Store", "litter")
    for file in (*Path("data").iterdir(), *folder.iterdir(), Path("mine.py"), Path("allowed_signers")):
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    with changed("site-packages/helper-1.0.dist-info/METADATA", "1.0", "2.0"):
        status, said = desk.standing()
    assert (status, "helper was 1.0, and is 2.0" in said) == ("valid", True)

    assert "signed checks repeat" in desk.standing("--rerun")[1]
    monkeypatch.setenv("SLOPE_OFFSET", "100")
    status, said = desk.standing("--rerun")
    assert (status, "pass when signed, fail today" in said) == ("stale", True)


@pytest.mark.skipif(os.name != "posix" or not shutil.which("gfortran"), reason="needs gfortran")
def test_a_rebuilt_library_and_what_it_may_hide(desk, solver, monkeypatch):
    monkeypatch.setenv("TRIBO_TRACE", "0")
    write("mine.py", SOLVER + "import ctypes\nOFFSET = ctypes.CDLL('./liboffset.so').offset()\n")
    build(95)
    assert desk.tribo(*VALIDATE).status == 0
    shown, _ = desk.sign("oil", "--use", "SAE 30.")
    unseen = "Not bound, as tribo could not see it: the files that compiled code opens: liboffset.so"
    assert shown.startswith(unseen)
    status, said = desk.standing()
    assert (status, said.splitlines()[1].strip().startswith(unseen)) == ("valid", True)
    build(96)
    assert "solver code liboffset.so: changed" in desk.standing()[1]


def test_a_renewal_shows_only_what_changed(desk, solver):
    desk.tribo(*VALIDATE)
    first, old = desk.sign("oil", "--use", "SAE 30.")
    write("data/slope.txt", "1360.8\n")
    assert "validate again" in desk.tribo("signoff", "oil", *desk.signer, "--renew", old).err
    desk.tribo(*VALIDATE)
    shown, new = desk.sign("oil", "--renew", old.parent)
    assert "data/slope.txt: changed" in shown and "drift" in shown
    assert ("gap in requirements" in first, "gap in requirements" in shown) == (True, False)
    standings = {found.name: found for found in verify("records/signoffs", "allowed_signers")}
    assert (standings[old.name].status, standings[new.name].status) == ("replaced", "valid")
    assert (standings[new.name].signoff.renews, standings[new.name].signoff.intended_use) == (
        old.name,
        "SAE 30.",
    )
    assert desk.tribo("verify").status == 0

    # What was accepted for one use is not accepted for another, nor from a sign-off that was withdrawn.
    assert (
        "gap in requirements"
        in desk.tribo("signoff", "oil", *desk.signer, "--renew", new, "--use", "All.").out
    )
    desk.tribo("revoke", old, *desk.signer, "--reason", "Replaced.")
    assert "is revoked" in desk.tribo("signoff", "oil", *desk.signer, "--renew", old).err
    shutil.copy("key.pub", "revoked_keys")
    assert "is revoked in revoked_keys" in desk.standing(new)[1]


def test_an_interpreter_alone_is_no_solver_and_an_edited_run_is_no_evidence(desk, monkeypatch):
    monkeypatch.setenv("TRIBO_TRACE", "0")
    write(
        "parts/oil.py",
        "import json, math, sys\n"
        "inputs = json.load(sys.stdin)['inputs']\n"
        "reyn = 1.41e-8 * math.exp(1360.9 / (1.8 * inputs['temperature']['value'] - 459.67 + 95))\n"
        "reply = {'outputs': {'viscosity': {'value': reyn, 'unit': 'reyn'}}, 'error': None}\n"
        "print(json.dumps(reply if inputs.get('oil') == 'SAE 30' else {'unsupported': 'other oils'}))",
    )
    run = {
        "solver": [sys.executable, "-S", "-m", "parts.oil"],
        "models": "oil",
        "out": "reports",
        "site": False,
    }
    sign = ("signoff", "oil", *desk.signer, "--use", "SAE 30.")
    tribo.validate(**run)
    assert "--solver-file" in desk.tribo(*sign).err
    tribo.validate(**run, solver_files="parts")
    assert "parts/oil.py" in desk.sign("oil", "--use", "SAE 30.")[0]
    write("parts/table.txt", "new")
    assert "parts/table.txt: added" in desk.standing()[1]
    Path("parts/table.txt").unlink()

    whole = json.loads(Path("reports/run.json").read_bytes())
    checks = whole["checks"]
    for edited in (
        [c | {"computed": 2 * c["computed"]} if "computed" in c else c for c in checks],
        [c for c in checks if not c.get("unanswered")],
        [c | {"unanswered": False} for c in checks],
    ):
        Path("reports/run.json").write_text(json.dumps(whole | {"checks": edited}), "utf-8")
        ids = desk.tribo(*sign).err.split()[-1]
        assert "has been edited" in desk.tribo(*sign, "--acknowledge", ids).err
