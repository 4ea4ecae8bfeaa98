"""The film, grooves, bush and shaft as one network of heat flows, in SI.

The film's temperature varies round the bearing and across the gap; along the axis it is a mean. Unknowns are
rises above the inlet, so fresh oil carries no heat. Every flow leaves one node and enters another, so the
network conserves energy exactly.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import exprel

from tribo.solvers.film.grid import Array, stretched
from tribo.solvers.journal.bearing import JournalBearing
from tribo.solvers.journal.heat_links import HeatFlowPattern, HeatFlows
from tribo.solvers.journal.layers import FilmLayers
from tribo.solvers.journal.meshes import land_cells
from tribo.solvers.journal.strips import LandStrips, to_nodes

CELLS_ACROSS, CELLS_IN_BUSH = 16, 4
CELLS_ACROSS_TURBULENT, WALL_CELL = 28, 0.08  # its temperature falls within the laminar layers at the walls


class ThermalNodes:
    """Numbers the unknown temperatures. Two more nodes collect the heat lost with oil, and through walls."""

    def __init__(self, bearing: JournalBearing) -> None:
        inputs, bore = bearing.inputs, bearing.bore
        if inputs.turbulent:
            self.across = stretched(
                0, 1, round(CELLS_ACROSS_TURBULENT * bore.refinement), WALL_CELL, WALL_CELL
            )
        else:
            self.across = stretched(0, 1, round(CELLS_ACROSS * bore.refinement), first=0.5, last=0.25)
        rings = 0 if inputs.adiabatic else round(CELLS_IN_BUSH * bore.refinement)
        lands, angles = max(bore.grooves, 1), land_cells(bore) + 1
        solid_shaft = 0 if inputs.adiabatic else 1
        self.rings, self.depth = rings, rings + len(self.across) - solid_shaft
        column = np.arange(lands * angles * self.depth).reshape(lands, angles, -1)
        self.grooves = column.size + np.arange(lands)
        self.shaft = column.size + lands
        self.size = self.shaft + solid_shaft
        self.drain, self.ambient = self.size, self.size + 1
        self.bush = column[..., rings::-1].reshape(lands * angles, -1)  # from the bore outwards
        self.film = np.concatenate(
            [column[..., rings:], np.full((lands, angles, solid_shaft), self.shaft)], -1
        )

    def interpolated(self, values: Array, other: ThermalNodes) -> Array:
        """Interpolates values from the same bearing's `other` grid to this one. They may be stacked.

        A node's place is the same smooth function of its index on every grid, so the index is interpolated.
        """
        lands, angles, layers = other.film.shape
        columns = values[..., other.bush[:, :0:-1].reshape(lands, angles, -1)], values[..., other.film]
        known = np.concatenate(columns, -1)
        across = np.zeros((self.rings + len(self.across), other.rings + layers))
        across[: self.rings + 1, : other.rings + 1] = cubic_weights(other.rings + 1, self.rings + 1)
        across[self.rings :, other.rings :] = cubic_weights(layers, len(self.across))
        found = cubic_weights(angles, self.film.shape[1]) @ (known @ across[: self.depth].T)
        return np.concatenate([found.reshape(*values.shape[:-1], -1), values[..., other.grooves[0] :]], -1)


@lru_cache(maxsize=32)
def cubic_weights(known: int, wanted: int) -> Array:
    """Lagrange's weights, from some evenly spaced nodes to another count of them over the same span."""
    places, order = np.linspace(0, known - 1, wanted), min(known, 4)
    first = np.clip(places.astype(int) - 1, 0, known - order)
    weights = np.zeros((wanted, known))
    for node in range(order):
        factors = ((places - first - other) / (node - other) for other in range(order) if other != node)
        weights[np.arange(wanted), first + node] = math.prod(factors)
    return weights


@dataclass(frozen=True)
class HeatEquations:
    """At the answer, the heat that leaves each unknown by the `links` is its `source`."""

    links: HeatFlows
    source: Array
    made: Array  # heat from shear, at each unknown
    returning: float  # what the surroundings would give to walls at the inlet's temperature
    drained: float  # heat capacity of the oil that leaves, per second
    metal: Array | None  # the area of an end face at each node of the bush


class HeatNetwork:
    """Builds the equations of each pass.

    Oil that a groove's pressure drives back into a nearly empty film can make its temperatures oscillate.
    `monotone` then takes backward flows to first order, and keeps each layer's dissipation from being
    negative.
    """

    monotone = False

    def __init__(self, bearing: JournalBearing, nodes: ThermalNodes, viscosity: float) -> None:
        self.nodes, self.viscosity = nodes, viscosity
        # The last column, where the ring closes, is in the border with the grooves and the shaft.
        self._pattern = HeatFlowPattern(nodes.size, nodes.grooves[0] - nodes.depth)
        self._carry = self._pattern.carry
        self.resize(bearing)

    def resize(self, bearing: JournalBearing) -> None:
        """Takes the same bearing at another clearance."""
        inputs = self.inputs = bearing.inputs
        self.bore, viscosity = bearing.bore, self.viscosity
        surface_speed = inputs.speed * inputs.radius
        patch = inputs.radius * inputs.length / inputs.radial_clearance
        self.flow_unit = bearing.heat_capacity * surface_speed * inputs.radial_clearance * inputs.length / 2
        self.heat_unit = viscosity * surface_speed**2 * patch
        self.conduction_unit = inputs.taken("oil_conductivity") * patch
        self.prandtl = viscosity * inputs.taken("specific_heat") / inputs.taken("oil_conductivity")

    def equations(self, strips: LandStrips, layers: FilmLayers) -> HeatEquations:
        nodes, inputs = self.nodes, self.inputs
        passing = self._lands(strips, layers)
        heat = strips.dragging[..., None] * layers.drag_heat + strips.pushing[..., None] * layers.push_heat
        moved = strips.both[..., None] * layers.cross_heat
        if self.monotone:
            moved /= np.maximum((-moved / np.maximum(heat, 1e-300)).max(axis=-1, keepdims=True), 1.0)
        made = self.heat_unit * np.bincount(nodes.film.ravel(), (heat + moved).ravel(), nodes.size)
        made[nodes.grooves] = self.heat_unit * strips.groove_heat
        drained = self._grooves(passing, self.flow_unit * strips.groove_leak)
        drained += self.flow_unit * strips.leak.sum()
        cooling, metal = (np.zeros(nodes.size), None) if inputs.adiabatic else self._walls(strips)
        warming = cooling * (inputs.taken("ambient_temperature") - inputs.taken("inlet_temperature"))
        return HeatEquations(
            self._pattern.links(), made + warming, made, float(warming.sum()), drained, metal
        )

    def _conduct(self, first: Array, second: Array, conductance: Array) -> None:
        self._carry(first, second, conductance)
        self._carry(second, first, conductance)

    def _lands(self, strips: LandStrips, layers: FilmLayers) -> Array:
        """Adds the film's convection and conduction, and returns each layer's flow through each face."""
        index, unit = self.nodes.film, self.flow_unit
        dragged, pushed = unit / 2 * (strips.through - strips.pushed), unit / 2 * strips.pushed
        passing = dragged[..., None] * (layers.dragged[:, 1:] + layers.dragged[:, :-1])
        passing += pushed[..., None] * (layers.pushed[:, 1:] + layers.pushed[:, :-1])
        steps = strips.angles[:, 1:] - strips.angles[:, :-1]
        # Second-order upwind, either way: the oil next to the bush can run backwards.
        for way in (1, -1):
            node, step, forward = index[:, ::way], steps[:, ::way], np.maximum(way * passing[:, ::way], 0.0)
            lean = np.full((*step.shape, 1), -0.5)
            lean[:, 1:, 0] = step[:, 1:] / (2 * step[:, :-1])
            lean *= way == 1 or not self.monotone
            behind = np.concatenate([node[:, 1:2], node[:, :-2]], 1)
            self._carry(node[:, :-1], node[:, 1:], forward * (1 + lean))
            self._carry(node[:, :-1], node[:, 1:], forward * -lean, behind)

        leak = (unit * strips.leak)[..., None] * layers.pushed
        self._carry(index, self.nodes.drain, leak)
        surplus = -leak
        surplus[:, 1:-1] += passing[:, :-1] - passing[:, 1:]
        rising = np.cumsum(surplus[..., :-1], axis=-1)
        wetted, across = to_nodes(strips.filled * steps), self.nodes.across
        conductance = (self.conduction_unit * wetted / strips.gap)[..., None] / (across[1:] - across[:-1])
        conductance *= 1 + self.prandtl * layers.eddies
        peclet = np.minimum(np.maximum(rising / conductance, -500), 500)
        downward = conductance / exprel(peclet)  # exponential fitting: no wiggles at any Peclet number
        downward = np.maximum(downward, -rising)
        self._carry(index[..., :-1], index[..., 1:], downward + rising)
        self._carry(index[..., 1:], index[..., :-1], downward)
        return passing

    def _grooves(self, passing: Array, leak: Array) -> float:
        """Each mixes the oil carried over with the fresh oil that its land needs. Returns what drains."""
        nodes, kept = self.nodes, self.inputs.taken("carry_over")
        earlier = np.arange(-1, len(passing) - 1)
        arriving, entering = passing[earlier, -1], passing[:, 0]
        groove, before, after = nodes.grooves[:, None], nodes.film[earlier, -1], nodes.film[:, 0]
        hot, back = np.maximum(arriving, 0.0), np.maximum(-arriving, 0.0)
        self._carry(before, groove, kept * hot)
        self._carry(before, nodes.drain, (1 - kept) * hot)
        self._carry(groove, before, back)
        self._carry(groove, after, np.maximum(entering, 0.0))
        self._carry(after, groove, np.maximum(-entering, 0.0))
        need = (entering + back - kept * hot).sum(axis=1) + leak
        spare, need = np.maximum(-need, 0.0), np.maximum(need, 0.0)
        if self.bore.kind == "plain" and not self.bore.conserving:  # a groove's surplus is spilt
            leak = leak + spare
        else:  # it goes back through the gallery, or the housing, to those that need oil
            self._carry(groove, groove.T, np.outer(spare, need / max(need.sum(), spare.sum(), 1e-300)))
        self._carry(nodes.grooves, nodes.drain, leak)
        return float(leak.sum() + (1 - kept) * hot.sum())

    def _walls(self, strips: LandStrips) -> tuple[Array, Array]:
        """Adds conduction in the bush. Returns each unknown's conductance to the outside, and `metal`."""
        inputs, bush = self.inputs, self.nodes.bush
        angles = strips.angles.ravel()
        steps = np.maximum(np.diff(angles, append=angles[0] + 2 * math.pi), 1e-5)[:, None]
        joined = np.ones_like(steps)
        if self.bore.separate:
            joined.reshape(strips.angles.shape)[:, -1] = 0.0
        widths = (steps * joined + np.roll(steps * joined, 1)) / 2
        outer = inputs.radius + inputs.taken("pad_thickness" if inputs.tilting else "bush_thickness")
        depth = math.log(outer / inputs.radius) / (bush.shape[1] - 1)  # in ln(r), where a ring is a slab
        conductivity = inputs.taken("bush_conductivity") * inputs.length
        self._conduct(bush[:, :-1], bush[:, 1:], conductivity * widths / depth)
        depths = to_nodes(np.full(bush.shape[1] - 1, depth))
        self._conduct(bush, np.roll(bush, -1, axis=0), conductivity * depths * joined / steps)

        faces = inputs.radius * np.exp(np.concatenate([[0.0], np.cumsum(depths)]))
        metal = widths * np.diff(faces**2) / 2
        cooling = np.zeros(self.nodes.size)
        cooling[bush] = 2 * inputs.taken("end_heat_transfer_coefficient") * metal
        cooling[bush[:, -1]] += (
            inputs.taken("heat_transfer_coefficient") * outer * inputs.length * widths[:, 0]
        )
        cooling[self.nodes.shaft] = inputs.taken("shaft_conductance")
        self._carry(np.arange(self.nodes.size), self.nodes.ambient, cooling)
        return cooling, metal
