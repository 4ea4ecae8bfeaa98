"""What the reader of a squeeze film's results must know before using them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from tribo.model import Caution, assumption, numerics
from tribo.solvers.film.slip import AIR, air_path, slip_cautions
from tribo.solvers.squeeze_film.bandwidth import bandwidth
from tribo.solvers.squeeze_film.exact import ExactFilm, first_rate
from tribo.solvers.squeeze_film.inertia import InertialFilm
from tribo.solvers.squeeze_film.inputs import SqueezeFilmInputs
from tribo.solvers.squeeze_film.linear import damper_of, inertial_film, initial_state, with_inertia

# Heat crosses a film about as fast as momentum does. Past this Reynolds number, and this share of the film's
# slowest decay rate, the gas cannot shed the heat of compression, which adds about a tenth to its force.
_ISOTHERMAL_REYNOLDS, _COMPRESSED = 5.0, 0.3
_PATHS_AGREE = 1.4  # the definitions of a mean free path differ by less than this factor
# Errors against the exact film: a series is unchecked past the first, a grid gets a warning past the second,
# and either is invalid if one of the `_DECISIVE` outputs is past the third.
_TRUNCATED, _COARSE, _UNCONVERGED = 0.001, 0.005, 0.05
_DECISIVE = ("stiffness", "damping", "step_stiffness", "natural_frequency", "decay_rate")
# In clearances: about how much further out an edge seems, as the gas must also flow away from it. This is
# Veijola, Pursula and Råback's rule (2005), second-hand. It only sizes a warning.
_BORDER = 0.65
_NOTABLE = 0.05  # An effect that is left out gets a warning above this relative size.
_ROUNDING = 1e-12  # A stiffness below this share of the film's force is round-off.
_DIED_AWAY = 0.01  # A response in time below this share of its peak is too small for a relative error.


def broken_assumptions(
    inputs: SqueezeFilmInputs, outputs: Mapping[str, float], least_film: float
) -> Iterator[Caution]:
    """`least_film` is the thinnest film in the motion, as a fraction of the clearance."""
    clearance, land = inputs.clearance, inputs.outer_radius - inputs.inner_radius
    if clearance > 0.1 * land:
        yield assumption("The clearance is over a tenth of the land's width: the film is not thin.")
    elif inputs.ambient_path > 0.1 * land:
        yield assumption(
            "The mean free path is over a tenth of the land's width: gas escapes in free flight."
        )
    elif 0 < inputs.inner_radius < 10 * clearance:
        yield assumption("The hole is under ten clearances in radius: it may not stay at ambient pressure.")
    else:
        yield from _edge_flow(inputs)
    air = air_path(inputs.viscosity, inputs.ambient_pressure)
    slip = list(slip_cautions(inputs.ambient_path, air, least_film * clearance, clearance))
    yield from slip or _path_against_density(inputs)
    yield from _fast_oscillation(inputs, inputs.highest_frequency(outputs))
    if inputs.frequency and inputs.density is None:
        yield from _added_mass(inputs, inputs.frequency, outputs)
    if inputs.time and inputs.density is None and "step_stiffness" in outputs:
        yield from _fast_step(inputs, inputs.time)


def _edge_flow(inputs: SqueezeFilmInputs) -> Iterator[Caution]:
    """Slow damping goes as a ring's land cubed, and as a disc's radius to the fourth, or in tilt sixth."""
    power = 6 if inputs.inner_radius or inputs.order else 4  # a land has two edges
    more = power * _BORDER * inputs.clearance / (inputs.outer_radius - inputs.inner_radius)
    if more > _NOTABLE:
        yield assumption(
            "The gas's flow beyond the edges is left out. With a film this thick it would add roughly "
            f"{more:.0%} to the damping of a slow motion.",
            None,
        )


def _path_against_density(inputs: SqueezeFilmInputs) -> Iterator[Caution]:
    """The mean free path is μ √(π / (2 p ρ)), so a density shows if it was given for another pressure."""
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


def _fast_oscillation(inputs: SqueezeFilmInputs, frequency: float) -> Iterator[Caution]:
    """Warn of gas inertia that is left out, and of a gas that is compressed too quickly to stay isothermal.

    A trapped film is almost all spring, so inertia hardly changes its force, yet it still changes the
    damping. The warning gives the larger of the two changes.
    """
    reynolds = _reynolds(inputs, frequency)
    if reynolds <= 1:
        return
    heavy, s = _inertial_film(inputs), 1j * frequency * inputs.film_time
    compressed = abs(heavy.viscous_rate(s)) > _COMPRESSED * first_rate(inputs.order, inputs.radius_ratio)
    heats = reynolds > _ISOTHERMAL_REYNOLDS and compressed
    if inputs.density is None:
        with_mass, without = complex(heavy.modulus(s)), complex(heavy.viscous.modulus(s))
        change, part = max(
            (abs(with_mass / without - 1), "force"), (abs(with_mass.imag / without.imag - 1), "damping")
        )
        # The change in damping passes through zero near a Reynolds number of 16, where the gas heats anyway.
        if change > _NOTABLE or not heats:
            yield _inertia_left_out(inputs, reynolds, part, change)
    if heats:
        yield assumption(
            f"At a squeeze Reynolds number of {reynolds:.2g} the gas is compressed too quickly to stay "
            "at the walls' temperature, as the model has it. Its spring is up to 40 % stiffer."
        )


def _added_mass(
    inputs: SqueezeFilmInputs, frequency: float, outputs: Mapping[str, float]
) -> Iterator[Caution]:
    """A thick film's spring is so weak that the gas's mass can outweigh it, however slow the motion.

    The mass takes about Re / 10 of the damping force from the stiffness. Where twice that is negligible in an
    exact film's own `outputs`, the film with inertia is not solved.
    """
    reynolds = _reynolds(inputs, frequency)
    if reynolds > 1:  # `_fast_oscillation` warns of that
        return
    exact = inputs.method == "exact" and not inputs.fitted
    if exact and reynolds / 5 * frequency * outputs["damping"] < _NOTABLE * outputs["stiffness"]:
        return
    heavy, s = _inertial_film(inputs), 1j * frequency * inputs.film_time
    spring = complex(heavy.viscous.modulus(s))
    lost = spring.real - complex(heavy.modulus(s)).real
    if lost > _NOTABLE * spring.real > _ROUNDING * abs(spring):
        yield assumption(
            f"Gas inertia is left out. For air it would lower the stiffness by {lost / spring.real:.0%}, "
            f"which is {lost / abs(spring):.1%} of the film's force: give density.",
            None,
        )


def _fast_step(inputs: SqueezeFilmInputs, time: float) -> Iterator[Caution]:
    """A step has no one frequency, so its response is compared with that of a gas that has mass."""
    slowest = first_rate(inputs.order, inputs.radius_ratio) / inputs.film_time
    reynolds = _reynolds(inputs, max(1 / time, slowest))
    if reynolds <= _NOTABLE:
        return
    heavy, time = _inertial_film(inputs), time / inputs.film_time
    with_mass, without = float(heavy.step(time)), float(heavy.viscous.step(time))
    change = abs(with_mass - without) / max(without, _DIED_AWAY * heavy.instantaneous)
    if change > _NOTABLE:
        yield _inertia_left_out(inputs, reynolds, "step response", change)


def _reynolds(inputs: SqueezeFilmInputs, frequency: float) -> float:
    """The squeeze Reynolds number Q ρ ω h² / μ."""
    return _density(inputs) * frequency * inputs.clearance**2 * inputs.flow_factor / inputs.viscosity


def _density(inputs: SqueezeFilmInputs) -> float:
    return inputs.density or inputs.ambient_pressure / AIR


def _inertial_film(inputs: SqueezeFilmInputs) -> InertialFilm:
    return inertial_film(inputs, ExactFilm(inputs.order, inputs.radius_ratio), _density(inputs))


def _inertia_left_out(inputs: SqueezeFilmInputs, reynolds: float, part: str, change: float) -> Caution:
    refused = inputs.fitted or inputs.method == "nonlinear"
    return assumption(
        f"For air the squeeze Reynolds number is {reynolds:.2g}, and gas inertia is left out. It would "
        f"change the film's {part} by about {change:.0%}: give density"
        + (", with a linear method and no fit." if refused else ".")
    )


def approximation(inputs: SqueezeFilmInputs, outputs: Mapping[str, float]) -> Iterator[Caution]:
    """A short series or a coarse grid can be far out at one frequency, so compare it with the exact film.

    Coarser grids also show a grid's error, but nothing else shows that of a series or a fit.
    """
    if inputs.method == "exact" and not inputs.fitted:
        return
    gridded = inputs.method == "grid" and not inputs.fitted
    truths = {name: value for name, value in _exact_outputs(inputs).items() if value and name in outputs}
    errors = {name: outputs[name] / value - 1 for name, value in truths.items()}
    far = {name: error for name, error in errors.items() if abs(error) > (_COARSE if gridded else _TRUNCATED)}
    if far:
        worst = sorted(far, key=lambda name: -abs(far[name]))[:3]
        sizes = (f"{name} is {far[name]:+.{int(abs(far[name]) < _UNCONVERGED)}%}" for name in worst)
        text = f"Against the exact linear film, {' and '.join(sizes)}."
        # A given series, or a fit to a nonlinear film, need not be meant for the exact linear film.
        meant = inputs.method not in ("prony", "nonlinear")
        if meant and any(abs(far.get(name, 0.0)) > _UNCONVERGED for name in _DECISIVE):
            yield numerics(text, "invalid")
        else:
            yield numerics(text, None if gridded else "unchecked")


def _exact_outputs(inputs: SqueezeFilmInputs) -> dict[str, float]:
    """The outputs of the exact linear film. A response in time that is near its zero is left out."""
    exact, unit_time = with_inertia(inputs, ExactFilm(inputs.order, inputs.radius_ratio)), inputs.film_time
    found = {}
    if not inputs.fitted:  # a fit's slowest term is its own, and is not meant to be the film's slowest mode
        found["relaxation_rate"] = first_rate(inputs.order, inputs.radius_ratio) / unit_time
    if inputs.frequency:
        modulus = complex(exact.modulus(1j * inputs.frequency * unit_time)) * inputs.unit_stiffness
        found |= {"stiffness": modulus.real, "damping": modulus.imag / inputs.frequency}
    if inputs.time is not None:
        step = float(exact.step(inputs.time / unit_time))
        if step > _DIED_AWAY * exact.instantaneous:
            found["step_stiffness"] = step * inputs.unit_stiffness
    if inputs.moving_mass is None:
        return found
    damper = damper_of(inputs, exact)
    found["creep_rate"] = (damper.creep_rate or 0.0) / unit_time
    found["bandwidth"] = (bandwidth(damper) or 0.0) / unit_time
    if root := damper.oscillation:
        found |= {"natural_frequency": root.imag / unit_time, "decay_rate": -root.real / unit_time}
    if inputs.released and inputs.time is not None:
        times = [inputs.time / unit_time * eighth / 8 for eighth in range(9)]
        history = damper.displacement(times, *initial_state(inputs))
        if abs(history[-1]) > _DIED_AWAY * abs(history).max():
            found["displacement"] = float(history[-1]) * inputs.unit_displacement
    return found
