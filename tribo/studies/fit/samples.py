"""From a user's arrays or table to the samples that a Prony series is fitted to."""

from __future__ import annotations

from typing import Any

import numpy as np

from tribo.errors import InputError, located
from tribo.numerics.prony import Floats
from tribo.numerics.prony_samples import PronySamples
from tribo.studies.fit.columns import RESPONSE_KINDS
from tribo.studies.fit.table import ResponseData
from tribo.units import conversion, to_si
from tribo.units.convert import kind_of
from tribo.units.traps import cycles_caution

_WIDEST = 1e50  # In coherent SI, the data must lie between this and its reciprocal.


def _unit_of(values: Any) -> str:
    return format(values.units, "D") if hasattr(values, "units") else ""


def points_of(values: Any, kind: str, name: str) -> Floats:
    """Times or frequencies in coherent SI, from a pint array or one text."""
    with located(field=name):
        if isinstance(values, str):
            points = np.asarray(to_si(values, kind))
        else:
            scale = conversion(_unit_of(values), kind)[0]
            points = np.asarray(getattr(values, "magnitude", values), float) * scale
        if not np.all(points >= 0):
            raise InputError("must be zero or more")
    return np.asarray(points, float)


def response_of(points: Any, values: Any) -> ResponseData:
    """A response from two pint arrays: in frequency if its values are complex."""
    magnitudes, unit = np.asarray(getattr(values, "magnitude", values)), _unit_of(values)
    kind, wanted = kind_of(unit, RESPONSE_KINDS), "frequency" if np.iscomplexobj(magnitudes) else "time"
    point_kind = kind_of(_unit_of(points), (wanted, "number"))
    if kind is None or point_kind is None:
        cause = "must be times and real values, or frequencies and complex ones, such as moduli"
        raise InputError(cause, field="data")
    numbers = points_of(points, point_kind, "data")
    if numbers.ndim != 1 or numbers.shape != magnitudes.shape or not numbers.size:
        raise InputError("must be two arrays of one length", field="data")
    cautions = tuple(filter(None, [cycles_caution(points, point_kind)]))
    scaled = magnitudes * conversion(unit, kind)[0]
    return ResponseData(numbers, scaled, point_kind, _unit_of(points), kind, unit, wanted == "time", cautions)


def samples_of(response: ResponseData, weighting: str | None) -> tuple[PronySamples, bool]:
    """The least-squares problem, and whether its errors are relative."""
    values = response.values
    parts = np.concatenate([values.real, values.imag]) if np.iscomplexobj(values) else values
    times = response.points[response.points > 0]
    if not times.size:
        raise InputError(f"has no positive {'times' if response.in_time else 'frequencies'}")
    if not np.any(values.real > 0):
        remedy = ": if it is a compression, change its sign" * bool(values.real.any())
        raise InputError(f"has no positive values, and a series is never negative{remedy}")
    sizes = np.array([times.min(), times.max(), np.abs(parts).max()])
    if not np.all((sizes > 1 / _WIDEST) & (sizes < _WIDEST)) or not np.isfinite(response.points).all():
        raise InputError(f"has numbers outside the limits of {1 / _WIDEST:.0e} to {_WIDEST:.0e}, in SI units")
    positive = bool(parts.min() > parts.max() / _WIDEST)
    if weighting == "relative" and not positive:
        raise InputError("cannot be relative: some values are zero or negative", field="weighting")
    relative = positive and weighting != "absolute"
    return PronySamples.of(response.points, values, in_time=response.in_time, relative=relative), relative
