"""The whole way with a throwaway key, on a copy of the package whose bytes the tests may change."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tribo.api.signoff import rejudging
from tribo.cases.library import model_info
from tribo.harness.judging import judge as judging
from tribo.resources import ROOT

MODEL = "grid-convergence"
HOSTILE = '#panic("x") *bold* <b>b</b> {{ 7*7 }} $x$ @ref'
SIGNER = ["--key", "key", "--identity", "qa@example.org", "--name", HOSTILE, "--role", "QA lead"]


class Office:
    def __init__(self, folder):
        self.folder = folder
        for name in ("tribo", "reference", "examples", "reports/checked"):
            shutil.copytree(ROOT / name, folder / name)
        for key in ("key", "other"):
            subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / key], check=True)
        (folder / "allowed_signers").write_text("qa@example.org " + (folder / "key.pub").read_text())

    def tribo(self, *arguments):
        command = [sys.executable, "-m", "tribo", *map(str, arguments)]
        return subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, stdin=subprocess.DEVNULL
        )

    def standing(self):
        done = self.tribo("verify", "--json")
        (found,) = json.loads(done.stdout)["signoffs"]
        assert done.returncode == (found["status"] != "valid")
        return found["status"], " ".join(found["reasons"])

    @contextmanager
    def changed(self, path, old, new):
        path = self.folder / path
        before = path.read_bytes()
        assert old.encode() in before
        path.write_bytes(before.replace(old.encode(), new.encode(), 1))
        try:
            yield
        finally:
            path.write_bytes(before)


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("office"))
    assert office.tribo("validate", "--model", MODEL, "--no-site", "--jobs", 1).returncode == 0
    done = office.tribo("signoff", MODEL, *SIGNER, "--use", HOSTILE)
    if done.returncode:
        done = office.tribo(
            "signoff", MODEL, *SIGNER, "--use", HOSTILE, "--acknowledge", done.stderr.split()[-1]
        )
    assert done.returncode == 0, done.stderr
    (office.signoff,) = (office.folder / "records/signoffs").iterdir()
    return office


def test_it_is_valid_and_openssh_agrees(office):
    assert office.standing() == ("valid", "")
    command = [
        "ssh-keygen",
        "-Y",
        "verify",
        "-n",
        "tribo-signoff",
        "-f",
        "allowed_signers",
        "-I",
        "qa@example.org",
        "-s",
    ]
    statement = (office.signoff / "signoff.json").read_bytes()
    done = subprocess.run([*command, office.signoff / "signoff.json.sig"], input=statement, cwd=office.folder)
    assert done.returncode == 0


@pytest.mark.parametrize(
    ("path", "old", "new", "status", "named"),
    [
        (
            "tribo/numerics/convergence.py",
            "1.25",
            "1.26",
            "stale",
            "solver code tribo/numerics/convergence.py",
        ),
        ("tribo/harness/judging/verdict.py", "import math", "import math  # noted", "valid", ""),
        ("tribo/harness/judging/verdict.py", "abs(error) <= (", "abs(error) <= 0 * (", "stale", "fail today"),
        ("tribo/model/declaration.py", "import annotations", "import annotations  # noted", "valid", ""),
        (
            "reference/gci-examples/table.csv",
            "6.063",
            "6.064",
            "stale",
            "reference data gci-examples/table.csv",
        ),
        (
            "reference/gci-examples/dataset.toml",
            'reason = "',
            'reason = "x',
            "stale",
            "tolerances of gci-examples",
        ),
        ("{signoff}/run.json", '"pass"', '"fail"', "tampered", "run record"),
        ("{signoff}/signoff.json", "QA lead", "QA head", "tampered", "signoff.json"),
        ("allowed_signers", "qa@", "qb@", "untrusted", "does not allow qa@example.org"),
        ("tribo/solvers/gear/model.py", "gear", "Gear", "valid", ""),
    ],
)
def test_a_change_is_named_unless_it_changes_nothing(office, path, old, new, status, named):
    with office.changed(path.format(signoff=office.signoff), old, new):
        found, reasons = office.standing()
    assert found == status
    assert named in reasons


def test_the_journal_is_bound_to_the_film_core_and_not_to_the_gear():
    code = model_info("journal", built_in=True).code
    assert {
        f"tribo/solvers/film/{path.name}" for path in (ROOT / "tribo/solvers/film").glob("*.py")
    } <= code.keys()
    assert not [name for name in code if "gear" in name]


def test_solve_can_require_a_sign_off_that_covers_the_design(office):
    design = f'model = "{MODEL}"\ncells = [1600, 400, 100]\ndimensions = 2\nvalues = [1.01, 1.04, 1.16]'
    (office.folder / "design.toml").write_text(design, "utf-8")
    done = office.tribo("solve", "design.toml", "--require-signoff", "--json")
    assert done.returncode == 0, done.stderr
    document = json.loads(done.stdout)
    assert (document["signoff"], document["cover"]["use"]) == (office.signoff.name, HOSTILE)
    done = office.tribo("solve", "examples/squeeze-film.toml", "--require-signoff", "--json")
    assert (done.returncode, done.stdout, "none for squeeze-film" in done.stderr) == (1, "", True)


def test_a_run_that_is_old_edited_or_partial_is_refused(office):
    def refusal(*more):
        done = office.tribo("signoff", MODEL, *SIGNER, "--use", "Anything.", *more)
        assert done.returncode == 1
        return done.stderr

    with office.changed("tribo/numerics/convergence.py", "1.25", "1.26"):
        assert "validate again" in refusal()
    with office.changed("reports/run.json", '"computed":', '"computed":9'):
        assert "has been edited" in refusal()
    with office.changed("reports/run.json", '"verdict":"pass"', '"verdict":"fail"'):
        assert "failing run" in refusal()
    record = (office.folder / "reports/run.json").read_text("utf-8")
    shortened = json.loads(record)
    shortened["checks"].pop()
    (office.folder / "short.json").write_text(json.dumps(shortened))
    assert "has been edited" in refusal("--run", "short.json")
    office.tribo("validate", "--only", "gci-examples", "--no-site", "--out", "part")
    assert "partial run" in refusal("--run", "part")


def test_the_dossier_keeps_text_as_text(office):
    assert office.tribo("dossier", MODEL).returncode == 0
    if not shutil.which("pdftotext"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs pdftotext")
    pdf = office.folder / f"{MODEL}-dossier.pdf"
    text = " ".join(subprocess.check_output(["pdftotext", pdf, "-"], text=True).split())
    assert "Signed off. The findings" in text
    assert f"Intended use: {HOSTILE}" in text
    assert f"{HOSTILE}, QA lead" in text


def test_a_name_that_no_font_has_is_warned_of(desk, office):
    shutil.copytree(office.folder / "reports", "reports")
    desk.sign(MODEL, "--use", "ᚠ\U000f0001")
    done = desk.tribo("dossier", MODEL)
    assert (done.status, "font" in done.err) == (0, True)


def test_an_outside_solver_from_findings_to_revocation(office, work, tribo_command, edit, monkeypatch):
    for name in ("key", "allowed_signers", "examples/solvers/damper.py"):
        shutil.copy(office.folder / name, work)
    assert (
        tribo_command(
            "validate", "--solver", "damper.py:solve", "--model", "squeeze-film", "--no-site"
        ).status
        == 0
    )
    sign = ("signoff", "squeeze-film", *SIGNER, "--use", "Axial dampers.")
    refused = tribo_command(*sign)
    ids = refused.err.split()[-1].split(",")
    assert (refused.status, len(ids)) == (1, len(re.findall(r"^\S+  \S+ in ", refused.out, re.MULTILINE)))
    assert tribo_command(*sign, "--acknowledge", ",".join(ids[1:])).err.endswith(f"not yet: {ids[0]}\n")
    assert tribo_command(*sign, "--acknowledge", ",".join(ids)).status == 0
    assert tribo_command("verify").status == 0
    assert (
        tribo_command("solve", office.folder / "examples/squeeze-film.toml", "--require-signoff").status == 1
    )

    # A later tribo, and then one whose suites make other values of the recorded answers.
    with monkeypatch.context() as later:
        later.setattr(rejudging, "harness_hashes", dict)
        assert "judged again, with the same verdicts" in tribo_command("verify").out
        judge = judging.judge
        later.setattr(judging, "judge", lambda check, computed, **more: judge(check, -computed, **more))
        assert "pass when signed, fail today" in tribo_command("verify").out

    edit(work / "damper.py", "4000", "4001")
    assert "solver code damper.py: changed" in tribo_command("verify").out
    edit(work / "damper.py", "4001", "4000")
    (signoff,) = Path("records/signoffs").iterdir()
    copy = shutil.copytree(signoff, signoff.with_name("copy"))
    assert tribo_command("revoke", signoff, *SIGNER, "--reason", "Superseded.").status == 0
    assert tribo_command("revoke", signoff, *SIGNER, "--reason", "Again.").status == 2
    for folder in (signoff, copy):
        run = tribo_command("verify", folder)
        assert (run.status, run.out.startswith("revoked"), "Superseded." in run.out) == (1, True, True)


def test_no_sign_off_is_no_pass(work, tribo_command):
    assert tribo_command("verify").status == 1
