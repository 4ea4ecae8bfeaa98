"""What the reader of a squeeze film's results must know before using them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from tribo.model import Caution, assumption, numerics
from tribo.solvers.film.slip import AIR, air_path, slip_cautions
from tribo.solvers.squeeze_film.exact import ExactFilm, first_rate
from tribo.solvers.squeeze_film.inertia import InertialFilm
from tribo.solvers.squeeze_film.inputs import Inputs
from tribo.solvers.squeeze_film.linear import damper_of, with_inertia

# Heat crosses a film about as fast as momentum does. Past these, a gas that cannot shed the heat of its
# compression is stiffer by a tenth of the film's force or so.
_ISOTHERMAL_REYNOLDS, _COMPRESSED = 5.0, 0.3
_PATHS_AGREE = 1.4  # the definitions of a mean free path differ by less than this factor
_COARSE, _UNCONVERGED = 0.005, 0.05  # from the exact film


def broken_assumptions(inputs: Inputs, outputs: Mapping[str, float], least_film: float) -> Iterator[Caution]:
    """`least_film` is over the clearance."""
    clearance, land = inputs.clearance, inputs.outer_radius - inputs.inner_radius
    if clearance > 0.1 * land:
        yield assumption("The clearance is over a tenth of the land's width: the film is not thin.")
    elif inputs.ambient_path > 0.1 * land:
        yield assumption(
            "The mean free path is over a tenth of the land's width: gas escapes in free flight."
        )
    elif 0 < inputs.inner_radius < 10 * clearance:
        yield assumption("The hole is under ten clearances in radius: it may not stay at ambient pressure.")
    air = air_path(inputs.viscosity, inputs.ambient_pressure)
    slip = list(slip_cautions(inputs.ambient_path, air, least_film * clearance, clearance))
    yield from slip or _one_gas(inputs)
    yield from _fast_gas(inputs, max(inputs.frequency or 0.0, outputs.get("natural_frequency", 0.0)))


def _one_gas(inputs: Inputs) -> Iterator[Caution]:
    """A gas's path is μ √(π / (2 p ρ)), so one that is given with a density can be seen to be stale."""
    if not (inputs.ambient_path and inputs.density):
        return
    path = inputs.viscosity * math.sqrt(math.pi / (2 * inputs.ambient_pressure * inputs.density))
    if not 1 / _PATHS_AGREE <= inputs.ambient_path / path <= _PATHS_AGREE:
        yield assumption(
            f"The mean free path is {inputs.ambient_path / path:.2g} times that of a gas of this viscosity, "
            "density and pressure. Give density at ambient_pressure; and if mean_free_path is for another "
            "pressure, give that as reference_pressure.",
            None,
        )


def _fast_gas(inputs: Inputs, frequency: float) -> Iterator[Caution]:
    density = inputs.density or inputs.ambient_pressure / AIR
    reynolds = density * frequency * inputs.clearance**2 * inputs.flow_factor / inputs.viscosity
    if reynolds <= 1:
        return
    film = with_inertia(inputs, ExactFilm(inputs.order, inputs.radius_ratio))
    if not isinstance(film, InertialFilm):
        remedy = (
            "a linear film, with no fit, takes" if inputs.fitted or inputs.method == "nonlinear" else "give"
        )
        yield assumption(
            f"For air the squeeze Reynolds number is {reynolds:.2g}, and gas inertia is left out: "
            f"{remedy} density."
        )
    elif reynolds > _ISOTHERMAL_REYNOLDS:
        slowest = first_rate(inputs.order, inputs.radius_ratio)
        if abs(film.viscous_rate(1j * frequency * inputs.film_time)) > _COMPRESSED * slowest:
            yield assumption(
                f"At a squeeze Reynolds number of {reynolds:.2g} the gas is compressed too quickly to stay "
                "at the walls' temperature, as the model has it. Its spring is up to 40 % stiffer."
            )


def approximation(inputs: Inputs, outputs: Mapping[str, float]) -> Iterator[Caution]:
    """A short series or a coarse grid can be far out at one frequency, and the exact film is cheap to ask."""
    if inputs.method == "exact" and not inputs.fitted:
        return
    exact, truths = with_inertia(inputs, ExactFilm(inputs.order, inputs.radius_ratio)), dict[str, float]()
    if inputs.frequency:
        modulus = complex(exact.modulus(1j * inputs.frequency * inputs.film_time)) * inputs.unit_stiffness
        truths |= {"stiffness": modulus.real, "damping": modulus.imag / inputs.frequency}
    if inputs.time is not None:
        step = float(exact.step(inputs.time / inputs.film_time))
        if step > 0.01 * exact.instantaneous:
            truths["step_stiffness"] = step * inputs.unit_stiffness
    if "damping_ratio" in outputs and (root := damper_of(inputs, exact).oscillation):
        truths |= {
            "natural_frequency": root.imag / inputs.film_time,
            "decay_rate": -root.real / inputs.film_time,
        }
    errors = {name: outputs[name] / value - 1 for name, value in truths.items() if value}
    far = {name: error for name, error in errors.items() if abs(error) > _COARSE}
    if far:
        sizes = (f"{name} is {error:+.{int(abs(error) < _UNCONVERGED)}%}" for name, error in far.items())
        # A given series, or a fit to a nonlinear film, need not be meant for the exact linear film.
        meant = inputs.method not in ("prony", "nonlinear")
        unconverged = meant and max(map(abs, far.values())) > _UNCONVERGED
        text = f"Against the exact linear film, {' and '.join(sizes)}."
        yield numerics(text, "invalid" if unconverged else "unchecked")
