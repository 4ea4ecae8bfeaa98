"""What the reader of a face seal's results must know before using them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from tribo.model import Caution, assumption, numerics, safety
from tribo.model.fields import shown
from tribo.solvers.face_seal.inputs import FaceSealInputs
from tribo.solvers.face_seal.liquid import water_viscosity
from tribo.solvers.face_seal.loads import SealInstant
from tribo.solvers.face_seal.model import FaceSealOutputs
from tribo.solvers.face_seal.omissions import TOLERABLE
from tribo.solvers.face_seal.running import RunningSeal
from tribo.solvers.face_seal.typical import COOLING, left_out
from tribo.solvers.face_seal.wear import WornSeal

NOTABLE_ERROR = 0.005
NOTABLE_RIPPLE = 0.02
SMOOTHEST_FILM = 0.25e-6
"""Faces touch below this film, in m. It is three times the roughness of a well-lapped pair."""
MOLECULAR_FILM = 1e-8
NOTABLE_RISE, GROSS_RISE = 10.0, 50.0  # K
THINNING = 0.02  # 1/K: between the rates at which hot water and oil lose their viscosity
HOTTEST_FACE = 473.15  # K
_GIVE_A_LAW = 'Give liquid_temperature, and liquid = "water" or a viscosity_coefficient.'
NARROW_MARGIN = 0.1
"""A slight cone, or some vapour, can use up this much of the balance ratio, so a lesser margin is unsafe."""
RING_CONDUCTIVITY = 200.0  # W/(m K), of two silicon carbide rings together


def cautions(
    inputs: FaceSealInputs, outputs: FaceSealOutputs, instants: Sequence[SealInstant], first_film: float
) -> Iterator[Caution]:
    """`first_film` is the mean film before any wear."""
    yield from _opening(inputs, outputs)
    yield from _thinness(inputs, outputs)
    yield from _temperature(inputs, outputs)
    yield from _rupture(inputs, outputs, instants)
    yield from _motion(inputs, outputs, instants)
    yield from _series(inputs, outputs)
    if outputs.mean_film_thickness < first_film / 2 and not inputs.roughness:
        yield numerics(
            "Wear has taken over half of the film. This near the end of the seal's life, small errors in the "
            "inputs or the grid change the results greatly: see `tribo converge`.",
            limit=None,
        )
    if (outputs.wear_depth or 0.0) > inputs.width:
        yield assumption("The wear is deeper than the face is wide: the ring's nose would be gone.")


def distortion_cautions(running: RunningSeal, worn: WornSeal) -> Iterator[Caution]:
    distortion, gap = running.distortion, worn.gap
    if distortion.needs_free_tilt(gap):
        yield assumption(
            "The thermoelastic waves are steady only if the ring is free to tilt, and so to load its crests "
            "evenly. With the tilt held, one crest would run away.",
            limit=None,
        )
    if face := distortion.quenched_face(gap):
        other = "stator" if face == "rotor" else "rotor"
        yield assumption(
            f"Hot spots on the {face} would grow if they kept their share of the heat, as critical_speed "
            f"takes them to. They do not grow: the {other} slides past them and takes nearly all of it.",
            limit=None,
        )
    growth = gap.stator.height + gap.rotor.height - worn.cold.stator.height - worn.cold.rotor.height
    if (
        running.distortivity.conductors
        and not running.distortivity.passing
        and growth > TOLERABLE * gap.tightest.film
    ):
        yield assumption(
            f"Heat has raised the waves by {growth * 1e6:.2g} µm, which is an upper bound: it divides as "
            "the conductivities, though a face takes nearly all the heat of waves that it slides past. "
            "Give stator_heat_capacity and rotor_heat_capacity, to solve for that.",
            limit="invalid" if growth > gap.mean_film_thickness / 4 else None,
        )


def _opening(inputs: FaceSealInputs, outputs: FaceSealOutputs) -> Iterator[Caution]:
    hydraulic, margin = (
        inputs.area * abs(inputs.outer_pressure - inputs.inner_pressure),
        outputs.opening_margin,
    )
    if margin is None or inputs.balance_ratio is None or not hydraulic or margin > NARROW_MARGIN * hydraulic:
        return
    yield safety(
        f"The seal is close to blowing open: its margin is {margin:.3g} N, and is gone at a balance_ratio "
        f"of {inputs.balance_ratio - margin / hydraulic:.2f}. Vapour between the faces, or a sticking "
        "secondary seal, can take that much. Raise the balance_ratio or the spring_force."
    )


def _thinness(inputs: FaceSealInputs, outputs: FaceSealOutputs) -> Iterator[Caution]:
    least = f"The minimum film is {outputs.min_film_thickness * 1e6:.2g} µm."
    if not inputs.roughness and outputs.min_film_thickness < SMOOTHEST_FILM:
        yield assumption(
            f"{least} Under {SMOOTHEST_FILM * 1e6:g} µm even lapped faces touch at their asperities, and "
            "these faces are taken as smooth: give their roughness."
        )
    elif outputs.min_film_thickness < MOLECULAR_FILM:
        yield assumption(f"{least} That is a few tens of molecules, and no longer flows as the liquid does.")


def _temperature(inputs: FaceSealInputs, outputs: FaceSealOutputs) -> Iterator[Caution]:
    if outputs.film_viscosity is None:
        # This is a low estimate: the heat crosses a depth of only one face width, to a cold surface.
        rise = outputs.power_loss / (np.pi * (inputs.outer_radius + inputs.inner_radius) * RING_CONDUCTIVITY)
        if rise > GROSS_RISE:
            yield assumption(
                f"The friction would warm even silicon carbide rings by roughly {rise:.0f} K. The viscosity "
                f"is held as given, and boiling is left out. {_GIVE_A_LAW}"
            )
        elif outputs.face_temperature is not None:
            rise = outputs.face_temperature - inputs.taken("liquid_temperature")
            if rise > NOTABLE_RISE:
                yield assumption(
                    f"The faces run {rise:.0f} K above the liquid. The viscosity is held as given, though it "
                    f"would fall by about {100 - 100 * np.exp(-THINNING * rise):.0f} %, and boiling is left "
                    f"out. {_GIVE_A_LAW}",
                    limit=None,
                )
    if outputs.face_temperature is None:
        return
    if guessed := left_out(inputs, COOLING):
        yield assumption(
            f"face_temperature is only an estimate, from typical values: {', '.join(guessed)}.", limit=None
        )
    if outputs.film_viscosity is not None and outputs.face_temperature > HOTTEST_FACE:
        yield assumption("The faces are above 200 °C, where neither law of viscosity holds, and oils coke.")
    if outputs.boiling_margin is None:
        return
    if outputs.boiling_margin <= 0:
        yield assumption(
            f"The film boils: the faces are up to {-outputs.boiling_margin:.0f} K above water's boiling "
            "point at the lower pressure. The model has no vapour, which changes the opening force and the "
            "friction."
        )
    elif outputs.boiling_margin < NOTABLE_RISE:
        yield safety(f"The film is within {outputs.boiling_margin:.2g} K of boiling at the lower pressure.")
    water = water_viscosity(inputs.taken("liquid_temperature"))
    if abs(inputs.viscosity / water - 1) > 0.1:
        yield assumption(
            f"Water at liquid_temperature has a viscosity of {shown(float(f'{water:.3g}'), 'viscosity')}, "
            f"not {shown(inputs.viscosity, 'viscosity')}. The viscosity given is used, and falls as water's "
            "does.",
            limit=None,
        )


def _rupture(
    inputs: FaceSealInputs, outputs: FaceSealOutputs, instants: Sequence[SealInstant]
) -> Iterator[Caution]:
    if share := outputs.cavitated_share:
        yield assumption(
            f"The film cavitates over {100 * share:.2g} % of the face. Shear and heat are those of a full "
            "film, which is their upper bound.",
            limit=None,
        )
    if outputs.created_flow:
        yield assumption(
            "Reynolds' cavitation condition does not conserve mass: it invents created_flow, so neither "
            "edge's flow is the leakage, and it overstates the opening force. The leakage given is that of "
            'the same gap kept full. For design, use cavitation = "mass-conserving".',
            limit="invalid" if abs(outputs.created_flow) > TOLERABLE * abs(outputs.leakage) else None,
        )
    if instants[0].oscillate or instants[0].advance:
        yield assumption(
            "The response of a mass-conserving cavity depends on the frequency. The stiffness is for slow "
            "motion, and the damping for a motion of once a turn.",
            limit=None,
        )
    if inputs.cavitation == "none" and min(instant.pressure.min() for instant in instants) < 0:
        yield assumption(
            "The pressure falls below absolute zero. A real film would cavitate, and carry more load."
        )
    if outputs.leakage < 0 and inputs.inner_pressure != inputs.outer_pressure:
        yield safety("The leakage is negative: the faces pump the liquid towards the higher pressure.")
    elif outputs.leakage < 0:
        yield safety(
            "The pressures are equal, and the leakage is negative: the faces pump the liquid outwards."
        )


def _motion(
    inputs: FaceSealInputs, outputs: FaceSealOutputs, instants: Sequence[SealInstant]
) -> Iterator[Caution]:
    # Faces with no coning or tilt have no hydrostatic stiffness, and its grid error must not read as a sign.
    negligible = 1e-4 * abs(outputs.opening_force) / outputs.mean_film_thickness
    if inputs.clearance is not None and outputs.axial_stiffness < -negligible:
        yield safety("The axial stiffness is negative: a floating ring would not stay at this clearance.")
    if (outputs.angular_stiffness or 0.0) < 0:
        yield safety(
            "The angular stiffness is negative: the film does not restore a tilt, so the mounting must."
        )
    ripple = float(np.ptp([instant.force for instant in instants]))
    if ripple > NOTABLE_RIPPLE * abs(outputs.opening_force):
        yield assumption(
            f"The opening force swings by {100 * ripple / abs(outputs.opening_force):.3g} % of its mean as "
            "the rotor turns. The faces are taken as still; a floating ring would vibrate.",
            limit=None,
        )


def _series(inputs: FaceSealInputs, outputs: FaceSealOutputs) -> Iterator[Caution]:
    if outputs.truncation_error is None:
        return
    if outputs.truncation_error > NOTABLE_ERROR:
        yield numerics(
            f"Cutting the series short costs {100 * outputs.truncation_error:.2g} %: raise series_terms."
        )
    waves = max(1, inputs.stator_waves or 0, inputs.rotor_waves or 0)
    slenderness = 2 * waves * inputs.width / (inputs.outer_radius + inputs.inner_radius)
    if slenderness**2 / 10 > NOTABLE_ERROR:
        yield assumption(
            "The face is not narrow beside its waves or its radius: the series overstates the pressure that "
            f'motion generates by about {10 * slenderness**2:.2g} %. Use method = "reynolds".',
            limit="invalid" if slenderness**2 / 10 > TOLERABLE else None,
        )
