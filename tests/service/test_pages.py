"""A scope's whole job, and the design page, in a real browser."""

import io
from pathlib import Path

import openpyxl
import pytest

from tribo.resources import EXAMPLES
from tribo.service.scopes import known
from tribo.service.settings import Settings

MARKUP = "Pads <img src=x onerror=alert(1)>"
SCOPE = f'format = 1\nmodel = "slider"\nuse = "{MARKUP}"\n[outputs]\nload = "3 %"\n'
SCOPE += "[range]\nfilm_ratio = [1.2, 5]\n"
LOADS = [231.96, 433.42, 492.25, 454.41, 318.07]  # kN, of the closed form
PHONE = {"width": 390, "height": 800}  # what fits here fits a desktop too


@pytest.fixture
def client(serving, tmp_path):
    with serving(tmp_path, "--reference", EXAMPLES / "own-model") as found:
        yield found


def filled(content, factor=1.02):
    book = openpyxl.load_workbook(io.BytesIO(content))
    column = next(cell.column for cell in book.active[1] if cell.value.startswith("load"))
    for row, load in enumerate(LOADS, 2):
        book.active.cell(row, column, load * factor)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_scope_is_added_its_workbook_recognised_and_the_run_withdrawn(client, browser_page, tmp_path):
    page = browser_page
    page.set_viewport_size(PHONE)
    page.goto(str(client.base_url))
    page.set_input_files("#scope", {"name": "s.toml", "mimeType": "text/plain", "buffer": SCOPE.encode()})
    page.wait_for_selector("#xlsx[href*=scopes]")
    blank = client.get("/" + page.get_attribute("#xlsx", "href")).content
    page.select_option("#dataset", "")
    for content, words in ((blank, "Not checked"), (filled(blank), "Passed the scope")):
        (tmp_path / "mine.xlsx").write_bytes(content)
        page.set_input_files("#file", tmp_path / "mine.xlsx")
        page.dblclick("#check")
        page.wait_for_selector(f"#result >> text={words}")
    page.wait_for_selector("#team >> text=Sign it off")
    assert (MARKUP in page.inner_text("#team"), fits(page)) == (True, True)
    page.click("text=This run's page")
    page.wait_for_url("**/run.html*")
    page.press("summary:has-text('mistake')", "Enter")
    for text in ("Wrong build", "QA"):
        page.keyboard.press("Tab")
        page.keyboard.type(text)
    page.keyboard.press("Enter")
    page.wait_for_selector("text=Withdrawn by QA")
    (run,) = client.get("/api/runs").json()["runs"]
    assert (run["withdrawn"]["reason"], client.get("/api/team").json()) == ("Wrong build", [])


def test_a_design_is_assessed_in_us_units(client, browser_page):
    page = browser_page
    page.set_viewport_size(PHONE)
    page.goto(str(client.base_url.join("design.html")))
    page.select_option("#model", "oil")
    page.select_option("#units", "us")
    page.locator("details").evaluate_all("all => all.forEach(one => { one.open = true })")
    page.select_option("#value-oil", "ISO VG 46")
    page.fill("#value-temperature", "104")
    page.fill("#band-temperature", "100 to 140")
    page.fill("#least-viscosity", "30 cP")
    page.keyboard.press("Enter")
    page.wait_for_selector("#result .outcome.failed")
    assert ("104 degF" in page.inner_text("#result"), fits(page)) == (True, True)
    with page.expect_download() as download:
        page.click("#pdf")
    assert Path(download.value.path()).read_bytes().startswith(b"%PDF")


def test_an_uploaded_scope_may_name_no_code(client):
    answer = client.post("/api/scopes", content='reference_solver = "x.py:f"\n' + SCOPE)
    assert (answer.status_code, answer.json()["field"], client.get("/api/scopes").json()) == (
        422,
        "reference_solver",
        [],
    )


def test_a_person_gets_a_page_for_an_error_and_no_path_of_the_server(client):
    assert "<nav>" in client.get("/reports/none/", headers={"accept": "text/html"}).text
    (client.folder / "records").mkdir(exist_ok=True)
    (client.folder / "records/scopes").write_text("")
    answer = client.post("/api/scopes", content=SCOPE)
    assert (answer.status_code, "records" in answer.text) == (507, False)


def test_the_log_names_a_scope_that_is_not_offered(tmp_path, capsys):
    (tmp_path / "scopes").mkdir()
    (tmp_path / "scopes/typo.toml").write_text(SCOPE.replace("slider", "slidder"))
    assert known(Settings(records=tmp_path, reports=tmp_path, allowed_signers=tmp_path)) == {}
    assert "typo.toml" in capsys.readouterr().err
