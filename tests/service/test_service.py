"""The service as its users meet it: a real process on loopback."""

import subprocess
import sys
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx
import pytest

import tribo
from tribo.resources import EXAMPLES, REFERENCE
from tribo.service.settings import Settings
from tribo.service.store import Store

DATASET = "squeeze-film-axial"
RIGHT = (REFERENCE / DATASET / "table.csv").read_bytes()
WRONG = RIGHT.replace(b"9623.14", b"9823.14")
SUBMIT = f"/api/datasets/{DATASET}/results"
DAMPER = tomllib.loads((EXAMPLES / "squeeze-film.toml").read_text("utf-8"))


@pytest.fixture(scope="module")
def client(tmp_path_factory, serving):
    with serving(tmp_path_factory.mktemp("service")) as client:
        yield client


def test_solve_gives_what_the_command_gives(client):
    answer = client.post("/api/solve", json=DAMPER).json()
    assert answer == tribo.solve(DAMPER).document()
    assert answer["trust"]["standing"] in ("measured", "verified", "unchecked", "invalid")


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ({"json": DAMPER | {"clearance": "2"}}, 422, "clearance: has no unit"),
        ({"json": DAMPER | {"method": "grid", "refinement": 4}}, 422, "service's limit"),
        ({"json": str(EXAMPLES / "squeeze-film.toml")}, 422, "must be a JSON object"),
        ({"json": {"model": str(EXAMPLES / "squeeze-film.toml")}}, 422, "is not a model"),
        ({"content": "{"}, 422, "is not JSON"),
        ({"content": " " * 200_000}, 413, "limit"),
        ({"content": iter([b" " * 60_000] * 2)}, 413, "limit"),
        ({"json": DAMPER, "headers": {"origin": "http://elsewhere.example"}}, 403, "another site"),
        ({"json": DAMPER, "headers": {"origin": "null"}}, 403, "another site"),
        ({"json": DAMPER, "headers": {"sec-fetch-site": "cross-site"}}, 403, "another site"),
        ({"json": DAMPER, "headers": {"host": "elsewhere.example"}}, 400, "Host"),
    ],
)
def test_refusals(client, body, status, words):
    answer = client.post("/api/solve", **body)
    assert (answer.status_code, words in answer.json()["error"]) == (status, True)


@pytest.mark.parametrize(
    "path",
    [
        "/api/runs/..%2Fkey",
        "/api/datasets/..%2F/template",
        "/api/signoffs/x",
        "/api/jobs/x",
        "/reports/..%2F/",
        "/api/signoffs/%2E%2E/dossier",
    ],
)
def test_a_name_is_never_a_path(client, path):
    assert client.get(path).status_code == 404


def test_the_schema_follows_the_models(client):
    designs = client.get("/openapi.json").json()["paths"]["/api/solve"]["post"]["requestBody"]
    designs = designs["content"]["application/json"]["schema"]["oneOf"]
    assert [design["properties"]["model"]["const"] for design in designs] == [
        model["name"] for model in client.get("/api/models").json()
    ]
    assert "clearance" in designs[0]["required"]


def test_submit_read_and_compare(client):
    right, wrong = (client.post(SUBMIT, content=content).json() for content in (RIGHT, WRONG))
    assert (right["passed"], wrong["passed"]) == (True, False)
    assert client.get(f"/api/runs/{wrong['id']}").json() == wrong
    changes = client.get(f"/api/runs/{right['id']}/compare/{wrong['id']}").json()["changes"]
    assert {change["what"] for change in changes} == {"verdict", "drift"}


def test_runs_are_queued_up_to_a_limit_and_never_name_code(client):
    assert client.post("/api/runs", json={"solver": "mine.py:solve"}).status_code == 422
    assert client.post("/api/runs", json={"only": ["--solver=x"]}).status_code == 422
    (client.folder / "tribo.toml").write_text('format = 1\nsolver = "absent.py:solve"\n')  # is passed over
    answers = [client.post("/api/runs", json={"only": ["oil-table"]}) for _ in range(5)]
    assert [answer.status_code for answer in answers] == [202] * 4 + [429]
    for _ in range(600):
        job = client.get(f"/api/jobs/{answers[0].json()['id']}").json()
        if job["state"] not in ("queued", "running"):
            break
        time.sleep(0.2)
    assert client.get(f"/api/runs/{job['run']}").json()["passed"]


def test_a_long_solve_is_stopped_and_holds_nobody_up(tmp_path, serving):
    slow = tomllib.loads((EXAMPLES / "squeeze-film-tilt.toml").read_text("utf-8"))
    slow |= {"method": "nonlinear", "radial_nodes": 201, "angular_nodes": 120, "amplitude_ratio": 0.3}
    with serving(tmp_path, "--time-limit", "5") as client, ThreadPoolExecutor() as pool:
        list(pool.map(lambda _: client.post("/api/solve", json=DAMPER), range(2)))
        waiting = pool.submit(client.post, "/api/solve", json=slow | {"initial_velocity": "0.05 rad/s"})
        time.sleep(0.3)
        assert client.post("/api/solve", json=DAMPER).status_code == 200
        assert not waiting.done()
        assert waiting.result().status_code == 504
        assert client.post("/api/solve", json=DAMPER).status_code == 200


def test_another_address_needs_a_token(tmp_path, serving):
    places = {"records": tmp_path, "reports": tmp_path, "allowed_signers": tmp_path}
    with pytest.raises(tribo.InputError, match="TRIBO_TOKEN"):
        Settings(host="0.0.0.0", **places)
    token = "a-long-enough-test-token"
    with serving(tmp_path, token=token) as client:
        assert client.get("/").status_code == 401
        assert client.get("/api/runs", headers={"authorization": "Bearer wrong"}).status_code == 401
        assert client.get("/api/runs", headers={"authorization": f"Bearer {token}"}).status_code == 200
        assert client.get("/", auth=("anyone", token)).status_code == 200


def test_200_submissions_are_stored_and_a_kill_loses_none(tmp_path, serving):
    with serving(tmp_path) as client, ThreadPoolExecutor(20) as pool:
        answers = list(pool.map(lambda _: client.post(SUBMIT, content=RIGHT), range(200)))
        acknowledged = {answer.json()["id"] for answer in answers}
        assert len(acknowledged) == client.get("/api/runs").json()["total"] == 200

        def submit_until_killed(_):
            with suppress(httpx.TransportError):
                acknowledged.add(client.post(SUBMIT, content=RIGHT).json()["id"])
                if len(acknowledged) > 215:
                    client.process.kill()

        list(pool.map(submit_until_killed, range(100)))
    assert len(acknowledged) < 300
    with serving(tmp_path) as client:
        runs = client.get("/api/runs", params={"limit": 1000}).json()["runs"]
    assert acknowledged <= {run["id"] for run in runs}
    assert all(run["passed"] for run in runs)


def test_a_kill_in_the_middle_of_a_write_leaves_no_record(tmp_path):
    code = (
        "import os, sys, pathlib, tribo; from tribo.service.store import Store\n"
        "record = tribo.validate(only='oil-table')\n"
        "os.fsync = lambda handle: (os.ftruncate(handle, 100), os._exit(9))\n"
        "Store(pathlib.Path('records')).add(record)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 9
    assert [path.name[0] for path in (tmp_path / "records/runs").iterdir()] == ["."]
    assert Store(tmp_path / "records").ids() == []


def test_the_pages_in_chromium(client, browser_page):
    page = browser_page
    page.goto(str(client.base_url))
    page.select_option("#dataset", DATASET)
    with page.expect_download() as download:
        page.click("#xlsx")
    assert download.value.path().read_bytes().startswith(b"PK")
    name = "<img src=x onerror=alert(1)>.csv"
    for content, outcome, words in (
        (RIGHT, "passed", "40 pass"),
        (WRONG, "failed", "1 check failed"),
        (b"\x00\x01junk" * 9, "error", "not a text file"),
    ):
        page.set_input_files("#file", {"name": name, "mimeType": "text/csv", "buffer": content})
        page.click("form button")
        assert words in page.inner_text(f".outcome.{outcome}")
        assert name in page.inner_text("#result")
    page.click("nav >> text=History")
    boxes = page.locator("tr", has_text=name).locator("input")
    boxes.nth(0).check()
    boxes.nth(1).check()
    page.click("#compare")
    assert "pass to fail" in page.inner_text("#result table")
    assert page.locator("img").count() == 0


def test_the_served_site_makes_no_outside_request(client, browser_page):
    tribo.validate(only=DATASET, out=client.folder / "reports")
    for name in ("index.html", f"datasets/{DATASET}.html", "manual/models/journal.html"):
        browser_page.goto(f"{client.base_url}site/{name}", wait_until="networkidle")
        assert browser_page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    browser_page.click("input[name=query]")
    browser_page.wait_for_selector("text=Type to start searching")
    browser_page.keyboard.type("stiffness", delay=50)
    browser_page.wait_for_selector(".md-search-result__item")
