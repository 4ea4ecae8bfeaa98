"""Fitting a Prony series to a user's step or frequency response."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from tribo.errors import InputError, located, quoted
from tribo.files import PathLike
from tribo.numerics.prony import Prony
from tribo.numerics.prony_fit import MOST_TERMS, fit_terms, fit_tolerance
from tribo.numerics.prony_samples import Samples
from tribo.studies.fit.result import Fit
from tribo.studies.fit.samples import response_of, samples_of
from tribo.studies.fit.table import response_in
from tribo.tables import read_table
from tribo.units import to_si

__all__ = ["Fit", "fit"]


def fit(
    data: PathLike | tuple[Any, Any],
    *,
    terms: int | None = None,
    tolerance: float | str | None = None,
    weighting: Literal["relative", "absolute"] | None = None,
    equilibrium: bool = True,
    columns: Sequence[str] | None = None,
    sheet: str | None = None,
) -> Fit:
    """Fit a Prony series with `terms` terms, or the shortest within `tolerance` (1 % unless given).

    `data` is a table's path, or a pair of pint arrays: times and a step response, or frequencies and a
    complex response. With ``equilibrium=False`` the series relaxes to zero. Check `Fit.met`: data that no
    series can follow gets the closest one, with a warning.
    """
    limit = _tolerance(terms, tolerance)
    if weighting not in (None, "relative", "absolute"):
        raise InputError(f"must be relative or absolute, not {quoted(weighting)}", field="weighting")
    with located(file=None if isinstance(data, tuple) else data):
        if not isinstance(data, tuple):
            response = response_in(read_table(data, sheet=sheet), columns)
        elif columns or sheet or len(data) != 2:
            raise InputError("must be a pair of arrays, with no columns or sheet named", field="data")
        else:
            response = response_of(*data)
        samples, relative = samples_of(response, weighting)
        most = (len(np.unique(samples.points)) * len(samples.values) - equilibrium) // 2
        if most < (terms or 1):
            raise InputError(f"has too few distinct points: they determine at most {most} terms")
    if terms is None:
        found = fit_tolerance(samples, limit, equilibrium=equilibrium)
    else:
        found = fit_terms(samples, terms, equilibrium=equilibrium)
    warnings = [*response.warnings, *_doubts(found.series, samples, terms)]
    if not relative and weighting is None:
        warnings.append("Some values are zero or negative, so the errors are absolute and not relative.")
    met = None if terms else found.misfit <= limit
    if met is False:
        cause = "is noisy, or rises" if response.in_time else "is noisy, or its storage and loss disagree"
        warnings.append(
            f"No series meets the tolerance of {100 * limit:.3g} %: this one, at {100 * found.misfit:.3g} %, "
            f"is about as close as any. The response {cause}."
        )
    name = "relative" if relative else "absolute"
    return Fit(found.misfit, name, met, tuple(warnings), found.series, response, samples)


def _tolerance(terms: int | None, tolerance: float | str | None) -> float:
    if terms is not None and tolerance is not None:
        raise InputError("cannot be given with terms: choose one", field="tolerance")
    if terms is not None and terms not in range(1, MOST_TERMS + 1):
        raise InputError(f"must be a whole number from 1 to {MOST_TERMS}", field="terms")
    with located(field="tolerance"):
        limit = 0.01 if tolerance is None else to_si(tolerance, "number")
        if not 1e-8 <= limit < 1:
            raise InputError("must be at least 1e-8 and below 1; for one per cent write 0.01 or 1%")
    return limit


def _doubts(series: Prony, samples: Samples, terms: int | None) -> list[str]:
    doubts = []
    if not len(series):
        return ["The data does not relax: no decaying term fits it better than a constant."]
    if terms and len(series) < terms:
        doubts.append(f"Only {len(series)} of the {terms} terms are kept: more would not fit better.")
    points = samples.points[samples.points > 0]
    seen = 1 / points if samples.in_time else points
    if series.rates[0] < seen.min() / 3:
        doubts.append(
            "The slowest term is slower than the data shows, so the equilibrium value is uncertain."
        )
    if series.rates[-1] > 2 * seen.max() and not (samples.in_time and samples.points.min() == 0):
        doubts.append(
            "The fastest term is faster than the data shows, so the instantaneous value is uncertain."
        )
    return doubts
