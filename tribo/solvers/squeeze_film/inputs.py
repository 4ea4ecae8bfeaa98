"""The squeeze film's inputs, and which go together. An input that would be ignored is refused."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from tribo.errors import InputError
from tribo.model import By, declare
from tribo.solvers.film import slip
from tribo.solvers.refusals import refuse

_NARROWEST = 0.999
_METHODS_OF = {
    "density": ("exact", "modal", "grid", "prony"),
    "modal_terms": ("modal",),
    "radial_nodes": ("grid", "nonlinear"),
    "angular_nodes": ("nonlinear",),
    "amplitude_ratio": ("nonlinear",),
    "excitation": ("nonlinear",),
    "prony_amplitudes": ("prony",),
    "prony_rates": ("prony",),
}


STIFFNESS = By("mode", axial="stiffness", tilt="angular_stiffness")
DAMPING = By("mode", axial="damping", tilt="angular_damping")
DISPLACEMENT = By("mode", axial="gap", tilt="slope")
_VELOCITY = By("mode", axial="velocity", tilt="tilt_rate")


@dataclass(frozen=True, kw_only=True)
class SqueezeFilmInputs:
    mode: str = declare("choice", "The motion of the face", default="axial", choices=("axial", "tilt"))
    inner_radius: float = declare("length", "Inner radius; zero for a full disc", at_least=0)
    outer_radius: float = declare("length", "Outer radius", above=0, at_most=100)
    clearance: float = declare("gap", "Film thickness at rest", above=0)
    viscosity: float = declare("viscosity", "Dynamic viscosity of the gas", above=0)
    ambient_pressure: float = declare("pressure", "Absolute pressure at the edges", above=0)
    mean_free_path: float | None = declare(
        "gap",
        "The gas's, at reference_pressure or else the ambient; no slip if left out",
        default=None,
        at_least=0,
        opt_in=True,
        follows="ambient_pressure:reference_pressure",
    )
    density: float | None = declare(
        "density",
        "The gas's, at the ambient pressure; no gas inertia if left out",
        default=None,
        above=0,
        opt_in=True,
        follows="ambient_pressure",
    )
    frequency: float | None = declare(
        "frequency", "Frequency at which stiffness and damping are wanted", default=None, at_least=0
    )
    time: float | None = declare(
        "time", "Time at which the step response and the displacement are wanted", default=None, at_least=0
    )

    mass: float | None = declare("mass", "Moving mass, for axial motion", default=None, above=0)
    inertia: float | None = declare("inertia", "Inertia about a diameter, for tilt", default=None, above=0)
    support_stiffness: float | None = declare(STIFFNESS, "Support's stiffness", default=None, at_least=0)
    support_damping: float | None = declare(DAMPING, "Support's damping", default=None, at_least=0)
    initial_displacement: float | None = declare(
        DISPLACEMENT, "A sudden displacement at time zero; positive opens the film", default=None
    )
    initial_velocity: float | None = declare(_VELOCITY, "Velocity at time zero", default=None)

    method: str = declare(
        "choice",
        "How the film is found",
        default="exact",
        choices=("exact", "modal", "grid", "nonlinear", "prony"),
    )
    modal_terms: int | None = declare(
        "integer",
        "Modes that the modal method keeps; 2000 if left out",
        default=None,
        at_least=1,
        at_most=20000,
        implied=lambda inputs: 2000 if inputs.method == "modal" else None,
    )
    radial_nodes: int | None = declare(
        "integer",
        "Evenly spaced nodes from edge to edge; if left out, 13 (grid) or a graded grid (nonlinear)",
        default=None,
        at_least=3,
        at_most=401,
        implied=lambda inputs: 13 if inputs.method == "grid" else None,
    )
    angular_nodes: int | None = declare(
        "integer",
        "Nodes round a tilting film; 32 if left out",
        default=None,
        at_least=8,
        at_most=240,
        implied=lambda inputs: 32 if inputs.method == "nonlinear" and inputs.order else None,
    )
    refinement: float = declare("number", "Scales the number of cells", default=1.0, at_least=0.5, at_most=4)
    amplitude_ratio: float | None = declare(
        "number",
        "Amplitude of the oscillation or the step at the outer edge, over the clearance",
        default=None,
        at_least=1e-4,
        at_most=0.8,
    )
    excitation: str | None = declare(
        "choice",
        "How the nonlinear method finds a frequency response; forced if left out",
        default=None,
        choices=("forced", "step"),
        implied=lambda inputs: "forced" if inputs.method == "nonlinear" and inputs.oscillates else None,
    )
    prony_amplitudes: tuple[float, ...] | None = declare(
        "number", "Dimensionless amplitudes Q of a given series", default=None, above=0, many=True
    )
    prony_rates: tuple[float, ...] | None = declare(
        "number", "Dimensionless decay rates α of a given series", default=None, above=0, many=True
    )
    fit_terms: int | None = declare(
        "integer", "Replace the film by a Prony fit of this many terms", default=None, at_least=1, at_most=20
    )
    fit_tolerance: float | None = declare(
        "number", "Or by the shortest fit within this misfit", default=None, at_least=1e-6, below=1
    )
    fit_window: tuple[float, ...] | None = declare(
        "number",
        "Lowest and highest squeeze number of the fit; 0.01 to 10 000 first decay rates if left out",
        default=None,
        at_least=1e-6,
        at_most=1e12,
        many=True,
    )
    reference_pressure: float | None = declare(
        "pressure",
        "Absolute pressure at which mean_free_path is stated; the path varies as one over the pressure",
        default=None,
        above=0,
        opt_in=True,
    )

    def __post_init__(self) -> None:
        _check_together(self)

    @property
    def order(self) -> int:
        """Waves of pressure round the film: 0 in axial motion and 1 in tilt."""
        return int(self.mode == "tilt")

    @property
    def radius_ratio(self) -> float:
        return self.inner_radius / self.outer_radius

    @property
    def ambient_path(self) -> float:
        """The mean free path at the ambient pressure; 0 with no slip."""
        stated_at = self.reference_pressure or self.ambient_pressure
        return (self.mean_free_path or 0.0) * (stated_at / self.ambient_pressure)

    @property
    def knudsen(self) -> float:
        return self.ambient_path / self.clearance

    @property
    def flow_factor(self) -> float:
        """Q: the film at rest passes this many times the gas that it would with no slip."""
        return slip.flow_factor(self.knudsen) if self.mean_free_path else 1.0

    @property
    def film_time(self) -> float:
        """12 mu r_o^2 / (Q p_a h^2): the squeeze number is this times the frequency."""
        slenderness = self.outer_radius / self.clearance
        return 12 * self.viscosity * slenderness**2 / self.ambient_pressure / self.flow_factor

    @property
    def unit_displacement(self) -> float:
        """The displacement, or the tilt, that closes the film."""
        return self.clearance / self.outer_radius**self.order

    @property
    def unit_stiffness(self) -> float:
        """p_a r_o^2 / h, or in tilt p_a r_o^4 / h."""
        return self.ambient_pressure * self.outer_radius ** (2 + 2 * self.order) / self.clearance

    @property
    def moving_mass(self) -> float | None:
        return self.inertia if self.order else self.mass

    @property
    def released(self) -> bool:
        """Whether a motion from initial conditions is asked for."""
        return self.initial_displacement is not None or self.initial_velocity is not None

    @property
    def fitted(self) -> bool:
        return self.fit_terms is not None or self.fit_tolerance is not None

    @property
    def oscillates(self) -> bool:
        """Whether a frequency response is asked for, at one frequency or for a fit."""
        return self.frequency is not None or self.fitted

    def highest_frequency(self, outputs: Mapping[str, float]) -> float:
        """The higher of the given frequency and the natural one, at which gas inertia matters most."""
        return max(self.frequency or 0.0, outputs.get("natural_frequency", 0.0))


def _check_together(inputs: SqueezeFilmInputs) -> None:
    if inputs.inner_radius >= inputs.outer_radius:
        raise InputError("must be less than outer_radius", field="inner_radius")
    if inputs.radius_ratio > _NARROWEST * (1 + 1e-12):
        raise InputError(f"must be at most {_NARROWEST} of outer_radius", field="inner_radius")
    if inputs.mean_free_path is None:
        refuse(inputs, "needs mean_free_path too", "reference_pressure")
    slip.check_knudsen(inputs.knudsen)
    _check_motion(inputs)
    _check_method(inputs)
    if not inputs.oscillates and inputs.time is None and inputs.moving_mass is None:
        raise InputError("is missing: give a frequency, a time, a mass or a fit", field="frequency")


def _check_motion(inputs: SqueezeFilmInputs) -> None:
    right, wrong = ("inertia", "mass") if inputs.order else ("mass", "inertia")
    refuse(inputs, f"does not apply to {inputs.mode} motion: give {right} in its place", wrong)
    if inputs.moving_mass is None:
        support = "support_stiffness", "support_damping", "initial_displacement", "initial_velocity"
        refuse(inputs, f"needs {right} too", *support)
    jump = (inputs.initial_displacement or 0.0) / inputs.unit_displacement
    if (abs(jump) if inputs.order else -jump) >= 1:
        raise InputError("closes the film: the faces would touch", field="initial_displacement")


def _check_method(inputs: SqueezeFilmInputs) -> None:
    for name, methods in _METHODS_OF.items():
        if inputs.method not in methods:
            refuse(inputs, "applies only to method = " + " or ".join(f'"{one}"' for one in methods), name)
    if inputs.method not in ("grid", "nonlinear"):
        refuse(inputs, f'does not apply: method = "{inputs.method}" has no grid', "refinement")
    if inputs.fit_terms is not None:
        refuse(inputs, "cannot be given with fit_terms: choose one", "fit_tolerance")
    if not inputs.fitted:
        refuse(inputs, "needs fit_terms or fit_tolerance too", "fit_window")
    else:
        refuse(inputs, "cannot go with a fit: a Prony series has no inertia", "density")
    window = inputs.fit_window
    if window is not None and not (len(window) == 2 and 2 * window[0] <= window[1]):
        raise InputError(
            "must be two squeeze numbers, the second twice the first or more", field="fit_window"
        )
    if inputs.method == "prony":
        if not inputs.prony_amplitudes:
            raise InputError('is missing: method = "prony" needs a series', field="prony_amplitudes")
        if len(inputs.prony_rates or ()) != len(inputs.prony_amplitudes):
            raise InputError("must hold one rate for each of prony_amplitudes", field="prony_rates")
    if inputs.method == "nonlinear":
        _check_nonlinear(inputs)


def _check_nonlinear(inputs: SqueezeFilmInputs) -> None:
    if not inputs.order:
        refuse(inputs, "does not apply: an axial film is the same all round", "angular_nodes")
    if inputs.angular_nodes is not None and inputs.angular_nodes % 2:
        raise InputError("must be even, as half the film is solved", field="angular_nodes")
    if not inputs.oscillates:
        refuse(inputs, "needs a frequency or a fit", "excitation")
        if inputs.time is None:
            refuse(inputs, "needs a frequency, a time or a fit", "amplitude_ratio")
    elif inputs.amplitude_ratio is None:
        raise InputError("is missing: a nonlinear response depends on it", field="amplitude_ratio")
    if inputs.moving_mass is None and inputs.amplitude_ratio is None and inputs.time is not None:
        raise InputError("is missing: a nonlinear step response depends on it", field="amplitude_ratio")
    moves = inputs.initial_velocity or inputs.initial_displacement
    if inputs.moving_mass is not None and not inputs.fitted and not moves:
        cause = "is missing: the nonlinear motion is simulated from an initial velocity or displacement"
        raise InputError(cause, field="initial_velocity")
