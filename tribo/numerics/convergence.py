"""Grid convergence: the kind of sequence, its observed order, Richardson extrapolation and the GCI."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from tribo.errors import InputError

Behaviour = Literal["unchanged", "monotonic", "oscillatory", "divergent", "irregular"]

ROUND_OFF = 1e-11
"""Changes below this share of the values are taken for rounding error."""
ORDER_BAND = 0.1
"""A sequence is asymptotic when its observed order is within this share of the formal order."""
_HIGHEST_ORDER = 50.0


@dataclass(frozen=True)
class GridStudy:
    """What three grids say about one value. A figure that the sequence does not support is None.

    `gci` is the published index, relative to the finest value. `uncertainty` is absolute, and more
    cautious: see `study`. `asymptotic` is None when there is no formal order to compare with.
    """

    behaviour: Behaviour
    value: float
    spread: float
    order: float | None = None
    extrapolated: float | None = None
    gci: float | None = None
    uncertainty: float | None = None
    asymptotic: bool | None = None


def study(
    sizes: Sequence[float], values: Sequence[float], formal_order: float | None = None, scale: float = 0.0
) -> GridStudy:
    """Classify the values on the three finest grids (in any order), then estimate the finest one's error.

    With grid 1 the finest, r21 = h2/h1, r32 = h3/h2, e21 = f2 − f1, e32 = f3 − f2 and s = sign(e32/e21),
    the order p solves |e32/e21| = r21^p (r32^p − s) / (r21^p − s) (Celik and others, 2008, known at second
    hand). The published form takes an absolute value that gives a diverging sequence a positive order too;
    here a sequence with no positive root is divergent, and gets no estimate. Then

        extrapolated = f1 − e21 / (r21^p − 1),    GCI = 1.25 |e21 / f1| / (r21^p − 1).

    The uncertainty takes the lesser of p and the formal order (2 if none is given), the larger of the
    errors that e21 and e32 then imply, and a factor of 1.25 in the asymptotic range or 3 outside it. For
    an oscillating sequence it is at least half the spread. `scale` is the size of the terms that make up
    a value which should be zero, so that their rounding error is not read as divergence.

    >>> result = study([1, 2, 4], [0.97050, 0.96854, 0.96178])
    >>> result.behaviour, round(result.order, 5), round(result.extrapolated, 5)
    ('monotonic', 1.78617, 0.9713)
    >>> study([1, 2, 4], [1.03, 1.01, 1.005]).behaviour
    'divergent'
    """
    (h1, f1), (h2, f2), (h3, f3) = _finest_first(sizes, values)[:3]
    log21, log32, e21, e32 = math.log(h2 / h1), math.log(h3 / h2), f2 - f1, f3 - f2
    spread = max(f1, f2, f3) - min(f1, f2, f3)
    if spread <= ROUND_OFF * max(abs(f1), abs(f2), abs(f3), scale):
        return GridStudy("unchanged", f1, spread, extrapolated=f1, gci=0.0, uncertainty=spread)
    sign = 1.0 if e21 and e32 / e21 > 0 else -1.0
    asymptotic = None if formal_order is None else False
    if abs(e32) <= abs(e21) * (log32 / log21 if sign > 0 else 1.0) * (1 + 1e-9):
        return GridStudy("divergent", f1, spread, asymptotic=asymptotic)

    order = _order(abs(e32 / e21), sign, log21, log32) if e21 else None
    if order and formal_order and sign > 0:
        asymptotic = abs(order - formal_order) <= ORDER_BAND * formal_order
    cautious = min(order or math.inf, formal_order or 2.0)
    errors = abs(e21) / math.expm1(cautious * log21), abs(e32) / math.expm1(cautious * log32)
    uncertainty = (1.25 if asymptotic else 3.0) * max(errors[0], errors[1] * math.exp(-cautious * log21))
    behaviour: Behaviour = "monotonic" if sign > 0 else "oscillatory"
    if sign < 0:
        uncertainty = max(uncertainty, spread / 2)
    if order is None:  # the two finest agree, which may be chance
        return GridStudy(behaviour, f1, spread, uncertainty=uncertainty, asymptotic=asymptotic)
    error = e21 / math.expm1(order * log21)
    gci = 1.25 * abs(error / f1) if f1 else None
    return GridStudy(behaviour, f1, spread, order, f1 - error, gci, uncertainty, asymptotic)


def observed_orders(sizes: Sequence[float], errors: Sequence[float]) -> list[float]:
    """The order between each grid and the next, from errors against a known solution.

    >>> observed_orders([0.4, 0.2, 0.1], [16.0, 4.0, 1.0])
    [2.0, 2.0]
    """
    pairs = pairwise(zip(sizes, errors, strict=True))
    return [
        math.log(abs(first / second)) / math.log(coarse / fine) for (coarse, first), (fine, second) in pairs
    ]


def cell_size(cells: float, dimensions: int) -> float:
    """A grid's relative spacing, from its count of cells.

    >>> cell_size(400, 2)
    0.05
    """
    return cells ** (-1 / dimensions)


def check_sizes(sizes: Sequence[float]) -> None:
    """Refuse grids that cannot give an order."""
    if len(sizes) < 3:
        raise InputError(f"an observed order needs three grids, not {len(sizes)}")
    if not all(0 < size < 1e150 for size in sizes):
        raise InputError("each grid's size must be a finite number above zero")
    if not all(1.001 <= coarse / fine <= 1000 for fine, coarse in pairwise(sorted(sizes))):
        raise InputError("each grid must be from 1.001 to 1000 times as coarse as the next finer one")


def _finest_first(sizes: Sequence[float], values: Sequence[float]) -> list[tuple[float, float]]:
    check_sizes(sizes)
    if len(sizes) != len(values) or not all(abs(value) < 1e150 for value in values):
        raise InputError("each grid needs one finite value")
    return sorted(zip(map(float, sizes), map(float, values), strict=True))


def _order(ratio: float, sign: float, log21: float, log32: float) -> float | None:
    """Bisect for p; the ratio of changes rises with it. None if it is past any scheme's order."""

    def predicted(order: float) -> float:
        return (math.expm1(order * log32) + (1 - sign)) / ((1 - sign) - sign * math.expm1(-order * log21))

    low, high = 0.0, _HIGHEST_ORDER
    if predicted(high) < ratio:
        return None
    for _ in range(80):
        middle = (low + high) / 2
        low, high = (middle, high) if predicted(middle) < ratio else (low, middle)
    return high
