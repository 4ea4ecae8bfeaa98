"""Every command, on a model in dimensions that tribo has no kind for; and the shipped example as written."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import httpx
import pytest

from tribo.harness.records.record import load_record
from tribo.report.publish import publish
from tribo.testing import checks

MARKUP = "<script>x</script> *y* [z](w) $a$ #panic(1)"
MODEL = f"""
format = 1
name = "brush"
title = "Brush {MARKUP}"
[inputs]
current = {{ unit = "A", meaning = "{MARKUP}" }}
area = {{ unit = "mm^2", above = 0, default = "2 cm^2" }}
film = {{ unit = "ohm*mm^2", default = "8 ohm*mm^2" }}
[outputs]
drop = {{ unit = "mV", meaning = "{MARKUP}", label = "{MARKUP}", unsafe = "low", main = true }}
[groups]
loading = {{ value = "current / area / '10 A/cm^2'", meaning = "{MARKUP}" }}
[samples]
current = ["1 A", "20 A"]
[[properties]]
name = "ohmic"
output = "drop"
scales_with = "current"
power = 1
tolerance = {{ relative = 1e-9, reason = "{MARKUP}" }}
[[requirements]]
id = "BR-1"
text = "{MARKUP}"
checks = ["ohm/*", "brush-properties/ohmic/*"]
"""
FILES = {
    "data/brush/model.toml": MODEL,
    "solver.py": "def solve(i):\n    return {'drop': 1.0 * i['current'] * i['film'] / i['area']}\n",
    "scope.toml": 'format = 1\nmodel = "brush"\nuse = "U"\noutputs.drop = "5 mV"\nrange.loading = [0.25, 1]',
    "design.toml": 'model = "brush"\ncurrent = "12 A"',
    "tribo.toml": 'format = 1\nsolver = "solver.py:solve"\nreference = "data"\nscope = "scope.toml"',
}
ROWS = "a,5,200\nb,10,400\nc,15,600\nd,20,800\n"  # Ohm's law, with 8 / 200 = 0.04 ohm
RESULTS = "case,drop [V]\na,0.2\nb,0.4\nc,0.6\nd,0.8\n"


@pytest.fixture
def office(work, tribo_command):
    for name, text in FILES.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, "utf-8")
    assert tribo_command("dataset", "new", "data/ohm", "--model", "brush").status == 0
    spec = Path("data/ohm/dataset.toml").read_text("utf-8")
    for key, value in {"evidence": "independent", "relative": "0.1 %", r"\w+": "Filled in"}.items():
        spec = re.sub(rf'({key}) = ""', rf'\1 = "{value}"', spec)
    Path("data/ohm/dataset.toml").write_text(spec, "utf-8")
    with Path("data/ohm/table.csv").open("a", encoding="utf-8") as table:
        table.write(ROWS)
    return work


def test_list_lint_template_and_check(office, tribo_command):
    (model,) = tribo_command("list", "brush", "--json").json()["models"]
    assert (model["inputs"]["film"]["units"], model["inputs"]["film"]["default"]) == (
        ["ohm*m^2"],
        pytest.approx(8e-6),
    )
    assert "ohm: fine, with 4 values" in tribo_command("dataset", "lint", "data").out
    assert tribo_command("template", "ohm").status == 0
    assert "current [A],drop [mV]" in Path("ohm.csv").read_text("utf-8")
    Path("ohm.csv").write_text(RESULTS, "utf-8")
    found = tribo_command("check", "ohm", "ohm.csv", "--json").json()
    assert (found["outcome"], {check["origin"] for check in found["checks"]}) == ("passed", {"other-program"})
    Path("ohm.csv").write_text(RESULTS.replace("0.8", "0.81"), "utf-8")
    assert tribo_command("check", "ohm", "ohm.csv").status == 1


def test_validate_scope_baseline_and_site(office, tribo_command, edit):
    assert tribo_command("validate", "--no-site", "--json").json()["outcome"] == "passed"
    assert tribo_command("baseline", "accept", "--reason", "First", "--who", "QA").status == 0
    shutil.copy("reports/run.json", "first.json")
    edit(office / "solver.py", "1.0", "1.0005")
    moved = tribo_command("validate", "--no-site", "--json").json()
    assert ({change["what"] for change in moved["changes"]}, moved["counts"]["fail"]) == ({"drift"}, 0)
    edit(office / "scope.toml", "0.25, 1", "0.25, 3")
    assert tribo_command("validate", "--no-site", "--no-baseline", "--json").json()["outcome"] == "incomplete"

    shutil.rmtree("data")  # a record is published without its model
    publish(load_record("first.json"), "again")
    pages = [path.read_text("utf-8") for path in Path("again/site").rglob("*.html")]
    assert not any("<script>x" in page or "<em>y" in page or 'href="w"' in page for page in pages)
    assert "[mV]" in Path("again/pages/datasets/ohm.md").read_text("utf-8").replace("&#91;", "[").replace(
        "&#93;", "]"
    )


@pytest.mark.skipif(not shutil.which("ssh-keygen"), reason="OpenSSH is not installed")
def test_sign_off_dossier_and_design(office, tribo_command, edit):
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", "key"], check=True)
    Path("allowed_signers").write_text("qa@example.org " + Path("key.pub").read_text("utf-8"), "utf-8")
    assert tribo_command("validate", "--no-site").status == 0
    sign = ["signoff", "brush", "--key", "key", "--identity", "qa@example.org", "--name", "Q", "--role", "QA"]
    done = tribo_command(*sign, "--use", "U")
    if done.status == 1:
        done = tribo_command(*sign, "--use", "U", "--acknowledge", done.err.split()[-1])
    assert done.status == 0, done.err
    assert tribo_command("verify").status == 0
    assert tribo_command("dossier", "brush").status == 0
    assert Path("brush-dossier.pdf").read_bytes().startswith(b"%PDF")
    solved = tribo_command("solve", "design.toml", "--require-signoff", "--json").json()
    assert solved["outputs"]["drop"] == {"value": pytest.approx(0.48), "unit": "V"}
    assert solved["trust"]["standing"] == "verified"
    edit(office / "data/brush/model.toml", "above = 0", 'above = "1 mm^2"')
    done = tribo_command("verify")
    assert (done.status, "brush/model.toml" in done.out) == (1, True)


def test_an_output_that_no_check_covers_does_not_place_a_design(office, tribo_command, edit):
    model = office / "data/brush/model.toml"
    edit(model, "[groups]", 'heating = { unit = "" }\n[groups]\nwarmth = "heating"')
    edit(office / "solver.py", "{'drop'", "{'heating': 1, 'drop'")
    assert tribo_command("validate", "--no-site").status == 0
    trust = tribo_command("solve", "design.toml", "--json").json()["trust"]
    assert (trust["standing"], "groups need heating" in trust["reasons"][0]) == ("unchecked", True)


def test_the_service(office):
    command = [sys.executable, "-m", "tribo", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().split()[2]
            with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
                assert "brush" in [model["name"] for model in client.get("/api/models").json()]
                assert "drop [mV]" in client.get("/api/datasets/ohm/template").text
                assert client.post("/api/datasets/ohm/results", content=RESULTS).json()["counts"]["pass"] == 4
                refused = client.post("/api/solve", json={"model": "brush", "current": "1 A"})
                assert (refused.status_code, "no built-in solver" in refused.text) == (422, True)
        finally:
            process.terminate()


def test_pytest(office):
    test = checks(lambda i: {"drop": i["current"] * i["film"] / i["area"]}, models="brush", reference="data")
    assert [verdict for verdict, _ in test.tribo_outcomes().values()] == ["pass"] * 6


def test_a_model_with_no_solver_is_not_passed_in_silence(office, tribo_command):
    done = tribo_command("validate", "--no-project", "--reference", "data", "--model", "brush")
    assert (done.status, "brush has no built-in solver" in done.err) == (2, True)


def test_the_example_with_python(slider, tribo_command):
    done = tribo_command(
        "validate",
        "--reference",
        ".",
        "--model",
        "slider",
        "--solver",
        "slider.py:solve",
        "--no-site",
        "--json",
    ).json()
    assert (done["outcome"], done["counts"]["pass"], done["warnings"]) == ("passed", 13, [])


@pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed")
@pytest.mark.parametrize(("factor", "failures"), [("6", 0), ("6.06", 5)])
def test_the_example_with_fortran(slider, tribo_command, edit, factor, failures):
    edit(Path("legacy/slider.f90"), "6*shear", f"{factor}*shear")
    subprocess.run(["gfortran", "legacy/slider.f90", "-o", "legacy/slider"], check=True)
    done = tribo_command(
        "validate", "--reference", ".", "--solver", "legacy/solver.toml", "--no-site", "--json"
    )
    assert (done.status, done.json()["counts"]["fail"]) == (int(failures > 0), failures)
