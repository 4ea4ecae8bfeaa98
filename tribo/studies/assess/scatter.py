"""How each output scatters over the tolerances: from a tested surrogate, or else by sampling."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats
from scipy.stats import qmc

from tribo.numerics.kriging import Floats, Kriging
from tribo.studies.assess.solves import SolvedPoints
from tribo.studies.assess.tolerances import SPREAD, ToleranceBand

NOISE = 1e-5  # of an output: a smaller change may be only where a solver's iteration stopped
_GOOD_ENOUGH = 0.02  # the RMS error on unseen solves, over the width of the middle 95 %
_WORST_MISS = 0.07  # the same, for any one of them
_FOR_SHARES = 0.03  # a surface with this RMS error still gives better shares than sampling does
_SHARE_POINTS = 512
_MOST_POINTS = 320  # a surface that is still not good enough has a jump in it
_MOST_UNANSWERED = 0.15  # a surface is not drawn across a larger hole
_FOR_THE_SEARCH = 0.2  # of the budget
_FURTHEST = 4.0  # standard deviations, at which a normal scatter is cut
_SAMPLES = 2**13  # of a surrogate, which costs nothing
_FEWEST_SAMPLES = 8


@dataclass(frozen=True)
class Scatter:
    """`samples` stand for the machines that are built; NaN is one with no answer. `shares` are by input.

    With a `surrogate` they are its values, and `miss` is its RMS error on solves that it had not seen.
    """

    samples: Floats
    shares: dict[str, float]
    surrogate: Kriging | None = None
    miss: float = 0.0
    unanswered: float = 0.0  # the share of the solves behind a surrogate that had no answer
    solved: int = 0  # the solves behind that share


def first_points(size: int) -> int:
    """The solves that the first surrogate and its test take."""
    return _training(size) + _testing(_training(size))


def scatters(solves: SolvedPoints, outputs: Sequence[str], jumping: Sequence[str]) -> dict[str, Scatter]:
    """Each surrogate is tested on fresh solves, which then join it, until it is good enough.

    `jumping` are the outputs that are whole numbers. The points are seeded, so the result repeats.
    """
    bands, size = solves.bands, len(solves.bands)
    tests, cheap = qmc.Sobol(size, seed=1), places_of(bands, qmc.Sobol(size, seed=2).random(_SAMPLES))
    # The first points crowd towards the ends, where the worst cases usually are.
    first = -np.cos(
        np.pi * qmc.LatinHypercube(size, optimization="random-cd", seed=0).random(_training(size))
    )
    solves.solve(_within_bounds(bands, first * [1.4 if band.normal else 1 for band in bands]), "fitting")
    found: dict[str, Scatter] = {}
    waiting, tested = list(outputs), list[tuple[float, ...]]()
    most = min(_MOST_POINTS, (1 - _FOR_THE_SEARCH) * solves.budget)
    while waiting and len(solves.done) + (count := _testing(len(solves.done))) <= most:
        fitted = {
            name: Kriging(*known) for name in waiting if len((known := solves.known(name))[1]) > size + 1
        }
        unseen = solves.solve(places_of(bands, _drawn(tests, count)), "testing the fit")
        tested += unseen
        for name in list(waiting):
            hole = float(np.isnan(solves.values(name, tested)).mean())
            lacking = len(solves.done) - len(solves.known(name)[1])
            varies = name in fitted and np.ptp(solves.known(name)[1]) > 0
            if (
                name not in fitted
                or lacking > max(1, _MOST_UNANSWERED * len(solves.done))
                or (name in jumping and varies)
            ):
                waiting.remove(name)
                continue
            errors = np.abs(fitted[name](np.array(unseen)) - solves.values(name, unseen))
            miss, width = (
                float(np.sqrt(np.nanmean(errors**2))),
                np.ptp(np.percentile(fitted[name](cheap[:1024]), [2.5, 97.5])),
            )
            width = max(width, NOISE / _GOOD_ENOUGH * np.abs(solves.known(name)[1]).max())
            if miss <= _GOOD_ENOUGH * width and np.nanmax(errors) <= _WORST_MISS * width:
                surface = Kriging(*solves.known(name))
                found[name] = Scatter(
                    surface(cheap), _shares_by(surface, bands), surface, miss, hole, len(tested)
                )
                waiting.remove(name)
    return found | sampled(solves, [name for name in outputs if name not in found], tested)


def sampled(
    solves: SolvedPoints, outputs: Sequence[str], tested: Sequence[tuple[float, ...]] = ()
) -> dict[str, Scatter]:
    """By real solves alone, in Saltelli's pattern. With too few calls left for that, there are no shares."""
    if not outputs:
        return {}
    bands, size = solves.bands, len(solves.bands)
    room = (solves.left - min(_FOR_THE_SEARCH * solves.budget, 400)) / (size + 2)
    if room < _FEWEST_SAMPLES:
        return {name: Scatter(solves.values(name, tested), {}) for name in outputs}
    pattern = _saltelli(bands, 2 ** int(np.log2(room)))
    places = solves.solve(pattern.reshape(-1, size), "sampling")
    found = {}
    for name in outputs:
        values = solves.values(name, places).reshape(size + 2, -1)
        found[name] = Scatter(
            values.ravel(), _sampled_shares(pattern, values, bands), solved=2 * values.shape[1]
        )
    return found


def places_of(bands: Sequence[ToleranceBand], shares: Floats) -> Floats:
    """From even shares of 0 to 1, one column for each band, to places that scatter as the bands do."""
    columns = []
    for band, column in zip(bands, shares.T, strict=True):
        low, high = (SPREAD * end for end in _ends(band))
        columns.append(stats.truncnorm.ppf(column, low, high) / SPREAD if band.normal else 2 * column - 1)
    return np.column_stack(columns)


def _ends(band: ToleranceBand) -> tuple[float, float]:
    """The furthest places that it takes. A normal scatter stops short of the input's own bounds."""
    field, far = band.field, _FURTHEST / SPREAD if band.normal else 1.0
    lows = [band.place_of(bound) for bound in (field.above, field.at_least) if bound is not None]
    highs = [band.place_of(bound) for bound in (field.below, field.at_most) if bound is not None]
    if band.items or not band.normal:
        return -far, far
    return max([-far, *(0.999 * low for low in lows)]), min([far, *(0.999 * high for high in highs)])


def _within_bounds(bands: Sequence[ToleranceBand], points: Floats) -> Floats:
    return np.clip(points, *np.array([_ends(band) for band in bands]).T)


def _training(size: int) -> int:
    return 5 * size + 5


def _testing(solved: int) -> int:
    return max(10, solved // 3)


def _drawn(sequence: qmc.Sobol, count: int) -> Floats:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # a test's points need not be a power of two
        return sequence.random(count)


def _saltelli(bands: Sequence[ToleranceBand], count: int) -> Floats:
    """Two sets of points, A and B; and for each input, A with that input from B."""
    size = len(bands)
    a, b = (places_of(bands, half) for half in np.hsplit(qmc.Sobol(2 * size, seed=3).random(count), 2))
    return np.array([a, b, *(np.where(np.arange(size) == index, b, a) for index in range(size))])


def _sampled_shares(pattern: Floats, values: Floats, bands: Sequence[ToleranceBand]) -> dict[str, float]:
    """From a surface through one set of the samples, if it foretells the other; or else from the samples."""
    if np.isfinite(values).all() and np.ptp(values) > 0 and values.shape[1] >= _MOST_POINTS:
        surface = Kriging(pattern[0, :_SHARE_POINTS], values[0, :_SHARE_POINTS])
        if np.std(surface(pattern[1]) - values[1]) <= _FOR_SHARES * np.ptp(
            np.percentile(values, [2.5, 97.5])
        ):
            return _shares_by(surface, bands)
    return _shares(values, bands)


def _shares_by(surface: Kriging, bands: Sequence[ToleranceBand]) -> dict[str, float]:
    pattern = _saltelli(bands, _SAMPLES // 4)
    return _shares(surface(pattern.reshape(-1, len(bands))).reshape(len(bands) + 2, -1), bands)


def _shares(values: Floats, bands: Sequence[ToleranceBand]) -> dict[str, float]:
    """Sobol's total indices. A point with no answer counts as the mean, so that it adds no variance."""
    known = values[~np.isnan(values)]
    if not known.size or np.ptp(known) <= NOISE * np.abs(known).max():
        return {band.field.name: 0.0 for band in bands}
    filled = (np.where(np.isnan(values), known.mean(), values) - known.mean()) / known.std()
    parts = {"f_A": filled[:1], "f_B": filled[1:2], "f_AB": filled[2:, None, :]}
    if len(bands) == 1:
        return {bands[0].field.name: 1.0}
    total = np.ravel(stats.sobol_indices(func=parts, n=values.shape[1]).total_order)
    return {band.field.name: float(min(share, 1.0)) for band, share in zip(bands, total, strict=True)}
