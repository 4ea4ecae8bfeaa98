"""Write reference/gear-exact-impacts/table.csv: motions with impacts, exact to 30 digits.

At constant stiffness every piece of the motion is a closed form. The only numerical step is to find where a
piece ends, which is done between its turning points, so that a graze cannot be missed.

    python oracles/gear/exact_impacts.py
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

import mpmath

sys.path.append(str(Path(__file__).parents[1]))
from writing import write_lines

mp = mpmath.mp.clone()
mp.dps = 30
Motion = Callable[..., mpmath.mpf]

# name: zeta, W, f0, harmonics of the load, u(0), u'(0), and the periods after which to record
CASES = {
    "one flank": ("0.048", "0.9", "0.1", ("0.075",), "1.1", "0", (1, 5, 10, 20)),
    "both flanks": ("0.048", "0.7", "0.3", ("0.3",), "3", "1", (1, 5, 10, 20)),
    "graze of the driving flank": ("0.05", "0.8", "0.3", ("0.110635",), "1.5928574", "0.0520635", (20,)),
    "graze of the back flank": ("0.02", "1.3", "0.2", ("0.05",), "1.2", "0.997051", (20,)),
    "no damping": ("0", "1.1", "0.3", ("0.1",), "1.5", "0.4", (20,)),
    "no preload": ("0.05", "0.6", "0", ("0.5",), "0", "0", (20,)),
    "reversed load": ("0.03", "0.85", "-0.2", ("0.12",), "0.5", "0", (20,)),
    "three harmonics": ("0.06", "0.45", "0.25", ("0.1", "0.08", "0.04"), "1", "0", (20,)),
    "slow mesh": ("0.1", "0.05", "0.2", ("0.5",), "1.2", "0", (20,)),
    "fast mesh": ("0.01", "10", "0.05", ("20",), "1.05", "0", (20,)),
    "overdamped": ("2", "0.5", "0.1", ("3",), "1.1", "0", (20,)),
}


def piece(
    zeta: mpmath.mpf,
    frequency: mpmath.mpf,
    preload: mpmath.mpf,
    loads: list[mpmath.mpf],
    side: int,
    start: mpmath.mpf,
    u: mpmath.mpf,
    v: mpmath.mpf,
) -> Motion:
    """The motion on one side from (u, v) at `start`, as a function of time and the order of derivative."""
    stiffness = abs(side)
    rates = [1j * n * frequency for n in range(1, len(loads) + 1)]
    terms = [(load / (s * s + 2 * zeta * s + stiffness), s) for load, s in zip(loads, rates, strict=True)]

    def waves(t: mpmath.mpf, order: int) -> mpmath.mpf:
        return sum(mp.re(amplitude * s**order * mp.exp(s * t)) for amplitude, s in terms)

    u, v = u - waves(start, 0), v - waves(start, 1)
    if side:
        first, second = -zeta + mp.sqrt(zeta**2 - 1), -zeta - mp.sqrt(zeta**2 - 1)
        offset = u - side - preload
        weight = (v - second * offset) / (first - second)
        free, drift = [(weight, first), (offset - weight, second)], [side + preload, 0, 0]
    elif zeta:
        terminal = preload / (2 * zeta)
        weight = (terminal - v) / (2 * zeta)
        free, drift = [(weight, -2 * zeta)], [u - weight, terminal, 0]
    else:
        free, drift = [], [u, v, preload / 2]

    def motion(t: mpmath.mpf, order: int = 0) -> mpmath.mpf:
        age = t - start
        smooth = drift[1] + 2 * drift[2] * age if order else drift[0] + age * (drift[1] + age * drift[2])
        return smooth + waves(t, order) + sum(mp.re(a * s**order * mp.exp(s * age)) for a, s in free)

    return motion


def root(function: Motion, left: mpmath.mpf, right: mpmath.mpf) -> mpmath.mpf:
    for _ in range(90):
        middle = (left + right) / 2
        left, right = (middle, right) if function(middle) * function(right) < 0 else (left, middle)
    return right


def monotonic_stretches(
    motion: Motion, start: mpmath.mpf, stop: mpmath.mpf, step: mpmath.mpf
) -> Iterator[tuple]:
    while start < stop:
        end = min(start + step, stop)
        turns = motion(start, 1) * motion(end, 1) < 0
        yield from pairwise([start, root(lambda t: motion(t, 1), start, end), end] if turns else [start, end])
        start = end


def trajectory(
    zeta: mpmath.mpf,
    frequency: mpmath.mpf,
    preload: mpmath.mpf,
    loads: list[mpmath.mpf],
    u: mpmath.mpf,
    v: mpmath.mpf,
    periods: int,
) -> tuple[list[tuple], list]:
    """The pieces, each as (start, motion), and u at every turning point and end."""
    time, stop, step = mp.mpf(0), periods * 2 * mp.pi / frequency, 0.05 / max(1, frequency * len(loads))
    side, pieces, values = (1 if u > 1 else -1 if u < -1 else 0), [], [u]
    while True:
        motion = piece(zeta, frequency, preload, loads, side, time, u, v)
        pieces.append((time, motion))
        for left, right in monotonic_stretches(motion, time, stop, step):
            u = motion(right)
            move = 1 if side < 1 and u > 2 * side + 1 else -1 if side > -1 and u < 2 * side - 1 else 0
            if move:
                u = 2 * side + move
                time = root(lambda t, motion=motion, level=u: motion(t) - level, left, right)
                v, side = motion(time, 1), side + move
                break
            values.append(u)
        else:
            return pieces, values


def main() -> None:
    rows = [
        ["case", "periods", "damping_ratio", "frequency_ratio", "preload", "excitation",
         "excitation_harmonics", "initial_displacement", "initial_velocity", "contact_changes",
         "final_displacement", "final_velocity", "min_displacement", "max_displacement"]
    ]  # fmt: skip
    for name, (zeta, frequency, preload, loads, u, v, ends) in CASES.items():
        for periods in ends:
            numbers = [*map(mp.mpf, (zeta, frequency, preload)), [mp.mpf(load) for load in loads]]
            pieces, values = trajectory(*numbers, mp.mpf(u), mp.mpf(v), periods)
            stop, last = periods * 2 * mp.pi / mp.mpf(frequency), pieces[-1][1]
            results = [mp.nstr(x, 13) for x in (last(stop), last(stop, 1), min(values), max(values))]
            given = [zeta, frequency, preload, loads[0], "; ".join(loads[1:]), u, v]
            rows.append([name, periods, *given, len(pieces) - 1, *results])
    path = Path(__file__).parents[2] / "reference" / "gear-exact-impacts" / "table.csv"
    write_lines(path, (",".join(map(str, row)) for row in rows))


if __name__ == "__main__":
    main()
