"""Hashes and names are the same on every platform."""

import hashlib

import pytest

from tribo.harness.records.fingerprint import code_hashes, content_hash, portable_name
from tribo.harness.records.staging import staged_folder


@pytest.mark.parametrize("start", [b"", b"x" * (2**20 - 1), "µ".encode("cp1252")], ids=len)
def test_a_text_has_the_hash_of_its_lf_form(start):
    assert content_hash(start + b"\r\na\r\n") == hashlib.sha256(start + b"\na\n").hexdigest()


@pytest.mark.parametrize("data", [b"\0\r\n", b"\r\n" + b"x" * 2**20 + b"\x01", b"a\rb"], ids=len)
def test_other_bytes_are_hashed_as_they_are(data):
    assert content_hash(data) == hashlib.sha256(data).hexdigest()


def test_a_file_of_the_same_repository_has_a_relative_name(work, monkeypatch):
    for name in ("repo/.git", "repo/qa"):
        (work / name).mkdir(parents=True)
    monkeypatch.chdir(work / "repo/qa")
    assert portable_name(work / "repo/solver/film.py") == "../solver/film.py"
    assert portable_name(work / "elsewhere.py") == (work / "elsewhere.py").as_posix()


def test_a_class_is_not_taken_for_the_module_of_its_name():
    names = code_hashes(["tribo.model.Fields", "tribo.model.declaration", "tribo.solvers.Journal"])
    assert "tribo/model/declaration.py" in names
    assert [name for name in names if name != name.lower()] == []


def test_a_staged_folder_has_ordinary_rights(work):
    (work / "ordinary").mkdir()
    with staged_folder(work) as folder:
        assert folder.stat().st_mode == (work / "ordinary").stat().st_mode
        (folder / "left").touch()
    assert [path.name for path in work.iterdir()] == ["ordinary"]
