"""The film on one land, lobe or pad, or round a whole ring, in SI, with nothing from tribo.

Angles run from the load, with the spin. A place (a, b) is a along the load and b a quarter turn on from it.
A design is a dict of the model's inputs.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from sheet import Array, Links, Pressure, Sheet, middles, to_nodes

Design = dict[str, Any]
Gap = Callable[[Array, Array], Array]  # at each angle and each axial place
TURN = 2 * math.pi


def direction(angle: Array | float) -> Array:
    return np.array([np.cos(angle), np.sin(angle)])


def crowded(cells: int, strength: float = 0.7) -> Array:
    """From 0 to 1, with the nodes crowded towards both ends."""
    even = np.linspace(0, 1, cells + 1)
    return even - strength * np.sin(TURN * even) / TURN


def turbulence(design: Design, gap: Array, viscosity: Array) -> tuple[Array, ...]:
    """Ng and Pan's factors on the resistance round and along the bearing, and on the sliding's shear."""
    if design.get("turbulence") != "ng-pan":
        return (np.ones_like(gap),) * 3
    reynolds = design["density"] * design["speed"] * design["radius"] * gap / viscosity[:, None]
    ramp = np.clip(reynolds / design.get("transition_reynolds", 500.0) - 1, 0, 1)
    terms = ((0.0136 / 12, 0.9), (0.0043 / 12, 0.96), (0.0012, 0.94))
    return tuple(1 + ramp * factor * reynolds**power for factor, power in terms)


@dataclass(frozen=True)
class Oil:
    """From f_n, the integral of eta^n / viscosity from the bush (0) to the journal (1), at each angle."""

    viscosity: Array  # 1 / f0
    drag: Array  # 1 - f1 / f0
    mobility: Array  # f2 - f1^2 / f0
    mean: Array  # the viscosity of the local Reynolds number

    @staticmethod
    def even(viscosity: float, count: int) -> Oil:
        return Oil(*(np.full(count, value) for value in (viscosity, 0.5, 1 / (12 * viscosity), viscosity)))


@dataclass(frozen=True)
class Film:
    land: Land
    angle: Array
    gap: Array  # at each node
    oil: Oil
    solved: Pressure

    @property
    def line_load(self) -> Array:
        """The pressure's integral along the bearing, at each angle."""
        return self.land.halves * self.solved.pressure @ self.land.sheet.widths

    def force(self, pressure: Array | None = None) -> Array:
        """On the land, of its own pressure or of another."""
        sheet = self.land.sheet
        pressure = self.solved.pressure if pressure is None else pressure
        return self.land.halves * direction(self.angle) @ (pressure @ sheet.widths * sheet.lengths)

    def flows(self) -> tuple[Array, Array, Array]:
        """The flow through each face round the land, its filled share, and the leak at each angle.

        Reynolds' condition makes oil in a ruptured film. That is a debt, which the leak repays first
        where the gap converges again.
        """
        solved, halves, sheet = self.solved, self.land.halves, self.land.sheet
        leak = halves * np.maximum(solved.sideways[:, -1], 0)
        if halves == 1:
            leak += np.maximum(-solved.sideways[:, 0], 0)
        pushed, dragged = (halves * flow.sum(axis=1) for flow in (solved.pushed, solved.dragged))
        if sheet.conserving:
            return pushed + dragged, solved.fill[:-1] @ sheet.widths / sheet.widths.sum(), leak
        leak[[0, -1]] = 0
        gap, debt = self.gap.mean(axis=1), 0.0
        for node, made in enumerate(leak[1:-1] + np.diff(pushed + dragged), 1):
            repaid = min(debt, leak[node]) if gap[node] < gap[node - 1] else 0.0
            leak[node] -= repaid
            debt += made - repaid
        through = pushed[0] + dragged[0] - np.cumsum(leak[:-1])
        return through, np.minimum((through - pushed) / dragged, 1), leak


class Land:
    """Half its length is solved, unless the journal is misaligned. `turn` is from its leading edge."""

    def __init__(self, design: Design, arc: float, cells: int, rows: int) -> None:
        self.design, self.halves = design, 1 if design.get("misalignment") else 2
        self.speed, self.half = design["speed"] * design["radius"], design["length"] / 2
        self.supply = design.get("supply_pressure", 0.0)
        self.long = design.get("infinitely_long", False)
        fed = (self.supply or "supply_flow" in design) and not self.long
        self.seal = self.half - design.get("groove_length", design["length"] * (0.8 if fed else 1)) / 2
        self.conserving = design.get("cavitation") == "mass-conserving"
        self.inside = 0  # in a ring, the cells across each groove
        self._mesh(arc, cells, rows)

    def _mesh(self, arc: float, cells: int, rows: int) -> None:
        self.turn, axial = (
            arc * crowded(cells, 0.7 if self.supply or arc < 4 else 0.2),
            self._axial(rows, bool(self.supply)),
        )
        held = np.full((cells + 1, len(axial)), np.nan)
        held[[0, -1]] = self.supply * (
            np.minimum((self.half - abs(axial)) / self.seal, 1) if self.seal else 1
        )
        self._hold(axial, held)

    def _axial(self, rows: int, grooved: bool) -> Array:
        if self.long:  # neither row is held, so no oil flows between them
            return np.array([0, self.half])
        even = np.linspace(0, 1, rows + 1)
        axial = self.half * (0.25 * even + 0.75 * np.sin(even * math.pi / 2))
        if grooved:  # crowded at the groove's end
            even, end = np.linspace(0, 1, 2 * rows // 3 + 1), self.half - self.seal
            axial = np.append(end * np.sin(even * math.pi / 2), end + self.seal * crowded(rows // 2, 1)[1:])
        return axial if self.halves == 2 else np.append(-axial[:0:-1], axial)

    def _hold(self, axial: Array, held: Array) -> None:
        if not self.long:
            held[:, np.isclose(np.abs(axial), self.half)] = 0
        floor = self.design.get("cavitation_pressure", 0.0)
        self.sheet = Sheet(self.design["radius"] * self.turn, axial, held, self.conserving, floor)
        self.sheared = self.sheet.widths  # the width of each face that is not over a groove

    def links(self, start: float, gap: Gap, oil: Oil) -> Links:
        angle, axial = start + self.turn, self.sheet.axial
        along, across = gap(middles(angle), axial), gap(angle, middles(axial))
        return self.sheet.links(
            self.speed * middles(oil.drag)[:, None] * along,
            middles(oil.mobility)[:, None] * along**3 / turbulence(self.design, along, middles(oil.mean))[0],
            oil.mobility[:, None] * across**3 / turbulence(self.design, across, oil.mean)[1],
        )

    def film(self, start: float, gap: Gap, oil: Oil, velocity: Array | None = None) -> Film:
        angle = start + self.turn
        swelling = 0.0 if velocity is None else -(velocity @ direction(angle))[:, None]
        solved = self.sheet.solve(self.links(start, gap, oil), swelling)
        return Film(self, angle, gap(angle, self.sheet.axial), oil, solved)


class Ring(Land):
    """The whole bore, from the start of its first groove. A groove is a rectangle at one pressure."""

    def _mesh(self, arc: float, cells: int, rows: int) -> None:
        count = self.design.get("pads") or self.design.get("grooves", 0)
        self.turn, self.groove = np.linspace(0, TURN, cells + 1), np.zeros((cells + 1, 1), bool)
        axial = self._axial(rows, bool(count and self.seal))
        if count:
            pitch, inside = TURN / count, 2 * rows // 3
            self.inside = inside
            one = np.append(
                (pitch - arc) * crowded(inside, 1)[:-1], pitch - arc + arc * crowded(cells, 0.9)[:-1]
            )
            self.turn = np.append(np.add.outer(pitch * np.arange(count), one), TURN)
            sector = np.arange(len(self.turn)) % len(one) <= inside
            self.groove = np.outer(sector, np.abs(axial) < self.half - self.seal + 1e-12)
        self.groove = self.groove & np.ones(len(axial), bool)
        self._hold(axial, np.where(self.groove, self.supply, np.nan)[:-1])
        covered = self.groove[1:, 1:] & self.groove[:-1, :-1] & self.groove[1:, :-1] & self.groove[:-1, 1:]
        self.sheared = np.apply_along_axis(to_nodes, 1, ~covered * np.diff(axial))

    def feed(self, level: float) -> None:
        """Above 0, the grooves' pressure in bars; below, the share of them that is empty."""
        self.sheet.held[self.groove[:-1]] = 1e5 * max(level, 0)
        self.sheet.held_lack[self.groove[:-1]] = max(-level, 0)
