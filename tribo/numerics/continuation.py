"""Pseudo-arc-length continuation: follow a curve F(x) = 0, of n equations in n + 1 unknowns, round its folds.

Lengths and angles are Euclidean, so scale the unknowns to change by about one. No unknown is special: a
fold in one of them is where that component of the tangent changes sign.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from tribo.errors import ConvergenceError

Detail = TypeVar("Detail")
#: Maps x to F, its n by n + 1 Jacobian, and anything else that the caller wants to keep of that evaluation.
System = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray, Detail]]

_CONVERGED = 1e-10
_TURN = 0.15  # the angle between neighbouring tangents that the step size aims to stay under


@dataclass(frozen=True)
class CurvePoint(Generic[Detail]):
    position: np.ndarray
    tangent: np.ndarray
    detail: Detail


def correct(
    system: System[Detail], guess: np.ndarray, direction: np.ndarray, reach: float = 1.0
) -> CurvePoint[Detail] | None:
    """The point of the curve in the plane through `guess` normal to `direction`, by Newton's method.

    Its tangent points along `direction`. None if there is no such point within `reach`.
    """
    position = np.array(guess, dtype=float)
    sides = np.zeros((len(position), 2))
    sides[-1, 1] = 1.0
    for _ in range(10):
        sides[:-1, 0], jacobian, detail = system(position)
        try:
            change, tangent = np.linalg.solve(np.vstack([jacobian, direction]), sides).T
        except np.linalg.LinAlgError:
            return None
        if change @ change <= _CONVERGED**2:
            return CurvePoint(position, tangent / np.linalg.norm(tangent), detail)
        position = position - change
        if not np.linalg.norm(position - guess) <= reach:
            return None
    return None


def follow(
    system: System[Detail], start: CurvePoint[Detail], longest: float, shortest: float = 1e-8
) -> Iterator[CurvePoint[Detail]]:
    """The points after `start`, until the caller stops. Raises `ConvergenceError` if the curve is lost.

    >>> circle = lambda x: (np.array([x @ x - 1]), 2 * x[None], None)
    >>> start = correct(circle, np.array([1.1, 0.0]), np.array([0.0, 1.0]))
    >>> next(p for p in follow(circle, start, 0.1) if p.position[0] < -0.99).tangent.round().tolist()
    [-0.0, -1.0]
    """
    point, step = start, longest / 8
    while step >= shortest:
        corner = step < 100 * shortest  # a bend that no step resolves is stepped round
        guess = point.position + step * point.tangent
        ahead = correct(system, guess, point.tangent, step * (10 if corner else 2 * _TURN))
        turn = np.inf if ahead is None else np.linalg.norm(ahead.tangent - point.tangent)
        if ahead is None or (turn > 2 * _TURN and not corner):
            step /= 3
            continue
        yield ahead
        point, step = ahead, min(longest, step * (2.0 if corner else min(2.0, _TURN / (float(turn) + 1e-9))))
    raise ConvergenceError("the curve could not be followed further, even with the shortest step")


def locate(
    system: System[Detail],
    first: CurvePoint[Detail],
    second: CurvePoint[Detail],
    test: Callable[[CurvePoint[Detail]], float],
) -> CurvePoint[Detail]:
    """The point between two neighbours at which `test`, whose sign differs at the two, is zero.

    False position, with the Illinois rule against a stuck end. Where the curve is singular at the zero, as
    at a branch point, this is the nearest point that could be found.
    """
    direction = second.position - first.position
    direction = direction / np.linalg.norm(direction)
    at_first, at_second = test(first), test(second)
    for _ in range(40):
        chord = second.position - first.position
        length = float(np.linalg.norm(chord))
        if length < 1e-9 or at_second == 0:
            break
        guess = first.position + chord * at_first / (at_first - at_second)
        between = correct(system, guess, direction, length)
        if between is None:
            break
        value = test(between)
        first, at_first = (second, at_second) if value * at_second < 0 else (first, at_first / 2)
        second, at_second = between, value
    return min(first, second, key=lambda point: abs(test(point)))
