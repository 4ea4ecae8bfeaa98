"""A user's plot, as a PNG, SVG or PDF file: drawn with matplotlib, without touching its global state."""

from __future__ import annotations

import functools
import io
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tribo.errors import InputError
from tribo.figures import Figure, Panel, Series, Surface
from tribo.files import PathLike, refuse_existing, write_file
from tribo.report.scales import COLOURS, tick_text, title_of, values_on
from tribo.units import System

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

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
_WIDTH, _ROW_HEIGHT = 9.0, 3.1  # inches


def draw(figures: Sequence[Figure], system: System = "si", stamp: str = "") -> Canvas:
    """The figures, one under another. The `stamp` says, at the foot, where they came from."""
    import matplotlib
    from matplotlib.figure import Figure as Canvas

    shapes = [_shape(figure) for figure in figures]
    most = max(columns for _, columns in shapes)
    size = (_WIDTH if most > 1 else 0.72 * _WIDTH, sum(rows for rows, _ in shapes) * _ROW_HEIGHT + 0.3)
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # missing glyphs and empty log axes still draw
        canvas = Canvas(figsize=size, layout="constrained")
        stack = canvas.add_gridspec(len(figures), 1, height_ratios=[rows for rows, _ in shapes])
        for place, figure, shape in zip(stack, figures, shapes, strict=False):  # type: ignore[call-overload]
            grid = place.subgridspec(*shape)
            for index, panel in enumerate(figure.panels):
                _draw_panel(canvas.add_subplot(grid[index]), panel, system)
        if stamp:
            canvas.supxlabel(_text(stamp), x=0.99, ha="right", fontsize=6.5, color="#666666")
    # So that a notebook shows it, though pyplot has never been loaded.
    canvas._repr_png_ = functools.partial(_content, canvas, "png")  # type: ignore[attr-defined]
    return canvas


def _content(canvas: Canvas, file_format: str) -> bytes:
    import matplotlib

    stream = io.BytesIO()
    undated = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}.get(file_format)
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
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
    figures: Sequence[Figure],
    path: PathLike | None,
    system: System = "si",
    *,
    overwrite: bool = False,
    stamp: str = "",
) -> Canvas:
    """Draw the figures, and write them in one PNG, SVG or PDF file if there is a `path`."""
    file_format = "" if path is None else check_plot_path(path, overwrite=overwrite)
    canvas = draw(figures, system, stamp)
    if path is not None:
        write_file(path, _content(canvas, file_format), overwrite=overwrite)
    return canvas


def _shape(figure: Figure) -> tuple[int, int]:
    columns = max(1, min(figure.columns, len(figure.panels)))
    return max(1, -(-len(figure.panels) // columns)), columns


def _text(label: str) -> str:
    return label.replace("$", r"\$")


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
        axes.set(**{f"{name}label": _text(title_of(axis, system))})
        if axis.log:
            axes.set(**{f"{name}scale": "log"})
        elif axis.kind == "integer":
            getattr(axes, f"{name}axis").set_major_locator(MaxNLocator(integer=True))
        if axis.names:
            getattr(axes, f"set_{name}ticks")(
                range(len(axis.names)), list(map(_text, axis.names)), fontsize=8
            )
        if axis.limits:
            axes.set(**{f"{name}lim": tuple(values_on(axis, axis.limits, system))})
        if axis.log:
            _tidy_log_ticks(getattr(axes, f"{name}axis"))
    if panel.title:
        axes.set_title(_text(panel.title), loc="left")
    if panel.equal_aspect:
        axes.set_aspect("equal")
    if any(series.label for series in panel.series):
        for handle in axes.legend(loc="best", framealpha=0.8).legend_handles:
            if hasattr(handle, "get_marker") and handle.get_marker() == ".":
                handle.set_markersize(8)


def _tidy_log_ticks(axis: Any) -> None:
    """Plain-text labels and few ticks: typesetting powers and minor ticks is most of a figure's time."""
    import math

    from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

    low, high = sorted(axis.get_view_interval())
    decades = math.log10(high / low)
    ticks = LogLocator(subs=(1, 2, 5) if decades < 2.3 else (1,), numticks=9)
    axis.set_major_locator(MaxNLocator(5) if decades < 0.8 else ticks)
    axis.set_major_formatter(FuncFormatter(lambda value, _: tick_text(value)))
    axis.set_minor_locator(NullLocator())


def _draw_series(axes: Any, panel: Panel, series: Series, index: int, system: System) -> None:
    import numpy as np

    x, y = values_on(panel.x, series.x, system), values_on(panel.y, series.y, system)
    colour = COLOURS[(index if series.colour is None else series.colour) % len(COLOURS)]
    axes.plot(x, y, color=colour, label=_text(series.label), **_STYLES[series.style])
    if series.error is not None:
        error = values_on(panel.y, np.array(series.y, dtype=float) + series.error, system) - y
        axes.errorbar(x, y, yerr=error, fmt="none", ecolor=colour, elinewidth=0.9, capsize=2.5)


def _draw_surface(axes: Any, panel: Panel, surface: Surface, system: System) -> None:
    from matplotlib.colors import ListedColormap

    names = surface.categories
    scale: dict[str, Any] = {"cmap": "viridis", "norm": "log" if surface.axis.log else None}
    if names:
        palette = ListedColormap([COLOURS[index % len(COLOURS)] for index in range(len(names))])
        scale = {"cmap": palette, "vmin": -0.5, "vmax": len(names) - 0.5}
    elif surface.axis.limits:
        scale["vmin"], scale["vmax"] = values_on(surface.axis, surface.axis.limits, system)
    mesh = axes.pcolormesh(
        values_on(panel.x, surface.x, system),
        values_on(panel.y, surface.y, system),
        values_on(surface.axis, surface.values, system),
        shading="nearest",
        rasterized=True,
        **scale,
    )
    bar = axes.figure.colorbar(mesh, ax=axes, label=_text(title_of(surface.axis, system)))
    if names:
        bar.set_ticks(range(len(names)), labels=[_text(name) for name in names])
