"""The journal bearing's inputs, each by itself. `rules` says which go together."""

from __future__ import annotations

import math
from dataclasses import dataclass

from tribo.door import declare
from tribo.solvers.journal.oil_inputs import OilInputs
from tribo.solvers.journal.oils import COLDEST, HOTTEST
from tribo.solvers.journal.performance import MAX_ECCENTRICITY

LENGTH_RATIOS = {"reynolds": (0.1, 4.0), "short": (0.01, 1.0), "fit": (0.25, 1.0)}


@dataclass(frozen=True, kw_only=True)
class Declared(OilInputs):
    method: str = declare(
        "choice",
        "The Reynolds equation, short-bearing theory, or the paper's design fits",
        choices=tuple(LENGTH_RATIOS),
        default="reynolds",
    )
    thermal: str | None = declare(
        "choice",
        "How heat thins the oil; isothermal if `viscosity` is given, or else effective",
        choices=("isothermal", "effective", "modified-sommerfeld", "energy"),
        default=None,
    )
    load: float | None = declare("force", "Steady load, along -y", above=0, default=None)
    eccentricity_ratio: float | None = declare(
        "number",
        "In place of `load`: find the load that holds the journal here",
        at_least=1e-5,
        at_most=MAX_ECCENTRICITY,
        default=None,
    )
    speed: float = declare("speed", "Speed of the journal, from x towards y", above=0)
    radius: float = declare("length", "Radius of the journal", above=0)
    length: float = declare("length", "Length of the bearing", above=0)
    radial_clearance: float = declare(
        "gap", "Radius of the bore less that of the journal, when running", above=0
    )
    infinitely_long: bool = declare(
        "flag", "No side flow; the load and the results are for `length` of it", default=False
    )
    viscosity: float | None = declare(
        "viscosity", "In place of an oil: the viscosity throughout the film", above=0, default=None
    )
    inlet_temperature: float | None = declare(
        "temperature", "Temperature of the fresh oil", at_least=COLDEST, at_most=HOTTEST, default=None
    )
    specific_heat: float | None = declare(
        "specific_heat", "Specific heat of the oil; 1674 J/(kg K) if left out", above=0, default=None
    )
    grooves: int = declare(
        "integer",
        "Axial grooves; with none, the film is fed at its thickest",
        at_least=0,
        at_most=2,
        default=0,
    )
    groove_arc: float | None = declare(
        "angle", "Arc of each groove", at_least=0, at_most=math.pi / 2, default=None
    )
    groove_angle: float | None = declare(
        "angle",
        "From the load to a groove's centre, with the spin; 180° for one and 90° for two if left out",
        at_least=-2 * math.pi,
        at_most=2 * math.pi,
        default=None,
    )
    supply_pressure: float | None = declare(
        "gauge_pressure", "Gauge pressure in the grooves", at_least=0, default=None
    )
    groove_length: float | None = declare(
        "length", "Length of a groove under pressure; 0.8 of `length` if left out", above=0, default=None
    )
    oil_conductivity: float | None = declare(
        "conductivity", "Energy: conductivity of the oil; 0.13 W/(m K) if left out", above=0, default=None
    )
    carry_over: float | None = declare(
        "number",
        "Energy: the share of the hot oil reaching a groove that stays; 1 if left out",
        at_least=0,
        at_most=1,
        default=None,
    )
    adiabatic: bool = declare("flag", "Energy: no heat enters the bush or the shaft", default=False)
    bush_conductivity: float | None = declare(
        "conductivity", "Energy: conductivity of the bush; 50 W/(m K) if left out", above=0, default=None
    )
    bush_thickness: float | None = declare(
        "length", "Energy: radial thickness of the bush; half the radius if left out", above=0, default=None
    )
    heat_transfer_coefficient: float | None = declare(
        "heat_transfer", "Energy: from the outside of the bush; none if left out", at_least=0, default=None
    )
    shaft_conductance: float | None = declare(
        "thermal_conductance",
        "Energy: heat lost along the shaft per degree above ambient; none if left out",
        at_least=0,
        default=None,
    )
    ambient_temperature: float | None = declare(
        "temperature",
        "Energy: what the bush and shaft lose heat to; the inlet's if left out",
        at_least=COLDEST,
        at_most=HOTTEST,
        default=None,
    )
    iteration: int | None = declare(
        "integer",
        "Report this pass of the paper's thermal loop, which is no converged answer",
        at_least=1,
        at_most=100,
        default=None,
    )
    refinement: float = declare("number", "Scales every grid", at_least=0.5, at_most=6, default=1.0)

    @property
    def heating(self) -> str:
        """`thermal`, with its default filled in."""
        return self.thermal or ("isothermal" if self.viscosity else "effective")

    @property
    def length_ratio(self) -> float:
        """L/D. A ratio such as 1/2 is exact whatever units it was typed in, as the fits change there."""
        return math.inf if self.infinitely_long else round(self.length / (2 * self.radius), 12)
