"""Figures as plain data. Solvers and checks describe them, a run record keeps them, the report draws."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

Numbers = Any  # a sequence or array of floats; NaN leaves a gap
Style = Literal["line", "dashed", "dotted", "points", "circles", "marks", "dots", "line-points"]


@dataclass(frozen=True)
class Axis:
    """Values are coherent SI of `kind`. They are drawn in `unit`, or else in the reader's system of units."""

    label: str
    kind: str = "number"
    log: bool = False
    unit: str | None = None
    limits: tuple[float, float] | None = None
    names: tuple[str, ...] = ()  # labels for the values 0, 1, 2, ...


@dataclass(frozen=True)
class Series:
    """One curve. `dots` suits thousands of points; series with the same `colour` number match."""

    x: Numbers
    y: Numbers
    label: str = ""
    style: Style = "line"
    colour: int | None = None
    error: Numbers | None = None  # half the height of each error bar


@dataclass(frozen=True)
class Surface:
    """Colour over a grid: `values[j][i]` is at `x[i]`, `y[j]`.

    With `categories`, the values are whole numbers that index those names.
    """

    x: Numbers
    y: Numbers
    values: Numbers
    axis: Axis
    categories: tuple[str, ...] = ()


@dataclass(frozen=True)
class Panel:
    x: Axis
    y: Axis
    series: tuple[Series, ...] = ()
    surface: Surface | None = None
    title: str = ""
    equal_aspect: bool = False


@dataclass(frozen=True)
class Figure:
    """Panels fill rows of `columns`. Labels and the caption are plain text (Unicode, not LaTeX)."""

    name: str
    caption: str
    panels: tuple[Panel, ...]
    columns: int = 2
