"""Run until the transients have died, and classify the motion that is left."""

from __future__ import annotations

import math

import numpy as np

from tribo.solvers.gear.kernel.compiled import entry, inner
from tribo.solvers.gear.kernel.integrator import (
    HIGH,
    J11,
    J12,
    J21,
    J22,
    LOG_SCALE,
    LOW,
    PEAK_LOAD,
    STATE_SIZE,
    U,
    V,
    advance,
    restart,
)
from tribo.solvers.gear.kernel.series import CONTACT, END, END_SLOPE, TERMS, tabulate
from tribo.solvers.gear.mesh import DAMPING, FREQUENCY, HARMONICS, PRELOAD, START_U, START_V

PERIODIC, CHAOTIC, UNDAMPED, UNSETTLED, UNBOUNDED = range(5)
# A result: one of the above, the period, the extremes, the exponent, a last state, and the periods run.
RESULT = ("regime", "period", "low", "high", "peak_load", "exponent", "u", "v", "periods_run")

RETURNED = 1e-6  # A state this close to an earlier one, relative to the motion's size, may be periodic.
CAPTURED = 1e-4  # It is periodic if Newton's method finds a stable orbit this close to it.
RUNAWAY = 1e9  # a motion this many times its backlash, load and start is unbounded
NEUTRAL = 1e-9  # a growth of less is rounding error
LONGEST_PERIOD = 1024


@inner
def _log_radius(a: float, b: float, c: float, d: float) -> float:
    """The logarithm of the largest modulus among the eigenvalues of [[a, b], [c, d]]."""
    mean, square = (a + d) / 2, ((a - d) / 2) ** 2 + b * c
    return math.log(abs(mean) + math.sqrt(square) if square >= 0 else math.sqrt(mean * mean - square))


@inner
def _growth(state: np.ndarray) -> float:
    """The logarithm of the Jacobian's spectral radius."""
    return _log_radius(state[J11], state[J12], state[J21], state[J22]) + state[LOG_SCALE]


@entry
def contact_exponent(table: np.ndarray, frequency: float) -> float:
    """The largest Lyapunov exponent of the mesh without backlash, which is Hill's equation."""
    a1, b1, a2, b2, logarithm = 1.0, 0.0, 0.0, 1.0, 0.0
    for step in range(len(table)):
        p, q = table[step, CONTACT, END], table[step, CONTACT + 1, END]
        dp, dq = table[step, CONTACT, END_SLOPE], table[step, CONTACT + 1, END_SLOPE]
        a1, b1 = p * a1 + q * b1, dp * a1 + dq * b1
        a2, b2 = p * a2 + q * b2, dp * a2 + dq * b2
        size = abs(a1) + abs(b1) + abs(a2) + abs(b2)
        if not 1e-50 < size < 1e50:
            a1, b1, a2, b2, logarithm = a1 / size, b1 / size, a2 / size, b2 / size, logarithm + math.log(size)
    return (logarithm + _log_radius(a1, a2, b1, b2)) * frequency / (2 * math.pi)


@inner
def _stretch(state: np.ndarray) -> float:
    """The logarithm of the Jacobian's norm."""
    return math.log(abs(state[J11]) + abs(state[J12]) + abs(state[J21]) + abs(state[J22])) + state[LOG_SCALE]


@inner
def _capture(
    table: np.ndarray, frequency: float, orbit: np.ndarray, period: int, size: float, work: np.ndarray
) -> int:
    """Look for an orbit of this period next to the state in `orbit`, by Newton's method.

    Returns its least period, with `orbit` holding one cycle of it and its extremes; or 0 if there is none.
    """
    u, v, no_log = orbit[U], orbit[V], work[:0]
    moved, found, exact = 0.0, False, 1e-12 * size + 1e-15
    for _ in range(8):
        restart(orbit, u, v)
        for turn in range(1, period + 1):
            advance(table, frequency, orbit, found, work, no_log)
            # A multiplier near -1 brings the motion back after two periods sooner than after one.
            if found and period % turn == 0 and abs(orbit[U] - u) + abs(orbit[V] - v) <= RETURNED * size:
                return turn
        miss_u, miss_v = orbit[U] - u, orbit[V] - v
        if abs(miss_u) + abs(miss_v) <= exact * period:
            found = True
            continue
        scale = math.exp(orbit[LOG_SCALE])
        a, b, c, d = orbit[J11] * scale - 1, orbit[J12] * scale, orbit[J21] * scale, orbit[J22] * scale - 1
        du, dv = (b * miss_v - d * miss_u) / (a * d - b * c), (c * miss_u - a * miss_v) / (a * d - b * c)
        u, v, moved = u + du, v + dv, moved + abs(du) + abs(dv)
        if not moved <= CAPTURED * size:
            break
        found = abs(du) + abs(dv) <= 1e-9 * size
    return 0


@inner
def settle_row(
    row: np.ndarray, table: np.ndarray, watch: int, most_steps: int, states: np.ndarray, work: np.ndarray
) -> tuple[int, int, float, int]:
    """The regime, period, exponent and periods run. ``states[0]`` is left with the state and its extremes."""
    state, orbit = states[0], states[1]
    frequency, damping, no_log = row[FREQUENCY], row[DAMPING], work[:0]
    duration = 2 * math.pi / frequency
    load = abs(row[PRELOAD]) + 1e-8
    for at in range(HARMONICS, len(row), 4):
        load += abs(row[at + 2]) + abs(row[at + 3])
    bound = RUNAWAY * (1 + load + abs(row[START_U]) + abs(row[START_V]))
    limit = max(most_steps // len(table), 256)
    watch = min(watch, limit // 32)

    restart(state, row[START_U], row[START_V])
    mark_u, mark_v, marked, next_try = state[U], state[V], 0, 0
    opened, first_stretch, first_span, measure = watch, 0.0, 0.0, damping == 0
    for count in range(1, limit + 1):
        advance(table, frequency, state, measure, work, no_log)
        u, v = state[U], state[V]
        if not abs(u) + abs(v) < bound:
            return UNBOUNDED, 0, math.nan, count

        # The mark is an earlier state, to which a periodic motion returns. It is renewed ever more rarely.
        size = load + abs(v) + max(abs(u) - 1, 0.0)
        distance = abs(u - mark_u) + abs(v - mark_v)
        returned = count > next_try and distance <= (RETURNED if damping > 0 else 1e-12) * size
        if returned:
            next_try = count + count // 16
            restart(orbit, u, v)
            period = _capture(table, frequency, orbit, count - marked, size, work)
            if period > 0 and _growth(orbit) < NEUTRAL:
                for k in range(STATE_SIZE):
                    state[k] = orbit[k]
                return PERIODIC, period, _growth(orbit) / (period * duration), count
            if period > 0 and distance <= 1e-10 * size:  # Nudge it off this unstable orbit.
                state[U], state[V] = u + 1e-7 * size, v + 1e-7 * size
        if returned or count - marked >= min(2 + count // 4, LONGEST_PERIOD):
            mark_u, mark_v, marked = u, v, count

        # Chaos stretches a disturbance at a steady rate within steady extremes. So compare the two halves of
        # a window of periods, which starts at `opened` and doubles until they agree.
        if count == opened + opened // 2:
            first_stretch, first_span = _stretch(state), state[HIGH] - state[LOW]
        elif count == 2 * opened:
            stretch = _stretch(state)
            steady = state[HIGH] - state[LOW] <= 1.05 * first_span
            if steady and damping == 0:
                return UNDAMPED, 0, stretch / (opened * duration), count
            if damping == 0 and opened > watch:  # still growing, and nothing will stop it
                return UNSETTLED, 0, math.nan, count
            mixing = stretch > 30 and abs(2 * first_stretch - stretch) < 0.2 * stretch
            if measure and steady and mixing and damping * duration * opened > 100:
                return CHAOTIC, 0, stretch / (opened * duration), count
            opened = count
        if count == opened:
            measure = damping == 0 or _stretch(state) > 5  # a slow approach to an orbit needs no extremes
            low, high, peak_load = state[LOW], state[HIGH], state[PEAK_LOAD]
            restart(state, state[U], state[V])
            if damping == 0:  # nothing dies away, so all of the motion counts
                state[LOW], state[HIGH], state[PEAK_LOAD] = low, high, peak_load
    return UNSETTLED, 0, math.nan, limit


@inner
def settle_into(
    row: np.ndarray,
    table: np.ndarray,
    watch: int,
    most_steps: int,
    states: np.ndarray,
    work: np.ndarray,
    result: np.ndarray,
) -> None:
    """Settle, and fill `result`: see `RESULT`."""
    regime, period, exponent, count = settle_row(row, table, watch, most_steps, states, work)
    state, known = states[0], 1.0 if regime < UNSETTLED else math.nan
    result[0], result[1], result[5], result[8] = regime, period, exponent, count
    result[2], result[3], result[4] = known * state[LOW], known * state[HIGH], known * state[PEAK_LOAD]
    result[6], result[7] = state[U], state[V]


@entry
def settle_rows(rows: np.ndarray, watch: int, most_steps: int, results: np.ndarray) -> None:
    """Fill a row of `results` for each row of parameters.

    A motion that does not repeat is given `watch` periods to settle, and is then watched for as many.
    """
    states, work = np.zeros((2, STATE_SIZE)), np.zeros((3, TERMS))
    for point in range(len(rows)):
        row = rows[point]
        settle_into(row, tabulate(row), watch, most_steps, states, work, results[point])
