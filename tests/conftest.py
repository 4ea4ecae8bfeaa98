import json
import os
import shutil
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent

# A flat, narrow damper far above its corner frequency is a gas spring: k = p A / h, less its edges.
DATASET = """
format = 1
title = "Gas spring"
model = "squeeze-film"
evidence = "exact"
keys = ["clearance"]
[source]
citation = "Boyle's law"
obtained = "p A / h"
[inputs]
inner_radius = "0 mm"
outer_radius = "100 mm"
viscosity = "1.8e-5 Pa*s"
ambient_pressure = "100 kPa"
frequency = "100 kHz"
[columns.clearance]
role = "input"
[columns.stiffness]
role = "result"
tolerance = { relative = "0.5 %", reason = "The edges leak a little." }
"""
TABLE = "clearance [um],stiffness [MN/m]\n1,3141.6\n2,1570.8\n4,785.40\n"


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def work(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def spring(work):
    """A user's own dataset, `mine/spring`."""
    folder = work / "mine" / "spring"
    folder.mkdir(parents=True)
    (folder / "dataset.toml").write_text(DATASET)
    (folder / "table.csv").write_text(TABLE)
    return folder


@pytest.fixture
def edit():
    def replace(path, old, new):
        text = path.read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1) if old else text + new, "utf-8")

    return replace


@pytest.fixture
def tribo_command(capsys):
    """Runs the command in this process."""

    def run(*arguments):
        from tribo.cli import main

        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err, json=lambda: json.loads(out))

    return run


@pytest.fixture
def browser_page():
    """A page in real Chromium. A request to any other machine is stopped, and fails the test."""
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    outside, errors = [], []

    def vet(route):
        if urlsplit(route.request.url).hostname in (None, "127.0.0.1"):
            return route.continue_()
        outside.append(route.request.url)
        route.abort()

    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        page = browser.new_page()
        page.route("**/*", vet)
        page.on("pageerror", lambda error: errors.append(error))
        yield page
        browser.close()
    assert outside == []
    assert errors == []


def pytest_configure():
    """joblib's pool wakes its manager with an empty message, whose reading never returns under Wine."""
    if os.name == "nt":
        from joblib.externals.loky import process_executor

        def wakeup(self):
            if not self._closed:
                self._writer.send_bytes(b".")

        process_executor._ThreadWakeup.wakeup = wakeup
