"""Stiffness and damping of the film and the asperities, for small motions of the stator."""

from __future__ import annotations

from dataclasses import replace

from tribo.solvers.face_seal.gap import SealGap
from tribo.solvers.face_seal.impedance import SealImpedance
from tribo.solvers.face_seal.loads import Film, opening_force
from tribo.solvers.face_seal.nodes import SealGrid

STEP = 0.02
"""The finite-difference step, over the minimum film. Its error is 0.1 %, yet it moves a cavity's edge."""


def coefficients(impedance: SealImpedance, film: Film, gap: SealGap, nodes: SealGrid) -> dict[str, float]:
    """The five outputs. With a mass-conserving cavity, stiffness is static and damping is synchronous."""
    stiffness, damping = impedance.stiffness, impedance.damping
    axial = stiffness[0, 0]
    if impedance.marched:
        axial = axial_stiffness(film, gap, nodes) + impedance.springs[0, 0]
    return {
        "axial_stiffness": float(axial),
        "axial_damping": float(damping[0, 0]),
        "angular_stiffness": float(stiffness[1, 1]),
        "cross_angular_stiffness": float(-stiffness[2, 1]),
        "angular_damping": float(damping[1, 1]),
    }


def axial_stiffness(film: Film, gap: SealGap, nodes: SealGrid) -> float:
    """The stiffness of the liquid alone, by a central difference of the opening force."""
    step = STEP * gap.tightest.film
    closed, opened = (replace(gap, clearance=gap.clearance + side * step) for side in (-1, 1))
    return (opening_force(film(closed, nodes)) - opening_force(film(opened, nodes))) / (2 * step)
