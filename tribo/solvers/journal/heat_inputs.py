"""The inputs that say how a journal bearing's oil is warmed and cooled, and how its parts grow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tribo.model import declare
from tribo.solvers.journal.oil_inputs import OilInputs
from tribo.solvers.journal.oils import COLDEST, HOTTEST, SPECIFIC_HEAT


def _energy(value: float) -> Callable[[Any], float | None]:
    return lambda inputs: value if inputs.heating == "energy" else None


def _temperature(meaning: str, implied: Any = None) -> Any:
    return declare("temperature", meaning, at_least=COLDEST, at_most=HOTTEST, default=None, implied=implied)


def _expansion(meaning: str, opt_in: bool = False) -> Any:
    return declare("per_temperature", meaning, at_least=0, at_most=2e-4, default=None, opt_in=opt_in)


@dataclass(frozen=True, kw_only=True)
class HeatInputs(OilInputs):
    viscosity: float | None = declare(
        "viscosity", "In place of an oil: the viscosity throughout the film", above=0, default=None
    )
    thermal: str | None = declare(
        "choice",
        "How heat thins the oil; isothermal if `viscosity` is given, or else effective",
        choices=("isothermal", "effective", "modified-sommerfeld", "energy"),
        default=None,
        implied=lambda inputs: inputs.heating,
    )
    inlet_temperature: float | None = _temperature("Temperature of the fresh oil")
    specific_heat: float | None = declare(
        "specific_heat",
        "Specific heat of the oil; 1674 J/(kg K) if left out",
        above=0,
        default=None,
        implied=SPECIFIC_HEAT,
    )
    oil_conductivity: float | None = declare(
        "conductivity",
        "Energy: conductivity of the oil; 0.13 W/(m K) if left out",
        above=0,
        default=None,
        implied=_energy(0.13),
    )
    carry_over: float | None = declare(
        "number",
        "Energy: the share of the hot oil reaching a groove, or the next pad, that stays; 1 if left out",
        at_least=0,
        at_most=1,
        default=None,
        implied=_energy(1.0),
    )
    adiabatic: bool = declare("flag", "Energy: no heat enters the bush or the shaft", default=False)
    bush_conductivity: float | None = declare(
        "conductivity",
        "Energy: conductivity of the bush or the pads; 50 W/(m K) if left out",
        above=0,
        default=None,
        implied=lambda inputs: 50.0 if inputs.conducting else None,
    )
    bush_thickness: float | None = declare(
        "length",
        "Energy: radial thickness of the bush; half the radius if left out",
        above=0,
        default=None,
        implied=lambda inputs: inputs.radius / 2 if inputs.conducting and not inputs.tilting else None,
    )
    heat_transfer_coefficient: float | None = declare(
        "heat_transfer",
        "Energy: from the outside of the bush, or the pads' backs; none if left out",
        at_least=0,
        default=None,
    )
    end_heat_transfer_coefficient: float | None = declare(
        "heat_transfer",
        "Energy: from the two end faces of the bush or the pads; none if left out",
        at_least=0,
        default=None,
        opt_in=True,
    )
    shaft_conductance: float | None = declare(
        "thermal_conductance",
        "Energy: heat lost along the shaft per degree above ambient; none if left out",
        at_least=0,
        default=None,
    )
    ambient_temperature: float | None = _temperature(
        "Energy: what the bush and shaft lose heat to; the inlet's if left out",
        lambda inputs: inputs.inlet_temperature if inputs.cooled else None,
    )
    journal_expansion: float | None = _expansion(
        "Linear expansion of the journal with heat; the clearance given is then the cold one", opt_in=True
    )
    bush_expansion: float | None = _expansion("Linear expansion of the bush or pads; 0 if the bore is held")
    clearance_temperature: float | None = _temperature(
        "With expansions: the temperature at which the clearance was measured; 20 °C if left out",
        lambda inputs: 293.15 if inputs.expands else None,
    )

    @property
    def heating(self) -> str:
        """`thermal`, with its default filled in."""
        return self.thermal or ("isothermal" if self.viscosity else "effective")

    @property
    def conducting(self) -> bool:
        return self.thermal == "energy" and not self.adiabatic

    @property
    def cooled(self) -> bool:
        return bool(
            self.heat_transfer_coefficient or self.end_heat_transfer_coefficient or self.shaft_conductance
        )

    @property
    def expands(self) -> bool:
        return self.journal_expansion is not None
