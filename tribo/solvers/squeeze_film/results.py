"""Collects a squeeze film's results, warnings, tables and figures into a solution."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from tribo.figures import Figure
from tribo.model import Caution, Column, Solution, Table
from tribo.numerics.prony import Floats
from tribo.solvers.squeeze_film.bandwidth import ringing_gain
from tribo.solvers.squeeze_film.cautions import broken_assumptions
from tribo.solvers.squeeze_film.inputs import SqueezeFilmInputs
from tribo.solvers.squeeze_film.model import MODEL, SqueezeFilmOutputs
from tribo.solvers.squeeze_film.motion import Damper


@dataclass
class DamperResults:
    """Takes results in the film's scales, and keeps them in SI."""

    inputs: SqueezeFilmInputs
    outputs: dict[str, float] = field(default_factory=dict)
    warnings: list[Caution] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    figures: list[Callable[[], Figure]] = field(default_factory=list)
    least_film: float = 1.0  # A nonlinear motion thins the film to this fraction of the clearance.
    headline: str = ""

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

    def add_headline(self, damper: Damper, bandwidth: float | None) -> None:
        """Say first if the face is overdamped, which a natural frequency and its damping ratio can hide."""
        if bandwidth is None or (gain := ringing_gain(damper)) >= 0.5:
            return
        limit = _hertz(bandwidth / self.inputs.film_time)
        self.headline = f"The plate is overdamped, with a bandwidth of {limit}"
        if damper.oscillation:
            ringing = _hertz(damper.oscillation.imag / self.inputs.film_time)
            self.headline += (
                f": it can ring on the gas at {ringing}, but a force moves it only {100 * gain:.2g} % as far "
                "there as a steady one"
            )
        self.headline += "."

    def add_history(self, times: Floats, displacements: Floats) -> Table:
        columns = (
            Column("time", "time", times * self.inputs.film_time),
            Column("displacement", self.kind("displacement"), displacements * self.inputs.unit_displacement),
        )
        self.tables.append(Table("motion", "Motion from the initial conditions", columns))
        return self.tables[-1]

    def solution(self) -> Solution:
        outputs = SqueezeFilmOutputs(**{name: float(value) for name, value in self.outputs.items()})
        warnings = (*broken_assumptions(self.inputs, self.outputs, self.least_film), *self.warnings)
        figures, self.figures = self.figures, []  # They refer to self, and a reference cycle is slow to free.
        return Solution(
            outputs,
            warnings,
            tuple(self.tables),
            lambda: [draw() for draw in figures],
            headline=self.headline,
        )


def _hertz(frequency: float) -> str:
    """An angular frequency, for a sentence.

    >>> _hertz(528.0), _hertz(7.67e5)
    ('84 Hz', '122 kHz')
    """
    hertz = float(f"{frequency / math.tau:.3g}")
    scale, unit = (1e6, "MHz") if hertz >= 1e6 else (1e3, "kHz") if hertz >= 1e3 else (1.0, "Hz")
    return f"{hertz / scale:.3g} {unit}"
