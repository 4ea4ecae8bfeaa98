import tribo
from tribo.api.baseline import accept_run
from tribo.harness.records.record import Change
from tribo.report.publish import publish


def test_the_summary_of_an_accepted_run_does_not_ask_for_its_changes_to_be_explained(work):
    record = tribo.validate(only="oil-table", baseline=False)
    moved = Change(id=record.checks[0].id, what="drift", detail="1 to 2")
    publish(record.model_copy(update={"all_models": True, "changes": [moved]}), "out", site=False)
    accept_run("out", None, "A better fit.", "QA")
    assert "May be used for: Only viscosity" in (work / "out/summary.md").read_text("utf-8")
