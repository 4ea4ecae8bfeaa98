"""A journal bearing with half-Sommerfeld cavitation, used only to recognise a program that has it.

The film is full, so the Reynolds equation is linear: a sine series along the length, and finite volumes round
each land. Negative pressures are then dropped. Lengths are in clearances, and time in radians of spin.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import brentq

_CELLS, _STATIONS = 360, 32  # round a land, and along half of the length
_ORDERS = np.arange(1, 40, 2)
_STEP = 1e-4  # of the differences that give the coefficients
_MOST_ECCENTRIC = 0.99


class HalfSommerfeldBearing:
    """With no grooves the film is periodic, unless it is `fed`: held at ambient where it is thickest."""

    def __init__(self, inputs: Mapping[str, Any], *, fed: bool = False):
        self._inputs, self._grooves = inputs, inputs["grooves"]
        self._periodic = not (fed or self._grooves or inputs["infinitely_long"])
        radius, length = inputs["radius"], inputs["length"]
        self._pressure = inputs["viscosity"] * inputs["speed"] * (radius / inputs["radial_clearance"]) ** 2
        self._force = self._pressure * radius * length
        self._leaks, self._shapes = np.zeros(1), np.ones((1, 1))
        if not inputs["infinitely_long"]:
            waves, stations = math.pi * _ORDERS, (np.arange(_STATIONS) + 0.5) / (2 * _STATIONS)
            self._leaks = (waves * radius / length) ** 2
            self._shapes = 4 / waves[:, None] * np.sin(np.outer(waves, stations))

    def statics(self) -> dict[str, float]:
        eccentricity, attitude = self._position
        force, peak = self._film(_centre(eccentricity, attitude), attitude)
        return {
            "eccentricity_ratio": eccentricity,
            "attitude_angle": attitude,
            "min_film_thickness": self._inputs["radial_clearance"] * (1 - eccentricity),
            "load": force[1] * self._force,
            "sommerfeld": 1 / (math.pi * force[1]),
            "max_pressure": peak * self._pressure,
            "pressure_ratio": force[1] / (2 * peak),
        }

    def coefficients(self) -> dict[str, float]:
        state, attitude, found = _centre(*self._position), self._position[1], {}
        for index, move in enumerate(_STEP * np.eye(4)):
            slope = (self._film(state - move, attitude)[0] - self._film(state + move, attitude)[0]) / (
                2 * _STEP
            )
            scale = (
                self._force / self._inputs["radial_clearance"] / (self._inputs["speed"] if index > 1 else 1)
            )
            for axis, value in zip("xy", slope * scale, strict=True):
                found["kc"[index // 2] + axis + "xy"[index % 2]] = float(value)
        return found

    @functools.cached_property
    def _position(self) -> tuple[float, float]:
        """The eccentricity ratio and attitude angle at which the film's force is along +y."""

        def force(eccentricity: float, attitude: float) -> Any:
            return self._film(_centre(eccentricity, attitude), attitude)[0]

        def attitude(eccentricity: float) -> float:
            if not self._grooves:  # the film turns with the journal
                return math.atan2(*force(eccentricity, 0.0))
            return float(brentq(lambda angle: force(eccentricity, angle)[0], 0.0, 0.6 * math.pi, xtol=1e-6))

        eccentricity = self._inputs.get("eccentricity_ratio") or brentq(
            lambda ratio: math.log(force(ratio, attitude(ratio))[1] * self._force / self._inputs["load"]),
            1e-4,
            _MOST_ECCENTRIC,
            xtol=1e-6,
        )
        return eccentricity, attitude(eccentricity)

    def _film(self, state: Any, attitude: float) -> tuple[Any, float]:
        """The force on the journal, and the peak pressure. `state` is x, y and their rates."""
        starts, arc = [attitude + math.pi / 2], 2 * math.pi
        if self._grooves:
            pitch, groove = 2 * math.pi / self._grooves, self._inputs.get("groove_arc", 0.0)
            first = self._inputs.get("groove_angle", pitch / 2) - math.pi / 2 + groove / 2
            starts, arc = [first + pitch * index for index in range(self._grooves)], pitch - groove
        force, peak = np.zeros(2), 0.0
        for start in starts:
            angles = start + arc * np.arange(_CELLS) / _CELLS
            pressure = np.maximum(self._land(state, angles, arc / _CELLS).T @ self._shapes, 0)
            force -= np.array([np.cos(angles), np.sin(angles)]) @ pressure.mean(axis=1) * arc / _CELLS
            peak = max(peak, pressure.max())
        return force, peak

    def _land(self, state: Any, angles: Any, step: float) -> Any:
        """Each order's pressure, from (h³ p')' - leak h³ p = 6 h' + 12 dh/dt. The first node is an edge."""
        x, y, x_rate, y_rate = state
        cos, sin = np.cos(angles), np.sin(angles)
        ahead = (1 - x * np.cos(angles + step / 2) - y * np.sin(angles + step / 2)) ** 3 / step**2
        source = 6 * (x * sin - y * cos) - 12 * (x_rate * cos + y_rate * sin)
        diagonal = -ahead - np.roll(ahead, 1) - self._leaks[:, None] * (1 - x * cos - y * sin) ** 3
        # All orders are one band; the second column is the response to a unit pressure at the edges.
        orders, links, edges = len(self._leaks), np.append(ahead[1:-1], 0), np.zeros(_CELLS - 1)
        edges[[0, -1]] = -ahead[[0, -1]]
        band = [np.roll(np.tile(links, orders), 1), diagonal[:, 1:].ravel(), np.tile(links, orders)]
        sides = np.tile(np.column_stack([source[1:], edges]), (orders, 1))
        own, unit = solve_banded((1, 1), band, sides).T.reshape(2, orders, -1)
        edge = np.zeros(orders)
        if self._periodic:  # the first node's own balance
            edge = (source[0] + own @ edges) / (diagonal[:, 0] - unit @ edges)
        return np.column_stack([edge, own + edge[:, None] * unit])


def _centre(eccentricity: float, attitude: float) -> Any:
    return np.array([eccentricity * math.sin(attitude), -eccentricity * math.cos(attitude), 0.0, 0.0])
