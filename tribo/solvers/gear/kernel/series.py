"""Taylor series of the motion, tabulated once over a mesh period.

Between two changes of contact the equation is linear, and its coefficients repeat every mesh period. So
the period is cut into equal steps, and on each the motion is ``a*first + b*second + forced``: three
polynomials in the fraction s of the step, one set for contact and one for the gap. `first` starts with
unit value, `second` with unit slope and `forced` from rest. The unknown is y = u - side, with side +1 on
the driving flank, -1 on the back flank and 0 in the gap, so both flanks share one set.
"""

from __future__ import annotations

import math

import numpy as np

from tribo.solvers.gear.kernel.compiled import entry
from tribo.solvers.gear.mesh import DAMPING, FREQUENCY, GAP_DAMPING, HARMONICS, PRELOAD

TERMS = 18
# Columns after a polynomial's coefficients: its value and slope at s = 1, and a bound on its curvature.
END, END_SLOPE, CURVATURE = TERMS, TERMS + 1, TERMS + 2
# Rows of a step: three for contact, three for the gap, then the stiffness and the load.
CONTACT, GAP, STIFFNESS, LOAD = 0, 3, 6, 7


@entry
def tabulate(row: np.ndarray) -> np.ndarray:
    """The table, indexed by step, polynomial and column, for one row of parameters.

    A step spans at most a radian of the fastest motion, which leaves the last term near rounding error.
    """
    damping, frequency = row[DAMPING], row[FREQUENCY]
    stiffest, highest = 1.0, 1
    for n in range((len(row) - HARMONICS) // 4):
        at = HARMONICS + 4 * n
        stiffest += abs(row[at]) + abs(row[at + 1])
        if row[at] != 0 or row[at + 1] != 0 or row[at + 2] != 0 or row[at + 3] != 0:
            highest = n + 1
    steps = int(2 * math.pi * ((math.sqrt(stiffest) + 2 * damping) / frequency + 1.5 * highest)) + 1
    turn = 2 * math.pi / steps
    h = turn / frequency
    table = np.zeros((steps, 8, TERMS + 3))
    for step in range(steps):
        table[step, STIFFNESS, 0] = 1.0
        table[step, LOAD, 0] = row[PRELOAD]
        for n in range(highest):
            at, angle = HARMONICS + 4 * n, (n + 1) * turn
            if row[at] == 0 and row[at + 1] == 0 and row[at + 2] == 0 and row[at + 3] == 0:
                continue
            cosine, sine = math.cos(angle * step), math.sin(angle * step)
            for k in range(TERMS):
                table[step, STIFFNESS, k] += row[at] * cosine + row[at + 1] * sine
                table[step, LOAD, k] += row[at + 2] * cosine + row[at + 3] * sine
                cosine, sine = -sine * angle / (k + 1), cosine * angle / (k + 1)
        for base in (CONTACT, GAP):
            table[step, base, 0] = 1.0
            table[step, base + 1, 1] = 1.0
        for k in range(TERMS - 2):
            weight = h * h / ((k + 1) * (k + 2))
            for line in range(6):
                force = table[step, LOAD, k] if line % 3 == 2 else 0.0
                if line < GAP:
                    for j in range(k + 1):
                        force -= table[step, STIFFNESS, j] * table[step, line, k - j]
                drag = 2 * (damping if line < GAP else row[GAP_DAMPING]) * h / (k + 2)
                table[step, line, k + 2] = weight * force - drag * table[step, line, k + 1]
        for line in range(LOAD):
            value = slope = curvature = 0.0
            for k in range(TERMS - 1, -1, -1):
                term = table[step, line, k]
                value += term
                slope += k * term
                curvature += k * (k - 1) * abs(term)
            table[step, line, END] = value
            table[step, line, END_SLOPE] = slope
            table[step, line, CURVATURE] = curvature
    return table
