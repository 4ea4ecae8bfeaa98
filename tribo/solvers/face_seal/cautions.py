"""What the reader of a face seal's results must know before using them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from tribo.door import Caution, assumption, numerics, safety
from tribo.solvers.face_seal.inputs import Inputs
from tribo.solvers.face_seal.loads import Instant
from tribo.solvers.face_seal.model import Outputs

NOTABLE_ERROR = 0.005
BROKEN = 0.05
"""An assumption that costs more than this share is broken."""
NOTABLE_RIPPLE = 0.02
SMOOTHEST_FILM = 0.25e-6
"""Three times the roughness of a well-lapped pair of faces."""
DENSITY = 1000.0  # kg/m^3
RING_CONDUCTIVITY = 200.0  # W/(m K), of two silicon carbide rings together


def cautions(
    inputs: Inputs, outputs: Outputs, instants: Sequence[Instant], first_film: float, needs_free_tilt: bool
) -> Iterator[Caution]:
    """`first_film` is the mean film before any wear."""
    if outputs.min_film_thickness < SMOOTHEST_FILM:
        yield assumption(
            f"The least film is {outputs.min_film_thickness * 1e6:.2g} µm. Under {SMOOTHEST_FILM * 1e6:g} µm "
            "even lapped faces touch at their asperities, and these faces are taken as smooth."
        )
    yield from _rupture(inputs, outputs, instants)
    yield from _motion(inputs, outputs, instants)
    yield from _series(inputs, outputs)
    yield from _left_out(inputs, outputs)
    if needs_free_tilt:
        yield assumption(
            "The thermoelastic waves are steady only if the ring is free to tilt, and so to load its crests "
            "evenly. With the tilt held, one crest would run away.",
            limit=None,
        )
    if outputs.mean_film_thickness < first_film / 2:
        yield numerics(
            "Wear has taken over half of the film. This near the end of the seal's life, small errors in the "
            "inputs or the grid change the results greatly: see `tribo converge`.",
            limit=None,
        )


def _rupture(inputs: Inputs, outputs: Outputs, instants: Sequence[Instant]) -> Iterator[Caution]:
    share = float(np.mean([instant.cavitated_share for instant in instants]))
    if share:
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
            limit="invalid" if abs(outputs.created_flow) > BROKEN * abs(outputs.leakage) else None,
        )
    if outputs.axial_damping is None:
        yield assumption(
            "A mass-conserving cavity remembers its past, so no damping is given, and the stiffness holds "
            'only for slow motion. cavitation = "reynolds" estimates all five coefficients.',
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


def _left_out(inputs: Inputs, outputs: Outputs) -> Iterator[Caution]:
    """The model has no density and no heat balance, so these are rough tests with typical values."""
    outer, inner, film = inputs.outer_radius, inputs.inner_radius, outputs.mean_film_thickness
    through = abs(outputs.leakage) / (2 * np.pi * inner * film)
    reynolds = DENSITY * max(through, inputs.speed * outer) * film / inputs.viscosity
    drop = abs(inputs.outer_pressure - inputs.inner_pressure)
    if reynolds > 1000 or 0 < 0.05 * drop < DENSITY * through * through / 2:
        yield assumption(
            f"For a liquid as dense as water, inertia or turbulence matters: the leakage moves at "
            f"{through:.3g} m/s, and the Reynolds number is {reynolds:.0f}. Both are left out, so the real "
            "leakage is less."
        )
    rise = outputs.power_loss / (np.pi * (outer + inner) * RING_CONDUCTIVITY)  # over a depth of one width
    if rise > 50:
        yield assumption(
            f"The friction would warm even silicon carbide rings by roughly {rise:.0f} K. The viscosity is "
            "held as given, and boiling is left out."
        )


def _motion(inputs: Inputs, outputs: Outputs, instants: Sequence[Instant]) -> Iterator[Caution]:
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


def _series(inputs: Inputs, outputs: Outputs) -> Iterator[Caution]:
    if outputs.truncation_error is None:
        return
    if outputs.truncation_error > NOTABLE_ERROR:
        yield numerics(
            f"Cutting the series short costs {100 * outputs.truncation_error:.2g} %: raise series_terms."
        )
    waves = max(1, inputs.stator_waves or 0, inputs.rotor_waves or 0)
    slenderness = (
        2 * waves * (inputs.outer_radius - inputs.inner_radius) / (inputs.outer_radius + inputs.inner_radius)
    )
    if slenderness**2 / 10 > NOTABLE_ERROR:
        yield assumption(
            "The face is not narrow beside its waves or its radius: the series overstates the pressure that "
            f'motion generates by about {10 * slenderness**2:.2g} %. Use method = "reynolds".',
            limit="invalid" if slenderness**2 / 10 > BROKEN else None,
        )
