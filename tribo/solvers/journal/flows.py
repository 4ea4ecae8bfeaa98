"""Where the oil goes, in units of omega R C L / 2: the film's means along the axis.

Reynolds' condition refills a ruptured film from nowhere when the gap converges again. The flows here
conserve oil instead: a film that ruptured upstream of its thickest point leaks nothing downstream of it
until what it lacks is made good. A mass-conserving film needs no such repair.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tribo.solvers.film.cavity import ConservingState
from tribo.solvers.film.grid import Array
from tribo.solvers.journal.pads import Seat
from tribo.solvers.journal.reynolds import Film
from tribo.solvers.journal.sheet import Sheet, between, closed, column
from tribo.solvers.journal.turbulence import SHEAR


@dataclass(frozen=True)
class Flow:
    """Flows round one sheet, at each face between two angles, and out of both ends at each angle."""

    through: Array
    pushed: Array  # the part of `through` that the pressure drives
    wetted: Array  # the share of the gap that holds oil: at each face, in one column or one for each node
    leak: Array
    groove_leak: float = 0.0  # over the sills at the ends of the groove that feeds an open land
    unfed: Array | float = 0.0  # at each angle, the share of Reynolds' film that has no oil to form it


def flows_of(film: Film) -> list[Flow]:
    """One for each sheet."""
    if film.bore.conserving:
        return [_conserved(film, sheet) for sheet in film.sheets]
    return [_repaired(film, sheet, seat) for sheet, seat in zip(film.sheets, film.seats, strict=True)]


def totals(film: Film, flows: list[Flow]) -> tuple[float, float]:
    """The flow into the film, and the side flow. Their difference goes right round the bearing."""
    if film.bore.submerged:  # what leaves at the ends comes in again at the ends
        side = np.maximum(flows[0].leak, 0.0).sum()
    else:
        side = sum(flow.leak.sum() + flow.groove_leak for flow in flows)
    return float(side + max(min(flow.through.min() for flow in flows), 0.0)), float(side)


def unfed_share(film: Film, flows: list[Flow]) -> float:
    """The force of the pressure that no oil is there to make, over the film's whole force."""
    if film.bore.conserving or max(np.asarray(flow.unfed).max() for flow in flows) < 1e-6:
        return 0.0
    pairs = zip(film.sheets, flows, strict=True)
    lost = np.sum(
        [sheet.force_of(sheet.state.pressure * column(flow.unfed)) for sheet, flow in pairs], axis=0
    )
    return float(np.hypot(*lost) / sum(np.hypot(*sheet.force) for sheet in film.sheets))


def sliding_shear(film: Film, sheet: Sheet, wetted: Array | float) -> Array:
    """The integral of the shear of sliding, 1 / (f0 h), over each face. A groove has none."""
    stress = column(sheet.viscous.shear) / sheet.gaps
    if film.duty.turbulence:
        stress = stress * film.duty.turbulence.factor(1 / stress, SHEAR)
    stress = wetted * between(closed(sheet.grid, stress))
    if isinstance(sheet.mesh.land, np.ndarray):
        axial = sheet.grid.across
        sills = np.convolve(np.diff(axial) * ~between_all(sheet.mesh.fed[0]), [0.5, 0.5]) / sheet.grid.strips
        stress = stress * np.where(
            between_all(closed(sheet.grid, sheet.mesh.fed.max(axis=1)))[:, None], sills, 1.0
        )
    return axial_mean(sheet, stress) * sheet.grid.steps


def pressure_shear(sheet: Sheet, wetted: Array | float) -> float:
    """The integral over the sheet of the pressure's shear on the journal, 3 s h dp/dθ."""
    oil = wetted * between(closed(sheet.grid, column(sheet.viscous.drag) * sheet.gaps))
    ring = closed(sheet.grid, sheet.state.pressure)
    return 3 * float((oil * (ring[1:] - ring[:-1])).dot(sheet.mesh.axis.weights).sum())


def between_all(marks: Array) -> Array:
    """Which faces have a mark on both sides."""
    return between(marks) == 1


def axial_mean(sheet: Sheet, values: Array) -> Array:
    axis = sheet.mesh.axis
    return values[:, 0] if values.shape[1] == 1 else values.dot(axis.widths) / axis.length


def _end_rows(film: Film) -> list[tuple[int, int]]:
    """Each held row of nodes at the bearing's ends, with the row beside it."""
    return [] if film.bore.long else [(-1, -2), (0, 1)] if film.bore.skew else [(-1, -2)]


def _conserved(film: Film, sheet: Sheet) -> Flow:
    assert isinstance(sheet.state, ConservingState)
    width, full, (pushed, sideways) = (
        sheet.mesh.axis.length,
        sheet.dragged * sheet.mesh.axis.widths,
        sheet.pushed,
    )
    wetted, leak = 1 - sheet.state.void[: len(full)] / sheet.around.gap, np.zeros(len(sheet.gap))
    for end, beside in _end_rows(film):
        if not film.bore.submerged:  # the half cells at a held end are as full as their neighbours
            wetted[:, end] = wetted[:, beside]
        own = full[:, end] * wetted[:, end]
        gained = own - np.roll(own, 1) if sheet.grid.period else np.diff(own, prepend=own[0], append=own[-1])
        leak += (sideways[:, end] * (1 if end else -1) - gained) / width
    pushed = pushed.sum(axis=1) / width
    return Flow((full * wetted).sum(axis=1) / width + pushed, pushed, np.clip(wetted, 1e-3, 1.0), leak)


def _repaired(film: Film, sheet: Sheet, seat: Seat) -> Flow:
    state, axis, ends = sheet.state, sheet.mesh.axis, _end_rows(film)
    width, dragged, sideways = axis.length, axial_mean(sheet, sheet.dragged), sheet.pushed[1]
    pushed = sheet.pushed[0].sum(axis=1) / width

    leak, lack, passing = np.zeros(len(sheet.gap)), np.empty(len(sheet.gap)), dragged + pushed
    for end, _ in ends:
        leak[1:-1] -= np.minimum(sheet.lack[1:-1, end], 0.0) / width
    lack[1:-1], lack[-1] = leak[1:-1] + passing[1:] - passing[:-1], 0.0
    # A film that ruptures at the leading edge takes in only what fits there.
    ruptured = state.cavitated[1].copy()
    for end, beside in ends:
        ruptured[end] = ruptured[beside]
    entering = (sheet.gap * sheet.viscous.drag)[0]
    lack[0] = max(dragged[0] - entering, 0.0) * (ruptured.dot(axis.widths) / width)

    # What is owed falls by each leak where the gap converges, and never below nothing.
    repayable = leak * (_change(sheet.gap, sheet.gap[0]) < 0)
    before = (lack - repayable).cumsum() - lack
    spare = np.minimum.accumulate(np.minimum(before, 0.0))
    repaid = np.maximum(repayable + _change(spare, 0.0), 0.0)
    unfed = repaid / np.maximum(leak, 1e-300) if ends else (before - spare) / dragged.min()
    leak -= repaid
    through = (passing[0] - lack[0]) - leak[:-1].cumsum()

    groove_leak = 0.0
    if film.duty.pressure:
        arc = film.bore.groove_arc
        for end, _ in ends:
            turns = np.exp(-1j * (sheet.angles[0] - arc * np.array([0.0, 0.5, 1.0])))
            gaps = 1 - ((seat.centre + film.bore.skew * (1 if end else -1)) * turns).real
            per_radian = abs(sideways[0, end]) / sheet.mesh.widths[0] / width / gaps[0] ** 3
            groove_leak += per_radian * arc * (gaps**3 @ [1 / 6, 2 / 3, 1 / 6])
            groove_leak += abs(sideways[0, end] + sideways[-1, end]) / width  # the half cells beside it
    wetted = np.minimum(np.maximum((through - pushed) / dragged, 1e-3), 1.0)[:, None]
    return Flow(through, pushed, wetted, leak, groove_leak, np.minimum(unfed, 1.0))


def _change(values: Array, before: float) -> Array:
    return values - np.concatenate([[before], values[:-1]])
