"""The result of an analysis: a full table, a short summary and a figure."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from tribo.figures import Figure
from tribo.files import PathLike
from tribo.model import Column
from tribo.tables import heading, write_table
from tribo.units import KINDS, System, display_unit, from_si, quantity

if TYPE_CHECKING:
    import matplotlib.figure

Columns = tuple[Column, ...]  # of kind "text", or any kind of quantity
_BLOCK = 4096


@dataclass(frozen=True)
class Analysis:
    """``analysis["name"]`` is one of `columns`: a pint array, or an array of words. NaN marks no value.

    `summary` is the short table that the command prints: the bifurcations, jumps or kinds of motion.
    """

    warnings: tuple[str, ...]
    _table: Columns = field(repr=False)
    _summary: Columns = field(repr=False)
    _figure: Figure = field(repr=False)
    _stamp: str = field(default="", repr=False)

    @property
    def columns(self) -> Mapping[str, Any]:
        return _quantities(self._table)

    @property
    def summary(self) -> Mapping[str, Any]:
        return _quantities(self._summary)

    def __getitem__(self, name: str) -> Any:
        return self.columns[name]

    def save(self, path: PathLike, units: System = "si", *, overwrite: bool = False) -> None:
        """Write the full table as .csv or .xlsx."""
        write_table(path, *shown(self._table, units), overwrite=overwrite)

    def plot(
        self, path: PathLike | None = None, units: System = "si", *, overwrite: bool = False
    ) -> matplotlib.figure.Figure:
        """Draw the figure.

        Args:
            path: A .png, .svg or .pdf file to write, if any.
            units: "si" or "us".
            overwrite: Whether to replace a file that exists.

        Returns:
            The matplotlib figure.
        """
        from tribo.report.draw import save_figures

        return save_figures([self._figure], path, units, overwrite=overwrite, stamp=self._stamp)

    def document(self) -> dict[str, Any]:
        """What ``--json`` prints: the summary, in coherent SI."""
        summary = {
            column.name: {
                "value": [None if value != value else value for value in np.asarray(column.values).tolist()],
                "unit": "" if column.kind == "text" else KINDS[column.kind].coherent,
            }
            for column in self._summary
        }
        return {"model": "gear", "summary": summary, "warnings": list(self.warnings), "from": self._stamp}


def shown(table: Columns, units: System) -> tuple[list[str], Iterator[tuple[Any, ...]]]:
    """The headings and rows, in the units that people read."""
    headings, columns = [], []
    for column in table:
        unit, values = (
            "" if column.kind == "text" else display_unit(column.kind, units),
            np.asarray(column.values),
        )
        headings.append(heading(column.name, unit))
        columns.append(from_si(values, column.kind, unit) if unit else values)

    def rows() -> Iterator[tuple[Any, ...]]:
        for first in range(0, len(columns[0]), _BLOCK):
            yield from zip(*(values[first : first + _BLOCK].tolist() for values in columns), strict=True)

    return headings, rows()


def summary_of(analysis: Analysis, units: System) -> tuple[list[str], Iterator[tuple[Any, ...]]]:
    return shown(analysis._summary, units)


def _quantities(table: Columns) -> dict[str, Any]:
    return {
        c.name: np.array(c.values) if c.kind == "text" else quantity(np.array(c.values), c.kind)
        for c in table
    }
