"""A user's rig that contradicts tribo's solver is heeded by every route to a design's standing."""

from pathlib import Path

import pytest

import tribo
from tribo.resources import EXAMPLES
from tribo.service import tasks
from tribo.service.settings import Settings

BEARING = {
    "model": "journal",
    "viscosity": "1.872e-6 reyn",
    "load": "947 lbf",
    "speed": "4000 rpm",
    "radius": "0.6875 in",
    "length": "1.375 in",
    "radial_clearance": "0.915 mil",
}
RIG = """
format = 1
title = "A made-up rig"
model = "journal"
evidence = "experiment"
keys = ["load"]
source = { citation = "None.", obtained = "made up" }
columns.load.role = "input"
columns.min_film_thickness = { role = "result", tolerance = { relative = "10 %", reason = "Made up." } }
[inputs]
"""


@pytest.fixture(autouse=True)
def rig(work):
    """Its film is half of the 10 µm that the Reynolds equation gives."""
    folder = work / "mine/rig"
    folder.mkdir(parents=True)
    shared = "".join(f'{name} = "{v}"\n' for name, v in BEARING.items() if name not in ("model", "load"))
    (folder / "dataset.toml").write_text(RIG + shared)
    (folder / "table.csv").write_text("load [lbf],min_film_thickness [um]\n947,5\n")


def standings():
    design = EXAMPLES / "journal.toml"
    return {
        tribo.solve(design).trust.standing,
        tribo.converge(design).trust.standing,
        tribo.coefficients(design, "3900 rpm:4000 rpm:2").trust[-1].standing,
    }


def test_a_failed_run_in_the_usual_folder_withdraws_the_standing():
    assert standings() == {"verified"}
    tribo.validate(reference="mine", only="rig", baseline=False, out="reports", site=False)
    assert standings() == {"unchecked"}


@pytest.mark.parametrize(("reference", "standing"), [((), "verified"), (("mine",), "unchecked")])
def test_the_service_heeds_the_teams_rigs(work, reference, standing):
    folders = tuple(work / name for name in reference)
    settings = Settings(records=work, reports=work, allowed_signers=Path("none"), reference=folders)
    assert tasks.solve(settings, BEARING)["trust"]["standing"] == standing


def test_a_sweep_neither_keeps_old_standings_nor_goes_to_a_cluster_that_lacks_the_rig():
    design, speeds = EXAMPLES / "journal.toml", "speed=3900 rpm:4000 rpm:2"
    assert set(tribo.sweep(design, speeds, out="a.csv")["standing"]) == {"verified"}
    with pytest.raises(tribo.InputError, match="other solver code or evidence"):
        tribo.sweep(design, speeds, out="a.csv", reference="mine")
    for _ in range(2):  # the second resumes the first
        assert set(tribo.sweep(design, speeds, out="b.csv", reference="mine")["standing"]) == {"unchecked"}
    with pytest.raises(tribo.InputError, match="your own datasets"):
        tribo.sweep(design, speeds, reference="mine", scheduler="tcp://127.0.0.1:1")


def test_an_export_takes_the_projects_rigs(work, tribo_command):
    (work / "tribo.toml").write_text('format = 1\nreference = "mine"\n')
    command = ["export", EXAMPLES / "journal.toml", "--speeds", "3900 rpm;4000 rpm", "--out", "k.csv"]
    assert "Standing: unchecked" in tribo_command(*command).out


def test_a_failed_run_that_is_kept_with_the_sign_offs_withdraws_the_standing(work):
    tribo.validate(reference="mine", only="rig", baseline=False, out="later", site=False)
    assert standings() == {"verified"}
    (work / "records/runs").mkdir(parents=True)
    (work / "later/run.json").rename(work / "records/runs/1.json")
    assert standings() == {"unchecked"}
