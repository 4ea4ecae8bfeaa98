"""Seeded journal bearings such as machines have, with the physics that a careful engineer switches on.

Each is solved by turns here and by a release from git's history, warm and in CPU time. The ranges
that `tribo.solve` gives are held to the solver's own finer grid.
``python -m benchmarks.industrial SEED COUNT`` measures on other designs.
"""

from __future__ import annotations

import io
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections import Counter
from pathlib import Path
from typing import Any

import tribo
from benchmarks.common import Ratio
from tribo.errors import ConvergenceError, InputError, NoSteadyState
from tribo.model.declaration import values_of
from tribo.solvers.journal.model import MODEL
from tribo.solvers.journal.oils import named_oil
from tribo.units.convert import quantity

Design = dict[str, Any]
KINDS = ("pads", "grooved", "lemon", "pads", "lobes", "grooved", "offset", "pads", "partial", "plain")
STEEL_DENSITY = 7800.0
RELEASED = "a105518"
GRIDS = (0.707107, 0.5)  # from which the error is estimated
JUDGED = [
    name
    for name, field in MODEL.output_fields.items()
    if field.main or field.matrix in ("stiffness", "damping")
]
_PEER = """
import json, sys, time
from tribo.errors import TriboError
from tribo.solvers.journal.model import MODEL
for line in sys.stdin:
    start = time.process_time()
    try:
        MODEL.solve(MODEL.build(json.loads(line)))
    except TriboError:
        pass
    print(time.process_time() - start, flush=True)
"""


def run(*seed_and_count: int) -> list[Ratio]:
    return [*speed(*seed_and_count), *ranges(*seed_and_count)]


def speed(seed: int = 0, count: int = 240) -> list[Ratio]:
    root, chosen = Path(__file__).parents[1], designs(seed, count)
    git = subprocess.run(
        ["git", "archive", "--format=zip", RELEASED], cwd=root, check=True, capture_output=True
    )
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(git.stdout)).extractall(folder)
        with subprocess.Popen(
            [sys.executable, "-c", _PEER], cwd=folder, env=os.environ | {"PYTHONPATH": folder},
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8",
        ) as peer:  # fmt: skip
            rows = [(_released(peer, design), *_timed(design)) for design in chosen[:10] + chosen][10:]
    before, alone, whole, outcomes = zip(*rows, strict=True)
    ratios = [
        Ratio(
            f"Industrial journals, {words}: over commit {RELEASED}'s plain solve",
            pick(now) / pick(before),
            f"{pick(now):.2f} s against {pick(before):.2f} s",
            at_most=goal,
        )
        for words, pick, now, goal in (
            ("the median, with its error's grids", statistics.median, whole, 2 / 3),
            ("the slowest, with them", max, whole, 1 / 2),
            ("the median, without them", statistics.median, alone, 1.0),
        )
    ]
    unsteady, lost = (
        [n for n, found in enumerate(outcomes) if found == each] for each in ("unsteady", "lost")
    )
    detail = f"of {count}: no steady state for designs {unsteady}, and no convergence for {lost}"
    name = 'Industrial journals with an answer or "no steady state", per cent'
    return [*ratios, Ratio(name, 100 * (1 - len(lost) / count), detail, at_least=99.5)]


def _released(peer: Any, design: Design) -> float:
    print(json.dumps(design), file=peer.stdin, flush=True)
    return float(peer.stdout.readline())


def _timed(design: Design) -> tuple[float, float, str]:
    """The seconds of the solve, those with the coarser grids too, and the outcome."""
    start, alone, outcome = time.process_time(), None, "answered"
    try:
        solution = MODEL.solve(MODEL.build(design))
        alone = time.process_time() - start
        assert solution.on_grid
        for refinement in GRIDS:
            solution.on_grid(refinement)
    except ConvergenceError as error:
        outcome = "unsteady" if isinstance(error, NoSteadyState) and alone is None else "lost"
    whole = time.process_time() - start
    return alone or whole, whole, outcome


def ranges(seed: int = 31, count: int = 80, seconds: float = 240) -> list[Ratio]:
    """How many designs get ranges, and how true and narrow they are. No check was placed with this seed.

    Finer grids are solved until they have taken `seconds` of CPU time.
    """
    answered = [(design, result) for design in designs(seed, count) if (result := _as_a_user(design))]
    valid = [(design, result) for design, result in answered if result.trust.standing != "invalid"]
    ranged = [(design, result) for design, result in valid if result.trust.outputs]
    reasons = Counter(result.trust.reasons[0] for _, result in valid if not result.trust.outputs)
    held, widths, grids, start = [], [], Counter[int](), time.process_time()
    for design, result in ranged:
        if time.process_time() - start > seconds:
            break
        refinement, finer = _finer(design)
        grids[refinement] += 1
        for name in (name for name in JUDGED if name in finer):
            if (found := result.trust.outputs.get(name)) and found.basis == "verified":
                held.append(found.low <= finer[name] <= found.high)
                if (error := abs(result.outputs[name].magnitude - finer[name])) > 1e-3 * abs(finer[name]):
                    widths.append((found.high - found.low) / 2 / error)
    return [
        Ratio(
            "Industrial journals that break no assumption and have ranges, per cent",
            100 * len(ranged) / len(valid),
            f"{len(ranged)} of {len(valid)}, of {len(answered)} answered"
            + "".join(f"; {times} without: {reason}" for reason, times in reasons.items()),
            at_least=95,
        ),
        Ratio(
            "Their verified ranges that hold a finer grid's value, per cent",
            100 * statistics.fmean(held),
            f"{sum(held)} of {len(held)}; {grids[3]} designs at refinement 3, {grids[2]} at their limit, 2, "
            f"and {grids[0]} with no finer answer",
            at_least=98,
        ),
        Ratio(
            "Half such a range's width over the error, the median",
            statistics.median(widths),
            f"of the {len(widths)} errors over 0.1 %",
            at_most=5,
        ),
    ]


def _as_a_user(design: Design) -> tribo.Result | None:
    fields = MODEL.input_fields
    given = {
        name: quantity(value, fields[name].kind(design)) if isinstance(value, float) else value
        for name, value in design.items()
    }
    try:
        return tribo.solve({"model": "journal", **given})
    except ConvergenceError:
        return None


def _finer(design: Design) -> tuple[int, Design]:
    """The refinement and its outputs; 0 and none if it has no answer."""
    try:
        inputs = MODEL.build(design | {"refinement": 3})
    except InputError:  # a misaligned, mass-conserving film that goes right round
        inputs = MODEL.build(design | {"refinement": 2})
    try:
        return round(inputs.refinement), values_of(MODEL.solve(inputs).outputs)
    except ConvergenceError:
        return 0, {}


def designs(seed: int, count: int) -> list[Design]:
    """Inputs of the journal model, in coherent SI. A larger `count` adds to those of a smaller.

    Shafts are of 40 to 500 mm, at 4 to 95 m/s and 0.4 to 3 MPa. Each has the energy equation, and turbulence
    where it may occur. About half have expansion, half conserve mass, and a fifth are misaligned.
    """
    return [_design(KINDS[index % len(KINDS)], random.Random(f"{seed}/{index}")) for index in range(count)]


def _between(pick: random.Random, low: float, high: float) -> float:
    """Even in the logarithm."""
    return low * (high / low) ** pick.random()


def _design(kind: str, pick: random.Random) -> Design:
    # Faster machines have more stable bores, thinner oils and wider clearances.
    speeds = {"pads": (20, 95), "plain": (4, 25), "partial": (4, 35), "grooved": (4, 45)}.get(kind, (12, 75))
    radius, sliding = _between(pick, 0.02, 0.25), _between(pick, *speeds)
    length = 2 * radius * pick.uniform(0.4, 0.8 if kind == "pads" else 1.0)
    assembled = radius * pick.uniform(1.2e-3, 1.8e-3) * (1 + sliding / 250) * (0.05 / radius) ** 0.12
    grades = (32, 46) if sliding > 25 else (46, 68) if sliding > 10 else (68, 100, 150)
    design = _bore(kind, pick) | {
        "radius": radius,
        "length": length,
        "speed": sliding / radius,
        "load": 2 * radius * length * _between(pick, 4e5, 3e6),
        "thermal": "energy",
        "oil": f"ISO VG {pick.choice(grades)}",
        "inlet_temperature": pick.uniform(313, 328),
        "specific_heat": 2000.0,
    }
    design["radial_clearance"] = assembled / (1 - design.get("preload", 0))
    warm = named_oil(design["oil"])
    if warm.density * sliding * 2 * assembled / warm.viscosity(design["inlet_temperature"] + 30) > 500:
        design["turbulence"] = "ng-pan"
    if pick.random() < 0.5:
        design["cavitation"] = "mass-conserving"
    if pick.random() < 0.5:
        growth = 11.5e-6 if kind == "pads" else pick.uniform(8e-6, 12e-6)
        design |= {"journal_expansion": 11.5e-6, "bush_expansion": growth}
    if pick.random() < 0.2:
        design["misalignment"] = pick.uniform(0.05, 0.3) * 2 * assembled / length
        design["misalignment_direction"] = pick.uniform(0, math.pi)
    if pick.random() < 0.5:
        design |= {"heat_transfer_coefficient": _between(pick, 30, 500), "ambient_temperature": 313.0}
    if kind == "pads" or pick.random() < 0.5:
        design["carry_over"] = pick.uniform(0.5, 0.9)
    if kind == "pads":
        thickness = radius * pick.uniform(0.3, 0.45)
        width = radius * design["pad_arc"]
        mass = STEEL_DENSITY * thickness * width * length
        design |= {"pad_thickness": thickness, "pivot_stiffness": radius * _between(pick, 1e10, 4e10)}
        design |= {"pad_mass": mass, "pad_inertia": mass * (width**2 / 12 + thickness**2 / 3)}
    elif kind not in ("plain", "partial"):
        design["supply_pressure"] = _between(pick, 5e4, 2.5e5)
    return design


def _bore(kind: str, pick: random.Random) -> Design:
    if kind == "plain":
        return {}
    groove = math.radians(pick.uniform(12, 30))
    if kind == "grooved":
        return {"grooves": pick.choice([1, 2, 2]), "groove_arc": groove}
    if kind == "partial":
        return {"bore": "lobed", "pads": 1, "pad_arc": math.radians(pick.uniform(110, 170))}
    count = pick.choice({"lemon": [2], "offset": [2], "lobes": [3, 4], "pads": [4, 5, 5, 6]}[kind])
    arc = 2 * math.pi / count - groove * (0.7 if kind == "pads" else 1)
    bore = {"bore": "lobed", "pads": count, "pad_arc": arc, "preload": pick.uniform(0.3, 0.65)}
    if kind == "offset":
        return bore | {"pivot_offset": 1.0, "pad_angle": arc / 2, "preload": pick.uniform(0.2, 0.45)}
    if kind == "lemon":
        return bore
    bore["load_direction"] = pick.choice(["on-pad", "between-pads"])
    bore["pivot_offset"] = pick.choice([0.5, 0.5, 0.55, 0.6])
    return bore | ({"bore": "tilting-pad", "preload": pick.uniform(0.15, 0.55)} if kind == "pads" else {})


if __name__ == "__main__":
    for ratio in run(*map(int, sys.argv[1:])):
        print(f"{ratio.name}: {ratio.value:.3g} ({ratio.detail})")
