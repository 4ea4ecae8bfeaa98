"""The best Prony series near a given set of rates, by variable projection.

For fixed rates the amplitudes are a linear problem, solved with the constraint that none is negative.
Levenberg-Marquardt steps then move the logarithms of the rates, with Kaufman's Jacobian.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from tribo.numerics.prony import Floats, Prony
from tribo.numerics.prony_samples import PronySamples

_RIDGE = 1e-14  # keeps the normal equations definite when two rates meet
_LONGEST_STEP = 1.5  # in ln(rate)
_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class TrialSeries:
    """Rates with their best amplitudes. Terms whose amplitude came out zero are gone."""

    log_rates: Floats
    amplitudes: Floats
    equilibrium: float
    residual: Floats
    error: float
    rows: Floats  # the response of each term in use, per unit of its amplitude
    slopes: Floats  # the slope of that response in ln(rate)
    gram: Floats  # the products of `rows` with each other

    @property
    def series(self) -> Prony:
        return Prony(self.amplitudes, np.exp(self.log_rates), self.equilibrium)


def project(samples: PronySamples, log_rates: Floats, equilibrium: bool) -> TrialSeries:
    """The least-squares amplitudes for these rates, none negative."""
    count = len(log_rates)
    rates = np.zeros(count + equilibrium)  # the equilibrium term is one that never decays
    rates[:count] = np.exp(log_rates)
    rows, slopes = samples.basis(rates)
    gram = rows @ rows.T
    gram.ravel()[:: len(gram) + 1] *= 1 + _RIDGE
    amplitudes = _non_negative(rows, gram, samples.target)
    residual = samples.target - amplitudes @ rows
    constant = float(amplitudes[-1]) if equilibrium else 0.0
    if not amplitudes.all():
        live = amplitudes > 0
        amplitudes, rows, slopes, gram = amplitudes[live], rows[live], slopes[live], gram[live][:, live]
        log_rates = log_rates[live[:count]]
    count, error = len(log_rates), math.sqrt(residual @ residual)
    return TrialSeries(log_rates, amplitudes[:count], constant, residual, error, rows, slopes[:count], gram)


def descend(
    samples: PronySamples, log_rates: Floats, equilibrium: bool, stall: float, goal: float = 0.0
) -> TrialSeries:
    """Move the rates until a step gains less than the fraction `stall`, or the error is below `goal`."""
    low, high = np.log(samples.rate_range)
    best, damping = project(samples, log_rates.clip(low, high), equilibrium), 1e-2
    for _ in range(_MOST_STEPS):
        if not len(best.log_rates) or best.error <= max(goal, 1e-13):
            break
        downhill = best.amplitudes * (best.slopes @ best.residual)
        free = np.where(downhill < 0, best.log_rates > low, best.log_rates < high)
        slopes = best.slopes * (best.amplitudes * free)[:, None]
        overlap = best.rows @ slopes.T
        curvature = slopes @ slopes.T - overlap.T @ _solve(best.gram, overlap)
        while True:
            # Damping in proportion to the squared error vanishes as an exact fit comes near.
            damped = curvature.copy()
            damped.ravel()[:: len(free) + 1] += damping * best.error**2
            step = _solve(damped, downhill * free).clip(-_LONGEST_STEP, _LONGEST_STEP)
            trial = project(samples, (best.log_rates + step).clip(low, high), equilibrium)
            if trial.error < best.error:
                break
            damping *= 8
            if damping > 1e4:
                return best
        # A step that overshoots gains little too, but it had promised more.
        gain, promised = 1 - trial.error / best.error, step @ downhill / (2 * best.error**2)
        best, damping = trial, damping / 4 if gain > promised / 4 else damping * 4
        if max(gain, promised / 4) < stall:
            break
    return best


def _solve(matrix: Floats, right: Floats) -> Floats:
    _, solution, failed = lapack.dposv(matrix, right)
    return np.asarray(np.linalg.lstsq(matrix, right)[0] if failed else solution, float)


def _non_negative(rows: Floats, gram: Floats, target: Floats) -> Floats:
    factor, amplitudes, failed = lapack.dposv(gram, rows @ target)
    if not failed and amplitudes.min() > 0:
        # One round of refinement wins back what the normal equations lose.
        return np.maximum(amplitudes + lapack.dpotrs(factor, rows @ (target - amplitudes @ rows))[0], 0.0)
    from scipy.optimize import nnls

    matrix = rows.T
    if not failed:  # the same problem, with one row for each term
        matrix, target = np.triu(factor), lapack.dtrtrs(factor, rows @ target, trans=1)[0]
    lengths = np.sqrt(gram.diagonal())
    return nnls(matrix / lengths, target, maxiter=100 * len(rows))[0] / lengths
