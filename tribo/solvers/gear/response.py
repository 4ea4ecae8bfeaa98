"""The motion that is left after the transients, for one point or for many on all cores."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numba
import numpy as np

from tribo.solvers.gear.kernel.screening import settle_and_search
from tribo.solvers.gear.kernel.settling import RESULT, settle_rows
from tribo.solvers.gear.mesh import Mesh, motion_type
from tribo.solvers.gear.trajectory import State

REGIMES = ("periodic", "chaotic", "undamped", "unsettled", "unbounded")
_CHUNK = 64  # points to a task: few enough to share uneven work, and to answer an interrupt soon


@dataclass(frozen=True)
class Effort:
    """The least number of mesh periods that a motion with no period is watched, and the limit on steps."""

    watch: int
    most_steps: int


THOROUGH = Effort(watch=16_384, most_steps=24_000_000)
SURVEY = Effort(watch=2_048, most_steps=2_000_000)


@dataclass(frozen=True)
class Response:
    """A settled motion. The extremes and the exponent are NaN if it is unsettled or unbounded."""

    regime: str
    period: int
    low: float
    high: float
    peak_load: float
    exponent: float
    state: State
    periods_run: int = 0

    @classmethod
    def of(cls, result: np.ndarray) -> Response:
        regime, period, low, high, peak_load, exponent, u, v, periods_run = result.tolist()
        return cls(
            REGIMES[int(regime)], int(period), low, high, peak_load, exponent, (u, v), int(periods_run)
        )

    @property
    def known(self) -> bool:
        return self.regime not in ("unsettled", "unbounded")

    @property
    def motion_type(self) -> int:
        """1, 2 or 3; 0 where the motion is not known."""
        return int(motion_type(self.low, self.high)) if self.known else 0

    @property
    def amplitude(self) -> float:
        return (self.high - self.low) / 2


class Results:
    """Many responses, as one array for each field. `regime` indexes `REGIMES`."""

    def __init__(self, rows: np.ndarray) -> None:
        self.rows = rows
        self.regime, self.period = rows[:, :2].T.astype(int)
        self.low, self.high, self.peak_load, self.exponent = rows[:, 2:6].T
        self.motion_type = np.where(np.isnan(self.low), 0, motion_type(self.low, self.high))

    @classmethod
    def of(cls, responses: Sequence[Response]) -> Results:
        rows = [
            (
                REGIMES.index(r.regime),
                r.period,
                r.low,
                r.high,
                r.peak_load,
                r.exponent,
                *r.state,
                r.periods_run,
            )
            for r in responses
        ]
        return cls(np.reshape(rows, (-1, len(RESULT))))

    def __iter__(self) -> Iterator[Response]:
        return map(Response.of, self.rows)


def settle(mesh: Mesh, start: State | None = None, effort: Effort = THOROUGH) -> Response:
    """The motion reached from `start`, or from rest under the preload. It starts no thread.

    >>> response = settle(Mesh(damping=0.05, frequency=0.5, preload=0.3, excitation=(0.075,)))
    >>> response.regime, response.motion_type, round(response.amplitude, 6)
    ('periodic', 1, 0.099779)
    """
    results = np.empty((1, len(RESULT)))
    settle_rows(
        mesh.row(mesh.rest if start is None else start)[None], effort.watch, effort.most_steps, results
    )
    return Response.of(results[0])


class Worst(NamedTuple):
    """The growth rate of the mesh without backlash, and the worst motion that other starts reach."""

    growth: float
    peak_load: float
    low: float
    high: float


def settle_and_compare(mesh: Mesh, start: State) -> tuple[Response, Worst]:
    """`settle`, with a look from 64 other starts. That can find a worse motion, and cannot rule one out."""
    result = np.empty(len(RESULT))
    worst = settle_and_search(mesh.row(start), THOROUGH.watch, THOROUGH.most_steps, float(mesh.reach), result)
    return Response.of(result), Worst(*worst)


def settle_many(
    rows: np.ndarray,
    effort: Effort = SURVEY,
    *,
    threads: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Results:
    """The response for each of `Mesh.rows`, on all cores or ``NUMBA_NUM_THREADS``.

    The threads are plain ones that end before this returns. numba's own pool would stay alive, and under
    OpenMP it kills any process that is forked later.
    """
    results = np.empty((len(rows), len(RESULT)))

    def run(first: int) -> int:
        part = slice(first, first + _CHUNK)
        settle_rows(rows[part], effort.watch, effort.most_steps, results[part])
        return first + len(rows[part])

    firsts = range(0, len(rows), _CHUNK)
    workers = min(threads or numba.config.NUMBA_NUM_THREADS, len(firsts))  # type: ignore[attr-defined]
    pool = ThreadPoolExecutor(workers) if workers > 1 else None
    try:
        for done in pool.map(run, firsts) if pool else map(run, firsts):
            if progress:
                progress(done, len(rows))
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
    return Results(results)
