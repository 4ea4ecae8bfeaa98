"""What the reader of a journal bearing's results must know before using them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from tribo.model import Caution, assumption, numerics, safety
from tribo.solvers.journal import fits
from tribo.solvers.journal.bearing import JournalBearing, JournalPoint
from tribo.solvers.journal.inputs import JournalInputs
from tribo.solvers.journal.left_out import CLOSES, left_out
from tribo.solvers.journal.outputs import JournalOutputs
from tribo.solvers.journal.results import JournalState
from tribo.solvers.journal.turbulence import GREATEST_REYNOLDS

HOT, BABBITT = 423.15, 393.15  # K
LARGE_RISE = 50.0  # K: a mineral oil thins about fivefold
IMPOSSIBLE_RISE = 150.0  # K: below it, the viscosity that was given may be the hot oil's
# Limits on `ChartVariables.unfed`. At 0.2 the attitude is 8° off, the side flow 15 % and the film 3 %.
SLIGHTLY_STARVED, STARVED = 0.1, 0.2
GRAVITY = 9.80665


def cautions(inputs: JournalInputs, solved: JournalState, outputs: JournalOutputs) -> Iterator[Caution]:
    if inputs.iteration:
        yield numerics(
            f"This is pass {inputs.iteration} of the thermal loop, not a converged answer.", "invalid"
        )
    yield from _of_film(inputs, solved, outputs)
    yield from _of_machine(inputs, solved, outputs)
    if inputs.expands:
        yield from _of_clearance(inputs, solved)
    yield from _of_heat(inputs, solved.bearing, outputs)
    yield from left_out(inputs, solved, outputs)
    if inputs.method == "short":
        yield from _short(inputs.length_ratio, outputs.eccentricity_ratio)
    if inputs.method == "fit":
        yield from _fits(inputs.length_ratio, solved.point.performance.sommerfeld)
        yield assumption(_against_reynolds(solved.bearing, solved.point), None)


def _of_film(inputs: JournalInputs, solved: JournalState, outputs: JournalOutputs) -> Iterator[Caution]:
    assembled = 1 - solved.bearing.inputs.taken("preload")
    reynolds = solved.bearing.reynolds_number(outputs.viscosity) * assembled
    if inputs.turbulent and reynolds > GREATEST_REYNOLDS:
        yield assumption(f"The Reynolds number, {reynolds:.0f}, is beyond the turbulent model's fits.")
    if (unfed := solved.point.performance.unfed) > SLIGHTLY_STARVED and outputs.load:
        yield assumption(
            f"The film is {'' if unfed > STARVED else 'a little '}starved: it ruptures after its feed, and "
            f"Reynolds' condition makes {min(unfed, 1):.0%} of its force with oil that is not there. "
            'The journal really sits lower: use cavitation = "mass-conserving".',
            "invalid" if unfed > STARVED else None,
        )
    if inputs.roughness and (ratio := outputs.min_film_thickness / inputs.roughness) < 5:
        text = f"The minimum film is {ratio:.2g} times the roughness. "
        if ratio < 3:
            yield assumption(text + "Below 3 the surfaces touch, and a smooth film does not describe them.")
        else:
            yield safety(text + "That is little margin: below 3 the surfaces touch.")


def _of_machine(inputs: JournalInputs, solved: JournalState, outputs: JournalOutputs) -> Iterator[Caution]:
    """Trumpler's limit is known at second hand, from Shigley's Mechanical Engineering Design."""
    least = 0.0002 * 0.0254 + 0.00004 * 2 * inputs.radius
    if outputs.min_film_thickness < least:
        yield safety(
            f"The minimum film, {outputs.min_film_thickness * 1e6:.2g} µm, is under Trumpler's limit for "
            f"this diameter, {least * 1e6:.2g} µm: expect wear from dirt and roughness."
        )
    weight = outputs.load / GRAVITY
    if outputs.critical_mass is not None and outputs.whirl_ratio and outputs.critical_mass < weight:
        yield safety(
            f"The bearing whirls under its own load: if that is a rigid rotor's weight, its {weight:.3g} kg "
            f"is above the critical mass of {outputs.critical_mass:.3g} kg. Lobes or tilting pads are more "
            "stable."
        )
    elif not weight and outputs.whirl_ratio and outputs.eccentricity_ratio == 0 and not inputs.preload:
        yield safety("With no load, a round bore whirls under a rotor of any mass.")
    if inputs.heating != "isothermal" and (outputs.max_temperature or 0) > BABBITT:
        yield safety(
            f"The bearing reaches {(outputs.max_temperature or 0) - 273.15:.0f} °C. Babbitt (white metal) "
            "creeps above about 120 °C."
        )
    if (film := solved.point.film) and (slack := sum(not pose.loaded for pose in film.poses)):
        yield safety(
            f"The film leaves {slack} of the {inputs.pads} pads unloaded, and they may flutter. More preload "
            "keeps them loaded."
        )
    if film and film.conditions.supply < 0:
        yield safety(
            f"The supply starves the bearing: its grooves are only {1 + film.conditions.supply:.0%} full."
        )


def _of_clearance(inputs: JournalInputs, solved: JournalState) -> Iterator[Caution]:
    warm, cold = solved.bearing.inputs, inputs.least_clearance
    if warm.least_clearance > (1 - CLOSES) * cold:
        return
    text = (
        f"Heat closes the {'assembled' if inputs.pads else 'radial'} clearance from {cold * 1e6:.0f} to "
        f"{warm.least_clearance * 1e6:.0f} µm"
    )
    if inputs.pads:
        text += f", and raises the preload from {inputs.taken('preload'):.2f} to {warm.taken('preload'):.2f}"
    warming = inputs.taken("inlet_temperature") - inputs.taken("clearance_temperature")
    if inputs.tilting and warming > 5:
        lost = (inputs.radius + inputs.taken("pad_thickness")) * inputs.taken("bush_expansion") * warming
        left = warm.least_clearance - lost
        text += ". While the housing is still cold, as after a quick start, " + (
            f"about {left * 1e6:.0f} µm is left" if left > 0 else "none is left"
        )
    yield safety(text + ". Allow for that in the cold clearance.")


def _of_heat(inputs: JournalInputs, bearing: JournalBearing, outputs: JournalOutputs) -> Iterator[Caution]:
    if outputs.max_temperature and outputs.max_temperature > HOT:
        yield assumption(
            f"The oil reaches {outputs.max_temperature - 273.15:.0f} °C. Above 150 °C mineral oil and white "
            "metal fail, and the law of viscosity is far from its data."
        )
    running = outputs.mean_temperature or inputs.inlet_temperature
    if running and (beyond := inputs.extrapolation(running)):
        yield beyond
    if inputs.heating == "isothermal" and not inputs.has_oil and outputs.temperature_rise > LARGE_RISE:
        yield assumption(
            f"The oil would warm by {outputs.temperature_rise:.0f} K, so no one viscosity describes the "
            'film: name an oil, with thermal = "energy".',
            "invalid" if outputs.temperature_rise > IMPOSSIBLE_RISE else None,
        )
    if outputs.modified_pressure and not inputs.iteration:
        yield from _modified(outputs, outputs.load / bearing.area)
    if outputs.side_flow_ratio == 0 and outputs.drain_temperature is None and inputs.heating != "isothermal":
        yield assumption(
            "With no side flow, this heat balance holds only if fresh oil replaces the film at each turn.",
            None,
        )


def _modified(outputs: JournalOutputs, mean_pressure: float) -> Iterator[Caution]:
    ratio = (outputs.modified_pressure or 0.0) / mean_pressure
    if ratio < 0.9:
        below = outputs.max_pressure < mean_pressure
        impossible = ", here to below the mean pressure, which is impossible" if below else ""
        yield assumption(
            f"The empirical pressure P* is only {ratio:.2g} of the mean pressure. The method scales the "
            f'temperature rise and the peak pressure down by that{impossible}: use thermal = "energy".'
        )


def _against_reynolds(bearing: JournalBearing, point: JournalPoint) -> str:
    """Compares the fits with the Reynolds equation, as their small errors grow in the critical mass."""
    fitted = point.performance
    solved = JournalBearing(replace(bearing.inputs, method="reynolds"))
    exact = solved.complete(solved.at(point.viscosity)).performance
    ours, true = fitted.whirl, exact.whirl
    if ours and true:
        stability = f"the critical mass is {ours[1] / true[1] - 1:+.0%}"
    elif ours or true:
        stability = f"the fits {'give a false' if ours else 'miss the'} threshold of whirl"
    else:
        stability = "neither finds a threshold of whirl"
    return (
        f"Against the Reynolds equation at this Sommerfeld number, the eccentricity ratio is "
        f"{fitted.eccentricity / exact.eccentricity - 1:+.0%}, and {stability}."
    )


def _short(length_ratio: float, eccentricity: float) -> Iterator[Caution]:
    # The neglected flow round the bearing grows as (L/D)^2 / (1 - e); at 0.15 the load is 5 to 10 % high.
    if length_ratio**2 / (1 - eccentricity) > 0.15:
        yield assumption(
            "Short-bearing theory overstates the load that this film carries by 5 % or more: "
            'use method = "reynolds".'
        )


def _fits(length_ratio: float, sommerfeld: float) -> Iterator[Caution]:
    pieces = fits.pieces_at(length_ratio, sommerfeld)
    theirs = ("scan", "recovered") if length_ratio == 1 else ("scan",)
    ours = [name for name, fit in pieces.items() if fit.origin not in theirs]
    steady, dynamic = (max(pieces[name].error for name in names) for names in (fits.STEADY, fits.DYNAMIC))
    yield assumption(
        f"The fits in use differ from the Reynolds equation by up to {steady:.0%} in the charts, and "
        f"{dynamic:.0%} in stiffness and damping."
        + (f" These are tribo's refits, not the paper's: {', '.join(ours)}." if ours else ""),
        None,
    )
