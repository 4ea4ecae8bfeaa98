"""The README's and the manual's examples, run as written.

In a `console` block, each line after ``$ `` runs in a shell and must exit 0, or N after ``# exits N``; the
lines under it must be in its output, with ... for anything. `python` blocks run, under pytest if they hold
tests. `toml` blocks that are input files are solved. `sh` blocks install or serve, and are not run. A block
with ``title="PATH"`` is written to that file.
"""

import inspect
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import tribo
import tribo.gear
import tribo.testing
from tribo.report.manual import manual_files
from tribo.resources import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
ENVIRONMENT = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def blocks(page, language=r"\w+"):
    fence = rf'^```({language})(?: title="([^"]+)")?\n(.*?)^```'
    return re.findall(fence, page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def shell(command):
    """Run it on a terminal at which someone answers yes; on Windows, with no terminal or shell."""
    if os.name == "nt":
        words = shlex.split(command, comments=True)
        python = [sys.executable, "-m"] if words[0] in ("tribo", "pytest") else []
        environment = ENVIRONMENT | {"PYTHONIOENCODING": "utf-8"}
        return subprocess.run(
            python + words, env=environment, input="", capture_output=True, encoding="utf-8"
        )
    keyboard, terminal = os.openpty()
    os.write(keyboard, b"y\n" * 100)
    try:
        return subprocess.run(
            command, shell=True, env=ENVIRONMENT, stdin=terminal, capture_output=True, text=True
        )
    finally:
        os.close(keyboard)
        os.close(terminal)


def run_console(text):
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$\n].*\n|\n)*)", text, re.MULTILINE):
        done = shell(command)
        status = re.search(r"# exits (\d)", command)
        assert done.returncode == (int(status[1]) if status else 0), f"{command}\n{done.stdout}{done.stderr}"
        for line in filter(None, shown.splitlines()):
            pattern = ".*".join(re.escape(" ".join(part.split())) for part in line.split("..."))
            assert re.search(pattern, " ".join((done.stdout + done.stderr).split())), f"{line}\n{done.stdout}"


@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "console|python|toml")], ids=lambda page: page.stem
)
def test_examples(page, work):
    shutil.copytree(ROOT / "examples", "examples")
    namespace = {"__name__": __name__}
    for program in ("cc", "gfortran", "octave"):
        if f"$ {program} " in page.read_text("utf-8") and not shutil.which(program):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
    if os.name == "nt" and "$ tribo signoff " in page.read_text("utf-8"):
        pytest.skip("signing needs a terminal")
    for language, file, text in blocks(page):
        if file:
            (work / file).parent.mkdir(parents=True, exist_ok=True)
            (work / file).write_text(text, "utf-8")
        elif language == "csv" or (language == "toml" and "[source]" in text):
            (work / "rigs/rig-7").mkdir(parents=True, exist_ok=True)
            (work / "rigs/rig-7" / ("table.csv" if language == "csv" else "dataset.toml")).write_text(
                text, "utf-8"
            )
        elif language == "toml" and "model" in (keys := tomllib.loads(text)) and "requirements" not in keys:
            assert tribo.solve(keys).outputs
        elif language == "console":
            run_console(text)
        elif language == "python" and "tribo.testing" in text:
            (work / "test_example.py").write_text(text, "utf-8")
            run_console("$ pytest -q\n")
        elif language == "python":
            exec(compile(text, str(page), "exec", dont_inherit=True), namespace)


def test_every_page_is_in_the_navigation():
    listed = set(re.findall(r"manual/(\S+\.md)", (ROOT / "mkdocs.yml").read_text("utf-8")))
    assert listed == {page.relative_to(ROOT / "docs").as_posix() for page in PAGES[1:]}


@pytest.mark.parametrize("module", [tribo, tribo.gear, tribo.testing], ids=lambda module: module.__name__)
def test_every_public_name_is_in_the_manual_with_its_parameters_and_an_example(module):
    text, lacking = manual_files()["api.md"].decode(), {}
    for name in module.__all__:
        entry = text.partition(f"### `{module.__name__}.{name}`")[2].partition("\n### ")[0]
        thing, described = (
            getattr(module, name),
            re.findall(r"\w+", " ".join(re.findall(r"(?m)^- `(.*?)`", entry))),
        )
        methods = [one for key, one in vars(thing).items() if inspect.isfunction(one) and key[0] != "_"]
        functions = [thing] if inspect.isfunction(thing) else methods
        due = {one for function in functions for one in inspect.signature(function).parameters} - {"self"}
        due |= {key for key in thing.__annotations__ if key[0] != "_"} if inspect.isclass(thing) else set()
        parts = [">>>", "**Raises**"] if inspect.isfunction(thing) else [">>>"]
        lacking[name] = sorted(due - set(described)) + [part for part in parts if part not in entry]
    assert {name: parts for name, parts in lacking.items() if parts} == {}
