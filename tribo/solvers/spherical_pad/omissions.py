"""Physics that a gas bearing's model leaves out, and its rough size where it would matter.

The estimates need a design with units. Its journal and pads are taken to be steel, and its gas air.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from tribo.model import Caution, assumption
from tribo.solvers.film.slip import AIR
from tribo.solvers.spherical_pad.bearing import SolvedGasBearing
from tribo.solvers.spherical_pad.inputs import SphericalPadInputs

_DENSITY, _MODULUS, _POISSON = 7850.0, 2.1e11, 0.3
_PAD_THICKNESS = 0.25  # over the journal's radius
_NOTABLE = 0.1
_TRANSITION, _TURBULENT = 1000.0, 2000.0  # Reynolds numbers


def omissions(inputs: SphericalPadInputs, running: SolvedGasBearing, whirl: float) -> Iterator[Caution]:
    if inputs.form != "dimensional":
        return
    radius, clearance, viscosity, speed, ambient = inputs.scales
    assembled = clearance * (1 - inputs.preload)
    growth = _DENSITY * speed**2 * radius**3 * (1 - _POISSON) / (4 * _MODULUS)  # that of a spinning disc
    if growth > _NOTABLE * assembled:
        yield assumption(
            "The journal's growth is left out. If it is solid steel, this speed takes about "
            f"{growth / assembled:.0%} of the assembled clearance: "
            "radial_clearance and preload must be those when running.",
            None,
        )
    reynolds = ambient / AIR * speed * radius * assembled / viscosity
    if reynolds > _TRANSITION:
        friction = 1 + 0.0012 * reynolds**0.94  # Ng and Pan's factor on the shear
        yield assumption(
            f"For air the film's Reynolds number is {reynolds:.0f}, and turbulence is left out. A turbulent "
            f"film would have about {friction:.1f} times this friction.",
            "invalid" if reynolds > _TURBULENT else None,
        )
    if not inputs.pad_inertia:
        shape = running.pads[0].pad.shape
        lead, trail = shape.ends
        # Away from a sphere's equator the pad's arc is shorter, and so are its levers about the pivot.
        levers = math.sin((shape.low + shape.high) / 2) ** 3 if shape.spherical else 1.0
        moment = (shape.high - shape.low) * levers * (trail**3 - lead**3) / 3
        inertia = _DENSITY * _PAD_THICKNESS * moment * radius * speed**2 * clearance / ambient
        light, heavy = (running.impedance(whirl, one)[0] for one in (0.0, inertia))
        if (change := np.abs(heavy - light).max() / np.abs(light).max()) > _NOTABLE:
            yield assumption(
                "The pads' inertia is left out. Steel pads, a quarter of the radius thick, would change the "
                f"coefficients by about {change:.0%}, and may flutter: give pad_inertia.",
                None,
            )
