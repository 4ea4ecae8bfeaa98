"""Fitting a Prony series to a user's step or frequency response."""

from __future__ import annotations

import csv
from collections.abc import Sequence
from functools import partial
from typing import Any, Literal

import numpy as np

from tribo.errors import InputError, located, quoted
from tribo.files import PathLike
from tribo.numerics.prony import Prony
from tribo.numerics.prony_fit import MOST_TERMS, PronyFit, fit_terms, fit_tolerance
from tribo.numerics.prony_samples import PronySamples
from tribo.studies.fit.columns import chosen_columns
from tribo.studies.fit.curves import rows_where
from tribo.studies.fit.result import Fit
from tribo.studies.fit.samples import response_of, samples_of
from tribo.studies.fit.table import ResponseData, response_in
from tribo.tables import read_table
from tribo.units import conversion, to_si

__all__ = ["Fit", "fit"]

_SMALL = 0.02  # a misfit that any measurement may have


def fit(
    data: PathLike | tuple[Any, Any],
    *,
    terms: int | None = None,
    tolerance: float | str | None = None,
    weighting: Literal["relative", "absolute"] | None = None,
    equilibrium: bool = True,
    columns: str | Sequence[str] | None = None,
    sheet: str | None = None,
    where: str | Sequence[str] = (),
    block: int | None = None,
    encoding: str | None = None,
) -> Fit:
    """Fit a Prony series to a step response or a frequency response.

    Args:
        data: A table's path, or a pair of pint arrays: times and a step response, or frequencies and a
            complex response.
        terms: The number of terms, from 1 to 100; by default the fewest that meet the tolerance.
        tolerance: The RMS misfit allowed, as a fraction or a text such as "0.5 %"; by default 1 %.
        weighting: "absolute" counts errors in the response's own unit, and not as shares of each value.
        equilibrium: False for a series that relaxes to zero.
        columns: The table's columns, as a list or as ``"t,E"``.
        where: One or more conditions such as ``"T=20"``; only the rows that meet them are fitted.
        sheet: The name of a workbook's sheet.
        block: The number of a table, where a file or sheet holds several.
        encoding: A text file's code page, such as "cp1252", where that is in doubt.

    Returns:
        The `Fit`. Read its `met`: data that no series can follow gets the closest one, with a warning.

    Raises:
        InputError: For a mistake in an argument, or data that cannot be read or has too few points.

    Example:
        >>> import tribo
        >>> from tribo.resources import EXAMPLES
        >>> len(tribo.fit(EXAMPLES / "relaxation.csv", terms=2).rates)
        2
    """
    limit = _tolerance(terms, tolerance)
    if weighting not in (None, "relative", "absolute"):
        raise InputError(f"must be relative or absolute, not {quoted(weighting)}", field="weighting")
    with located(file=None if isinstance(data, tuple) else data):
        if not isinstance(data, tuple):
            names = _names(columns) if isinstance(columns, str) else [str(name) for name in columns or ()]
            suits = partial(chosen_columns, names=names)
            table = read_table(data, sheet=sheet, block=block, encoding=encoding, suits=suits)
            response = response_in(rows_where(table, [where] if isinstance(where, str) else where), names)
        elif columns or sheet or where or block or encoding or len(data) != 2:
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
        found = fit_terms(samples, int(terms), equilibrium=equilibrium)
    warnings = [*response.warnings, *_series_warnings(found.series, samples, terms)]
    if not relative and weighting is None:
        warnings.append("Some values are zero or negative, so the errors are absolute and not relative.")
    disagreement = [] if response.pooled else _disagreement(found, response, samples, relative)
    warnings += disagreement
    met = None if terms else found.misfit <= limit
    if met is False:
        warnings.append(
            f"No series meets the tolerance of {100 * limit:.3g} %: this one, at {100 * found.misfit:.3g} %, "
            f"is about as close as any. {_cause(response, disagreement)}"
        )
    name = "relative" if relative else "absolute"
    return Fit(found.misfit, name, met, tuple(warnings), found.series, response, samples)


def _names(columns: str) -> list[str]:
    """A name that holds a comma goes in double quotes."""
    return [name.strip() for name in next(csv.reader([" ".join(columns.split())], skipinitialspace=True), [])]


def _cause(response: ResponseData, disagreement: list[str]) -> str:
    if response.pooled:
        return "The rows seem to be several curves."
    if disagreement:
        return "No series follows both the storage and the loss."
    if response.in_time:
        return "The response is noisy, or rises."
    both = np.iscomplexobj(response.values)
    return f"The response is noisy, or {'its storage and loss disagree' if both else 'falls'}."


def _disagreement(
    found: PronyFit, response: ResponseData, samples: PronySamples, relative: bool
) -> list[str]:
    """In a linear material the storage fixes the loss. Warn if the storage fits far better alone."""
    if len(samples.values) < 2 or found.misfit < _SMALL or not np.any(samples.values[0] > 0):
        return []
    parts = [PronySamples.of(samples.points, samples.values[0], in_time=False, relative=relative), samples]
    alone, both = (fit_tolerance(part, _SMALL / 4) for part in parts)
    if both.misfit < max(_SMALL, 3 * alone.misfit):
        return []
    scale, offset = conversion(response.unit, response.kind)
    low, high = (
        f"{(value - offset) / scale:.4g}" for value in (samples.values[0].min(), samples.values[0].max())
    )
    return [
        "The loss and storage disagree: no linear material has both, so do not trust the equilibrium and "
        f"instantaneous values. The storage runs from {low} to {f'{high} {response.unit}'.strip()}, and "
        f"alone it is fitted within {100 * alone.misfit:.2g} %. To fit it alone, name only the frequency and "
        "the storage in --columns."
    ]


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


def _series_warnings(series: Prony, samples: PronySamples, terms: int | None) -> list[str]:
    warnings = []
    if not len(series):
        return ["The data does not relax: no decaying term fits it better than a constant."]
    if terms and len(series) < terms:
        warnings.append(f"Only {len(series)} of the {terms} terms are kept: more would not fit better.")
    points = samples.points[samples.points > 0]
    seen = 1 / points if samples.in_time else points
    if series.rates[0] < seen.min() / 3:
        warnings.append(
            "The slowest term is slower than the data shows, so the equilibrium value is uncertain."
        )
    if series.rates[-1] > 2 * seen.max() and not (samples.in_time and samples.points.min() == 0):
        warnings.append(
            "The fastest term is faster than the data shows, so the instantaneous value is uncertain."
        )
    return warnings
