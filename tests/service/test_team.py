"""The manual's way to run the service for a team: tokens, nginx with TLS and a prefix, CI, and the pages."""

import re
import shutil
import socket
import ssl
import subprocess
import time
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from tribo.api.signoff import sign_off, signer
from tribo.cli import main
from tribo.resources import EXAMPLES, ROOT
from tribo.service.tokens import add_token

TEXT = "<img src=x onerror=alert(1)> **b**"
NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
MANUAL = (ROOT / "docs/service.md").read_text("utf-8")
SOLVER = """
import slider
def solve(inputs):
    found = slider.solve(inputs)
    {}
    return found
"""
SCOPE = f"""
format = 1
model = "slider"
use = "Pads {TEXT}"
outputs = {{ load = "3 %", friction = "3 %" }}
range = {{ film_ratio = [1.2, 5] }}
"""
VERSIONS = {
    "1.0": ("found['load'] *= 1.04", 1),
    "1.1": ("del found['friction']", 1),
    "1.2": (f"raise RuntimeError('{TEXT}')", 1),
    TEXT: ("found['load'] *= 1.02", 0),
}


def needs(*programs):
    if not all(program and shutil.which(program) for program in programs):
        pytest.skip("it needs nginx, openssl or ssh-keygen")


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    needs("openssl")
    folder = tmp_path_factory.mktemp("tls")
    words = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    files = "-keyout tribo.key -out tribo.pem"
    subprocess.run(["openssl", *words.split(), *files.split()], cwd=folder, check=True, capture_output=True)
    return folder / "tribo.pem"


@contextmanager
def proxy(folder, certificate, port, upstream):
    """The manual's own nginx block, on loopback."""
    block = re.search(r"```nginx\n(.*?)```", MANUAL, re.DOTALL)[1]
    for old, new in (
        ("8443", f"127.0.0.1:{port}"),
        (":8000", f":{upstream}"),
        ("/etc/ssl", certificate.parent),
    ):
        assert old in block
        block = block.replace(old, str(new))
    scratch = "".join(
        f"{kind}_temp_path tmp;" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    whole = (
        f"daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {scratch} {block} }}"
    )
    (folder / "nginx.conf").write_text(whole)
    with subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            while not (folder / "pid").exists():
                assert process.poll() is None
                time.sleep(0.02)
            yield
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def team(tmp_path_factory, serving, certificate):
    """A service behind nginx, to which CI has sent four versions of a solver."""
    needs(NGINX, "ssh-keygen")
    folder = tmp_path_factory.mktemp("team")
    shutil.copytree(
        EXAMPLES / "own-model", folder / "models", ignore=shutil.ignore_patterns("legacy", "*.py*")
    )
    shutil.copy(EXAMPLES / "own-model/slider.py", folder)
    (folder / "scope.toml").write_text(SCOPE)
    writer, reader = (add_token(folder / "tribo-tokens.toml", n, read_only=n == "qa") for n in ("ci", "qa"))
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    url = f"https://127.0.0.1:{port}/tribo"
    with (
        serving(folder, "--allow-host", f"127.0.0.1:{port}", "--reference", "models") as client,
        proxy(tmp_path_factory.mktemp("nginx"), certificate, port, client.base_url.port),
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.chdir(folder)
        patch.setenv("TRIBO_TOKEN", writer)
        client.headers["authorization"] = f"Bearer {reader}"
        submit = ["submit", url, "--ca-file", str(certificate), "--reference", "models", "--name", TEXT]
        for number, (version, (change, status)) in enumerate(VERSIONS.items()):
            (folder / f"v{number}.py").write_text(SOLVER.format(change))
            solver = ["--solver", f"v{number}.py:solve", "--scope", "scope.toml", "--out", f"out{number}"]
            with pytest.raises(SystemExit) as stop:
                main([*submit, *solver, "--solver-version", version, "--label", TEXT])
            assert stop.value.code == status
        yield SimpleNamespace(url=url, client=client, submit=submit, reader=reader, writer=writer)


@pytest.fixture
def visit(browser_page, team):
    """Opens a page through the proxy, with a token typed in as the password."""
    errors = []

    def open_page(path, token=team.reader):
        browser = browser_page.context.browser
        login = {"username": "", "password": token}
        page = browser.new_context(ignore_https_errors=True, http_credentials=login).new_page()
        page.route("**/*", lambda r: r.continue_() if r.request.url.startswith(team.url) else r.abort())
        page.on("requestfailed", lambda r: r.url.startswith(team.url) or errors.append(r.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.set_default_timeout(60_000)
        page.goto(team.url + path)
        return page

    yield open_page
    assert errors == []


def assert_sound(page):
    """Users' text is there as text, and the page fits a phone."""
    assert TEXT in page.inner_text("body")
    assert page.locator("img[src=x]").count() == 0
    page.set_viewport_size({"width": 375, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_history_says_who_sent_what(team):
    runs = team.client.get("/api/runs", params={"solver": TEXT, "sender": "ci"}).json()["runs"]
    assert [run["version"] for run in reversed(runs)] == list(VERSIONS)
    assert [run["outcome"] for run in reversed(runs)] == ["failed", "incomplete", "failed", "passed"]
    assert runs[2]["missing"][0] == "no value of friction"
    assert len({run["code"] for run in runs}) == 4


def test_a_forged_verdict_and_a_read_only_token_store_nothing(team, tribo_command, monkeypatch):
    before = team.client.get("/api/runs").json()["total"]
    record = (team.client.folder / "out0/run.json").read_text("utf-8")
    (team.client.folder / "forged.json").write_text(record.replace('"fail"', '"pass"'), "utf-8")
    done = tribo_command(*team.submit, "--run", "forged.json")
    assert (done.status, "its verdict is 'fail' here" in done.err) == (1, True)
    assert "--ca-file" in tribo_command("submit", team.url, "--run", "out3").err
    for token, words in ((team.reader, "the token qa is read-only"), ("", "set the variable TRIBO_TOKEN")):
        monkeypatch.setenv("TRIBO_TOKEN", token)
        done = tribo_command(*team.submit, "--run", "out3")
        assert (done.status, words in done.err) == (2, True)
    assert team.client.get("/api/runs").json()["total"] == before


def test_a_users_model_is_listed_and_has_no_solver_here(team):
    assert "slider" in [model["name"] for model in team.client.get("/api/models").json()]
    writer = {"authorization": f"Bearer {team.writer}"}
    answer = team.client.post("/api/runs", json={"models": ["slider"]}, headers=writer)
    assert (answer.status_code, "solver" in answer.json()["error"]) == (422, True)


def test_history_a_run_and_its_report_in_chromium(visit):
    page = visit("/history.html?sender=ci&model=slider")
    page.wait_for_selector("figure")
    marks = page.locator("figure", has_text="load: last +2 %").locator("svg a").all()
    assert [mark.get_attribute("class") for mark in marks] == ["failed", "incomplete", "passed"]
    assert page.is_hidden("#start")
    assert_sound(page)
    page.select_option("[name=outcome]", "incomplete")
    page.wait_for_selector("#runs >> text=1 of 1")
    assert "missing: no value of friction" in page.inner_text("#runs")
    assert page.locator("#runs .pass, #runs .passed").count() == 0
    page.click("#runs a")
    assert "Missing: no value of friction" in page.inner_text(".outcome.incomplete")
    assert "load within 3 %" in page.inner_text("#result > :first-child")
    assert page.locator(".outcome .pass, .passed").count() == 0
    assert_sound(page)
    page.click("text=Full report >> nth=0")
    page.wait_for_selector(".md-content")
    assert "incomplete" in page.inner_text(".md-content").lower()
    assert_sound(page)


def test_a_browser_can_write_through_a_proxy_that_drops_the_port(visit, team):
    page = visit("", team.writer)
    page.select_option("#dataset", "slider-exact")
    page.set_input_files("#file", EXAMPLES / "own-model/slider-exact/table.csv")
    page.fill("#solver", f"sheet {TEXT}")
    page.click("form button")
    assert "10 pass" in page.inner_text(".outcome.passed")
    assert_sound(page)


def test_a_signoffs_page_in_chromium(visit, team):
    folder = team.client.folder
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / "key"], check=True)
    (folder / "allowed_signers").write_text(f"qa@example.com {(folder / 'key.pub').read_text()}")
    signed = sign_off(
        "slider",
        run=folder / "out3",
        by=signer(TEXT, "QA", "qa@example.com"),
        key=folder / "key",
        intended_use=None,
        acknowledge=lambda found: [finding.id for finding in found],
        signoffs=folder / "records/signoffs",
        reference=["models"],
    )
    page = visit("/history.html")
    page.click(f"text={signed.name}")
    assert "Valid" in page.inner_text(".outcome.passed")
    assert "load within 3 %" in page.inner_text(".scope")
    assert "+2 %" in page.inner_text("table.errors")
    accepted = team.client.get(f"/api/signoffs/{signed.name}").json()["signoff"]["acknowledged"]
    assert page.locator("table.findings tbody tr").count() == len(accepted) > 0
    assert_sound(page)
    with page.expect_download() as download:
        page.click("text=Dossier")
    assert download.value.path().read_bytes().startswith(b"%PDF")
    (folder / "slider.py").write_text("def solve(inputs): ...")
    page.reload()
    assert "slider.py: changed" in page.inner_text(".outcome.failed")
    (signed / "run.json").write_text("{}")
    page.reload()
    assert "Tampered" in page.inner_text(".outcome.failed")
    assert team.client.get(f"/api/signoffs/{signed.name}/dossier").status_code == 409


def test_https_with_no_proxy(tmp_path, serving, certificate, tribo_command):
    assert "its own key" in tribo_command("serve", "--port", "0", "--certificate", certificate).err
    trusting = ssl.create_default_context(cafile=certificate)
    key = certificate.with_suffix(".key")
    with serving(tmp_path, "--certificate", certificate, "--key", key, verify=trusting) as client:
        assert (client.base_url.scheme, client.get("/api/runs").json()["total"]) == ("https", 0)
