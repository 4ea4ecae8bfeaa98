import json
import shutil
import sys
import tempfile
import time
from contextlib import closing

import psutil
import pytest

from tribo.cases.library import Library
from tribo.harness.calling.outside import open_solver

# The example's Fortran program, in Python. A test puts its own lines in place of TROUBLE.
PROGRAM = """
import math, os, subprocess, sys, time
reyn, speed, length, width, ratio, film = map(float, open("SLIDER.INP").readlines()[1].split())
k, shear = ratio - 1, reyn * speed * length * width / (film / 1000)
load = 6 * shear * length / (film / 1000) / k**2 * (math.log(ratio) - 2 * k / (2 + k))
drag = shear * (4 * math.log(ratio) / k - 6 / (2 + k))
listing = f" LOAD CAPACITY, LB ..... {load:14.6E}\\n RUNNER DRAG, LB ....... {drag:14.6E}\\n"
TROUBLE
open("SLIDER.OUT", "w").write(listing)
"""
ROW = {"viscosity": 0.03, "velocity": 10.0, "length": 0.08, "inlet_film": 55e-6, "outlet_film": 25e-6}


@pytest.fixture
def office(work, root, edit, monkeypatch):
    """The example of a user's model, with its deck solver. Scratch folders go to `temp`."""
    shutil.copytree(root / "examples/own-model", work / "office")
    (work / "temp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(work / "temp"))

    class Office:
        legacy, file, temp = work / "office/legacy", work / "office/legacy/solver.toml", work / "temp"

        def program(self, trouble=""):
            (self.legacy / "old.py").write_text(PROGRAM.replace("TROUBLE", trouble), "utf-8")

        def edit(self, old, new):
            edit(self.file, old, new)

        def run(self, timeout=60, **changes):
            library = Library(["office"])
            model = library.model("slider")
            with closing(open_solver(self.file, timeout, (), models=library.model)) as solver:
                return solver(model, model.build(ROW | changes))

    made = Office()
    made.program()
    made.edit('["./slider"]', json.dumps([sys.executable, "-S", "old.py"]))
    return made


@pytest.fixture
def ends():
    """Whether the process of this id is gone within a few seconds."""

    def gone(pid):
        for _ in range(100):
            try:
                if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                    return True
            except psutil.NoSuchProcess:
                return True
            time.sleep(0.05)
        psutil.Process(pid).kill()
        return False

    return gone
