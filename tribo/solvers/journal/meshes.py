"""The grids on a bore.

A simple bore's grids follow the journal, and move smoothly with it. Any other bore keeps one set, which is
fine under the load and at the lands' edges. `benchmarks/journal_grids.py` measures the error of both, and
tunes their constants again.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from tribo.numerics.uneven import simpson_weights
from tribo.solvers.film.grid import Array, Edge, Grid, cell_widths, stretched
from tribo.solvers.film.liquid import LiquidFilm
from tribo.solvers.film.separable import TransverseModes
from tribo.solvers.journal.bore import DOWN, Bore

CELLS_ROUND = (120, 160, 120)  # on each land of a simple bore, with no groove, one or two
CELLS_ALONG = 12  # on half the length; a third more on lands that are short for it
CELLS_PER_RADIAN, CELLS_AT_EDGES = 26, 20  # on each land of any other bore
CELLS_IN_GROOVE = 7  # on each half
_SAMPLES = np.linspace(0.0, 1.0, 721)


@dataclass(frozen=True)
class NodeSpacing:
    """The terms of the density of nodes round the bearing. Widths are in radians, or in layers.

    A layer is the distance over which the pressure recovers from an edge.
    """

    layer: float = 0.8  # over L/D
    thin_film: float = 0.85  # the power of 1 / gap
    thick_relief: float = 0.8  # how far the density falls where the film is thick
    thick_lead: float = 0.8  # how far that place is ahead of the thickest film
    rupture: float = 0.13
    rupture_place: float = 1.25  # past the thinnest film, as a multiple of `_overrun`
    edge: float = 0.16
    reformation: float = 0.3
    end: float = 1.3  # how fast the cells shrink towards the bearing's end
    # The rest are for the fixed grids.
    under_load: float = 2.0
    under_load_width: float = 0.8
    under_load_place: float = 0.35
    fixed_edge: float = 0.25
    fixed_layer: float = 0.06
    feed_layer: float = 0.008  # a film that is fed, or conserves mass, feels a groove's edge more
    fixed_peak: float = 0.3  # the width of the pressure's peak, for which the cells shrink towards the end
    peak_share: float = 0.15  # the most that this width may be, over a land's arc
    corner: float = 0.06  # the cells at a groove's corner, over their mean


SPACING = NodeSpacing()


class AxialGrid:
    """The nodes along the axis, which all of a bore's lands share."""

    def __init__(self, nodes: Array) -> None:
        self.nodes, self.steps = nodes, nodes[1:] - nodes[:-1]
        self.widths = cell_widths(self.steps)
        self.length = float(nodes[-1] - nodes[0]) or 1.0
        # Simpson's, for a mean along the axis: exact for a short bearing's parabola.
        self.weights = simpson_weights(nodes) / self.length if len(nodes) > 1 else np.ones(1)

    @cached_property
    def links(self) -> Array:
        """A row for each link, which is 1 at the node that it leaves, and -1 at the next."""
        count = len(self.nodes)
        return np.eye(count - 1, count) - np.eye(count - 1, count, 1)

    @cached_property
    def gradients(self) -> Array:
        """From the pressures to their fall over each link, for a unit of length."""
        return self.links.T / self.steps

    @cached_property
    def modes(self) -> TransverseModes:
        return TransverseModes(self.widths, self.steps)


class PatchMesh:
    """A film's grid, with what every solve on it needs.

    `fed` is the grooves' pressure over the supply's, at the nodes where it is held. `land` is which land each
    angle belongs to.
    """

    def __init__(self, bore: Bore, angles: Array, axis: AxialGrid, fed: Array, land: Array | int) -> None:
        self.axis, self.fed, self.land, self._bore = axis, fed, land, bore
        self.grid = Grid(angles, axis.nodes, "cylindrical", 2 * math.pi if bore.ring else None)
        self.widths = self.grid.widths[0] if bore.ring else cell_widths(self.grid.steps)
        self.shares = self.widths * -0.5  # of the force, for a unit of pressure at each angle
        self.turns = np.exp(1j * angles)

    @cached_property
    def film(self) -> LiquidFilm:
        ends = _ends(self._bore)
        if self._bore.ring:
            return LiquidFilm(self.grid, (self.fed > 0) | self.grid.edges(*ends))
        return _pattern(self.grid.shape, *ends).moved(self.grid)


def following(bore: Bore, eccentricity: float, attitude: float) -> list[PatchMesh]:
    """A mesh on each land of a simple bore."""
    axis, thickest = AxialGrid(_axial(bore, math.sqrt(1 - eccentricity))), DOWN + attitude - math.pi
    return [
        _open(bore, land, thickest + _round(bore, start - thickest, end - thickest, eccentricity), axis)
        for land, (start, end) in enumerate(bore.lands(attitude))
    ]


def still_suit(bore: Bore, made_for: tuple[float, float], position: tuple[float, float]) -> bool:
    """Whether meshes made for one eccentricity and attitude still suit another."""
    moved = abs(position[0] - made_for[0]) / (1 - position[0])
    turned = abs(position[1] - made_for[1]) / math.sqrt(1 - position[0]) if bore.grooves else 0.0
    return moved < 0.06 and turned < 0.02


@lru_cache(maxsize=2)
def fixed(bore: Bore) -> list[PatchMesh]:
    """A mesh on each land of any other bore, or one right round. With no groove, for an attitude of 0."""
    # The meshes depend only on whether there is a preload or a misalignment, so other sizes share them.
    return fixed_for(replace(bore, preload=0.5 * bool(bore.preload), skew=0.5 * bool(bore.skew)))


@lru_cache(maxsize=4)
def fixed_for(bore: Bore) -> list[PatchMesh]:
    axis = AxialGrid(_axial(bore, min(SPACING.fixed_peak, SPACING.peak_share * bore.land_arc)))
    lands = [_fixed_round(bore, start, end) for start, end in bore.lands()]
    if not bore.ring:
        return [_open(bore, land, angles, axis) for land, angles in enumerate(lands)]
    if bore.submerged:
        return [PatchMesh(bore, lands[0][:-1], axis, np.zeros(1), 0)]
    # Where two lobes meet in a step, in the groove's middle, the cells are small too.
    step = bool(bore.preload) and bore.pivot_offset != 0.5
    cells = round(CELLS_IN_GROOVE * (1.5 if step else 1) * bore.refinement)
    half = stretched(0, bore.groove_arc / 2, cells, 2 * SPACING.corner, SPACING.corner if step else 1.0)[1:]
    across = np.concatenate([half[:-1], bore.groove_arc - half[-2::-1]])
    angles = np.concatenate([part for land in lands for part in (land, land[-1] + across)])
    pitch = len(angles) // len(lands)
    place = np.arange(len(angles)) % pitch
    fed = ((place == 0) | (place >= len(lands[0]) - 1))[:, None] & (
        np.abs(axis.nodes) <= bore.length_ratio * bore.groove_share * (1 + 1e-12)
    )
    land = (np.arange(len(angles)) + len(across) // 2) // pitch % len(lands)
    return [PatchMesh(bore, angles, axis, 1.0 * fed, land)]


def land_cells(bore: Bore) -> int:
    """The number of cells round each land."""
    if bore.simple:
        return round(CELLS_ROUND[bore.grooves] * bore.refinement)
    edges = CELLS_AT_EDGES * (1 if bore.tilting else 2)
    return 2 * round(round((edges + CELLS_PER_RADIAN * bore.land_arc) / 4) * 2 * bore.refinement)


def likely_ruptured(bore: Bore, angles: Array, axial: Array, eccentricity: float, thinnest: Array) -> Array:
    """A first guess at the ruptured nodes, which saves passes of the active set."""
    past = (angles - thinnest)[:, None] % (2 * math.pi)
    reach = (1.16 - 0.2 * eccentricity) * (1 - 0.5 * np.abs(axial / bore.length_ratio) ** 2.5)
    return (past < math.pi) & (past > reach * _overrun(bore, eccentricity))


def resampled(marks: Array, old: Grid, new: Grid) -> Array:
    """Each of the new nodes takes the mark of the nearest old one."""
    rows, columns = (
        np.searchsorted((known[1:] + known[:-1]) / 2, wanted)
        for known, wanted in ((old.along, new.along), (old.across[:-1], new.across))
    )
    return marks[rows][:, columns]


def _ends(bore: Bore) -> list[Edge]:
    """The grid reaches from the mid-plane to one end, unless the journal is misaligned."""
    return [] if bore.long else ["low", "high"] if bore.skew else ["high"]


def _open(bore: Bore, land: int, angles: Array, axis: AxialGrid) -> PatchMesh:
    """A land whose edges are held. A groove's pressure falls linearly across the sill at each end."""
    fed = np.ones(len(axis.nodes))
    if not bore.long and bore.groove_share < 1:
        fed = np.minimum((1 - np.abs(axis.nodes) / bore.length_ratio) / (1 - bore.groove_share), 1.0)
    return PatchMesh(bore, angles, axis, fed, land)


@lru_cache(maxsize=8)
def _pattern(shape: tuple[int, int], *ends: Edge) -> LiquidFilm:
    grid = Grid(np.arange(float(shape[0])), np.arange(float(shape[1])), "cylindrical")
    return LiquidFilm(grid, grid.edges("start", "end", *ends))


def _overrun(bore: Bore, e: float) -> float:
    """Roughly how far past the thinnest film the pressure reaches, on the mid-plane."""
    return 1 / math.hypot((1 + 0.8 * e) / (1.35 * math.sqrt(1 - e)), 1 / (0.55 * bore.length_ratio))


def _axial(bore: Bore, peak_width: float) -> Array:
    """The pressure falls to the end over about the width of its peak, which narrows as sqrt(gap)."""
    if bore.long:
        return np.zeros(1)
    half, pairs = bore.length_ratio, CELLS_ALONG * bore.refinement / 2
    if not bore.simple and bore.land_arc < 2.5 * half:
        pairs *= 4 / 3
    last = 1 / (1 + SPACING.end * min(half, 2.0) / peak_width)
    if bore.groove_share == 1:
        nodes = stretched(0, half, 2 * round(pairs), last=last)
    else:
        end = half * bore.groove_share
        corner = (SPACING.corner, 2.5 * SPACING.corner) if bore.ring else (0.5, 1.0)
        inner = stretched(0, end, 2 * round(pairs), last=corner[0])
        outer = stretched(end, half, 2 * round(pairs * 2 / 3), corner[1], 1.0 if bore.ring else last)
        nodes = np.concatenate([inner, outer[1:]])
    return np.concatenate([-nodes[:0:-1], nodes]) if bore.skew else nodes


def _sampled(start: float, end: float) -> tuple[Array, Array]:
    angle = start + (end - start) * _SAMPLES
    return angle, np.array([np.ones(len(angle)), np.cos(angle), np.sin(angle)])


_ONE_TURN = _sampled(0.0, 2 * math.pi)


def _round(bore: Bore, start: float, end: float, e: float) -> Array:
    """Angles from the thickest film, close together where the pressure bends.

    That is the thin film, the rupture, the edges of a short land and where a film forms again; little happens
    past the rupture.
    """
    tuned, overrun = SPACING, _overrun(bore, e)
    angle, waves = _sampled(start, end) if bore.grooves else _ONE_TURN
    root, layer = math.sqrt(1 - e * e), min(bore.length_ratio, 2.0) * tuned.layer
    lead, rupture = tuned.thick_lead, tuned.rupture_place * overrun
    # Each row is a constant, a cosine and a sine. `ahead` / `gap` is half of one more than the cosine of
    # Sommerfeld's angle plus the lead. The last two are squared chords, with their layers.
    gap, ahead, to_rupture, to_reformation = np.array(
        [
            [1, e, 0],
            [(1 + e * math.cos(lead)) / 2, (e + math.cos(lead)) / 2, -root * math.sin(lead) / 2],
            [2 + layer * layer * (1 - e), 2 * math.cos(rupture), 2 * math.sin(rupture)],
            [2 + layer * layer, -2 * math.cos(overrun), 2 * math.sin(overrun)],
        ]
    ).dot(waves)
    density = (root / gap) ** tuned.thin_film * (1 - tuned.thick_relief * np.square(np.square(ahead / gap)))
    density += tuned.rupture / np.sqrt(to_rupture)
    density += tuned.edge / (angle + (layer - start))
    if bore.grooves:
        density += tuned.edge / ((end + layer) - angle)
        density += tuned.reformation * (1 - e) / np.sqrt(to_reformation)
    return _spaced(angle, density, land_cells(bore))


def _fixed_round(bore: Bore, start: float, end: float) -> Array:
    tuned = SPACING
    angle = start + (end - start) * (1 - np.cos(math.pi * _SAMPLES)) / 2
    away = 2 * np.sin((angle - DOWN - (tuned.under_load_place if bore.grooves else 0.0)) / 2)
    density = 1 + (not bore.tilting) * tuned.under_load / (1 + (away / tuned.under_load_width) ** 2)
    if not bore.submerged:
        layer = tuned.feed_layer if bore.conserving or bore.groove_share < 1 else tuned.fixed_layer
        density += tuned.fixed_edge * (1 / (angle - start + layer) + 1 / (end - angle + layer))
    return _spaced(angle, density, land_cells(bore))


def _spaced(angle: Array, density: Array, cells: int) -> Array:
    count = np.zeros(len(angle))
    np.add.accumulate((density[1:] + density[:-1]) * (angle[1:] - angle[:-1]), out=count[1:])
    return np.interp(np.arange(cells + 1) * (count[-1] / cells), count, angle)
