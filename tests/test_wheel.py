import os
import subprocess
import sys
import zipfile

import pytest


def test_the_wheel_validates_and_builds_the_site_outside_the_checkout(root, tmp_path):
    pytest.importorskip("hatchling")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=root, check=True
    )
    (wheel,) = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "installed")
    (tmp_path / "empty").mkdir()
    code = (
        "import tribo, tribo.cli; print(tribo.__file__); tribo.cli.main(['validate', '--only', 'oil-table'])"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "installed")}
    output = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path / "empty", env=environment, text=True
    )
    assert output.startswith(str(tmp_path / "installed"))
    site = tmp_path / "empty/reports/site"
    assert "Nothing moved against the regression baseline" in (site / "run.html").read_text("utf-8")
    assert (site / "manual/models/journal.html").is_file()
    for words in (["init", "project"], ["validate", "--no-site"]):
        folder = tmp_path / ("" if "init" in words else "project")
        subprocess.run([sys.executable, "-m", "tribo", *words], cwd=folder, env=environment, check=True)
