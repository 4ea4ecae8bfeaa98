"""Reports made from the records that releases stored. No solver runs, and no dataset is read."""

import csv
import re
from xml.etree import ElementTree

import pytest

import tribo
from tribo.model import Model
from tribo.report.junit import junit
from tribo.report.overview import overviews, tone
from tribo.report.pages import report_pages
from tribo.report.publish import publish
from tribo.report.svg import svg
from tribo.resources import ROOT

SAMPLES = ROOT / "tests/samples"
RECORDS = ["format-1/run.json", "format-2/run.json", "format-3/revoked-signoff/run.json"]


@pytest.fixture(autouse=True)
def no_solving(monkeypatch):
    monkeypatch.setattr(Model, "solve", lambda *_: pytest.fail("a report called a solver"))


@pytest.fixture(params=RECORDS)
def record(request):
    return tribo.load_record(SAMPLES / request.param)


@pytest.fixture
def signed():
    """An outside damper solver's passing run, under a scope."""
    return tribo.load_record(SAMPLES / RECORDS[2])


def with_first(record, **changes):
    return record.model_copy(
        update={"checks": [record.checks[0].model_copy(update=changes), *record.checks[1:]]}
    )


def test_every_check_has_a_row_on_its_page_and_a_junit_case(record):
    pages = report_pages(record).markdown
    for page in record.pages:
        verdicts = re.findall(r'<td><span class="verdict ([\w-]+)">', pages[f"datasets/{page.name}.md"])
        assert sorted(verdicts) == sorted(c.verdict for c in record.checks if c.dataset == page.name)
    cases = ElementTree.fromstring(junit(record)).iter("testcase")
    assert {c.id for c in record.checks} <= {f"{case.get('classname')}/{case.get('name')}" for case in cases}


def test_every_link_and_figure_is_there(record, work):
    publish(record, "out")
    site = work / "out/site"
    for page in [site / "index.html", *site.glob("models/*.html"), *site.glob("datasets/*.html")]:
        for target in re.findall(r'(?:href|src)="([^"#:]+)["#]', page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
    assert tribo.load_record(site / "data/run.json") == record
    for figure in report_pages(record).figures.values():
        assert ElementTree.fromstring(svg(figure)).find("{*}g") is not None


def test_the_rows_file_has_each_checks_inputs_and_expected_value(signed):
    downloads = report_pages(signed).downloads
    for check in (check for check in signed.checks if check.key_values):
        rows = csv.DictReader(downloads[f"data/{check.dataset}/rows.csv"].decode().splitlines())
        (row,) = (row for row in rows if row["row"] == check.name)
        assert float(row["clearance [m]"]) == pytest.approx(check.inputs["clearance"], rel=1e-9)
        assert float(row[f"expected_{check.section} [{check.unit}]"]) == pytest.approx(
            check.expected, rel=1e-9
        )


def test_one_failure_reaches_every_summary(signed):
    assert (signed.outcome, tone(signed)) == ("passed", "passed")
    failing = with_first(signed, verdict="fail", error=0.5 * signed.checks[0].expected)
    pages = report_pages(failing).markdown
    assert tone(failing) == "failed"
    assert overviews(failing)[0].use.startswith("Nothing yet")
    for name in ("index.md", "models/squeeze-film.md"):
        assert "FAILED: 1 check failed" in pages[name]
        assert "+50 %" in pages[name]
    assert "## Failures" in pages["findings.md"]
    assert ElementTree.fromstring(junit(failing)).get("failures") == "1"


def test_an_unanswered_check_is_never_shown_as_a_pass(signed):
    lacking = with_first(signed, verdict="not-checkable", unanswered=True, computed=None, error=None)
    assert "INCOMPLETE" in report_pages(lacking).markdown["index.md"]
    assert ElementTree.fromstring(junit(lacking)).get("failures") == "1"


def test_the_headline_error_is_the_worst_of_any_output(signed):
    first = signed.checks[0]
    worse = with_first(signed, origin="closed-form", error=0.0042 * first.size)
    assert overviews(worse)[0].worst("exact") == "0.42 %"


@pytest.mark.parametrize("name", ["run.json", "mkdocs.yml", "site/index.html", "pages/notes.md"])
def test_a_users_own_files_are_not_replaced(signed, work, name):
    (work / "out" / name).parent.mkdir(parents=True)
    (work / "out" / name).write_text("mine")
    with pytest.raises(tribo.InputError, match="not written by tribo"):
        publish(signed, "out", site=False)
    assert (work / "out" / name).read_text() == "mine"


def test_a_second_report_drops_our_old_pages_and_keeps_the_users(signed, work):
    publish(tribo.load_record(SAMPLES / RECORDS[0]), "out", site=False)
    (work / "out/pages/notes.md").write_text("mine")
    (work / "out/pages/.git/refs").mkdir(parents=True)
    publish(signed, "out", site=False)
    assert {path.stem for path in (work / "out/pages/datasets").iterdir()} == {
        page.name for page in signed.pages
    }
    assert (work / "out/pages/notes.md").read_text() == "mine"
    assert (work / "out/pages/.git/refs").is_dir()
