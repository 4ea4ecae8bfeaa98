"""The site's figures, written straight as SVG. Matplotlib would take a fifth of a second for each."""

from __future__ import annotations

import base64
import html
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tribo.figures import Axis, Figure, Panel, Series, Surface
from tribo.report.scales import COLOURS, Scale, title_of, unit_of, values_on
from tribo.units import System

_FONT, _LINE = 12, 15  # pixels
_WIDE, _NARROW, _PLOT_HEIGHT, _NAME_HEIGHT = 860, 600, 220, 15
_DASHES = {"line": "", "line-points": "", "dashed": "6 3", "dotted": "1.5 3"}
_MARKS = {"line-points": 4.5, "points": 5.5, "marks": 9, "dots": 1.6, "circles": 8}  # diameters
_VIRIDIS = ("#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725")
Key = tuple[str, str, str]  # a legend's text, style and colour


@dataclass(frozen=True)
class _Box:
    left: float
    top: float
    width: float
    height: float

    def x(self, share: Any) -> Any:
        return self.left + share * self.width

    def y(self, share: Any) -> Any:
        return self.top + (1 - share) * self.height

    @property
    def place(self) -> str:
        return f'x="{self.left:.1f}" y="{self.top:.1f}" width="{self.width:.1f}" height="{self.height:.1f}"'


def svg(figure: Figure, system: System = "si") -> bytes:
    figure = replace(figure, panels=tuple(_in_units(panel, system) for panel in figure.panels))
    columns = max(1, min(figure.columns, len(figure.panels)))
    width = _WIDE if columns > 1 else _NARROW
    parts: list[str] = []
    top = 4.0
    for start in range(0, len(figure.panels), columns):
        row = figure.panels[start : start + columns]
        head = max(_head_lines(panel, width / columns) for panel in row) * _LINE + 6
        height = max(_NAME_HEIGHT * (len(p.y.names) + 1) if p.y.names else _PLOT_HEIGHT for p in row)
        for index, panel in enumerate(row):
            cell = _Box(index * width / columns, top + head, width / columns, height)
            parts += _panel(panel, cell, top, f"c{start + index}")
        top += head + height + 3 * _LINE
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{top:.0f}" '
        f'viewBox="0 0 {width} {top:.0f}" '
        f'font-family="Helvetica, Arial, sans-serif" font-size="{_FONT}" stroke-linejoin="round">'
        f'<rect width="100%" height="100%" fill="#fff"/>{"".join(parts)}</svg>'
    ).encode()


def _in_units(panel: Panel, system: System) -> Panel:
    def settled(axis: Axis) -> Axis:
        return replace(axis, unit=unit_of(axis, system))

    surface = panel.surface and replace(panel.surface, axis=settled(panel.surface.axis))
    return replace(panel, x=settled(panel.x), y=settled(panel.y), surface=surface)


def _panel(panel: Panel, cell: _Box, top: float, name: str) -> Iterator[str]:
    curves = [_curve(panel, series) for series in panel.series]
    xs, ys = [curve[0] for curve in curves], [y + side * e for _, y, e in curves for side in (-1, 1)]
    if surface := panel.surface:
        xs, ys = [values_on(panel.x, surface.x)], [values_on(panel.y, surface.y)]
    x, y = (Scale.over(axis, data, 0 if surface else 0.05) for axis, data in ((panel.x, xs), (panel.y, ys)))
    ticks = y.ticks(7)
    left = min(
        max((_width(text) for _, text in ticks), default=0) + (26 if panel.y.label else 12), cell.width / 2
    )
    right = 78 if surface and not surface.categories else 16
    box = _Box(cell.left + left, cell.top, cell.width - left - right, cell.height)
    yield from _head(panel, cell, top)
    if surface:
        yield from _surface(surface, box, x.share(xs[0]), y.share(ys[0]))
    grid = "none" if surface else "#e6e6e6"
    for share, text in ticks:
        yield f'<path d="M{box.left:.1f} {box.y(share):.1f}h{box.width:.1f}" stroke="{grid}"/>'
        yield _text(text, box.left - 6, box.y(share) + 4, "end")
    across = x.ticks(7)
    across = across if sum(_width(text) + 10 for _, text in across) < box.width else x.ticks(3)
    for share, text in across:
        yield f'<path d="M{box.x(share):.1f} {box.top:.1f}v{box.height + 3:.1f}" stroke="{grid}"/>'
        yield _text(text, box.x(share), box.y(0) + _LINE, "middle")
    yield f'<path d="M{box.left:.1f} {box.top:.1f}V{box.y(0):.1f}H{box.x(1):.1f}" fill="none" stroke="#333"/>'
    yield _text(title_of(panel.x), box.x(0.5), box.y(0) + 2 * _LINE + 2, "middle")
    yield _text(title_of(panel.y), cell.left + 13, box.y(0.5), "middle", upright=True)
    yield f'<clipPath id="{name}"><rect {box.place}/></clipPath><g clip-path="url(#{name})">'
    for index, (series, (along, up, error)) in enumerate(zip(panel.series, curves, strict=True)):
        colour, at = _colour(series, index), box.x(x.share(along))
        if series.error is not None:
            ends = zip(at, box.y(y.share(up - error)), box.y(y.share(up + error)), strict=True)
            bars = (
                f"M{a - 3:.1f} {b:.1f}h6m-3 0V{c:.1f}m-3 0h6" for a, b, c in ends if np.isfinite(a + b + c)
            )
            yield f'<path d="{"".join(bars)}" fill="none" stroke="{colour}"/>'
        yield from _stroke(at, box.y(y.share(up)), series.style, colour)
    yield "</g>"


def _curve(panel: Panel, series: Series) -> tuple[Any, Any, Any]:
    y = values_on(panel.y, series.y)
    error = 0.0 if series.error is None else values_on(panel.y, np.array(series.y, float) + series.error) - y
    return values_on(panel.x, series.x), y, error


def _stroke(x: Any, y: Any, style: str, colour: str) -> Iterator[str]:
    """NaN leaves a gap."""
    points = [
        f"{a:.1f} {b:.1f}" if a + b == a + b else "" for a, b in zip(x.tolist(), y.tolist(), strict=True)
    ]
    if style in _DASHES:
        path = "".join(
            "LM"[not last] + point for last, point in zip(["", *points], points, strict=False) if point
        )
        dashes = f' stroke-dasharray="{_DASHES[style]}"' if _DASHES[style] else ""
        yield f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="1.8"{dashes}/>'
    if style == "circles":
        rings = "".join(
            f"M{point}m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0" for point in dict.fromkeys(points) if point
        )
        yield f'<path d="{rings}" fill="none" stroke="{colour}" stroke-width="1.3"/>'
    elif style in _MARKS:
        dots = "".join(f"M{point}h.01" for point in dict.fromkeys(points) if point)
        yield f'<path d="{dots}" stroke="{colour}" stroke-width="{_MARKS[style]}" stroke-linecap="round"/>'


def _surface(surface: Surface, box: _Box, x: Any, y: Any) -> Iterator[str]:
    """Each pixel has the colour of the nearest grid point."""
    values = values_on(surface.axis, surface.values)
    columns, rows = (
        np.abs(np.linspace(0, 1, int(size))[:, None] - np.nan_to_num(shares, nan=9)).argmin(axis=1)
        for size, shares in ((box.width, x), (box.height, y))
    )
    if surface.categories:
        yield _image(
            (np.nan_to_num(values) % len(COLOURS) / (len(COLOURS) - 1) + 0 * values)[rows][:, columns],
            COLOURS,
            box,
        )
        return
    scale, bar = Scale.over(surface.axis, [values], 0), _Box(box.x(1) + 8, box.top, 9, box.height)
    yield _image(scale.share(values)[rows][:, columns], _VIRIDIS, box)
    yield _image(np.linspace(0, 1, 64)[:, None], _VIRIDIS, bar)
    yield from (_text(text, bar.x(1) + 3, bar.y(share) + 4) for share, text in scale.ticks(5))
    yield _text(title_of(surface.axis), bar.x(1) + 54, bar.y(0.5), "middle", upright=True)


def _image(shares: Any, colours: Sequence[str], box: _Box) -> str:
    from PIL import Image

    channels = np.array([list(bytes.fromhex(colour[1:])) for colour in colours]).T
    mixed = np.stack([np.interp(shares[::-1], np.linspace(0, 1, len(colours)), c) for c in channels], axis=-1)
    stream = io.BytesIO()
    Image.fromarray(np.nan_to_num(mixed, nan=255).astype(np.uint8)).save(stream, "png")
    data = base64.b64encode(stream.getvalue()).decode()
    return f'<image {box.place} preserveAspectRatio="none" href="data:image/png;base64,{data}"/>'


def _keys(panel: Panel, width: float) -> list[list[Key]]:
    """The legend, in lines that fit."""
    keys: list[Key] = [(s.label, s.style, _colour(s, n)) for n, s in enumerate(panel.series) if s.label]
    names = panel.surface.categories if panel.surface else ()
    lines: list[list[Key]] = []
    for key in keys + [(name, "marks", COLOURS[n % len(COLOURS)]) for n, name in enumerate(names)]:
        if not lines or sum(_width(text) + 32 for text, *_ in [*lines[-1], key]) > width - 12:
            lines.append([])
        lines[-1].append(key)
    return lines


def _head_lines(panel: Panel, width: float) -> int:
    return bool(panel.title) + len(_keys(panel, width))


def _head(panel: Panel, cell: _Box, top: float) -> Iterator[str]:
    if panel.title:
        top += _LINE
        yield f'<g font-weight="bold">{_text(panel.title, cell.left + 10, top - 3)}</g>'
    for line in _keys(panel, cell.width):
        left, top = cell.left + 10, top + _LINE
        for text, style, colour in line:
            along = np.array([0.0, 18.0] if style in _DASHES else [11.0]) + left
            yield from _stroke(along, 0 * along + top - 7, "points" if style == "dots" else style, colour)
            yield _text(text, left + 22, top - 3)
            left += _width(text) + 32


def _colour(series: Series, index: int) -> str:
    return COLOURS[(index if series.colour is None else series.colour) % len(COLOURS)]


def _width(text: str) -> float:
    """About that of the widest usual sans-serif."""
    narrow, wide = " .,:;'()[]ilftjr", "mwMW%"
    ems = (0.3 if sign in narrow else 1.0 if sign in wide or sign >= "\u2e80" else 0.6 for sign in text)
    return 1.1 * _FONT * sum(ems)


def _text(text: str, x: float, y: float, anchor: str = "start", *, upright: bool = False) -> str:
    place = f'transform="translate({x:.1f} {y:.1f}) rotate(-90)"' if upright else f'x="{x:.1f}" y="{y:.1f}"'
    legal = re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", html.escape(text))
    return f'<text {place} text-anchor="{anchor}">{legal}</text>' if text else ""
