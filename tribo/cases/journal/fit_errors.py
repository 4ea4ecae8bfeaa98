"""The error of a design fit against the Reynolds equation, over the whole of its piece.

`appendix.csv` is the paper's appendix, model-transcribed from scanned text. Lost decimal points are put back,
a lost sign is read as plus, and subscripts are taken in the order xx, xy, yx, yy. Its column `at_square`
holds what the worked example shows of a piece at L/D = 1: a and c + d of a power, or a quadratic's three
terms.
"""

from __future__ import annotations

import csv
import functools
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

from tribo.solvers.film.grid import Array
from tribo.solvers.journal import fits
from tribo.solvers.journal.bore import Bore
from tribo.solvers.journal.equilibrium import JournalEquilibrium
from tribo.solvers.journal.fits import ChartFit
from tribo.solvers.journal.measures import measure

APPENDIX = Path(__file__).with_name("appendix.csv")
SURVIVES = 0.2  # the error up to which a scanned piece counts as whole


def scanned() -> tuple[ChartFit, ...]:
    return fits.read_fits(APPENDIX)


def at_square() -> list[list[float]]:
    with APPENDIX.open(encoding="utf-8", newline="") as file:
        return [list(map(float, row["at_square"].split())) for row in csv.DictReader(file)]


@functools.cache
def chart(length_ratio: float) -> dict[str, CubicSpline]:
    """Each fitted quantity against ln S, from the Reynolds equation."""
    balance, film, points = JournalEquilibrium(Bore(length_ratio)), None, []
    for odds in np.linspace(3.2, -3.2, 17):
        film = balance.at_eccentricity(1 / (1 + np.exp(-odds)), film)
        points.append(measure(film))
    logs = np.log([point.sommerfeld for point in points])
    values = [fits.quantities(point) for point in points]
    return {name: CubicSpline(logs, [value[name] for value in values]) for name in values[0]}


def samples(fit: ChartFit) -> tuple[Array, Array, Array]:
    """L/D, S and the true value, on 5 by 15 points that span the piece, corners included."""
    rows = []
    for ratio in np.linspace(fit.length_from, fit.length_to, 5).tolist():
        low, high = fits.checked_range(ratio)
        numbers = np.geomspace(max(low, fit.sommerfeld_from), min(high, fit.sommerfeld_to), 15)
        rows.append([np.full(15, ratio), numbers, chart(ratio)[fit.quantity](np.log(numbers))])
    ratios, numbers, values = np.concatenate(rows, axis=1)
    return ratios, numbers, values


def scale(fit: ChartFit, values: Array) -> Array:
    """What an error is relative to. A coefficient can pass through zero, so its scale is at least 1."""
    return np.maximum(np.abs(values), 1.0 if fit.quantity in fits.DYNAMIC else 0.0)


def greatest_error(fit: ChartFit) -> float:
    ratios, numbers, values = samples(fit)
    fitted = np.array([fit(ratio, number) for ratio, number in zip(ratios, numbers, strict=True)])
    return float((np.abs(fitted - values) / scale(fit, values)).max())


def best_reading(fit: ChartFit) -> ChartFit:
    """A scanned piece with its error. One of a polynomial's two S (L/D) terms lost a square: try each."""
    readings = [fit]
    if len(fit.constants) == 6:
        readings.append(replace(fit, constants=(*fit.constants[:4], fit.constants[5], fit.constants[4])))
    return min((replace(each, error=greatest_error(each)) for each in readings), key=lambda each: each.error)
