"""The oil by itself: its viscosity at a temperature."""

from __future__ import annotations

from dataclasses import dataclass

from tribo.errors import InputError
from tribo.model import Group, Model, Solution, declare
from tribo.solvers.journal.oil_inputs import OilInputs
from tribo.solvers.journal.oils import COLDEST, HOTTEST, SAE


@dataclass(frozen=True, kw_only=True)
class OilModelInputs(OilInputs):
    temperature: float = declare("temperature", "Temperature of the oil", at_least=COLDEST, at_most=HOTTEST)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.has_oil:
            raise InputError("is missing: name an oil, or give its cold and hot viscosities", field="oil")


@dataclass(frozen=True, kw_only=True)
class OilModelOutputs:
    viscosity: float = declare("viscosity", "Dynamic viscosity", unsafe="high", main=True)
    kinematic_viscosity: float = declare(
        "kinematic_viscosity", "Dynamic viscosity over density", unsafe="high", main=True
    )


def solve(inputs: OilModelInputs) -> Solution:
    oil = inputs.law()
    viscosity = oil.viscosity(inputs.temperature)
    warning = inputs.extrapolation(inputs.temperature)
    outputs = OilModelOutputs(viscosity=viscosity, kinematic_viscosity=viscosity / oil.density)
    return Solution(outputs, warnings=(warning,) if warning else ())


MODEL = Model(
    name="oil",
    title="Oil viscosity",
    inputs=OilModelInputs,
    outputs=OilModelOutputs,
    solver="tribo.solvers.journal.oil_model:solve",
    groups=(
        Group(
            "temperature",
            "Temperature in kelvin",
            lambda inputs, outputs: inputs.temperature,
            factor=1,
            step=30,
        ),
    ),
    method=lambda inputs: "SAE" if inputs.oil in SAE else "ISO VG" if inputs.oil else "two points",
)
