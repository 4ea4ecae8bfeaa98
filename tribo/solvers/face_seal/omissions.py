"""Physics that the model leaves out, with its rough size, where that would matter to this seal."""

from __future__ import annotations

import math
from collections.abc import Iterator

from tribo.model import Caution, assumption
from tribo.solvers.face_seal.contact import AsperityContact
from tribo.solvers.face_seal.gap import SealGap
from tribo.solvers.face_seal.inputs import FaceSealInputs
from tribo.solvers.face_seal.model import FaceSealOutputs

DENSITY = 1000.0  # kg/m^3: the model has none, so water's serves
EXPANSION = 4e-6  # 1/K, of carbon-graphite and of silicon carbide
TURBULENT = 1000.0  # the Reynolds number, on the film and the faster of the sliding and the leakage
TOLERABLE = 0.05
"""An assumption no longer holds if it changes a result by more than this share."""


def omissions(
    inputs: FaceSealInputs, outputs: FaceSealOutputs, gap: SealGap, contact: AsperityContact
) -> Iterator[Caution]:
    yield from _inertia(inputs, outputs)
    if inputs.roughness:
        yield from _thermal_coning(inputs, outputs, gap)
        yield from _yielding(inputs, gap, contact)


def _inertia(inputs: FaceSealInputs, outputs: FaceSealOutputs) -> Iterator[Caution]:
    outer, inner, film = inputs.outer_radius, inputs.inner_radius, outputs.mean_film_thickness
    through = abs(outputs.leakage) / (2 * math.pi * inner * film)
    viscosity = outputs.film_viscosity or inputs.viscosity
    reynolds = DENSITY * max(through, inputs.speed * outer) * film / viscosity
    rise = inputs.outer_pressure - inputs.inner_pressure
    if reynolds > TURBULENT or 0 < TOLERABLE * abs(rise) < DENSITY * through * through / 2:
        yield assumption(
            f"For a liquid as dense as water, inertia or turbulence matters: the leakage moves at "
            f"{through:.3g} m/s, and the Reynolds number is {reynolds:.0f}. Both are left out, so the real "
            "leakage is less."
        )
    # The swirl is linear across the film. Weighted as the pressure flow is, its square has a mean of 3 / 10.
    centrifugal = 0.15 * DENSITY * inputs.speed**2 * (outer**2 - inner**2)
    if 0 < TOLERABLE * abs(rise) < centrifugal:
        yield assumption(
            "Centrifugal force is left out. For a liquid as dense as water it would "
            f"{'lower' if rise > 0 else 'raise'} the leakage by about {100 * centrifugal / abs(rise):.0f} %.",
            limit="invalid" if centrifugal > abs(rise) else None,  # It then outweighs the sealed pressure.
        )


def _thermal_coning(inputs: FaceSealInputs, outputs: FaceSealOutputs, gap: SealGap) -> Iterator[Caution]:
    """A ring turns by expansion x radius x its mean axial gradient, which is about half that at the face."""
    conductivity = inputs.taken("stator_conductivity") + inputs.taken("rotor_conductivity")
    per_watt = EXPANSION * gap.mean_radius / (2 * conductivity * gap.area)
    share = per_watt * outputs.power_loss * gap.width / gap.mean_film_thickness
    if not inputs.thermal_coning and share > 0.25:
        yield assumption(
            f"No thermal_coning is given. Rings like these cone by roughly {per_watt * 1e6:.1g} µrad/W. At "
            f"this power that is {share:.2g} times the film across the face, which would change the contact, "
            "the power and the leakage greatly.",
            limit=None,
        )


def _yielding(inputs: FaceSealInputs, gap: SealGap, contact: AsperityContact) -> Iterator[Caution]:
    """A wave of contact pressure presses two deep rings back by 2 pressure radius / (modulus waves)."""
    faces = (inputs.stator_waviness, inputs.stator_waves), (inputs.rotor_waviness, inputs.rotor_waves)
    if not (numbers := [number for height, number in faces if height and number and number > 1]):
        return
    springs = contact.stiffness[0, 0] / gap.area
    softness = 2 * springs * gap.mean_radius / (inputs.taken("contact_modulus") * min(numbers))
    if softness > 0.25 and gap.stator.height + gap.rotor.height > TOLERABLE * gap.mean_film_thickness:
        yield assumption(
            "The rings are taken as rigid. Under this contact real ones would flatten their waves by roughly "
            f"{10 * math.floor(10 * softness / (1 + softness))} %, and so leak as flatter faces do.",
            limit=None,
        )
