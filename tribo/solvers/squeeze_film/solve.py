"""From the squeeze film's inputs to its solution."""

from __future__ import annotations

import numpy as np

from tribo.model import Column, Solution, Table, assumption, safety
from tribo.numerics.prony import Prony
from tribo.solvers.squeeze_film import linear, plots
from tribo.solvers.squeeze_film.bandwidth import bandwidth
from tribo.solvers.squeeze_film.cautions import approximation
from tribo.solvers.squeeze_film.exact import ExactFilm
from tribo.solvers.squeeze_film.inputs import SqueezeFilmInputs
from tribo.solvers.squeeze_film.motion import Damper, modes_of
from tribo.solvers.squeeze_film.results import DamperResults

_LONGEST_LISTED = 40  # terms of a series whose eigenvalues are listed
_HEAVY_DAMPING = 0.7  # of critical: the motion falls 500-fold in a cycle
_LINEAR_MOTION = 0.18  # of the clearance: an oscillation this large is 5 % from linear


def solve(inputs: SqueezeFilmInputs) -> Solution:
    found = DamperResults(inputs)
    if inputs.frequency is not None:
        found.outputs["squeeze_number"] = inputs.frequency * inputs.film_time
    if inputs.mean_free_path is not None:
        found.outputs["flow_factor"] = inputs.flow_factor
    # An axial step only opens the film. An oscillation closes it too, and so does any tilt on one side.
    if inputs.amplitude_ratio and (inputs.order or (inputs.oscillates and inputs.excitation != "step")):
        found.least_film = 1 - inputs.amplitude_ratio
    if inputs.fitted:
        _add_linear(found, _add_fit(found))
    elif inputs.method == "nonlinear":
        from tribo.solvers.squeeze_film.solve_nonlinear import add_nonlinear  # slow to import

        add_nonlinear(found)
    else:
        _add_linear(found, linear.linear_film(inputs))
    return found.solution()


def _add_fit(found: DamperResults) -> Prony:
    inputs = found.inputs
    if inputs.method == "nonlinear":
        from tribo.solvers.squeeze_film.solve_nonlinear import frequency_response

        squeeze_numbers, moduli = frequency_response(inputs)
    else:
        squeeze_numbers = np.geomspace(*linear.fit_window(inputs), linear.FIT_POINTS)
        moduli = linear.linear_film(inputs).modulus(1j * squeeze_numbers)
    fit = linear.fitted(inputs, squeeze_numbers, moduli)
    series = fit.series
    for name, amplitude, rate in zip(("first", "second"), series.amplitudes, series.rates, strict=False):
        found.outputs |= {f"{name}_amplitude": amplitude, f"{name}_rate": rate}
    found.outputs["fit_misfit"] = fit.misfit
    columns = (
        Column("amplitude", "number", series.amplitudes),
        Column("rate", "number", series.rates),
        Column("stiffness", found.kind("stiffness"), series.amplitudes * inputs.unit_stiffness),
        Column("decay_rate", "rate", series.rates / inputs.film_time),
    )
    found.tables.append(Table("prony", "The fitted Prony series, dimensionless and with units", columns))
    found.figures.append(lambda: plots.fit(squeeze_numbers, moduli, series))
    return series


def _add_linear(found: DamperResults, viscous: ExactFilm | Prony) -> None:
    inputs, film = found.inputs, linear.with_inertia(found.inputs, viscous)
    first_rate = float(modes_of(film).rates[0])
    found.outputs["relaxation_rate"] = first_rate / inputs.film_time
    found.figures.append(lambda: plots.response(found, film, first_rate))
    if inputs.frequency is not None:
        squeeze_number = max(inputs.frequency * inputs.film_time, 1e-200)  # damping has a limit at rest
        found.add_response(squeeze_number, complex(film.modulus(1j * squeeze_number)))
    if inputs.time is not None:
        found.outputs["step_stiffness"] = (
            float(film.step(inputs.time / inputs.film_time)) * inputs.unit_stiffness
        )
    if inputs.moving_mass is not None:
        damper = linear.damper_of(inputs, film)
        _add_roots(found, damper)
        if inputs.released:
            _add_motion(found, damper)
        if isinstance(film, Prony) and len(film) <= _LONGEST_LISTED:
            _add_closed_form(found, damper)
    found.warnings += approximation(inputs, found.outputs)


def _add_roots(found: DamperResults, damper: Damper) -> None:
    if damper.creep_rate is not None:
        found.outputs["creep_rate"] = damper.creep_rate / found.inputs.film_time
    if damper.oscillation is not None:
        found.add_oscillation(damper.oscillation)
        if found.outputs["damping_ratio"] > _HEAVY_DAMPING and "creep_rate" in found.outputs:
            found.warnings.append(
                assumption("The oscillation dies within a cycle; what is left decays at creep_rate.", None)
            )
    else:
        found.outputs |= {"natural_frequency": 0.0, "decay_rate": found.outputs["creep_rate"]}
        found.warnings.append(
            assumption("The damper is overdamped: decay_rate is that of its slowest creep.", None)
        )
    if limit := bandwidth(damper):
        found.outputs["bandwidth"] = limit / found.inputs.film_time
    found.add_headline(damper, limit)
    if not damper.stiffness:
        found.warnings.append(safety("With no support_stiffness nothing returns the face to its clearance."))


def _add_motion(found: DamperResults, damper: Damper) -> None:
    inputs, state = found.inputs, linear.initial_state(found.inputs)
    times = np.linspace(0, linear.history_duration(damper), linear.HISTORY_POINTS)
    displacements = damper.displacement(times, *state)
    history = found.add_history(times, displacements)
    found.figures.append(lambda: plots.motion(history))
    if inputs.time is not None:
        displacement = damper.displacement([inputs.time / inputs.film_time], *state)[0]
        found.outputs["displacement"] = displacement * inputs.unit_displacement
    if (peak := np.abs(displacements).max()) > _LINEAR_MOTION:
        found.warnings.append(
            assumption(
                f"The motion reaches {peak:.0%} of the clearance, where a linear film is over 5 % out: "
                'use method = "nonlinear".'
            )
        )


def _add_closed_form(found: DamperResults, damper: Damper) -> None:
    inputs = found.inputs
    eigenvalues, coefficients = damper.closed_form(*linear.initial_state(inputs))
    upper = eigenvalues.imag >= 0
    sizes = (coefficients * np.where(eigenvalues.imag > 0, 2, 1))[upper] * inputs.unit_displacement
    roots = eigenvalues[upper] / inputs.film_time
    columns = [Column("decay_rate", "rate", -roots.real), Column("frequency", "frequency", roots.imag)]
    title = "Eigenvalues"
    if inputs.released:
        kind = found.kind("displacement")
        columns += [
            Column("cosine", kind, sizes.real),
            Column("sine", kind, np.where(roots.imag, -sizes.imag, 0)),
        ]
        title += ": the motion is the sum of exp(−decay_rate t) (cosine cos ωt + sine sin ωt)"
    found.tables.append(Table("eigenvalues", title, tuple(columns)))
