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
    """The result of a gear analysis. ``analysis["name"]`` is one of its `columns`.

    Attributes:
        columns: The full table, as pint arrays in coherent SI or arrays of words. NaN marks no value.
        summary: The short table that the command prints, in the same form.
        warnings: What the reader must know before using the results.

    Example:
        >>> from tribo import gear, resources
        >>> found = gear.sweep(resources.EXAMPLES / "gear-pair.toml", "speed=3000 rpm:4000 rpm:2")
        >>> found["direction"].tolist()
        ['up', 'up', 'down', 'down']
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
        """Write the full table.

        Args:
            path: A .csv or .xlsx file.
            units: "si" or "us".
            overwrite: Whether to replace a file that exists.

        Raises:
            InputError: If the file exists, has another suffix, or cannot be written.

        Example:
            >>> import tempfile
            >>> from tribo import gear, resources
            >>> found = gear.sweep(resources.EXAMPLES / "gear-pair.toml", "speed=3000 rpm:4000 rpm:2")
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     found.save(f"{folder}/sweep.csv", "us")
        """
        write_table(path, *in_display_units(self._table, units), overwrite=overwrite)

    def plot(
        self, path: PathLike | None = None, units: System = "si", *, overwrite: bool = False
    ) -> matplotlib.figure.Figure:
        """Draw the analysis.

        Args:
            path: A .png, .svg or .pdf file to write, if any.
            units: "si" or "us".
            overwrite: Whether to replace a file that exists.

        Returns:
            The matplotlib figure.

        Raises:
            InputError: If the file exists, has another suffix, or cannot be written.

        Example:
            >>> from tribo import gear, resources
            >>> found = gear.sweep(resources.EXAMPLES / "gear-pair.toml", "speed=3000 rpm:4000 rpm:2")
            >>> figure = found.plot(units="us")
        """
        from tribo.report.draw import save_figures

        return save_figures([self._figure], path, units, overwrite=overwrite, stamp=self._stamp)

    def document(self) -> dict[str, Any]:
        """Return what ``--json`` prints: a dictionary of the summary, in coherent SI, and the warnings.

        Example:
            >>> from tribo import gear, resources
            >>> found = gear.sweep(resources.EXAMPLES / "gear-pair.toml", "speed=3000 rpm:4000 rpm:2")
            >>> found.document()["summary"]["speed"]["unit"]
            'rad/s'
        """
        summary = {
            column.name: {
                "value": [None if value != value else value for value in np.asarray(column.values).tolist()],
                "unit": "" if column.kind == "text" else KINDS[column.kind].coherent,
            }
            for column in self._summary
        }
        return {"model": "gear", "summary": summary, "warnings": list(self.warnings), "from": self._stamp}


def in_display_units(table: Columns, units: System) -> tuple[list[str], Iterator[tuple[Any, ...]]]:
    """The headings and rows, in the units that people read."""
    headings, columns = [], []
    for column in table:
        unit = "" if column.kind == "text" else display_unit(column.kind, units)
        values = np.asarray(column.values)
        headings.append(heading(column.name, unit))
        columns.append(from_si(values, column.kind, unit) if unit else values)

    def rows() -> Iterator[tuple[Any, ...]]:
        for first in range(0, len(columns[0]), _BLOCK):
            yield from zip(*(values[first : first + _BLOCK].tolist() for values in columns), strict=True)

    return headings, rows()


def _quantities(table: Columns) -> dict[str, Any]:
    return {
        c.name: np.array(c.values) if c.kind == "text" else quantity(np.array(c.values), c.kind)
        for c in table
    }
