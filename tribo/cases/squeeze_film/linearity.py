"""The amplitude at which the film stops being linear."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from tribo.cases.squeeze_film.designs import FILM_TIME, ring
from tribo.figures import Axis, Figure, Panel, Series
from tribo.harness.planning.suite import Checker, Suite, Tolerance
from tribo.model import Column, Table
from tribo.numerics.prony import Floats

SUITE = Suite("squeeze-film-linearity", model="squeeze-film", title="Squeeze film: the limit of linearity")

_LEVELS = (0.01, 0.05)
_AMPLITUDES = np.array([0.05, 0.08, 0.12, 0.18, 0.26, 0.36])
_SQUEEZE_NUMBERS = np.array([0.25, 25, 250, 1000, 1e4, 2.5e7])
_READ_OFF = Tolerance("The limit is interpolated between amplitudes.", relative=0.01)
_LIMIT = Axis("Amplitude over clearance", limits=(0, 0.4))


def _crossings(amplitudes: Floats, departures: Floats) -> Floats:
    """The amplitudes at which a rising departure reaches each level."""
    return np.exp(np.interp(np.log(_LEVELS), np.log(departures), np.log(amplitudes), np.nan, np.nan))


def _departures(response: Callable[[float], complex], amplitudes: Floats) -> Floats:
    linear = response(1e-4)
    return np.array([abs(response(float(amplitude)) / linear - 1) for amplitude in amplitudes])


def _limits(checker: Checker, mode: str, squeeze_number: float) -> Floats:
    frequency = float(squeeze_number) / FILM_TIME
    design: dict[str, Any] = ring(mode) | {"method": "nonlinear", "frequency": frequency, "refinement": 0.5}

    def modulus(amplitude: float) -> complex:
        run = checker.solve(**design, amplitude_ratio=amplitude)
        return complex(run["stiffness"], run["damping"] * frequency)

    return _crossings(_AMPLITUDES, _departures(modulus, _AMPLITUDES))


@SUITE.case("Forced oscillation", "exact", any_solver=True)
def forced(checker: Checker) -> None:
    r"""The paper's ring is driven at an amplitude of $\varepsilon$ clearances, measured at the outer edge.
    The departure is the change in the force's first harmonic from its value at a tiny amplitude on the same
    grid. In axial motion it has a closed form at each end of the range, which the limits are checked against:

    $$\text{slow: } (1 - \varepsilon^2)^{-3/2} - 1, \qquad
    \text{fast: } \frac{2 \sqrt{1 + 1.5 \varepsilon^2}}{1 - \varepsilon^2 + \sqrt{1 - \varepsilon^2}} - 1.$$

    Both start as $1.5 \varepsilon^2$. The force's second harmonic is of first order in $\varepsilon$, so its
    waveform is distorted well before its first harmonic moves.
    """
    axial, tilt = (
        np.array([_limits(checker, mode, s) for s in _SQUEEZE_NUMBERS]) for mode in ("axial", "tilt")
    )
    dense = np.linspace(0.01, 0.4, 2000)
    root = np.sqrt(1 - dense**2)
    ends = {"slow": (0, root**-3), "fast": (-1, 2 * np.sqrt(1 + 1.5 * dense**2) / (root**2 + root))}
    for name, (row, growth) in ends.items():
        for level, found, expected in zip(_LEVELS, axial[row], _crossings(dense, growth - 1), strict=True):
            checker.compare(f"axial, {name}, {100 * level:g} %", found, expected, _READ_OFF, drift=1e-5)
    columns, curves = [Column("squeeze_number", "number", _SQUEEZE_NUMBERS)], []
    for colour, (mode, limits) in enumerate((("axial", axial), ("tilt", tilt))):
        for level, values in zip(_LEVELS, limits.T, strict=True):
            label = f"{mode}, {100 * level:g} %"
            columns.append(Column(label, "number", values.round(3)))
            curves.append(
                Series(_SQUEEZE_NUMBERS, values, label, "line-points" if level > 0.01 else "dashed", colour)
            )
    caption = "The amplitude, in clearances, at which forced oscillation is 1 % and 5 % from linear"
    checker.table(Table("forced-limits", caption, tuple(columns)))
    panel = Panel(Axis("Squeeze number", log=True), _LIMIT, tuple(curves))
    checker.figure(Figure("forced-limits", f"{caption}.", (panel,), columns=1))


@SUITE.case("A step jump", "exact", any_solver=True)
def step(checker: Checker) -> None:
    r"""A sudden opening by $\Delta$ clearances lowers the pressure by $\Delta / (1 + \Delta)$, by Boyle's
    law. That is a departure of first order, so a step leaves the linear range at a far smaller amplitude than
    an oscillation.
    """
    design = ring("axial") | {"method": "nonlinear", "time": 0.0, "radial_nodes": 13}
    amplitudes = np.array([0.005, 0.015, 0.04, 0.07])
    departures = _departures(
        lambda size: checker.solve(**design, amplitude_ratio=size)["step_stiffness"], amplitudes
    )
    tolerance = Tolerance(
        "The tiny step that stands for the linear film is itself 0.01 % out.", relative=0.02
    )
    for level, found in zip(_LEVELS, _crossings(amplitudes, departures), strict=True):
        checker.compare(f"axial, {100 * level:g} %", found, level / (1 - level), tolerance)
