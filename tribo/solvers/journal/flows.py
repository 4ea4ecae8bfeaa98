"""Where the oil goes, in units of omega R C L / 2: the film's means along the axis.

Reynolds' condition refills a ruptured film from nowhere when the gap converges again. The flows here
conserve oil instead: a film that ruptured upstream of its thickest point leaks nothing downstream of it
until its shortfall is made up. A mass-conserving film needs no such correction.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tribo.solvers.film.cavity import ConservingState
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.pads import LandPose
from tribo.solvers.journal.patch import FilmPatch, between, closed, column
from tribo.solvers.journal.reynolds import JournalFilm
from tribo.solvers.journal.turbulence import SHEAR


@dataclass(frozen=True)
class PatchFlows:
    """Flows round one patch: `through` each face between two angles, and the side `leak` at each angle."""

    through: Array
    pushed: Array  # the part of `through` that the pressure drives
    wetted: Array  # the share of the gap that holds oil: at each face, in one column or one for each node
    leak: Array
    groove_leak: float = 0.0  # over the sills at the ends of the groove that feeds an open land
    unfed: Array | float = 0.0  # at each angle, the share of Reynolds' film that has no oil to form it


def flows_of(film: JournalFilm) -> list[PatchFlows]:
    """The flows of each patch."""
    if film.bore.conserving:
        return [_conserved(film, patch) for patch in film.patches]
    return [_corrected(film, patch, pose) for patch, pose in zip(film.patches, film.poses, strict=True)]


def totals(film: JournalFilm, flows: list[PatchFlows]) -> tuple[float, float]:
    """The flow into the film, and the side flow. Their difference goes right round the bearing."""
    if film.bore.submerged:  # what leaves at the ends comes in again at the ends
        side = np.maximum(flows[0].leak, 0.0).sum()
    else:
        side = sum(flow.leak.sum() + flow.groove_leak for flow in flows)
    return float(side + max(min(flow.through.min() for flow in flows), 0.0)), float(side)


def unfed_share(film: JournalFilm, flows: list[PatchFlows]) -> float:
    """The force of the pressure that no oil is there to make, over the film's whole force."""
    if film.bore.conserving or max(np.asarray(flow.unfed).max() for flow in flows) < 1e-6:
        return 0.0
    pairs = zip(film.patches, flows, strict=True)
    lost = np.sum(
        [patch.force_of(patch.state.pressure * column(flow.unfed)) for patch, flow in pairs], axis=0
    )
    return float(np.hypot(*lost) / sum(np.hypot(*patch.force) for patch in film.patches))


def sliding_shear(film: JournalFilm, patch: FilmPatch, wetted: Array | float) -> Array:
    """The integral of the shear of sliding, 1 / (f0 h), over each face. A groove has none."""
    stress = column(patch.viscous.shear) / patch.gaps
    if film.conditions.turbulence:
        stress = stress * film.conditions.turbulence.factor(1 / stress, SHEAR)
    stress = wetted * between(closed(patch.grid, stress))
    if isinstance(patch.mesh.land, np.ndarray):
        axial = patch.grid.across
        sills = np.convolve(np.diff(axial) * ~between_all(patch.mesh.fed[0]), [0.5, 0.5]) / patch.grid.strips
        stress = stress * np.where(
            between_all(closed(patch.grid, patch.mesh.fed.max(axis=1)))[:, None], sills, 1.0
        )
    return axial_mean(patch, stress) * patch.grid.steps


def pressure_shear(patch: FilmPatch, wetted: Array | float) -> float:
    """The integral over the patch of the pressure's shear on the journal, 3 s h dp/dθ."""
    oil = wetted * between(closed(patch.grid, column(patch.viscous.drag) * patch.gaps))
    ring = closed(patch.grid, patch.state.pressure)
    return 3 * float((oil * (ring[1:] - ring[:-1])).dot(patch.mesh.axis.weights).sum())


def between_all(marks: Array) -> Array:
    """Marks the faces whose two nodes are both marked."""
    return between(marks) == 1


def axial_mean(patch: FilmPatch, values: Array) -> Array:
    axis = patch.mesh.axis
    return values[:, 0] if values.shape[1] == 1 else values.dot(axis.widths) / axis.length


def _end_rows(film: JournalFilm) -> list[tuple[int, int]]:
    """Each held row of nodes at the bearing's ends, with the row beside it."""
    return [] if film.bore.long else [(-1, -2), (0, 1)] if film.bore.skew else [(-1, -2)]


def _conserved(film: JournalFilm, patch: FilmPatch) -> PatchFlows:
    assert isinstance(patch.state, ConservingState)
    width, full = patch.mesh.axis.length, patch.dragged * patch.mesh.axis.widths
    pushed, sideways = patch.pushed
    wetted, leak = 1 - patch.state.void[: len(full)] / patch.around.gap, np.zeros(len(patch.gap))
    for end, beside in _end_rows(film):
        if not film.bore.submerged:  # the half cells at a held end are as full as their neighbours
            wetted[:, end] = wetted[:, beside]
        own = full[:, end] * wetted[:, end]
        gained = own - np.roll(own, 1) if patch.grid.period else np.diff(own, prepend=own[0], append=own[-1])
        leak += (sideways[:, end] * (1 if end else -1) - gained) / width
    pushed = pushed.sum(axis=1) / width
    return PatchFlows((full * wetted).sum(axis=1) / width + pushed, pushed, np.clip(wetted, 1e-3, 1.0), leak)


def _corrected(film: JournalFilm, patch: FilmPatch, pose: LandPose) -> PatchFlows:
    """The flows under Reynolds' condition, corrected so that they conserve oil."""
    state, axis, ends = patch.state, patch.mesh.axis, _end_rows(film)
    width, dragged, sideways = axis.length, axial_mean(patch, patch.dragged), patch.pushed[1]
    pushed = patch.pushed[0].sum(axis=1) / width

    leak, lack, passing = np.zeros(len(patch.gap)), np.empty(len(patch.gap)), dragged + pushed
    for end, _ in ends:
        leak[1:-1] -= np.minimum(patch.lack[1:-1, end], 0.0) / width
    lack[1:-1], lack[-1] = leak[1:-1] + passing[1:] - passing[:-1], 0.0
    # A film that ruptures at the leading edge takes in only what fits there.
    ruptured = state.cavitated[1].copy()
    for end, beside in ends:
        ruptured[end] = ruptured[beside]
    entering = (patch.gap * patch.viscous.drag)[0]
    lack[0] = max(dragged[0] - entering, 0.0) * (ruptured.dot(axis.widths) / width)

    # Where the gap converges, oil that would have leaked makes up the shortfall, until none is left.
    repayable = leak * (np.diff(patch.gap, prepend=patch.gap[0]) < 0)
    before = (lack - repayable).cumsum() - lack
    spare = np.minimum.accumulate(np.minimum(before, 0.0))
    repaid = np.maximum(repayable + np.diff(spare, prepend=0.0), 0.0)
    unfed = repaid / np.maximum(leak, 1e-300) if ends else (before - spare) / dragged.min()
    leak -= repaid
    through = (passing[0] - lack[0]) - leak[:-1].cumsum()

    groove_leak = 0.0
    if film.conditions.pressure:
        arc = film.bore.groove_arc
        for end, _ in ends:
            turns = np.exp(-1j * (patch.angles[0] - arc * np.array([0.0, 0.5, 1.0])))
            gaps = 1 - ((pose.centre + film.bore.skew * (1 if end else -1)) * turns).real
            per_radian = abs(sideways[0, end]) / patch.mesh.widths[0] / width / gaps[0] ** 3
            groove_leak += per_radian * arc * (gaps**3 @ [1 / 6, 2 / 3, 1 / 6])
            groove_leak += abs(sideways[0, end] + sideways[-1, end]) / width  # the half cells beside it
    wetted = np.minimum(np.maximum((through - pushed) / dragged, 1e-3), 1.0)[:, None]
    return PatchFlows(through, pushed, wetted, leak, groove_leak, np.minimum(unfed, 1.0))
