"""What the reader of a journal bearing's results must know before using them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from tribo.door import Caution, assumption, numerics
from tribo.solvers.journal import fits
from tribo.solvers.journal.bearing import Bearing, Point
from tribo.solvers.journal.outputs import Outputs
from tribo.solvers.journal.performance import threshold

TAYLOR = 41.2  # vortices start at a Reynolds number of this times sqrt(R/C)
HOT = 423.15  # K
WARM = 10.0  # K: at half this rise, a mineral oil has thinned by a fifth
LARGE_RISE = 50.0  # K: a mineral oil thins about fivefold


def cautions(bearing: Bearing, point: Point, outputs: Outputs) -> Iterator[Caution]:
    inputs = bearing.inputs
    if inputs.iteration:
        yield numerics(
            f"This is pass {inputs.iteration} of the thermal loop, not a converged answer.", "invalid"
        )
    reynolds = bearing.density * inputs.speed * inputs.radius * inputs.radial_clearance / outputs.viscosity
    laminar = min(TAYLOR * math.sqrt(inputs.radius / inputs.radial_clearance), 2000.0)
    if reynolds > laminar:
        yield assumption(
            f"The flow is no longer laminar: its Reynolds number is {reynolds:.0f}, and vortices or "
            f"turbulence start near {laminar:.0f}. These laminar results understate friction and heat."
        )
    if outputs.max_temperature and outputs.max_temperature > HOT:
        yield assumption(
            f"The oil reaches {outputs.max_temperature - 273.15:.0f} °C. Above 150 °C mineral oil and white "
            "metal fail, and the law of viscosity is far from its data."
        )
    running = outputs.mean_temperature or inputs.inlet_temperature
    if running and (beyond := inputs.extrapolation(running)):
        yield beyond
    if inputs.heating == "isothermal" and inputs.has_oil and outputs.temperature_rise > 5:
        yield assumption(
            f"The viscosity is the inlet's, but the oil warms by {outputs.temperature_rise:.0f} K, so the "
            'real film is thinner: use thermal = "effective" or "energy".',
            "invalid" if outputs.temperature_rise > WARM else None,
        )
    if inputs.heating == "isothermal" and not inputs.has_oil and outputs.temperature_rise > LARGE_RISE:
        yield assumption(
            f"The oil would warm by {outputs.temperature_rise:.0f} K, so no one viscosity describes the "
            'film: name an oil, with thermal = "energy".',
            None,  # the viscosity given may be the hot one
        )
    if inputs.heating == "effective" and not inputs.iteration:
        yield assumption(
            "On the bearings that we have measurements for, the effective temperature finds half the rise "
            'and overstates the least film. thermal = "energy" comes closer.',
            None,
        )
    if outputs.modified_pressure and not inputs.iteration:
        yield from _modified(outputs, outputs.load / bearing.area)
    if outputs.side_flow_ratio == 0 and outputs.drain_temperature is None and inputs.heating != "isothermal":
        yield assumption(
            "With no side flow, this heat balance holds only if fresh oil replaces the film at each turn.",
            None,
        )
    if inputs.method == "short":
        yield from _short(inputs.length_ratio, outputs.eccentricity_ratio)
    if inputs.method == "fit":
        yield from _fits(inputs.length_ratio, point.performance.sommerfeld)
        yield assumption(_against_reynolds(bearing, point), None)


def _modified(outputs: Outputs, mean_pressure: float) -> Iterator[Caution]:
    ratio = (outputs.modified_pressure or 0.0) / mean_pressure
    if ratio < 0.9:
        impossible = ", here to below the mean pressure, which is impossible" * (
            outputs.max_pressure < mean_pressure
        )
        yield assumption(
            f"The empirical pressure P* is only {ratio:.2g} of the mean pressure. The method scales the "
            f'temperature rise and the peak pressure down by that{impossible}: use thermal = "energy".'
        )


def _against_reynolds(bearing: Bearing, point: Point) -> str:
    """Small errors in the fits can be large in what follows from them, and the equation is cheap to ask."""
    fitted = point.performance
    exact = Bearing(replace(bearing.inputs, method="reynolds")).at(point.viscosity).performance
    ours, true = (threshold(found.stiffness, found.damping) for found in (fitted, exact))
    if ours and true:
        stability = f"the critical mass is {ours[1] / true[1] - 1:+.0%}"
    elif ours or true:
        stability = "the fits invent a threshold of whirl" if ours else "the fits miss the threshold of whirl"
    else:
        stability = "neither finds a threshold of whirl"
    return (
        f"Against that equation at this Sommerfeld number, the eccentricity ratio is "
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
