"""A solution as it is gathered."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from tribo.figures import Figure
from tribo.model import Caution, Column, Solution, Table
from tribo.numerics.prony import Floats
from tribo.solvers.squeeze_film.cautions import broken_assumptions
from tribo.solvers.squeeze_film.inputs import Inputs
from tribo.solvers.squeeze_film.model import MODEL, Outputs


@dataclass
class Findings:
    """Takes results in the film's scales, and keeps them in SI."""

    inputs: Inputs
    outputs: dict[str, float] = field(default_factory=dict)
    warnings: list[Caution] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    figures: list[Callable[[], Figure]] = field(default_factory=list)
    least_film: float = 1.0  # over the clearance, in a nonlinear motion

    def kind(self, output: str) -> str:
        return MODEL.output_fields[output].kind({"mode": self.inputs.mode})

    def add_response(self, squeeze_number: float, modulus: complex) -> None:
        self.outputs["stiffness"] = modulus.real * self.inputs.unit_stiffness
        self.outputs["damping"] = (
            modulus.imag / squeeze_number * self.inputs.unit_stiffness * self.inputs.film_time
        )

    def add_oscillation(self, root: complex) -> None:
        self.outputs["natural_frequency"] = root.imag / self.inputs.film_time
        self.outputs["decay_rate"] = -root.real / self.inputs.film_time
        self.outputs["damping_ratio"] = -root.real / abs(root)

    def add_history(self, times: Floats, displacements: Floats) -> Table:
        columns = (
            Column("time", "time", times * self.inputs.film_time),
            Column("displacement", self.kind("displacement"), displacements * self.inputs.unit_displacement),
        )
        self.tables.append(Table("motion", "Motion from the initial conditions", columns))
        return self.tables[-1]

    def solution(self) -> Solution:
        outputs = Outputs(**{name: float(value) for name, value in self.outputs.items()})
        warnings = (*broken_assumptions(self.inputs, self.outputs, self.least_film), *self.warnings)
        figures, self.figures = self.figures, []  # they refer to these findings, and a cycle is slow to free
        return Solution(outputs, warnings, tuple(self.tables), lambda: [draw() for draw in figures])
