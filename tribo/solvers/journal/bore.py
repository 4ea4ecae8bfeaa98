"""The bore: equal lands, evenly spaced, with a groove before each.

That describes every kind. A lobe is a land whose centre of curvature is moved by its preload, a partial arc
is one land with a wide groove, and a tilting pad is a lobe whose centre of curvature can move. So the gap
over any land is 1 - Re(c exp(-iθ)), where c is the journal's centre, as x + iy, seen from the land's.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

from tribo.solvers.journal.inputs import JournalInputs
from tribo.solvers.journal.performance import MAX_ECCENTRICITY

DOWN = 1.5 * math.pi  # the direction of the load; angles run from x towards y, with the spin


@dataclass(frozen=True)
class Bore:
    """Lengths along the axis are in radii, and across the film in machined clearances.

    With no groove, the film is fed at its thickest point, wherever that is, unless it is `submerged`.
    """

    length_ratio: float  # L/D; inf for a bearing with no side flow
    grooves: int = 0
    groove_arc: float = 0.0
    groove_angle: float = math.pi  # of the first groove's centre, from the load
    groove_share: float = 1.0  # of the length
    refinement: float = 1.0
    kind: str = "plain"
    preload: float = 0.0
    pivot_offset: float = 0.5
    skew: complex = 0j  # misalignment: the offset of the journal's end at +z from its middle
    conserving: bool = False
    submerged: bool = False

    @classmethod
    def of(cls, inputs: JournalInputs) -> Bore:
        count, arc, first = (
            inputs.pads or inputs.grooves,
            inputs.arc_between_lands,
            inputs.taken("groove_angle"),
        )
        if inputs.pads and inputs.pad_arc:
            first = inputs.first_pivot - inputs.taken("pivot_offset") * inputs.pad_arc - arc / 2
        return cls(
            inputs.length_ratio,
            count,
            arc,
            first if count else math.pi,
            round(inputs.taken("groove_length") / inputs.length, 14) or 1.0,
            inputs.refinement,
            inputs.bore or "plain",
            inputs.taken("preload"),
            inputs.pivot_offset or 0.5,
            cmath.rect(inputs.misalignment_ratio, DOWN + inputs.taken("misalignment_direction")),
            inputs.conserving,
            inputs.cavitation_pressure is not None,
        )

    @property
    def long(self) -> bool:
        return math.isinf(self.length_ratio)

    @property
    def tilting(self) -> bool:
        return self.kind == "tilting-pad"

    @property
    def ring(self) -> bool:
        """Whether the film is one periodic patch, which goes right round past the grooves' ends."""
        return self.submerged or (self.conserving and self.groove_share < 1)

    @property
    def simple(self) -> bool:
        """Whether the bore is plain, aligned and cannot starve, so that the film's shape is known."""
        return self.kind == "plain" and not (
            self.skew or self.submerged or (self.conserving and self.grooves)
        )

    @cached_property
    def separable(self) -> bool:
        """Whether each land's film is open at its edges, and has a gap that is the same along the axis."""
        return not (self.skew or self.ring or self.long)

    @property
    def separate(self) -> bool:
        """Whether the lands are separate pads or arcs, and not parts of one bush."""
        return self.tilting or self.groove_arc > math.pi / 2

    @property
    def land_arc(self) -> float:
        return 2 * math.pi / self.grooves - self.groove_arc if self.grooves else 2 * math.pi

    @property
    def least_gap(self) -> float:
        """The thinnest film that the solver accepts."""
        return (1 - MAX_ECCENTRICITY) * (1 - self.preload)

    def lands(self, attitude: float = 0.0) -> list[tuple[float, float]]:
        """The leading and trailing angle of each land, in the order that the oil meets them."""
        if not self.grooves:
            return [(DOWN + attitude - math.pi, DOWN + attitude + math.pi)]
        pitch = 2 * math.pi / self.grooves
        centres = [DOWN + self.groove_angle + pitch * index for index in range(self.grooves)]
        return [(centre + self.groove_arc / 2, centre + pitch - self.groove_arc / 2) for centre in centres]

    @cached_property
    def _edges(self) -> list[tuple[float, float]]:
        return self.lands()

    @cached_property
    def pivots(self) -> list[complex]:
        """The direction of each land's pivot: for a lobe, of the centred journal's thinnest film."""
        return [cmath.rect(1, start + self.pivot_offset * (end - start)) for start, end in self.lands()]

    def thinnest(self, land: int, centre: complex, ends: bool = True) -> float:
        """The least gap over a land, at its ends or on its mid-plane. A plain bore counts as whole."""
        start, end = self._edges[land]
        nearest = []
        for there in (centre + self.skew, centre - self.skew) if ends and self.skew else (centre,):
            if self.kind == "plain" or (cmath.phase(there) - start) % (2 * math.pi) <= end - start:
                nearest.append(abs(there))
            else:
                nearest += [(there * cmath.rect(1, -edge)).real for edge in (start, end)]
        return 1 - max(nearest)
