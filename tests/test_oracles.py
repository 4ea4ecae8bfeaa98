"""An oracle that is interrupted leaves its table as it was."""

import runpy
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def test_a_table_is_replaced_whole_or_not_at_all(tmp_path, monkeypatch):
    write_lines = runpy.run_path(str(ROOT / "oracles" / "writing.py"))["write_lines"]
    table = tmp_path / "table.csv"
    write_lines(table, ["a,b", "1,2"])

    def disk_full(path, text, **_):
        path.write_bytes(text[:2].encode())
        raise OSError("no space")

    monkeypatch.setattr(Path, "write_text", disk_full)
    with pytest.raises(OSError, match="no space"):
        write_lines(table, ["a,b", "3,4"])
    assert table.read_bytes() == b"a,b\n1,2\n"
    assert list(tmp_path.iterdir()) == [table]


def test_the_journals_oracle_writes_nothing_before_its_last_row(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    fill = runpy.run_path(str(ROOT / "oracles" / "journal" / "tables.py"))["fill"]
    table = shutil.copytree(ROOT / "reference" / "journal-expanding", tmp_path / "copy") / "table.csv"
    monkeypatch.setitem(fill.__globals__, "REFERENCE", tmp_path)
    before = table.read_bytes()

    def solve(design):
        if design["thermal"] == "energy":
            raise KeyboardInterrupt
        return {}

    with pytest.raises(KeyboardInterrupt):
        fill("copy", solve)
    assert table.read_bytes() == before
