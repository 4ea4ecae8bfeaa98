"""The squeeze film's outputs and governing groups."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from tribo.model import Group, Model, declare
from tribo.solvers.film.slip import KNUDSEN
from tribo.solvers.squeeze_film.inputs import DAMPING, DISPLACEMENT, STIFFNESS, SqueezeFilmInputs
from tribo.solvers.squeeze_film.options import options


@dataclass(frozen=True, kw_only=True)
class SqueezeFilmOutputs:
    squeeze_number: float | None = declare(
        "number",
        "12 μ ω r_o² / (Q p_a h²) at the given frequency; Q is 1 with no slip",
        default=None,
        unsafe="either",
    )
    stiffness: float | None = declare(
        STIFFNESS, "The film's stiffness at the given frequency", default=None, unsafe="either", main=True
    )
    damping: float | None = declare(
        DAMPING, "The film's damping at the given frequency", default=None, unsafe="high", main=True
    )
    mean_force: float | None = declare(
        "force",
        "Mean lift of a nonlinear film in forced axial oscillation",
        default=None,
        unsafe="high",
        label="mean lift",
    )
    relaxation_rate: float | None = declare(
        "rate",
        "Decay rate of the film's slowest mode; well above it the film is a spring",
        default=None,
        unsafe="either",
    )
    step_stiffness: float | None = declare(
        STIFFNESS,
        "Restoring force per unit of a step, at the given time after it",
        default=None,
        unsafe="either",
        label="step response",
    )
    natural_frequency: float | None = declare(
        "frequency", "Damped natural frequency; zero if overdamped", default=None, unsafe="either", main=True
    )
    decay_rate: float | None = declare(
        "rate",
        "Decay rate of the oscillation; if overdamped, of the slowest motion",
        default=None,
        unsafe="high",
    )
    damping_ratio: float | None = declare(
        "number",
        "Fraction of critical damping, if there is an oscillation",
        default=None,
        unsafe="high",
        main=True,
    )
    creep_rate: float | None = declare(
        "rate", "Decay rate of the slowest creep back to rest", default=None, unsafe="high"
    )
    displacement: float | None = declare(
        DISPLACEMENT, "Displacement at the given time", default=None, unsafe="low"
    )
    first_amplitude: float | None = declare(
        "number", "Q of the fit's slowest term", default=None, unsafe="either", label="first Prony amplitude"
    )
    first_rate: float | None = declare(
        "number", "α of the fit's slowest term", default=None, unsafe="either", label="first Prony rate"
    )
    second_amplitude: float | None = declare(
        "number", "Q of the fit's second term", default=None, unsafe="either", label="second Prony amplitude"
    )
    second_rate: float | None = declare(
        "number", "α of the fit's second term", default=None, unsafe="either", label="second Prony rate"
    )
    fit_misfit: float | None = declare(
        "number",
        "The fit's RMS error over the RMS response",
        default=None,
        unsafe="low",
        label="misfit of the Prony series",
    )
    flow_factor: float | None = declare(
        "number",
        "With slip: Q, the flow under a pressure gradient over that with none",
        default=None,
        unsafe="low",
        label="flow over that with no slip",
    )
    bandwidth: float | None = declare(
        "frequency",
        "On a linear film: where the motion under a force first falls 3 dB below the steady deflection",
        default=None,
        unsafe="high",
        main=True,
    )


def _method(inputs: SqueezeFilmInputs) -> str:
    return inputs.method + (", fitted" if inputs.fitted else "")


def _reynolds(inputs: SqueezeFilmInputs, outputs: Mapping[str, float]) -> float:
    frequency = inputs.highest_frequency(outputs)
    return (inputs.density or 0.0) * frequency * inputs.clearance**2 / inputs.viscosity


MODEL = Model(
    name="squeeze-film",
    title="Gas squeeze film damper",
    inputs=SqueezeFilmInputs,
    outputs=SqueezeFilmOutputs,
    solver="tribo.solvers.squeeze_film.solve:solve",
    groups=(
        Group("tilt", "1 in tilt, 0 in axial motion", lambda inputs, outputs: inputs.order, factor=1),
        Group(
            "radius_ratio",
            "Inner over outer radius",
            lambda inputs, outputs: inputs.radius_ratio,
            factor=1,
            step=0.3,
        ),
        # A film turns from a damper to a spring over three decades, and has no feature that is narrower.
        Group(
            "squeeze_number",
            "12 μ ω r_o² / (Q p_a h²) at the given frequency",
            lambda inputs, outputs: inputs.frequency and inputs.frequency * inputs.film_time,
            factor=30,
            step=3,
        ),
        Group(
            "natural_squeeze_number",
            "The same at the natural frequency",
            lambda inputs, outputs: outputs["natural_frequency"] * inputs.film_time,
            factor=30,
            step=3,
        ),
        Group(
            "amplitude_ratio",
            "Amplitude over clearance",
            lambda inputs, outputs: inputs.amplitude_ratio,
            step=0.15,
        ),
        KNUDSEN,
        Group(
            "reynolds_number", "ρ ω h² / μ; 0 with no gas inertia", _reynolds, factor=10, step=1, of="density"
        ),
    ),
    method=_method,
    order=lambda inputs: 2 if inputs.method in ("grid", "nonlinear") else None,
    rests_on=("film",),
    options=options,
    assumptions=(
        "A thin film of ideal gas, at the walls' temperature, obeys the Reynolds equation.",
        "The faces are rigid, flat, smooth and parallel at rest. One moves axially or tilts, but not both "
        "at once.",
        "The pressure is ambient at every edge: flow beyond the edges is left out.",
        "The gas slips at the walls only if a mean free path is given, and has inertia only if a density is "
        "given.",
        "The motion is small beside the clearance, unless the method is nonlinear.",
    ),
    usual="tribo.solvers.squeeze_film.usual:USUAL",
)
