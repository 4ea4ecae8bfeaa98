"""The squeeze film's figures, as plain data."""

from __future__ import annotations

import numpy as np

from tribo.figures import Axis, Figure, Panel, Series
from tribo.model import Table
from tribo.numerics.laplace import Complexes
from tribo.numerics.prony import Floats, Prony
from tribo.solvers.squeeze_film.exact import ExactFilm
from tribo.solvers.squeeze_film.inertia import InertialFilm
from tribo.solvers.squeeze_film.motion import LinearFilm
from tribo.solvers.squeeze_film.results import DamperResults


def response(found: DamperResults, film: LinearFilm, first_rate: float) -> Figure:
    """Stiffness and damping against frequency, with this design marked, and the step response."""
    inputs = found.inputs
    own = (inputs.frequency or 0.0) * inputs.film_time or first_rate
    numbers = np.geomspace(min(first_rate / 100, own / 3), max(first_rate * 1000, own * 3), 200)
    frequencies, moduli = numbers / inputs.film_time, film.modulus(1j * numbers) * inputs.unit_stiffness
    panels = []
    for name, values in (("stiffness", moduli.real), ("damping", moduli.imag / frequencies)):
        series = [Series(frequencies, values, "Film")]
        if inputs.frequency:
            series.append(Series([inputs.frequency], [found.outputs[name]], "This design", "points"))
        y = Axis(name.capitalize(), found.kind(name))
        panels.append(Panel(Axis("Frequency", "frequency", log=True), y, tuple(series)))
    ringing = film.lag if isinstance(film, InertialFilm) else 0.0
    times = np.linspace(0, np.sqrt(5 / first_rate + ringing), 200) ** 2
    panels.append(_step_panel(found, times, {"": film.step(times)}))
    return Figure("response", "The film's frequency response and step response.", tuple(panels), columns=3)


def fit(squeeze_numbers: Floats, moduli: Complexes, series: Prony) -> Figure:
    fitted = series.modulus(1j * squeeze_numbers)
    curves = (
        Series(squeeze_numbers, moduli.real, "Storage", colour=0),
        Series(squeeze_numbers, fitted.real, "Storage, fitted", "dashed", colour=0),
        Series(squeeze_numbers, moduli.imag, "Loss", colour=1),
        Series(squeeze_numbers, fitted.imag, "Loss, fitted", "dashed", colour=1),
    )
    panel = Panel(Axis("Squeeze number", log=True), Axis("Dimensionless modulus"), curves)
    return Figure("fit", "The film and its Prony series.", (panel,), columns=1)


def motion(history: Table) -> Figure:
    time, displacement = history.columns
    series = (Series(time.values, displacement.values),)
    panel = Panel(Axis("Time", "time", unit="ms"), Axis("Displacement", displacement.kind), series)
    return Figure("motion", "The motion from the initial conditions.", (panel,), columns=1)


def step_jump(found: DamperResults, times: Floats, values: Floats) -> Figure:
    shown = values > 0.005 * values[0]
    linear = ExactFilm(found.inputs.order, found.inputs.radius_ratio).step(times[shown])
    panel = _step_panel(found, times[shown], {"Nonlinear": values[shown], "Linear": linear})
    return Figure("step", "The response to a step jump.", (panel,), columns=1)


def cycle(found: DamperResults, amplitude: float, forces: Floats) -> Figure:
    """The loop of force against displacement, whose area is the energy lost in a cycle."""
    inputs, turns = found.inputs, np.exp(2j * np.pi * np.arange(181) / 180)
    smooth = np.fft.irfft(np.fft.rfft(forces), 180) * 180 / len(forces)
    film = ExactFilm(inputs.order, inputs.radius_ratio)
    linear = -amplitude * (film.modulus(1j * found.outputs["squeeze_number"]) * turns).real
    x = amplitude * turns.real * inputs.unit_displacement
    scale = inputs.unit_stiffness * inputs.unit_displacement
    series = (
        Series(x, np.append(smooth, smooth[0]) * scale, "Nonlinear"),
        Series(x, linear * scale, "Linear", "dashed"),
    )
    y = Axis("Film moment", "torque") if inputs.order else Axis("Film force", "force")
    panel = Panel(Axis("Displacement", found.kind("displacement")), y, series)
    return Figure("cycle", "One cycle of forced oscillation.", (panel,), columns=1)


def _step_panel(found: DamperResults, times: Floats, curves: dict[str, Floats]) -> Panel:
    inputs = found.inputs
    series = (
        Series(times * inputs.film_time, y * inputs.unit_stiffness, label) for label, y in curves.items()
    )
    return Panel(
        Axis("Time", "time", unit="ms"), Axis("Step response", found.kind("stiffness")), tuple(series)
    )
