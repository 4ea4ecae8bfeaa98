"""The index of runs, against the files that it is made from."""

import shutil
from contextlib import closing
from unittest import mock

import pytest

from tribo.service import history as module
from tribo.service.history import RunHistory
from tribo.service.store import Receipt, Store


@pytest.fixture
def store(tmp_path, slider_run):
    store = Store(tmp_path)
    for load, scoped, sender in (
        (1.04, True, "ci"),
        (1.02, True, "ci"),
        (None, False, "ann"),
        (1.0, False, ""),
    ):
        store.add(slider_run(load, scoped), Receipt(sender=sender) if sender else None)
    return store


def outcomes(history, **filters):
    found = history.runs(filters, 0, 100)
    assert found["total"] == len(found["runs"])
    return [run["outcome"] for run in found["runs"]]


def test_filters(store):
    with closing(RunHistory(store)) as history:
        assert outcomes(history) == ["passed", "incomplete", "passed", "failed"]
        assert outcomes(history, sender="ci", model="slider") == ["passed", "failed"]
        assert outcomes(history, model="slide") == outcomes(history, solver="' OR 1 --") == []
        assert history.runs({"outcome": "incomplete"}, 0, 9)["runs"][0]["missing"][0] == "no value of load"
        assert history.choices()["sender"] == ["ann", "ci"]
        (store.folder / f"{store.ids()[0]}.json").rename(
            store.folder / "20200229T235959000000Z-00000000.json"
        )
        assert outcomes(history, since="2020-02-29", until="2020-02-29") == ["passed"]
        assert outcomes(history, until="2020-02-28") == []
        assert len(outcomes(history, since="2020-03-01")) == 3


def test_errors_over_time_keep_what_was_asked_apart(store):
    with closing(RunHistory(store)) as history:
        series = [one for one in history.errors({}, 100) if one["output"] == "load"]
    found = {one["allowed"]: [point["error"] for point in one["points"]] for one in series}
    assert found == {3: pytest.approx([4, 2], abs=1e-3), None: pytest.approx([0], abs=1e-3)}


def test_a_restart_opens_no_record_and_a_damaged_index_is_made_again(store, monkeypatch):
    with closing(RunHistory(store)) as history:
        first = history.runs({}, 0, 100)
    with monkeypatch.context() as patch, closing(RunHistory(store)) as history:
        patch.setattr(module, "load_record", None)
        assert history.runs({}, 0, 100) == first
    (index,) = store.cache().glob("*.sqlite")
    index.write_bytes(b"junk" * 999)
    with closing(RunHistory(store)) as history:
        assert history.runs({}, 0, 100) == first


def test_a_plain_listing_opens_only_its_own_page(store):
    with closing(RunHistory(store)) as history:
        with mock.patch.object(module, "load_record", wraps=module.load_record) as load:
            assert history.runs({}, 0, 2)["total"] == 4
        assert load.call_count == 2


def test_a_record_that_is_damaged_later_is_listed_as_failing(store):
    with closing(RunHistory(store)) as history:
        assert outcomes(history)[0] == "passed"
        (store.folder / f"{store.ids()[0]}.json").write_text("{")
        (run,) = history.runs({}, 0, 1)["runs"]
    assert (run["passed"], run["outcome"], run["problems"][0][:10]) == (False, "failed", "unreadable")


def test_a_released_record_is_listed(tmp_path, root):
    (tmp_path / "runs").mkdir()
    shutil.copy(
        root / "tests/samples/format-1/run.json", tmp_path / "runs/20260101T000000000000Z-00000000.json"
    )
    with closing(RunHistory(Store(tmp_path))) as history:
        (run,) = history.runs({}, 0, 1)["runs"]
    assert (run["passed"], run["sender"], run["received"]) == (True, "", "2026-01-01T00:00:00Z")
    assert {"id", "created", "solver", "scope", "problems", "counts"} <= run.keys()
