"""The pressure and the temperature, solved together. In SI, with nothing from tribo."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import astuple

import numpy as np
from across import WEIGHT, eddies, oil_of
from bearing import Bearing
from heat import Heated, Network
from lands import TURN, Design, Film, Oil
from sheet import Array
from strips import lands_and_grooves

POLE = (459.67 - 95) / 1.8
Settled = tuple[list[Film], Heated]


def law(design: Design) -> Callable[[Array], Array]:
    """Through the oil's two points: Vogel's law with its pole at -95 °F, or an exponential."""

    def scale(kelvin: Array) -> Array:
        return kelvin if design.get("viscosity_law") == "exponential" else 1 / (kelvin - POLE)

    cold, hot = (scale(design[f"{end}_temperature"]) for end in ("cold", "hot"))
    ratio = design["hot_viscosity"] / design["cold_viscosity"]
    return lambda kelvin: design["cold_viscosity"] * ratio ** ((scale(kelvin) - cold) / (hot - cold))


def land_turn(bearing: Bearing) -> Array:
    """The angles of one land's nodes."""
    land = bearing.lands[0]
    return (
        land.turn[land.inside : (len(land.turn) - 1) // len(bearing.pivots) + 1]
        if bearing.ring
        else land.turn
    )


def _round_the_ring(bearing: Bearing, oils: list[Oil]) -> Oil:
    """Over a groove's sills, each property is linear between the lands on either side."""
    angles = np.add.outer(TURN * np.arange(len(oils)) / len(oils), land_turn(bearing)).ravel()
    parts = np.concatenate([astuple(oil) for oil in oils], axis=1)
    return Oil(*(np.interp(bearing.lands[0].turn, angles, part, period=TURN) for part in parts))


def settle(bearing: Bearing, rises: Array) -> Settled:
    """Passes between the pressure and the temperature, each blended with the last few by least squares."""
    design, inlet = bearing.design, bearing.design["inlet_temperature"]
    gaps = np.full(rises.shape[:2], bearing.clearance)
    points, changes = [], []
    now = np.append(
        rises, [rises[..., -1].mean(), rises[..., 0].mean()]
    )  # with the journal's and the metal's
    for _ in range(120):
        rises = now[:-2].reshape(rises.shape)
        fluidity = 1 / law(design)(inlet + rises)
        mean = 1 / (fluidity @ WEIGHT)
        eddy = np.array([eddies(design, *part) for part in zip(gaps, mean, strict=True)])
        oils = list(map(oil_of, fluidity, eddy))
        bearing.oils = [_round_the_ring(bearing, oils)] if bearing.ring else oils
        bearing.expand(*inlet + now[-2:])
        films = bearing.balance(1e-6)
        lands, grooves = lands_and_grooves(bearing, films)
        gaps = np.array([land.gap for land in lands])
        conductivity = design.get("oil_conductivity", 0.13) + design["specific_heat"] * mean[..., None] * eddy
        heated = Network(bearing, lands, grooves, fluidity / (1 + eddy), conductivity).solve()
        change = np.append(heated.rises, [heated.journal, heated.metal]) - now
        if np.abs(change).max() < 2e-3:
            return films, heated
        points, changes = [*points[-5:], now], [*changes[-5:], change]
        blend = np.linalg.lstsq(np.diff(changes, axis=0).T, change, rcond=1e-8)[0]
        relaxed = np.array(points) + 0.5 * np.array(changes)
        now = np.clip(relaxed[-1] - blend @ np.diff(relaxed, axis=0), -20, 150)
    raise RuntimeError("the temperature did not settle")
