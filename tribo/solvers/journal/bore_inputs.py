"""The inputs that give a journal bearing its shape: size, grooves, lobes or pads, and alignment."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from tribo.model import declare


def _direction(meaning: str, **more: Any) -> Any:
    return declare("angle", meaning, at_least=-2 * math.pi, at_most=2 * math.pi, default=None, **more)


@dataclass(frozen=True, kw_only=True)
class BoreInputs:
    radius: float = declare("length", "Radius of the journal; or give `diameter`", above=0, default=None)
    diameter: float | None = declare(
        "length", "In place of `radius`", above=0, default=None, implied=lambda inputs: 2 * inputs.radius
    )
    length: float = declare("length", "Length of the bearing", above=0)
    radial_clearance: float = declare(
        "gap",
        "Radius of the bore, lobe or pad less the journal's: when running, unless expansions are given",
        above=0,
        default=None,
    )
    diametral_clearance: float | None = declare(
        "gap",
        "In place of `radial_clearance`, which is half of it",
        above=0,
        default=None,
        implied=lambda inputs: 2 * inputs.radial_clearance,
    )
    assembled_clearance: float | None = declare(
        "gap",
        "Lobes or pads: the radial clearance at the pivots; in place of `radial_clearance` or `preload`",
        above=0,
        default=None,
        implied=lambda inputs: inputs.least_clearance if inputs.pads else None,
    )
    infinitely_long: bool = declare(
        "flag", "No side flow; the load and the results are for `length` of it", default=False
    )
    grooves: int = declare(
        "integer",
        "Axial grooves of a plain bore; with none, the film is fed at its thickest",
        at_least=0,
        at_most=2,
        default=0,
    )
    groove_arc: float | None = declare(
        "angle", "Arc of each groove", at_least=0, at_most=math.pi / 2, default=None
    )
    groove_angle: float | None = _direction(
        "From the load to a groove's centre, with the spin; 180° for one and 90° for two if left out",
        implied=lambda inputs: math.pi / inputs.grooves if inputs.grooves else None,
    )
    supply_pressure: float | None = declare(
        "gauge_pressure", "Gauge pressure in the grooves", at_least=0, default=None
    )
    supply_flow: float | None = declare(
        "flow",
        "Mass-conserving: in place of `supply_pressure`, the flow into all the grooves",
        above=0,
        default=None,
    )
    groove_length: float | None = declare(
        "length",
        "Length of a groove; if left out, 0.8 of `length` with a supply, and all of it with none",
        above=0,
        default=None,
        implied=lambda inputs: 0.8 * inputs.length if inputs.supplied else None,
    )
    bore: str | None = declare(
        "choice",
        "A circle, the default; fixed lobes, or one partial arc; or tilting pads",
        choices=("plain", "lobed", "tilting-pad"),
        default=None,
        implied="plain",
        opt_in=True,
    )
    pads: int | None = declare(
        "integer", "Number of lobes or pads, evenly spaced", at_least=1, at_most=8, default=None
    )
    pad_arc: float | None = declare(
        "angle", "Arc of each lobe or pad", at_least=math.radians(20), at_most=2 * math.pi, default=None
    )
    preload: float | None = declare(
        "number",
        "1 less the assembled clearance over `radial_clearance`; 0 if left out",
        at_least=0,
        at_most=0.9,
        default=None,
        implied=lambda inputs: 0.0 if inputs.pads else None,
    )
    pivot_offset: float | None = declare(
        "number",
        "From the leading edge to the pivot, or to a lobe's thinnest film, over the arc; 0.5 if left out",
        at_least=0.4,
        at_most=1.2,
        default=None,
        implied=lambda inputs: 0.5 if inputs.pads else None,
    )
    load_direction: str | None = declare(
        "choice",
        "Through that place on one pad, the default; or midway between two of them",
        choices=("on-pad", "between-pads"),
        default=None,
        implied=lambda inputs: "on-pad" if inputs.pads and inputs.pad_angle is None else None,
    )
    pad_angle: float | None = _direction(
        "In place of `load_direction`: from the load to that place on one pad, with the spin"
    )
    pad_thickness: float | None = declare(
        "length",
        "Tilting pads: from the face to the pivot; half the radius if left out",
        above=0,
        default=None,
        implied=lambda inputs: inputs.radius / 2 if inputs.tilting else None,
    )
    pad_inertia: float | None = declare(
        "inertia", "Tilting pads: of one, about its pivot; none if left out", at_least=0, default=None
    )
    pivot_stiffness: float | None = declare(
        "stiffness", "Tilting pads: radial, of one pivot; rigid if left out", above=0, default=None
    )
    pad_mass: float | None = declare(
        "mass", "Tilting pads: of one, on its pivot's spring; none if left out", at_least=0, default=None
    )
    misalignment: float | None = declare(
        "slope",
        "Slope of the journal's axis in the bore, about the mid-plane",
        at_least=0,
        default=None,
        opt_in=True,
    )
    misalignment_direction: float | None = _direction(
        "From the load, with the spin, to where the journal's end at +z moves; 0 if left out",
        implied=lambda inputs: 0.0 if inputs.misalignment else None,
    )

    @property
    def length_ratio(self) -> float:
        """L/D. A ratio such as 1/2 is exact whatever units it was typed in, as the fits change there."""
        return math.inf if self.infinitely_long else round(self.length / (2 * self.radius), 12)

    @property
    def least_clearance(self) -> float:
        """The assembled clearance, of any bore."""
        return self.radial_clearance * (1 - (self.preload or 0.0))

    @property
    def arc_between_lands(self) -> float:
        """The arc of a groove, or of the space between two lobes or pads."""
        if self.pads and self.pad_arc:
            return max(2 * math.pi / self.pads - self.pad_arc, 0.0)
        return self.groove_arc or 0.0

    @property
    def misalignment_ratio(self) -> float:
        """The journal's offset at an end, from its middle, over the clearance."""
        return (self.misalignment or 0.0) * self.length / (2 * self.radial_clearance)

    @property
    def tilting(self) -> bool:
        return self.bore == "tilting-pad"

    @property
    def supplied(self) -> bool:
        """Whether oil is forced into grooves that have ends."""
        return bool(self.supply_pressure or self.supply_flow) and not self.infinitely_long

    @property
    def first_pivot(self) -> float:
        """From the load to a pad's pivot, with the spin."""
        if self.pads and self.load_direction == "between-pads":
            return math.pi / self.pads
        return self.pad_angle or 0.0
