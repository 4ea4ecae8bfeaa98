"""Fit a Prony series: a given number of terms, or the fewest that meet a tolerance.

A non-negative fit on a close grid of rates is a convex problem, so it needs no guess. It gives the
spectrum of the data. Neighbours in that spectrum are merged down to the number of terms wanted, and the
rates are then set free.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tribo.numerics.prony import Floats, Prony
from tribo.numerics.prony_descent import TrialSeries, descend, project
from tribo.numerics.prony_samples import PronySamples

MOST_TERMS = 100

# A descent stops when a step lowers the error by less than one of these fractions.
_QUICK, _ROUGH, _CAREFUL, _FINE = 0.1, 1e-2, 1e-3, 1e-10
_SHORT = 8  # With this many terms or fewer, local minima are far apart and a rough fit can miss the best.
_NEAR = 1.08  # A rough fit's error is about this many times the least for as many terms.


@dataclass(frozen=True)
class PronyFit:
    """A series and its misfit, as `PronySamples.misfit` defines it."""

    series: Prony
    misfit: float


def fit_terms(samples: PronySamples, terms: int, *, equilibrium: bool = True) -> PronyFit:
    """The best series found with at most `terms` terms; it has fewer only if more would not help.

    >>> times = np.linspace(0, 5, 40)
    >>> fit = fit_terms(PronySamples.of(times, 1 + 3 * np.exp(-2 * times), in_time=True), 1)
    >>> fit.series.amplitudes.round(6), fit.series.rates.round(6), round(fit.series.equilibrium, 6)
    (array([3.]), array([2.]), 1.0)
    """
    if not 1 <= terms <= MOST_TERMS:
        raise ValueError(f"the number of terms must be from 1 to {MOST_TERMS}")
    search = _PronySearch(samples, equilibrium)
    return search.result(search.thorough(terms))


def fit_tolerance(samples: PronySamples, tolerance: float, *, equilibrium: bool = True) -> PronyFit:
    """The shortest series found whose misfit is within `tolerance`.

    If no series is that close, the result is the shortest that comes within 2 % of the least misfit
    there is. The caller must compare `misfit` with the tolerance.
    """
    if not tolerance > 0:
        raise ValueError("the tolerance must be positive")
    search = _PronySearch(samples, equilibrium)
    goal = np.sqrt(max(tolerance**2 - search.scatter, 0.0)) * (1 - 1e-9)
    best = search.spectrum
    if best.error > goal or len(best.log_rates) > MOST_TERMS:
        best = search.thorough(MOST_TERMS, goal)
        if best.error > goal:
            goal = np.sqrt(1.02**2 * (best.error**2 + search.scatter) - search.scatter)
    return search.result(search.shortest(best, goal))


@dataclass(frozen=True)
class _PronySearch:
    data: PronySamples
    equilibrium: bool

    @cached_property
    def samples(self) -> PronySamples:
        return self.data.thinned()

    @cached_property
    def grid(self) -> Floats:
        low, high = np.log(self.samples.rate_range)
        return np.linspace(low, high, max(40, round((high - low) / 0.8)))

    @cached_property
    def sensitivity(self) -> Floats:
        """How much the fit changes as a unit term moves in ln(rate), at every second rate of the grid."""
        return np.linalg.norm(self.samples.basis(np.exp(self.grid[::2]))[1], axis=1)

    @cached_property
    def spectrum(self) -> TrialSeries:
        return project(self.samples, self.grid, self.equilibrium)

    @cached_property
    def scatter(self) -> float:
        """The squared misfit that thinning hides: the data's scatter inside the bins."""
        if self.samples is self.data:
            return 0.0
        return max(self.data.misfit(self.spectrum.series) ** 2 - self.spectrum.error**2, 0.0)

    def result(self, trial: TrialSeries) -> PronyFit:
        return PronyFit(trial.series, self.data.misfit(trial.series))

    def descend(self, log_rates: Floats, stall: float, goal: float = 0.0) -> TrialSeries:
        return descend(self.samples, log_rates, self.equilibrium, stall, goal)

    def merged(self, trial: TrialSeries, terms: int, spare: float | None = None) -> Floats:
        """The rates left when the neighbours that matter least are merged until `terms` remain.

        The term nearest to `spare` is merged last.
        """
        order = np.argsort(trial.log_rates)
        places, sizes = trial.log_rates[order].tolist(), trial.amplitudes[order].tolist()
        weights = np.interp(places, self.grid[::2], self.sensitivity).tolist()
        if spare is not None:
            weights[np.abs(np.array(places) - spare).argmin()] *= 1e12

        def cost(pair: int) -> float:
            """Merging keeps the sum and the mean of two terms, and loses their spread."""
            left, right = sizes[pair : pair + 2]
            spread = left * right / (left + right) * (places[pair + 1] - places[pair]) ** 2
            return spread * math.sqrt(weights[pair] * weights[pair + 1])

        costs = [cost(pair) for pair in range(len(places) - 1)]
        nearly_constant = self.grid[0] + 3.5 if self.equilibrium else -math.inf
        while len(places) > terms:
            pair = costs.index(min(costs))
            if places[0] < nearly_constant and 2 * sizes[0] * weights[0] < costs[pair]:
                del places[0], sizes[0], weights[0], costs[0]  # the equilibrium term can stand for it
                continue
            size = sizes.pop(pair + 1)
            sizes[pair] += size
            for values in (places, weights):
                values[pair] += size / sizes[pair] * (values.pop(pair + 1) - values[pair])
            del costs[pair]
            for beside in range(max(pair - 1, 0), min(pair + 1, len(costs))):
                costs[beside] = cost(beside)
        return np.array(places or [self.grid.mean()])

    def best_new_rates(self, trial: TrialSeries) -> Floats:
        """The three places where a new term would take most off the error."""
        terms = self.samples.basis(np.exp(self.grid))[0]
        span = np.linalg.qr(np.vstack([trial.rows, trial.slopes]).T)[0]
        new = terms - (terms @ span) @ span.T
        lengths = np.linalg.norm(new, axis=1) + 1e-10 * np.linalg.norm(terms, axis=1)
        gains = np.concatenate([[-np.inf], new @ trial.residual / lengths, [-np.inf]])
        peaks = np.flatnonzero((gains[1:-1] >= gains[:-2]) & (gains[1:-1] > gains[2:]))
        return self.grid[peaks[np.argsort(-gains[peaks + 1])[:3]]]

    def exchanged(self, best: TrialSeries, terms: int) -> TrialSeries | None:
        """A better fit with a new term, merged again if that is one too many; None if none is found."""
        for new_rate in self.best_new_rates(best):
            trial = self.descend(np.append(best.log_rates, new_rate), _ROUGH)
            starts = [trial.log_rates]
            if len(trial.log_rates) > terms:
                starts = [self.merged(trial, terms), self.merged(trial, terms, spare=new_rate)]
            for start in starts:
                trial = self.descend(start, _CAREFUL)
                if trial.error < (1 - _CAREFUL) * best.error:
                    return trial
        return None

    def thorough(self, terms: int, goal: float = 0.0) -> TrialSeries:
        best = self.descend(self.merged(self.spectrum, terms), _CAREFUL, goal)
        for _ in range(terms + 3):
            if best.error <= max(goal, 1e-12) or (better := self.exchanged(best, terms)) is None:
                break
            best = better
        return self.descend(best.log_rates, _FINE, goal) if len(best.log_rates) else best

    def shortest(self, best: TrialSeries, goal: float) -> TrialSeries:
        """Bisect on the number of terms with rough fits, from one that meets the goal.

        A rough fit can stop in a poor minimum. So one term fewer is then tried from the spectrum, and
        thoroughly if that comes near or the series is short.
        """
        too_few = 0
        while len(best.log_rates) > too_few + 2:
            # A spectrum has two terms for each that it needs, as its rates are fixed.
            terms = (too_few + len(best.log_rates) + 1) // (4 if best is self.spectrum and not too_few else 2)
            trial = self.descend(self.merged(best, terms), _QUICK, goal)
            best, too_few = (trial, too_few) if trial.error <= goal else (best, terms)
        while (terms := len(best.log_rates) - 1) > 0:
            trial = self.descend(self.merged(self.spectrum, terms), _ROUGH, goal)
            if trial.error > goal and (trial.error < _NEAR * goal or terms <= _SHORT):
                trial = self.thorough(terms, goal)
            if trial.error > goal:
                break
            best = trial
        return self.descend(best.log_rates, _ROUGH) if len(best.log_rates) else best
