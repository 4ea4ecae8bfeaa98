"""The whole of `tribo validate`: its verdicts and baseline, what it would notice, and its first pages."""

import json
import subprocess
import sys

import pytest

import tribo
from tribo.harness.judging.verdict import judge
from tribo.harness.trust.checked import checked
from tribo.harness.trust.coverage import SEEDED, sensitivities
from tribo.resources import CHECKED
from tribo.solvers.catalogue import MODULES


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
