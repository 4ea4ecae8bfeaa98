"""An integral and a maximum from values at unevenly spaced nodes, both by parabolas."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray


def simpson_weights(nodes: NDArray[np.float64]) -> NDArray[np.float64]:
    """Simpson's weights on an even number of cells.

    >>> nodes = np.array([0.0, 1.0, 3.0])
    >>> round(float(simpson_weights(nodes) @ nodes**2), 9)
    9.0
    """
    places, weights = nodes.tolist(), [0.0]
    for start, middle, end in zip(places[:-1:2], places[1::2], places[2::2], strict=True):
        sixth, ratio = (end - start) / 6, (end - middle) / (middle - start)
        weights[-1] += sixth * (2 - ratio)
        weights += [sixth * (2 + ratio + 1 / ratio), sixth * (2 - 1 / ratio)]
    return np.array(weights)


def peak(nodes: NDArray[np.float64], values: NDArray[np.float64]) -> float:
    """The top of the parabola through the highest value and its neighbours; at an end, that value.

    >>> round(peak(np.array([0.0, 1.0, 3.0]), np.array([-4.0, -1.0, -1.0])), 9)
    0.0
    """
    top = int(values.argmax())
    if top in (0, len(values) - 1):
        return float(values[top])
    before, after = nodes[top] - nodes[top - 1], nodes[top + 1] - nodes[top]
    rising, falling = (values[top] - values[top - 1]) / before, (values[top + 1] - values[top]) / after
    slope = (rising * after + falling * before) / (before + after)
    return float(values[top] + slope**2 * (before + after) / (4 * (rising - falling)))
