"""What a release stored must open, whole, in every later one. Never regenerate a sample: add a new folder."""

import json
import shutil
from pathlib import Path

import pytest

import tribo
from tribo.api.signoff import verify
from tribo.harness.calling.solver_file import read_solver_file
from tribo.harness.records.baseline import load_baseline
from tribo.harness.trust.scope_file import read_scope
from tribo.report.publish import publish
from tribo.service.store import Receipt, Store
from tribo.service.tokens import Gate, User
from tribo.solvers.catalogue import model_named
from tribo.studies.sweep import run

FIRST = Path(__file__).parent / "samples" / "format-1"
needs_ssh_keygen = pytest.mark.skipif(not shutil.which("ssh-keygen"), reason="needs ssh-keygen")


def holds(opened, stored):
    """Whether everything that was stored is in what was opened."""
    if isinstance(stored, dict):
        return all(key in opened and holds(opened[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return len(opened) == len(stored) and all(map(holds, opened, stored))
    return opened == stored


def test_input_file():
    assert tribo.solve(FIRST / "input.toml").value("natural_frequency", "rad/s") == pytest.approx(
        11587.2, rel=1e-5
    )


def test_dataset_and_baseline():
    record = tribo.validate(only="rig-7", reference=FIRST / "rigs", baseline=FIRST / "baseline.json")
    assert (record.counts["pass"], record.counts["erratum"], record.changes) == (3, 1, [])


@pytest.mark.parametrize(
    ("name", "load"), [("run.json", tribo.load_record), ("baseline.json", load_baseline)]
)
def test_nothing_is_lost_in_opening(name, load):
    assert holds(load(FIRST / name).model_dump(mode="json"), json.loads((FIRST / name).read_bytes()))


def test_a_stored_run_still_renders(work):
    publish(tribo.load_record(FIRST / "run.json"), "out", site=False)
    assert "111.1" in (work / "out/pages/datasets/rig-7.md").read_text("utf-8")


@needs_ssh_keygen
def test_sign_off_and_revocation():
    (found,) = verify(FIRST / "revoked-signoff", FIRST / "allowed_signers")
    assert (found.status, found.reasons[0].endswith("A sample approves nothing.")) == ("revoked", True)
    assert holds(
        found.document()["signoff"], json.loads((FIRST / "revoked-signoff/signoff.json").read_bytes())
    )


def test_a_sweep_resumes_under_the_code_that_began_it(work, monkeypatch):
    shutil.copy(FIRST / ".sweep.csv.sweep", work)
    (work / "sweep.csv").write_text("".join((FIRST / "sweep.csv").read_text().splitlines(True)[:2]))
    stored = json.loads((FIRST / ".sweep.csv.sweep").read_bytes())
    monkeypatch.setattr(run, "sha256", lambda content: stored["fingerprint"])
    frame = tribo.sweep(FIRST / "input.toml", "frequency=1 Hz:3 Hz:3", out="sweep.csv")
    assert list(frame["frequency [Hz]"]) == [1, 2, 3]


@pytest.mark.parametrize("name", ["run.json", "baseline.json"])
def test_a_newer_format_is_refused_clearly(work, name):
    (work / name).write_text(json.dumps(json.loads((FIRST / name).read_bytes()) | {"format": 99}))
    with pytest.raises(tribo.InputError, match="newer than this tribo"):
        load_baseline(name)


@pytest.mark.parametrize(
    ("name", "load"), [("run.json", tribo.load_record), ("baseline.json", load_baseline)]
)
def test_a_scoped_run_and_its_baseline_open_whole(name, load):
    stored = FIRST.with_name("format-2") / name
    assert holds(load(stored).model_dump(mode="json"), json.loads(stored.read_bytes()))


def test_a_stored_scope_and_solver_file_mean_what_they_did():
    folder = FIRST.with_name("format-2")
    scope = read_scope(folder / "scope.toml", model_named)
    assert load_baseline(folder / "baseline.json").scope.differences(scope) == []
    assert read_solver_file(folder / "solver.toml").model == "slider"


def test_stored_tokens_let_in_whom_they_did():
    """The secrets are words, made up for this sample: no service has them."""
    gate = Gate(FIRST.with_name("service-1") / "tribo-tokens.toml", None)
    users = [gate.user(secret) for secret in (b"tribo_sample_ci", b"tribo_sample_reader", b"tribo_other")]
    assert users == [User("ci"), User("Łucja", read_only=True), None]


def test_a_stored_receipt_says_who_sent_its_run():
    receipt = Store(FIRST.with_name("service-1")).receipt("20260101T000000000000Z-00000000")
    assert receipt == Receipt(sender="ci", how="submitted", label="main")


@needs_ssh_keygen
@pytest.mark.parametrize(("sample", "version"), [("format-1", 1), ("format-2-signoff", 2)])
def test_a_sign_off_opens_in_a_checkout_with_crlf(work, sample, version):
    stored = json.loads((FIRST.parent / sample / "revoked-signoff/signoff.json").read_bytes())
    for file in shutil.copytree(FIRST.parent / sample, work / "copy").rglob("*"):
        if file.is_file():
            file.write_bytes(file.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    (found,) = verify("copy/revoked-signoff", "copy/allowed_signers")
    assert (found.status, found.signoff.format, found.record().format) == ("revoked", version, version)
    assert holds(found.document()["signoff"], stored)


@needs_ssh_keygen
def test_but_for_its_revocation_format_2_holds_under_every_later_harness(work):
    shutil.copytree(
        FIRST.parent / "format-2-signoff", work, dirs_exist_ok=True, ignore=lambda *_: ["revoked"]
    )
    (found,) = verify("revoked-signoff", "allowed_signers", ["mine"])
    assert (found.status, found.reasons) == ("valid", [])


def test_a_workbook_from_before_drawn_cases_passes_with_a_warning():
    folder = FIRST.with_name("format-2")
    record = tribo.check(None, folder / "pump-results.xlsx", scope=folder / "pump-scope.toml")
    assert (record.outcome, record.counts["pass"], "before cases were drawn" in record.warnings[0]) == (
        "passed",
        117,
        True,
    )


@needs_ssh_keygen
def test_format_3_opens_whole_and_holds_but_for_its_revocation(work):
    shutil.copytree(FIRST.with_name("format-3"), work, dirs_exist_ok=True, ignore=lambda *_: ["revoked"])
    (found,) = verify("revoked-signoff", "allowed_signers")
    assert (found.status, found.reasons) == ("valid", [])
    opened = {"baseline.json": load_baseline("baseline.json"), "revoked-signoff/run.json": found.record()}
    for name, content in (opened | {"revoked-signoff/signoff.json": found.signoff}).items():
        assert holds(content.model_dump(mode="json"), json.loads(Path(name).read_bytes())), name
