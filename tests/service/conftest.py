import functools
import os
import runpy
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest

import tribo
from tribo.resources import EXAMPLES

SCOPE = """
format = 1
model = "slider"
use = "Thrust pads <img src=x onerror=alert(1)>"
[outputs]
load = "3 %"
"""


@pytest.fixture(scope="session")
def serving():
    """Starts `tribo serve` on loopback, and yields a client of it."""

    @contextmanager
    def start(folder, *options, token="", **client_options):
        command = [sys.executable, "-m", "tribo", "serve", "--port", "0", *map(str, options)]
        environment = os.environ | {"TRIBO_TOKEN": token}
        with subprocess.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True
        ) as process:
            try:
                url = process.stdout.readline().split()[2]
                with httpx.Client(base_url=url, timeout=120, trust_env=False, **client_options) as client:
                    client.process, client.folder = process, folder
                    yield client
            finally:
                process.terminate()

    return start


@pytest.fixture(scope="session")
def slider_run(tmp_path_factory):
    """Validates the example slider's solver, with its load scaled; `load=None` leaves the load out."""
    scope = tmp_path_factory.mktemp("scope") / "scope.toml"
    scope.write_text(SCOPE, "utf-8")
    folder = EXAMPLES / "own-model"
    right = runpy.run_path(str(folder / "slider.py"))["solve"]

    @functools.cache
    def run(load=1.0, scoped=False):
        def solve(inputs):
            found = dict(right(inputs))
            value = found.pop("load")
            return found if load is None else found | {"load": value * load}

        return tribo.validate(
            solver=solve, models="slider", reference=folder, scope=scope if scoped else None
        )

    return run
