"""Flow and shear across a film whose viscosity varies from the bush (eta = 0) to the journal (eta = 1).

The velocity is U ∫dη/μ / f0 + h² (dp/dx) ∫(η − f1/f0) dη/μ, where f_n is the integral of η^n / μ. Each node
across stands for a layer of one viscosity, in which every integral is exact.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from tribo.solvers.film.grid import Array
from tribo.solvers.journal.patch import ViscosityFactors, between, column
from tribo.solvers.journal.turbulence import Turbulence


@dataclass(frozen=True)
class FilmLayers:
    """Each array is indexed by land, angle and layer. The shares sum to 1 over the layers."""

    viscous: ViscosityFactors
    dragged: Array  # share of the Couette flow, which the journal drags
    pushed: Array  # share of the Poiseuille flow, which the pressure drives
    drag_heat: Array  # share of the Couette flow's heat
    push_heat: Array  # share of the Poiseuille flow's heat
    cross_heat: Array  # the heat from the product of the two shears, per unit of h dp/dθ; it sums to 0
    eddies: Array | float = 0.0  # eddy viscosity over the reference viscosity, between each two layers


def edges_of(across: Array) -> Array:
    """The boundaries of the nodes' layers."""
    return np.concatenate([across[:1], (across[1:] + across[:-1]) / 2, across[-1:]])


def layers(across: Array, fluidity: Array) -> FilmLayers:
    """`fluidity` is the reference viscosity over the viscosity at each node; its last axis is `across`."""
    edges = edges_of(across)
    depth = edges[1:] - edges[:-1]
    viscous = _viscous(edges, fluidity)
    slip, shear = fluidity * depth, column(viscous.shear)
    middle = between(edges) - (1 - column(viscous.drag) / 2)
    first, second = slip * middle, slip * (middle * middle + depth**2 / 12)
    to_middle = (np.tri(len(depth)).T - np.eye(len(depth)) / 2) * depth  # sums from the bush to each middle
    dragged, pushed = slip @ to_middle, first @ to_middle - slip * (depth**2 / 12)
    return FilmLayers(
        viscous, _shares(dragged), _shares(pushed), slip * shear, _shares(second), 12 * shear * first
    )


def turbulent_layers(across: Array, fluidity: Array, gap: Array, turbulence: Turbulence) -> FilmLayers:
    """Layers shaped by the eddy viscosity. Their `viscous` omits that, as the film has Ng and Pan's fits."""
    edges = edges_of(across)
    mean = fluidity @ (edges[1:] - edges[:-1])
    eddies = turbulence.eddies(gap * mean, np.concatenate([across, edges[1:-1]]))
    slowed = 1 / (1 + eddies[..., : len(across)])
    warm, even = layers(across, fluidity * slowed), _viscous(edges, slowed)
    own = warm.viscous
    viscous = ViscosityFactors(own.mobility / even.mobility, own.drag / even.drag, own.shear / even.shear)
    return replace(warm, viscous=viscous, eddies=eddies[..., len(across) :] / mean[..., None])


def _viscous(edges: Array, fluidity: Array) -> ViscosityFactors:
    powers = np.array([edges, edges**2 / 2, edges**3 / 3])
    f0, f1, f2 = (fluidity @ (power[1:] - power[:-1]) for power in powers)
    return ViscosityFactors(mobility=12 * (f2 - f1 * f1 / f0), drag=2 * (1 - f1 / f0), shear=1 / f0)


def _shares(parts: Array) -> Array:
    return parts / (parts @ np.ones(parts.shape[-1]))[..., None]
