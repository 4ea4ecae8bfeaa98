"""March through mesh periods, stopping at each change of contact.

The tooth force is continuous where contact changes, so the Jacobian is carried through the same polynomials
as the motion. It jumps only where the damping does: a shift du in the place of the change adds
-2 (zeta after - zeta before) du to the velocity.
"""

from __future__ import annotations

import math

import numpy as np

from tribo.solvers.gear.kernel.compiled import entry, inner
from tribo.solvers.gear.kernel.polynomial import LEAST_MOVE, NEVER, evaluate, first_crossing, span_of
from tribo.solvers.gear.kernel.series import CONTACT, CURVATURE, END, END_SLOPE, GAP, STIFFNESS, TERMS

# A state: u, u', the Jacobian by rows, the logarithm of a factor taken out of it, and the extremes so far.
U, V, J11, J12, J21, J22, LOG_SCALE, LOW, HIGH, PEAK_LOAD = range(10)
STATE_SIZE = 10
# A piece is a part of a step with no change of contact. The log keeps its step, where in that it starts, its
# side, and its a and b (see `series`).
PIECE_SIZE = 5


@inner
def restart(state: np.ndarray, u: float, v: float) -> None:
    """Put the state at (u, v), with a unit Jacobian and no extremes yet."""
    state[U], state[V], state[LOG_SCALE] = u, v, 0.0
    state[J11], state[J12], state[J21], state[J22] = 1.0, 0.0, 0.0, 1.0
    state[LOW], state[HIGH], state[PEAK_LOAD] = u, u, 0.0


@inner
def _measure(
    cell: np.ndarray, work: np.ndarray, side: float, s: float, stop: float, state: np.ndarray
) -> None:
    """Widen the state's extremes by those of the piece whose polynomial is ``work[0]``."""
    low, high = span_of(work[0], work[1], s, stop)
    state[LOW], state[HIGH] = min(state[LOW], low + side), max(state[HIGH], high + side)
    if side != 0:
        for k in range(TERMS):
            total = 0.0
            for j in range(k + 1):
                total += cell[STIFFNESS, j] * work[0, k - j]
            work[2, k] = total
        low, high = span_of(work[2], work[1], s, stop)
        state[PEAK_LOAD] = max(state[PEAK_LOAD], max(high, -low))


@inner
def advance(
    table: np.ndarray, frequency: float, state: np.ndarray, measure: bool, work: np.ndarray, log: np.ndarray
) -> int:
    """Move the state on by one mesh period. Returns the number of pieces; `log` keeps those that fit."""
    steps = len(table)
    h = 2 * math.pi / (frequency * steps)
    u, b = state[U], state[V] * h
    side = 1.0 if u > 1 else -1.0 if u < -1 else 0.0
    a = u - side
    a1, b1, a2, b2 = state[J11], state[J21] * h, state[J12], state[J22] * h
    terms, pieces = work[0], 0
    for step in range(steps):
        s, y, stalled = 0.0, a, False
        while True:
            if pieces < len(log):
                log[pieces, 0], log[pieces, 1], log[pieces, 2] = step, s, side
                log[pieces, 3], log[pieces, 4] = a, b
            pieces += 1
            i = GAP if side == 0 else CONTACT
            p, q = table[step, i, END], table[step, i + 1, END]
            dp, dq = table[step, i, END_SLOPE], table[step, i + 1, END_SLOPE]
            end = a * p + b * q + table[step, i + 2, END]
            slope = a * dp + b * dq + table[step, i + 2, END_SLOPE]

            # The piece lies within `sag` of its chord, which clears most steps without a search.
            sag = abs(a) * table[step, i, CURVATURE] + abs(b) * table[step, i + 1, CURVATURE]
            sag = (sag + table[step, i + 2, CURVATURE]) / 8
            low, high = min(y, end) - sag + side, max(y, end) + sag + side
            may_rise, may_fall = side < 1 and high >= 2 * side + 1, side > -1 and low <= 2 * side - 1
            may_peak = False
            if measure:
                stiffest = max(table[step, STIFFNESS, 0], table[step, STIFFNESS, END])
                load = (stiffest + table[step, STIFFNESS, CURVATURE] / 8) * (max(high, -low) - 1)
                may_peak = low < state[LOW] or high > state[HIGH] or load > state[PEAK_LOAD]

            stop, entered = NEVER, side
            if may_rise or may_fall or may_peak:
                for k in range(TERMS):
                    terms[k] = a * table[step, i, k] + b * table[step, i + 1, k] + table[step, i + 2, k]
                if may_rise:
                    stop, entered = first_crossing(terms, side + 1, -1.0, s), side + 1
                if may_fall:
                    fall = first_crossing(terms, side - 1, 1.0, s)
                    if fall < stop:
                        stop, entered = fall, side - 1
                if stalled:  # at rest on a flank, rounding could send each side back to the other for ever
                    stop = max(stop, s + LEAST_MOVE)
                if may_peak:
                    _measure(table[step], work, side, s, min(stop, 1.0), state)
            if not stop <= 1.0:
                a, b = end, slope
                a1, b1 = p * a1 + q * b1, dp * a1 + dq * b1
                a2, b2 = p * a2 + q * b2, dp * a2 + dq * b2
                break

            # Contact changes: find the a and b that carry the same state on in the other set of polynomials.
            y, slope = evaluate(terms, stop)
            p, dp = evaluate(table[step, i], stop)
            q, dq = evaluate(table[step, i + 1], stop)
            a1, b1 = p * a1 + q * b1, dp * a1 + dq * b1
            a2, b2 = p * a2 + q * b2, dp * a2 + dq * b2
            y, i = y + (side - entered), GAP - i
            # The second coefficient of a polynomial that starts with unit slope is -zeta h.
            jump = 2 * (table[step, i + 1, 2] - table[step, GAP - i + 1, 2])
            b1, b2 = b1 + jump * a1, b2 + jump * a2
            side, stalled, s = entered, stop - s < LEAST_MOVE, stop
            p, dp = evaluate(table[step, i], s)
            q, dq = evaluate(table[step, i + 1], s)
            forced, forced_slope = evaluate(table[step, i + 2], s)
            wronskian = p * dq - q * dp
            p, q, dp, dq = dq / wronskian, -q / wronskian, -dp / wronskian, p / wronskian
            a, b = y - forced, slope - forced_slope
            a, b = p * a + q * b, dp * a + dq * b
            a1, b1 = p * a1 + q * b1, dp * a1 + dq * b1
            a2, b2 = p * a2 + q * b2, dp * a2 + dq * b2

        size = abs(a1) + abs(b1) + abs(a2) + abs(b2)
        if not 1e-50 < size < 1e50:
            a1, b1, a2, b2 = a1 / size, b1 / size, a2 / size, b2 / size
            state[LOG_SCALE] += math.log(size)
        if not abs(a) + abs(b) < 1e100:  # stop short of overflow; callers see the size
            break
    state[U], state[V] = a + side, b / h
    state[J11], state[J21], state[J12], state[J22] = a1, b1 / h, a2, b2 / h
    return pieces


@entry
def march(
    table: np.ndarray,
    frequency: float,
    u: float,
    v: float,
    measure: bool,
    states: np.ndarray,
    log: np.ndarray,
) -> int:
    """From (u, v), fill `states` with the state after each mesh period. Returns the number of pieces."""
    state, work = np.zeros((1, STATE_SIZE))[0], np.zeros((3, TERMS))
    restart(state, u, v)
    pieces = 0
    for period in range(len(states)):
        first = pieces
        pieces += advance(table, frequency, state, measure, work, log[min(first, len(log)) :])
        for piece in range(first, min(pieces, len(log))):
            log[piece, 0] += period * len(table)
        for k in range(STATE_SIZE):
            states[period, k] = state[k]
    return pieces
