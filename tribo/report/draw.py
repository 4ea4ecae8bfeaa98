"""Drawing figures with matplotlib, without touching its global state."""

from __future__ import annotations

import io
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tribo.errors import InputError
from tribo.figures import Axis, Figure, Numbers, Panel, Series, Surface
from tribo.files import PathLike, refuse_existing, write_file
from tribo.units import System, display_unit, from_si, pretty

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555", "#8C6D31")
_STYLES: dict[str, dict[str, Any]] = {
    "line": {},
    "dashed": {"linestyle": "--"},
    "dotted": {"linestyle": ":"},
    "line-points": {"marker": "o", "markersize": 3},
    "points": {"linestyle": "", "marker": "o", "markersize": 3.5},
    "circles": {"linestyle": "", "marker": "o", "markersize": 6, "fillstyle": "none"},
    "marks": {"linestyle": "", "marker": "o", "markersize": 6},
    "dots": {"linestyle": "", "marker": ".", "markersize": 1.6, "markeredgewidth": 0, "rasterized": True},
}
_SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-4, 6),
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e6e6",
    "legend.fontsize": 8,
    "legend.edgecolor": "none",
    "lines.linewidth": 1.4,
    "svg.hashsalt": "tribo",
}
_WIDTH, _ROW_HEIGHT, _NAME_HEIGHT = 9.0, 3.1, 0.165  # inches


def render(figures: Sequence[Figure], file_format: str = "svg", system: System = "si") -> bytes:
    """The figures, one under another, as the content of an image file."""
    import matplotlib
    from matplotlib.figure import Figure as Canvas

    shapes = [_shape(figure) for figure in figures]
    most = max(columns for _, columns in shapes)
    size = (_WIDTH if most > 1 else 0.72 * _WIDTH, sum(rows for rows, _ in shapes) * _ROW_HEIGHT + 0.3)
    if len(figures) == len(figures[0].panels) == 1 and (names := figures[0].panels[0].y.names):
        size = (size[0], 1.1 + _NAME_HEIGHT * len(names))
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # missing glyphs and empty log axes still draw
        canvas = Canvas(figsize=size, layout="constrained")
        stack = canvas.add_gridspec(len(figures), 1, height_ratios=[rows for rows, _ in shapes])
        for place, figure, shape in zip(stack, figures, shapes, strict=False):  # type: ignore[call-overload]
            grid = place.subgridspec(*shape)
            for index, panel in enumerate(figure.panels):
                _draw_panel(canvas.add_subplot(grid[index]), panel, system)
        stream = io.BytesIO()
        undated = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}.get(file_format)
        canvas.savefig(stream, format=file_format, dpi=150, metadata=undated)
    return stream.getvalue()


def check_plot_path(path: PathLike, *, overwrite: bool = False) -> str:
    """The image format that the name asks for; call it before the work that the plot shows."""
    file_format = Path(path).suffix.lower().lstrip(".")
    if file_format not in ("png", "svg", "pdf"):
        raise InputError("must end in .png, .svg or .pdf", file=path)
    refuse_existing(path, overwrite=overwrite)
    return file_format


def save_figures(
    figures: Sequence[Figure], path: PathLike, system: System = "si", *, overwrite: bool = False
) -> None:
    """Draw the figures in one PNG, SVG or PDF file."""
    write_file(path, render(figures, check_plot_path(path, overwrite=overwrite), system), overwrite=overwrite)


def _shape(figure: Figure) -> tuple[int, int]:
    columns = max(1, min(figure.columns, len(figure.panels)))
    return max(1, -(-len(figure.panels) // columns)), columns


def _text(label: str) -> str:
    return label.replace("$", r"\$")


def _unit(axis: Axis, system: System) -> str:
    return display_unit(axis.kind, system) if axis.unit is None else axis.unit


def _values(numbers: Numbers, axis: Axis, system: System) -> Any:
    import numpy as np

    return from_si(np.array(numbers, dtype=float), axis.kind, _unit(axis, system))


def _label(axis: Axis, system: System) -> str:
    unit = pretty(_unit(axis, system))
    return _text(f"{axis.label} [{unit}]" if unit else axis.label)


def _draw_panel(axes: Any, panel: Panel, system: System) -> None:
    from matplotlib.ticker import MaxNLocator

    if panel.surface:
        _draw_surface(axes, panel, panel.surface, system)
    else:
        axes.grid(True)
        axes.set_axisbelow(True)
    for index, series in enumerate(panel.series):
        _draw_series(axes, panel, series, index, system)
    for name, axis in (("x", panel.x), ("y", panel.y)):
        axes.set(**{f"{name}label": _label(axis, system)})
        if axis.log:
            axes.set(**{f"{name}scale": "log"})
        elif axis.kind == "integer":
            getattr(axes, f"{name}axis").set_major_locator(MaxNLocator(integer=True))
        if axis.names:
            getattr(axes, f"set_{name}ticks")(
                range(len(axis.names)), list(map(_text, axis.names)), fontsize=8
            )
        if axis.limits:
            axes.set(**{f"{name}lim": tuple(_values(axis.limits, axis, system))})
        if axis.log:
            _tidy_log_ticks(getattr(axes, f"{name}axis"))
    if panel.title:
        axes.set_title(_text(panel.title), loc="left")
    if panel.equal_aspect:
        axes.set_aspect("equal")
    if any(series.label for series in panel.series) and panel.y.names and not panel.surface:
        axes.figure.legend(loc="outside upper right", ncols=2, handletextpad=0.1, borderpad=0)
    elif any(series.label for series in panel.series):
        for handle in axes.legend(loc="best", framealpha=0.8).legend_handles:
            if hasattr(handle, "get_marker") and handle.get_marker() == ".":
                handle.set_markersize(8)


def _tidy_log_ticks(axis: Any) -> None:
    """Plain-text labels and few ticks: typesetting powers and minor ticks is most of a figure's time."""
    import math

    from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

    def label(value: float, _position: int) -> str:
        if value <= 0 or 1e-3 <= value < 1e4:
            return f"{value:g}"
        mantissa, exponent = f"{value:.2e}".split("e")
        power = "10" + str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        return power if float(mantissa) == 1 else f"{float(mantissa):g}×{power}"

    low, high = sorted(axis.get_view_interval())
    decades = math.log10(high / low)
    ticks = LogLocator(subs=(1, 2, 5) if decades < 2.3 else (1,), numticks=9)
    axis.set_major_locator(MaxNLocator(5) if decades < 0.8 else ticks)
    axis.set_major_formatter(FuncFormatter(label))
    axis.set_minor_locator(NullLocator())


def _draw_series(axes: Any, panel: Panel, series: Series, index: int, system: System) -> None:
    import numpy as np

    x, y = _values(series.x, panel.x, system), _values(series.y, panel.y, system)
    colour = COLOURS[(index if series.colour is None else series.colour) % len(COLOURS)]
    axes.plot(x, y, color=colour, label=_text(series.label), **_STYLES[series.style])
    if series.error is not None:
        error = _values(np.array(series.y, dtype=float) + series.error, panel.y, system) - y
        axes.errorbar(x, y, yerr=error, fmt="none", ecolor=colour, elinewidth=0.9, capsize=2.5)


def _draw_surface(axes: Any, panel: Panel, surface: Surface, system: System) -> None:
    from matplotlib.colors import ListedColormap

    names = surface.categories
    scale: dict[str, Any] = {"cmap": "viridis", "norm": "log" if surface.axis.log else None}
    if names:
        palette = ListedColormap([COLOURS[index % len(COLOURS)] for index in range(len(names))])
        scale = {"cmap": palette, "vmin": -0.5, "vmax": len(names) - 0.5}
    elif surface.axis.limits:
        scale["vmin"], scale["vmax"] = _values(surface.axis.limits, surface.axis, system)
    mesh = axes.pcolormesh(
        _values(surface.x, panel.x, system),
        _values(surface.y, panel.y, system),
        _values(surface.values, surface.axis, system),
        shading="nearest",
        rasterized=True,
        **scale,
    )
    bar = axes.figure.colorbar(mesh, ax=axes, label=_label(surface.axis, system))
    if names:
        bar.set_ticks(range(len(names)), labels=[_text(name) for name in names])
