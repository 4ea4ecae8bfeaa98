"""A calculation sheet: plain texts, tables and figures, set as a PDF or as one HTML file."""

from __future__ import annotations

import base64
import functools
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import jinja2

from tribo.figures import Figure
from tribo.report.svg import svg
from tribo.report.typeset import typeset
from tribo.units import System

Rows = list[list[str]]  # the first has the headings


@dataclass(frozen=True)
class SheetPart:
    """Under its title: the tables, then the paragraphs, then the figures. One with nothing is left out."""

    title: str
    tables: Sequence[Rows] = ()
    paragraphs: Sequence[str] = ()
    figures: Sequence[Figure] = ()


@dataclass(frozen=True)
class CalculationSheet:
    title: str
    stamp: str
    verdict: str
    tone: Literal["passed", "caution", "failed"]
    parts: Sequence[SheetPart]
    units: System = "si"
    facts: Rows = field(default_factory=list)

    def html(self) -> bytes:
        """It makes no request: each figure is inside it."""
        return _templates().get_template("sheet.html").render(self.document()).encode()

    def document(self) -> dict[str, Any]:
        content, files = self._content()
        return content | {"pictures": {name: base64.b64encode(data).decode() for name, data in files.items()}}

    def pdf(self) -> bytes:
        return typeset("sheet.typ", *self._content(), warnings.warn)

    def _content(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        parts, files = [], dict[str, bytes]()
        for part in self.parts:
            figures = []
            for figure in part.figures:
                figures.append([f"figure-{len(files)}.svg", figure.caption])
                files[figures[-1][0]] = svg(figure, self.units)
            shown = {"tables": [rows for rows in part.tables if rows], "paragraphs": list(part.paragraphs)}
            if figures or any(shown.values()):
                parts.append({"title": part.title, "figures": figures} | shown)
        head = {name: getattr(self, name) for name in ("title", "stamp", "verdict", "tone", "facts")}
        return head | {"parts": parts}, files


def html_tables(heading: str, *tables: Rows, notes: Sequence[str] = ()) -> str:
    """A result as a notebook shows it."""
    return _templates().get_template("notebook.html").render(heading=heading, tables=tables, notes=notes)


@functools.cache
def _templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader("tribo.report")
    return jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
