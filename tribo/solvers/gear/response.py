"""The motion that is left after the transients, for one point or for many on all cores."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numba
import numpy as np

from tribo.solvers.gear.kernel.screening import settle_and_search
from tribo.solvers.gear.kernel.settling import RESULT, settle_rows
from tribo.solvers.gear.mesh import GearMesh, MotionExtremes, motion_type
from tribo.solvers.gear.trajectory import State

REGIMES = ("periodic", "chaotic", "undamped", "unsettled", "unbounded")
_CHUNK = 64  # A thread takes so few points at a time that uneven work is shared, and Ctrl-C acts soon.


@dataclass(frozen=True)
class SettlingEffort:
    """A motion that does not repeat is watched for `watch` mesh periods or more, up to `most_steps`."""

    watch: int
    most_steps: int


THOROUGH = SettlingEffort(watch=16_384, most_steps=24_000_000)
SURVEY = SettlingEffort(watch=2_048, most_steps=2_000_000)


@dataclass(frozen=True)
class GearResponse(MotionExtremes):
    """A settled motion. The extremes and the Lyapunov exponent are NaN if it is unsettled or unbounded."""

    regime: str
    period: int
    exponent: float
    state: State
    periods_run: int = 0

    @classmethod
    def of(cls, result: np.ndarray) -> GearResponse:
        regime, period, low, high, peak, exponent, u, v, periods_run = result.tolist()
        return cls(low, high, peak, REGIMES[int(regime)], int(period), exponent, (u, v), int(periods_run))

    @property
    def known(self) -> bool:
        return self.regime not in ("unsettled", "unbounded")

    def row(self) -> tuple[float, ...]:
        """The inverse of `of`."""
        extremes = self.low, self.high, self.peak_load
        return (
            REGIMES.index(self.regime),
            self.period,
            *extremes,
            self.exponent,
            *self.state,
            self.periods_run,
        )


class GearResponses:
    """Many responses, as one array for each field. `regime` indexes `REGIMES`."""

    def __init__(self, rows: np.ndarray) -> None:
        self.rows = rows
        self.regime, self.period = rows[:, :2].T.astype(int)
        self.low, self.high, self.peak_load, self.exponent = rows[:, 2:6].T
        self.motion_type = np.where(np.isnan(self.low), 0, motion_type(self.low, self.high))

    @classmethod
    def of(cls, responses: Sequence[GearResponse]) -> GearResponses:
        return cls(np.reshape([one.row() for one in responses], (-1, len(RESULT))))

    def __iter__(self) -> Iterator[GearResponse]:
        return map(GearResponse.of, self.rows)


def settle(mesh: GearMesh, start: State | None = None, effort: SettlingEffort = THOROUGH) -> GearResponse:
    """The motion reached from `start`, or from rest under the preload. It starts no thread.

    >>> response = settle(GearMesh(damping=0.05, frequency=0.5, preload=0.3, excitation=(0.075,)))
    >>> response.regime, response.motion_type, round(response.amplitude, 6)
    ('periodic', 1, 0.099779)
    """
    rows, results = mesh.row(mesh.rest if start is None else start)[None], np.empty((1, len(RESULT)))
    settle_rows(rows, effort.watch, effort.most_steps, results)
    return GearResponse.of(results[0])


@dataclass(frozen=True)
class WorstMotion(MotionExtremes):
    """The worst motion that other starts reach. If `growth` is positive, a large one grows without bound."""

    growth: float


def settle_and_compare(mesh: GearMesh, start: State) -> tuple[GearResponse, WorstMotion]:
    """`settle`, with a search from 64 other starts. That can find a worse motion, but cannot rule one out."""
    result = np.empty(len(RESULT))
    worst = settle_and_search(mesh.row(start), THOROUGH.watch, THOROUGH.most_steps, float(mesh.reach), result)
    return GearResponse.of(result), WorstMotion(*worst)


def settle_many(
    rows: np.ndarray,
    effort: SettlingEffort = SURVEY,
    *,
    threads: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> GearResponses:
    """The response for each of `GearMesh.rows`, on all cores or ``NUMBA_NUM_THREADS``.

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
    return GearResponses(results)
