"""A fitted Prony series: its terms with their units, the JSON document and the plot."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from tribo.figures import Axis, Figure, Panel, Series, Style
from tribo.files import PathLike
from tribo.numerics.prony import Floats, Prony
from tribo.numerics.prony_samples import PronySamples
from tribo.studies.fit.samples import points_of
from tribo.studies.fit.table import ResponseData
from tribo.units import KINDS, quantity

if TYPE_CHECKING:
    import matplotlib.figure
    import pint

_MOST_DRAWN = 1500


@dataclass(frozen=True)
class Fit:
    """A fitted Prony series, k(t) = equilibrium + Σ amplitudes exp(−rates t), with its slowest term first.

    Attributes:
        amplitudes: A pint array, in the coherent SI unit of the response.
        rates: A pint array, in 1/s; dimensionless if the data's times or frequencies are.
        equilibrium: The value that the response relaxes to, in the unit of the amplitudes.
        misfit: The RMS error, as a fraction.
        weighting: "relative" if each error is over its own value; "absolute" if it is over the RMS value.
        met: Whether the misfit is within the tolerance; None if a number of terms was given.
        taken: A sentence that says which columns of a table were read, and in which units.
        warnings: What the reader must know before using the series.

    Example:
        >>> from tribo import fit, resources
        >>> series = fit(resources.EXAMPLES / "relaxation.csv")
        >>> series.amplitudes.m_as("MPa").round().tolist(), series.met
        ([200.0, 450.0, 900.0], True)
    """

    misfit: float
    weighting: str
    met: bool | None
    warnings: tuple[str, ...]
    _series: Prony = field(repr=False)
    _response: ResponseData = field(repr=False)
    _samples: PronySamples = field(repr=False)

    @property
    def taken(self) -> str:
        return self._response.taken

    @property
    def amplitudes(self) -> pint.Quantity:
        return quantity(self._series.amplitudes.copy(), self._response.kind)

    @property
    def rates(self) -> pint.Quantity:
        return quantity(self._series.rates.copy(), self._kind("rate"))

    @property
    def equilibrium(self) -> pint.Quantity:
        return quantity(self._series.equilibrium, self._response.kind)

    def step(self, time: Any) -> pint.Quantity:
        """Evaluate the step response.

        Args:
            time: A text with a unit, or a pint quantity or array; plain numbers for dimensionless data.

        Returns:
            k at each time, in the unit of `amplitudes`.

        Raises:
            InputError: If a time is negative, or its unit is missing or wrong.

        Example:
            >>> from tribo import fit, resources
            >>> series = fit(resources.EXAMPLES / "relaxation.csv")
            >>> round(series.step("1 h").m_as("MPa"))
            120
        """
        return quantity(self._series.step(points_of(time, self._kind("time"), "time")), self._response.kind)

    def modulus(self, frequency: Any) -> pint.Quantity:
        """Evaluate the frequency response.

        Args:
            frequency: As the time of `step`, in a unit such as rad/s, or Hz, which counts cycles.

        Returns:
            Storage + j loss at each frequency, in the unit of `amplitudes`.

        Raises:
            InputError: If a frequency is negative, or its unit is missing or wrong.

        Example:
            >>> from tribo import fit, resources
            >>> series = fit(resources.EXAMPLES / "relaxation.csv")
            >>> round(series.modulus("1 kHz").m_as("MPa").real)
            1670
        """
        frequencies = points_of(frequency, self._kind("frequency"), "frequency")
        return quantity(self._series.modulus(1j * frequencies), self._response.kind)

    def document(self) -> dict[str, Any]:
        """Return what ``tribo fit --json`` prints: a dictionary of the terms, in coherent SI, and errors.

        Example:
            >>> from tribo import fit, resources
            >>> series = fit(resources.EXAMPLES / "relaxation.csv")
            >>> series.document()["equilibrium"]["unit"]
            'Pa'
        """
        series, kind, errors = self._series, self._response.kind, self._errors()

        def entry(value: float, kind: str) -> dict[str, Any]:
            return {"value": float(value), "unit": KINDS[kind].coherent}

        return {
            "domain": "time" if self._response.in_time else "frequency",
            "points": len(self._response.points),
            "terms": [
                {
                    "amplitude": entry(amplitude, kind),
                    "rate": entry(rate, self._kind("rate")),
                    "relaxation_time": entry(1 / rate, self._kind("time")),
                }
                for amplitude, rate in zip(series.amplitudes, series.rates, strict=True)
            ],
            "equilibrium": entry(series.equilibrium, kind),
            "instantaneous": entry(series.instantaneous, kind),
            "weighting": self.weighting,
            "misfit": self.misfit,
            "met": self.met,
            "errors": {
                name: {"rms": float(np.sqrt(np.mean(error**2))), "largest": float(np.abs(error).max())}
                for name, error in errors.items()
            },
            "warnings": list(self.warnings),
            "taken": self.taken,
        }

    def plot(self, path: PathLike | None = None, *, overwrite: bool = False) -> matplotlib.figure.Figure:
        """Draw the data, the fit and the error, in the data's own units.

        Args:
            path: A .png, .svg or .pdf file to write, if any.
            overwrite: Whether to replace a file that exists.

        Returns:
            The matplotlib figure.

        Raises:
            InputError: If the file exists, has another suffix, or cannot be written.

        Example:
            >>> from tribo import fit, resources
            >>> series = fit(resources.EXAMPLES / "relaxation.csv")
            >>> figure = series.plot()
        """
        from tribo.report.draw import save_figures

        response, errors = self._response, self._errors()
        order = np.argsort(response.points)
        positive = response.points[response.points > 0]
        log = not response.in_time or positive.max() > 1000 * positive.min()
        order = order[response.points[order] > 0] if log else order
        ranks = np.geomspace(1, len(order), _MOST_DRAWN), np.linspace(1, len(order), _MOST_DRAWN)
        shown = order[np.unique(np.concatenate(ranks).round().astype(int)) - 1]
        points = response.points[shown]
        smooth = (np.geomspace if log else np.linspace)(points[0], points[-1], 600)
        moduli = self._series.modulus(1j * smooth)
        fitted = [self._series.step(smooth)] if response.in_time else [moduli.real, moduli.imag]
        style: Style = "circles" if len(shown) < 100 else "dots"
        curves, misses = [], []
        for row, (name, error) in enumerate(errors.items()):
            data = Series(points, self._samples.values[row, shown], name.capitalize(), style, row)
            curves += [data, Series(smooth, fitted[row], f"{name.capitalize()}, fitted", colour=row + 2)]
            misses.append(Series(points, 100 * error[shown], name.capitalize(), colour=row))
        label = "Time" if response.in_time else "Frequency"
        x = Axis(label, response.point_kind, bool(log), response.point_unit or None)
        y = Axis("Response", response.kind, self.weighting == "relative", response.unit or None)
        scale = "each value" if self.weighting == "relative" else "the RMS value"
        panels = Panel(x, y, tuple(curves)), Panel(x, Axis(f"Error, % of {scale}"), tuple(misses))
        caption = f"Prony series. Terms: {len(self._series)}. Misfit: {100 * self.misfit:.3g} %."
        return save_figures([Figure("fit", caption, panels)], path, overwrite=overwrite)

    def _kind(self, kind: str) -> str:
        return "number" if self._response.point_kind == "number" else kind

    def _errors(self) -> dict[str, Floats]:
        samples = self._samples
        errors = samples.weights * (samples.predicted(self._series) - samples.values)
        names = ("step",) if samples.in_time else ("storage", "loss")[: len(samples.values)]
        return dict(zip(names, errors * math.sqrt(errors.size), strict=True))
