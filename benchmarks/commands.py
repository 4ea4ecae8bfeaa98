"""Start-up, the main job and sweeps, each as a user runs it."""

from __future__ import annotations

import io
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import psutil

from benchmarks.common import Ratio, best_time
from tribo.resources import EXAMPLES, ROOT
from tribo.studies.design import read_design
from tribo.studies.sweep.plan import make_plan
from tribo.studies.sweep.run import run_sweep

TRIBO = [sys.executable, "-m", "tribo"]
RELEASED = "a105518"
DAMPER = EXAMPLES / "squeeze-film.toml"


def run() -> list[Ratio]:
    with tempfile.TemporaryDirectory() as scratch:
        return [*_start_up(), *_main_job(Path(scratch)), *_sweeps(Path(scratch))]


def _seconds(*command: object) -> float:
    return best_time(lambda: subprocess.run(list(map(str, command)), check=True, capture_output=True), 7)


def _watched(*command: object, folder: Path | None = None) -> tuple[float, float]:
    """Wall time, and the peak of the resident memory summed over all its processes, in MB."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(
        list(map(str, command)),
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=None if folder is None else os.environ | {"PYTHONPATH": str(folder)},
    )
    while process.poll() is None:
        try:
            peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True))))
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.2)
    if process.returncode:
        raise RuntimeError(f"{command} exited {process.returncode}")
    return time.perf_counter() - start, peak / 1e6


def _start_up() -> list[Ratio]:
    numpy = _seconds(sys.executable, "-c", "import numpy")
    floor = _seconds(sys.executable, "-c", "import scipy.linalg, pint; pint.UnitRegistry()")
    helped = _seconds(*TRIBO, "--help")
    ratios = [
        Ratio(
            "`tribo --help` over importing numpy", helped / numpy, f"{helped:.3f} s, {numpy:.3f} s", at_most=2
        )
    ]
    for name in ("squeeze-film", "journal"):
        solved = _seconds(*TRIBO, "solve", EXAMPLES / f"{name}.toml")
        title = f"`tribo solve` ({name}) over importing scipy.linalg and building a pint registry"
        ratios.append(Ratio(title, solved / floor, f"{solved:.2f} s, {floor:.2f} s", at_most=1.5))
    return ratios


def _main_job(scratch: Path) -> list[Ratio]:
    """Against the last release, taken from git's history. Each is run once before, to compile."""
    released = scratch / "released"
    archive = subprocess.run(
        ["git", "archive", "--format=zip", RELEASED], cwd=ROOT, check=True, capture_output=True
    )
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(released)
    for folder in (released, ROOT):
        _watched(*TRIBO, "validate", "--no-site", "--out", scratch / "warm", folder=folder)
    (before, _), (seconds, memory) = (
        _watched(*TRIBO, "validate", "--out", scratch / f"of-{folder.name}", folder=folder)
        for folder in (released, ROOT)
    )
    script = (
        "import sys, tribo, tribo.report.publish as p; p.publish(tribo.load_record(sys.argv[1]), sys.argv[2])"
    )
    site, _ = _watched(sys.executable, "-c", script, scratch / "warm" / "run.json", scratch / "site")
    return [
        Ratio(
            f"`tribo validate` with its site, over commit {RELEASED}'s",
            seconds / before,
            f"{seconds:.0f} s, {before:.0f} s",
            at_most=1.2,
        ),
        Ratio(
            "the site's share of that", site / seconds, f"{site:.1f} s, as a process of its own", at_most=0.25
        ),
        Ratio("its peak memory, MB", memory, "resident, summed over its processes", at_most=1000),
    ]


def _sweeps(scratch: Path) -> list[Ratio]:
    def sweep(example: Path, vary: str, jobs: int) -> tuple[float, float]:
        options = ("--vary", vary, "--jobs", jobs, "--out", scratch / "sweep.csv", "--overwrite")
        return _watched(*TRIBO, "sweep", example, *options)

    cheap = scratch / "cheap.toml"
    cheap.write_text(
        "".join(
            line
            for line in DAMPER.read_text("utf-8").splitlines(True)
            if not line.startswith(("mass", "support"))
        )
    )
    plan = make_plan(read_design(cheap), "frequency=1 Hz:1 kHz:20000", None)
    model = plan.design.model
    points = [plan.design.inputs(**plan.point(index)[0]) for index in range(len(plan))]
    solver = best_time(lambda: sum(model.solve(point) is None for point in points), 3)
    whole = best_time(lambda: run_sweep(plan, scratch / "sweep.csv", "si", jobs=1, overwrite=True), 3)
    one, two = (sweep(EXAMPLES / "journal.toml", "speed=1000 rpm:8000 rpm:12000", jobs)[0] for jobs in (1, 2))
    few, many = (sweep(cheap, f"frequency=1 Hz:1 kHz:{count}", 1)[1] for count in (20_000, 200_000))
    each = f"{1e6 * solver / len(plan):.0f} µs in the solver for each of 20 000 squeeze films"
    return [
        Ratio("share of a cheap sweep outside the solver", 1 - solver / whole, each, at_most=1 / 3),
        Ratio(
            "a long sweep on one core over two",
            one / two,
            f"12 000 journals: {one:.0f} s, {two:.0f} s",
            at_least=1.7,
        ),
        Ratio(
            "a sweep's memory at ten times the points",
            many / few,
            f"{few:.0f} MB, {many:.0f} MB",
            at_most=1.1,
        ),
    ]
