"""Stiffness and damping of the film and the asperities, for small motions of the stator."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tribo.solvers.face_seal.contact import Contact
from tribo.solvers.face_seal.gap import Gap
from tribo.solvers.face_seal.impedance import Impedance
from tribo.solvers.face_seal.loads import Film, Instant, opening_force
from tribo.solvers.face_seal.nodes import Nodes

STEP = 0.02
"""Of the least film: small enough for 0.1 %, and large enough to move a cavity's edge across nodes."""


@dataclass(frozen=True)
class Coefficients:
    axial_stiffness: float
    axial_damping: float
    angular_stiffness: float
    cross_angular_stiffness: float
    angular_damping: float


def impedance(
    film: Film, gap: Gap, nodes: Nodes, instants: Sequence[Instant], speed: float, contact: Contact
) -> Impedance:
    """On angles enough to place the edge of a cavity that is not marched."""
    if instants[0].respond is not None and any(instant.cavitated_share for instant in instants):
        instants = film(gap, nodes.for_a_cavity())
    return Impedance(instants, gap, speed, contact.stiffness)


def coefficients(linear: Impedance, film: Film, gap: Gap, nodes: Nodes) -> Coefficients:
    """Of a cavity that conserves mass, the stiffness is for slow motion, and the damping for once a turn."""
    stiffness, damping = linear.stiffness, linear.damping
    axial = axial_stiffness(film, gap, nodes) + linear.springs[0, 0] if linear.marched else stiffness[0, 0]
    values = axial, damping[0, 0], stiffness[1, 1], -stiffness[2, 1], damping[1, 1]
    return Coefficients(*map(float, values))


def axial_stiffness(film: Film, gap: Gap, nodes: Nodes) -> float:
    """Of the liquid alone, by a central difference of the opening force."""
    step = STEP * gap.tightest.film
    closed, opened = (replace(gap, clearance=gap.clearance + side * step) for side in (-1, 1))
    return (opening_force(film(closed, nodes)) - opening_force(film(opened, nodes))) / (2 * step)
