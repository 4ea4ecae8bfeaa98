"""The design-chart variables of a solved film."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from tribo.numerics.uneven import peak
from tribo.solvers.journal.dynamics import JournalDynamics, WhirlMotion
from tribo.solvers.journal.flows import flows_of, pressure_shear, sliding_shear, totals, unfed_share
from tribo.solvers.journal.patch import FilmPatch
from tribo.solvers.journal.performance import ChartVariables, rise_variable
from tribo.solvers.journal.reynolds import JournalFilm

_NONE = (math.nan, math.nan), (math.nan, math.nan)


def measure(film: JournalFilm) -> ChartVariables:
    """All the design-chart variables of a film, with its synchronous stiffness and damping."""
    return with_coefficients(steady(film), film, WhirlMotion())


def steady(film: JournalFilm, mean_pressure: float | None = None) -> ChartVariables:
    """The steady chart variables, scaled by `mean_pressure`, or else by that which the film carries.

    The charts shear the whole of a ruptured gap. With the energy equation or a mass-conserving film, only the
    oil in it is sheared.
    """
    mean_pressure = mean_pressure or float(film.force[1])
    sommerfeld = 1 / (12 * math.pi * mean_pressure)
    flows, streamers = flows_of(film), film.bore.conserving or film.conditions.viscous
    drag = sum(
        float(sliding_shear(film, patch, flow.wetted if streamers else 1.0).sum())
        + pressure_shear(patch, flow.wetted if film.bore.conserving else 1.0)
        for patch, flow in zip(film.patches, flows, strict=True)
    )
    inflow, side = totals(film, flows)
    friction, flow, side_flow = math.pi * sommerfeld * drag, math.pi * inflow, side / inflow
    return ChartVariables(
        sommerfeld=sommerfeld,
        eccentricity=film.eccentricity,
        attitude=math.remainder(film.attitude, 2 * math.pi),
        friction=friction,
        flow=flow,
        side_flow=side_flow,
        pressure_ratio=mean_pressure / max(peak_pressure(patch) for patch in film.patches),
        rise=rise_variable(friction, flow, side_flow),
        stiffness=_NONE,
        damping=_NONE,
        unfed=unfed_share(film, flows),
    )


def with_coefficients(
    chart: ChartVariables,
    film: JournalFilm,
    whirl: WhirlMotion,
    unit: float | None = None,
    likely: float | None = None,
) -> ChartVariables:
    dynamics, unit = JournalDynamics(film, whirl), unit or float(film.force[1])
    stiffness, damping = dynamics.coefficients(unit)
    pads = dynamics.impedances(whirl.frequency) if film.bore.tilting else None
    return replace(chart, stiffness=stiffness, damping=damping, whirl=dynamics.onset(unit, likely), pads=pads)


def peak_pressure(patch: FilmPatch) -> float:
    """The highest pressure, interpolated between nodes. It is on the mid-plane unless misaligned."""
    pressure = patch.state.pressure
    if patch.gaps.shape[1] == 1:
        return peak(patch.angles, pressure[:, 0])
    row, place = np.unravel_index(pressure.argmax(), pressure.shape)
    tops = peak(patch.angles, pressure[:, place]), peak(patch.grid.across, pressure[row])
    return sum(tops) - float(pressure[row, place])


def cavity_edges(film: JournalFilm) -> tuple[float, float] | None:
    """Where the film ruptures after its peak, and forms again: on the mid-plane, from the thickest film."""
    angles, pressure, void = film.angles, film.mid_plane("pressure"), film.mid_plane("cavitated")
    if not void.any():
        return None
    top = int(pressure.argmax())
    angles = np.roll((angles - angles[top]) % (2 * math.pi) + angles[top], -top)
    void = np.append(np.roll(void, -top), False)
    first = int(void.argmax())
    last = first + int(void[first:].argmin())
    thickest = np.angle(-film.position)
    ends = (angles[first - 1] + angles[first]) / 2, angles[last - 1]
    return float((ends[0] - thickest) % (2 * math.pi)), math.remainder(ends[1] - thickest, 2 * math.pi)
