"""The whole of `tribo validate`: its verdicts and baseline, what it would notice, and its first pages."""

import json
import re
import subprocess
import sys

import pytest

import tribo
from tribo.harness.judging.verdict import judge
from tribo.harness.records.stored import alike
from tribo.harness.trust.checked import checked
from tribo.harness.trust.coverage import SEEDED, sensitivities
from tribo.resources import CHECKED
from tribo.solvers.catalogue import MODULES, model_named
from tribo.tables import read_table


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    return tribo.validate(out=out, jobs=1), out / "site"


@pytest.fixture(params=MODULES)
def model(report, request):
    return next(info for info in report[0].models if info.name == request.param)


def test_nothing_fails_or_has_moved(report):
    record, _ = report
    assert [check.id for check in record.checks if check.verdict == "fail"] == []
    assert record.changes == []
    assert record.outcome == "passed"


def test_plain_mkdocs_builds_the_pages_with_no_warning(report, tmp_path):
    options = [
        "--strict",
        "--quiet",
        "--config-file",
        report[1].parent / "mkdocs.yml",
        "--site-dir",
        tmp_path / "site",
    ]
    done = subprocess.run([sys.executable, "-m", "mkdocs", "build", *options], capture_output=True)
    assert done.returncode == 0, done.stderr.decode(errors="replace")


def test_the_standing_of_a_design_rests_on_todays_checks(report, model):
    def outline(methods):
        return {
            name: ([sorted(point["errors"]) for point in known["points"]], sorted(known["bias"]))
            for name, known in methods.items()
        }

    shipped = json.loads((CHECKED / f"{model.name}.json").read_bytes())["methods"]
    assert outline(shipped) == outline(checked(report[0], model))


def test_a_1_per_cent_error_in_any_output_fails_or_the_report_says_why(report, model):
    record, site = report

    def caught(output, factor):
        return any(
            judge(c, (c.datum or 0) + factor * (c.computed - (c.datum or 0)), built_in=True).verdict == "fail"
            for c in record.checks
            if (c.model, c.output) == (model.name, output) and c.anchored and c.agrees
            if c.inputs.get("method", model.default_method) == model.default_method
        )

    for item in sensitivities(record, model):
        assert model.output(item.output).unsafe
        assert all(caught(item.output, 1 + side * SEEDED) for side in (1, -1)) != bool(item.why), item.output
    assert "why 1 % would go unnoticed" in (site / f"models/{model.name}.html").read_text("utf-8")


@pytest.mark.parametrize("page", ["index", "models/journal"])
def test_the_first_screen_says_that_the_film_is_too_thick(report, browser_page, page):
    browser_page.set_viewport_size({"width": 1280, "height": 800})
    browser_page.goto((report[1] / f"{page}.html").as_uri())
    front = browser_page.locator(".front")
    assert "% too thick" in front.inner_text()
    assert browser_page.locator(".outcome.passed").count() == 0
    for part in (front.locator("table"), front.locator("img")):
        box = part.bounding_box()
        assert box["y"] + box["height"] <= 800
    browser_page.set_viewport_size({"width": 375, "height": 700})
    assert browser_page.evaluate("document.documentElement.scrollWidth") <= 375


def test_a_phone_shows_the_measurements_without_scrolling_sideways(report, browser_page):
    browser_page.set_viewport_size({"width": 390, "height": 700})
    browser_page.goto((report[1] / "models/journal.html").as_uri())
    box = browser_page.locator("table:has(.measured) td:last-child").first.bounding_box()
    assert 300 < box["width"] < 390 - box["x"]


def test_the_first_page_leads_to_the_papers_tables_with_their_results(report, browser_page):
    browser_page.goto((report[1] / "index.html").as_uri())
    rows = browser_page.locator("#the-papers-tables + div tbody tr")
    assert [row.locator("a").get_attribute("href").removeprefix("datasets/") for row in rows.all()] == [
        "miller-green-table-2.html",
        "miller-green-table-3.html",
        "journal-isoviscous-iterations.html",
        "journal-thd-iterations.html",
        "squeeze-film-linearity.html",
        "squeeze-film-properties.html#passive",
    ]
    assert all("passed" in row.inner_text() for row in rows.all())


def test_each_downloaded_row_gives_the_design_that_was_checked(report):
    record, site = report
    for page in record.pages:
        checks = [c for c in record.checks if c.dataset == page.name and c.output and c.inputs]
        if not checks:
            continue
        model, table = model_named(page.model), read_table(site / f"data/{page.name}/rows.csv")
        columns = {name: column for name in model.input_fields if (column := table.column(name))}
        designs = {}
        for index, label in enumerate(table.column("row").cells):
            fields = {
                model.input_fields[name]: column for name, column in columns.items() if column.cells[index]
            }
            designs[label] = model.read(
                {
                    f.name: table.given(column, index, numeric=f.numeric, many=f.many)
                    for f, column in fields.items()
                }
            )
        for check in checks:
            label = check.name if check.key_values else f"{check.section}: {check.name}"
            assert alike(designs[label], check.inputs, 1e-9), check.id


@pytest.mark.parametrize(
    ("words", "page"),
    [("tilting pad", "manual/models/(journal|spherical-pad)"), ("loss modulus", "squeeze-film")],
)
def test_search_works_from_the_folder(report, browser_page, words, page):
    browser_page.goto((report[1] / "index.html").as_uri())
    browser_page.click("input.md-search__input")
    browser_page.wait_for_function(
        "!document.querySelector('.md-search-result__meta').innerText.includes('Init')"
    )
    browser_page.fill("input.md-search__input", words)
    browser_page.keyboard.press("End")
    assert re.search(page, browser_page.locator(".md-search-result__item > a").first.get_attribute("href"))


def test_one_switch_shows_a_table_in_si(report, browser_page):
    browser_page.goto((report[1] / "datasets/journal-thd-iterations.html").as_uri())
    cell = browser_page.locator("#mean-temperature ~ .checks td span[data-kind=temperature]").first
    fahrenheit = float(cell.inner_text())
    browser_page.select_option(".units", "si")
    assert float(cell.inner_text()) == pytest.approx((fahrenheit - 32) / 1.8, abs=0.01)


def test_the_manual_links_to_the_pages_that_it_names(report):
    text = (report[1] / "manual/models/journal-evidence.html").read_text("utf-8")
    assert '<a href="../../datasets/ferron.html"><code>ferron</code></a>' in text
    assert '<a href="../../models/journal.html">How far' in text
