"""Hosts, origins, prefixes and tokens, with the application in this process."""

import mimetypes
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from fastapi.testclient import TestClient

from tribo.errors import InputError
from tribo.service.app import create_app
from tribo.service.settings import Settings
from tribo.service.tokens import Gate, User, add_token

WRITES = ("/api/runs", "/api/submissions", "/api/datasets/squeeze-film-axial/results")


def settings_in(folder, **more):
    return Settings(records=folder, reports=folder, allowed_signers=folder / "signers", **more)


def client_of(folder, **more):
    return TestClient(create_app(settings_in(folder, **more)), "http://127.0.0.1", follow_redirects=False)


def bearer(token):
    return {"authorization": f"Bearer {token}"}


def test_hosts_and_origins(tmp_path):
    client = client_of(tmp_path, more_hosts=("Ported.example:8443", "plain.example", "[fd00::1]:8443"))
    passes = 422  # the guard let it through, to a route that wants a JSON object
    for host, origin, site, status in [
        ("ported.example:8443", "https://ported.example:8443", "same-origin", passes),
        ("ported.example", "https://ported.example:8443", "same-origin", passes),  # the port is dropped
        ("ported.example", "http://ported.example:8443", None, passes),  # over HTTP, browsers say less
        ("127.0.0.1:8000", "https://ported.example:8443", None, passes),  # the proxy's own Host
        ("[fd00::1]", "https://[fd00::1]:8443", None, passes),
        ("plain.example", "https://plain.example:8443", "same-origin", passes),
        ("plain.example", "https://plain.example:8443", None, passes),
        ("ported.example", "https://ported.example:9999", None, 403),
        ("ported.example:8443", "https://ported.example:9999", "same-site", 403),
        ("plain.example", "https://plain.example:9999", "same-site", 403),
        ("plain.example", "http://plain.example:9999", None, 403),
        ("127.0.0.1:8000", "http://127.0.0.1:9999", None, 403),
        ("plain.example", "https://other.example", "same-origin", 403),
        ("other.example:8443", "https://other.example:8443", "same-origin", 400),
        ("other.example@plain.example", "https://plain.example", None, 400),
    ]:
        headers = {"host": host, "origin": origin} | ({"sec-fetch-site": site} if site else {})
        assert client.post("/api/runs", json=[], headers=headers).status_code == status, headers


def test_a_prefix_may_be_passed_on_or_taken_off(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/index.html").write_text("the site")
    client = client_of(tmp_path, prefix="/tools/tribo")
    for prefix in ("/tools/tribo", ""):
        assert client.get(f"{prefix}/api/runs").json() == {"total": 0, "runs": []}
        answer = client.get(f"{prefix}/site", follow_redirects=True)
        assert (answer.url.path, answer.text) == (f"{prefix}/site/", "the site")
        assert "'unsafe-inline'" in answer.headers["content-security-policy"]
    assert client.get("/tools/tribo", follow_redirects=True).url.path == "/tools/tribo/"


@pytest.mark.parametrize("wrong", [{"prefix": "/api"}, {"prefix": "/a b"}, {"more_hosts": ("name:port",)}])
def test_bad_settings(tmp_path, wrong):
    with pytest.raises(InputError, match=r"prefix|allow-host"):
        settings_in(tmp_path, **wrong)


def test_scripts_are_served_as_scripts_whatever_the_system_says(tmp_path):
    mimetypes.add_type("text/plain", ".js")  # as the Windows registry may
    assert client_of(tmp_path).get("/common.js").headers["content-type"].startswith("text/javascript")


def test_named_tokens(work, tribo_command):
    writer = tribo_command("token", "add", "ci").out.strip()
    reader = tribo_command("token", "add", "Łucja", "--read-only").out.strip()
    file = work / "tribo-tokens.toml"
    assert writer not in file.read_text("utf-8")
    assert tribo_command("token", "list").out.split()[-3:-1] == ["Łucja", "read"]
    assert [tribo_command("token", "add", name).status for name in ("CI", "a\nb", "TRIBO_TOKEN")] == [2] * 3
    assert tribo_command("serve", "--tokens", "misspelt.toml").status == 2
    client = client_of(work, host="0.0.0.0", tokens=file, token="the-released-kind-of-token")
    assert client.get("/api/runs").status_code == 401
    assert client.get("/api/me", auth=("ci", reader)).json() == {"name": "Łucja", "read_only": True}
    assert client.get("/api/me", headers=bearer("the-released-kind-of-token")).json()["name"] == "TRIBO_TOKEN"
    assert [client.post(path, headers=bearer(reader)).status_code for path in WRITES] == [403] * 3
    assert client.post("/api/solve", json=[], headers=bearer(reader)).status_code == 422
    assert client.post("/api/runs", json=[], headers=bearer(writer)).status_code == 422
    assert tribo_command("token", "remove", "ci").status == 0
    assert client.get("/api/runs", headers=bearer(writer)).status_code == 401
    file.write_text("damaged")
    assert client.get("/api/runs", headers=bearer(reader)).status_code == 503


def test_a_first_token_closes_the_service_and_nothing_opens_it_again(tmp_path):
    file = tmp_path / "tokens.toml"
    gate = Gate(file, None)
    assert gate.user(b"") == User()
    secret = add_token(file, "ci", read_only=False).encode()
    assert (gate.user(b""), gate.user(secret)) == (None, User("ci"))
    file.unlink()
    assert (gate.user(b""), gate.user(secret)) == (None, None)


def test_submit_takes_its_token_nowhere_else(work, tribo_command, monkeypatch):
    asked = []

    class Moved(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(302)
            self.send_header("location", "/login")
            self.end_headers()

    monkeypatch.setenv("TRIBO_TOKEN", "a-long-enough-test-token")
    with HTTPServer(("127.0.0.1", 0), Moved) as server:
        threading.Thread(target=server.handle_request).start()
        done = tribo_command("submit", f"http://127.0.0.1:{server.server_port}", "--solver", "none.py:solve")
    assert (done.status, asked, "it has moved to '/login'" in done.err) == (2, ["/api/me"], True)
    assert "must be like https://" in tribo_command("submit", "nowhere", "--solver", "none.py:solve").err


@pytest.mark.parametrize(
    ("path", "title", "script"),
    [
        ("/", "Solvers and scopes", "upload"),
        ("/index.html", "Solvers and scopes", "upload"),
        ("/run.html", "Run", "run"),
    ],
)
def test_each_page_has_the_frame_and_its_own_script(tmp_path, path, title, script):
    client = client_of(tmp_path)
    page = client.get(path).text
    assert f"<title>{title}" in page and f'src="{script}.js"' in page and "<nav>" in page
    assert (client.head(path).status_code, client.get("/frame.html").status_code) == (200, 404)
