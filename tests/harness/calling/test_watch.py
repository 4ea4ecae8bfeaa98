"""What a solver really used is recorded, and nothing else; what could not be seen is said."""

import os
import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from tribo.harness.calling.outside import open_solver
from tribo.harness.calling.owners import is_ignored, is_system_code, locate, version_of
from tribo.harness.calling.trace import read_trace, tracer
from tribo.harness.records.fingerprint import content_hash, portable_name
from tribo.solvers.catalogue import model_named

OIL = model_named("oil")
REPLY = "{'viscosity': '0.1 Pa*s'}"
needs_compiler = pytest.mark.skipif(os.name != "posix" or not shutil.which("cc"), reason="needs cc")
needs_tracer = pytest.mark.skipif(not tracer(), reason="needs strace")
both_ways = pytest.mark.parametrize("trace", [False, pytest.param(True, marks=needs_tracer)])


def watched(solver, *, trace, files=()):
    with closing(open_solver(solver, 60, files, trace=trace)) as opened:
        run = opened(OIL, OIL.build({"oil": "SAE 30", "temperature": 330.0}))
    assert run.state == "solved", (run.message, run.stderr)
    return opened.info


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, "utf-8")
        os.utime(name, (1e9, 1e9))


def installed(name, files, version="1.0"):
    info = f"site-packages/{name}-{version}.dist-info"
    head = {f"{info}/METADATA": f"Name: {name}\nVersion: {version}\n"}
    listed = {f"{info}/RECORD": "".join(f"{file},,\n" for file in files)}
    write({f"site-packages/{file}": text for file, text in files.items()} | head | listed)


@pytest.fixture
def site(work, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(work / "site-packages"), *sys.path])
    monkeypatch.setenv("PYTHONPATH", str(work / "site-packages"), prepend=os.pathsep)


def build_library():
    write(
        {
            "table.dat": "1",
            "film.c": '#include <stdio.h>\nint film(void) { return !fopen("table.dat", "r+"); }',
        }
    )
    subprocess.run(["cc", "-shared", "-fPIC", "-o", "libfilm.so", "film.c"], check=True)


@both_ways
def test_a_function_is_its_modules_its_data_and_its_package(site, trace):
    installed("acme", {"acme/__init__.py": "import drawing", "acme/unread.csv": "2"})
    installed("drawing", {"drawing.py": ""}, "3.1")
    write(
        {
            "mine.py": "import acme, numpy, ssl, sqlite3\nopen('data/early ü.txt').read()\n"
            "def solve(inputs):\n"
            "    import late\n"
            "    for name in ('data/late.txt', 'data/.DS_Store', 'state'): open(name).read()\n"
            "    for name in ('log', 'state'): open(name, 'w').write('x'); open(name).read()\n"
            f"    return {REPLY}",
        }
        | dict.fromkeys(
            ["late.py", "state", "data/early ü.txt", "data/late.txt", "data/.DS_Store", "other"], ""
        )
    )
    info = watched("mine.py:solve", trace=trace)
    assert list(info.code) == [
        "data/early ü.txt", "data/late.txt", "installed:acme/__init__.py", "installed:acme/unread.csv",
        "late.py", "mine.py",
    ]  # fmt: skip
    assert all(content_hash(locate(name)) == digest for name, digest in info.code.items())
    assert {"acme": "1.0", "drawing": "3.1", "numpy": version_of("numpy")}.items() <= info.libraries.items()
    assert info.unseen == ["state: read, but changed during the run, so not bound"]


@needs_compiler
@both_ways
def test_a_function_with_a_compiled_library(work, trace):
    build_library()
    write({"mine.py": f"import ctypes\nsolve = lambda _: ctypes.CDLL('./libfilm.so').film() or {REPLY}"})
    info = watched("mine.py:solve", trace=trace)
    assert list(info.code) == ["libfilm.so", "mine.py", *["table.dat"] * trace]
    assert info.unseen == ([] if trace else ["the files that compiled code opens: libfilm.so"])


@needs_compiler
@both_ways
def test_a_program_with_a_library(work, trace):
    build_library()
    reply = r"{\"outputs\": {\"viscosity\": {\"value\": 1, \"unit\": \"P\"}}}"
    write({"main.c": f'int puts(const char *), film(); int main() {{ puts("{reply}"); return film(); }}'})
    subprocess.run(["cc", "-o", "main", "main.c", "-L.", "-lfilm", f"-Wl,-rpath,{work}"], check=True)
    write({"run.sh": "cd . && ./main"})
    info = watched("./main", trace=trace)
    assert list(info.code) == ["libfilm.so", "main", *["table.dat"] * trace]
    assert bool(info.unseen) != trace
    if trace:
        assert {"main", "table.dat"} < watched("sh run.sh", trace=True).code.keys()


def test_a_program_has_its_imports_and_not_python_itself_or_litter(work, site):
    installed("acme", {"acme/__init__.py": ""})
    litter = ["parts/.DS_Store", "parts/Thumbs.db", "parts/~$book.xlsx", "parts/a.txt~", "parts/.git/HEAD"]
    write({"mine.py": f"import json, helper; print(json.dumps({{'outputs': {REPLY}}}))"})
    write({"helper.py": "import acme", "parts/a.txt": ""})
    write(dict.fromkeys(litter, ""))
    info = watched([sys.executable, "mine.py"], trace=False, files=["parts"])
    assert list(info.code) == ["helper.py", "installed:acme/__init__.py", "mine.py", "parts/a.txt"]
    assert "the files that the program opens" in info.unseen[0]


def test_a_function_in_this_process_says_what_it_may_hide(work):
    write({"data.txt": "0.1 Pa*s"})
    info = watched(lambda inputs: {"viscosity": Path("data.txt").read_text("utf-8")}, trace=False)
    assert {"data.txt", portable_name(__file__)} <= info.code.keys()
    assert "before the run" in info.unseen[0]


@pytest.mark.skipif(os.name != "posix", reason="these are POSIX paths")
@pytest.mark.parametrize(
    "name",
    [
        "/usr/lib/acme/table.dat",
        "/etc/acme.conf",
        "/run/media/me/stick/a.py",
        "/dev/shm/a",
        "/my-packages/a.py",
    ],
)
def test_a_solver_may_keep_its_files_anywhere(name):
    assert not is_ignored(Path(name)) and not is_system_code(Path(name))


@pytest.mark.skipif(os.name != "posix", reason="a trace has POSIX paths")
def test_a_program_started_from_another_folder_is_found():
    lines = [
        b'7 execve("./b", ["./b"], 0x7f /* 5 vars */) = 0',
        b'7 openat(AT_FDCWD</a>, "/etc/ld.so.cache", O_RDONLY|O_CLOEXEC) = 3</etc/ld.so.cache>',
        b'8 execve("./static", ["./static"], 0x7f /* 5 vars */) = 0',
    ]
    assert read_trace(lines, set(), 0) == {"read": ["/etc/ld.so.cache"], "lost": ["/a/b", "./static"]}
