import shutil

import pytest

import tribo
from tribo.api.baseline import accept_run
from tribo.harness.records.record import Change
from tribo.report.publish import publish
from tribo.resources import BASELINE


def test_the_summary_of_an_accepted_run_does_not_ask_for_its_changes_to_be_explained(work):
    record = tribo.validate(only="oil-table", baseline=False)
    moved = Change(id=record.checks[0].id, what="drift", detail="1 to 2")
    publish(record.model_copy(update={"all_models": True, "only": [], "changes": [moved]}), "out", site=False)
    accept_run("out", None, "A better fit.", "QA")
    assert "May be used for: Only viscosity" in (work / "out/summary.md").read_text("utf-8")


def test_a_copy_of_the_shipped_baseline_is_not_held_against_a_scope(work):
    (work / "reports").mkdir()
    shutil.copy(BASELINE, "reports")
    (work / "scope.toml").write_text('format = 1\nmodel = "oil"\nuse = "U"\noutputs.viscosity = "20 %"')
    record = tribo.validate(scope="scope.toml", out="reports", site=False)
    assert (record.baseline, record.outcome) == (None, "passed")
    with pytest.raises(tribo.InputError, match="is tribo's own"):
        accept_run("reports", None, "First.", "QA")
