"""Random histories of signing, renewing, revoking and failing runs: all that shows a status must agree."""

import random
import shutil
import subprocess
import time
from pathlib import Path

import pytest

import tribo
from tribo.resources import EXAMPLES
from tribo.service import signoffs
from tribo.service.settings import Settings

SOLVER = """
import os
from slider import solve as right

def solve(inputs):
    return right(inputs) | {"load": right(inputs)["load"] * float(os.environ.get("SLIDER_FACTOR", 1))}
"""
SCOPE = 'format = 1\nmodel = "slider"\nuse = "Pads"\n{}\n[outputs]\nload = "1 %"\n'
SCOPE += "[range]\nfilm_ratio = [1.2, 5]\n"
DESIGN = """model = "slider"
viscosity = "30 mPa*s"
velocity = "10 m/s"
length = "80 mm"
inlet_film = "55 um"
outlet_film = "25 um"
"""
PROJECT = 'format = 1\nreference = "mine"\nsolver = "solver.py:solve"\nscope = "scope.toml"\n'


class Office:
    def __init__(self, command, monkeypatch):
        self.tribo, self.monkeypatch = command, monkeypatch
        for name in ("slider", "slider-exact"):
            shutil.copytree(EXAMPLES / "own-model" / name, f"mine/{name}")
        shutil.copy(EXAMPLES / "own-model/slider.py", ".")
        files = {
            "solver.py": SOLVER,
            "scope.toml": SCOPE.format(""),
            "pad.toml": DESIGN,
            "tribo.toml": PROJECT,
        }
        for name, text in files.items():
            Path(name).write_text(text)
        for role in ("author", "approver"):
            subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", role], check=True)
            with Path("allowed_signers").open("ab") as signers:
                signers.write(f"{role}@example.org ".encode() + Path(f"{role}.pub").read_bytes())

    def validate(self, factor=1):
        with self.monkeypatch.context() as patch:
            patch.setenv("SLIDER_FACTOR", str(factor))
            return self.tribo("validate", "--no-site").status

    def as_signer(self, role, *words):
        return self.tribo(
            *words, "--key", role, "--identity", f"{role}@example.org", "--name", role, "--role", role
        )

    def sign(self, role, *more):
        done = self.as_signer(role, "signoff", "slider", *more)
        if "not yet: " in done.err:
            done = self.as_signer(role, "signoff", "slider", *more, "--acknowledge", done.err.split()[-1])
        return Path(done.out.rpartition("Signed: ")[2].strip()) if done.status == 0 else None

    def statuses(self):
        return {one["name"]: one["status"] for one in self.tribo("verify", "--json").json()["signoffs"]}

    def covers(self):
        return self.tribo("solve", "pad.toml", "--require-signoff").status == 0


@pytest.fixture
def office(work, tribo_command, monkeypatch):
    return Office(tribo_command, monkeypatch)


@pytest.mark.parametrize("seed", range(2))
def test_every_view_agrees_and_no_withdrawn_use_is_covered(office, seed):
    folders = {name: Path(name) for name in ("records", "reports", "allowed_signers")}
    pick, settings = random.Random(seed), Settings(**folders, reference=(Path("mine"),))
    office.validate()
    standing, failing = [office.sign("author")], False  # those signed since the last revocation
    for step in pick.sample(["sign", "renew", "revoke", "fail"], 4):
        role = pick.choice(["author", "approver"])
        if step in ("sign", "renew"):
            if failing:  # a passing run does not lift a suspension: only signing afresh does
                time.sleep(1)  # a record's time is in whole seconds
                assert (office.validate(), office.covers()) == (0, False)
                standing, failing = [], False
            old = standing.pop() if step == "renew" and standing else None
            standing.append(office.sign(role, *(["--renew", old] if old else [])))
        elif step == "revoke":
            assert (
                office.as_signer(role, "revoke", pick.choice(standing), "--reason", "Do not use.").status == 0
            )
            standing = []
        else:
            failing = bool(office.validate(1.1))
        statuses, expected = office.statuses(), bool(standing) and not failing
        assert {name for name, status in statuses.items() if status == "valid"} == {
            f.name for f in standing if expected
        }
        assert office.covers() == expected
        assert (
            "valid" in [line["status"] for line in office.tribo("status", "--json").json()["solvers"]]
        ) == expected
        assert {
            one["name"]: one["status"] for one in signoffs.listing(settings, Path("records/signoffs"))
        } == statuses
        last = Path("records/signoffs", pick.choice(sorted(statuses)))
        assert signoffs.details(settings, last)["status"] == statuses[last.name]
        text = subprocess.run(
            ["pdftotext", "-l", "1", "-", "-"], input=signoffs.dossier(settings, last), capture_output=True
        )
        assert (b"Not signed off" in text.stdout) == (statuses[last.name] != "valid")


def test_each_signer_needs_a_key_of_their_own(office):
    Path("scope.toml").write_text(SCOPE.format('signers = ["author", "approver"]'))
    office.validate()
    office.sign("author")
    office.sign("author", "--use", "Pads, again")
    assert (set(office.statuses().values()), office.covers()) == ({"awaiting"}, False)
    office.sign("approver")
    assert office.covers()


def test_a_new_version_takes_two_commands_and_keeps_its_name(office, edit):
    office.validate()
    office.tribo("baseline", "accept", "--reason", "First.")
    office.sign("author", "--solver-name", "Padcalc", "--solver-version", "1")
    edit(Path("solver.py"), "* float(", "* 1.004 * float(")
    assert office.validate() == 1
    assert "--renew" in office.as_signer("author", "signoff", "slider").err
    assert office.sign("author", "--renew", "records/signoffs", "--solver-version", "2")
    assert "Padcalc 2" in office.tribo("verify").out
    assert (tribo.load_record("reports/run.json").outcome, office.validate(), office.covers()) == (
        "passed",
        0,
        True,
    )


def test_a_change_through_an_environment_variable_stops_the_cover(office, monkeypatch):
    office.validate()
    office.sign("author")
    monkeypatch.setenv("SLIDER_FACTOR", "1.005")
    assert not office.covers()


def test_a_failure_under_another_scope_inside_the_signed_one_suspends_it(office):
    office.validate()
    office.sign("author")
    Path("scope.toml").write_text(SCOPE.format("").replace("Pads", "Other").replace("1.2, 5", "1.6, 3"))
    office.validate(1.1)
    assert (list(office.statuses().values()), office.covers()) == (["suspended"], False)
