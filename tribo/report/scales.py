"""An axis as it is drawn: its unit, its limits and its ticks."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from tribo.figures import Axis, Figure, Numbers
from tribo.units import System, display_unit, from_si, pretty

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555", "#8C6D31")
_MARGIN = 0.05  # of the data's span, at each end
_POWERS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def unit_of(axis: Axis, system: System) -> str:
    return display_unit(axis.kind, system) if axis.unit is None else axis.unit


def values_on(axis: Axis, numbers: Numbers, system: System = "si") -> Any:
    """An array in the axis's unit."""
    import numpy as np

    return from_si(np.array(numbers, dtype=float), axis.kind, unit_of(axis, system))


def title_of(axis: Axis, system: System = "si") -> str:
    unit = pretty(unit_of(axis, system))
    return f"{axis.label} [{unit}]" if unit else axis.label


def tick_text(value: float) -> str:
    """Plain text, with no typesetting.

    >>> tick_text(0.25), tick_text(1e-5), tick_text(-2.5e7)
    ('0.25', '10⁻⁵', '−2.5×10⁷')
    """
    if value == 0 or 1e-3 <= abs(value) < 1e5:
        return f"{value + 0.0:.8g}".replace("-", "−")
    mantissa, exponent = f"{value:.6e}".split("e")
    power = "10" + str(int(exponent)).translate(_POWERS)
    return power if float(mantissa) == 1 else f"{float(mantissa):g}×{power}".replace("-", "−")


@dataclass(frozen=True)
class Scale:
    """`low` and `high` are logarithms on a logarithmic axis."""

    axis: Axis
    low: float
    high: float

    @classmethod
    def over(cls, axis: Axis, arrays: Iterable[Any], margin: float = _MARGIN) -> Scale:
        """The scale that holds these values, which are in the axis's unit."""
        import numpy as np

        values = (
            values_on(axis, axis.limits)
            if axis.limits
            else np.concatenate([np.zeros(0), *map(np.ravel, arrays)])
        )
        values = np.log10(values[values > 0]) if axis.log else values
        values = values[np.abs(values) < 1e300]
        low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
        if high - low <= 1e-9 * abs(high):
            return cls(axis, low - (0.05 * abs(low) or 1), high + (0.05 * abs(high) or 1))
        extra = 0.0 if axis.limits else margin * (high - low)
        return cls(axis, low - extra, high + extra)

    def share(self, values: Any) -> Any:
        """From 0 at the low end to 1 at the high; NaN where a value cannot be drawn."""
        import numpy as np

        with np.errstate(all="ignore"):
            shares = ((np.log10(values) if self.axis.log else np.asarray(values)) - self.low) / (
                self.high - self.low
            )
        return np.where(np.isfinite(shares), np.clip(shares, -100, 100), np.nan)

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Each tick's share of the axis, and its text."""
        if self.axis.names:
            return [
                ((index - self.low) / (self.high - self.low), name)
                for index, name in enumerate(self.axis.names)
            ]
        decades = self.high - self.low
        if not self.axis.log:
            values = _round_values(self.low, self.high, most, self.axis.kind == "integer")
        elif decades < 0.8:
            values = _round_values(10**self.low, 10**self.high, most, False)
        else:
            powers = range(math.floor(self.low), math.ceil(self.high) + 1)
            stride, steps = math.ceil(decades / (most + 1)), (1, 2, 5) if decades < 2.3 else (1,)
            values = [step * 10.0**power for power in powers if power % stride == 0 for step in steps]
        placed = zip(self.share(values).tolist(), values, strict=True)
        return [(share, tick_text(value)) for share, value in placed if -1e-6 <= share <= 1 + 1e-6]


def _round_values(low: float, high: float, most: int, whole: bool) -> list[float]:
    least = max((high - low) / most, 1.0 if whole else 0.0)
    decade = 10.0 ** math.floor(math.log10(least))
    step = next(size * decade for size in (1, 2, 5, 10) if size * decade >= least * (1 - 1e-9))
    return [index * step for index in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def in_system(figure: Figure, system: System) -> Figure | None:
    """The figure in one system's units throughout; None if that is how it is drawn anyway."""

    def moved(axis: Axis) -> Axis:
        return replace(axis, unit=display_unit(axis.kind, system))

    axes = [axis for panel in figure.panels for axis in (panel.x, panel.y)]
    axes += [panel.surface.axis for panel in figure.panels if panel.surface]
    if all(moved(axis).unit == unit_of(axis, "si") for axis in axes):
        return None
    panels = (
        replace(
            p,
            x=moved(p.x),
            y=moved(p.y),
            surface=p.surface and replace(p.surface, axis=moved(p.surface.axis)),
        )
        for p in figure.panels
    )
    return replace(figure, panels=tuple(panels))
