"""Flow and shear across a film whose viscosity varies from the bush (eta = 0) to the journal (eta = 1).

The velocity is U ∫dη/μ / f0 + h² (dp/dx) ∫(η − f1/f0) dη/μ, where f_n is the integral of η^n / μ. Each node
across stands for a layer of one viscosity, in which every integral is exact.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from tribo.solvers.film.grid import Array
from tribo.solvers.journal.sheet import Viscous
from tribo.solvers.journal.turbulence import Turbulence


@dataclass(frozen=True)
class Layers:
    """Each array has a row for each angle and a column for each layer. The shares sum to 1 along a row."""

    viscous: Viscous
    dragged: Array  # share of the flow that the journal drags
    pushed: Array  # share of the flow that the pressure drives
    drag_heat: Array  # share of the heat of the first
    push_heat: Array  # share of the heat of the second
    cross_heat: Array  # what the two shears make together, per unit of h dp/dθ; it sums to 0
    eddies: Array | float = 0.0  # eddy viscosity over the reference viscosity, between each two layers


def edges_of(across: Array) -> Array:
    """The boundaries of the nodes' layers."""
    return np.concatenate([across[:1], (across[1:] + across[:-1]) / 2, across[-1:]])


def layers(across: Array, fluidity: Array) -> Layers:
    """`fluidity` is the reference viscosity over the viscosity at each node."""
    edges = edges_of(across)
    depth = np.diff(edges)
    slip = fluidity * depth
    f0 = slip.sum(axis=1, keepdims=True)
    centre = fluidity @ np.diff(edges**2)[:, None] / (2 * f0)
    middle = (edges[1:] + edges[:-1]) / 2 - centre
    first, second = slip * middle, slip * (middle * middle + depth**2 / 12)
    dragged = depth * (np.cumsum(slip, axis=1) - slip / 2)
    pushed = depth * (np.cumsum(first, axis=1) - first / 2) - slip * (depth**2 / 12)
    viscous = Viscous(mobility=12 * second.sum(axis=1), drag=2 * (1 - centre[:, 0]), shear=1 / f0[:, 0])
    return Layers(viscous, _shares(dragged), _shares(pushed), slip / f0, _shares(second), 12 * first / f0)


def turbulent_layers(across: Array, fluidity: Array, gap: Array, turbulence: Turbulence) -> Layers:
    """The eddies shape the profiles. The film has their fits, so it gets only what temperature adds."""
    edges = edges_of(across)
    mean = fluidity @ np.diff(edges)
    slowed = 1 / (1 + turbulence.eddies(gap * mean, across))
    warm, even = layers(across, fluidity * slowed), layers(across, slowed).viscous
    own = warm.viscous
    viscous = Viscous(own.mobility / even.mobility, own.drag / even.drag, own.shear / even.shear)
    return replace(warm, viscous=viscous, eddies=turbulence.eddies(gap * mean, edges[1:-1]) / mean[:, None])


def _shares(parts: Array) -> Array:
    return parts / parts.sum(axis=1, keepdims=True)
