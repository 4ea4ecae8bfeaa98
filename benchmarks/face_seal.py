"""A survey of seeded pump seals: how many get an answer, and what their roughness costs in time."""

from __future__ import annotations

import statistics
import time
from collections import Counter
from typing import Any

from benchmarks.common import Ratio
from tribo.cases.face_seal.designs import WATER, pump_seals
from tribo.errors import ConvergenceError, InputError
from tribo.solvers.face_seal.model import MODEL

COUNT = 100
SMOOTH = WATER | {"coning": 2e-4, "balance_ratio": 0.6}
"""A floating cone. Of the pump seals made smooth, mostly the slow, wavy ones get an answer."""


def timed(design: dict[str, Any]) -> tuple[float, str]:
    """The CPU time of a solve, and the cause if it gives no answer."""
    start, cause = time.process_time(), ""
    try:
        MODEL.solve(MODEL.build(design))
    except (ConvergenceError, InputError) as error:
        cause = str(error).split(":")[0]
    return time.process_time() - start, cause


def run() -> list[Ratio]:
    designs = pump_seals(COUNT)
    timed(designs[0])
    rough = [timed(design) for design in designs]
    causes = Counter(cause for _, cause in rough if cause)
    median = statistics.median(seconds for seconds, _ in rough)
    plain = statistics.median(timed(SMOOTH)[0] for _ in range(15))
    return [
        Ratio(
            f"Face seal: share of {COUNT} rough pump seals that get an answer",
            1 - causes.total() / COUNT,
            "; ".join(f"{count} x {cause}" for cause, count in causes.items()) or "none is refused",
            at_least=0.95,
        ),
        Ratio(
            "Face seal: median time of a rough seal over a smooth one's",
            median / plain,
            f"{median * 1e3:.0f} ms and {plain * 1e3:.0f} ms of CPU time",
            at_most=20,
        ),
    ]
