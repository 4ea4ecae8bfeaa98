"""A whole bearing, in SI, with nothing from tribo: its lands, its equilibrium and its coefficients.

The equilibrium is Newton's, with differences for its slopes. Under Reynolds' condition each coefficient is a
central difference of a land's nonlinear force. Tilting pads are condensed out at the whirl's frequency.
"""

from __future__ import annotations

import math

import numpy as np
from lands import TURN, Design, Film, Gap, Land, Oil, Ring, direction
from sheet import Array

STILL = np.zeros(2)


class Bearing:
    """`state` is in clearances: the journal's place, then each tilting pad's wedge and its pivot's yield.

    With a supply given as a flow, its last is the level of `Ring.feed`.
    """

    def __init__(self, design: Design, cells: int, rows: int) -> None:
        self.design, self.clearance = design, design["radial_clearance"]
        self.tilting = design.get("bore") == "tilting-pad"
        self.inset = design.get("preload", 0.0) * self.clearance  # machined clearance less the assembled
        count = design.get("pads") or design.get("grooves") or 1
        self.pivots = TURN * np.arange(count) / count
        if "pads" in design:
            self.arc = design["pad_arc"]
            between = design.get("load_direction") == "between-pads"
            self.pivots += design.get("pad_angle", between * math.pi / count)
            self.starts = self.pivots - design.get("pivot_offset", 0.5) * self.arc
        else:
            self.arc = TURN / count - design.get("groove_arc", 0.0)
            self.starts = (
                self.pivots + design.get("groove_angle", math.pi / count) + (TURN / count - self.arc) / 2
            )
        self.between = TURN / count - self.arc
        self.separate = self.tilting or design.get("pads") == 1  # no bush joins the lands
        self.thickness = design.get("pad_thickness", design.get("bush_thickness", design["radius"] / 2))
        self.ring = design.get("cavitation") == "mass-conserving" and not self.separate
        self.floating = not ("pads" in design or "grooves" in design or self.ring)
        cells = cells // 12 * max(round(12 * self.arc / TURN), 4)
        self.lands: list[Land] = [Ring(design, self.arc, cells, rows)]
        if not self.ring:
            self.lands = [Land(design, self.arc, cells, rows) for _ in range(count)]
        self.oils: list[Oil] = []
        self.state = np.array([0.3, 0.0 if self.tilting else 0.3]) * (1 - self.inset / self.clearance)
        if self.tilting:
            self.state = np.concatenate([self.state / 2, np.full(count, 0.2), np.zeros(count)])
        if "supply_flow" in design:
            self.state = np.append(self.state, 0.1)
        self._slopes: Array | None = None

    def expand(self, journal: float, metal: float) -> None:
        """Sets the running clearances from the temperatures of the journal, and of the bush or pads."""
        design, radius = self.design, self.design["radius"]
        if "journal_expansion" not in design:
            return
        cold, bush = design.get("clearance_temperature", 293.15), design["bush_expansion"]
        growth = radius * (bush * (metal - cold) - design["journal_expansion"] * (journal - cold))
        self.clearance = design["radial_clearance"] + growth
        if self.tilting:  # a pad thickens inwards, from a housing at the inlet's temperature
            closing = (radius + self.thickness) * bush * (metal - design["inlet_temperature"])
            self.inset = design.get("preload", 0.0) * design["radial_clearance"] + closing

    def set_viscosity(self, viscosity: float) -> None:
        self.oils = [Oil.even(viscosity, len(land.turn)) for land in self.lands]

    def start_from(self, coarse: Bearing) -> None:
        self.state, self._slopes = coarse.state, coarse._slopes
        self.clearance, self.inset = coarse.clearance, coarse.inset
        for land, other in zip(self.lands, coarse.lands, strict=True):
            land.sheet.start_from(other.sheet)

    def place(self, index: int, state: Array) -> Array:
        """The journal's centre from that of a land."""
        outward, onward = direction(self.pivots[index]), direction(self.pivots[index] + TURN / 4)
        if not self.tilting:
            return self.clearance * state[:2] + self.inset * outward
        approach, wedge = self._approach(index, state), state[2 + index]
        if not self._loaded(index, state):  # its gap just nowhere converges
            wedge = approach * math.tan(self.starts[index] + self.arc - self.pivots[index])
        return self.clearance * (approach * outward + wedge * onward)

    def _loaded(self, index: int, state: Array) -> bool:
        """An offset pivot keeps a wedge where the film is a little thicker than the machined clearance.

        A pad that is too far for that finds no equilibrium here.
        """
        return self._approach(index, state) > 0 or self.design.get("pivot_offset", 0.5) > 0.5

    def _approach(self, index: int, state: Array) -> float:
        yielded = state[2 + len(self.pivots) + index]
        return float(state[:2] @ direction(self.pivots[index]) + self.inset / self.clearance - yielded)

    def gap(self, index: int, state: Array, move: Array = STILL) -> Gap:
        """In a ring, each lobe's surface runs on to the middle of the grooves."""
        design = self.design
        slope = design.get("misalignment", 0.0) * direction(design.get("misalignment_direction", 0.0))
        places = move + [self.place(each, state) for each in range(len(self.pivots))]

        def gap(angle: Array, axial: Array) -> Array:
            lobe = (angle - self.starts[0] + self.between / 2) % TURN * len(places) // TURN
            place = places[lobe.astype(int) % len(places)].T if self.ring else places[index][:, None]
            normal = direction(angle)
            return self.clearance - (place * normal).sum(axis=0)[:, None] - np.outer(slope @ normal, axial)

        return gap

    def films(self, state: Array) -> list[Film]:
        if "supply_flow" in self.design:
            self.lands[0].feed(state[-1])
        starts = [math.atan2(state[1], state[0]) - math.pi] if self.floating else self.starts
        return [
            land.film(starts[index] - self.ring * self.between, self.gap(index, state), self.oils[index])
            for index, land in enumerate(self.lands)
        ]

    def force(self, films: list[Film]) -> Array:
        """On the bore, with that of the oil in the grooves."""
        total = sum(film.force() for film in films)
        chord = 0.0 if self.ring else 2 * self.design["radius"] * math.sin(self.between / 2)
        return total + chord * sum(f.line_load[0] * direction(f.angle[0] - self.between / 2) for f in films)

    def balance(self, tolerance: float = 1e-7) -> list[Film]:
        films = self.films(self.state)
        left = self._residual(films, self.state)
        for _ in range(100):
            if np.abs(left).max() < tolerance:
                return films
            if self._slopes is None:
                moved = self.state + 1e-5 * np.eye(len(left))
                self._slopes = np.array([self._residual(self.films(s), s) - left for s in moved]).T / 1e-5
            step = np.linalg.solve(self._slopes, -left)
            room = 0.3 * min(film.gap.min() for film in films) / self.clearance
            self.state = self.state + step * min(1, room / np.abs(step).max())
            films = self.films(self.state)
            before, left = left, self._residual(films, self.state)
            if np.abs(left).max() > 0.3 * np.abs(before).max():
                self._slopes = None
        raise RuntimeError("no equilibrium")

    def _residual(self, films: list[Film], state: Array) -> Array:
        along, across = self.force(films)
        if "load" in self.design:
            left = np.array([along, across]) / self.design["load"] - [1, 0]
        else:
            left = np.array(
                [math.hypot(*state[:2]) - self.design["eccentricity_ratio"], math.atan2(across, along)]
            )
        if "supply_flow" in self.design:
            return np.append(left, films[0].flows()[2].sum() / self.design["supply_flow"] - 1)
        if not self.tilting:
            return left
        # The pressure acts through the pad's centre of curvature, so its resultant must point at the pivot.
        tipping, pressing = state[2 : 2 + len(films)] - 0.01, np.zeros(len(films))
        for index, (film, pivot) in enumerate(zip(films, self.pivots, strict=True)):
            if self._loaded(index, state) and (outward := film.force() @ direction(pivot)) > 0:
                tipping[index], pressing[index] = (
                    film.force() @ direction(pivot + TURN / 4) / outward,
                    outward,
                )
        yielded = pressing / self.design.get("pivot_stiffness", math.inf) / self.clearance
        return np.concatenate([left, tipping, yielded - state[2 + len(films) :]])

    def coefficients(self, films: list[Film]) -> tuple[Array, Array]:
        """Stiffness and damping in the model's frame, whose y is -a. Its x is b, or -b if reversed."""
        design, total = self.design, np.zeros((2, 2), complex)
        whirl = design["speed"] * max(design.get("whirl_ratio", 1.0), 1e-4)
        lever = design["radius"] + self.thickness
        support = [-design.get("pad_inertia", 0.0) * (whirl / lever) ** 2]
        if "pivot_stiffness" in design:
            support.append(design["pivot_stiffness"] - design.get("pad_mass", 0.0) * whirl**2)
        for index, film in enumerate(films):
            if self.tilting and not self._loaded(index, self.state):
                continue
            impedance = self._impedance(index, film, whirl)
            if self.tilting:
                free = direction(self.pivots[index] + np.array([TURN / 4, 0]))[:, : len(support)]
                held = free.T @ impedance @ free + np.diag(support)
                impedance = impedance - impedance @ free @ np.linalg.solve(held, free.T @ impedance)
            total += impedance
        frame = np.array([[0, -1 if design.get("reversed") else 1], [-1, 0]])
        total = frame @ total @ frame.T
        return total.real, total.imag / whirl

    def _impedance(self, index: int, film: Film, whirl: float) -> Array:
        """K + i whirl C of one land."""
        land, start, speed = film.land, film.angle[0], self.design["speed"]
        # A move across the line of centres, or a velocity, changes the film less than one along it. Their
        # larger steps carry the rupture across whole cells.
        place = self.place(index, self.state)
        offset, least = float(np.hypot(*place)), film.gap.min()
        small, large = 0.01 * min(least, offset), 0.02 * min(math.sqrt(least * offset), offset)
        axes = np.array([place, [-place[1], place[0]]]) / offset
        moves = np.kron(np.eye(2), axes) * np.array([[small], [large], [large], [large]])

        def force(move: Array) -> Array:
            land.sheet.full = film.solved.full
            return land.film(start, self.gap(index, self.state, move[:2]), film.oil, speed * move[2:]).force()

        def shaken(move: Array) -> Array:
            before, now, after = (
                land.links(start, self.gap(index, self.state, sign * move), film.oil) for sign in (-1, 0, 1)
            )
            change = (after[0] - before[0]) / 2, (after[1] - before[1]) / 2
            closing = -(move @ direction(film.angle))[:, None]
            return film.force(land.sheet.shaken(film.solved, now, change, film.gap, closing, whirl))

        if land.conserving:
            return np.array([shaken(move) for move in small * np.eye(2)]).T / small
        slopes = np.linalg.solve(2 * moves, [force(move) - force(-move) for move in moves]).T
        return slopes[:, :2] + 1j * whirl / speed * slopes[:, 2:]
