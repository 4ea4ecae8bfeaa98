import json
import re
from xml.etree import ElementTree

import pytest

import tribo
from tribo.report.manual import manual_files
from tribo.report.markup import equation
from tribo.report.publish import publish

HOSTILE = (
    "</title><img src=x onerror=window.owned=1> "
    "**b** [l](javascript:x) {{ 7*7 }} {: .c} $x^$ | `c` &amp; _i_ #h"
)
OPTIONS = {"only": "spring", "reference": "mine"}


def test_a_datasets_text_stays_text_in_the_browser(spring, work, edit, browser_page):
    quoted = json.dumps(HOSTILE)
    for old in ('"Gas spring"', '"Boyle\'s law"', '"The edges leak a little."'):
        edit(spring / "dataset.toml", old, quoted)
    edit(
        spring / "dataset.toml",
        "keys =",
        f"description = {quoted}\nequations = ['\\text{{{HOSTILE[:42]}}}']\nkeys =",
    )
    edit(
        spring / "dataset.toml",
        "",
        f"[[errata]]\nrows = {{clearance = 2}}\ncorrected = 1571\nevidence = {quoted}\n",
    )
    edit(spring / "dataset.toml", "", f"[[plots]]\ncaption = {quoted}\nx = 'clearance'\ny = ['stiffness']")
    tribo.validate(**OPTIONS, out="out")
    for page, times in (
        ("findings", 2),
        ("errata", 3),
        ("models/squeeze-film", 1),
        ("datasets/spring", 6),
    ):
        browser_page.goto((work / f"out/site/{page}.html").as_uri())
        assert browser_page.inner_text("article").count(HOSTILE) == times, page
        assert browser_page.locator("img[src=x], a[href^=javascript]").count() == 0, page
        assert browser_page.evaluate("window.owned") is None


@pytest.mark.parametrize(
    "latex", [r"\href{javascript:x}{y}", r"\text{</math><script>x</script>}", r"\style{a:b}{x} {"]
)
def test_an_equation_holds_only_mathml(latex):
    assert not re.search(r"<script|<\w+[^>]*(href|style)=", equation(latex))


def test_the_manuals_equations_all_convert():
    pages = {name: content.decode() for name, content in manual_files().items() if name.endswith(".md")}
    maths = [(name, math) for name, text in pages.items() for math in re.findall("<math.*?</math>", text)]
    assert len(maths) > 20
    assert [name for name, math in maths if "&#92;" in math] == []
    assert [name for name, text in pages.items() if re.search("<code>[^<]*&#92;", text)] == []


def test_junit_counts_only_passes_as_passed(spring, work, edit):
    edit(spring / "table.csv", "1570.8", "1750.8")
    edit(
        spring / "dataset.toml", "", '[[not_checkable]]\nrows = {clearance = 4}\nreason = "No \\u0001 data."'
    )
    tribo.validate(**OPTIONS, out="out", site=False)
    root = ElementTree.parse(work / "out/junit.xml").getroot()
    assert [root.get(key) for key in ("tests", "failures", "skipped")] == ["3", "1", "1"]
    assert "FAILED: 1 check failed" in (work / "out/pages/index.md").read_text("utf-8")


def test_a_report_comes_from_the_record_alone(spring, work):
    record = tribo.validate(**OPTIONS, out="first", site=False)
    (spring / "table.csv").unlink()
    assert tribo.load_record("first/run.json") == record
    publish(tribo.load_record("first/run.json"), "second", site=False)
    first, second = ((work / name / "pages/datasets/spring.md").read_bytes() for name in ("first", "second"))
    assert first == second
