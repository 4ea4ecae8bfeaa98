"""The narrow seal by power series, in the manner of Kim's analysis.

A narrow face lets no pressure flow go round it, so each angle has its own radial equation,

    d/dr (r h^3 dp/dr) = 12 viscosity r speed wedge,

which two quadratures solve. The face's curvature is kept. Two binomial series stand in for the divisions by
the film: 1 / h^3 about the film at the mean radius, which leaves the leakage as the integral of h^3 round the
face times a series in coning and tilt; and 1 / h, for the torque, about the middle of the film's range.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from tribo.errors import InputError
from tribo.solvers.face_seal.gap import Array, SealGap
from tribo.solvers.face_seal.loads import Change, FaceLoads, SealDuty, SealInstant
from tribo.solvers.face_seal.nodes import SealGrid

RADIAL_POINTS = 65
TRIED_TERMS = tuple(2**power for power in range(3, 14))
WANTED_ERROR = 1e-6
MOST_ERROR = 0.1


def reciprocal_power(film: Array, centre: Array | float, power: int, terms: int | None) -> Array:
    """``film^-power`` from the first `terms` terms of its series about `centre`; None gives the whole sum.

    >>> float(reciprocal_power(np.array(1.5), 1.0, 1, terms=3))  # 1 - u + u^2
    0.75
    """
    if terms is None:
        return film**-power
    factors = [math.comb(index + power - 1, index) for index in range(terms)]
    return polynomial.polyval(1 - film / centre, np.array(factors, dtype=float)) / centre**power


def series_film(duty: SealDuty, gap: SealGap, nodes: SealGrid, terms: int | None = None) -> list[SealInstant]:
    """The full film at each position of the rotor."""
    return [_instant(gap, duty, nodes.angles, turn, terms) for turn in nodes.turns.tolist()]


def truncated(
    duty: SealDuty, terms: int | None, gap: SealGap, nodes: SealGrid, whole: FaceLoads
) -> tuple[FaceLoads, float]:
    """The loads from `terms` terms (None takes enough), and their relative error from the `whole` sum."""
    # With equal pressures and no pumping the leakage is rounding error, which must not be divided by.
    rounding = 1e-6 * abs(whole.force) / gap.area * gap.mean_film_thickness**3 / duty.viscosity
    scales = {
        "inner_flow": rounding,
        "force": 0.0,
        "torque": 1e-6 * abs(whole.force) * gap.mean_film_thickness,
    }
    for count in (terms,) if terms else TRIED_TERMS:
        loads = FaceLoads.of(series_film(duty, gap, nodes, count))
        pairs = [(getattr(loads, name), getattr(whole, name), least) for name, least in scales.items()]
        error = max(abs(cut - exact) / (max(abs(exact), least) or 1.0) for cut, exact, least in pairs)
        if error < WANTED_ERROR:
            break
    if not error < MOST_ERROR:
        raise InputError(
            f"leaves an error of {100 * error:.2g} %: give more, or leave it out", field="series_terms"
        )
    return loads, error


@cache
def _running_integral() -> tuple[Array, Array]:
    """Chebyshev points on [-1, 1], and the matrix that integrates values there from -1 to each point."""
    points = chebyshev.chebpts2(RADIAL_POINTS)
    series = np.linalg.inv(chebyshev.chebvander(points, RADIAL_POINTS - 1))
    matrix = chebyshev.chebvander(points, RADIAL_POINTS) @ chebyshev.chebint(series, lbnd=-1)
    return points, np.asarray(matrix, dtype=float)


def _instant(gap: SealGap, duty: SealDuty, angles: Array, turn: float, terms: int | None) -> SealInstant:
    points, matrix = _running_integral()
    radii, integrate = gap.mean_radius + gap.width / 2 * points, gap.width / 2 * matrix
    radius = radii[:, None]
    areas = (integrate[-1] * radii)[:, None] * np.full(angles.size, 2 * math.pi / angles.size)
    film = gap.film(radii, angles, turn)
    resistance = 12 * duty.viscosity / radius * reciprocal_power(film, film[RADIAL_POINTS // 2], 3, terms)
    total_resistance = integrate[-1] @ resistance

    def inward(known_part: Array, rise: float) -> Array:
        """The inward flow per radian: a known part, plus the constant that meets the edge pressures."""
        return known_part + (rise - integrate[-1] @ (resistance * known_part)) / total_resistance

    wedge = gap.wedge(radii, angles, turn)
    source = duty.speed * wedge
    flow = inward(integrate @ (radius * source), duty.outer_pressure - duty.inner_pressure)

    def respond(changes: Sequence[Change]) -> list[Array]:
        parts = (integrate @ (radius * added) - 3 * flow * opened / film for opened, added in changes)
        return [integrate @ (resistance * inward(part, 0.0)) for part in parts]

    thinness = reciprocal_power(film, (film.max() + film.min()) / 2, 1, terms)
    pressure = duty.inner_pressure + integrate @ (resistance * flow)
    shear = duty.viscosity * duty.speed * radius**2 * thinness
    return SealInstant(
        radii,
        angles,
        areas,
        film,
        pressure,
        torque=float(np.sum(areas * (shear - pressure * wedge))),
        inner_flow=2 * math.pi * float(flow[0].mean()),
        outer_flow=2 * math.pi * float(flow[-1].mean()),
        respond=respond,
    )
