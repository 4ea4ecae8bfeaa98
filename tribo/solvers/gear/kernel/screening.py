"""Look from many starts for a motion that is worse than the one that was found.

Nearly every start ends in that same motion, and to follow each exactly would cost far more than the solve.
So all are first marched side by side by the leapfrog rule, which has no branches and so runs on the
processor's vector units, in single precision. Only those that end with a greater tooth force are then
settled exactly.
"""

from __future__ import annotations

import math

import numpy as np

from tribo.solvers.gear.kernel.compiled import entry, inner, vectorised
from tribo.solvers.gear.kernel.integrator import HIGH, LOW, PEAK_LOAD, STATE_SIZE
from tribo.solvers.gear.kernel.polynomial import evaluate
from tribo.solvers.gear.kernel.series import LOAD, STIFFNESS, TERMS, tabulate
from tribo.solvers.gear.kernel.settling import NEUTRAL, PERIODIC, contact_exponent, settle_into, settle_row
from tribo.solvers.gear.mesh import DAMPING, FREQUENCY, GAP_DAMPING, PRELOAD, START_U, START_V

SIDE = 8  # the starts are a square grid
STARTS = SIDE * SIDE
WORSE = 1.05  # A motion counts as worse if its tooth force is this many times as great.
# Rows of the leapfrog's state: u, u', and the greatest tooth force in this round and in the last.
_U, _V, _PEAK, _LAST_PEAK = range(4)
_LEAP = 0.17  # The longest leapfrog step, in radians, keeps the natural frequency within 0.2 %.
_LEAST_LEAPS = 3  # A step of the table spans up to 2/3 radian of the highest harmonic, and needs these.
_ROUND = 1.5  # a round lasts this many times 1 / zeta
_ROUNDS = 32
_MOST_LEAPS = 20_000  # in a round
_STEADY = 0.01  # A start has settled when its greatest force changes by less than this in a round.
_SUSPECT = 1.025  # halfway to WORSE, which leaves room for the leapfrog's error
_MOST_TRIES = 6
_WATCH, _MOST_STEPS = 256, 50_000


@vectorised
def _leap(state: np.ndarray, waves: np.ndarray, rule: np.ndarray, periods: int) -> None:
    """March every start through whole periods, with u' half a step behind u.

    `waves` holds the stiffness and the load at each step. `rule` holds the factors on the old velocity and on
    the net force, in contact and then in the gap, and last the step's length.
    """
    keep, push, free_keep, free_push, step = rule[0], rule[1], rule[2], rule[3], rule[4]
    one, zero = np.float32(1), np.float32(0)
    for _ in range(periods):
        for at in range(len(waves)):
            stiffness, load = waves[at, 0], waves[at, 1]
            for i in range(STARTS):
                u, v = state[_U * STARTS + i], state[_V * STARTS + i]
                overlap = u - min(max(u, -one), one)
                force = stiffness * overlap
                kept = (keep if overlap != zero else free_keep) * v
                v = kept + (push if overlap != zero else free_push) * (load - force)
                state[_U * STARTS + i], state[_V * STARTS + i] = u + step * v, v
                state[_PEAK * STARTS + i] = max(state[_PEAK * STARTS + i], abs(force))


@inner
def _screen(
    row: np.ndarray, table: np.ndarray, reach: float, state: np.ndarray, waves: np.ndarray, rule: np.ndarray
) -> None:
    """March in rounds until no start's greatest force changes. The state is left at the start of a period."""
    leaps = len(waves) // len(table)
    for at in range(len(waves)):
        step, s = at // leaps, at % leaps / leaps
        waves[at, 0], waves[at, 1] = evaluate(table[step, STIFFNESS], s)[0], evaluate(table[step, LOAD], s)[0]
    rest = row[PRELOAD] + math.copysign(1.0, row[PRELOAD])
    for i in range(STARTS):
        state[_U * STARTS + i] = rest + reach * (2 * (i % SIDE) / (SIDE - 1) - 1)
        state[_V * STARTS + i] = reach * (2 * (i // SIDE) / (SIDE - 1) - 1)
    duration = 2 * math.pi / row[FREQUENCY]
    h = duration / len(waves)
    contact, gap = row[DAMPING] * h, row[GAP_DAMPING] * h
    rule[0], rule[1] = (1 - contact) / (1 + contact), h / (1 + contact)
    rule[2], rule[3], rule[4] = (1 - gap) / (1 + gap), h / (1 + gap), h
    periods = 1 + int(min(_ROUND / (row[DAMPING] * duration), _MOST_LEAPS / len(waves)))
    for _ in range(_ROUNDS):
        for i in range(STARTS):
            state[_LAST_PEAK * STARTS + i], state[_PEAK * STARTS + i] = state[_PEAK * STARTS + i], 0.0
        _leap(state, waves, rule, periods)
        settled = True
        for i in range(STARTS):
            peak = state[_PEAK * STARTS + i]
            settled = settled and abs(peak - state[_LAST_PEAK * STARTS + i]) < _STEADY * peak
        if settled:
            break
    for i in range(STARTS):
        u = state[_U * STARTS + i]
        state[_V * STARTS + i] += h / 2 * (waves[0, 1] - waves[0, 0] * (u - min(max(u, -1.0), 1.0)))


@entry
def settle_and_search(
    row: np.ndarray, watch: int, most_steps: int, reach: float, result: np.ndarray
) -> tuple[float, float, float, float]:
    """Fill `result` as `settle_rows` does, and search within `reach` of rest, unless unstable or undamped.

    Returns the least u, greatest u and greatest force of the worst periodic motion found, or of the result
    if none is worse; and then `contact_exponent`.
    """
    table, states, work = tabulate(row), np.zeros((2, STATE_SIZE)), np.zeros((3, TERMS))
    settle_into(row, table, watch, most_steps, states, work, result)
    growth, low, high, peak_load = contact_exponent(table, row[FREQUENCY]), result[2], result[3], result[4]
    if growth > NEUTRAL or row[DAMPING] == 0 or not peak_load > 0:
        return low, high, peak_load, growth
    leaps = max(_LEAST_LEAPS, 1 + int(2 * math.pi / (row[FREQUENCY] * len(table) * _LEAP)))
    state, waves = np.zeros(4 * STARTS, np.float32), np.zeros((leaps * len(table), 2), np.float32)
    _screen(row, table, reach, state, waves, np.zeros(5, np.float32))
    trial = row.copy()
    for _ in range(_MOST_TRIES):
        worst = 0
        for i in range(STARTS):
            if state[_PEAK * STARTS + i] > state[_PEAK * STARTS + worst]:
                worst = i
        u, v, peak = state[_U * STARTS + worst], state[_V * STARTS + worst], state[_PEAK * STARTS + worst]
        if not peak > _SUSPECT * peak_load:
            break
        trial[START_U], trial[START_V] = u, v
        regime = settle_row(trial, table, _WATCH, _MOST_STEPS, states, work)[0]
        if regime == PERIODIC and states[0, PEAK_LOAD] > peak_load:
            peak_load, low, high = states[0, PEAK_LOAD], states[0, LOW], states[0, HIGH]
        for i in range(STARTS):  # those that ended in the same place need no trial of their own
            if abs(state[_U * STARTS + i] - u) + abs(state[_V * STARTS + i] - v) <= _STEADY * peak:
                state[_PEAK * STARTS + i] = 0.0
    return low, high, peak_load, growth
