"""A sign-off of each format opens whole, and its signature verifies. Never regenerate a sample."""

import json
import shutil
from pathlib import Path

import pytest

from tribo.api.signoff import verify

SAMPLES = Path(__file__).parents[2] / "samples"


def holds(opened, stored):
    if isinstance(stored, dict):
        return all(key in opened and holds(opened[key], value) for key, value in stored.items())
    return opened == stored


@pytest.mark.parametrize(("sample", "version"), [("format-1", 1), ("format-2-signoff", 2)])
def test_it_opens_in_a_checkout_with_crlf(work, sample, version):
    stored = json.loads((SAMPLES / sample / "revoked-signoff/signoff.json").read_bytes())
    for file in shutil.copytree(SAMPLES / sample, work / "copy").rglob("*"):
        if file.is_file():
            file.write_bytes(file.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    (found,) = verify("copy/revoked-signoff", "copy/allowed_signers")
    assert (found.status, found.signoff.format, found.record().format) == ("revoked", version, version)
    assert holds(found.document()["signoff"], stored)


def test_but_for_its_revocation_format_2_holds_under_every_later_harness(work):
    shutil.copytree(SAMPLES / "format-2-signoff", work, dirs_exist_ok=True, ignore=lambda *_: ["revoked"])
    (found,) = verify("revoked-signoff", "allowed_signers", ["mine"])
    assert (found.status, found.reasons) == ("valid", [])
