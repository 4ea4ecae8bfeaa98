"""The lands as the energy equation sees them: flows and heat as means along the axis.

Flows are in units of omega R C L / 2, and heat in units of viscosity U^2 R L / C.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tribo.solvers.film.cavity import ConservingState
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.flows import axial_mean, flows_of, sliding_shear
from tribo.solvers.journal.meshes import land_cells
from tribo.solvers.journal.reynolds import JournalFilm


@dataclass(frozen=True)
class LandStrips:
    """A row for each land. `through`, `pushed` and `filled` are at the faces between the `angles`."""

    angles: Array
    gap: Array
    through: Array
    pushed: Array
    filled: Array
    leak: Array
    dragging: Array  # the heat of sliding
    pushing: Array  # the heat of the flow that the pressure drives
    both: Array  # h dp/dθ, which moves heat across the film
    groove_leak: Array  # over the sills of the groove before each land
    groove_heat: Array  # of sliding on those sills


def strips_of(film: JournalFilm) -> tuple[LandStrips, float]:
    """The strips, and the part of the pump's work that they take up as heat."""
    strips, pumped, cells = [], 0.0, land_cells(film.bore)
    for patch, flow in zip(film.patches, flows_of(film), strict=True):
        state, axis, (around, axial) = patch.state, patch.mesh.axis, patch.pushed
        along = (around * around / patch.around.conductance).dot(3 / axis.length / axis.widths)
        sideways = (axial * axial / patch.axial.conductance).dot(3 / axis.length * axis.steps)
        shear, filled = sliding_shear(film, patch, flow.wetted), axial_mean(patch, flow.wetted)
        if film.conditions.pressure:
            taken = -state.outflow() if isinstance(state, ConservingState) else patch.lack
            pumped += 3 / axis.length * float(np.vdot(state.pressure, taken))
        count = len(patch.angles)
        pitch = count // film.bore.grooves if film.bore.ring else count
        for first in range(0, count, pitch):
            nodes, faces = slice(first, first + cells + 1), slice(first, first + cells)
            leak, groove_leak, groove_heat = flow.leak[nodes].copy(), flow.groove_leak, 0.0
            if film.bore.ring:
                groove = np.arange(first - pitch + cells, first + 1)
                groove_leak, groove_heat = flow.leak[groove].sum(), shear[groove[:-1]].sum()
                pumped -= along[groove[:-1]].sum() + sideways[groove[1:-1]].sum()
                leak[[0, -1]] = 0.0
            # A misaligned journal's gap varies along the axis with the pressure: their product is averaged.
            rises = to_nodes((state.pressure[nodes][1:] - state.pressure[faces]).T)
            strips.append(
                (
                    patch.angles[nodes],
                    patch.gap[nodes],
                    flow.through[faces],
                    flow.pushed[faces],
                    filled[faces],
                    leak,
                    to_nodes(shear[faces]),
                    to_nodes(along[faces]) + sideways[nodes],
                    axis.weights.dot(patch.gaps[nodes].T * rises),
                    groove_leak,
                    groove_heat,
                )
            )
    return LandStrips(*map(np.array, zip(*strips, strict=True))), pumped


def to_nodes(spans: Array) -> Array:
    """Gives each node half of the span on either side of it, along the last axis."""
    halves = np.zeros((*spans.shape[:-1], spans.shape[-1] + 2))
    np.multiply(spans, 0.5, out=halves[..., 1:-1])
    return halves[..., 1:] + halves[..., :-1]
