"""The declaration of the model `film`: a rectangular gas squeeze film, by which the core is checked."""

from __future__ import annotations

from dataclasses import dataclass

from tribo.errors import InputError
from tribo.model import Group, Model, declare
from tribo.solvers.film.slip import KNUDSEN, check_knudsen

_LARGEST_SQUEEZE_NUMBER = 1e5


@dataclass(frozen=True, kw_only=True)
class FilmCoreInputs:
    length: float = declare("length", "One side of the plate", above=0)
    width: float = declare("length", "Its other side", above=0)
    clearance: float = declare("gap", "The mean gap h under the plate", above=0)
    viscosity: float = declare("viscosity", "The gas's viscosity μ", above=0)
    ambient_pressure: float = declare("pressure", "The absolute pressure p_a on all four edges", above=0)
    frequency: float = declare("frequency", "Of the plate's small motion, normal to the film", above=0)
    mean_free_path: float | None = declare(
        "gap",
        "The gas's, at the ambient pressure; no slip if left out",
        default=None,
        at_least=0,
        opt_in=True,
    )
    refinement: float = declare("number", "Scales the cells each way", default=1.0, at_least=0.25, at_most=4)

    def __post_init__(self) -> None:
        if self.aspect > 100:
            raise InputError("must be within a factor of 100 of the length", field="width")
        if self.clearance > min(self.length, self.width) / 10:
            raise InputError("must be under a tenth of the shorter side, for a thin film", field="clearance")
        check_knudsen(self.knudsen)
        if not self.squeeze_number <= _LARGEST_SQUEEZE_NUMBER:
            cause = f"gives a squeeze number of {self.squeeze_number:.3g}, above {_LARGEST_SQUEEZE_NUMBER:g}"
            raise InputError(cause, field="frequency")

    @property
    def knudsen(self) -> float:
        return (self.mean_free_path or 0.0) / self.clearance

    @property
    def aspect(self) -> float:
        return max(self.length / self.width, self.width / self.length)

    @property
    def squeeze_number(self) -> float:
        """12 μ ω b² / (p_a h²), with b the shorter side."""
        slenderness = min(self.length, self.width) / self.clearance
        return 12 * self.viscosity * self.frequency / self.ambient_pressure * slenderness * slenderness


@dataclass(frozen=True, kw_only=True)
class FilmCoreOutputs:
    stiffness: float = declare(
        "stiffness", "The film's force in phase with the motion, over the motion", unsafe="either", main=True
    )
    damping: float = declare(
        "damping", "Its force in phase with the velocity, over the velocity", unsafe="high", main=True
    )
    flow_factor: float | None = declare(
        "number",
        "With slip: the flow under a pressure gradient, over that with none",
        default=None,
        unsafe="low",
        main=True,
        label="flow over that with no slip",
    )


MODEL = Model(
    name="film",
    title="Reynolds film core",
    inputs=FilmCoreInputs,
    outputs=FilmCoreOutputs,
    solver="tribo.solvers.film.solve:solve",
    groups=(
        Group(
            "squeeze_number",
            "12 μ ω b² / (p_a h²), b the shorter side",
            lambda inputs, outputs: inputs.squeeze_number,
            factor=10,
        ),
        Group(
            "aspect_ratio",
            "The longer side over the shorter",
            lambda inputs, outputs: inputs.aspect,
            factor=4,
        ),
        KNUDSEN,
    ),
    order=lambda inputs: 2.0,
)
