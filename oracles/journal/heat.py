"""The energy equation of the journal model, in SI, with nothing from tribo.

Across the film the temperature is one polynomial, on Gauss-Lobatto points, in Galerkin's form; round the
bearing it is Fromm's scheme. The bush is finite volumes in polar coordinates, its grooves' arcs included.
Unknowns are rises above the inlet.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from bearing import Bearing
from lands import TURN, Film, Oil
from numpy.polynomial import legendre
from scipy import sparse
from scipy.sparse.linalg import splu
from sheet import Array, middles, to_nodes

DEGREE, RINGS, IN_GROOVE = 18, 8, 8
_X = np.concatenate([[-1], legendre.Legendre.basis(DEGREE).deriv().roots(), [1]])
_MODES = np.linalg.inv(legendre.legvander(_X, DEGREE))
ETA = (_X + 1) / 2
SLOPE = 2 * legendre.legval(_X, legendre.legder(_MODES)).T
UP_TO = legendre.legval(_X, legendre.legint(_MODES, lbnd=-1)).T / 2  # the integral from the bush
WEIGHT = UP_TO[-1]


def oil_of(fluidity: Array) -> Oil:
    f0, f1, f2 = (fluidity @ (WEIGHT * ETA**power) for power in range(3))
    return Oil(1 / f0, 1 - f1 / f0, f2 - f1**2 / f0)


@dataclass(frozen=True)
class Heated:
    films: list[Film]
    rises: Array  # by land, angle and point across
    drain: float
    lost: float
    metal: float  # the mean rise of the bush or the pads


class Network:
    """The heat balance of every unknown, for given films."""

    def __init__(self, bearing: Bearing, films: list[Film], fluidity: Array) -> None:
        design = self.design = bearing.design
        self.bearing, self.capacity = bearing, design["density"] * design["specific_heat"]
        self.size, self.parts = 0, []
        self.film = self._new(*fluidity.shape)
        self.grooves = self._new(len(films))
        self.drains: list[tuple[Array, Array]] = []
        self.cooled: list[tuple[Array, Array]] = []
        self.made = np.zeros(fluidity.shape)
        passing = [self._land(index, film, fluidity[index]) for index, film in enumerate(films)]
        self._grooves(passing, [groove_leak(bearing, index, films) for index in range(len(films))])
        self.walls: list[tuple[Array, Array]] = []  # the nodes of each piece of metal, and their volumes
        if not design.get("adiabatic"):
            self._shaft()
            self._metal(films)

    def solve(self, films: list[Film]) -> Heated:
        design, source = self.design, np.zeros(self.size)
        source[self.film] = self.made
        ambient = design.get("ambient_temperature", design["inlet_temperature"]) - design["inlet_temperature"]
        for nodes, conductance in self.cooled:
            self._add(nodes, nodes, conductance)
            source[nodes] += conductance * ambient
        row, column, value = (np.concatenate(part) for part in zip(*self.parts, strict=True))
        matrix = sparse.csc_array((value, (row, column)))
        rises = splu(matrix, "MMD_AT_PLUS_A", 0.001, options={"SymmetricMode": True}).solve(source)
        drained = sum(np.sum(flow) for _, flow in self.drains)
        drain = sum(np.sum(flow * rises[nodes]) for nodes, flow in self.drains) / drained
        lost = sum(np.sum(conductance * (rises[nodes] - ambient)) for nodes, conductance in self.cooled)
        metal = np.mean([np.average(rises[nodes], weights=volume) for nodes, volume in self.walls] or 0)
        return Heated(films, rises[self.film], float(drain), float(lost), float(metal))

    def _new(self, *shape: int) -> Array:
        self.size += math.prod(shape)
        return np.arange(self.size - math.prod(shape), self.size).reshape(shape)

    def _add(self, row: Array, column: Array, value: Array | float) -> None:
        self.parts.append([part.ravel() for part in np.broadcast_arrays(row, column, value)])

    def _join(self, first: Array, second: Array, conductance: Array | float) -> None:
        for one, other in ((first, second), (second, first)):
            self._add(one, one, conductance)
            self._add(one, other, -conductance)

    def _land(self, index: int, film: Film, fluidity: Array) -> Array:
        """Adds a land, and returns the flow at each of its faces and points across."""
        node, sheet, oil, halves = self.film[index], film.land.sheet, film.oil, film.land.halves
        through, filled, leak = film.flows()
        off_centre = ETA - (1 - oil.drag)[:, None]
        sliding, bulging = (part @ UP_TO.T * WEIGHT for part in (fluidity, fluidity * off_centre))
        sliding, bulging = (part / part.sum(axis=1, keepdims=True) for part in (sliding, bulging))
        pushed = halves * film.solved.pushed.sum(axis=1)
        passing = (through - pushed)[:, None] * middles(sliding) + pushed[:, None] * middles(bulging)
        self._convect(node, self.capacity * passing, sheet.around)
        self.drains.append((node, leak[:, None] * bulging))

        surplus = (
            -np.diff(passing, axis=0, prepend=passing[:1], append=passing[-1:]) - leak[:, None] * bulging
        )
        rising = self.capacity * (surplus / WEIGHT) @ UP_TO.T * WEIGHT
        gap, length, steps = film.gap[:, 0], self.design["length"], np.diff(sheet.around)
        wetted = to_nodes(filled * steps) * length
        conduction = self.design.get("oil_conductivity", 0.13) * wetted / gap
        block = conduction[:, None, None] * (SLOPE.T * WEIGHT @ SLOPE) + rising[:, :, None] * SLOPE
        self._add(node[:, :, None], node[:, None, :], block)

        # The shear is  viscosity U / h + h (eta - centre) grad p,  and its heat is its square times fluidity.
        pressure, slide = film.solved.pressure, oil.viscosity * film.land.speed / gap
        squares = to_nodes(np.diff(pressure, axis=0) ** 2 @ sheet.widths / steps)
        squares += np.diff(pressure, axis=1) ** 2 @ (1 / np.diff(sheet.axial)) * sheet.lengths
        both = 2 * slide * gap * to_nodes(np.diff(film.line_load))
        stress = (wetted * slide**2)[:, None] + both[:, None] * off_centre
        stress += (halves * squares * gap**2)[:, None] * off_centre**2
        self.made[index] = gap[:, None] * fluidity * stress * WEIGHT
        return passing

    def _convect(self, node: Array, flow: Array, place: Array) -> None:
        """Each face's flow, times the excess of its temperature over that of the cells on either side."""
        last = len(place) - 1
        for side, carried in ((0, np.maximum(flow, 0)), (1, np.minimum(flow, 0))):
            upwind = np.arange(last) + side
            before, after = np.maximum(upwind - 1, 0), np.minimum(upwind + 1, last)
            lean = ((middles(place) - place[upwind]) / (place[after] - place[before]))[:, None]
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
            self.drains += [(before, (1 - carried) * hot), (groove, np.array(leak))]
            self._add(groove, groove, self.capacity * (leak + np.sum(taken) + max(-needs[index], 0)))
            self._add(groove, before, -self.capacity * carried * hot)
            self._add(groove, after, self.capacity * np.minimum(entering, 0))
            for nodes, flow in zip((after, before), taken, strict=True):
                self._add(nodes, nodes, self.capacity * flow)
                self._add(nodes, groove, -self.capacity * flow)
        surplus, wanting = np.maximum(-needs, 0), np.maximum(needs, 0)
        if "pads" in self.design:  # a surplus feeds the other inlets
            shared = np.outer(wanting / wanting.sum(), surplus)
            self._add(self.grooves[:, None], self.grooves, -self.capacity * shared)
        else:
            self.drains.append((self.grooves, surplus))

    def _shaft(self) -> None:
        shaft = self.film[..., -1].ravel()
        self._join(shaft[:-1], shaft[1:], 1e9)  # so large that the surface has one temperature
        self.cooled.append((shaft[:1], np.array([self.design.get("shaft_conductance", 0.0)])))

    def _metal(self, films: list[Film]) -> None:
        if self.bearing.separate:
            for film, land in zip(films, self.film, strict=True):
                self._wall(land[:, 0], np.append(np.diff(film.angle), 0))
            return
        between = self.bearing.between
        inside = np.linspace(0, between, IN_GROOVE + 1)[1:-1] if between else np.empty(0)
        angles = np.concatenate([np.append(film.angle, film.angle[-1] + inside) for film in films])
        bore = np.concatenate([np.append(land[:, 0], self._new(len(inside))) for land in self.film])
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


def groove_leak(bearing: Bearing, index: int, films: list[Film]) -> float:
    """Over the seals at both ends of the groove before a land, with the half cells on either side of it."""
    film, land = films[index], bearing.lands[index]
    if not land.supply:
        return 0.0
    angle = film.angle[0] - np.linspace(0, bearing.between, 41)
    gap = bearing.clearance - bearing.place(index, bearing.state) @ [np.cos(angle), np.sin(angle)]
    over = (
        -np.trapezoid(gap**3, angle)
        * bearing.design["radius"]
        * film.oil.mobility[0]
        * land.supply
        / land.seal
    )
    return float(2 * (over + film.solved.sideways[0, -1] + films[index - 1].solved.sideways[-1, -1]))


def settle(bearing: Bearing, viscosity: Callable[[Array], Array], rises: Array) -> Heated:
    """Passes between the pressure and the temperature, each blended with the last few by least squares."""
    points: list[Array] = []
    changes: list[Array] = []
    for _ in range(80):
        fluidity = 1 / viscosity(bearing.design["inlet_temperature"] + rises)
        bearing.oils = [oil_of(part) for part in fluidity]
        films = bearing.balance(1e-6)
        heated = Network(bearing, films, fluidity).solve(films)
        if np.abs(heated.rises - rises).max() < 1e-3:
            return heated
        points, changes = [*points[-5:], rises.ravel()], [*changes[-5:], (heated.rises - rises).ravel()]
        blend = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-8)[0]
        relaxed = np.array(points) + 0.5 * np.array(changes)
        rises = (relaxed[-1] - blend @ np.diff(relaxed, axis=0)).reshape(rises.shape)
    raise RuntimeError("the temperature did not settle")
