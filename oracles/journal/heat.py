"""The energy equation of the journal model, in SI, with nothing from tribo.

Across the film the temperature is one polynomial, in Galerkin's form; round the bearing it is Fromm's
scheme. The bush is finite volumes in polar coordinates, its grooves' arcs included. Unknowns are rises above
the inlet.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from across import ETA, SLOPE, UP_TO, WEIGHT, shares
from bearing import Bearing
from lands import TURN
from scipy import sparse
from scipy.sparse.linalg import splu
from sheet import Array, middles, to_nodes
from strips import Groove, Strip

RINGS, IN_GROOVE = 8, 8


@dataclass(frozen=True)
class Heated:
    rises: Array  # by land, angle and point across
    drained: float  # all the oil that leaves
    lost: float
    metal: float  # the mean rise of the bush or the pads; if they are adiabatic, of their surface
    journal: float  # the mean rise of its surface


class Network:
    """The heat balance of every unknown. `fluidity` and `conductivity` have the eddies' share in them."""

    def __init__(
        self,
        bearing: Bearing,
        lands: list[Strip],
        grooves: list[Groove],
        fluidity: Array,
        conductivity: Array,
    ) -> None:
        design = self.design = bearing.design
        self.bearing, self.capacity = bearing, design["density"] * design["specific_heat"]
        self.size, self.parts, self.drained = 0, [], sum(land.leak.sum() for land in lands)
        self.film, self.grooves = self._new(*fluidity.shape), self._new(len(lands))
        self.made = [(self.grooves, np.array([groove.heat for groove in grooves]))]
        self.cooled: list[tuple[Array, Array]] = []
        self.lengths = np.array([to_nodes(np.diff(land.angle)) for land in lands])
        self.walls: list[tuple[Array, Array]] = []  # the nodes of each piece of metal, and their volumes
        passing = list(map(self._land, self.film, lands, fluidity, conductivity))
        self._grooves(passing, [groove.leak for groove in grooves])
        if not design.get("adiabatic"):
            self._shaft()
            self._metal(lands)

    def solve(self) -> Heated:
        design, source = self.design, np.zeros(self.size)
        ambient = design.get("ambient_temperature", design["inlet_temperature"]) - design["inlet_temperature"]
        for nodes, heat in self.made:
            source[nodes] += heat
        for nodes, conductance in self.cooled:
            self._add(nodes, nodes, conductance)
            source[nodes] += conductance * ambient
        row, column, value = (np.concatenate(part) for part in zip(*self.parts, strict=True))
        matrix = sparse.csc_array((value, (row, column)))
        rises = splu(matrix, "MMD_AT_PLUS_A", 0.001, options={"SymmetricMode": True}).solve(source)
        lost = sum(np.sum(conductance * (rises[nodes] - ambient)) for nodes, conductance in self.cooled)
        bore, journal = (np.average(rises[self.film[..., side]], weights=self.lengths) for side in (0, -1))
        metal = np.mean([np.average(rises[nodes], weights=volume) for nodes, volume in self.walls] or bore)
        return Heated(rises[self.film], float(self.drained), float(lost), float(metal), float(journal))

    def _new(self, *shape: int) -> Array:
        self.size += math.prod(shape)
        return np.arange(self.size - math.prod(shape), self.size).reshape(shape)

    def _add(self, row: Array, column: Array, value: Array | float) -> None:
        self.parts.append([part.ravel() for part in np.broadcast_arrays(row, column, value)])

    def _join(self, first: Array, second: Array, conductance: Array | float) -> None:
        for one, other in ((first, second), (second, first)):
            self._add(one, one, conductance)
            self._add(one, other, -conductance)

    def _land(self, node: Array, land: Strip, fluidity: Array, conductivity: Array) -> Array:
        """Adds a land, and returns the flow at each of its faces and points across."""
        off_centre = ETA - (1 - land.drag)[:, None]
        sliding, bulging = (shares(part @ UP_TO.T) for part in (fluidity, fluidity * off_centre))
        passing = (land.through - land.pushed)[:, None] * middles(sliding) + land.pushed[:, None] * middles(
            bulging
        )
        self._convect(node, self.capacity * passing, land.angle)

        surplus = (
            -np.diff(passing, axis=0, prepend=passing[:1], append=passing[-1:]) - land.leak[:, None] * bulging
        )
        rising = self.capacity * (surplus / WEIGHT) @ UP_TO.T * WEIGHT
        wetted = to_nodes(land.filled * np.diff(land.angle)) * self.design["radius"] * self.design["length"]
        conduction = (wetted / land.gap)[:, None] * conductivity * WEIGHT
        self._add(
            node[:, :, None],
            node[:, None, :],
            SLOPE.T * conduction[:, None, :] @ SLOPE + rising[:, :, None] * SLOPE,
        )

        # The shear is  U / (h f0) + h (eta - centre) grad p,  and its heat is its square times the fluidity.
        made = shares(fluidity) * (
            to_nodes(land.slide_heat)[:, None] + 2 * to_nodes(land.wedge)[:, None] * off_centre
        )
        made += shares(fluidity * off_centre**2) * (to_nodes(land.push_heat) + land.leak_heat)[:, None]
        self.made.append((node, made))
        return passing

    def _convect(self, node: Array, flow: Array, place: Array) -> None:
        """Each face's flow, times the excess of its temperature over that of the cells on either side."""
        last = len(place) - 1
        # Where oil from the next groove runs back against the film's, only first order does not oscillate.
        backwards = np.maximum(-flow, 0).sum(axis=1) / np.abs(flow).sum(axis=1) * (place[1:] > place.mean())
        smooth = np.maximum(1 - 10 * backwards, 0)
        for side, carried in ((0, np.maximum(flow, 0)), (1, np.minimum(flow, 0))):
            upwind = np.arange(last) + side
            before, after = np.maximum(upwind - 1, 0), np.minimum(upwind + 1, last)
            lean = (smooth * (middles(place) - place[upwind]) / (place[after] - place[before]))[:, None]
            for cell, sign in ((node[:-1], 1), (node[1:], -1)):
                for column, share in (
                    (node[upwind], 1),
                    (node[after], lean),
                    (node[before], -lean),
                    (cell, -1),
                ):
                    self._add(cell, column, sign * carried * share)

    def _grooves(self, passing: list[Array], leaks: list[float]) -> None:
        """Each mixes what is carried over with the fresh oil that the next land, and its own leak, need."""
        carried, needs = self.design.get("carry_over", 1.0), np.zeros(len(leaks))
        for index, (groove, leak) in enumerate(zip(self.grooves, leaks, strict=True)):
            before, after = self.film[index - 1, -1], self.film[index, 0]
            hot, entering = np.maximum(passing[index - 1][-1], 0), passing[index][0]
            taken = np.maximum(entering, 0), hot - passing[index - 1][-1]
            needs[index] = leak + entering.sum() + taken[1].sum() - carried * hot.sum()
            self.drained += (1 - carried) * hot.sum() + leak
            self._add(groove, groove, self.capacity * (leak + np.sum(taken) + max(-needs[index], 0)))
            self._add(groove, before, -self.capacity * carried * hot)
            self._add(groove, after, self.capacity * np.minimum(entering, 0))
            for nodes, flow in zip((after, before), taken, strict=True):
                self._add(nodes, nodes, self.capacity * flow)
                self._add(nodes, groove, -self.capacity * flow)
        surplus, wanting = np.maximum(-needs, 0), np.maximum(needs, 0)
        if "pads" in self.design or self.bearing.ring:  # a surplus feeds the other inlets
            shared = np.outer(wanting / wanting.sum(), surplus)
            self._add(self.grooves[:, None], self.grooves, -self.capacity * shared)
        else:
            self.drained += surplus.sum()

    def _shaft(self) -> None:
        shaft = self.film[..., -1].ravel()
        self._join(shaft[:-1], shaft[1:], 1e9)  # so large that the surface has one temperature
        self.cooled.append((shaft[:1], np.array([self.design.get("shaft_conductance", 0.0)])))

    def _metal(self, lands: list[Strip]) -> None:
        if self.bearing.separate:
            for land, node in zip(lands, self.film, strict=True):
                self._wall(node[:, 0], np.append(np.diff(land.angle), 0))
            return
        between = self.bearing.between
        inside = np.linspace(0, between, IN_GROOVE + 1)[1:-1] if between else np.empty(0)
        angles = np.concatenate([np.append(land.angle, land.angle[-1] + inside) for land in lands])
        bore = np.concatenate([np.append(node[:, 0], self._new(len(inside))) for node in self.film])
        self._wall(bore, np.maximum(np.diff(angles, append=angles[0] + TURN), 1e-7))

    def _wall(self, bore: Array, steps: Array) -> None:
        """`steps` are the angles from each node to the next; a pad's last is 0."""
        design, node = self.design, np.column_stack([bore, self._new(len(bore), RINGS)])
        arcs, joined = (steps + np.roll(steps, 1))[:, None] / 2, steps > 0
        radii = design["radius"] + self.bearing.thickness * np.linspace(0, 1, RINGS + 1) ** 1.5
        depths = np.diff(np.log(radii))
        metal = design.get("bush_conductivity", 50.0) * design["length"]
        self._join(node[:, :-1], node[:, 1:], metal * arcs / depths)
        self._join(node[joined], np.roll(node, -1, 0)[joined], metal * to_nodes(depths) / steps[joined, None])
        back, face = arcs[:, 0] * radii[-1] * design["length"], arcs * to_nodes(np.diff(radii**2)) / 2
        self.cooled.append((node[:, -1], design.get("heat_transfer_coefficient", 0.0) * back))
        self.cooled.append((node, design.get("end_heat_transfer_coefficient", 0.0) * 2 * face))
        self.walls.append((node, face))
