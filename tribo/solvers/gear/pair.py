"""From a real pair to the dimensionless equation: Eqs. 3 to 8 of Cho & Choi (2002)."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from typing import Any

Harmonics = tuple[complex, ...]
SHAFTS = {"torque": "pinion_teeth", "gear_torque": "gear_teeth"}  # A torque's name, and its gear's teeth.


@dataclass(frozen=True)
class MeshRatios:
    """The dimensionless parameters, and a real pair's units of time, length and force.

    The whole load repeats after `mesh_periods`, so the harmonics are of `frequency` / `mesh_periods`.
    `ripple` is the sum of the amplitudes that come from fluctuating torques.
    """

    frequency: float
    preload: float
    stiffness: Harmonics
    excitation: Harmonics
    natural_frequency: float | None = None
    length: float | None = None
    force: float | None = None
    mesh_periods: int = 1
    ripple: float = 0.0


def scaled(inputs: Any) -> MeshRatios:
    """Scale the model's inputs. Any number among them may be an array.

    With base radii R and inertias J, the mass on the line of action is m = 1 / (R1^2/J1 + R2^2/J2). The
    torque M1 that drives the pinion and the torque M2 that resists the gear load the mesh by
    m (R1 M1 / J1 + R2 M2 / J2). Their means balance, so the static force is M1/R1. The transmission error
    e(t) loads the mesh by -m e'', so its harmonic n gives f_n = (n W)^2 e_n / b.
    """
    stiffness = _harmonics(inputs.stiffness_variation, inputs.stiffness_harmonics, inputs.stiffness_phases)
    if inputs.speed is None:
        load = _harmonics(inputs.excitation, inputs.excitation_harmonics, inputs.excitation_phases)
        return MeshRatios(inputs.frequency_ratio, inputs.preload, stiffness, load)
    pinion, gear = inputs.pinion_base_radius, inputs.gear_base_radius
    if gear is None:
        gear = pinion * inputs.gear_teeth / inputs.pinion_teeth
    mass = 1 / (pinion**2 / inputs.pinion_inertia + gear**2 / inputs.gear_inertia)
    natural = (inputs.mesh_stiffness / mass) ** 0.5
    frequency, length = inputs.pinion_teeth * inputs.speed / natural, inputs.backlash / 2
    force = inputs.mesh_stiffness * length
    errors = _harmonics(
        inputs.transmission_error, inputs.transmission_error_harmonics, inputs.transmission_error_phases
    )
    load = tuple((n * frequency) ** 2 * error / length for n, error in enumerate(errors, 1))
    periods, ripple = 1, 0.0
    if rates := torque_rates(inputs):
        periods = common_period(rates)
        stiffness, load = _added((), stiffness, periods), _added((), load, periods)
        levers = {"torque": pinion / inputs.pinion_inertia, "gear_torque": gear / inputs.gear_inertia}
        for name, rate in rates.items():
            torques = _harmonics(
                *(getattr(inputs, f"{name}_{part}") for part in ("variation", "harmonics", "phases"))
            )
            terms = tuple(mass * levers[name] * torque / force for torque in torques)
            load, ripple = _added(load, terms, int(rate * periods)), ripple + sum(map(abs, terms))
    preload = inputs.torque / pinion / force
    return MeshRatios(frequency, preload, stiffness, load, natural, length, force, periods, ripple)


def torque_rates(inputs: Any) -> dict[str, Fraction]:
    """For each torque that fluctuates, its cycles in a mesh period."""
    return {
        name: Fraction(getattr(inputs, f"{name}_order") or getattr(inputs, teeth), getattr(inputs, teeth))
        for name, teeth in SHAFTS.items()
        if getattr(inputs, f"{name}_variation") is not None
    }


def common_period(rates: dict[str, Fraction]) -> int:
    """The mesh periods in which all of these repeat."""
    return math.lcm(*(rate.denominator for rate in rates.values()))


def _added(series: Harmonics, terms: Harmonics, spacing: int) -> Harmonics:
    """The series, with term n added to its harmonic n × `spacing`."""
    total = [*series, *[0.0] * (spacing * len(terms) - len(series))]
    for n, term in enumerate(terms, 1):
        total[n * spacing - 1] = total[n * spacing - 1] + term
    return tuple(total)


def _harmonics(
    first: float | None, later: tuple[float, ...] | None, phases: tuple[float, ...] | None
) -> Harmonics:
    """The complex amplitude of each term a cos(n W t + phase)."""
    amplitudes = (0.0 if first is None else first, *(later or ()))
    if not phases:
        return amplitudes
    return tuple(a * cmath.exp(1j * phase) for a, phase in zip_longest(amplitudes, phases, fillvalue=0.0))
